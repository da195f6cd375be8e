//! What the primality tests share: their verdict, and the steps that lead to it.

use core::fmt;

use crypto_bigint::{Limb, Uint};

use super::rounds::{Bases, PrimalityTest, Rounds};
use super::trial::{Dividend, sift};
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::{equal, is_zero, reveal, shift_right};
use crate::modular::{Power, Turn};
use crate::random::{Generator, Source};
use crate::wipe::frame;

/// The verdict of a primality test. `Debug` leaves out the witness.
#[derive(Clone, Copy, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum Primality<const L: usize> {
    /// The number passed every round.
    ProbablePrime,
    /// The number is certainly composite.
    Composite {
        /// 2 for an even number; otherwise a base that a round of the same test rejects.
        /// It is the least prime factor whenever that is below 256.
        witness: Uint<L>,
    },
    /// The number is 0 or 1, which are neither prime nor composite.
    ZeroOrOne,
}

impl<const L: usize> Primality<L> {
    /// Whether the verdict is [`ProbablePrime`](Self::ProbablePrime).
    #[must_use]
    pub const fn is_probable_prime(&self) -> bool {
        matches!(self, Self::ProbablePrime)
    }
}

impl<const L: usize> fmt::Debug for Primality<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ProbablePrime => "ProbablePrime",
            Self::Composite { .. } => "Composite { .. }",
            Self::ZeroOrOne => "ZeroOrOne",
        })
    }
}

/// Tests any `n`, with no pause.
pub(super) fn verdict<T: PrimalityTest, const L: usize>(
    n: &Uint<L>,
    rounds: u32,
    rng: &mut dyn Generator,
) -> Result<Primality<L>, Error> {
    frame!(L, {
        if rounds == 0 {
            return Err(Error::ZeroRounds);
        }
        let (power, source) = (&mut Power::idle(), &mut Source::new(rng));
        { Examination::IDLE }
            .advance::<T>((n, rounds), power, source, &mut Turn::whole())
            .map_err(Stop::into_error)
    })
}

#[derive(Clone, Copy)]
#[repr(u32)]
enum Stage {
    Divide,
    Two,
    Rounds,
}

/// A test in progress: trial division, perhaps the base 2, and then the rounds.
#[derive(Clone, Copy)]
pub(crate) struct Examination<const L: usize> {
    rounds: Rounds<L>,
    /// No prime below this divides n.
    sifted: u32,
    stage: Stage,
}

impl<const L: usize> Examination<L> {
    pub(crate) const IDLE: Self = Self {
        rounds: Rounds::IDLE,
        sifted: 0,
        stage: Stage::Divide,
    };

    pub(crate) fn advance<T: PrimalityTest>(
        &mut self,
        (n, count): (&Uint<L>, u32),
        power: &mut Power<L>,
        source: &mut Source<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<Primality<L>, Stop> {
        frame!(L, {
            if reveal(is_zero(&shift_right(n, 1)).into()) {
                return Ok(Primality::ZeroOrOne);
            }
            Ok(if self.passes::<T>((n, count), power, source, turn)? {
                Primality::ProbablePrime
            } else {
                let witness = self.rounds.base;
                Primality::Composite { witness }
            })
        })
    }

    /// Whether n > 1 passes. If not, the witness is left in `self.rounds.base`.
    #[inline(always)]
    fn passes<T: PrimalityTest>(
        &mut self,
        (n, count): (&Uint<L>, u32),
        power: &mut Power<L>,
        source: &mut Source<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<bool, Stop> {
        let (bits, budget, witness) = (Uint::<L>::BITS, &mut turn.budget, &mut self.rounds.base);
        if let Stage::Divide = self.stage {
            witness.as_mut_limbs()[0] = Limb(2);
            if !reveal(n.is_odd().into()) {
                return Ok(reveal(equal(n, witness).into()));
            }
            let ((wheel, depth), numbers) = (T::trial(bits), [Dividend::new(n.as_limbs(), bits)]);
            if let Some(factor) = sift::<L>(&numbers, wheel, (&mut self.sifted, depth), budget)? {
                witness.as_mut_limbs()[0] = Limb::from_u32(factor);
                return Ok(false);
            }
            power.set_up(n, budget)?;
            self.stage = Stage::Two;
        }
        if T::TWO_FIRST
            && let Stage::Two = self.stage
        {
            if !reveal(power.is_two_a_strong_liar((bits, bits), budget)?.into()) {
                return Ok(false);
            }
            self.stage = Stage::Rounds;
        }
        let bases = &mut Bases {
            source: Some(source),
            tick: &mut || Ok(()),
            count,
            bounds: (bits, bits),
            reading: T::READING,
        };
        self.rounds.pass::<T>(bases, power, turn)
    }
}
