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
use tokio::sync::{Notify, watch};
use tokio::time::sleep;
use tower_lsp::Client;

use super::outbox::Outbox;
use super::session::Session;
use crate::limits;

/// Quicker work shows no progress of the server's own making, and reports come no oftener.
const INTERVAL: Duration = Duration::from_millis(150);

/// A flag for the worker, and a signal for the handler that waits for it.
type Cancel = (Arc<AtomicBool>, Arc<Notify>);

/// The cancel flags of the work in progress.
#[derive(Default)]
pub(super) struct Running {
    flags: Mutex<HashMap<ProgressToken, Cancel>>,
    started: AtomicU64,
}

impl Running {
    pub(super) fn cancel(&self, token: &ProgressToken) {
        if let Some((flag, signal)) = self.flags.lock().get(token) {
            flag.store(true, Ordering::Relaxed);
            signal.notify_one();
        }
    }
}

/// Cancels the work when dropped, which is what `$/cancelRequest` does to a handler. That is before the response is
/// sent, so the progress ends before it too.
pub(super) struct Work<'s> {
    running: &'s Running,
    bar: Arc<Bar>,
    signal: Arc<Notify>,
}

impl Work<'_> {
    /// Gives `None` as soon as the user cancels. On a huge grammar the worker may need longer to notice.
    pub(super) async fn unless_cancelled<T>(&self, answer: impl Future<Output = T>) -> Option<T> {
        tokio::select! {
            answer = answer => Some(answer),
            () = self.signal.notified() => None,
        }
    }
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        self.running.cancel(&self.bar.token);
        self.running.flags.lock().remove(&self.bar.token);
        self.bar.step(Phase::Shown, Phase::Ended, WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        *self.bar.phase.lock() = Phase::Ended;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Hidden,
    Shown,
    Ended,
}

struct Bar {
    title: String,
    token: ProgressToken,
    outbox: Outbox,
    phase: Mutex<Phase>,
}

impl Bar {
    /// Sends `value` only in the phase `from`.
    fn step(&self, from: Phase, to: Phase, value: WorkDoneProgress) {
        let mut phase = self.phase.lock();
        if *phase == from {
            *phase = to;
            let value = ProgressParamsValue::WorkDone(value);
            self.outbox.notify::<Progress>(&ProgressParams { token: self.token.clone(), value });
        }
    }

    fn show(&self) {
        let begin = WorkDoneProgressBegin { title: self.title.clone(), cancellable: Some(true), ..Default::default() };
        self.step(Phase::Hidden, Phase::Shown, WorkDoneProgress::Begin(begin));
    }

    async fn report(self: Arc<Self>, mut messages: watch::Receiver<String>) {
        while messages.changed().await.is_ok() {
            let report =
                WorkDoneProgressReport { message: Some(messages.borrow_and_update().clone()), ..Default::default() };
            self.step(Phase::Shown, Phase::Shown, WorkDoneProgress::Report(report));
            sleep(INTERVAL).await;
        }
    }
}

impl Running {
    /// A budget whose progress is shown in the editor for as long as the [`Work`] lives.
    pub(super) fn begin(
        &self,
        session: &Session,
        title: String,
        token: Option<ProgressToken>,
        time: Duration,
    ) -> (Budget, Work<'_>) {
        let is_clients = token.is_some();
        let token = token.unwrap_or_else(|| {
            ProgressToken::String(format!("cfg-lsp/{}", self.started.fetch_add(1, Ordering::Relaxed)))
        });
        let (flag, signal) = (Arc::<AtomicBool>::default(), Arc::<Notify>::default());
        self.flags.lock().insert(token.clone(), (flag.clone(), signal.clone()));
        let bar = Arc::new(Bar { title, token, outbox: session.outbox.clone(), phase: Mutex::new(Phase::Hidden) });
        let (sender, messages) = watch::channel(String::new());
        if is_clients {
            bar.show();
            tokio::spawn(bar.clone().report(messages));
        } else if session.editor().shows_progress {
            session.tell(|client| show_if_slow(client, bar.clone(), messages));
        }
        let budget = limits::budget(time)
            .with_cancel_flag(flag)
            .with_progress(move |message| _ = sender.send_replace(message.into()));
        (budget, Work { running: self, bar, signal })
    }
}

async fn show_if_slow(client: Client, bar: Arc<Bar>, messages: watch::Receiver<String>) {
    sleep(INTERVAL).await;
    let (is_running, token) = (*bar.phase.lock() == Phase::Hidden, bar.token.clone());
    if is_running && client.send_request::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token }).await.is_ok()
    {
        bar.show();
        bar.report(messages).await;
    }
}
