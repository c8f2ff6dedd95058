//! Ctrl-C and `kill` end the process at once, unless something has asked to hear of them.

use std::io::Read;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

struct Flags {
    received: Arc<AtomicUsize>,
    fatal: Arc<AtomicBool>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { received: Arc::default(), fatal: Arc::new(AtomicBool::new(true)) };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal still ends the process, only without a message.
        let _ = flag::register_conditional_default(signal, Arc::clone(&flags.fatal));
        let _ = flag::register_usize(signal, Arc::clone(&flags.received), signal as usize);
    }
    flags
});

/// While this lives a signal is only noted, for [`received`].
pub struct Caught {
    was_fatal: bool,
}

impl Caught {
    pub fn new() -> Self {
        Self { was_fatal: FLAGS.fatal.swap(false, SeqCst) }
    }
}

impl Drop for Caught {
    fn drop(&mut self) {
        FLAGS.fatal.store(self.was_fatal, SeqCst);
    }
}

/// The number of the signal that asked this process to stop, if one has.
pub fn received() -> Option<u8> {
    Some(FLAGS.received.load(SeqCst) as u8).filter(|&signal| signal != 0)
}

/// Has the same effect as a caught `kill`.
pub fn request_stop() {
    FLAGS.received.store(SIGTERM as usize, SeqCst);
}

/// Takes the end of standard input for a request to stop. A worker's parent holds the other end of
/// that pipe, which the system closes however the parent dies.
pub fn stop_with_parent() {
    std::thread::spawn(|| {
        let _ = std::io::stdin().read_to_end(&mut Vec::new());
        request_stop();
    });
}
