mod check;
mod conflicts;
mod fmt;
mod large;
mod verbs;
