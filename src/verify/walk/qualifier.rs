//! The candidates of unknowns: comparisons with what is in scope, the user's qualifiers, and the formulas of the file's
//! own specifications.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Walker;
use super::heap::stable;
use super::predicate::Operand;
use super::scope::{Meaning, Scope};
use super::survey::ByOffset;
use super::template::Measure;
use crate::diagnostic::Code;
use crate::source::Span;
use crate::verify::budget;
use crate::verify::logic::obligation::Chains;
use crate::verify::logic::term::{Contents, Function, Op, Place, Sort, Term};
use crate::verify::types::Tag;

const NEARBY_LITERALS: usize = 4;
/// How far from an unknown, in bytes, a literal still counts as nearby.
const REACH: u32 = 300;
const MAX_CANDIDATES: usize = 400;
const MAX_LEARNT: usize = 400;
/// How many values a learnt formula may speak of, beside its subject.
const MAX_LEAVES: usize = 2;

/// A formula over placeholders, the first of which is the refined value. Each may ask for a tag.
#[derive(PartialEq)]
struct Qualifier {
    params: Vec<(Term, Option<Tag>)>,
    body: Term,
}

enum Unknown {
    /// Whether a refined `number` is whole.
    Wholeness,
    /// Whether a formula follows from what is known at one place.
    Entailment,
    /// The measures are over formals.
    Refinement { measures: Vec<Measure>, offset: u32 },
}

#[derive(Default)]
pub struct Qualifiers {
    unknowns: Vec<Unknown>,
    known: Vec<Qualifier>,
    placeholders: Vec<Term>,
}

fn formal(index: usize) -> Term {
    Term::new(Op::Formal(index), &[])
}

fn nearest<T: Copy + PartialEq>(literals: &ByOffset<T>, offset: u32) -> Vec<T> {
    let nearby = literals.with_offsets_in(Span::new(offset.saturating_sub(REACH), offset + REACH + 1));
    let (before, after) = nearby.split_at(nearby.partition_point(|&(at, _)| at < offset));
    let (mut before, mut after) = (before.iter().rev().peekable(), after.iter().peekable());
    let mut distinct = Vec::new();
    while distinct.len() < NEARBY_LITERALS {
        let limit = after.peek().map_or(u32::MAX, |(at, _)| at - offset);
        let Some(&(_, literal)) = before.next_if(|(at, _)| offset - at <= limit).or_else(|| after.next()) else {
            break;
        };
        if !distinct.contains(&literal) {
            distinct.push(literal);
        }
    }
    distinct
}

impl Qualifier {
    fn instances(&self, subject: &Measure, scope: &[Measure], found: &mut Vec<Term>) {
        let subterms: Vec<_> = self.body.subterms().collect();
        let bind = |&(param, tag): &(Term, Option<Tag>), measure: &Measure| match stable(Place::Length, param) {
            length if subterms.contains(&length) => Some(vec![(length, measure.length?), (param, measure.data)]),
            _ if tag == Some(Tag::Number) && measure.tag == Some(Tag::Array) => Some(vec![(param, measure.length?)]),
            _ => (tag.is_none() || tag == measure.tag).then(|| vec![(param, measure.data)]),
        };
        let mut choices = Vec::from_iter(self.params.first().and_then(|param| bind(param, subject)));
        for param in self.params.iter().skip(1) {
            let options: Vec<_> = scope.iter().filter_map(|measure| bind(param, measure)).collect();
            let extended =
                choices.iter().flat_map(|chosen| options.iter().map(|option| [&chosen[..], option].concat()));
            choices = extended.take(MAX_CANDIDATES).collect();
        }
        found.extend(choices.iter().map(|chosen| self.body.replace(chosen)));
    }
}

impl Walker<'_> {
    /// The first measure is the refined value.
    pub(super) fn new_unknown(&mut self, measures: &[Measure]) -> Term {
        budget::allocate::<Measure>(measures.len());
        let mut arguments = Vec::new();
        let mut pass = |term| {
            arguments.push(term);
            formal(arguments.len() - 1)
        };
        let measures = measures
            .iter()
            .map(|it| Measure { tag: it.tag, data: pass(it.data), length: it.length.map(&mut pass) })
            .collect();
        self.qualifiers.unknowns.push(Unknown::Refinement { measures, offset: self.tree.span(self.at).start });
        Term::new(Op::Unknown(self.qualifiers.unknowns.len() - 1), &arguments)
    }

    /// Says that the subject is whole, unless the file gives it a number that may not be.
    pub(super) fn wholeness(&mut self) -> Term {
        self.qualifiers.unknowns.push(Unknown::Wholeness);
        Term::new(Op::Unknown(self.qualifiers.unknowns.len() - 1), &[Term::SUBJECT])
    }

    /// False if the formula follows from what is known now, and true otherwise, whatever is learnt later.
    pub(super) fn unless_entailed(&mut self, formula: Term) -> Term {
        self.qualifiers.unknowns.push(Unknown::Entailment);
        let unknown = Op::Unknown(self.qualifiers.unknowns.len() - 1);
        self.require(Term::new(unknown, &[formula.as_data()]), self.at, Code::UnprovedRefinement, |_| String::new());
        Term::new(unknown, &[Term::ZERO])
    }

    /// What a specification asks for is likely to be what some loop or helper provides.
    pub(super) fn learn_from(&mut self, refinement: Term, tag: Option<Tag>) {
        let placeholders = &mut self.qualifiers.placeholders;
        placeholders.resize_with(1 + MAX_LEAVES, || Term::fresh(Sort::Real));
        for conjunct in refinement.conjuncts().iter() {
            let mut leaves = Vec::new();
            collect_leaves(*conjunct, &mut leaves);
            // Plain comparisons are candidates already.
            let is_plain = |it: &Term| {
                matches!(it.op(), Op::Not | Op::Less | Op::Variable(..) | Op::Apply(_)) || *it == Term::ZERO
            };
            if conjunct.subterms().all(|it| is_plain(&it)) && conjunct.mentions(|op| op == Op::Less) {
                continue;
            }
            if leaves.len() > MAX_LEAVES || !conjunct.has(Contents::SUBJECT) {
                continue;
            }
            let own_length = (
                Term::apply(Function::Current(Place::Length), &[Term::SUBJECT]),
                stable(Place::Length, placeholders[0]),
            );
            let mut pairs: Vec<_> =
                std::iter::once(Term::SUBJECT).chain(leaves).zip(placeholders.iter().copied()).collect();
            let mut params: Vec<_> = pairs.iter().map(|&(_, placeholder)| (placeholder, Some(Tag::Number))).collect();
            params[0].1 = tag;
            pairs.push(own_length);
            let qualifier = Qualifier { params, body: conjunct.replace(&pairs) };
            let is_usable = !qualifier.body.has(Contents::CURRENT);
            if is_usable
                && self.qualifiers.known.len() < MAX_LEARNT
                && qualifier.body.subterms().all(|it| it != Term::SUBJECT_TAG)
                && !self.qualifiers.known.contains(&qualifier)
            {
                self.qualifiers.known.push(qualifier);
            }
        }
    }

    fn declared_qualifiers(&mut self) -> Vec<Qualifier> {
        let mut qualifiers = Vec::new();
        for syntax in &self.specifications_of(self.file).qualifiers {
            let (mut scope, mut params) = (Scope::at(self.site(self.tree.root)), Vec::new());
            for &(name, sort) in &syntax.params {
                let tag = match sort.as_str() {
                    "int" | "number" | "real" => Some(Tag::Number),
                    "Str" | "string" => Some(Tag::String),
                    "bool" | "boolean" => Some(Tag::Boolean),
                    _ => None,
                };
                let data = Term::fresh(Sort::Real);
                scope = scope
                    .with(name, Meaning::Value(Operand { tag: tag.unwrap_or(Tag::Number).term(), data, ty: None }));
                params.push((data, tag));
            }
            let body = self.formula(&syntax.body, &scope);
            if !body.has(Contents::CURRENT) {
                qualifiers.push(Qualifier { params, body });
            }
        }
        qualifiers
    }

    /// Most unknowns are never needed, so this gives the way to make the candidates of one.
    pub(super) fn candidates(&mut self) -> Box<dyn Fn(usize) -> Chains> {
        let mut qualifiers = self.declared_qualifiers();
        qualifiers.append(&mut self.qualifiers.known);
        let (unknowns, mut literals) = (std::mem::take(&mut self.qualifiers.unknowns), FxHashMap::default());
        for unknown in &unknowns {
            let &Unknown::Refinement { offset, .. } = unknown else { continue };
            literals.entry(offset).or_insert_with(|| {
                let strings: Vec<_> =
                    nearest(&self.survey.strings, offset).into_iter().map(|it| self.string_data(it)).collect();
                (nearest(&self.survey.numbers, offset), strings)
            });
        }
        Box::new(move |unknown| match &unknowns[unknown] {
            Unknown::Wholeness => vec![vec![formal(0).whole()]],
            Unknown::Entailment => vec![vec![!formal(0).equals(Term::ZERO)]],
            Unknown::Refinement { measures, offset } => {
                let ((numbers, strings), subject, scope) = (&literals[offset], &measures[0], &measures[1..]);
                let mut singles = vec![Term::FALSE];
                let chains = comparisons(subject, scope, numbers, strings, &mut singles);
                qualifiers.iter().for_each(|qualifier| qualifier.instances(subject, scope, &mut singles));
                let mut seen: FxHashSet<_> = chains.iter().flatten().copied().collect();
                let singles = singles.into_iter().filter(|&it| it != Term::TRUE && seen.insert(it));
                singles.take(MAX_CANDIDATES).map(|single| vec![single]).chain(chains).collect()
            }
        })
    }
}

/// The values other than the subject that a formula speaks of.
fn collect_leaves(term: Term, leaves: &mut Vec<Term>) {
    let (op, arguments) = term.parts();
    let is_leaf = matches!(
        op,
        Op::Variable(..)
            | Op::Apply(Function::Stable(_) | Function::Current(_) | Function::Stored(..) | Function::StringLength)
    );
    if !is_leaf || term.has(Contents::SUBJECT) {
        arguments.iter().for_each(|&argument| collect_leaves(argument, leaves));
    } else if leaves.len() <= MAX_LEAVES && !leaves.contains(&term) && term != Term::SUBJECT_TAG {
        leaves.push(term);
    }
}

fn comparisons(
    subject: &Measure,
    scope: &[Measure],
    numbers: &[f64],
    strings: &[Term],
    found: &mut Vec<Term>,
) -> Chains {
    let size_of = |measure: &Measure| measure.length.or((measure.tag == Some(Tag::Number)).then_some(measure.data));
    let data = subject.data;
    match subject.tag {
        Some(Tag::Number) => found.extend([data.whole(), !data.equals(Term::ZERO)]),
        Some(Tag::Boolean) => found.extend([data.equals(Term::ZERO), !data.equals(Term::ZERO)]),
        Some(Tag::String) => found.extend(strings.iter().map(|&string| data.equals(string))),
        _ => {}
    }
    if subject.tag != Some(Tag::Number) {
        found.extend(scope.iter().filter(|other| other.tag == subject.tag).map(|other| data.equals(other.data)));
    }
    let Some(size) = size_of(subject) else { return Vec::new() };
    let mut constants = [&[-1.0, 0.0], numbers].concat();
    constants.sort_by(f64::total_cmp);
    constants.dedup();
    let constants = constants.into_iter().map(Term::number);
    // Only next to zero is it worth telling `<` from `<=`: each candidate costs a turn of the inference.
    let bound = |low: Term, high: Term| {
        [Some(low.at_most(high)), (low == Term::ZERO || high == Term::ZERO).then(|| low.below(high))]
    };
    let mut chains = vec![
        constants.clone().flat_map(|constant| bound(constant, size)).flatten().collect(),
        constants.rev().flat_map(|constant| bound(size, constant)).flatten().collect(),
    ];
    for other in scope.iter().filter_map(size_of) {
        chains.push(vec![size.at_most(other), size.below(other)]);
        chains.push(vec![other.at_most(size), other.below(size)]);
    }
    chains
}
