//! RSA keys by the textbook, and the key that `docs/rsa.md` says a random stream gives.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use crate::prime::{is_strong_liar, small_factor};

/// n, d, dP, dQ and qInv, if e and q have their inverses.
pub fn complete(p: &BigUint, q: &BigUint, e: &BigUint) -> Option<[BigUint; 5]> {
    let (p1, q1) = (p - 1u8, q - 1u8);
    let d = e.modinv(&p1.lcm(&q1))?;
    Some([p * q, d, e.modinv(&p1)?, e.modinv(&q1)?, q.modinv(p)?])
}

/// s^e mod n, if n and e are odd and above 1, and s is below n.
pub fn public(s: &BigUint, n: &BigUint, e: &BigUint) -> Option<BigUint> {
    let is_valid = |x: &BigUint| x.is_odd() && !x.is_one();
    (is_valid(n) && is_valid(e) && s < n).then(|| s.modpow(e, n))
}

/// [`primes_for_exponent`] with e = 65537.
pub fn primes_of_stream(bits: u32, stream: &mut impl Iterator<Item = u8>) -> [BigUint; 2] {
    primes_for_exponent(bits, 65537, stream)
}

/// The primes of the key of `bits` bits. The stream must not be built to deceive two strong tests.
pub fn primes_for_exponent(
    bits: u32,
    e: u32,
    stream: &mut impl Iterator<Item = u8>,
) -> [BigUint; 2] {
    let mut next_prime = || loop {
        let mut bytes: Vec<u8> = stream.take(bits as usize / 16).collect();
        bytes[0] |= 0b1100_0000;
        *bytes.last_mut().unwrap() |= 0b111;
        let n = BigUint::from_bytes_be(&bytes);
        if small_factor(&n, 2000).is_none()
            && (e == 65537 || (&n - 1u8).gcd(&e.into()).is_one())
            && [2u8, 3].iter().all(|&a| is_strong_liar(&a.into(), &n))
        {
            return n;
        }
    };
    loop {
        let [p, q] = [next_prime(), next_prime()];
        let (p1, q1) = (&p - 1u8, &q - 1u8);
        if p1.gcd(&q1).bits() <= 32 && (p1 * q1).gcd(&e.into()).is_one() {
            return [p, q];
        }
    }
}
