//! Reads and prints the notations of context-free grammar files.
//!
//! Bytes become [`Text`]; a [`Reader`] keeps that text's tree and tokens up to date; and a pure function of the
//! tokens yields a [`Source`]: the grammar, with a map back to the text. [`Reading::of_file`] and [`FileReader`] do the
//! same for a file of any [`Format`].

#[doc(hidden)]
pub mod empty_word;
mod encoding;
mod file_reader;
mod formats;
mod notation;
pub mod print;
mod source;
mod span;
mod text;
mod threads;
mod weight;
pub mod write;

pub use encoding::{DecodeError, Encoding};
pub use file_reader::{FileReader, Origin};
pub use formats::Format;
pub use formats::cfg::reader::Reader;
pub use notation::{Notation, Style};
pub use source::context::{Context, Edits, ImpliedParser, Note};
pub use source::pragma::Pragma;
pub use source::reading::{MAX_FILE_BYTES, Reading};
pub use source::{Alternative, Assumption, Expected, Occurrence, Problem, Role, Rule, Source, Spelling};
pub use span::Span;
pub use text::Text;
pub use threads::allow_threads;
pub use weight::parse_weight;
