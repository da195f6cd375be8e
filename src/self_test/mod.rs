//! Known answers through each kernel, at any width and with no table.
//!
//! **The modulus.** For a b of a sixteenth of the width, n = 1 + b + … + b¹⁶ fills the width, and b
//! has the order 17 modulo n. So every power of b, and every inverse of one, is known: it is a plain
//! product of integers. In Montgomery form those numbers are dense.
//!
//! **The symbols.** A number of odd order is a square. b ≡ 2 mod 4 makes n ≡ 3 mod 4, so the
//! negative of a power of b has the symbol −1.
//!
//! **The tests.** b ≢ 1 mod 17 makes 17 divide (n − 1)/2. So n passes a round of either primality test
//! to the bases ±bⁱ, whether or not it is prime.

mod ring;
mod vector;

use crypto_bigint::{Limb, Odd, U64, Uint};

use crate::error::Error;
use crate::gcd::{invert_mod, remainder};
use crate::jacobi::jacobi;
use crate::limbs::{add_product, equal, shift_left, shift_right, subtract_multiple};
use crate::modular::pow_mod;
use crate::ring::{Cubic, Quartic};
use crate::symbol::Symbol;
use crate::wipe::frame;

/// The order of b.
const ORDER: u32 = 17;

/// Whether the CPU may have vector kernels.
const HAS_VECTORS: bool = cfg!(any(target_feature = "sse2", target_feature = "neon"));

/// Checks known answers through each arithmetic kernel that this CPU uses for numbers of `L` limbs.
/// Call it at power-on, once for each width in use. For an RSA key that is the width of a prime, and
/// that of n too for `rsa_public` or an import without a prime.
///
/// It covers the Montgomery product, square and table scan, the divsteps of the Jacobi symbol and of
/// the inverse, the division, the descents of the cubic and quartic symbols, and their vector forms.
/// It needs no generator and sees no secret. It finds a kernel that is broken for most operands, such
/// as by a bad build or a worn flash cell, and not a fault that comes and goes.
///
/// # Errors
///
/// [`Error::FaultDetected`] if an answer is wrong. Use nothing of this crate after that.
///
/// # Example
///
/// ```
/// use residuosity::crypto_bigint::U1024;
///
/// residuosity::self_test::<{ U1024::LIMBS }>()?;
/// # Ok::<(), residuosity::Error>(())
/// ```
pub fn self_test<const L: usize>() -> Result<(), Error> {
    frame!(L, {
        let known = &Known::<L>::new();
        let passes = powers(known)
            && symbols(known)
            && inverses(known)
            && ring::passes::<Cubic, L>(known)
            && ring::passes::<Quartic, L>(known)
            && vector::passes(known);
        passes.then_some(()).ok_or(Error::FaultDetected)
    })
}

/// The b and n of the module's text.
struct Known<const L: usize> {
    b: Uint<L>,
    n: Odd<Uint<L>>,
}

impl<const L: usize> Known<L> {
    fn new() -> Self {
        frame!(L, {
            // b = 2^k − 2 − 4·17·r, for an r below 2^(k − 16) that is as good as random. As k is even,
            // 2^k − 2 is 2, 11, 14 or 16 modulo 17. And n < (b + 1)¹⁶ fits, but only just.
            let k = Uint::<L>::BITS / (ORDER - 1);
            let (mut r, mut state) = (Uint::<L>::ZERO, Limb::ONE);
            for limb in r.as_mut_limbs() {
                state = state.wrapping_mul(Limb::from_u32(0x9e37_79b9));
                *limb = state;
            }
            r = shift_right(&r, Uint::<L>::BITS - k + 16);
            let mut b = shift_left(&Uint::ONE, k).wrapping_sub(&Uint::from_u8(2));
            subtract_multiple(b.as_mut_limbs(), r.as_limbs(), Limb::from_u32(4 * ORDER));

            let n = horner(&b, ORDER - 1, &Uint::ONE);
            // The optimiser must not work the answers out for itself.
            core::hint::black_box(Self {
                b,
                n: *n.to_odd().as_inner_unchecked(),
            })
        })
    }

    /// bⁱ, or its negative modulo n, for i < 17.
    fn power(&self, i: u32, negated: bool) -> Uint<L> {
        frame!(L, {
            let power = horner(&self.b, i, &Uint::ZERO);
            if negated {
                self.n.wrapping_sub(&power)
            } else {
                power
            }
        })
    }
}

/// 1, after so many `turns` of x ← x·`b` + `addend`.
fn horner<const L: usize>(b: &Uint<L>, turns: u32, addend: &Uint<L>) -> Uint<L> {
    frame!(L, {
        let short = b.as_limbs().get(..L.div_ceil(16)).unwrap_or_default();
        let mut x = Uint::<L>::ONE;
        for _ in 0..turns {
            let mut next = *addend;
            add_product(next.as_mut_limbs(), short, x.as_limbs());
            x = next;
        }
        x
    })
}

/// It reads every entry of a table of 16, and takes ±b¹⁵ to b^[`WANTED`].
const EXPONENT: u64 = 0xf1e2_d3c4_b5a6_9780;
const WANTED: u32 = (15 * (EXPONENT % ORDER as u64) % ORDER as u64) as u32;

fn powers<const L: usize>(known: &Known<L>) -> bool {
    frame!(L, {
        let power = pow_mod(&known.power(15, true), &U64::from_u64(EXPONENT), &known.n);
        equal(&power, &known.power(WANTED, false)).to_bool()
    })
}

fn symbols<const L: usize>(known: &Known<L>) -> bool {
    frame!(L, {
        (13..ORDER).all(|i| jacobi(&known.power(i, i % 2 == 1), &known.n) == symbol(i % 2 == 1))
    })
}

/// Whether lane `i` holds a negative. The pattern is no rotation or reflection of itself.
fn is_negated(i: usize) -> bool {
    0b0111_0010_1100_1011 >> i & 1 == 1
}

/// That of a power of b, or of its negative.
fn symbol(negated: bool) -> Symbol {
    if negated {
        Symbol::MINUS_ONE
    } else {
        Symbol::ONE
    }
}

fn inverses<const L: usize>(known: &Known<L>) -> bool {
    frame!(L, {
        let n = known.n.as_nz_ref();
        let inverse = invert_mod(&known.power(15, true), n).into_option();
        // n mod b⁹ is the sum of the powers below b⁹.
        let divisor = known.power(9, false).to_nz();
        let rest = remainder(n, divisor.as_inner_unchecked());
        inverse.is_some_and(|x| equal(&x, &known.power(2, true)).to_bool())
            && equal(&rest, &horner(&known.b, 8, &Uint::ONE)).to_bool()
    })
}

#[cfg(test)]
mod tests {
    use reference::{BigUint, from_uint};

    use super::*;

    fn width<const L: usize>() {
        let Known { b, n } = Known::<L>::new();
        let (b, n, one) = (from_uint(&b), from_uint(&n), BigUint::from(1u8));
        assert_eq!(&n * (&b - &one), b.pow(ORDER) - &one);
        assert_eq!(&n % (4 * ORDER), 35u8.into());
        assert!(L < 4 || n.bits() == Uint::<L>::BITS.into());
        assert_eq!(self_test::<L>(), Ok(()));
    }

    /// The first four widths give each class of 2^k modulo 17 that their limbs can.
    #[test]
    fn the_modulus_is_as_described_and_the_kernels_pass() {
        width::<1>();
        width::<2>();
        width::<3>();
        width::<4>();
        width::<17>();
        width::<{ crypto_bigint::nlimbs(1024) }>();
    }
}
