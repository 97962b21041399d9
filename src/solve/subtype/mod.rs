//! Subtyping.
//!
//! Comparing two types never changes a variable. Where it meets one it notes a *condition* (section 6 of the Flow
//! paper), so that trying a union's member can be undone. The caller then solves the conditions, for a type argument,
//! or commits them to the graph.

mod array;
mod explanation;
mod function;
mod likeness;
mod nominal;
mod object;
mod tolerance;
mod union;
mod union_index;

use explanation::Explanation;
pub use explanation::{Frame, Mismatch, Problem, Step};
pub(super) use function::Pairing;
pub(super) use likeness::Holders;
pub(super) use union_index::UnionIndex;

use rustc_hash::FxHashMap;

use super::{Host, Solver};
use crate::types::{Kind, Literal, Operator, Type, Unknown};

/// How many comparisons of structured types one file may take.
const MAX_WORK: u64 = 20_000_000;
/// In infer mode, how many pairs with variables one comparison may meet. The rest are taken to hold.
const MAX_OPEN_WORK: u64 = 2_000;
/// A pair of declarations met this often on one path, with ever new arguments, is taken to go on the same way.
const MAX_EXPANSIONS: usize = 4;
const MAX_DEPTH: usize = 500;

/// Two types, and whether they are compared on behalf of all files, which see less than this one.
type Question = ((Type, Type), bool);

#[derive(Default)]
pub(super) struct Relation {
    /// Flows to or from a variable that the comparisons so far depend on.
    pub conditions: Vec<(Type, Type)>,
    known: FxHashMap<Question, bool>,
    /// Pairs known only on the assumption that one still being compared holds.
    provisional: Vec<Question>,
    stack: Vec<(Type, Type)>,
    explanation: Option<Box<Explanation>>,
    work: u64,
    /// The pairs with variables that the outermost comparison has met.
    open_work: u64,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Whether one type may be a subtype of another. Variables are taken to allow it, and are left as they are.
    pub fn is_subtype(&mut self, found: Type, expected: Type) -> bool {
        found == expected || self.apart(|solver| solver.relate(found, expected))
    }

    /// Runs work that is no part of the comparison under way.
    pub fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (explanation, mark) = (self.relation.explanation.take(), self.relation.conditions.len());
        let result = work(self);
        self.relation.conditions.truncate(mark);
        self.relation.explanation = explanation;
        result
    }

    pub fn is_out_of_work(&self) -> bool {
        self.relation.work > MAX_WORK
    }

    pub(super) fn spend_work(&mut self) {
        self.relation.work += 1;
    }

    pub(super) fn relate_quietly(&mut self, found: Type, expected: Type) -> bool {
        self.quietly(|solver| solver.relate(found, expected))
    }

    /// Tries a comparison: on failure it leaves no conditions and no explanation.
    fn quietly(&mut self, compare: impl FnOnce(&mut Self) -> bool) -> bool {
        let (explanation, mark) = (self.relation.explanation.take(), self.relation.conditions.len());
        let holds = compare(self);
        if !holds {
            self.relation.conditions.truncate(mark);
        }
        self.relation.explanation = explanation;
        holds
    }

    pub(super) fn relate(&mut self, found: Type, expected: Type) -> bool {
        if found == expected || expected == Type::UNKNOWN {
            return true;
        }
        if self.is_explaining() {
            return self.relate_quietly(found, expected) || self.relate_explaining(found, expected);
        }
        if (found.has_var() || expected.has_var()) && self.relate_same_alias(found, expected) {
            return true;
        }
        let (source, target) = (self.resolve(found), self.resolve(expected));
        if let Some(holds) = self.relate_simple(source, target, found, expected) {
            return holds;
        }
        let pair = (source, target);
        let question = (pair, self.is_lowering_shared());
        let is_closed = !source.has_var() && !target.has_var();
        if is_closed && let Some(&holds) = self.relation.known.get(&question) {
            return holds;
        }
        self.spend_work();
        if self.is_out_of_work() || (!is_closed && self.relation.stack.contains(&pair)) || self.is_expanding(pair) {
            return true;
        }
        if !is_closed && self.is_past_open_budget() {
            return true;
        }
        let mark = self.relation.provisional.len();
        if is_closed {
            self.relation.known.insert(question, true);
            self.relation.provisional.push(question);
        }
        self.relation.stack.push(pair);
        let holds = self.compare(source, target);
        self.relation.stack.pop();
        if !holds {
            for assumed in self.relation.provisional.drain(mark..) {
                self.relation.known.remove(&assumed);
            }
            if is_closed {
                self.relation.known.insert(question, false);
            }
        } else if self.relation.stack.is_empty() {
            self.relation.provisional.clear();
        }
        holds
    }

    /// A pair with variables is not remembered, so one comparison may meet it by ever more paths.
    fn is_past_open_budget(&mut self) -> bool {
        if !self.policy.infers || self.is_lowering_shared() {
            return false;
        }
        self.relation.open_work = if self.relation.stack.is_empty() { 0 } else { self.relation.open_work + 1 };
        self.relation.open_work > MAX_OPEN_WORK
    }

    fn is_expanding(&self, (found, expected): (Type, Type)) -> bool {
        let stack = &self.relation.stack;
        if stack.len() < 2 * MAX_EXPANSIONS {
            return false;
        }
        let sites = |(one, other): (Type, Type)| (self.kind(one).site(), self.kind(other).site());
        let wanted = sites((found, expected));
        let met = |wanted| stack.iter().filter(|&&pair| sites(pair) == wanted).count();
        // What can be written is compared both ways, which would otherwise go twice as deep.
        let repeats = |forwards| {
            forwards >= MAX_EXPANSIONS
                || (wanted.0 != wanted.1 && forwards + met((wanted.1, wanted.0)) > MAX_EXPANSIONS)
        };
        stack.len() > MAX_DEPTH || (wanted.0.is_some() && wanted.1.is_some() && repeats(met(wanted)))
    }

    /// The cases that need no look inside either type. The unresolved types are kept in conditions for their names.
    fn relate_simple(&mut self, source: Type, target: Type, found: Type, expected: Type) -> Option<bool> {
        if source == target || target == Type::UNKNOWN {
            return Some(true);
        }
        match (self.kind(source), self.kind(target)) {
            (Kind::Var(_), _) => self.relation.conditions.push((source, expected)),
            (_, Kind::Var(_)) => self.relation.conditions.push((found, target)),
            (Kind::Any(_) | Kind::Never, _) => {
                let vars = self.types.vars_in(target);
                self.relation.conditions.extend(vars.into_iter().map(|var| (source, var)));
            }
            (_, Kind::Any(_)) => {
                let vars = self.types.vars_in(source);
                self.relation.conditions.extend(vars.into_iter().map(|var| (var, target)));
            }
            (Kind::Literal { value, .. }, Kind::Literal { value: other, .. }) => return Some(value == other),
            (Kind::Literal { value, .. }, Kind::Boolean | Kind::Number | Kind::BigInt | Kind::String) => {
                return Some(value.primitive() == target);
            }
            (
                Kind::Void | Kind::Null | Kind::Boolean | Kind::Number | Kind::BigInt | Kind::String | Kind::Symbol,
                Kind::Union(members),
            ) if members.contains(&source) => {}
            _ => return None,
        }
        Some(true)
    }

    fn compare(&mut self, found: Type, expected: Type) -> bool {
        if let Some(holds) = self.relate_typescript(found, expected) {
            return holds;
        }
        let (source, target) = (self.kind(found), self.kind(expected));
        match (source, target) {
            (Kind::Union(members), _) => self.all(members, |solver, &member| solver.relate(member, expected)),
            (Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_), _) if found.has_var() => {
                self.infer_out_of(found, expected);
                true
            }
            (_, Kind::Renders { .. }) => self.relate_renders(found, expected),
            (_, Kind::Intersection(members)) => self.all(members, |solver, &member| solver.relate(found, member)),
            (_, Kind::Union(members)) => self.relate_to_union(found, members, expected),
            (Kind::Intersection(members), _) => self.relate_intersection(found, members, expected),
            (_, Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_)) => self.relate_to_stuck(found, expected),
            (_, Kind::Narrowed { base, bound }) => self.relate(found, base) && self.relate(found, bound),
            (Kind::Param(one, copy), Kind::Param(other, other_copy))
                if copy == other_copy && self.same_site(one, other) =>
            {
                true
            }
            (Kind::Narrowed { base, bound }, _) => {
                self.relate_quietly(bound, expected)
                    || self.relate_quietly(base, expected)
                    || self.relate(bound, expected)
            }
            (Kind::Operator(operator, operands), Kind::Param(..))
                if operands.contains(&expected) && keeps_identity(operator) =>
            {
                let (bound, expected_bound) = (self.upper_bound(found), self.upper_bound(expected));
                self.relate(bound, expected_bound)
            }
            (_, Kind::Opaque(..)) if self.relate_opaque(found, expected) => true,
            (Kind::Opaque(one, args), Kind::Opaque(other, other_args)) if self.same_site(one, other) => {
                self.relate_arguments(one, args, other_args)
            }
            (Kind::Param(..) | Kind::Operator(..) | Kind::Mapped(_) | Kind::Conditional(_) | Kind::Opaque(..), _) => {
                self.bound_of(found).is_some_and(|bound| self.relate(bound, expected))
            }
            (Kind::Unknown(facts), Kind::Unknown(wanted)) => facts.contains(wanted),
            (_, Kind::Unknown(wanted)) => {
                let excluded = match found {
                    Type::NULL => Unknown::NOT_NULL,
                    Type::VOID => Unknown::NOT_VOID,
                    _ => Unknown::empty(),
                };
                !wanted.intersects(excluded)
                    && (!wanted.contains(Unknown::FUNCTION) || !self.call_signatures(found).is_empty())
            }
            (Kind::UniqueSymbol(_), Kind::Symbol) | (Kind::Template(_), Kind::String) => true,
            (Kind::Literal { value: Literal::String(text), .. }, Kind::Template(pieces)) => {
                self.fits_template(text.as_str(), pieces)
            }
            (Kind::Template(pieces), Kind::Template(wanted)) => self.template_within(pieces, wanted),
            (Kind::Renders { .. }, _) => self.relate_renders(found, expected),
            (Kind::Array { .. } | Kind::Tuple(_), Kind::Array { .. } | Kind::Tuple(_)) => {
                self.relate_arrays(found, expected)
            }
            (_, Kind::Function(function)) if function.is_component() => self.relate_to_component(found, expected),
            (_, Kind::Function(_)) => self.relate_to_function(found, expected),
            (_, Kind::Object(object)) => self.relate_to_object(found, object, expected),
            _ => self.relate_nominal(found, expected),
        }
    }

    /// A flow into an operator that waits on a type parameter or a variable.
    fn relate_to_stuck(&mut self, found: Type, expected: Type) -> bool {
        if let (Kind::Operator(one, operands), Kind::Operator(other, wanted)) = (self.kind(found), self.kind(expected))
            && one == other
            && operands.len() == wanted.len()
            && operands
                .iter()
                .zip(wanted)
                .all(|(&operand, &wanted)| self.relate_quietly(operand, wanted) && self.relate_quietly(wanted, operand))
        {
            return true;
        }
        if expected.has_var() {
            self.infer_into(found, expected);
            return true;
        }
        self.relate_to_operator(found, expected)
    }

    /// Whether a comparison holds for every item. It stops at the first failure, unless explaining.
    pub(super) fn all<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut holds: impl FnMut(&mut Self, T) -> bool,
    ) -> bool {
        let mut all_hold = true;
        for item in items {
            all_hold &= holds(self, item);
            if !all_hold && !self.is_explaining() {
                break;
            }
        }
        all_hold
    }
}

/// An object operator on `T` gives a value that is still a `T`, if the bounds agree.
fn keeps_identity(operator: Operator) -> bool {
    matches!(
        operator,
        Operator::Readonly
            | Operator::Exact
            | Operator::Spread { .. }
            | Operator::NonNullable
            | Operator::Concat { .. }
    )
}
