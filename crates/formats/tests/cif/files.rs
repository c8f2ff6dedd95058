//! Imports and namespaces.

use std::fs;

use omegasup_formats::{Sources, cif};
use tempfile::TempDir;

use crate::read_file;

fn directory(files: &[(&str, &str)]) -> TempDir {
    let directory = tempfile::tempdir().unwrap();
    fs::create_dir(directory.path().join("lib é")).unwrap();
    files.iter().for_each(|(name, text)| fs::write(directory.path().join(name), text).unwrap());
    directory
}

#[test]
fn each_file_counts_once_and_groups_merge() {
    let directory = directory(&[
        ("main.cif", r#"import "lib é/a.cif", "lib é\\b.cif"; group line: controllable main; end"#),
        ("lib é/a.cif", r#"import "b.cif", "../main.cif"; namespace line.cell; controllable a;"#),
        (
            "lib é/b.cif",
            r#"import "./a.cif"; group line: controllable b; plant cell.a needs true; end"#,
        ),
    ]);
    let model = read_file(&directory.path().join("main.cif")).unwrap();
    let events = Vec::from_iter(model.events.iter().map(|event| &event.name));
    assert_eq!(events, ["line.b", "line.cell.a", "line.main"]);
}

#[test]
fn a_root_that_another_imports_is_read_once() {
    let directory = directory(&[("a.cif", r#"import "b.cif";"#), ("b.cif", "controllable e;")]);
    let mut sources = Sources::default();
    let paths = ["a.cif", "b.cif"].map(|name| directory.path().join(name));
    let roots = paths.each_ref().map(|path| sources.read(path, None).unwrap());
    assert_eq!(cif::read(&mut sources, &roots, &mut Vec::new()).unwrap().events.len(), 1);
}

#[test]
fn faults_across_files_are_placed_in_the_right_one() {
    let directory = directory(&[
        ("missing.cif", r#"import "gone.cif";"#),
        ("clash.cif", r#"import "b.cif"; controllable e;"#),
        ("b.cif", "controllable e;"),
    ]);
    for (name, cause, start) in [("missing.cif", "gone.cif", 7), ("clash.cif", "another file", 29)]
    {
        let error = read_file(&directory.path().join(name)).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
        assert_eq!(error.span.unwrap().start, start);
    }
}
