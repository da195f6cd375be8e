//! What kind of key to make.

use crypto_bigint::Uint;

use crate::error::Error;

/// The exponent of c2sp.org/det-keygen.
pub(super) const USUAL_EXPONENT: u32 = 65537;

/// A request for [`RsaKey::generate_in_place_with`](crate::RsaKey::generate_in_place_with). All of
/// it is public.
///
/// ```
/// use residuosity::RsaKeyOptions;
///
/// let for_an_old_card = RsaKeyOptions::new(1024).exponent(3).allow_legacy_size();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct RsaKeyOptions {
    pub(super) bits: u32,
    pub(super) e: u32,
    least_bits: u32,
}

impl RsaKeyOptions {
    /// A key whose n has exactly `bits` bits, a multiple of 16 from 2048 to 8192, with e = 65537.
    pub const fn new(bits: u32) -> Self {
        Self {
            bits,
            e: USUAL_EXPONENT,
            least_bits: 2048,
        }
    }

    /// The public exponent, which must be odd and at least 3. FIPS 186-5 asks for more than 2^16, and
    /// a small one is less forgiving of a fault in your padding.
    pub const fn exponent(mut self, e: u32) -> Self {
        self.e = e;
        self
    }

    /// Lets `bits` be as few as 1024, for older cards and test suites. **Such a key is too short to
    /// protect anything new.**
    pub const fn allow_legacy_size(mut self) -> Self {
        self.least_bits = 1024;
        self
    }

    /// Whether the key can be made with primes of `L` limbs.
    pub(super) fn check<const L: usize>(&self) -> Result<(), Error> {
        let (bits, e) = (self.bits, self.e);
        let is_in_range = (self.least_bits..=8192).contains(&bits) && bits / 2 <= Uint::<L>::BITS;
        if !(is_in_range && bits.is_multiple_of(16)) {
            Err(Error::BadBitLength)
        } else if e.is_multiple_of(2) || e == 1 {
            Err(Error::BadExponent)
        } else {
            Ok(())
        }
    }
}
