//! TypeScript's object types are open, but a property that an object literal is written with, and that the type it is
//! written for does not know, is a slip.

use crate::diagnostic::Code;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Reports the unknown properties of a value that fits `expected`, if `at` is the very literal that makes it.
    pub fn check_excess_properties(&mut self, found: Type, expected: Type, at: NodeId) {
        if matches!(self.tree[at], Node::Object { .. } | Node::Array { .. }) && H::known(self, at) == Some(found) {
            self.check_literal(at, expected);
        }
    }

    fn check_literal(&mut self, node: NodeId, expected: Type) {
        let tree = self.tree;
        match tree[node] {
            Node::Object { members } => {
                let Some(targets) = self.closed_targets(expected) else { return };
                let is_recognised = self.policy.infers
                    && tree.list(members).iter().any(|&member| match tree[member] {
                        Node::Property { key, .. } | Node::Method { key, .. } => {
                            tree.name(key).is_some_and(|name| self.is_known_to(&targets, name))
                        }
                        _ => true,
                    });
                for &member in tree.list(members) {
                    let (key, value) = match tree[member] {
                        Node::Property { key, value, .. } => (key, value),
                        Node::Method { key, function, .. } => (key, function),
                        _ => continue,
                    };
                    // Declarations lag behind their packages, and a spare option harms nothing.
                    let is_spare = |solver: &mut Self, name| {
                        is_recognised && targets.iter().all(|&it| solver.suggestion(it, name).is_empty())
                    };
                    if let Some(name) = tree.name(key)
                        && (self.is_known_to(&targets, name) || !is_spare(self, name))
                    {
                        self.check_known_property(&targets, name, key, value);
                    }
                }
            }
            Node::Array { elements } => {
                let is_object = |&element: &NodeId| matches!(tree[element], Node::Object { .. });
                for (position, &element) in tree.list(elements).iter().enumerate().filter(|(_, it)| is_object(it)) {
                    if let Some(expected) = self.hint_element(expected, Some(position)) {
                        self.check_literal(element, expected);
                    }
                }
            }
            _ => {}
        }
    }

    fn is_known_to(&mut self, targets: &[Type], name: Name) -> bool {
        targets.iter().any(|&it| self.find_member(it, name).is_some())
    }

    fn check_known_property(&mut self, targets: &[Type], name: Name, key: NodeId, value: NodeId) {
        let known: TypeList = targets.iter().filter_map(|&it| Some(self.find_member(it, name)?.ty)).collect();
        if known.is_empty() {
            let (all, first) = (self.types.union(targets), targets[0]);
            let message =
                format!("Property `{name}` is unknown in `{}`.{}", self.print(all), self.suggestion(first, name));
            let declared = self.kind(first).site().filter(|site| site.file != LOCAL);
            self.report_related(key, Code::PropMissing, message, &[(declared, "The type is defined here.")]);
        } else {
            let expected = self.types.union(&known);
            self.check_literal(value, expected);
        }
    }

    /// The object types among the parts of a type; none if one of them takes any property.
    fn closed_targets(&mut self, expected: Type) -> Option<TypeList> {
        let (mut targets, mut pending) = (TypeList::new(), self.members(expected));
        let mut seen = TypeList::new();
        while let Some(part) = pending.pop() {
            if seen.contains(&part) {
                continue;
            }
            seen.push(part);
            match self.kind(part) {
                Kind::Intersection(members) => members.iter().for_each(|&it| pending.extend(self.members(it))),
                Kind::Array { .. } | Kind::Tuple(_) | Kind::Function(_) | Kind::Template(_) => {}
                Kind::Instance(site, _) if !self.is_typescript(site.file) && !self.is_interface(site) => {}
                _ if self.is_primitive(part) => {}
                _ if self.is_typescript_object(part) && !self.property_names(part).is_empty() => {
                    targets.insert(0, part)
                }
                _ => return None,
            }
        }
        (!targets.is_empty()).then_some(targets)
    }
}
