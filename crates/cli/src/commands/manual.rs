//! `omegasup completions` and `omegasup man`, both made from the definitions of the arguments.

use std::path::PathBuf;

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;
use omegasup_frontend::failure::{Exit, Failure};
use omegasup_frontend::files;

use crate::output::console;
use crate::output::files::FILES;

#[derive(clap::Args, Debug)]
pub struct CompletionsArgs {
    /// The shell to complete in
    shell: Shell,
}

#[derive(clap::Args, Debug)]
pub struct ManArgs {
    /// Print the page of this command in place of the main one
    command: Option<String>,

    /// Write the main page and that of each command into this folder
    #[arg(short, long, value_name = "FOLDER", conflicts_with = "command")]
    out: Option<PathBuf>,
}

pub fn completions(args: &CompletionsArgs, mut program: Command) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "omegasup", &mut script);
    Exit::Yes.after(console::print_bytes(script))
}

pub fn man(args: &ManArgs, program: Command) -> Result<Exit, Failure> {
    let mut program = program.disable_help_subcommand(true);
    program.build();
    if let Some(folder) = &args.out {
        files::create_folder(folder)?;
        let commands = program.get_subcommands().filter(|command| !command.is_hide_set());
        for (name, content) in commands.chain([&program]).map(page) {
            FILES.write(&folder.join(name), content)?;
        }
        return Ok(Exit::Yes);
    }
    let command = args.command.as_ref().map_or(Ok(&program), |name| {
        let unknown = || Failure::input(format!("there is no command `{name}`"));
        program.find_subcommand(name).ok_or_else(unknown)
    })?;
    Exit::Yes.after(console::print_bytes(page(command).1))
}

/// The file name and the content.
fn page(command: &Command) -> (String, Vec<u8>) {
    let man = Man::new(command.clone()).source(concat!("omegasup ", env!("CARGO_PKG_VERSION")));
    let mut content = Vec::new();
    man.render(&mut content).expect("memory takes every byte");
    (man.get_filename(), content)
}
