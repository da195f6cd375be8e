//! The cubic and quartic residue symbols, and the gcd in their rings.

use residuosity::subtle::CtOption;
use residuosity::{Cubic, PowerSymbol, Quartic, Ring, RingInteger, cubic_symbol, quartic_symbol};

use crate::memory::{Output, Slot};
use crate::number::{Buffer, Signed, negate_if, rsd_int};
use crate::secret::reveal;
use crate::status::*;
use crate::width::Width;
use crate::wipe::frame;

/// Stands for the exponent of a cubic or quartic symbol that is zero.
pub const RSD_NO_EXPONENT: u8 = 255;

/// The Eisenstein integer a + b*w, where w^2 + w + 1 = 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct rsd_eisenstein {
    /// The coefficient of 1.
    pub a: rsd_int,
    /// The coefficient of w.
    pub b: rsd_int,
}

/// The Gaussian integer a + b*i.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct rsd_gaussian {
    /// The coefficient of 1.
    pub a: rsd_int,
    /// The coefficient of i.
    pub b: rsd_int,
}

/// Sets `exponent` to the k from 0 to 2 for which the cubic residue symbol is w^k, or to
/// `RSD_NO_EXPONENT` if the two numbers have a common factor. Neither need be prime or primary.
///
/// Errors: `RSD_ERR_ZERO_DENOMINATOR`, `RSD_ERR_RAMIFIED_DENOMINATOR`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_cubic_symbol(
    numerator: *const rsd_eisenstein,
    denominator: *const rsd_eisenstein,
    exponent: *mut u8,
) -> rsd_status {
    entry!({
        checked! { Coordinates(numerator), Coordinates(denominator), Slot(exponent) }
        let operands = Operands([numerator.0, denominator.0]);
        let width = operands.width();
        exponent.set(at_width!(width, |L| operands.exponent(cubic_symbol::<{ L + 1 }>))?);
        Ok(())
    })
}

/// Sets `exponent` to the k from 0 to 3 for which the quartic residue symbol is i^k, or to
/// `RSD_NO_EXPONENT` if the two numbers have a common factor. Neither need be prime or primary.
///
/// Errors: `RSD_ERR_ZERO_DENOMINATOR`, `RSD_ERR_RAMIFIED_DENOMINATOR`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_quartic_symbol(
    numerator: *const rsd_gaussian,
    denominator: *const rsd_gaussian,
    exponent: *mut u8,
) -> rsd_status {
    entry!({
        checked! { Coordinates(numerator), Coordinates(denominator), Slot(exponent) }
        let operands = Operands([numerator.0, denominator.0]);
        let width = operands.width();
        exponent.set(at_width!(width, |L| operands.exponent(quartic_symbol::<{ L + 1 }>))?);
        Ok(())
    })
}

/// Sets a + b*w to the greatest common divisor of x and y. It is a power of 1 - w times a number
/// that is 1 modulo 3, so it is 1 if x and y are coprime. It is 0 only if both are.
///
/// `a` and `b` get the magnitudes, and each must be longer than every coordinate of x and y.
/// `a_negative` and `b_negative` become 1 or 0 by their signs.
///
/// Errors: `RSD_ERR_BUFFER_TOO_SMALL`, and `RSD_ERR_FAULT_DETECTED` if the gcd fails its own check.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_eisenstein_gcd(
    x: *const rsd_eisenstein,
    y: *const rsd_eisenstein,
    a: *mut u8,
    a_len: usize,
    a_negative: *mut u8,
    b: *mut u8,
    b_len: usize,
    b_negative: *mut u8,
) -> rsd_status {
    entry!({
        checked! {
            Coordinates(x), Coordinates(y),
            Output(a, a_len), Slot(a_negative), Output(b, b_len), Slot(b_negative),
        }
        let operands = Operands([x.0, y.0]);
        at_width!(operands.width(), |L| operands
            .gcd::<Cubic, { L + 1 }>([(a, a_negative), (b, b_negative)]))
    })
}

/// `rsd_eisenstein_gcd` for Gaussian integers. The divisor a + b*i is a power of 1 + i times a
/// number that is 1 modulo (1 + i)^3.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_gaussian_gcd(
    x: *const rsd_gaussian,
    y: *const rsd_gaussian,
    a: *mut u8,
    a_len: usize,
    a_negative: *mut u8,
    b: *mut u8,
    b_len: usize,
    b_negative: *mut u8,
) -> rsd_status {
    entry!({
        checked! {
            Coordinates(x), Coordinates(y),
            Output(a, a_len), Slot(a_negative), Output(b, b_len), Slot(b_negative),
        }
        let operands = Operands([x.0, y.0]);
        at_width!(operands.width(), |L| operands
            .gcd::<Quartic, { L + 1 }>([(a, a_negative), (b, b_negative)]))
    })
}

/// A symbol as C has it: its exponent, or `RSD_NO_EXPONENT`.
#[inline(always)]
pub(crate) fn exponent_byte<R: Ring>(symbol: PowerSymbol<R>) -> u8 {
    symbol.exponent().unwrap_or(RSD_NO_EXPONENT)
}

/// An `rsd_eisenstein` or an `rsd_gaussian` whose pointers have been checked.
struct Coordinates([Signed; 2]);

impl Coordinates {
    /// Requires of each coordinate what `Signed::new` does.
    unsafe fn new<T>(element: *const T) -> Outcome<Self> {
        const { assert!(size_of::<T>() == 2 * size_of::<rsd_int>()) };
        let a = element.cast::<rsd_int>();
        // SAFETY: the caller vouches for both, and a null pointer fails at the first.
        unsafe { Ok(Self([Signed::new(a)?, Signed::new(a.add(1))?])) }
    }
}

/// The coordinates of two elements. For a symbol they are the numerator and the denominator.
struct Operands([[Signed; 2]; 2]);

impl Operands {
    /// The bytes of the longest coordinate.
    fn longest(&self) -> usize {
        let lengths = self.0.iter().flatten().map(|int| int.magnitude.len());
        lengths.fold(0, usize::max)
    }

    fn width(&self) -> Width {
        Width::for_len(self.longest())
    }

    #[inline(always)]
    fn exponent<R: Ring, const L: usize>(
        &self,
        symbol: impl FnOnce(&RingInteger<R, L>, &RingInteger<R, L>) -> CtOption<PowerSymbol<R>>,
    ) -> Outcome<u8> {
        let [numerator, denominator] = &self.0;
        let (mut x, mut y) = (RingInteger::ZERO, RingInteger::ZERO);
        load(numerator, &mut x)?;
        load(denominator, &mut y)?;
        let symbol = symbol(&x, &y);
        if reveal(symbol.is_none()) {
            require(!reveal(y.is_zero()), RSD_ERR_ZERO_DENOMINATOR)?;
            return Err(RSD_ERR_RAMIFIED_DENOMINATOR);
        }
        Ok(exponent_byte(symbol.unwrap_or(PowerSymbol::ZERO)))
    }

    /// A divisor's coordinates are at most twice the largest of a multiple's. So they fit one more
    /// byte, and `L`, which has a limb to spare.
    #[inline(always)]
    fn gcd<R: Ring, const L: usize>(&self, outputs: [(Output, Slot<u8>); 2]) -> Outcome {
        let has_room = outputs[0].0.len().min(outputs[1].0.len()) > self.longest();
        require(has_room, RSD_ERR_BUFFER_TOO_SMALL)?;
        let (mut x, mut y) = (RingInteger::<R, L>::ZERO, RingInteger::ZERO);
        load(&self.0[0], &mut x)?;
        load(&self.0[1], &mut y)?;
        let gcd = x.gcd(&y);
        require(reveal(gcd.is_some()), RSD_ERR_FAULT_DETECTED)?;
        let gcd = gcd.unwrap_or(RingInteger::ZERO);
        for (value, (output, sign)) in [gcd.a(), gcd.b()].into_iter().zip(outputs) {
            let (mut magnitude, negative) = (*value.as_uint(), value.is_negative());
            negate_if(magnitude.as_mut_limbs(), negative.into());
            output.store(magnitude.as_words());
            sign.set(negative.to_u8());
        }
        Ok(())
    }
}

/// In a frame of its own, so that its buffers are off the stack before the symbol starts.
fn load<R: Ring, const L: usize>([a, b]: &[Signed; 2], into: &mut RingInteger<R, L>) -> Outcome {
    frame!(L, {
        let (mut first, mut second) = (Buffer::new(), Buffer::new());
        *into = RingInteger::new(*first.signed(*a)?, *second.signed(*b)?);
        Ok(())
    })
}
