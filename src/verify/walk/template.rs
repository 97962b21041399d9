//! Types with parts to be inferred: shapes from what flows in, and refinements as unknowns over the values in scope.

use std::rc::Rc;

use super::Walker;
use super::heap::stable;
use super::slots::Marks;
use crate::verify::budget;
use crate::verify::logic::term::{Contents, Function, Op, Part, Place, Sort, Term};
use crate::verify::types::{Case, Effect, Member, Mutability, Param, Shape, Signature, Tag, Type};

const MAX_MEASURES: usize = 14;
/// How many of the newest variables are looked through for measures.
pub const MAX_SLOTS_IN_SCOPE: usize = 40;
/// How many fields of one object are, or parameters of one function or loop.
pub const MAX_NEIGHBOURS: usize = 32;
const MAX_TYPE_DEPTH: usize = 6;

/// A value that an inferred refinement may mention.
#[derive(Clone, Copy, PartialEq)]
pub struct Measure {
    pub tag: Option<Tag>,
    pub data: Term,
    pub length: Option<Term>,
}

/// The shapes that have flowed into a place so far. It can take another until someone has relied on there being none.
pub struct Inferred {
    members: Vec<Member>,
    scope: Rc<[Measure]>,
    bound: Option<Type>,
    frame: usize,
    born: usize,
    since: Term,
    is_read: bool,
    is_closed: bool,
}

impl Measure {
    pub fn number(data: Term) -> Self {
        Self { tag: Some(Tag::Number), data, length: None }
    }
}

/// Marks the present, to tell older terms from younger.
pub fn moment() -> Term {
    Term::fresh(Sort::Boolean)
}

impl Walker<'_> {
    fn measure(&self, shape: &Shape, data: Term) -> Measure {
        let length = match *shape {
            Shape::Array(mutability, _) if self.has_stable_length(mutability) => Some(stable(Place::Length, data)),
            Shape::Array(..) => Some(Term::apply(Function::Current(Place::Length), &[data])),
            Shape::String => Some(Term::apply(Function::StringLength, &[data])),
            _ => None,
        };
        Measure { tag: shape.tag(), data, length }
    }

    /// A value, or the numbers and arrays that an object holds for good.
    pub(super) fn measures_of(&mut self, shape: &Shape, data: Term) -> Vec<Measure> {
        let (Shape::Instance(mutability, ..) | Shape::Object(mutability, _)) = *shape else {
            let is_useful = !matches!(shape.tag(), Some(Tag::Function | Tag::Undefined | Tag::Null | Tag::Object));
            return Vec::from_iter(is_useful.then(|| self.measure(shape, data)));
        };
        let mut measures = Vec::new();
        for field in self.first_data_fields(&Case::new(shape.clone(), data), MAX_NEIGHBOURS) {
            let place = Place::Field(field.name, Part::Data);
            let function =
                if self.is_stable(mutability, &field) { Function::Stable(place) } else { Function::Current(place) };
            if let [Member { shape: inner @ (Shape::Number | Shape::Array(..)), .. }] =
                &self.present_members(&field.ty)[..]
            {
                measures.push(self.measure(inner, Term::apply(function, &[data])));
            }
        }
        measures
    }

    /// The newest values in scope. Mutable places in them are read whenever the refinement is used.
    pub(super) fn transient_scope(&mut self) -> Vec<Measure> {
        let mut measures = self.frame.this.clone().map_or(Vec::new(), |this| self.measures_of(&this.shape, this.data));
        measures.truncate(MAX_MEASURES / 2);
        for (_, value) in self.state.slots.newest_first(Marks::NOT_A_FUNCTION).take(MAX_SLOTS_IN_SCOPE) {
            if measures.len() == MAX_MEASURES {
                break;
            }
            let mut cases = value.0.iter().filter(|case| !matches!(case.shape, Shape::Undefined | Shape::Null));
            let (Some(case), None) = (cases.next(), cases.next()) else { continue };
            for measure in self.measures_of(&case.shape, case.data) {
                if measures.len() < MAX_MEASURES && !measures.contains(&measure) {
                    measures.push(measure);
                }
            }
        }
        measures
    }

    pub(super) fn as_of_now(&mut self, scope: &[Measure]) -> Vec<Measure> {
        let read = |it: &Measure| Measure {
            data: self.at_present(it.data),
            length: it.length.map(|it| self.at_present(it)),
            ..*it
        };
        scope.iter().map(read).collect()
    }

    /// For the type of something stored, which must mean the same at all times.
    pub(super) fn lasting_scope(&mut self) -> Vec<Measure> {
        let scope = self.transient_scope();
        self.as_of_now(&scope)
    }

    /// With `is_transient`, the refinement is used only at the moment that the value is passed.
    pub(super) fn unknown_for(&mut self, shape: &Shape, scope: &[Measure], is_transient: bool) -> Term {
        let is_lasting = |term: &Term| is_transient || !term.has(Contents::CURRENT);
        let keep = |it: &Measure| is_lasting(&it.data).then(|| Measure { length: it.length.filter(is_lasting), ..*it });
        let subject = self.measure(shape, Term::SUBJECT);
        let scope = scope
            .iter()
            .filter(|_| !matches!(shape.tag(), Some(Tag::Undefined | Tag::Null | Tag::Object | Tag::Function)));
        self.new_unknown(&std::iter::once(&subject).chain(scope).filter_map(keep).collect::<Vec<_>>())
    }

    /// Gives an unknown to each part of a type that has no refinement.
    pub(super) fn template(&mut self, ty: &Type, scope: &[Measure], is_transient: bool) -> Type {
        let mut members = Vec::new();
        for member in ty.members() {
            let shape = match &member.shape {
                Shape::Function(signatures) => {
                    Shape::Function(signatures.iter().map(|it| self.template_signature(it, scope)).collect())
                }
                shape => shape.map(&mut |inner| self.template(inner, scope, false)),
            };
            members.push(self.template_member(Member { shape, ..member }, scope, is_transient));
        }
        members.into_iter().collect()
    }

    /// Leaves primitives alone, for a place whose exact value is kept.
    pub(super) fn template_objects(&mut self, ty: &Type, scope: &[Measure]) -> Type {
        let (primitives, objects): (Vec<_>, Vec<_>) = ty.members().partition(|member| member.shape.is_primitive());
        self.template(&objects.into_iter().collect(), scope, false).members().chain(primitives).collect()
    }

    pub(super) fn template_member(&mut self, member: Member, scope: &[Measure], is_transient: bool) -> Member {
        if member.refinement != Term::TRUE || matches!(member.shape, Shape::Inferred(_)) {
            return member;
        }
        Member { refinement: self.unknown_for(&member.shape, scope, is_transient), ..member }
    }

    pub(super) fn scope_with(&mut self, params: &[Param], except: Option<usize>, scope: &[Measure]) -> Vec<Measure> {
        let mut measures = Vec::new();
        let first = except.unwrap_or(0).saturating_sub(MAX_NEIGHBOURS / 2);
        let nearby = params.iter().enumerate().skip(first.min(params.len().saturating_sub(MAX_NEIGHBOURS)));
        for (_, param) in nearby.take(MAX_NEIGHBOURS).filter(|&(index, _)| Some(index) != except) {
            let mut shapes = param.ty.0.iter().filter(|it| !matches!(it.shape, Shape::Undefined | Shape::Null));
            if let (Some(member), None) = (shapes.next(), shapes.next()) {
                measures.extend(self.measures_of(&member.shape, param.data));
            }
        }
        measures.extend(scope.iter().take((MAX_MEASURES + 4).saturating_sub(measures.len())));
        measures
    }

    pub(super) fn template_params(&mut self, params: &[Param], scope: &[Measure]) -> Vec<Param> {
        let template = |(index, param): (usize, &Param)| {
            let scope = self.scope_with(params, Some(index), scope);
            Param { ty: self.template(&param.ty, &scope, true), ..param.clone() }
        };
        params.iter().enumerate().map(template).collect()
    }

    fn template_signature(&mut self, signature: &Signature, scope: &[Measure]) -> Signature {
        let whole_scope = self.scope_with(&signature.params, None, scope);
        let returns = self.template(&signature.returns, &whole_scope, true);
        Signature { params: self.template_params(&signature.params, scope), returns, ..signature.clone() }
    }

    pub(super) fn new_inferred(&mut self, scope: &[Measure], bound: Option<Type>) -> Type {
        let (frame, born, since) = (self.frame.id, self.tick(), moment());
        self.inferred.push(Inferred {
            members: Vec::new(),
            scope: scope.into(),
            bound,
            frame,
            born,
            since,
            is_read: false,
            is_closed: false,
        });
        Shape::Inferred(self.inferred.len() - 1).into()
    }

    pub(super) fn present_members(&self, ty: &Type) -> Vec<Member> {
        let expand = |member: Member| match member.shape {
            Shape::Inferred(id) => {
                let refine = |it: &Member| Member { refinement: it.refinement.and(member.refinement), ..it.clone() };
                self.inferred[id].members.iter().map(refine).collect()
            }
            _ => vec![member],
        };
        let members: Vec<_> = ty.members().flat_map(expand).collect();
        budget::allocate::<Member>(members.len());
        members
    }

    fn inferred_in(ty: &Type) -> impl Iterator<Item = usize> {
        ty.members().filter_map(|member| if let Shape::Inferred(id) = member.shape { Some(id) } else { None })
    }

    /// A read by the function that made the place comes before its later writes, unless in a loop, which is then
    /// tried again. A read by another function may come at any time.
    pub(super) fn read_members(&mut self, ty: &Type) -> Vec<Member> {
        for id in Self::inferred_in(ty) {
            let inferred = &mut self.inferred[id];
            inferred.is_read = true;
            inferred.is_closed |= inferred.frame != self.frame.id;
        }
        self.present_members(ty)
    }

    pub(super) fn close(&mut self, ty: &Type) {
        Self::inferred_in(ty).for_each(|id| self.inferred[id].is_closed = true);
    }

    pub(super) fn open_place_in(&self, ty: &Type) -> Option<usize> {
        let is_open = |it: &Inferred| !it.is_closed && (!it.is_read || it.frame == self.frame.id);
        Self::inferred_in(ty).find(|&id| is_open(&self.inferred[id]))
    }

    pub(super) fn bound_of_place(&self, ty: &Type) -> Option<Type> {
        Self::inferred_in(ty).find_map(|id| self.inferred[id].bound.clone())
    }

    pub(super) fn grow(&mut self, id: usize, shape: &Shape) {
        let Inferred { ref scope, frame, born, since, is_read, .. } = self.inferred[id];
        let scope = scope.clone();
        let is_older = frame != self.frame.id || self.loops.last().is_some_and(|&start| born < start);
        let member = if is_older || self.depth > 0 {
            let general = self.generalize(&shape.clone().into(), since, 0);
            self.template(&general, &scope, false).0[0].clone()
        } else {
            let shape = self.storable(shape, false);
            self.template_member(shape.into(), &scope, false)
        };
        self.revisions.extend(is_read.then_some(born));
        self.inferred[id].members.push(member);
    }

    /// The shape of a place that holds this one. A function is known there by its signature alone.
    pub(super) fn storable(&mut self, shape: &Shape, is_forced: bool) -> Shape {
        match *shape {
            Shape::Closure(id, _) if !is_forced && self.lacks_annotations(id) => shape.clone(),
            Shape::Closure(..) | Shape::Function(_) => {
                let signatures = self.signatures_of(shape, None);
                Shape::Function(
                    signatures.iter().map(|it| Signature { effect: Effect::Unknown, ..it.clone() }).collect(),
                )
            }
            _ => shape.clone(),
        }
    }

    /// Drops what was inferred, and whatever mentions a value younger than `since`, which differs from call to call
    /// or from turn to turn.
    pub(super) fn generalize(&mut self, ty: &Type, since: Term, depth: usize) -> Type {
        if depth > MAX_TYPE_DEPTH {
            return Shape::Top.into();
        }
        let mut members = Vec::new();
        for member in self.present_members(ty) {
            let is_local = |term: Term| match term.op() {
                Op::Variable(..) => term > since && !self.binders.contains(&term),
                op => matches!(op, Op::Unknown(_) | Op::Apply(Function::Stored(..))),
            };
            let kept = member.refinement.conjuncts();
            let refinement = Term::all(kept.iter().copied().filter(|it| !it.subterms().any(is_local)));
            let is_young = matches!(member.shape, Shape::Closure(id, _) if self.closures[id].born > since);
            let shape =
                self.storable(&member.shape, is_young).map(&mut |inner| self.generalize(inner, since, depth + 1));
            members.push(Member { shape, refinement, text: member.text.filter(|_| refinement == member.refinement) });
        }
        members.into_iter().collect()
    }

    /// The type that code outside the file may use a value at: nothing inferred, and no object still open.
    pub(super) fn outward(&mut self, ty: &Type) -> Type {
        let settle = |this: &mut Self, member: Member| {
            let shape = member.shape.map(&mut |inner| this.outward(inner));
            let shape = match shape.mutability().map(|it| this.settled(it)) {
                Some(Mutability::Open(_)) => shape.with_mutability(Mutability::Mutable),
                _ => shape,
            };
            Member { shape, ..member }
        };
        self.generalize(ty, moment(), 0).members().map(|member| settle(self, member)).collect()
    }
}
