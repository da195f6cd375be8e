//! `calc`'s parser: any text must end within its limits, no step from lines to operands may lose a
//! digit, and a sum or product that it is given must be the sum or product of the parts.

#![no_main]

#[path = "../../examples/calc/command.rs"]
mod command;
#[path = "../../examples/calc/expression.rs"]
mod expression;
#[path = "../../examples/calc/hex.rs"]
mod hex;
#[path = "../../examples/calc/input.rs"]
mod input;
#[path = "../../examples/calc/openssl.rs"]
mod openssl;
#[path = "../../examples/calc/operands.rs"]
mod operands;

use expression::{WORKING_BITS, evaluate};

/// A command of each shape: joined groups, options, a count, and the most operands.
const NAMES: [&str; 4] = ["prime", "random-prime", "sqrt-power", "crt"];

/// Every word of the lines is in one command, in order.
fn check_commands(bytes: &[u8]) {
    let lines: Vec<String> = input::lines(bytes).unwrap().flatten().collect();
    let mut words = lines.iter().flat_map(|line| input::words(line));
    for command in command::all(input::lines(bytes).unwrap()).flatten() {
        let Ok(taken) = command.words() else { return };
        assert!(taken.into_iter().all(|word| words.next() == Some(word)));
    }
    assert_eq!(words.next(), None);
}

/// Whatever is joined or marked as hex keeps its digits, but for the decimal half of a pair.
fn check_operands(name: &str, text: &str, all_hex: bool) {
    let words: Vec<&str> = input::words(text).collect();
    let Ok(operands) = operands::read(name, &words, all_hex) else {
        return;
    };
    let digits = |text: String| text.replace(|c: char| !c.is_ascii_hexdigit() || c == '0', "");
    let is_kept = |word: &&str| !operands::is_hex_flag(word) && !openssl::is_label(word);
    if !text.contains(['(', '=']) {
        let numbers: String = words.into_iter().filter(is_kept).collect();
        assert_eq!(digits(operands.concat()), digits(numbers));
    }
}

/// A number reads back from both of OpenSSL's forms, and a pair that differs is refused.
fn check_openssl(bytes: &[u8]) {
    let number = num_bigint::BigInt::from_bytes_be(num_bigint::Sign::Plus, bytes);
    let hex: Vec<String> = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    let lines: Vec<String> = hex.chunks(15).map(|line| line.join(":")).collect();
    let read = |half: &num_bigint::BigInt| {
        let lines: String = lines.join(":\n    ");
        let text = format!("igcd\nmodulus:\n    00:{lines}\n{half} ({number:#x})");
        let mut commands = command::all(input::lines(text.as_bytes()).unwrap());
        let command = commands.next().unwrap().unwrap();
        operands::read("igcd", &command.words()?[1..], false)
    };
    let value = |word: &String| evaluate(word).unwrap().a;
    let values: Vec<_> = read(&number).unwrap().iter().map(value).collect();
    assert!(read(&(&number + 1)).is_err());
    assert_eq!(values, [number.clone(), number.clone()]);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let name: &str = NAMES[bytes.len() % NAMES.len()];
    check_commands(bytes);
    check_commands(format!("{name} {text}").as_bytes());
    check_operands(name, &text, false);
    check_operands(name, &text, true);
    if (1..=64).contains(&bytes.len()) {
        check_openssl(bytes);
    }
    if let Ok(bytes) = hex::bytes(&text) {
        let written: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        assert!(text.to_lowercase().replace(':', "").ends_with(&written));
    }

    let (left, right) = text.split_once(' ').unwrap_or((&text, "1"));
    let (Ok(x), Ok(y)) = (evaluate(left), evaluate(right)) else {
        return;
    };
    assert!(x.a.bits().max(x.b.bits()) <= WORKING_BITS);
    // Plain decimal and hex read back as themselves.
    for plain in [x.a.to_string(), format!("{:#x}", x.a)] {
        assert_eq!(evaluate(&plain).map(|value| value.a), Ok(x.a.clone()));
    }
    // The brackets may pass a limit, and colon hex is only ever a whole word.
    if let Ok(difference) = evaluate(&format!("({left})-({right})")) {
        assert_eq!((difference.a, difference.b), (&x.a - &y.a, &x.b - &y.b));
    }
    if let (Ok(product), None) = (evaluate(&format!("({left})*({right})")), y.unit) {
        assert_eq!((product.a, product.b), (&x.a * &y.a, &x.b * &y.a));
    }
});
