//! What an object holds under no name that code reads: the values of its computed writes, and the prototype that it
//! inherits from. Each is kept as an assigned property with a name in brackets, so summaries carry it like any other.

use crate::signature::{Holder, Site};
use crate::solve::{Host, Solver, Test};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Type, TypeList};

/// How many of a table's values stand for all of them.
const SAMPLED_VALUES: usize = 8;

pub(super) fn is_hidden(name: Name) -> bool {
    name.as_str().starts_with('[')
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// A symbol in a variable is a place of its own. All other keys share one.
    fn entry_name(&mut self, key: Type, access: NodeId) -> Name {
        match self.tree[access] {
            Node::Index { index, .. }
                if let Node::Identifier { name } = self.tree[index]
                    && self.primitive_of(key) == Type::SYMBOL =>
            {
                Name::new(&format!("[{name}]"))
            }
            _ => names::ENTRIES,
        }
    }

    pub(super) fn add_entry(&mut self, owner: Type, key: Type, value: Type, access: NodeId) {
        if let Some(&(site, holder)) = self.makers_of(owner).first() {
            let name = self.entry_name(key, access);
            let entries = self.assigned_var(site, holder, name);
            self.flow_into(value, entries, access);
        }
    }

    /// What a computed read of an object may give: one of its values, or anything else. Which function a key picks
    /// decides what it takes, so functions are left out.
    pub(super) fn entry_type(&mut self, owner: Type, key: Type, access: NodeId) -> Type {
        let (name, mut found) = (self.entry_name(key, access), TypeList::from_slice(&[Type::ANY]));
        if let Some(&(site, holder)) = self.makers_of(owner).first() {
            found.push(self.assigned_var(site, holder, name));
            found.extend(self.summarised_property(site, holder, name));
            if let Kind::Object(table) = self.kind(owner)
                && name == names::ENTRIES
            {
                found.extend(table.props.iter().take(SAMPLED_VALUES).map(|prop| prop.ty));
            }
        }
        let found = self.types.union(&found);
        self.filter(found, Test::TypeOf(names::FUNCTION), false)
    }

    /// Notes that a constructor function's instances inherit from a value.
    pub fn note_inheritance(&mut self, constructor: Site, prototype: Type) {
        let inherited = self.assigned_var(self.localised(constructor), Holder::Instance, names::INHERITED);
        self.flow_into(prototype, inherited, self.tree.root);
    }

    /// The prototype behind an object, where that is known so far.
    pub(super) fn prototype_of(&mut self, owner: Type) -> Option<Type> {
        let Kind::Object(object) = self.shape(owner) else { return None };
        let Some(site) = object.origin.filter(|&it| matches!(self.node_at(it), Node::Function { .. })) else {
            return object.proto;
        };
        let site = self.localised(site);
        let candidates = if site.file == LOCAL {
            self.lower_bounds(*self.knowledge.assigned.get(&(site, Holder::Instance))?.get(&names::INHERITED)?)
        } else {
            let summarised = self.summarised_property(site, Holder::Instance, names::INHERITED)?;
            self.members(summarised)
        };
        candidates.into_iter().find(|&it| matches!(self.kind(it), Kind::Object(_) | Kind::Instance(..)))
    }
}
