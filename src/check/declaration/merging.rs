//! Interfaces that merge into an earlier interface or declared class of their name.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::syntax::{Node, NodeId};
use crate::types::{PropFlags, Substitution, Type, local};

impl Checker<'_> {
    /// What a later declaration repeats of an earlier one must have the same type.
    pub(super) fn check_merged(&mut self, declaration: NodeId) {
        let (Node::Class { name: Some(name), .. } | Node::Interface { name: Some(name), .. }) = self.tree[declaration]
        else {
            return;
        };
        let bindings = &self.module.bindings;
        let Some(id) = bindings.symbol_of(name) else { return };
        let merges = |&it: &NodeId| matches!(self.tree[it], Node::Class { .. } | Node::Interface { .. });
        let first = bindings.symbol(id).declarations.iter().filter_map(|&it| self.parent(it)).find(merges);
        let (earlier, later) = (local(first.unwrap_or(declaration)), local(declaration));
        if earlier != later && (self.is_interface(earlier) || self.is_interface(later)) {
            self.check_merged_pair(earlier, later, name);
        }
    }

    fn check_merged_pair(&mut self, earlier: Site, later: Site, name: NodeId) {
        let (params, this) = (self.declared_params(later), self.this_type(later));
        let renamed = self.receiver_pairs(earlier, params, this);
        for (old, new) in self.class_type_params(earlier).into_iter().zip(self.class_type_params(later)) {
            if let (Some(old), Some(new)) = (old.default, new.default) {
                let old = self.types.substitute(old, &renamed);
                self.require_same(old, new, "a type parameter's default", earlier, name);
            }
        }
        let known = self.listed_members(earlier, false);
        for &new in self.listed_members(later, false).props {
            if let Some(old) = known.prop(new.name).filter(|old| !(old.flags | new.flags).contains(PropFlags::METHOD)) {
                let types = (self.realize(old, &renamed).ty, self.realize(new, &Substitution::new()).ty);
                self.require_same(types.0, types.1, &format!("`{}`", new.name), earlier, name);
            }
        }
    }

    fn require_same(&mut self, old: Type, new: Type, what: &str, earlier: Site, at: NodeId) {
        if !self.is_subtype(old, new) || !self.is_subtype(new, old) {
            let (old, new) = (self.print(old), self.print(new));
            let message = format!("Cannot merge this declaration: {what} is `{new}` here, but was `{old}`.");
            self.report_related(at, Code::IncompatibleType, message, &[(Some(earlier), "The earlier declaration.")]);
        }
    }
}
