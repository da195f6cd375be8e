//! Makes an RSA-2048 key in one task while another serves a timer tick. Both share one executor, so
//! nothing is preempted: a tick is served in time only because the key is made in short steps.

#![no_std]
#![no_main]

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use chacha20::ChaCha20Rng;
use chacha20::rand_core::SeedableRng;
use cortex_m::peripheral::SYST;
use cortex_m::peripheral::syst::SystClkSource;
use embassy_executor::Spawner;
use embassy_futures::yield_now;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::signal::Signal;
use residuosity::{RsaKey2048, RsaKeyJob2048};
use semihosting::{println, process};

/// The timer's counts in a microsecond.
const TIMER_MHZ: u32 = 25;
const TICK_MICROSECONDS: u32 = 10_000;
/// A woken task may wait for the rest of one step and all of the next, so two must fit in a tick.
const BUDGET: u32 = 10;

static RAISED: AtomicU32 = AtomicU32::new(0);
static SERVED: AtomicU32 = AtomicU32::new(0);
static LONGEST_WAIT: AtomicU32 = AtomicU32::new(0);
static TICK: Signal<CriticalSectionRawMutex, ()> = Signal::new();

#[cortex_m_rt::exception]
fn SysTick() {
    if RAISED.fetch_add(1, Relaxed) != SERVED.load(Relaxed) {
        println!("missed a tick");
        process::exit(1);
    }
    TICK.signal(());
}

/// Stands for whatever cannot wait, such as USB or a watchdog.
#[embassy_executor::task]
async fn serve_ticks() {
    loop {
        TICK.wait().await;
        LONGEST_WAIT.fetch_max(SYST::get_reload() - SYST::get_current(), Relaxed);
        SERVED.fetch_add(1, Relaxed);
    }
}

/// The job and the key live in the task's own static memory, so neither is moved.
#[embassy_executor::task]
async fn make_key() {
    // The emulated board has no source of entropy. This key is no secret: use your part's generator.
    let mut rng = ChaCha20Rng::from_seed([1; 32]);
    let mut key = RsaKey2048::empty();
    let mut job = RsaKeyJob2048::new();

    job.start(2048).unwrap();
    while job.step(BUDGET, &mut rng, &mut key).unwrap().is_pending() {
        yield_now().await;
    }

    assert!(key.n().bit_vartime(2047) && SERVED.load(Relaxed) > 0);
    println!(
        "made a key and served {} ticks, each within {} of its {TICK_MICROSECONDS} µs",
        SERVED.load(Relaxed),
        LONGEST_WAIT.load(Relaxed).div_ceil(TIMER_MHZ),
    );
    process::exit(0)
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let mut timer = cortex_m::Peripherals::take().unwrap().SYST;
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(TIMER_MHZ * TICK_MICROSECONDS - 1);
    timer.clear_current();
    timer.enable_interrupt();
    timer.enable_counter();

    spawner.spawn(serve_ticks().unwrap());
    spawner.spawn(make_key().unwrap());
}
