//! Declarations of variables, and the types that their annotations and specifications give them.

use super::Walker;
use super::slots::Slot;
use crate::bind::{SymbolFlags, SymbolKind};
use crate::syntax::{Node, NodeId};
use crate::verify::spec::Annotations;
use crate::verify::types::{Member, Mutability, Value};

impl Walker<'_> {
    pub(super) fn declarator(&mut self, node: NodeId) {
        let Node::Declarator { pattern, annotation, value: initializer } = self.tree[node] else { return };
        self.at = node;
        let symbol = self.bindings.symbol_of(pattern);
        let declared = symbol.map(|symbol| self.bindings.symbol(symbol));
        let is_redeclared = declared
            .is_some_and(|it| it.kind == SymbolKind::Var && initializer.is_none() && it.declarations[0] != pattern);
        if is_redeclared || declared.is_some_and(|it| it.flags.contains(SymbolFlags::AMBIENT)) {
            return;
        }
        let keeps_value = declared.is_some_and(|it| it.kind == SymbolKind::Var) && !self.loops.is_empty();
        let earlier = symbol.filter(|_| keeps_value).and_then(|symbol| self.state.get(Slot::Variable(symbol)).cloned());
        let value =
            initializer.map_or(earlier.unwrap_or_else(Value::undefined), |initializer| self.expression(initializer));
        let is_function = initializer.is_some_and(|it| matches!(self.tree[it], Node::Function { .. }));
        let specified = self.specified_type(self.site(node));
        let is_specified = specified.is_some();
        // The specification of a constant function is that function's own signature.
        let is_signature =
            is_function && is_specified && declared.is_some_and(|it| !it.flags.contains(SymbolFlags::REASSIGNED));
        let syntax = specified
            .or(annotation.map(|it| Annotations(self.tree).type_(it)))
            .filter(|it| !is_signature && !it.is_word("any"));
        let ty = syntax.map(|syntax| {
            let mut ty = self.lower_lasting(&syntax, &self.scope_at(node));
            let has_invariant = symbol.is_some_and(|symbol| self.has_invariant(symbol));
            let is_exported = symbol.is_some_and(|symbol| self.survey.exported.contains(&symbol));
            if syntax.is_word("Array")
                && !is_specified
                && !has_invariant
                && !is_exported
                && !self.spells_mutability(annotation)
            {
                ty = ty
                    .members()
                    .map(|it| Member { shape: it.shape.with_mutability(Mutability::Plain), ..it })
                    .collect();
            }
            if initializer.is_none() && !is_specified {
                ty = ty.or_undefined();
            }
            if is_exported {
                return ty;
            }
            let scope = self.lasting_scope();
            if has_invariant { self.template(&ty, &scope, false) } else { self.template_objects(&ty, &scope) }
        });
        let source = initializer.unwrap_or(pattern);
        match (symbol, ty) {
            (Some(symbol), ty) => self.declare(symbol, &value, ty, source),
            (None, Some(ty)) => {
                let value = self.flow(&value, &ty, &self.blame(source, "the pattern".into()));
                self.bind(pattern, &value, source);
            }
            (None, None) => self.bind(pattern, &value, source),
        }
    }

    fn spells_mutability(&self, annotation: Option<NodeId>) -> bool {
        let Some(Node::TypeReference { type_args, .. }) = annotation.map(|it| self.tree[it]) else { return false };
        Annotations(self.tree).arguments(type_args).len() > 1
    }

    /// A `var` is undefined until its declaration is reached. Other functions may not see it so.
    pub(super) fn hoist_vars(&mut self, scope: NodeId) {
        for &symbol in self.bindings.declared_by(scope) {
            let declared = self.bindings.symbol(symbol);
            if declared.kind == SymbolKind::Var
                && !declared.flags.intersects(SymbolFlags::CAPTURED | SymbolFlags::AMBIENT)
            {
                self.set_slot(Slot::Variable(symbol), Value::undefined());
            }
        }
    }
}
