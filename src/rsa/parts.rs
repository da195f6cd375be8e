//! The numbers that a host sends for a key, and how a whole key is drafted from them.

use core::fmt;

use crypto_bigint::{Choice, U256, Uint};

use super::components::{Components, Piece, check_exponent, less_one};
use crate::budget::{Budget, Stop};
use crate::error::Error;
use crate::gcd::{divide, invert};
use crate::limbs::{assign_if, equal, is_less, is_zero, reveal, shift_right};
use crate::stored::{check_product, read};
use crate::wipe::frame;

/// What a host has sent of an RSA private key, for [`RsaKey::import`](crate::RsaKey::import).
///
/// Each number is big-endian, may have any leading zeros, and is **empty if it was not sent**. Any of
/// these sets makes a key, and each further part is checked against that key.
///
/// | Parts | Sent by |
/// |---|---|
/// | `n`, `e`, `d` | PKCS #11, JWK |
/// | `n`, `e`, and `p` or `q` | a TPM |
/// | `p`, `q`, `dp`, `dq` | PIV, with `qinv` |
/// | `p`, `q`, `e` | OpenPGP cards |
///
/// `Debug` shows none of them.
#[derive(Clone, Copy, Default)]
pub struct RsaParts<'a> {
    /// The modulus.
    pub n: &'a [u8],
    /// The public exponent. Without it, it is the inverse of `dp` or `dq` for the larger prime, and
    /// so must be below that prime.
    pub e: &'a [u8],
    /// Any inverse of e modulo lcm(p − 1, q − 1), such as the one modulo (p − 1)(q − 1). The key keeps
    /// the least.
    pub d: &'a [u8],
    /// The first prime.
    pub p: &'a [u8],
    /// The second prime.
    pub q: &'a [u8],
    /// d mod (p − 1).
    pub dp: &'a [u8],
    /// d mod (q − 1).
    pub dq: &'a [u8],
    /// 1/q mod p.
    pub qinv: &'a [u8],
}

impl fmt::Debug for RsaParts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RsaParts").finish_non_exhaustive()
    }
}

// The bits of `Draft::has`, in the order of the fields of `RsaParts`.
const N: u32 = 1;
const E: u32 = 1 << 1;
const D: u32 = 1 << 2;
const P: u32 = 1 << 3;
const Q: u32 = 1 << 4;
const DP: u32 = 1 << 5;
const DQ: u32 = 1 << 6;
const QINV: u32 = 1 << 7;

/// A key that is being put together. The order of the calls is [`read`](Self::read),
/// [`pair_primes`](Self::pair_primes) and [`complete`](Self::complete).
#[derive(Clone, Copy)]
pub(super) struct Draft<const L: usize, const W: usize> {
    /// The parts that were sent. The others are 0.
    pub(super) sent: Components<L, W>,
    pub(super) key: Components<L, W>,
    /// Which parts were sent. That is public.
    has: u32,
    /// How many pieces of [`Self::complete`] are done.
    done: u32,
}

impl<const L: usize, const W: usize> Draft<L, W> {
    pub(super) const EMPTY: Self = Self {
        sent: Components::ZERO,
        key: Components::ZERO,
        has: 0,
        done: 0,
    };

    fn has_all(&self, parts: u32) -> bool {
        self.has & parts == parts
    }

    pub(super) fn has_a_prime(&self) -> bool {
        self.has & (P | Q) != 0
    }

    /// Copies the parts into an empty draft. Each is read once, so what is checked is what is used.
    /// The caller must be a `frame!`.
    pub(super) fn read(&mut self, parts: &RsaParts<'_>) -> Result<(), Error> {
        let sent = &mut self.sent;
        let ([p, q], [dp, dq]) = (&mut sent.primes, &mut sent.exponents);
        let fields = &mut [
            (&mut sent.n.as_mut_limbs()[..], parts.n),
            (sent.e.as_mut_limbs(), parts.e),
            (sent.d.as_mut_limbs(), parts.d),
            (p.as_mut_limbs(), parts.p),
            (q.as_mut_limbs(), parts.q),
            (dp.as_mut_limbs(), parts.dp),
            (dq.as_mut_limbs(), parts.dq),
            (sent.q_inverse.as_mut_limbs(), parts.qinv),
        ];
        for (limbs, bytes) in fields.iter_mut().rev() {
            read(limbs, bytes)?;
            self.has = self.has << 1 | u32::from(!bytes.is_empty());
        }
        let gives_primes = [P | Q, N | P, N | Q, N | E | D].map(|set| self.has_all(set));
        if !gives_primes.contains(&true) || !(self.has_all(E) || self.has_all(DP | DQ)) {
            return Err(Error::MissingPart);
        }
        if self.has_all(E) {
            check_exponent(&self.sent.e)?;
        }
        self.key.primes = self.sent.primes;
        Ok(())
    }

    /// Finds a prime that is missing from the other one, and checks the two against n. If neither
    /// was sent, the caller has put both in `key`. Afterwards they are odd, distinct and above 1.
    pub(super) fn pair_primes(&mut self) -> Result<(), Error> {
        frame!(W, {
            let (n, has_n) = (&self.sent.n, self.has_all(N));
            let [p, q] = &mut self.key.primes;
            let lone = match self.has & (P | Q) {
                P => Some((&*p, &mut *q)),
                Q => Some((&*q, &mut *p)),
                _ => None,
            };
            if let Some((prime, other)) = lone {
                // For the divisor 0 the results mean nothing, and `check_product` refuses them.
                let (quotient, rest) = divide(n, prime);
                if reveal((!is_zero(&rest) | equal(prime, &Uint::ONE)).into()) {
                    return Err(Error::KeyMismatch);
                }
                if !reveal(is_zero(&shift_right(&quotient, Uint::<L>::BITS)).into()) {
                    let is_odd = reveal(n.is_odd().into());
                    return Err(if is_odd {
                        Error::TooLarge
                    } else {
                        Error::BadModulus
                    });
                }
                *other = quotient.resize();
            }
            if has_n {
                check_product(n, p, q)?;
            }
            let is_trivial = equal(p, &Uint::ONE) | equal(q, &Uint::ONE) | equal(p, q);
            if reveal((p.is_odd() & q.is_odd() & !is_trivial).into()) {
                Ok(())
            } else {
                Err(Error::BadModulus)
            }
        })
    }

    /// Derives the rest of the key, and compares it with what was sent.
    pub(super) fn complete(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        const DERIVED: u32 = 1 + Piece::ALL.len() as u32;
        // Each pass does one of nine pieces or the last comparison, and the count starts again at
        // most once.
        loop {
            budget.spend(48)?;
            let piece = Piece::ALL.get((self.done as usize).wrapping_sub(1));
            if self.done == 0 {
                self.find_exponent()?;
            } else if let Some(&piece) = piece {
                self.key.derive(piece).map_err(|error| match error {
                    Error::NotPrime => Error::BadModulus,
                    _ if self.has_all(E) => error,
                    _ => Error::KeyMismatch,
                })?;
            } else if self.done < DERIVED + 2 {
                self.check_d(usize::from(self.done > DERIVED))?;
            } else if self.matches() {
                return Ok(());
            } else if self.has_a_prime() {
                return Err(Error::KeyMismatch.into());
            } else {
                // The order of the primes was our choice, and the host's may be the other.
                let [p, q] = &mut self.key.primes;
                frame!(slices L, core::mem::swap(p, q));
                (self.has, self.done) = (self.has | P, 0);
            }
            self.done += 1;
        }
    }

    /// Sets e, from the exponent of the larger prime if it was not sent.
    fn find_exponent(&mut self) -> Result<(), Error> {
        frame!(L, {
            if self.has_all(E) {
                self.key.e = self.sent.e;
                return Ok(());
            }
            let ([p, q], [dp, dq]) = (&self.key.primes, &self.sent.exponents);
            let (mut prime, mut exponent, q_is_larger) = (*p, *dp, is_less(p, q));
            assign_if(&mut prime, q, q_is_larger);
            assign_if(&mut exponent, dq, q_is_larger);
            let (e, exists) = invert(&exponent, &less_one(&prime));
            if !reveal((exists & is_zero(&shift_right(&e, U256::BITS))).into()) {
                return Err(Error::KeyMismatch);
            }
            self.key.e = e.resize();
            check_exponent(&self.key.e)
        })
    }

    /// A d that was sent must leave the key's own remainder modulo one prime less 1.
    fn check_d(&self, side: usize) -> Result<(), Error> {
        frame!(W, {
            if self.has_all(D) {
                let (_, rest) = divide(&self.sent.d, &less_one(&self.key.primes[side & 1]));
                if !reveal(equal(&rest, &self.key.exponents[side & 1]).into()) {
                    return Err(Error::KeyMismatch);
                }
            }
            Ok(())
        })
    }

    /// Whether n, dP, dQ and qInv, where sent, are the key's. It leaks only its answer. n is compared
    /// a second time, in case a prime has been damaged while a job was paused.
    fn matches(&self) -> bool {
        frame!(slices W, {
            let (sent, key) = (&self.sent, &self.key);
            let mut matches = Choice::TRUE;
            for (part, is_equal) in &[
                (N, equal(&sent.n, &key.n)),
                (DP, equal(&sent.exponents[0], &key.exponents[0])),
                (DQ, equal(&sent.exponents[1], &key.exponents[1])),
                (QINV, equal(&sent.q_inverse, &key.q_inverse)),
            ] {
                if self.has_all(*part) {
                    matches &= *is_equal;
                }
            }
            reveal(matches.into())
        })
    }
}
