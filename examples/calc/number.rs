//! Arguments as numbers, and the choice of a width for them.

use num_bigint::{BigInt, BigUint, Sign};
use residuosity::{Int, Odd, Uint};

use crate::Answer;
use crate::expression::{Fault, Value, WORKING_BITS, evaluate};
use crate::input::quote;

pub const MAX_BITS: u64 = 8192;

/// Evaluates `$body` with the constant `$limbs` set to the narrowest of a few widths that has
/// `$bits` bits. The widest has room for a sign beside the largest magnitude.
///
/// Each width is compiled apart, so only the commands that take long have many.
macro_rules! with_width {
    ($bits:expr, $limbs:ident => $body:expr) => {
        $crate::number::with_width!($bits, $limbs => $body; 256, 2112; 8256)
    };
    ($bits:expr, $limbs:ident => $body:expr; $($width:literal),*; $widest:literal) => {{
        let bits: u64 = $bits;
        $(if bits <= $width {
            const $limbs: usize = residuosity::crypto_bigint::nlimbs($width);
            $body
        } else)* {
            const $limbs: usize = residuosity::crypto_bigint::nlimbs($widest);
            $body
        }
    }};
}
pub(crate) use with_width;

/// [`with_width`] for magnitudes, at the widths that the fastest multipliers serve.
macro_rules! with_even_width {
    ($bits:expr, $limbs:ident => $body:expr) => {
        $crate::number::with_width!($bits, $limbs => $body; 256, 2048; 8192)
    };
}
pub(crate) use with_even_width;

/// [`with_even_width`] for work of many powers.
macro_rules! with_close_width {
    ($bits:expr, $limbs:ident => $body:expr) => {
        $crate::number::with_width!($bits, $limbs => $body; 256, 1024, 2048, 4096, 6144; 8192)
    };
}
pub(crate) use with_close_width;

/// [`with_even_width`] for the two primes of a key.
macro_rules! with_prime_width {
    ($p:expr, $q:expr, $limbs:ident => $body:expr) => {
        $crate::number::with_width!($p.bits().max($q.bits()), $limbs => $body; 1024, 4096; 8192)
    };
}
pub(crate) use with_prime_width;

/// Exactly `N` numbers.
pub fn parse_all<const N: usize>(words: &[&str]) -> Result<[BigInt; N], String> {
    parse_all_within(words, MAX_BITS)
}

/// Exactly `N` numbers of at most so many `bits`. They are counted before any is parsed.
pub fn parse_all_within<const N: usize>(words: &[&str], bits: u64) -> Result<[BigInt; N], String> {
    if words.len() != N {
        let plural = if N == 1 { "" } else { "s" };
        return Err(format!(
            "expected {N} number{plural}, found {}",
            words.len()
        ));
    }
    let mut numbers = [BigInt::ZERO; N];
    for (number, word) in numbers.iter_mut().zip(words) {
        *number = integer(word, bits)?;
    }
    Ok(numbers)
}

/// An integer, or an element of a ring.
pub fn parse_element(word: &str) -> Result<Value, String> {
    element(word, MAX_BITS)
}

pub fn parse(word: &str) -> Result<BigInt, String> {
    integer(word, MAX_BITS)
}

fn element(word: &str, bits: u64) -> Result<Value, String> {
    match evaluate(word) {
        Ok(value) if value.a.bits().max(value.b.bits()) <= bits => Ok(value),
        Err(Fault::Malformed(cause)) => Err(format!("{} is not a number: {cause}", quote(word))),
        _ => Err(format!(
            "{} has more than {bits} bits, or a part has more than {WORKING_BITS}",
            quote(word)
        )),
    }
}

fn integer(word: &str, bits: u64) -> Result<BigInt, String> {
    match element(word, bits)? {
        Value { a, unit: None, .. } => Ok(a),
        _ => Err(format!("{} is not an integer", quote(word))),
    }
}

/// The width that holds the magnitude of every number.
pub fn bits(numbers: &[BigInt]) -> u64 {
    numbers.iter().map(BigInt::bits).max().unwrap_or(0)
}

/// The width that holds every number in two's complement.
pub fn signed_bits(numbers: &[BigInt]) -> u64 {
    let length = |number: &BigInt| 8 * number.to_signed_bytes_le().len() as u64;
    numbers.iter().map(length).max().unwrap_or(0)
}

/// The magnitude of `number`, which must fit.
pub fn magnitude<const L: usize>(number: &BigInt) -> Uint<L> {
    let mut bytes = number.magnitude().to_bytes_le();
    bytes.resize(Uint::<L>::BYTES, 0);
    Uint::from_le_slice(&bytes)
}

/// `number` in two's complement, which must fit.
pub fn signed<const L: usize>(number: &BigInt) -> Int<L> {
    let value = *magnitude::<L>(number).as_int();
    if number.sign() == Sign::Minus {
        value.wrapping_neg()
    } else {
        value
    }
}

/// `number` as a modulus, which must fit.
pub fn modulus<const L: usize>(number: &BigInt) -> Result<Odd<Uint<L>>, &'static str> {
    if number.sign() != Sign::Plus {
        return Err("the modulus is not positive");
    }
    Odd::new(magnitude(number))
        .into_option()
        .ok_or("the modulus is even")
}

/// The least nonnegative residue of `a` modulo `n`.
pub fn residue<const L: usize>(a: &BigInt, n: &Odd<Uint<L>>) -> Uint<L> {
    let n = BigInt::from(BigUint::from_bytes_le(&n.to_le_bytes()));
    magnitude(&((a % &n + &n) % &n))
}

pub fn decimal<const L: usize>(value: &Uint<L>) -> String {
    BigUint::from_bytes_le(&value.to_le_bytes()).to_string()
}

/// The numbers, with a space between them.
pub fn decimals<const L: usize>(values: &[Uint<L>]) -> String {
    values.iter().map(decimal).collect::<Vec<_>>().join(" ")
}

pub fn or_none<const L: usize>(root: Option<Uint<L>>) -> Answer {
    Ok(root.as_ref().map_or("none".into(), decimal))
}
