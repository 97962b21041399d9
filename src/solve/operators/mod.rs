//! Evaluating lazy types.
//!
//! An operator whose operand is a type parameter cannot be evaluated yet: it is *stuck*, and resolves to itself. Its
//! upper bound is the operator applied to the parameter's bound.

mod casing;
mod circular;
mod concat;
mod conditional;
mod generic;
mod keys;
mod mapped;
mod objects;
mod spread;
mod template;
mod validate;

pub use spread::SpreadKind;

use super::{Host, Solver};
use crate::diagnostic::Code;
use crate::syntax::Node;
use crate::types::{Kind, Operator, Type, TypeList};

/// Why an operator does not apply to its operands.
pub type Faults = Vec<(Code, String)>;

/// How many bounds of bounds are followed. More is a cycle.
const MAX_BOUNDS: usize = 32;
/// What evaluating a conditional or mapped type costs, in comparisons.
const BRANCH_WORK: usize = 40;

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn evaluate(&mut self, ty: Type) -> Type {
        // A recursive alias may branch without end, and each step makes new types.
        if matches!(self.kind(ty), Kind::Conditional(_) | Kind::Mapped(_)) {
            (0..BRANCH_WORK).for_each(|_| self.spend_work());
        }
        let expanded = match self.kind(ty) {
            Kind::Union(members) => {
                let members: TypeList = members.iter().map(|&member| self.resolve(member)).collect();
                return self.types.union(&members);
            }
            Kind::Alias(site, &[operand]) if let Some(casing) = self.casing_of(site) => {
                self.change_case(site, casing, operand)
            }
            Kind::Alias(site, args) => match self.node_at(site) {
                Node::TypeAlias { aliased: body, .. } | Node::OpaqueType { hidden: Some(body), .. } => {
                    let body = self.applied_annotation(site, args, body);
                    let is_intersection = |&part: &Type| matches!(self.kind(part), Kind::Intersection(_));
                    let hides_parts = match self.kind(body) {
                        Kind::Union(members) => members.iter().any(is_intersection),
                        _ => is_intersection(&body),
                    };
                    if hides_parts { self.unless_circular(ty, body) } else { body }
                }
                _ => Type::ANY,
            },
            Kind::Deferred(site) if matches!(self.node_at(site), Node::TypeofType { .. }) => self.typeof_type(site),
            Kind::Deferred(site) => {
                let value = self.value_of(site);
                self.widen(value)
            }
            Kind::Operator(Operator::NonNullable, &[operand])
                if ty.has_param() && matches!(self.shape(operand), Kind::Union(_)) =>
            {
                self.map_members(operand, |solver, member| {
                    solver.types.intern(Kind::Operator(Operator::NonNullable, &[member]))
                })
            }
            _ if self.is_stuck(ty) => return ty,
            _ => self.force(ty, &mut Faults::new()),
        };
        let resolved = self.resolve(expanded);
        if self.policy.infers { self.map_members(resolved, Self::multiplied_out) } else { resolved }
    }

    /// `(A | B) & C` as `(A & C) | (B & C)`, for objects, so that a tag tells the cases apart.
    fn multiplied_out(&mut self, ty: Type) -> Type {
        let Kind::Intersection(parts) = self.kind(ty) else { return ty };
        if ty.has_param() || ty.has_var() {
            return ty;
        }
        let members: Vec<TypeList> = parts.iter().map(|&part| self.members(part)).collect();
        if members.iter().all(|it| it.len() < 2) || members.iter().flatten().any(|&it| self.is_primitive(it)) {
            return ty;
        }
        let cases = self.object_cases(ty);
        self.types.union(&cases)
    }

    fn is_stuck(&mut self, ty: Type) -> bool {
        if !ty.has_param() && !ty.has_var() {
            return false;
        }
        match self.kind(ty) {
            Kind::Operator(Operator::NoInfer, _) => ty.has_var(),
            // A variable in a template stays as its hole, and takes the text that is matched there.
            Kind::Operator(Operator::Template, _) if !ty.has_param() => false,
            Kind::Operator(_, operands) => operands.iter().any(|&operand| self.is_abstract(operand)),
            Kind::Conditional(it) => self.conditional_is_stuck(it),
            Kind::Mapped(it) => self.is_abstract(it.keys) || it.source.is_some_and(|source| self.is_abstract(source)),
            _ => false,
        }
    }

    /// Whether what a type is depends on a type parameter or variable, and not only what it holds.
    pub fn is_abstract(&mut self, ty: Type) -> bool {
        if !ty.has_param() && !ty.has_var() {
            return false;
        }
        match self.shape(ty) {
            Kind::Union(members) | Kind::Intersection(members) => {
                members.iter().any(|&member| self.is_abstract(member))
            }
            Kind::Param(..)
            | Kind::Narrowed { .. }
            | Kind::Var(_)
            | Kind::Operator(..)
            | Kind::Conditional(_)
            | Kind::Mapped(_) => true,
            _ => false,
        }
    }

    /// Evaluates an operator one step, with bounds in place of abstract operands.
    pub fn force(&mut self, ty: Type, faults: &mut Faults) -> Type {
        match self.kind(ty) {
            Kind::Operator(Operator::NoInfer, operands) => operands[0],
            Kind::Operator(Operator::Template, pieces) if !ty.has_param() => self.template(pieces),
            // Which case applies is not known until the variables are solved.
            Kind::Conditional(_) | Kind::Mapped(_) if ty.has_var() && self.is_stuck(ty) => Type::ANY,
            Kind::Operator(operator, operands) => {
                let operands: TypeList = operands.iter().map(|&operand| self.concrete(operand)).collect();
                self.apply_operator(operator, &operands, faults)
            }
            Kind::Conditional(it) => self.evaluate_conditional(it),
            Kind::Mapped(it) => self.evaluate_mapped(it, faults),
            _ => ty,
        }
    }

    fn apply_operator(&mut self, operator: Operator, operands: &[Type], faults: &mut Faults) -> Type {
        match operator {
            Operator::Keys => self.checked_keys_of(operands[0], faults),
            Operator::Values => self.values_of(operands[0], faults),
            Operator::Index => self.indexed_type(operands[0], operands[1], faults),
            Operator::OptionalIndex => self.map_members(operands[0], |solver, member| {
                if member.is_nullish() { Type::VOID } else { solver.indexed_type(member, operands[1], faults) }
            }),
            Operator::NonNullable => self.filter(operands[0], super::Test::Nullish, false),
            Operator::NoInfer => operands[0],
            Operator::Spread { exact } => self.spread(operands, SpreadKind::Type { exact }, None, faults),
            Operator::Concat { exact } => self.concat(operands, exact, faults),
            Operator::Template => self.template(operands),
            Operator::ElementConfig => self.element_config(operands[0], faults),
            Operator::ElementRef => self.element_ref(operands[0]),
            Operator::Readonly
            | Operator::Partial
            | Operator::Required
            | Operator::Exact
            | Operator::Omit
            | Operator::KeyMirror => self.reshape(operator, operands[0], operands.get(1).copied(), faults),
        }
    }

    /// A type resolved, with each abstract member replaced by its bound.
    pub fn concrete(&mut self, ty: Type) -> Type {
        let mut ty = self.resolve(ty);
        for _ in 0..MAX_BOUNDS {
            if !self.is_abstract(ty) {
                return ty;
            }
            let bound = match self.kind(ty) {
                Kind::Union(_) | Kind::Intersection(_) => {
                    let (Kind::Union(members) | Kind::Intersection(members)) = self.kind(ty) else { break };
                    let bounds: TypeList = members.iter().map(|&member| self.concrete_step(member)).collect();
                    if matches!(self.kind(ty), Kind::Union(_)) {
                        self.types.union(&bounds)
                    } else {
                        self.types.intersection(&bounds)
                    }
                }
                _ => self.concrete_step(ty),
            };
            ty = self.resolve(bound);
        }
        Type::ANY
    }

    fn concrete_step(&mut self, ty: Type) -> Type {
        match self.shape(ty) {
            Kind::Var(_) => Type::ANY,
            Kind::Opaque(..) => ty,
            Kind::Union(_) | Kind::Intersection(_) => self.concrete(ty),
            _ => self.bound_of(ty).unwrap_or(ty),
        }
    }

    /// The next supertype of a type parameter, a stuck operator or an opaque type.
    pub fn bound_of(&mut self, ty: Type) -> Option<Type> {
        let ty = self.resolve(ty);
        match self.kind(ty) {
            Kind::Param(site, _) => {
                Some(self.type_param(site).bound).filter(|&bound| bound != ty).or(Some(Type::UNKNOWN))
            }
            Kind::Narrowed { bound, .. } => Some(bound),
            Kind::Operator(..) | Kind::Conditional(_) | Kind::Mapped(_) => Some(self.forced(ty)),
            Kind::Opaque(..) => self.opaque_bound(ty).map(|bound| self.unless_circular(ty, bound)),
            _ => None,
        }
    }

    /// A type resolved, and followed through bounds for as long as it has one.
    pub fn upper_bound(&mut self, ty: Type) -> Type {
        let mut ty = ty;
        for _ in 0..MAX_BOUNDS {
            match self.bound_of(ty) {
                Some(bound) => ty = bound,
                None => return self.resolve(ty),
            }
        }
        Type::ANY
    }

    /// The members of a type, each followed through its bounds.
    pub fn bounded_members(&mut self, ty: Type) -> TypeList {
        let mut members = self.members(ty);
        for _ in 0..MAX_BOUNDS {
            let bounds: TypeList = members.iter().map(|&member| self.upper_bound(member)).collect();
            if bounds == members {
                break;
            }
            let all = self.types.union(&bounds);
            members = self.members(all);
        }
        members
    }
}
