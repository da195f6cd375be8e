use core::ops::ControlFlow;

use reference::prime::Playback;
use reference::{BigUint, from_uint, seeded_bytes};
use residuosity::crypto_bigint::nlimbs;
use residuosity::{Error, RsaKey, RsaKeyJob, RsaKeyOptions};

use crate::{Key2048, big, compare, rng};

/// Pairs of primes, as offsets from 3·2^1022, and the gcd of their predecessors.
const GCD_2: [u64; 2] = [2087, 3031];
const GCD_6_TIMES_65537: [u64; 2] = [233_229_799, 558_817_615];
const GCD_JUST_UNDER_2_32: [u64; 2] = [1_066_225_630_735, 9_553_081_003_679];
const GCD_OVER_2_32: [u64; 2] = [112_742_891_575, 3_239_479_084_519];

fn prime(offset: u64) -> BigUint {
    (big(3u8) << 1022) + offset
}

/// The candidates, with the bits clear that the search must set, and then random bytes.
fn stream(candidates: &[BigUint]) -> impl Iterator<Item = u8> + Clone + use<> {
    let bytes = candidates.iter().flat_map(|n| {
        let mut bytes = n.to_bytes_be();
        (bytes[0], bytes[127]) = (bytes[0] & 0x3f, bytes[127] & !7);
        bytes
    });
    let bytes: Vec<u8> = bytes.chain(seeded_bytes(0, 1 << 17)).collect();
    bytes.into_iter()
}

fn primes(key: &Key2048) -> [BigUint; 2] {
    [key.p(), key.q()].map(from_uint)
}

fn of_seed<const L: usize, const W: usize>(bits: u32, seed: u64) -> RsaKey<L, W> {
    let bytes = seeded_bytes(seed, 1 << 19);
    let key = RsaKey::generate(bits, &mut Playback(bytes.iter().copied())).unwrap();
    let [p, q] = reference::rsa::primes_of_stream(bits, &mut bytes.into_iter());
    compare(&key, [&p, &q, &big(65537u32)], [&p * 5u8 + 1u8]);
    assert_eq!(key.n().bit_width_vartime(), bits);
    assert_eq!(key.unmet_fips_criteria().next(), None);
    key
}

#[test]
fn a_stream_gives_the_documented_key_in_a_type_of_any_width() {
    let key: Key2048 = of_seed(2048, 1);
    // This pins the reference too.
    assert_eq!(from_uint(key.n()) % 1_000_000_007u32, big(648_570_316u32));
    of_seed::<{ nlimbs(1088) }, { nlimbs(2304) }>(2064, 2);
    of_seed::<{ nlimbs(1088) }, { nlimbs(2304) }>(2048, 3);
}

#[test]
fn every_kind_of_exponent_and_a_legacy_size_follow_the_mapping() {
    let (mut key, mut stepped, mut job) = (Key2048::empty(), Key2048::empty(), RsaKeyJob::new());
    let mut digest = big(0u8);
    // The third is 3·5·7·…·29, which passes over the most primes.
    for (bits, e) in [
        (1024, 3),
        (1040, 17),
        (1024, 3_234_846_615),
        (1024, u32::MAX),
        (1024, 65537),
        (2048, 3),
    ] {
        let bytes = seeded_bytes(e.into(), 1 << 20);
        let stream = || Playback(bytes.iter().copied());
        let options = RsaKeyOptions::new(bits).exponent(e).allow_legacy_size();
        let unwatched = |_| ControlFlow::Continue(());
        key.generate_in_place_with(&options, &mut stream(), unwatched)
            .unwrap();
        let [p, q] = reference::rsa::primes_for_exponent(bits, e, &mut stream().0);
        compare(&key, [&p, &q, &big(e)], [&p * 5u8 + 1u8]);
        assert_eq!(key.n().bit_width_vartime(), bits);
        digest = (digest + p * q) % 1_000_000_007u32;

        let rng = &mut stream();
        job.start_with(&options).unwrap();
        while job.step(997, rng, &mut stepped).unwrap().is_pending() {}
        assert_eq!(stepped.d(), key.d());
    }
    // This pins the reference too.
    assert_eq!(digest, big(656_306_930u32));
}

#[test]
fn a_bad_exponent_or_a_size_without_its_opt_in_is_refused() {
    let (mut key, mut job) = (Key2048::empty(), residuosity::RsaKeyJob2048::new());
    let sized = RsaKeyOptions::new;
    let exponents =
        [0, 1, 2, 65536, u32::MAX - 1].map(|e| (sized(2048).exponent(e), Error::BadExponent));
    let short = [1024, 2032].map(sized);
    let legacy = [0, 1008, 1023, 1032, 2064].map(|bits| sized(bits).allow_legacy_size());
    let sizes = short
        .into_iter()
        .chain(legacy)
        .map(|options| (options, Error::BadBitLength));
    for (options, error) in sizes.chain(exponents) {
        let made = key.generate_in_place_with(&options, &mut rng(0), |_| ControlFlow::Break(()));
        assert_eq!(
            [made, job.start_with(&options)],
            [Err(error); 2],
            "{options:?}"
        );
    }
}

#[test]
fn a_pair_is_dropped_whole_for_its_gcd_or_for_e() {
    let one_of_each = [
        GCD_2[0],
        GCD_6_TIMES_65537[0],
        GCD_6_TIMES_65537[1],
        GCD_2[1],
    ];
    for dropped in [&[][..], &GCD_OVER_2_32, &one_of_each] {
        let offsets = dropped.iter().chain(&GCD_JUST_UNDER_2_32);
        let rng = &mut Playback(stream(
            &offsets.map(|offset| prime(*offset)).collect::<Vec<_>>(),
        ));
        let key = Key2048::generate(2048, rng).unwrap();
        assert_eq!(primes(&key), GCD_JUST_UNDER_2_32.map(prime));
    }
}

#[test]
fn a_strong_pseudoprime_to_base_2_never_becomes_a_factor() {
    let a = (big(21u8) << 335) + 180_320_022u32;
    let carmichael: BigUint = [1u8, 5, 9].iter().map(|k| &a * *k + 1u8).product();
    assert!(reference::prime::is_strong_liar(&big(2u8), &carmichael));
    let honest = prime(GCD_2[0]);
    for pair in [
        [carmichael.clone(), honest.clone()],
        [honest, carmichael.clone()],
    ] {
        let key = Key2048::generate(2048, &mut Playback(stream(&pair))).unwrap();
        assert!(primes(&key).iter().all(|p| !pair.contains(p)));
    }
}

#[test]
fn only_the_documented_lengths_are_made() {
    let empty = &mut Playback(std::iter::empty());
    for bits in [0, 1024, 2032, 2047, 2056, 2064, u32::MAX] {
        assert_eq!(
            Key2048::generate(bits, empty).err(),
            Some(Error::BadBitLength)
        );
    }
    let mut job = RsaKeyJob::<{ nlimbs(4160) }, { nlimbs(8320) }>::new();
    assert_eq!(
        [8192, 8208].map(|bits| job.start(bits)),
        [Ok(()), Err(Error::BadBitLength)]
    );
}

#[test]
fn a_generator_that_fails_or_sticks_at_any_point_leaves_the_key_as_it_was() {
    let bytes = stream(&GCD_2.map(prime));
    let mut counted = Playback(bytes.clone());
    let mut key = Key2048::generate(2048, &mut counted).unwrap();
    let used = bytes.clone().count() - counted.0.count();
    let unwatched = |_| ControlFlow::Continue(());
    let before = *key.d();
    // Among the candidates, the bases and the blinding of the pairwise check.
    let points = [0, 1, 127, 128, 200, 256, 300].into_iter();
    for good in points.chain((used - 1700..used - 32).step_by(139)) {
        let start = || bytes.clone().take(good);
        let failed = key.generate_in_place(2048, &mut Playback(start()), unwatched);
        assert_eq!(failed, Err(Error::RngFailure), "{good}");
        let stuck = &mut Playback(start().chain(std::iter::repeat(0x5a)));
        let ended = key.generate_in_place(2048, stuck, unwatched);
        assert_eq!(ended, Err(Error::RngStuck), "{good}");
        assert_eq!(*key.d(), before);
    }
    // Reads of 129 bytes make a cycle of 16 candidates from this.
    let cycle = &mut Playback(seeded_bytes(0, 16).into_iter().cycle());
    let ended = RsaKey::<{ nlimbs(1088) }, { nlimbs(2304) }>::generate(2064, cycle);
    assert_eq!(ended.err(), Some(Error::RngStuck));
}

#[test]
fn running_out_of_tries_is_its_own_error() {
    // 3·2^1022 + 24k + 15 is a multiple of 3.
    let candidates =
        (0_u64..).flat_map(|k| [0; 120].into_iter().chain((24 * k + 15).to_be_bytes()));
    let (mut key, mut drawn) = (Key2048::empty(), 0);
    let ended = key.generate_in_place(2048, &mut Playback(candidates), |count| {
        drawn = count + 1;
        ControlFlow::Continue(())
    });
    assert_eq!((ended, drawn), (Err(Error::TriesExhausted), 1 << 20));
}

#[test]
fn progress_counts_the_candidates_and_can_cancel() {
    let run = |patience: usize| {
        let (mut key, mut seen) = (Key2048::empty(), Vec::new());
        let ended =
            key.generate_in_place(2048, &mut Playback(stream(&GCD_2.map(prime))), |drawn| {
                seen.push(drawn);
                if seen.len() > patience {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        (ended, key.n().bit_width_vartime(), seen)
    };
    let (ended, bits, seen) = run(usize::MAX);
    assert_eq!((ended, bits, seen[0]), (Ok(()), 2048, 0));
    assert!(seen.windows(2).all(|pair| pair[1] - pair[0] <= 1));
    // Five rounds for each prime, and the pairwise check.
    assert!(seen.ends_with(&[*seen.last().unwrap(); 11]));
    for patience in [0, 1, 2].into_iter().chain(seen.len() - 12..seen.len()) {
        assert_eq!(
            run(patience),
            (Err(Error::Cancelled), 0, seen[..=patience].to_vec())
        );
    }
}

#[test]
fn a_job_makes_the_key_of_the_one_call_and_reads_as_far() {
    use residuosity::rand_core::Rng;
    let (mut job, budgets) = (RsaKeyJob::new(), &mut rng(0));
    for (seed, most) in [(4, 1), (5, 300), (6, 20_000)] {
        let (one, stepped) = (&mut rng(seed), &mut rng(seed));
        let (mut wanted, mut key, mut total) = (Key2048::empty(), Key2048::empty(), 0);
        let watch = |drawn| {
            total = drawn;
            ControlFlow::Continue(())
        };
        wanted.generate_in_place(2048, one, watch).unwrap();
        job.start(2048).unwrap();
        let mut drawn = 0;
        while job
            .step(1 + budgets.next_u32() % most, stepped, &mut key)
            .unwrap()
            .is_pending()
        {
            assert!(job.candidates() >= drawn && key.n().bit_width_vartime() == 0);
            drawn = job.candidates();
        }
        // The last step of the least budget draws nothing.
        assert!(drawn <= total && (drawn == total || most > 1));
        assert_eq!(
            (key.d(), key.qinv(), stepped.next_u64()),
            (wanted.d(), wanted.qinv(), one.next_u64())
        );
        assert_eq!(job.step(1, stepped, &mut key), Err(Error::NotRunning));
    }
}
