//! The language server. This is the only code that knows the protocol.

mod capabilities;
mod commands;
mod diagnostics;
mod document;
mod editor;
mod features;
mod frames;
mod greeting;
mod handlers;
mod imports;
mod outbox;
mod parent;
mod positions;
mod present;
mod progress;
mod readings;
mod results;
mod session;
mod transport;
mod uris;

pub(crate) use transport::serve;
