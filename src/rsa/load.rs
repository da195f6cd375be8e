//! Loading a stored key in place.

use super::RsaKey;
use super::components::{Components, check_arguments};
use crate::error::Error;
use crate::stored::{read, read_factors};
use crate::wipe::frame;

impl<const L: usize, const W: usize> RsaKey<L, W> {
    /// Replaces this key by a stored one whose primes the caller vouches for. After an error it is
    /// as it was. With `zeroize`, no copy of a secret is left anywhere else.
    ///
    /// The numbers are big-endian, and may have any leading zeros. The time follows their lengths,
    /// so store `p` and `q` at a fixed length. For a key from outside, call [`import`](Self::import).
    ///
    /// # A damaged store
    ///
    /// A key whose p is damaged can still take roots that pass their check, and one of those gives
    /// away q. So the load is refused unless `n` is `p`·`q`, which catches any damage to one of
    /// the three. `p` and `q` may come in either order.
    ///
    /// The other numbers say nothing of `e`. A damaged one is refused, or gives a sound key for
    /// that exponent, whose signatures will not verify. Nor is the check a MAC: authenticate a store
    /// that an attacker can write.
    ///
    /// # Errors
    ///
    /// - [`Error::TooLarge`] if `p` or `q` does not fit `L` limbs, or `e` 256 bits.
    /// - [`Error::KeyMismatch`] unless `n` = `p`·`q`.
    /// - [`Error::NotPrime`] if `p` or `q` is even, and those of [`new_trusted`](Self::new_trusted).
    ///
    /// # Example
    ///
    /// ```
    /// use residuosity::crypto_bigint::{U64, U128};
    /// use residuosity::{Error, RsaKey};
    ///
    /// let (n, e) = (3233_u16.to_be_bytes(), [17]);
    /// let mut key = RsaKey::<{ U64::LIMBS }, { U128::LIMBS }>::empty();
    /// key.load_trusted(&n, &e, &[61], &[53])?;
    /// assert_eq!(key.load_trusted(&n, &e, &[61 ^ 32], &[53]), Err(Error::KeyMismatch));
    /// assert_eq!(*key.d(), U128::from_u32(413));
    /// # Ok::<(), residuosity::Error>(())
    /// ```
    pub fn load_trusted(&mut self, n: &[u8], e: &[u8], p: &[u8], q: &[u8]) -> Result<(), Error> {
        frame!(L, {
            // Only a whole key is copied over this one.
            let mut draft = Components::ZERO;
            read_factors::<L, W>(&mut draft.primes, n, [p, q])?;
            read(draft.e.as_mut_limbs(), e)?;
            check_arguments(&draft.primes[0], &draft.primes[1], &draft.e)?;
            draft.derive_all()?;
            self.components = draft;
            Ok(())
        })
    }
}
