//! Making an RSA key, in steps.

use core::ffi::c_void;

use residuosity::{RsaKeyJob, for_capi};

use super::step_to_key;
use crate::context::{Candidates, Context, Storage, rsd_rsa, rsd_rsa_options};
use crate::memory::{Pointee, Slot};
use crate::random::{Generator, rsd_rng_fn};
use crate::status::*;
use crate::width::Width;

/// `rsd_rsa_generate` as a job, in `RSD_RSA_KEYGEN_SIZE(bits)` bytes of the caller's. It works as
/// `rsd_search` does.
pub struct rsd_rsa_keygen_job(());

/// Starts on a key of `bits` bits in `job_size` bytes, in place of whatever they held, unless the
/// call fails.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_BAD_BIT_LENGTH`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_keygen_start(
    job: *mut rsd_rsa_keygen_job,
    job_size: usize,
    bits: u32,
) -> rsd_status {
    entry!({
        checked! { Storage(job, job_size) }
        start(job, rsd_rsa_options::usual(bits))
    })
}

/// `rsd_rsa_keygen_start` with the `options` of `rsd_rsa_generate_with`.
///
/// Errors: those of `rsd_rsa_keygen_start`, `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_BAD_EXPONENT`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_keygen_start_with(
    job: *mut rsd_rsa_keygen_job,
    job_size: usize,
    options: *const rsd_rsa_options,
) -> rsd_status {
    entry!({
        checked! { Storage(job, job_size), Pointee(options) }
        start(job, options.0)
    })
}

#[inline(always)]
fn start(job: Storage, request: rsd_rsa_options) -> Outcome {
    let (options, width) = request.to_rust()?;
    at_rsa_width!(width, |L, W| {
        job.overwrite(width, 0, |job: &mut RsaKeyJob<L, W>| {
            job.start_with(&options)
        })
    })
}

/// `rsd_search_step` for a key. Only the last step touches the `key_size` bytes, which lie apart
/// from the job.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_keygen_step(
    job: *mut rsd_rsa_keygen_job,
    budget: u32,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
    key: *mut rsd_rsa,
    key_size: usize,
    done: *mut u8,
) -> rsd_status {
    entry!({
        checked! { Context(job), Generator(rng, rng_state), Storage(key, key_size), Slot(done) }
        watching!(job, rng, {
            at_rsa_width!(job.width, |L, W| {
                // SAFETY: it is the type that `start` writes, and the library borrows the key last.
                unsafe {
                    step_to_key::<_, L, W>((job, done), key, |job, place| {
                        for_capi::step_rsa_keygen(job, budget, rng, || &mut *place)
                    })
                }
            })
        })
    })
}

/// `rsd_search_candidates` for a key, over both of its primes.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_keygen_candidates(
    job: *const rsd_rsa_keygen_job,
    candidates: *mut u32,
) -> rsd_status {
    entry!({
        checked! { Candidates(job), Slot(candidates) }
        candidates.set(job.0);
        Ok(())
    })
}

/// `rsd_prime_wipe` for this kind of job.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_keygen_wipe(
    job: *mut rsd_rsa_keygen_job,
    job_size: usize,
) -> rsd_status {
    entry!({
        checked! { Storage(job, job_size) }
        job.wipe()
    })
}
