//! The C ABI against the reference, with bad arguments and overlapping buffers, and its jobs through
//! any sequence of start, step and wipe.

#![no_main]

#[path = "../../capi/tests/model/mod.rs"]
mod model;

use model::call::Call;
use model::{CASES, characters, import, jobs, keys, rsa};
use reference::Shapes;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let shapes = &mut Shapes::new(bytes);
    let cases = [
        &CASES[..],
        &keys::CASES,
        &rsa::CASES,
        &import::CASES,
        &characters::CASES,
    ]
    .concat();
    let choice = usize::from(shapes.byte()) % (cases.len() + jobs::KINDS.len());
    match cases.get(choice) {
        Some(case) => _ = case(Call::new(shapes)),
        None => _ = jobs::sequence(jobs::KINDS[choice - cases.len()](shapes), shapes),
    }
});
