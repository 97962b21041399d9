//! What other files pass to an unannotated parameter. Each call has its own copy of an imported function's summary, so
//! the function's own file never learns it.

use super::{View, nodes_of};
use crate::source::{FileId, Span};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::Detail;

pub struct Parameter {
    file: FileId,
    /// The function, and the name that its callers' references lead to.
    declarations: Vec<Span>,
    position: usize,
}

impl View<'_, '_> {
    /// The parameter at an offset, if it has no annotation and other files can see its function.
    pub fn exposed_parameter(&self, offset: u32) -> Option<Parameter> {
        let param = self.parent(self.local_binding(self.token_at(offset)?.0)?)?;
        let Node::Param { annotation: None, flags, .. } = self.tree[param] else { return None };
        let signature = self.parent(param)?;
        let Node::Signature { params, .. } = self.tree[signature] else { return None };
        let function = self.parent(signature).filter(|it| !it.is_in_body() && !flags.contains(Flags::REST))?;
        let own_name = if let Node::Function { name, .. } = self.tree[function] { name } else { None };
        let given_name = match self.parent_node(function) {
            Node::Declarator { pattern: name, .. }
            | Node::Method { key: name, .. }
            | Node::Property { key: name, .. } => Some(name),
            _ => None,
        };
        let nodes = [Some(function), own_name, given_name].into_iter().flatten();
        Some(Parameter {
            file: self.checker.file,
            declarations: nodes.map(|node| self.tree.span(node)).collect(),
            position: self.tree.list(params).iter().position(|&it| it == param)?,
        })
    }

    /// The types that this file's calls pass to it, where they are known.
    pub fn arguments_to(&mut self, parameter: &Parameter) -> Vec<String> {
        let mut shown = Vec::new();
        for call in nodes_of(self.tree) {
            let Node::Call { callee, args, .. } = self.tree[call] else { continue };
            let Some(leading) = self.tree.list(args).get(..=parameter.position) else { continue };
            if leading.iter().any(|&it| matches!(self.tree[it], Node::Spread { .. })) || !self.calls(callee, parameter)
            {
                continue;
            }
            let ty = self.checker.type_of_expression(leading[parameter.position]);
            let ty = self.checker.observed_type(ty);
            let ty = self.checker.widen(ty);
            if !ty.is_any() {
                shown.push(self.show(ty, Detail::Full));
            }
        }
        shown
    }

    fn calls(&mut self, callee: NodeId, parameter: &Parameter) -> bool {
        let name = match self.tree[callee] {
            Node::Member { property, .. } => property,
            Node::Identifier { .. } => callee,
            _ => return false,
        };
        self.declarations_of(name).into_iter().any(|site| {
            self.checker.real_file(site.file) == parameter.file && parameter.declarations.contains(&self.span_at(site))
        })
    }
}
