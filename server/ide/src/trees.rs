//! Derivation trees, drawn as text and written as JSON.
