//! Which keys the members of classes, interfaces and objects may have.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::{Meaning, member_flags};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{LOCAL, Literal, Type, local};

const MAX_SAFE_INTEGER: f64 = 9_007_199_254_740_991.0;
const NOT_A_LITERAL: &str = "A computed key must be one string or integer literal, or a well-known symbol.";

fn is_safe_integer(number: f64) -> bool {
    number.fract() == 0.0 && number.abs() <= MAX_SAFE_INTEGER
}

impl Checker<'_> {
    pub(super) fn review_keys(&mut self, owner: NodeId, members: &[NodeId]) {
        let tree = self.tree;
        let mut has_indexer = [false; 2];
        for &member in members {
            match tree[member] {
                Node::Property { key, .. } | Node::Field { key, .. } | Node::Method { key, .. } => match tree[key] {
                    Node::PropertyName { name: names::PROTO } => self.review_prototype(owner, member),
                    Node::PropertyName { .. } | Node::PrivateName { .. } => {}
                    _ => self.review_key(owner, member, key),
                },
                Node::Indexer { key, flags, .. } if self.indexer_name(local(member)).is_none() => {
                    if self.has_value_key(local(member)) {
                        let message = "A key without a label is a value, and must be one string or number literal. \
                                       For an indexer, write `[key: Type]`.";
                        self.report(key, Code::IllegalKey, message);
                    } else if std::mem::replace(&mut has_indexer[usize::from(flags.contains(Flags::STATIC))], true) {
                        self.report(member, Code::UnsupportedSyntax, "A type can have only one indexer.");
                    }
                }
                Node::MappedMember { .. } if !matches!(tree[owner], Node::ObjectType { .. }) => {
                    self.report(member, Code::InvalidMappedType, "Only an object type can be a mapped type.");
                }
                Node::InternalSlot { name, .. } if tree.name(name) != Some(names::CALL) => {
                    self.report(member, Code::UnsupportedSyntax, "`[[call]]` is the only internal slot.");
                }
                _ => {}
            }
        }
    }

    fn review_key(&mut self, owner: NodeId, member: NodeId, key: NodeId) {
        let flags = member_flags(self.tree[member]);
        let is_accessor = flags.intersects(Flags::GETTER | Flags::SETTER);
        let (code, message) = match (self.tree[owner], self.tree[key]) {
            (Node::Class { flags, .. }, Node::String { .. } | Node::Number { .. })
                if !flags.contains(Flags::DECLARE) =>
            {
                (Code::UnsupportedSyntax, "A class member cannot have a literal as its key. Put it in brackets.")
            }
            (_, Node::Number { value }) if !is_safe_integer(value.get()) => {
                (Code::IllegalKey, "A number that is a key must be a safe integer.")
            }
            (_, Node::Number { .. }) if flags.intersects(Flags::COVARIANT | Flags::CONTRAVARIANT) => {
                // A sigil stands right before the key, and a keyword does not.
                if self.tree.span(key).start != self.tree.span(member).start + 1 {
                    return;
                }
                (Code::IllegalKey, "A variance sigil before a number looks like its sign.")
            }
            (_, Node::BigInt { .. }) => (Code::IllegalKey, "A bigint cannot be a key."),
            (Node::Object { .. }, Node::ComputedKey { .. }) if is_accessor => {
                (Code::UnsupportedSyntax, "A getter or setter cannot have a computed key.")
            }
            (Node::Object { .. }, _) => return,
            (_, Node::ComputedKey { .. }) if is_accessor => {
                (Code::IllegalKey, "A getter or setter cannot have a computed key.")
            }
            _ if self.has_illegal_key(member) => (Code::IllegalKey, NOT_A_LITERAL),
            _ => return,
        };
        self.report(key, code, message);
    }

    /// Whether a member's computed key keeps it out of its class or type.
    pub(super) fn has_illegal_key(&mut self, member: NodeId) -> bool {
        let (Node::Field { key, flags, .. } | Node::Method { key, flags, .. }) = self.tree[member] else {
            return false;
        };
        let Node::ComputedKey { expression } = self.tree[key] else { return false };
        if flags.intersects(Flags::GETTER | Flags::SETTER) {
            return true;
        }
        if self.well_known_symbol(LOCAL, expression).is_some() {
            return self.entity(LOCAL, expression, Meaning::Value).is_none();
        }
        let ty = self.expression(expression, None);
        let ty = self.resolve(ty);
        match self.types.literal_of(ty) {
            Some(Literal::String(_)) => false,
            Some(Literal::Number(value)) => !is_safe_integer(value.get()),
            _ => true,
        }
    }

    fn review_prototype(&mut self, owner: NodeId, member: NodeId) {
        let (ty, at) = match (self.tree[owner], self.tree[member]) {
            (Node::Object { .. }, Node::Property { value, flags, .. }) if !flags.contains(Flags::SHORTHAND) => {
                (self.expression(value, None), value)
            }
            (Node::ObjectType { .. }, Node::Field { annotation: Some(at), flags, .. }) if flags.is_empty() => {
                (self.annotation(LOCAL, at), at)
            }
            _ => return,
        };
        if let Some(&wrong) = self.members(ty).iter().find(|&&it| it != Type::NULL && self.is_primitive(it)) {
            let message = format!("A prototype is an object or `null`, but this is `{}`.", self.print(wrong));
            self.report(at, Code::NotAnObject, message);
        }
    }
}
