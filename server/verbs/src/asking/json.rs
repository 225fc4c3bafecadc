//! Shapes of JSON that serde does not derive.

use serde::{Serialize, Serializer};

/// An object whose keys keep their order.
pub(crate) fn object<S: Serializer>(entries: &[(String, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
}
