//! Functions and classes: their scopes, their own names, and whose `this` is.

use super::Binder;
use crate::bind::declare::Declaration;
use crate::bind::{SymbolFlags, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Flags, List, Node, NodeId};

/// What `this` belongs to, where that makes it an error.
#[derive(Clone, Copy)]
pub(super) enum ThisOwner {
    ObjectMethod { key: NodeId },
    Component { function: NodeId },
    Other,
}

impl Binder<'_> {
    /// Walks code that runs later than where it stands.
    pub(super) fn closure(&mut self, this_owner: ThisOwner, inside: impl FnOnce(&mut Self)) {
        let outer = (self.nesting, std::mem::replace(&mut self.this_owner, this_owner));
        self.nesting.functions += 1;
        inside(self);
        (self.nesting, self.this_owner) = outer;
    }

    pub(super) fn function(
        &mut self,
        node: NodeId,
        name: Option<NodeId>,
        signature: NodeId,
        body: Option<NodeId>,
        flags: Flags,
    ) {
        let tree = self.tree;
        let Node::Signature { type_params, params, .. } = tree[signature] else { return self.visit_children(node) };
        let own_name = name.filter(|&name| self.out.resolved[name].is_none());
        if let Some(name) = own_name {
            self.scopes.open();
            self.declare(name, Declaration::new(SymbolKind::Function));
        }
        self.visit_all(name, node);
        self.closure(self.this_owner_in(node, flags), |binder| {
            binder.nesting.generics += u32::from(!type_params.is_empty());
            binder.scoped(node, |binder| {
                binder.declare_type_params(tree.list(type_params));
                let mut declaration = Declaration::new(SymbolKind::Param);
                declaration.flags.set(SymbolFlags::PROP, flags.contains(Flags::COMPONENT));
                for &param in tree.list(params) {
                    if let Node::Param { pattern: Some(pattern), .. } = tree[param] {
                        binder.declare_pattern(pattern, declaration);
                        binder.note_initialized(pattern);
                    }
                }
                binder.out.parents[signature] = Some(node);
                binder.visit_children(signature);
                if flags.contains(Flags::COMPONENT) {
                    binder.this_owner = ThisOwner::Component { function: node };
                }
                if let Some(body) = body {
                    binder.function_body(body, node);
                }
            });
        });
        if let Some(name) = own_name {
            self.scopes.close();
            self.add_local(node, name);
        }
    }

    pub(super) fn function_body(&mut self, body: NodeId, owner: NodeId) {
        let Node::Block { body: statements } = self.tree[body] else { return self.visit(body, owner) };
        self.out.parents[body] = Some(owner);
        self.scoped(body, |binder| {
            binder.hoisting_body = true;
            binder.hoist(statements, Some(body));
            binder.hoisting_body = false;
            binder.visit_list(statements, body);
        });
    }

    pub(super) fn class(&mut self, node: NodeId, name: Option<NodeId>, type_params: List, flags: Flags) {
        let own_name = name.filter(|&name| !flags.contains(Flags::DECLARATION) && self.out.resolved[name].is_none());
        if let Some(name) = own_name {
            self.scopes.open();
            self.declare(name, Declaration::new(SymbolKind::Class));
        }
        let outer = self.nesting;
        self.nesting.generics += u32::from(!type_params.is_empty());
        self.generic_scope(node, type_params);
        self.nesting = outer;
        if let Some(name) = own_name {
            self.scopes.close();
            self.add_local(node, name);
        }
    }

    pub(super) fn check_this(&mut self, node: NodeId) {
        let (code, message, owner) = match self.this_owner {
            ThisOwner::ObjectMethod { key } => (
                Code::ObjectThisReference,
                "Cannot use `this` in an object's method, as the method may be called on something else. \
                 Refer to the object by name.",
                key,
            ),
            ThisOwner::Component { function } => {
                (Code::ComponentThisReference, "Cannot use `this` in a component.", function)
            }
            ThisOwner::Other => return,
        };
        let diagnostic = Diagnostic::new(code, self.tree.span(node), message);
        self.diagnostics.push(diagnostic.with_related(self.tree.span(owner), "it is used in here"));
    }

    /// Files an expression's own name with the symbols that were just filed under it.
    fn add_local(&mut self, scope: NodeId, name: NodeId) {
        let start = self.out.locals.len() as u32;
        self.out.locals.extend(self.out.resolved[name]);
        self.out.local_ranges.entry(scope).or_insert((start, start)).1 = self.out.locals.len() as u32;
    }

    fn this_owner_in(&self, function: NodeId, flags: Flags) -> ThisOwner {
        if flags.contains(Flags::ARROW) {
            return self.this_owner;
        }
        let mut owners = self.out.ancestors(function).map(|owner| self.tree[owner]);
        match (owners.next(), owners.next()) {
            (Some(Node::Method { key, .. }), Some(Node::Object { .. })) => ThisOwner::ObjectMethod { key },
            _ => ThisOwner::Other,
        }
    }
}
