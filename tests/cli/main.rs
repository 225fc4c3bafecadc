mod check;
mod conflicts;
mod fmt;
mod formats;
mod large;
mod verbs;
