//! The command line and the language server: two ways in to the same functions of `cfg_lsp_ide`.

mod cli;
mod files;
mod limits;
mod lsp;

fn main() -> std::process::ExitCode {
    cli::run().into()
}
