//! Grounds a Datalog program as a grammar.
