//! RSA keys: their primes, their exponents, and their checked root. `docs/rsa.md` is the manual.

mod candidates;
mod components;
mod factor;
mod fips;
pub(crate) mod generate;
pub(crate) mod import;
mod import_job;
mod job;
mod key_job;
mod load;
mod options;
mod parts;
mod public;
pub(crate) mod root;
mod sizes;

use core::ops::ControlFlow;

use crypto_bigint::{Odd, U256, Uint};
use rand_core::TryCryptoRng;

use self::components::Components;
pub use self::fips::FipsCriterion;
pub use self::import_job::RsaImportJob;
pub use self::job::RsaRootJob;
pub use self::key_job::RsaKeyJob;
pub use self::options::RsaKeyOptions;
pub use self::parts::RsaParts;
pub use self::public::rsa_public;
pub use self::sizes::*;
use crate::error::Error;
use crate::prime::{Progress, miller_rabin};
use crate::random::Generator;
use crate::wipe::frame;

/// An RSA private key. The primes have `L` limbs, and n has `W`, at least twice that.
///
/// **Those are limbs, not bits**: `RsaKey<1024, 2048>` compiles, but has 73 KB and seems to hang. Use
/// [`RsaKey2048`], [`RsaKey3072`] or [`RsaKey4096`].
///
/// There is no padding, hashing or encoding here: **a raw [`root`](Self::root) is not yet a
/// signature**, nor a decrypted message.
///
/// # Secrets
///
/// Every method is constant time, and its time follows `L` rather than the size of the key. n and e
/// are taken to be public. With `zeroize` the key is wiped when it is dropped, which leaves it
/// [`empty`](Self::empty). A move may leave a copy that nothing wipes, so put an empty key
/// where it will stay, and call [`generate_in_place`](Self::generate_in_place),
/// [`load_trusted`](Self::load_trusted) or [`import`](Self::import). To store a key, store n, e, p
/// and q.
///
/// # Example
///
/// ```
/// use residuosity::crypto_bigint::U2048;
/// use residuosity::{RsaKey2048, rsa_public};
///
/// let rng = &mut getrandom::SysRng;
/// let key = RsaKey2048::generate(2048, rng)?;
/// let a = U2048::from_u32(1234); // a padded hash goes here
/// let s = key.root(&a, rng)?;
/// assert_eq!(rsa_public(&s, key.n(), key.e())?, a);
/// # Ok::<(), residuosity::Error>(())
/// ```
pub struct RsaKey<const L: usize, const W: usize> {
    components: Components<L, W>,
}

crate::wipe::secret_context!(RsaKey<L, W>: components);

impl<const L: usize, const W: usize> RsaKey<L, W> {
    /// Room for a key. All its numbers are 0, and using it gives [`Error::NoKey`].
    #[must_use]
    pub const fn empty() -> Self {
        Self {
            components: Components::ZERO,
        }
    }

    /// A new key whose n has exactly `bits` bits, with e = 65537.
    ///
    /// This is [`generate_in_place`](Self::generate_in_place), with nothing watching.
    ///
    /// # Errors
    ///
    /// Those of [`generate_in_place`](Self::generate_in_place).
    pub fn generate<R: TryCryptoRng + ?Sized>(bits: u32, rng: &mut R) -> Result<Self, Error> {
        frame!(L, {
            let mut key = Self::empty();
            key.generate_in_place(bits, rng, |_| ControlFlow::Continue(()))?;
            Ok(key)
        })
    }

    /// Replaces this key by a new one whose n has exactly `bits` bits, with e = 65537. After an
    /// error it is as it was.
    ///
    /// The same random stream gives the same key on every target and in every later release. With
    /// the generator of [c2sp.org/det-keygen](https://c2sp.org/det-keygen) it is that standard's
    /// key. How far the stream is read depends on the CPU.
    ///
    /// Each prime has passed [`random_candidate_rounds`](crate::random_candidate_rounds) of
    /// Miller-Rabin, and the key a pairwise check. The time varies only with the candidates that
    /// were rejected.
    ///
    /// `progress` is called before each draw and each test's exponentiation, with the number of
    /// candidates drawn so far. It may return `Break` to cancel. To pause, use an [`RsaKeyJob`].
    ///
    /// # Errors
    ///
    /// - [`Error::BadBitLength`] unless `bits` is a multiple of 16 from 2048 to 8192, half of which
    ///   fit `L` limbs.
    /// - [`Error::RngFailure`], and [`Error::RngStuck`] if candidates or bases repeat.
    /// - [`Error::TriesExhausted`] after so many candidates that the chance is below 2^−128.
    /// - [`Error::Cancelled`] if `progress` says so.
    /// - [`Error::FaultDetected`] if the pairwise check fails.
    pub fn generate_in_place<R: TryCryptoRng + ?Sized>(
        &mut self,
        bits: u32,
        rng: &mut R,
        progress: impl FnMut(u32) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.generate_in_place_with(&RsaKeyOptions::new(bits), rng, progress)
    }

    /// [`generate_in_place`](Self::generate_in_place), with another public exponent or a legacy size.
    /// The same `options` and random stream always give the same key, as `docs/rsa.md` lays down.
    ///
    /// # Errors
    ///
    /// Those of [`generate_in_place`](Self::generate_in_place), and [`Error::BadExponent`].
    pub fn generate_in_place_with<R: TryCryptoRng + ?Sized>(
        &mut self,
        options: &RsaKeyOptions,
        mut rng: &mut R,
        mut progress: impl FnMut(u32) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.generate_with(options, &mut rng, &mut progress)
    }

    /// One copy for all generators.
    fn generate_with(
        &mut self,
        options: &RsaKeyOptions,
        rng: &mut dyn Generator,
        progress: Progress<'_>,
    ) -> Result<(), Error> {
        generate::run(|| self, options, rng, progress)
    }

    /// The key of two primes, of any size, and a public exponent. Each prime is tested with so many
    /// `rounds` of [`miller_rabin`], which a composite passes with probability at most 4^−`rounds`.
    /// Pass 64, for 2^−128.
    ///
    /// **Give a stored key, with its n, to [`import`](Self::import) instead.** This call computes n
    /// from the primes, and a damaged p that happens to be prime gives away q. Moving its result
    /// also leaves a copy of the key on the stack.
    ///
    /// # Errors
    ///
    /// Those of [`new_trusted`](Self::new_trusted) and [`miller_rabin`], and [`Error::NotPrime`].
    pub fn new<R: TryCryptoRng + ?Sized>(
        p: &Odd<Uint<L>>,
        q: &Odd<Uint<L>>,
        e: &U256,
        rounds: u32,
        rng: &mut R,
    ) -> Result<Self, Error> {
        frame!(L, {
            components::check_arguments(p, q, e)?;
            for prime in [p, q] {
                if !miller_rabin(prime, rounds, rng)?.is_probable_prime() {
                    return Err(Error::NotPrime);
                }
            }
            Self::new_trusted(p, q, e)
        })
    }

    /// The key of two primes that the caller vouches for, such as two just generated. If one is
    /// composite after all, [`root`](Self::root) may fail or succeed, depending on its argument
    /// and its blinding. What it returns is still an e-th root modulo p·q.
    ///
    /// **Load a stored key with [`load_trusted`](Self::load_trusted) instead.** This call computes n
    /// from the primes, so it cannot notice that p is damaged, and a root may then give away q.
    /// Moving its result also leaves a copy of the key on the stack.
    ///
    /// # Errors
    ///
    /// - [`Error::BadExponent`] if `e` is even or 1.
    /// - [`Error::EqualPrimes`].
    /// - [`Error::NotPrime`] if `p` or `q` is 1, or they have a common factor.
    /// - [`Error::ExponentNotCoprime`] if `e` has a factor in common with p − 1 or q − 1.
    pub fn new_trusted(p: &Odd<Uint<L>>, q: &Odd<Uint<L>>, e: &U256) -> Result<Self, Error> {
        frame!(L, {
            components::check_arguments(p, q, e)?;
            let mut key = Self::empty();
            key.components.primes[0] = **p;
            key.components.primes[1] = **q;
            key.components.e = *e;
            key.components.derive_all()?;
            Ok(key)
        })
    }

    /// The modulus, p·q.
    #[must_use]
    pub const fn n(&self) -> &Uint<W> {
        &self.components.n
    }

    /// The public exponent.
    #[must_use]
    pub const fn e(&self) -> &U256 {
        &self.components.e
    }

    /// The secret exponent: 1/e modulo lcm(p − 1, q − 1).
    #[must_use]
    pub const fn d(&self) -> &Uint<W> {
        &self.components.d
    }

    /// The first prime, which need not be the larger.
    #[must_use]
    pub const fn p(&self) -> &Uint<L> {
        &self.components.primes[0]
    }

    /// The second prime.
    #[must_use]
    pub const fn q(&self) -> &Uint<L> {
        &self.components.primes[1]
    }

    /// d mod (p − 1), which is secret.
    #[must_use]
    pub const fn dp(&self) -> &Uint<L> {
        &self.components.exponents[0]
    }

    /// d mod (q − 1), which is secret.
    #[must_use]
    pub const fn dq(&self) -> &Uint<L> {
        &self.components.exponents[1]
    }

    /// 1/q modulo p, which is secret.
    #[must_use]
    pub const fn qinv(&self) -> &Uint<L> {
        &self.components.q_inverse
    }

    /// The criteria of FIPS 186-5, A.1.1, that this key fails. It meets them all if there is none.
    ///
    /// It leaks its answer. It does not test the primes, and cannot tell how they were chosen.
    ///
    /// # Example
    ///
    /// ```
    /// use residuosity::crypto_bigint::{Odd, U64, U128, U256};
    /// use residuosity::{FipsCriterion, RsaKey};
    ///
    /// let [p, q] = [61, 53].map(|p| Odd::new(U64::from_u32(p)).unwrap());
    /// let key = RsaKey::<_, { U128::LIMBS }>::new_trusted(&p, &q, &U256::from_u32(17))?;
    /// let unmet: Vec<_> = key.unmet_fips_criteria().collect();
    /// assert_eq!(unmet, [FipsCriterion::ModulusLength, FipsCriterion::PublicExponent]);
    /// # Ok::<(), residuosity::Error>(())
    /// ```
    pub fn unmet_fips_criteria(&self) -> impl Iterator<Item = FipsCriterion> + use<L, W> {
        fips::unmet(&self.components)
    }

    /// `a`^d mod n: the private operation, with no padding.
    ///
    /// It goes by the Chinese remainder theorem. In each half the base and the exponent are blinded
    /// afresh, and the result is raised to e and compared with `a` before it is returned. `a` and
    /// the result may be secret.
    ///
    /// The result is returned by value, and a fault in a move of it goes unnoticed. Where glitches
    /// matter, use [`root_into`](Self::root_into).
    ///
    /// # Errors
    ///
    /// - [`Error::NoKey`] if the key is empty.
    /// - [`Error::OutOfRange`] if `a` is n or more.
    /// - [`Error::RngFailure`] and [`Error::RngStuck`].
    /// - [`Error::FaultDetected`] if the result fails its check.
    pub fn root<R: TryCryptoRng + ?Sized>(
        &self,
        a: &Uint<W>,
        mut rng: &mut R,
    ) -> Result<Uint<W>, Error> {
        root::run(&self.components, a, &mut rng)
    }
}
