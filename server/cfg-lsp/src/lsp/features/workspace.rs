//! Workspace symbols: the heads of open grammars, and of those on disk in the workspace's folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use cfg_lsp_grammar::Symbol;
use cfg_lsp_ide::navigation::matches_query;
use cfg_lsp_syntax::{Format, Source};
use lsp_types::{Location, Range, SymbolInformation, Url};
use parking_lot::Mutex;
use tower_lsp::jsonrpc::Result;

use super::navigation::symbol;
use crate::files;
use crate::lsp::positions::{Positions, Unit};
use crate::lsp::session::{Context, Session, on_worker};
use crate::lsp::uris;

/// Editors filter a list this long without a pause.
const MOST_SYMBOLS: usize = 1_000;
/// Files and folders looked at under one workspace folder, so that a home folder is not walked for minutes.
const MOST_ENTRIES: usize = 20_000;

type Heads = Vec<(String, Range)>;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) folders: Mutex<BTreeSet<Url>>,
    /// With the time at which each file was last changed.
    known: Mutex<BTreeMap<PathBuf, (Option<SystemTime>, Heads)>>,
}

pub(crate) async fn symbols(
    session: &Session,
    workspace: Arc<Workspace>,
    query: String,
) -> Result<Vec<SymbolInformation>> {
    let open: Vec<Url> = session.documents.lock().keys().cloned().collect();
    let mut found = Vec::new();
    for uri in &open {
        let query = query.clone();
        let search = move |context: Context<'_>| {
            Some(matching(&heads(context.analysis.source(), context.editor.unit), &query, context.uri))
        };
        found.extend(session.query(uri.clone(), search).await?.into_iter().flatten());
    }
    let (unit, settings) = (session.editor().unit, session.settings());
    let formats: Vec<Format> = Format::all().filter(|format| !settings.formats_off.contains(format)).collect();
    let open: BTreeSet<PathBuf> = open.iter().filter_map(uris::path_of).collect();
    on_worker(move || {
        found.extend(workspace.search(&query, &open, &formats, unit));
        // The shortest names are the closest matches.
        found.sort_by_key(|symbol: &SymbolInformation| symbol.name.len());
        found.truncate(MOST_SYMBOLS);
        found
    })
    .await
}

impl Workspace {
    fn search(
        &self,
        query: &str,
        except: &BTreeSet<PathBuf>,
        formats: &[Format],
        unit: Unit,
    ) -> Vec<SymbolInformation> {
        let folders = self.folders.lock().clone();
        let mut paths: BTreeMap<PathBuf, Url> = BTreeMap::new();
        for (uri, folder) in folders.iter().filter_map(|uri| Some((uri, uris::path_of(uri)?))) {
            let with_uri = |path: PathBuf| uris::below(uri, path.strip_prefix(&folder).ok()?).map(|uri| (path, uri));
            paths.extend(files::candidates(&folder, formats.to_vec(), MOST_ENTRIES).flatten().filter_map(with_uri));
        }
        let mut known = self.known.lock();
        known.retain(|path, (changed, _)| paths.contains_key(path) && *changed == last_change(path));
        let mut found = Vec::new();
        for (path, uri) in paths.iter().filter(|(path, _)| !except.contains(*path)) {
            let (_, heads) = known.entry(path.clone()).or_insert_with(|| {
                let changed = last_change(path);
                let source = files::load(path).ok().and_then(|(text, _)| files::reading(path, &text).into_source());
                (changed, source.map_or(Vec::new(), |source| heads(&source, unit)))
            });
            found.extend(matching(heads, query, uri));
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
        .filter(|&head| !source.context.borrowed.contains(&Symbol::Var(head)))
        .map(|head| (source.grammar.name(head).into(), positions.range(source.definition(head))))
        .collect()
}

fn matching(heads: &Heads, query: &str, uri: &Url) -> Vec<SymbolInformation> {
    let found = heads.iter().filter(|(name, _)| matches_query(name, query));
    found.map(|(name, range)| symbol(name.clone(), Location::new(uri.clone(), *range))).collect()
}
