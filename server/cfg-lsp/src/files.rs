//! Grammar files on disk.

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use cfg_lsp_syntax::{DecodeError, Encoding, Format, MAX_FILE_BYTES, Reading};
use walkdir::{DirEntry, WalkDir};

#[derive(Debug)]
pub(crate) enum LoadError {
    Io(io::Error),
    Decode(DecodeError),
    TooLarge,
}

impl std::fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            LoadError::Io(error) => error.fmt(formatter),
            LoadError::Decode(error) => error.fmt(formatter),
            LoadError::TooLarge => {
                write!(formatter, "the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20)
            }
        }
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The text of a file, or of standard input for `-`.
pub(crate) fn load(path: &Path) -> Result<(String, Encoding), LoadError> {
    Encoding::decode(read(path)?).map_err(LoadError::Decode)
}

/// Reads a file's text in the format of its suffix, with the files that it imports.
pub(crate) fn reading(path: &Path, text: &str) -> Reading {
    Reading::importing(&path.to_string_lossy(), text, &|imported| import(&path.with_file_name("").join(imported)))
}

/// The text of an imported file. Only a regular file is read, as a pipe or a device may never end.
pub(crate) fn import(path: &Path) -> Option<String> {
    path.is_file().then(|| load(path).ok()).flatten().map(|(text, _)| text)
}

/// Like [`load`], but `None` for a file that was only found in a folder, cannot be decoded, and shows in what can be
/// made out that it is no grammar.
pub(crate) fn load_candidate(path: &Path, is_named: bool) -> Result<Option<(String, Encoding)>, LoadError> {
    match load(path) {
        // Decoding takes the bytes, to spare every good file a copy.
        Err(LoadError::Decode(_)) if !is_named && read(path).is_ok_and(|bytes| is_legibly_no_grammar(path, bytes)) => {
            Ok(None)
        }
        loaded => loaded.map(Some),
    }
}

fn is_legibly_no_grammar(path: &Path, mut bytes: Vec<u8>) -> bool {
    // Without its zeros, the ASCII of UTF-16 and UTF-32 is legible.
    bytes.retain(|&byte| byte != 0);
    let legible = String::from_utf8_lossy(&bytes).replace(char::REPLACEMENT_CHARACTER, "");
    matches!(reading(path, &legible), Reading::NotAGrammar)
}

fn read(path: &Path) -> Result<Vec<u8>, LoadError> {
    let mut bytes = Vec::new();
    let input: Box<dyn Read> = if is_stdin(path) {
        Box::new(io::stdin())
    } else {
        let file = fs::File::open(path).map_err(LoadError::Io)?;
        match file.metadata().map_or(0, |metadata| metadata.len()) {
            size if size > MAX_FILE_BYTES as u64 => return Err(LoadError::TooLarge),
            size => bytes.reserve(size as usize + 1),
        }
        Box::new(file)
    };
    input.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(LoadError::Io)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(LoadError::TooLarge);
    }
    Ok(bytes)
}

/// The files under a folder that may be grammars, sorted. Hidden folders and `node_modules` are passed over.
pub(crate) fn candidates(
    folder: &Path,
    formats: Vec<Format>,
    most_entries: usize,
) -> impl Iterator<Item = walkdir::Result<PathBuf>> {
    let is_searched = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !entry.file_type().is_dir() || !(name.starts_with('.') || name == "node_modules")
    };
    let is_candidate = move |path: &PathBuf| {
        let mut suffixes = formats.iter().flat_map(|format| format.suffixes());
        path.extension().is_some_and(|suffix| suffixes.any(|known| suffix.eq_ignore_ascii_case(known)))
            && path.is_file()
    };
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_searched).take(most_entries);
    entries.map(|entry| entry.map(DirEntry::into_path)).filter(move |path| path.as_ref().map_or(true, &is_candidate))
}

/// Replaces a file's content all at once or not at all. A link stays a link, and permissions are kept.
pub(crate) fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path)?;
    let permissions = fs::metadata(&path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    let mut temporary = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    temporary.write_all(content)?;
    temporary.as_file().set_permissions(permissions)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path)?;
    Ok(())
}
