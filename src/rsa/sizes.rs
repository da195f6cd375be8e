//! Names for the usual sizes of a key, and for their jobs.

use crypto_bigint::{U1024, U1536, U2048, U3072, U4096};

use super::{RsaImportJob, RsaKey, RsaKeyJob, RsaRootJob};

/// An [`RsaKey`] of up to 2048 bits, whose primes have up to 1024.
pub type RsaKey2048 = RsaKey<{ U1024::LIMBS }, { U2048::LIMBS }>;
/// The job that makes an [`RsaKey2048`].
pub type RsaKeyJob2048 = RsaKeyJob<{ U1024::LIMBS }, { U2048::LIMBS }>;
/// The job that imports an [`RsaKey2048`].
pub type RsaImportJob2048 = RsaImportJob<{ U1024::LIMBS }, { U2048::LIMBS }>;
/// The job that takes a root with an [`RsaKey2048`].
pub type RsaRootJob2048 = RsaRootJob<{ U1024::LIMBS }, { U2048::LIMBS }>;

/// An [`RsaKey`] of up to 3072 bits, whose primes have up to 1536.
pub type RsaKey3072 = RsaKey<{ U1536::LIMBS }, { U3072::LIMBS }>;
/// The job that makes an [`RsaKey3072`].
pub type RsaKeyJob3072 = RsaKeyJob<{ U1536::LIMBS }, { U3072::LIMBS }>;
/// The job that imports an [`RsaKey3072`].
pub type RsaImportJob3072 = RsaImportJob<{ U1536::LIMBS }, { U3072::LIMBS }>;
/// The job that takes a root with an [`RsaKey3072`].
pub type RsaRootJob3072 = RsaRootJob<{ U1536::LIMBS }, { U3072::LIMBS }>;

/// An [`RsaKey`] of up to 4096 bits, whose primes have up to 2048.
pub type RsaKey4096 = RsaKey<{ U2048::LIMBS }, { U4096::LIMBS }>;
/// The job that makes an [`RsaKey4096`].
pub type RsaKeyJob4096 = RsaKeyJob<{ U2048::LIMBS }, { U4096::LIMBS }>;
/// The job that imports an [`RsaKey4096`].
pub type RsaImportJob4096 = RsaImportJob<{ U2048::LIMBS }, { U4096::LIMBS }>;
/// The job that takes a root with an [`RsaKey4096`].
pub type RsaRootJob4096 = RsaRootJob<{ U2048::LIMBS }, { U4096::LIMBS }>;
