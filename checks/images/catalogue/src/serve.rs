//! Makes the calls that the host has listed.

use core::mem::MaybeUninit;

use board::{Host, probe};

use crate::answer::Answer;
use crate::switch::{self, STACK, STACK_BYTES, STATE};
use crate::{operations, valgrind};

/// Room for one argument. It keeps its contents when given none, which is how a context passes from
/// one call to the next.
pub type Slot = MaybeUninit<[u64; if switch::IS_SMALL { 4096 } else { 8192 }]>;
const SLOTS: usize = 5;
/// In place of an argument's length, this asks for a slot full of paint.
const FRESH: u32 = u32::MAX;

/// It gets the slots, and ends in [`switch::leave`].
pub type Operation = unsafe extern "C" fn(*mut Slot) -> !;

/// The argument in a slot, whose bytes the catalogue has made valid for the type.
#[inline(always)]
pub unsafe fn argument<'a, T>(slots: *mut Slot, index: usize) -> &'a mut T {
    const { assert!(size_of::<T>() <= size_of::<Slot>()) };
    // SAFETY: the caller's promise.
    unsafe { &mut *slots.add(index).cast() }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    valgrind::show_adx();
    let mut host = Host::open(c"calls");
    let mut slots = [const { Slot::uninit() }; SLOTS];
    let slots: *mut Slot = slots.as_mut_ptr();
    valgrind::watch(false);
    while let [length @ 1..=64, surveyed, paint, cut] = words(&mut host) {
        let name: &mut [u8] = &mut [0; 64][..length as usize];
        // SAFETY: the host names an operation, and gives it valid arguments that fit. One thread
        // has the statics.
        unsafe {
            host.read(name.as_mut_ptr(), name.len());
            let (_, operation) = operations::ALL
                .iter()
                .find(|(key, _)| key == &name)
                .unwrap();
            for index in 0..SLOTS {
                load(&mut host, slots.add(index).cast(), paint as u8);
            }
            assert!(surveyed as usize <= STACK_BYTES);
            let top: *mut u8 = (&raw mut STACK).add(1).cast();
            let bottom: *mut u8 = top.sub(surveyed as usize);
            valgrind::mark((&raw mut STACK).cast(), STACK_BYTES, true);
            bottom.write_bytes(paint as u8, surveyed as usize);
            switch::reset(cut);

            let before: u32 = valgrind::watch(true);
            probe();
            switch::enter(slots, *operation, top);
            probe();
            let reports: u32 = valgrind::watch(false) - before;

            let mut answer = Answer::new();
            (STATE.put)(STATE.result, slots, &mut answer);
            let surveys = usize::from(surveyed != 0);
            let parts: [(*const u8, usize); 4] = [
                (answer.words().as_ptr().cast(), size_of_val(answer.words())),
                (
                    (&raw const STATE.registers).cast(),
                    surveys * switch::REGISTER_BYTES,
                ),
                (bottom, STATE.stack_pointer.saturating_sub(bottom.addr())),
                (slots.cast(), surveys * answer.held),
            ];
            let facts = [
                top.addr(),
                answer.result_bytes,
                STATE.margin,
                reports as usize,
            ];
            for numbers in [facts, parts.map(|(_, length)| length)] {
                host.write(numbers.map(|number| number as u32).as_ptr().cast(), 16);
            }
            for (start, length) in parts {
                host.write(start, length);
            }
        }
    }
    board::exit(0)
}

fn words<const N: usize>(host: &mut Host) -> [u32; N] {
    let mut words = [0; N];
    // SAFETY: that is the array.
    unsafe { host.read(words.as_mut_ptr().cast(), 4 * N) };
    words
}

/// Reads an argument, of which all but some first bytes are secret.
unsafe fn load(host: &mut Host, slot: *mut u8, paint: u8) {
    let [length, public] = words(host);
    // SAFETY: both ranges lie in the slot.
    unsafe {
        if length == FRESH {
            return slot.write_bytes(paint, size_of::<Slot>());
        }
        assert!(public <= length && length as usize <= size_of::<Slot>());
        host.read(slot, length as usize);
        valgrind::mark(slot.add(public as usize), (length - public) as usize, true);
    }
}

/// The library asks this for its margin, under `--cfg residuosity_margin_hook`. A call's `cut` takes
/// so many 64ths off. Without the `hook` feature, LTO leaves nothing of this.
#[unsafe(no_mangle)]
extern "C" fn residuosity_margin(margin: usize) -> usize {
    if !cfg!(feature = "hook") {
        return margin;
    }
    // SAFETY: one thread has the static.
    unsafe {
        STATE.margin = margin;
        margin - margin / 64 * STATE.cut
    }
}
