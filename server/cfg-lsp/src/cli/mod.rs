mod check;
mod fmt;
mod output;
mod paths;
mod render;
mod verbs;

use std::path::PathBuf;

use cfg_lsp_syntax::Reading;
use clap::{CommandFactory, Parser, Subcommand};

use self::output::{Error, Status};
use self::verbs::{FromDatalog, OnGrammar};
use crate::files;

/// A language server and command line for context-free grammars.
///
/// With no verb it is the language server, on standard input and output.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXIT_STATUS)]
struct Arguments {
    /// Serve on standard input and output, as with no verb
    #[arg(long)]
    stdio: bool,
    /// Some clients add this; the `initialize` request says the same
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<u32>,
    #[command(subcommand)]
    command: Option<Command>,
}

const EXIT_STATUS: &str = "Exit status: 0 done; 1 an error, a conflict or a difference was found; \
    2 bad usage or unusable input; 3 a limit or the timeout was reached.";

#[derive(Subcommand)]
enum Command {
    /// Report errors and findings in files and folders
    Check(check::Check),
    /// Lay files out evenly, in place
    Fmt(fmt::Fmt),
    #[command(flatten)]
    Verb(OnGrammar),
    /// Ground a Datalog program as a grammar whose trees are the proofs of a query
    FromDatalog(FromDatalog),
    /// Print `grammar` or `not-a-grammar`
    Detect {
        /// A file, or `-` for standard input
        file: PathBuf,
    },
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

pub(crate) fn run() -> Status {
    let Some(command) = Arguments::parse().command else { return serve() };
    let outcome = match command {
        Command::Check(check) => check.run(),
        Command::Fmt(fmt) => fmt.run(),
        Command::Verb(verb) => verb.run(),
        Command::FromDatalog(verb) => verb.run(),
        Command::Detect { file } => detect(&file),
        Command::Completions { shell } => completions(shell),
    };
    outcome.unwrap_or_else(Error::report)
}

fn serve() -> Status {
    if std::io::IsTerminal::is_terminal(&std::io::stdin()) {
        output::note("waiting for an editor on standard input; `cfg-lsp --help` lists the verbs");
    }
    match crate::lsp::serve() {
        Ok(true) => Status::Done,
        Ok(false) => Status::Found,
        Err(error) => Error::unusable(format!("the server could not start: {error}")).report(),
    }
}

fn detect(path: &std::path::Path) -> Result<Status, Error> {
    let (text, _) = files::load(path).map_err(|error| Error::loading(path, &error))?;
    output::print(if matches!(files::reading(path, &text), Reading::NotAGrammar) {
        "not-a-grammar\n"
    } else {
        "grammar\n"
    })?;
    Ok(Status::Done)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cfg-lsp", &mut script);
    output::print(script)?;
    Ok(Status::Done)
}
