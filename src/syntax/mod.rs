//! One compact tree, and the front ends that build it.

mod builder;
mod field;
mod flow;
mod jsdoc;
mod jsx_text;
mod limits;
mod literal;
mod node;
mod operator;
mod parse;
mod swc;
#[cfg(test)]
mod tests;
mod tree;

pub use builder::{Builder, Checkpoint, OpenList};
pub use field::{Field, Float};
pub use jsdoc::annotate;
pub use limits::{MAX_DEPTH, MAX_NESTING};
pub use node::{Flags, Keyword, Node};
pub use operator::{BinaryOp, LogicalOp, UnaryOp};
pub use parse::{Grammar, ParseOptions, Parsed, parse};
pub use tree::{Comment, List, NodeId, NodeMap, Tree};
