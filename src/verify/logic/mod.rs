//! Formulas, and how they are decided.

#[expect(dead_code)]
pub mod z3;
