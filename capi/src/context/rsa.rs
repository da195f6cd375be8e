//! An RSA key in the caller's memory.

use core::ffi::c_void;

use crypto_bigint::{U256, Word};
use residuosity::{Error, FipsCriterion, Odd, RsaKey, Uint};

use super::{Context, Storage};
use crate::memory::{Input, Output, Slot};
use crate::number::{Buffer, bit_length, factors};
use crate::random::{Generator, rsd_rng_fn};
use crate::status::*;
use crate::width::Width;

/// An RSA private key, in `RSD_RSA_SIZE(bits)` bytes of the caller's. The rules of `rsd_prime`
/// apply: to store a key, read its n, e, p and q, and give them to `rsd_rsa_load_trusted` later.
///
/// A key works at the narrowest compiled width from 2048 up whose half holds each prime. So a
/// 2048-bit key with primes of 1088 and 960 bits needs the width 3072, and `RSD_RSA_SIZE(3072)`. A
/// build with no width from 2048 up serves shorter keys at its widest.
pub struct rsd_rsa(());

/// One of the `RSD_RSA_PART_` constants.
pub type rsd_rsa_part = u32;
/// The modulus, which is public.
pub const RSD_RSA_PART_N: rsd_rsa_part = 1;
/// The public exponent.
pub const RSD_RSA_PART_E: rsd_rsa_part = 2;
/// The inverse of e modulo lcm(p - 1, q - 1).
pub const RSD_RSA_PART_D: rsd_rsa_part = 3;
/// The first prime.
pub const RSD_RSA_PART_P: rsd_rsa_part = 4;
/// The second prime.
pub const RSD_RSA_PART_Q: rsd_rsa_part = 5;
/// d modulo p - 1.
pub const RSD_RSA_PART_DP: rsd_rsa_part = 6;
/// d modulo q - 1.
pub const RSD_RSA_PART_DQ: rsd_rsa_part = 7;
/// The inverse of q modulo p.
pub const RSD_RSA_PART_QINV: rsd_rsa_part = 8;

/// A flag: n does not have an even number of bits, from 2048.
pub const RSD_UNMET_MODULUS_LENGTH: u32 = 1;
/// A flag: e is not above 2^16.
pub const RSD_UNMET_PUBLIC_EXPONENT: u32 = 2;
/// A flag: a prime is not between sqrt(2) * 2^(bits/2 - 1) and 2^(bits/2).
pub const RSD_UNMET_PRIME_RANGE: u32 = 4;
/// A flag: p and q are at most 2^(bits/2 - 100) apart.
pub const RSD_UNMET_PRIME_DISTANCE: u32 = 8;
/// A flag: d is at most 2^(bits/2).
pub const RSD_UNMET_PRIVATE_EXPONENT: u32 = 16;

/// `with_context` for a key, whose primes have `$half` limbs and whose n has `$whole`.
macro_rules! with_key {
    ($key:ident, |$half:ident, $whole:ident| $body:expr) => {
        at_rsa_width!($key.width, |$half, $whole| {
            // SAFETY: as for `with_context`.
            let $key = unsafe { &*$key.body::<RsaKey<$half, $whole>>() };
            $body
        })
    };
}
pub(crate) use with_key;

/// The narrowest for these primes, whatever zeros lead them. The size of a key is public.
fn width_for(p: Input, q: Input) -> Outcome<Width> {
    Width::for_key(|bytes| p.fits(bytes / 2) && q.fits(bytes / 2))
}

#[inline(always)]
fn init<const L: usize, const W: usize>(
    (storage, width): (Storage, Width),
    n: Option<Input>,
    [p, q, e]: [Input; 3],
    build: impl FnOnce(&Odd<Uint<L>>, &Odd<Uint<L>>, &U256) -> Result<RsaKey<L, W>, Error>,
) -> Outcome {
    storage.room::<RsaKey<L, W>>(width.bytes())?;
    let (primes, exponent) = (&mut [const { Buffer::new() }; 2], &mut Buffer::new());
    let [p, q] = factors::<L, W>(primes, n, [p, q])?;
    let key = build(p, q, exponent.unsigned(e)?);
    let key = key.as_ref().map_err(|&error| code(error))?;
    storage.overwrite(width, 0, |place: &mut RsaKey<L, W>| {
        // SAFETY: a key is plain integers. `clone` might make a copy in a frame below this one.
        unsafe { core::ptr::copy_nonoverlapping(key, place, 1) };
        Ok(())
    })
}

/// Tests p and q as `rsd_miller_rabin` does, and makes their key for the public exponent e, of up
/// to 256 bits. Whatever the `key_size` bytes held is erased, unless the call fails.
///
/// Each prime must fit half of a compiled width, so size the key for twice the bits of the
/// longer. Leading zeros cost nothing. An accepted key leaks its width and e; a rejected one is not
/// protected. Pass 64 `rounds`, for an error of at most 2^-128.
///
/// **Do not load a stored key with this.** It computes n from the primes, and a damaged p that
/// happens to be prime gives away q. Use `rsd_rsa_load_trusted`, or for a key from outside
/// `rsd_rsa_import`.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`,
/// `RSD_ERR_NOT_PRIME`, `RSD_ERR_EQUAL_PRIMES`, `RSD_ERR_BAD_EXPONENT`,
/// `RSD_ERR_EXPONENT_NOT_COPRIME`, `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`,
/// `RSD_ERR_RNG_STUCK`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_init(
    key: *mut rsd_rsa,
    key_size: usize,
    p: *const u8,
    p_len: usize,
    q: *const u8,
    q_len: usize,
    e: *const u8,
    e_len: usize,
    rounds: u32,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
) -> rsd_status {
    entry!({
        checked! {
            Storage(key, key_size), Input(p, p_len), Input(q, q_len), Input(e, e_len),
            Generator(rng, rng_state),
        }
        let width = width_for(p, q)?;
        watching!(key, rng, {
            at_rsa_width!(width, |L, W| {
                init::<L, W>((key, width), None, [p, q, e], |p, q, e| {
                    RsaKey::new(p, q, e, rounds, rng)
                })
            })
        })
    })
}

/// `rsd_rsa_init` for primes that the caller vouches for, such as two just generated. If one is
/// composite and this call does not notice, a root may be withheld, or may be given modulo p*q.
///
/// **Load a stored key with `rsd_rsa_load_trusted` instead.** This call computes n from the primes,
/// so it cannot notice that p is damaged, and a root may then give away q.
///
/// Errors: those of `rsd_rsa_init`, except the last three.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_init_trusted(
    key: *mut rsd_rsa,
    key_size: usize,
    p: *const u8,
    p_len: usize,
    q: *const u8,
    q_len: usize,
    e: *const u8,
    e_len: usize,
) -> rsd_status {
    entry!({
        checked! { Storage(key, key_size), Input(p, p_len), Input(q, q_len), Input(e, e_len) }
        let width = width_for(p, q)?;
        at_rsa_width!(width, |L, W| init::<L, W>(
            (key, width),
            None,
            [p, q, e],
            RsaKey::new_trusted
        ))
    })
}

/// Loads a stored key, whose primes the caller vouches for, into `key_size` bytes. Whatever they held
/// is erased, unless the call fails. Sizes and leaks are those of `rsd_rsa_init`.
///
/// A key whose p is damaged can still take roots that pass their check, and one of those gives away
/// q. So the load is refused unless n is p*q. The other numbers say nothing of e: a damaged one is
/// refused, or gives a sound key whose signatures will not verify. Nor is the check a MAC, so
/// authenticate a store that an attacker can write.
///
/// Errors: `RSD_ERR_KEY_MISMATCH`, and those of `rsd_rsa_init_trusted`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_load_trusted(
    key: *mut rsd_rsa,
    key_size: usize,
    n: *const u8,
    n_len: usize,
    e: *const u8,
    e_len: usize,
    p: *const u8,
    p_len: usize,
    q: *const u8,
    q_len: usize,
) -> rsd_status {
    entry!({
        checked! {
            Storage(key, key_size), Input(n, n_len), Input(e, e_len), Input(p, p_len),
            Input(q, q_len),
        }
        let width = width_for(p, q)?;
        at_rsa_width!(width, |L, W| {
            init::<L, W>((key, width), Some(n), [p, q, e], RsaKey::new_trusted)
        })
    })
}

/// `rsd_prime_wipe` for a key.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_wipe(key: *mut rsd_rsa, key_size: usize) -> rsd_status {
    entry!({
        checked! { Storage(key, key_size) }
        key.wipe()
    })
}

/// Sets `bits` to the length of n. A root has (`bits` + 7)/8 bytes.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_bits(key: *const rsd_rsa, bits: *mut u32) -> rsd_status {
    entry!({
        checked! { Context(key), Slot(bits) }
        bits.set(with_key!(key, |L, W| Ok(bit_length(key.n().as_words())))?);
        Ok(())
    })
}

/// Sets `value` to a `part` of the key. The buffer must hold n for d, p for dP and qInv, q for dQ,
/// and otherwise the part itself.
///
/// Errors: those of `rsd_sqrt`; `RSD_ERR_BAD_OPTIONS` for an unknown part.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_read(
    key: *const rsd_rsa,
    part: rsd_rsa_part,
    value: *mut u8,
    value_len: usize,
) -> rsd_status {
    entry!({
        checked! { Context(key), Output(value, value_len) }
        with_key!(key, |L, W| {
            let (n, e) = (key.n().as_words(), key.e().as_words());
            let (p, q) = (key.p().as_words(), key.q().as_words());
            let (words, bound): (&[Word], &[Word]) = match part {
                RSD_RSA_PART_N => (n, n),
                RSD_RSA_PART_E => (e, e),
                RSD_RSA_PART_D => (key.d().as_words(), n),
                RSD_RSA_PART_P => (p, p),
                RSD_RSA_PART_Q => (q, q),
                RSD_RSA_PART_DP => (key.dp().as_words(), p),
                RSD_RSA_PART_DQ => (key.dq().as_words(), q),
                RSD_RSA_PART_QINV => (key.qinv().as_words(), p),
                _ => return Err(RSD_ERR_BAD_OPTIONS),
            };
            value.must_hold(bound)?;
            value.store(words);
            Ok(())
        })
    })
}

/// Sets `unmet` to the `RSD_UNMET_` flags of the criteria of FIPS 186-5 that the key fails, and so
/// to 0 if it meets them all. That answer is public.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_unmet_fips_criteria(
    key: *const rsd_rsa,
    unmet: *mut u32,
) -> rsd_status {
    entry!({
        checked! { Context(key), Slot(unmet) }
        let add = |flags: u32, criterion| {
            let flag = match criterion {
                FipsCriterion::ModulusLength => RSD_UNMET_MODULUS_LENGTH,
                FipsCriterion::PublicExponent => RSD_UNMET_PUBLIC_EXPONENT,
                FipsCriterion::PrimeRange => RSD_UNMET_PRIME_RANGE,
                FipsCriterion::PrimeDistance => RSD_UNMET_PRIME_DISTANCE,
                FipsCriterion::PrivateExponent => RSD_UNMET_PRIVATE_EXPONENT,
                _ => return Err(RSD_ERR_INTERNAL),
            };
            Ok(flags | flag)
        };
        unmet.set(with_key!(key, |L, W| key
            .unmet_fips_criteria()
            .try_fold(0, add))?);
        Ok(())
    })
}
