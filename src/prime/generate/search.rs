//! The search for a prime, as a machine that can pause.
//!
//! It draws candidates from a [`Progression`] until one passes every test. A progression of few
//! candidates may well hold no prime, so that is first *scanned*: its candidates are tested in
//! order, with fixed bases and no generator, until one passes. If none does the request is
//! impossible, and otherwise the drawing begins.

use core::ops::ControlFlow;

use crypto_bigint::{Limb, Odd, Uint};

use super::progression::Progression;
use super::{PrimeOptions, random_candidate_rounds};
use crate::budget::Stop;
use crate::error::Error;
use crate::jacobi::jacobi;
use crate::limbs::{invert_limb, reveal, shift_right};
use crate::modular::{Power, Turn};
use crate::prime::miller_rabin::MillerRabin;
use crate::prime::rounds::{Bases, Reading, Rounds};
use crate::prime::solovay_strassen::SolovayStrassen;
use crate::prime::trial::{CEILING, DEEP, Dividend, residue, search_depth, sift};
use crate::random::{Generator, Source};
use crate::wipe::frame;

/// The caller's hook, which is told how many candidates have been drawn.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(u32) -> ControlFlow<()>;

pub(crate) fn report(progress: Progress<'_>, drawn: u32) -> Result<(), Error> {
    match progress(drawn) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Error::Cancelled),
    }
}

/// The rounds of a scan, with the bases 3 to 17. At most 1,024 candidates, each under 2^36 from the
/// next, span the top quarter of their bit length, so they are below 2^48. No composite there
/// passes these bases and 2 (Jaeschke), so a scan is exact.
///
/// The few candidates of a thin class may have any length. A prime still passes, so a refusal is
/// still right. A composite that passed would only let the drawing begin, whose rounds reject it.
const FIXED_ROUNDS: u32 = 15;

/// The rounds for a thin class, about whose composites nothing is assumed. Each passes with
/// probability at most 4^−80, and fewer than 2^32 are drawn, so a search errs with less than 2^−128.
const WORST_CASE_ROUNDS: u32 = 80;

/// The limit on draws: 128 divided by the chance of a hit, so that all miss with probability below
/// e^−128 < 2^−128.
///
/// A drawn index is in range at least half the time. After a scan, one of the `few` ≤ 2^23
/// candidates is known to pass, so the chance is at least 1/(2·`few`). Otherwise, by the prime number
/// theorem, an odd number of b bits is prime with chance 2.8/b, and a 32-bit e rules out under four
/// primes in five, which leaves 1/(4b). By Hardy and Littlewood's conjecture a number that is 11 mod
/// 12 is a safe prime with chance 16/b², which leaves 8/b².
///
/// For a thin class that density is a heuristic, and its primes may be fewer by chance. Of n ≥ 512b
/// candidates, 0.56·n/b are expected to do. If the true count is Poisson's, 512b draws all miss
/// with probability exp(−0.56·(n/b)·(1 − e^(−256b/n))) ≤ e^−112 < 2^−128.
fn tries(options: &PrimeOptions, few: u32) -> u32 {
    let bits = options.bits.min(16_000);
    let tries = if options.is_safe() {
        16 * bits * bits
    } else {
        options.bits.saturating_mul(512)
    };
    tries.max(256 * few.max(1024))
}

/// The random rounds for a number of `bits` bits.
///
/// A residue class, or asking for a safe prime, adds no composite that could pass, and keeps at
/// least 2^−48 of the primes. So the error grows by at most 2^48, and doubling the rounds wins back
/// more than that. The class 1 mod 2^k keeps 2^(1 − k) of them, so the argument fails once it is
/// thin: at 1024 bits and k = 128, it gives 10 rounds a bound above 2^−64.
fn rounds(options: &PrimeOptions, is_thin: bool, bits: u32) -> u32 {
    if options.is_solovay_strassen() {
        128
    } else if is_thin {
        WORST_CASE_ROUNDS
    } else if options.is_safe() || options.modulus > 2 || options.twos > 1 {
        2 * random_candidate_rounds(bits)
    } else {
        random_candidate_rounds(bits)
    }
}

/// A search with no pause.
pub(super) fn run<const L: usize>(
    options: &PrimeOptions,
    depth: u32,
    rng: &mut dyn Generator,
    progress: Progress<'_>,
) -> Result<Odd<Uint<L>>, Error> {
    frame!(L, {
        let (mut search, mut power) = (Search::IDLE, Power::idle());
        // Borrowed where it lies, since `?` would copy it twice.
        let progression = &Progression::new(options);
        search.start(options, progression.as_ref().map_err(|&e| e)?, depth);
        search
            .advance(
                &mut power,
                &mut Source::new(rng),
                progress,
                &mut Turn::whole(),
            )
            .map_err(Stop::into_error)?;
        Ok(search.prime())
    })
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
enum Stage {
    Draw,
    Divide,
    /// For a safe prime, these two test the candidate p to base 2. The later stages then test (p −
    /// 1)/2.
    SetUpOuter,
    TwoOnOuter,
    SetUp,
    Two,
    DivideFurther,
    Rounds,
}

#[derive(Clone, Copy)]
pub(super) struct Search<const L: usize> {
    options: PrimeOptions,
    progression: Progression<L>,
    candidate: Uint<L>,
    rounds: Rounds<L>,
    /// How far trial division goes before the first power. It changes only the time.
    depth: u32,
    /// No prime below this divides the candidate.
    sifted: u32,
    /// How many candidates the scan has still to test. It is 0 if there is no scan, and once the
    /// scan has found one that passes.
    unscanned: u32,
    pub(super) drawn: u32,
    stage: Stage,
}

impl<const L: usize> Search<L> {
    pub(super) const IDLE: Self = Self {
        options: PrimeOptions::ZERO,
        progression: Progression::ZERO,
        candidate: Uint::ZERO,
        rounds: Rounds::IDLE,
        depth: 0,
        sifted: 0,
        unscanned: 0,
        drawn: 0,
        stage: Stage::Draw,
    };

    /// Sets an idle search going.
    #[inline(always)]
    pub(super) fn start(
        &mut self,
        options: &PrimeOptions,
        progression: &Progression<L>,
        depth: u32,
    ) {
        (self.options, self.progression, self.depth) =
            (*options, *progression, search_depth(depth));
        self.unscanned = progression.few;
    }

    /// The result, once [`Self::advance`] has finished.
    #[inline(always)]
    pub(super) fn prime(&self) -> Odd<Uint<L>> {
        *self.candidate.to_odd().as_inner_unchecked()
    }

    pub(super) fn advance(
        &mut self,
        power: &mut Power<L>,
        source: &mut Source<'_>,
        progress: Progress<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<(), Stop> {
        frame!(L, {
            // Each pass of the loop scans one of at most 2^23 candidates, or uses up a try.
            loop {
                if self.stage == Stage::Draw {
                    turn.budget.spend(2)?;
                    if let Some(index) = self.unscanned.checked_sub(1) {
                        self.progression
                            .candidate(&mut self.candidate, &Uint::from_u32(index));
                    } else if self.drawn >= tries(&self.options, self.progression.few) {
                        return Err(Error::TriesExhausted.into());
                    } else {
                        report(progress, self.drawn)?;
                        self.drawn += 1;
                        if !self.progression.draw(&mut self.candidate, source)? {
                            continue;
                        }
                    }
                    (self.sifted, self.stage) = (0, Stage::Divide);
                }
                let will_do = self.test(power, source, progress, turn)?;
                self.stage = Stage::Draw;
                match (self.unscanned, will_do) {
                    (0, true) => return Ok(()),
                    (1, false) => return Err(Error::NoSuchPrime.into()),
                    (_, true) | (0, false) => self.unscanned = 0,
                    (_, false) => self.unscanned -= 1,
                }
            }
        })
    }

    /// Whether the odd candidate p is a probable prime that meets the options.
    ///
    /// Only a number that passes every fixed test reads from the `source`. So the order of those
    /// tests, and with it `depth`, cannot change what a stream produces.
    #[inline(always)]
    fn test(
        &mut self,
        power: &mut Power<L>,
        source: &mut Source<'_>,
        progress: Progress<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<bool, Stop> {
        let (options, p, drawn) = (&self.options, &self.candidate, self.drawn);
        // Of the primes of three bits or fewer, all are safe but 3.
        let (bits, both) = (options.bits, options.is_safe() && options.bits > 3);
        let half = shift_right(p, 1);
        let dividends = [p, &half].map(|n| Dividend::new(n.as_limbs(), bits));
        let dividends = dividends.get(..1 + usize::from(both)).unwrap_or_default();
        // A composite has a factor below its square root.
        let ceiling = CEILING.min(1 << bits.div_ceil(2).min(31));
        // If (p − 1)/2 is prime, the base 2 proves p prime (Pocklington), so only that needs rounds.
        let (inner, inner_bits) = if both { (&half, bits - 1) } else { (p, bits) };

        // Every pass of the loop goes on to a later stage.
        loop {
            let (stage, budget) = (self.stage, &mut turn.budget);
            self.stage = match stage {
                Stage::Draw | Stage::Divide | Stage::DivideFurther => {
                    let is_first = stage != Stage::DivideFurther;
                    let end = if is_first {
                        self.depth.min(ceiling)
                    } else {
                        ceiling
                    };
                    if sift::<L>(dividends, &DEEP, (&mut self.sifted, end), budget)?.is_some()
                        || is_first
                            && (options.is_safe() && bits == 2
                                || !is_coprime(half.as_limbs(), options.e))
                    {
                        return Ok(false);
                    }
                    self.rounds.restart();
                    match (is_first, both) {
                        (true, true) => Stage::SetUpOuter,
                        (true, false) => Stage::SetUp,
                        (false, _) => Stage::Rounds,
                    }
                }
                Stage::SetUpOuter | Stage::SetUp => {
                    let (n, next) = match stage {
                        Stage::SetUp => (inner, Stage::Two),
                        _ => (p, Stage::TwoOnOuter),
                    };
                    power.set_up(n, budget)?;
                    report(progress, drawn)?;
                    next
                }
                Stage::TwoOnOuter | Stage::Two => {
                    // A safe p is 3 mod 4.
                    let (bounds, next) = match stage {
                        Stage::Two => ((inner_bits, inner_bits), Stage::DivideFurther),
                        _ => ((bits, 1), Stage::SetUp),
                    };
                    if !reveal(power.is_two_a_strong_liar(bounds, budget)?.into()) {
                        return Ok(false);
                    }
                    next
                }
                Stage::Rounds => break,
            };
        }
        let is_drawn = self.unscanned == 0;
        let bases = &mut Bases {
            source: is_drawn.then_some(source),
            tick: &mut || report(progress, drawn),
            count: if is_drawn {
                rounds(options, self.progression.is_thin(), inner_bits)
            } else {
                FIXED_ROUNDS
            },
            bounds: (inner_bits, inner_bits),
            reading: Reading::Groups,
        };
        if is_drawn && options.is_solovay_strassen() {
            self.rounds.pass::<SolovayStrassen>(bases, power, turn)
        } else {
            self.rounds.pass::<MillerRabin>(bases, power, turn)
        }
    }
}

/// Whether 2·`half` has no factor in common with `e`.
#[inline(never)]
fn is_coprime(half: &[Limb], e: u32) -> bool {
    if e & 1 == 0 || e == 1 {
        return e == 1;
    }
    let e = Limb::from_u32(e);
    let r = residue(half, e, invert_limb(e).wrapping_neg());
    !reveal(
        jacobi(
            &Uint::new([r]),
            Uint::new([e]).to_odd().as_inner_unchecked(),
        )
        .is_zero(),
    )
}

#[cfg(test)]
mod tests {
    use chacha20::ChaCha8Rng;
    use crypto_bigint::U64;
    use rand_core::{Rng, SeedableRng, TryCryptoRng};
    use reference::prime::Playback;
    use reference::seeded_bytes;

    use super::*;

    fn found(bits: u32, depth: u32, mut rng: &mut impl TryCryptoRng) -> Odd<U64> {
        let progress = &mut |_| ControlFlow::Continue(());
        run(&PrimeOptions::new(bits), depth, &mut rng, progress).unwrap()
    }

    #[test]
    fn the_depth_changes_neither_the_prime_nor_the_bytes_read() {
        for (seed, bits) in (0..200).zip([11, 12, 13, 24, 64].into_iter().cycle()) {
            let [first, rest @ ..] = [0, 30, 256, CEILING].map(|depth| {
                let rng = &mut ChaCha8Rng::seed_from_u64(seed);
                (found(bits, depth, rng), rng.next_u64())
            });
            assert_eq!(rest, [first; 3]);
        }
    }

    /// 3,215,031,751 = 151 · 751 · 28351 passes to base 2, so only the late division stops it.
    #[test]
    fn a_pseudoprime_with_a_small_factor_reads_no_bases() {
        let index = |n: u128| ((n - (1 << 31)) / 2).to_be_bytes();
        let bytes = [
            &index(3_215_031_751)[..],
            &index(4_294_967_291),
            &seeded_bytes(0, 4096),
        ];
        for depth in [0, 256] {
            let rng = &mut Playback(bytes.concat().into_iter());
            assert_eq!(found(32, depth, rng).get(), U64::from_u32(4_294_967_291));
        }
    }

    #[test]
    fn the_tries_are_those_derived() {
        let [plain, safe] = [PrimeOptions::new, |bits| PrimeOptions::new(bits).safe()]
            .map(|options| [64, 1024, 4096].map(|bits| tries(&options(bits), 0)));
        assert_eq!(plain, [1 << 18, 1 << 19, 1 << 21]);
        assert_eq!(safe, [1 << 18, 1 << 24, 1 << 28]);
        let scanned = [1, 1 << 12, 1 << 23].map(|few| tries(&PrimeOptions::new(1024), few));
        assert_eq!(scanned, [1 << 19, 1 << 20, 1 << 31]);
    }
}
