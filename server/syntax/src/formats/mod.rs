//! One folder for each format.

pub(crate) mod cfg;
