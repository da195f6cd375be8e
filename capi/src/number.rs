//! Between big-endian byte strings and integers. Only lengths steer branches and addresses.

use residuosity::crypto_bigint::{Limb, Word};
use residuosity::for_capi::{Found, check_product};
use residuosity::subtle::Choice;
use residuosity::{Error, Int, NonZero, Odd, Uint, reduce_mod};

use crate::memory::{Input, Output, Pointee, Slot};
use crate::secret::{any_set, reveal};
use crate::status::*;
use crate::wipe::frame;

/// A signed integer.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct rsd_int {
    /// The magnitude, big-endian.
    pub bytes: *const u8,
    /// The length of `bytes`.
    pub len: usize,
    /// Anything but 0 makes the number negative. It is as secret as the magnitude.
    pub negative: u8,
}

impl Input {
    /// Whether the number is below 256^`len`, which becomes public.
    pub(crate) fn fits(self, len: usize) -> bool {
        let excess = self.part(0, self.len().saturating_sub(len));
        excess.len() == 0 || !reveal(any_set(excess.reversed()))
    }

    /// The same number without its leading zeros. Leaks how many there were.
    pub(crate) fn trimmed_vartime(self) -> Self {
        let top = self
            .reversed()
            .enumerate()
            .filter(|&(_, byte)| byte != 0)
            .last();
        let len = top.map_or(0, |(place, _)| place + 1);
        self.part(self.len() - len, len)
    }

    /// Overwrites `words` with the number, unless it needs more than `limit` bytes. They have room
    /// for that many.
    #[inline(never)]
    pub(crate) fn load(self, words: &mut [Word], limit: usize) -> Outcome {
        require(self.fits(limit), RSD_ERR_TOO_LARGE)?;
        let mut rest = self;
        words.iter_mut().for_each(|word| *word = rest.pop_word());
        Ok(())
    }
}

/// The byte of weight 256^`place`.
fn byte_at(words: &[Word], place: usize) -> u8 {
    let word = words.get(place / Limb::BYTES);
    word.map_or(0, |word| (word >> (8 * (place % Limb::BYTES))) as u8)
}

/// The bytes of a number, without its leading zeros. It is as secret as the number.
pub(crate) fn length(words: &[Word]) -> usize {
    let mut seen = Choice::from(0);
    (0..size_of_val(words)).rfold(0, |length, place| {
        seen |= any_set([byte_at(words, place)]);
        length + usize::from(seen.unwrap_u8())
    })
}

/// The bits of a number, without its leading zeros. It is as secret as the number.
pub(crate) fn bit_length(words: &[Word]) -> u32 {
    let mut seen = Choice::from(0);
    (0..8 * size_of_val(words)).rfold(0, |length, bit| {
        seen |= Choice::from(byte_at(words, bit / 8) >> (bit % 8) & 1);
        length + u32::from(seen.unwrap_u8())
    })
}

impl Output {
    /// Checks for room for `modulus`, so that the status says nothing about a residue.
    pub(crate) fn must_hold(self, modulus: &[Word]) -> Outcome {
        let excess = (self.len()..size_of_val(modulus)).map(|place| byte_at(modulus, place));
        require(!reveal(any_set(excess)), RSD_ERR_BUFFER_TOO_SMALL)
    }

    /// Checks for room for so many `bytes`, which may be a secret `length` or the sum of two.
    pub(crate) fn must_hold_bytes(self, bytes: usize) -> Outcome {
        // No length reaches the top bit.
        let is_short = self.len().wrapping_sub(bytes) >> (usize::BITS - 1);
        require(!reveal((is_short as u8).into()), RSD_ERR_BUFFER_TOO_SMALL)
    }

    pub(crate) fn store_result<const L: usize>(self, number: &Result<Uint<L>, Error>) -> Outcome {
        self.store(number.as_ref().map_err(|&error| code(error))?.as_words());
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn store_or_zero<const L: usize>(self, (number, exists): &Found<L>) {
        self.store_if(number.as_words(), *exists);
    }

    /// Fills the buffer with a number that fits it.
    pub(crate) fn store(self, words: &[Word]) {
        self.store_if(words, Choice::from(1));
    }

    /// `store`, but of 0 unless the number is `wanted`.
    #[inline(never)]
    pub(crate) fn store_if(self, words: &[Word], wanted: Choice) {
        let mask = core::hint::black_box(Word::from(wanted.unwrap_u8()).wrapping_neg());
        let (mut rest, mut words) = (self, words.iter());
        while rest.len() > 0 {
            rest.push_word(words.next().map_or(0, |word| word & mask));
        }
    }
}

/// Where a root or an inverse goes, and whether there is one.
pub(crate) struct Root(pub(crate) Output, pub(crate) Slot<u8>);

impl Root {
    #[inline(always)]
    pub(crate) fn store<const L: usize>(self, root: &Found<L>) -> Outcome {
        self.0.store_or_zero(root);
        self.1.set(root.1.unwrap_u8());
        Ok(())
    }
}

/// In place, so that no frame below holds a copy.
pub(crate) fn negate_if(limbs: &mut [Limb], negative: Choice) {
    let mut carry = Limb::from_u8(negative.unwrap_u8());
    let mask = core::hint::black_box(carry.wrapping_neg());
    for limb in limbs {
        (*limb, carry) = (*limb ^ mask).carrying_add(Limb::ZERO, carry);
    }
}

/// Room for an argument, in a frame that is cleared afterwards.
pub(crate) struct Buffer<const L: usize>(Uint<L>);

impl<const L: usize> Buffer<L> {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self(Uint::ZERO)
    }

    pub(crate) fn get(&self) -> &Uint<L> {
        &self.0
    }

    /// A number congruent modulo `n` to an `input` of any length. `W` is 2`L`.
    pub(crate) fn reduced<const W: usize>(
        &mut self,
        input: Input,
        n: &Odd<Uint<L>>,
    ) -> Outcome<&Uint<L>> {
        self.folded::<W>(
            input,
            #[inline(always)]
            |wide| reduce_mod(wide, n),
        )
    }

    /// `reduced` for the modulus of `reduce`.
    #[inline(always)]
    pub(crate) fn folded<const W: usize>(
        &mut self,
        input: Input,
        reduce: impl Fn(&Uint<W>) -> Uint<L>,
    ) -> Outcome<&Uint<L>> {
        // Horner's rule, a buffer's length at a time. The odd bytes come first.
        let (step, mut end) = (Uint::<L>::BYTES, input.len());
        while end > step {
            end -= core::hint::black_box(step);
        }
        self.unsigned(input.part(0, end))?;
        while end < input.len() {
            frame!(slices W, {
                let mut both = Uint::<W>::ZERO;
                let (low, high) = both
                    .as_mut_words()
                    .split_at_mut_checked(L)
                    .unwrap_or_default();
                high.iter_mut()
                    .zip(self.0.as_words())
                    .for_each(|(to, from)| *to = *from);
                input
                    .part(end, step)
                    .load(low, step)
                    .map(|()| self.0 = reduce(&both))
            })?;
            end += step;
        }
        Ok(&self.0)
    }

    pub(crate) fn unsigned(&mut self, input: Input) -> Outcome<&Uint<L>> {
        input.load(self.0.as_mut_words(), Uint::<L>::BYTES)?;
        Ok(&self.0)
    }

    pub(crate) fn odd(&mut self, input: Input) -> Outcome<&Odd<Uint<L>>> {
        self.unsigned(input)?;
        self.as_odd()
    }

    /// What the buffer holds, unless that is even.
    #[inline(always)]
    pub(crate) fn as_odd(&self) -> Outcome<&Odd<Uint<L>>> {
        let value = &self.0;
        let low_bit = byte_at(value.as_words(), 0) & 1;
        require(reveal(low_bit.into()), RSD_ERR_EVEN_MODULUS)?;
        // SAFETY: `Odd` is `repr(transparent)`, and the value is odd. `Odd::new` would copy it.
        Ok(unsafe { &*core::ptr::from_ref(value).cast() })
    }

    pub(crate) fn nonzero(&mut self, input: Input) -> Outcome<&NonZero<Uint<L>>> {
        require(!input.fits(0), RSD_ERR_ZERO_MODULUS)?;
        let value = self.unsigned(input)?;
        // SAFETY: `NonZero` is `repr(transparent)`, and the value is not zero.
        Ok(unsafe { &*core::ptr::from_ref(value).cast() })
    }

    /// The top limb is kept for the sign, so `L` is one more than the limbs of the width.
    pub(crate) fn signed(&mut self, input: Signed) -> Outcome<&Int<L>> {
        let limit = Uint::<L>::BYTES - Limb::BYTES;
        input.magnitude.load(self.0.as_mut_words(), limit)?;
        negate_if(self.0.as_mut_limbs(), any_set([input.negative]));
        Ok(self.0.as_int())
    }
}

/// Reads the odd p and q of a key into `buffers`. If the key came with its `n`, their product is
/// compared with that before anything else is asked of them. `W` is 2`L`.
#[inline(always)]
pub(crate) fn factors<const L: usize, const W: usize>(
    [first, second]: &mut [Buffer<L>; 2],
    n: Option<Input>,
    [p, q]: [Input; 2],
) -> Outcome<[&Odd<Uint<L>>; 2]> {
    let Some(n) = n else {
        return Ok([first.odd(p)?, second.odd(q)?]);
    };
    let (p, q) = (first.unsigned(p)?, second.unsigned(q)?);
    frame!(slices W, {
        let product = &mut Buffer::<W>::new();
        let n = product.unsigned(n).map_err(|_| RSD_ERR_KEY_MISMATCH)?;
        check_product(n, p, q).map_err(code)
    })?;
    Ok([first.as_odd()?, second.as_odd()?])
}

/// An `rsd_int` whose pointer has been checked.
#[derive(Clone, Copy)]
pub(crate) struct Signed {
    pub(crate) magnitude: Input,
    negative: u8,
}

impl Signed {
    /// Requires what `Pointee::new` does, and of the magnitude what `Input::new` does.
    pub(crate) unsafe fn new(int: *const rsd_int) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let Pointee(int) = unsafe { Pointee::new(int) }?;
        Ok(Self {
            // SAFETY: the caller vouches for it.
            magnitude: unsafe { Input::new(int.bytes, int.len) }?,
            negative: int.negative,
        })
    }
}
