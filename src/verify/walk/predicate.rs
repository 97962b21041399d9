//! Gives formulas their meaning as terms.

use super::Walker;
use super::names::Entity;
use super::scope::{Meaning, Scope};
use crate::diagnostic::Code;
use crate::source::{Name, Span};
use crate::syntax::{BinaryOp, Node};
use crate::verify::budget;
use crate::verify::logic::bits::bitwise;
use crate::verify::logic::term::{Function, Op, Part, Place, Sort, Term};
use crate::verify::spec::Formula;
use crate::verify::types::{Case, Mutability, Shape, Tag, Type};

/// A value in a formula, with its type where that is known.
#[derive(Clone)]
pub struct Operand {
    pub tag: Term,
    pub data: Term,
    pub ty: Option<Type>,
}

impl Operand {
    fn new(tag: Tag, data: Term) -> Self {
        Self { tag: tag.term(), data, ty: None }
    }

    pub fn of(case: &Case) -> Self {
        Self { tag: case.tag, data: case.data, ty: Some(case.shape.clone().into()) }
    }

    fn boolean(formula: Term) -> Self {
        Self::new(Tag::Boolean, formula.as_data())
    }

    fn unknown() -> Self {
        Self::new(Tag::Number, Term::fresh(Sort::Real))
    }

    /// Its shape where it is not null or undefined.
    fn shape(&self) -> Option<&Shape> {
        self.ty
            .as_ref()?
            .0
            .iter()
            .map(|member| &member.shape)
            .find(|shape| !matches!(shape, Shape::Null | Shape::Undefined))
    }
}

pub fn arithmetic(op: BinaryOp, left: Term, right: Term) -> Option<Term> {
    Some(match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        BinaryOp::Divide => left.over(right),
        BinaryOp::Remainder => Term::new(Op::Remainder, &[left, right]),
        BinaryOp::BitAnd
        | BinaryOp::BitOr
        | BinaryOp::BitXor
        | BinaryOp::ShiftLeft
        | BinaryOp::ShiftRight
        | BinaryOp::UnsignedShiftRight => bitwise(op, left, right)?,
        _ => return None,
    })
}

pub fn comparison(op: BinaryOp, left: Term, right: Term) -> Option<Term> {
    Some(match op {
        BinaryOp::Less => left.below(right),
        BinaryOp::LessOrEqual => left.at_most(right),
        BinaryOp::Greater => right.below(left),
        BinaryOp::GreaterOrEqual => right.at_most(left),
        _ => return None,
    })
}

impl Walker<'_> {
    pub(super) fn formula(&mut self, formula: &Formula, scope: &Scope) -> Term {
        let mut each = |parts: &[Formula]| parts.iter().map(|part| self.formula(part, scope)).collect::<Vec<_>>();
        match formula {
            Formula::And(parts) => Term::all(each(parts)),
            Formula::Or(parts) => Term::any(each(parts)),
            Formula::Not(inner) => !self.formula(inner, scope),
            Formula::Iff(sides) => self.formula(&sides[0], scope).iff(self.formula(&sides[1], scope)),
            _ => !self.operand(formula, scope).data.equals(Term::ZERO),
        }
    }

    pub(super) fn operand(&mut self, formula: &Formula, scope: &Scope) -> Operand {
        budget::step();
        match formula {
            Formula::Number(value) => Operand::new(Tag::Number, Term::number(*value)),
            Formula::String(text) => {
                Operand { ty: Some(Shape::String.into()), ..Operand::new(Tag::String, self.string_data(*text)) }
            }
            Formula::Name(name, span) => self.named_operand(*name, *span, scope),
            Formula::Field(object, name) => {
                let object = self.operand(object, scope);
                self.field_operand(&object, *name, scope)
            }
            Formula::Call(name, arguments, span) => self.application(*name, arguments, *span, scope),
            Formula::If(parts) => {
                let (test, then, otherwise) =
                    (self.formula(&parts[0], scope), self.operand(&parts[1], scope), self.operand(&parts[2], scope));
                Operand {
                    tag: test.choose(then.tag, otherwise.tag),
                    data: test.choose(then.data, otherwise.data),
                    ty: None,
                }
            }
            Formula::Binary(op, sides) => {
                let (left, right) = (self.operand(&sides[0], scope), self.operand(&sides[1], scope));
                if let Some(number) = arithmetic(*op, left.data, right.data) {
                    return Operand::new(Tag::Number, number);
                }
                let is_equal = left.tag.equals(right.tag).and(left.data.equals(right.data));
                let equality = if *op == BinaryOp::StrictEqual { is_equal } else { !is_equal };
                Operand::boolean(comparison(*op, left.data, right.data).unwrap_or(equality))
            }
            Formula::And(_) | Formula::Or(_) | Formula::Not(_) | Formula::Iff(_) => {
                Operand::boolean(self.formula(formula, scope))
            }
        }
    }

    fn invalid(&mut self, scope: &Scope, span: Span, message: String) -> Operand {
        self.fault_in(scope, span, Code::InvalidSpecification, message);
        Operand::unknown()
    }

    fn named_operand(&mut self, name: Name, span: Span, scope: &Scope) -> Operand {
        match (scope.find(name, true), name.as_str()) {
            (Some(Meaning::Value(operand)), _) => operand.clone(),
            (Some(Meaning::Argument(argument)), _) => match argument.0.as_formula() {
                Some(formula) => self.operand(&formula, &argument.1),
                None => self.invalid(scope, span, format!("`{name}` must be given a value, not a type.")),
            },
            (_, "true" | "false") => Operand::boolean(Term::boolean(name.as_str() == "true")),
            (_, "null") => Operand::new(Tag::Null, Term::ZERO),
            (_, "undefined") => Operand::new(Tag::Undefined, Term::ZERO),
            _ => match self.constant_named(scope.site, name) {
                Ok(value) => Operand {
                    tag: value.tag(),
                    data: value.data(),
                    ty: Some(value.cases().map(|it| it.shape.into()).collect()),
                },
                Err(reason) => {
                    self.invalid(scope, span, format!("This specification mentions `{name}`, which {reason}."))
                }
            },
        }
    }

    fn length_operand(&mut self, object: &Operand) -> Operand {
        let shapes = object.ty.iter().flat_map(|ty| ty.0.iter());
        let can_change = shapes.filter_map(|it| it.shape.mutability()).any(|it| !self.has_stable_length(it));
        let function = match object.shape() {
            Some(Shape::String) => Function::StringLength,
            _ if can_change => Function::Current(Place::Length),
            _ => Function::Stable(Place::Length),
        };
        Operand::new(Tag::Number, Term::apply(function, &[object.data]))
    }

    fn field_operand(&mut self, object: &Operand, name: Name, scope: &Scope) -> Operand {
        let site = self.tree_of(scope.site.file).span(scope.site.node);
        let (is_stable, ty) = match object.shape().cloned() {
            Some(Shape::Container(container)) => match self.container_member(container, name).only() {
                Some(case) if case.data.constant().is_some() => return Operand::of(case),
                _ => {
                    return self.invalid(
                        scope,
                        site,
                        format!("This specification mentions `{name}`, which is not a constant."),
                    );
                }
            },
            Some(shape @ (Shape::Object(mutability, _) | Shape::Instance(mutability, ..))) => {
                let Some((own, ty)) = self.declared_field(&Case::new(shape, object.data), name) else {
                    return self.invalid(
                        scope,
                        site,
                        format!("This specification mentions the field `{name}`, which is not declared."),
                    );
                };
                let inherits = own != Some(Mutability::Mutable) && self.has_stable_contents(mutability);
                (inherits || own == Some(Mutability::Immutable), ty)
            }
            _ if name.as_str() == "length" => return self.length_operand(object),
            _ => (true, None),
        };
        let function = if is_stable { Function::Stable } else { Function::Current };
        let [tag, data] =
            [Part::Tag, Part::Data].map(|part| Term::apply(function(Place::Field(name, part)), &[object.data]));
        Operand { tag: ty.as_ref().and_then(|ty| ty.only()?.tag()).map_or(tag, Tag::term), data, ty }
    }

    fn application(&mut self, name: Name, arguments: &[Formula], span: Span, scope: &Scope) -> Operand {
        // A bit-vector literal in SMT-LIB's notation, followed by its sort.
        if let ("lit", [Formula::String(digits), ..]) = (name.as_str(), arguments)
            && let Ok(bits) = u32::from_str_radix(digits.as_str().trim_start_matches("#x"), 16)
        {
            return Operand::new(Tag::Number, Term::number(bits as i32));
        }
        let is_class_test =
            matches!(name.as_str(), "extends_class" | "extends_interface" | "instanceof" | "implements");
        let mut operands = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            operands.push(match argument {
                Formula::Name(class, _) if is_class_test && index == 1 && scope.find(*class, true).is_none() => {
                    Operand::new(Tag::String, self.string_data(*class))
                }
                _ => self.operand(argument, scope),
            });
        }
        let (own, prelude) = (self.specifications_of(scope.site.file), self.prelude.clone());
        let predicate = own.predicates.get(&name).filter(|_| !scope.is_prelude).or(prelude.predicates.get(&name));
        if let Some(predicate) = predicate.filter(|it| it.params.len() == operands.len() && !scope.is_too_deep()) {
            let mut inner = scope.inside(scope.site, scope.is_prelude);
            inner.names.extend(scope.find(Name::new("this"), true).map(|this| (Name::new("this"), this.clone())));
            inner.names.extend(predicate.params.iter().copied().zip(operands.into_iter().map(Meaning::Value)));
            return self.operand(&predicate.body, &inner);
        }
        let text_of =
            |operand: &Operand| operand.data.constant().and_then(|index| self.strings.get(index as usize).copied());
        let literal = operands.get(1).and_then(text_of);
        let bits =
            |op, a: &Operand, b: &Operand| Operand::new(Tag::Number, bitwise(op, a.data, b.data).unwrap_or(Term::ZERO));
        match (name.as_str(), &operands[..], literal) {
            ("len", [array], _) => self.length_operand(array),
            ("ttag", [value], _) => Operand::new(Tag::String, Tag::type_of(value.tag)),
            ("Prop", [value], _) => Operand::boolean(!value.data.equals(Term::ZERO)),
            ("isInteger", [value], _) => Operand::boolean(value.data.whole()),
            ("isNumber", [value], _) => Operand::boolean(Tag::Number.is(value.tag)),
            ("isArray", [value], _) => Operand::boolean(Tag::Array.is(value.tag)),
            ("floor", [value], _) => Operand::new(Tag::Number, value.data.floor()),
            ("bvand", [a, b], _) => bits(BinaryOp::BitAnd, a, b),
            ("bvor", [a, b], _) => bits(BinaryOp::BitOr, a, b),
            ("offset", [object, _], Some(field)) => self.field_operand(object, field, scope),
            ("hasProperty" | "hasDirectProperty" | "enumProp", [a, b], _) => {
                // Specifications give the object and the key in either order.
                let pair = if a.tag == Tag::String.term() { [b.data, a.data] } else { [a.data, b.data] };
                Operand::boolean(Term::apply(Function::HasProperty, &pair))
            }
            (_, [object, _], Some(class)) if is_class_test => match self.local_type(scope.site, class) {
                Some(Entity::Declared(site))
                    if matches!(self.tree_of(site.file)[site.node], Node::Class { .. } | Node::Interface { .. }) =>
                {
                    Operand::boolean(Term::apply(Function::IsInstance(self.class_at(site)), &[object.data]))
                }
                _ => self.invalid(scope, span, format!("There is no class or interface called `{class}`.")),
            },
            _ => self.invalid(
                scope,
                span,
                format!(
                    "There is no predicate called `{name}` that takes {} arguments, or it is defined by itself.",
                    operands.len()
                ),
            ),
        }
    }
}
