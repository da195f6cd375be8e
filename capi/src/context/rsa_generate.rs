//! Making an RSA key.

use core::ffi::c_void;

use residuosity::{RsaKey, RsaKeyOptions, for_capi};

use super::{Storage, rsd_rsa};
use crate::memory::Pointee;
use crate::random::{Generator, Progress, rsd_progress_fn, rsd_rng_fn};
use crate::status::*;
use crate::width::Width;

/// A flag: `bits` may be as few as 1024, for older cards and test suites. **Such a key is too short
/// to protect anything new.**
pub const RSD_RSA_ALLOW_LEGACY_SIZE: u32 = 1;

/// What kind of key to make. All of it is public.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct rsd_rsa_options {
    /// The exact length of n: a multiple of 16, from 2048, or 1024 with the flag, to `rsd_max_bits`.
    pub bits: u32,
    /// 0, or `RSD_RSA_ALLOW_LEGACY_SIZE`.
    pub flags: u32,
    /// The public exponent, odd and at least 3. 0 stands for 65537.
    pub exponent: u32,
}

impl rsd_rsa_options {
    pub(crate) const fn usual(bits: u32) -> Self {
        Self {
            bits,
            flags: 0,
            exponent: 0,
        }
    }

    /// The library's options, and the width of the key.
    #[inline(always)]
    pub(crate) fn to_rust(self) -> Outcome<(RsaKeyOptions, Width)> {
        let (mut options, least) = match self.flags {
            0 => (RsaKeyOptions::new(self.bits), 2048),
            RSD_RSA_ALLOW_LEGACY_SIZE => (RsaKeyOptions::new(self.bits).allow_legacy_size(), 1024),
            _ => return Err(RSD_ERR_BAD_OPTIONS),
        };
        if self.exponent != 0 {
            options = options.exponent(self.exponent);
        }
        Ok((options, Width::for_rsa(self.bits, least)?))
    }
}

/// Makes a random key with e = 65537 and an n of exactly `bits` bits, in `key_size` bytes. Whatever
/// they held is erased, unless the call fails. `progress` may be null.
///
/// The time varies with the candidates that are rejected, which say nothing about the key. With the
/// generator of c2sp.org/det-keygen it gives that standard's key, in every build and later release.
///
/// Errors: `RSD_ERR_BAD_BIT_LENGTH`, `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`,
/// `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`, `RSD_ERR_TRIES_EXHAUSTED`, `RSD_ERR_CANCELLED`;
/// `RSD_ERR_FAULT_DETECTED` if the key fails its pairwise check.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_generate(
    key: *mut rsd_rsa,
    key_size: usize,
    bits: u32,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
    progress: rsd_progress_fn,
    progress_state: *mut c_void,
) -> rsd_status {
    entry!({
        checked! {
            Storage(key, key_size), Generator(rng, rng_state), Progress(progress, progress_state),
        }
        generate(key, rsd_rsa_options::usual(bits).to_rust()?, rng, progress)
    })
}

/// `rsd_rsa_generate` with `options`. The same options and random bytes always give the same key.
///
/// Errors: those of `rsd_rsa_generate`, `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_BAD_EXPONENT`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_generate_with(
    key: *mut rsd_rsa,
    key_size: usize,
    options: *const rsd_rsa_options,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
    progress: rsd_progress_fn,
    progress_state: *mut c_void,
) -> rsd_status {
    entry!({
        checked! {
            Storage(key, key_size), Pointee(options), Generator(rng, rng_state),
            Progress(progress, progress_state),
        }
        generate(key, options.0.to_rust()?, rng, progress)
    })
}

#[inline(always)]
fn generate(
    key: Storage,
    (options, width): (RsaKeyOptions, Width),
    rng: Generator,
    progress: Progress,
) -> Outcome {
    watching!(key, rng, {
        at_rsa_width!(width, |L, W| {
            let hook = rng.hook(progress);
            // SAFETY: the library borrows the key after the last callback.
            unsafe {
                key.overwrite_at(width, |place: *mut RsaKey<L, W>| {
                    for_capi::generate_rsa_key(&options, rng, hook, || &mut *place)
                })
            }
        })
    })
}
