/*
 * For the cycle model: each job as one call, with the least budget, and with a budget of about a
 * million cycles on Cortex-M4. Each call and each step lies between two probes, and an empty pair
 * ends a series. The three must agree on the result. With BITS 2048 the jobs are RSA's,
 * and with 1024 the others.
 */
#include "support.h"

enum { PRIME = 1024 / 8, WHOLE = 2048 / 8, ROUNDS = 2, LONG_STEP = 240 };

static uint64_t seed;
static uint8_t prime[PRIME], base[PRIME], result[WHOLE], expected[WHOLE];

static int generate(void *unused, uint8_t *out, size_t len) {
    (void)unused;
    while (len--) {
        seed ^= seed << 13;
        seed ^= seed >> 7;
        seed ^= seed << 17;
        *out++ = (uint8_t)seed;
    }
    return 0;
}
#define RNG generate, NULL

#define MEASURE(call) \
    do { \
        probe(); \
        const rsd_status status = call; \
        probe(); \
        if (status != RSD_OK) { \
            finish(1); \
        } \
    } while (0)

/* Keeps the `result` of a call, or compares that of a job with it. */
static void end_series(int is_call) {
    for (size_t i = 0; i < WHOLE; i++) {
        if (!is_call && expected[i] != result[i]) {
            finish(2);
        }
        expected[i] = result[i];
        result[i] = 0;
    }
    probe();
    probe();
}

#define CALL(first_seed, call, read) \
    seed = first_seed; \
    MEASURE(call); \
    read; \
    end_series(1)

static uint64_t job_memory[RSD_RSA_IMPORT_SIZE(2048) / 8], key_memory[RSD_RSA_SIZE(2048) / 8];
static void *const job = job_memory, *const key = key_memory;
#define JOB job, sizeof job_memory
#define KEY key, sizeof key_memory

#define SERIES(first_seed, call, start, step, read) \
    CALL(first_seed, call, read); \
    for (uint32_t budget = 1; budget <= LONG_STEP; budget += LONG_STEP - 1) { \
        seed = first_seed; \
        MEASURE(start); \
        for (uint8_t done = 0; !done;) { \
            MEASURE(step); \
        } \
        read; \
        end_series(0); \
    }

#define READ(part, to) \
    if (rsd_rsa_read(key, RSD_RSA_PART_##part, to, sizeof to) != RSD_OK) { \
        finish(3); \
    }

int main(void) {
#if BITS == 1024
    /* This stream has its first prime at candidate 100. */
    const rsd_prime_options options = {.bits = 8 * PRIME};
    SERIES(1, rsd_random_prime_with(&options, RNG, NULL, NULL, result, PRIME),
           rsd_search_start(JOB, &options),
           rsd_search_step(job, budget, RNG, result, PRIME, &done), );
    for (size_t i = 0; i < PRIME; i++) {
        prime[i] = expected[i];
    }
    generate(NULL, base, PRIME);

    SERIES(2, rsd_miller_rabin(prime, PRIME, ROUNDS, RNG, result),
           rsd_primality_start_miller_rabin(JOB, prime, PRIME, ROUNDS),
           rsd_primality_step(job, budget, RNG, result, &done), );
    SERIES(2, rsd_solovay_strassen(prime, PRIME, ROUNDS, RNG, result),
           rsd_primality_start_solovay_strassen(JOB, prime, PRIME, ROUNDS),
           rsd_primality_step(job, budget, RNG, result, &done), );
    SERIES(2, rsd_pow_mod(base, PRIME, base, PRIME, prime, PRIME, result, PRIME),
           rsd_pow_start(JOB, base, PRIME, base, PRIME, prime, PRIME),
           rsd_pow_step(job, budget, result, PRIME, &done), );

    /* Other options have more to set up and to test. Their first steps are one more series. */
    static const rsd_prime_options others[] = {
        {8 * PRIME, RSD_FIPS_LOWER_BOUND | RSD_SAFE_PRIME, 0xfffffff0, 0xfffffffb, 0xfffffffd},
        {8 * PRIME, RSD_TWO_TOP_BITS | RSD_SOLOVAY_STRASSEN, 3, 4, 65537},
    };
    for (size_t i = 0; i < 2; i++) {
        MEASURE(rsd_search_start(JOB, &others[i]));
        uint8_t done = 0;
        for (int steps = 0; steps < 4000 && !done; steps++) {
            MEASURE(rsd_search_step(job, 1, RNG, result, PRIME, &done));
        }
    }
    end_series(1);
#else
    /* This stream has its primes at candidates 15 and 135. */
    SERIES(3, rsd_rsa_generate(KEY, 8 * WHOLE, RNG, NULL, NULL),
           rsd_rsa_keygen_start(JOB, 8 * WHOLE),
           rsd_rsa_keygen_step(job, budget, RNG, KEY, &done), READ(D, result));
    generate(NULL, base, PRIME);
    SERIES(2, rsd_rsa_root(key, base, PRIME, RNG, result, WHOLE),
           rsd_rsa_root_start(JOB, key, base, PRIME),
           rsd_rsa_root_step(job, budget, RNG, result, WHOLE, &done), );

    /* Between them these two have every piece of an import. More rounds would only repeat some. */
    static uint8_t n[WHOLE], e[3], d[WHOLE], p[PRIME], dp[PRIME], dq[PRIME];
    READ(N, n) READ(E, e) READ(D, d) READ(P, p) READ(DP, dp) READ(DQ, dq)
    static const rsd_rsa_parts sent[] = {
        {.n = n, sizeof n, .e = e, sizeof e, .d = d, sizeof d},
        {.n = n, sizeof n, .p = p, sizeof p, .dp = dp, sizeof dp, .dq = dq, sizeof dq},
    };
    for (size_t i = 0; i < 2; i++) {
        SERIES(2, rsd_rsa_import(KEY, &sent[i], 1, RNG), rsd_rsa_import_start(JOB, &sent[i], 1),
               rsd_rsa_import_step(job, budget, RNG, KEY, &done), READ(QINV, result));
    }
#endif
    finish(0);
}
