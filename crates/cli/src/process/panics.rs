//! A panic is our fault, and is reported as that.

use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;

use omegasup_frontend::failure::{Failure, Limit, lacks_stack, panic_cause};

use super::allocator;

/// The cause and the place of the first panic. Those of other threads follow from it.
static FIRST: OnceLock<String> = OnceLock::new();

/// Keeps panics for [`caught`], and prints them at once only if a backtrace is asked for.
pub fn record() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        let cause = panic_cause(panic.payload());
        if lacks_stack(cause) {
            return allocator::note_refusal();
        }
        let place = panic.location().map(|place| format!(" ({place})")).unwrap_or_default();
        FIRST.get_or_init(|| format!("{cause}{place}"));
        if std::env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0") {
            print(panic);
        }
    }));
}

/// Runs `work`, and makes a failure of a panic.
pub fn caught<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        if allocator::was_refused() {
            return Err(Failure::Limit(Limit::Memory));
        }
        Err(Failure::bug(FIRST.get().map_or(panic_cause(&*payload), String::as_str)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::failure;

    #[test]
    fn a_panic_is_our_fault_and_asks_for_a_report() {
        let failure = caught::<()>(|| panic!("rank {} is missing", 7)).unwrap_err();
        assert_eq!(failure::exit(&failure).code(), 70);
        let json = serde_json::to_value(failure::report(&failure, |_| unreachable!())).unwrap();
        assert_eq!((&json["status"], &json["crashed"]), (&"error".into(), &true.into()));
        let [message, help] = ["message", "help"].map(|key| json[key].as_str().unwrap());
        assert!(message.contains("not in your input: rank 7 is missing"), "{message}");
        assert!(message.contains(env!("CARGO_PKG_VERSION")) && help.contains("command line"));
    }
}
