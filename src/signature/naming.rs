//! The property names of a file, read from syntax.
//!
//! Any module may add a property to an object that another made. So to infer mode a property is missing only if no
//! file of the project writes one of its name.

use rustc_hash::FxHashSet;

use super::read_exports::for_each_declared;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// It is given to an object that exists already, or is a subclass's member, which its base class may use.
    Written(Name),
    /// It is a key of a literal, a member of a class or type, or a string that could serve as a key.
    Listed(Name),
}

pub fn namings(tree: &Tree) -> FxHashSet<Naming> {
    let mut found = FxHashSet::default();
    let key_of = |&member: &NodeId| key_name(tree, member);
    if let (Node::Program { body }, true) = (tree[tree.root], is_script(tree)) {
        // What a script declares is a property of the global object.
        for &statement in tree.list(body) {
            for_each_declared(tree, statement, &mut |name, _| _ = found.insert(Naming::Written(name)));
        }
    }
    for_each_node(tree, |node| {
        names_written_by(tree, node, &mut |name| _ = found.insert(Naming::Written(name)));
        match tree[node] {
            Node::Class { heritage, members, .. } if !heritage.is_empty() => {
                found.extend(tree.list(members).iter().filter_map(key_of).map(Naming::Written))
            }
            Node::Object { members } => found.extend(tree.list(members).iter().filter_map(key_of).map(Naming::Listed)),
            Node::Method { .. } | Node::Field { .. } => found.extend(key_of(&node).map(Naming::Listed)),
            Node::JsxAttribute { name, .. } => found.extend(tree.name(name).map(Naming::Listed)),
            Node::String { value } if value.as_str().chars().all(|it| it.is_alphanumeric() || it == '_') => {
                found.insert(Naming::Listed(value));
            }
            _ => {}
        }
    });
    found
}

/// Whether a file neither imports nor exports, and so may share its names with others.
pub fn is_script(tree: &Tree) -> bool {
    !tree.nodes().any(|node| match tree[node] {
        Node::Import { .. }
        | Node::ExportDeclaration { .. }
        | Node::ExportDefault { .. }
        | Node::ExportList { .. }
        | Node::ExportAll { .. } => !tree.is_added(node),
        Node::Call { callee: subject, .. } | Node::Member { object: subject, .. } => {
            matches!(tree[subject], Node::Identifier { name: names::REQUIRE | names::MODULE | names::EXPORTS })
        }
        _ => false,
    })
}

/// The names of the properties that a file gives to objects that exist already.
pub fn written_names(tree: &Tree) -> FxHashSet<Name> {
    let mut names = FxHashSet::default();
    for_each_node(tree, |node| names_written_by(tree, node, &mut |name| _ = names.insert(name)));
    names
}

fn for_each_node(tree: &Tree, mut visit: impl FnMut(NodeId)) {
    let mut pending = vec![tree.root];
    while let Some(node) = pending.pop() {
        visit(node);
        tree.for_each_child(node, |child| pending.push(child));
    }
}

fn key_name(tree: &Tree, member: NodeId) -> Option<Name> {
    let (Node::Property { key, .. } | Node::Method { key, .. } | Node::Field { key, .. }) = tree[member] else {
        return None;
    };
    tree.name(key)
}

fn names_written_by(tree: &Tree, node: NodeId, add: &mut impl FnMut(Name)) {
    let member_name = |node| if let Node::Member { property, .. } = tree[node] { tree.name(property) } else { None };
    match tree[node] {
        Node::Assign { target, op: None, value } if member_name(target) == Some(names::PROTOTYPE) => {
            add(names::PROTOTYPE);
            add_keys(tree, value, add);
        }
        Node::Assign { target, op: None, .. }
        | Node::LogicalAssign { target, .. }
        | Node::ForIn { target, .. }
        | Node::ForOf { target, .. } => add_target(tree, target, add),
        Node::Call { callee, args, .. } => match *tree.list(args) {
            // As in `Object.defineProperty(object, "name", { … })`.
            [_, key, descriptor]
                if let (Node::String { value }, Node::Object { .. }) = (tree[key], tree[descriptor]) =>
            {
                add(value)
            }
            [_, ref sources @ ..]
                if member_name(callee).is_some_and(|it| matches!(it.as_str(), "assign" | "defineProperties")) =>
            {
                sources.iter().for_each(|&source| add_keys(tree, source, add))
            }
            _ => {}
        },
        _ => {}
    }
}

fn add_keys(tree: &Tree, literal: NodeId, add: &mut impl FnMut(Name)) {
    if let Node::Object { members } = tree[literal] {
        tree.list(members).iter().filter_map(|&member| key_name(tree, member)).for_each(add);
    }
}

fn add_target(tree: &Tree, target: NodeId, add: &mut impl FnMut(Name)) {
    match tree[target] {
        Node::Member { property, .. } => tree.name(property).into_iter().for_each(add),
        Node::Index { index, .. } if let Node::String { value } = tree[index] => add(value),
        Node::Property { value: inner, .. }
        | Node::DefaultPattern { target: inner, .. }
        | Node::RestPattern { target: inner } => add_target(tree, inner, add),
        Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts } => {
            tree.list(parts).iter().for_each(|&part| add_target(tree, part, add))
        }
        _ => {}
    }
}
