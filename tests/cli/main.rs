mod check;
mod compare;
mod conflicts;
mod fmt;
mod formats;
mod large;
#[cfg(unix)]
mod nltk;
mod verbs;
mod words;
