//! Factors n, given e and d, by Miller's method. It is a machine that can pause.
//!
//! **A try.** Let k = e·d − 1 = 2^s·t, with t odd, and draw a base a. If d fits, a^k is 1 modulo each
//! prime that does not divide a. Raising a to k from the top bit down passes through a^t, a^(2t), …,
//! a^k, and we keep the last power x that is not 1. Unless the orders of a modulo p and modulo q have
//! the same power of 2, x is 1 modulo just one of the primes, and that prime is gcd(x − 1, n).
//!
//! **Bound.** At least half of the units succeed, and so does every other base but 0. So 128 tries
//! all fail with a chance of 2^−128, but for the bias of the draws.
//!
//! **Timing.** Each bit costs a square and a product, whatever its value, so s stays secret. That
//! needs no table, which at this width would be the largest part of the job.
//!
//! **Failures.** One more power, 2^(m − 1) mod m, tells two causes apart. By Fermat's theorem it is 1
//! if m is a prime, and 1 modulo that prime if m is a power of one. For a product of random primes it
//! is 1 modulo none of them.

use crypto_bigint::{Limb, U256, Uint};

use super::components::{Components, less_one};
use crate::budget::{Budget, Stop};
use crate::error::Error;
use crate::gcd::{divide, gcd};
use crate::limbs::{
    add_multiple, assign_if, bits_from, choice, equal, is_less, is_zero, reveal, shift_right,
};
use crate::modular::{Element, Residues};
use crate::random::Source;
use crate::wipe::frame;

const TRIES: u32 = 128;

#[derive(Clone, Copy)]
#[repr(u32)]
enum Stage {
    SetUp,
    Draw,
    Raise,
    /// `kept` is a proper factor of n.
    Divide,
    /// `kept` is the m of a failure.
    Explain,
}

/// What the power in hand is for.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Goal {
    Factor,
    /// The tries have run out. Is n a prime, or a power of one?
    ExplainModulus,
    /// A factor is too long for a prime's type. Is it a prime at all?
    ExplainFactor,
}

#[derive(Clone, Copy)]
pub(super) struct Factoring<const W: usize> {
    /// The low and the high limbs of the exponent.
    exponent: (Uint<W>, U256),
    base: Element<W>,
    power: Element<W>,
    /// The last power that was not 1. Between two powers it holds an integer: see [`Stage`].
    kept: Element<W>,
    /// How many bits of the exponent are still to come.
    bits: u32,
    tries: u32,
    stage: Stage,
    goal: Goal,
}

impl<const W: usize> Factoring<W> {
    pub(super) const IDLE: Self = Self {
        exponent: (Uint::ZERO, U256::ZERO),
        base: Element::ZERO,
        power: Element::ZERO,
        kept: Element::ZERO,
        bits: 0,
        tries: 0,
        stage: Stage::SetUp,
        goal: Goal::Factor,
    };

    /// Makes an idle machine skip the search, since a proper `factor` of an odd n is known. The caller
    /// must be a `frame!`.
    #[inline(always)]
    pub(super) fn start_from_factor<const L: usize>(&mut self, factor: &Uint<L>) {
        (self.kept.0, self.stage) = (factor.resize(), Stage::Divide);
    }

    /// When this has finished, the product of the `factors` is n, and the larger is the first. They
    /// need not be prime, nor d fit them. e must be odd and above 1. The `ring` is room to work in.
    pub(super) fn advance<const L: usize>(
        &mut self,
        (Components { n, e, d, .. }, factors): (&Components<L, W>, &mut [Uint<L>; 2]),
        ring: &mut Residues<W>,
        source: &mut Source<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // A pass does one bit of a power or starts the next stage, and there are at most `TRIES` + 1
        // powers.
        loop {
            if matches!(self.stage, Stage::Raise) && self.bits > 0 {
                // Two products, each four times as long as one modulo a prime.
                budget.spend(8)?;
                self.take_bit(ring);
                continue;
            }
            budget.spend(48)?;
            self.stage = match (self.stage, self.goal) {
                (Stage::SetUp, _) => self.set_up((n, e, d), ring)?,
                (Stage::Draw, _) if self.tries >= TRIES => {
                    (self.kept.0, self.goal) = (*n, Goal::ExplainModulus);
                    Stage::Explain
                }
                (Stage::Draw, _) => {
                    self.tries += 1;
                    // A uniform integer is the Montgomery form of a uniform residue.
                    source.residue(&mut self.base.0, ring, Uint::<W>::BITS)?;
                    self.begin_power(ring)
                }
                (Stage::Raise, Goal::Factor) => self.end_try(ring)?,
                (Stage::Divide, _) if self.divide(n, factors) => return Ok(()),
                (Stage::Divide, _) => {
                    self.goal = Goal::ExplainFactor;
                    Stage::Explain
                }
                (Stage::Explain, _) => self.begin_fermat_test(ring),
                (Stage::Raise, goal) => return Err(self.explanation(goal, ring).into()),
            };
        }
    }

    /// Takes n as the modulus, and e·d − 1 as the exponent.
    fn set_up(
        &mut self,
        (n, e, d): (&Uint<W>, &U256, &Uint<W>),
        ring: &mut Residues<W>,
    ) -> Result<Stage, Error> {
        frame!(W, {
            if reveal((!n.is_odd() | equal(n, &Uint::ONE)).into()) {
                return Err(Error::BadModulus);
            }
            // e·d is 1 modulo an even number.
            if !reveal(d.is_odd().into()) {
                return Err(Error::KeyMismatch);
            }
            *ring = Residues::new(n.to_odd().as_inner_unchecked());
            // Each pass adds a limb of d times e to `high`, and moves its lowest limb to `low`.
            let (low, high) = &mut self.exponent;
            for (low, &digit) in low.as_mut_limbs().iter_mut().zip(d.as_limbs()) {
                let carry: Limb = add_multiple(high.as_mut_limbs(), e.as_limbs(), digit);
                *low = high.as_limbs()[0];
                *high = shift_right(high, Limb::BITS);
                high.as_mut_limbs()[U256::LIMBS - 1] = carry;
            }
            low.as_mut_limbs()[0].0 &= !1;
            Ok(Stage::Draw)
        })
    }

    fn begin_power(&mut self, ring: &Residues<W>) -> Stage {
        self.power.assign(ring.one());
        self.kept.assign(ring.one());
        self.bits = Uint::<W>::BITS + U256::BITS;
        Stage::Raise
    }

    fn take_bit(&mut self, ring: &Residues<W>) {
        frame!(W, {
            self.bits -= 1;
            let bit = match self.bits.checked_sub(Uint::<W>::BITS) {
                Some(place) => bits_from(&self.exponent.1, place),
                None => bits_from(&self.exponent.0, self.bits),
            };
            ring.square(&mut self.power);
            let product = ring.mul(&self.power, &self.base);
            self.power.assign_if(&product, choice(bit.into()));
            let is_one = self.power.equals(ring.one());
            self.kept.assign_if(&self.power, !is_one);
        });
    }

    fn end_try(&mut self, ring: &Residues<W>) -> Result<Stage, Error> {
        frame!(W, {
            // a^(e·d) = a holds for every base of a sound key, a unit or not.
            let d_fits = ring.mul(&self.power, &self.base).equals(&self.base);
            self.kept.0 = common_factor(&self.kept, ring);
            let is_trivial = equal(&self.kept.0, &Uint::ONE) | equal(&self.kept.0, ring.modulus());
            // A factor comes first, since it may show that n is at fault, as when p = q.
            if !reveal(is_trivial.into()) {
                Ok(Stage::Divide)
            } else if reveal(d_fits.into()) {
                Ok(Stage::Draw)
            } else {
                Err(Error::KeyMismatch)
            }
        })
    }

    /// Sets the `factors`, and says whether they fit. It leaves the larger in `kept`.
    fn divide<const L: usize>(&mut self, n: &Uint<W>, factors: &mut [Uint<L>; 2]) -> bool {
        frame!(W, {
            let (larger, mut smaller) = (&mut self.kept.0, Uint::ZERO);
            let (quotient, _) = divide(n, larger);
            let is_swapped = is_less(larger, &quotient);
            assign_if(&mut smaller, &quotient, !is_swapped);
            assign_if(&mut smaller, larger, is_swapped);
            assign_if(larger, &quotient, is_swapped);
            *factors = [larger.resize(), smaller.resize()];
            reveal(is_zero(&shift_right(larger, Uint::<L>::BITS)).into())
        })
    }

    /// Starts on 2^(m − 1) mod m, for the odd m in `kept`.
    fn begin_fermat_test(&mut self, ring: &mut Residues<W>) -> Stage {
        frame!(W, {
            *ring = Residues::new(self.kept.0.to_odd().as_inner_unchecked());
            self.exponent = (less_one(&self.kept.0), U256::ZERO);
            self.base = ring.add(ring.one(), ring.one());
            self.begin_power(ring)
        })
    }

    fn explanation(&self, goal: Goal, ring: &Residues<W>) -> Error {
        frame!(W, {
            let common = common_factor(&self.power, ring);
            match goal {
                Goal::ExplainFactor if reveal(equal(&common, ring.modulus()).into()) => {
                    Error::TooLarge
                }
                Goal::ExplainModulus if reveal(equal(&common, &Uint::ONE).into()) => {
                    Error::TriesExhausted
                }
                _ => Error::BadModulus,
            }
        })
    }
}

/// gcd(`x` − 1, n). The factor R of the Montgomery form is a unit, and changes nothing.
#[inline(always)]
fn common_factor<const W: usize>(x: &Element<W>, ring: &Residues<W>) -> Uint<W> {
    gcd(ring.modulus(), &ring.sub(x, ring.one()).0)
}
