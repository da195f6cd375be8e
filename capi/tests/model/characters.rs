//! The characters and the gcd of the rings.

use reference::power::{character, euler_power, is_power, theta_of_character};
use reference::prime::{is_prime, is_square};
use reference::ring::Kind;
use reference::{BigInt, BigUint};
use residuosity_capi::*;

use super::call::{Call, padded};
use super::{Case, bits, prime_pair, signed};

pub const CASES: [Case; 6] = [
    |call| with_character(call, symbol),
    |call| with_character(call, symbol_batch),
    |call| with_character(call, residue_of),
    |call| with_character(call, random_nonresidue),
    |call| gcd(call, Kind::Eisenstein),
    |call| gcd(call, Kind::Gaussian),
];

/// `RSD_CHARACTER_SIZE`.
const fn size(width: usize) -> usize {
    width / 8 * 8 + 128
}

/// A context, and what it was made from.
struct Character {
    context: *const rsd_character,
    degree: u8,
    p: BigUint,
    /// None if p is composite, so that no answer is wrong.
    theta: Option<Option<BigUint>>,
}

impl Character {
    /// The right symbol of `a`, if there is one.
    fn symbol(&self, a: &BigUint) -> Option<u8> {
        let exponent = match (
            self.theta.as_ref()?,
            euler_power(a, self.degree, &self.p).bits(),
        ) {
            (Some(theta), _) => character(a, self.degree, theta, &self.p),
            (None, 0) => None,
            (None, 1) => Some(0),
            (None, _) => Some(2),
        };
        Some(exponent.unwrap_or(RSD_NO_EXPONENT))
    }

    fn expect(&self, call: &mut Call<'_, '_>, output: *mut u8, numerators: &[BigUint]) {
        for (index, a) in numerators.iter().enumerate() {
            let place = output.wrapping_add(index);
            let symbol = self.symbol(a).unwrap_or(call.written(place, 1)[0]);
            assert!(symbol < self.degree || symbol == RSD_NO_EXPONENT);
            call.expect(place, &[symbol]);
        }
    }
}

/// Initialises `storage`, of which the context may get too little.
fn init(mut call: Call<'_, '_>, degree: u32, p: &BigUint, storage: &mut [u64]) -> rsd_status {
    let (prime, mut seed, before) = (is_prime(p), 0, storage.to_vec());
    let given = [size_of_val(storage), size(256)][usize::from(call.once_in(4))];
    call.fault_if(
        given == size(256) && p.bits() > 256,
        RSD_ERR_BUFFER_TOO_SMALL,
    );
    call.fault_if(!matches!(degree, 3 | 4), RSD_ERR_BAD_DEGREE);
    call.excuse_if(!prime, RSD_ERR_NOT_PRIME);
    call.excuse_if(!prime, RSD_ERR_TRIES_EXHAUSTED);
    call.excuse_if(is_square(p), RSD_ERR_PERFECT_SQUARE);
    let (context, (bytes, len)) = (storage.as_mut_ptr().cast(), call.modulus(p));
    let status = if call.once_in(2) {
        let draws = prime && degree > 0 && p % degree == 1u8.into();
        let rng = call.generator(draws, &mut seed);
        unsafe { rsd_character_init_trusted(context, given, degree, bytes, len, rng.0, rng.1) }
    } else {
        unsafe { rsd_character_init_vartime(context, given, degree, bytes, len) }
    };
    let untouched = if status == RSD_OK { given / 8 } else { 0 };
    assert!(storage[untouched..] == before[untouched..]);
    call.check(status, |_| ())
}

/// Makes a context, which is sometimes spoilt, for the call that `uses` it.
fn with_character(
    mut call: Call<'_, '_>,
    uses: fn(Call<'_, '_>, &Character) -> rsd_status,
) -> rsd_status {
    let p = prime_pair(&mut call).1;
    let degree = match call.shapes.byte() {
        byte @ ..240 => 3 + u32::from(byte & 1),
        byte => [0, 2, 5, 259][usize::from(byte & 3)],
    };
    let mut storage = vec![0x1111_1111_1111_1111; size(rsd_max_bits()) / 8];
    let status = init(Call::new(call.shapes), degree, &p, &mut storage);
    if status != RSD_OK {
        return status;
    }

    let (copy, mut context) = (storage.clone(), storage.as_mut_ptr().cast());
    match call.shapes.byte() % 32 {
        30 => {
            context = copy.as_ptr().cast_mut().cast();
            call.fault_if(true, RSD_ERR_CONTEXT_UNINITIALIZED);
        }
        31 => {
            assert_eq!(
                unsafe { rsd_character_wipe(context, size_of_val(&copy[..])) },
                RSD_OK
            );
            assert!(storage[1..].iter().all(|&word| word == 0));
            call.fault_if(true, RSD_ERR_CONTEXT_WIPED);
        }
        _ => (),
    }
    let degree = degree as u8;
    let theta = is_prime(&p).then(|| theta_of_character(degree, &p));
    uses(
        call,
        &Character {
            context,
            degree,
            p,
            theta,
        },
    )
}

/// Bits in a numerator, which may be longer than any width.
fn numerator_bits(call: &mut Call<'_, '_>, p: &BigUint) -> u64 {
    [p.bits(), p.bits(), 0, 8, 2 * p.bits() + 9][call.shapes.below(5) as usize]
}

fn symbol(mut call: Call<'_, '_>, character: &Character) -> rsd_status {
    let bits = numerator_bits(&mut call, &character.p);
    let (a, len) = (call.shapes.unsigned(bits as u32), call.length(bits));
    let (input, out) = (call.bytes(&padded(&a, len)), call.output(1));
    let status = unsafe { rsd_character_symbol(character.context, input, len, out) };
    call.check(status, |call| character.expect(call, out, &[a]))
}

fn symbol_batch(mut call: Call<'_, '_>, character: &Character) -> rsd_status {
    let bits = numerator_bits(&mut call, &character.p).min(4096);
    let (len, count) = (call.length(bits), call.shapes.below(40) as usize);
    let numerators: Vec<_> = (0..count)
        .map(|_| call.shapes.unsigned(bits as u32))
        .collect();
    let bytes: Vec<_> = numerators.iter().flat_map(|a| padded(a, len)).collect();
    let (input, out) = (call.bytes(&bytes), call.output(count));
    let status = unsafe { rsd_character_symbol_batch(character.context, input, len, count, out) };
    call.check(status, |call| character.expect(call, out, &numerators))
}

fn residue_of(mut call: Call<'_, '_>, character: &Character) -> rsd_status {
    let (p, degree) = (&character.p, character.degree);
    let a = call.shapes.unsigned(p.bits() as u32);
    let (mut symbol, mut wanted) = match character.symbol(&a) {
        Some(symbol) => (symbol, euler_power(&a, degree, p)),
        None => (0, 1u8.into()),
    };
    if call.once_in(8) {
        (symbol, wanted) = (RSD_NO_EXPONENT, BigUint::ZERO);
    } else if call.once_in(4) {
        let never = if character.theta == Some(None) {
            1
        } else {
            degree
        };
        symbol = [never, degree, 254][call.shapes.below(3) as usize];
        call.fault_if(true, RSD_ERR_WRONG_SYMBOL);
    }
    let symbol = call.bytes(&[symbol]);
    let (out, len) = call.residue_output(p);
    let status = unsafe { rsd_character_residue_of(character.context, symbol, out, len) };
    call.check(status, |call| call.expect(out, &padded(&wanted, len)))
}

fn random_nonresidue(mut call: Call<'_, '_>, character: &Character) -> rsd_status {
    let (p, degree, mut seed) = (&character.p, character.degree, 0);
    let (prime, exists) = (
        character.theta.is_some(),
        degree == 4 || p % 3u8 == 1u8.into(),
    );
    call.fault_if(!exists, RSD_ERR_NO_NONRESIDUE);
    call.excuse_if(!prime, RSD_ERR_TRIES_EXHAUSTED);
    call.excuse_if(is_square(p), RSD_ERR_PERFECT_SQUARE);
    let rng = call.generator(exists, &mut seed);
    let (out, len) = call.residue_output(p);
    let status =
        unsafe { rsd_character_random_nonresidue(character.context, rng.0, rng.1, out, len) };
    call.check(status, |call| {
        let a = BigUint::from_bytes_be(call.written(out, len));
        call.expect(out, &padded(&a, len));
        assert!(a < *p && !(prime && is_power(&a, degree, p)));
    })
}

fn gcd(mut call: Call<'_, '_>, kind: Kind) -> rsd_status {
    let bits = bits(call.shapes).min(600);
    let common = call.shapes.below(bits);
    let mut element = |bits| kind.element(signed(call.shapes, bits), signed(call.shapes, bits));
    let factor = element(common);
    let [x, y] = [(); 2].map(|()| &element(bits - common) * &factor);
    let coordinates = [&x, &y].map(|z| (call.signed(&z.a), call.signed(&z.b)));

    let lengths = coordinates.iter().flat_map(|(a, b)| [a.len, b.len]);
    let longest = lengths.filter(|&len| len != usize::MAX).max().unwrap_or(0);
    let len = longest + usize::from(!call.once_in(8));
    call.fault_if(len == longest, RSD_ERR_BUFFER_TOO_SMALL);
    // One output of all three, since they may not overlap.
    let a: *mut u8 = call.output(2 * len + 2);
    let [b, signs] =
        [len, 2 * len].map(|offset| a.wrapping_add(offset * usize::from(!a.is_null())));
    let status = if kind == Kind::Eisenstein {
        let [x, y] = coordinates.map(|(a, b)| rsd_eisenstein { a, b });
        unsafe {
            rsd_eisenstein_gcd(
                call.structure(&x),
                call.structure(&y),
                a,
                len,
                signs,
                b,
                len,
                signs.wrapping_add(1),
            )
        }
    } else {
        let [x, y] = coordinates.map(|(a, b)| rsd_gaussian { a, b });
        unsafe {
            rsd_gaussian_gcd(
                call.structure(&x),
                call.structure(&y),
                a,
                len,
                signs,
                b,
                len,
                signs.wrapping_add(1),
            )
        }
    };
    call.check(status, |call| {
        let gcd = x.gcd(&y);
        call.expect(a, &padded(gcd.a.magnitude(), len));
        call.expect(b, &padded(gcd.b.magnitude(), len));
        call.expect(signs, &[gcd.a, gcd.b].map(|c| u8::from(c < BigInt::ZERO)));
    })
}
