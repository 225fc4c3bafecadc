//! Runs the built binary, as a command and as a language server.

mod client;
mod command;

pub use client::{Client, at, range};
pub use command::{Folder, Outcome, binary, repository, run};
