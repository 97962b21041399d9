//! Classes that are declared as an interface and a variable, as those of the DOM are.

use crate::signature::Site;
use crate::solve::{Host, Meaning, Solver};
use crate::syntax::{Flags, Node};
use crate::types::{Kind, Type};

/// How many ancestors of a class are searched. More is a cycle.
const MAX_ANCESTORS: usize = 100;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The constructor of a class that descends from a value with construct signatures.
    pub fn inherited_construct_signatures(&mut self, instance: Type) -> Option<Type> {
        let (mut class, mut args) = self.instance_view(instance)?;
        for _ in 0..MAX_ANCESTORS {
            let Node::Class { heritage, flags, .. } = self.node_at(class) else { return None };
            let inherited = *self.supertypes(class, &args).first()?;
            let inherited = self.resolve(inherited);
            if let Kind::Instance(parent, parent_args) = self.kind(inherited)
                && !self.is_interface(parent)
            {
                (class, args) = (parent, parent_args.into());
                continue;
            }
            let tree = self.tree_of(class.file);
            let Node::Heritage { target, .. } = tree[*tree.list(heritage).first()?] else { return None };
            let base = match flags.contains(Flags::DECLARE) {
                true => self.entity(class.file, target, Meaning::Value).map(|entity| self.entity_value(entity))?,
                false => self.value_of(Site { node: target, ..class }),
            };
            let base = self.resolve(base);
            let signatures = self.construct_signatures(base);
            return (!signatures.is_empty()).then(|| self.types.intersection(&signatures));
        }
        None
    }
}
