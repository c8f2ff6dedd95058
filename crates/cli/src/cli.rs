//! The commands, and the way from arguments to an exit status.

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};
use omegasup_frontend::failure::{Exit, Limit};
use omegasup_frontend::memory;

use crate::commands::{
    batch, convert, explain, generate, info, inputs, manual, report, run, scalability, simulate,
    synth, verify,
};
use crate::failure;
use crate::output::console;
use crate::process::{allocator, panics};

/// Symbolic synthesis of ω-nonblocking supervisors for discrete-event systems
#[derive(Parser, Debug)]
#[command(name = "omegasup", version, args_override_self = true, max_term_width = 100)]
#[command(after_help = "\
Example:
  omegasup synth models/robot.cif

Exit status:
  0  solved, or the properties hold
  1  no supervisor exists, or a property fails
  2  bad input or usage
  3  a limit was reached
 70  a fault in omegasup itself")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand, Debug)]
enum Command {
    /// Synthesize a supervisor
    #[command(after_help = "Examples:
  omegasup synth models/robot.cif --check -o robot.osup --export robot.svg
  omegasup synth --plant a.gen b.gen --spec s.gen --live l.gen --json
  omegasup synth factory.wmod --goal 'machine.working'")]
    Synth(synth::Args),

    /// Model-check a plant under its supervisors
    #[command(after_help = "Examples:
  omegasup verify models/robot.cif --supervisor robot.osup
  omegasup verify models/robot.cif --counterexample fault.json")]
    Verify(verify::Args),

    /// Say why no supervisor exists: what conflicts, how the plant wins, and what would help
    #[command(after_help = "Example:\n  omegasup explain models/factory.cif")]
    Explain(explain::Args),

    /// Supervise another program over JSON lines on standard input and output
    #[command(after_help = "Example:\n  echo '{\"event\": \"c1\"}' | omegasup run robot.osup")]
    Run(run::Args),

    /// Step through a closed loop: by hand, from a trace, or at random
    #[command(after_help = "Examples:
  omegasup simulate robot.osup
  omegasup simulate models/robot.cif --random 1000 --seed 7
  omegasup simulate models/robot.cif --trace fault.json")]
    Simulate(simulate::Args),

    /// Show what was read: components, events, variables, roles and size
    #[command(after_help = "Examples:
  omegasup info models/robot.cif
  omegasup info models/robot.cif --component robot --export robot.svg")]
    Info(info::Args),

    /// Translate a model into another format
    #[command(after_help = "Examples:
  omegasup convert factory.wmod -o factory.cif
  omegasup convert --plant a.gen --spec s.gen -o problem.cif")]
    Convert(convert::Args),

    /// Print a fleet of robots as a CIF model
    #[command(after_help = "Examples:
  omegasup generate corridor 100 > corridor.cif
  omegasup generate hall 20 3 > hall.cif")]
    Generate(generate::Args),

    /// Solve files, folders and suites of problems, each in a process of its own
    #[command(after_help = "Examples:
  omegasup batch models/suite.toml --out results.jsonl
  omegasup batch models --out results.jsonl --resume --jobs 4 --timeout 600")]
    Batch(batch::Args),

    /// Merge the results of batches into a table, or compare two runs
    #[command(after_help = "Examples:
  omegasup report shard-*.jsonl -o report.html
  omegasup report today.jsonl --against yesterday.jsonl")]
    Report(report::Args),

    /// Measure fleets of growing size, and draw the curves
    #[command(
        after_help = "Example:\n  omegasup scalability corridor --sizes 10,20,50,100 -o corridor"
    )]
    Scalability(scalability::Args),

    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(omegasup completions bash)")]
    Completions(manual::CompletionsArgs),

    /// Print or install the man pages
    #[command(after_help = "Examples:
  omegasup man synth | man -l -
  omegasup man -o ~/.local/share/man/man1")]
    Man(manual::ManArgs),

    /// List the files of a problem
    #[command(hide = true)]
    Inputs(inputs::Args),
}

pub fn run(arguments: &[OsString]) -> Exit {
    allocator::reserve();
    panics::record();
    let command = match Cli::try_parse_from(["omegasup".into()].iter().chain(arguments)) {
        Ok(cli) => cli.command,
        Err(error) => return usage(&error, arguments),
    };
    let result = panics::caught(|| match command {
        Command::Synth(args) => Ok(synth::run(args)),
        Command::Verify(args) => Ok(verify::run(args)),
        Command::Explain(args) => Ok(explain::run(args)),
        Command::Run(args) => run::run(&args),
        Command::Simulate(args) => Ok(simulate::run(args)),
        Command::Info(args) => Ok(info::run(args)),
        Command::Convert(args) => Ok(convert::run(args)),
        Command::Generate(args) => generate::run(&args),
        Command::Batch(args) => batch::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Scalability(args) => scalability::run(&args),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
        Command::Inputs(args) => Ok(inputs::run(args)),
    });
    result.unwrap_or_else(|failure| {
        let cause = |limit| if limit == Limit::Memory { memory::REFUSED } else { "interrupted" };
        let reported = failure::report(&failure, |limit| (cause(limit).to_owned(), None));
        reported.iter().for_each(|it| print_if_asked(it, arguments));
        failure::exit(&failure)
    })
}

/// Prints a failure for `--json`, which is seen even among arguments that do not parse.
fn print_if_asked(failure: &impl serde::Serialize, arguments: &[OsString]) {
    if arguments.iter().any(|argument| argument == "--json") {
        let _ = console::print_json(failure);
    }
}

/// Prints the help, the version, or what is wrong with the arguments.
fn usage(error: &clap::Error, arguments: &[OsString]) -> Exit {
    // A closed pipe is no error, and after any other failure nothing can be said.
    let _ = error.print();
    if !error.use_stderr() {
        return Exit::Yes;
    }
    let message = failure::usage_cause(error);
    if message.ends_with("provided: <PROBLEM>") && arguments.len() > 2 {
        console::note(
            "tip: a flag that takes files takes all that follow it, so put PROBLEM first",
        );
    }
    print_if_asked(&serde_json::json!({"status": "error", "message": message}), arguments);
    Exit::BadInput
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_examples_that_parse() {
        let program = Cli::command();
        program.clone().debug_assert();
        for command in program.get_subcommands().filter(|command| !command.is_hide_set()) {
            let help = command.get_after_help().unwrap().to_string();
            let call = format!("omegasup {}", command.get_name());
            for line in help.lines().skip(1) {
                let example =
                    line[line.find(&call).unwrap()..].split(['|', '>', ')']).next().unwrap();
                Cli::try_parse_from(shlex::split(example).unwrap()).unwrap();
            }
        }
    }
}
