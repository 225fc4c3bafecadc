//! How soon each grammar in a folder gets its Parikh image mod 2 as a person sees it, and how many get it exactly.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use cfg_lsp_tests::binary;

struct Run {
    file: PathBuf,
    milliseconds: f64,
    megabytes: f64,
    is_exact: bool,
    /// Whether the page holds all of the image, rather than an overview.
    is_whole: bool,
}

/// A row for the files in each subfolder, and one for all.
pub(crate) fn measure(folder: &Path) {
    let runs: Vec<Run> = files_under(folder).into_iter().filter_map(run).collect();
    assert!(!runs.is_empty(), "{} holds no grammar", folder.display());
    let group = |run: &Run| run.file.strip_prefix(folder).ok()?.parent()?.iter().next().map(PathBuf::from);
    println!("| Folder | Grammars | Exact | Shown whole | Within 100 ms | Within 3 s | Slowest | Most memory |");
    println!("|---|--:|--:|--:|--:|--:|---|--:|");
    for runs in runs.chunk_by(|first, second| group(first) == group(second)) {
        row(&group(&runs[0]).unwrap_or(".".into()).display().to_string(), runs);
    }
    row("all", &runs);
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let (mut folders, mut files): (Vec<_>, Vec<_>) =
        entries.map(|entry| entry.unwrap().path()).partition(|p| p.is_dir());
    folders.sort();
    files.sort();
    files.into_iter().chain(folders.iter().flat_map(|folder| files_under(folder))).collect()
}

/// `None` for a file that does not read, or has no word: its empty image would flatter the figures.
fn run(file: PathBuf) -> Option<Run> {
    let (mut command, began, mut text) = (Command::new(binary()), Instant::now(), String::new());
    command.args(["parikh", "-k", "2"]).arg(&file).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let id = child.id();
    let memory = std::thread::spawn(move || peak_megabytes(id));
    child.stdout.take().unwrap().read_to_string(&mut text).unwrap();
    let (status, milliseconds) = (child.wait().unwrap().code(), began.elapsed().as_secs_f64() * 1e3);
    assert!(matches!(status, Some(0 | 2 | 3)), "{}: status {status:?}", file.display());
    let is_whole = !text.lines().next()?.ends_with("overview");
    let has_words = text.lines().nth(2) != Some("  0");
    has_words.then(|| Run {
        file,
        milliseconds,
        megabytes: memory.join().unwrap(),
        is_exact: status == Some(0),
        is_whole,
    })
}

/// The last high-water mark that Linux gave for the process before it ended. Elsewhere it is 0.
fn peak_megabytes(id: u32) -> f64 {
    let read = || {
        std::thread::sleep(Duration::from_millis(2));
        let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok())
    };
    std::iter::from_fn(read).last().unwrap_or(0.0) / 1024.0
}

fn row(label: &str, runs: &[Run]) {
    let count = |holds: fn(&Run) -> bool| runs.iter().filter(|run| holds(run)).count();
    let slowest = runs.iter().max_by(|x, y| x.milliseconds.total_cmp(&y.milliseconds)).unwrap();
    println!(
        "| {label} | {} | {} | {} | {} | {} | {:.0} ms, {} | {:.0} MB |",
        runs.len(),
        count(|run| run.is_exact),
        count(|run| run.is_whole),
        count(|run| run.milliseconds <= 100.0),
        count(|run| run.milliseconds <= 3000.0),
        slowest.milliseconds,
        slowest.file.file_name().unwrap().display(),
        runs.iter().map(|run| run.megabytes).fold(0.0, f64::max)
    );
}
