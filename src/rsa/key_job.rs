//! Making a key in steps.

use core::ops::ControlFlow;
use core::task::Poll;

use rand_core::TryCryptoRng;

use super::generate::Generation;
use super::{RsaKey, RsaKeyOptions};
use crate::error::Error;
use crate::job::{Machine, State, job};
use crate::random::{Generator, History};
use crate::wipe::frame;

/// [`RsaKey::generate_in_place`] in [steps](crate#jobs).
///
/// Whatever the budgets, a random stream gives the key of the one call. The steps depend on the
/// candidates that are rejected, and not on the key.
///
/// # Example
///
/// ```
/// use residuosity::{RsaKey2048, RsaKeyJob2048};
///
/// let mut key = RsaKey2048::empty();
/// let mut job = RsaKeyJob2048::new();
/// job.start(2048)?;
/// while job.step(100, &mut getrandom::SysRng, &mut key)?.is_pending() {
///     // Serve USB here.
/// }
/// assert_eq!(key.n().bit_width_vartime(), 2048);
/// # Ok::<(), residuosity::Error>(())
/// ```
pub struct RsaKeyJob<const L: usize, const W: usize>(Machine<(Generation<L, W>, History), L>);

job!(RsaKeyJob<L, W>);

impl<const L: usize, const W: usize> State for (Generation<L, W>, History) {
    const IDLE: Self = (Generation::IDLE, History::EMPTY);
}

impl<const L: usize, const W: usize> RsaKeyJob<L, W> {
    /// Starts on a key of `bits` bits, in place of any earlier work.
    ///
    /// # Errors
    ///
    /// [`Error::BadBitLength`] as in the one call, which leaves the job as it was.
    pub fn start(&mut self, bits: u32) -> Result<(), Error> {
        self.start_with(&RsaKeyOptions::new(bits))
    }

    /// [`start`](Self::start), with another public exponent or a legacy size.
    ///
    /// # Errors
    ///
    /// [`Error::BadBitLength`] and [`Error::BadExponent`], which leave the job as it was.
    pub fn start_with(&mut self, options: &RsaKeyOptions) -> Result<(), Error> {
        options.check::<L>()?;
        self.0.start().0.start(options);
        Ok(())
    }

    /// Does about `budget` units of the work. The last step writes the new key over `key`, so that
    /// it need never be moved, and no other step touches that.
    ///
    /// # Errors
    ///
    /// [`Error::NotRunning`], [`Error::ZeroBudget`], and those of the one call.
    pub fn step<R: TryCryptoRng + ?Sized>(
        &mut self,
        budget: u32,
        mut rng: &mut R,
        key: &mut RsaKey<L, W>,
    ) -> Result<Poll<()>, Error> {
        self.step_with(budget, &mut rng, key)
    }

    /// One copy for all generators.
    fn step_with(
        &mut self,
        budget: u32,
        rng: &mut dyn Generator,
        key: &mut RsaKey<L, W>,
    ) -> Result<Poll<()>, Error> {
        self.step_to(budget, rng, || key)
    }

    /// [`Self::step`], which asks for the key's `place` only when it has one to write.
    #[inline(always)]
    pub(crate) fn step_to<'a>(
        &mut self,
        budget: u32,
        rng: &mut dyn Generator,
        place: impl FnOnce() -> &'a mut RsaKey<L, W>,
    ) -> Result<Poll<()>, Error> {
        frame!(L, {
            self.0.step(
                budget,
                #[inline(always)]
                |(generation, history), power, turn| {
                    let unwatched = &mut |_| ControlFlow::Continue(());
                    history.resume(
                        rng,
                        #[inline(always)]
                        |source| generation.advance(power, source, unwatched, turn),
                    )?;
                    place().components = generation.key;
                    Ok(())
                },
            )
        })
    }

    /// How many candidates the running job has drawn, which says nothing about the key.
    #[must_use]
    pub fn candidates(&self) -> u32 {
        self.0.state.0.candidates.drawn
    }
}
