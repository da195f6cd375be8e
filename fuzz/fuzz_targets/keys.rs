//! A key's life against the reference: Miller-Rabin and Baillie-PSW, prime search on any random
//! stream, safe primes, cube, fourth, two-prime and RSA roots for primes and composites, loads
//! from a store, imports, and RSA's public operation.

#![no_main]

#[path = "../../tests/prime/generate/checks.rs"]
mod generate;
#[path = "../../tests/rsa/import_checks.rs"]
mod import;
#[path = "../../tests/roots/checks.rs"]
mod roots;

use chacha20::ChaCha8Rng;
use reference::generate::{Floor, Request};
use reference::prime::{Playback, is_prime};
use reference::{BigUint, Shapes, from_uint, to_odd, to_uint};
use residuosity::crypto_bigint::nlimbs;
use residuosity::rand_core::{Rng, SeedableRng};
use residuosity::{Error, FipsCriterion, RsaKey, is_safe_prime, rsa_public};

const L: usize = nlimbs(128);

/// Mostly the least prime k·2^a·3^b + 1 from a start on, and otherwise any odd number.
fn modulus(shapes: &mut Shapes<'_>) -> BigUint {
    let step: BigUint = BigUint::from(3u8).pow(shapes.below(24)) << (1 + shapes.below(3).pow(4));
    let start: BigUint = shapes.unsigned(64);
    match shapes.byte() % 4 {
        0 => shapes.pair(128).1,
        _ => (0u32..)
            .map(|k| (&start + k) * &step + 1u8)
            .find(is_prime)
            .unwrap(),
    }
}

fn search(shapes: &mut Shapes<'_>) {
    let request = Request {
        floor: [Floor::OneBit, Floor::TwoBits, Floor::Fips][shapes.below(3) as usize],
        residue: shapes.below(64),
        modulus: 1 + (shapes.below(64) << (shapes.below(2) * shapes.below(26))),
        twos: shapes.below(4) / 3 * shapes.below(72),
        e: shapes.below(64) | 1,
        safe: shapes.byte() > 224,
        solovay_strassen: shapes.byte() > 240,
        ..Request::new(2 + shapes.below(70))
    };
    let noise: Vec<u8> = (0..shapes.byte()).map(|_| shapes.byte()).collect();
    let stream = noise
        .into_iter()
        .chain(generate::stream(shapes.byte().into()));
    match generate::search::<L>(&request, &mut Playback(stream.clone())) {
        Ok(p) => assert_eq!(generate::mapping::<L>(&request, stream), Ok(p)),
        Err(error) => assert!(matches!(error, Error::NoSuchPrime | Error::RngStuck)),
    }
}

/// A key of any two odd numbers is the textbook's, or is refused for the right reason. Its root is
/// right, or is withheld.
fn rsa([p, q]: [&BigUint; 2], e: &BigUint, numbers: &[BigUint], rng: &mut ChaCha8Rng) {
    let (primes, one) = (is_prime(p) && is_prime(q), &BigUint::from(1u8));
    let (odd_p, odd_q, fixed_e) = (&to_odd(p), &to_odd(q), &to_uint(e));
    let trusted = RsaKey::<L, { 2 * L }>::new_trusted(odd_p, odd_q, fixed_e);
    let tested = RsaKey::<L, { 2 * L }>::new(odd_p, odd_q, fixed_e, 32, rng);
    assert_eq!(tested.is_ok(), trusted.is_ok() && primes);
    let (n, mut loaded) = (&(p * q), RsaKey::<L, { 2 * L }>::empty());
    for stored in numbers.iter().chain([n]) {
        let is_match = stored == n;
        let [n, e, p, q] = [stored, e, p, q].map(BigUint::to_bytes_be);
        let wanted = trusted.as_ref().map(|_| ()).map_err(|&error| error);
        let wanted = if is_match {
            wanted
        } else {
            Err(Error::KeyMismatch)
        };
        assert_eq!(loaded.load_trusted(&n, &e, &p, &q), wanted);
    }
    for (s, n) in numbers.iter().zip([n, &numbers[0], n]) {
        let power = rsa_public::<{ 2 * L }>(&to_uint(s), &to_uint(n), fixed_e).ok();
        assert_eq!(
            power.as_ref().map(from_uint),
            reference::rsa::public(s, n, e)
        );
    }
    let key = match trusted {
        Ok(key) => key,
        Err(Error::BadExponent) => return assert!(!e.bit(0) || e == one),
        Err(Error::EqualPrimes) => return assert_eq!(p, q),
        Err(Error::NotPrime) => return assert!(!primes),
        Err(error) => {
            assert_eq!(error, Error::ExponentNotCoprime);
            return assert_ne!(reference::gcd(e, &((p - one) * (q - one))), *one);
        }
    };
    let wanted @ [n, d, ..] = &reference::rsa::complete(p, q, e).unwrap();
    assert_eq!([key.n(), key.d()].map(from_uint), wanted[..2]);
    assert_eq!([key.dp(), key.dq(), key.qinv()].map(from_uint), wanted[2..]);
    assert_eq!((loaded.d(), loaded.qinv()), (key.d(), key.qinv()));
    let unmet: Vec<FipsCriterion> = key.unmet_fips_criteria().collect();
    assert!(unmet.contains(&FipsCriterion::ModulusLength));
    assert_eq!(
        unmet.contains(&FipsCriterion::PublicExponent),
        e.bits() <= 16
    );
    for a in numbers {
        let (mut bytes, seed) = (vec![0xa5; n.to_bytes_be().len()], rng.next_u64());
        let stream = || ChaCha8Rng::seed_from_u64(seed);
        let written = key.root_into(&to_uint(a), &mut stream(), &mut bytes);
        let root = key.root(&to_uint(a), &mut stream()).map(|s| from_uint(&s));
        assert_eq!(written.map(|()| BigUint::from_bytes_be(&bytes)), root);
        match root {
            Ok(s) => assert!(s.modpow(e, n) == *a && (!primes || s == a.modpow(d, n))),
            Err(Error::OutOfRange) => assert!(a >= n),
            Err(error) => assert!(error == Error::FaultDetected && !primes),
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shapes = &mut Shapes::new(bytes);
    let rng = &mut ChaCha8Rng::seed_from_u64(shapes.byte().into());
    if shapes.byte().is_multiple_of(4) {
        return search(shapes);
    }
    let (p, q) = (&modulus(shapes), &modulus(shapes));
    let power: BigUint = shapes.unsigned(128).modpow(&12u8.into(), &(p * q));
    let numbers: [BigUint; 3] = [shapes.unsigned(256), power, p * shapes.byte()];
    match shapes.byte() % 5 {
        4 => import::any_parts::<L, { 2 * L }>([p, q], shapes, rng),
        0 => {
            generate::round::<L>(&shapes.unsigned(128), p);
            generate::verdicts::<L>(p, is_prime(p), rng);
            for n in [p.clone(), (p * 2u8 + 1u8) % (BigUint::from(1u8) << 128)] {
                let wanted = is_prime(&n) && is_prime(&(&n >> 1));
                assert_eq!(is_safe_prime::<L, _>(&to_uint(&n), 32, rng), Ok(wanted));
            }
        }
        1 => roots::modulo_one::<{ 2 * L }, L, 24>(p, &numbers, rng),
        2 => rsa(
            [p, q],
            &(shapes.unsigned(256) | BigUint::from(shapes.byte())),
            &numbers,
            rng,
        ),
        _ => roots::modulo_two::<L, { 2 * L }>([p, q], &numbers, rng),
    }
});
