//! Long work in short steps. A job is a context that changes, and that ends by erasing itself.

mod pow;
mod primality;
mod rsa;
mod rsa_import;
mod rsa_keygen;
mod search;

use core::task::Poll;

pub use pow::*;
pub use primality::*;
use residuosity::{
    Error, PowJob, PrimalityJob, RsaImportJob, RsaKey, RsaKeyJob, RsaRootJob, SearchJob,
};
pub use rsa::*;
pub use rsa_import::*;
pub use rsa_keygen::*;
pub use search::*;

use crate::context::{Context, Storage};
use crate::memory::Slot;
use crate::status::*;

/// A job of the library's.
trait Job {
    /// How many candidates it has drawn, if it is a search.
    fn candidates(&self) -> Option<u32> {
        None
    }
}

impl<const L: usize> Job for PowJob<L> {}
impl<const L: usize> Job for PrimalityJob<L> {}
impl<const L: usize, const W: usize> Job for RsaRootJob<L, W> {}
impl<const L: usize, const W: usize> Job for RsaImportJob<L, W> {}

impl<const L: usize> Job for SearchJob<L> {
    fn candidates(&self) -> Option<u32> {
        Some(self.candidates())
    }
}

impl<const L: usize, const W: usize> Job for RsaKeyJob<L, W> {
    fn candidates(&self) -> Option<u32> {
        Some(self.candidates())
    }
}

/// One step of the `T` that `job` holds: `advance` takes it, and `deliver` is given a result.
///
/// Requires that `T` is the type of the job's kind at its width, and that `advance` runs callbacks
/// only under `watching!`.
#[inline(always)]
unsafe fn step<T: Job, R>(
    (job, done): (Context, Slot<u8>),
    advance: impl FnOnce(&mut T) -> Result<Poll<R>, Error>,
    deliver: impl FnOnce(&R),
) -> Outcome {
    // SAFETY: the header shows that a `T` was started here, and by the crate's contract nothing
    // else touches it during the call.
    let polled = advance(unsafe { &mut *job.body() });
    if !matches!(polled, Ok(Poll::Pending) | Err(Error::ZeroBudget)) {
        // SAFETY: C gave a pointer to a job, which is not `const`.
        unsafe { job.end() };
    } else {
        // SAFETY: the job is still there, and is no longer borrowed.
        unsafe {
            if let Some(candidates) = (*job.body::<T>()).candidates() {
                job.set_candidates(candidates);
            }
        }
    }
    let poll = polled.as_ref().map_err(|&error| code(error))?;
    if let Poll::Ready(result) = poll {
        deliver(result);
    }
    done.set(poll.is_ready().into());
    Ok(())
}

/// `step` for a job whose result is a key. `advance` is also given the key's place, which has room
/// for one.
///
/// Requires what `step` does. `advance` may borrow that place only after its last callback, and then
/// as `Storage::overwrite` requires, and must have written it if it is ready.
#[inline(always)]
unsafe fn step_to_key<T: Job, const L: usize, const W: usize>(
    (job, done): (Context, Slot<u8>),
    key: Storage,
    advance: impl FnOnce(&mut T, *mut RsaKey<L, W>) -> Result<Poll<()>, Error>,
) -> Outcome {
    let bytes = job.width.bytes();
    let place = key.room(bytes)?;
    // SAFETY: the caller vouches for the job, and for the key that is published.
    unsafe {
        let publish = |(): &()| key.publish(size_of::<RsaKey<L, W>>(), bytes, 0);
        step((job, done), |job| advance(job, place), publish)
    }
}
