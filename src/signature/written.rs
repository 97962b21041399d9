//! The names of the properties that a file gives to anything, read from syntax.
//!
//! Any module may add a property to an object that another made. So to infer mode a property is missing only if no
//! file of the project writes one of its name.

use rustc_hash::FxHashSet;

use crate::source::Name;
use crate::syntax::{Node, NodeId, Tree};

/// With `counts_members`, so do those of subclasses, which their base class may use.
pub fn written_names(tree: &Tree, counts_members: bool) -> FxHashSet<Name> {
    let (mut names, mut pending) = (FxHashSet::default(), vec![tree.root]);
    while let Some(node) = pending.pop() {
        match tree[node] {
            Node::Assign { target, op: None, .. }
            | Node::LogicalAssign { target, .. }
            | Node::ForIn { target, .. }
            | Node::ForOf { target, .. } => add_target(tree, target, &mut names),
            // As in `Object.defineProperty(object, "name", { … })`.
            Node::Call { args, .. } => {
                if let [_, key, descriptor] = *tree.list(args)
                    && let (Node::String { value }, Node::Object { .. }) = (tree[key], tree[descriptor])
                {
                    names.insert(value);
                }
            }
            Node::Class { heritage, members, .. } if counts_members && !heritage.is_empty() => {
                let key_of = |&member: &NodeId| {
                    if let Node::Method { key, .. } | Node::Field { key, .. } = tree[member] {
                        tree.name(key)
                    } else {
                        None
                    }
                };
                names.extend(tree.list(members).iter().filter_map(key_of));
            }
            _ => {}
        }
        tree.for_each_child(node, |child| pending.push(child));
    }
    names
}

fn add_target(tree: &Tree, target: NodeId, names: &mut FxHashSet<Name>) {
    match tree[target] {
        Node::Member { property, .. } => names.extend(tree.name(property)),
        Node::Index { index, .. } if let Node::String { value } = tree[index] => _ = names.insert(value),
        Node::Property { value: inner, .. }
        | Node::DefaultPattern { target: inner, .. }
        | Node::RestPattern { target: inner } => add_target(tree, inner, names),
        Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts } => {
            tree.list(parts).iter().for_each(|&part| add_target(tree, part, names))
        }
        _ => {}
    }
}
