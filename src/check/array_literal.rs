//! Array literals.

use super::Checker;
use super::literal::FRESH_LITERAL;
use crate::diagnostic::Code;
use crate::solve::multiplied;
use crate::source::names;
use crate::syntax::{List, Node, NodeId};
use crate::types::{Kind, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList};

/// How many tuples the spread unions of one literal may multiply out to. Beyond that it is an array.
const MAX_CASES: usize = 16;
/// How long spreads may make a tuple, as each can double it. Beyond that it is an array too.
const MAX_SPREAD_ELEMENTS: usize = 10_000;

/// One way that the elements so far may have turned out.
#[derive(Clone, Default)]
struct Elements {
    known: Vec<Prop>,
    /// The types of the elements whose positions are not known.
    further: Option<TypeList>,
    /// It ends with the spread of an inexact tuple.
    is_open: bool,
}

impl Elements {
    fn push(&mut self, element: Prop) {
        // Whatever follows an optional element may stand in its place.
        let follows_optional = self.known.last().is_some_and(|last| last.is_optional());
        if follows_optional && self.further.is_none() {
            let optional = self.known.iter().position(|it| it.is_optional()).unwrap_or_default();
            self.further = Some(self.known.drain(optional..).map(|it| it.ty).chain([Type::VOID]).collect());
        }
        match &mut self.further {
            Some(further) => further.push(element.ty),
            None => self.known.push(element),
        }
    }

    fn extend(&mut self, tuple: &Tuple<'_>) {
        let elements = tuple.elements.iter().map(|it| Prop { flags: it.flags & PropFlags::OPTIONAL, ..*it });
        if self.further.is_none() && self.known.last().is_none_or(|last| !last.is_optional()) {
            self.known.extend(elements);
        } else {
            elements.for_each(|element| self.push(element));
        }
        self.is_open = !tuple.flags.contains(ObjectFlags::EXACT);
    }
}

impl Checker<'_> {
    pub(super) fn array_literal(&mut self, node: NodeId, nodes: List, hint: Option<Type>, provisional: bool) -> Type {
        let nodes = self.tree.list(nodes);
        let (mut cases, mut spreads) = (vec![Elements::default()], TypeList::new());
        for &element in nodes {
            if cases.iter().any(|case| case.is_open) && !self.policy.infers {
                let message = "No element can follow the spread of an inexact tuple.";
                self.report(element, Code::ElementAfterInexactTupleSpread, message);
            }
            if let Node::Spread { argument } = self.tree[element] {
                let each = hint.and_then(|hint| self.hint_element(hint, None));
                let inner = each.map(|it| self.types.readonly_array(it)).map(|it| self.soften(it));
                let spread = self.expression(argument, inner);
                spreads.push(spread);
                cases = self.add_array_spread(cases, spread, argument);
            } else {
                let position = Some(cases[0].known.len()).filter(|_| cases[0].further.is_none());
                let inner = hint.and_then(|hint| self.hint_element(hint, position));
                let ty = self.argument_type(element, inner, provisional);
                cases.iter_mut().for_each(|case| case.push(Prop::new(names::EMPTY, ty)));
            }
        }
        let is_annotated = hint.is_some_and(|hint| !hint.has_var() && !hint.has_placeholder() && !hint.is_any());
        let tuples: TypeList = cases.into_iter().map(|case| self.finish_elements(case)).collect();
        if self.policy.infers && !is_annotated && !provisional {
            return self.open_array(node, &tuples);
        }
        if !self.policy.infers && spreads.iter().any(|&it| self.resolve(it).is_any()) {
            return Type::ANY;
        }
        let ty = self.types.union(&tuples);
        // A copy of a `T` is a `T`. Several joined are one only if `T` is an array that may grow.
        let growable = self.types.array(Type::ANY);
        match *spreads {
            [_] if nodes.len() == 1 => self.with_origins(&spreads, ty),
            [first, ..]
                if spreads.len() == nodes.len()
                    && self.is_abstract(first)
                    && self.is_subtype(first, growable)
                    && spreads.iter().all(|&it| self.is_subtype(it, first)) =>
            {
                self.with_origins(&[first], ty)
            }
            _ => ty,
        }
    }

    fn add_array_spread(&mut self, mut cases: Vec<Elements>, spread: Type, at: NodeId) -> Vec<Elements> {
        let members = self.bounded_members(spread);
        let tuples: Option<Vec<&Tuple<'_>>> = members
            .iter()
            .map(|&member| match self.kind(member) {
                Kind::Tuple(tuple) if tuple.rest.is_none() => Some(tuple),
                _ => None,
            })
            .collect();
        let is_short = |tuple: &&Tuple<'_>| cases[0].known.len() + tuple.elements.len() <= MAX_SPREAD_ELEMENTS;
        let is_few = |tuples: &Vec<_>| (1..=MAX_CASES).contains(&(tuples.len() * cases.len()));
        let Some(tuples) = tuples.filter(|it| is_few(it) && it.iter().all(is_short)) else {
            let each = self.spread_element(spread, at);
            cases.iter_mut().for_each(|case| case.further.get_or_insert_default().push(each));
            return cases;
        };
        self.types.meter.spend(tuples.iter().map(|tuple| tuple.elements.len()).sum());
        multiplied(cases, &tuples, |case, tuple| case.extend(tuple))
    }

    /// Each element that a spread, in an array or among arguments, gives.
    pub(super) fn spread_element(&mut self, spread: Type, at: NodeId) -> Type {
        if self.host.settings.babel_loose_array_spread {
            let array = self.types.readonly_array(Type::UNKNOWN);
            if !self.is_subtype(spread, array) {
                let message = "Only an array can be spread, as `babel_loose_array_spread` is on.";
                self.report(at, Code::IncompatibleType, message);
            }
        }
        self.iterate(spread, false, at)
    }

    fn finish_elements(&mut self, mut case: Elements) -> Type {
        let mut flags = FRESH_LITERAL;
        match &mut case.further {
            Some(further) if case.is_open => further.push(Type::UNKNOWN),
            _ => flags.set(ObjectFlags::EXACT, !case.is_open),
        }
        let rest = case.further.map(|further| self.types.union(&further));
        self.types.tuple(Tuple { elements: &case.known, rest, flags })
    }

    /// Without an annotation the elements are an open variable, so that pushes widen them.
    fn open_array(&mut self, node: NodeId, tuples: &[Type]) -> Type {
        let var = self.shared_var();
        for &tuple in tuples {
            let element = self.element_type(tuple).unwrap_or(Type::ANY);
            self.flow_into(element, var, node);
        }
        self.types.array(var)
    }
}
