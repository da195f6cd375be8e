//! The widths that features compile in, and the choice among them.

use crate::status::*;

#[cfg(not(any(
    feature = "bits-256",
    feature = "bits-384",
    feature = "bits-512",
    feature = "bits-576",
    feature = "bits-1024",
    feature = "bits-1536",
    feature = "bits-2048",
    feature = "bits-3072",
    feature = "bits-4096",
    feature = "bits-6144",
    feature = "bits-8192"
)))]
compile_error!("enable at least one `bits-` feature");

/// The discriminant is the width in bytes.
#[derive(Clone, Copy)]
pub(crate) enum Width {
    #[cfg(feature = "bits-256")]
    Bits256 = 256 / 8,
    #[cfg(feature = "bits-384")]
    Bits384 = 384 / 8,
    #[cfg(feature = "bits-512")]
    Bits512 = 512 / 8,
    #[cfg(feature = "bits-576")]
    Bits576 = 576 / 8,
    #[cfg(feature = "bits-1024")]
    Bits1024 = 1024 / 8,
    #[cfg(feature = "bits-1536")]
    Bits1536 = 1536 / 8,
    #[cfg(feature = "bits-2048")]
    Bits2048 = 2048 / 8,
    #[cfg(feature = "bits-3072")]
    Bits3072 = 3072 / 8,
    #[cfg(feature = "bits-4096")]
    Bits4096 = 4096 / 8,
    #[cfg(feature = "bits-6144")]
    Bits6144 = 6144 / 8,
    #[cfg(feature = "bits-8192")]
    Bits8192 = 8192 / 8,
}

impl Width {
    /// Narrowest first.
    pub(crate) const ALL: &[Self] = &[
        #[cfg(feature = "bits-256")]
        Self::Bits256,
        #[cfg(feature = "bits-384")]
        Self::Bits384,
        #[cfg(feature = "bits-512")]
        Self::Bits512,
        #[cfg(feature = "bits-576")]
        Self::Bits576,
        #[cfg(feature = "bits-1024")]
        Self::Bits1024,
        #[cfg(feature = "bits-1536")]
        Self::Bits1536,
        #[cfg(feature = "bits-2048")]
        Self::Bits2048,
        #[cfg(feature = "bits-3072")]
        Self::Bits3072,
        #[cfg(feature = "bits-4096")]
        Self::Bits4096,
        #[cfg(feature = "bits-6144")]
        Self::Bits6144,
        #[cfg(feature = "bits-8192")]
        Self::Bits8192,
    ];

    pub(crate) const WIDEST: Self = Self::ALL[Self::ALL.len() - 1];

    /// The narrowest that has room for `len` bytes. Failing that the widest, which will do if the
    /// other bytes are leading zeros.
    pub(crate) fn for_len(len: usize) -> Self {
        let found = Self::ALL.iter().find(|width| width.bytes() >= len);
        found.copied().unwrap_or(Self::WIDEST)
    }

    /// Whether there is a width of so many `bytes`.
    pub(crate) const fn is_built(bytes: usize) -> bool {
        let mut index = 0;
        while index < Self::ALL.len() && Self::ALL[index].bytes() != bytes {
            index += 1;
        }
        index < Self::ALL.len()
    }

    /// Whether a width of so many `bytes` has RSA keys. The narrow ones would only cost flash.
    pub(crate) const fn serves_rsa(bytes: usize) -> bool {
        bytes >= 2048 / 8 || bytes == Self::WIDEST.bytes()
    }

    /// The width of a new RSA key, which must have the `least` bits.
    #[inline(always)]
    pub(crate) fn for_rsa(bits: u32, least: usize) -> Outcome<Self> {
        let bytes = bits.div_ceil(8) as usize;
        require(bytes >= least / 8, RSD_ERR_BAD_BIT_LENGTH)?;
        require(bytes <= Self::WIDEST.bytes(), RSD_ERR_TOO_LARGE)?;
        Ok(Self::for_len(bytes.max(2048 / 8)))
    }

    /// The narrowest width with RSA keys that `holds` a key, given the width's bytes.
    pub(crate) fn for_key(holds: impl Fn(usize) -> bool) -> Outcome<Self> {
        let serves = |width: &&Self| Self::serves_rsa(width.bytes()) && holds(width.bytes());
        Self::ALL
            .iter()
            .find(serves)
            .copied()
            .ok_or(RSD_ERR_TOO_LARGE)
    }

    pub(crate) const fn bytes(self) -> usize {
        self as usize
    }
}

/// Evaluates `$body` with the constant `$limbs` set to the limbs of `$width`. Each width has a
/// frame of its own, or a narrow call would take the stack of the widest.
macro_rules! at_width {
    ($width:expr, |$limbs:ident| $body:expr) => {
        match $width {
            #[cfg(feature = "bits-256")]
            Width::Bits256 => at_width!(@256, $limbs, $body),
            #[cfg(feature = "bits-384")]
            Width::Bits384 => at_width!(@384, $limbs, $body),
            #[cfg(feature = "bits-512")]
            Width::Bits512 => at_width!(@512, $limbs, $body),
            #[cfg(feature = "bits-576")]
            Width::Bits576 => at_width!(@576, $limbs, $body),
            #[cfg(feature = "bits-1024")]
            Width::Bits1024 => at_width!(@1024, $limbs, $body),
            #[cfg(feature = "bits-1536")]
            Width::Bits1536 => at_width!(@1536, $limbs, $body),
            #[cfg(feature = "bits-2048")]
            Width::Bits2048 => at_width!(@2048, $limbs, $body),
            #[cfg(feature = "bits-3072")]
            Width::Bits3072 => at_width!(@3072, $limbs, $body),
            #[cfg(feature = "bits-4096")]
            Width::Bits4096 => at_width!(@4096, $limbs, $body),
            #[cfg(feature = "bits-6144")]
            Width::Bits6144 => at_width!(@6144, $limbs, $body),
            #[cfg(feature = "bits-8192")]
            Width::Bits8192 => at_width!(@8192, $limbs, $body),
        }
    };
    (@$bits:literal, $limbs:ident, $body:expr) => {{
        const $limbs: usize = $bits / crypto_bigint::Limb::BITS as usize;
        $crate::wipe::frame!(slices $limbs, $body)
    }};
}

/// `at_width` for an RSA key, with `$half` set to the limbs of a prime and `$whole` to those of n.
macro_rules! at_rsa_width {
    ($width:expr, |$half:ident, $whole:ident| $body:expr) => {
        at_width!($width, |LIMBS| {
            const $half: usize = LIMBS.div_ceil(2);
            const $whole: usize = 2 * $half;
            if const { Width::serves_rsa(LIMBS * crypto_bigint::Limb::BYTES) } {
                $body
            } else {
                Err(RSD_ERR_CONTEXT_UNINITIALIZED)
            }
        })
    };
}

/// The bits in the largest number that this build accepts.
#[unsafe(no_mangle)]
pub extern "C" fn rsd_max_bits() -> usize {
    8 * Width::WIDEST.bytes()
}
