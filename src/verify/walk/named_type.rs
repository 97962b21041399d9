//! Types that are written as a name: keywords, aliases, which are expanded, and declarations.

use std::rc::Rc;

use super::Walker;
use super::describe::MAX_LISTED_BYTES;
use super::names::Entity;
use super::scope::{Meaning, Scope};
use crate::diagnostic::Code;
use crate::source::{Name, Span};
use crate::syntax::Node;
use crate::verify::budget;
use crate::verify::spec::{Annotations, Definition, TypeSyntax};
use crate::verify::types::{Member, Mutability, Shape, Type};

const STEPS_PER_BYTE_OF_SYNTAX: usize = 2;

impl Walker<'_> {
    pub(super) fn named_type(&mut self, path: &[Name], arguments: &[TypeSyntax], span: Span, scope: &Scope) -> Type {
        let name = path[0];
        if scope.is_too_deep() {
            self.fault_in(
                scope,
                span,
                Code::UnsupportedSyntax,
                format!("Verification does not support `{name}`, which expands for ever. Make it an interface."),
            );
            return Shape::Top.into();
        }
        match scope.find(name, false).cloned() {
            Some(Meaning::Type(ty)) => return ty,
            Some(Meaning::Argument(argument)) => return self.lower(&argument.0, &argument.1),
            _ => {}
        }
        if !scope.is_prelude {
            if let Some(alias) = self.specifications_of(scope.site.file).aliases.get(&name) {
                return self.expand(name, alias, arguments, span, scope, scope.inside(scope.site, false));
            }
            if let Some(entity) = self.local_type(scope.site, name) {
                return self.declared_type(entity, path, arguments, span, scope);
            }
        }
        let shape = match (name.as_str(), arguments) {
            ("number" | "real", []) => Shape::Number,
            ("string", []) => Shape::String,
            ("boolean" | "bool", []) => Shape::Boolean,
            ("undefined" | "void", []) => Shape::Undefined,
            ("null", []) => Shape::Null,
            ("NaN", []) => Shape::NaN,
            ("top" | "any" | "unknown" | "mixed", []) => Shape::Top,
            ("never", []) => return Type::default(),
            ("Array", [element]) => Shape::Array(Mutability::Mutable, self.lower_lasting(element, scope)),
            ("$ReadOnlyArray", [element]) => Shape::Array(Mutability::ReadOnly, self.lower_lasting(element, scope)),
            ("Array", [mutability, element]) => Shape::Array(
                self.mutability_in(mutability, scope).unwrap_or(Mutability::ReadOnly),
                self.lower_lasting(element, scope),
            ),
            ("Readonly" | "$ReadOnly", [inner]) => {
                let inner = self.lower(inner, scope);
                return inner
                    .members()
                    .map(|it| Member { shape: it.shape.with_mutability(Mutability::ReadOnly), ..it })
                    .collect();
            }
            _ => {
                if let Some(alias) = self.prelude.clone().aliases.get(&name) {
                    return self.expand(name, alias, arguments, span, scope, scope.inside(scope.site, true));
                }
                let entity = self.global(name, true).unwrap_or(Entity::Missing);
                return self.declared_type(entity, path, arguments, span, scope);
            }
        };
        shape.into()
    }

    fn expand(
        &mut self,
        name: Name,
        alias: &Definition<TypeSyntax>,
        arguments: &[TypeSyntax],
        span: Span,
        scope: &Scope,
        mut inner: Scope,
    ) -> Type {
        if alias.params.len() != arguments.len() {
            let message = format!("`{name}` takes {} arguments, but is given {}.", alias.params.len(), arguments.len());
            self.fault_in(scope, span, Code::InvalidSpecification, message);
            return Shape::Top.into();
        }
        // The arguments are copied, and their text stands for their size.
        budget::spend(STEPS_PER_BYTE_OF_SYNTAX * (span.end - span.start) as usize);
        for (&param, argument) in alias.params.iter().zip(arguments) {
            budget::allocate::<Meaning>(scope.names.len());
            inner.names.push((param, Meaning::Argument(Rc::new((argument.clone(), scope.clone())))));
        }
        // An alias may speak of the `this` of the class that uses it.
        inner.names.extend(scope.find(Name::new("this"), true).map(|this| (Name::new("this"), this.clone())));
        let ty = self.lower(&alias.body, &inner);
        let written = (self.text_of)(scope.site.file).get(span.start as usize..span.end as usize);
        let text = written
            .filter(|text| !scope.is_prelude && text.starts_with(name.as_str()) && text.len() <= MAX_LISTED_BYTES);
        match (&*ty.0, text.or(arguments.is_empty().then(|| name.as_str()))) {
            ([member], Some(text)) => [Member { text: Some(text.into()), ..member.clone() }].into_iter().collect(),
            _ => ty,
        }
    }

    fn declared_type(
        &mut self,
        first: Entity,
        path: &[Name],
        arguments: &[TypeSyntax],
        span: Span,
        scope: &Scope,
    ) -> Type {
        let last = path.len() - 1;
        let entity = (1..path.len()).fold(first, |entity, index| match self.container_of(entity) {
            Some(container) => self.export_of(container, path[index], index == last, 0),
            None => entity,
        });
        let Entity::Declared(site) = entity else {
            if matches!(entity, Entity::Missing) && !self.is_standard_library(scope.site.file) {
                self.fault_in(
                    scope,
                    span,
                    Code::CannotResolveName,
                    format!("There is no type called `{}`.", path[last]),
                );
            }
            return Shape::Top.into();
        };
        let annotations = Annotations(self.tree_of(site.file));
        match annotations.0[site.node] {
            Node::TypeAlias { aliased, .. }
                if self.expanding.contains(&site) && matches!(annotations.0[aliased], Node::ObjectType { .. }) =>
            {
                self.instance_type(site, arguments, scope).into()
            }
            Node::TypeAlias { .. } if self.expanding.iter().filter(|&&it| it == site).count() > 2 => {
                self.unsupported_type(span, scope)
            }
            Node::TypeAlias { type_params, aliased, .. } => {
                let inner = scope.inside(site, false);
                let params: Vec<_> = annotations.type_params(type_params).into_iter().map(|(name, _)| name).collect();
                let mut arguments = arguments.to_vec();
                arguments.resize(params.len(), TypeSyntax::named("top", Vec::new(), span));
                self.expanding.push(site);
                let ty = match self.specifications_of(site.file).aliases.get(&path[last]) {
                    Some(alias) => self.expand(path[last], alias, &arguments, span, scope, inner),
                    None => self.expand(
                        path[last],
                        &Definition { params, body: annotations.type_(aliased) },
                        &arguments,
                        span,
                        scope,
                        inner,
                    ),
                };
                self.expanding.pop();
                ty
            }
            Node::Class { .. } | Node::Interface { .. } => self.instance_type(site, arguments, scope).into(),
            Node::Enum { .. } => self.enum_type(site),
            // One of the implementation's own, where a specification has replaced its signature.
            Node::TypeParam { .. } if scope.site.node != site.node && !self.is_in_comment(scope, span) => {
                Shape::Top.into()
            }
            Node::TypeParam { .. } => self.declared_type(Entity::Missing, &path[..1], arguments, span, scope),
            _ => self.unsupported_type(span, scope),
        }
    }

    fn is_in_comment(&self, scope: &Scope, span: Span) -> bool {
        self.tree_of(scope.site.file).comments.iter().any(|comment| comment.span.contains(span))
    }
}
