//! `sqrt`, `euler`, `legendre`, `prime`, `safe-prime`, and the searches for nonresidues.

use std::cell::RefCell;
use std::collections::HashSet;

use getrandom::SysRng;
use num_bigint::{BigInt, Sign};
use residuosity::{CubicCharacter, Error, Odd, PrimeModulus, QuarticCharacter, Uint, classic};
use residuosity::{
    baillie_psw_vartime, euler_criterion, is_safe_prime, least_nonresidue_vartime, miller_rabin,
    pseudosquare_mod_primes, random_nonresidue_mod_prime, solovay_strassen,
};

use crate::number::{
    decimal, magnitude, modulus, or_none, parse_all, residue, with_close_width, with_even_width,
    with_width,
};
use crate::{Algorithm, Answer};

/// A composite passes with probability at most 2^-64.
pub const ROUNDS: u32 = 64;

thread_local! {
    /// A test costs far more than the command it guards, and a script tends to reuse its primes.
    static PASSED: RefCell<HashSet<BigInt>> = RefCell::default();
}

pub fn is_prime(n: &BigInt) -> Result<bool, Error> {
    if PASSED.with_borrow(|passed| passed.contains(n)) {
        return Ok(true);
    }
    let prime = n.sign() == Sign::Plus
        && with_close_width!(n.bits(), L => {
            solovay_strassen(&magnitude::<L>(n), ROUNDS, &mut SysRng)?.is_probable_prime()
        });
    if prime {
        PASSED.with_borrow_mut(|passed| passed.insert(n.clone()));
    }
    Ok(prime)
}

/// `p`, which must fit, once it has been tested.
pub fn odd_prime<const L: usize>(p: &BigInt) -> Result<Odd<Uint<L>>, Error> {
    match modulus(p) {
        Ok(odd) if is_prime(p)? => Ok(odd),
        _ => Err(Error::NotPrime),
    }
}

pub fn sqrt([a, p]: [BigInt; 2], algorithm: Algorithm) -> Answer {
    with_even_width!(p.bits(), L => {
        let p = odd_prime::<L>(&p).map_err(|error| match error {
            Error::NotPrime => format!("{error}; with its factors, try sqrt-pq or sqrt-power"),
            _ => error.to_string(),
        })?;
        let a = residue(&a, &p);
        let root = match algorithm {
            Algorithm::Ct => PrimeModulus::<L>::new_vartime(&p)?.sqrt(&a).into_option(),
            Algorithm::Vartime => PrimeModulus::<L>::new_vartime(&p)?.sqrt_vartime(&a),
            Algorithm::TonelliShanks => match classic::sqrt_qc357(&a, &p) {
                Err(Error::WrongResidueClass) => classic::sqrt_qc1(&a, &p)?.value,
                run => run?.value,
            },
            _ => return algorithm.unsupported("sqrt"),
        };
        or_none(root)
    })
}

pub fn euler([a, p]: [BigInt; 2]) -> Answer {
    with_even_width!(p.bits(), L => {
        let p = odd_prime::<L>(&p)?;
        let symbol = euler_criterion(&residue(&a, &p), &p).into_option();
        Ok(symbol.ok_or(Error::NotPrime)?.to_string())
    })
}

pub fn legendre(numbers: [BigInt; 2], algorithm: Algorithm) -> Answer {
    if !numbers[1].bit(0) || !is_prime(&numbers[1])? {
        return Err(format!("{}; try jacobi", Error::NotPrime).into());
    }
    crate::jacobi::jacobi(numbers, algorithm)
}

pub fn prime([n]: [BigInt; 1], algorithm: Algorithm) -> Answer {
    let passes: bool = n.sign() == Sign::Plus
        && with_close_width!(n.bits(), L => match algorithm {
            Algorithm::MillerRabin => {
                miller_rabin(&magnitude::<L>(&n), ROUNDS, &mut SysRng)?.is_probable_prime()
            }
            Algorithm::BailliePsw => baillie_psw_vartime(&magnitude::<L>(&n))?,
            _ => is_prime(&n)?,
        });
    Ok(passes.to_string())
}

pub fn safe_prime([n]: [BigInt; 1]) -> Answer {
    let passes: bool = n.sign() == Sign::Plus
        && with_close_width!(n.bits(), L => is_safe_prime(&magnitude::<L>(&n), ROUNDS, &mut SysRng)?);
    Ok(passes.to_string())
}

pub fn nonresidue([n]: [BigInt; 1]) -> Answer {
    with_width!(n.bits(), L => Ok(least_nonresidue_vartime(&modulus::<L>(&n)?)?.to_string()))
}

/// The operands are P and perhaps a degree.
pub fn random_nonresidue(operands: &[&str]) -> Answer {
    let [p, degree] = match operands {
        [p] => parse_all(&[p, "2"])?,
        _ => parse_all(operands)?,
    };
    let rng = &mut SysRng;
    with_even_width!(p.bits(), L => {
        let p = &odd_prime::<L>(&p)?;
        let found = match u8::try_from(&degree) {
            Ok(2) => random_nonresidue_mod_prime(p, rng),
            Ok(3) => CubicCharacter::<L>::new_vartime(p)?.random_nonresidue(rng),
            Ok(4) => QuarticCharacter::<L>::new_vartime(p)?.random_nonresidue(rng),
            _ => return Err("K must be 2, 3 or 4".into()),
        };
        Ok(decimal(&found?))
    })
}

pub fn pseudosquare([p, q]: [BigInt; 2]) -> Answer {
    with_even_width!(p.bits().max(q.bits()), L => {
        let (p, q) = (odd_prime::<L>(&p)?, odd_prime(&q)?);
        let found: Uint<{ 2 * L }> = pseudosquare_mod_primes(&p, &q, &mut SysRng)?;
        Ok(decimal(&found))
    })
}
