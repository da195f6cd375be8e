//! RSA keys: from given primes, from a stream, and in use.

mod generate;
mod import;
mod import_checks;
mod into;
mod load;
mod public;

use chacha20::ChaCha8Rng;
use reference::prime::{Playback, odd_primes, prime_with_twos};
use reference::{BigUint, Shapes, from_uint, seeded_bytes, to_odd, to_uint};
use residuosity::crypto_bigint::nlimbs;
use residuosity::rand_core::SeedableRng;
use residuosity::{Error, FipsCriterion, RsaKey, RsaKey2048 as Key2048, Uint};

type Key256 = RsaKey<{ nlimbs(128) }, { nlimbs(256) }>;

fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

fn big(value: impl Into<BigUint>) -> BigUint {
    value.into()
}

fn trusted<const L: usize, const W: usize>(
    p: &BigUint,
    q: &BigUint,
    e: &BigUint,
) -> Result<RsaKey<L, W>, Error> {
    RsaKey::new_trusted(&to_odd(p), &to_odd(q), &to_uint(e))
}

/// The key must be the textbook's, and so must its roots of the `inputs`.
fn compare<const L: usize, const W: usize>(
    key: &RsaKey<L, W>,
    [p, q, e]: [&BigUint; 3],
    inputs: impl IntoIterator<Item = BigUint>,
) {
    let wanted = reference::rsa::complete(p, q, e).unwrap();
    let [n, d] = [key.n(), key.d()].map(from_uint);
    let [dp, dq, qinv, our_p, our_q] =
        [key.dp(), key.dq(), key.qinv(), key.p(), key.q()].map(from_uint);
    assert_eq!([&our_p, &our_q, &from_uint(key.e())], [p, q, e]);
    assert_eq!([&n, &d, &dp, &dq, &qinv], wanted.each_ref(), "{p} {q} {e}");
    let rng = &mut rng(0);
    for a in inputs {
        let root = key.root(&to_uint(&a), rng).map(|s| from_uint(&s));
        assert_eq!(root, Ok(a.modpow(&d, &n)), "{a}: {p} {q} {e}");
    }
    for a in [*key.n(), Uint::MAX] {
        assert_eq!(key.root(&a, rng), Err(Error::OutOfRange));
    }
}

/// With primes this small, the blinding factor is often 0 and the input often no unit.
#[test]
fn every_tiny_key_and_every_input() {
    for (p, q) in odd_primes(30).flat_map(|p| odd_primes(30).map(move |q| (p, q))) {
        for e in [3, 5, 7, 15, 65537_u32].into_iter().filter(|_| p != q) {
            let [p, q, e, n] = [p, q, e, p * q].map(big);
            match trusted::<1, 2>(&p, &q, &e) {
                Ok(key) => compare(&key, [&p, &q, &e], (0..u32::try_from(&n).unwrap()).map(big)),
                Err(error) => {
                    assert_eq!(error, Error::ExponentNotCoprime);
                    assert_eq!(reference::rsa::complete(&p, &q, &e), None);
                }
            }
        }
    }
}

fn shaped<const L: usize, const W: usize>() {
    let mut made = 0;
    for seed in 0..60 {
        let bytes = seeded_bytes(seed, 1024);
        let shapes = &mut Shapes::new(&bytes);
        let [p, q] = [0; 2].map(|_| {
            let twos = 1 + shapes.below(Uint::<L>::BITS / 2);
            // Room is left for the search.
            let top = (big(1u8) << (Uint::<L>::BITS - twos)) - 9999u32;
            prime_with_twos(twos, &shapes.unsigned(Uint::<L>::BITS - twos).min(top))
        });
        let e = shapes.unsigned(256) | big(3u8);
        match trusted::<L, W>(&p, &q, &e) {
            Ok(key) => {
                let n = &p * &q;
                let inputs = [
                    big(0u8),
                    big(1u8),
                    p.clone(),
                    &n - &q,
                    &n - 1u8,
                    shapes.unsigned(Uint::<W>::BITS) % &n,
                ];
                compare(&key, [&p, &q, &e], inputs);
                made += 1;
            }
            Err(_) => assert_eq!(reference::rsa::complete(&p, &q, &e), None),
        }
    }
    assert!(made >= 10, "{made}");
}

#[test]
fn lopsided_keys_with_long_runs_and_wide_exponents() {
    shaped::<{ nlimbs(64) }, { nlimbs(128) }>();
    shaped::<{ nlimbs(192) }, { nlimbs(448) }>();
}

#[test]
fn each_way_to_be_wrong_has_its_error() {
    let cases = [
        ([61, 53, 0], Error::BadExponent),
        ([61, 53, 1], Error::BadExponent),
        ([61, 53, 4], Error::BadExponent),
        ([61, 61, 17], Error::EqualPrimes),
        ([1, 53, 17], Error::NotPrime),
        ([61, 1, 17], Error::NotPrime),
        ([61, 183, 17], Error::NotPrime),
        ([61, 53, 3], Error::ExponentNotCoprime),
        ([61, 53, 13], Error::ExponentNotCoprime),
    ];
    let tested = |[p, q, e]: &[BigUint; 3], rounds| {
        RsaKey::<1, 2>::new(&to_odd(p), &to_odd(q), &to_uint(e), rounds, &mut rng(0)).err()
    };
    for (numbers, error) in cases {
        let numbers @ [p, q, e] = &numbers.map(|x: u32| big(x));
        assert_eq!(trusted::<1, 2>(p, q, e).err(), Some(error), "{numbers:?}");
        assert_eq!(tested(numbers, 64), Some(error), "{numbers:?}");
    }
    for (numbers, rounds, error) in [
        ([61, 53, 17], 64, None),
        ([61, 53, 17], 0, Some(Error::ZeroRounds)),
        ([561, 53, 17], 64, Some(Error::NotPrime)),
        ([61, 1_373_653, 17], 64, Some(Error::NotPrime)),
    ] {
        assert_eq!(tested(&numbers.map(|x: u32| big(x)), rounds), error);
    }
    assert_eq!(
        RsaKey::<1, 2>::empty().root(&Uint::ZERO, &mut rng(0)),
        Err(Error::NoKey)
    );
}

#[test]
fn a_trusted_composite_gives_no_wrong_root() {
    let [p, q, e] = [55u8, 61, 7].map(big);
    let (key, rng) = (trusted::<1, 2>(&p, &q, &e).unwrap(), &mut rng(0));
    let mut refused = 0;
    for a in 0..55 * 61 {
        match key.root(&Uint::from_u32(a), rng) {
            Ok(s) => assert_eq!(from_uint(&s).modpow(&e, &(&p * &q)), big(a)),
            Err(error) => refused += u32::from(error == Error::FaultDetected),
        }
    }
    assert!(refused > 1000);
}

#[test]
fn blinding_is_fresh_and_a_faulty_generator_is_an_error() {
    let key = trusted::<1, 2>(&big(61u8), &big(53u8), &big(17u8)).unwrap();
    // For each half, a block for the exponent and two for the base.
    let (a, bytes) = (Uint::from_u32(2790), seeded_bytes(0, 96));
    let rng = &mut Playback(bytes.iter().copied());
    assert_eq!(key.root(&a, rng), Ok(Uint::from_u32(65)));
    assert_eq!(rng.0.len(), 0);
    for good in (0..96).step_by(16) {
        let start = || bytes[..good].iter().copied();
        assert_eq!(key.root(&a, &mut Playback(start())), Err(Error::RngFailure));
        let last = &bytes[good.saturating_sub(16)..][..16];
        let stuck = &mut Playback(start().chain(last.iter().copied().cycle()));
        assert_eq!(key.root(&a, stuck), Err(Error::RngStuck));
    }
}

/// The criteria do not test the primes, so these sit right on the bounds.
#[test]
fn each_fips_criterion_on_both_sides_of_its_bound() {
    use FipsCriterion::*;
    let two = |bit: u32| big(1u8) << bit;
    let unmet = |p: &BigUint, q: &BigUint, e: u32| {
        let key = trusted::<{ nlimbs(1088) }, { nlimbs(2176) }>(p, q, &big(e)).unwrap();
        key.unmet_fips_criteria().collect::<Vec<_>>()
    };
    let (high, e) = (two(1024) - 105u8, 65537);
    let low = (two(2047).sqrt() + 1u8) | big(1u8);
    assert_eq!(unmet(&high, &low, e), []);
    assert_eq!(unmet(&high, &low, 65521), [PublicExponent]);
    assert_eq!(unmet(&high, &(&low - 2u8), e), [PrimeRange]);
    let over = two(1024) + 643u32;
    assert_eq!(unmet(&low, &over, e), [PrimeRange]);
    for (gap, wanted) in [(two(924), &[PrimeDistance][..]), (two(924) + 2u8, &[])] {
        assert_eq!(unmet(&high, &(&high - &gap), e), wanted);
        assert_eq!(unmet(&(&high - &gap), &high, e), wanted);
    }
    let short = [two(1023) - 361u32, (two(1023) >> 2u8) * 3u8 + 7u8];
    assert_eq!(unmet(&short[0], &short[1], e), [ModulusLength]);
    // Both are 1 modulo this, so λ has 1,026 bits, and d, a part of it, falls on either side.
    let g = two(1021) + 2u8;
    let [p, q] = [7u8, 6].map(|k| &g * k + 1u8);
    let mut seen = [false; 2];
    for e in odd_primes(66_000).filter(|e| *e > 65536) {
        let [_, d, ..] = reference::rsa::complete(&p, &q, &big(e)).unwrap();
        let is_short = d <= two(1024);
        assert_eq!(unmet(&p, &q, e), [PrivateExponent][..usize::from(is_short)]);
        seen[usize::from(is_short)] = true;
    }
    assert_eq!(seen, [true; 2]);
    assert_eq!(Key2048::empty().unmet_fips_criteria().count(), 5);
}

#[test]
fn a_key_hides_itself() {
    let key = trusted::<1, 2>(&big(61u8), &big(53u8), &big(17u8)).unwrap();
    assert_eq!(format!("{:?}", key.clone()), "RsaKey { .. }");
}
