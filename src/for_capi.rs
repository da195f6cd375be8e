//! What the C layer in `capi/` needs of the library's insides.
//!
//! **This is no part of the API.** It changes with the C layer, in any release and without notice.

#![allow(
    clippy::missing_errors_doc,
    clippy::must_use_candidate,
    reason = "each function is the twin of a documented one"
)]

use core::ops::ControlFlow;
use core::task::Poll;

use crypto_bigint::{NonZero, Odd, Uint};
use rand_core::TryCryptoRng;
use subtle::Choice;

pub use crate::arch::backend_with_nul;
use crate::modular::Secrecy;
pub use crate::rsa::root::guarded as rsa_root;
use crate::{
    CubeModulus, Error, PowerCharacter, PowerSymbol, PrimeModulus, PrimePair, ResidueClasses, Ring,
    RsaImportJob, RsaKey, RsaKeyJob, RsaKeyOptions, RsaParts,
};

/// Runs `work`, which must be `#[inline(always)]`, as `frame!` does. Its numbers have so many
/// `bytes`. Without `HAS_LEAF` it is the form `frame!(slices …)`.
#[inline(always)]
pub fn in_frame<const HAS_LEAF: bool, T, W: FnOnce() -> T>(bytes: usize, work: W) -> T {
    crate::wipe::run::<HAS_LEAF, T, W>(bytes, work)
}

/// Makes a secret bit public, by the one branch on a secret that the checks excuse.
#[inline(always)]
pub fn reveal(choice: Choice) -> bool {
    crate::limbs::reveal(choice)
}

/// Gives [`Error::KeyMismatch`] unless `n` = `p`·`q`, as every load of two primes does first.
#[inline(always)]
pub fn check_product<const L: usize, const W: usize>(
    n: &Uint<W>,
    p: &Uint<L>,
    q: &Uint<L>,
) -> Result<(), Error> {
    crate::stored::check_product(n, p, q)
}

/// [`RsaKey::generate_in_place_with`], which borrows the key's `place` only after the last callback.
#[inline(always)]
pub fn generate_rsa_key<'a, const L: usize, const W: usize>(
    options: &RsaKeyOptions,
    mut rng: &mut impl TryCryptoRng,
    mut progress: impl FnMut(u32) -> ControlFlow<()>,
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
) -> Result<(), Error> {
    crate::rsa::generate::run(place, options, &mut rng, &mut progress)
}

/// [`RsaKeyJob::step`], which borrows the key's `place` only after the last callback.
#[inline(always)]
pub fn step_rsa_keygen<'a, const L: usize, const W: usize>(
    job: &mut RsaKeyJob<L, W>,
    budget: u32,
    mut rng: &mut impl TryCryptoRng,
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
) -> Result<Poll<()>, Error> {
    job.step_to(budget, &mut rng, place)
}

/// [`RsaKey::import`], which reads the `parts` only before the first callback, and borrows the key's
/// `place` only after the last.
#[inline(always)]
pub fn import_rsa_key<'a, const L: usize, const W: usize>(
    parts: &RsaParts<'_>,
    rounds: u32,
    mut rng: &mut impl TryCryptoRng,
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
) -> Result<(), Error> {
    crate::rsa::import::run(place, parts, rounds, &mut rng)
}

/// [`RsaKey::import_trusted`], which borrows the key's `place` only after it has read the `parts`.
#[inline(always)]
pub fn import_trusted_rsa_key<'a, const L: usize, const W: usize>(
    parts: &RsaParts<'_>,
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
) -> Result<(), Error> {
    crate::rsa::import::run_trusted(place, parts)
}

/// [`RsaImportJob::start`], which borrows the job's `place` only after it has read the `parts`.
#[inline(always)]
pub fn start_rsa_import<'a, const L: usize, const W: usize>(
    parts: &RsaParts<'_>,
    rounds: u32,
    place: impl FnOnce() -> &'a mut RsaImportJob<L, W>,
) -> Result<(), Error> {
    RsaImportJob::start_at(place, parts, rounds)
}

/// [`RsaImportJob::step`], which borrows the key's `place` only after the last callback.
#[inline(always)]
pub fn step_rsa_import<'a, const L: usize, const W: usize>(
    job: &mut RsaImportJob<L, W>,
    budget: u32,
    mut rng: &mut impl TryCryptoRng,
    place: impl FnOnce() -> &'a mut RsaKey<L, W>,
) -> Result<Poll<()>, Error> {
    job.step_to(budget, &mut rng, place)
}

/// What a `CtOption` of a number holds: the number or else 0, and whether it exists.
pub type Found<const L: usize> = (Uint<L>, Choice);

/// [`crate::invert_mod`].
#[inline(always)]
pub fn invert_mod<const L: usize>(a: &Uint<L>, modulus: &NonZero<Uint<L>>) -> Found<L> {
    crate::gcd::invert_mod_as(a, modulus)
}

/// [`PrimeModulus::sqrt`].
#[inline(always)]
pub fn sqrt<const L: usize, const N: usize>(p: &PrimeModulus<L, N>, a: &Uint<L>) -> Found<L> {
    p.sqrt_as(a)
}

/// [`PrimeModulus::sqrt_ratio`].
#[inline(always)]
pub fn sqrt_ratio<const L: usize, const N: usize>(
    p: &PrimeModulus<L, N>,
    [u, v, z]: [&Uint<L>; 3],
) -> (Choice, Found<L>) {
    p.sqrt_ratio_as(u, v, z)
}

/// [`PrimeModulus::fourth_root`].
#[inline(always)]
pub fn fourth_root<const L: usize, const N: usize>(
    p: &PrimeModulus<L, N>,
    a: &Uint<L>,
) -> Found<L> {
    p.fourth_root_as(a)
}

/// [`CubeModulus::cbrt`].
#[inline(always)]
pub fn cbrt<const L: usize, const N: usize>(p: &CubeModulus<L, N>, a: &Uint<L>) -> Found<L> {
    p.cbrt_as(a)
}

/// [`ResidueClasses::new_trusted`] in place or, if p `is_public`, [`ResidueClasses::new_vartime`].
#[inline(always)]
pub fn load_classes<const L: usize, const N: usize>(
    classes: &mut ResidueClasses<L, N>,
    (p, is_public): (&Odd<Uint<L>>, bool),
    y: &Uint<L>,
    k: u32,
) -> Result<(), Error> {
    let p_is = if is_public {
        Secrecy::Public
    } else {
        Secrecy::Secret
    };
    classes.replace((p, p_is), y, k)
}

/// [`ResidueClasses::class_of`].
#[inline(always)]
pub fn class_of<const L: usize, const N: usize>(
    classes: &ResidueClasses<L, N>,
    a: &Uint<L>,
) -> Found<L> {
    classes.class_as(a)
}

/// [`PrimePair::sqrt`].
#[inline(always)]
pub fn pair_sqrt<const L: usize, const W: usize>(pair: &PrimePair<L, W>, a: &Uint<W>) -> Found<W> {
    pair.sqrt_as(a)
}

/// [`PrimePair::all_sqrts`].
#[inline(always)]
pub fn all_sqrts<const L: usize, const W: usize>(
    pair: &PrimePair<L, W>,
    a: &Uint<W>,
) -> ([Uint<W>; 4], Choice) {
    pair.all_sqrts_as(a)
}

/// [`PrimePair::principal_sqrt`].
#[inline(always)]
pub fn principal_sqrt<const L: usize, const W: usize>(
    pair: &PrimePair<L, W>,
    a: &Uint<W>,
) -> Result<Found<W>, Error> {
    pair.principal_sqrt_as(a)
}

/// [`PrimePair::principal_fourth_root`].
#[inline(always)]
pub fn principal_fourth_root<const L: usize, const W: usize>(
    pair: &PrimePair<L, W>,
    a: &Uint<W>,
) -> Result<Found<W>, Error> {
    pair.principal_fourth_root_as(a)
}

/// [`PowerCharacter::residue_of`].
#[inline(always)]
pub fn residue_of<R: Ring, const L: usize>(
    character: &PowerCharacter<R, L>,
    symbol: &PowerSymbol<R>,
) -> Found<L> {
    character.residue_as(symbol)
}

/// [`PowerCharacter::new_vartime`], in less flash.
#[inline(always)]
pub fn character_vartime<R: Ring, const L: usize>(
    p: &Odd<Uint<L>>,
) -> Result<PowerCharacter<R, L>, Error> {
    PowerCharacter::new_compact_vartime(p)
}
