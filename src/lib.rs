//! Millrace: a static type checker for JavaScript. Each module imports only those listed before it in
//! `docs/architecture.md`.

pub mod bind;
pub mod check;
pub mod diagnostic;
pub mod node;
pub mod project;
pub mod query;
pub mod signature;
pub mod solve;
pub mod source;
pub mod syntax;
pub mod types;
pub mod verify;
