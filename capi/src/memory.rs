//! The caller's buffers.
//!
//! They may overlap, so they stay raw pointers, and only `Input::lend` makes a Rust reference to one.
//! Each constructor requires a pointer that is null, or valid for as long as the value is used.

use crypto_bigint::Word;

use crate::status::{Outcome, RSD_ERR_NULL_POINTER, RSD_ERR_TOO_LARGE, require};

pub(crate) fn check_buffer(start: *const u8, len: usize) -> Outcome {
    require(!start.is_null() || len == 0, RSD_ERR_NULL_POINTER)?;
    // No object is this long. Most likely it is a -1 that some other call returned.
    require(isize::try_from(len).is_ok(), RSD_ERR_TOO_LARGE)
}

/// A structure to read.
pub(crate) struct Pointee<T>(pub(crate) T);

impl<T: Copy> Pointee<T> {
    pub(crate) unsafe fn new(source: *const T) -> Outcome<Self> {
        require(!source.is_null(), RSD_ERR_NULL_POINTER)?;
        // SAFETY: it is not null, so the caller vouches for it.
        Ok(Self(unsafe { source.read_unaligned() }))
    }
}

/// Makes the compiler assume that the memory at `start` is read and written here.
///
/// So no store to it is dropped. And bytes that were never written, which Rust may copy but not
/// look at, are fixed afterwards.
#[inline(always)]
pub(crate) fn escape<T>(start: *mut T) {
    macro_rules! barrier {
        ($($arch:literal)*) => {
            #[cfg(all(not(miri), any($(target_arch = $arch),*)))]
            // SAFETY: the template is a comment.
            unsafe {
                core::arch::asm!("/* {0} */", in(reg) start, options(nostack, preserves_flags));
            }
            #[cfg(any(miri, not(any($(target_arch = $arch),*))))]
            core::hint::black_box(start);
        };
    }
    barrier!("aarch64" "arm" "riscv32" "riscv64" "x86" "x86_64");
}

/// Bytes to read.
#[derive(Clone, Copy)]
pub(crate) struct Input {
    start: *const u8,
    len: usize,
}

impl Input {
    pub(crate) unsafe fn new(start: *const u8, len: usize) -> Outcome<Self> {
        check_buffer(start, len).map(|()| Self { start, len })
    }

    pub(crate) fn len(self) -> usize {
        self.len
    }

    pub(crate) fn address(self) -> usize {
        self.start.addr()
    }

    /// `len` bytes from `offset`, or as many of them as there are.
    pub(crate) fn part(self, offset: usize, len: usize) -> Self {
        Self {
            start: self.start.wrapping_add(offset),
            len: len.min(self.len.saturating_sub(offset)),
        }
    }

    /// The bytes as a slice. Requires that it is last read before anything writes to the caller's
    /// memory, and before any callback.
    pub(crate) unsafe fn lend<'a>(self) -> &'a [u8] {
        if self.len == 0 {
            return &[];
        }
        // SAFETY: `new` has checked the pointer and the length, and the bytes stay as they are.
        unsafe { core::slice::from_raw_parts(self.start, self.len) }
    }

    /// The bytes, last first.
    pub(crate) fn reversed(self) -> impl Iterator<Item = u8> {
        // SAFETY: the offset is within the buffer.
        let byte = move |offset| unsafe { self.start.add(offset).read() };
        (0..self.len).rev().map(byte)
    }

    /// Takes a big-endian word off the end, or what is left of one.
    pub(crate) fn pop_word(&mut self) -> Word {
        if let Some(rest) = self.len.checked_sub(size_of::<Word>()) {
            self.len = rest;
            // SAFETY: these were the last bytes of the buffer.
            return Word::from_be(unsafe { self.start.add(rest).cast::<Word>().read_unaligned() });
        }
        // SAFETY: the offset is within the buffer.
        let byte = |offset| Word::from(unsafe { self.start.add(offset).read() });
        (0..core::mem::take(&mut self.len)).fold(0, |word, offset| word << 8 | byte(offset))
    }
}

/// Bytes to write, which may be uninitialised.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    start: *mut u8,
    len: usize,
}

impl Output {
    pub(crate) unsafe fn new<Byte>(start: *mut Byte, len: usize) -> Outcome<Self> {
        const { assert!(size_of::<Byte>() == 1) };
        let start = start.cast::<u8>();
        check_buffer(start, len).map(|()| Self { start, len })
    }

    pub(crate) fn len(self) -> usize {
        self.len
    }

    pub(crate) fn address(self) -> usize {
        self.start.addr()
    }

    /// `len` bytes from `offset`, or as many of them as there are.
    pub(crate) fn part(self, offset: usize, len: usize) -> Self {
        Self {
            start: self.start.wrapping_add(offset),
            len: len.min(self.len.saturating_sub(offset)),
        }
    }

    /// Writes a big-endian word at the end, or its low bytes, and leaves them behind.
    pub(crate) fn push_word(&mut self, mut word: Word) {
        if let Some(rest) = self.len.checked_sub(size_of::<Word>()) {
            self.len = rest;
            // SAFETY: these were the last bytes of the buffer.
            return unsafe {
                self.start
                    .add(rest)
                    .cast::<Word>()
                    .write_unaligned(word.to_be())
            };
        }
        while self.len > 0 {
            self.set(self.len - 1, word as u8);
            (self.len, word) = (self.len - 1, word >> 8);
        }
    }

    /// Does nothing past the end.
    pub(crate) fn set(self, offset: usize, byte: u8) {
        if offset < self.len {
            // SAFETY: the offset is within the buffer.
            unsafe { self.start.add(offset).write(byte) };
        }
    }
}

/// One value to write.
pub(crate) struct Slot<T>(*mut T);

impl<T> Slot<T> {
    pub(crate) unsafe fn new(target: *mut T) -> Outcome<Self> {
        require(!target.is_null(), RSD_ERR_NULL_POINTER).map(|()| Self(target))
    }

    pub(crate) fn set(self, value: T) {
        // SAFETY: it is not null, so the caller of `new` vouched for it.
        unsafe { self.0.write_unaligned(value) };
    }
}
