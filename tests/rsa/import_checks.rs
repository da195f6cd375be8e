//! Imports against the textbook. The tests and the fuzz target share this.

use chacha20::ChaCha8Rng;
use reference::prime::is_prime;
use reference::{BigUint, Shapes, from_uint};
use residuosity::rand_core::{Rng, SeedableRng};
use residuosity::{Error, RsaImportJob, RsaKey, RsaParts};

/// n, e, d, p, q, dP, dQ and qInv.
pub type Numbers = [BigUint; 8];

// A set of parts has a bit for each.
pub const N: u8 = 1;
pub const E: u8 = 2;
pub const D: u8 = 4;
pub const P: u8 = 8;
pub const Q: u8 = 16;
pub const DP_AND_DQ: u8 = 32 | 64;

pub fn textbook([p, q, e]: [&BigUint; 3]) -> Option<Numbers> {
    let [n, d, dp, dq, qinv] = reference::rsa::complete(p, q, e)?;
    Some([n, e.clone(), d, p.clone(), q.clone(), dp, dq, qinv])
}

pub fn numbers_of<const L: usize, const W: usize>(key: &RsaKey<L, W>) -> Numbers {
    let [n, d] = [key.n(), key.d()].map(from_uint);
    let [p, q, dp, dq, qinv] = [key.p(), key.q(), key.dp(), key.dq(), key.qinv()].map(from_uint);
    [n, from_uint(key.e()), d, p, q, dp, dq, qinv]
}

/// Whether the manual says that this `set` makes a key.
pub fn is_enough(set: u8) -> bool {
    let has = |parts: u8| set & parts == parts;
    [N | E | D, N | P, N | Q, P | Q].into_iter().any(has) && (has(E) || has(DP_AND_DQ))
}

/// Gives `work` that `set` of the `numbers`.
pub fn with_parts<T>(numbers: &Numbers, set: u8, work: impl FnOnce(&RsaParts<'_>) -> T) -> T {
    let bytes = numbers.each_ref().map(BigUint::to_bytes_be);
    let [n, e, d, p, q, dp, dq, qinv] = std::array::from_fn(|i| {
        if set >> i & 1 == 1 {
            &bytes[i][..]
        } else {
            &[]
        }
    });
    work(&RsaParts {
        n,
        e,
        d,
        p,
        q,
        dp,
        dq,
        qinv,
    })
}

/// Imports that `set` of the `numbers` over another key: in one call, in steps, and untested. The
/// ways must agree, and an error must leave the old key.
pub fn import<const L: usize, const W: usize>(
    numbers: &Numbers,
    set: u8,
    rng: &mut ChaCha8Rng,
) -> Result<Numbers, Error> {
    let mut old = RsaKey::<L, W>::empty();
    old.load_trusted(&[35], &[5], &[7], &[5]).unwrap();
    let outcome = |import: &mut dyn FnMut(&mut RsaKey<L, W>) -> Result<(), Error>| {
        let mut key = old.clone();
        let ended = import(&mut key);
        assert!(ended.is_ok() || numbers_of(&key) == numbers_of(&old));
        ended.map(|()| numbers_of(&key))
    };
    with_parts(numbers, set, |parts| {
        let (seed, budget) = (rng.next_u64(), 1 + rng.next_u32() % 200);
        let stream = || ChaCha8Rng::seed_from_u64(seed);
        let [n, _, _, p, q, ..] = numbers;
        // Only a composite needs many rounds.
        let rounds = if p * q == *n && is_prime(p) && is_prime(q) {
            1
        } else {
            32
        };
        let whole = outcome(&mut |key| key.import(parts, rounds, &mut stream()));
        let stepped = outcome(&mut |key| {
            let (mut job, rng) = (RsaImportJob::new(), &mut stream());
            job.start(parts, rounds)?;
            while job.step(budget, rng, key)?.is_pending() {
                assert_eq!(key.n(), old.n());
            }
            Ok(())
        });
        assert_eq!(whole, stepped);
        let trusted = outcome(&mut |key| key.import_trusted(parts));
        if set & (P | Q) == 0 {
            assert!(trusted.is_err());
        } else if whole != Err(Error::BadModulus) {
            assert_eq!(trusted, whole);
        }
        whole
    })
}

/// Any set of the parts of any two odd numbers, perhaps with one damaged. A sound key is taken, and
/// whatever is taken is a sound key that has the parts sent.
pub fn any_parts<const L: usize, const W: usize>(
    [p, q]: [&BigUint; 2],
    shapes: &mut Shapes<'_>,
    rng: &mut ChaCha8Rng,
) {
    let bits = [4, 17, 256][shapes.below(3) as usize];
    let e = &(shapes.unsigned(bits) | BigUint::from(1u8));
    if [p, q].iter().any(|x| x.bits() < 2) {
        return;
    }
    let Some(mut numbers) = textbook([p, q, e]) else {
        return;
    };
    let (set, damaged) = (shapes.byte(), shapes.below(24) as usize);
    if shapes.below(2) == 1 {
        numbers[2] = e.modinv(&((p - 1u8) * (q - 1u8))).unwrap();
    }
    if let Some(number) = numbers.get_mut(damaged) {
        *number ^= BigUint::from(1u8) << shapes.below(1 + number.bits() as u32);
    }
    let is_sound = is_prime(p) && is_prime(q) && e.bits() > 1 && damaged >= 8;
    match import::<L, W>(&numbers, set, rng) {
        Ok(key) => {
            let [_, e, _, p, q, ..] = &key;
            assert!(is_enough(set) && is_prime(p) && is_prime(q));
            assert_eq!(textbook([p, q, e]).as_ref(), Some(&key));
            let lambda = (p - 1u8) * (q - 1u8) / reference::gcd(&(p - 1u8), &(q - 1u8));
            numbers[2] %= lambda;
            assert!((0..8).all(|i| set >> i & 1 == 0 || numbers[i] == key[i]));
        }
        Err(Error::MissingPart) => assert!(!is_enough(set)),
        Err(error) => {
            let cannot_give_e = set & E == 0 && e >= p.max(q);
            assert!(
                error != Error::TriesExhausted && (!is_sound || cannot_give_e),
                "{error}"
            );
        }
    }
}
