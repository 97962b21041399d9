//! What an enum's declaration says of its values.

use rustc_hash::FxHashSet;

use super::lower::literal_at;
use super::{Host, Solver};
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{Flags, Node};
use crate::types::{Kind, Type};

/// What each use of an enum would otherwise go through all its members for.
pub(super) struct EnumFacts {
    pub names: FxHashSet<Name>,
    truthiness: (bool, bool),
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Whether the enum ends in `...`, so that it may have members that it does not list.
    pub fn has_unknown_members(&self, site: Site) -> bool {
        matches!(self.node_at(site), Node::Enum { flags, .. } if flags.contains(Flags::INEXACT))
    }

    pub fn is_enum_value(&self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::EnumValue(_) | Kind::EnumMember(..) | Kind::AnyEnumValue(_))
    }

    /// Whether a value of the enum may be truthy, and whether it may be falsy.
    pub fn enum_truthiness(&mut self, site: Site) -> (bool, bool) {
        self.enum_facts(site).truthiness
    }

    pub(super) fn enum_facts(&mut self, site: Site) -> &EnumFacts {
        let (tree, names) = (self.tree_of(site.file), self.enum_members(site));
        self.memo.enums.entry(site).or_insert_with(|| {
            let Node::Enum { members, .. } = tree[site.node] else {
                return EnumFacts { names: names.collect(), truthiness: (true, true) };
            };
            let is_falsy = |&member| match tree[member] {
                Node::EnumMember { value: Some(value), .. } => {
                    literal_at(tree[value]).is_some_and(|it| !it.is_truthy())
                }
                _ => false,
            };
            let members = tree.list(members);
            let truthiness = (members.is_empty() || !members.iter().all(is_falsy), members.iter().any(is_falsy));
            EnumFacts { names: names.collect(), truthiness }
        })
    }
}
