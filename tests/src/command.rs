use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The program that `CFG_LSP_BINARY` names, or else a fresh build: optimised for a benchmark, and not for a test.
pub fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> = LazyLock::new(|| {
        if let Some(path) = std::env::var_os("CFG_LSP_BINARY") {
            return repository().join(path);
        }
        let mut cargo = Command::new(env!("CARGO"));
        let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
        cargo.args(["build", "--profile", profile, "--message-format=json"]).current_dir(repository());
        let built = cargo.stderr(Stdio::inherit()).output().unwrap();
        assert!(built.status.success(), "the server does not build");
        let messages = serde_json::Deserializer::from_slice(&built.stdout).into_iter::<Value>();
        messages.filter_map(|message| Some(message.ok()?["executable"].as_str()?.into())).last().unwrap()
    });
    &BINARY
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }
}

/// Runs the binary with arguments that are separated by spaces.
pub fn run(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    run_in(repository(), arguments, input.as_ref())
}

fn run_in(folder: &Path, arguments: &str, input: &[u8]) -> Outcome {
    let mut command = Command::new(binary());
    command.args(arguments.split(' ')).current_dir(folder).env_remove("CLICOLOR_FORCE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A verb that refuses its arguments does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().expect("killed by a signal"),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

/// A temporary folder of files.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, content) in files {
            std::fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            std::fs::write(folder.path(name), content).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        run_in(self.0.path(), arguments, b"")
    }
}
