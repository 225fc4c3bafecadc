//! The language server. This is the only code that knows the protocol.

mod capabilities;
mod commands;
mod diagnostics;
mod document;
mod features;
mod frames;
mod handlers;
mod outbox;
mod parent;
mod positions;
mod present;
mod progress;
mod readings;
mod session;
mod transport;

pub(crate) use transport::serve;
