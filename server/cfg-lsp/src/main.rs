//! The command line and the language server: two ways in to the same functions of `cfg_lsp_ide`.

mod cli;
mod files;
mod limits;
mod lsp;

/// Each keystroke frees one analysis and builds another, on different threads. glibc spends a fifth of the time on that.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    cfg_lsp_syntax::allow_threads(std::thread::available_parallelism().map_or(1, usize::from));
    cli::run().into()
}
