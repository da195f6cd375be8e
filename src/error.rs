//! The crate's one error type.

use core::fmt;

/// Why a call failed. An error is public: it never carries part of a secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// The input and output slices have different lengths.
    LengthMismatch,
    /// A number that must be an odd prime was shown not to be one.
    NotPrime,
    /// The modulus is a perfect square, so no Jacobi symbol over it is -1.
    PerfectSquare,
    /// Every number is a residue of this degree, so there is no nonresidue to find.
    NoNonresidue,
    /// The algorithm does not handle the residue class of this modulus.
    WrongResidueClass,
    /// Two primes that must differ are equal.
    EqualPrimes,
    /// The prime does not split in the ring: it is not of the form s² + d·t².
    DoesNotSplit,
    /// A probabilistic test was asked for zero rounds, which would accept anything.
    ZeroRounds,
    /// A bounded search ran out of tries. This says nothing about the input.
    TriesExhausted,
    /// The random generator reported a failure.
    RngFailure,
    /// The random generator repeats itself.
    RngStuck,
    /// The denominator is zero.
    ZeroDenominator,
    /// The denominator is divisible by the ramified prime, 1 - ω or 1 + i.
    RamifiedDenominator,
    /// The algorithm needs more steps than its limit allows.
    StepLimit,
    /// The result does not fit its type.
    Overflow,
    /// The bit length asked for is below 2, or more than the type holds. An RSA key's must also be
    /// a multiple of 16, from 2048 to 8192, or from 1024 if legacy sizes are allowed.
    BadBitLength,
    /// A residue class has the modulus 0.
    ZeroModulus,
    /// No prime meets the conditions.
    NoSuchPrime,
    /// The caller cancelled the search.
    Cancelled,
    /// A number whose Jacobi symbol must be -1 has another.
    WrongSymbol,
    /// The text is not a ring element.
    Syntax,
    /// An RSA public exponent is even, or 1.
    BadExponent,
    /// An RSA public exponent has a factor in common with p − 1 or q − 1.
    ExponentNotCoprime,
    /// A number that must be below the modulus is not.
    OutOfRange,
    /// The key or the context is empty, or has been wiped.
    NoKey,
    /// A result failed its check, and was withheld. The key or the hardware is faulty.
    FaultDetected,
    /// The job has ended, or was never started.
    NotRunning,
    /// A step was given the budget 0, with which a job would never end.
    ZeroBudget,
    /// A number is too large for its type.
    ///
    /// Each prime of a key must fit `L` limbs. Some tools make primes of unequal length, such as 1088
    /// and 960 bits for RSA-2048. Such a key needs the next size, [`RsaKey3072`](crate::RsaKey3072).
    TooLarge,
    /// The parts of a key do not belong together, as when n is not p·q. The store may be damaged.
    KeyMismatch,
    /// An RSA modulus was shown not to be the product of two distinct odd primes.
    BadModulus,
    /// The parts that were given are not enough to make a key.
    MissingPart,
    /// An output is too short for the modulus.
    BufferTooSmall,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LengthMismatch => "the input and output slices have different lengths",
            Self::NotPrime => "the modulus is not an odd prime",
            Self::PerfectSquare => "the modulus is a perfect square, so no symbol is -1",
            Self::NoNonresidue => "every number is a residue of this degree",
            Self::WrongResidueClass => "the algorithm does not handle this class of modulus",
            Self::EqualPrimes => "the two primes are equal",
            Self::DoesNotSplit => "the prime does not split in this ring",
            Self::ZeroRounds => "the number of rounds is zero",
            Self::TriesExhausted => "the search ran out of tries",
            Self::RngFailure => "the random generator failed",
            Self::RngStuck => "the random generator repeats itself",
            Self::ZeroDenominator => "the denominator is zero",
            Self::RamifiedDenominator => "the denominator is divisible by the ramified prime",
            Self::StepLimit => "the step limit was reached",
            Self::Overflow => "the result does not fit its type",
            Self::BadBitLength => "the bit length is out of range for the type or the operation",
            Self::ZeroModulus => "the residue class has the modulus 0",
            Self::NoSuchPrime => "no prime meets the conditions",
            Self::Cancelled => "the search was cancelled",
            Self::WrongSymbol => "the multiplier's Jacobi symbol is not -1",
            Self::Syntax => "the text is not of the form a + bw, or a + bi, for this ring",
            Self::BadExponent => "the public exponent is even or 1",
            Self::ExponentNotCoprime => "the public exponent shares a factor with p - 1 or q - 1",
            Self::OutOfRange => "the number is not below the modulus",
            Self::NoKey => "the key or context is empty or wiped",
            Self::FaultDetected => "a result failed its check",
            Self::NotRunning => "the job has ended or was never started",
            Self::ZeroBudget => "the budget is zero",
            Self::TooLarge => {
                "a number is too large for its type (a key's type must hold its longer prime)"
            }
            Self::KeyMismatch => "the parts of the key do not belong together",
            Self::BadModulus => "the RSA modulus is not a product of two distinct odd primes",
            Self::MissingPart => "the parts given are not enough to make a key",
            Self::BufferTooSmall => "the output is too short for the modulus",
        })
    }
}

impl core::error::Error for Error {}
