//! Reads a text in the format that its file's name gives.

use std::sync::Arc;

use cfg_lsp_grammar::{Budget, Stop};

use crate::formats::{self, Format};
use crate::{MAX_FILE_BYTES, Reader, Reading, Source, Text};

type Files = dyn Fn(&str) -> Option<String> + Send + Sync;

/// Where a text comes from: a name, whose suffix chooses the format, and a way to the files that the text imports.
#[derive(Clone, Default)]
pub struct Origin {
    name: Box<str>,
    files: Option<Arc<Files>>,
}

impl Origin {
    pub fn named(name: &str) -> Self {
        Self { name: name.into(), files: None }
    }

    /// `files` gives the text at a path such as `lib/terms.lark`, which starts from the folder of this file and never
    /// leaves it. Without it, every import is missing.
    pub fn with_files(self, files: impl Fn(&str) -> Option<String> + Send + Sync + 'static) -> Self {
        Self { files: Some(Arc::new(files)), ..self }
    }

    pub fn format(&self) -> Format {
        Format::of_file(&self.name)
    }

    fn load(&self, path: &str) -> Option<String> {
        self.files.as_ref()?(path)
    }
}

impl Reading {
    /// Reads a file's text once.
    ///
    /// ```
    /// use cfg_lsp_syntax::{Origin, Reading};
    ///
    /// let reading = Reading::of_file(&Origin::named("sum.y"), "%token N\n%%\nsum: sum '+' N { $$ = $1 + $3; } | N;");
    /// assert_eq!(reading.into_source().unwrap().grammar.production_count(), 2);
    /// ```
    pub fn of_file(origin: &Origin, text: &str) -> Self {
        Self::importing(&origin.name, text, &|path| origin.load(path))
    }

    /// Like [`Self::of_file`], with a borrowed function for [`Origin::with_files`].
    pub fn importing(name: &str, text: &str, files: &dyn Fn(&str) -> Option<String>) -> Self {
        if text.len() > MAX_FILE_BYTES {
            return Reading::TooLarge;
        }
        let format = Format::of_file(name);
        let mut reading = formats::read(format, text, files);
        if let (Reading::Grammar(source), false) = (&mut reading, format == Format::Cfg) {
            source.context.file_name = name.into();
        }
        reading
    }
}

impl Source {
    /// Reads an edited text as the same file, with the imported files as they were.
    pub fn reread(&self, text: &str) -> Reading {
        let load = |path: &str| self.context.imports.iter().find(|(known, _)| known == path)?.1.clone();
        Reading::importing(&self.context.file_name, text, &load)
    }

    /// Like [`Self::reread`]. Only the reader of `.cfg` files looks at the budget as it goes.
    pub fn reread_within(&self, text: &str, budget: &Budget) -> Result<Reading, Stop> {
        match Format::of_file(&self.context.file_name) {
            Format::Cfg => Reading::of_within(text, budget),
            _ => budget.check().map(|()| self.reread(text)),
        }
    }
}

/// A [`Reader`] for a file of any format.
#[derive(Default)]
pub struct FileReader {
    origin: Origin,
    cfg: Reader,
}

impl FileReader {
    pub fn new(origin: Origin) -> Self {
        Self { origin, cfg: Reader::default() }
    }

    /// See [`Reader::read`].
    pub fn read(&mut self, text: Text) -> Reading {
        match self.origin.format() {
            Format::Cfg => self.cfg.read(text),
            _ => Reading::of_file(&self.origin, &text.rope().to_string()),
        }
    }
}
