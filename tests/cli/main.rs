mod check;
mod fmt;
mod large;
mod verbs;
