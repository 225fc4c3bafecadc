//! The main loop. It stands in for tower-lsp's own, which ends on a bad frame or a panic and hangs on `exit`.

use std::io::{self, Write};
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, mpsc};
use std::thread;

use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::mpsc::{Receiver, channel};
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service;

use super::frames::{self, Incoming};
use super::handlers::Server;
use super::session::Session;

/// Messages read ahead of the main loop.
const BACKLOG: usize = 256;

enum Outgoing {
    Request(Request),
    Response(Response),
    End,
}

/// Serves until `exit`, or until the editor is gone. Returns whether `shutdown` came first.
pub(crate) fn serve() -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let (inbox, incoming) = channel(BACKLOG);
    thread::Builder::new().name("input".into()).spawn(move || {
        let mut input = io::stdin().lock();
        while frames::read(&mut input).ok().flatten().is_some_and(|message| inbox.blocking_send(message).is_ok()) {}
    })?;
    let (outbox, outgoing) = mpsc::channel();
    let writer = thread::Builder::new().name("output".into()).spawn(move || write_messages(&outgoing))?;
    let was_shut_down = runtime.block_on(main_loop(incoming, &outbox));
    runtime.shutdown_background();
    let _ = outbox.send(Outgoing::End);
    // An editor that has stopped reading must not keep the server alive.
    for _ in (0..100).take_while(|_| !writer.is_finished()) {
        thread::sleep(std::time::Duration::from_millis(5));
    }
    Ok(was_shut_down)
}

fn write_messages(outgoing: &mpsc::Receiver<Outgoing>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    loop {
        let body = match outgoing.recv() {
            Ok(Outgoing::Request(request)) => serde_json::to_vec(&request)?,
            Ok(Outgoing::Response(response)) => serde_json::to_vec(&response)?,
            Ok(Outgoing::End) | Err(_) => return Ok(()),
        };
        output.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
        output.write_all(&body)?;
        output.flush()?;
    }
}

async fn main_loop(mut incoming: Receiver<Incoming>, outbox: &mpsc::Sender<Outgoing>) -> bool {
    let (mut service, socket) = LspService::build(|client| Server(Arc::new(Session::new(client))))
        .custom_method("window/workDoneProgress/cancel", Server::cancel_progress)
        .finish();
    let session = service.inner().0.clone();
    let (mut to_client, mut answers) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(async move {
        while to_client.next().await.is_some_and(|request| forward.send(Outgoing::Request(request)).is_ok()) {}
    });

    let mut was_shut_down = false;
    loop {
        let message = tokio::select! {
            message = incoming.recv() => message,
            () = session.editor_is_gone.notified() => None,
        };
        match message {
            Some(Incoming::Request(request)) if request.method() != "exit" => {
                was_shut_down |= request.method() == "shutdown";
                dispatch(&mut service, request, outbox.clone()).await;
            }
            Some(Incoming::Response(response)) => _ = answers.send(response).await,
            Some(Incoming::Refusal(response)) => _ = outbox.send(Outgoing::Response(response)),
            Some(Incoming::Request(_)) | None => break,
        }
    }
    session.results.remove();
    was_shut_down
}

/// Runs a handler up to its first wait before the next message is looked at, so that edits and snapshots are in order.
async fn dispatch(service: &mut LspService<Server>, request: Request, outbox: mpsc::Sender<Outgoing>) {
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
            let _ = outbox.send(Outgoing::Response(response));
        }
    }));
    if handling.as_mut().now_or_never().is_none() {
        tokio::spawn(handling);
    }
}
