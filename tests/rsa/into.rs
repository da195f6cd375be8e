//! Roots that are written to the caller's bytes.

use chacha20::ChaCha8Rng;
use reference::prime::Playback;
use reference::{BigUint, from_uint, to_uint};
use residuosity::crypto_bigint::{Odd, U128, U256};
use residuosity::rand_core::{Rng, SeedableRng};
use residuosity::{Error, RsaKey, RsaRootJob};

type Key = RsaKey<{ U128::LIMBS }, { U256::LIMBS }>;

const UNTOUCHED: u8 = 0xa5;

fn key(p: u128, q: u128) -> Key {
    let [p, q] = [p, q].map(|prime| Odd::new(U128::from_u128(prime)).unwrap());
    Key::new_trusted(&p, &q, &U256::from_u32(65537)).unwrap()
}

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(0)
}

/// What the call and the job leave in so many bytes. They must agree, and read the stream alike.
fn both(key: &Key, a: &U256, len: usize) -> (Result<(), Error>, Vec<u8>) {
    let (mut called, mut stepped) = (vec![UNTOUCHED; len], vec![UNTOUCHED; len]);
    let (mut first, mut second, mut job) = (rng(), rng(), RsaRootJob::new());
    let result = key.root_into(a, &mut first, &mut called);
    let ended = job.start(key, a).and_then(|()| {
        while job.step_into(20, &mut second, &mut stepped)?.is_pending() {
            assert_eq!(stepped, vec![UNTOUCHED; len]);
        }
        Ok(())
    });
    assert_eq!((ended, stepped), (result, called.clone()));
    assert_eq!(first.next_u64(), second.next_u64());
    (result, called)
}

#[test]
fn every_length_that_holds_n_gets_the_root_and_no_other_is_written() {
    let wide = key(u128::MAX - 158, u128::MAX - 172);
    for key in [key(61, 53), key((1 << 61) - 1, (1 << 89) - 1), wide] {
        let (n, d) = (from_uint(key.n()), from_uint(key.d()));
        for a in [BigUint::ZERO, 1u8.into(), &n / 3u8, &n - 1u8] {
            for len in 0..=U256::BYTES + 9 {
                let (result, bytes) = both(&key, &to_uint(&a), len);
                if 8 * (len as u64) < n.bits() {
                    assert_eq!(result, Err(Error::BufferTooSmall));
                    assert_eq!(bytes, vec![UNTOUCHED; len]);
                } else {
                    assert_eq!(result, Ok(()));
                    assert_eq!(BigUint::from_bytes_be(&bytes), a.modpow(&d, &n));
                }
            }
        }
    }
}

#[test]
fn only_a_failed_check_writes_after_an_error() {
    let (a, untouched) = (U256::from_u32(1234), vec![UNTOUCHED; 5]);
    let (sound, composite) = (key(61, 53), key(1009 * 1013, 1019));
    let out_of_range = (Err(Error::OutOfRange), untouched.clone());
    assert_eq!(both(&sound, sound.n(), 5), out_of_range);
    assert_eq!(
        both(&Key::empty(), &a, 5),
        (Err(Error::NoKey), untouched.clone())
    );
    assert_eq!(
        both(&composite, &a, 5),
        (Err(Error::FaultDetected), vec![0; 5])
    );

    let (mut bytes, dry) = (untouched.clone(), &mut Playback(std::iter::empty()));
    assert_eq!(sound.root_into(&a, dry, &mut bytes), Err(Error::RngFailure));
    let idle = RsaRootJob::<{ U128::LIMBS }, { U256::LIMBS }>::new().step_into(1, dry, &mut bytes);
    assert_eq!((idle, bytes), (Err(Error::NotRunning), untouched));
}

#[test]
fn the_numbers_of_a_key_may_be_its_arguments() {
    let key = key(u128::MAX - 158, u128::MAX - 172);
    for a in [key.d(), key.e()] {
        let copy = *a;
        let wanted = both(&key, &copy, U256::BYTES);
        assert_eq!((wanted.0, both(&key, a, U256::BYTES)), (Ok(()), wanted));
    }
}
