/*
 * Makes an RSA-2048 key, stores, restores and imports it, and takes a root. It needs the 2048-bit
 * width. A raw root is not yet a signature: a real one is taken of a hash that has been padded.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "residuosity.h"

enum { BITS = 2048, WHOLE = BITS / 8, HALF = WHOLE / 2 };

static uint64_t memory[RSD_RSA_SIZE(BITS) / 8];
static rsd_rsa *const key = (rsd_rsa *)memory;

/* Firmware would keep these in protected flash. */
static uint8_t n[WHOLE], e[3], p[HALF], q[HALF];

static void must(rsd_status status) {
    if (status != RSD_OK) {
        puts(rsd_status_name(status));
        exit(EXIT_FAILURE);
    }
}

/* Firmware would read its own generator. Under QEMU, semihosting opens the host's file. */
static int read_random(void *file, uint8_t *out, size_t len) {
    return fread(out, 1, len, file) == len ? 0 : -1;
}

int main(void) {
    static uint8_t d[WHOLE], message[WHOLE], root[WHOLE], power[WHOLE];
    FILE *random = fopen("/dev/urandom", "rb");
    must(random ? RSD_OK : RSD_ERR_RNG_FAILURE);
    must(rsd_self_test());

    must(rsd_rsa_generate(key, sizeof memory, BITS, read_random, random, NULL, NULL));
    must(rsd_rsa_read(key, RSD_RSA_PART_N, n, sizeof n));
    must(rsd_rsa_read(key, RSD_RSA_PART_E, e, sizeof e));
    must(rsd_rsa_read(key, RSD_RSA_PART_P, p, sizeof p));
    must(rsd_rsa_read(key, RSD_RSA_PART_Q, q, sizeof q));
    must(rsd_rsa_read(key, RSD_RSA_PART_D, d, sizeof d));
    must(rsd_rsa_wipe(key, sizeof memory));

    /* A host may send no more than this. Its key is not trusted, so each prime gets 64 rounds. */
    const rsd_rsa_parts sent = {
        .n = n, .n_len = sizeof n, .e = e, .e_len = sizeof e, .d = d, .d_len = sizeof d,
    };
    uint32_t bits = 0;
    must(rsd_rsa_import(key, sizeof memory, &sent, 64, read_random, random));
    must(rsd_rsa_bits(key, &bits));
    must(rsd_rsa_wipe(key, sizeof memory));

    /* After a reset. The load is refused unless n is p*q: a damaged p could give q away. */
    must(rsd_rsa_load_trusted(key, sizeof memory, n, sizeof n, e, sizeof e, p, sizeof p, q,
                              sizeof q));
    /* The message is below n, because its first byte is 0. */
    memset(message + 1, 0x5a, WHOLE - 1);
    must(rsd_rsa_root(key, message, WHOLE, read_random, random, root, WHOLE));
    must(rsd_rsa_wipe(key, sizeof memory));
    fclose(random);

    /* Anybody can check it. Unlike a bare power, this refuses root + n. */
    must(rsd_rsa_public(root, WHOLE, n, sizeof n, e, sizeof e, power, WHOLE));
    if (bits != BITS || memcmp(power, message, WHOLE) != 0) {
        return EXIT_FAILURE;
    }
    puts("the root of a new RSA-2048 key is right");
    return EXIT_SUCCESS;
}
