//! Widening a fresh type only as far as its context allows.
//!
//! For `{ weight: "bold", size: 12 }` under `{ +weight?: "bold" | "thin", +size?: number }` the weight stays a literal
//! and the size becomes `number`.

use super::{Host, Solver};
use crate::types::{Function, Kind, Object, ObjectFlags, Prop, Tuple, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn generalize(&mut self, ty: Type, hint: Option<Type>) -> Type {
        if !ty.is_fresh() {
            return ty;
        }
        match (self.kind(ty), hint) {
            (Kind::Union(_), _) => self.map_members(ty, |solver, member| solver.generalize(member, hint)),
            (Kind::Literal { value, .. }, Some(hint)) => {
                let members = self.bounded_members(hint);
                let is_exact =
                    |&member: &Type| member != value.primitive() && self.primitive_of(member) == value.primitive();
                if members.iter().any(is_exact) { self.fix_literal(ty) } else { value.primitive() }
            }
            (Kind::Tuple(tuple), _) if tuple.is_literal() && tuple.elements.is_empty() && tuple.rest.is_none() => {
                let element = hint.and_then(|hint| self.hint_element(hint, None));
                let element = element.filter(|&it| it != Type::UNKNOWN).unwrap_or(Type::ANY);
                let element = self.without_placeholder(element);
                self.types.array(element)
            }
            (Kind::Object(object), _) if !self.policy.infers => {
                let generalize = |prop: &Prop| {
                    let inner = hint.and_then(|hint| self.hint_property(hint, prop.name));
                    Prop { ty: self.generalize(prop.ty, inner), ..*prop }
                };
                let props: Vec<Prop> = object.props.iter().map(generalize).collect();
                let settled = self.types.object(Object { props: &props, ..*object });
                self.widen(settled)
            }
            (Kind::Tuple(tuple), Some(hint)) => {
                let generalize = |(at, element): (usize, &Prop)| {
                    let inner = self.hint_element(hint, Some(at));
                    Prop { ty: self.generalize(element.ty, inner), ..*element }
                };
                let elements: Vec<Prop> = tuple.elements.iter().enumerate().map(generalize).collect();
                let wants_tuple = self
                    .bounded_members(hint)
                    .iter()
                    .any(|&it| matches!(self.kind(it), Kind::Tuple(it) if !it.is_literal()));
                let flags = if wants_tuple && tuple.rest.is_none() { ObjectFlags::EXACT } else { tuple.flags };
                let settled = self.types.tuple(Tuple { elements: &elements, flags, ..*tuple });
                self.widen(settled)
            }
            (Kind::Function(function), Some(hint)) => {
                let inner = self.hint_result(hint);
                let returns = self.generalize(function.returns, inner);
                self.types.function(Function { returns, ..*function })
            }
            _ => self.widen(ty),
        }
    }

    /// What a soft hint suggests; `any` if it suggests nothing.
    pub fn without_placeholder(&mut self, hint: Type) -> Type {
        match self.map_members(hint, |_, member| if member == Type::PLACEHOLDER { Type::NEVER } else { member }) {
            Type::NEVER if hint != Type::NEVER => Type::ANY,
            suggested => self.types.substitute_placeholders(suggested),
        }
    }
}
