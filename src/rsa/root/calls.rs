//! The private operation with no pause, and what it shares with its job: the checks of the
//! arguments, and returning a root by value.

use core::mem::MaybeUninit;
use core::ptr;

use crypto_bigint::Uint;
use rand_core::TryCryptoRng;

use super::Root;
use super::copies::{Argument, Output, output, twice};
use super::release::Digit;
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::{is_less, is_zero, reveal, shift_right};
use crate::modular::{Power, Turn};
use crate::random::{Generator, Source};
use crate::rsa::RsaKey;
use crate::rsa::components::Components;
use crate::wipe::frame;

impl<const L: usize, const W: usize> RsaKey<L, W> {
    /// [`root`](Self::root), written to `root` as big-endian bytes with leading zeros.
    ///
    /// Prefer this where an attacker may glitch the CPU. The bytes are checked where they lie, after
    /// the last copy, so that a call that returns after one skipped instruction, flipped flag or
    /// flipped register bit leaves nothing in them that helps to factor n. It may leave zeros.
    ///
    /// That does not cover a crash, a fault in the call's first instructions, which acts as other
    /// arguments, or one in your own copies. So pass the buffer that you will send, and send it only
    /// after `Ok`. `docs/security.md` has the fault model and its limits.
    ///
    /// # Errors
    ///
    /// Those of [`root`](Self::root), and [`Error::BufferTooSmall`] if `root` is too short for n.
    /// [`Error::FaultDetected`] may leave zeros in `root`. No other error writes to it.
    ///
    /// # Example
    ///
    /// ```
    /// use residuosity::RsaKey;
    /// use residuosity::crypto_bigint::{Odd, U64, U128, U256};
    ///
    /// let [p, q] = [61, 53].map(|p| Odd::new(U64::from_u32(p)).unwrap());
    /// let key = RsaKey::new_trusted(&p, &q, &U256::from_u32(17))?;
    /// let mut root = [0; 2];
    /// key.root_into(&U128::from_u32(2790), &mut getrandom::SysRng, &mut root)?;
    /// assert_eq!(root, [0, 65]);
    /// # Ok::<(), residuosity::Error>(())
    /// ```
    pub fn root_into<R: TryCryptoRng + ?Sized>(
        &self,
        a: &Uint<W>,
        mut rng: &mut R,
        root: &mut [u8],
    ) -> Result<(), Error> {
        let (a, root) = (&Argument::new(twice(a)), &output(root));
        check_room(&self.components.n, root)?;
        run_into(&self.components, a, &mut rng, root)
    }
}

/// [`RsaKey::root`].
#[inline(always)]
pub(in crate::rsa) fn run<const L: usize, const W: usize>(
    key: &Components<L, W>,
    a: &Uint<W>,
    rng: &mut dyn Generator,
) -> Result<Uint<W>, Error> {
    let a = &Argument::new(twice(a));
    frame!(slices W, in_place(
        #[inline(always)]
        || Ok(Uint::ZERO),
        |result| {
            if let Ok(root) = result
                && let Err(error) = run_into(key, a, rng, &output(root.as_mut_limbs()))
            {
                *result = Err(error);
            }
        },
    ))
}

pub(super) fn run_into<const L: usize, const W: usize, D: Digit>(
    key: &Components<L, W>,
    a: &Argument<'_, W>,
    rng: &mut dyn Generator,
    output: &Output<'_, D>,
) -> Result<(), Error> {
    frame!(L, {
        check_argument(key, a.copies[0])?;
        let (mut root, mut power) = (Root::IDLE, Power::idle());
        root.start_from_both(a);
        let ended = root.advance(key, &mut power, &mut Source::new(rng), &mut Turn::whole());
        root.release(ended, output).map_err(Stop::into_error)
    })
}

/// The caller must be a `frame!`.
pub(in crate::rsa) fn check_argument<const L: usize, const W: usize>(
    key: &Components<L, W>,
    a: &Uint<W>,
) -> Result<(), Error> {
    // A pointer that was spoilt before it was taken twice may point into the key, whose bytes a
    // root would give away. A caller can name only n, d and e there.
    let offset = ptr::from_ref(a)
        .addr()
        .wrapping_sub(ptr::from_ref(key).addr());
    let overlaps = offset < size_of_val(key) || offset.wrapping_neg() < size_of_val(a);
    if reveal(is_zero(&key.n).into()) {
        Err(Error::NoKey)
    } else if !reveal(is_less(a, &key.n).into()) {
        Err(Error::OutOfRange)
    } else if overlaps && !ptr::eq(a, &key.d) && !ptr::addr_eq(a, &key.e) {
        Err(Error::FaultDetected)
    } else {
        Ok(())
    }
}

/// Checks for room for `n`, so that the error says nothing about a root.
pub(in crate::rsa) fn check_room<const W: usize>(
    n: &Uint<W>,
    output: &Output<'_, u8>,
) -> Result<(), Error> {
    let bytes = output[0].len();
    if bytes >= Uint::<W>::BYTES
        || frame!(W, reveal(is_zero(&shift_right(n, 8 * bytes as u32)).into()))
    {
        Ok(())
    } else {
        Err(Error::BufferTooSmall)
    }
}

/// `initial()`, as `change` leaves it.
///
/// An optimising compiler hands a lone call the place of the result itself, so that no unchecked
/// move follows `change`. It does not do that for a variable that is initialised beforehand.
#[inline(always)]
#[allow(unsafe_code, reason = "safe code cannot name the place of a result")]
pub(in crate::rsa) fn in_place<T>(initial: impl FnOnce() -> T, change: impl FnOnce(&mut T)) -> T {
    #[inline(never)]
    fn fill<T>(
        place: &mut MaybeUninit<T>,
        initial: impl FnOnce() -> T,
        change: impl FnOnce(&mut T),
    ) {
        change(place.write(initial()));
    }
    let mut place = MaybeUninit::uninit();
    fill(&mut place, initial, change);
    // SAFETY: `fill` has written it.
    unsafe { place.assume_init() }
}
