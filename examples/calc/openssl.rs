//! Numbers as `openssl rsa -text` prints them:
//!
//! ```text
//! modulus:
//!     00:b6:89:66:3a:06:30:0c:c1:78:c2:a9:3a:4b:b8:
//!     95:6d:7a:c1:4a:1e:37:8a:ad
//! publicExponent: 65537 (0x10001)
//! ```

use crate::expression::evaluate;
use crate::hex;
use crate::input::quote;

/// What stands before each number of a private key, and of a public key or a certificate.
const LABELS: [&str; 9] = [
    "modulus:",
    "publicExponent:",
    "privateExponent:",
    "prime1:",
    "prime2:",
    "exponent1:",
    "exponent2:",
    "coefficient:",
    "exponent:",
];

pub fn is_label(word: &str) -> bool {
    LABELS.iter().any(|label| label.eq_ignore_ascii_case(word))
}

/// The words without labels, and with each one that ends in a colon joined to the next. A number
/// that is cut short by a label or an option keeps its last colon, for the parser to refuse.
pub fn join_lines(words: &[&str]) -> Vec<String> {
    let goes_on = |line: &&str, next: &&str| {
        line.ends_with(':') && !is_label(line) && !is_label(next) && !next.starts_with("--")
    };
    let numbers = words.chunk_by(goes_on).filter(|lines| !is_label(lines[0]));
    numbers.map(<[&str]>::concat).collect()
}

/// The words with each pair such as `65537 (0x10001)` as its hex alone, which `--hex` cannot change.
pub fn join_pairs(words: Vec<String>) -> Result<Vec<String>, String> {
    let mut joined: Vec<String> = Vec::new();
    for word in words {
        let in_brackets = word
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let is_hex = |text: &&str| hex::strip_prefix(text).is_some_and(hex::is_digits);
        match (joined.last_mut(), in_brackets.filter(is_hex)) {
            (Some(decimal), Some(hex)) if decimal.bytes().all(|byte| byte.is_ascii_digit()) => {
                if evaluate(decimal) != evaluate(hex) {
                    let (decimal, hex) = (quote(decimal), quote(hex));
                    return Err(format!("{decimal} and {hex} in its brackets differ"));
                }
                *decimal = hex.into();
            }
            _ => joined.push(word),
        }
    }
    Ok(joined)
}
