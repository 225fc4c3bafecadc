//! The `PATH…` of `check` and `fmt`.

use std::path::{Path, PathBuf};

use super::output::{Error, Status};
use crate::files;

/// Visits each file, and each candidate in each folder. One that fails is reported, and the others still go ahead.
///
/// `visit` is told whether the file was named itself: one that was only found need not be a grammar.
pub(super) fn for_each_file(paths: &[PathBuf], mut visit: impl FnMut(&Path, bool) -> Result<Status, Error>) -> Status {
    let mut status = Status::Done;
    let mut record = |outcome: Result<Status, Error>| status = status.max(outcome.unwrap_or_else(Error::report));
    for path in paths {
        if path.is_dir() && !files::is_stdin(path) {
            for found in files::candidates(path, usize::MAX) {
                record(found.map_err(|error| Error::unusable(error.to_string())).and_then(|file| visit(&file, false)));
            }
        } else {
            record(visit(path, true));
        }
    }
    status
}
