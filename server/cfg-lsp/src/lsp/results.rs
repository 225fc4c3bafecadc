//! The temporary files that results are shown in.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use cfg_lsp_verbs::{Language, Report};
use parking_lot::Mutex;
use tempfile::TempDir;

const PREFIX: &str = "cfg-lsp-results-";
/// Locked for as long as the folder's server lives.
const LOCK: &str = ".in-use";
/// Of a title in a file's name, which must fit an editor's tab.
const LONGEST_STEM: usize = 50;

/// A private folder, made on first use.
#[derive(Default)]
pub(super) struct Results(Mutex<Option<Folder>>);

/// The lock is dropped first, since Windows removes no open file.
struct Folder {
    _lock: File,
    place: TempDir,
    files: usize,
}

impl Folder {
    fn new(parent: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let place = builder.prefix(PREFIX).tempdir_in(parent)?;
        // It gets its name once it is locked, so that no other server takes the folder for abandoned.
        let unnamed = place.path().join(".new");
        let lock = File::create(&unnamed)?;
        if lock.try_lock().is_ok() {
            fs::rename(unnamed, place.path().join(LOCK))?;
        }
        Ok(Self { _lock: lock, place, files: 0 })
    }
}

impl Results {
    /// A path that was never used, so that no editor shows an old copy of it.
    pub(super) fn new_path(&self, report: &Report) -> io::Result<PathBuf> {
        let mut state = self.0.lock();
        let folder = match &mut *state {
            Some(known) => known,
            none => none.insert(Folder::new(&std::env::temp_dir())?),
        };
        folder.files += 1;
        let stem: String =
            report.title.chars().take(LONGEST_STEM).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
        let suffix = match report.language {
            Language::Grammar => "cfg",
            Language::SmtLib => "smt2",
            Language::Foreign(suffix) => suffix,
            _ => "txt",
        };
        Ok(folder.place.path().join(format!("{}-{stem}.{suffix}", folder.files)))
    }

    pub(super) fn remove(&self) {
        self.0.lock().take();
    }
}

/// Removes the folders of servers that were killed.
pub(super) fn remove_abandoned() {
    remove_abandoned_in(&std::env::temp_dir());
}

fn remove_abandoned_in(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        let is_ours = entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_dir());
        let lock = entry.path().join(LOCK);
        if is_ours && lock.is_file() && File::open(lock).is_ok_and(|lock| lock.try_lock().is_ok()) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_folder_whose_server_is_gone_is_removed() {
        let parent = TempDir::new().unwrap();
        let [alive, killed] = [(); 2].map(|()| Folder::new(parent.path()).unwrap());
        let left_behind = killed.place.keep();
        drop(killed._lock);
        remove_abandoned_in(parent.path());
        assert_eq!((alive.place.path().exists(), left_behind.exists()), (true, false));
    }
}
