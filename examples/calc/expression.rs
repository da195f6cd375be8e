//! Numbers and ring elements as people type and paste them.
//!
//! ```text
//! word    = colon-hex | sum
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | unit }
//! signed  = [ "+" | "-" ] atom [ ("^" | "**") signed ]
//! atom    = decimal | "0x" hex | unit | [ "mpz" ] "(" sum ")"
//! unit    = "i" | "im" | "E(4)" | "w" | "E(3)" | ...
//! ```

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// Bits in any value on the way to a result.
pub const WORKING_BITS: u64 = 16384;
/// Brackets and exponents inside one another.
const NESTING: u32 = 64;
const OPERANDS: u32 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// i, which may be written I, j or J, im as in Julia, or E(4) as in GAP.
    Gaussian,
    /// w, which may be written W or ω, or E(3) as in GAP.
    Eisenstein,
}

/// a + b·`unit`. b is 0 if no unit was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    pub a: BigInt,
    pub b: BigInt,
    pub unit: Option<Unit>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    TooLarge,
    Malformed(String),
}

fn malformed<T>(cause: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Malformed(cause.into()))
}

impl Value {
    fn new(a: BigInt, b: BigInt, unit: Option<Unit>) -> Result<Self, Fault> {
        let fits: bool = a.bits().max(b.bits()) <= WORKING_BITS;
        fits.then_some(Self { a, b, unit }).ok_or(Fault::TooLarge)
    }

    fn integer(a: BigInt) -> Result<Self, Fault> {
        Self::new(a, BigInt::ZERO, None)
    }

    /// The unit of a result that has both as operands.
    pub fn common_unit(&self, other: &Self) -> Result<Option<Unit>, Fault> {
        match (self.unit, other.unit) {
            (Some(first), Some(second)) if first != second => malformed("it mixes i and w"),
            (first, second) => Ok(first.or(second)),
        }
    }

    fn negated(self) -> Self {
        Self {
            a: -self.a,
            b: -self.b,
            unit: self.unit,
        }
    }

    fn add(&self, other: &Self) -> Result<Self, Fault> {
        Self::new(
            &self.a + &other.a,
            &self.b + &other.b,
            self.common_unit(other)?,
        )
    }

    /// i² = −1 and w² = −1 − w.
    fn mul(&self, other: &Self) -> Result<Self, Fault> {
        let (unit, both) = (self.common_unit(other)?, &self.b * &other.b);
        let mut b: BigInt = &self.a * &other.b + &self.b * &other.a;
        if unit == Some(Unit::Eisenstein) {
            b -= &both;
        }
        Self::new(&self.a * &other.a - both, b, unit)
    }

    fn div(&self, other: &Self) -> Result<Self, Fault> {
        match other {
            Self { unit: Some(_), .. } => malformed("/ takes only an integer divisor; try divide"),
            Self { a, .. } if a.is_zero() => malformed("it divides by zero"),
            Self { a, .. } if (&self.a % a).is_zero() && (&self.b % a).is_zero() => {
                Self::new(&self.a / a, &self.b / a, self.unit)
            }
            _ => malformed("a division is not exact"),
        }
    }

    /// Only 0 and the roots of unity survive more than 16 squarings, and those are tiny.
    fn pow(&self, exponent: &Self) -> Result<Self, Fault> {
        if exponent.unit.is_some() || exponent.a.is_negative() {
            return malformed("an exponent is negative or not an integer");
        }
        let mut power = Self::new(BigInt::one(), BigInt::ZERO, self.unit)?;
        for bit in (0..exponent.a.bits()).rev() {
            power = power.mul(&power)?;
            if exponent.a.bit(bit) {
                power = power.mul(self)?;
            }
        }
        Ok(power)
    }
}

pub fn evaluate(word: &str) -> Result<Value, Fault> {
    if word.contains(':') {
        return colon_hex(word);
    }
    let mut parser = Parser {
        rest: word,
        depth: 0,
        operands: 0,
    };
    let value: Value = parser.sum()?;
    match parser.rest.chars().next() {
        None => Ok(value),
        Some('.') => malformed("a point is ambiguous; group digits with , or _"),
        Some(other) => malformed(format!("{other:?} is out of place")),
    }
}

/// Bytes as OpenSSL prints them, such as `00:ff:fb`.
fn colon_hex(word: &str) -> Result<Value, Fault> {
    if word.ends_with(':') {
        return malformed("it ends in a colon, so a line of it is missing");
    }
    if !word
        .split(':')
        .all(|byte| byte.len() == 2 && byte.bytes().all(|c| c.is_ascii_hexdigit()))
    {
        return malformed("colons must part bytes of two hex digits");
    }
    literal(word, 16)
}

/// The digits of `text`, without whatever parts them.
fn literal(text: &str, radix: u32) -> Result<Value, Fault> {
    let digits = text
        .chars()
        .filter_map(|c| c.to_digit(radix).map(|digit| digit as u8));
    let digits: Vec<u8> = digits.skip_while(|&digit| digit == 0).collect();
    // Conversion is quadratic, so refuse a huge number by its length first.
    if digits.len() as u64 > WORKING_BITS / 3 {
        return Err(Fault::TooLarge);
    }
    Value::integer(
        BigInt::from_radix_be(num_bigint::Sign::Plus, &digits, radix).unwrap_or_default(),
    )
}

struct Parser<'a> {
    rest: &'a str,
    depth: u32,
    operands: u32,
}

impl<'a> Parser<'a> {
    /// Takes any one of the `tokens`.
    fn eat(&mut self, tokens: &[&str]) -> bool {
        let found = tokens
            .iter()
            .find_map(|token| self.rest.strip_prefix(token));
        self.rest = found.unwrap_or(self.rest);
        found.is_some()
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let run;
        (run, self.rest) = self
            .rest
            .split_at(self.rest.find(|c| !wanted(c)).unwrap_or(self.rest.len()));
        run
    }

    fn eat_minus(&mut self) -> bool {
        self.eat(&["-", "\u{2212}"])
    }

    fn sum(&mut self) -> Result<Value, Fault> {
        let mut sum: Value = self.product()?;
        loop {
            sum = match () {
                () if self.eat(&["+"]) => sum.add(&self.product()?)?,
                () if self.eat_minus() => sum.add(&self.product()?.negated())?,
                () => return Ok(sum),
            };
        }
    }

    fn product(&mut self) -> Result<Value, Fault> {
        let mut product: Value = self.signed()?;
        loop {
            product = match () {
                () if self.eat(&["*"]) => product.mul(&self.signed()?)?,
                () if self.eat(&["/"]) => product.div(&self.signed()?)?,
                () if product.unit.is_some() => return Ok(product),
                () => match self.unit() {
                    Some(unit) => product.mul(&self.power_of(unit)?)?,
                    None => return Ok(product),
                },
            };
        }
    }

    /// Every cycle of the grammar passes through here, so this bounds the recursion and the work.
    fn signed(&mut self) -> Result<Value, Fault> {
        (self.depth, self.operands) = (self.depth + 1, self.operands + 1);
        if self.depth > NESTING + 1 {
            return malformed(format!("it nests more than {NESTING} deep"));
        }
        if self.operands > OPERANDS {
            return malformed(format!("it has more than {OPERANDS} operands"));
        }
        let negative: bool = !self.eat(&["+"]) && self.eat_minus();
        let atom: Value = self.atom()?;
        let value: Value = self.power_of(atom)?;
        self.depth -= 1;
        Ok(if negative { value.negated() } else { value })
    }

    fn power_of(&mut self, base: Value) -> Result<Value, Fault> {
        if self.eat(&["^", "**"]) {
            base.pow(&self.signed()?)
        } else {
            Ok(base)
        }
    }

    fn unit(&mut self) -> Option<Value> {
        let unit: Unit = match () {
            () if self.eat(&["im", "i", "I", "j", "J", "E(4)"]) => Unit::Gaussian,
            () if self.eat(&["w", "W", "ω", "E(3)"]) => Unit::Eisenstein,
            () => return None,
        };
        Value::new(BigInt::ZERO, BigInt::one(), Some(unit)).ok()
    }

    fn atom(&mut self) -> Result<Value, Fault> {
        if let Some(unit) = self.unit() {
            return Ok(unit);
        }
        if self.eat(&["(", "mpz("]) {
            let inside: Value = self.sum()?;
            return if self.eat(&[")"]) {
                Ok(inside)
            } else {
                malformed("a bracket is not closed")
            };
        }
        if self.rest.starts_with("E(") {
            return malformed("of GAP's roots of unity, only E(3) and E(4) are read");
        }
        let is_hex: bool = self.eat(&["0x", "0X"]);
        let text: &str =
            self.eat_while(|c| c.is_ascii_hexdigit() || c == '_' || c == ',' && !is_hex);
        match () {
            () if !text.contains(|c: char| c.is_ascii_hexdigit()) => {
                malformed("digits are missing")
            }
            () if is_hex => literal(text, 16),
            () if text.contains(char::is_alphabetic) => {
                malformed("hex needs 0x or --hex, and a power of ten is written 10^5")
            }
            () if text.contains(',') && !is_grouped(text) => {
                malformed("commas must part groups of three digits")
            }
            () => literal(text, 10),
        }
    }
}

/// Whether the commas are those of 1,000,003. In 0,125 the comma would be a decimal one.
fn is_grouped(text: &str) -> bool {
    let mut groups = text.split(',');
    let first: &str = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && !text.contains('_')
        && groups.all(|group| group.len() == 3)
}
