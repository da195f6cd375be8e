//! `random-prime`.

use chacha20::ChaCha20Rng;
use getrandom::SysRng;
use num_bigint::{BigInt, Sign};
use residuosity::rand_core::SeedableRng;
use residuosity::{PrimeOptions, random_prime_with};

use crate::Answer;
use crate::input::quote;
use crate::number::{MAX_BITS, decimal, parse, parse_all, with_close_width};
use crate::progress::ProgressLine;

#[derive(Default)]
struct Request<'a> {
    operands: Vec<&'a str>,
    blum: bool,
    safe: bool,
    residue: Option<BigInt>,
    modulus: Option<BigInt>,
    twos: Option<BigInt>,
    seed: Option<BigInt>,
}

fn read<'a>(words: &[&'a str]) -> Result<Request<'a>, String> {
    let (mut request, mut words) = (Request::default(), words.iter().copied());
    while let Some(word) = words.next() {
        let mut value = || parse(words.next().ok_or(format!("{word} needs a number"))?).map(Some);
        match word {
            "--blum" => request.blum = true,
            "--safe" => request.safe = true,
            "--residue" => request.residue = value()?,
            "--modulus" => request.modulus = value()?,
            "--one-mod-two-to" => request.twos = value()?,
            "--seed" => request.seed = value()?,
            _ if word.starts_with("--") => {
                return Err(format!("unknown option {}; try --help", quote(word)));
            }
            _ => request.operands.push(word),
        }
    }
    Ok(request)
}

/// The seed as a big-endian key for ChaCha20. What a seed gives must never change.
fn seeded(seed: &BigInt) -> Result<ChaCha20Rng, &'static str> {
    let (sign, bytes) = seed.to_bytes_be();
    let mut key = [0_u8; 32];
    let start = key
        .len()
        .checked_sub(bytes.len())
        .filter(|_| sign != Sign::Minus);
    key[start.ok_or("the seed must be from 0 to 2^256-1")?..].copy_from_slice(&bytes);
    Ok(ChaCha20Rng::from_seed(key))
}

pub fn random_prime(words: &[&str]) -> Answer {
    let request: Request<'_> = read(words)?;
    let [bits] = parse_all(&request.operands)?;
    let bits = u32::try_from(&bits)
        .ok()
        .filter(|&bits| (2..=MAX_BITS).contains(&bits.into()));
    let bits: u32 = bits.ok_or(format!("BITS must be from 2 to {MAX_BITS}"))?;
    let small = |number: &BigInt| {
        u32::try_from(number).map_err(|_| "--residue and --modulus must be from 0 to 2^32-1")
    };
    let mut options: PrimeOptions = match (request.blum, &request.residue, &request.modulus) {
        (false, None, None) => PrimeOptions::new(bits),
        (true, None, None) => PrimeOptions::new(bits).residue(3, 4),
        (false, Some(residue), Some(modulus)) => {
            PrimeOptions::new(bits).residue(small(residue)?, small(modulus)?)
        }
        _ => return Err("give --residue and --modulus together, and not with --blum".into()),
    };
    if let Some(k) = &request.twos {
        let k = u32::try_from(k).map_err(|_| "--one-mod-two-to must be from 0 to 2^32-1")?;
        options = options.one_mod_two_to(k);
    }
    if request.safe {
        options = options.safe();
    }

    let mut line = ProgressLine::new();
    let progress = &mut |candidates| line.show(candidates);
    with_close_width!(bits.into(), L => {
        let p = match &request.seed {
            Some(seed) => random_prime_with::<L, _>(&options, &mut seeded(seed)?, progress),
            None => random_prime_with(&options, &mut SysRng, progress),
        };
        Ok(decimal(p?.as_ref()))
    })
}
