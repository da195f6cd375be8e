//! Importing a key from the parts that a host sends, as a machine that can pause.

use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

use super::RsaKey;
use super::factor::Factoring;
use super::parts::{Draft, RsaParts};
use crate::budget::{Budget, Stop};
use crate::error::Error;
use crate::modular::{Power, Residues, Turn};
use crate::prime::miller_rabin::MillerRabin;
use crate::prime::primality::Examination;
use crate::random::{Generator, Source};
use crate::wipe::frame;

impl<const L: usize, const W: usize> RsaKey<L, W> {
    /// Replaces this key by one from outside, of which any [sufficient `parts`](RsaParts) were sent.
    /// After an error it is as it was. With `zeroize`, no copy of a secret is left anywhere else.
    ///
    /// Each prime is tested with so many `rounds` of [`miller_rabin`](crate::miller_rabin), which a
    /// composite passes with probability at most 4^−`rounds`. Pass 64, for 2^−128. That takes seconds
    /// on a microcontroller, where an [`RsaImportJob`](crate::RsaImportJob) can pause.
    ///
    /// If no prime was sent, p is the larger one, unless `dp`, `dq` or `qinv` say otherwise. How far
    /// the generator is read may change between releases.
    ///
    /// **A stored key needs n among its parts.** Without it [a damaged prime](Self::load_trusted) may go
    /// unnoticed, or the error may tell of it. So store n after the first import.
    ///
    /// # What leaks
    ///
    /// An accepted key leaks which parts were sent, and their lengths. A refused one also leaks the
    /// check that it failed, and a composite factor is not protected.
    ///
    /// If no prime was sent, n is factored with random bases, and **their number leaks**. Each
    /// succeeds with a chance from 1/2 to 1, which for large primes depends only on the exponents of
    /// 2 in p − 1 and q − 1. So even repeated imports of a key reveal no more than those two. If `dp`,
    /// `dq` or `qinv` came without a prime, it also leaks whether p > q.
    ///
    /// # Errors
    ///
    /// - [`Error::MissingPart`] if the parts make no key.
    /// - [`Error::TooLarge`] if a part does not fit its type, or a prime `L` limbs.
    /// - [`Error::KeyMismatch`] if a part does not fit the others.
    /// - [`Error::BadModulus`] unless n is the product of two distinct odd primes. If no prime was
    ///   sent, an n that is a prime or a power of one is refused only after 128 bases.
    /// - [`Error::BadExponent`] and [`Error::ExponentNotCoprime`].
    /// - [`Error::ZeroRounds`], [`Error::RngFailure`] and [`Error::RngStuck`].
    /// - [`Error::TriesExhausted`] if 128 bases fail to factor n, which has a chance near 2^−128.
    ///
    /// # Example
    ///
    /// ```
    /// use residuosity::crypto_bigint::{U64, U128};
    /// use residuosity::{Error, RsaKey, RsaParts};
    ///
    /// let (n, d) = (&3233_u16.to_be_bytes(), &2753_u16.to_be_bytes());
    /// let parts = RsaParts { n, e: &[17], d, ..Default::default() };
    /// let mut key = RsaKey::<{ U64::LIMBS }, { U128::LIMBS }>::empty();
    /// key.import(&parts, 64, &mut getrandom::SysRng)?;
    /// assert_eq!([*key.p(), *key.q()], [61, 53].map(U64::from_u32));
    ///
    /// let wrong = RsaParts { dp: &[11], ..parts };
    /// assert_eq!(key.import(&wrong, 64, &mut getrandom::SysRng), Err(Error::KeyMismatch));
    /// # Ok::<(), residuosity::Error>(())
    /// ```
    pub fn import<R: TryCryptoRng + ?Sized>(
        &mut self,
        parts: &RsaParts<'_>,
        rounds: u32,
        mut rng: &mut R,
    ) -> Result<(), Error> {
        self.import_with(parts, rounds, &mut rng)
    }

    /// One copy for all generators.
    fn import_with(
        &mut self,
        parts: &RsaParts<'_>,
        rounds: u32,
        rng: &mut dyn Generator,
    ) -> Result<(), Error> {
        run(|| self, parts, rounds, rng)
    }

    /// [`import`](Self::import) for a key whose primes the caller vouches for, such as one that a TPM
    /// has stored. They are not tested, and at least one must be among the `parts`. **So must n, if they
    /// come from a store.**
    ///
    /// # Errors
    ///
    /// Those of [`import`](Self::import), down to [`Error::ExponentNotCoprime`]. A composite p or q
    /// may go unnoticed, as in [`new_trusted`](Self::new_trusted), or be [`Error::TooLarge`].
    pub fn import_trusted(&mut self, parts: &RsaParts<'_>) -> Result<(), Error> {
        run_trusted(|| self, parts)
    }
}

/// Imports a key with no pause. It has copied the `parts` before it first reads the generator, and
/// asks for the key's `place` only when it has one to write.
pub(crate) fn run<'a, const L: usize, const W: usize>(
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
    parts: &RsaParts<'_>,
    rounds: u32,
    rng: &mut dyn Generator,
) -> Result<(), Error> {
    frame!(W, {
        let mut import = Import::IDLE;
        import.rounds = check_rounds(rounds)?;
        import.draft.read(parts)?;
        let rings = (&mut Power::idle(), &mut Residues::trivial());
        import
            .advance(rings, &mut Source::new(rng), &mut Turn::whole())
            .map_err(Stop::into_error)?;
        place().components = import.draft.key;
        Ok(())
    })
}

/// [`run`], with no test of the primes.
pub(crate) fn run_trusted<'a, const L: usize, const W: usize>(
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
    parts: &RsaParts<'_>,
) -> Result<(), Error> {
    frame!(W, {
        let mut draft = Draft::EMPTY;
        draft.read(parts)?;
        if !draft.has_a_prime() {
            return Err(Error::MissingPart);
        }
        draft.pair_primes()?;
        draft
            .complete(&mut { Budget::ENDLESS })
            .map_err(Stop::into_error)?;
        place().components = draft.key;
        Ok(())
    })
}

#[inline(always)]
pub(super) fn check_rounds(rounds: u32) -> Result<u32, Error> {
    (rounds > 0).then_some(rounds).ok_or(Error::ZeroRounds)
}

/// The primes are tested before anything is derived, so that a composite is named as the cause.
#[derive(Clone, Copy)]
#[repr(u32)]
enum Stage {
    Factor,
    Pair,
    /// The factor that was not sent is too long. This stage ends in an error, and finds which.
    Explain,
    TestP,
    TestQ,
    Complete,
}

/// To start it, set the `rounds` of an idle one, and have its `draft` read the parts.
#[derive(Clone, Copy)]
pub(super) struct Import<const L: usize, const W: usize> {
    pub(super) draft: Draft<L, W>,
    factoring: Factoring<W>,
    examination: Examination<L>,
    pub(super) rounds: u32,
    stage: Stage,
}

impl<const L: usize, const W: usize> Import<L, W> {
    pub(super) const IDLE: Self = Self {
        draft: Draft::EMPTY,
        factoring: Factoring::IDLE,
        examination: Examination::IDLE,
        rounds: 0,
        stage: Stage::Factor,
    };

    /// When this has finished, `draft.key` is the key. `power` and `ring` are room to work in, modulo
    /// a prime and modulo n.
    pub(super) fn advance(
        &mut self,
        (power, ring): (&mut Power<L>, &mut Residues<W>),
        source: &mut Source<'_>,
        turn: &mut Turn<'_, L>,
    ) -> Result<(), Stop> {
        frame!(L, {
            // Each pass ends a stage, and none comes twice.
            loop {
                let draft = &mut self.draft;
                self.stage = match self.stage {
                    Stage::Factor if draft.has_a_prime() => Stage::Pair,
                    Stage::Factor | Stage::Explain => {
                        let numbers = (&draft.sent, &mut draft.key.primes);
                        self.factoring
                            .advance(numbers, ring, source, &mut turn.budget)?;
                        Stage::Pair
                    }
                    Stage::Pair => {
                        turn.budget.spend(48)?;
                        match draft.pair_primes() {
                            Ok(()) => Stage::TestP,
                            Err(Error::TooLarge) => {
                                // The prime that was not sent is still 0.
                                let [p, q] = &draft.key.primes;
                                self.factoring.start_from_factor(&p.bitor(q));
                                Stage::Explain
                            }
                            Err(error) => return Err(error.into()),
                        }
                    }
                    Stage::TestP | Stage::TestQ => {
                        let is_q = matches!(self.stage, Stage::TestQ);
                        let test = (&draft.key.primes[usize::from(is_q)], self.rounds);
                        let examination = &mut self.examination;
                        // With longer primes, vector lanes and this machine would together pass
                        // 72 KiB of stack.
                        let verdict = if const { Uint::<L>::BITS <= 2048 } {
                            examination.advance::<MillerRabin>(test, power, source, turn)?
                        } else {
                            examination.advance::<MillerRabin<false>>(test, power, source, turn)?
                        };
                        if !verdict.is_probable_prime() {
                            return Err(Error::BadModulus.into());
                        }
                        self.examination = Examination::IDLE;
                        if is_q { Stage::Complete } else { Stage::TestQ }
                    }
                    Stage::Complete => return draft.complete(&mut turn.budget),
                };
            }
        })
    }
}
