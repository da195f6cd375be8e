//! The search for a prime in steps.

use core::ops::ControlFlow;
use core::task::Poll;

use crypto_bigint::{Odd, Uint};
use rand_core::TryCryptoRng;

use super::PrimeOptions;
use super::progression::Progression;
use super::search::Search;
use crate::error::Error;
use crate::job::{Machine, State, job};
use crate::prime::trial::depth;
use crate::random::{Generator, History};
use crate::wipe::frame;

/// [`random_prime_with`](crate::random_prime_with) in [steps](crate#jobs).
///
/// Whatever the budgets, a random stream gives the prime of the one call, and is read just as far.
/// The steps depend on the candidates that are rejected, and not on the prime.
///
/// # Example
///
/// ```
/// use core::task::Poll;
/// use residuosity::crypto_bigint::U256;
/// use residuosity::{PrimeOptions, SearchJob};
///
/// let mut job = SearchJob::<{ U256::LIMBS }>::new();
/// job.start(&PrimeOptions::new(256))?;
/// let p = loop {
///     if let Poll::Ready(p) = job.step(100, &mut getrandom::SysRng)? {
///         break p;
///     }
///     // Feed the watchdog here.
/// };
/// assert_eq!(p.bit_width_vartime(), 256);
/// # Ok::<(), residuosity::Error>(())
/// ```
pub struct SearchJob<const L: usize>(Machine<(Search<L>, History), L>);

job!(SearchJob<L>);

impl<const L: usize> State for (Search<L>, History) {
    const IDLE: Self = (Search::IDLE, History::EMPTY);
}

impl<const L: usize> SearchJob<L> {
    /// Starts a search, in place of any earlier work.
    ///
    /// # Errors
    ///
    /// [`Error::BadBitLength`], [`Error::ZeroModulus`], and [`Error::NoSuchPrime`] if the conditions
    /// contradict each other. They leave the job as it was.
    pub fn start(&mut self, options: &PrimeOptions) -> Result<(), Error> {
        frame!(L, {
            // Borrowed where it lies, since `?` would copy it.
            let made = Progression::new(options);
            let progression = made.as_ref().map_err(|&error| error)?;
            self.0
                .start()
                .0
                .start(options, progression, depth(options.bits));
            Ok(())
        })
    }

    /// Does about `budget` units of the work.
    ///
    /// # Errors
    ///
    /// [`Error::NotRunning`] and [`Error::ZeroBudget`]. As in the one call: the generator's errors,
    /// [`Error::TriesExhausted`], and [`Error::NoSuchPrime`] if the options leave few
    /// numbers, of which none is suitable.
    pub fn step<R: TryCryptoRng + ?Sized>(
        &mut self,
        budget: u32,
        mut rng: &mut R,
    ) -> Result<Poll<Odd<Uint<L>>>, Error> {
        self.step_with(budget, &mut rng)
    }

    fn step_with(
        &mut self,
        budget: u32,
        rng: &mut dyn Generator,
    ) -> Result<Poll<Odd<Uint<L>>>, Error> {
        frame!(L, {
            self.0.step(
                budget,
                #[inline(always)]
                |(search, history), power, turn| {
                    let unwatched = &mut |_| ControlFlow::Continue(());
                    history.resume(
                        rng,
                        #[inline(always)]
                        |source| search.advance(power, source, unwatched, turn),
                    )?;
                    Ok(search.prime())
                },
            )
        })
    }

    /// How many candidates the running search has drawn, which says nothing about the prime.
    #[must_use]
    pub fn candidates(&self) -> u32 {
        self.0.state.0.drawn
    }
}
