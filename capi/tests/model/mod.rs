//! Each entry point against the reference, with bad arguments and overlapping buffers. The tests
//! and the fuzz target share it.

#![allow(
    clippy::undocumented_unsafe_blocks,
    reason = "each is a call with pointers from `Call`"
)]

pub mod call;
pub mod characters;
mod classes;
pub mod import;
pub mod jobs;
pub mod keys;
pub mod rsa;

use call::{Call, padded};
use std::ffi::c_void;

use reference::power::is_power;
use reference::prime::{euler, is_prime, is_square, least_nonresidue, prime_with_twos};
use reference::ring::{Element, Kind, symbol_by_reciprocity};
use reference::{BigInt, BigUint, Shapes};
use residuosity_capi::*;

/// Makes one call, or a few on one context, and returns the last status.
pub type Case = fn(Call<'_, '_>) -> rsd_status;

pub const CASES: [Case; 14] = [
    jacobi,
    jacobi_batch,
    kronecker,
    euler_criterion,
    solovay_strassen,
    |call| random_nonresidue(call, rsd_random_nonresidue),
    |call| random_nonresidue(call, rsd_random_nonresidue_mod_prime),
    least_nonresidue_vartime,
    sqrt,
    classes::residue_class,
    |call| residue_test(call, 3),
    |call| residue_test(call, 4),
    |call| ring_symbol(call, Kind::Eisenstein),
    |call| ring_symbol(call, Kind::Gaussian),
];

/// Mostly small, for speed, and otherwise at the edge of a width.
fn bits(shapes: &mut Shapes<'_>) -> u32 {
    let widest = rsd_max_bits() as u32;
    match shapes.byte() % 64 {
        0..24 => 2 + shapes.below(70),
        24..48 => 256,
        48..56 => 257,
        56..60 => 576,
        60 => 2048,
        61 => widest,
        _ => widest + 1,
    }
}

/// A numerator and a modulus, which is sometimes even or a square.
fn pair(call: &mut Call<'_, '_>) -> (BigUint, BigUint) {
    let bits = bits(call.shapes);
    let (a, n) = call.shapes.pair(bits);
    match call.shapes.byte() % 16 {
        14 => (a, n.sqrt().pow(2)),
        15 => (a, n - 1u8),
        _ => (a, n),
    }
}

/// A numerator and a modulus, which is mostly an odd prime.
fn prime_pair(call: &mut Call<'_, '_>) -> (BigUint, BigUint) {
    let p = match call.shapes.byte() % 32 {
        0..20 => {
            let twos = 1 + call.shapes.below(4).pow(4);
            let bits = 1 + call.shapes.below(175);
            prime_with_twos(twos, &call.shapes.unsigned(bits))
        }
        20..23 => (BigUint::from(1u8) << 255) - 19u8,
        23 => (BigUint::from(1u8) << 521) - 1u8,
        24 => (BigUint::from(1u8) << 607) - 1u8,
        _ => return pair(call),
    };
    (call.shapes.unsigned(p.bits() as u32 + 1), p)
}

fn jacobi(mut call: Call<'_, '_>) -> rsd_status {
    let (a, n) = pair(&mut call);
    let (top, bottom, out) = (call.unsigned(&a), call.modulus(&n), call.output(1));
    let status = unsafe { rsd_jacobi(top.0, top.1, bottom.0, bottom.1, out) };
    call.check(status, |call| {
        call.expect(out, &[reference::jacobi(&a.into(), &n) as u8]);
    })
}

fn jacobi_batch(mut call: Call<'_, '_>) -> rsd_status {
    let (first, n) = pair(&mut call);
    let bits = [first.bits(), 0, 8, 16][call.shapes.below(4) as usize];
    let (len, count) = (call.length(bits), call.shapes.below(50) as usize);
    let numerators: Vec<_> = (0..count)
        .map(|_| call.shapes.unsigned(bits as u32))
        .collect();
    let too_large = numerators.iter().any(|a| a.bits() > rsd_max_bits() as u64);
    call.fault_if(too_large, RSD_ERR_TOO_LARGE);

    let bytes: Vec<_> = numerators.iter().flat_map(|a| padded(a, len)).collect();
    let (top, bottom, out) = (call.bytes(&bytes), call.modulus(&n), call.output(count));
    let status = unsafe { rsd_jacobi_batch(top, len, count, bottom.0, bottom.1, out) };
    call.check(status, |call| {
        let symbol = |a: BigUint| reference::jacobi(&a.into(), &n) as u8;
        call.expect(out, &numerators.into_iter().map(symbol).collect::<Vec<_>>());
    })
}

/// The magnitude may fill its width, which in two's complement it could not.
fn signed(shapes: &mut Shapes<'_>, bits: u32) -> BigInt {
    BigInt::from(shapes.unsigned(bits)) * [1, -1][shapes.below(2) as usize]
}

fn kronecker(mut call: Call<'_, '_>) -> rsd_status {
    let bits = bits(call.shapes);
    let (a, n) = (signed(call.shapes, bits), signed(call.shapes, bits));
    let (top, bottom, out) = (call.signed(&a), call.signed(&n), call.output(1));
    let status = unsafe { rsd_kronecker(call.structure(&top), call.structure(&bottom), out) };
    call.check(status, |call| {
        call.expect(out, &[reference::kronecker(&a, &n) as u8]);
    })
}

fn euler_criterion(mut call: Call<'_, '_>) -> rsd_status {
    let (a, p) = prime_pair(&mut call);
    let symbol = p.bit(0).then(|| euler(&a, &p)).flatten();
    call.fault_if(p.bit(0) && symbol.is_none(), RSD_ERR_NOT_PRIME);
    let (top, bottom, out) = (call.unsigned(&a), call.modulus(&p), call.output(1));
    let status = unsafe { rsd_euler_criterion(top.0, top.1, bottom.0, bottom.1, out) };
    call.check(status, |call| call.expect(out, &[symbol.unwrap() as u8]))
}

/// Sometimes none. A composite gets enough that a fuzzer will not find a run of liars.
fn rounds(call: &mut Call<'_, '_>, prime: bool) -> u32 {
    let none = call.once_in(16);
    call.fault_if(none, RSD_ERR_ZERO_ROUNDS);
    u32::from(!none) * if prime { 1 } else { 64 }
}

fn solovay_strassen(mut call: Call<'_, '_>) -> rsd_status {
    let (n, mut seed) = (prime_pair(&mut call).1, 0);
    let prime = is_prime(&n);
    let rounds = rounds(&mut call, prime);
    let rng = call.generator(prime && n.bit(0), &mut seed);
    let (input, out) = (call.unsigned(&n), call.output(1));
    let status = unsafe { rsd_solovay_strassen(input.0, input.1, rounds, rng.0, rng.1, out) };
    call.check(status, |call| call.expect(out, &[prime.into()]))
}

type Search =
    unsafe extern "C" fn(*const u8, usize, rsd_rng_fn, *mut c_void, *mut u8, usize) -> rsd_status;

fn random_nonresidue(mut call: Call<'_, '_>, search: Search) -> rsd_status {
    let (n, mut seed) = (pair(&mut call).1, 0);
    call.fault_if(is_square(&n), RSD_ERR_PERFECT_SQUARE);
    // With many small factors, a draw hits as seldom as one time in twelve.
    call.excuse_if(&n % 3u8 == BigUint::ZERO, RSD_ERR_TRIES_EXHAUSTED);
    let rng = call.generator(true, &mut seed);
    let (input, (out, len)) = (call.modulus(&n), call.residue_output(&n));
    let status = unsafe { search(input.0, input.1, rng.0, rng.1, out, len) };
    call.check(status, |call| {
        let a = BigUint::from_bytes_be(call.written(out, len));
        call.expect(out, &padded(&a, len));
        assert!(a < n && reference::jacobi(&a.into(), &n) == -1);
    })
}

fn least_nonresidue_vartime(mut call: Call<'_, '_>) -> rsd_status {
    let n = pair(&mut call).1;
    call.fault_if(is_square(&n), RSD_ERR_PERFECT_SQUARE);
    let (input, out) = (call.modulus(&n), call.output(4));
    let status = unsafe { rsd_least_nonresidue_vartime(input.0, input.1, out) };
    call.check(status, |call| {
        call.expect(out, &least_nonresidue(&n).unwrap().to_ne_bytes());
    })
}

/// Initialises `storage`, of which the context may get too little.
fn init(mut call: Call<'_, '_>, p: &BigUint, storage: &mut [u64]) -> (rsd_status, usize) {
    let (prime, mut seed, before) = (is_prime(p), 0, storage.to_vec());
    let size = [size_of_val(storage), RSD_PRIME_SIZE_256][usize::from(call.once_in(4))];
    call.fault_if(
        size == RSD_PRIME_SIZE_256 && p.bits() > 256,
        RSD_ERR_BUFFER_TOO_SMALL,
    );
    let (context, (bytes, len)) = (storage.as_mut_ptr().cast(), call.modulus(p));
    let status = if call.once_in(2) {
        call.fault_if(!prime, RSD_ERR_NOT_PRIME);
        let (rounds, rng) = (rounds(&mut call, prime), call.generator(prime, &mut seed));
        unsafe { rsd_prime_init(context, size, bytes, len, rounds, rng.0, rng.1) }
    } else {
        call.excuse_if(!prime, RSD_ERR_NOT_PRIME);
        call.excuse_if(is_square(p), RSD_ERR_PERFECT_SQUARE);
        unsafe { rsd_prime_init_vartime(context, size, bytes, len) }
    };
    let untouched = if status == RSD_OK { size / 8 } else { 0 };
    assert!(storage[untouched..] == before[untouched..]);
    let limit = if size == RSD_PRIME_SIZE_256 {
        256
    } else {
        rsd_max_bits()
    };
    (call.check(status, |_| ()), limit.min(len.saturating_mul(8)))
}

fn sqrt(mut call: Call<'_, '_>) -> rsd_status {
    let (a, p) = prime_pair(&mut call);
    let mut storage = vec![0x1111_1111_1111_1111; RSD_PRIME_SIZE_4096 / 8];
    let (status, limit) = init(Call::new(call.shapes), &p, &mut storage);
    if status != RSD_OK {
        return status;
    }
    call.fault_if(a.bits() > limit as u64, RSD_ERR_TOO_LARGE);

    let (copy, mut context) = (storage.clone(), storage.as_mut_ptr().cast::<rsd_prime>());
    let fault = match call.shapes.byte() % 32 {
        28 => Some((std::ptr::null_mut(), RSD_ERR_NULL_POINTER)),
        29 => Some((context.wrapping_byte_add(4), RSD_ERR_CONTEXT_MISALIGNED)),
        30 => Some((
            copy.as_ptr().cast_mut().cast(),
            RSD_ERR_CONTEXT_UNINITIALIZED,
        )),
        31 => {
            assert_eq!(
                unsafe { rsd_prime_wipe(context, RSD_PRIME_SIZE_4096) },
                RSD_OK
            );
            Some((context, RSD_ERR_CONTEXT_WIPED))
        }
        _ => None,
    };
    if let Some((pointer, status)) = fault {
        context = pointer;
        call.fault_if(true, status);
    }

    let (input, (out, len), flag) = (call.unsigned(&a), call.residue_output(&p), call.output(1));
    let status = unsafe { rsd_sqrt(context, input.0, input.1, out, len, flag) };
    call.check(status, |call| {
        let root = BigUint::from_bytes_be(call.written(out, len));
        let found = call.written(flag, 1) == [1];
        if found {
            assert!(&root * &root % &p == &a % &p && &root * 2u8 < p);
        } else {
            assert!(root == BigUint::ZERO && !(is_prime(&p) && is_power(&a, 2, &p)));
        }
        call.expect(out, &padded(&root, len));
        call.expect(flag, &[found.into()]);
    })
}

fn residue_test(mut call: Call<'_, '_>, degree: u8) -> rsd_status {
    let (a, p) = prime_pair(&mut call);
    let (top, bottom, out) = (call.unsigned(&a), call.modulus(&p), call.output(1));
    let test = if degree == 3 {
        rsd_is_cube
    } else {
        rsd_is_fourth_power
    };
    let status = unsafe { test(top.0, top.1, bottom.0, bottom.1, out) };
    call.check(status, |call| {
        let verdict = match is_prime(&p) {
            true => is_power(&a, degree, &p).into(),
            false => call.written(out, 1)[0] & 1,
        };
        call.expect(out, &[verdict]);
    })
}

fn ring_symbol(mut call: Call<'_, '_>, kind: Kind) -> rsd_status {
    let bits = bits(call.shapes);
    let mut element = || kind.element(signed(call.shapes, bits), signed(call.shapes, bits));
    let (x, y): (Element, Element) = (element(), element());
    call.fault_if(y.is_zero(), RSD_ERR_ZERO_DENOMINATOR);
    call.fault_if(!y.is_zero() && !y.is_odd(), RSD_ERR_RAMIFIED_DENOMINATOR);
    let coordinates = [&x, &y].map(|z| (call.signed(&z.a), call.signed(&z.b)));
    let out = call.output(1);
    let status = if kind == Kind::Eisenstein {
        let [x, y] = coordinates.map(|(a, b)| rsd_eisenstein { a, b });
        unsafe { rsd_cubic_symbol(call.structure(&x), call.structure(&y), out) }
    } else {
        let [x, y] = coordinates.map(|(a, b)| rsd_gaussian { a, b });
        unsafe { rsd_quartic_symbol(call.structure(&x), call.structure(&y), out) }
    };
    call.check(status, |call| {
        let exponent = symbol_by_reciprocity(&x, &y);
        call.expect(out, &[exponent.map_or(RSD_NO_EXPONENT, |k| k as u8)]);
    })
}
