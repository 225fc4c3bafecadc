//! Standard output, standard error and the exit status.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use cfg_lsp_grammar::Stop;
use cfg_lsp_verbs::Failure;

use crate::files::{self, LoadError};

/// Of several, the greatest is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Done,
    /// An error in a grammar, a difference in format, or an `exit` without `shutdown`.
    Found,
    Unusable,
    Limit,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

#[derive(Debug)]
pub(super) struct Error {
    status: Status,
    message: String,
}

impl Error {
    pub(super) fn unusable(message: impl Into<String>) -> Self {
        Self { status: Status::Unusable, message: message.into() }
    }

    pub(super) fn loading(path: &Path, error: &LoadError) -> Self {
        let status = if matches!(error, LoadError::TooLarge) { Status::Limit } else { Status::Unusable };
        Self { status, message: format!("{}: {error}", shown(path)) }
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self { message: format!("{}: {}", shown(path), self.message), ..self }
    }

    pub(super) fn report(self) -> Status {
        let _ = writeln!(anstream::stderr(), "error: {}", self.message);
        self.status
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        let hint = if let Failure::Stopped(stop) = failure { way_round(stop) } else { "" };
        let status = if matches!(failure, Failure::Invalid(_)) { Status::Unusable } else { Status::Limit };
        Self { status, message: format!("{failure}{hint}") }
    }
}

fn way_round(stop: Stop) -> &'static str {
    if stop == Stop::Time { "; `--timeout SECONDS` gives it longer" } else { "" }
}

/// Follows an answer that was printed as far as it is known.
pub(super) fn incomplete(stop: Stop) -> Status {
    note(&format!("the answer is incomplete because {stop}{}", way_round(stop)));
    Status::Limit
}

/// How a path is named in messages.
pub(super) fn shown(path: &Path) -> String {
    if files::is_stdin(path) { "<stdin>".into() } else { path.display().to_string() }
}

pub(super) fn note(message: &str) {
    let _ = writeln!(anstream::stderr(), "note: {message}");
}

pub(super) fn warn(message: &str) {
    let _ = writeln!(anstream::stderr(), "warning: {message}");
}

pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    write(io::stdout(), bytes.as_ref())
}

/// Prints text with colours, which are taken out unless the output is a terminal that wants them.
pub(super) fn print_styled(text: &str) -> Result<(), Error> {
    write(anstream::stdout(), text.as_bytes())
}

fn write(mut output: impl Write, bytes: &[u8]) -> Result<(), Error> {
    static HAS_FAILED: AtomicBool = AtomicBool::new(false);
    // What Windows says of a pipe that is being closed, or has no process at its other end.
    const CLOSED_ON_WINDOWS: [i32; 2] = [232, 233];
    if HAS_FAILED.load(Ordering::Relaxed) {
        return Ok(());
    }
    let Err(error) = output.write_all(bytes).and_then(|()| output.flush()) else { return Ok(()) };
    HAS_FAILED.store(true, Ordering::Relaxed);
    let is_closed = error.kind() == io::ErrorKind::BrokenPipe
        || (cfg!(windows) && error.raw_os_error().is_some_and(|code| CLOSED_ON_WINDOWS.contains(&code)));
    // A reader such as `head` has seen enough.
    if is_closed { Ok(()) } else { Err(Error::unusable(format!("cannot write the result: {error}"))) }
}
