//! Hex that has no `0x`, or that a standard or a tool has printed in groups.

use crate::input::quote;

/// The fewest digits in a run that is taken for hex with nothing to say so: 128 bits.
const LONG_RUN: usize = 32;

/// A string of bytes, in which leading zeros count. It may have `0x`, or colons.
pub fn bytes(word: &str) -> Result<Vec<u8>, String> {
    let digits: String = strip_prefix(word).unwrap_or(word).replace(':', "");
    let byte = |i| u8::from_str_radix(digits.get(i..i + 2).filter(|two| is_digits(two))?, 16).ok();
    let bytes: Option<Vec<u8>> = (0..digits.len()).step_by(2).map(byte).collect();
    bytes.ok_or_else(|| format!("{} is not bytes of two hex digits", quote(word)))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

pub fn strip_prefix(word: &str) -> Option<&str> {
    word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"))
}

/// Whether `word` is plainly hex, though it has no `0x`. One letter alone could be a slip in a
/// decimal number, or the `e` of a power of ten.
pub fn is_long_run(word: &str) -> bool {
    word.len() >= LONG_RUN && is_digits(word) && word.matches(char::is_alphabetic).count() >= 2
}

/// Several words as one number, if something shows that they are hex: `--hex`, a first `0x`, colons,
/// or a letter among even groups. `12 13` is two numbers, and `0x61 64` is refused as it may be two.
pub fn join(words: &[String], all_hex: bool) -> Result<Option<String>, String> {
    let [first, rest @ ..] = words else {
        return Ok(None);
    };
    let Some(last) = rest.last() else {
        return Ok(None);
    };
    let head: &str = strip_prefix(first).unwrap_or(first);
    let is_even: bool =
        head.len() <= last.len() && rest.iter().all(|word| word.len() == last.len());
    let (has_prefix, has_colons) = (head.len() < first.len(), first.contains(':'));
    let number: String = if has_colons {
        words.join(":").replace("::", ":")
    } else {
        let digits: String = [head, &rest.concat()].concat();
        let is_grouped: bool =
            is_even && last.len().is_multiple_of(2) && digits.contains(char::is_alphabetic);
        if !(is_digits(&digits) && (all_hex || has_prefix || is_grouped)) {
            return Ok(None);
        }
        format!("0x{digits}")
    };
    // The first word is a whole number as it stands, and the last may be one too. Any two of these
    // show that the last is a group after all.
    let is_long: bool = last.len() >= 8;
    let is_in_series: bool = rest.len() >= 3 || !rest.iter().all(|word| is_decimal(word));
    let is_alike: bool = is_even && (rest.len() > 1 || head.len() == last.len());
    let signs = [is_alike, is_long, is_in_series]
        .into_iter()
        .filter(|&sign| sign);
    if (has_prefix || has_colons) && is_decimal(last) && signs.count() < 2 {
        let last: String = quote(last);
        return Err(format!(
            "expected 1 number, but {last} may be another; if it is more hex, remove the space before it"
        ));
    }
    Ok(Some(number))
}

/// Whether someone might write `word` for a decimal number. Nobody pads one with zeros.
fn is_decimal(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit()) && (word == "0" || !word.starts_with('0'))
}

/// `text` with `0x` before each number that lacks it.
pub fn mark(text: &str) -> String {
    if text.contains(':') {
        return text.into();
    }
    let mark = |piece: &str| {
        let is_bare =
            piece.starts_with(|c: char| c.is_ascii_hexdigit()) && strip_prefix(piece).is_none();
        [if is_bare { "0x" } else { "" }, piece].concat()
    };
    let ends_number = |c: char| !c.is_alphanumeric() && c != '_';
    text.split_inclusive(ends_number).map(mark).collect()
}
