//! Hoisting: what a scope declares, which declarations of one name merge, and which clash.

use super::binder::Binder;
use super::symbols::{Meanings, Members};
use super::{Symbol, SymbolFlags, SymbolId, SymbolKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::{Flags, List, Node, NodeId, Tree};

/// A declaration on its way into a scope.
#[derive(Clone, Copy)]
pub(super) struct Declaration {
    pub kind: SymbolKind,
    pub flags: SymbolFlags,
    /// A namespace without values.
    hollow: bool,
    is_component: bool,
}

impl Declaration {
    pub fn new(kind: SymbolKind) -> Self {
        Self { kind, flags: SymbolFlags::empty(), hollow: false, is_component: false }
    }

    fn written_with(kind: SymbolKind, flags: Flags) -> Self {
        let mut declaration = Self::new(kind);
        declaration.flags.set(SymbolFlags::AMBIENT, flags.contains(Flags::DECLARE));
        declaration
    }

    fn is_value(self) -> bool {
        self.kind.is_value() && !(self.kind == SymbolKind::Namespace && self.hollow)
    }

    fn is_type(self) -> bool {
        !self.kind.is_value() || matches!(self.kind, SymbolKind::Class | SymbolKind::Enum)
    }

    fn may_hold_types(self) -> bool {
        use SymbolKind::{Class, Enum, Import, Namespace, TypeImport};
        matches!(self.kind, Namespace | Class | Enum | Import | TypeImport)
    }
}

pub(super) fn variable_kind(flags: Flags) -> SymbolKind {
    if flags.contains(Flags::CONST) {
        SymbolKind::Const
    } else if flags.contains(Flags::LET) {
        SymbolKind::Let
    } else {
        SymbolKind::Var
    }
}

/// The declaration inside an `export` or a label, or else the statement itself.
pub(super) fn unwrap_declaration(tree: &Tree, statement: NodeId) -> NodeId {
    match tree[statement] {
        Node::ExportDeclaration { declaration: inner } | Node::Labeled { body: inner, .. } => {
            unwrap_declaration(tree, inner)
        }
        Node::ExportDefault { value, .. } => value,
        _ => statement,
    }
}

fn holds_values(tree: &Tree, body: List) -> bool {
    tree.list(body).iter().any(|&statement| match tree[unwrap_declaration(tree, statement)] {
        Node::Namespace { body, .. } => holds_values(tree, body),
        Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::Interface { .. } | Node::Import { .. } => false,
        Node::Empty => false,
        _ => true,
    })
}

impl Binder<'_> {
    /// Declares what statements declare directly. Where `var`s are hoisted to, `var_scope` is that node.
    pub(super) fn hoist(&mut self, statements: List, var_scope: Option<NodeId>) {
        let tree = self.tree;
        for &statement in tree.list(statements) {
            let statement = unwrap_declaration(tree, statement);
            self.hoist_lexical(statement);
            if let Some(scope) = var_scope {
                self.hoist_vars(statement, scope);
            }
        }
    }

    pub(super) fn hoist_lexical(&mut self, statement: NodeId) {
        let tree = self.tree;
        match tree[statement] {
            Node::Variables { declarators, flags } if variable_kind(flags) != SymbolKind::Var => {
                self.declare_variables(declarators, flags, None);
            }
            Node::Function { name: Some(name), flags, .. } if flags.intersects(Flags::DECLARATION | Flags::DECLARE) => {
                self.out.parents[name] = Some(statement);
                let declaration = Declaration::written_with(SymbolKind::Function, flags);
                self.declare(name, Declaration { is_component: flags.contains(Flags::COMPONENT), ..declaration });
            }
            Node::Class { name: Some(name), flags, .. } if flags.intersects(Flags::DECLARATION | Flags::DECLARE) => {
                self.declare(name, Declaration::written_with(SymbolKind::Class, flags));
            }
            Node::Enum { name, flags, .. } => self.declare(name, Declaration::written_with(SymbolKind::Enum, flags)),
            Node::Interface { name: Some(name), .. } => self.declare(name, Declaration::new(SymbolKind::Interface)),
            Node::TypeAlias { name, .. } => self.declare(name, Declaration::new(SymbolKind::Alias)),
            Node::OpaqueType { name, .. } => self.declare(name, Declaration::new(SymbolKind::Opaque)),
            Node::Namespace { name: Some(name), body, flags } => {
                self.out.parents[name] = Some(statement);
                let declaration = Declaration::written_with(SymbolKind::Namespace, flags);
                self.declare(name, Declaration { hollow: !holds_values(tree, body), ..declaration });
            }
            Node::Import { specifiers, .. } => {
                for &specifier in tree.list(specifiers) {
                    if let Node::ImportSpecifier { local, flags, .. } = tree[specifier] {
                        let is_type = flags.intersects(Flags::TYPE | Flags::TYPEOF);
                        let kind = if is_type { SymbolKind::TypeImport } else { SymbolKind::Import };
                        self.declare(local, Declaration::new(kind));
                    }
                }
            }
            Node::ImportAlias { local, .. } => self.declare(local, Declaration::new(SymbolKind::Import)),
            _ => {}
        }
    }

    fn hoist_vars(&mut self, statement: NodeId, scope: NodeId) {
        let tree = self.tree;
        match tree[statement] {
            Node::Variables { declarators, flags } if variable_kind(flags) == SymbolKind::Var => {
                self.declare_variables(declarators, flags, Some(scope));
            }
            Node::Block { .. }
            | Node::If { .. }
            | Node::For { .. }
            | Node::ForIn { .. }
            | Node::ForOf { .. }
            | Node::While { .. }
            | Node::DoWhile { .. }
            | Node::Switch { .. }
            | Node::Case { .. }
            | Node::Try { .. }
            | Node::Catch { .. }
            | Node::Labeled { .. }
            | Node::With { .. }
            | Node::Match { .. }
            | Node::MatchArm { .. } => tree.for_each_child(statement, |child| self.hoist_vars(child, scope)),
            _ => {}
        }
    }

    fn declare_variables(&mut self, declarators: List, flags: Flags, var_scope: Option<NodeId>) {
        let tree = self.tree;
        for &declarator in tree.list(declarators) {
            let Node::Declarator { pattern, annotation, value } = tree[declarator] else { continue };
            let mut declaration = Declaration::written_with(variable_kind(flags), flags);
            if annotation.is_none()
                && matches!(tree[pattern], Node::Binding { .. })
                && value.is_some_and(|value| matches!(tree[value], Node::Array { elements } if elements.is_empty()))
            {
                declaration.flags |= SymbolFlags::EMPTY_ARRAY;
            }
            for_each_binding(tree, pattern, &mut |binding| {
                self.declare(binding, declaration);
                if let (Some(scope), Some(id)) = (var_scope, self.out.resolved[binding])
                    && !flags.contains(Flags::DECLARE)
                    && self.out.symbol(id).declarations[0] == binding
                {
                    self.out.landmarks.hoisted_vars.entry(scope).or_default().push(id);
                }
            });
        }
    }

    pub(super) fn declare_pattern(&mut self, pattern: NodeId, declaration: Declaration) {
        for_each_binding(self.tree, pattern, &mut |binding| self.declare(binding, declaration));
    }

    pub(super) fn declare_type_params(&mut self, params: &[NodeId]) {
        for &param in params {
            if let Node::TypeParam { name, .. } = self.tree[param] {
                self.declare(name, Declaration::new(SymbolKind::TypeParam));
            }
        }
    }

    /// Declares the type parameters of the `infer`s in a conditional type's `extends` clause.
    pub(super) fn declare_inferred(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::InferType { param } => {
                if let Node::TypeParam { name, .. } = tree[param]
                    && let Some(text) = tree.name(name)
                {
                    match self.scopes.own(text).as_type {
                        Some(id) => self.merge(name, id),
                        None => self.declare(name, Declaration::new(SymbolKind::TypeParam)),
                    }
                }
            }
            Node::ConditionalType { checked, consequent, alternate, .. } => {
                [checked, consequent, alternate].into_iter().for_each(|part| self.declare_inferred(part));
            }
            _ => tree.for_each_child(node, |child| self.declare_inferred(child)),
        }
    }

    pub(super) fn declare(&mut self, binding: NodeId, declaration: Declaration) {
        let Node::Binding { name } = self.tree[binding] else { return };
        let own = self.scopes.own(name);
        let mut rival_value = own.value.filter(|_| declaration.is_value());
        let rival_type = own.as_type.filter(|&id| declaration.is_type() && self.kind(id) != SymbolKind::Import);
        if self.hoisting_body && declaration.is_value() && rival_value.is_none() {
            rival_value = self.scopes.enclosing(name).value.filter(|&id| self.kind(id) == SymbolKind::Param);
        }

        let rival_namespace = own.namespace.filter(|_| declaration.may_hold_types());
        let extended = own.value.filter(|_| declaration.kind == SymbolKind::Namespace);
        let mut candidates = [rival_value, rival_type, rival_namespace, extended].into_iter().flatten();
        let merged = candidates.find(|&id| self.merges(id, declaration) || self.lends_types(id, binding, declaration));
        let id = match merged {
            Some(id) => {
                self.check_merge(binding, id, declaration);
                self.merge(binding, id);
                id
            }
            None => self.create(binding, declaration),
        };
        // An alias may not share its name with a namespace of types, though neither hides the other.
        let beside = match declaration.kind {
            SymbolKind::Alias | SymbolKind::Opaque => own.namespace.filter(|&other| own.value != Some(other)),
            SymbolKind::Namespace if declaration.hollow => {
                own.as_type.filter(|&other| matches!(self.kind(other), SymbolKind::Alias | SymbolKind::Opaque))
            }
            _ => None,
        };
        if let Some(other) = beside.filter(|_| rival_type.is_none()) {
            self.report_clash(binding, self.out.symbol(other).declarations[0]);
        }

        let mut takes = |rival: Option<SymbolId>| match rival {
            Some(rival) if rival != id => self.settle_clash(binding, declaration, rival),
            _ => true,
        };
        let is_value = declaration.is_value() && takes(rival_value);
        let is_type = if rival_type.is_some() && rival_type == rival_value {
            is_value
        } else if declaration.kind == SymbolKind::Import {
            own.as_type.is_none() && is_value
        } else {
            declaration.is_type() && takes(rival_type)
        };
        let is_namespace = match declaration.kind {
            SymbolKind::Namespace => is_value || declaration.hollow,
            _ => declaration.may_hold_types() && own.namespace.is_none() && (is_value || is_type),
        };
        let meaning = |has: bool| has.then_some(id);
        self.scopes.define(
            name,
            Meanings { value: meaning(is_value), as_type: meaning(is_type), namespace: meaning(is_namespace) },
        );
    }

    fn kind(&self, id: SymbolId) -> SymbolKind {
        self.out.symbol(id).kind
    }

    /// TypeScript gives a variable its types through a namespace of the same name, which only lists exports.
    fn lends_types(&self, id: SymbolId, binding: NodeId, new: Declaration) -> bool {
        use SymbolKind::{Const, Let, Namespace, Var};
        let old = self.out.symbol(id);
        let namespace = match (old.kind, new.kind) {
            (Namespace, Const | Let | Var) => old.declarations[0],
            (Const | Let | Var, Namespace) => binding,
            _ => return false,
        };
        let is_list = |&statement: &NodeId| matches!(self.tree[statement], Node::ExportList { .. });
        matches!(self.out.parents[namespace].map(|it| self.tree[it]), Some(Node::Namespace { body, .. })
            if !body.is_empty() && self.tree.list(body).iter().all(is_list))
    }

    fn merges(&self, id: SymbolId, new: Declaration) -> bool {
        use SymbolKind::{Class, Enum, Function, Interface, Namespace, Param, Var};
        let old = self.out.symbol(id);
        match (old.kind, new.kind) {
            (Var | Param, Var)
            | (Interface | Class, Interface)
            | (Interface, Class)
            | (Function | Class | Enum | Namespace, Namespace) => true,
            // A class has merged into the interface, so there is a value to extend.
            (Interface, Namespace) => self.scopes.own(old.name).value == Some(id),
            (Namespace, Function | Class | Enum) => self.scopes.own(old.name).value.is_none_or(|value| value == id),
            // Overloads start with a declaration that has no body.
            (Function, Function) => {
                let first = self.out.parents[old.declarations[0]].map(|function| self.tree[function]);
                matches!(first, Some(Node::Function { body: None, flags, .. })
                    if flags.contains(Flags::COMPONENT) == new.is_component)
            }
            _ => false,
        }
    }

    fn check_merge(&mut self, binding: NodeId, id: SymbolId, new: Declaration) {
        let old = self.out.symbol(id);
        if old.kind == SymbolKind::Var && new.kind == SymbolKind::Var {
            self.report_clash(binding, old.declarations[0]);
        }
    }

    fn merge(&mut self, binding: NodeId, id: SymbolId) {
        self.out.resolved[binding] = Some(id);
        self.out.symbol_mut(id).declarations.push(binding);
    }

    /// Makes a symbol that no name leads to yet.
    pub(super) fn create(&mut self, binding: NodeId, declaration: Declaration) -> SymbolId {
        let symbol = Symbol {
            name: self.tree.name(binding).unwrap_or(crate::source::names::EMPTY),
            kind: declaration.kind,
            flags: declaration.flags,
            declarations: smallvec::smallvec![binding],
            writes: smallvec::SmallVec::new(),
            nesting: self.nesting,
        };
        let id = self.out.add_symbol(binding.is_in_body(), symbol);
        self.out.resolved[binding] = Some(id);
        id
    }

    /// Reports the loser of two declarations, and says whether the new one wins. The first does, except that functions
    /// are hoisted above lexical declarations, and classes and enums above types.
    fn settle_clash(&mut self, binding: NodeId, new: Declaration, rival: SymbolId) -> bool {
        use SymbolKind::{Class, Const, Enum, Function, Import, Let};
        let old = self.out.symbol(rival);
        let wins = match new.kind {
            Function => {
                matches!(old.kind, Let | Const | Class | Enum | Import) && !old.flags.contains(SymbolFlags::AMBIENT)
            }
            Class | Enum => !old.kind.is_value(),
            _ => false,
        };
        let first = old.declarations[0];
        let shadows_param = old.kind == SymbolKind::Param && new.kind == Function;
        let (loser, winner) = if wins { (first, binding) } else { (binding, first) };
        self.report_clash(loser, winner);
        wins || shadows_param
    }

    pub(super) fn report_clash(&mut self, loser: NodeId, winner: NodeId) {
        let Some(name) = self.tree.name(loser) else { return };
        let message = format!("Cannot declare `{name}`, as this scope already declares that name.");
        let diagnostic = Diagnostic::new(Code::NameAlreadyBound, self.tree.span(loser), message);
        self.diagnostics.push(diagnostic.with_related(self.tree.span(winner), "the other declaration"));
    }

    /// Fills the innermost scope for the `Program` or a `Namespace`. All blocks of a namespace see one table.
    pub(super) fn hoist_members(&mut self, scope: NodeId, symbol: Option<SymbolId>) {
        if let Some(&table) = self.out.tables.get(&scope) {
            for (&name, &meanings) in &self.out.members[table].by_name {
                self.scopes.define(name, meanings);
            }
            return;
        }
        let blocks: Vec<NodeId> = match symbol {
            Some(id) => self.out.symbol(id).declarations.iter().filter_map(|&name| self.out.parents[name]).collect(),
            None => vec![scope],
        };
        for block in blocks {
            if let Node::Program { body } | Node::Namespace { body, .. } = self.tree[block] {
                self.out.tables.insert(block, self.out.members.len());
                self.hoist(body, Some(block));
            }
        }
        let mut members = Members::default();
        for (name, meanings) in self.scopes.own_names() {
            members.by_name.insert(name, meanings);
            members.in_order.extend(meanings.symbols());
        }
        members.in_order.sort_by_key(|&id| self.tree.span(self.out.symbol(id).declarations[0]).start);
        self.out.members.push(members);
    }
}

/// Visits the `Binding`s of a destructuring or `match` pattern.
pub(super) fn for_each_binding(tree: &Tree, pattern: NodeId, visit: &mut dyn FnMut(NodeId)) {
    match tree[pattern] {
        Node::Binding { .. } => visit(pattern),
        Node::Property { value: inner, .. }
        | Node::DefaultPattern { target: inner, .. }
        | Node::RestPattern { target: inner } => for_each_binding(tree, inner, visit),
        Node::ObjectPattern { .. }
        | Node::ArrayPattern { .. }
        | Node::MatchBinding { .. }
        | Node::MatchOr { .. }
        | Node::MatchObject { .. }
        | Node::MatchArray { .. } => tree.for_each_child(pattern, |child| for_each_binding(tree, child, visit)),
        _ => {}
    }
}
