//! Hooks as types: a hook and a plain function do not stand for each other.

use crate::diagnostic::Code;
use crate::solve::subtype::Problem;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::syntax::Node;
use crate::types::{Function, FunctionFlags, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// `use`, alone or before anything but a lower-case letter or `_`.
    pub fn is_hook_name(name: Name) -> bool {
        let rest = name.as_str().strip_prefix("use");
        rest.is_some_and(|rest| !rest.starts_with(|next: char| next.is_lowercase() || next == '_'))
    }

    /// Whether a function was declared under a hook's name, as hooks were before they had a syntax.
    pub fn is_named_as_hook(&self, function: &Function<'_>) -> bool {
        let Some(origin) = function.origin else { return false };
        let tree = self.tree_of(origin.file);
        let name = match (tree[origin.node], self.parent_of(origin).map(|it| tree[it.node])) {
            (Node::Function { name: Some(name), .. }, _) => name,
            (Node::FunctionType { .. }, Some(Node::Declarator { pattern, .. }))
            | (Node::Function { .. }, Some(Node::Declarator { pattern, annotation: None, .. })) => pattern,
            _ => return false,
        };
        tree.name(name).is_some_and(Self::is_hook_name)
    }

    pub fn relate_hook_kinds(
        &mut self,
        one: &Function<'_>,
        wanted: &Function<'_>,
        found: Type,
        expected: Type,
    ) -> bool {
        let (plain, reason) = match [one, wanted].map(|it| it.flags.contains(FunctionFlags::HOOK)) {
            [true, false] => (wanted, "a hook cannot stand for a plain function"),
            [false, true] => (one, "a plain function cannot stand for a hook"),
            _ => return true,
        };
        plain.returns == Type::PLACEHOLDER
            || self.is_named_as_hook(plain)
            || self.fail(Problem::Other(Code::ReactRuleHookIncompatible, reason), found, expected)
    }
}
