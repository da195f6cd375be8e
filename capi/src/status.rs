//! Status codes. A number is never reused or changed.

use core::ffi::c_char;

use residuosity::Error;

/// `RSD_OK` or an `RSD_ERR_` code. Later versions may add codes.
pub type rsd_status = i32;

/// The call did its work. The answer, even "no", is in its outputs.
pub const RSD_OK: rsd_status = 0;
/// A pointer or the callback is null. A buffer of length 0 may be.
pub const RSD_ERR_NULL_POINTER: rsd_status = 1;
/// A number is too large for this build or this context, or a length is above `PTRDIFF_MAX`. Each
/// prime of an RSA key must fit half of a width: primes of 1088 and 960 bits need the width 3072.
pub const RSD_ERR_TOO_LARGE: rsd_status = 2;
/// An output buffer, a context or a job is too small.
pub const RSD_ERR_BUFFER_TOO_SMALL: rsd_status = 3;
/// The modulus is even, or zero.
pub const RSD_ERR_EVEN_MODULUS: rsd_status = 4;
/// The context's address is not a multiple of `RSD_PRIME_ALIGN`.
pub const RSD_ERR_CONTEXT_MISALIGNED: rsd_status = 5;
/// The context or job was never initialised, is a copy of one, or is of another kind.
pub const RSD_ERR_CONTEXT_UNINITIALIZED: rsd_status = 6;
/// The context or job was wiped, before the call or by its callback.
pub const RSD_ERR_CONTEXT_WIPED: rsd_status = 7;
/// The modulus must be prime and was shown not to be.
pub const RSD_ERR_NOT_PRIME: rsd_status = 8;
/// The modulus is a perfect square, so no symbol over it is -1.
pub const RSD_ERR_PERFECT_SQUARE: rsd_status = 9;
/// The denominator is zero.
pub const RSD_ERR_ZERO_DENOMINATOR: rsd_status = 10;
/// The denominator is divisible by the ramified prime, 1 - w or 1 + i.
pub const RSD_ERR_RAMIFIED_DENOMINATOR: rsd_status = 11;
/// The number of rounds is zero, which would accept anything.
pub const RSD_ERR_ZERO_ROUNDS: rsd_status = 12;
/// A bounded search ran out of tries. This says nothing about the input.
pub const RSD_ERR_TRIES_EXHAUSTED: rsd_status = 13;
/// The random callback reported a failure.
pub const RSD_ERR_RNG_FAILURE: rsd_status = 14;
/// The random callback repeated a 16-byte block.
pub const RSD_ERR_RNG_STUCK: rsd_status = 15;
/// A fault in the library.
pub const RSD_ERR_INTERNAL: rsd_status = 16;
// 17 has no name, and a released test relies on that.
/// The bit length is below 2, or an RSA key's is not a multiple of 16 from 2048, or from 1024 if
/// legacy sizes are allowed.
pub const RSD_ERR_BAD_BIT_LENGTH: rsd_status = 18;
/// The options have an unknown flag or a residue with no modulus, or a key has no such part.
pub const RSD_ERR_BAD_OPTIONS: rsd_status = 19;
/// No prime meets the options.
pub const RSD_ERR_NO_SUCH_PRIME: rsd_status = 20;
/// The progress callback cancelled the search.
pub const RSD_ERR_CANCELLED: rsd_status = 21;
/// The two primes are equal.
pub const RSD_ERR_EQUAL_PRIMES: rsd_status = 22;
/// A prime is not in the residue class that the call needs.
pub const RSD_ERR_WRONG_RESIDUE_CLASS: rsd_status = 23;
/// A Jacobi symbol that must be -1 is not, or a symbol is not a value of the character.
pub const RSD_ERR_WRONG_SYMBOL: rsd_status = 24;
/// The modulus is zero.
pub const RSD_ERR_ZERO_MODULUS: rsd_status = 25;
/// An RSA public exponent is even, or 1.
pub const RSD_ERR_BAD_EXPONENT: rsd_status = 26;
/// An RSA public exponent has a factor in common with p - 1 or q - 1.
pub const RSD_ERR_EXPONENT_NOT_COPRIME: rsd_status = 27;
/// A number that must be below the modulus is not.
pub const RSD_ERR_OUT_OF_RANGE: rsd_status = 28;
/// A result failed its check, and was withheld. The key or the hardware is faulty.
pub const RSD_ERR_FAULT_DETECTED: rsd_status = 29;
/// The job has already given its result, or failed.
pub const RSD_ERR_JOB_ENDED: rsd_status = 30;
/// A step was given the budget 0, with which a job would never end.
pub const RSD_ERR_ZERO_BUDGET: rsd_status = 31;
/// The parts of a key do not belong together, as when n is not p*q. The store may be damaged.
pub const RSD_ERR_KEY_MISMATCH: rsd_status = 32;
/// An RSA modulus was shown not to be the product of two distinct odd primes.
pub const RSD_ERR_BAD_MODULUS: rsd_status = 33;
/// A step of this job is waiting for its generator, so the job can be neither wiped nor stepped.
pub const RSD_ERR_JOB_BUSY: rsd_status = 34;
/// The degree of a character is not 3 or 4.
pub const RSD_ERR_BAD_DEGREE: rsd_status = 35;
/// Every number is a residue of this degree, so there is no nonresidue to find.
pub const RSD_ERR_NO_NONRESIDUE: rsd_status = 36;
/// The parts that were given are not enough to make a key.
pub const RSD_ERR_MISSING_PART: rsd_status = 37;

/// The name of a status, such as "RSD_OK", or "unknown". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn rsd_status_name(status: rsd_status) -> *const c_char {
    macro_rules! names {
        ($($code:ident)*) => {
            match status {
                $($code => concat!(stringify!($code), "\0"),)*
                _ => "unknown\0",
            }
        };
    }
    let name = names!(
        RSD_OK RSD_ERR_NULL_POINTER RSD_ERR_TOO_LARGE RSD_ERR_BUFFER_TOO_SMALL RSD_ERR_EVEN_MODULUS
        RSD_ERR_CONTEXT_MISALIGNED RSD_ERR_CONTEXT_UNINITIALIZED RSD_ERR_CONTEXT_WIPED
        RSD_ERR_NOT_PRIME RSD_ERR_PERFECT_SQUARE RSD_ERR_ZERO_DENOMINATOR
        RSD_ERR_RAMIFIED_DENOMINATOR RSD_ERR_ZERO_ROUNDS RSD_ERR_TRIES_EXHAUSTED
        RSD_ERR_RNG_FAILURE RSD_ERR_RNG_STUCK RSD_ERR_INTERNAL RSD_ERR_BAD_BIT_LENGTH
        RSD_ERR_BAD_OPTIONS RSD_ERR_NO_SUCH_PRIME RSD_ERR_CANCELLED RSD_ERR_EQUAL_PRIMES
        RSD_ERR_WRONG_RESIDUE_CLASS RSD_ERR_WRONG_SYMBOL RSD_ERR_ZERO_MODULUS RSD_ERR_BAD_EXPONENT
        RSD_ERR_EXPONENT_NOT_COPRIME RSD_ERR_OUT_OF_RANGE RSD_ERR_FAULT_DETECTED RSD_ERR_JOB_ENDED
        RSD_ERR_ZERO_BUDGET RSD_ERR_KEY_MISMATCH RSD_ERR_BAD_MODULUS RSD_ERR_JOB_BUSY
        RSD_ERR_BAD_DEGREE RSD_ERR_NO_NONRESIDUE RSD_ERR_MISSING_PART
    );
    name.as_ptr().cast()
}

/// The error is never `RSD_OK`.
pub(crate) type Outcome<T = ()> = Result<T, rsd_status>;

#[inline(always)]
pub(crate) fn status_of(body: impl FnOnce() -> Outcome) -> rsd_status {
    body().err().unwrap_or(RSD_OK)
}

pub(crate) fn require(condition: bool, otherwise: rsd_status) -> Outcome {
    condition.then_some(()).ok_or(otherwise)
}

pub(crate) fn code(error: Error) -> rsd_status {
    match error {
        Error::NotPrime => RSD_ERR_NOT_PRIME,
        Error::PerfectSquare => RSD_ERR_PERFECT_SQUARE,
        Error::NoNonresidue => RSD_ERR_NO_NONRESIDUE,
        Error::ZeroRounds => RSD_ERR_ZERO_ROUNDS,
        Error::TriesExhausted => RSD_ERR_TRIES_EXHAUSTED,
        Error::RngFailure => RSD_ERR_RNG_FAILURE,
        Error::RngStuck => RSD_ERR_RNG_STUCK,
        Error::BadBitLength => RSD_ERR_BAD_BIT_LENGTH,
        Error::NoSuchPrime => RSD_ERR_NO_SUCH_PRIME,
        Error::Cancelled => RSD_ERR_CANCELLED,
        Error::EqualPrimes => RSD_ERR_EQUAL_PRIMES,
        Error::WrongResidueClass => RSD_ERR_WRONG_RESIDUE_CLASS,
        Error::WrongSymbol => RSD_ERR_WRONG_SYMBOL,
        Error::BadExponent => RSD_ERR_BAD_EXPONENT,
        Error::ExponentNotCoprime => RSD_ERR_EXPONENT_NOT_COPRIME,
        Error::OutOfRange => RSD_ERR_OUT_OF_RANGE,
        Error::NoKey => RSD_ERR_CONTEXT_UNINITIALIZED,
        Error::FaultDetected => RSD_ERR_FAULT_DETECTED,
        Error::NotRunning => RSD_ERR_JOB_ENDED,
        Error::ZeroBudget => RSD_ERR_ZERO_BUDGET,
        Error::TooLarge => RSD_ERR_TOO_LARGE,
        Error::KeyMismatch => RSD_ERR_KEY_MISMATCH,
        Error::BadModulus => RSD_ERR_BAD_MODULUS,
        Error::MissingPart => RSD_ERR_MISSING_PART,
        Error::BufferTooSmall => RSD_ERR_BUFFER_TOO_SMALL,
        _ => RSD_ERR_INTERNAL,
    }
}
