//! What all jobs share: a machine in the caller's memory, which goes on by a budget at a time.

mod pow;

use core::hint::black_box;
use core::task::Poll;

pub use self::pow::PowJob;
use crate::budget::Stop;
use crate::error::Error;
use crate::limbs::Word;
use crate::modular::{Element, Power, Table, Turn};

/// What a job keeps beside its power. Being `Copy`, it is assigned with no temporary.
pub(crate) trait State: Copy {
    /// All zeros, so that it takes no flash, or else [`Self::clear`] does without it.
    const IDLE: Self;

    #[inline(always)]
    fn clear(&mut self) {
        *self = Self::IDLE;
    }
}

pub(crate) struct Machine<S: State, const L: usize> {
    pub(crate) state: S,
    power: Power<L>,
    table: Table<L>,
    /// 1 between the steps of a job that has not ended.
    paused: Word,
}

impl<S: State, const L: usize> Machine<S, L> {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self {
            state: S::IDLE,
            power: Power::idle(),
            table: [Element::ZERO; 16],
            paused: 0,
        }
    }

    /// Drops any work, and returns the idle state for the caller to fill in.
    #[inline(always)]
    pub(crate) fn start(&mut self) -> &mut S {
        self.wipe();
        self.paused = 1;
        &mut self.state
    }

    /// Gives `advance` one turn. The caller must be a `frame!`.
    #[inline(always)]
    pub(crate) fn step<T>(
        &mut self,
        budget: u32,
        advance: impl FnOnce(&mut S, &mut Power<L>, &mut Turn<'_, L>) -> Result<T, Stop>,
    ) -> Result<Poll<T>, Error> {
        if self.paused != 1 {
            return Err(Error::NotRunning);
        }
        if budget == 0 {
            return Err(Error::ZeroBudget);
        }
        self.paused = 0;
        let running = Running(self);
        let machine = &mut *running.0;
        let turn = &mut Turn::of(budget, &mut machine.table);
        let outcome = advance(&mut machine.state, &mut machine.power, turn);
        // Otherwise the compiler splits the outcome after its tag, and links the copy routine for
        // unaligned bytes, which has 750 bytes on Cortex-M4.
        black_box(&outcome);
        match outcome {
            Ok(result) => Ok(Poll::Ready(result)),
            Err(Stop::Pause) => {
                machine.paused = 1;
                Ok(Poll::Pending)
            }
            Err(Stop::Failure(error)) => Err(error),
        }
    }

    #[inline(never)]
    pub(crate) fn wipe(&mut self) {
        self.state.clear();
        self.power.clear();
        self.table.fill(Element::ZERO);
        self.paused = 0;
        // The stores stay, even if the job is never read again.
        black_box(self);
    }
}

/// Wipes a machine that has not paused, also when a generator unwinds through its step.
struct Running<'a, S: State, const L: usize>(&'a mut Machine<S, L>);

impl<S: State, const L: usize> Drop for Running<'_, S, L> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.0.paused != 1 {
            self.0.wipe();
        }
    }
}

impl<S: State, const L: usize> Drop for Machine<S, L> {
    fn drop(&mut self) {
        self.wipe();
    }
}

/// Gives a public wrapper of a [`Machine`] what every job has.
macro_rules! job {
    ($name:ident<$($parameter:ident),*>) => {
        impl<$(const $parameter: usize),*> $name<$($parameter),*> {
            /// An idle job. Put it where it will stay before you start it: a move leaves a copy
            /// that nothing wipes.
            #[must_use]
            #[inline(always)]
            pub const fn new() -> Self {
                Self($crate::job::Machine::new())
            }

            /// Ends the job and wipes it, as dropping it does. The work done is lost.
            pub fn cancel(&mut self) {
                self.0.wipe();
            }
        }

        impl<$(const $parameter: usize),*> Default for $name<$($parameter),*> {
            fn default() -> Self {
                Self::new()
            }
        }

        impl<$(const $parameter: usize),*> core::fmt::Debug for $name<$($parameter),*> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }

        #[cfg(feature = "zeroize")]
        impl<$(const $parameter: usize),*> zeroize::ZeroizeOnDrop for $name<$($parameter),*> {}
    };
}
pub(crate) use job;
