//! The omegasup command: synthesizes, verifies and runs ω-nonblocking supervisors.

fn main() {}
