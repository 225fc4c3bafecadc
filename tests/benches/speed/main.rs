//! How quickly the server keeps up. See docs/performance.md.
//!
//! `cargo bench --bench speed -- [--bison PROGRAM] [--ebnfer PROGRAM] [--python PROGRAM] [FILE]...`
//!
//! `--compare FILE` only judges every edit of one grammar, and `--verdicts FOLDER` only counts verdicts on ambiguity.
//! `--refactors` only times the refactors of a huge file.
//! `--images FOLDER` only measures the Parikh images of its grammars.

mod comparing;
mod conflicts;
mod formats;
mod generate;
mod images;
mod refactors;
mod rivals;
mod server;
mod words;

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use cfg_lsp_syntax::{Encoding, Format, Reading};
use cfg_lsp_tests::{Folder, binary, repository};

/// Edits or requests for each figure.
const SAMPLES: usize = 200;

fn main() {
    let (mut ebnfer, mut python, mut files) = (None, None, Vec::new());
    let mut bison = PathBuf::from("bison");
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--bench" => {}
            "--bison" => bison = arguments.next().expect("a program after --bison").into(),
            "--compare" => return comparing::every_edit(&repository().join(arguments.next().expect("a file"))),
            "--refactors" => return refactors::measure(),
            "--verdicts" => return comparing::verdicts(&repository().join(arguments.next().expect("a folder"))),
            "--ebnfer" => ebnfer = arguments.next().map(PathBuf::from),
            "--images" => {
                return images::measure(&repository().join(arguments.next().expect("a folder after --images")));
            }
            "--python" => python = arguments.next().map(PathBuf::from),
            // Cargo starts a benchmark in its package's folder.
            _ => files.push(repository().join(argument)),
        }
    }
    let generated = Folder::with(&[]);
    if files.is_empty() {
        words::measure_texts();
        for productions in [500, 5_000, 50_000] {
            files.push(generated.path(&format!("generated-{productions}.cfg")));
            std::fs::write(&files[files.len() - 1], generate::grammar(productions)).unwrap();
        }
        files.push(generated.path("generated.y"));
        std::fs::write(&files[files.len() - 1], conflicts::generated()).unwrap();
        files.push(generated.path("generated-with-code.y"));
        std::fs::write(&files[files.len() - 1], formats::bison()).unwrap();
    }
    for file in &files {
        let bytes = std::fs::read(file).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let (text, _) = Encoding::decode(bytes).unwrap_or_else(|error| panic!("{}: {error}", file.display()));
        let format = Format::of_file(&file.to_string_lossy());
        if format != Format::Cfg {
            formats::measure(file, &text);
            row("check, whole process", (0..9).map(|_| milliseconds(|| check(file))));
            if format == Format::Bison {
                conflicts::measure(file, &text, &bison);
            }
            continue;
        }
        let source = Reading::of(&text).into_source().unwrap_or_else(|| panic!("{} is no grammar", file.display()));
        println!(
            "\n{}: {} productions, {} kB",
            file.file_name().unwrap().display(),
            source.grammar.production_count(),
            text.len() / 1000
        );
        server::measure(&source);
        row("check, whole process", (0..9).map(|_| milliseconds(|| check(file))));
        comparing::some_edits(&source.grammar);
        words::measure_sampling(file);
        if let Some(program) = &ebnfer {
            rivals::ebnfer(program, &source.grammar);
        }
        if let Some(program) = &python {
            rivals::nltk(program, &source.grammar);
        }
    }
}

fn check(file: &Path) {
    Command::new(binary()).arg("check").arg(file).stdout(Stdio::null()).status().unwrap();
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    let _result = work();
    began.elapsed().as_secs_f64() * 1e3
}

fn row(label: &str, times: impl Iterator<Item = f64>) {
    let mut times: Vec<f64> = times.collect();
    times.sort_by(f64::total_cmp);
    let rank = |share: f64| times[(times.len() as f64 * share).ceil() as usize - 1];
    println!("  {label:40} median {:8.1} ms   p95 {:8.1} ms", rank(0.5), rank(0.95));
}
