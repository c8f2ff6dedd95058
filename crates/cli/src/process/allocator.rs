//! The system's allocator, but a refusal is the memory limit and no abort.
//!
//! Looking at the memory now and then cannot catch one large request, and under `ulimit` the
//! system refuses it. The thread that asked then waits, while the one that watches the job reports.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use omegasup_frontend::failure::Exit;

/// Given back on a refusal, so that there is memory to report it with.
const RESERVE_BYTES: usize = 4 << 20;
/// How long a report may take before the process ends without one.
const GRACE: Duration = Duration::from_secs(2);

static RESERVE: Mutex<Vec<u8>> = Mutex::new(Vec::new());
/// Not in a Python process that has only imported the package: that is not ours to end.
static WATCHING: AtomicBool = AtomicBool::new(false);
static REFUSED: AtomicBool = AtomicBool::new(false);

struct Watched;

#[global_allocator]
static ALLOCATOR: Watched = Watched;

// SAFETY: every request goes to `System` as it is, and `granted` neither allocates nor unwinds.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(old, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() && WATCHING.load(SeqCst) { await_the_end() } else { block }
}

#[cold]
fn await_the_end() -> ! {
    note_refusal();
    std::thread::sleep(GRACE);
    let _ =
        std::io::stderr().write_all(b"stopped: the system has no more memory for this process\n");
    std::process::exit(Exit::Limit.code())
}

/// Starts to watch, and sets addresses aside. They are never touched, and so cost no memory.
pub fn reserve() {
    WATCHING.store(true, SeqCst);
    let bytes = Vec::with_capacity(RESERVE_BYTES);
    if let Ok(mut reserve) = RESERVE.lock() {
        *reserve = bytes;
    }
}

pub fn note_refusal() {
    if let Ok(mut reserve) = RESERVE.try_lock() {
        *reserve = Vec::new();
    }
    REFUSED.store(true, SeqCst);
}

/// Whether the system has refused this process memory.
pub fn was_refused() -> bool {
    REFUSED.load(SeqCst)
}
