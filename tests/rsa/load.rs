//! Loading a stored key, from a sound store and from a damaged one.

use reference::prime::is_prime;

use super::*;

/// n, e, p and q.
type Store = [Vec<u8>; 4];

fn store([p, q, e]: [&BigUint; 3]) -> Store {
    [&(p * q), e, p, q].map(BigUint::to_bytes_be)
}

fn load<const L: usize, const W: usize>(
    key: &mut RsaKey<L, W>,
    [n, e, p, q]: &Store,
) -> Result<(), Error> {
    key.load_trusted(n, e, p, q)
}

/// p, q and e, with primes of so many `bits`.
pub fn numbers(bits: u32) -> [BigUint; 3] {
    let [p, q] = [1, 2].map(|seed| {
        let start = BigUint::from_bytes_be(&seeded_bytes(seed, bits as usize / 8 - 1));
        prime_with_twos(1, &(start | big(3u8) << (bits - 3)))
    });
    [p, q, big(65537u32)]
}

/// The store with each one bit of a `field` flipped.
fn flips(sound: &Store, field: usize) -> impl Iterator<Item = Store> {
    (0..8 * sound[field].len()).map(move |bit| {
        let mut damaged = sound.clone();
        damaged[field][bit / 8] ^= 1 << (bit % 8);
        damaged
    })
}

#[test]
fn a_loaded_key_is_the_textbooks() {
    let ([p, q, e], mut key) = (&numbers(128), Key256::empty());
    for [p, q] in [[p, q], [&big(61u8), &big(53u8)], [q, p]] {
        for zeros in [0, 1, 7, 8, 100] {
            let padded = store([p, q, e]).map(|field| [vec![0; zeros], field].concat());
            assert_eq!(load(&mut key, &padded), Ok(()));
            compare(&key, [p, q, e], [big(1234u32)]);
        }
    }
}

#[test]
fn every_flipped_bit_of_n_p_or_q_is_refused() {
    let ([p, q, e], mut key) = (&numbers(1024), Key2048::empty());
    let sound = store([p, q, e]);
    load(&mut key, &sound).unwrap();
    let damaged = [0, 2, 3].into_iter().flat_map(|field| flips(&sound, field));
    let outcomes: Vec<_> = damaged.map(|store| load(&mut key, &store)).collect();
    assert_eq!(outcomes, [Err(Error::KeyMismatch); 4096]);
    compare(&key, [p, q, e], [big(1234u32)]);
}

/// The control of the test above: what a load without n lets through.
#[test]
fn a_key_rebuilt_from_a_damaged_prime_gives_the_other_away() {
    let [p, q, e] = &numbers(128);
    let mut damaged = (1..128).map(|bit| p ^ (big(1u8) << bit));
    let damaged = damaged.find(is_prime).unwrap();
    let (key, a): (Key256, _) = (trusted(&damaged, q, e).unwrap(), big(1234u32));
    let s = from_uint(&key.root(&to_uint(&a), &mut rng(0)).unwrap());
    assert_eq!(reference::gcd(&(s.modpow(e, &(p * q)) - a), &(p * q)), *q);
}

#[test]
fn a_flipped_bit_of_e_is_refused_or_gives_a_sound_key() {
    let ([p, q, e], mut key) = (&numbers(128), Key256::empty());
    let (mut sound, mut loaded) = (store([p, q, e]), 0);
    sound[1] = [vec![0; 30], sound[1].clone()].concat();
    for damaged in flips(&sound, 1) {
        let e = &BigUint::from_bytes_be(&damaged[1]);
        match load(&mut key, &damaged) {
            Ok(()) => {
                compare(&key, [p, q, e], [big(1234u32)]);
                loaded += 1;
            }
            Err(Error::TooLarge) => assert!(e.bits() > 256),
            Err(Error::BadExponent) => assert!(!e.bit(0) || e.bits() == 1),
            Err(error) => {
                assert_eq!(error, Error::ExponentNotCoprime);
                assert_eq!(reference::rsa::complete(p, q, e), None);
            }
        }
    }
    assert!(loaded > 0);
}

#[test]
fn other_damage_is_named_and_leaves_the_old_key() {
    let ([p, q, e], mut key) = (&numbers(96), Key256::empty());
    let sound = store([p, q, e]);
    load(&mut key, &sound).unwrap();
    type Damage = fn(&mut Store);
    let damages: [(Damage, Error); 13] = [
        (|s| s.swap(0, 1), Error::KeyMismatch),
        (|s| s.swap(1, 2), Error::KeyMismatch),
        (|s| s.swap(0, 3), Error::TooLarge),
        (|s| s[3] = s[2].clone(), Error::KeyMismatch),
        (|s| s[2].reverse(), Error::KeyMismatch),
        (|s| _ = s[2].pop(), Error::KeyMismatch),
        (|s| s[0].clear(), Error::KeyMismatch),
        // Right in the bytes that the type holds, and wrong above them.
        (
            |s| _ = s[0].splice(..0, [1, 0, 0, 0, 0, 0, 0, 0, 0]),
            Error::KeyMismatch,
        ),
        (|s| _ = s[2].splice(..0, [1, 0, 0, 0, 0]), Error::TooLarge),
        // Padded on the wrong side, so that the product still matches.
        (
            |s| [0, 2].into_iter().for_each(|i| s[i].push(0)),
            Error::NotPrime,
        ),
        // Erased flash, of either kind.
        (
            |s| s.iter_mut().for_each(|field| field.fill(0)),
            Error::NotPrime,
        ),
        (
            |s| s.iter_mut().for_each(|field| field.fill(255)),
            Error::KeyMismatch,
        ),
        (|s| (s[0], s[2]) = (s[3].clone(), vec![1]), Error::NotPrime),
    ];
    for (index, (damage, error)) in damages.into_iter().enumerate() {
        let mut damaged = sound.clone();
        damage(&mut damaged);
        assert_eq!(load(&mut key, &damaged), Err(error), "{index}");
    }
    assert_eq!(load(&mut key, &store([p, p, e])), Err(Error::EqualPrimes));
    // These two fail late, when some of the new key has been derived.
    let late = [
        ([61u8, 53, 13], Error::ExponentNotCoprime),
        ([9, 15, 5], Error::NotPrime),
    ];
    for (small, error) in late {
        assert_eq!(
            load(&mut key, &store(small.map(big).each_ref())),
            Err(error)
        );
    }
    compare(&key, [p, q, e], [big(1234u32)]);
}

/// What `new_trusted` says of composites: a root may be given, and is then a root modulo p·q.
#[test]
fn a_trusted_composite_gives_some_roots_and_no_false_one() {
    let [p, q, e, n] = &[9u8, 5, 3, 45].map(big);
    let (key, rng): (Key256, _) = (trusted(p, q, e).unwrap(), &mut rng(0));
    let mut given = 0;
    for a in (0..45u8).map(big) {
        match key.root(&to_uint(&a), rng) {
            Ok(s) => {
                assert_eq!(from_uint(&s).modpow(e, n), a);
                given += 1;
            }
            Err(error) => assert_eq!(error, Error::FaultDetected),
        }
    }
    assert!(0 < given && given < 45);
}
