//! Writing a file so that it is never seen half written.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const MAX_LINKS: usize = 40;

/// Replaces the file at `path` with `bytes` in one step, or else leaves it as it was.
///
/// An existing file keeps its permissions, and a symbolic link keeps pointing at it. What cannot
/// be replaced, such as a pipe or `/dev/stdout`, is written in place.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some((mut file, target)) = prepare(path)? else {
        return OpenOptions::new().append(true).open(path)?.write_all(bytes);
    };
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}

/// Tries all of [`write_atomically`] that needs no content, and leaves everything as it was.
pub fn check_writable(path: &Path) -> io::Result<()> {
    match prepare(path)? {
        Some((file, _)) => file.close(),
        // Opening a pipe would wait for its reader, and closing it would end that reader's input.
        None if !path.metadata()?.is_file() => Ok(()),
        None => OpenOptions::new().append(true).open(path).map(drop),
    }
}

/// An empty file and the one that it is to replace, or `None` if `path` is written in place.
fn prepare(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = match fs::metadata(path) {
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if ends_as_folder || path.file_name().is_none() || path.is_dir() {
        return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"));
    }
    let replaceable = existing.as_ref().is_none_or(fs::Metadata::is_file);
    let Some(target) = follow_links(path)?.filter(|_| replaceable) else { return Ok(None) };
    if existing.is_some() {
        // Renaming would get round the file's write protection.
        OpenOptions::new().write(true).open(&target)?;
    }
    // Opened as any new file is, so that the umask decides who may read it.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let file = tempfile::Builder::new().prefix(".omegasup-").make_in(folder_of(&target), create)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(Some((file, target)))
}

/// Where `path` leads, or `None` if to a file that this process has open, as `/dev/stdout` does.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let folder = folder_of(&path).canonicalize()?;
        if folder.starts_with("/proc") || folder.starts_with("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
