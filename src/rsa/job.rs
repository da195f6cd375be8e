//! The private operation in steps.

use core::task::Poll;

use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

use super::RsaKey;
use super::components::Components;
use super::root::{
    Argument, Digit, Output, Root, check_argument, check_room, in_place, output, twice,
};
use crate::error::Error;
use crate::job::{Machine, State, job};
use crate::random::{Generator, History};
use crate::wipe::frame;

/// [`RsaKey::root`] in [steps](crate#jobs).
///
/// It takes about 3 units for each bit of a prime's type. The number and length of the steps depend
/// on that, on e and on the budgets alone.
///
/// # Example
///
/// ```
/// use core::task::Poll;
/// use residuosity::crypto_bigint::{Odd, U64, U128, U256};
/// use residuosity::{RsaKey, RsaRootJob};
///
/// let [p, q] = [61, 53].map(|p| Odd::new(U64::from_u32(p)).unwrap());
/// let key = RsaKey::new_trusted(&p, &q, &U256::from_u32(17))?;
/// let mut job = RsaRootJob::new();
/// job.start(&key, &U128::from_u32(2790))?;
/// let root = loop {
///     if let Poll::Ready(root) = job.step(100, &mut getrandom::SysRng)? {
///         break root;
///     }
/// };
/// assert_eq!(root, U128::from_u32(65));
/// # Ok::<(), residuosity::Error>(())
/// ```
pub struct RsaRootJob<const L: usize, const W: usize>(
    Machine<(Components<L, W>, Root<L, W>, History), L>,
);

job!(RsaRootJob<L, W>);

impl<const L: usize, const W: usize> State for (Components<L, W>, Root<L, W>, History) {
    const IDLE: Self = (Components::ZERO, Root::IDLE, History::EMPTY);
}

impl<const L: usize, const W: usize> RsaRootJob<L, W> {
    /// Starts on the root of `a`, in place of any earlier work. The job keeps its own copy of the key.
    ///
    /// # Errors
    ///
    /// [`Error::NoKey`] and [`Error::OutOfRange`], which leave the job as it was.
    pub fn start(&mut self, key: &RsaKey<L, W>, a: &Uint<W>) -> Result<(), Error> {
        self.start_with(key, &Argument::new(twice(a)))
    }

    pub(super) fn start_with(
        &mut self,
        key: &RsaKey<L, W>,
        a: &Argument<'_, W>,
    ) -> Result<(), Error> {
        frame!(W, {
            check_argument(&key.components, a.copies[0])?;
            let (components, root, _) = self.0.start();
            // In this order, a pointer that has strayed into the job finds no key there.
            root.start_from_both(a);
            *components = key.components;
            Ok(())
        })
    }

    /// Does about `budget` units of the work.
    ///
    /// The root is returned by value, and a fault in a move of it goes unnoticed. Where glitches
    /// matter, use [`step_into`](Self::step_into).
    ///
    /// # Errors
    ///
    /// [`Error::NotRunning`] and [`Error::ZeroBudget`]. As in the one call: the generator's errors,
    /// and [`Error::FaultDetected`].
    pub fn step<R: TryCryptoRng + ?Sized>(
        &mut self,
        budget: u32,
        mut rng: &mut R,
    ) -> Result<Poll<Uint<W>>, Error> {
        self.step_by_value(budget, &mut rng)
    }

    fn step_by_value(
        &mut self,
        budget: u32,
        rng: &mut dyn Generator,
    ) -> Result<Poll<Uint<W>>, Error> {
        let step = |result: &mut Result<Poll<Uint<W>>, Error>| {
            if let Ok(Poll::Ready(root)) = result {
                match self.step_with(budget, rng, &output(root.as_mut_limbs())) {
                    Ok(Poll::Ready(())) => {}
                    Ok(Poll::Pending) => *result = Ok(Poll::Pending),
                    Err(error) => *result = Err(error),
                }
            }
        };
        frame!(slices W, in_place(
            #[inline(always)]
            || Ok(Poll::Ready(Uint::ZERO)),
            step,
        ))
    }

    /// [`step`](Self::step), but the last step writes to `root` as [`RsaKey::root_into`] does, with
    /// the same defence against glitches and the same limits. No other step touches it, but a fault
    /// in one may, so send it only after `Ready`.
    ///
    /// # Errors
    ///
    /// Those of [`step`](Self::step), and [`Error::BufferTooSmall`] if `root` is too short for n,
    /// which leaves the job as it was. [`Error::FaultDetected`] may leave zeros in `root`.
    pub fn step_into<R: TryCryptoRng + ?Sized>(
        &mut self,
        budget: u32,
        mut rng: &mut R,
        root: &mut [u8],
    ) -> Result<Poll<()>, Error> {
        let root = &output(root);
        check_room(&self.0.state.0.n, root)?;
        self.step_with(budget, &mut rng, root)
    }

    pub(super) fn step_with<D: Digit>(
        &mut self,
        budget: u32,
        rng: &mut dyn Generator,
        output: &Output<'_, D>,
    ) -> Result<Poll<()>, Error> {
        frame!(L, {
            self.0.step(
                budget,
                #[inline(always)]
                |(key, root, history), power, turn| {
                    let ended = history.resume(
                        rng,
                        #[inline(always)]
                        |source| root.advance(key, power, source, turn),
                    );
                    root.release(ended, output)
                },
            )
        })
    }
}
