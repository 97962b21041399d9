//! One compact tree, and the front ends that build it.

mod field;
mod node;
mod operator;
mod tree;

pub use field::{Field, Float};
pub use node::{Flags, Keyword, Node};
pub use operator::{BinaryOp, LogicalOp, UnaryOp};
pub use tree::{Comment, List, NodeId, NodeMap, Tree};
