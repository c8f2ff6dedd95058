//! The result file while a run adds to it. Whenever the run dies, the file holds each finished row
//! once: rows are appended with one write each, and old rows are dropped by one rename.
//!
//! Windows neither replaces an open file nor lets others read a locked one. So the lock is on a
//! file beside it, and it is opened only after the rename.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use omegasup_frontend::failure::Failure;
use omegasup_frontend::problem::has_model_extension;
use same_file::Handle;

use crate::output::console;
use crate::output::files::FILES;
use crate::results::{self, Row};

/// A result file that no other run can take.
pub struct Reserved {
    path: PathBuf,
    /// A pipe or a device has none, and can only be added to.
    lock: Option<Lock>,
}

pub struct Journal {
    file: File,
    reserved: Reserved,
}

/// What becomes of the rows that the file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OldRows {
    Refuse,
    Resume,
    Discard,
}

struct Lock {
    path: PathBuf,
    _file: Handle,
}

impl Reserved {
    /// Takes the file for this run, and returns the rows that it resumes from.
    pub fn take(path: &Path, old: OldRows) -> Result<(Self, Vec<Row>), Failure> {
        if has_model_extension(path) {
            let cause = "that is the name of a model, and results are JSON lines";
            return Err(Failure::cannot("write", path, cause));
        }
        FILES.check_writable(path)?;
        let lock = (path.is_file() || !path.exists()).then(|| Lock::beside(path)).transpose();
        let lock = lock.map_err(|cause| Failure::cannot("write", path, cause))?;
        let content = if path.is_file() { fs::read(path) } else { Ok(Vec::new()) };
        let content = content.map_err(|cause| Failure::cannot("read", path, cause))?;
        if !content.is_empty() && old == OldRows::Refuse {
            return Err(Failure::advising(
                format!("{} exists already", path.display()),
                "--resume keeps its finished rows, and --overwrite discards them",
            ));
        }
        let rows =
            if old == OldRows::Resume { results::parse(&content, path)?.0 } else { Vec::new() };
        Ok((Self { path: path.to_owned(), lock }, rows))
    }

    /// Makes `rows` the whole content.
    pub fn restart<'a>(self, rows: impl Iterator<Item = &'a Row>) -> Result<Journal, Failure> {
        if self.lock.is_some() {
            let mut rows: Vec<_> = rows.collect();
            rows.sort_by_key(|row| &row.name);
            FILES.write(&self.path, rows.iter().map(console::json_line).collect::<String>())?;
        }
        let file = File::options().append(true).open(&self.path);
        let file = file.map_err(|cause| Failure::cannot("write", &self.path, cause))?;
        Ok(Journal { file, reserved: self })
    }
}

impl Journal {
    pub fn append(&mut self, row: &Row) -> Result<(), Failure> {
        let Reserved { path, lock } = &self.reserved;
        let written = self.file.write_all(console::json_line(row).as_bytes());
        written
            .and_then(|()| if lock.is_some() { self.file.sync_data() } else { Ok(()) })
            .map_err(|cause| Failure::cannot("write", path, cause))
    }
}

impl Lock {
    fn beside(results: &Path) -> io::Result<Self> {
        let results = results.canonicalize().unwrap_or_else(|_| results.to_owned());
        let mut name = OsString::from(".");
        name.extend([results.file_name().unwrap_or_default(), ".lock".as_ref()]);
        let path = results.with_file_name(name);
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
        // Some network file systems have no locks; that is no reason to refuse them.
        let is_taken = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        let file = Handle::from_file(file)?;
        // A run that ended just now has removed it, and yet another may have made it anew.
        if is_taken || !Handle::from_path(&path).is_ok_and(|current| current == file) {
            return Err(io::Error::other("another run is writing it"));
        }
        Ok(Self { path, _file: file })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // One that stays behind is free again when this process ends.
        let _ = fs::remove_file(&self.path);
    }
}
