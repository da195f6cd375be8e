//! Making a key, as a machine that can pause.
//!
//! `docs/rsa.md` fixes which key a random stream gives. That must never change. No base is read
//! until both primes are chosen, so that none uses up a candidate.

use crypto_bigint::U256;

use super::candidates::Candidates;
use super::components::{Components, Piece};
use super::root::Root;
use super::{RsaKey, RsaKeyOptions};
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::shift_right;
use crate::modular::{Power, Turn};
use crate::prime::miller_rabin::MillerRabin;
use crate::prime::rounds::{Bases, Reading, Rounds};
use crate::prime::{Progress, random_candidate_rounds, report};
use crate::random::{Generator, Source};
use crate::wipe::frame;

/// Makes a key with no pause, and only then asks for its `place` and writes it there.
pub(crate) fn run<'a, const L: usize, const W: usize>(
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
    options: &RsaKeyOptions,
    rng: &mut dyn Generator,
    progress: Progress<'_>,
) -> Result<(), Error> {
    frame!(L, {
        options.check::<L>()?;
        let (mut generation, mut power) = (Generation::IDLE, Power::idle());
        generation.start(options);
        generation
            .advance(
                &mut power,
                &mut Source::new(rng),
                progress,
                &mut Turn::whole(),
            )
            .map_err(Stop::into_error)?;
        place().components = generation.key;
        Ok(())
    })
}

#[derive(Clone, Copy)]
#[repr(u32)]
enum Stage {
    /// The count is of the primes chosen.
    Choose,
    /// The count is of the pieces done.
    Derive,
    /// In these two the count is of the primes that have passed their rounds.
    SetUp,
    Rounds,
    Check,
}

#[derive(Clone, Copy)]
pub(super) struct Generation<const L: usize, const W: usize> {
    pub(super) candidates: Candidates<L>,
    pub(super) key: Components<L, W>,
    rounds: Rounds<L>,
    root: Root<L, W>,
    count: usize,
    /// The length of a prime.
    bits: u32,
    stage: Stage,
}

impl<const L: usize, const W: usize> Generation<L, W> {
    pub(super) const IDLE: Self = Self {
        candidates: Candidates::IDLE,
        key: Components::ZERO,
        rounds: Rounds::IDLE,
        root: Root::IDLE,
        count: 0,
        bits: 0,
        stage: Stage::Choose,
    };

    /// Sets an idle machine going, for `options` that have passed their check.
    #[inline(always)]
    pub(super) fn start(&mut self, options: &RsaKeyOptions) {
        self.bits = options.bits / 2;
        self.key.e = U256::from_u32(options.e);
    }

    /// When this has finished, `key` is the new key.
    pub(super) fn advance(
        &mut self,
        power: &mut Power<L>,
        source: &mut Source<'_>,
        progress: Progress<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<(), Stop> {
        frame!(L, {
            const DROP_BOTH: (Stage, usize) = (Stage::Choose, 0);
            // A turn of the loop goes forward, or drops two of a limited number of candidates.
            loop {
                let (bits, count) = (self.bits, self.count);
                (self.stage, self.count) = match (self.stage, self.key.primes.get_mut(count)) {
                    (Stage::Choose, Some(prime)) => {
                        let wanted = (bits, &self.key.e);
                        self.candidates
                            .next((prime, wanted), power, source, progress, turn)?;
                        (Stage::Choose, count + 1)
                    }
                    (Stage::Choose, None) => (Stage::Derive, 0),
                    (Stage::Derive, _) => match Piece::ALL.get(count) {
                        Some(&piece) => {
                            turn.budget.spend(48)?;
                            let is_derived = self.key.derive(piece).is_ok();
                            if is_derived
                                && (!matches!(piece, Piece::Gcd) || self.key.has_small_gcd())
                            {
                                (Stage::Derive, count + 1)
                            } else {
                                DROP_BOTH
                            }
                        }
                        None => (Stage::SetUp, 0),
                    },
                    (Stage::SetUp, Some(prime)) => {
                        power.set_up(prime, &mut turn.budget)?;
                        self.rounds.restart();
                        (Stage::Rounds, count)
                    }
                    (Stage::Rounds, _) => {
                        let bases = &mut Bases {
                            source: Some(source),
                            tick: &mut || report(progress, self.candidates.drawn),
                            count: random_candidate_rounds(bits),
                            bounds: (bits, 1),
                            reading: Reading::Groups,
                        };
                        if self.rounds.pass::<MillerRabin>(bases, power, turn)? {
                            (Stage::SetUp, count + 1)
                        } else {
                            DROP_BOTH
                        }
                    }
                    (Stage::SetUp, None) => {
                        report(progress, self.candidates.drawn)?;
                        // The pairwise check is a root, which is raised to e again. Any unit would do.
                        frame!(W, self.root.start(&shift_right(&self.key.n, 1)));
                        (Stage::Check, 0)
                    }
                    (Stage::Check, _) => {
                        return self.root.advance(&self.key, power, source, turn);
                    }
                };
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use core::ops::ControlFlow;

    use chacha20::ChaCha8Rng;
    use crypto_bigint::{U128, U256};
    use rand_core::SeedableRng;

    use super::*;
    use crate::modular::Element;

    /// On a key too short for the public calls, so that every number can be tried.
    #[test]
    fn a_key_that_is_spoilt_after_its_rounds_fails_the_pairwise_check() {
        type Key = Components<{ U128::LIMBS }, { U256::LIMBS }>;
        let faults: [fn(&mut Key); 8] = [
            |_| (),
            |key| key.n ^= U256::from_u8(4),
            |key| key.e ^= U256::from_u8(4),
            |key| key.primes[0] ^= U128::from_u8(8),
            |key| key.primes[1] ^= U128::from_u8(8),
            |key| key.exponents[0] ^= U128::from_u8(4),
            |key| key.exponents[1] ^= U128::from_u8(4),
            |key| key.q_inverse ^= U128::ONE,
        ];
        for (which, fault) in faults.into_iter().enumerate() {
            let (mut generation, mut power) = (Generation::IDLE, Power::idle());
            let (rng, table) = (
                &mut &mut ChaCha8Rng::seed_from_u64(1),
                &mut [Element::ZERO; 16],
            );
            let (source, progress) = (&mut Source::new(rng), &mut |_| ControlFlow::Continue(()));
            generation.start(&RsaKeyOptions::new(256));
            while !matches!(generation.stage, Stage::Check) {
                let paused =
                    generation.advance(&mut power, source, progress, &mut Turn::of(1, table));
                assert_eq!(paused, Err(Stop::Pause));
            }
            fault(&mut generation.key);
            let ended =
                generation.advance(&mut power, source, progress, &mut Turn::of(u32::MAX, table));
            assert_eq!(
                ended,
                if which == 0 {
                    Ok(())
                } else {
                    Err(Error::FaultDetected.into())
                }
            );
        }
    }
}
