//! Signature verification: every export, and all that it mentions, must show its type in its syntax.

use rustc_hash::FxHashSet;

use crate::bind::{SymbolId, SymbolKind};
use crate::check::Checker;
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::Export;
use crate::solve::is_comparison;
use crate::source::{Span, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::LOCAL;

/// What importers can reach, and is still to be looked at.
#[derive(Default)]
struct Reach {
    values: Vec<NodeId>,
    types: Vec<NodeId>,
    seen: FxHashSet<SymbolId>,
}

impl Checker<'_> {
    pub(super) fn verify_signature(&mut self) {
        let module = self.module;
        let Some(exports) = module.exports.get(&self.tree.root).filter(|_| !module.is_library) else { return };
        let mut reach = Reach::default();
        let listed = exports.values.iter().chain(&exports.types).map(|&(_, export)| export);
        for export in listed.chain(exports.common_js.as_ref().and_then(|it| it.whole)) {
            match export {
                Export::Local(node) | Export::Expression(node) => reach.values.push(node),
                Export::Annotation(node) => reach.types.push(node),
                Export::From { .. } => {}
            }
        }
        reach.values.extend(exports.common_js.iter().flat_map(|it| &it.properties).map(|&(_, assign)| assign));
        loop {
            if let Some(node) = reach.values.pop() {
                self.verify_value(node, &mut reach);
            } else if let Some(node) = reach.types.pop() {
                match self.tree[node] {
                    Node::Identifier { .. } => self.verify_name(node, &mut reach),
                    _ => self.tree.for_each_child(node, |child| reach.types.push(child)),
                }
            } else {
                return;
            }
        }
    }

    fn fail_verification(&mut self, span: Span, need: &str) {
        let message = format!("Other files see this through an export, so {need}.");
        self.diagnostics.push(Diagnostic::new(Code::SignatureVerificationFailure, span, message));
    }

    fn verify_name(&mut self, name: NodeId, reach: &mut Reach) {
        let (tree, module) = (self.tree, self.module);
        let Some(id) = module.bindings.symbol_of(name).filter(|&id| reach.seen.insert(id)) else { return };
        let symbol = module.bindings.symbol(id);
        if matches!(
            symbol.kind,
            SymbolKind::Import | SymbolKind::TypeImport | SymbolKind::TypeParam | SymbolKind::Param
        ) {
            return;
        }
        let statics = module.statics.get(&symbol.declarations[0]).into_iter().flatten();
        reach.values.extend(statics.map(|&(_, assign)| assign));
        let is_declared = |&it: &NodeId| matches!(self.parent_node(it), Node::Function { body: None, .. });
        let has_overloads = symbol.declarations.iter().any(is_declared);
        for &binding in &symbol.declarations {
            let Some(declaration) = self.declaration_of(binding) else { continue };
            match tree[declaration] {
                Node::Declarator { annotation: Some(annotation), .. } => return reach.types.push(annotation),
                Node::Declarator { value: Some(value), .. } if symbol.kind == SymbolKind::Const => {
                    reach.values.push(value)
                }
                Node::Declarator { .. } => {
                    return self.fail_verification(tree.span(binding), "this variable needs an annotation");
                }
                Node::Function { body: Some(_), .. } if has_overloads => {}
                Node::Function { .. } | Node::Class { .. } => reach.values.push(declaration),
                Node::OpaqueType { lower, upper, hidden, .. } => {
                    reach.types.extend([lower, upper, hidden].into_iter().flatten())
                }
                Node::TypeAlias { .. } | Node::Interface { .. } | Node::Namespace { .. } => {
                    reach.types.push(declaration)
                }
                _ => {}
            }
        }
    }

    fn verify_value(&mut self, node: NodeId, reach: &mut Reach) {
        let tree = self.tree;
        let span = tree.span(node);
        match tree[node] {
            Node::Identifier { .. } | Node::Binding { .. } => self.verify_name(node, reach),
            Node::Null | Node::Boolean { .. } | Node::Number { .. } | Node::BigInt { .. } | Node::String { .. } => {}
            Node::Template { .. } | Node::ImportCall { .. } | Node::Enum { .. } | Node::Invalid => {}
            Node::Binary { op, .. } if is_comparison(op) => {}
            Node::Binary { left, right, .. } => reach.values.extend([left, right]),
            Node::Member { object, flags, .. } if !flags.intersects(Flags::OPTIONAL | Flags::IN_CHAIN) => {
                reach.values.push(object)
            }
            Node::Index { object, index, flags } if !flags.intersects(Flags::OPTIONAL | Flags::IN_CHAIN) => {
                reach.values.extend([object, index]);
            }
            Node::Unary { argument: inner, .. }
            | Node::Update { target: inner, .. }
            | Node::AsConst { expression: inner }
            | Node::NonNull { expression: inner }
            | Node::Satisfies { expression: inner, .. }
            | Node::Assign { op: None, value: inner, .. } => reach.values.push(inner),
            Node::Sequence { expressions } => reach.values.extend(tree.list(expressions).last()),
            Node::Cast { annotation, .. } => reach.types.push(annotation),
            Node::Function { .. } => self.verify_function(node, false, reach),
            Node::Class { .. } => self.verify_class(node, reach),
            Node::Object { members } => self.verify_object(node, tree.list(members), reach),
            Node::Array { elements } => match tree.list(elements) {
                [] if !matches!(self.parent_node(node), Node::AsConst { .. }) => {
                    self.fail_verification(span, "this empty array needs an annotation");
                }
                elements if elements.iter().any(|&it| matches!(tree[it], Node::Hole | Node::Spread { .. })) => {
                    self.fail_verification(span, "an array with a hole or a spread needs an annotation");
                }
                elements => reach.values.extend(elements),
            },
            Node::Call { .. } if self.required_specifier(LOCAL, node).is_some() => {}
            Node::Call { .. } if let Some(object) = self.frozen_literal(LOCAL, node) => reach.values.push(object),
            Node::Call { .. } if let Some((object, members)) = self.mirrored_literal(LOCAL, node) => {
                let is_named =
                    |&it: &NodeId| matches!(tree[it], Node::Property { key, .. } if tree.name(key).is_some());
                if !tree.list(members).iter().all(is_named) {
                    self.fail_verification(tree.span(object), "every key of this object must be written out");
                }
            }
            _ => self.fail_verification(span, "it needs an annotation, or a cast that gives its type"),
        }
    }

    fn verify_object(&mut self, object: NodeId, members: &[NodeId], reach: &mut Reach) {
        let tree = self.tree;
        let is_computed = |&it: &NodeId| matches!(tree[it], Node::Property { key, .. } | Node::Method { key, .. } if matches!(tree[key], Node::ComputedKey { .. }));
        if members.iter().any(is_computed) {
            return self.fail_verification(tree.span(object), "an object with a computed key needs an annotation");
        }
        for &member in members {
            match tree[member] {
                Node::Property { value, .. } | Node::Spread { argument: value } => reach.values.push(value),
                Node::Method { function, flags, .. } => {
                    self.verify_function(function, flags.contains(Flags::SETTER), reach)
                }
                _ => {}
            }
        }
    }

    fn verify_function(&mut self, function: NodeId, has_no_result: bool, reach: &mut Reach) {
        let Some(parts) = self.function_node(function) else { return };
        reach.types.extend(parts.type_params.iter().copied().chain(parts.this_param).chain(parts.returns));
        for &param in parts.params {
            match self.tree[param] {
                Node::Param { annotation: Some(annotation), .. } => reach.types.push(annotation),
                _ if parts.flags.contains(Flags::COMPONENT) => {}
                _ => self.fail_verification(self.tree.span(param), "this parameter needs an annotation"),
            }
        }
        if !has_no_result && self.lacks_result_annotation(function) {
            self.fail_verification(self.result_span(function), "this function's result needs an annotation");
        }
    }

    fn verify_class(&mut self, class: NodeId, reach: &mut Reach) {
        let tree = self.tree;
        let Node::Class { type_params, heritage, members, flags, .. } = tree[class] else { return };
        if flags.contains(Flags::DECLARE) {
            return reach.types.push(class);
        }
        reach.types.extend(tree.list(type_params));
        for &clause in tree.list(heritage) {
            let Node::Heritage { target, type_args, .. } = tree[clause] else { continue };
            reach.values.push(target);
            reach.types.extend(type_args);
        }
        for &member in tree.list(members) {
            let (Node::Field { key, flags, .. } | Node::Method { key, flags, .. }) = tree[member] else { continue };
            match tree[key] {
                Node::PrivateName { .. } => continue,
                Node::ComputedKey { expression } if !self.is_path(expression) => {
                    self.fail_verification(tree.span(key), "this key must be a literal or a name");
                    continue;
                }
                Node::ComputedKey { .. } if self.has_illegal_key(member) => continue,
                Node::ComputedKey { expression } => reach.values.push(expression),
                _ if self.is_hidden(member, key) => continue,
                _ => {}
            }
            match tree[member] {
                Node::Method { function, .. } => {
                    let is_constructor = tree.name(key) == Some(names::CONSTRUCTOR);
                    self.verify_function(function, is_constructor || flags.contains(Flags::SETTER), reach);
                }
                Node::Field { annotation: Some(annotation), .. } => reach.types.push(annotation),
                Node::Field { value: Some(value), .. } => reach.values.push(value),
                _ => self.fail_verification(tree.span(member), "this field needs an annotation"),
            }
        }
    }

    fn is_path(&self, node: NodeId) -> bool {
        match self.tree[node] {
            Node::Member { object, .. } => self.is_path(object),
            node => matches!(node, Node::Identifier { .. } | Node::String { .. } | Node::Number { .. }),
        }
    }
}
