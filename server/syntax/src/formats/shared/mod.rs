//! What the formats other than `cfg` are made of: a scanner, a parser of bodies, and the outline that they fill.

mod body;
mod code;
mod outline;
mod scanner;
mod token;

pub(super) use self::body::{Expr, Node};
pub(super) use self::outline::{Again, Conventions, Declared, Fit, Import, Naming, Outline, RawRule, Remark, Takes};
pub(super) use self::scanner::{Scanner, is_line_end};
pub(super) use self::token::{Count, Kind, Terminal, Token, span_of};

/// All that the rest of the crate knows of a format.
pub(super) struct Definition {
    /// Its name in settings, and then what else editors call it.
    pub(super) keys: &'static [&'static str],
    pub(super) title: &'static str,
    pub(super) suffixes: &'static [&'static str],
    /// Whether the notations of `.cfg` files commonly go by its suffix too.
    pub(super) shares_suffix: bool,
    /// Ends "this is …" for a file that is mostly in some other notation.
    pub(super) otherwise: &'static str,
    /// What the reader of `.cfg` files calls it, where that knows it and refuses it.
    pub(super) refused_as: Option<&'static str>,
    pub(super) imports: bool,
    /// Whether its own tool takes a name. The reader may take more, but a renaming must not.
    pub(super) allows_name: fn(&str) -> bool,
    pub(super) outline: fn(&str) -> Outline,
}

/// A user's text for a message or a helper's name: on one line, and cut short if it is long.
pub(crate) fn excerpt(text: &str) -> String {
    /// Fits a line of a message beside the words round it.
    const LONGEST: usize = 40;
    let text = &text[..text.floor_char_boundary(LONGEST * 20)];
    let mut chars = text.split_whitespace().flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
    let mut short: String = chars.by_ref().take(LONGEST).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    short.extend(chars.next().map(|_| '…'));
    short
}
