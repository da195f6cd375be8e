//! Contexts and jobs in the caller's memory: a `Header`, and then a value of the width that it
//! names.

mod character;
mod classes;
mod cube;
mod kind;
mod pair;
mod prime;
mod rsa;
mod rsa_generate;
mod rsa_import;
mod rsa_root;
mod watch;

use core::mem::MaybeUninit;

pub use character::*;
pub use classes::*;
pub use cube::*;
pub(crate) use kind::{Kind, Opaque};
pub use pair::*;
pub use prime::*;
use residuosity::Error;
pub use rsa::*;
pub use rsa_generate::*;
pub use rsa_import::*;
pub use rsa_root::*;
use watch::{BUSY, UNMARKED};

use crate::memory::{Input, check_buffer, escape};
use crate::secret::wipe;
use crate::status::*;
use crate::width::Width;

/// The address of a context or a job of any kind must be a multiple of this.
pub const RSD_PRIME_ALIGN: usize = 8;

/// Arbitrary tags. The first is a static because its address tells one program from another.
static LIVE: u64 = 0x9d3c_52e7_a16b_c48f;
const WIPED: u64 = 0x47b1_e80d_5fa2_3c96;
const ENDED: u64 = 0xc25e_0b94_7d18_e6a3;

/// It has no padding, with pointers of 32 bits or of 64.
#[repr(C, align(8))]
#[derive(Clone, Copy)]
struct Header {
    tag: u64,
    /// Where the context and the library were when it was made, which exposes a copy.
    addresses: [usize; 2],
    kind: u16,
    /// The width in bytes.
    width: u16,
    /// Whether a call on this memory is waiting for a callback. See `watch`.
    mark: u16,
    /// See `Context`.
    limit: u16,
    /// How many a search had drawn when its last step ended. A callback may read it here, where the
    /// step has borrowed nothing.
    candidates: u32,
    /// Bytes in use, these included.
    size: u32,
}

/// The address of a context: aligned, and not null.
#[derive(Clone, Copy)]
struct Place(*mut Header);

impl Place {
    /// Requires a pointer that is null, or valid for whatever is then done with the place.
    unsafe fn new<T>(context: *const T) -> Outcome<Self> {
        require(!context.is_null(), RSD_ERR_NULL_POINTER)?;
        let aligned = context.addr().is_multiple_of(RSD_PRIME_ALIGN);
        require(aligned, RSD_ERR_CONTEXT_MISALIGNED)?;
        Ok(Self(context.cast_mut().cast()))
    }

    fn addresses(self) -> [usize; 2] {
        [self.0.addr(), (&raw const LIVE).addr()]
    }

    /// The memory may never have been written.
    fn header(self) -> Header {
        // SAFETY: every context is larger than a header, of which any fixed bits are a value.
        unsafe {
            let mut copy = self.0.cast::<MaybeUninit<Header>>().read();
            escape(&raw mut copy);
            copy.assume_init()
        }
    }

    /// Whether a step of a job in this very place is waiting for its callback.
    fn is_busy(self, header: &Header) -> bool {
        header.tag == LIVE && header.mark == BUSY && header.addresses == self.addresses()
    }

    fn body<T>(self) -> *mut T {
        const { assert!(align_of::<T>() <= RSD_PRIME_ALIGN && size_of::<T>().is_multiple_of(4)) };
        self.0.wrapping_add(1).cast()
    }

    /// Requires `size` writable bytes, and room for a header. Leaves only the `tag` in them.
    unsafe fn erase(self, size: usize, tag: u64) {
        // SAFETY: the caller vouches for them, and the place is aligned.
        unsafe {
            wipe(self.0.cast(), size);
            (&raw mut (*self.0).tag).write(tag);
        }
    }
}

/// An initialised context, or a running job, of the kind that its pointer's type names.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    place: Place,
    is_job: bool,
    pub(crate) width: Width,
    /// For a prime, the bytes that an argument of `rsd_sqrt` may fill. For a job, those that its
    /// result needs, which may be secret. For a character, its degree. For residue classes, the
    /// bytes of a class.
    pub(crate) limit: usize,
}

impl Context {
    /// Requires a pointer that is null, or to memory that only this library has changed since it
    /// last wrote a header there.
    #[inline(always)]
    pub(crate) unsafe fn new<T: Opaque>(context: *const T) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let mut this = Self::open(unsafe { Place::new(context) }?, T::KIND)?;
        this.is_job = const { T::KIND.is_job() };
        // SAFETY: the header is a live one.
        let is_busy = this.is_job && unsafe { (*this.place.0).mark } == BUSY;
        require(!is_busy, RSD_ERR_JOB_BUSY).map(|()| this)
    }

    fn open(place: Place, kind: Kind) -> Outcome<Self> {
        let header = place.header();
        require(header.tag != WIPED, RSD_ERR_CONTEXT_WIPED)?;
        require(header.tag != ENDED, RSD_ERR_JOB_ENDED)?;
        let width = Width::for_len(header.width as usize);
        let live = header.tag == LIVE
            && header.addresses == place.addresses()
            && header.kind == kind as u16
            && header.width as usize == width.bytes();
        require(live, RSD_ERR_CONTEXT_UNINITIALIZED)?;
        let limit = header.limit as usize;
        Ok(Self {
            place,
            is_job: false,
            width,
            limit,
        })
    }

    /// Where the value is. `T` must be the type of this kind at this width.
    pub(crate) fn body<T>(self) -> *mut T {
        self.place.body()
    }

    /// Requires that the pointer given to `new` may be written through.
    pub(crate) unsafe fn set_candidates(self, candidates: u32) {
        // SAFETY: the caller vouches for it.
        unsafe { (*self.place.0).candidates = candidates };
    }

    /// Erases a job. Requires that the pointer given to `new` may be written through.
    pub(crate) unsafe fn end(self) {
        // SAFETY: the header says how many bytes the job has.
        unsafe { self.place.erase(self.place.header().size as usize, ENDED) };
    }
}

/// How many candidates a running search has drawn. Unlike `Context`, this accepts a busy job.
pub(crate) struct Candidates(pub(crate) u32);

impl Candidates {
    /// Requires what `Context::new` does.
    #[inline(always)]
    pub(crate) unsafe fn new<T: Opaque>(job: *const T) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let job = Context::open(unsafe { Place::new(job) }?, T::KIND)?;
        Ok(Self(job.place.header().candidates))
    }
}

/// Evaluates `$body` in a frame of its own, with `$limbs` set to the limbs of the `$context`'s
/// width and with its name now that of the `$type` that it holds.
macro_rules! with_context {
    ($context:ident as $type:ty, |$limbs:ident| $body:expr) => {
        at_width!($context.width, |$limbs| {
            // SAFETY: the header shows that this type was written here, and by the crate's
            // contract nothing has changed it or will during the call.
            let $context = unsafe { &*$context.body::<$type>() };
            $body
        })
    };
}
pub(crate) use with_context;

/// Memory that may be overwritten with a context or a job.
#[derive(Clone, Copy)]
pub(crate) struct Storage {
    place: Place,
    size: usize,
    kind: Kind,
}

impl Storage {
    /// Requires a pointer that is null, or writable for `size` bytes.
    #[inline(always)]
    pub(crate) unsafe fn new<T: Opaque>(context: *mut T, size: usize) -> Outcome<Self> {
        // SAFETY: the caller vouches for it.
        let (place, kind) = (unsafe { Place::new(context) }?, T::KIND);
        check_buffer(context.cast(), size)?;
        require(
            size >= const { T::KIND.size(256 / 8) },
            RSD_ERR_BUFFER_TOO_SMALL,
        )?;
        Ok(Self { place, size, kind })
    }

    /// The width that the length of p asks for, or a narrower one if only that fits the storage
    /// and p has the leading zeros. So one more feature never makes a context too small.
    pub(crate) fn width_for(self, p: Input) -> Outcome<Width> {
        require(p.fits(Width::WIDEST.bytes()), RSD_ERR_TOO_LARGE)?;
        let wanted = Width::for_len(p.len()).bytes();
        let usable = |bytes| bytes <= wanted && self.kind.size(bytes) <= self.size;
        let width = Width::ALL.iter().rfind(|width| usable(width.bytes()));
        let width = width.filter(|width| p.fits(width.bytes()));
        width.copied().ok_or(RSD_ERR_BUFFER_TOO_SMALL)
    }

    /// `width_for` each of the `numbers`, and the widest of those.
    pub(crate) fn width_for_all(self, numbers: &[Input]) -> Outcome<Width> {
        let widest =
            |most: usize, &number| self.width_for(number).map(|width| most.max(width.bytes()));
        numbers.iter().try_fold(0, widest).map(Width::for_len)
    }

    /// The place for a `T` of a `width` of so many bytes, if there is what the header file asks
    /// for.
    #[inline(always)]
    pub(crate) fn room<T>(self, width: usize) -> Outcome<*mut T> {
        let promised = self.kind.size(width);
        require(promised <= self.size, RSD_ERR_BUFFER_TOO_SMALL)?;
        require(
            size_of::<Header>() + size_of::<T>() <= promised,
            RSD_ERR_INTERNAL,
        )?;
        Ok(self.place.body())
    }

    /// Marks the value of `body` bytes that has been written to the `room` as live, and erases
    /// whatever follows it. Requires that `room` has succeeded for it.
    pub(crate) unsafe fn publish(self, body: usize, width: usize, limit: usize) {
        let size = size_of::<Header>() + body;
        // SAFETY: `room` has shown that `size` is within the storage.
        unsafe {
            wipe(self.place.0.byte_add(size).cast(), self.size - size);
            self.place.0.write(Header {
                tag: LIVE,
                addresses: self.place.addresses(),
                kind: self.kind as u16,
                width: width as u16,
                mark: UNMARKED,
                limit: limit as u16,
                candidates: 0,
                size: size as u32,
            });
        }
    }

    /// Erases the storage, and has `build` write a context for a prime of `len` bytes there. The
    /// `width` is in bytes too.
    #[inline(always)]
    fn fill<T>(
        self,
        (width, len): (usize, usize),
        build: impl FnOnce(&mut MaybeUninit<T>) -> &mut T,
    ) -> Outcome {
        let body = self.room::<MaybeUninit<T>>(width)?;
        // SAFETY: there is room, and the arguments have been copied.
        unsafe {
            wipe(body.cast(), size_of::<T>());
            build(&mut *body);
            self.publish(size_of::<T>(), width, len.min(width));
        }
        Ok(())
    }

    /// Has `write` turn whatever the storage holds into a key or a job, with no copy on the stack.
    ///
    /// Each such function of the library reads nothing of its `T`, changes nothing if it fails, and
    /// otherwise writes every field. The arguments must have been copied, and it must run no callback.
    #[inline(always)]
    pub(crate) fn overwrite<T>(
        self,
        width: Width,
        limit: usize,
        write: impl FnOnce(&mut T) -> Result<(), Error>,
    ) -> Outcome {
        let body = self.room::<T>(width.bytes())?;
        // SAFETY: there is room, and the old bytes are never read as a `T`.
        unsafe {
            write(&mut *body).map_err(code)?;
            self.publish(size_of::<T>(), width.bytes(), limit);
        }
        Ok(())
    }

    /// `overwrite` for a `write` that first reads its arguments or runs callbacks. Requires that it
    /// borrows the place only after those, and then does as `overwrite` says.
    #[inline(always)]
    pub(crate) unsafe fn overwrite_at<T>(
        self,
        width: Width,
        write: impl FnOnce(*mut T) -> Result<(), Error>,
    ) -> Outcome {
        write(self.room(width.bytes())?).map_err(code)?;
        // SAFETY: `room` has succeeded, and the value has been written.
        unsafe { self.publish(size_of::<T>(), width.bytes(), 0) };
        Ok(())
    }

    /// Refuses to wipe only a part of a context, or of a copy of one, and to wipe a busy job.
    pub(crate) fn wipe(self) -> Outcome {
        let header = self.place.header();
        require(!self.place.is_busy(&header), RSD_ERR_JOB_BUSY)?;
        let is_whole = header.tag != LIVE || header.size as usize <= self.size;
        require(is_whole, RSD_ERR_BUFFER_TOO_SMALL)?;
        // SAFETY: the caller of `new` vouched for these bytes, which are more than a header.
        unsafe { self.place.erase(self.size, WIPED) };
        Ok(())
    }
}
