//! How things are written for people. The other crates of cfg-lsp share it; it is no part of the stable interface.

pub mod bounds;
pub mod conflicts;
pub mod display;
pub(crate) mod escapes;
pub(crate) mod outline;
pub(crate) mod speller;
pub mod trees;
pub mod word;
