mod check;
mod fmt;
mod output;
mod paths;
mod render;
mod verbs;

use std::path::PathBuf;

use cfg_lsp_ide::verbs::{
    Ambiguous, Analyze, Count, Eval, Graph, Infinite, Invariants, Parikh, Parse, Presburger, Railroad, Series, Unfold,
    Witness, Words,
};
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

const EXIT_STATUS: &str = "Exit status: 0 done; 1 `check` found an error or `fmt --check` a difference; \
    2 bad usage or unusable input; 3 a limit or the timeout was reached.";

#[derive(Subcommand)]
enum Command {
    /// Report errors and findings in files and folders
    Check(check::Check),
    /// Lay files out evenly, in place
    Fmt(fmt::Fmt),
    /// Show which variables are expansive, and exact bounds on dimension and index
    Analyze(OnGrammar<Analyze>),
    /// Draw a derivation that shows why the dimension is unbounded
    Witness(OnGrammar<Witness>),
    /// Write G^≤k: the grammar of the trees of dimension at most k
    Unfold(OnGrammar<Unfold>),
    /// Show the Parikh image, with numbers of trees up to k
    Parikh(OnGrammar<Parikh>),
    /// Count the trees of a word or of a Parikh vector
    Count(OnGrammar<Count>),
    /// Show the rational expression of G^≤k
    Series(OnGrammar<Series>),
    /// Write an SMT-LIB formula for the vectors with a given number of trees
    Presburger(OnGrammar<Presburger>),
    /// Show the linear equations that every word's counts of terminals meet
    Invariants(OnGrammar<Invariants>),
    /// Write the grammar of the words with infinitely many trees
    Infinite(OnGrammar<Infinite>),
    /// List the shortest words
    Words(OnGrammar<Words>),
    /// Try a word: whether it is accepted, and by which trees
    Parse(OnGrammar<Parse>),
    /// Look for a shortest word with two trees
    Ambiguous(OnGrammar<Ambiguous>),
    /// Solve the grammar as a system of equations over a semiring
    Eval(OnGrammar<Eval>),
    /// Show the graph of variables, by component
    Graph(OnGrammar<Graph>),
    /// Draw the railroad diagram of a variable
    Railroad(OnGrammar<Railroad>),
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
        Command::Analyze(verb) => verb.run(),
        Command::Witness(verb) => verb.run(),
        Command::Unfold(verb) => verb.run(),
        Command::Parikh(verb) => verb.run(),
        Command::Count(verb) => verb.run(),
        Command::Series(verb) => verb.run(),
        Command::Presburger(verb) => verb.run(),
        Command::Invariants(verb) => verb.run(),
        Command::Infinite(verb) => verb.run(),
        Command::Words(verb) => verb.run(),
        Command::Parse(verb) => verb.run(),
        Command::Ambiguous(verb) => verb.run(),
        Command::Eval(verb) => verb.run(),
        Command::Graph(verb) => verb.run(),
        Command::Railroad(verb) => verb.run(),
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
    output::print(if matches!(Reading::of(&text), Reading::NotAGrammar) { "not-a-grammar\n" } else { "grammar\n" })?;
    Ok(Status::Done)
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "cfg-lsp", &mut script);
    output::print(script)?;
    Ok(Status::Done)
}
