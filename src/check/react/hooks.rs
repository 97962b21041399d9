//! The rules of hooks: where one may be called, and under what name.
//!
//! Inside `component` and `hook` syntax all the rules hold. With `hook_compatibility`, a plain function that looks like
//! a component or a hook may call hooks too, and is trusted to do it rightly.

use crate::bind::SymbolKind;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::Builtin;
use crate::source::Name;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, FunctionFlags, Kind, LOCAL, Type, local};

/// A function component takes its props and a ref.
const MAX_COMPONENT_PARAMS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Callee {
    Plain,
    Hook,
    /// A union of both.
    Mixed,
    /// Untyped, or a plain function under a hook's name.
    Either,
    /// Another file's plain function, declared under a hook's name.
    Presumed,
}

impl Checker<'_> {
    /// The name by which a callee is called.
    pub(super) fn callee_name(&self, callee: NodeId) -> Option<Name> {
        match self.tree[callee] {
            Node::Identifier { name } => Some(name),
            Node::Member { property, .. } => self.tree.name(property),
            _ => None,
        }
    }

    /// The type that the walk gave an expression or a link of a chain.
    pub(super) fn known_type(&self, node: NodeId) -> Type {
        self.host.node_types[node].or_else(|| self.host.links.get(&node).map(|link| link.ty)).unwrap_or(Type::ANY)
    }

    pub(super) fn classify_callee(&mut self, callee: NodeId) -> Callee {
        let mut whole = None;
        for member in self.bounded_members(self.known_type(callee)) {
            // Flow does not follow an overloaded hook that is called by a bare name.
            if matches!((self.kind(member), self.tree[callee]), (Kind::Intersection(_), Node::Identifier { .. })) {
                return Callee::Either;
            }
            let kind = match self.call_signatures(member).first().map(|&it| self.kind(it)) {
                Some(Kind::Function(function)) => self.classify_function(function, callee),
                Some(_) => Callee::Either,
                None => continue,
            };
            whole = Some(match (whole.unwrap_or(kind), kind) {
                (Callee::Either | Callee::Presumed, other) | (other, Callee::Either | Callee::Presumed) => other,
                (one, other) if one == other => one,
                _ => Callee::Mixed,
            });
        }
        whole.unwrap_or(Callee::Either)
    }

    fn classify_function(&mut self, function: &Function<'_>, callee: NodeId) -> Callee {
        if function.flags.contains(FunctionFlags::HOOK) {
            return Callee::Hook;
        }
        if !self.host.settings.hook_compatibility || !self.callee_name(callee).is_some_and(Self::is_hook_name) {
            return Callee::Plain;
        }
        let is_named = self.is_named_as_hook(function);
        let is_foreign_declaration = function.origin.is_some_and(|site| {
            site.file != LOCAL
                && matches!(self.node_at(site), Node::Function { flags, .. } if flags.contains(Flags::DECLARATION))
        });
        let bindings = &self.module.bindings;
        let is_trusted = match self.tree[callee] {
            Node::Member { object, .. } => matches!(self.shape(self.known_type(object)), Kind::Namespace(_)),
            _ => bindings.symbol_of(callee).is_none_or(|id| bindings.symbol(id).kind != SymbolKind::Param),
        };
        match (is_named && is_foreign_declaration, is_named || is_trusted) {
            (true, _) => Callee::Presumed,
            (_, true) => Callee::Either,
            _ => Callee::Plain,
        }
    }

    pub(super) fn check_hook_call(&mut self, call: NodeId, callee: NodeId) {
        let name = self.callee_name(callee);
        let has_hook_name = name.is_some_and(Self::is_hook_name);
        if !has_hook_name && !self.may_be_hook(self.known_type(callee)) {
            return;
        }
        let kind = self.classify_callee(callee);
        let Some(owner) = self.enclosing_react_function(call) else {
            if matches!(kind, Callee::Hook | Callee::Mixed | Callee::Presumed) {
                self.check_hook_outside_syntax(call);
            }
            return;
        };
        // React lets `use` alone be called conditionally.
        let is_use = name.is_some_and(|name| name.as_str() == "use");
        let is_unconditional = self.enclosing_function(call) == Some(owner) && self.host.values.is_unconditional(call);
        let (code, message) = match kind {
            Callee::Mixed => (
                Code::ReactRuleHookMixedWithNonHook,
                "This may be a hook or a plain function, and must be one of them.",
            ),
            Callee::Plain if has_hook_name && !is_use => {
                (Code::ReactRuleHookNonHookSyntax, "This has a hook's name, but is not declared as a hook.")
            }
            Callee::Hook if !has_hook_name => {
                (Code::ReactRuleHookNamingConvention, "A hook must be called by a name that begins with `use`.")
            }
            Callee::Hook | Callee::Presumed if !is_unconditional && !is_use => {
                (Code::ReactRuleHookConditional, "A hook must be called on every render, and this call may be skipped.")
            }
            _ => return,
        };
        self.report(call, code, message);
    }

    fn may_be_hook(&mut self, callee: Type) -> bool {
        match self.shape(callee) {
            Kind::Function(function) => function.flags.contains(FunctionFlags::HOOK),
            Kind::Union(members) => members.iter().any(|&member| self.may_be_hook(member)),
            _ => false,
        }
    }

    fn check_hook_outside_syntax(&mut self, call: NodeId) {
        let owners: Vec<_> = self.functions_around(call).collect();
        let function = owners.first().copied();
        if self.host.settings.hook_compatibility
            && (function.is_some_and(|it| self.looks_like_react_function(it))
                || owners.into_iter().any(|it| self.is_wrapped_component(it)))
        {
            return;
        }
        if function.is_some_and(|it| self.is_surely_plain(it)) {
            let message = "A hook can be called only in a component or a hook, and this function is neither.";
            self.report(call, Code::ReactRuleHookDefinitelyNotInComponentOrHook, message);
        } else {
            self.report(call, Code::ReactRuleHook, "A hook can be called only directly in a component or a hook.");
        }
    }

    /// A function's own name, and that of the variable which it initialises.
    fn function_names(&self, function: NodeId) -> impl Iterator<Item = Name> + use<> {
        let own = if let Node::Function { name, .. } = self.tree[function] { name } else { None };
        let variable =
            if let Node::Declarator { pattern, .. } = self.parent_node(function) { Some(pattern) } else { None };
        [own, variable].map(|node| self.tree.name(node?)).into_iter().flatten()
    }

    fn looks_like_react_function(&self, function: NodeId) -> bool {
        let tree = self.tree;
        let params = self.function_node(function).map_or(&[][..], |it| it.params);
        let is_rest = |&param: &NodeId| matches!(tree[param], Node::Param { flags, .. } if flags.contains(Flags::REST));
        let takes_props = params.len() <= MAX_COMPONENT_PARAMS && !params.iter().any(is_rest);
        let mut names = self.function_names(function).peekable();
        let is_anonymous = names.peek().is_none();
        names.any(|name| Self::is_hook_name(name) || (takes_props && is_component_name(name)))
            || match self.parent_node(function) {
                Node::Return { .. } => true,
                Node::Function { body, .. } => body == Some(function),
                Node::Property { key, .. } | Node::Method { key, .. } => {
                    let is_in_literal =
                        self.parent(function).is_some_and(|it| matches!(self.parent_node(it), Node::Object { .. }));
                    is_in_literal && tree.name(key).is_some_and(|it| Self::is_hook_name(it) || it.as_str() == "render")
                }
                Node::ExportDefault { .. } => is_anonymous && takes_props && self.host.settings.has_component_name,
                _ => false,
            }
    }

    /// Whether a function is handed to one that is known to run it as a component.
    fn is_wrapped_component(&self, function: NodeId) -> bool {
        let tree = self.tree;
        let Node::Call { callee, .. } = self.parent_node(function) else { return false };
        let name = match tree[callee] {
            Node::Member { object, .. } if tree.name(object).is_none_or(|it| it.as_str() != "React") => None,
            _ => self.callee_name(callee),
        };
        name.is_some_and(|name| matches!(name.as_str(), "memo" | "forwardRef" | "renderHook" | "renderHookAsync"))
    }

    /// Whether a function's name or type rules out that it is a component or a hook.
    fn is_surely_plain(&mut self, function: NodeId) -> bool {
        let Some(name) = self.function_names(function).next().filter(|&it| !Self::is_hook_name(it)) else {
            return false;
        };
        let ty = self.function_type(local(function));
        let Kind::Function(signature) = self.kind(ty) else { return false };
        let node = self.builtin(Builtin::ReactNode, &[]);
        let props = signature.params.first().map_or(Type::ANY, |it| it.ty);
        !is_component_name(name)
            || signature.params.len() > MAX_COMPONENT_PARAMS
            || self.bounded_members(props).iter().any(|&it| self.is_primitive(it))
            || !self.is_subtype(signature.returns, node)
    }
}

fn is_component_name(name: Name) -> bool {
    name.as_str().trim_start_matches('_').starts_with(char::is_uppercase)
}
