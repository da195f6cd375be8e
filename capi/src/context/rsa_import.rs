//! Importing an RSA key from the parts that a host sends.

use core::ffi::c_void;

use residuosity::{RsaKey, RsaParts, for_capi};

use super::{Storage, rsd_rsa};
use crate::memory::{Input, Pointee};
use crate::random::{Generator, rsd_rng_fn};
use crate::status::*;
use crate::width::Width;

/// What a host has sent of an RSA private key. A part that was not sent has the length 0, so zero the
/// structure first. Any of these sets makes a key, and each further part is checked against that key:
///
/// - n, e and d, as PKCS #11 and JWK may send them;
/// - n, e, and p or q, as a TPM stores them;
/// - p, q, dp and dq, as PIV sends them, with qinv;
/// - p, q and e.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct rsd_rsa_parts {
    /// The modulus.
    pub n: *const u8,
    /// The length of `n`.
    pub n_len: usize,
    /// The public exponent. Without it, it is the inverse of dp or dq for the larger prime, and so
    /// must be below that prime.
    pub e: *const u8,
    /// The length of `e`.
    pub e_len: usize,
    /// Any inverse of e modulo lcm(p - 1, q - 1), such as the one modulo (p - 1)(q - 1). The key
    /// keeps the least.
    pub d: *const u8,
    /// The length of `d`.
    pub d_len: usize,
    /// The first prime.
    pub p: *const u8,
    /// The length of `p`.
    pub p_len: usize,
    /// The second prime.
    pub q: *const u8,
    /// The length of `q`.
    pub q_len: usize,
    /// d modulo p - 1.
    pub dp: *const u8,
    /// The length of `dp`.
    pub dp_len: usize,
    /// d modulo q - 1.
    pub dq: *const u8,
    /// The length of `dq`.
    pub dq_len: usize,
    /// The inverse of q modulo p.
    pub qinv: *const u8,
    /// The length of `qinv`.
    pub qinv_len: usize,
    /// The least width to work at, in bits, or 0. The key gets the narrowest that holds n and the
    /// primes sent, so a prime that was not sent may prove too long for it. After
    /// `RSD_ERR_TOO_LARGE`, try the next width here, up to `rsd_max_bits`, with a key and a job of
    /// that width's size.
    pub min_width: usize,
}

/// An `rsd_rsa_parts` whose pointers have been checked.
pub(crate) struct Parts {
    /// The caller's own bytes: see `Input::lend`.
    pub(crate) numbers: RsaParts<'static>,
    pub(crate) width: Width,
}

impl Parts {
    /// Requires what `Pointee::new` does, and of each part what `Input::new` and `Input::lend` do.
    #[inline(always)]
    pub(crate) unsafe fn new(parts: *const rsd_rsa_parts) -> Outcome<Self> {
        // SAFETY: the caller vouches for all of it.
        unsafe {
            let Pointee(sent) = Pointee::new(parts)?;
            let (n, e) = (
                Input::new(sent.n, sent.n_len)?,
                Input::new(sent.e, sent.e_len)?,
            );
            let (d, qinv) = (
                Input::new(sent.d, sent.d_len)?,
                Input::new(sent.qinv, sent.qinv_len)?,
            );
            let (p, q) = (
                Input::new(sent.p, sent.p_len)?,
                Input::new(sent.q, sent.q_len)?,
            );
            let (dp, dq) = (
                Input::new(sent.dp, sent.dp_len)?,
                Input::new(sent.dq, sent.dq_len)?,
            );
            let holds = |bytes| {
                8 * bytes >= sent.min_width
                    && n.fits(bytes)
                    && p.fits(bytes / 2)
                    && q.fits(bytes / 2)
            };
            Ok(Self {
                width: Width::for_key(holds)?,
                numbers: RsaParts {
                    n: n.lend(),
                    e: e.lend(),
                    d: d.lend(),
                    p: p.lend(),
                    q: q.lend(),
                    dp: dp.lend(),
                    dq: dq.lend(),
                    qinv: qinv.lend(),
                },
            })
        }
    }
}

/// Makes the key of these `parts` from outside, in `key_size` bytes. Whatever they held is erased,
/// unless the call fails. Each prime is tested as by `rsd_miller_rabin`: pass 64 `rounds`, for an
/// error of at most 2^-128. `rsd_rsa_import_start` does the same in steps.
///
/// An accepted key leaks its width, which parts were sent, and their lengths. A refused one also
/// leaks the check that it failed, and a composite factor is not protected.
///
/// If no prime was sent, p is the larger unless dp, dq or qinv say otherwise, which then leaks. n
/// is factored with random bases, and **their number leaks**. For large primes it depends only on
/// chance and on the exponents of 2 in p - 1 and q - 1. An n that is a prime, or a power of one, is
/// refused only after 128 bases.
///
/// **A stored key needs n among its parts.** Without it a damaged prime may go unnoticed, or the
/// error may tell of it. So store n after the first import.
///
/// Errors: `RSD_ERR_MISSING_PART`; `RSD_ERR_KEY_MISMATCH` if a part does not fit the others;
/// `RSD_ERR_BAD_MODULUS` unless n is the product of two distinct odd primes; `RSD_ERR_BAD_EXPONENT`,
/// `RSD_ERR_EXPONENT_NOT_COPRIME`, `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`,
/// `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`, `RSD_ERR_TRIES_EXHAUSTED`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_import(
    key: *mut rsd_rsa,
    key_size: usize,
    parts: *const rsd_rsa_parts,
    rounds: u32,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
) -> rsd_status {
    entry!({
        checked! { Storage(key, key_size), Parts(parts), Generator(rng, rng_state) }
        watching!(key, rng, {
            at_rsa_width!(parts.width, |L, W| {
                // SAFETY: the library reads the parts first, and borrows the key last.
                unsafe {
                    key.overwrite_at(parts.width, |place: *mut RsaKey<L, W>| {
                        for_capi::import_rsa_key(&parts.numbers, rounds, rng, || &mut *place)
                    })
                }
            })
        })
    })
}

/// `rsd_rsa_import` for a key whose primes the caller vouches for, such as one that a TPM has
/// stored. They are not tested, and at least one must be among the `parts`. **So must n, if they
/// come from a store.**
///
/// Errors: those of `rsd_rsa_import`, except the last four.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_import_trusted(
    key: *mut rsd_rsa,
    key_size: usize,
    parts: *const rsd_rsa_parts,
) -> rsd_status {
    entry!({
        checked! { Storage(key, key_size), Parts(parts) }
        at_rsa_width!(parts.width, |L, W| {
            // SAFETY: the library reads the parts first, and borrows the key last.
            unsafe {
                key.overwrite_at(parts.width, |place: *mut RsaKey<L, W>| {
                    for_capi::import_trusted_rsa_key(&parts.numbers, || &mut *place)
                })
            }
        })
    })
}
