//! Formulas, and how they are decided. Nothing here knows the syntax tree.

pub mod bits;
mod bounds;
pub mod facts;
pub mod liquid;
pub mod obligation;
mod products;
mod proof;
mod relevance;
mod rewriting;
mod search;
mod smtlib;
pub mod term;
pub mod z3;
