//! The walk that opens scopes and resolves names.

mod functions;
mod types;
mod variables;

use smallvec::SmallVec;

use self::functions::ThisOwner;
use super::declare::Declaration;
use super::providers::report_untyped_variables;
use super::scopes::Scopes;
use super::symbols::Nesting;
use super::{Bindings, SymbolId, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::names;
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
}

pub(super) fn used_before_declaration(tree: &Tree, bindings: &Bindings, read: NodeId, id: SymbolId) -> Diagnostic {
    let symbol = bindings.symbol(id);
    let message = format!("Cannot use `{}` here, as its declaration comes later or may be skipped.", symbol.name);
    Diagnostic::new(Code::ReferenceBeforeDeclaration, tree.span(read), message)
        .with_related(tree.span(symbol.declarations[0]), "it is declared here")
}
