//! Workspace symbols: the heads of open grammars, and of those on disk in the workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use cfg_lsp_ide::navigation::matches_query;
use cfg_lsp_syntax::{Reading, Source};
use lsp_types::{Location, Range, SymbolInformation, Url};
use parking_lot::Mutex;
use tower_lsp::jsonrpc::Result;

use super::navigation::symbol;
use crate::files;
use crate::lsp::positions::{Positions, Unit};
use crate::lsp::session::{Session, on_worker};

const MOST_SYMBOLS: usize = 1_000;
/// Files and folders looked at under one workspace folder.
const MOST_ENTRIES: usize = 20_000;

type Heads = Vec<(String, Range)>;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) folders: Mutex<BTreeSet<PathBuf>>,
    /// With the time at which each file was last changed.
    known: Mutex<BTreeMap<PathBuf, (Option<SystemTime>, Heads)>>,
}

pub(crate) async fn symbols(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let open: Vec<Url> = session.documents.lock().keys().cloned().collect();
    let mut found = Vec::new();
    for uri in &open {
        let query = query.clone();
        let search = move |context: crate::lsp::session::Context<'_>| {
            Some(matching(&heads(context.analysis.source(), context.editor.unit), &query, context.uri))
        };
        found.extend(session.query(uri.clone(), search).await?.into_iter().flatten());
    }
    let (workspace, unit) = (session.workspace.clone(), session.editor().unit);
    let open: BTreeSet<PathBuf> = open.iter().filter_map(|uri| uri.to_file_path().ok()).collect();
    on_worker(move || {
        found.extend(workspace.search(&query, &open, unit));
        // The shortest names are the closest matches.
        found.sort_by_key(|symbol: &SymbolInformation| symbol.name.len());
        found.truncate(MOST_SYMBOLS);
        found
    })
    .await
}

impl Workspace {
    fn search(&self, query: &str, except: &BTreeSet<PathBuf>, unit: Unit) -> Vec<SymbolInformation> {
        let folders = self.folders.lock().clone();
        let paths: BTreeSet<PathBuf> =
            folders.iter().flat_map(|folder| files::candidates(folder, MOST_ENTRIES)).flatten().collect();
        let mut known = self.known.lock();
        known.retain(|path, (changed, _)| paths.contains(path) && *changed == last_change(path));
        let mut found = Vec::new();
        for path in paths.difference(except) {
            let (_, heads) = known.entry(path.clone()).or_insert_with(|| {
                let changed = last_change(path);
                let source = files::load(path).ok().and_then(|(text, _)| Reading::of(&text).into_source());
                (changed, source.map_or(Vec::new(), |source| heads(&source, unit)))
            });
            found.extend(Url::from_file_path(path).iter().flat_map(|uri| matching(heads, query, uri)));
        }
        found
    }
}

fn last_change(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

fn heads(source: &Source, unit: Unit) -> Heads {
    let positions = Positions { rope: &source.rope, unit };
    source
        .grammar
        .heads()
        .map(|head| (source.grammar.name(head).into(), positions.range(source.definition(head))))
        .collect()
}

fn matching(heads: &Heads, query: &str, uri: &Url) -> Vec<SymbolInformation> {
    let found = heads.iter().filter(|(name, _)| matches_query(name, query));
    found.map(|(name, range)| symbol(name.clone(), Location::new(uri.clone(), *range))).collect()
}
