//! `cubic`, `quartic`, `gcd` and `divide`.

use num_bigint::BigInt;
use residuosity::subtle::CtOption;
use residuosity::{Cubic, Error, PowerSymbol, Quartic, Ring, RingInteger, classic};
use residuosity::{cubic_symbol, cubic_symbol_vartime, quartic_symbol, quartic_symbol_vartime};

use crate::expression::Unit;
use crate::number::{parse_all, parse_element, signed, signed_bits, with_width};
use crate::{Algorithm, Answer};

/// Even quotients can take exponentially many steps.
const MAX_STEPS: u64 = 1 << 16;

/// The words, with each element that is printed in three joined up, as Julia's `3 + 2im` is. The
/// last must name its ring, or `1 - 2 3 - 4` could be four coordinates as well as two elements.
fn joined(mut words: &[&str]) -> Result<Vec<String>, String> {
    if words.len() > 6 {
        return Err(format!("expected 2 elements, found {} words", words.len()));
    }
    let has_unit = |word| parse_element(word).is_ok_and(|value| value.unit.is_some());
    let mut operands: Vec<String> = Vec::new();
    while !words.is_empty() {
        let count: usize = match words {
            [_, "+" | "-" | "\u{2212}", last, ..] if has_unit(last) => 3,
            _ => 1,
        };
        operands.push(words[..count].concat());
        words = &words[count..];
    }
    Ok(operands)
}

/// The coordinates of two elements, and the ring that they name, if any.
fn elements(words: &[String]) -> Result<([BigInt; 4], Option<Unit>), String> {
    let [x, y] = words else {
        return Err(format!("expected 2 elements, found {}", words.len()));
    };
    let (x, y) = (parse_element(x)?, parse_element(y)?);
    let unit = x
        .common_unit(&y)
        .map_err(|_| "one element has i and the other w")?;
    Ok(([x.a, x.b, y.a, y.b], unit))
}

/// The operands of a symbol: two elements of this ring, or their four coordinates.
pub fn coordinates(words: &[&str], ring: Unit) -> Result<[BigInt; 4], String> {
    let operands: Vec<String> = joined(words)?;
    match operands.len() {
        4 => parse_all(words),
        2 => match elements(&operands)? {
            (_, Some(unit)) if unit != ring => Err("cubic takes w, and quartic takes i".into()),
            (numbers, _) => Ok(numbers),
        },
        count => Err(format!("expected 4 numbers or 2 elements, found {count}")),
    }
}

#[derive(Clone, Copy)]
pub enum Division {
    Gcd,
    GcdVartime,
    Divide,
}

pub fn division(words: &[&str], operation: Division) -> Answer {
    let (numbers, unit) = elements(&joined(words)?)?;
    // Two spare bits hold any quotient, remainder or associate.
    with_width!(signed_bits(&numbers) + 2, L => match unit {
        Some(Unit::Eisenstein) => divide::<Cubic, L>(&numbers, operation),
        Some(Unit::Gaussian) => divide::<Quartic, L>(&numbers, operation),
        None => Err("the answer depends on the ring; name it, as in 6+0i or 6+0w, or try igcd".into()),
    }; 256; 8256)
}

/// Elements are printed with no spaces, so that they can be read back.
fn divide<R: Ring, const L: usize>(numbers: &[BigInt; 4], operation: Division) -> Answer {
    let (x, y) = operands::<R, L>(numbers);
    let text = |element: RingInteger<R, L>| element.to_string().replace(' ', "");
    Ok(match operation {
        Division::Gcd => text(x.gcd(&y).into_option().ok_or(Error::Overflow)?),
        Division::GcdVartime => text(x.gcd_vartime(&y)?),
        Division::Divide => <[_; 2]>::from(x.div_rem_vartime(&y)?).map(text).join(" "),
    })
}

pub fn cubic(numbers: [BigInt; 4], algorithm: Algorithm) -> Answer {
    with_width!(signed_bits(&numbers), L => {
        let (x, y) = &operands::<_, L>(&numbers);
        let symbol = match algorithm {
            Algorithm::Ct => explain(cubic_symbol(x, y), y),
            Algorithm::Vartime => cubic_symbol_vartime(x, y),
            _ => return published(x, y, algorithm, "cubic"),
        };
        Ok(symbol?.to_string())
    })
}

pub fn quartic(numbers: [BigInt; 4], algorithm: Algorithm) -> Answer {
    with_width!(signed_bits(&numbers), L => {
        let (x, y) = &operands::<_, L>(&numbers);
        let symbol = match algorithm {
            Algorithm::Ct => explain(quartic_symbol(x, y), y),
            Algorithm::Vartime => quartic_symbol_vartime(x, y),
            _ => return published(x, y, algorithm, "quartic"),
        };
        Ok(symbol?.to_string())
    })
}

fn published<R: Ring, const L: usize>(
    x: &RingInteger<R, L>,
    y: &RingInteger<R, L>,
    algorithm: Algorithm,
    command: &str,
) -> Answer {
    let counted = match algorithm {
        Algorithm::EuclidExact => classic::euclid_exact(x, y),
        Algorithm::EuclidApprox => classic::euclid_approx(x, y),
        Algorithm::EvenQuotient => classic::even_quotient(x, y, MAX_STEPS),
        _ => return algorithm.unsupported(command),
    };
    Ok(counted?.value.to_string())
}

fn operands<R: Ring, const L: usize>(
    numbers: &[BigInt; 4],
) -> (RingInteger<R, L>, RingInteger<R, L>) {
    let [a, b, c, d] = numbers.each_ref().map(signed);
    (RingInteger::new(a, b), RingInteger::new(c, d))
}

/// A constant-time symbol does not say what was wrong with its denominator.
fn explain<R: Ring, const L: usize>(
    symbol: CtOption<PowerSymbol<R>>,
    denominator: &RingInteger<R, L>,
) -> Result<PowerSymbol<R>, Error> {
    symbol.into_option().ok_or(if denominator.is_zero().into() {
        Error::ZeroDenominator
    } else {
        Error::RamifiedDenominator
    })
}
