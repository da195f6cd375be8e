//! The candidates of c2sp.org/det-keygen that pass to base 2, in the order of the stream.
//!
//! Where the CPU has lanes, the survivors of trial division wait until they can fill them. How many
//! wait depends on the CPU alone, so budgets do not change how far a stream is read.

use crypto_bigint::{Limb, U256, Uint};

use super::components::less_one;
use super::options::USUAL_EXPONENT;
use crate::budget::Stop;
use crate::error::Error;
use crate::gcd::gcd;
use crate::limbs::{Word, bits_from, choice, equal, reveal};
use crate::modular::{Power, Turn, VectorCandidates};
use crate::prime::trial::{DEEP, Dividend, depth, search_depth, sift};
use crate::prime::{Progress, report};
use crate::random::Source;
use crate::wipe::frame;

const ROOM: usize = VectorCandidates::<1>::MOST;

#[derive(Clone, Copy)]
#[repr(u32)]
enum Stage {
    Draw,
    Divide,
    /// The candidate less 1 must be coprime to e.
    Coprime,
    /// The queue is full, and is being tested in turn.
    SetUp,
    Two,
    /// The queue has been tested in lanes.
    Tested,
}

#[derive(Clone, Copy)]
pub(super) struct Candidates<const L: usize> {
    queue: [Uint<L>; ROOM],
    /// Bit i says whether the lanes passed candidate i.
    passed: Word,
    /// The candidate in hand: the next to draw, or the next to test.
    place: u32,
    /// No prime below this divides it.
    sifted: u32,
    pub(super) drawn: u32,
    stage: Stage,
}

impl<const L: usize> Candidates<L> {
    pub(super) const IDLE: Self = Self {
        queue: [Uint::ZERO; ROOM],
        passed: 0,
        place: 0,
        sifted: 0,
        drawn: 0,
        stage: Stage::Draw,
    };

    /// Sets `found` to the next candidate of `bits` bits that passes, for an `e` below 2^32. The caller
    /// must be a `frame!`.
    #[inline(always)]
    pub(super) fn next(
        &mut self,
        (found, (bits, e)): (&mut Uint<L>, (u32, &U256)),
        power: &mut Power<L>,
        source: &mut Source<'_>,
        progress: Progress<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<(), Stop> {
        let lanes = VectorCandidates::<L>::find();
        let length = lanes.map_or(1, VectorCandidates::lanes);
        // A candidate takes at most six turns of the loop, and the draws are limited.
        loop {
            let budget = &mut turn.budget;
            let queue = self.queue.get_mut(..length).unwrap_or_default();
            let Some(candidate) = queue.get_mut(self.place as usize) else {
                let was_filling = matches!(self.stage, Stage::Draw);
                let cost = bits * length as u32 / 2;
                self.stage = match lanes {
                    Some(lanes) if was_filling && budget.left() >= cost => {
                        budget.spend(cost)?;
                        report(progress, self.drawn)?;
                        self.passed = lanes.pass_base_two(queue, bits);
                        Stage::Tested
                    }
                    _ if was_filling => Stage::SetUp,
                    _ => Stage::Draw,
                };
                self.place = 0;
                continue;
            };
            let passed = match self.stage {
                Stage::Draw => {
                    budget.spend(2)?;
                    // By the prime number theorem 1,024·bits draws hold 2,900 primes. The worst e,
                    // 3·5·7·…·29, leaves a fifth of them. Twenty make ten pairs, each dropped with a
                    // chance under 2^−14: all fail with under 2^−128.
                    if self.drawn >= 1024 * bits {
                        return Err(Error::TriesExhausted.into());
                    }
                    report(progress, self.drawn)?;
                    self.drawn += 1;
                    source.read_whole(candidate, bits as usize / 8)?;
                    let limbs = candidate.as_mut_limbs();
                    limbs[0].0 |= 0b111;
                    if let Some(top) = limbs.get_mut(((bits - 2) / Limb::BITS) as usize) {
                        top.0 |= 0b11 << ((bits - 2) % Limb::BITS);
                    }
                    (self.sifted, self.stage) = (0, Stage::Divide);
                    continue;
                }
                Stage::Divide => {
                    let numbers = [Dividend::new(candidate.as_limbs(), bits)];
                    let factor = sift::<L>(
                        &numbers,
                        &DEEP,
                        (&mut self.sifted, search_depth(depth(bits))),
                        budget,
                    )?;
                    self.stage = match factor {
                        Some(_) => Stage::Draw,
                        None => Stage::Coprime,
                    };
                    continue;
                }
                Stage::Coprime => {
                    // For its own e the standard drops the whole pair instead, later.
                    let mut is_coprime = true;
                    if bits_from(e, 0) != USUAL_EXPONENT {
                        budget.spend(48)?;
                        is_coprime = frame!(L, {
                            let common = gcd(&less_one(candidate), &e.resize());
                            reveal(equal(&common, &Uint::ONE).into())
                        });
                    }
                    self.place += u32::from(is_coprime);
                    self.stage = Stage::Draw;
                    continue;
                }
                Stage::SetUp => {
                    power.set_up(candidate, budget)?;
                    report(progress, self.drawn)?;
                    self.stage = Stage::Two;
                    continue;
                }
                Stage::Two => {
                    // A candidate is 3 mod 4.
                    let passed = power.is_two_a_strong_liar((bits, 1), budget)?;
                    self.stage = Stage::SetUp;
                    passed
                }
                Stage::Tested => choice(self.passed >> (self.place % Word::BITS)),
            };
            self.place += 1;
            if reveal(passed.into()) {
                *found = *candidate;
                return Ok(());
            }
        }
    }
}
