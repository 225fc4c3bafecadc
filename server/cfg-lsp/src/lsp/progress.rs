//! Progress and cancellation for one long request.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use cfg_lsp_grammar::Budget;
use lsp_types::notification::Progress;
use lsp_types::request::WorkDoneProgressCreate;
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};
use parking_lot::Mutex;
use tokio::sync::watch;
use tokio::time::{sleep, timeout};
use tower_lsp::Client;

use super::session::Session;
use crate::limits;

/// Quicker work shows no progress of the server's own making, and reports come no oftener.
const INTERVAL: Duration = Duration::from_millis(150);

/// The cancel flags of the work in progress.
#[derive(Default)]
pub(super) struct Running {
    flags: Mutex<HashMap<ProgressToken, Arc<AtomicBool>>>,
    started: AtomicU64,
}

impl Running {
    pub(super) fn cancel(&self, token: &ProgressToken) {
        if let Some(flag) = self.flags.lock().get(token) {
            flag.store(true, Ordering::Relaxed);
        }
    }
}

/// Cancels the work when dropped, which is what `$/cancelRequest` does to a handler.
pub(super) struct Work<'s> {
    running: &'s Running,
    token: ProgressToken,
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        self.running.cancel(&self.token);
        self.running.flags.lock().remove(&self.token);
    }
}

/// A budget whose progress is shown in the editor for as long as it lives.
pub(super) fn begin<'s>(
    session: &'s Session,
    title: String,
    token: Option<ProgressToken>,
    time: Duration,
) -> (Budget, Work<'s>) {
    let (running, is_clients) = (&session.running, token.is_some());
    let token = token.unwrap_or_else(|| {
        ProgressToken::String(format!("cfg-lsp/{}", running.started.fetch_add(1, Ordering::Relaxed)))
    });
    let flag = Arc::<AtomicBool>::default();
    running.flags.lock().insert(token.clone(), flag.clone());
    let (sender, messages) = watch::channel(String::new());
    if is_clients || session.editor().shows_progress {
        session.tell(|client| show(client, title, token.clone(), is_clients, messages));
    }
    let budget = limits::budget(time)
        .with_cancel_flag(flag)
        .with_progress(move |message| _ = sender.send_replace(message.into()));
    (budget, Work { running, token })
}

async fn show(
    client: Client,
    title: String,
    token: ProgressToken,
    is_clients: bool,
    mut messages: watch::Receiver<String>,
) {
    if !is_clients {
        let ends_soon = timeout(INTERVAL, async { while messages.changed().await.is_ok() {} }).await.is_ok();
        if ends_soon
            || client
                .send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() })
                .await
                .is_err()
        {
            return;
        }
    }
    let send = |value| {
        client.send_notification::<Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(value),
        })
    };
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, cancellable: Some(true), ..Default::default() })).await;
    while messages.changed().await.is_ok() {
        let message = Some(messages.borrow_and_update().clone());
        send(WorkDoneProgress::Report(WorkDoneProgressReport { message, ..Default::default() })).await;
        sleep(INTERVAL).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
