//! The options of `synth` that say what is solved and how: checked here, then handed to workers.

use std::ffi::OsString;
use std::path::Path;

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches, ValueHint};
use omegasup_frontend::options::Solving;

#[derive(Clone, Debug, Default)]
pub struct Forwarded(Vec<Setting>);

#[derive(Clone, Debug)]
struct Setting {
    flag: String,
    value: Option<OsString>,
    is_file: bool,
}

impl Forwarded {
    /// These options, with relative files taken to lie in `folder`.
    pub fn relative_to(mut self, folder: &Path) -> Self {
        for setting in self.0.iter_mut().filter(|setting| setting.is_file) {
            setting.value = setting.value.as_ref().map(|file| folder.join(file).into());
        }
        self
    }

    /// These options and then `later`, which win where a flag takes one value.
    pub fn then(&self, later: &Self) -> Self {
        Self([&self.0[..], &later.0[..]].concat())
    }

    pub fn arguments(&self) -> Vec<OsString> {
        let argument = |setting: &Setting| {
            let mut argument = OsString::from(format!("--{}", setting.flag));
            argument.extend(setting.value.iter().flat_map(|value| ["=".as_ref(), &**value]));
            argument
        };
        self.0.iter().map(argument).collect()
    }

    pub fn texts(&self) -> Vec<String> {
        self.arguments().iter().map(|argument| argument.to_string_lossy().into_owned()).collect()
    }
}

fn settings(arg: &Arg, matches: &ArgMatches) -> Vec<Setting> {
    let id = arg.get_id().as_str();
    if matches.value_source(id) != Some(ValueSource::CommandLine) {
        return Vec::new();
    }
    let setting = |value: &std::ffi::OsStr| Setting {
        flag: arg.get_long().unwrap_or(id).to_owned(),
        value: arg.get_action().takes_values().then(|| value.to_owned()),
        is_file: arg.get_value_hint() == ValueHint::FilePath,
    };
    matches.get_raw(id).into_iter().flatten().map(setting).collect()
}

impl FromArgMatches for Forwarded {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let flags = Solving::augment_args(Command::new("synth"));
        Ok(Self(flags.get_arguments().flat_map(|arg| settings(arg, matches)).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = self.then(&Self::from_arg_matches(matches)?);
        Ok(())
    }
}

impl Args for Forwarded {
    fn augment_args(command: Command) -> Command {
        Solving::augment_args(command)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Solving::augment_args_for_update(command)
    }
}
