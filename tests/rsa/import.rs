//! Importing a key from the parts that a host sends.

use residuosity::{RsaImportJob, RsaParts};

use super::import_checks::*;
use super::*;

const L: usize = nlimbs(128);
const W: usize = nlimbs(256);
const CRT: u8 = DP_AND_DQ | 128;
const FORMS: [u8; 5] = [N | E | D, N | E | P, N | E | Q, P | Q | CRT, P | Q | E];

/// A prime of about so many `bits`, with exactly so many `twos` in p − 1.
fn prime(bits: u32, twos: u32) -> BigUint {
    prime_with_twos(twos, &(big(5u8) << (bits - 3 - twos)))
}

fn key(p: &BigUint, q: &BigUint, e: u32) -> Numbers {
    textbook([p, q, &big(e)]).unwrap()
}

fn sound() -> Numbers {
    key(&prime(120, 1), &prime(128, 3), 65537)
}

/// The larger prime first.
fn ordered([_, e, _, p, q, ..]: &Numbers) -> Numbers {
    textbook([p.max(q), p.min(q), e]).unwrap()
}

#[test]
fn every_set_of_parts_gives_the_key_or_says_that_one_is_missing() {
    let (numbers, rng) = (sound(), &mut rng(0));
    assert!(numbers[3] < numbers[4]);
    for set in 0..=255 {
        let wanted = match set & (P | Q | CRT) {
            _ if !is_enough(set) => Err(Error::MissingPart),
            0 => Ok(ordered(&numbers)),
            _ => Ok(numbers.clone()),
        };
        assert_eq!(import::<L, W>(&numbers, set, rng), wanted, "{set:08b}");
    }
    assert!(FORMS.into_iter().all(is_enough));
}

/// With numbers this small, a base is often 0 or no unit.
#[test]
fn every_tiny_modulus_and_every_d() {
    let (mut key, rng) = (RsaKey::<1, 2>::empty(), &mut rng(0));
    for (n, e, d) in
        (0..=57u8).flat_map(|n| (0..n.max(2)).flat_map(move |d| [3, 5].map(|e| (n, e, d))))
    {
        let primes = || odd_primes(60);
        let pair = primes()
            .flat_map(|p| primes().map(move |q| (p, q)))
            .find(|&(p, q)| p > q && p * q == n.into());
        let inverts = |modulus: u32| u32::from(e) * u32::from(d) % modulus == 1;
        let parts = RsaParts {
            n: &[n],
            e: &[e],
            d: &[d],
            ..Default::default()
        };
        match (key.import(&parts, 8, rng), pair) {
            (Ok(()), Some((p, q))) => {
                assert!(inverts(p - 1) && inverts(q - 1));
                assert_eq!(
                    Some(numbers_of(&key)),
                    textbook([p, q, e.into()].map(big).each_ref())
                );
            }
            (Err(Error::KeyMismatch | Error::ExponentNotCoprime), Some((p, q))) => {
                assert!(!(inverts(p - 1) && inverts(q - 1)), "{n} {e} {d}");
            }
            (Err(Error::BadModulus | Error::KeyMismatch), None) => {}
            other => panic!("{n} {e} {d}: {other:?}"),
        }
    }
}

#[test]
fn any_d_any_e_and_any_powers_of_two() {
    let rng = &mut rng(0);
    let largest = (big(1u8) << 256) - 189u8;
    for (twos, other) in [(1, 1), (1, 2), (2, 2), (100, 100), (110, 1), (1, 64)] {
        let (p, q) = (&prime(128, twos), &prime(127, other));
        for e in [&big(65537u32), &largest] {
            let wanted = textbook([p, q, e]).unwrap();
            let phi = (p - 1u8) * (q - 1u8);
            let lambda = &phi / reference::gcd(&(p - 1u8), &(q - 1u8));
            let widest = &wanted[2] + ((big(1u8) << 256) - &wanted[2]) / &lambda * &lambda;
            for d in [wanted[2].clone(), e.modinv(&phi).unwrap(), widest] {
                let mut sent = wanted.clone();
                sent[2] = d;
                assert_eq!(import::<L, W>(&sent, N | E | D, rng).as_ref(), Ok(&wanted));
            }
        }
    }
}

#[test]
fn a_key_of_full_size_in_every_form() {
    let [p, q, e] = &load::numbers(1024);
    let (numbers, mut key) = (ordered(&textbook([p, q, e]).unwrap()), Key2048::empty());
    for set in FORMS {
        with_parts(&numbers, set, |parts| key.import(parts, 6, &mut rng(0))).unwrap();
        assert_eq!(numbers_of(&key), numbers);
    }
    compare(&key, [p.max(q), p.min(q), e], [big(1234u32)]);
}

#[test]
fn every_flipped_bit_of_a_part_that_can_be_checked_is_refused() {
    let (numbers, mut key) = (sound(), Key256::empty());
    for (set, checked) in [
        (255, 255),
        (N | E | Q, N | Q),
        (P | Q | CRT, 255),
        (N | E | D, D),
    ] {
        for index in (0..8).filter(|index| (set & checked) >> index & 1 == 1) {
            for bit in 0..numbers[index].bits() {
                let mut sent = numbers.clone();
                sent[index] ^= big(1u8) << bit;
                let error = with_parts(&sent, set, |parts| match set & (P | Q) {
                    0 => key.import(parts, 1, &mut rng(bit)),
                    _ => key.import_trusted(parts),
                });
                // A bad e, or an even prime with no n beside it, has an error of its own.
                let is_named = match error.unwrap_err() {
                    Error::BadExponent | Error::ExponentNotCoprime => index == 1,
                    Error::BadModulus => set & N == 0 && bit == 0,
                    error => error == Error::KeyMismatch,
                };
                assert!(is_named, "{set:08b} {index} {bit}: {error:?}");
            }
        }
    }
}

/// d is right in each case, so that only the form of n is at fault.
#[test]
fn a_modulus_that_is_not_two_distinct_primes_is_named() {
    let (rng, e) = (&mut rng(0), big(65537u32));
    let [a, b, c, d] = &[(40, 1), (41, 2), (42, 1), (83, 5)].map(|(bits, twos)| prime(bits, twos));
    let (long, wide) = (&prime(84, 1), &prime(250, 2));
    // The factors of the fifth fit a prime's type however they are split, and those of the sixth never.
    let cases: [&[&BigUint]; 11] = [
        &[wide],
        &[d, d],
        &[d, d, d],
        &[a, a, b],
        &[a, b, c],
        &[d, long, &prime(85, 3)],
        &[a, b, c, d],
        &[a, d, d],
        &[&big(3u8), d, long],
        &[&big(2u8), d],
        &[&big(2u8), wide],
    ];
    for factors in cases {
        let n: BigUint = factors.iter().copied().product();
        let order = factors.iter().enumerate().map(|(i, &p)| {
            if factors[..i].contains(&p) {
                p.clone()
            } else {
                p - 1u8
            }
        });
        let (d, p) = (e.modinv(&order.product()).unwrap(), factors[0].clone());
        let q = &n / &p;
        let fits = p.bits().max(q.bits()) <= 128;
        let sent = [n, e.clone(), d, p, q, e.clone(), e.clone(), e.clone()];
        // A part that is too long is refused as it is read, and a prime n has no proper factor to send.
        let can_be_sent = |set: &u8| fits || set & Q == 0 && (set & P == 0 || factors.len() > 1);
        for set in FORMS.into_iter().filter(can_be_sent) {
            assert_eq!(
                import::<L, W>(&sent, set, rng),
                Err(Error::BadModulus),
                "{factors:?} {set}"
            );
        }
    }
}

/// A tool that has drawn one prime twice takes d modulo (p − 1)² or p − 1.
#[test]
fn a_key_of_equal_primes_is_named_whatever_its_d() {
    let (p, e, rng) = (&prime(120, 1), &big(65537u32), &mut rng(0));
    for modulus in [p - 1u8, (p - 1u8).pow(2)] {
        let mut sent = sound();
        (sent[0], sent[2]) = (p * p, e.modinv(&modulus).unwrap());
        assert_eq!(
            import::<L, W>(&sent, N | E | D, rng),
            Err(Error::BadModulus)
        );
    }
}

#[test]
fn a_prime_that_is_too_long_for_the_type_is_named() {
    let (numbers, rng) = (key(&prime(136, 1), &prime(120, 2), 65537), &mut rng(0));
    for set in FORMS {
        assert_eq!(import::<L, W>(&numbers, set, rng), Err(Error::TooLarge));
        let mut wider = Key2048::empty();
        with_parts(&numbers, set, |parts| wider.import(parts, 1, rng)).unwrap();
        assert_eq!(numbers_of(&wider), numbers);
    }
}

#[test]
fn e_comes_from_the_larger_prime() {
    let (small, large, rng) = (&big(11u8), &prime(128, 1), &mut rng(0));
    for numbers in [key(small, large, 65537), key(large, small, 65537)] {
        assert_eq!(import::<L, W>(&numbers, P | Q | CRT, rng), Ok(numbers));
    }
}

#[test]
fn a_bad_generator_is_never_blamed_on_the_key() {
    let (numbers, mut key) = (sound(), Key256::empty());
    let mut import = |bytes: Vec<u8>, rounds| {
        let rng = &mut Playback(bytes.into_iter());
        with_parts(&numbers, N | E | D, |parts| key.import(parts, rounds, rng))
    };
    assert_eq!(import(seeded_bytes(0, 4096), 0), Err(Error::ZeroRounds));
    assert_eq!(import(vec![7; 4096], 8), Err(Error::RngStuck));
    assert_eq!(import(seeded_bytes(0, 47), 8), Err(Error::RngFailure));
    assert_eq!(import(seeded_bytes(0, 300), 8), Err(Error::RngFailure));
    // Each draw is another multiple of n, so each base is 0.
    let useless = |tries: u64| {
        let factor =
            |seed| -> BigUint { BigUint::from_bytes_be(&seeded_bytes(seed, 16)) | big(1u8) << 135 };
        let draws = (0..tries).flat_map(|seed| (factor(seed) * &numbers[0]).to_bytes_be());
        draws.chain(seeded_bytes(0, 4096)).collect()
    };
    assert_eq!(import(useless(128), 8), Err(Error::TriesExhausted));
    assert_eq!(import(useless(120), 8), Ok(()));
}

#[test]
fn a_job_keeps_its_work_after_a_refused_start_and_ends_once() {
    let (numbers, mut key, rng) = (sound(), Key256::empty(), &mut rng(0));
    let mut job = RsaImportJob::new();
    assert_eq!(job.step(1, rng, &mut key), Err(Error::NotRunning));
    with_parts(&numbers, N | E | P, |parts| job.start(parts, 2)).unwrap();
    assert_eq!(job.start(&RsaParts::default(), 2), Err(Error::MissingPart));
    assert_eq!(job.step(0, rng, &mut key), Err(Error::ZeroBudget));
    while job.step(1, rng, &mut key).unwrap().is_pending() {}
    assert_eq!(numbers_of(&key), numbers);
    assert_eq!(job.step(1, rng, &mut key), Err(Error::NotRunning));
    assert_eq!(
        with_parts(&numbers, 255, |parts| format!("{parts:?}")),
        "RsaParts { .. }"
    );
}

#[test]
fn seeded_parts_sound_and_damaged() {
    let rng = &mut rng(0);
    for seed in 0..600 {
        let bytes = seeded_bytes(seed, 256);
        let shapes = &mut Shapes::new(&bytes);
        let [p, q] = &[(); 2].map(|()| {
            let bits = 2 + shapes.below(100);
            match shapes.below(8) {
                0 => shapes.unsigned(bits) | big(1u8),
                twos => prime_with_twos(twos, &shapes.unsigned(bits)),
            }
        });
        any_parts::<L, W>([p, q], shapes, rng);
    }
}
