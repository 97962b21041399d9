//! The walk that opens scopes, resolves names, and notes who reads and writes each variable.

use smallvec::SmallVec;

use super::declare::{Declaration, for_each_binding, variable_kind};
use super::providers::report_untyped_variables;
use super::reassignment::check_reassignment;
use super::scopes::Scopes;
use super::symbols::{Meanings, Nesting};
use super::{Bindings, SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId, NodeMap, Tree, UnaryOp};

/// Finds the declaration behind each name. The diagnostics are Flow's, which rejects some valid JavaScript.
pub fn bind(tree: &Tree) -> (Bindings, Vec<Diagnostic>) {
    let mut binder = Binder {
        tree,
        out: Bindings {
            resolved: NodeMap::filled(tree, None),
            parents: NodeMap::filled(tree, None),
            ..Bindings::default()
        },
        scopes: Scopes::default(),
        nesting: Nesting::default(),
        hoisting_body: false,
        this_owner: ThisOwner::Other,
        pending_type_params: SmallVec::new(),
        diagnostics: Vec::new(),
    };
    binder.walk(tree.root);
    let Binder { mut out, mut diagnostics, .. } = binder;
    out.landmarks.assignments.sort_by_key(|&(offset, _)| offset);
    out.landmarks.type_queries.sort_by_key(|&(offset, _)| offset);
    out.remember_providers(tree);
    report_untyped_variables(tree, &out, &mut diagnostics);
    (out, diagnostics)
}

/// What `this` belongs to, where that makes it an error.
#[derive(Clone, Copy)]
enum ThisOwner {
    ObjectMethod { key: NodeId },
    Component { function: NodeId },
    Other,
}

pub(super) struct Binder<'a> {
    pub tree: &'a Tree,
    pub out: Bindings,
    pub scopes: Scopes,
    pub nesting: Nesting,
    /// The scope being filled is a function's body, so the one around it holds the parameters.
    pub hoisting_body: bool,
    this_owner: ThisOwner,
    /// The type parameters that the default being walked may not mention: its own, and those after it.
    pending_type_params: SmallVec<[SymbolId; 4]>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Binder<'_> {
    fn visit(&mut self, node: NodeId, parent: NodeId) {
        self.out.parents[node] = Some(parent);
        self.walk(node);
    }

    fn visit_all(&mut self, nodes: impl IntoIterator<Item = NodeId>, parent: NodeId) {
        nodes.into_iter().for_each(|node| self.visit(node, parent));
    }

    fn visit_list(&mut self, list: List, parent: NodeId) {
        self.visit_all(self.tree.list(list).iter().copied(), parent);
    }

    fn visit_children(&mut self, node: NodeId) {
        let tree = self.tree;
        tree.for_each_child(node, |child| self.visit(child, node));
    }

    /// Runs `inside` in a new scope, and files what it declared under `node`.
    fn scoped(&mut self, node: NodeId, inside: impl FnOnce(&mut Self)) {
        self.scopes.open();
        inside(self);
        let start = self.out.locals.len() as u32;
        self.out.locals.extend(self.scopes.own_names().flat_map(|(_, meanings)| meanings.symbols()));
        let end = self.out.locals.len() as u32;
        if end > start {
            self.out.local_ranges.insert(node, (start, end));
        }
        self.scopes.close();
    }

    fn walk(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::Identifier { name } => self.read(node, name),
            Node::Binding { .. } => {
                // Only a declaration in a place where none is allowed has not been hoisted.
                if self.out.resolved[node].is_none() {
                    self.create(node, Declaration::new(SymbolKind::Let));
                }
            }
            Node::PropertyName { .. } | Node::String { .. } | Node::Number { .. } | Node::KeywordType { .. } => {}
            Node::This => self.check_this(node),
            Node::Program { body } => self.members(node, None, body),
            Node::Namespace { name, body, .. } => {
                self.visit_all(name, node);
                self.members(node, name.and_then(|name| self.out.resolved[name]), body);
            }
            Node::Block { body } => self.scoped(node, |binder| {
                binder.hoist(body, None);
                binder.visit_list(body, node);
            }),
            Node::Switch { subject, cases } => self.switch(node, subject, cases),
            Node::For { init: Some(head), .. }
            | Node::ForIn { target: head, .. }
            | Node::ForOf { target: head, .. } => {
                self.for_loop(node, head);
            }
            Node::Catch { pattern: Some(pattern), .. } => self.binding_scope(node, pattern, SymbolKind::CatchParam),
            Node::MatchArm { pattern, .. } => self.binding_scope(node, pattern, SymbolKind::Const),
            Node::Variables { declarators, flags } => self.variables(node, declarators, flags),

            Node::Assign { op, target, value } => {
                self.assign(target, node, op.is_some());
                self.visit(value, node);
                if let (None, Node::Index { object, .. }) = (op, tree[target]) {
                    self.note_element(object, value);
                }
            }
            Node::LogicalAssign { target, value, .. } => {
                self.assign(target, node, true);
                self.visit(value, node);
            }
            Node::Update { target, .. } => self.assign(target, node, true),
            Node::Unary { op: UnaryOp::Delete, argument }
                if matches!(tree[argument], Node::Member { .. } | Node::Index { .. }) =>
            {
                self.assign(argument, node, true);
            }
            Node::Call { callee, args, .. } => {
                self.visit_children(node);
                if let (Node::Member { object, property, .. }, &[element]) = (tree[callee], tree.list(args))
                    && tree.name(property) == Some(names::PUSH)
                    && !matches!(tree[element], Node::Spread { .. })
                {
                    self.note_element(object, element);
                }
            }

            Node::Function { name, signature, body, stated, flags } => {
                self.visit_all(stated, node);
                self.function(node, name, signature, body, flags);
            }
            Node::Signature { type_params, .. } => self.generic_scope(node, type_params),
            Node::TypeAlias { type_params, .. }
            | Node::OpaqueType { type_params, .. }
            | Node::Interface { type_params, .. } => self.generic_scope(node, type_params),
            Node::Class { name, type_params, flags, .. } => self.class(node, name, type_params, flags),
            Node::Field { key, annotation, value: Some(value), .. } => {
                self.visit_all([key].into_iter().chain(annotation), node);
                self.closure(ThisOwner::Other, |binder| binder.visit(value, node));
            }
            Node::StaticBlock { body } => self.closure(ThisOwner::Other, |binder| binder.function_body(body, node)),
            Node::Heritage { target, type_args, flags } => {
                let extends_value = !flags.contains(Flags::IMPLEMENTS)
                    && self.out.parents[node].is_some_and(|owner| matches!(tree[owner], Node::Class { .. }));
                if extends_value {
                    self.visit(target, node)
                } else {
                    self.type_name(target, node, false)
                }
                self.visit_all(type_args, node);
            }

            Node::TypeParam { name, bound, default, .. } => self.type_param(node, name, bound, default),
            Node::TypeReference { name, type_args } => {
                self.type_name(name, node, false);
                self.visit_all(type_args, node);
            }
            Node::TypeofType { name, .. } => {
                self.out.landmarks.type_queries.push((tree.span(name).start, name));
                self.visit_children(node);
            }
            Node::MappedMember { param, renamed, value, .. } => {
                // The keys are outside the parameter's scope, so they are walked before it is declared.
                self.scoped(node, |binder| {
                    let Node::TypeParam { name, bound, .. } = tree[param] else { return binder.visit_children(node) };
                    binder.out.parents[param] = Some(node);
                    binder.visit_all(bound, param);
                    binder.declare_type_params(&[param]);
                    binder.visit(name, param);
                    binder.visit_all(renamed.into_iter().chain([value]), node);
                });
            }
            Node::ConditionalType { checked, expected, consequent, alternate } => {
                self.visit(checked, node);
                self.scoped(node, |binder| {
                    binder.declare_inferred(expected);
                    binder.visit_all([expected, consequent], node);
                });
                self.visit(alternate, node);
            }
            Node::InferType { param } => self.infer_type(node, param),
            Node::ImportAlias { local, target } => {
                self.visit(local, node);
                self.type_name(target, node, true);
            }
            Node::ExportSpecifier { local, exported, flags } if flags.contains(Flags::TYPE) => {
                self.type_name(local, node, false);
                self.visit(exported, node);
            }
            _ => self.visit_children(node),
        }
    }

    fn members(&mut self, scope: NodeId, symbol: Option<SymbolId>, body: List) {
        self.scopes.open();
        self.hoist_members(scope, symbol);
        self.visit_list(body, scope);
        self.scopes.close();
    }

    fn switch(&mut self, node: NodeId, subject: NodeId, cases: List) {
        self.visit(subject, node);
        self.scoped(node, |binder| {
            for &case in binder.tree.list(cases) {
                if let Node::Case { body, .. } = binder.tree[case] {
                    binder.hoist(body, None);
                }
            }
            binder.visit_list(cases, node);
        });
    }

    fn for_loop(&mut self, node: NodeId, head: NodeId) {
        let tree = self.tree;
        let assigns_head = !matches!(tree[node], Node::For { .. }) && !matches!(tree[head], Node::Variables { .. });
        self.scoped(node, |binder| {
            if matches!(tree[head], Node::Variables { .. }) {
                binder.hoist_lexical(head);
            }
            tree.for_each_child(node, |child| {
                if child == head && assigns_head { binder.assign(head, node, false) } else { binder.visit(child, node) }
            });
        });
    }

    fn binding_scope(&mut self, node: NodeId, pattern: NodeId, kind: SymbolKind) {
        self.scoped(node, |binder| {
            binder.declare_pattern(pattern, Declaration::new(kind));
            binder.note_initialized(pattern);
            binder.visit_children(node);
        });
    }

    fn variables(&mut self, node: NodeId, declarators: List, flags: Flags) {
        let tree = self.tree;
        let is_loop_target = self.out.parents[node].is_some_and(
            |parent| matches!(tree[parent], Node::ForIn { target, .. } | Node::ForOf { target, .. } if target == node),
        );
        for &declarator in tree.list(declarators) {
            if let Node::Declarator { pattern, value, .. } = tree[declarator] {
                let is_initialized = value.is_some() || is_loop_target || flags.contains(Flags::DECLARE);
                if variable_kind(flags) == SymbolKind::Var {
                    for_each_binding(tree, pattern, &mut |binding| self.var_binding(binding, is_initialized));
                }
                if is_initialized {
                    self.note_initialized(pattern);
                }
            }
            self.visit(declarator, node);
        }
    }

    fn var_binding(&mut self, binding: NodeId, is_initialized: bool) {
        let Some(id) = self.out.resolved[binding] else { return };
        if is_initialized {
            self.out.landmarks.assignments.push((self.tree.span(binding).start, binding));
        }
        // A `var` is hoisted past the blocks around it, and clashes with what they declare.
        let symbol = self.out.symbol(id);
        let span = self.tree.span(binding);
        if let Some(other) = self.scopes.visible(symbol.name).value
            && other != id
            && self.out.symbol(other).kind != SymbolKind::CatchParam
            && !self.diagnostics.iter().any(|reported| reported.span == span)
        {
            self.report_clash(binding, self.out.symbol(other).declarations[0]);
        }
    }

    fn note_initialized(&mut self, pattern: NodeId) {
        for_each_binding(self.tree, pattern, &mut |binding| {
            let Some(id) = self.out.resolved[binding] else { return };
            let symbol = self.out.symbol_mut(id);
            if symbol.declarations[0] != binding {
                symbol.flags |= SymbolFlags::REASSIGNED;
            }
            symbol.writes.push(binding);
        });
    }

    /// Walks code that runs later than where it stands.
    fn closure(&mut self, this_owner: ThisOwner, inside: impl FnOnce(&mut Self)) {
        let outer = (self.nesting, std::mem::replace(&mut self.this_owner, this_owner));
        self.nesting.functions += 1;
        inside(self);
        (self.nesting, self.this_owner) = outer;
    }

    fn function(&mut self, node: NodeId, name: Option<NodeId>, signature: NodeId, body: Option<NodeId>, flags: Flags) {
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

    /// Files an expression's own name with the symbols that were just filed under it.
    fn add_local(&mut self, scope: NodeId, name: NodeId) {
        let start = self.out.locals.len() as u32;
        self.out.locals.extend(self.out.resolved[name]);
        self.out.local_ranges.entry(scope).or_insert((start, start)).1 = self.out.locals.len() as u32;
    }

    fn function_body(&mut self, body: NodeId, owner: NodeId) {
        let Node::Block { body: statements } = self.tree[body] else { return self.visit(body, owner) };
        self.out.parents[body] = Some(owner);
        self.scoped(body, |binder| {
            binder.hoisting_body = true;
            binder.hoist(statements, Some(body));
            binder.hoisting_body = false;
            binder.visit_list(statements, body);
        });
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

    fn check_this(&mut self, node: NodeId) {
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

    fn class(&mut self, node: NodeId, name: Option<NodeId>, type_params: List, flags: Flags) {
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

    fn generic_scope(&mut self, node: NodeId, type_params: List) {
        if type_params.is_empty() {
            return self.visit_children(node);
        }
        self.scoped(node, |binder| {
            binder.declare_type_params(binder.tree.list(type_params));
            binder.visit_children(node);
        });
    }

    fn type_param(&mut self, node: NodeId, name: NodeId, bound: Option<NodeId>, default: Option<NodeId>) {
        self.visit_all([name].into_iter().chain(bound), node);
        let Some(default) = default else { return };
        let tree = self.tree;
        let outer = self.pending_type_params.len();
        if let Some(
            Node::Signature { type_params, .. }
            | Node::Class { type_params, .. }
            | Node::Interface { type_params, .. }
            | Node::TypeAlias { type_params, .. }
            | Node::OpaqueType { type_params, .. },
        ) = self.out.parents[node].map(|owner| tree[owner])
        {
            for &param in tree.list(type_params).iter().skip_while(|&&param| param != node) {
                if let Node::TypeParam { name, .. } = tree[param] {
                    self.pending_type_params.extend(self.out.resolved[name]);
                }
            }
        }
        self.visit(default, node);
        self.pending_type_params.truncate(outer);
    }

    fn infer_type(&mut self, node: NodeId, param: NodeId) {
        if let Node::TypeParam { name, .. } = self.tree[param]
            && self.out.resolved[name].is_none()
        {
            self.create(name, Declaration::new(SymbolKind::TypeParam));
            let message = "`infer` may only stand in the `extends` clause of a conditional type.";
            self.diagnostics.push(Diagnostic::new(Code::InvalidInfer, self.tree.span(node), message));
        }
        self.visit(param, node);
    }

    /// Resolves a name in a type. A `qualifier` stands to the left of a dot.
    fn type_name(&mut self, node: NodeId, parent: NodeId, qualifier: bool) {
        self.out.parents[node] = Some(parent);
        match self.tree[node] {
            Node::Identifier { name } => {
                let Meanings { value, as_type, namespace } = self.scopes.visible(name);
                let found = if qualifier { namespace.or(value).or(as_type) } else { as_type.or(value).or(namespace) };
                let Some(id) = found else { return };
                self.out.resolved[node] = found;
                self.out.symbol_mut(id).flags |= SymbolFlags::READ;
                if self.pending_type_params.contains(&id) {
                    self.diagnostics.push(used_before_declaration(self.tree, &self.out, node, id));
                }
            }
            Node::Member { object, property, .. } => {
                self.type_name(object, node, true);
                self.visit(property, node);
            }
            _ => self.walk(node),
        }
    }

    fn resolve_value(&mut self, node: NodeId, name: Name) -> Option<SymbolId> {
        let Meanings { value, as_type, namespace } = self.scopes.visible(name);
        let id = value.or(as_type).or(namespace)?;
        self.out.resolved[node] = Some(id);
        let symbol = self.out.symbol_mut(id);
        if symbol.nesting.functions != self.nesting.functions {
            symbol.flags |= SymbolFlags::CAPTURED;
        }
        Some(id)
    }

    fn read(&mut self, node: NodeId, name: Name) {
        let Some(id) = self.resolve_value(node, name) else { return };
        let is_tested = self.out.parents[node].is_some_and(|parent| match self.tree[parent] {
            Node::Conditional { test, .. } => test == node,
            Node::Call { callee, .. } => self.tree.name(callee) == Some(names::INVARIANT),
            Node::If { .. } | Node::While { .. } | Node::DoWhile { .. } | Node::For { .. } => true,
            Node::Logical { .. } | Node::Unary { op: UnaryOp::Not, .. } | Node::Case { .. } => true,
            _ => false,
        });
        self.out.symbol_mut(id).flags |=
            if is_tested { SymbolFlags::READ | SymbolFlags::TESTED } else { SymbolFlags::READ };
    }

    /// Walks the target of an assignment. A `compound` one reads it first.
    fn assign(&mut self, target: NodeId, parent: NodeId, compound: bool) {
        let tree = self.tree;
        self.out.parents[target] = Some(parent);
        match tree[target] {
            Node::Identifier { name } => {
                self.out.landmarks.assignments.push((tree.span(target).start, target));
                let Some(id) = self.resolve_value(target, name) else { return };
                self.note_nesting(target, id);
                let symbol = self.out.symbol_mut(id);
                symbol.writes.push(target);
                symbol.flags |= SymbolFlags::REASSIGNED;
                if compound {
                    symbol.flags |= SymbolFlags::READ;
                }
                if symbol.nesting.functions != self.nesting.functions {
                    symbol.flags |= SymbolFlags::ASSIGNED_BY_CLOSURE;
                }
                self.diagnostics.extend(check_reassignment(tree, symbol, target));
            }
            Node::Member { .. } | Node::Index { .. } => {
                self.out.landmarks.assignments.push((tree.span(target).start, target));
                self.walk(target);
            }
            Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts } => {
                tree.list(parts).iter().for_each(|&part| self.assign(part, target, false));
            }
            Node::Property { key, value, .. } => {
                self.visit(key, target);
                self.assign(value, target, false);
            }
            Node::DefaultPattern { target: inner, default } => {
                self.assign(inner, target, false);
                self.visit(default, target);
            }
            Node::RestPattern { target: inner } => self.assign(inner, target, false),
            Node::NonNull { expression } => self.assign(expression, target, compound),
            Node::Cast { expression, annotation } => {
                self.assign(expression, target, compound);
                self.visit(annotation, target);
            }
            _ => self.walk(target),
        }
    }

    fn note_element(&mut self, array: NodeId, element: NodeId) {
        if let Some(id) = self.out.resolved[array]
            && self.out.symbol(id).flags.contains(SymbolFlags::EMPTY_ARRAY)
        {
            self.out.elements.entry(id).or_default().push(element);
            self.note_nesting(element, id);
        }
    }

    fn note_nesting(&mut self, write: NodeId, variable: SymbolId) {
        if self.out.symbol(variable).nesting != self.nesting {
            self.out.nested_writes.insert(write, self.nesting);
        }
    }
}

pub(super) fn used_before_declaration(tree: &Tree, bindings: &Bindings, read: NodeId, id: SymbolId) -> Diagnostic {
    let symbol = bindings.symbol(id);
    let message = format!("Cannot use `{}` here, as its declaration comes later or may be skipped.", symbol.name);
    Diagnostic::new(Code::ReferenceBeforeDeclaration, tree.span(read), message)
        .with_related(tree.span(symbol.declarations[0]), "it is declared here")
}
