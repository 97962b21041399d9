//! Classes that are declared as an interface and a variable of one name, as those of the DOM are.

use super::exports::MAX_HOPS;
use crate::signature::Site;
use crate::solve::{Host, Meaning, Solver};
use crate::syntax::Node;
use crate::types::Type;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The constructor that a class inherits with a TypeScript interface.
    pub fn interface_constructor(&mut self, body: Site) -> Option<Type> {
        let Node::Interface { name: Some(name), .. } = self.node_at(body) else { return None };
        let is_class = |&other: &Site| !self.is_interface(other);
        if !self.is_typescript(body.file) || self.bodies_of(body).iter().any(is_class) {
            return None;
        }
        let variable = self.typescript_entity(body.file, name, Meaning::Value, MAX_HOPS);
        let class = variable.map_or(Type::NEVER, |entity| self.entity_value(entity));
        let class = self.resolve(class);
        let signatures = self.construct_signatures(class);
        // Some value of another name makes them, and the instance's type does not say which.
        Some(if signatures.is_empty() { Type::UNSUPPORTED } else { self.types.intersection(&signatures) })
    }
}
