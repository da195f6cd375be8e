//! The cubic or quartic character of a prime, in the caller's memory. The context's `limit` holds
//! the degree.

use core::ffi::c_void;
use core::ops::Range;

use residuosity::subtle::ConditionallySelectable;
use residuosity::{Cubic, CubicSymbol, Quartic, QuarticSymbol};
use residuosity::{Error, Odd, PowerCharacter, PowerSymbol, Ring, Uint, for_capi};

use super::{Context, Storage, with_context};
use crate::batch::{Batch, GROUP, total_len};
use crate::memory::{Input, Output, Pointee, Slot};
use crate::number::Buffer;
use crate::random::{Generator, rsd_rng_fn};
use crate::ring::{RSD_NO_EXPONENT, exponent_byte};
use crate::secret::{any_set, reveal};
use crate::status::*;
use crate::width::Width;

/// The cubic or quartic character of an odd prime p, in `RSD_CHARACTER_SIZE(width)` bytes of the
/// caller's. The rules of `rsd_prime` apply.
///
/// Its value at a is a symbol: 0 if p divides a, and otherwise w^k for the degree 3 or i^k for the
/// degree 4. It is 1 exactly on the nonzero cubes, or fourth powers. Unless p is 1 modulo the
/// degree, the cubic character is 0 or 1 and the quartic is the Legendre symbol.
pub struct rsd_character(());

/// Evaluates `$body` with the type `$ring` set to the ring of the `$degree`, which is 3 or 4.
macro_rules! in_ring {
    ($degree:expr, |$ring:ident| $body:expr) => {
        if $degree == 3 {
            type $ring = Cubic;
            $body
        } else {
            type $ring = Quartic;
            $body
        }
    };
}

/// The width of a new context, if the `degree` is one that a character has.
fn width_for(storage: Storage, degree: u32, p: Input) -> Outcome<Width> {
    require(matches!(degree, 3 | 4), RSD_ERR_BAD_DEGREE)?;
    storage.width_for(p)
}

/// `build` is all that can fail, and the storage is written only after it.
#[inline(always)]
fn init<R: Ring, const L: usize>(
    storage: Storage,
    degree: u32,
    p: Input,
    build: impl FnOnce(&Odd<Uint<L>>) -> Result<PowerCharacter<R, L>, Error>,
) -> Outcome {
    let character = build(Buffer::new().odd(p)?).map_err(code)?;
    // The limit is cut to the width in bytes, which is far above a degree.
    storage.fill((Uint::<L>::BYTES, degree as usize), |place| {
        place.write(character)
    })
}

/// Initialises the character of the `degree` 3 or 4, for a public odd prime p that the caller
/// vouches for. This call and every use of the context may leak p. The other arguments of those
/// uses stay protected. For a composite every call still ends, but its answer means nothing.
///
/// Errors: `RSD_ERR_BAD_DEGREE`, `RSD_ERR_FAULT_DETECTED`, and those of `rsd_prime_init_vartime`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_init_vartime(
    character: *mut rsd_character,
    size: usize,
    degree: u32,
    p: *const u8,
    p_len: usize,
) -> rsd_status {
    entry!({
        checked! { Storage(character, size), Input(p, p_len) }
        at_width!(width_for(character, degree, p)?, |L| {
            in_ring!(degree, |R| {
                init(character, degree, p, for_capi::character_vartime::<R, L>)
            })
        })
    })
}

/// `rsd_character_init_vartime` for a secret prime, with the same values. This call and the uses of
/// the context leak whether p is 1 modulo the degree. If it is, the call reads the generator until
/// a draw is not a cube, or not a square. The number of draws says nothing of a prime.
///
/// Errors: those of `rsd_character_init_vartime`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_init_trusted(
    character: *mut rsd_character,
    size: usize,
    degree: u32,
    p: *const u8,
    p_len: usize,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
) -> rsd_status {
    entry!({
        checked! { Storage(character, size), Input(p, p_len), Generator(rng, rng_state) }
        watching!(character, rng, {
            at_width!(width_for(character, degree, p)?, |L| {
                in_ring!(degree, |R| {
                    init(character, degree, p, |p| {
                        PowerCharacter::<R, L>::new_trusted(p, rng)
                    })
                })
            })
        })
    })
}

/// `rsd_prime_wipe` for this kind of context.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_wipe(
    character: *mut rsd_character,
    size: usize,
) -> rsd_status {
    entry!({
        checked! { Storage(character, size) }
        character.wipe()
    })
}

/// Sets `symbol` to the k below the degree for which the character of a is w^k or i^k, or to
/// `RSD_NO_EXPONENT` if p divides a. So 0 marks a nonzero cube, or fourth power. a may have any
/// length.
///
/// Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`,
/// and `RSD_ERR_FAULT_DETECTED` if the symbol fails its own check.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_symbol(
    character: *const rsd_character,
    a: *const u8,
    a_len: usize,
    symbol: *mut u8,
) -> rsd_status {
    entry!({
        checked! { Context(character), Input(a, a_len), Slot(symbol) }
        symbol.set(in_ring!(character.limit, |R| {
            with_context!(character as PowerCharacter<R, L>, |L| {
                let mut number = Buffer::new();
                exponent(
                    character,
                    number.reduced::<{ 2 * L }>(a, character.modulus())?,
                )
            })
        })?);
        Ok(())
    })
}

#[inline(always)]
fn exponent<R: Ring, const L: usize>(character: &PowerCharacter<R, L>, a: &Uint<L>) -> Outcome<u8> {
    let symbol = character.symbol(a);
    require(reveal(symbol.is_some()), RSD_ERR_FAULT_DETECTED)?;
    Ok(exponent_byte(symbol.unwrap_or(PowerSymbol::ZERO)))
}

/// Sets `symbols[i]` as `rsd_character_symbol` does, for the i-th of `count` numerators. They lie
/// end to end at `numerators`, `numerator_len` bytes each. It uses AVX-512, AVX2 or NEON if it can.
///
/// Errors: those of `rsd_character_symbol`. Only `RSD_ERR_FAULT_DETECTED` can come after some
/// symbols have been written.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_symbol_batch(
    character: *const rsd_character,
    numerators: *const u8,
    numerator_len: usize,
    count: usize,
    symbols: *mut u8,
) -> rsd_status {
    entry!({
        checked! {
            Context(character), Input(numerators, total_len(numerator_len, count)),
            Output(symbols, count),
        }
        let batch = &Batch {
            numerators,
            numerator_len,
            symbols,
        };
        in_ring!(character.limit, |R| {
            with_context!(character as PowerCharacter<R, L>, |L| {
                batch.for_each_group(
                    #[inline(always)]
                    |indices| group::<R, L, { 2 * L }>(character, batch, indices),
                )
            })
        })
    })
}

/// Reads up to `GROUP` numerators, and then writes their symbols. `W` is 2`L`.
#[inline(always)]
fn group<R: Ring, const L: usize, const W: usize>(
    character: &PowerCharacter<R, L>,
    batch: &Batch,
    indices: Range<usize>,
) -> Outcome {
    let mut numerators = [Uint::<L>::ZERO; GROUP];
    let mut symbols = [PowerSymbol::ZERO; GROUP];
    let numerators = numerators.get_mut(..indices.len()).unwrap_or_default();
    let symbols = symbols.get_mut(..indices.len()).unwrap_or_default();
    for (numerator, index) in numerators.iter_mut().zip(indices.clone()) {
        *numerator = *Buffer::new().reduced::<W>(batch.numerator(index), character.modulus())?;
    }
    character.symbol_batch(numerators, symbols).map_err(code)?;
    for (&symbol, index) in symbols.iter().zip(indices) {
        batch.symbols.set(index, exponent_byte(symbol));
    }
    Ok(())
}

/// Sets `nonresidue` to a uniformly random number below p that is not a cube, or not a fourth power,
/// by the search of `rsd_random_nonresidue_mod_prime` and with its leak.
///
/// Errors: `RSD_ERR_NO_NONRESIDUE` for the degree 3 unless p is 1 modulo 3; those of
/// `rsd_character_symbol` and of `rsd_random_nonresidue`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_random_nonresidue(
    character: *const rsd_character,
    rng: rsd_rng_fn,
    rng_state: *mut c_void,
    nonresidue: *mut u8,
    nonresidue_len: usize,
) -> rsd_status {
    entry!({
        checked! {
            Context(character), Generator(rng, rng_state), Output(nonresidue, nonresidue_len),
        }
        watching!(character, rng, {
            in_ring!(character.limit, |R| {
                with_context!(character as PowerCharacter<R, L>, |L| {
                    nonresidue.must_hold(character.modulus().as_words())?;
                    nonresidue.store_result(&character.random_nonresidue(rng))
                })
            })
        })
    })
}

/// Sets `residue` to the number below p that a `symbol` of `rsd_character_symbol` stands for. For
/// the symbol of a it is a^((p - 1)/k) mod p, where k is the gcd of the degree and p - 1. The
/// symbol is one byte, given by its address so that no copy of it is left among the arguments.
///
/// Errors: those of `rsd_sqrt`, and `RSD_ERR_WRONG_SYMBOL` if the character never gives `symbol`.
#[unsafe(no_mangle)]
#[must_use]
pub unsafe extern "C" fn rsd_character_residue_of(
    character: *const rsd_character,
    symbol: *const u8,
    residue: *mut u8,
    residue_len: usize,
) -> rsd_status {
    entry!({
        checked! { Context(character), Pointee(symbol), Output(residue, residue_len) }
        if character.limit == 3 {
            with_context!(character as PowerCharacter<Cubic, L>, |L| {
                store_residue(character, decode(symbol.0, CubicSymbol::OMEGA, 3)?, residue)
            })
        } else {
            with_context!(character as PowerCharacter<Quartic, L>, |L| {
                store_residue(character, decode(symbol.0, QuarticSymbol::I, 4)?, residue)
            })
        }
    })
}

/// The symbol that `exponent_byte` turns into `byte`. `theta` is w or i, whose order is `degree`.
#[inline(always)]
fn decode<R: Ring>(byte: u8, theta: PowerSymbol<R>, degree: u8) -> Outcome<PowerSymbol<R>> {
    let (mut symbol, mut power) = (PowerSymbol::ZERO, PowerSymbol::ONE);
    for exponent in 0..degree {
        symbol.conditional_assign(&power, !any_set([byte ^ exponent]));
        power *= theta;
    }
    let is_unknown = symbol.is_zero() & any_set([byte ^ RSD_NO_EXPONENT]);
    require(!reveal(is_unknown), RSD_ERR_WRONG_SYMBOL).map(|()| symbol)
}

#[inline(always)]
fn store_residue<R: Ring, const L: usize>(
    character: &PowerCharacter<R, L>,
    symbol: PowerSymbol<R>,
    output: Output,
) -> Outcome {
    output.must_hold(character.modulus().as_words())?;
    let residue = &for_capi::residue_of(character, &symbol);
    require(reveal(residue.1), RSD_ERR_WRONG_SYMBOL)?;
    output.store_or_zero(residue);
    Ok(())
}
