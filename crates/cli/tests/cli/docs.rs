//! Runs the `console` blocks of the README and the docs.
//!
//! A line that starts with `$ ` is a shell command, which lines with `> ` continue. What follows is
//! its output, standard error included. There `[..]` stands for any text within a line, and `...`
//! for any lines. The commands of one page run in order, in a folder with a copy of `models/`.

use std::fs;
use std::path::{Path, PathBuf};

use snapbox::{Assert, IntoData};

use crate::support::{Output, PROGRAM, Sandbox, repository};

struct Example {
    line: usize,
    command: String,
    output: String,
}

/// The READMEs, and the pages in `docs` at any depth.
fn pages() -> Vec<PathBuf> {
    ["README.md", "models/README.md", "docs"]
        .into_iter()
        .flat_map(|name| walkdir::WalkDir::new(repository().join(name)))
        .map(|entry| entry.unwrap().into_path())
        .filter(|path| path.extension() == Some("md".as_ref()))
        .collect()
}

fn examples(page: &str) -> Vec<Example> {
    let (mut examples, mut inside) = (Vec::<Example>::new(), false);
    for (text, line) in page.lines().zip(1..) {
        if text.starts_with("```") {
            inside = text == "```console";
        } else if let (true, Some(command)) = (inside, text.strip_prefix("$ ")) {
            examples.push(Example { line, command: command.to_owned(), output: String::new() });
        } else if inside {
            let example = examples.last_mut().expect("a console block starts with a command");
            match text.strip_prefix("> ").or(text.strip_prefix('>').filter(|rest| rest.is_empty()))
            {
                Some(more) if example.output.is_empty() => example.command.extend(["\n", more]),
                _ => example.output.extend([text, "\n"]),
            }
        }
    }
    examples
}

/// What differs from the page.
fn check(page: &Path, examples: &[Example]) -> Vec<String> {
    let sandbox = Sandbox::new();
    let programs = Path::new(PROGRAM).parent().unwrap().display();
    let fault = |Example { line, command, output }: &Example| {
        let mut shell = sandbox.program("sh");
        shell.env("PATH", format!("{programs}:{}", std::env::var("PATH").unwrap()));
        let got = Output::of(shell.args(["-c", &format!("exec 2>&1\n{command}")]).spawn().unwrap());
        let tidy = |text: &str| (text.trim_end().to_owned() + "\n").into_data();
        let matcher = Assert::new().normalize_paths(false);
        let difference = matcher.try_eq(None, tidy(&got.stdout), tidy(output)).err()?;
        Some(format!("{}:{line}: {command}\n{difference}", page.display()))
    };
    examples.iter().filter_map(fault).collect()
}

#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let (mut count, mut faults) = (0, Vec::new());
    for page in pages() {
        let examples = examples(&fs::read_to_string(&page).unwrap());
        count += examples.len();
        faults.extend(check(&page, &examples));
    }
    assert!(count > 0 && faults.is_empty(), "of {count} commands:\n{}", faults.join("\n"));
}

#[test]
fn a_wrong_output_is_noticed() {
    let page =
        "```console\n$ omegasup \\\n> --version\nomegasup [..]\n$ omegasup --version\nother\n```";
    let faults = check(Path::new("page.md"), &examples(page));
    assert!(faults.len() == 1 && faults[0].starts_with("page.md:5:"), "{faults:?}");
}
