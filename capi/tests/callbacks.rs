//! Callbacks that turn on the job or the context whose call they serve.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "each is a call with pointers to the test's own buffers"
)]

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use reference::seeded_bytes;
use residuosity_capi::*;

const SIZE: usize = 8192;
/// 2^127 − 1.
const MERSENNE: [u8; 16] = (u128::MAX >> 1).to_be_bytes();

/// The caller's memory for one job or context.
#[derive(Clone, Copy)]
struct Memory(*mut u64);

impl Memory {
    fn new() -> Self {
        Self(vec![0u64; SIZE / 8].leak().as_mut_ptr())
    }

    fn at<T>(self) -> *mut T {
        self.0.cast()
    }

    /// Every kind's `_wipe` does the same.
    fn wipe(self) -> rsd_status {
        unsafe { rsd_search_wipe(self.at(), SIZE) }
    }

    /// Whether nothing is left but the tag.
    fn is_erased(self) -> bool {
        (1..SIZE / 8).all(|index| unsafe { self.0.add(index).read() } == 0)
    }
}

/// A seeded generator or a progress callback, which first does its `mischief`.
struct Caller<'a> {
    mischief: &'a dyn Fn() -> c_int,
    calls: Cell<u64>,
}

impl<'a> Caller<'a> {
    fn new(mischief: &'a dyn Fn() -> c_int) -> Self {
        let calls = Cell::new(0);
        Self { mischief, calls }
    }

    fn state(&self) -> *mut c_void {
        std::ptr::from_ref(self).cast_mut().cast()
    }
}

unsafe extern "C" fn progress(state: *mut c_void, _: u32) -> c_int {
    let caller = unsafe { &*state.cast::<Caller<'_>>() };
    caller.calls.set(caller.calls.get() + 1);
    (caller.mischief)()
}

unsafe extern "C" fn generator(state: *mut c_void, out: *mut u8, len: usize) -> c_int {
    unsafe {
        let seed = (*state.cast::<Caller<'_>>()).calls.get();
        out.copy_from(seeded_bytes(seed, len).as_ptr(), len);
        progress(state, 0)
    }
}

const RNG: rsd_rng_fn = Some(generator);

fn small_key(memory: Memory, [p, q]: [u8; 2]) -> rsd_status {
    unsafe { rsd_rsa_init_trusted(memory.at(), SIZE, &p, 1, &q, 1, &17, 1) }
}

/// n = 61·53, with e and d.
fn small_parts() -> rsd_rsa_parts {
    let mut parts: rsd_rsa_parts = unsafe { std::mem::zeroed() };
    (parts.n, parts.e, parts.d) = (b"\x0c\xa1".as_ptr(), &17, b"\x01\x9d".as_ptr());
    (parts.n_len, parts.e_len, parts.d_len) = (2, 1, 2);
    parts
}

/// The jobs that have a generator.
#[derive(Clone, Copy, Debug)]
enum Job {
    Primality,
    Search,
    Keygen,
    Import,
    Root,
}

const JOBS: [Job; 5] = [
    Job::Primality,
    Job::Search,
    Job::Keygen,
    Job::Import,
    Job::Root,
];

impl Job {
    fn start(self, job: Memory) -> Memory {
        let options = rsd_prime_options {
            bits: 64,
            flags: 0,
            residue: 0,
            modulus: 0,
            p_minus_one_coprime_to: 0,
        };
        let (n, key) = (MERSENNE.as_ptr(), Memory::new());
        assert_eq!(small_key(key, [61, 53]), RSD_OK);
        let status = unsafe {
            match self {
                Self::Primality => rsd_primality_start_miller_rabin(job.at(), SIZE, n, 16, 4),
                Self::Search => rsd_search_start(job.at(), SIZE, &options),
                Self::Keygen => rsd_rsa_keygen_start(job.at(), SIZE, 2048),
                Self::Import => rsd_rsa_import_start(job.at(), SIZE, &small_parts(), 4),
                Self::Root => rsd_rsa_root_start(job.at(), SIZE, key.at(), &99, 1),
            }
        };
        assert_eq!(status, RSD_OK);
        job
    }

    /// A step that is long enough to end the job: its status, its `done` and its output.
    fn finish(self, job: Memory, caller: &Caller<'_>) -> (rsd_status, u8, [u8; 256]) {
        let (mut done, mut output, key, state) = (9, [9; 256], Memory::new(), caller.state());
        let (out, all) = (output.as_mut_ptr(), u32::MAX);
        let status = unsafe {
            match self {
                Self::Primality => rsd_primality_step(job.at(), all, RNG, state, out, &mut done),
                Self::Search => rsd_search_step(job.at(), all, RNG, state, out, 8, &mut done),
                Self::Root => rsd_rsa_root_step(job.at(), all, RNG, state, out, 2, &mut done),
                Self::Import => {
                    rsd_rsa_import_step(job.at(), all, RNG, state, key.at(), SIZE, &mut done)
                }
                Self::Keygen => {
                    rsd_rsa_keygen_step(job.at(), all, RNG, state, key.at(), SIZE, &mut done)
                }
            }
        };
        _ = unsafe { rsd_rsa_read(key.at(), RSD_RSA_PART_N, out, 256) };
        (status, done, output)
    }
}

#[test]
fn a_job_refuses_a_wipe_and_a_step_from_its_generator_and_goes_on() {
    for kind in JOBS {
        let wanted = kind.finish(kind.start(Memory::new()), &Caller::new(&|| 0));
        assert_eq!((wanted.0, wanted.1), (RSD_OK, 1));
        let (job, refusals) = (kind.start(Memory::new()), Cell::new(0));
        let meddle = || {
            let statuses = [job.wipe(), kind.finish(job, &Caller::new(&|| 0)).0];
            refusals.set(refusals.get() + u64::from(statuses == [RSD_ERR_JOB_BUSY; 2]));
            0
        };
        let caller = &Caller::new(&meddle);
        assert_eq!(kind.finish(job, caller), wanted, "{kind:?}");
        assert!(refusals.get() > 0 && refusals == caller.calls && job.is_erased());
    }
}

#[test]
fn a_generator_that_fails_erases_its_job() {
    for kind in JOBS {
        let job = kind.start(Memory::new());
        let outcome = kind.finish(job, &Caller::new(&|| 1));
        assert_eq!(outcome, (RSD_ERR_RNG_FAILURE, 9, [9; 256]), "{kind:?}");
        assert!(job.is_erased() && job.wipe() == RSD_OK);
    }
}

#[test]
fn a_job_that_its_generator_overwrites_fails_and_is_erased() {
    let ways: [fn(Memory); 4] = [
        |job| _ = Job::Primality.start(job),
        |job| _ = Job::Root.start(job),
        |job| _ = small_key(job, [61, 53]),
        |job| unsafe { job.0.write_bytes(0, SIZE / 8) },
    ];
    for (kind, overwrite) in JOBS
        .into_iter()
        .flat_map(|kind| ways.map(|way| (kind, way)))
    {
        let job = kind.start(Memory::new());
        let meddle = || {
            overwrite(job);
            0
        };
        let caller = &Caller::new(&meddle);
        let outcome = kind.finish(job, caller);
        assert_eq!(outcome, (RSD_ERR_CONTEXT_WIPED, 9, [9; 256]), "{kind:?}");
        assert!(job.is_erased() && caller.calls.get() == 1, "{kind:?}");
    }
}

#[test]
fn a_generator_may_count_candidates_and_wipe_a_copy() {
    let (job, seen) = (Job::Search.start(Memory::new()), Cell::new(None));
    let count = || {
        let mut candidates = u32::MAX;
        (
            unsafe { rsd_search_candidates(job.at(), &mut candidates) },
            candidates,
        )
    };
    let look = || {
        let copy = Memory::new();
        unsafe { copy.0.copy_from(job.0, 8) };
        seen.set(Some((count(), copy.wipe())));
        0
    };
    let (caller, mut prime, mut done, mut most) = (Caller::new(&look), [0; 8], 0, 0);
    while done == 0 {
        let (before, out) = (count(), prime.as_mut_ptr());
        let status =
            unsafe { rsd_search_step(job.at(), 1, RNG, caller.state(), out, 8, &mut done) };
        assert_eq!((status, before.0), (RSD_OK, RSD_OK));
        if let Some(inside) = seen.take() {
            assert_eq!(inside, (before, RSD_OK));
            most = before.1;
        }
    }
    assert!(most > 0);
}

/// Each call that makes a context and has a callback. 73 is 1 modulo 24, so each draws.
const MAKERS: [fn(Memory, *mut c_void) -> rsd_status; 11] = unsafe {
    [
        |at, state| rsd_prime_init(at.at(), SIZE, &73, 1, 4, RNG, state),
        |at, state| rsd_prime_init_trusted(at.at(), SIZE, &73, 1, RNG, state),
        |at, state| rsd_cube_init(at.at(), SIZE, &73, 1, 4, RNG, state),
        |at, state| rsd_cube_init_trusted(at.at(), SIZE, &73, 1, RNG, state),
        |at, state| rsd_pair_init(at.at(), SIZE, &73, 1, &3, 1, 4, RNG, state),
        |at, state| rsd_pair_init_trusted(at.at(), SIZE, &73, 1, &3, 1, RNG, state),
        |at, state| rsd_pair_load_trusted(at.at(), SIZE, &219, 1, &73, 1, &3, 1, RNG, state),
        |at, state| {
            rsd_rsa_init(
                at.at(),
                SIZE,
                MERSENNE.as_ptr(),
                16,
                &3,
                1,
                &17,
                1,
                4,
                RNG,
                state,
            )
        },
        |at, state| rsd_rsa_import(at.at(), SIZE, &small_parts(), 4, RNG, state),
        |at, state| rsd_rsa_generate(at.at(), SIZE, 2048, RNG, state, None, null_mut()),
        |at, state| {
            let quiet = Caller::new(&|| 0);
            rsd_rsa_generate(
                at.at(),
                SIZE,
                2048,
                RNG,
                quiet.state(),
                Some(progress),
                state,
            )
        },
    ]
};

#[test]
fn a_context_that_is_wiped_while_it_is_made_stays_wiped() {
    for (index, make) in MAKERS.into_iter().enumerate() {
        // The memory is new, then holds a key, and then has been wiped before.
        let memory = Memory::new();
        for round in 0..3 {
            let alarm = || memory.wipe();
            let caller = Caller::new(&alarm);
            assert_eq!(
                make(memory, caller.state()),
                RSD_ERR_CONTEXT_WIPED,
                "{index}"
            );
            assert!(memory.is_erased() && caller.calls.get() == 1, "{index}");
            assert!(round > 0 || small_key(memory, [61, 53]) == RSD_OK);
        }
    }
}

#[test]
fn the_old_key_serves_a_callback_until_it_is_replaced() {
    for make in MAKERS {
        let (memory, p) = (Memory::new(), Cell::new(0));
        assert_eq!(small_key(memory, [61, 53]), RSD_OK);
        let bytes = || unsafe { memory.at::<[u8; SIZE]>().read() };
        let read_and_stop =
            || unsafe { rsd_rsa_read(memory.at(), RSD_RSA_PART_P, p.as_ptr(), 1) + 1 };
        let (before, status) = (bytes(), make(memory, Caller::new(&read_and_stop).state()));
        assert!(matches!(status, RSD_ERR_RNG_FAILURE | RSD_ERR_CANCELLED));
        assert!(p.get() == 61 && bytes() == before);
    }
}

#[test]
fn a_key_that_is_wiped_or_replaced_during_its_root_gives_none() {
    let key = Memory::new();
    let root = |mischief: &dyn Fn() -> c_int| {
        assert_eq!(small_key(key, [61, 53]), RSD_OK);
        let (caller, mut root) = (Caller::new(mischief), [0; 2]);
        let status =
            unsafe { rsd_rsa_root(key.at(), &99, 1, RNG, caller.state(), root.as_mut_ptr(), 2) };
        (status, u16::from_be_bytes(root))
    };
    assert_eq!(root(&|| 0), (RSD_OK, 89));
    assert_eq!(root(&|| key.wipe()), (RSD_ERR_CONTEXT_WIPED, 0));
    assert!(key.is_erased());
    // A call that works on a copy of the key is not disturbed by this.
    let outcome = root(&|| small_key(key, [61, 59]));
    assert!(matches!(
        outcome,
        (RSD_ERR_FAULT_DETECTED, 0) | (RSD_OK, 89)
    ));
}
