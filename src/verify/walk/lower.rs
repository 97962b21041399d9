//! Gives the syntax of types its meaning: refinements, unions, objects and signatures.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Walker;
use super::describe::listed;
use super::predicate::Operand;
use super::scope::{Meaning, Scope, mutability_named};
use crate::diagnostic::Code;
use crate::source::{Name, Span};
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Op, Sort, Term};
use crate::verify::spec::{FieldSyntax, Formula, SignatureSyntax, TypeSyntax};
use crate::verify::types::{Field, Fields, Layout, Member, Mutability, Param, Shape, Signature, Tag, Type};

impl Walker<'_> {
    /// A fault in a type of another file is reported where this file needs the type.
    pub(super) fn fault_in(&mut self, scope: &Scope, span: Span, code: Code, message: String) {
        let is_here = scope.site.file == self.file && !scope.is_prelude;
        self.report(if is_here { span } else { self.tree.span(self.at) }, code, message);
    }

    pub(super) fn lower(&mut self, syntax: &TypeSyntax, scope: &Scope) -> Type {
        budget::allocate::<TypeSyntax>(1);
        match syntax {
            TypeSyntax::Named { path, arguments, span } => self.named_type(path, arguments, *span, scope),
            TypeSyntax::Refined { subject, base, formula, text } => {
                self.refined_type(*subject, base, formula, text, scope)
            }
            TypeSyntax::Union(parts) => {
                let members: Vec<_> = parts.iter().flat_map(|part| self.lower(part, scope).0.to_vec()).collect();
                union(members)
            }
            TypeSyntax::Object { mutability, fields, index } => {
                let by_default = if index.is_some() { Mutability::Plain } else { Mutability::ReadOnly };
                self.object_type(
                    mutability.and_then(mutability_named).unwrap_or(by_default),
                    fields,
                    index.as_deref(),
                    scope,
                )
            }
            TypeSyntax::Function(signatures) => {
                // A function that is asked for `void` may return anything.
                let lower = |syntax: &SignatureSyntax| {
                    let returns = syntax.returns.clone().filter(|returns| !returns.is_word("void"));
                    Signature {
                        counts_arguments: signatures.len() > 1,
                        ..self.signature(&SignatureSyntax { returns, ..syntax.clone() }, scope).0
                    }
                };
                Shape::Function(signatures.iter().map(lower).collect()).into()
            }
            TypeSyntax::Value(formula) => {
                let (shape, text) = match formula {
                    Formula::String(text) => (Shape::String, Some(format!("\"{text}\"").into())),
                    Formula::Number(value) => (Shape::Number, Some(value.to_string().into())),
                    _ => (Shape::Number, None),
                };
                [Member { shape, refinement: Term::SUBJECT.equals(self.operand(formula, scope).data), text }]
                    .into_iter()
                    .collect()
            }
            TypeSyntax::Unsupported(span) => self.unsupported_type(*span, scope),
        }
    }

    /// What a library takes or gives at such a type is just some value.
    pub(super) fn unsupported_type(&mut self, span: Span, scope: &Scope) -> Type {
        if !self.is_standard_library(scope.site.file) {
            self.fault_in(scope, span, Code::UnsupportedSyntax, "Verification does not support this type.".into());
        }
        Shape::Top.into()
    }

    /// The type of a field, an element or a variable, which must not depend on anything that can change.
    pub(super) fn lower_lasting(&mut self, syntax: &TypeSyntax, scope: &Scope) -> Type {
        let ty = self.lower(syntax, scope);
        ty.members().map(|member| Member { refinement: self.lasting(member.refinement, scope), ..member }).collect()
    }

    pub(super) fn lasting(&mut self, formula: Term, scope: &Scope) -> Term {
        if !formula.has(Contents::CURRENT) {
            return formula;
        }
        let message = "An invariant may mention only what cannot change: immutable fields, and the lengths of immutable \
                       or fixed arrays.";
        self.fault_in(scope, self.tree_of(scope.site.file).span(scope.site.node), Code::Mutability, message.into());
        Term::TRUE
    }

    fn refined_type(&mut self, subject: Name, base: &TypeSyntax, formula: &Formula, text: &str, scope: &Scope) -> Type {
        let is_bare_number = |it: &TypeSyntax| it.is_word("number");
        let names_number =
            is_bare_number(base) || matches!(base, TypeSyntax::Union(parts) if parts.iter().any(is_bare_number));
        let mut members = Vec::new();
        for member in self.lower(base, scope).members() {
            let tag = member.shape.tag().map_or(Term::SUBJECT_TAG, Tag::term);
            let operand = Operand { tag, data: Term::SUBJECT, ty: Some(member.shape.clone().into()) };
            let mut inner =
                scope.with(Name::new("v"), Meaning::Value(operand.clone())).with(subject, Meaning::Value(operand));
            inner.expansions += 1;
            let mut refinement = self.formula(formula, &inner);
            if !scope.is_prelude {
                self.learn_from(refinement, member.shape.tag());
            }
            let is_fraction = |op| matches!(op, Op::Number(bits) if f64::from_bits(bits).fract() != 0.0);
            let is_described = refinement.has(Contents::SUBJECT) && !refinement.mentions(is_fraction);
            if names_number && matches!(member.shape, Shape::Number) && is_described {
                refinement = refinement.and(self.implied_wholeness(scope));
            }
            let uses_v = text.split(|it: char| !it.is_alphanumeric()).any(|word| word == "v");
            let subject = if uses_v { "v" } else { subject.as_str() };
            let text = format!("{{ {subject}: {} | {text} }}", self.describe_member(&member, 0));
            members.push(Member { refinement: member.refinement.and(refinement), text: Some(text.into()), ..member });
        }
        members.into_iter().collect()
    }

    /// A refined `number` is whole unless its own file shows otherwise. An importer must therefore pass whole numbers,
    /// and cannot count on getting them.
    fn implied_wholeness(&mut self, scope: &Scope) -> Term {
        match scope.site.file == self.file {
            true => self.wholeness(),
            false if scope.is_trusted => Term::SUBJECT.whole(),
            false => Term::new(Op::Demanded, &[Term::SUBJECT.whole()]),
        }
    }

    fn object_type(
        &mut self,
        mutability: Mutability,
        fields: &[FieldSyntax],
        index: Option<&TypeSyntax>,
        scope: &Scope,
    ) -> Type {
        budget::allocate::<(Layout, Field)>(2 + fields.len());
        let this = Term::binder(Sort::Real);
        self.binders.insert(this);
        let index = index.map(|it| self.lower_lasting(it, scope));
        let mut layout = Rc::new(Layout { this, fields: Fields::default(), index: None, is_exact: false });
        let is_own = scope.find(Name::new("this"), true).is_none();
        for syntax in fields {
            // Each field may mention those before it. Its scope lets go of them before the next is added.
            let ty = if is_own {
                let earlier = Some(Shape::Object(mutability, layout.clone()).into());
                let object = Operand { tag: Tag::Object.term(), data: this, ty: earlier };
                self.lower_lasting(&syntax.ty, &scope.with(Name::new("this"), Meaning::Value(object)))
            } else {
                self.lower_lasting(&syntax.ty, scope)
            };
            let known = &mut Rc::make_mut(&mut layout).fields;
            if let Some((field, Shape::Function(more))) = known.get_mut(syntax.name).zip(ty.only())
                && let Some(Shape::Function(first)) = field.ty.only()
            {
                budget::allocate::<Signature>(first.len());
                field.ty = Shape::Function([&first[..], more].concat().into()).into();
                continue;
            }
            known.push(Field {
                name: syntax.name,
                ty: if syntax.is_optional { ty.or_undefined() } else { ty },
                mutability: syntax.mutability.and_then(mutability_named),
                is_optional: syntax.is_optional,
                is_method: false,
                needs_object: syntax.is_method,
            });
        }
        Rc::make_mut(&mut layout).index = index;
        Shape::Object(mutability, layout).into()
    }

    pub(super) fn mutability_in(&self, syntax: &TypeSyntax, scope: &Scope) -> Option<Mutability> {
        let TypeSyntax::Named { path, .. } = syntax else { return None };
        match scope.find(path[0], false) {
            Some(Meaning::Mutability(mutability)) => Some(*mutability),
            Some(Meaning::Argument(argument)) => self.mutability_in(&argument.0, &argument.1),
            Some(_) => None,
            None => mutability_named(path[0]),
        }
    }

    /// Declares type parameters. One that is bounded by a mutability stands for that mutability.
    pub(super) fn type_params(&mut self, params: &[(Name, Option<TypeSyntax>)], scope: &mut Scope) -> Vec<usize> {
        let mut ids = Vec::new();
        for (name, bound) in params {
            if let Some(mutability) = bound.as_ref().and_then(|bound| self.mutability_in(bound, scope)) {
                scope.names.push((*name, Meaning::Mutability(mutability)));
                continue;
            }
            // Its own bound sees the parameter as any value, so that bounds form no cycle.
            let within = scope.with(*name, Meaning::Type(Shape::Top.into()));
            let bound = bound.as_ref().map_or(Shape::Top.into(), |bound| self.lower_lasting(bound, &within));
            ids.push(self.parameters.len());
            scope.names.push((*name, Meaning::Type(Shape::Parameter(self.parameters.len()).into())));
            self.parameters.push((*name, bound));
        }
        ids
    }

    /// Also gives the scope of the signature's type parameters. What is not annotated is `top`.
    pub(super) fn signature(&mut self, syntax: &SignatureSyntax, scope: &Scope) -> (Signature, Scope) {
        budget::allocate::<(Signature, Param)>(1 + syntax.params.len());
        let mut generic = scope.clone();
        let type_params = self.type_params(&syntax.type_params, &mut generic);
        let mut inner = generic.clone();
        let mut signature =
            Signature { type_params, receiver: syntax.receiver.and_then(mutability_named), ..Signature::default() };
        let bind = |inner: &mut Scope, param: &Param, ty: Option<Type>| {
            let tag = ty.as_ref().and_then(|ty| ty.only()?.tag()).map_or(param.tag, Tag::term);
            inner.names.extend(param.name.map(|name| (name, Meaning::Value(Operand { tag, data: param.data, ty }))));
        };
        let params: Vec<_> = syntax.params.iter().map(|param| Param::new(param.name, Shape::Top.into())).collect();
        params.iter().for_each(|param| bind(&mut inner, param, None));
        for (mut param, syntax) in params.into_iter().zip(&syntax.params) {
            self.binders.extend([param.tag, param.data]);
            if let Some(ty) = &syntax.ty {
                param.ty = self.lower(ty, &inner);
            }
            if syntax.is_rest {
                signature.rest = Some(if let Some(Shape::Array(_, element)) = param.ty.only() {
                    element.clone()
                } else {
                    Shape::Top.into()
                });
                continue;
            }
            if syntax.is_optional {
                (param.ty, param.is_optional) = (param.ty.or_undefined(), true);
            }
            bind(&mut inner, &param, Some(param.ty.clone()));
            signature.params.push(param);
        }
        signature.returns = syntax.returns.as_ref().map_or(Shape::Top.into(), |returns| self.lower(returns, &inner));
        (signature, generic)
    }
}

/// Literals of one base type become one member, so that a value of the union has one case for them.
fn union(parts: Vec<Member>) -> Type {
    let (mut groups, mut positions) = (Vec::<Vec<Member>>::new(), FxHashMap::default());
    for part in parts {
        let may_merge = part.shape.is_primitive() && !part.refinement.has(Contents::UNKNOWN);
        let tag = part.shape.tag().filter(|_| may_merge);
        match tag.map(|tag| *positions.entry(tag as u8).or_insert(groups.len())).and_then(|at| groups.get_mut(at)) {
            Some(group) => group.push(part),
            None => groups.push(vec![part]),
        }
    }
    let merge = |group: Vec<Member>| {
        let texts: Option<Vec<String>> = group.iter().map(|it| it.text.as_deref().map(String::from)).collect();
        let text = texts.map(|texts| listed(texts.into_iter(), " | ").into());
        Member { shape: group[0].shape.clone(), refinement: Term::any(group.iter().map(|it| it.refinement)), text }
    };
    groups.into_iter().map(merge).collect()
}
