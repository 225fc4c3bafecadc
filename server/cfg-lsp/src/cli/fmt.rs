use std::path::{Path, PathBuf};

use cfg_lsp_ide::{Edit, File, Settings, format};

use super::output::{self, Error, Status};
use super::paths;
use crate::files;

#[derive(clap::Args)]
pub(super) struct Fmt {
    /// Files, folders to search, or `-` to format standard input onto standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing, but name the files that would change
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    search: paths::Search,
}

impl Fmt {
    pub(super) fn run(&self) -> Result<Status, Error> {
        Ok(self.search.for_each_file(&self.paths, |path, is_named| self.file(path, is_named)))
    }

    fn file(&self, path: &Path, is_named: bool) -> Result<Status, Error> {
        let fail = |message: &str| Error::unusable(message).in_file(path);
        let loaded = files::load_candidate(path, is_named).map_err(|error| Error::loading(path, &error))?;
        let Some((text, encoding)) = loaded else { return Ok(Status::Done) };
        let file = File::from(files::reading(path, &text));
        let Some(analysis) = file.analysis() else {
            return if is_named {
                Err(fail(&file.diagnostics(&Settings::default())[0].message))
            } else {
                Ok(Status::Done)
            };
        };
        if !analysis.source().context.edits.lays_out {
            let (name, title) = (output::shown(path), analysis.source().context.title.unwrap_or("such"));
            output::note(&format!("{name} is left as it is, since cfg-lsp does not lay out {title} files"));
            return Ok(Status::Done);
        }
        if !analysis.source().problems.is_empty() {
            output::warn(&format!("{}: rules with syntax errors are left as they are", output::shown(path)));
        }
        let formatted = Edit::apply(&analysis.source().rope, &format::format(analysis));
        let bytes =
            || encoding.encode(&formatted).ok_or_else(|| fail("the result cannot be written in the file's encoding"));
        match (self.check, formatted == text) {
            (true, false) => {
                output::print(format!("{} is not formatted\n", output::shown(path)))?;
                return Ok(Status::Found);
            }
            (false, _) if files::is_stdin(path) => output::print(bytes()?)?,
            (false, false) => files::replace(path, &bytes()?).map_err(|error| fail(&error.to_string()))?,
            (_, true) => {}
        }
        Ok(Status::Done)
    }
}
