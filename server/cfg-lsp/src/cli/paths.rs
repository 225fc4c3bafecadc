//! The `PATH…` of `check` and `fmt`.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use cfg_lsp_syntax::Format;

use super::output::{self, Error, Status};
use crate::files;

#[derive(clap::Args)]
pub(super) struct Search {
    /// In folders, take the grammars of other tools too, such as Bison's
    #[arg(long)]
    all_formats: bool,
}

impl Search {
    /// Visits each file, and each candidate in each folder. One that fails is reported, and the others still go ahead.
    ///
    /// `visit` is told whether the file was named itself: one that was only found need not be a grammar.
    pub(super) fn for_each_file(
        &self,
        paths: &[PathBuf],
        mut visit: impl FnMut(&Path, bool) -> Result<Status, Error>,
    ) -> Status {
        let formats: Vec<Format> = Format::all().filter(|format| self.all_formats || format.is_searched()).collect();
        let mut status = Status::Done;
        let mut record = |outcome: Result<Status, Error>| status = status.max(outcome.unwrap_or_else(Error::report));
        for path in paths.iter().flat_map(|path| expand(path)) {
            if path.is_dir() && !files::is_stdin(&path) {
                for found in files::candidates(&path, formats.clone(), usize::MAX) {
                    record(
                        found.map_err(|error| Error::unusable(error.to_string())).and_then(|file| visit(&file, false)),
                    );
                }
            } else {
                record(visit(&path, true));
            }
        }
        status
    }
}

/// What a pattern such as `*.cfg` matches, since the shells of Windows pass it on as it is. Any other path, and a
/// pattern that matches nothing, stands for itself.
fn expand(path: &Path) -> Vec<PathBuf> {
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let pattern = path.to_str().filter(|pattern| pattern.contains(['*', '?']) && !path.exists());
    let matches = pattern.and_then(|pattern| glob::glob_with(pattern, options).ok());
    let found: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    if found.is_empty() { vec![path.into()] } else { found }
}

/// A path as GitHub spells it: with slashes, and with no `./`.
pub(super) fn for_github(path: &Path) -> String {
    let plain: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
    output::shown(&plain).replace(MAIN_SEPARATOR, "/")
}
