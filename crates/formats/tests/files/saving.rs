//! Files are replaced in one step.

use std::fs;

use omegasup_formats::write_atomically;

use crate::support::Folder;

#[test]
fn a_file_is_replaced_and_nothing_else_is_left() {
    let folder = Folder::new();
    let path = folder.write("out.gen", "a longer old text");
    write_atomically(&path, b"new").unwrap();
    assert_eq!(fs::read(&path).unwrap(), b"new");
    assert!(write_atomically(&folder.path("absent/out.gen"), b"new").is_err());
    assert!(write_atomically(&folder.path(""), b"new").is_err());
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn permissions_and_links_are_as_after_a_plain_write() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    folder.write("plain", "");
    symlink("target", folder.path("link")).unwrap();
    write_atomically(&folder.path("link"), b"first").unwrap();
    assert_eq!(mode("target"), mode("plain"));
    fs::set_permissions(folder.path("target"), fs::Permissions::from_mode(0o640)).unwrap();
    write_atomically(&folder.path("link"), b"second").unwrap();
    assert!(folder.path("link").is_symlink());
    assert_eq!(
        (fs::read(folder.path("target")).unwrap(), mode("target")),
        (b"second".into(), 0o640)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_open_stream_is_written_in_place() {
    use std::os::fd::AsRawFd;

    let log = Folder::new();
    let stream = fs::File::options().append(true).open(log.write("log", "before, ")).unwrap();
    write_atomically(format!("/dev/fd/{}", stream.as_raw_fd()).as_ref(), b"after").unwrap();
    assert_eq!(fs::read(log.path("log")).unwrap(), b"before, after");
}
