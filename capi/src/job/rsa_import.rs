//! Importing an RSA key, in steps.

use core::ffi::c_void;

use residuosity::{RsaImportJob, for_capi};

use super::step_to_key;
use crate::context::{Context, Parts, Storage, rsd_rsa, rsd_rsa_parts};
use crate::memory::Slot;
use crate::random::{Generator, rsd_rng_fn};
use crate::status::*;
use crate::width::Width;

/// `rsd_rsa_import` as a job, in `RSD_RSA_IMPORT_SIZE(bits)` bytes of the caller's. It works as
/// `rsd_search` does.
pub struct rsd_rsa_import_job(());

/// Starts on these `parts` in `job_size` bytes, in place of whatever they held, unless the call
/// fails. The job keeps its own copy. Pass 64 `rounds`.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_ZERO_ROUNDS`,
/// `RSD_ERR_MISSING_PART`, `RSD_ERR_BAD_EXPONENT`. A step may give any error of `rsd_rsa_import`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_import_start(
    job: *mut rsd_rsa_import_job,
    job_size: usize,
    parts: *const rsd_rsa_parts,
    rounds: u32,
) -> rsd_status {
    entry!({
        checked! { Storage(job, job_size), Parts(parts) }
        at_rsa_width!(parts.width, |L, W| {
            // SAFETY: the library reads the parts first, and borrows the job last.
            unsafe {
                job.overwrite_at(parts.width, |place: *mut RsaImportJob<L, W>| {
                    for_capi::start_rsa_import(&parts.numbers, rounds, || &mut *place)
                })
            }
        })
    })
}

/// `rsd_search_step` for an import. Only the last step touches the `key_size` bytes, which lie apart
/// from the job. Here `RSD_ERR_TOO_LARGE` for a prime that was not sent ends the job, so keep the parts
/// if you mean to try a larger `min_width`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_import_step(
    job: *mut rsd_rsa_import_job,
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
                // SAFETY: it is the type that `rsd_rsa_import_start` writes, and the library borrows
                // the key last.
                unsafe {
                    step_to_key::<_, L, W>((job, done), key, |job, place| {
                        for_capi::step_rsa_import(job, budget, rng, || &mut *place)
                    })
                }
            })
        })
    })
}

/// `rsd_prime_wipe` for this kind of job.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_rsa_import_wipe(
    job: *mut rsd_rsa_import_job,
    job_size: usize,
) -> rsd_status {
    entry!({
        checked! { Storage(job, job_size) }
        job.wipe()
    })
}
