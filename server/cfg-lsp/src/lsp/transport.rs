//! The main loop. It stands in for tower-lsp's own, which ends on a bad frame or a panic and hangs on `exit`.

use std::io;
use std::panic::AssertUnwindSafe;
use std::thread;

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc::{Receiver, channel};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service;

use super::frames::{self, Incoming};
use super::greeting;
use super::handlers::Server;
use super::outbox::Outbox;
use super::session::Session;

/// Messages read ahead of the main loop.
const BACKLOG: usize = 256;

/// Serves until `exit`, or until the editor is gone. Returns whether `shutdown` came first.
pub(crate) fn serve() -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (inbox, incoming) = channel(BACKLOG);
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = io::stdin().lock();
        while frames::read(&mut input).ok().flatten().is_some_and(|message| inbox.blocking_send(message).is_ok()) {}
    })?;
    let (outbox, writer) = Outbox::open()?;
    let was_shut_down = runtime.block_on(main_loop(incoming, &outbox));
    runtime.shutdown_background();
    outbox.close(&writer);
    Ok(was_shut_down)
}

async fn main_loop(mut incoming: Receiver<Incoming>, outbox: &Outbox) -> bool {
    let (mut service, socket) = LspService::build(|client| Server::new(Session::new(client, outbox.clone())))
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let session = service.inner().session.clone();
    let (to_client, mut answers) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(to_client.for_each(move |request| {
        forward.send(request);
        std::future::ready(())
    }));

    let mut was_shut_down = false;
    loop {
        let message = tokio::select! {
            message = incoming.recv() => message,
            () = session.editor_is_gone.notified() => None,
        };
        match message {
            Some(Incoming::Request(request)) if request.method() == "initialize" => {
                dispatch(&mut service, greeting::without_the_unknown(request), outbox.clone()).await;
            }
            Some(Incoming::Request(request)) if request.method() != "exit" => {
                was_shut_down |= request.method() == "shutdown";
                dispatch(&mut service, request, outbox.clone()).await;
            }
            Some(Incoming::Response(response)) => _ = answers.send(response).await,
            Some(Incoming::Refusal(response)) => outbox.send(response),
            Some(Incoming::Request(_)) | None => break,
        }
    }
    service.inner().commands.results.remove();
    was_shut_down
}

/// Runs a handler up to its first wait before the next message is looked at, so that edits and snapshots are in order.
async fn dispatch(service: &mut LspService<Server>, request: Request, outbox: Outbox) {
    let id = request.id().cloned();
    if std::future::poll_fn(|context| service.poll_ready(context)).await.is_err() {
        return;
    }
    let mut handling = Box::pin(AssertUnwindSafe(service.call(request)).catch_unwind().map(move |outcome| {
        let response = match outcome {
            Ok(handled) => handled.ok().flatten(),
            Err(_panic) => id.map(|id| Response::from_error(id, Error::internal_error())),
        };
        if let Some(response) = response {
            outbox.send(response);
        }
    }));
    if handling.as_mut().now_or_never().is_none() {
        tokio::spawn(handling);
    }
}
