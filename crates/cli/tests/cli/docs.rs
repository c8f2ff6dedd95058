//! Runs the `console` blocks of the README and the docs, and follows their links.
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

/// The lines of a page that are outside its code blocks.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("\n```").step_by(2).flat_map(str::lines)
}

/// The anchors that GitHub gives to the headings of a page.
fn anchors(page: &str) -> impl Iterator<Item = String> {
    prose(page).filter(|line| line.starts_with('#')).map(|heading| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || c == '-' || c == '_').collect()
    })
}

/// The links in the text of a page that name no file, or no heading of it.
fn dead_links<'a>(page: &Path, text: &'a str) -> Vec<&'a str> {
    let is_dead = |link: &&str| {
        let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
        let target = if file.is_empty() { page.into() } else { page.parent().unwrap().join(file) };
        let has_anchor = || anchors(&fs::read_to_string(&target).unwrap()).any(|it| it == anchor);
        !(target.exists() && (anchor.is_empty() || has_anchor()))
    };
    prose(text)
        .flat_map(|line| line.split("](").skip(1))
        .filter_map(|rest| rest.split(')').next())
        .filter(|link| !link.contains("://"))
        .filter(is_dead)
        .collect()
}

#[test]
fn the_links_in_the_docs_lead_somewhere() {
    let mut faults = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let dead = dead_links(&page, &text);
        faults.extend(dead.iter().map(|link| format!("{}: {link}", page.display())));
    }
    assert!(faults.is_empty(), "dead links:\n{}", faults.join("\n"));
}

#[test]
fn a_dead_link_is_noticed() {
    let text = "[a](LICENSE) [b](gone.md) [c](#limits) [d](README.md#gone)\n```c\nf[0](x);\n```";
    assert_eq!(dead_links(&repository().join("README.md"), text), ["gone.md", "README.md#gone"]);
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
