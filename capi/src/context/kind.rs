//! What the caller's memory may hold, and the sizes that the header file promises for it.

use crypto_bigint::Limb;
use residuosity::{
    CubicCharacter, PowJob, PrimalityJob, RsaImportJob, RsaKey, RsaKeyJob, RsaRootJob, SearchJob,
};

use super::*;
use crate::job::*;

/// What follows a header.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Prime = 1,
    Cube,
    Pair,
    Rsa,
    Search,
    Primality,
    Pow,
    RsaKeygen,
    RsaRoot,
    Character,
    Classes,
    RsaImport,
}

impl Kind {
    pub(super) const fn is_job(self) -> bool {
        matches!(
            self,
            Self::Search
                | Self::Primality
                | Self::Pow
                | Self::RsaKeygen
                | Self::RsaRoot
                | Self::RsaImport
        )
    }

    /// For a width of so many `bytes`. The macros in cbindgen.toml say the same, and are for good.
    pub(super) const fn size(self, bytes: usize) -> usize {
        match self {
            Self::Prime => prime::size(bytes),
            Self::Cube => bytes * (cube::capacity(bytes) + 8) + 128,
            Self::Classes => bytes * 36 + 128,
            Self::Pair => bytes * 16 + 128,
            Self::Character => bytes * 8 + 128,
            Self::Rsa => bytes * 6 + 256,
            Self::Search | Self::Primality | Self::RsaImport => bytes * 28 + 512,
            Self::Pow => bytes * 26 + 256,
            Self::RsaKeygen | Self::RsaRoot => bytes * 24 + 512,
        }
    }
}

/// A type that C only has pointers to.
pub(crate) trait Opaque {
    const KIND: Kind;
}

macro_rules! kinds {
    ($($type:ty = $kind:ident),* $(,)?) => {
        $(impl Opaque for $type {
            const KIND: Kind = Kind::$kind;
        })*
    };
}

kinds!(
    rsd_prime = Prime,
    rsd_cube = Cube,
    rsd_pair = Pair,
    rsd_character = Character,
    rsd_classes = Classes,
    rsd_rsa = Rsa,
    rsd_search = Search,
    rsd_primality_job = Primality,
    rsd_pow_job = Pow,
    rsd_rsa_keygen_job = RsaKeygen,
    rsd_rsa_import_job = RsaImport,
    rsd_rsa_root_job = RsaRoot,
);

/// Checks when it is compiled that keys and jobs keep the promise, at widths that are not built
/// too.
macro_rules! promises_hold {
    ($($bits:literal)*) => {
        $(const _: () = {
            const L: usize = $bits / Limb::BITS as usize;
            const HALF: usize = L.div_ceil(2);
            const fn fits<T>(kind: Kind) -> bool {
                size_of::<Header>() + size_of::<T>() <= kind.size($bits / 8)
            }
            assert!(fits::<RsaKey<HALF, { 2 * HALF }>>(Kind::Rsa));
            assert!(fits::<CubicCharacter<L>>(Kind::Character));
            assert!(fits::<classes::Classes<L>>(Kind::Classes));
            assert!(fits::<SearchJob<L>>(Kind::Search));
            assert!(fits::<PrimalityJob<L>>(Kind::Primality));
            assert!(fits::<PowJob<L>>(Kind::Pow));
            assert!(fits::<RsaKeyJob<HALF, { 2 * HALF }>>(Kind::RsaKeygen));
            assert!(fits::<RsaImportJob<HALF, { 2 * HALF }>>(Kind::RsaImport));
            assert!(fits::<RsaRootJob<HALF, { 2 * HALF }>>(Kind::RsaRoot));
        };)*
    };
}

promises_hold!(256 384 512 576 1024 1536 2048 3072 4096 6144 8192);
