//! The way to the client: a thread that writes frames, so that a client which is slow to read blocks nothing else.

use std::io::{self, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use lsp_types::notification::Notification;
use serde::Serialize;

/// A message is serialised on the writer's thread, which also frees it. `None` ends that thread.
type Letter = Option<Box<dyn FnOnce() -> serde_json::Result<Vec<u8>> + Send>>;

#[derive(Clone)]
pub(super) struct Outbox(Sender<Letter>);

impl Outbox {
    pub(super) fn open() -> io::Result<(Self, JoinHandle<io::Result<()>>)> {
        let (sender, letters) = channel();
        Ok((Self(sender), thread::Builder::new().name("output".into()).spawn(move || write_frames(&letters))?))
    }

    pub(super) fn send(&self, message: impl Serialize + Send + 'static) {
        let _ = self.0.send(Some(Box::new(move || serde_json::to_vec(&message))));
    }

    /// Serialises at once, on the thread that has the parameters in its cache.
    ///
    /// tower-lsp's client would first copy them into a tree of JSON values, which costs more than the rest.
    pub(super) fn notify<N: Notification>(&self, params: &N::Params) {
        #[derive(Serialize)]
        struct Message<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        let body = serde_json::to_vec(&Message { jsonrpc: "2.0", method: N::METHOD, params });
        let _ = self.0.send(Some(Box::new(|| body)));
    }

    /// Waits briefly for what was sent to be written: an editor that has stopped reading must not keep the server alive.
    pub(super) fn close(self, writer: &JoinHandle<io::Result<()>>) {
        let _ = self.0.send(None);
        for _ in (0..100).take_while(|_| !writer.is_finished()) {
            thread::sleep(Duration::from_millis(5));
        }
    }
}

fn write_frames(letters: &Receiver<Letter>) -> io::Result<()> {
    let mut output = io::stdout().lock();
    while let Ok(Some(letter)) = letters.recv() {
        let body = letter()?;
        output.write_all(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat())?;
        output.flush()?;
    }
    Ok(())
}
