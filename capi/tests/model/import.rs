//! Imports of RSA keys, and keys that are made with options, against the reference.

use std::ptr::{null, null_mut};

use reference::BigUint;
use reference::prime::is_prime;
use residuosity_capi::*;

use super::call::{Call, padded};
use super::jobs::KEY_SIZE;
use super::keys::prime;
use super::{Case, rounds};

pub const CASES: [Case; 1] = [import];

/// The structure of n, e, d, p, q, dP, dQ and qInv.
pub fn parts([n, e, d, p, q, dp, dq, qinv]: [(*const u8, usize); 8]) -> rsd_rsa_parts {
    rsd_rsa_parts {
        n: n.0,
        n_len: n.1,
        e: e.0,
        e_len: e.1,
        d: d.0,
        d_len: d.1,
        p: p.0,
        p_len: p.1,
        q: q.0,
        q_len: q.1,
        dp: dp.0,
        dp_len: dp.1,
        dq: dq.0,
        dq_len: dq.1,
        qinv: qinv.0,
        qinv_len: qinv.1,
        min_width: 0,
    }
}

/// The structure of whichever parts are not empty.
pub fn parts_of(sent: [&[u8]; 8]) -> rsd_rsa_parts {
    parts(sent.map(|part| (part.as_ptr(), part.len())))
}

/// The key's parts, in the same order, and its length.
pub fn read(key: *const rsd_rsa) -> ([BigUint; 8], u32) {
    let (mut bytes, mut bits) = ([0; 512], 0);
    assert_eq!(unsafe { rsd_rsa_bits(key, &mut bits) }, RSD_OK);
    let part = |index: usize| {
        let status = unsafe { rsd_rsa_read(key, index as u32 + 1, bytes.as_mut_ptr(), 512) };
        assert_eq!(status, RSD_OK);
        BigUint::from_bytes_be(&bytes)
    };
    (std::array::from_fn(part), bits)
}

pub fn textbook([p, q, e]: [&BigUint; 3]) -> Option<[BigUint; 8]> {
    let [n, d, dp, dq, qinv] = reference::rsa::complete(p, q, e)?;
    Some([n, e.clone(), d, p.clone(), q.clone(), dp, dq, qinv])
}

fn import(mut call: Call<'_, '_>) -> rsd_status {
    let is_tested = call.once_in(3);
    let (p, mut q) = (prime(&mut call, 3), prime(&mut call, 5));
    if is_tested && call.once_in(8) {
        q *= 7u8;
    }
    let (p, q) = (p.clone().max(q.clone()), p.min(q));
    let are_prime = is_prime(&p) && is_prime(&q);
    let Some(numbers) = textbook([&p, &q, &65537u32.into()]).filter(|_| p.bits() > 17) else {
        return RSD_OK;
    };
    call.fault_if(!are_prime, RSD_ERR_BAD_MODULUS);

    // Bit i of a set stands for part i. Factoring at the width 2048 is slow, and so is rare here.
    let sets: [u8; 8] = [
        0b1011,
        0b1_0011,
        0b1111_1000,
        0b1_1010,
        255,
        255,
        0b1_1101,
        0b111,
    ];
    let choices = if are_prime && call.once_in(4) { 8 } else { 7 };
    let set = sets[call.shapes.below(choices) as usize];
    call.fault_if(
        set == 0b1_1101 || set == 0b111 && !is_tested,
        RSD_ERR_MISSING_PART,
    );
    let damaged = [0, 2, 5, 6, 7]
        .get(call.shapes.below(10) as usize)
        .filter(|_| set == 255);
    call.fault_if(damaged.is_some(), RSD_ERR_KEY_MISMATCH);
    let mut sent = parts(std::array::from_fn(|index| match set >> index & 1 {
        0 => (null(), 0),
        _ => {
            let number: BigUint = &numbers[index] ^ BigUint::from(damaged == Some(&index)) << 200;
            let len = call.length(number.bits());
            (call.bytes(&padded(&number, len)), len)
        }
    }));
    sent.min_width = [0, 2048, 2049, usize::MAX][call.shapes.below(32).saturating_sub(28) as usize];
    call.fault_if(sent.min_width > rsd_max_bits(), RSD_ERR_TOO_LARGE);
    call.fault_if(sent.min_width == 2049, RSD_ERR_BUFFER_TOO_SMALL);

    let (before, mut seed) = ([0x1111_1111_1111_1111u64; KEY_SIZE / 8], 0);
    let mut storage = before;
    let key: *mut rsd_rsa = if call.once_in(64) {
        null_mut()
    } else {
        storage.as_mut_ptr().cast()
    };
    call.fault_if(key.is_null(), RSD_ERR_NULL_POINTER);
    let sent = call.structure(&sent);
    let status = if is_tested {
        let (rounds, rng) = (
            rounds(&mut call, are_prime),
            call.generator(false, &mut seed),
        );
        unsafe { rsd_rsa_import(key, KEY_SIZE, sent, rounds, rng.0, rng.1) }
    } else {
        unsafe { rsd_rsa_import_trusted(key, KEY_SIZE, sent) }
    };
    if call.check(status, |_| ()) == RSD_OK {
        let bits = numbers[0].bits() as u32;
        assert_eq!(read(key), (numbers, bits));
    } else {
        assert!(storage == before);
    }
    status
}
