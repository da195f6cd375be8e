//! `rsa-key`, `rsa-complete`, `rsa-recover`, `rsa-root`, `rsa-public` and `rsa-fips`.

use getrandom::SysRng;
use num_bigint::{BigInt, Sign};
use residuosity::crypto_bigint::U256;
use residuosity::{Error, RsaKey, RsaKeyOptions, RsaParts, rsa_public};

use crate::Answer;
use crate::c2sp::Drbg;
use crate::hex;
use crate::input::quote;
use crate::number::{
    MAX_BITS, decimal, decimals, magnitude, parse, parse_all, parse_all_within, with_even_width,
    with_prime_width, with_width,
};
use crate::prime::{ROUNDS, odd_prime};
use crate::progress::ProgressLine;

/// The standard asks for 128 bits of entropy.
const LEAST_SEED: usize = 16;

/// What to do with a key.
#[derive(Clone, Copy)]
pub enum Operation<'a> {
    Complete,
    Criteria,
    Root(&'a BigInt),
}

pub fn key(words: &[&str]) -> Answer {
    let (mut operands, mut words) = (Vec::new(), words.iter().copied());
    let (mut seed, mut e, mut is_legacy) = (None, BigInt::from(65537), false);
    while let Some(word) = words.next() {
        match word {
            "--c2sp" => seed = Some(hex::bytes(words.next().ok_or("--c2sp needs a seed")?)?),
            "--exponent" => e = parse(words.next().ok_or("--exponent needs a number")?)?,
            "--legacy" => is_legacy = true,
            _ if word.starts_with("--") => {
                Err(format!("unknown option {}; try --help", quote(word)))?
            }
            _ => operands.push(word),
        }
    }
    let [bits] = parse_all(&operands)?;
    let least: u16 = if is_legacy { 1024 } else { 2048 };
    let is_valid = |bits: &u16| (least..=8192).contains(bits) && bits.is_multiple_of(16);
    let bits: u16 = u16::try_from(&bits)
        .ok()
        .filter(is_valid)
        .ok_or("BITS must be a multiple of 16 from 2048 to 8192, or from 1024 with --legacy")?;
    let e = u32::try_from(&e).ok().filter(|e| *e >= 3 && e % 2 == 1);
    let e: u32 = e.ok_or("E must be odd, from 3 to 2^32-1")?;
    let mut options = RsaKeyOptions::new(bits.into()).exponent(e);
    if is_legacy {
        options = options.allow_legacy_size();
    }
    if seed.as_ref().is_some_and(|seed| seed.len() < LEAST_SEED) {
        return Err(format!("the seed must have at least {LEAST_SEED} bytes").into());
    }

    let mut line = ProgressLine::new();
    let progress = &mut |candidates| line.show(candidates);
    with_width!(u64::from(bits / 2), L => {
        let mut key = RsaKey::<L, { 2 * L }>::empty();
        match &seed {
            Some(seed) => key.generate_in_place_with(&options, &mut Drbg::for_rsa(seed, bits), progress),
            None => key.generate_in_place_with(&options, &mut SysRng, progress),
        }?;
        Ok(decimals(&[*key.p(), *key.q()]))
    }; 1024, 2048; 4096)
}

/// N and D may be as long as `rsa-complete` prints them, which is twice the limit of a prime.
pub fn recover(words: &[&str]) -> Answer {
    let [n, e, d] = parse_all_within(words, 2 * MAX_BITS)?;
    if n.sign() != Sign::Plus {
        return Err("the modulus is not positive".into());
    }
    exponent(&e)?;
    if d.sign() != Sign::Plus {
        return Err("D is not positive".into());
    }
    let [n_bytes, e_bytes, d_bytes] = [&n, &e, &d].map(|number| number.to_bytes_be().1);
    let parts = RsaParts {
        n: &n_bytes,
        e: &e_bytes,
        d: &d_bytes,
        ..RsaParts::default()
    };
    // The larger prime has half of N's bits or more, and only an attempt shows how many more.
    let half: u64 = n.bits().max(d.bits()).div_ceil(2);
    for bits in [1024, 2048, 4096, MAX_BITS]
        .into_iter()
        .filter(|&bits| bits >= half)
    {
        let primes = with_width!(bits, L => primes::<L, { 2 * L }>(&parts); 1024, 2048, 4096; 8192);
        if primes != Err(Error::TooLarge) {
            return Ok(primes?);
        }
    }
    Err(format!("a factor of N has more than {MAX_BITS} bits").into())
}

fn primes<const L: usize, const W: usize>(parts: &RsaParts<'_>) -> Result<String, Error> {
    let mut key = RsaKey::<L, W>::empty();
    key.import(parts, ROUNDS, &mut SysRng)?;
    Ok(decimals(&[*key.p(), *key.q()]))
}

pub fn root([a, p, q, e]: [BigInt; 4]) -> Answer {
    with_key([p, q, e], Operation::Root(&a))
}

pub fn public([s, n, e]: [BigInt; 3]) -> Answer {
    if n.sign() != Sign::Plus {
        return Err("the modulus is not positive".into());
    }
    if s.sign() == Sign::Minus || s >= n {
        return Err("S must be from 0 to N-1".into());
    }
    with_even_width!(n.bits(), L => {
        Ok(decimal(&rsa_public::<L>(&magnitude(&s), &magnitude(&n), &exponent(&e)?)?))
    })
}

fn exponent(e: &BigInt) -> Result<U256, &'static str> {
    if e.sign() == Sign::Minus || e.bits() > 256 {
        return Err("E must be odd, from 3 to 2^256-1");
    }
    Ok(magnitude(e))
}

pub fn with_key([p, q, e]: [BigInt; 3], operation: Operation<'_>) -> Answer {
    let e: U256 = exponent(&e)?;
    with_prime_width!(p, q, L => {
        let key = RsaKey::<L, { 2 * L }>::new_trusted(&odd_prime(&p)?, &odd_prime(&q)?, &e)?;
        match operation {
            Operation::Complete => {
                let halves: String = decimals(&[*key.dp(), *key.dq(), *key.qinv()]);
                Ok(format!("{} {halves}", decimals(&[*key.n(), *key.d()])))
            }
            Operation::Criteria => {
                let unmet: Vec<String> = key.unmet_fips_criteria().map(|one| format!("{one:?}")).collect();
                Ok(if unmet.is_empty() { "true".into() } else { unmet.join(" ") })
            }
            Operation::Root(a) if a.sign() == Sign::Minus || *a >= &p * &q => {
                Err("A must be from 0 to N-1".into())
            }
            Operation::Root(a) => {
                let mut root: Vec<u8> = vec![0; size_of_val(key.n())];
                key.root_into(&magnitude(a), &mut SysRng, &mut root)?;
                Ok(BigInt::from_bytes_be(Sign::Plus, &root).to_string())
            }
        }
    })
}
