//! The `omegasup` command, for its binary and for the Python package. It is no library for others.

mod cli;
mod commands;
mod editor;
mod failure;
mod output;
mod process;
mod reactive;
mod recording;
mod results;
mod stepping;
mod tally;

use std::ffi::OsString;

use omegasup_frontend::failure::{Failure, Limit};
use omegasup_frontend::{limits, memory};

/// Runs the command with these `arguments`, and ends the process.
///
/// `program` is the command line that runs it again, for a worker; empty if that is this executable.
pub fn main(program: Vec<OsString>, arguments: Vec<OsString>) -> ! {
    process::worker::launch_with(program);
    // The main thread's stack is too small for deep models.
    let thread = std::thread::Builder::new().stack_size(limits::STACK_SIZE);
    // Exiting from there spares freeing what the process is about to give back anyway.
    let failure = match thread.spawn(move || std::process::exit(cli::run(&arguments).code())) {
        Ok(thread) => thread.join().map_or(Failure::bug("a panic"), |never| never),
        Err(_) => Failure::Limit(Limit::Memory),
    };
    failure::report(&failure, |_| (memory::REFUSED.to_owned(), None));
    std::process::exit(failure::exit(&failure).code());
}
