//! The types of what is declared, and not checked here: the prelude, libraries and the exports of other files.

use super::Walker;
use super::scope::{Meaning, Scope};
use crate::bind::SymbolKind;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::source::{FileId, Name};
use crate::syntax::{Node, NodeId};
use crate::verify::logic::term::{Sort, Term};
use crate::verify::spec::{Annotations, Attached, SignatureSyntax, TypeSyntax};
use crate::verify::types::{Changes, Effect, Effects, Shape, Signature, Type, Value};

impl Walker<'_> {
    /// A value of the prelude. `names` are what its type may mention.
    pub(super) fn library_type(&mut self, name: &str, names: Vec<(Name, Meaning)>) -> Option<Type> {
        let prelude = self.prelude.clone();
        let scope = Scope { names, is_prelude: true, ..Scope::at(self.site(self.at)) };
        let types: Vec<_> =
            prelude.values.get(&Name::new(name))?.iter().map(|syntax| self.lower(syntax, &scope)).collect();
        let signatures =
            types.iter().filter_map(|ty| if let Some(Shape::Function(list)) = ty.only() { list.first() } else { None });
        let signatures: Vec<_> = signatures.map(|it| Signature { effect: Effect::OfCallbacks, ..it.clone() }).collect();
        Some(if signatures.is_empty() { types[0].clone() } else { Shape::Function(signatures.into()).into() })
    }

    pub(super) fn specified_type(&mut self, site: Site) -> Option<TypeSyntax> {
        let specifications = self.specifications_of(site.file);
        let types = specifications
            .of(site.node)
            .iter()
            .filter_map(|it| if let Attached::Declaration { ty, .. } = it { Some(ty.clone()) } else { None });
        types.reduce(|first, next| match (first, next) {
            (TypeSyntax::Function(first), TypeSyntax::Function(next)) => TypeSyntax::Function([first, next].concat()),
            (_, next) => next,
        })
    }

    /// The signatures of a function that is declared by these nodes: its overloads, or else its own.
    pub(super) fn declared_signatures(&mut self, file: FileId, nodes: &[NodeId]) -> Vec<SignatureSyntax> {
        let tree = self.tree_of(file);
        let mut signatures = Vec::new();
        for &node in nodes {
            let is_hidden = nodes.len() > 1 && matches!(tree[node], Node::Function { body: Some(_), .. });
            let declarator = self
                .program
                .module(file)
                .bindings
                .parent(node)
                .filter(|&it| matches!(tree[it], Node::Declarator { .. }));
            match self.specified_type(Site { file, node: declarator.unwrap_or(node) }) {
                Some(TypeSyntax::Function(specified)) if is_hidden => return specified,
                Some(TypeSyntax::Function(specified)) => signatures.extend(specified),
                Some(_) if declarator.is_none() && file == self.file => {
                    self.report(
                        tree.span(node),
                        Code::InvalidSpecification,
                        "The specification of a function must be a signature.".into(),
                    );
                }
                _ if is_hidden => {}
                _ => signatures.push(Annotations(tree).signature(node)),
            }
        }
        if signatures.is_empty() {
            nodes.iter().map(|&node| Annotations(tree).signature(node)).collect()
        } else {
            signatures
        }
    }

    pub(super) fn function_nodes(&self, site: Site) -> Vec<NodeId> {
        let module = self.program.module(site.file);
        let Some(symbol) = self.symbol_declared_by(site) else { return vec![site.node] };
        let parents = module.bindings.symbol(symbol).declarations.iter().filter_map(|&it| module.bindings.parent(it));
        parents.filter(|&it| matches!(module.tree[it], Node::Function { .. })).collect()
    }

    /// The type of a function whose body is not checked here.
    pub(super) fn ambient_function(&mut self, nodes: &[NodeId], scope: &Scope) -> Shape {
        let module = self.program.module(scope.site.file);
        let has_body = nodes.iter().any(|&node| matches!(module.tree[node], Node::Function { body: Some(_), .. }));
        let scope = Scope { is_trusted: !has_body, ..scope.clone() };
        let is_standard = self.is_standard_library(scope.site.file);
        let effect = match is_standard {
            true if module.is_builtin => Effect::OfCallbacks,
            // An environment keeps callbacks, and runs them from later calls.
            true => Effect::Known(Effects::of(Changes::all()).into()),
            false => Effect::Unknown,
        };
        let syntax = self.declared_signatures(scope.site.file, nodes);
        let may_conjure = nodes.iter().all(|&node| self.specified_type(Site { node, ..scope.site }).is_none());
        let lower = |it| {
            let mut signature = self.signature(it, &scope).0;
            // The library gives `thisArg` a type parameter of its own, which is undefined when it is left out.
            if let Some(last) = signature.params.last_mut().filter(|_| is_standard) {
                last.is_optional |=
                    matches!(last.ty.only(), Some(Shape::Parameter(id)) if signature.type_params.contains(id));
            }
            Signature { effect: effect.clone(), counts_arguments: syntax.len() > 1, may_conjure, ..signature }
        };
        Shape::Function(syntax.iter().map(lower).collect())
    }

    pub(super) fn ambient_value(&mut self, site: Site) -> Value {
        let (module, mut scope) = (self.program.module(site.file), Scope::at(site));
        let Node::Declarator { annotation, value, .. } = module.tree[site.node] else {
            let function = self.ambient_function(&self.function_nodes(site), &scope);
            return Value::new(function, self.address_of(site));
        };
        if self.expanding.contains(&site) {
            return self.fresh(&Shape::Top.into());
        }
        scope.is_trusted = value.is_none();
        let is_constant =
            self.symbol_declared_by(site).is_some_and(|it| module.bindings.symbol(it).kind == SymbolKind::Const);
        if let Some(constant) = value.filter(|_| is_constant).and_then(|node| self.constant(Site { node, ..site })) {
            return constant;
        }
        self.expanding.push(site);
        let syntax = self.specified_type(site).or(annotation.map(|node| Annotations(&module.tree).type_(node)));
        let ty = match (syntax, value) {
            (Some(syntax), _) => self.lower_lasting(&syntax, &scope),
            (_, Some(node)) if is_constant && matches!(module.tree[node], Node::Function { .. }) => {
                self.ambient_function(&[node], &scope).into()
            }
            _ => Shape::Top.into(),
        };
        self.expanding.pop();
        if !is_constant || (ty.0.len() == 1 && ty.0[0].refinement.subject_value().is_some()) {
            return self.fresh(&ty);
        }
        let data = *self.variables.addresses.entry(site).or_insert_with(|| Term::fresh(Sort::Real));
        let tag = *self.variables.tags.entry(site).or_insert_with(|| Term::fresh(Sort::Whole));
        self.value_at(&ty, tag, data)
    }
}
