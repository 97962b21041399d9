//! One compact tree, and the front ends that build it.

mod builder;
mod field;
mod node;
mod operator;
mod parse;
mod tree;

pub use builder::{Builder, Checkpoint, OpenList};
pub use field::{Field, Float};
pub use node::{Flags, Keyword, Node};
pub use operator::{BinaryOp, LogicalOp, UnaryOp};
pub use parse::{Grammar, ParseOptions, Parsed, parse};
pub use tree::{Comment, List, NodeId, NodeMap, Tree};
