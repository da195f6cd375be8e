//! Any sequence of starts, steps and cancels, on each job, against its one call.

#![no_main]

use core::fmt::Debug;
use core::ops::ControlFlow;
use core::task::Poll;

use chacha20::ChaCha8Rng;
use reference::prime::{Playback, prime_with_twos};
use reference::{BigUint, Shapes, seeded_bytes, to_odd, to_uint};
use residuosity::crypto_bigint::{U128, U256, U1024, U2048, nlimbs};
use residuosity::rand_core::SeedableRng;
use residuosity::{Error, Odd, PowJob, Primality, PrimalityJob, PrimeOptions, SearchJob, Uint};
use residuosity::{RsaKey, RsaKey2048, RsaKeyJob2048, RsaKeyOptions, RsaRootJob};
use residuosity::{miller_rabin, pow_mod, random_prime_with, solovay_strassen};

const L: usize = nlimbs(128);

type Stream = Playback<std::vec::IntoIter<u8>>;

/// What a start gave: its error, or what the one call makes of the same arguments and stream.
type Started<T> = Result<Result<T, Error>, Error>;

trait Job: Default {
    type Output: Debug + PartialEq;

    /// Starts on arguments from `shapes`. The one call reads `stream`.
    fn begin(&mut self, shapes: &mut Shapes<'_>, stream: &mut Stream) -> Started<Self::Output>;
    fn advance(&mut self, budget: u32, stream: &mut Stream) -> Result<Poll<Self::Output>, Error>;
    fn end(&mut self);

    /// Random bytes that may run out, or repeat a stretch.
    fn stream(shapes: &mut Shapes<'_>) -> Vec<u8> {
        let mut bytes = seeded_bytes(shapes.byte().into(), 1 << (4 + shapes.below(12)));
        if shapes.byte() > 224 {
            bytes.truncate(16 * shapes.below(64) as usize);
            bytes.extend_from_within(bytes.len().saturating_sub(16 * shapes.below(4) as usize)..);
        }
        bytes
    }
}

fn drive<J: Job>(shapes: &mut Shapes<'_>) {
    let (mut job, mut stream) = (J::default(), Playback(Vec::new().into_iter()));
    // The one call's result, while a job runs.
    let mut wanted: Option<Result<J::Output, Error>> = None;
    for turns_left in (0..2 + shapes.below(12)).rev() {
        let (budget, steps) = match shapes.byte() % 8 {
            // Whatever is left runs to its end.
            _ if turns_left == 0 => (1 << shapes.below(16), u32::MAX),
            0 | 1 => {
                let bytes = J::stream(shapes);
                // A refused start leaves the job as it was.
                if let Ok(result) = job.begin(shapes, &mut Playback(bytes.clone().into_iter())) {
                    (wanted, stream) = (Some(result), Playback(bytes.into_iter()));
                }
                continue;
            }
            2 => {
                job.end();
                wanted = None;
                continue;
            }
            3 => (u32::MAX - shapes.below(2), 1),
            _ => (
                shapes.below(1 << 12) >> shapes.below(12),
                1 + shapes.below(40),
            ),
        };
        for _ in 0..steps {
            let ended = match job.advance(budget, &mut stream) {
                Err(Error::NotRunning) if wanted.is_none() => break,
                Err(Error::ZeroBudget) if wanted.is_some() && budget == 0 => break,
                Ok(Poll::Pending) if wanted.is_some() && budget > 0 => continue,
                Ok(Poll::Pending) => panic!("a job that should not run is pending"),
                Ok(Poll::Ready(output)) => Ok(output),
                Err(error) => Err(error),
            };
            assert!(budget > 0);
            assert_eq!(Some(ended), wanted.take());
        }
    }
}

/// A start must be refused for the one call's reason.
fn started<T: Debug + PartialEq>(start: Result<(), Error>, one: Result<T, Error>) -> Started<T> {
    match start {
        Ok(()) => Ok(one),
        Err(error) => {
            assert_eq!(one, Err(error));
            Err(error)
        }
    }
}

/// Mostly a prime, and otherwise any odd number.
fn number(shapes: &mut Shapes<'_>) -> BigUint {
    match shapes.byte() % 4 {
        0 => shapes.pair(128).1,
        _ => prime_with_twos(1 + shapes.below(40), &shapes.unsigned(80)),
    }
}

impl Job for PowJob<L, 3> {
    type Output = U128;

    fn begin(&mut self, shapes: &mut Shapes<'_>, _: &mut Stream) -> Started<U128> {
        let [base, _, n] = shapes.carrying(128);
        let exponent = to_uint(&shapes.unsigned(Uint::<3>::BITS));
        let (base, n) = (to_uint(&base), to_odd(&n));
        self.start(&base, &exponent, &n);
        Ok(Ok(pow_mod(&base, &exponent, &n)))
    }

    fn advance(&mut self, budget: u32, _: &mut Stream) -> Result<Poll<U128>, Error> {
        self.step(budget)
    }

    fn end(&mut self) {
        self.cancel();
    }
}

impl Job for PrimalityJob<L> {
    type Output = Primality<L>;

    fn begin(&mut self, shapes: &mut Shapes<'_>, stream: &mut Stream) -> Started<Primality<L>> {
        // A quarter of this composite's bases lie, so later rounds fail too.
        let n: U128 = match shapes.byte() % 8 {
            0 => to_uint(&shapes.unsigned(128)),
            1 => U128::from_u64(67_651 * 338_251 * 608_851),
            _ => to_uint(&number(shapes)),
        };
        let rounds = shapes.below(12);
        if shapes.byte() < 128 {
            started(
                self.start_miller_rabin(&n, rounds),
                miller_rabin(&n, rounds, stream),
            )
        } else {
            started(
                self.start_solovay_strassen(&n, rounds),
                solovay_strassen(&n, rounds, stream),
            )
        }
    }

    fn advance(&mut self, budget: u32, stream: &mut Stream) -> Result<Poll<Primality<L>>, Error> {
        self.step(budget, stream)
    }

    fn end(&mut self) {
        self.cancel();
    }
}

impl Job for SearchJob<L> {
    type Output = Odd<U128>;

    fn begin(&mut self, shapes: &mut Shapes<'_>, stream: &mut Stream) -> Started<Odd<U128>> {
        let plain = PrimeOptions::new(shapes.below(132));
        let options = match shapes.byte() % 6 {
            0 => plain.safe(),
            1 => plain.solovay_strassen().fips_lower_bound(),
            2 => plain.residue(shapes.below(64), shapes.below(64) << shapes.below(26)),
            3 => plain
                .two_top_bits()
                .p_minus_one_coprime_to(shapes.below(64)),
            _ => plain,
        };
        let one = random_prime_with(&options, stream, |_| ControlFlow::Continue(()));
        started(self.start(&options), one)
    }

    fn advance(&mut self, budget: u32, stream: &mut Stream) -> Result<Poll<Odd<U128>>, Error> {
        self.step(budget, stream)
    }

    fn end(&mut self) {
        self.cancel();
    }
}

impl Job for RsaRootJob<L, { 2 * L }> {
    type Output = U256;

    fn begin(&mut self, shapes: &mut Shapes<'_>, stream: &mut Stream) -> Started<U256> {
        let [p, q] = [(); 2].map(|()| to_odd(&number(shapes)));
        let e: U256 = to_uint(&(shapes.unsigned(256) | BigUint::from(1u8)));
        let key = RsaKey::new_trusted(&p, &q, &e).unwrap_or_else(|_| RsaKey::empty());
        let a: U256 = to_uint(&shapes.unsigned(key.n().bit_width_vartime()));
        started(self.start(&key, &a), key.root(&a, stream))
    }

    fn advance(&mut self, budget: u32, stream: &mut Stream) -> Result<Poll<U256>, Error> {
        if budget.is_multiple_of(2) {
            return self.step(budget, stream);
        }
        let mut root = [0; U256::BYTES];
        let polled = self.step_into(budget, stream, &mut root)?;
        Ok(polled.map(|()| U256::from_be_slice(&root)))
    }

    fn end(&mut self) {
        self.cancel();
    }
}

thread_local! {
    /// Primes that are candidates. A stream that holds them needs no long search.
    static PRIMES: [U1024; 4] = {
        let (rng, options) = (&mut ChaCha8Rng::seed_from_u64(0), PrimeOptions::new(1024));
        let options = options.two_top_bits().residue(7, 8);
        [(); 4].map(|()| random_prime_with(&options, rng, |_| ControlFlow::Continue(())).unwrap().get())
    };
}

impl Job for RsaKeyJob2048 {
    /// n and d.
    type Output = [U2048; 2];

    /// Two primes among a few other candidates. How far a search reads ahead may depend on the
    /// budgets, so these bytes do not repeat, and are enough for a whole search at a legacy size.
    fn stream(shapes: &mut Shapes<'_>) -> Vec<u8> {
        let mut bytes = seeded_bytes(shapes.byte().into(), 1 << 21);
        let (mut place, first) = (0, shapes.byte());
        for prime in [first, first ^ (1 + shapes.byte() % 3)] {
            place += 128 * shapes.below(20) as usize;
            let prime = PRIMES.with(|primes| primes[usize::from(prime % 4)]);
            bytes[place..][..128].copy_from_slice(&prime.to_be_bytes());
            place += 128;
        }
        bytes
    }

    fn begin(&mut self, shapes: &mut Shapes<'_>, stream: &mut Stream) -> Started<[U2048; 2]> {
        let bits = [2048, 2048, 2048, 2048, 2032, 2056, 2064, 0][usize::from(shapes.byte() % 8)];
        let mut options = RsaKeyOptions::new(bits);
        if shapes.byte() > 192 {
            let e = [0, 1, 2, 3, 17, u32::MAX][usize::from(shapes.byte() % 6)];
            options = RsaKeyOptions::new(1008 + 16 * shapes.below(4))
                .exponent(e)
                .allow_legacy_size();
        }
        let mut key = RsaKey2048::empty();
        let made = key.generate_in_place_with(&options, stream, |_| ControlFlow::Continue(()));
        started(
            self.start_with(&options),
            made.map(|()| [*key.n(), *key.d()]),
        )
    }

    fn advance(&mut self, budget: u32, stream: &mut Stream) -> Result<Poll<[U2048; 2]>, Error> {
        let mut key = RsaKey2048::empty();
        let poll = self.step(budget, stream, &mut key);
        assert_eq!(*key.n() != U2048::ZERO, poll == Ok(Poll::Ready(())));
        Ok(poll?.map(|()| [*key.n(), *key.d()]))
    }

    fn end(&mut self) {
        self.cancel();
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shapes = &mut Shapes::new(bytes);
    match shapes.byte() {
        0..64 => drive::<PowJob<L, 3>>(shapes),
        64..128 => drive::<PrimalityJob<L>>(shapes),
        128..192 => drive::<SearchJob<L>>(shapes),
        192..255 => drive::<RsaRootJob<L, { 2 * L }>>(shapes),
        255 => drive::<RsaKeyJob2048>(shapes),
    }
});
