/*
 * residuosity: power residue symbols, primes, modular roots and RSA keys, with no heap.
 * SPDX-License-Identifier: MIT OR Apache-2.0
 * Generated from capi/src by `cbindgen -q capi -o capi/include/residuosity.h`. Do not edit.
 *
 * Numbers are big-endian byte strings. Leading zeros are allowed, and length 0 is the number 0.
 * An output number fills its whole buffer, padded with leading zeros; the modulus must fit there.
 *
 * A call works at the narrowest compiled width that holds its longest argument, or at the widest.
 * Its time depends on the lengths and on the status it returns, never on the values, unless its
 * name ends in _vartime or its comment says what leaks. Statuses, lengths and addresses are public.
 *
 * So a leading zero counts. DER writes one before a number whose top bit is set, and it sends a
 * 2048-bit call to the next width, at three times the cost or more. Leave it out. It is free only
 * for RSA, for a number that "may have any length", and for one that a _vartime function leaks
 * without making a context of it.
 *
 * Any call may return RSD_ERR_NULL_POINTER or RSD_ERR_TOO_LARGE; its comment lists the other
 * errors. Of several faults any one may be reported. After an error no output has been written,
 * except that RSD_ERR_FAULT_DETECTED may leave an RSA root as zeros, or a part of a batch.
 *
 * Inputs and outputs may overlap in any way, but no output may overlap another or a live context or
 * job. No pointer is kept, and every function is reentrant.
 *
 * To stop the work from a callback, as a tamper alarm would, return nonzero. The call then fails,
 * clears its stack and erases its job. A callback may call this library, but on the memory of the
 * call that is waiting for it these rules hold:
 * - A context or key may be wiped. The waiting call then fails with RSD_ERR_CONTEXT_WIPED, unless
 *   the callback has also loaded it again. A step that ends with a key does not watch the place for
 *   it, and will fill it: return nonzero too.
 * - A job's _wipe and _step are refused with RSD_ERR_JOB_BUSY, and the job goes on. After a reset
 *   in mid-callback that memory may still read as busy: start a job there, or zero it yourself.
 * - Start no job and make no context there. That cannot be refused, but the waiting call fails.
 *
 * Before it returns, with any status, a call clears the stack that it used and the scratch
 * registers. A secret is left only in the outputs, contexts and jobs, and in your callbacks' own
 * state.
 *
 * Give the functions that read a context only memory that has been written, if only with zeros.
 * They refuse any other, but a memory checker will object to the look that they take at it.
 */

#ifndef RESIDUOSITY_H
#define RESIDUOSITY_H

#include <stddef.h>
#include <stdint.h>

#define RSD_VERSION_MAJOR 0
#define RSD_VERSION_MINOR 1
#define RSD_VERSION_PATCH 0
#define RSD_VERSION "0.1.0"

/* capi/build writes this beside the library: RSD_WIDTH_<bits> for each width, and RSD_MAX_BITS. */
#if defined(__has_include)
#if __has_include("residuosity_widths.h")
#include "residuosity_widths.h"
#endif
#endif

/* Bytes for a context or a job of these kinds, at a width that the library was built with. */
#define RSD_CUBE_SIZE(width) ((width) / 8 * ((width) <= 576 ? 72 : 36) + 128)
#define RSD_CLASSES_SIZE(width) ((width) / 8 * 36 + 128)
#define RSD_PAIR_SIZE(width) ((width) / 8 * 16 + 128)
#define RSD_CHARACTER_SIZE(width) ((width) / 8 * 8 + 128)
#define RSD_SEARCH_SIZE(width) ((width) / 8 * 28 + 512)
#define RSD_PRIMALITY_SIZE(width) ((width) / 8 * 28 + 512)
#define RSD_POW_SIZE(width) ((width) / 8 * 26 + 256)

/*
 * The width of an RSA key whose n has so many bits. residuosity_widths.h defines it exactly. This
 * stand-in is enough for a library that has the next of these three widths, or a narrower that
 * serves.
 */
#ifndef RSD_RSA_WIDTH
#define RSD_RSA_WIDTH(bits) ((bits) <= 2048 ? 2048 : (bits) <= 4096 ? 4096 : 8192)
#endif

/* Bytes for such a key, and for the jobs that make, import and use it. Each is a multiple of 8. */
#define RSD_RSA_SIZE(bits) (RSD_RSA_WIDTH(bits) / 8 * 6 + 256)
#define RSD_RSA_KEYGEN_SIZE(bits) (RSD_RSA_WIDTH(bits) / 8 * 24 + 512)
#define RSD_RSA_IMPORT_SIZE(bits) (RSD_RSA_WIDTH(bits) / 8 * 28 + 512)
#define RSD_RSA_ROOT_SIZE(bits) (RSD_RSA_WIDTH(bits) / 8 * 24 + 512)

/*
 * For the flags of rsd_prime_options, at most once: the prime is 1 modulo 2^k, as rsd_classes needs.
 * A large public k helps to factor n = p*q. Keep it below bits/2 by at least your security level.
 */
#define RSD_ONE_MOD_TWO_TO(k) (((uint32_t)(k) < 0xffff ? (uint32_t)(k) : UINT32_C(0xffff)) << 16)

#if defined(__GNUC__)
#define RSD_MUST_USE __attribute__((warn_unused_result))
#else
#define RSD_MUST_USE
#endif

/**
 * The address of a context or a job of any kind must be a multiple of this.
 */
#define RSD_PRIME_ALIGN 8

/**
 * Bytes for a context of the 256-bit width.
 */
#define RSD_PRIME_SIZE_256 1408

/**
 * Bytes for a context of the 384-bit width.
 */
#define RSD_PRIME_SIZE_384 2048

/**
 * Bytes for a context of the 512-bit width.
 */
#define RSD_PRIME_SIZE_512 2688

/**
 * Bytes for a context of the 576-bit width.
 */
#define RSD_PRIME_SIZE_576 3008

/**
 * Bytes for a context of the 1024-bit width.
 */
#define RSD_PRIME_SIZE_1024 3200

/**
 * Bytes for a context of the 1536-bit width.
 */
#define RSD_PRIME_SIZE_1536 4736

/**
 * Bytes for a context of the 2048-bit width.
 */
#define RSD_PRIME_SIZE_2048 6272

/**
 * Bytes for a context of the 3072-bit width.
 */
#define RSD_PRIME_SIZE_3072 9344

/**
 * Bytes for a context of the 4096-bit width.
 */
#define RSD_PRIME_SIZE_4096 12416

/**
 * Bytes for a context of the 6144-bit width.
 */
#define RSD_PRIME_SIZE_6144 18560

/**
 * Bytes for a context of the 8192-bit width.
 */
#define RSD_PRIME_SIZE_8192 24704

/**
 * A flag: n does not have an even number of bits, from 2048.
 */
#define RSD_UNMET_MODULUS_LENGTH 1

/**
 * A flag: e is not above 2^16.
 */
#define RSD_UNMET_PUBLIC_EXPONENT 2

/**
 * A flag: a prime is not between sqrt(2) * 2^(bits/2 - 1) and 2^(bits/2).
 */
#define RSD_UNMET_PRIME_RANGE 4

/**
 * A flag: p and q are at most 2^(bits/2 - 100) apart.
 */
#define RSD_UNMET_PRIME_DISTANCE 8

/**
 * A flag: d is at most 2^(bits/2).
 */
#define RSD_UNMET_PRIVATE_EXPONENT 16

/**
 * A flag: `bits` may be as few as 1024, for older cards and test suites. **Such a key is too short
 * to protect anything new.**
 */
#define RSD_RSA_ALLOW_LEGACY_SIZE 1

/**
 * A flag: the two top bits are set, so that a product of two primes has all its bits.
 */
#define RSD_TWO_TOP_BITS 1

/**
 * A flag: the prime is at least sqrt(2) * 2^(bits - 1), as FIPS 186-5 asks of an RSA prime.
 */
#define RSD_FIPS_LOWER_BOUND 2

/**
 * A flag: (p - 1)/2 is prime too.
 */
#define RSD_SAFE_PRIME 4

/**
 * A flag: the random rounds are 128 of Solovay-Strassen, in place of Miller-Rabin's.
 */
#define RSD_SOLOVAY_STRASSEN 8

/**
 * Stands for the exponent of a cubic or quartic symbol that is zero.
 */
#define RSD_NO_EXPONENT 255

/**
 * The cubic or quartic character of an odd prime p, in `RSD_CHARACTER_SIZE(width)` bytes of the
 * caller's. The rules of `rsd_prime` apply.
 *
 * Its value at a is a symbol: 0 if p divides a, and otherwise w^k for the degree 3 or i^k for the
 * degree 4. It is 1 exactly on the nonzero cubes, or fourth powers. Unless p is 1 modulo the
 * degree, the cubic character is 0 or 1 and the quartic is the Legendre symbol.
 */
typedef struct rsd_character rsd_character;

/**
 * The units modulo a prime p, sorted into 2^k classes by a nonresidue y, in
 * `RSD_CLASSES_SIZE(width)` bytes of the caller's. The rules of `rsd_prime` apply.
 *
 * The class of a is the m below 2^k for which a/y^m is a 2^k-th power. With k = 3 this is an octic
 * character, and with a secret p it decrypts in Joye and Libert's scheme. `RSD_ONE_MOD_TWO_TO`
 * makes such a prime.
 */
typedef struct rsd_classes rsd_classes;

/**
 * An odd prime with its tables for cube roots, in `RSD_CUBE_SIZE(width)` bytes of the caller's.
 * The rules of `rsd_prime` apply.
 */
typedef struct rsd_cube rsd_cube;

/**
 * Two distinct secret odd primes p and q, in `RSD_PAIR_SIZE(width)` bytes of the caller's. The
 * width is that of a prime; n = p*q may be twice as wide. The rules of `rsd_prime` apply:
 * to store a pair, keep n, p and q, and give them to `rsd_pair_load_trusted` later.
 *
 * Arguments may have any length, and may share a factor with n. Every root is checked modulo n.
 *
 * **Never give out two different roots of one number**: together they give away p and q. Whoever
 * picks x and sends you its square already has one, so take roots only of what a hash has chosen.
 */
typedef struct rsd_pair rsd_pair;

/**
 * `rsd_pow_mod` as a job, in `RSD_POW_SIZE(width)` bytes of the caller's. It works as `rsd_search`
 * does.
 */
typedef struct rsd_pow_job rsd_pow_job;

/**
 * `rsd_miller_rabin` or `rsd_solovay_strassen` as a job, in `RSD_PRIMALITY_SIZE(width)` bytes of
 * the caller's. It works as `rsd_search` does.
 */
typedef struct rsd_primality_job rsd_primality_job;

/**
 * An odd prime with its tables for square and fourth roots, in memory that the caller owns:
 *
 * ```c
 * static uint64_t storage[RSD_PRIME_SIZE_256 / 8];
 * rsd_prime *prime = (rsd_prime *)storage;
 * ```
 *
 * Its bytes are not a storage format. They are valid at that address, in that run of that
 * program: do not copy, move, save or write them. Threads may share it for roots.
 */
typedef struct rsd_prime rsd_prime;

/**
 * An RSA private key, in `RSD_RSA_SIZE(bits)` bytes of the caller's. The rules of `rsd_prime`
 * apply: to store a key, read its n, e, p and q, and give them to `rsd_rsa_load_trusted` later.
 *
 * A key works at the narrowest compiled width from 2048 up whose half holds each prime. So a
 * 2048-bit key with primes of 1088 and 960 bits needs the width 3072, and `RSD_RSA_SIZE(3072)`. A
 * build with no width from 2048 up serves shorter keys at its widest.
 */
typedef struct rsd_rsa rsd_rsa;

/**
 * `rsd_rsa_import` as a job, in `RSD_RSA_IMPORT_SIZE(bits)` bytes of the caller's. It works as
 * `rsd_search` does.
 */
typedef struct rsd_rsa_import_job rsd_rsa_import_job;

/**
 * `rsd_rsa_generate` as a job, in `RSD_RSA_KEYGEN_SIZE(bits)` bytes of the caller's. It works as
 * `rsd_search` does.
 */
typedef struct rsd_rsa_keygen_job rsd_rsa_keygen_job;

/**
 * `rsd_rsa_root` as a job, in `RSD_RSA_ROOT_SIZE(bits)` bytes of the caller's. It works as
 * `rsd_search` does.
 */
typedef struct rsd_rsa_root_job rsd_rsa_root_job;

/**
 * `rsd_random_prime_with` as a job, in `RSD_SEARCH_SIZE(width)` bytes of the caller's.
 *
 * Every job works this way. `_start` puts it in your memory, under the rules of `rsd_prime`. Each
 * `_step` does about `budget` modular products of it, and the last writes the result. Whatever the
 * budgets, that is the result of the one call, and no more leaks. Between steps its secrets are
 * only in the job, which is erased when it ends or fails. `_wipe` cancels it, and the work is
 * lost.
 *
 * To stop a job from its generator, return nonzero: the step erases the job and fails. While the
 * generator runs, `_wipe` and `_step` of that job are refused with `RSD_ERR_JOB_BUSY`.
 */
typedef struct rsd_search rsd_search;

/**
 * `RSD_OK` or an `RSD_ERR_` code. Later versions may add codes.
 */
typedef int32_t rsd_status;

/**
 * Fills `out` with `len` cryptographically secure random bytes and returns 0, or returns anything
 * else, which ends the call with `RSD_ERR_RNG_FAILURE`. `state` is passed through and may be null.
 * It must return: no `longjmp`, no exception. Its own frame and state are not cleared. The top of
 * this file says how it may stop the work, and what else it may call.
 */
typedef int (*rsd_rng_fn)(void *state, uint8_t *out, size_t len);

/**
 * One of the `RSD_RSA_PART_` constants.
 */
typedef uint32_t rsd_rsa_part;

/**
 * Called before each draw and each exponentiation, with the number of candidates drawn so far,
 * which says nothing about the prime. It returns 0 to go on, or anything else to end the search
 * with `RSD_ERR_CANCELLED`. It must return: no `longjmp`, no exception.
 */
typedef int (*rsd_progress_fn)(void *state, uint32_t candidates);

/**
 * What kind of key to make. All of it is public.
 */
typedef struct rsd_rsa_options {
  /**
   * The exact length of n: a multiple of 16, from 2048, or 1024 with the flag, to `rsd_max_bits`.
   */
  uint32_t bits;
  /**
   * 0, or `RSD_RSA_ALLOW_LEGACY_SIZE`.
   */
  uint32_t flags;
  /**
   * The public exponent, odd and at least 3. 0 stands for 65537.
   */
  uint32_t exponent;
} rsd_rsa_options;

/**
 * What a host has sent of an RSA private key. A part that was not sent has the length 0, so zero the
 * structure first. Any of these sets makes a key, and each further part is checked against that key:
 *
 * - n, e and d, as PKCS #11 and JWK may send them;
 * - n, e, and p or q, as a TPM stores them;
 * - p, q, dp and dq, as PIV sends them, with qinv;
 * - p, q and e.
 */
typedef struct rsd_rsa_parts {
  /**
   * The modulus.
   */
  const uint8_t *n;
  /**
   * The length of `n`.
   */
  size_t n_len;
  /**
   * The public exponent. Without it, it is the inverse of dp or dq for the larger prime, and so
   * must be below that prime.
   */
  const uint8_t *e;
  /**
   * The length of `e`.
   */
  size_t e_len;
  /**
   * Any inverse of e modulo lcm(p - 1, q - 1), such as the one modulo (p - 1)(q - 1). The key
   * keeps the least.
   */
  const uint8_t *d;
  /**
   * The length of `d`.
   */
  size_t d_len;
  /**
   * The first prime.
   */
  const uint8_t *p;
  /**
   * The length of `p`.
   */
  size_t p_len;
  /**
   * The second prime.
   */
  const uint8_t *q;
  /**
   * The length of `q`.
   */
  size_t q_len;
  /**
   * d modulo p - 1.
   */
  const uint8_t *dp;
  /**
   * The length of `dp`.
   */
  size_t dp_len;
  /**
   * d modulo q - 1.
   */
  const uint8_t *dq;
  /**
   * The length of `dq`.
   */
  size_t dq_len;
  /**
   * The inverse of q modulo p.
   */
  const uint8_t *qinv;
  /**
   * The length of `qinv`.
   */
  size_t qinv_len;
  /**
   * The least width to work at, in bits, or 0. The key gets the narrowest that holds n and the
   * primes sent, so a prime that was not sent may prove too long for it. After
   * `RSD_ERR_TOO_LARGE`, try the next width here, up to `rsd_max_bits`, with a key and a job of
   * that width's size.
   */
  size_t min_width;
} rsd_rsa_parts;

/**
 * What kind of prime to make. All of it is public, and a field that is 0 asks for nothing.
 */
typedef struct rsd_prime_options {
  /**
   * The exact length, from 2 to `rsd_max_bits`.
   */
  uint32_t bits;
  /**
   * Any of the four flags, and `RSD_ONE_MOD_TWO_TO(k)`.
   */
  uint32_t flags;
  /**
   * The prime is this modulo `modulus`. A Blum prime is 3 modulo 4.
   */
  uint32_t residue;
  /**
   * The modulus of `residue`.
   */
  uint32_t modulus;
  /**
   * p - 1 has no factor in common with this, such as RSA's public exponent.
   */
  uint32_t p_minus_one_coprime_to;
} rsd_prime_options;

/**
 * A signed integer.
 */
typedef struct rsd_int {
  /**
   * The magnitude, big-endian.
   */
  const uint8_t *bytes;
  /**
   * The length of `bytes`.
   */
  size_t len;
  /**
   * Anything but 0 makes the number negative. It is as secret as the magnitude.
   */
  uint8_t negative;
} rsd_int;

/**
 * The Eisenstein integer a + b*w, where w^2 + w + 1 = 0.
 */
typedef struct rsd_eisenstein {
  /**
   * The coefficient of 1.
   */
  struct rsd_int a;
  /**
   * The coefficient of w.
   */
  struct rsd_int b;
} rsd_eisenstein;

/**
 * The Gaussian integer a + b*i.
 */
typedef struct rsd_gaussian {
  /**
   * The coefficient of 1.
   */
  struct rsd_int a;
  /**
   * The coefficient of i.
   */
  struct rsd_int b;
} rsd_gaussian;

/**
 * The modulus, which is public.
 */
#define RSD_RSA_PART_N 1

/**
 * The public exponent.
 */
#define RSD_RSA_PART_E 2

/**
 * The inverse of e modulo lcm(p - 1, q - 1).
 */
#define RSD_RSA_PART_D 3

/**
 * The first prime.
 */
#define RSD_RSA_PART_P 4

/**
 * The second prime.
 */
#define RSD_RSA_PART_Q 5

/**
 * d modulo p - 1.
 */
#define RSD_RSA_PART_DP 6

/**
 * d modulo q - 1.
 */
#define RSD_RSA_PART_DQ 7

/**
 * The inverse of q modulo p.
 */
#define RSD_RSA_PART_QINV 8

/**
 * The call did its work. The answer, even "no", is in its outputs.
 */
#define RSD_OK 0

/**
 * A pointer or the callback is null. A buffer of length 0 may be.
 */
#define RSD_ERR_NULL_POINTER 1

/**
 * A number is too large for this build or this context, or a length is above `PTRDIFF_MAX`. Each
 * prime of an RSA key must fit half of a width: primes of 1088 and 960 bits need the width 3072.
 */
#define RSD_ERR_TOO_LARGE 2

/**
 * An output buffer, a context or a job is too small.
 */
#define RSD_ERR_BUFFER_TOO_SMALL 3

/**
 * The modulus is even, or zero.
 */
#define RSD_ERR_EVEN_MODULUS 4

/**
 * The context's address is not a multiple of `RSD_PRIME_ALIGN`.
 */
#define RSD_ERR_CONTEXT_MISALIGNED 5

/**
 * The context or job was never initialised, is a copy of one, or is of another kind.
 */
#define RSD_ERR_CONTEXT_UNINITIALIZED 6

/**
 * The context or job was wiped, before the call or by its callback.
 */
#define RSD_ERR_CONTEXT_WIPED 7

/**
 * The modulus must be prime and was shown not to be.
 */
#define RSD_ERR_NOT_PRIME 8

/**
 * The modulus is a perfect square, so no symbol over it is -1.
 */
#define RSD_ERR_PERFECT_SQUARE 9

/**
 * The denominator is zero.
 */
#define RSD_ERR_ZERO_DENOMINATOR 10

/**
 * The denominator is divisible by the ramified prime, 1 - w or 1 + i.
 */
#define RSD_ERR_RAMIFIED_DENOMINATOR 11

/**
 * The number of rounds is zero, which would accept anything.
 */
#define RSD_ERR_ZERO_ROUNDS 12

/**
 * A bounded search ran out of tries. This says nothing about the input.
 */
#define RSD_ERR_TRIES_EXHAUSTED 13

/**
 * The random callback reported a failure.
 */
#define RSD_ERR_RNG_FAILURE 14

/**
 * The random callback repeated a 16-byte block.
 */
#define RSD_ERR_RNG_STUCK 15

/**
 * A fault in the library.
 */
#define RSD_ERR_INTERNAL 16

/**
 * The bit length is below 2, or an RSA key's is not a multiple of 16 from 2048, or from 1024 if
 * legacy sizes are allowed.
 */
#define RSD_ERR_BAD_BIT_LENGTH 18

/**
 * The options have an unknown flag or a residue with no modulus, or a key has no such part.
 */
#define RSD_ERR_BAD_OPTIONS 19

/**
 * No prime meets the options.
 */
#define RSD_ERR_NO_SUCH_PRIME 20

/**
 * The progress callback cancelled the search.
 */
#define RSD_ERR_CANCELLED 21

/**
 * The two primes are equal.
 */
#define RSD_ERR_EQUAL_PRIMES 22

/**
 * A prime is not in the residue class that the call needs.
 */
#define RSD_ERR_WRONG_RESIDUE_CLASS 23

/**
 * A Jacobi symbol that must be -1 is not, or a symbol is not a value of the character.
 */
#define RSD_ERR_WRONG_SYMBOL 24

/**
 * The modulus is zero.
 */
#define RSD_ERR_ZERO_MODULUS 25

/**
 * An RSA public exponent is even, or 1.
 */
#define RSD_ERR_BAD_EXPONENT 26

/**
 * An RSA public exponent has a factor in common with p - 1 or q - 1.
 */
#define RSD_ERR_EXPONENT_NOT_COPRIME 27

/**
 * A number that must be below the modulus is not.
 */
#define RSD_ERR_OUT_OF_RANGE 28

/**
 * A result failed its check, and was withheld. The key or the hardware is faulty.
 */
#define RSD_ERR_FAULT_DETECTED 29

/**
 * The job has already given its result, or failed.
 */
#define RSD_ERR_JOB_ENDED 30

/**
 * A step was given the budget 0, with which a job would never end.
 */
#define RSD_ERR_ZERO_BUDGET 31

/**
 * The parts of a key do not belong together, as when n is not p*q. The store may be damaged.
 */
#define RSD_ERR_KEY_MISMATCH 32

/**
 * An RSA modulus was shown not to be the product of two distinct odd primes.
 */
#define RSD_ERR_BAD_MODULUS 33

/**
 * A step of this job is waiting for its generator, so the job can be neither wiped nor stepped.
 */
#define RSD_ERR_JOB_BUSY 34

/**
 * The degree of a character is not 3 or 4.
 */
#define RSD_ERR_BAD_DEGREE 35

/**
 * Every number is a residue of this degree, so there is no nonresidue to find.
 */
#define RSD_ERR_NO_NONRESIDUE 36

/**
 * The parts that were given are not enough to make a key.
 */
#define RSD_ERR_MISSING_PART 37

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * The bits in the largest number that this build accepts.
 */
size_t rsd_max_bits(void);

/**
 * Initialises the character of the `degree` 3 or 4, for a public odd prime p that the caller
 * vouches for. This call and every use of the context may leak p. The other arguments of those
 * uses stay protected. For a composite every call still ends, but its answer means nothing.
 *
 * Errors: `RSD_ERR_BAD_DEGREE`, `RSD_ERR_FAULT_DETECTED`, and those of `rsd_prime_init_vartime`.
 */
RSD_MUST_USE
rsd_status rsd_character_init_vartime(struct rsd_character *character,
                                      size_t size,
                                      uint32_t degree,
                                      const uint8_t *p,
                                      size_t p_len);

/**
 * `rsd_character_init_vartime` for a secret prime, with the same values. This call and the uses of
 * the context leak whether p is 1 modulo the degree. If it is, the call reads the generator until
 * a draw is not a cube, or not a square. The number of draws says nothing of a prime.
 *
 * Errors: those of `rsd_character_init_vartime`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`.
 */
RSD_MUST_USE
rsd_status rsd_character_init_trusted(struct rsd_character *character,
                                      size_t size,
                                      uint32_t degree,
                                      const uint8_t *p,
                                      size_t p_len,
                                      rsd_rng_fn rng,
                                      void *rng_state);

/**
 * `rsd_prime_wipe` for this kind of context.
 */
RSD_MUST_USE rsd_status rsd_character_wipe(struct rsd_character *character, size_t size);

/**
 * Sets `symbol` to the k below the degree for which the character of a is w^k or i^k, or to
 * `RSD_NO_EXPONENT` if p divides a. So 0 marks a nonzero cube, or fourth power. a may have any
 * length.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`,
 * and `RSD_ERR_FAULT_DETECTED` if the symbol fails its own check.
 */
RSD_MUST_USE
rsd_status rsd_character_symbol(const struct rsd_character *character,
                                const uint8_t *a,
                                size_t a_len,
                                uint8_t *symbol);

/**
 * Sets `symbols[i]` as `rsd_character_symbol` does, for the i-th of `count` numerators. They lie
 * end to end at `numerators`, `numerator_len` bytes each. It uses AVX-512, AVX2 or NEON if it can.
 *
 * Errors: those of `rsd_character_symbol`. Only `RSD_ERR_FAULT_DETECTED` can come after some
 * symbols have been written.
 */
RSD_MUST_USE
rsd_status rsd_character_symbol_batch(const struct rsd_character *character,
                                      const uint8_t *numerators,
                                      size_t numerator_len,
                                      size_t count,
                                      uint8_t *symbols);

/**
 * Sets `nonresidue` to a uniformly random number below p that is not a cube, or not a fourth power,
 * by the search of `rsd_random_nonresidue_mod_prime` and with its leak.
 *
 * Errors: `RSD_ERR_NO_NONRESIDUE` for the degree 3 unless p is 1 modulo 3; those of
 * `rsd_character_symbol` and of `rsd_random_nonresidue`.
 */
RSD_MUST_USE
rsd_status rsd_character_random_nonresidue(const struct rsd_character *character,
                                           rsd_rng_fn rng,
                                           void *rng_state,
                                           uint8_t *nonresidue,
                                           size_t nonresidue_len);

/**
 * Sets `residue` to the number below p that a `symbol` of `rsd_character_symbol` stands for. For
 * the symbol of a it is a^((p - 1)/k) mod p, where k is the gcd of the degree and p - 1. The
 * symbol is one byte, given by its address so that no copy of it is left among the arguments.
 *
 * Errors: those of `rsd_sqrt`, and `RSD_ERR_WRONG_SYMBOL` if the character never gives `symbol`.
 */
RSD_MUST_USE
rsd_status rsd_character_residue_of(const struct rsd_character *character,
                                    const uint8_t *symbol,
                                    uint8_t *residue,
                                    size_t residue_len);

/**
 * Makes a context in `size` bytes for a secret prime p that the caller vouches for, and a
 * nonresidue y of any length. Whatever the bytes held is erased, unless the call fails.
 *
 * This call and each class leak k, and not whether a higher power of 2 divides p - 1. Arguments
 * that are rejected are not protected. If p is composite and this call does not notice, every call
 * still ends, but a class means nothing.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`,
 * `RSD_ERR_NOT_PRIME`; `RSD_ERR_WRONG_RESIDUE_CLASS` if 2^k does not divide p - 1;
 * `RSD_ERR_WRONG_SYMBOL` if y is a square modulo p, 0 included.
 */
RSD_MUST_USE
rsd_status rsd_classes_init_trusted(struct rsd_classes *classes,
                                    size_t size,
                                    const uint8_t *p,
                                    size_t p_len,
                                    const uint8_t *y,
                                    size_t y_len,
                                    uint32_t k);

/**
 * `rsd_classes_init_trusted` for a public prime, such as a curve's. This call and each class may
 * leak p and y, but not the number whose class is taken.
 */
RSD_MUST_USE
rsd_status rsd_classes_init_vartime(struct rsd_classes *classes,
                                    size_t size,
                                    const uint8_t *p,
                                    size_t p_len,
                                    const uint8_t *y,
                                    size_t y_len,
                                    uint32_t k);

/**
 * `rsd_prime_wipe` for this kind of context.
 */
RSD_MUST_USE rsd_status rsd_classes_wipe(struct rsd_classes *classes, size_t size);

/**
 * Sets `m` to the class of a, and `is_unit` to 1. If p divides a, sets both to 0: that is an
 * answer, as secret as a. a may have any length, and `m` needs room for k bits.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_residue_class(const struct rsd_classes *classes,
                             const uint8_t *a,
                             size_t a_len,
                             uint8_t *m,
                             size_t m_len,
                             uint8_t *is_unit);

/**
 * `rsd_prime_init` for cube roots, with the same test: pass 128 `rounds`. An accepted p leaks the
 * exponent of 3 in p - 1.
 */
RSD_MUST_USE
rsd_status rsd_cube_init(struct rsd_cube *cube,
                         size_t cube_size,
                         const uint8_t *p,
                         size_t p_len,
                         uint32_t rounds,
                         rsd_rng_fn rng,
                         void *rng_state);

/**
 * `rsd_prime_init_trusted` for cube roots.
 */
RSD_MUST_USE
rsd_status rsd_cube_init_trusted(struct rsd_cube *cube,
                                 size_t cube_size,
                                 const uint8_t *p,
                                 size_t p_len,
                                 rsd_rng_fn rng,
                                 void *rng_state);

/**
 * `rsd_prime_init_vartime` for cube roots.
 */
RSD_MUST_USE
rsd_status rsd_cube_init_vartime(struct rsd_cube *cube,
                                 size_t cube_size,
                                 const uint8_t *p,
                                 size_t p_len);

/**
 * `rsd_prime_wipe` for this kind of context.
 */
RSD_MUST_USE rsd_status rsd_cube_wipe(struct rsd_cube *cube, size_t cube_size);

/**
 * If a is a cube modulo p, 0 included, sets `root` to the least root and `is_cube` to 1. Otherwise
 * sets both to 0. a may have any length.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_cbrt(const struct rsd_cube *cube,
                    const uint8_t *a,
                    size_t a_len,
                    uint8_t *root,
                    size_t root_len,
                    uint8_t *is_cube);

/**
 * Sets `root` to the least number whose powers turn one cube root into all the others. It is 1
 * unless p is 1 modulo 3.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_cube_root_of_unity(const struct rsd_cube *cube,
                                  uint8_t *root,
                                  size_t root_len);

/**
 * Tests p and q, and makes a context for them in `pair_size` bytes. Each leaks what it would in
 * `rsd_prime_init`. The context has no tables, so a root takes a time quadratic in the exponents
 * of 2 in p - 1 and q - 1.
 *
 * The test is so many `rounds` of `rsd_solovay_strassen`: pass 128. **Do not load a stored pair
 * with this.** A damaged p that happens to be prime gives away q. Use `rsd_pair_load_trusted`.
 *
 * Errors: `RSD_ERR_EQUAL_PRIMES`, and those of `rsd_prime_init`.
 */
RSD_MUST_USE
rsd_status rsd_pair_init(struct rsd_pair *pair,
                         size_t pair_size,
                         const uint8_t *p,
                         size_t p_len,
                         const uint8_t *q,
                         size_t q_len,
                         uint32_t rounds,
                         rsd_rng_fn rng,
                         void *rng_state);

/**
 * `rsd_pair_init` for primes that the caller vouches for, such as two just generated.
 *
 * **Load a stored pair with `rsd_pair_load_trusted` instead.** This call computes n from the primes,
 * so it may not notice that one is damaged, and a root may then give away the other.
 */
RSD_MUST_USE
rsd_status rsd_pair_init_trusted(struct rsd_pair *pair,
                                 size_t pair_size,
                                 const uint8_t *p,
                                 size_t p_len,
                                 const uint8_t *q,
                                 size_t q_len,
                                 rsd_rng_fn rng,
                                 void *rng_state);

/**
 * `rsd_pair_init_trusted` for a stored pair. It is refused unless n is p*q, because a root modulo a
 * damaged prime gives away the other. The check is no MAC, so authenticate a store that an attacker
 * can write. The length of n does not set the width.
 *
 * Errors: `RSD_ERR_KEY_MISMATCH`, and those of `rsd_pair_init_trusted`.
 */
RSD_MUST_USE
rsd_status rsd_pair_load_trusted(struct rsd_pair *pair,
                                 size_t pair_size,
                                 const uint8_t *n,
                                 size_t n_len,
                                 const uint8_t *p,
                                 size_t p_len,
                                 const uint8_t *q,
                                 size_t q_len,
                                 rsd_rng_fn rng,
                                 void *rng_state);

/**
 * `rsd_prime_wipe` for this kind of context.
 */
RSD_MUST_USE rsd_status rsd_pair_wipe(struct rsd_pair *pair, size_t pair_size);

/**
 * Sets `n` to p*q.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE rsd_status rsd_pair_modulus(const struct rsd_pair *pair, uint8_t *n, size_t n_len);

/**
 * Sets `x` to the number below n that is a modulo p and b modulo q.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_pair_crt(const struct rsd_pair *pair,
                        const uint8_t *a,
                        size_t a_len,
                        const uint8_t *b,
                        size_t b_len,
                        uint8_t *x,
                        size_t x_len);

/**
 * Sets `is_square` to 1 if a is a square modulo n, 0 included, and otherwise to 0.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_pair_is_square(const struct rsd_pair *pair,
                              const uint8_t *a,
                              size_t a_len,
                              uint8_t *is_square);

/**
 * `rsd_sqrt` modulo n: the least root.
 */
RSD_MUST_USE
rsd_status rsd_pair_sqrt(const struct rsd_pair *pair,
                         const uint8_t *a,
                         size_t a_len,
                         uint8_t *root,
                         size_t root_len,
                         uint8_t *is_square);

/**
 * `rsd_pair_sqrt` for all four roots, least first. They lie end to end at `roots`, `root_len`
 * bytes each, and repeat if a shares a factor with n. **The first two give away p and q.**
 */
RSD_MUST_USE
rsd_status rsd_pair_all_sqrts(const struct rsd_pair *pair,
                              const uint8_t *a,
                              size_t a_len,
                              uint8_t *roots,
                              size_t root_len,
                              uint8_t *is_square);

/**
 * `rsd_pair_sqrt` for the square root that is itself a square.
 *
 * Errors: those of `rsd_sqrt`; `RSD_ERR_WRONG_RESIDUE_CLASS` unless p and q are both 3 modulo 4.
 */
RSD_MUST_USE
rsd_status rsd_pair_principal_sqrt(const struct rsd_pair *pair,
                                   const uint8_t *a,
                                   size_t a_len,
                                   uint8_t *root,
                                   size_t root_len,
                                   uint8_t *is_square);

/**
 * `rsd_pair_sqrt` for the fourth root that is itself a square.
 *
 * Errors: those of `rsd_sqrt`; `RSD_ERR_WRONG_RESIDUE_CLASS` unless p and q are both 3 modulo 4.
 */
RSD_MUST_USE
rsd_status rsd_pair_principal_fourth_root(const struct rsd_pair *pair,
                                          const uint8_t *a,
                                          size_t a_len,
                                          uint8_t *root,
                                          size_t root_len,
                                          uint8_t *is_square);

/**
 * The Rabin-Williams signature of the padded hash h, as Bernstein and IEEE 1363 define it: sets
 * `root` to the s below n/2 with e*f*s^2 = h mod n for which s or -s is a square. `negated`
 * becomes 1 if e is -1 and not 1, `doubled` 1 if f is 2 and not 1, and otherwise each becomes 0.
 *
 * Errors: those of `rsd_pair_rabin_williams_factors`, and `RSD_ERR_FAULT_DETECTED`.
 */
RSD_MUST_USE
rsd_status rsd_pair_rabin_williams_root(const struct rsd_pair *pair,
                                        const uint8_t *h,
                                        size_t h_len,
                                        uint8_t *root,
                                        size_t root_len,
                                        uint8_t *negated,
                                        uint8_t *doubled);

/**
 * Finds which of a, -a, 2a and -2a is a square modulo n, and sets `square` to it. `negated` and
 * `multiplied` become 1 if -1 and 2 are used, and otherwise 0.
 *
 * **A root of that square is not a standard Rabin-Williams signature**, and beside the standard
 * one of the same a it may give away p and q. Sign with `rsd_pair_rabin_williams_root`.
 *
 * Errors: those of `rsd_sqrt`; `RSD_ERR_WRONG_RESIDUE_CLASS` unless one prime is 3 modulo 8 and
 * the other 7.
 */
RSD_MUST_USE
rsd_status rsd_pair_rabin_williams_factors(const struct rsd_pair *pair,
                                           const uint8_t *a,
                                           size_t a_len,
                                           uint8_t *square,
                                           size_t square_len,
                                           uint8_t *negated,
                                           uint8_t *multiplied);

/**
 * `rsd_pair_rabin_williams_factors` with w in place of 2.
 *
 * Errors: those of `rsd_pair_principal_sqrt`; `RSD_ERR_WRONG_SYMBOL` unless (w/n) is -1.
 */
RSD_MUST_USE
rsd_status rsd_pair_paillier_blum_factors(const struct rsd_pair *pair,
                                          const uint8_t *a,
                                          size_t a_len,
                                          const uint8_t *w,
                                          size_t w_len,
                                          uint8_t *square,
                                          size_t square_len,
                                          uint8_t *negated,
                                          uint8_t *multiplied);

/**
 * Tests p as `rsd_solovay_strassen` does, and makes a context for it in `prime_size` bytes.
 * Whatever they held is erased, unless the call fails.
 *
 * An accepted p leaks the exponent of 2 in p - 1, here and in each root. If p is 1 mod 8 the call
 * also leaks which draw was the first nonresidue, so the random bytes must be secret. A rejected p
 * is not protected. The test is `rsd_solovay_strassen`, which a composite passes with probability
 * at most 2^-`rounds`: pass 128.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`,
 * `RSD_ERR_NOT_PRIME`, `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`,
 * `RSD_ERR_TRIES_EXHAUSTED`.
 */
RSD_MUST_USE
rsd_status rsd_prime_init(struct rsd_prime *prime,
                          size_t prime_size,
                          const uint8_t *p,
                          size_t p_len,
                          uint32_t rounds,
                          rsd_rng_fn rng,
                          void *rng_state);

/**
 * `rsd_prime_init` for a secret prime that the caller vouches for, such as one just generated. If
 * p is composite and this call does not notice, roots may be missed but are never false.
 *
 * Errors: those of `rsd_prime_init`, except `RSD_ERR_ZERO_ROUNDS`.
 */
RSD_MUST_USE
rsd_status rsd_prime_init_trusted(struct rsd_prime *prime,
                                  size_t prime_size,
                                  const uint8_t *p,
                                  size_t p_len,
                                  rsd_rng_fn rng,
                                  void *rng_state);

/**
 * `rsd_prime_init_trusted` for a public prime, such as a curve's. This call and each root leak p,
 * but not the number whose root is taken.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`,
 * `RSD_ERR_NOT_PRIME`, `RSD_ERR_PERFECT_SQUARE`, `RSD_ERR_TRIES_EXHAUSTED`.
 */
RSD_MUST_USE
rsd_status rsd_prime_init_vartime(struct rsd_prime *prime,
                                  size_t prime_size,
                                  const uint8_t *p,
                                  size_t p_len);

/**
 * Zeroes all `prime_size` bytes, initialised or not, and marks the first 8 as wiped. Pass the size
 * that initialisation was given. After an error **the prime is still there**.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`; `RSD_ERR_BUFFER_TOO_SMALL` if the context that is there is
 * larger, or none would fit. For a job, `RSD_ERR_JOB_BUSY` from the generator of its own step.
 */
RSD_MUST_USE rsd_status rsd_prime_wipe(struct rsd_prime *prime, size_t prime_size);

/**
 * If a is a square modulo p, 0 included, sets `root` to the smaller root and `is_square` to 1.
 * Otherwise sets both to 0: that is an answer, as secret as a, and the status is `RSD_OK`.
 *
 * a need not be reduced, but must fit the `p_len` bytes of initialisation and the context's width.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`,
 * `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_sqrt(const struct rsd_prime *prime,
                    const uint8_t *a,
                    size_t a_len,
                    uint8_t *root,
                    size_t root_len,
                    uint8_t *is_square);

/**
 * `rsd_sqrt` of a number of any length, even one beyond `rsd_max_bits`.
 */
RSD_MUST_USE
rsd_status rsd_sqrt_wide(const struct rsd_prime *prime,
                         const uint8_t *a,
                         size_t a_len,
                         uint8_t *root,
                         size_t root_len,
                         uint8_t *is_square);

/**
 * `sqrt_ratio` of RFC 9380, for the nonresidue z. If u/v is a square, sets `root` to its smaller
 * root and `is_square` to 1. Otherwise sets them to the smaller root of z*u/v and 0. If p divides
 * v, or z is needed and is a square, sets both to 0. The arguments may have any length.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_sqrt_ratio(const struct rsd_prime *prime,
                          const uint8_t *u,
                          size_t u_len,
                          const uint8_t *v,
                          size_t v_len,
                          const uint8_t *z,
                          size_t z_len,
                          uint8_t *root,
                          size_t root_len,
                          uint8_t *is_square);

/**
 * If a is a fourth power modulo p, 0 included, sets `root` to the least root and `has_root` to 1.
 * Otherwise sets both to 0. a may have any length.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_fourth_root(const struct rsd_prime *prime,
                           const uint8_t *a,
                           size_t a_len,
                           uint8_t *root,
                           size_t root_len,
                           uint8_t *has_root);

/**
 * Sets `root` to the least number whose powers turn one fourth root into all the others: the
 * smaller root of -1, or p - 1 if there is none.
 *
 * Errors: those of `rsd_sqrt`.
 */
RSD_MUST_USE
rsd_status rsd_fourth_root_of_unity(const struct rsd_prime *prime,
                                    uint8_t *root,
                                    size_t root_len);

/**
 * Tests p and q as `rsd_miller_rabin` does, and makes their key for the public exponent e, of up
 * to 256 bits. Whatever the `key_size` bytes held is erased, unless the call fails.
 *
 * Each prime must fit half of a compiled width, so size the key for twice the bits of the
 * longer. Leading zeros cost nothing. An accepted key leaks its width and e; a rejected one is not
 * protected. Pass 64 `rounds`, for an error of at most 2^-128.
 *
 * **Do not load a stored key with this.** It computes n from the primes, and a damaged p that
 * happens to be prime gives away q. Use `rsd_rsa_load_trusted`, or for a key from outside
 * `rsd_rsa_import`.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`,
 * `RSD_ERR_NOT_PRIME`, `RSD_ERR_EQUAL_PRIMES`, `RSD_ERR_BAD_EXPONENT`,
 * `RSD_ERR_EXPONENT_NOT_COPRIME`, `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`,
 * `RSD_ERR_RNG_STUCK`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_init(struct rsd_rsa *key,
                        size_t key_size,
                        const uint8_t *p,
                        size_t p_len,
                        const uint8_t *q,
                        size_t q_len,
                        const uint8_t *e,
                        size_t e_len,
                        uint32_t rounds,
                        rsd_rng_fn rng,
                        void *rng_state);

/**
 * `rsd_rsa_init` for primes that the caller vouches for, such as two just generated. If one is
 * composite and this call does not notice, a root may be withheld, or may be given modulo p*q.
 *
 * **Load a stored key with `rsd_rsa_load_trusted` instead.** This call computes n from the primes,
 * so it cannot notice that p is damaged, and a root may then give away q.
 *
 * Errors: those of `rsd_rsa_init`, except the last three.
 */
RSD_MUST_USE
rsd_status rsd_rsa_init_trusted(struct rsd_rsa *key,
                                size_t key_size,
                                const uint8_t *p,
                                size_t p_len,
                                const uint8_t *q,
                                size_t q_len,
                                const uint8_t *e,
                                size_t e_len);

/**
 * Loads a stored key, whose primes the caller vouches for, into `key_size` bytes. Whatever they held
 * is erased, unless the call fails. Sizes and leaks are those of `rsd_rsa_init`.
 *
 * A key whose p is damaged can still take roots that pass their check, and one of those gives away
 * q. So the load is refused unless n is p*q. The other numbers say nothing of e: a damaged one is
 * refused, or gives a sound key whose signatures will not verify. Nor is the check a MAC, so
 * authenticate a store that an attacker can write.
 *
 * Errors: `RSD_ERR_KEY_MISMATCH`, and those of `rsd_rsa_init_trusted`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_load_trusted(struct rsd_rsa *key,
                                size_t key_size,
                                const uint8_t *n,
                                size_t n_len,
                                const uint8_t *e,
                                size_t e_len,
                                const uint8_t *p,
                                size_t p_len,
                                const uint8_t *q,
                                size_t q_len);

/**
 * `rsd_prime_wipe` for a key.
 */
RSD_MUST_USE rsd_status rsd_rsa_wipe(struct rsd_rsa *key, size_t key_size);

/**
 * Sets `bits` to the length of n. A root has (`bits` + 7)/8 bytes.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`.
 */
RSD_MUST_USE rsd_status rsd_rsa_bits(const struct rsd_rsa *key, uint32_t *bits);

/**
 * Sets `value` to a `part` of the key. The buffer must hold n for d, p for dP and qInv, q for dQ,
 * and otherwise the part itself.
 *
 * Errors: those of `rsd_sqrt`; `RSD_ERR_BAD_OPTIONS` for an unknown part.
 */
RSD_MUST_USE
rsd_status rsd_rsa_read(const struct rsd_rsa *key,
                        rsd_rsa_part part,
                        uint8_t *value,
                        size_t value_len);

/**
 * Sets `unmet` to the `RSD_UNMET_` flags of the criteria of FIPS 186-5 that the key fails, and so
 * to 0 if it meets them all. That answer is public.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`.
 */
RSD_MUST_USE rsd_status rsd_rsa_unmet_fips_criteria(const struct rsd_rsa *key, uint32_t *unmet);

/**
 * Makes a random key with e = 65537 and an n of exactly `bits` bits, in `key_size` bytes. Whatever
 * they held is erased, unless the call fails. `progress` may be null.
 *
 * The time varies with the candidates that are rejected, which say nothing about the key. With the
 * generator of c2sp.org/det-keygen it gives that standard's key, in every build and later release.
 *
 * Errors: `RSD_ERR_BAD_BIT_LENGTH`, `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`,
 * `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`, `RSD_ERR_TRIES_EXHAUSTED`, `RSD_ERR_CANCELLED`;
 * `RSD_ERR_FAULT_DETECTED` if the key fails its pairwise check.
 */
RSD_MUST_USE
rsd_status rsd_rsa_generate(struct rsd_rsa *key,
                            size_t key_size,
                            uint32_t bits,
                            rsd_rng_fn rng,
                            void *rng_state,
                            rsd_progress_fn progress,
                            void *progress_state);

/**
 * `rsd_rsa_generate` with `options`. The same options and random bytes always give the same key.
 *
 * Errors: those of `rsd_rsa_generate`, `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_BAD_EXPONENT`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_generate_with(struct rsd_rsa *key,
                                 size_t key_size,
                                 const struct rsd_rsa_options *options,
                                 rsd_rng_fn rng,
                                 void *rng_state,
                                 rsd_progress_fn progress,
                                 void *progress_state);

/**
 * Makes the key of these `parts` from outside, in `key_size` bytes. Whatever they held is erased,
 * unless the call fails. Each prime is tested as by `rsd_miller_rabin`: pass 64 `rounds`, for an
 * error of at most 2^-128. `rsd_rsa_import_start` does the same in steps.
 *
 * An accepted key leaks its width, which parts were sent, and their lengths. A refused one also
 * leaks the check that it failed, and a composite factor is not protected.
 *
 * If no prime was sent, p is the larger unless dp, dq or qinv say otherwise, which then leaks. n
 * is factored with random bases, and **their number leaks**. For large primes it depends only on
 * chance and on the exponents of 2 in p - 1 and q - 1. An n that is a prime, or a power of one, is
 * refused only after 128 bases.
 *
 * **A stored key needs n among its parts.** Without it a damaged prime may go unnoticed, or the
 * error may tell of it. So store n after the first import.
 *
 * Errors: `RSD_ERR_MISSING_PART`; `RSD_ERR_KEY_MISMATCH` if a part does not fit the others;
 * `RSD_ERR_BAD_MODULUS` unless n is the product of two distinct odd primes; `RSD_ERR_BAD_EXPONENT`,
 * `RSD_ERR_EXPONENT_NOT_COPRIME`, `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`,
 * `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`, `RSD_ERR_TRIES_EXHAUSTED`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_import(struct rsd_rsa *key,
                          size_t key_size,
                          const struct rsd_rsa_parts *parts,
                          uint32_t rounds,
                          rsd_rng_fn rng,
                          void *rng_state);

/**
 * `rsd_rsa_import` for a key whose primes the caller vouches for, such as one that a TPM has
 * stored. They are not tested, and at least one must be among the `parts`. **So must n, if they
 * come from a store.**
 *
 * Errors: those of `rsd_rsa_import`, except the last four.
 */
RSD_MUST_USE
rsd_status rsd_rsa_import_trusted(struct rsd_rsa *key,
                                  size_t key_size,
                                  const struct rsd_rsa_parts *parts);

/**
 * Sets `root` to a^d mod n. It blinds the base and the exponents afresh, and checks the root with
 * e before it writes. a may be secret, and its length does not set the width.
 *
 * It checks the bytes of `root` again after it has written them, so that a call that returns after
 * one skipped instruction, flipped flag or flipped register bit leaves nothing in them that helps
 * to factor n. `RSD_ERR_FAULT_DETECTED` may leave zeros. That does not cover a crash, a fault in
 * the call's first instructions, or one in your own copies. So pass the buffer that you will send,
 * and send it only after `RSD_OK`. docs/security.md has the fault model and its limits.
 *
 * **A raw root is not yet a signature or a decryption.** Padding and hashing are yours.
 *
 * Errors: those of `rsd_sqrt`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`,
 * `RSD_ERR_FAULT_DETECTED`; `RSD_ERR_OUT_OF_RANGE` unless a is below n.
 */
RSD_MUST_USE
rsd_status rsd_rsa_root(const struct rsd_rsa *key,
                        const uint8_t *a,
                        size_t a_len,
                        rsd_rng_fn rng,
                        void *rng_state,
                        uint8_t *root,
                        size_t root_len);

/**
 * If a is coprime to n, sets `inverse` to the x below n with a*x = 1 mod n, and `exists` to 1.
 * Otherwise sets both to 0. Both numbers and that answer may be secret, and n may be even.
 *
 * Errors: `RSD_ERR_ZERO_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_invert_mod(const uint8_t *a,
                          size_t a_len,
                          const uint8_t *n,
                          size_t n_len,
                          uint8_t *inverse,
                          size_t inverse_len,
                          uint8_t *exists);

/**
 * Sets `divisor` to the greatest common divisor of a and b, which is 0 only if both are. Both may
 * be secret, so both must fit the buffer.
 *
 * Errors: `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_gcd(const uint8_t *a,
                   size_t a_len,
                   const uint8_t *b,
                   size_t b_len,
                   uint8_t *divisor,
                   size_t divisor_len);

/**
 * `rsd_reduce_mod` for an n that may be even.
 *
 * Errors: `RSD_ERR_ZERO_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_remainder(const uint8_t *a,
                         size_t a_len,
                         const uint8_t *n,
                         size_t n_len,
                         uint8_t *residue,
                         size_t residue_len);

/**
 * The Miller-Rabin rounds that FIPS 186-5 asks for a candidate of `bits` bits **that you drew at
 * random yourself**. A number from outside needs 64.
 */
uint32_t rsd_random_candidate_rounds(uint32_t bits);

/**
 * Sets `prime` to a uniformly random odd prime of exactly `bits` bits. The time varies with the
 * candidates that are rejected, which say nothing about it. The same random bytes give the same
 * prime in every build and every later release.
 *
 * Errors: `RSD_ERR_BAD_BIT_LENGTH`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_RNG_FAILURE`,
 * `RSD_ERR_RNG_STUCK`, `RSD_ERR_TRIES_EXHAUSTED`.
 */
RSD_MUST_USE
rsd_status rsd_random_prime(uint32_t bits,
                            rsd_rng_fn rng,
                            void *rng_state,
                            uint8_t *prime,
                            size_t prime_len);

/**
 * `rsd_random_prime` with `options`. `progress` may be null.
 *
 * Errors: those of `rsd_random_prime`, `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_NO_SUCH_PRIME`,
 * `RSD_ERR_CANCELLED`.
 */
RSD_MUST_USE
rsd_status rsd_random_prime_with(const struct rsd_prime_options *options,
                                 rsd_rng_fn rng,
                                 void *rng_state,
                                 rsd_progress_fn progress,
                                 void *progress_state,
                                 uint8_t *prime,
                                 size_t prime_len);

/**
 * Sets `symbol` to the Jacobi symbol (a/n): -1, 0 or 1. For a prime n it is the Legendre symbol.
 * a need not be reduced; for a negative one use `rsd_kronecker`.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`.
 */
RSD_MUST_USE
rsd_status rsd_jacobi(const uint8_t *a,
                      size_t a_len,
                      const uint8_t *n,
                      size_t n_len,
                      int8_t *symbol);

/**
 * Sets `symbols[i]` to the Jacobi symbol of the i-th of `count` numerators over n. They lie end to
 * end at `numerators`, `numerator_len` bytes each. It uses AVX-512, AVX2 or NEON if it can.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`. After any error no symbol has been written.
 */
RSD_MUST_USE
rsd_status rsd_jacobi_batch(const uint8_t *numerators,
                            size_t numerator_len,
                            size_t count,
                            const uint8_t *n,
                            size_t n_len,
                            int8_t *symbols);

/**
 * Sets `symbol` to the Kronecker symbol (a/n): -1, 0 or 1. It is defined for all integers, and is
 * the Jacobi symbol when n is odd and positive.
 */
RSD_MUST_USE
rsd_status rsd_kronecker(const struct rsd_int *a,
                         const struct rsd_int *n,
                         int8_t *symbol);

/**
 * Starts on base^exponent mod n in `job_size` bytes, in place of whatever they held, unless the
 * call fails.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_EVEN_MODULUS`.
 */
RSD_MUST_USE
rsd_status rsd_pow_start(struct rsd_pow_job *job,
                         size_t job_size,
                         const uint8_t *base,
                         size_t base_len,
                         const uint8_t *exponent,
                         size_t exponent_len,
                         const uint8_t *n,
                         size_t n_len);

/**
 * `rsd_search_step` for a power.
 */
RSD_MUST_USE
rsd_status rsd_pow_step(struct rsd_pow_job *job,
                        uint32_t budget,
                        uint8_t *power,
                        size_t power_len,
                        uint8_t *done);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_pow_wipe(struct rsd_pow_job *job, size_t job_size);

/**
 * Starts on `rsd_miller_rabin` in `job_size` bytes, in place of whatever they held, unless the
 * call fails.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_ZERO_ROUNDS`.
 */
RSD_MUST_USE
rsd_status rsd_primality_start_miller_rabin(struct rsd_primality_job *job,
                                            size_t job_size,
                                            const uint8_t *n,
                                            size_t n_len,
                                            uint32_t rounds);

/**
 * `rsd_primality_start_miller_rabin` for `rsd_solovay_strassen`.
 */
RSD_MUST_USE
rsd_status rsd_primality_start_solovay_strassen(struct rsd_primality_job *job,
                                                size_t job_size,
                                                const uint8_t *n,
                                                size_t n_len,
                                                uint32_t rounds);

/**
 * `rsd_search_step` for a test.
 */
RSD_MUST_USE
rsd_status rsd_primality_step(struct rsd_primality_job *job,
                              uint32_t budget,
                              rsd_rng_fn rng,
                              void *rng_state,
                              uint8_t *is_probable_prime,
                              uint8_t *done);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_primality_wipe(struct rsd_primality_job *job, size_t job_size);

/**
 * Starts on a^d mod n in `job_size` bytes, in place of whatever they held, unless the call fails.
 * The job has its own copy of the key, so wiping the key does not stop it.
 *
 * Errors: those of `rsd_sqrt`; `RSD_ERR_OUT_OF_RANGE` unless a is below n;
 * `RSD_ERR_FAULT_DETECTED` if a points into the key or into this job while it runs.
 */
RSD_MUST_USE
rsd_status rsd_rsa_root_start(struct rsd_rsa_root_job *job,
                              size_t job_size,
                              const struct rsd_rsa *key,
                              const uint8_t *a,
                              size_t a_len);

/**
 * `rsd_search_step` for a root. The last step writes `root` as `rsd_rsa_root` does, with the same
 * defence against glitches and the same limits. A fault in an earlier step may write there too, so
 * send it only when `done` is set.
 */
RSD_MUST_USE
rsd_status rsd_rsa_root_step(struct rsd_rsa_root_job *job,
                             uint32_t budget,
                             rsd_rng_fn rng,
                             void *rng_state,
                             uint8_t *root,
                             size_t root_len,
                             uint8_t *done);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_rsa_root_wipe(struct rsd_rsa_root_job *job, size_t job_size);

/**
 * Starts on these `parts` in `job_size` bytes, in place of whatever they held, unless the call
 * fails. The job keeps its own copy. Pass 64 `rounds`.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_ZERO_ROUNDS`,
 * `RSD_ERR_MISSING_PART`, `RSD_ERR_BAD_EXPONENT`. A step may give any error of `rsd_rsa_import`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_import_start(struct rsd_rsa_import_job *job,
                                size_t job_size,
                                const struct rsd_rsa_parts *parts,
                                uint32_t rounds);

/**
 * `rsd_search_step` for an import. Only the last step touches the `key_size` bytes, which lie apart
 * from the job. Here `RSD_ERR_TOO_LARGE` for a prime that was not sent ends the job, so keep the parts
 * if you mean to try a larger `min_width`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_import_step(struct rsd_rsa_import_job *job,
                               uint32_t budget,
                               rsd_rng_fn rng,
                               void *rng_state,
                               struct rsd_rsa *key,
                               size_t key_size,
                               uint8_t *done);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_rsa_import_wipe(struct rsd_rsa_import_job *job, size_t job_size);

/**
 * Starts on a key of `bits` bits in `job_size` bytes, in place of whatever they held, unless the
 * call fails.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_BAD_BIT_LENGTH`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_keygen_start(struct rsd_rsa_keygen_job *job,
                                size_t job_size,
                                uint32_t bits);

/**
 * `rsd_rsa_keygen_start` with the `options` of `rsd_rsa_generate_with`.
 *
 * Errors: those of `rsd_rsa_keygen_start`, `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_BAD_EXPONENT`.
 */
RSD_MUST_USE
rsd_status rsd_rsa_keygen_start_with(struct rsd_rsa_keygen_job *job,
                                     size_t job_size,
                                     const struct rsd_rsa_options *options);

/**
 * `rsd_search_step` for a key. Only the last step touches the `key_size` bytes, which lie apart
 * from the job.
 */
RSD_MUST_USE
rsd_status rsd_rsa_keygen_step(struct rsd_rsa_keygen_job *job,
                               uint32_t budget,
                               rsd_rng_fn rng,
                               void *rng_state,
                               struct rsd_rsa *key,
                               size_t key_size,
                               uint8_t *done);

/**
 * `rsd_search_candidates` for a key, over both of its primes.
 */
RSD_MUST_USE
rsd_status rsd_rsa_keygen_candidates(const struct rsd_rsa_keygen_job *job,
                                     uint32_t *candidates);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_rsa_keygen_wipe(struct rsd_rsa_keygen_job *job, size_t job_size);

/**
 * Starts a search in `search_size` bytes, in place of whatever they held, unless the call fails.
 * The width is the narrowest compiled one that holds the prime.
 *
 * Errors: `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_BAD_BIT_LENGTH`,
 * `RSD_ERR_BAD_OPTIONS`, `RSD_ERR_NO_SUCH_PRIME`.
 */
RSD_MUST_USE
rsd_status rsd_search_start(struct rsd_search *search,
                            size_t search_size,
                            const struct rsd_prime_options *options);

/**
 * Takes a step. If it finds the prime it sets `prime` to that and `done` to 1, and otherwise only
 * `done` to 0. The least budget is 1. Every step checks the buffer.
 *
 * Errors that leave the job as it was: `RSD_ERR_NULL_POINTER`, `RSD_ERR_TOO_LARGE`,
 * `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_ZERO_BUDGET`, `RSD_ERR_JOB_BUSY`. Where there is no job:
 * `RSD_ERR_CONTEXT_MISALIGNED`, `RSD_ERR_CONTEXT_UNINITIALIZED`, `RSD_ERR_CONTEXT_WIPED`,
 * `RSD_ERR_JOB_ENDED`. The other errors of the one call end the job.
 */
RSD_MUST_USE
rsd_status rsd_search_step(struct rsd_search *search,
                           uint32_t budget,
                           rsd_rng_fn rng,
                           void *rng_state,
                           uint8_t *prime,
                           size_t prime_len,
                           uint8_t *done);

/**
 * Sets `candidates` to how many a running search has drawn, which says nothing about the prime.
 * The generator of a step may ask too, and is told the number from before that step.
 *
 * Errors: those of `rsd_search_step` where there is no job.
 */
RSD_MUST_USE
rsd_status rsd_search_candidates(const struct rsd_search *search,
                                 uint32_t *candidates);

/**
 * `rsd_prime_wipe` for this kind of job.
 */
RSD_MUST_USE rsd_status rsd_search_wipe(struct rsd_search *search, size_t search_size);

/**
 * Sets `power` to base^exponent mod n. All three may be secret, and the base need not be reduced.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_pow_mod(const uint8_t *base,
                       size_t base_len,
                       const uint8_t *exponent,
                       size_t exponent_len,
                       const uint8_t *n,
                       size_t n_len,
                       uint8_t *power,
                       size_t power_len);

/**
 * `rsd_pow_mod` for a public exponent, whose value sets the time. It leaks only the exponent.
 */
RSD_MUST_USE
rsd_status rsd_pow_mod_vartime(const uint8_t *base,
                               size_t base_len,
                               const uint8_t *exponent,
                               size_t exponent_len,
                               const uint8_t *n,
                               size_t n_len,
                               uint8_t *power,
                               size_t power_len);

/**
 * Sets `product` to a*b mod n. All three may be secret.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_mul_mod(const uint8_t *a,
                       size_t a_len,
                       const uint8_t *b,
                       size_t b_len,
                       const uint8_t *n,
                       size_t n_len,
                       uint8_t *product,
                       size_t product_len);

/**
 * Sets `residue` to a mod n. Both may be secret. a may have any length, and does not set the
 * width.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`.
 */
RSD_MUST_USE
rsd_status rsd_reduce_mod(const uint8_t *a,
                          size_t a_len,
                          const uint8_t *n,
                          size_t n_len,
                          uint8_t *residue,
                          size_t residue_len);

/**
 * Sets `nonresidue` to a uniformly random quadratic nonresidue of a prime p that the caller vouches
 * for. It stops at its first hit, after two draws on average, and leaks their number. While the
 * random bytes are secret, that says nothing of a prime, nor of the result. For a secret composite
 * it hints at the factors, so use `rsd_random_nonresidue`.
 *
 * Errors: those of `rsd_random_nonresidue`.
 */
RSD_MUST_USE
rsd_status rsd_random_nonresidue_mod_prime(const uint8_t *p,
                                           size_t p_len,
                                           rsd_rng_fn rng,
                                           void *rng_state,
                                           uint8_t *nonresidue,
                                           size_t nonresidue_len);

/**
 * Sets `nonresidue` to a uniformly random a below n with (a/n) = -1. n may be composite: the call
 * always makes 128 draws.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`, `RSD_ERR_BUFFER_TOO_SMALL`, `RSD_ERR_PERFECT_SQUARE`,
 * `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`; `RSD_ERR_TRIES_EXHAUSTED` if 128 draws all miss.
 */
RSD_MUST_USE
rsd_status rsd_random_nonresidue(const uint8_t *n,
                                 size_t n_len,
                                 rsd_rng_fn rng,
                                 void *rng_state,
                                 uint8_t *nonresidue,
                                 size_t nonresidue_len);

/**
 * `rsd_pseudosquare` for two primes that the caller vouches for, by the search of
 * `rsd_random_nonresidue_mod_prime` and with its leak: the second half of a Goldwasser-Micali
 * public key.
 *
 * Errors: those of `rsd_pseudosquare`.
 */
RSD_MUST_USE
rsd_status rsd_pseudosquare_mod_primes(const uint8_t *p,
                                       size_t p_len,
                                       const uint8_t *q,
                                       size_t q_len,
                                       rsd_rng_fn rng,
                                       void *rng_state,
                                       uint8_t *x,
                                       size_t x_len);

/**
 * Sets `x` to a uniformly random number below p*q with (x/p) = (x/q) = -1. p and q may be
 * composite: the call always makes 128 draws for each. `x_len` must be at least the sum of their
 * lengths, not counting leading zeros.
 *
 * Errors: `RSD_ERR_EQUAL_PRIMES`; `RSD_ERR_NOT_PRIME` if they share a factor; those of
 * `rsd_random_nonresidue`.
 */
RSD_MUST_USE
rsd_status rsd_pseudosquare(const uint8_t *p,
                            size_t p_len,
                            const uint8_t *q,
                            size_t q_len,
                            rsd_rng_fn rng,
                            void *rng_state,
                            uint8_t *x,
                            size_t x_len);

/**
 * Sets `nonresidue` to the least a with (a/n) = -1. Leaks n.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`, `RSD_ERR_PERFECT_SQUARE`; `RSD_ERR_TRIES_EXHAUSTED` past Bach's
 * bound, which would disprove the generalised Riemann hypothesis.
 */
RSD_MUST_USE
rsd_status rsd_least_nonresidue_vartime(const uint8_t *n,
                                        size_t n_len,
                                        uint32_t *nonresidue);

/**
 * Sets `d` to Selfridge's D for a Lucas test: the first of 5, -7, 9, ... with (D/n) = -1. Leaks n.
 *
 * Errors: those of `rsd_least_nonresidue_vartime`; `RSD_ERR_NOT_PRIME` if an earlier D shares a
 * proper factor with n.
 */
RSD_MUST_USE rsd_status rsd_selfridge_d_vartime(const uint8_t *n, size_t n_len, int32_t *d);

/**
 * Defined by the application, and called if a check inside the library fails. No input should
 * cause that, so treat it as a fault: erase secrets, the stack included, and reset. If it
 * returns, the library spins.
 *
 * No constant-time function calls it, so define it only if the linker asks. A program that
 * links without it holds no panic path of this library.
 */
extern void rsd_panic(void);

/**
 * Sets `is_residue` to 1 if a is a cube modulo the prime p, 0 included, and otherwise to 0.
 * p is not tested, and the answer for a composite means nothing.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`.
 */
RSD_MUST_USE
rsd_status rsd_is_cube(const uint8_t *a,
                       size_t a_len,
                       const uint8_t *p,
                       size_t p_len,
                       uint8_t *is_residue);

/**
 * Sets `is_residue` to 1 if a is a fourth power modulo the prime p, 0 included, and otherwise to
 * 0. p is not tested, and the answer for a composite means nothing.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`.
 */
RSD_MUST_USE
rsd_status rsd_is_fourth_power(const uint8_t *a,
                               size_t a_len,
                               const uint8_t *p,
                               size_t p_len,
                               uint8_t *is_residue);

/**
 * Sets `symbol` to a^((p-1)/2) mod p as -1, 0 or 1, which for a prime p is the Legendre symbol.
 * Success does not prove p prime. `rsd_jacobi` is much faster.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`; `RSD_ERR_NOT_PRIME` if no prime could give that power.
 */
RSD_MUST_USE
rsd_status rsd_euler_criterion(const uint8_t *a,
                               size_t a_len,
                               const uint8_t *p,
                               size_t p_len,
                               int8_t *symbol);

/**
 * Sets `is_probable_prime` to 1 if n passes `rounds` Solovay-Strassen rounds, and otherwise to 0.
 * n may be even. A prime always passes; any composite does with probability at most 2^-rounds.
 *
 * An odd n that passes leaks nothing. Any other n exits early, which leaks the reason.
 *
 * Errors: `RSD_ERR_ZERO_ROUNDS`, `RSD_ERR_RNG_FAILURE`, `RSD_ERR_RNG_STUCK`.
 */
RSD_MUST_USE
rsd_status rsd_solovay_strassen(const uint8_t *n,
                                size_t n_len,
                                uint32_t rounds,
                                rsd_rng_fn rng,
                                void *rng_state,
                                uint8_t *is_probable_prime);

/**
 * `rsd_solovay_strassen` with Miller-Rabin rounds. Any composite passes with probability at most
 * 4^-rounds, so give a number from outside 64.
 */
RSD_MUST_USE
rsd_status rsd_miller_rabin(const uint8_t *n,
                            size_t n_len,
                            uint32_t rounds,
                            rsd_rng_fn rng,
                            void *rng_state,
                            uint8_t *is_probable_prime);

/**
 * Sets `passes` to 1 if n is a strong probable prime to this base, or is above 1 and divides it,
 * and otherwise to 0. Composites can be built to pass any fixed bases.
 *
 * Errors: `RSD_ERR_EVEN_MODULUS`.
 */
RSD_MUST_USE
rsd_status rsd_miller_rabin_round(const uint8_t *base,
                                  size_t base_len,
                                  const uint8_t *n,
                                  size_t n_len,
                                  uint8_t *passes);

/**
 * Sets `is_probable_prime` to 1 if n passes the Baillie-PSW test, and otherwise to 0. It needs no
 * generator, and no composite is known to pass. Leaks n.
 *
 * Errors: `RSD_ERR_TRIES_EXHAUSTED`, as for `rsd_selfridge_d_vartime`.
 */
RSD_MUST_USE
rsd_status rsd_baillie_psw_vartime(const uint8_t *n,
                                   size_t n_len,
                                   uint8_t *is_probable_prime);

/**
 * Sets `is_safe` to 1 if n and (n - 1)/2 are both prime, as a Diffie-Hellman modulus should be,
 * and otherwise to 0. Any other n passes with probability at most 4^-rounds, so give one from
 * outside 64.
 *
 * An n above 5 that passes leaks nothing. Any other exits early, which leaks the reason.
 *
 * Errors: those of `rsd_solovay_strassen`.
 */
RSD_MUST_USE
rsd_status rsd_is_safe_prime(const uint8_t *n,
                             size_t n_len,
                             uint32_t rounds,
                             rsd_rng_fn rng,
                             void *rng_state,
                             uint8_t *is_safe);

/**
 * Sets `exponent` to the k from 0 to 2 for which the cubic residue symbol is w^k, or to
 * `RSD_NO_EXPONENT` if the two numbers have a common factor. Neither need be prime or primary.
 *
 * Errors: `RSD_ERR_ZERO_DENOMINATOR`, `RSD_ERR_RAMIFIED_DENOMINATOR`.
 */
RSD_MUST_USE
rsd_status rsd_cubic_symbol(const struct rsd_eisenstein *numerator,
                            const struct rsd_eisenstein *denominator,
                            uint8_t *exponent);

/**
 * Sets `exponent` to the k from 0 to 3 for which the quartic residue symbol is i^k, or to
 * `RSD_NO_EXPONENT` if the two numbers have a common factor. Neither need be prime or primary.
 *
 * Errors: `RSD_ERR_ZERO_DENOMINATOR`, `RSD_ERR_RAMIFIED_DENOMINATOR`.
 */
RSD_MUST_USE
rsd_status rsd_quartic_symbol(const struct rsd_gaussian *numerator,
                              const struct rsd_gaussian *denominator,
                              uint8_t *exponent);

/**
 * Sets a + b*w to the greatest common divisor of x and y. It is a power of 1 - w times a number
 * that is 1 modulo 3, so it is 1 if x and y are coprime. It is 0 only if both are.
 *
 * `a` and `b` get the magnitudes, and each must be longer than every coordinate of x and y.
 * `a_negative` and `b_negative` become 1 or 0 by their signs.
 *
 * Errors: `RSD_ERR_BUFFER_TOO_SMALL`, and `RSD_ERR_FAULT_DETECTED` if the gcd fails its own check.
 */
RSD_MUST_USE
rsd_status rsd_eisenstein_gcd(const struct rsd_eisenstein *x,
                              const struct rsd_eisenstein *y,
                              uint8_t *a,
                              size_t a_len,
                              uint8_t *a_negative,
                              uint8_t *b,
                              size_t b_len,
                              uint8_t *b_negative);

/**
 * `rsd_eisenstein_gcd` for Gaussian integers. The divisor a + b*i is a power of 1 + i times a
 * number that is 1 modulo (1 + i)^3.
 */
RSD_MUST_USE
rsd_status rsd_gaussian_gcd(const struct rsd_gaussian *x,
                            const struct rsd_gaussian *y,
                            uint8_t *a,
                            size_t a_len,
                            uint8_t *a_negative,
                            uint8_t *b,
                            size_t b_len,
                            uint8_t *b_negative);

/**
 * Sets `power` to s^e mod n: RSA's public operation, with no padding. e has up to 256 bits.
 *
 * Verify with this, not with `rsd_pow_mod`, which would take s + n for the signature s. **It is not
 * yet a verification**: check that the signature has exactly the bytes of n, and compare the whole
 * result with the padded hash.
 *
 * s and the result may be secret, as in encryption. The call leaks e and the narrowest width that
 * holds n, at which it works. Leading zeros cost nothing.
 *
 * Errors: `RSD_ERR_BUFFER_TOO_SMALL`; `RSD_ERR_BAD_MODULUS` if n is even or 1;
 * `RSD_ERR_BAD_EXPONENT` if e is even or 1; `RSD_ERR_OUT_OF_RANGE` unless s is below n.
 */
RSD_MUST_USE
rsd_status rsd_rsa_public(const uint8_t *s,
                          size_t s_len,
                          const uint8_t *n,
                          size_t n_len,
                          const uint8_t *e,
                          size_t e_len,
                          uint8_t *power,
                          size_t power_len);

/**
 * The name of the back end that multiplies on this CPU: "portable", "thumb1", "umaal", "armv7",
 * "a64", "rv32", or on x86-64, where it is chosen at run time, "avx2", "adx" or "ifma". Later
 * releases may add names. The string is static, and never null.
 */
const char *rsd_backend(void);

/**
 * Checks known answers through each kernel that this CPU will use, at every width of this build
 * and at those of its RSA primes. Call it at power-on. It needs no generator.
 *
 * Errors: `RSD_ERR_FAULT_DETECTED`, after which no other function can be trusted.
 */
RSD_MUST_USE rsd_status rsd_self_test(void);

/**
 * The name of a status, such as "RSD_OK", or "unknown". The string is static.
 */
const char *rsd_status_name(rsd_status status);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* RESIDUOSITY_H */
