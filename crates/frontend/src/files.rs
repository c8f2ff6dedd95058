//! Output files appear whole or not at all, and never in place of an input.
//!
//! A task names each output to [`Files::check_writable`] before it works, and each input to
//! [`Files::protect`]. Whichever of the two comes second notices that they are one file.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use omegasup::formats::Sources;

use crate::failure::Failure;

/// The files that a task reads and writes.
pub struct Files {
    named: Mutex<Named>,
    shield: Shield,
}

/// Keeps signals from ending the process for as long as what it returns lives.
type Shield = fn() -> Box<dyn Any>;

#[derive(Default)]
struct Named {
    inputs: Vec<PathBuf>,
    outputs: Vec<PathBuf>,
}

impl Default for Files {
    fn default() -> Self {
        Self::new(|| Box::new(()))
    }
}

impl Files {
    /// `shield` is up while there is a temporary file, which a signal would leave behind.
    pub fn new(shield: Shield) -> Self {
        Self { named: Mutex::default(), shield }
    }

    /// Keeps every output from replacing `input`.
    pub fn protect(&self, input: &Path) -> Result<(), Failure> {
        let mut named = self.named();
        named.outputs.iter().try_for_each(|output| keep_apart(output, input))?;
        named.inputs.push(input.to_owned());
        Ok(())
    }

    pub fn protect_all(&self, sources: &Sources) -> Result<(), Failure> {
        sources.iter().try_for_each(|source| self.protect(&source.path))
    }

    /// Announces an output. Refuses one that cannot be written, before any time is spent on it.
    pub fn check_writable(&self, path: &Path) -> Result<(), Failure> {
        self.probe(path)?;
        let mut named = self.named();
        if named.outputs.iter().any(|other| is_same_output(path, other)) {
            return Err(Failure::cannot("write", path, "it is given for two outputs"));
        }
        named.outputs.push(path.to_owned());
        Ok(())
    }

    /// Refuses what [`write`](Self::write) would refuse.
    pub fn probe(&self, path: &Path) -> Result<(), Failure> {
        self.check_is_no_input(path)?;
        if !folder_of(path).is_dir() {
            return Err(Failure::cannot("write", path, "its folder does not exist"));
        }
        let _shield = (self.shield)();
        omegasup_formats::check_writable(path)
            .map_err(|cause| Failure::cannot("write", path, cause))
    }

    pub fn write(&self, path: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.check_is_no_input(path)?;
        // A pipe has no temporary file, and may block for ever.
        let _shield = (path.is_file() || !path.exists()).then(self.shield);
        omegasup_formats::write_atomically(path, content.as_ref())
            .map_err(|cause| Failure::cannot("write", path, cause))
    }

    fn check_is_no_input(&self, output: &Path) -> Result<(), Failure> {
        self.named().inputs.iter().try_for_each(|input| keep_apart(output, input))
    }

    fn named(&self) -> MutexGuard<'_, Named> {
        self.named.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn keep_apart(output: &Path, input: &Path) -> Result<(), Failure> {
    if !is_same_file(output, input) {
        return Ok(());
    }
    Err(Failure::advising(
        format!(
            "cannot write {}: that would destroy the input {}",
            output.display(),
            input.display()
        ),
        "give the output another name",
    ))
}

/// By any link or spelling. A terminal or a pipe holds nothing that could be lost.
fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

fn is_same_output(one: &Path, other: &Path) -> bool {
    let place = |path: &Path| Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    if one.exists() { is_same_file(one, other) } else { place(one) == place(other) }
}

pub fn create_folder(path: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(path).map_err(|cause| Failure::cannot("create", path, cause))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The extension in small letters.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
