//! From the words after a command's name to its operands, one word for each.

use crate::expression::evaluate;
use crate::{hex, openssl};

/// What follows an option.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Takes {
    Nothing,
    Number,
    /// A length in bits, or a degree. People write those in decimal, whatever the other numbers are in.
    Count,
}

/// The options that belong to a command, and so may stand in a line of input too.
const OPTIONS: [(&str, Takes); 10] = [
    ("--blum", Takes::Nothing),
    ("--c2sp", Takes::Number),
    ("--exponent", Takes::Number),
    ("--hex", Takes::Nothing),
    ("--legacy", Takes::Nothing),
    ("--modulus", Takes::Number),
    ("--one-mod-two-to", Takes::Count),
    ("--residue", Takes::Number),
    ("--safe", Takes::Nothing),
    ("--seed", Takes::Number),
];

/// The commands whose one number may be spread over the rest of the line.
const JOINING: [&str; 3] = ["prime", "safe-prime", "nonresidue"];

/// The fewest operands that `command` takes, or 0 if there is no such command.
pub fn needed(command: &str) -> usize {
    match command {
        "prime" | "safe-prime" | "nonresidue" | "random-nonresidue" | "random-prime"
        | "rsa-key" => 1,
        "jacobi" | "kronecker" | "legendre" | "euler" | "pseudosquare" | "inverse"
        | "remainder" | "igcd" | "miller-rabin" | "sqrt" | "cbrt" | "fourth-root" | "is-cube"
        | "is-fourth-power" | "partition" | "cubic" | "quartic" | "cubic-character"
        | "quartic-character" | "gcd" | "divide" => 2,
        "pow" | "rsa-complete" | "rsa-recover" | "rsa-public" | "rsa-fips" | "sqrt-pq"
        | "all-sqrts-pq" | "principal-sqrt" | "rabin-williams" | "sqrt-power" => 3,
        "rsa-root" | "crt" | "residue-class" => 4,
        _ => 0,
    }
}

/// Which operand of `command` is a count: its BITS or its K. The K of `sqrt-power` is an exponent, and
/// is read as one after `^` is.
fn place_of_count(command: &str) -> Option<usize> {
    match command {
        "random-prime" | "rsa-key" => Some(0),
        "random-nonresidue" => Some(1),
        "residue-class" => Some(2),
        _ => None,
    }
}

fn takes(option: &str) -> Option<Takes> {
    let entry = OPTIONS.iter().find(|(name, _)| *name == option);
    entry.map(|(_, takes)| *takes)
}

/// Whether `word` is an option of some command, with or without `=VALUE`.
pub fn is_option(word: &str) -> bool {
    takes(word.split_once('=').map_or(word, |(name, _)| name)).is_some()
}

pub fn is_hex_flag(word: &str) -> bool {
    word.eq_ignore_ascii_case("--hex")
}

/// The operands and options of `command`, as the parser of single words wants them. `--hex` is
/// applied and removed; `all_hex` says that it was given for all commands.
pub fn read(command: &str, words: &[&str], all_hex: bool) -> Result<Vec<String>, String> {
    let all_hex: bool = all_hex || words.iter().any(|word| is_hex_flag(word));
    let (mut operands, is_pasted) = gather(command, words)?;
    // OpenSSL's colons show where a number ends, so what follows one is another.
    if JOINING.contains(&command)
        && !is_pasted
        && let Some(number) = hex::join(&operands, all_hex)?
    {
        return Ok(vec![number]);
    }
    let places: Vec<usize> = places(&operands);
    let count: Option<&usize> = place_of_count(command).and_then(|place| places.get(place));
    // No key of under 2048 bits is made without `--legacy`, so there `800` can only be hex.
    let needs_2048: bool = command == "rsa-key" && !operands.iter().any(|word| word == "--legacy");
    let is_too_short = |word: &str| needs_2048 && word.parse().is_ok_and(|bits: u32| bits < 2048);
    for i in 0..operands.len() {
        let is_count: bool =
            count == Some(&i) || i > 0 && takes(&operands[i - 1]) == Some(Takes::Count);
        let word: &str = &operands[i];
        let is_hex: bool = match (all_hex, is_count) {
            _ if word.starts_with("--") => false,
            // A count such as `ff` has no reading but hex.
            (true, true) => evaluate(word).is_err() || is_too_short(word),
            (true, false) => true,
            (false, true) => false,
            // Beside a run of hex, a second number such as `10001` would be in doubt.
            (false, false) => needed(command) == 1 && places.contains(&i) && hex::is_long_run(word),
        };
        if is_hex {
            operands[i] = hex::mark(word);
        }
    }
    Ok(operands)
}

/// Whether an operand is missing. `65537 (0x10001)` counts as one if the words come from
/// `several_lines`, even where two would complete the command.
pub fn are_too_few(command: &str, words: &[&str], several_lines: bool) -> bool {
    let mut operands = gather(command, words).map(|(operands, _)| operands);
    if several_lines {
        operands = operands.and_then(openssl::join_pairs);
    }
    operands.is_ok_and(|operands| places(&operands).len() < needed(command))
}

/// One word for each of OpenSSL's numbers, each option and each option's value, and none for
/// `--hex`. Also whether there was a label or a line that ends in a colon.
fn gather(command: &str, words: &[&str]) -> Result<(Vec<String>, bool), String> {
    let mut split: Vec<&str> = Vec::new();
    for &word in words.iter().filter(|word| !is_hex_flag(word)) {
        match word.split_once('=') {
            Some((name, value)) if has_value(name) => split.extend([name, value]),
            _ => split.push(word),
        }
    }
    let is_pasted: bool = split.iter().any(|word| word.ends_with(':'));
    let operands: Vec<String> = openssl::join_lines(&split);
    // Brackets also make an expression, so `jacobi 5 (0x7)` has two operands, as it needs.
    let found: usize = places(&operands).len();
    let fits: bool =
        found == needed(command) || found == 4 && matches!(command, "cubic" | "quartic");
    if fits && !is_pasted {
        return Ok((operands, is_pasted));
    }
    Ok((openssl::join_pairs(operands)?, is_pasted))
}

fn has_value(option: &str) -> bool {
    takes(option).is_some_and(|takes| takes != Takes::Nothing)
}

/// The indices of the words that are neither an option nor an option's value.
fn places(words: &[String]) -> Vec<usize> {
    let is_operand = |&i: &usize| !is_option(&words[i]) && (i == 0 || !has_value(&words[i - 1]));
    (0..words.len()).filter(is_operand).collect()
}
