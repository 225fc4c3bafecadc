//! The features of `cfg_lsp_ide` in the protocol's types. These run on workers.

pub(super) mod actions;
pub(super) mod editing;
pub(super) mod navigation;
pub(super) mod reading;
pub(super) mod tokens;
pub(super) mod workspace;
