//! A file and the files that it imports, with all their names in one space.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::shared::{Definition, Import, Naming, Outline, Takes, excerpt};
use crate::{MAX_FILE_BYTES, Note, Problem, Span};

/// Real grammars import a handful. This ends imports that multiply.
const MOST_IMPORTS: usize = 100;

/// One file. The first of a list is the one being read.
pub(super) struct Unit<'t> {
    pub(super) text: Cow<'t, str>,
    pub(super) outline: Outline,
    /// The import in the first file that led to this one.
    pub(super) import: Option<Span>,
    pub(super) gives_rules: bool,
    /// Empty for the file being read, and for core rules.
    pub(super) path: String,
    parent: usize,
    prefix: String,
    renamed: FxHashMap<String, String>,
}

/// What came of the imports.
#[derive(Default)]
pub(super) struct Loaded {
    pub(super) texts: Vec<(String, Option<String>)>,
    pub(super) missing_rules: Vec<Note>,
    pub(super) missing_tokens: Vec<Note>,
    /// The names that missing files should have given.
    pub(super) excused: Vec<String>,
    /// Whether a missing file could have given any name.
    pub(super) excuses_all: bool,
    pub(super) problems: Vec<Problem>,
    missed: FxHashSet<String>,
}

impl<'t> Unit<'t> {
    fn new(text: Cow<'t, str>, outline: Outline) -> Self {
        let (path, prefix, renamed) = Default::default();
        Self { text, outline, import: None, gives_rules: true, path, parent: 0, prefix, renamed }
    }

    pub(super) fn written(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The start of a construct's text, without its comments.
    pub(super) fn excerpt(&self, span: Span) -> String {
        /// More would not fit an excerpt.
        const MOST_PARTS: usize = 20;
        let comments = &self.outline.comments;
        let later = &comments[comments.partition_point(|comment| comment.start() < span.start())..];
        let inside = later.iter().take_while(|comment| span.contains(**comment)).take(MOST_PARTS);
        let starts = [span.start()].into_iter().chain(inside.clone().map(|comment| comment.end()));
        let ends = inside.map(|comment| comment.start()).chain([span.end()]);
        excerpt(&starts.zip(ends).map(|(start, end)| excerpt(&self.text[start..end])).collect::<Vec<_>>().join(" "))
    }

    /// The name that the grammar shows.
    pub(super) fn name(&self, span: Span) -> Cow<'_, str> {
        let written = self.written(span);
        if self.outline.conventions.naming == Naming::Spaceless {
            written.trim_matches(['<', '>']).split_whitespace().collect::<Vec<_>>().join(" ").into()
        } else if self.outline.conventions.naming == Naming::Caseless {
            written.trim_matches(['<', '>']).into()
        } else if self.prefix.is_empty() {
            written.into()
        } else {
            // Lark keeps the `_` that inlines a rule in front.
            let (mark, stem) = written.split_at(usize::from(written.starts_with('_')));
            self.renamed.get(written).map_or_else(|| format!("{mark}{}{stem}", self.prefix).into(), |name| name.into())
        }
    }

    /// The same for all spellings of a name.
    pub(super) fn key(&self, span: Span) -> Cow<'_, str> {
        match self.outline.conventions.naming {
            Naming::Exact => self.name(span),
            Naming::Caseless => self.name(span).to_ascii_lowercase().into(),
            Naming::Spaceless => self.name(span).replace(' ', "").into(),
        }
    }

    fn path_to(&self, relative: &str) -> String {
        format!("{}{relative}", &self.path[..self.path.rfind('/').map_or(0, |slash| slash + 1)])
    }
}

/// The units in the order in which their rules take precedence: depth first, as the imports are written.
pub(super) fn load<'t>(
    definition: &Definition,
    text: &'t str,
    outline: Outline,
    files: &dyn Fn(&str) -> Option<String>,
) -> (Vec<Unit<'t>>, Loaded) {
    let core_rules = outline.conventions.core_rules;
    let mut pending: Vec<(usize, usize)> = (0..outline.imports.len()).rev().map(|index| (0, index)).collect();
    let (mut units, mut loaded) = (vec![Unit::new(text.into(), outline)], Loaded::default());
    let (mut bytes, mut tried) = (text.len(), 0);
    while let Some((parent, index)) = pending.pop() {
        let (importer, import) = (&units[parent], &units[parent].outline.imports[index]);
        let span = importer.import.unwrap_or(import.span);
        let gives_rules = importer.gives_rules && !matches!(import.takes, Takes::Tokens);
        let is_same = |unit: &Unit<'_>| {
            (unit.gives_rules || !gives_rules) && import.paths.iter().any(|path| importer.path_to(path) == unit.path)
        };
        // A file that several others import has nothing to add the second time, unless under other names.
        if !matches!(import.takes, Takes::Names { .. }) && units.iter().any(is_same) {
            continue;
        }
        tried += 1;
        if tried > MOST_IMPORTS || bytes > MAX_FILE_BYTES {
            let message =
                format!("expected at most {MOST_IMPORTS} imported files, of {} MB in all", MAX_FILE_BYTES >> 20);
            loaded.problems.push(Problem { span, message });
            loaded.excuses_all = true;
            break;
        }
        let mut paths = import.paths.iter().map(|path| importer.path_to(path));
        let Some((text, path)) = paths.find_map(|path| Some((loaded.text(&path, files)?, path))) else {
            loaded.miss(importer, import, span);
            continue;
        };
        let mut ancestors = std::iter::successors(Some(parent), |&unit| (unit > 0).then(|| units[unit].parent));
        if ancestors.any(|unit| units[unit].path == path) {
            continue;
        }
        bytes += text.len();
        let mut outline = (definition.outline)(&text);
        if outline.conventions.describes_characters && !units[0].outline.conventions.describes_characters {
            outline.make_tokens_of_rules();
        }
        if let Some(problem) = outline.problems.first().filter(|_| gives_rules && import.needs_rules(importer)) {
            let line = ropey::Rope::from_str(&text).byte_to_line(problem.span.start()) + 1;
            loaded.problems.push(Problem { span, message: format!("in `{path}`, line {line}: {}", problem.message) });
        }
        let (prefix, renamed) = match &import.takes {
            Takes::Names { names, prefix } => {
                let pair = |&(there, here)| (importer.written(there).into(), importer.name(here).into());
                (format!("{}{prefix}", importer.prefix), names.iter().map(pair).collect())
            }
            Takes::Tokens | Takes::Everything => (importer.prefix.clone(), importer.renamed.clone()),
        };
        pending.extend((0..outline.imports.len()).rev().map(|index| (units.len(), index)));
        let unit = Unit::new(text.into(), outline);
        units.push(Unit { import: Some(span), gives_rules, path, parent, prefix, renamed, ..unit });
    }
    if !core_rules.is_empty() {
        units.push(Unit::new(core_rules.into(), (definition.outline)(core_rules)));
    }
    (units, loaded)
}

impl Import {
    /// Whether the grammar is incomplete without the file. A token is whole without its definition.
    fn needs_rules(&self, importer: &Unit<'_>) -> bool {
        match &self.takes {
            Takes::Tokens => false,
            Takes::Everything => importer.gives_rules,
            Takes::Names { names, .. } => {
                let is_token = |here: Span| {
                    importer.outline.declared.binary_search_by_key(&here, |token| token.symbol.span).is_ok()
                };
                !names.iter().all(|&(_, here)| is_token(here))
            }
        }
    }
}

impl Loaded {
    fn text(&mut self, path: &str, files: &dyn Fn(&str) -> Option<String>) -> Option<String> {
        if let Some((_, text)) = self.texts.iter().find(|(known, _)| known == path) {
            return text.clone();
        }
        self.texts.push((path.into(), files(path)));
        self.texts[self.texts.len() - 1].1.clone()
    }

    fn miss(&mut self, importer: &Unit<'_>, import: &Import, span: Span) {
        let path = importer.path_to(&import.paths[0]);
        match &import.takes {
            Takes::Names { names, .. } => self.excused.extend(names.iter().map(|&(_, here)| importer.key(here).into())),
            Takes::Everything => self.excuses_all |= importer.gives_rules,
            Takes::Tokens => {}
        }
        let (findings, consequence) = match import.needs_rules(importer) {
            true => (&mut self.missing_rules, "its rules are left out"),
            false => (&mut self.missing_tokens, "its tokens are known only as this file writes them"),
        };
        if !self.missed.insert(path.clone()) {
            return;
        }
        findings.push(Note { span, message: format!("`{path}` cannot be read, so {consequence}"), is_widening: false });
    }
}
