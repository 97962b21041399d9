//! Statements. Control flow was traced by `bind`, so here each only has its parts checked.

use super::Checker;
use crate::diagnostic::Code;
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Kind, Type};

impl Checker<'_> {
    pub(super) fn statements(&mut self, list: List) {
        for &node in self.tree.list(list) {
            self.statement(node);
        }
    }

    pub(super) fn statement(&mut self, node: NodeId) {
        let tree = self.tree;
        if !self.host.values.is_reachable(node)
            && !matches!(tree[node], Node::Function { .. } | Node::TypeAlias { .. } | Node::Program { .. })
        {
            return;
        }
        match tree[node] {
            Node::Program { body } | Node::Block { body } | Node::Namespace { body, .. } => self.statements(body),
            Node::ExpressionStatement { expression } | Node::Throw { argument: expression } => {
                _ = self.expression(expression, None)
            }
            Node::Variables { declarators, .. } => {
                tree.list(declarators).iter().for_each(|&declarator| self.check_declarator(declarator))
            }
            Node::If { test, consequent, alternate } => {
                self.expression(test, None);
                [Some(consequent), alternate].into_iter().flatten().for_each(|branch| self.statement(branch));
            }
            Node::While { test, body } | Node::DoWhile { body, test } | Node::With { object: test, body } => {
                self.expression(test, None);
                self.statement(body);
            }
            Node::For { init, test, update, body } => {
                match init {
                    Some(init) if matches!(tree[init], Node::Variables { .. }) => self.statement(init),
                    Some(init) => _ = self.expression(init, None),
                    None => {}
                }
                test.map(|test| self.expression(test, None));
                self.statement(body);
                update.map(|update| self.expression(update, None));
            }
            Node::ForIn { target, body, .. } | Node::ForOf { target, body, .. } => {
                self.loop_element(node);
                if matches!(tree[target], Node::Variables { .. }) {
                    self.statement(target)
                } else {
                    self.check_pattern(target)
                }
                self.statement(body);
            }
            Node::Switch { subject, cases } => {
                self.expression(subject, None);
                self.statements(cases);
            }
            Node::Case { test, body } => {
                test.map(|test| self.expression(test, None));
                self.statements(body);
            }
            Node::Try { block, handler, finalizer } => {
                [Some(block), handler, finalizer].into_iter().flatten().for_each(|part| self.statement(part))
            }
            Node::Catch { pattern, body, .. } => {
                pattern.into_iter().for_each(|pattern| self.check_pattern(pattern));
                self.statement(body);
            }
            Node::Labeled { body, .. } | Node::ExportDeclaration { declaration: body } => self.statement(body),
            Node::Return { argument } => self.check_return(node, argument),
            Node::Function { .. } | Node::Class { .. } | Node::Match { .. } => _ = self.expression(node, None),
            Node::Interface { .. } => self.host.pending.push(node),
            Node::TypeAlias { .. } | Node::OpaqueType { .. } => self.check_type_declaration(node),
            Node::Import { .. }
            | Node::ExportDefault { .. }
            | Node::ExportList { .. }
            | Node::ExportAll { .. }
            | Node::ExportAssignment { .. } => self.check_module_item(node),
            _ => {}
        }
    }

    /// What a `for…in` or `for…of` gives its target each time round.
    pub(super) fn loop_element(&mut self, node: NodeId) -> Type {
        self.typed(node, |checker| match checker.tree[node] {
            Node::ForOf { source, flags, .. } => {
                let iterable = checker.expression(source, None);
                let element = checker.iterate(iterable, flags.contains(Flags::ASYNC), source);
                checker.widen(element)
            }
            Node::ForIn { source, .. } => {
                let object = checker.expression(source, None);
                if !checker.policy.infers {
                    checker.check_enumerable(object, source);
                }
                Type::STRING
            }
            _ => Type::ANY,
        })
    }

    fn check_enumerable(&mut self, object: Type, at: NodeId) {
        for member in self.bounded_members(object) {
            match self.kind(member) {
                Kind::Null | Kind::Void | Kind::Any(_) => {}
                Kind::EnumObject(_) => {
                    self.report(at, Code::NotIterable, "An enum has no keys to list. Loop over its `members()`.")
                }
                _ if self.own_properties(member).is_some() => {}
                _ => {
                    let message = format!("Cannot list the keys of `{}`, which is not an object.", self.print(member));
                    self.report(at, Code::InvalidInRhs, message);
                }
            }
        }
    }
}
