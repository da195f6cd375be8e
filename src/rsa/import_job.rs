//! Importing a key in steps.

use core::task::Poll;

use rand_core::TryCryptoRng;

use super::import::{Import, check_rounds};
use super::parts::Draft;
use super::{RsaKey, RsaParts};
use crate::error::Error;
use crate::job::{Machine, State, job};
use crate::modular::Residues;
use crate::random::{Generator, History};
use crate::wipe::frame;

/// [`RsaKey::import`] in [steps](crate#jobs).
///
/// A round takes about 2.5 units for each bit of a prime's type. Without a prime among the parts,
/// each try at factoring n takes 8 units for each bit of n's type and of e's. The steps leak what the
/// one call does.
///
/// # Example
///
/// ```
/// use residuosity::crypto_bigint::{U64, U128};
/// use residuosity::{RsaImportJob, RsaKey, RsaParts};
///
/// let mut key = RsaKey::<{ U64::LIMBS }, { U128::LIMBS }>::empty();
/// let mut job = RsaImportJob::new();
/// let parts = RsaParts { p: &[61], q: &[53], dp: &[53], dq: &[49], qinv: &[38], ..Default::default() };
/// job.start(&parts, 64)?;
/// while job.step(100, &mut getrandom::SysRng, &mut key)?.is_pending() {
///     // Serve USB here.
/// }
/// assert_eq!(*key.d(), U128::from_u32(413));
/// # Ok::<(), residuosity::Error>(())
/// ```
pub struct RsaImportJob<const L: usize, const W: usize>(
    Machine<(Import<L, W>, Residues<W>, History), L>,
);

job!(RsaImportJob<L, W>);

impl<const L: usize, const W: usize> State for (Import<L, W>, Residues<W>, History) {
    const IDLE: Self = (Import::IDLE, Residues::trivial(), History::EMPTY);

    #[inline(always)]
    fn clear(&mut self) {
        self.0 = Import::IDLE;
        self.1.clear();
        self.2 = History::EMPTY;
    }
}

impl<const L: usize, const W: usize> RsaImportJob<L, W> {
    /// Starts on these `parts`, in place of any earlier work. The job keeps its own copy, so wipe
    /// yours now. Pass 64 `rounds`, as to the one call.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroRounds`], [`Error::MissingPart`], and [`Error::TooLarge`] or
    /// [`Error::BadExponent`] for a part as it was sent. They leave the job as it was.
    pub fn start(&mut self, parts: &RsaParts<'_>, rounds: u32) -> Result<(), Error> {
        Self::start_at(|| self, parts, rounds)
    }

    /// [`Self::start`], which asks for the job's `place` only when it has copied the `parts`.
    #[inline(always)]
    pub(crate) fn start_at<'a>(
        place: impl FnOnce() -> &'a mut Self,
        parts: &RsaParts<'_>,
        rounds: u32,
    ) -> Result<(), Error> {
        frame!(slices W, {
            let (mut draft, rounds) = (Draft::EMPTY, check_rounds(rounds)?);
            draft.read(parts)?;
            let (import, ..) = place().0.start();
            import.draft = draft;
            import.rounds = rounds;
            Ok(())
        })
    }

    /// Does about `budget` units of the work. The last step writes the key over `key`, and no other
    /// step touches that.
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
                |(import, ring, history), power, turn| {
                    history.resume(
                        rng,
                        #[inline(always)]
                        |source| import.advance((power, ring), source, turn),
                    )?;
                    place().components = import.draft.key;
                    Ok(())
                },
            )
        })
    }
}
