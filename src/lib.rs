//! Power residues on [`crypto_bigint`]'s fixed-width integers, in constant time, with no `std` and
//! no heap: residue symbols, modular roots, and their use in making keys.
//!
//! ```
//! use residuosity::crypto_bigint::{Odd, U256};
//! use residuosity::{PrimeModulus, Symbol, jacobi};
//!
//! let (a, p) = (U256::from_u32(4661), Odd::new(U256::from_u32(9901)).unwrap());
//! assert_eq!(jacobi(&a, &p), Symbol::ONE);
//!
//! let modulus = PrimeModulus::<{ U256::LIMBS }>::new_vartime(&p)?; // a public prime
//! assert_eq!(modulus.sqrt(&a).unwrap(), U256::from_u32(4150));
//! # Ok::<(), residuosity::Error>(())
//! ```
//!
//! # Where to look
//!
//! | For | See |
//! |---|---|
//! | Quadratic symbols | [`jacobi()`], [`jacobi_batch`], [`kronecker`], [`euler_criterion`] |
//! | Cubic and quartic symbols | [`cubic_symbol`], [`quartic_symbol`], [`PowerCharacter`] |
//! | 2^k-th power residue classes | [`ResidueClasses`] |
//! | Roots | [`PrimeModulus`], [`CubeModulus`], [`PrimePair`] |
//! | Primality | [`solovay_strassen`], [`miller_rabin`] |
//! | Nonresidues | [`random_nonresidue_mod_prime`], [`pseudosquare_mod_primes`], [`random_nonresidue`], [`least_nonresidue_vartime`] |
//! | The published algorithms | [`classic`] |
//! | Primes and keys | [`random_prime`], [`RsaKey`], [`rsa_public`] |
//! | Arithmetic on secrets | [`pow_mod`], [`invert_mod`], [`gcd()`], [`remainder`] |
//!
//! # Timing
//!
//! A function without a suffix is constant time: no branch, index, division or loop count depends
//! on a secret, and its documentation says what still leaks. Functions that end in `_vartime`, and
//! everything under [`classic`], are for public data. The promise is for builds without debug
//! assertions and overflow checks, which are branches themselves.
//!
//! # Jobs
//!
//! [`PowJob`], [`PrimalityJob`], [`SearchJob`], [`RsaKeyJob`], [`RsaImportJob`] and [`RsaRootJob`]
//! do long work in short steps. Make one with `new`, `start` it, and call `step` until that is
//! `Ready`. Each step is given a budget, whose unit is about one modular product at the job's
//! width. It does at least one piece of the work, and stops after the piece that uses up the
//! budget, at most 48 units over.
//!
//! The result is that of the one call, whatever the budgets. A job is wiped when it ends, fails, is
//! cancelled or is dropped, and a further step gives [`Error::NotRunning`]. A budget of 0 gives
//! [`Error::ZeroBudget`], and changes nothing.
//!
//! # Features
//!
//! `zeroize`, off by default, makes each constant-time call clear the stack that it used and the
//! scratch registers, wipes a [`PrimeModulus`], [`CubeModulus`], [`PrimePair`], [`PowerCharacter`],
//! [`ResidueClasses`] or [`RsaKey`] when it is dropped, and implements `Zeroize` for those and for
//! [`RingInteger`].

#![no_std]
#![warn(
    clippy::float_arithmetic,
    clippy::missing_errors_doc,
    clippy::missing_panics_doc,
    clippy::must_use_candidate
)]
#![cfg_attr(
    any(target_pointer_width = "32", residuosity_no_mul64),
    allow(
        clippy::unnecessary_cast,
        clippy::useless_conversion,
        reason = "wider words need them"
    )
)]

mod arch;
mod budget;
mod character;
pub mod classic;
mod error;
#[doc(hidden)]
pub mod for_capi;
mod gcd;
mod jacobi;
mod job;
mod limbs;
mod modular;
mod optional;
mod prime;
mod random;
mod ring;
mod roots;
mod rsa;
mod self_test;
mod stored;
mod symbol;
mod wipe;

pub use crypto_bigint::{self, Int, NonZero, Odd, Uint};
pub use {rand_core, subtle};

pub use arch::backend;
pub use character::{
    CubicCharacter, Partition, PowerCharacter, QuarticCharacter, cornacchia_vartime, is_cube,
    is_fourth_power,
};
pub use error::Error;
pub use gcd::{gcd, invert_mod, remainder};
pub use jacobi::{Numerator, jacobi, jacobi_batch, jacobi_vartime, kronecker, kronecker_vartime};
pub use job::PowJob;
pub use modular::{mul_mod, pow_mod, pow_mod_vartime, reduce_mod};
pub use prime::{
    Primality, PrimalityJob, PrimeOptions, SearchJob, baillie_psw_vartime, euler_criterion,
    is_safe_prime, least_nonresidue_vartime, miller_rabin, miller_rabin_round, pseudosquare,
    pseudosquare_mod_primes, random_candidate_rounds, random_nonresidue,
    random_nonresidue_mod_prime, random_prime, random_prime_with, selfridge_d_vartime,
    solovay_strassen, solovay_strassen_round,
};
pub use ring::{
    Cubic, CubicSymbol, Eisenstein, Gaussian, PowerSymbol, Quartic, QuarticSymbol, Ring,
    RingInteger, cubic_symbol, cubic_symbol_vartime, quartic_symbol, quartic_symbol_vartime,
};
pub use roots::{
    CubeModulus, PrimeModulus, PrimePair, RabinWilliamsRoot, ResidueClasses, SquareFactors,
    sqrt_prime_power_vartime,
};
pub use rsa::{
    FipsCriterion, RsaImportJob, RsaImportJob2048, RsaImportJob3072, RsaImportJob4096, RsaKey,
    RsaKey2048, RsaKey3072, RsaKey4096, RsaKeyJob, RsaKeyJob2048, RsaKeyJob3072, RsaKeyJob4096,
    RsaKeyOptions, RsaParts, RsaRootJob, RsaRootJob2048, RsaRootJob3072, RsaRootJob4096,
    rsa_public,
};
pub use self_test::self_test;
pub use symbol::Symbol;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct Guide;
