//! The Miller-Rabin test.

use crypto_bigint::{Odd, Uint};
use rand_core::TryCryptoRng;
use subtle::Choice;

use super::primality::{Primality, verdict};
use super::rounds::{PrimalityTest, Reading, one_round};
use super::trial::{DEEP, Wheel, depth};
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::Word;
use crate::modular::{Power, Residues, Turn, VectorPowers};

/// Without `LANES` it takes its bases one by one, in less stack.
pub(crate) struct MillerRabin<const LANES: bool = true>;

/// For a composite n > 9 at most φ(n)/4 units lie (Monier, Rabin). With 0 that is still at most
/// n/4 bases, since φ(n) ≤ n − √n. Trial division has caught 9 and 15.
impl<const LANES: bool> PrimalityTest for MillerRabin<LANES> {
    const TWO_FIRST: bool = true;
    const READING: Reading = if LANES {
        Reading::Groups
    } else {
        Reading::Nothing
    };

    #[inline(always)]
    fn trial(bits: u32) -> (&'static Wheel, u32) {
        (&DEEP, depth(bits))
    }

    #[inline(always)]
    fn round<const L: usize>(
        _: &Uint<L>,
        power: &mut Power<L>,
        bounds: (u32, u32),
        turn: &mut Turn<'_, L>,
    ) -> Result<Choice, Stop> {
        Ok((power.is_strong_liar(bounds, turn)? | power.base_is_zero()).into())
    }

    fn group<const L: usize>(
        bases: &[Uint<L>],
        _: &Residues<L>,
        lanes: VectorPowers<'_, L>,
        bounds: (u32, u32),
    ) -> Word {
        lanes.strong_liars(bases, bounds)
    }
}

/// One Miller-Rabin round: whether `n` is a strong probable prime to this `base`.
///
/// False proves that `n` is not prime. With n − 1 = 2^s·t and t odd, true means that base^t ≡ 1,
/// that base^(t·2^j) ≡ −1 for some j < s, or that `n` > 1 divides `base`, which tests nothing.
/// Composites that pass any fixed list of bases can be built, so test untrusted numbers with
/// [`miller_rabin`].
///
/// Constant time in `base`, which need not be reduced, and in `n`. Not even s leaks.
///
/// # Example
///
/// ```
/// use residuosity::crypto_bigint::{Odd, U64};
/// use residuosity::miller_rabin_round;
///
/// let n = Odd::new(U64::from_u32(2047)).unwrap(); // 23 · 89
/// assert!(bool::from(miller_rabin_round(&U64::from_u32(2), &n))); // a liar
/// assert!(!bool::from(miller_rabin_round(&U64::from_u32(3), &n))); // a witness
/// ```
#[must_use]
pub fn miller_rabin_round<const L: usize>(base: &Uint<L>, n: &Odd<Uint<L>>) -> Choice {
    one_round::<MillerRabin, L>(base, n)
}

/// Tests `n` by trial division, the base 2, and then `rounds` Miller-Rabin rounds with random bases.
///
/// A prime always passes. Any composite, even one built to deceive, passes with probability at most
/// 4^−`rounds`, so **64 rounds suit a number from outside**. Bases are uniform modulo `n` to within
/// 2^−128, which the bound allows for by a factor of (1 + 2^−126)^`rounds`.
///
/// `n` may be secret: an odd number that passes leaks nothing, not its bit length, nor the power of
/// 2 in n − 1. Any other number exits as soon as its verdict is known, which leaks the reason.
///
/// One type and one random stream give the same verdict and witness on every target, and use up the
/// same bytes.
///
/// # Errors
///
/// Those of [`solovay_strassen`](crate::solovay_strassen).
///
/// # Example
///
/// ```
/// use residuosity::crypto_bigint::U64;
/// use residuosity::{Primality, miller_rabin};
///
/// let test = |n| miller_rabin(&U64::from_u64(n), 64, &mut getrandom::SysRng);
/// assert!(test((1 << 61) - 1)?.is_probable_prime());
/// assert_eq!(test(2047)?, Primality::Composite { witness: U64::from_u32(23) });
/// # Ok::<(), residuosity::Error>(())
/// ```
pub fn miller_rabin<const L: usize, R: TryCryptoRng + ?Sized>(
    n: &Uint<L>,
    rounds: u32,
    mut rng: &mut R,
) -> Result<Primality<L>, Error> {
    verdict::<MillerRabin, L>(n, rounds, &mut rng)
}
