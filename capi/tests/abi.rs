//! The entry points, called as C would call them.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "each is a call with pointers to the test's own buffers"
)]

mod model;

use std::collections::BTreeSet;
use std::ffi::CStr;

use model::call::{Call, padded, seeded};
use model::jobs;
use reference::{BigUint, Shapes, seeded_bytes};
use residuosity_capi::*;

#[test]
fn calls_match_the_model_and_meet_every_status() {
    let mut seen = BTreeSet::new();
    let cases = [
        &model::CASES[..],
        &model::keys::CASES,
        &model::rsa::CASES,
        &model::import::CASES,
        &model::characters::CASES,
    ]
    .concat();
    for (index, case) in cases.iter().enumerate() {
        let status = |seed| case(Call::new(&mut Shapes::new(&seeded_bytes(seed, 4096))));
        let statuses: Vec<_> = (0..400).map(status).collect();
        let successes = statuses.iter().filter(|&&status| status == RSD_OK).count();
        assert!(successes >= 80, "case {index} has {successes} successes");
        seen.extend(statuses);
    }
    // This one has a test of its own.
    seen.insert(RSD_ERR_TRIES_EXHAUSTED);
    assert_eq!(
        seen,
        (RSD_OK..RSD_ERR_INTERNAL)
            .chain(RSD_ERR_BAD_BIT_LENGTH..=RSD_ERR_OUT_OF_RANGE)
            .chain([
                RSD_ERR_KEY_MISMATCH,
                RSD_ERR_BAD_MODULUS,
                RSD_ERR_BAD_DEGREE,
                RSD_ERR_NO_NONRESIDUE,
                RSD_ERR_MISSING_PART
            ])
            .collect()
    );
}

#[test]
fn jobs_match_the_one_call_through_any_sequence() {
    for (index, (kind, runs)) in jobs::KINDS
        .iter()
        .zip([200, 200, 200, 12, 12, 12])
        .enumerate()
    {
        let mut seen = BTreeSet::new();
        for seed in 0..runs {
            let bytes = seeded_bytes(seed, 4096);
            let shapes = &mut Shapes::new(&bytes);
            seen.extend(jobs::sequence(kind(shapes), shapes));
        }
        let wanted = BTreeSet::from([
            RSD_ERR_BUFFER_TOO_SMALL,
            RSD_ERR_CONTEXT_UNINITIALIZED,
            RSD_ERR_CONTEXT_WIPED,
            RSD_ERR_JOB_ENDED,
            RSD_ERR_ZERO_BUDGET,
        ]);
        assert!(seen.is_superset(&wanted), "kind {index} met only {seen:?}");
        assert_eq!(seen.contains(&RSD_ERR_RNG_FAILURE), index != 2);
    }
}

#[test]
fn a_damaged_key_gives_no_wrong_root() {
    let (mut memory, mut seed) = ([0u64; jobs::KEY_SIZE / 8], 0u64);
    let (key, state) = (memory.as_mut_ptr(), (&raw mut seed).cast());
    let [p, q, a] = [3_622_309_277u32, 3_496_033_103, 1_073_741_816].map(u32::to_be_bytes);
    let (p, q, a) = (p.as_ptr(), q.as_ptr(), a.as_ptr());
    let status = unsafe { rsd_rsa_init_trusted(key.cast(), jobs::KEY_SIZE, p, 4, q, 4, &3, 1) };
    assert_eq!(status, RSD_OK);
    let root = || {
        let mut out = [0; 8];
        let status =
            unsafe { rsd_rsa_root(key.cast(), a, 4, Some(seeded), state, out.as_mut_ptr(), 8) };
        (status, u64::from_be_bytes(out))
    };
    assert_eq!(root(), (RSD_OK, 12_069_912_985_295_247_118));

    let mut words = (0..jobs::KEY_SIZE / 8).map(|index| key.wrapping_add(index));
    let dp = words
        .find(|word| unsafe { word.read() } == 2_414_872_851)
        .unwrap();
    unsafe { *dp ^= 4 };
    assert_eq!(root(), (RSD_ERR_FAULT_DETECTED, 0));
}

#[test]
fn a_stored_key_with_any_flipped_bit_of_n_p_or_q_is_refused() {
    let (p, q) = jobs::PRIMES.split_at(128);
    let n = BigUint::from_bytes_be(p) * BigUint::from_bytes_be(q);
    let (mut store, mut memory) = (
        [&padded(&n, 256), p, q].concat(),
        [0u64; jobs::KEY_SIZE / 8],
    );
    let mut load = |store: &[u8]| {
        let (key, e) = (memory.as_mut_ptr().cast(), [1, 0, 1]);
        let [n, p, q] = [0, 256, 384].map(|offset| store[offset..].as_ptr());
        let status = unsafe {
            rsd_rsa_load_trusted(key, jobs::KEY_SIZE, n, 256, e.as_ptr(), 3, p, 128, q, 128)
        };
        (status, memory)
    };
    let (status, loaded) = load(&store);
    assert_eq!(status, RSD_OK);
    for bit in 0..8 * store.len() {
        store[bit / 8] ^= 1 << (bit % 8);
        assert!(load(&store) == (RSD_ERR_KEY_MISMATCH, loaded), "{bit}");
        store[bit / 8] ^= 1 << (bit % 8);
    }
}

#[test]
fn options_give_the_documented_key_in_one_call_and_in_steps() {
    let (mut memory, mut job) = ([0u64; jobs::KEY_SIZE / 8], vec![0u64; 1024]);
    let (key, job) = (memory.as_mut_ptr().cast(), job.as_mut_ptr().cast());
    let make = |bits, flags, exponent| unsafe {
        let options = &rsd_rsa_options {
            bits,
            flags,
            exponent,
        };
        let (rng, size, mut seeds, mut done) = (Some(seeded as _), jobs::KEY_SIZE, [0u64; 2], 0);
        let [first, second] = seeds.each_mut().map(|seed| std::ptr::from_mut(seed).cast());
        let status =
            rsd_rsa_generate_with(key, size, options, rng, first, None, std::ptr::null_mut());
        assert_eq!(rsd_rsa_keygen_start_with(job, 8192, options), status);
        let made = (status == RSD_OK)
            .then(|| model::import::read(key))
            .ok_or(status)?;
        assert_eq!(
            rsd_rsa_keygen_step(job, u32::MAX, rng, second, key, size, &mut done),
            RSD_OK
        );
        assert_eq!((done, &model::import::read(key)), (1, &made));
        Ok(made)
    };
    for (exponent, e) in [(3, 3), (0, 65537), (u32::MAX, u32::MAX)] {
        // Each read of `seeded` has the next seed.
        let stream = &mut (1..).flat_map(|seed| seeded_bytes(seed, 64));
        let [p, q] = &reference::rsa::primes_for_exponent(1024, e, stream);
        let wanted = model::import::textbook([p, q, &e.into()]).unwrap();
        assert_eq!(
            make(1024, RSD_RSA_ALLOW_LEGACY_SIZE, exponent),
            Ok((wanted, 1024))
        );
    }
    for (bits, flags) in [(1024, 0), (2032, 0), (1008, 1), (1032, 1)] {
        assert_eq!(make(bits, flags, 0), Err(RSD_ERR_BAD_BIT_LENGTH));
    }
    assert_eq!(make(2048, 2, 0), Err(RSD_ERR_BAD_OPTIONS));
    assert_eq!(
        [1, 4].map(|e| make(2048, 0, e).err()),
        [Some(RSD_ERR_BAD_EXPONENT); 2]
    );
}

/// The primes have 1088 and 960 bits, and the parts lie in the memory that the key will have.
#[test]
fn an_unbalanced_key_needs_the_next_width() {
    let prime = |bits: u32, offset: u32| (BigUint::from(3u8) << (bits - 2)) + offset;
    let (p, q) = (&prime(1088, 1171), &prime(960, 91));
    let wanted = model::import::textbook([p, q, &65537u32.into()]).unwrap();
    let (mut memory, mut seed) = (vec![0u64; 1024], 0u64);
    let (key, state) = (memory.as_mut_ptr().cast::<u8>(), (&raw mut seed).cast());
    for set in [0b111, 0b1_0011] {
        let mut parts = model::import::parts(std::array::from_fn(|index| {
            let (bytes, place) = (wanted[index].to_bytes_be(), key.wrapping_add(256 * index));
            unsafe { place.copy_from(bytes.as_ptr(), bytes.len()) };
            (place.cast_const(), bytes.len() * (set >> index & 1))
        }));
        let import =
            |parts| unsafe { rsd_rsa_import(key.cast(), 8192, &parts, 1, Some(seeded), state) };
        assert_eq!(import(parts), RSD_ERR_TOO_LARGE);
        parts.min_width = 3072;
        if rsd_max_bits() >= 3072 {
            assert_eq!(import(parts), RSD_OK);
            assert_eq!(model::import::read(key.cast()), (wanted.clone(), 2048));
        } else {
            assert_eq!(import(parts), RSD_ERR_TOO_LARGE);
        }
    }
}

#[test]
fn codes_and_layouts_are_fixed() {
    let name = |status| {
        unsafe { CStr::from_ptr(rsd_status_name(status)) }
            .to_str()
            .unwrap()
    };
    let errors = "NULL_POINTER TOO_LARGE BUFFER_TOO_SMALL EVEN_MODULUS CONTEXT_MISALIGNED \
        CONTEXT_UNINITIALIZED CONTEXT_WIPED NOT_PRIME PERFECT_SQUARE ZERO_DENOMINATOR \
        RAMIFIED_DENOMINATOR ZERO_ROUNDS TRIES_EXHAUSTED RNG_FAILURE RNG_STUCK INTERNAL";
    for (error, status) in errors.split(' ').zip(1..) {
        assert_eq!(name(status), format!("RSD_ERR_{error}"));
    }
    let errors = "BAD_BIT_LENGTH BAD_OPTIONS NO_SUCH_PRIME CANCELLED EQUAL_PRIMES \
        WRONG_RESIDUE_CLASS WRONG_SYMBOL ZERO_MODULUS BAD_EXPONENT EXPONENT_NOT_COPRIME \
        OUT_OF_RANGE FAULT_DETECTED JOB_ENDED ZERO_BUDGET KEY_MISMATCH BAD_MODULUS JOB_BUSY \
        BAD_DEGREE NO_NONRESIDUE MISSING_PART";
    for (error, status) in errors.split(' ').zip(18..) {
        assert_eq!(name(status), format!("RSD_ERR_{error}"));
    }
    assert_eq!(size_of::<rsd_prime_options>(), 20);
    assert_eq!(size_of::<rsd_rsa_options>(), 12);
    assert_eq!(size_of::<rsd_rsa_parts>(), 17 * size_of::<usize>());
    assert_eq!([0, -1, 17].map(name), ["RSD_OK", "unknown", "unknown"]);
    assert_eq!(size_of::<rsd_int>(), 3 * size_of::<usize>());
    assert_eq!(size_of::<rsd_eisenstein>(), 6 * size_of::<usize>());
    assert_eq!(size_of::<rsd_gaussian>(), 6 * size_of::<usize>());
}

#[test]
fn a_batch_survives_every_overlap() {
    let (count, n) = (40, 0xfff1u16);
    for len in 1..=3 {
        let memory = seeded_bytes(len as u64, (len + 2) * count);
        let symbol = |a| reference::jacobi(&BigUint::from_bytes_be(a).into(), &n.into()) as u8;
        let symbols: Vec<_> = memory[count..][..len * count]
            .chunks(len)
            .map(symbol)
            .collect();
        for offset in 0..=(len + 1) * count {
            let (mut actual, mut expected) = (memory.clone(), memory.clone());
            expected[offset..][..count].copy_from_slice(&symbols);
            let (start, n) = (actual.as_mut_ptr(), n.to_be_bytes());
            let status = unsafe {
                let (numerators, out) = (start.add(count), start.add(offset).cast());
                rsd_jacobi_batch(numerators, len, count, n.as_ptr(), 2, out)
            };
            assert_eq!((status, actual), (RSD_OK, expected));
        }
    }
}

#[test]
fn a_batch_whose_size_overflows_is_refused() {
    let (mut out, half) = (9, 1 << (usize::BITS / 2));
    let status = unsafe { rsd_jacobi_batch(&1, half, half, &7, 1, &mut out) };
    assert_eq!((status, out), (RSD_ERR_TOO_LARGE, 9));
}

#[test]
fn a_search_that_only_draws_squares_runs_out_of_tries() {
    /// Modulo 3 a number is the sum of its bytes, and each block's sum is a multiple of 3.
    unsafe extern "C" fn multiples(state: *mut std::ffi::c_void, out: *mut u8, len: usize) -> i32 {
        unsafe { seeded(state, out, len) };
        let bytes = unsafe { std::slice::from_raw_parts_mut(out, len) };
        bytes.iter_mut().for_each(|byte| *byte -= *byte % 3);
        0
    }
    let (mut seed, mut out) = (0u64, 9);
    let state = (&raw mut seed).cast();
    let status = unsafe { rsd_random_nonresidue(&3, 1, Some(multiples), state, &mut out, 1) };
    assert_eq!((status, out), (RSD_ERR_TRIES_EXHAUSTED, 9));
}

/// The status of taking the root of 2, and the root.
fn root_of_two(context: *const rsd_prime) -> (rsd_status, u8) {
    let (mut root, mut is_square) = (0, 0);
    let status = unsafe { rsd_sqrt(context, &2, 1, &mut root, 1, &mut is_square) };
    (status, root)
}

#[test]
fn a_context_lives_from_init_to_wipe() {
    const SIZE: usize = RSD_PRIME_SIZE_576;
    let mut storage = [u64::MAX; SIZE / 8];
    let context = storage.as_mut_ptr().cast::<rsd_prime>();
    let init = |size, p| unsafe { rsd_prime_init_vartime(context, size, &p, 1) };
    assert_eq!(root_of_two(context), (RSD_ERR_CONTEXT_UNINITIALIZED, 0));
    assert_eq!(init(SIZE, 17), RSD_OK);

    // A failure leaves the old prime in force.
    assert_eq!(init(SIZE, 49), RSD_ERR_PERFECT_SQUARE);
    assert_eq!(init(RSD_PRIME_SIZE_256 - 1, 7), RSD_ERR_BUFFER_TOO_SMALL);
    assert_eq!(init(usize::MAX, 7), RSD_ERR_TOO_LARGE);
    let wipe = |context, size| unsafe { rsd_prime_wipe(context, size) };
    assert_eq!(
        wipe(context, size_of_val(&context)),
        RSD_ERR_BUFFER_TOO_SMALL
    );
    assert_eq!(
        wipe(context.wrapping_byte_add(1), SIZE - 1),
        RSD_ERR_CONTEXT_MISALIGNED
    );
    assert_eq!(wipe(std::ptr::null_mut(), SIZE), RSD_ERR_NULL_POINTER);
    assert_eq!(root_of_two(context), (RSD_OK, 6));

    let words = || unsafe { context.cast::<[u64; SIZE / 8]>().read() };
    assert_eq!(wipe(context, SIZE), RSD_OK);
    assert_eq!(words()[1..], [0; SIZE / 8 - 1]);
    assert_eq!(root_of_two(context), (RSD_ERR_CONTEXT_WIPED, 0));

    // The prime may lie in the storage, none of whose old bytes survive.
    let last = context.cast::<u8>().wrapping_add(SIZE - 1);
    unsafe { last.write(7) };
    assert_eq!(
        unsafe { rsd_prime_init_vartime(context, SIZE, last, 1) },
        RSD_OK
    );
    assert_eq!(
        (root_of_two(context), words()[SIZE / 8 - 1]),
        ((RSD_OK, 3), 0)
    );
}

#[test]
fn each_width_takes_a_root_in_its_stated_size() {
    let widths = [
        (cfg!(feature = "bits-256"), RSD_PRIME_SIZE_256, 127),
        (cfg!(feature = "bits-384"), RSD_PRIME_SIZE_384, 127),
        (cfg!(feature = "bits-512"), RSD_PRIME_SIZE_512, 127),
        (cfg!(feature = "bits-576"), RSD_PRIME_SIZE_576, 521),
        (cfg!(feature = "bits-1024"), RSD_PRIME_SIZE_1024, 607),
        (cfg!(feature = "bits-1536"), RSD_PRIME_SIZE_1536, 1279),
        (cfg!(feature = "bits-2048"), RSD_PRIME_SIZE_2048, 1279),
        (cfg!(feature = "bits-3072"), RSD_PRIME_SIZE_3072, 2281),
        (cfg!(feature = "bits-4096"), RSD_PRIME_SIZE_4096, 3217),
        (cfg!(feature = "bits-6144"), RSD_PRIME_SIZE_6144, 4423),
        (cfg!(feature = "bits-8192"), RSD_PRIME_SIZE_8192, 4423),
    ];
    for (_, size, exponent) in widths.into_iter().filter(|width| width.0) {
        // Modulo the Mersenne prime 2^e - 1, the square of 2^((e + 1)/2) is 2.
        let power = |exponent: u32| BigUint::from(1u8) << exponent;
        let (p, mut storage) = (padded(&(power(exponent) - 1u8), 600), vec![0u64; size / 8]);
        let (context, mut root, mut found) = (storage.as_mut_ptr().cast(), [9; 600], 0);
        unsafe {
            assert_eq!(
                rsd_prime_init_vartime(context, size, p.as_ptr(), 600),
                RSD_OK
            );
            assert_eq!(
                rsd_sqrt(context, &2, 1, root.as_mut_ptr(), 600, &mut found),
                RSD_OK
            );
        }
        assert_eq!(
            (found, root.to_vec()),
            (1, padded(&power(exponent.div_ceil(2)), 600))
        );
    }
}

#[test]
fn a_wipe_that_would_miss_a_part_is_refused() {
    const SIZE: usize = RSD_PRIME_SIZE_576;
    let mut storage = [0u64; SIZE / 8];
    let p = padded(&((BigUint::from(1u8) << 521) - 1u8), 66);
    let status =
        unsafe { rsd_prime_init_vartime(storage.as_mut_ptr().cast(), SIZE, p.as_ptr(), 66) };
    assert_eq!(status, RSD_OK);
    // A copy cannot be opened, but holds the prime all the same.
    let (mut copy, before) = (storage, storage);
    for words in [&mut storage, &mut copy] {
        let mut refusals = 0;
        for size in (RSD_PRIME_SIZE_256..=SIZE).step_by(8) {
            *words = before;
            match unsafe { rsd_prime_wipe(words.as_mut_ptr().cast(), size) } {
                RSD_OK => assert_eq!(words[1..], [0; SIZE / 8 - 1]),
                status => {
                    assert_eq!((status, *words), (RSD_ERR_BUFFER_TOO_SMALL, before));
                    refusals += 1;
                }
            }
        }
        assert!(refusals > 0 && words[1] == 0);
    }
}

#[test]
fn the_other_roots_and_the_modulus_of_a_pair() {
    let (mut storage, mut seed) = ([0u64; 2432 / 8], 0u64);
    let (context, state, mut out, mut flag) =
        (storage.as_mut_ptr(), (&raw mut seed).cast(), [9; 8], 9);
    unsafe {
        assert_eq!(rsd_cube_init_vartime(context.cast(), 2432, &31, 1), RSD_OK);
        assert_eq!(
            (
                rsd_cube_root_of_unity(context.cast(), out.as_mut_ptr(), 1),
                out[0]
            ),
            (RSD_OK, 5)
        );
        assert_eq!(rsd_cube_wipe(context.cast(), 2432), RSD_OK);
        assert_eq!(rsd_prime_init_vartime(context.cast(), 2432, &17, 1), RSD_OK);
        assert_eq!(
            (
                rsd_fourth_root_of_unity(context.cast(), out.as_mut_ptr(), 1),
                out[0]
            ),
            (RSD_OK, 4)
        );

        assert_eq!(
            rsd_pair_init_trusted(context.cast(), 640, &13, 1, &17, 1, Some(seeded), state),
            RSD_OK
        );
        assert_eq!(
            (
                rsd_pair_modulus(context.cast(), out.as_mut_ptr(), 1),
                out[0]
            ),
            (RSD_OK, 221)
        );
        assert_eq!(
            rsd_pair_all_sqrts(context.cast(), &220, 1, out.as_mut_ptr(), 2, &mut flag),
            RSD_OK
        );
        assert_eq!((out, flag), ([0, 21, 0, 47, 0, 174, 0, 200], 1));
        assert_eq!(
            (rsd_pair_is_square(context.cast(), &2, 1, &mut flag), flag),
            (RSD_OK, 0)
        );
        assert_eq!(rsd_pair_wipe(context.cast(), 640), RSD_OK);
        assert_eq!(
            rsd_pair_modulus(context.cast(), out.as_mut_ptr(), 1),
            RSD_ERR_CONTEXT_WIPED
        );
    }
}
