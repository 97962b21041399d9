//! `exports` and `module.exports` within their own module, in infer mode.

use super::Checker;
use crate::signature::{CommonJs, Export};
use crate::source::names;
use crate::syntax::{Node, NodeId};
use crate::types::{Object, ObjectFlags, Type, TypeList, local};

impl<'a> Checker<'a> {
    fn common_js(&self) -> Option<&'a CommonJs> {
        self.module.exports.get(&self.tree.root)?.common_js.as_ref()
    }

    pub(super) fn is_module_exports(&self, node: NodeId) -> bool {
        let Node::Member { object, property, .. } = self.tree[node] else { return false };
        self.tree[object] == (Node::Identifier { name: names::MODULE })
            && self.tree.name(property) == Some(names::EXPORTS)
            && self.module.bindings.symbol_of(object).is_none()
    }

    /// Once a module has replaced its exports, a read may give the old object or the new.
    pub(super) fn own_exports(&mut self, read: NodeId) -> Type {
        let Some(exports) = self.common_js() else { return Type::ANY };
        if let Some(whole) = exports.whole {
            let Export::Expression(whole) = whole else { return Type::ANY };
            let is_inside = self.tree.span(whole).contains(self.tree.span(read));
            let is_before = self.tree.span(read).start < self.tree.span(whole).start;
            if self.host.node_types[whole].is_none() && (is_inside || is_before) {
                return Type::ANY;
            }
            let whole = self.expression(whole, None);
            let whole = self.settle(whole);
            return self.types.union(&[whole, Type::ANY]);
        }
        let origin = Some(local(self.tree.root));
        let own = self.types.object(Object { flags: ObjectFlags::LITERAL, origin, ..Object::default() });
        // Whoever is handed the exports is there to fill them in.
        if matches!(self.parent_node(read), Node::Call { callee, .. } if !matches!(self.tree[callee], Node::Member { .. }))
        {
            self.open_up(own);
        }
        own
    }

    /// Whoever is handed a module that exports nothing itself is there to give it exports.
    pub(super) fn own_module(&mut self, read: NodeId) -> Type {
        let exports_nothing = self.common_js().is_some_and(|it| it.whole.is_none() && it.properties.is_empty());
        if exports_nothing && matches!(self.parent_node(read), Node::Call { .. }) {
            self.host.replaced_exports.push(read);
        }
        Type::ANY
    }

    pub(super) fn note_replaced_exports(&mut self, assignment: NodeId) {
        let Node::Assign { target, value, .. } = self.tree[assignment] else { return };
        let is_listed =
            |whole| matches!(whole, Export::Expression(it) if self.tree.span(value).contains(self.tree.span(it)));
        if self.is_module_exports(target) && self.common_js().is_some_and(|it| !it.whole.is_some_and(is_listed)) {
            self.host.replaced_exports.push(value);
        }
    }

    /// What the module may export beyond what its outline says, as under a condition or in a UMD wrapper.
    pub(super) fn replaced_exports(&mut self) -> Option<Type> {
        let values = std::mem::take(&mut self.host.replaced_exports);
        let types: TypeList = values.into_iter().map(|value| self.expression(value, None)).collect();
        (!types.is_empty()).then(|| self.types.union(&types))
    }
}
