//! An RSA-2048 key, and a signature that any verifier takes: RFC 8017's RSASSA-PKCS1-v1_5 with SHA-256.
//!
//! The library makes the key, loads it, takes the root and raises it again. The hash and the
//! encodings are RustCrypto's.
//!
//! ```sh
//! cargo run --release --example rsa -- key.pem MESSAGE_FILE signature.bin
//! openssl pkey -in key.pem -check -noout
//! openssl dgst -sha256 -prverify key.pem -signature signature.bin MESSAGE_FILE
//! ```
//!
//! With no arguments it signs a fixed text, and writes no file.

use std::error::Error;
use std::fs;
use std::ops::ControlFlow;

use pkcs1::der::asn1::{AnyRef, Null, OctetStringRef};
use pkcs1::der::{self, Encode, SecretDocument, Tag};
use pkcs1::{LineEnding, RsaPrivateKey, UintRef};
use residuosity::crypto_bigint::{U256, U1024, U2048};
use residuosity::rand_core::TryCryptoRng;
use residuosity::{RsaKey2048, rsa_public};
use sha2::digest::const_oid::AssociatedOid;
use sha2::{Digest, Sha256};

/// PKCS #1's `RSAPrivateKey`. DER drops leading zeros, so its length depends a little on the secrets.
fn encode(key: &RsaKey2048) -> der::Result<SecretDocument> {
    let ([n, d], e) = (
        [key.n(), key.d()].map(U2048::to_be_bytes),
        key.e().to_be_bytes(),
    );
    let halves = [key.p(), key.q(), key.dp(), key.dq(), key.qinv()];
    let [p, q, dp, dq, qinv] = halves.map(U1024::to_be_bytes);
    SecretDocument::encode_msg(&RsaPrivateKey {
        modulus: UintRef::new(&n)?,
        public_exponent: UintRef::new(&e)?,
        private_exponent: UintRef::new(&d)?,
        prime1: UintRef::new(&p)?,
        prime2: UintRef::new(&q)?,
        exponent1: UintRef::new(&dp)?,
        exponent2: UintRef::new(&dq)?,
        coefficient: UintRef::new(&qinv)?,
        other_prime_infos: None,
    })
}

/// Loads `key` where it lies. The primes are trusted, since the document is our own; n is passed too,
/// so that damage to one of them is refused. For a key from outside, call `import` instead.
fn decode(key: &mut RsaKey2048, document: &SecretDocument) -> Result<(), Box<dyn Error>> {
    let stored: pkcs1::RsaPrivateKeyRef<'_> = document.decode_msg()?;
    let [n, e, p, q] = [
        stored.modulus,
        stored.public_exponent,
        stored.prime1,
        stored.prime2,
    ];
    Ok(key.load_trusted(n.as_bytes(), e.as_bytes(), p.as_bytes(), q.as_bytes())?)
}

/// EMSA-PKCS1-v1_5: 00 01 FF … FF 00, and then the hash behind the name of its algorithm.
fn pad(message: &[u8]) -> der::Result<U2048> {
    let sequence = |parts: [Vec<u8>; 2]| AnyRef::new(Tag::Sequence, &parts.concat())?.to_der();
    let algorithm: Vec<u8> = sequence([Sha256::OID.to_der()?, Null.to_der()?])?;
    let hash: Vec<u8> = OctetStringRef::new(&Sha256::digest(message))?.to_der()?;
    let digest_info: Vec<u8> = sequence([algorithm, hash])?;
    let filler: Vec<u8> = vec![0xff; U2048::BYTES - 3 - digest_info.len()];
    Ok(U2048::from_be_slice(
        &[&[0, 1], &filler[..], &[0], &digest_info].concat(),
    ))
}

fn sign(
    key: &RsaKey2048,
    message: &[u8],
    rng: &mut impl TryCryptoRng,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut signature: Vec<u8> = vec![0; U2048::BYTES];
    key.root_into(&pad(message)?, rng, &mut signature)?;
    Ok(signature)
}

/// RFC 8017, 8.2.2, for an n of 2048 bits. The padding is made anew and compared, never parsed.
fn verify((n, e): (&U2048, &U256), message: &[u8], signature: &[u8]) -> bool {
    if n.bit_width_vartime() != U2048::BITS || signature.len() != U2048::BYTES {
        return false;
    }
    let power = rsa_public(&U2048::from_be_slice(signature), n, e);
    matches!((power, pad(message)), (Ok(power), Ok(padded)) if power == padded)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (rng, mut key) = (&mut getrandom::SysRng, RsaKey2048::empty());
    key.generate_in_place(2048, rng, |_| ControlFlow::Continue(()))?;
    let document: SecretDocument = encode(&key)?;
    // A later run would start here.
    decode(&mut key, &document)?;
    match &std::env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => {
            let message: &[u8] = b"quadratic residuosity";
            let signature: Vec<u8> = sign(&key, message, rng)?;
            if !verify((key.n(), key.e()), message, &signature) {
                return Err("the signature does not verify".into());
            }
            println!(
                "n = {:x}\ns = {:x}",
                key.n(),
                U2048::from_be_slice(&signature)
            );
        }
        [key_file, message_file, signature_file] => {
            let signature: Vec<u8> = sign(&key, &fs::read(message_file)?, rng)?;
            if fs::exists(key_file)? {
                return Err("the key file exists, and may hold a key".into());
            }
            document.write_pem_file(key_file, "RSA PRIVATE KEY", LineEnding::LF)?;
            fs::write(signature_file, signature)?;
        }
        _ => return Err("usage: rsa [NEW_KEY_FILE MESSAGE_FILE NEW_SIGNATURE_FILE]".into()),
    }
    Ok(())
}

/// RFC 8017's verifier, from the encoded key, on other arithmetic and with the prefix that it prints.
#[test]
fn the_standard_verifier_accepts_the_signature() {
    use reference::BigUint;
    use residuosity::rand_core::SeedableRng;

    let rng = &mut chacha20::ChaCha8Rng::seed_from_u64(0);
    let key = RsaKey2048::generate(2048, rng).unwrap();
    let document = encode(&key).unwrap();
    let decoded: pkcs1::RsaPrivateKeyRef<'_> = document.decode_msg().unwrap();
    let [n, e] =
        [decoded.modulus, decoded.public_exponent].map(|x| BigUint::from_bytes_be(x.as_bytes()));
    let signature = BigUint::from_bytes_be(&sign(&key, b"abc", rng).unwrap());
    let wanted = [
        "1",
        &"ff".repeat(202),
        "003031300d060960864801650304020105000420",
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
    ];
    assert_eq!(signature.modpow(&e, &n).to_str_radix(16), wanted.concat());
}

#[test]
fn our_verifier_accepts_one_signature_alone() {
    use residuosity::rand_core::SeedableRng;

    let (rng, mut key) = (
        &mut chacha20::ChaCha8Rng::seed_from_u64(0),
        RsaKey2048::empty(),
    );
    let document = encode(&RsaKey2048::generate(2048, rng).unwrap()).unwrap();
    decode(&mut key, &document).unwrap();
    // A message whose s + n has no more bytes than s.
    let mut signed = (0..=255).map(|byte| ([byte], sign(&key, &[byte], rng).unwrap()));
    let (message, signature) = signed
        .find(|(_, s)| U2048::from_be_slice(s) < !*key.n())
        .unwrap();
    let accepts = |message: &[u8], signature: &[u8]| verify((key.n(), key.e()), message, signature);
    assert!(accepts(&message, &signature) && !accepts(b"other", &signature));
    assert!(!accepts(
        &message,
        &(U2048::from_be_slice(&signature) + key.n()).to_be_bytes()
    ));
    assert!(!accepts(&message, &[&[0], &signature[..]].concat()));
}
