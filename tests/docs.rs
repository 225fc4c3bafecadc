//! Holds the manual to the product.

#![cfg(unix)]

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use cfg_lsp_syntax::Format;
use cfg_lsp_tests::{Client, Folder, binary, repository, run};
use serde_json::json;

fn files_in(folder: &str) -> Vec<PathBuf> {
    let mut files: Vec<PathBuf> =
        fs::read_dir(repository().join(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|path| path.is_file());
    files.sort();
    files
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    files_in("docs")
        .into_iter()
        .chain([repository().join("README.md")])
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Runs a line of shell in a folder of its own that holds the examples. Both output streams make the result.
fn shell(folder: &Folder, line: &str) -> (bool, String) {
    let path = format!("{}:{}", binary().parent().unwrap().display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {line}")])
        .env("PATH", path)
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8(output.stdout).unwrap())
}

fn with_examples() -> Folder {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink(repository().join("examples"), folder.path("examples")).unwrap();
    folder
}

/// A line `…` stands for any number of lines.
fn fits(shown: &[&str], actual: &[&str]) -> bool {
    match shown.split_first() {
        None => actual.iter().all(|line| line.is_empty()),
        Some((&"…", rest)) => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        Some((line, rest)) => {
            actual.first().is_some_and(|first| first.trim_end() == line.trim_end()) && fits(rest, &actual[1..])
        }
    }
}

/// In a `console` block, `$` starts a command, and the lines after it are what it prints.
#[test]
fn commands_print_what_the_pages_show() {
    let (mut commands, mut faults) = (0, Vec::new());
    for (path, page) in pages() {
        let folder = with_examples();
        for block in page.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0) {
            for example in block.split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let (_, actual) = shell(&folder, command);
                if !fits(&shown.trim_end().lines().collect::<Vec<_>>(), &actual.lines().collect::<Vec<_>>()) {
                    faults.push(format!("{}\n$ {command}\n{actual}", path.display()));
                }
                commands += 1;
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(commands >= 20, "only {commands} commands were found");
}

#[test]
fn commands_in_the_examples_comments_succeed() {
    for path in files_in("examples") {
        let (folder, text) = (with_examples(), fs::read_to_string(&path).unwrap());
        let commands: Vec<&str> = text
            .lines()
            .map(|line| line.trim_start_matches(['#', '%', ' ']))
            .filter(|line| line.starts_with("cfg-lsp "))
            .collect();
        assert!(!commands.is_empty(), "{} shows no command", path.display());
        for command in commands {
            let (succeeded, output) = shell(&folder, command);
            assert!(succeeded, "{command}\n{output}");
        }
    }
}

#[test]
fn links_lead_to_files_and_sections() {
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for target in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split_once(')').unwrap().0)
            .filter(|target| !target.contains("://"))
        {
            let (file, section) = target.split_once('#').unwrap_or((target, ""));
            let linked = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(linked.exists(), "{}: {target}", path.display());
            let anchor = |title: &str| {
                title
                    .trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(' ', "-")
                    .replace(|c: char| !c.is_alphanumeric() && c != '-', "")
            };
            let has_section = || {
                fs::read_to_string(&linked)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == section)
            };
            assert!(section.is_empty() || has_section(), "{}: {target}", path.display());
        }
    }
}

#[test]
fn every_verb_and_flag_is_on_the_command_lines_page() {
    let page = fs::read_to_string(repository().join("docs/command-line.md")).unwrap();
    let help = run("-h", "").stdout;
    let verbs: Vec<&str> = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .map_while(|line| line.split_whitespace().next())
        .collect();
    assert!(verbs.len() > 10);
    let rows =
        |start: &str| page.lines().filter(|line| line.trim_start_matches("| ").starts_with(start)).collect::<String>();
    for verb in verbs.into_iter().filter(|&verb| verb != "help") {
        let (own, shared) = (rows(&format!("`{verb} ")), rows("`--"));
        assert!(!own.is_empty(), "docs/command-line.md has no row for `{verb}`");
        let help = run(&format!("{verb} -h"), "").stdout;
        let words = help.split(|c: char| c.is_whitespace() || "[]<>,|".contains(c));
        for flag in words.filter(|word| (word.starts_with("--") && *word != "--help") || *word == "-k") {
            assert!(own.contains(flag) || shared.contains(flag), "docs/command-line.md lacks `{flag}` of `{verb}`");
        }
    }
}

#[test]
fn every_command_and_key_is_on_the_protocols_page() {
    let page = fs::read_to_string(repository().join("docs/protocol.md")).unwrap();
    let capabilities = Client::new(json!({})).server["capabilities"].take();
    let rows = |name: &str| {
        let is_about =
            |row: &&str| row.starts_with(&format!("| `{name}`")) || row.starts_with(&format!("| `cfg-lsp.{name}`"));
        page.lines().filter(is_about).collect::<String>()
    };
    for command in capabilities["executeCommandProvider"]["commands"].as_array().unwrap() {
        let name = command.as_str().unwrap().trim_start_matches("cfg-lsp.");
        assert!(!rows(name).is_empty(), "docs/protocol.md has no row for `{name}`");
    }
    for verb in capabilities["experimental"]["verbs"].as_array().unwrap() {
        let (name, options) = (verb["name"].as_str().unwrap(), verb["options"].as_array().unwrap());
        for key in options.iter().map(|option| option["key"].as_str().unwrap()) {
            assert!(rows(name).contains(&format!("`{key}")), "docs/protocol.md lacks the key `{key}` of `{name}`");
        }
    }
}

#[test]
fn both_editors_know_every_format() {
    let lists = ["vscode/src/grammars.ts", "nvim/lua/cfg-lsp/formats.lua", "vscode/package.json"];
    for list in lists {
        let text = fs::read_to_string(repository().join("editors").join(list)).unwrap();
        let words: Vec<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
        for format in Format::all().filter(|&format| format != Format::Cfg) {
            let suffixes = format.suffixes().iter().copied().filter(|_| !list.ends_with(".json"));
            for word in suffixes.chain([format.key()]) {
                assert!(words.contains(&word), "editors/{list} lacks `{word}`");
            }
        }
    }
}
