//! Any sequence of start, step and wipe, against the one call and a model of what the memory holds.

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::sync::LazyLock;

use reference::{Shapes, seeded_bytes};
use residuosity_capi::*;

use super::call::{padded, seeded};
use super::prime_pair;

/// A seeded generator, which may first give the two primes of a key, to spare the search.
#[derive(Clone, Debug, PartialEq)]
struct Stream {
    planted: &'static [u8],
    seed: u64,
    fails: bool,
}

unsafe extern "C" fn read(state: *mut c_void, out: *mut u8, len: usize) -> c_int {
    let stream = unsafe { &mut *state.cast::<Stream>() };
    if stream.fails {
        return 1;
    }
    match stream.planted.split_at_checked(len) {
        Some((first, rest)) => {
            unsafe { out.copy_from(first.as_ptr(), len) };
            stream.planted = rest;
            0
        }
        None => unsafe { seeded((&raw mut stream.seed).cast(), out, len) },
    }
}

const RNG: rsd_rng_fn = Some(read);

pub static PRIMES: LazyLock<[u8; 256]> = LazyLock::new(|| {
    let options = rsd_prime_options {
        bits: 1024,
        flags: RSD_TWO_TOP_BITS,
        residue: 7,
        modulus: 8,
        p_minus_one_coprime_to: 65537,
    };
    let (mut primes, mut seed) = ([0; 256], 0u64);
    for prime in primes.chunks_mut(128) {
        let (state, out) = ((&raw mut seed).cast(), prime.as_mut_ptr());
        let status = unsafe {
            rsd_random_prime_with(&options, Some(seeded), state, None, null_mut(), out, 128)
        };
        assert_eq!(status, RSD_OK);
    }
    primes
});

/// Where a result goes. `len` is the least that will do.
#[derive(Clone, Copy)]
struct Out {
    start: *mut u8,
    len: usize,
}

type Memory = *mut u64;
type Step = dyn Fn(Memory, u32, *mut c_void, Out, *mut u8) -> rsd_status;

/// A kind of job, with its arguments chosen.
pub struct Job {
    size: usize,
    /// A size that no width can make do with.
    too_small: usize,
    /// Bytes of the result, and whether a step is told of them.
    output: (usize, bool),
    planted: &'static [u8],
    reads_as_far: bool,
    once: Box<dyn Fn(*mut c_void, Out) -> rsd_status>,
    /// With `true` it is given a bad argument, and must return the `refusal`.
    start: Box<dyn Fn(Memory, usize, bool) -> rsd_status>,
    refusal: rsd_status,
    step: Box<Step>,
    wipe: fn(Memory, usize) -> rsd_status,
}

pub const KINDS: [fn(&mut Shapes<'_>) -> Job; 6] =
    [search, primality, pow, rsa_root, rsa_keygen, rsa_import];

fn search(shapes: &mut Shapes<'_>) -> Job {
    let (residue, modulus) = [(0, 0), (3, 4), (2, 3)][shapes.below(3) as usize];
    let flags = shapes.below(16);
    let options = rsd_prime_options {
        bits: 12 + shapes.below(if flags & RSD_SAFE_PRIME == 0 { 260 } else { 30 }),
        flags,
        residue,
        modulus,
        p_minus_one_coprime_to: 65537,
    };
    let size = if options.bits <= 256 { 256 } else { 576 } / 8 * 28 + 512;
    let impossible = rsd_prime_options {
        residue: 2,
        modulus: 4,
        ..options
    };
    Job {
        size,
        too_small: size - 8,
        output: (options.bits.div_ceil(8) as usize, true),
        planted: &[],
        reads_as_far: true,
        once: Box::new(move |state, out| unsafe {
            rsd_random_prime_with(&options, RNG, state, None, null_mut(), out.start, out.len)
        }),
        start: Box::new(move |job, size, bad| unsafe {
            rsd_search_start(job.cast(), size, if bad { &impossible } else { &options })
        }),
        refusal: RSD_ERR_NO_SUCH_PRIME,
        step: Box::new(|job, budget, state, out, done| unsafe {
            rsd_search_step(job.cast(), budget, RNG, state, out.start, out.len, done)
        }),
        wipe: |job, size| unsafe { rsd_search_wipe(job.cast(), size) },
    }
}

/// Two numbers of up to 576 bits, at that length. The second is mostly an odd prime.
fn operands(shapes: &mut Shapes<'_>) -> [[u8; 72]; 2] {
    let (a, n) = prime_pair(&mut super::call::Call::new(shapes));
    [a, n].map(|x| {
        padded(&x, x.bits() as usize / 8 + 72)
            .last_chunk()
            .copied()
            .unwrap()
    })
}

fn primality(shapes: &mut Shapes<'_>) -> Job {
    let ([_, n], rounds, kind) = (
        operands(shapes),
        1 + shapes.below(6),
        shapes.below(2) as usize,
    );
    let once = [rsd_miller_rabin, rsd_solovay_strassen][kind];
    let start = [
        rsd_primality_start_miller_rabin,
        rsd_primality_start_solovay_strassen,
    ][kind];
    Job {
        size: 72 * 28 + 512,
        too_small: 32 * 28 + 504,
        output: (1, false),
        planted: &[],
        reads_as_far: false,
        once: Box::new(move |state, out| unsafe {
            once(n.as_ptr(), 72, rounds, RNG, state, out.start)
        }),
        start: Box::new(move |job, size, bad| unsafe {
            start(
                job.cast(),
                size,
                n.as_ptr(),
                72,
                if bad { 0 } else { rounds },
            )
        }),
        refusal: RSD_ERR_ZERO_ROUNDS,
        step: Box::new(|job, budget, state, out, done| unsafe {
            rsd_primality_step(job.cast(), budget, RNG, state, out.start, done)
        }),
        wipe: |job, size| unsafe { rsd_primality_wipe(job.cast(), size) },
    }
}

fn pow(shapes: &mut Shapes<'_>) -> Job {
    let ([a, mut n], [e, _]) = (operands(shapes), operands(shapes));
    n[71] |= 1;
    Job {
        size: 72 * 26 + 256,
        too_small: 32 * 26 + 248,
        output: (n.iter().skip_while(|&&byte| byte == 0).count(), true),
        planted: &[],
        reads_as_far: true,
        once: Box::new(move |_, out| unsafe {
            rsd_pow_mod(
                a.as_ptr(),
                72,
                e.as_ptr(),
                72,
                n.as_ptr(),
                72,
                out.start,
                out.len,
            )
        }),
        start: Box::new(move |job, size, bad| unsafe {
            let n_len = if bad { 0 } else { 72 };
            rsd_pow_start(
                job.cast(),
                size,
                a.as_ptr(),
                72,
                e.as_ptr(),
                72,
                n.as_ptr(),
                n_len,
            )
        }),
        refusal: RSD_ERR_EVEN_MODULUS,
        step: Box::new(|job, budget, _, out, done| unsafe {
            rsd_pow_step(job.cast(), budget, out.start, out.len, done)
        }),
        wipe: |job, size| unsafe { rsd_pow_wipe(job.cast(), size) },
    }
}

pub const KEY_SIZE: usize = 256 * 6 + 256;
const RSA_JOB_SIZE: usize = 256 * 24 + 512;

fn with_key(call: impl FnOnce(*mut rsd_rsa) -> rsd_status) -> rsd_status {
    let (mut memory, (p, q)) = ([0u64; KEY_SIZE / 8], PRIMES.split_at(128));
    let (key, e) = (memory.as_mut_ptr().cast(), [1, 0, 1]);
    let status = unsafe {
        rsd_rsa_init_trusted(
            key,
            KEY_SIZE,
            p.as_ptr(),
            128,
            q.as_ptr(),
            128,
            e.as_ptr(),
            3,
        )
    };
    assert_eq!(status, RSD_OK);
    call(key)
}

fn rsa_root(shapes: &mut Shapes<'_>) -> Job {
    let a: [u8; 256] = padded(&shapes.unsigned(2047), 256).try_into().unwrap();
    Job {
        size: RSA_JOB_SIZE,
        too_small: RSA_JOB_SIZE - 8,
        output: (256, true),
        planted: &[],
        reads_as_far: true,
        once: Box::new(move |state, out| {
            with_key(|key| unsafe {
                rsd_rsa_root(key, a.as_ptr(), 256, RNG, state, out.start, out.len)
            })
        }),
        start: Box::new(move |job, size, bad| {
            let a = if bad { [0xff; 256] } else { a };
            with_key(|key| unsafe { rsd_rsa_root_start(job.cast(), size, key, a.as_ptr(), 256) })
        }),
        refusal: RSD_ERR_OUT_OF_RANGE,
        step: Box::new(|job, budget, state, out, done| unsafe {
            rsd_rsa_root_step(job.cast(), budget, RNG, state, out.start, out.len, done)
        }),
        wipe: |job, size| unsafe { rsd_rsa_root_wipe(job.cast(), size) },
    }
}

/// Has `make` write a key, and gives its d as the result. A short `out` shortens the key's memory.
fn through_key(out: Out, make: impl FnOnce(*mut rsd_rsa, usize) -> rsd_status) -> rsd_status {
    let mut memory = [u64::MAX; KEY_SIZE / 8];
    let status = make(memory.as_mut_ptr().cast(), KEY_SIZE + out.len - 256);
    let read = unsafe { rsd_rsa_read(memory.as_ptr().cast(), RSD_RSA_PART_D, out.start, out.len) };
    assert!(read == RSD_OK && status == RSD_OK || memory == [u64::MAX; KEY_SIZE / 8]);
    status
}

fn rsa_keygen(_: &mut Shapes<'_>) -> Job {
    Job {
        size: RSA_JOB_SIZE,
        too_small: RSA_JOB_SIZE - 8,
        output: (256, true),
        planted: &*PRIMES,
        reads_as_far: false,
        once: Box::new(|state, out| {
            through_key(out, |key, size| unsafe {
                rsd_rsa_generate(key, size, 2048, RNG, state, None, null_mut())
            })
        }),
        start: Box::new(|job, size, bad| unsafe {
            rsd_rsa_keygen_start(job.cast(), size, if bad { 2047 } else { 2048 })
        }),
        refusal: RSD_ERR_BAD_BIT_LENGTH,
        step: Box::new(|job, budget, state, out, done| {
            through_key(out, |key, size| unsafe {
                rsd_rsa_keygen_step(job.cast(), budget, RNG, state, key, size, done)
            })
        }),
        wipe: |job, size| unsafe { rsd_rsa_keygen_wipe(job.cast(), size) },
    }
}

fn rsa_import(_: &mut Shapes<'_>) -> Job {
    let sent =
        |e| super::import::parts_of([&[], e, &[], &PRIMES[..128], &PRIMES[128..], &[], &[], &[]]);
    let (sound, size) = (sent(&[1, 0, 1]), 256 * 28 + 512);
    Job {
        size,
        too_small: size - 8,
        output: (256, true),
        planted: &[],
        reads_as_far: true,
        once: Box::new(move |state, out| {
            through_key(out, |key, size| unsafe {
                rsd_rsa_import(key, size, &sound, 1, RNG, state)
            })
        }),
        start: Box::new(move |job, size, bad| unsafe {
            rsd_rsa_import_start(job.cast(), size, &if bad { sent(&[]) } else { sound }, 1)
        }),
        refusal: RSD_ERR_MISSING_PART,
        step: Box::new(|job, budget, state, out, done| {
            through_key(out, |key, size| unsafe {
                rsd_rsa_import_step(job.cast(), budget, RNG, state, key, size, done)
            })
        }),
        wipe: |job, size| unsafe { rsd_rsa_import_wipe(job.cast(), size) },
    }
}

const UNTOUCHED: u8 = 0xa5;

struct Run {
    job: Job,
    memory: Vec<u64>,
    /// What a step returns if nothing else is wrong.
    state: rsd_status,
    first: Stream,
    stream: Stream,
    /// The one call's status and output, and where it left the stream.
    expected: (rsd_status, Vec<u8>, Stream),
    seen: Vec<rsd_status>,
}

impl Run {
    fn start(&mut self, size: usize, bad: bool) {
        let before = self.memory.clone();
        let status = (self.job.start)(self.memory.as_mut_ptr(), size, bad);
        self.seen.push(status);
        if size == self.job.size && !bad {
            assert_eq!(status, RSD_OK);
            (self.state, self.stream) = (RSD_OK, self.first.clone());
        } else {
            assert_eq!(
                status,
                if bad {
                    self.job.refusal
                } else {
                    RSD_ERR_BUFFER_TOO_SMALL
                }
            );
            assert!(self.memory == before);
        }
    }

    fn step(&mut self, budget: u32, is_short: bool) {
        let (len, is_short) = (self.job.output.0, is_short && self.job.output.1);
        let (before, mut bytes, mut done) = (self.memory.clone(), vec![UNTOUCHED; len], UNTOUCHED);
        let out = Out {
            start: bytes.as_mut_ptr(),
            len: len - usize::from(is_short),
        };
        let state = (&raw mut self.stream).cast();
        let status = (self.job.step)(self.memory.as_mut_ptr(), budget, state, out, &mut done);
        self.seen.push(status);
        assert!(if status == RSD_OK {
            done <= 1
        } else {
            done == UNTOUCHED
        });
        assert!(done == 1 || bytes == vec![UNTOUCHED; len]);

        let refusals = [
            (self.state != RSD_OK, self.state),
            (budget == 0, RSD_ERR_ZERO_BUDGET),
            (is_short, RSD_ERR_BUFFER_TOO_SMALL),
        ];
        if refusals.iter().any(|refusal| refusal.0) {
            assert!(refusals.contains(&(true, status)) && self.memory == before);
        } else if done != 0 {
            self.state = RSD_ERR_JOB_ENDED;
            assert!(self.memory[1..].iter().all(|&word| word == 0));
            if !(self.stream.fails && status == RSD_ERR_RNG_FAILURE) {
                assert_eq!((status, &bytes), (self.expected.0, &self.expected.1));
                assert!(!self.job.reads_as_far || self.stream.seed == self.expected.2.seed);
            }
        }
    }

    fn step_a_copy(&mut self) {
        let (memory, state) = (self.memory.clone(), self.state);
        let original = std::mem::replace(&mut self.memory, memory);
        if state == RSD_OK {
            self.state = RSD_ERR_CONTEXT_UNINITIALIZED;
        }
        self.step(1, false);
        (self.memory, self.state) = (original, state);
    }

    fn wipe(&mut self) {
        assert_eq!(
            (self.job.wipe)(self.memory.as_mut_ptr(), self.job.size),
            RSD_OK
        );
        assert!(self.memory[1..].iter().all(|&word| word == 0));
        self.state = RSD_ERR_CONTEXT_WIPED;
    }
}

/// Does what `shapes` says to a job, then runs one to its end. Returns every status that it met.
pub fn sequence(job: Job, shapes: &mut Shapes<'_>) -> Vec<rsd_status> {
    let seed = u64::from(shapes.below(1 << 16)) << 32;
    let first = Stream {
        planted: job.planted,
        seed,
        fails: false,
    };
    let (mut stream, mut bytes) = (first.clone(), vec![UNTOUCHED; job.output.0]);
    let out = Out {
        start: bytes.as_mut_ptr(),
        len: bytes.len(),
    };
    let expected = ((job.once)((&raw mut stream).cast(), out), bytes, stream);
    let garbage = seeded_bytes(seed, job.size);
    let mut run = Run {
        memory: garbage
            .chunks(8)
            .map(|word| u64::from_ne_bytes(word.try_into().unwrap()))
            .collect(),
        state: RSD_ERR_CONTEXT_UNINITIALIZED,
        stream: first.clone(),
        seen: Vec::new(),
        job,
        first,
        expected,
    };
    let size = run.job.size;
    let budget = |shapes: &mut Shapes<'_>| u32::MAX >> (19 + shapes.below(13));
    for _ in 0..shapes.below(48) {
        match shapes.byte() % 24 {
            0..3 => run.start(size, false),
            3 => run.start(size, true),
            4 => run.start(run.job.too_small, false),
            5 => run.wipe(),
            6 => run.step_a_copy(),
            7 => run.step(0, false),
            8 => run.step(1, true),
            9 => {
                run.stream.fails = true;
                run.step(budget(shapes), false);
                run.stream.fails = false;
            }
            _ => run.step(budget(shapes), false),
        }
    }
    if run.state != RSD_OK {
        run.start(size, false);
    }
    while run.state == RSD_OK {
        run.step(budget(shapes), false);
    }
    run.step(1, false);
    run.seen
}
