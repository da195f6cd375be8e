//! The last copy: from the machine to the caller's memory.
//!
//! A fault may strike the copy itself, so it is checked twice over. A limb is written only if it
//! agrees with the seal, and otherwise as zero: a copy from a wrong address or from an unfinished
//! machine moves no secret, even if the call never returns. Then the whole output is read back, and
//! cleared unless it is the sealed root.
//!
//! Writing, reading back and clearing are three calls, which each fetch the output's address and
//! length anew. So they share no pointer or counter that one fault could spoil for two of them.

use core::cell::Cell;
use core::hint::black_box;

use crypto_bigint::{Limb, Word};

use super::Root;
use super::copies::{Output, fetch};
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::{choice, limb_mask, limb_zero_mask, reveal};

/// The verdict of a good read-back. It is an arbitrary word rather than a `bool`: a spoilt return
/// address may lead into `write`, which then returns in the read-back's place, with any value.
const ALL_THERE: u32 = 0x6e35_c9a7;

/// What an output is made of: limbs, lowest first, or big-endian bytes.
pub(in crate::rsa) trait Digit: Copy {
    /// How many limbs so many digits reach into.
    fn limbs(digits: usize) -> usize;

    /// Limb `index` of the number, with zeros for digits that it does not have.
    fn get(number: &[Cell<Self>], index: usize) -> Limb;

    /// Sets those digits of limb `index` that the number has.
    fn set(number: &[Cell<Self>], index: usize, limb: Limb);
}

impl Digit for Limb {
    fn limbs(digits: usize) -> usize {
        digits
    }

    fn get(number: &[Cell<Self>], index: usize) -> Limb {
        number.get(index).map_or(Limb::ZERO, Cell::get)
    }

    fn set(number: &[Cell<Self>], index: usize, limb: Limb) {
        if let Some(cell) = number.get(index) {
            cell.set(limb);
        }
    }
}

/// Byte `place` of limb `index`, counted from the end.
#[inline(always)]
fn byte(number: &[Cell<u8>], index: usize, place: usize) -> Option<&Cell<u8>> {
    number.get(number.len().wrapping_sub(index * Limb::BYTES + place + 1))
}

impl Digit for u8 {
    fn limbs(digits: usize) -> usize {
        digits.div_ceil(Limb::BYTES)
    }

    fn get(number: &[Cell<Self>], index: usize) -> Limb {
        Limb((0..Limb::BYTES).rfold(0, |word, place| {
            word << 8 | Word::from(byte(number, index, place).map_or(0, Cell::get))
        }))
    }

    fn set(number: &[Cell<Self>], index: usize, limb: Limb) {
        for place in 0..Limb::BYTES {
            if let Some(cell) = byte(number, index, place) {
                cell.set((limb.0 >> (8 * place)) as u8);
            }
        }
    }
}

#[inline(never)]
fn clear<D: Digit>(output: &Output<'_, D>) {
    let number = fetch(output);
    for index in 0..D::limbs(number.len()) {
        D::set(number, index, Limb::ZERO);
    }
}

impl<const L: usize, const W: usize> Root<L, W> {
    /// Gives the root to `output` if [`advance`](Self::advance) has `ended` well. A fault leaves
    /// zeros there, which also cover what a stray store may have put in it. A pause or another
    /// error leaves it alone.
    ///
    /// The caller must be a `frame!`.
    #[inline(always)]
    pub(in crate::rsa) fn release<D: Digit>(
        &self,
        ended: Result<(), Stop>,
        output: &Output<'_, D>,
    ) -> Result<(), Stop> {
        let fault = Err(Error::FaultDetected.into());
        if ended != fault {
            ended?;
            // A write that goes astray may land on `output` itself, and hide where to clear.
            let spare = &black_box(*output);
            self.write(output);
            if self.read_back(output) == ALL_THERE {
                return Ok(());
            }
            clear(spare);
        }
        clear(output);
        fault
    }

    #[inline(never)]
    fn write<D: Digit>(&self, output: &Output<'_, D>) {
        let number = fetch(output);
        for index in 0..D::limbs(number.len()) {
            let limb = self.s.as_limbs().get(index).copied().unwrap_or_default();
            let is_sealed = limb_mask(limb_zero_mask(self.flaws(index, limb)));
            D::set(number, index, limb & is_sealed);
        }
    }

    /// [`ALL_THERE`] if `output` holds the whole of the sealed root and zeros above it, and otherwise 0.
    #[inline(never)]
    fn read_back<D: Digit>(&self, output: &Output<'_, D>) -> u32 {
        let (number, mut flaws) = (fetch(output), Limb::ZERO);
        for index in 0..D::limbs(number.len()).max(W) {
            flaws |= self.flaws(index, D::get(number, index));
        }
        let is_whole = reveal(choice(limb_zero_mask(flaws)).into());
        black_box(if is_whole { ALL_THERE } else { 0 })
    }
}
