//! Subtyping. A shape that fits nowhere must be dead, and one that fits must have its refinement.

use rustc_hash::FxHashMap;

use super::Walker;
use super::describe::{Blame, capitalized};
use crate::diagnostic::Code;
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Function, Op, Part, Place, Term};
use crate::verify::types::{Case, Field, Member, Mutability, Shape, Tag, Type, Value};

const MAX_DEPTH: usize = 24;

/// A refinement with what is still to be inferred taken as true.
fn written_part(refinement: Term) -> Term {
    refinement.rewrite(Contents::UNKNOWN | Contents::DEMANDED, &mut FxHashMap::default(), &mut |term| {
        if matches!(term.op(), Op::Unknown(_) | Op::Demanded) { Term::TRUE } else { term }
    })
}

impl Walker<'_> {
    /// Requires a value to have a type, and gives it back as seen through that type.
    pub(super) fn flow(&mut self, value: &Value, ty: &Type, blame: &Blame) -> Value {
        if let Some(bound) = self.bound_of_place(ty) {
            self.flow(value, &bound, blame);
        }
        let mut cases = Vec::new();
        for case in value.cases() {
            let start = self.state.facts.clone();
            self.assume(case.guard);
            let supposed = self.state.facts.clone();
            let shape = if self.state.is_dead() { None } else { self.flow_case(&case, ty, blame) };
            let learnt = Term::all(std::mem::replace(&mut self.state.facts, start).since(&supposed));
            self.assume(case.guard.implies(learnt));
            cases.extend(shape.map(|shape| Case { tag: shape.tag().map_or(case.tag, Tag::term), shape, ..case }));
        }
        cases.into_iter().collect()
    }

    fn flow_case(&mut self, case: &Case, ty: &Type, blame: &Blame) -> Option<Shape> {
        let mut target = self.best_member(case, ty, true);
        if target.is_none()
            && let Some(place) = self.open_place_in(ty)
        {
            self.grow(place, &case.shape);
            target = self.best_member(case, ty, true);
        }
        if let (None, Shape::Parameter(id)) = (&target, &case.shape) {
            let bounded = self.value_at(&self.parameters[*id].1.clone(), case.tag, case.data);
            self.flow(&bounded, ty, blame);
            return Some(case.shape.clone());
        }
        if target.is_none() && matches!(case.shape, Shape::Top) {
            return self.flow_unknown(case, ty, blame);
        }
        let Some(target) = target.or_else(|| self.best_member(case, ty, false)) else {
            let (found, wanted) = (self.describe_shape(&case.shape, 0), self.describe(ty, 0));
            let message =
                format!("{} may be `{found}`, but {} must be `{wanted}`", capitalized(&blame.subject), blame.role);
            self.require_dead(blame.node, blame.code_for_shape(), message);
            return None;
        };
        let shape = self.flow_shape(case, &target.shape, blame);
        self.require_refinement(case, &target, blame);
        Some(shape)
    }

    fn require_refinement(&mut self, case: &Case, target: &Member, blame: &Blame) {
        let goal = self.at_present(case.describe(target.refinement));
        self.require(goal, blame.node, blame.code, |this| blame.may_not_be(&this.describe_member(target, 0)));
    }

    /// The tests that have been made of a value of unknown type must show it to be one of the members.
    fn flow_unknown(&mut self, case: &Case, ty: &Type, blame: &Blame) -> Option<Shape> {
        let members = self.present_members(ty);
        let tests: Vec<_> = members.iter().map(|member| self.test_for(case, &member.shape)).collect();
        self.require(Term::any(tests.iter().copied()), blame.node, blame.code_for_shape(), |this| {
            format!(
                "{} may be anything, but {} must be `{}`",
                capitalized(&blame.subject),
                blame.role,
                this.describe(ty, 0)
            )
        });
        for (member, test) in members.iter().zip(tests) {
            self.supposing(test, |this| this.require_refinement(case, member, blame));
        }
        Some(if let [only] = &members[..] { only.shape.clone() } else { Shape::Top })
    }

    /// When a value of unknown type is sure to have a shape.
    fn test_for(&mut self, case: &Case, shape: &Shape) -> Term {
        match shape {
            Shape::Top => Term::TRUE,
            Shape::Array(Mutability::ReadOnly, element) if matches!(element.only(), Some(Shape::Top)) => {
                Tag::Array.is(case.tag)
            }
            Shape::Object(_, layout) if layout.fields.is_empty() && layout.index.is_none() => {
                Tag::Object.is(case.tag).or(Tag::Array.is(case.tag))
            }
            Shape::Instance(mutability, class, arguments)
                if arguments.is_empty() && self.is_default_mutability(*class, *mutability) =>
            {
                Term::apply(Function::IsInstance(*class), &[case.data])
            }
            _ => shape.tag().filter(|_| shape.is_primitive()).map_or(Term::FALSE, |tag| tag.is(case.tag)),
        }
    }

    /// When a value passes for a type by its tags and written refinements, which is how an overload is chosen.
    pub(super) fn accepts(&mut self, value: &Value, ty: &Type) -> Term {
        let mut verdicts = Vec::new();
        for case in value.0.iter() {
            let mut options = Vec::new();
            for member in ty.0.iter() {
                let fits = match (&case.shape, &member.shape) {
                    (_, Shape::Inferred(_)) => {
                        self.bound_of_place(ty).map_or(Term::TRUE, |bound| self.accepts(&case.clone().into(), &bound))
                    }
                    _ if self.fits(case, &member.shape, true, 0) => Term::TRUE,
                    (Shape::Top | Shape::Parameter(_), shape) => self.test_for(case, shape),
                    _ => continue,
                };
                let is_of_value =
                    case.shape.is_primitive() || case.shape.mutability().is_some_and(|it| self.has_stable_length(it));
                let refinement = if is_of_value {
                    self.at_present(case.describe(written_part(member.refinement)))
                } else {
                    Term::TRUE
                };
                options.push(fits.and(refinement));
            }
            verdicts.push(case.guard.implies(Term::any(options)));
        }
        Term::all(verdicts)
    }

    /// The member that a case is taken to be. A written one comes before an inferred one, and `top` comes last.
    pub(super) fn best_member(&mut self, case: &Case, ty: &Type, is_strict: bool) -> Option<Member> {
        let (inferred, written): (Vec<_>, Vec<_>) =
            ty.members().partition(|member| matches!(member.shape, Shape::Inferred(_)));
        let mut members = [written, self.present_members(&inferred.into_iter().collect())].concat();
        members.sort_by_key(|member| (!member.shape.is_same(&case.shape), matches!(member.shape, Shape::Top)));
        members.retain(|member| self.fits(case, &member.shape, is_strict, 0));
        let possible = members.iter().position(|member| case.describe(member.refinement) != Term::FALSE);
        members.into_iter().nth(possible.unwrap_or(0))
    }

    /// The first phase's subtyping, on shapes. Unless it is strict, it asks only for the same kind of thing.
    pub(super) fn fits(&mut self, case: &Case, target: &Shape, is_strict: bool, depth: usize) -> bool {
        budget::step();
        if case.shape.is_same(target) {
            return true;
        }
        if is_strict
            && case.shape.mutability().zip(target.mutability()).is_some_and(|(from, to)| !self.may_become(from, to))
        {
            return false;
        }
        match (&case.shape, target) {
            (_, Shape::Top) => true,
            (Shape::Array(_, ours), Shape::Array(_, theirs)) => !is_strict || self.may_fit(ours, theirs, depth),
            (Shape::Function(_) | Shape::Closure(..) | Shape::Library(_), Shape::Function(wanted)) => {
                !is_strict
                    || wanted.iter().all(|it| it.rest.is_some() || it.params.len() >= self.least_arguments(&case.shape))
            }
            (Shape::Instance(_, ours, _), Shape::Instance(_, theirs, _)) if self.inherits(*ours, *theirs) => true,
            (Shape::Instance(_, ours, _), Shape::Instance(_, theirs, _)) if self.inherits(*theirs, *ours) => !is_strict,
            (_, Shape::Instance(_, class, _)) if !self.classes[*class].is_interface => false,
            (Shape::Array(_, ours), Shape::Instance(..)) => {
                self.iterated_by(target).is_some_and(|theirs| !is_strict || self.may_fit(ours, &theirs, depth))
            }
            (Shape::Object(..) | Shape::Instance(..), Shape::Object(..) | Shape::Instance(..)) => {
                !is_strict
                    || depth > 1
                    || self
                        .data_fields_of(&Case { shape: target.clone(), ..case.clone() })
                        .iter()
                        .all(|it| self.has_field(case, it, depth))
            }
            (
                Shape::Array(..) | Shape::Function(_) | Shape::Closure(..) | Shape::Library(_),
                Shape::Object(_, layout),
            ) => layout.fields.is_empty() && layout.index.is_none(),
            _ => false,
        }
    }

    /// The items of the library's `Iterable`. Not tuples, whose elements are not told apart here.
    fn iterated_by(&self, shape: &Shape) -> Option<Type> {
        let Shape::Instance(_, class, arguments) = shape else { return None };
        let is_iterable =
            self.is_from_library(shape) && matches!(self.classes[*class].name.as_str(), "Iterable" | "$Iterable");
        let has_tuples = |ty: &Type| ty.0.iter().any(|it| matches!(it.shape, Shape::Array(Mutability::Fixed, _)));
        arguments.first().filter(|it| is_iterable && !has_tuples(it)).cloned()
    }

    fn may_fit(&mut self, ours: &Type, theirs: &Type, depth: usize) -> bool {
        let targets = self.present_members(theirs);
        depth > 1
            || self.open_place_in(theirs).is_some()
            || self.present_members(ours).into_iter().all(|member| {
                let case = Case::new(member.shape, Term::SUBJECT);
                case.shape.tag().is_none()
                    || targets.iter().any(|target| self.fits(&case, &target.shape, true, depth + 1))
            })
    }

    /// A literal in the field tells the members of a tagged union apart.
    fn has_field(&mut self, object: &Case, wanted: &Field, depth: usize) -> bool {
        let Some(own) = self.field_of(object, wanted.name) else { return wanted.is_optional };
        let literal = |ty: &Type| ty.0.first().filter(|_| ty.0.len() == 1)?.refinement.subject_value()?.constant();
        let held = self.held(Place::Field(wanted.name, Part::Data), object.data).constant();
        literal(&own.ty).or(held).zip(literal(&wanted.ty)).is_none_or(|(ours, theirs)| ours == theirs)
            && self.may_fit(&own.ty, &wanted.ty, depth)
    }

    fn flow_shape(&mut self, case: &Case, target: &Shape, blame: &Blame) -> Shape {
        if let Shape::Array(..) = case.shape {
            self.length_of(case);
        }
        if case.shape.is_same(target) {
            if !blame.is_leaving && !blame.is_local {
                self.share(&case.shape);
            }
            return target.clone();
        }
        let from = case.shape.mutability();
        // An annotation on a variable is no reason to settle what it holds.
        let is_local = blame.is_local && matches!(target.mutability(), Some(Mutability::Plain | Mutability::Unique));
        let kept = from
            .filter(|&from| is_local && (matches!(target, Shape::Array(..)) || matches!(from, Mutability::Open(_))));
        let target = kept.map_or(target.clone(), |kept| target.clone().with_mutability(kept));
        let to = target.mutability();
        let was_open = from.is_some_and(|from| matches!(self.settled(from), Mutability::Open(_)));
        let is_given_up = blame.is_leaving && from.is_some_and(|from| self.is_private(from));
        if let Some((from, to)) = from.zip(to).filter(|_| kept.is_none())
            && !self.convert(case, to, blame.is_leaving)
        {
            let (found, wanted) = (self.describe_mutability(from), self.describe_mutability(to));
            let message = format!("{} is {found}, but {} must be {wanted}", capitalized(&blame.subject), blame.role);
            self.require_dead(blame.node, Code::Mutability, message);
        }
        if matches!(to, Some(Mutability::Open(_))) && !blame.is_local {
            self.share(&target);
        }
        match (&case.shape, &target) {
            (Shape::Array(..), Shape::Array(_, theirs))
                if is_given_up && self.is_temporary(blame.node) && self.literals.contains_key(&case.data) =>
            {
                for (element, node) in self.literals[&case.data].1.clone() {
                    self.flow(&element, theirs, &Blame { node, subject: self.quote(node), ..blame.part("an element") });
                }
            }
            (Shape::Array(_, ours), Shape::Array(to, theirs)) => {
                let is_writable =
                    !is_given_up && !matches!(self.settled(*to), Mutability::Immutable | Mutability::ReadOnly);
                self.relate(ours, theirs, is_writable, &blame.part("an element"));
            }
            (_, Shape::Function(wanted)) => wanted
                .iter()
                .for_each(|signature| self.flow_function(case, &self.with_spare_arguments(signature), blame)),
            (Shape::Instance(_, ours, _), Shape::Instance(_, theirs, _))
                if self.inherits(*ours, *theirs) || self.inherits(*theirs, *ours) =>
            {
                self.flow_instance(case, &target, blame);
                if to == Some(Mutability::Plain) && !is_given_up {
                    self.require_writable_fields(case, &target, blame);
                }
            }
            (Shape::Object(..) | Shape::Instance(..), Shape::Object(..) | Shape::Instance(..)) => {
                self.flow_structure(case, &target, was_open, is_given_up, blame);
            }
            (Shape::Array(_, ours), Shape::Instance(..)) => {
                self.iterated_by(&target)
                    .into_iter()
                    .for_each(|theirs| self.relate(ours, &theirs, false, &blame.part("an element")));
                return case.shape.clone();
            }
            (_, Shape::Top | Shape::Object(..)) => {
                self.share(&case.shape);
                if matches!(case.shape, Shape::Closure(..) | Shape::Function(_)) {
                    self.expose(&case.clone().into(), blame.node);
                }
                return case.shape.clone();
            }
            _ => {}
        }
        target
    }

    /// Everything of one type must be of the other and, where it can be written through the other, the reverse too.
    pub(super) fn relate(&mut self, ours: &Type, theirs: &Type, is_writable: bool, blame: &Blame) {
        if ours.is_same(theirs) {
            return;
        }
        if self.open_place_in(ours).is_some() && (is_writable || self.present_members(ours).is_empty()) {
            self.subtype(theirs, ours, &blame.reversed());
            return self.subtype(ours, theirs, blame);
        }
        self.subtype(ours, theirs, blame);
        if is_writable {
            self.subtype(theirs, ours, &blame.reversed());
        }
    }

    fn subtype(&mut self, ours: &Type, theirs: &Type, blame: &Blame) {
        self.close(ours);
        self.hypothetically(blame, |this| {
            let value = this.fresh(ours);
            this.flow(&value, theirs, blame);
        });
    }

    /// Reasons about some other time than the present, of which only the obligations remain.
    pub(super) fn hypothetically(&mut self, blame: &Blame, work: impl FnOnce(&mut Self)) {
        if self.depth > MAX_DEPTH {
            return self.unsupported(blame.node, "types that are nested this deeply");
        }
        self.tick();
        self.depth += 1;
        self.supposing(Term::TRUE, work);
        self.depth -= 1;
    }

    /// Upwards by inheritance, or downwards where the path shows the object to be of the subclass.
    fn flow_instance(&mut self, case: &Case, target: &Shape, blame: &Blame) {
        let (Shape::Instance(_, ours, _), Shape::Instance(_, theirs, _)) = (&case.shape, target) else { return };
        let (lower, upper) = if self.inherits(*ours, *theirs) { (&case.shape, target) } else { (target, &case.shape) };
        if !self.inherits(*ours, *theirs) {
            let is_known = Term::apply(Function::IsInstance(*theirs), &[case.data]);
            let is_determined = self.is_determined_by(*theirs, *ours);
            self.require(is_known.and(Term::boolean(is_determined)), blame.node, Code::UnprovedCast, |this| {
                blame.may_not_be(&this.describe_shape(target, 0))
            });
            self.assume_invariants(&Case { shape: target.clone(), ..case.clone() });
        }
        let Shape::Instance(_, class, wanted) = upper else { return };
        let Some(Shape::Instance(_, _, found)) = self.ancestor(lower, *class) else { return };
        for (found, wanted) in found.iter().zip(wanted.iter()) {
            self.relate(found, wanted, true, &blame.part("a type argument"));
        }
    }
}
