//! Output files appear whole or not at all.

use std::path::Path;

use omegasup::formats::write_atomically;

use crate::failure::Failure;
use crate::process::signals::Caught;

/// Refuses a path that cannot be written, before any time is spent on its content.
pub fn check_writable(path: &Path) -> Result<(), Failure> {
    if path.is_dir() {
        return Err(Failure::cannot("write", path, "it is a folder"));
    }
    if !folder_of(path).is_dir() {
        return Err(Failure::cannot("write", path, "its folder does not exist"));
    }
    Ok(())
}

pub fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
    // A signal would leave the temporary file behind. A pipe has none, and may block for ever.
    let _caught = (path.is_file() || !path.exists()).then(Caught::new);
    write_atomically(path, content.as_ref()).map_err(|cause| Failure::cannot("write", path, cause))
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
