//! The files that an open document imports. An open one is read as the editor has it, and any other from disk.

use std::collections::BTreeSet;
use std::sync::{Arc, Weak};

use cfg_lsp_syntax::{Format, Origin};
use lsp_types::{Registration, Url};
use parking_lot::Mutex;
use serde_json::json;

use super::document::Document;
use super::session::Session;
use super::uris;
use crate::files;

/// A document whose format is that of its suffix, or else that of the editor's name for its language.
pub(super) fn open(session: &Arc<Session>, uri: &Url, language: &str, text: &str, version: i32) -> Document {
    let by_language = Format::from_key(language).filter(|_| Format::of_file(uri.path()) == Format::Cfg);
    let name = by_language.map_or(uri.path().into(), |format| format!("{}.{}", uri.path(), format.suffixes()[0]));
    let imports: Arc<Mutex<BTreeSet<Url>>> = Arc::default();
    let (session, uri, asked) = (Arc::downgrade(session), uri.clone(), imports.clone());
    let origin = Origin::named(&name).with_files(move |path| {
        let imported = uri.join(path).ok()?;
        // Noted first, so that no change can slip in between the reading and the noting.
        asked.lock().insert(imported.clone());
        load(&session, &imported)
    });
    Document::new(origin, imports, text, version)
}

fn load(session: &Weak<Session>, uri: &Url) -> Option<String> {
    let rope = |(open, document): (&Url, &Document)| uris::are_same(open, uri).then(|| document.rope().clone());
    let open = session.upgrade()?.documents.lock().iter().find_map(rope);
    open.map(String::from).or_else(|| files::import(&uris::path_of(uri)?))
}

/// Has the documents that import `uri` read again.
pub(super) fn follow(session: &Session, uri: &Url) {
    let mut has_importers = false;
    for importer in session.documents.lock().values_mut().filter(|document| document.imports(uri)) {
        importer.read_again();
        has_importers = true;
    }
    if has_importers {
        session.refresh();
    }
}

/// Asks the client to say when a file that can be imported changes on disk.
pub(super) fn watch(session: &Session) {
    if session.editor().watches_files {
        let suffixes: Vec<&str> =
            Format::all().filter(|format| format.imports()).flat_map(Format::suffixes).copied().collect();
        let registration = Registration {
            id: "imports".into(),
            method: "workspace/didChangeWatchedFiles".into(),
            register_options: Some(json!({"watchers": [{"globPattern": format!("**/*.{{{}}}", suffixes.join(","))}]})),
        };
        session.tell(|client| async move { client.register_capability(vec![registration]).await });
    }
}
