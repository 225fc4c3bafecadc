//! Reads and prints the notations of context-free grammar files.
//!
//! Bytes become [`Text`]; a [`Reader`] keeps that text's tree and tokens up to date; and a pure function of the
//! tokens yields a [`Source`]: the grammar, with a map back to the text. [`Reading::of_file`] and [`FileReader`] do the
//! same for a file of any [`Format`].

mod context;
#[doc(hidden)]
pub mod empty_word;
mod encoding;
mod file_reader;
mod formats;
mod notation;
mod pragma;
pub mod print;
mod reader;
mod source;
mod span;
mod text;
mod threads;
mod undefined;
mod weight;
pub mod write;

pub use context::{Context, Edits, ImpliedParser, Note};
pub use encoding::{DecodeError, Encoding};
pub use file_reader::{FileReader, Origin};
pub use formats::Format;
pub use notation::{Notation, Style};
pub use pragma::Pragma;
pub use reader::{MAX_FILE_BYTES, Reader, Reading};
pub use source::{Alternative, Assumption, Expected, Occurrence, Problem, Role, Rule, Source, Spelling};
pub use span::Span;
pub use text::Text;
pub use threads::allow_threads;
pub use weight::parse_weight;
