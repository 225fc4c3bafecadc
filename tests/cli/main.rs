mod check;
mod compare;
mod conflicts;
mod fmt;
mod formats;
mod large;
mod verbs;
mod words;
