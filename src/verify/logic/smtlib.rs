//! Writes formulas as SMT-LIB. Names are numbered as they occur, so an unchanged obligation has unchanged text.
//!
//! JavaScript has one kind of number, but Z3 is far stronger on integers than on reals that happen to be whole. So
//! whatever is known to be whole is declared as an integer.

use std::fmt::Write;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::products::{Expansions, laws, multiplied_out, remainder_facts};
use super::term::{Function, Op, Part, Place, Sort, Term};
use crate::verify::budget;

/// Arrays and strings are taken to be shorter than this, so that `(low + high) >> 1` does not overflow.
const MAX_LENGTH: u32 = 1 << 30;
/// Z3's budget does not cover reading a script.
const MAX_SCRIPT_BYTES: usize = 2 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Bool,
    Int,
    Real,
}

#[derive(Clone)]
struct Written {
    text: Rc<str>,
    kind: Kind,
}

impl Written {
    fn as_kind(&self, kind: Kind) -> String {
        if self.kind == Kind::Int && kind == Kind::Real {
            if self.text.bytes().all(|byte| byte.is_ascii_digit()) {
                format!("{}.0", self.text)
            } else {
                format!("(to_real {})", self.text)
            }
        } else {
            self.text.to_string()
        }
    }
}

fn sort_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Bool => "Bool",
        Kind::Int => "Int",
        Kind::Real => "Real",
    }
}

pub struct Writer<'w> {
    script: String,
    written: FxHashMap<Term, Written>,
    known_whole: FxHashSet<Term>,
    is_whole_variable: &'w mut dyn FnMut(Term) -> bool,
    /// For each function, its applications: the constant that stands for each, and its arguments.
    applications: Vec<(Function, Vec<(Written, String)>)>,
    function_numbers: FxHashMap<Function, usize>,
    lengths: Vec<Rc<str>>,
    has_bits: bool,
    constants: Vec<Term>,
    /// The real side of each equation between a real and an integer, and the equation.
    mixed_equalities: Vec<(Term, String)>,
    doubts_wholeness: bool,
    monomials: Vec<(Term, bool)>,
    expansions: Expansions,
    asserted: FxHashSet<Term>,
    names: usize,
}

impl<'w> Writer<'w> {
    pub fn assuming(hypothesis: Term, is_whole_variable: &'w mut dyn FnMut(Term) -> bool) -> Self {
        let facts = hypothesis.conjuncts();
        let known_whole = facts.iter().filter(|fact| fact.op() == Op::IsWhole).map(|fact| fact.parts().1[0]).collect();
        let mut writer = Self {
            script: String::new(),
            written: FxHashMap::default(),
            known_whole,
            is_whole_variable,
            applications: Vec::new(),
            function_numbers: FxHashMap::default(),
            lengths: Vec::new(),
            has_bits: false,
            constants: Vec::new(),
            mixed_equalities: Vec::new(),
            doubts_wholeness: false,
            monomials: Vec::new(),
            expansions: Expansions::default(),
            asserted: FxHashSet::default(),
            names: 0,
        };
        facts.iter().for_each(|&fact| writer.assert(fact));
        writer
    }

    fn assert(&mut self, fact: Term) {
        let text = self.write(fact).text;
        if &*text != "true" && self.asserted.insert(fact) {
            _ = writeln!(self.script, "(assert {text})");
        }
    }

    pub fn text_of(&mut self, term: Term) -> Rc<str> {
        self.write(term).text
    }

    /// The declarations and assertions.
    pub fn finish(mut self, with_laws: bool) -> String {
        if with_laws {
            laws(&self.monomials).into_iter().for_each(|law| self.assert(law));
        }
        self.state_bits_of_constants();
        // What equals a whole number is whole.
        for (real, whole) in std::mem::take(&mut self.mixed_equalities) {
            if self.doubts_wholeness {
                let is_whole = self.write(real.whole()).text;
                _ = writeln!(self.script, "(assert (=> {whole} {is_whole}))");
            }
        }
        for (index, (_, uses)) in self.applications.iter().enumerate().filter(|(_, (_, uses))| uses.len() > 1) {
            let kind = if uses.iter().all(|(it, _)| it.kind == uses[0].0.kind) { uses[0].0.kind } else { Kind::Real };
            _ = writeln!(self.script, "(declare-fun f{index} (Real Real) {})", sort_name(kind));
            for (constant, arguments) in uses {
                _ = writeln!(self.script, "(assert (= {} (f{index} {arguments})))", constant.as_kind(kind));
            }
        }
        for length in self.lengths.iter().filter(|_| self.has_bits) {
            _ = writeln!(self.script, "(assert (< {length} {MAX_LENGTH}))");
        }
        if self.script.len() > MAX_SCRIPT_BYTES {
            budget::proofs_are_too_large();
        }
        self.script
    }

    /// So that a number which equals a constant has its bits.
    fn state_bits_of_constants(&mut self) {
        let bits: Vec<_> =
            self.applications.iter().map(|(it, _)| *it).filter(|it| matches!(it, Function::Bit(_))).collect();
        for constant in self.constants.clone() {
            for &bit in &bits {
                let (argument, has_it) = (self.write(constant).as_kind(Kind::Real), Term::apply(bit, &[constant]));
                let (_, name) = self.application(has_it, bit, format!("{argument} 0.0"));
                _ = writeln!(self.script, "(assert (= {name} {}))", has_it == Term::TRUE);
            }
        }
    }

    fn name(&mut self, kind: Kind) -> Written {
        self.names += 1;
        Written { text: format!("x{}", self.names).into(), kind }
    }

    fn declare(&mut self, kind: Kind) -> Written {
        let name = self.name(kind);
        _ = writeln!(self.script, "(declare-const {} {})", name.text, sort_name(kind));
        name
    }

    fn define(&mut self, kind: Kind, text: &str) -> Written {
        let name = self.name(kind);
        _ = writeln!(self.script, "(define-fun {} () {} {text})", name.text, sort_name(kind));
        name
    }

    fn write(&mut self, term: Term) -> Written {
        if let Some(written) = self.written.get(&term) {
            return written.clone();
        }
        let (kind, text) = self.spell(term);
        // Naming long terms keeps the text as small as the graph.
        let written = if text.len() > 100 { self.define(kind, &text) } else { Written { text: text.into(), kind } };
        self.written.insert(term, written.clone());
        written
    }

    fn spell(&mut self, term: Term) -> (Kind, String) {
        let (op, arguments) = term.parts();
        if op == Op::Floor
            && let (Op::Divide, quotient) = arguments[0].parts()
            && quotient[1].constant().is_some_and(|divisor| divisor >= 1.0 && divisor.fract() == 0.0)
            && self.write(quotient[0]).kind == Kind::Int
        {
            return (Kind::Int, format!("(div {} {})", self.write(quotient[0]).text, self.write(quotient[1]).text));
        }
        let parts: Vec<_> = arguments.iter().map(|&argument| self.write(argument)).collect();
        let widest = if parts.iter().any(|part| part.kind == Kind::Real) { Kind::Real } else { Kind::Int };
        let list = |kind| parts.iter().map(|part| part.as_kind(kind)).collect::<Vec<_>>().join(" ");
        let call = |name: &str| format!("({name} {})", list(widest));
        match op {
            Op::Boolean(value) => (Kind::Bool, value.to_string()),
            Op::Number(bits) => {
                self.constants.push(term);
                let value = f64::from_bits(bits);
                let text = if value < 0.0 { format!("(- {})", -value) } else { value.to_string() };
                (if value.fract() == 0.0 { Kind::Int } else { Kind::Real }, text)
            }
            Op::Variable(_, sort) => {
                let kind = match sort {
                    Sort::Boolean => Kind::Bool,
                    Sort::Whole => Kind::Int,
                    _ if self.known_whole.contains(&term) || (self.is_whole_variable)(term) => Kind::Int,
                    _ => Kind::Real,
                };
                (kind, self.declare(kind).text.to_string())
            }
            Op::Apply(function) => {
                if function == Function::Product {
                    self.monomials.push((term, widest == Kind::Int));
                    self.known_whole.extend((widest == Kind::Int).then_some(term));
                }
                let padding = if parts.len() == 1 { " 0.0" } else { "" };
                self.application(term, function, list(Kind::Real) + padding)
            }
            Op::Formal(_) | Op::Unknown(_) | Op::Demanded => {
                unreachable!("unknowns are solved before they are written")
            }
            Op::Not => (Kind::Bool, call("not")),
            Op::And => (Kind::Bool, call("and")),
            Op::Or => (Kind::Bool, call("or")),
            Op::Equal => {
                if parts[0].kind != parts[1].kind {
                    self.mixed_equalities.push((arguments[usize::from(parts[0].kind == Kind::Int)], call("=")));
                }
                (Kind::Bool, call("="))
            }
            Op::Less => (Kind::Bool, call("<")),
            Op::IsWhole if widest == Kind::Int => (Kind::Bool, "true".into()),
            Op::IsWhole => (Kind::Bool, self.wholeness(arguments[0])),
            Op::Choose => (widest, call("ite")),
            Op::Add => (widest, call("+")),
            Op::Subtract => (widest, call("-")),
            Op::Multiply if arguments.iter().any(|factor| factor.constant().is_some()) => (widest, call("*")),
            Op::Multiply => {
                let sum = multiplied_out(arguments[0], arguments[1], &mut self.expansions);
                (widest, self.write(sum).as_kind(widest))
            }
            Op::Divide if arguments[1].constant().is_none() => {
                let quotient = Term::apply(Function::Quotient, &arguments);
                self.assert(arguments[1].equals(Term::ZERO).or(arguments[0].equals(quotient * arguments[1])));
                (Kind::Real, self.write(quotient).as_kind(Kind::Real))
            }
            Op::Divide => (Kind::Real, format!("(/ {})", list(Kind::Real))),
            Op::Floor if widest == Kind::Int => (Kind::Int, list(Kind::Int)),
            Op::Floor => (Kind::Int, call("to_int")),
            Op::Remainder if widest == Kind::Int && arguments[1].constant().is_some() => {
                let (a, b) = (&parts[0].text, &parts[1].text);
                (Kind::Int, format!("(ite (< {a} 0) (- (mod (- {a}) {b})) (mod {a} {b}))"))
            }
            Op::Remainder => {
                let rest = Term::apply(Function::Remainder, &arguments);
                self.known_whole.extend((widest == Kind::Int).then_some(rest));
                self.assert(remainder_facts(arguments[0], arguments[1], rest));
                (widest, self.write(rest).text.to_string())
            }
            // Z3 can search without end, and past its budget, among multiples of so large a number. So only one wrap is exact.
            Op::Modulo if arguments[1].constant().is_some_and(|modulus| modulus > f64::from(MAX_LENGTH)) => {
                self.has_bits = true;
                let (a, modulus) = (&parts[0].text, &parts[1].text);
                let (kind, rest) = self.application(term, Function::Wrapped, list(Kind::Real));
                let near = |turns: &str| format!("(=> (and (<= 0 {turns}) (< {turns} {modulus})) (= {rest} {turns}))");
                let cases =
                    [a.to_string(), format!("(+ {a} {modulus})"), format!("(- {a} {modulus})")].map(|it| near(&it));
                _ = writeln!(self.script, "(assert (and (<= 0 {rest}) (< {rest} {modulus}) {}))", cases.join(" "));
                (kind, rest)
            }
            Op::Modulo => {
                self.has_bits = true;
                (Kind::Int, call("mod"))
            }
            Op::BitAnd => {
                let (kind, common) = self.application(term, Function::BitAnd, list(Kind::Real));
                let (a, b) = (&parts[0].text, &parts[1].text);
                _ = writeln!(
                    self.script,
                    "(assert (and (<= 0 {common} {a}) (<= {common} {b}) (=> (= {a} {b}) (= {common} {a}))))"
                );
                (kind, common)
            }
        }
    }

    /// Z3 can search for ever for a real that is not whole. So this is a predicate that implies wholeness, and that
    /// holds for the reasons that programs rely on.
    fn wholeness(&mut self, number: Term) -> String {
        self.doubts_wholeness = true;
        let (text, (op, arguments)) = (self.write(number).text, number.parts());
        let reason = match (op, &arguments[..]) {
            (Op::Choose, &[test, then, otherwise]) => {
                return self.write(test.and(then.whole()).or((!test).and(otherwise.whole()))).text.to_string();
            }
            (Op::Divide, &[a, b]) if self.write(a).kind == Kind::Int && self.write(b).kind == Kind::Int => {
                return self.write(Term::new(Op::Remainder, &[a, b]).equals(Term::ZERO)).text.to_string();
            }
            (Op::Add | Op::Subtract | Op::Multiply, &[a, b]) => a.whole().and(b.whole()),
            _ => Term::FALSE,
        };
        let (reason, integer) = (self.write(reason).text, self.declare(Kind::Int).text);
        let (_, is_whole) = self.application(number.whole(), Function::IsWhole, format!("{text} 0.0"));
        _ = writeln!(
            self.script,
            "(assert (and (=> {reason} {is_whole}) (=> {is_whole} (= {text} (to_real {integer})))))"
        );
        is_whole
    }

    fn application(&mut self, term: Term, function: Function, arguments: String) -> (Kind, String) {
        let place = match function {
            Function::Stable(place) | Function::Stored(place, _) | Function::Current(place) => Some(place),
            _ => None,
        };
        let is_length = place == Some(Place::Length) || function == Function::StringLength;
        let kind = match (function, place) {
            (Function::IsInstance(_) | Function::HasProperty | Function::IsWhole | Function::Bit(_), _) => Kind::Bool,
            (Function::BitAnd | Function::Wrapped, _)
            | (_, Some(Place::Field(_, Part::Tag) | Place::Element(Part::Tag))) => Kind::Int,
            _ if is_length || self.known_whole.contains(&term) => Kind::Int,
            _ => Kind::Real,
        };
        let constant = self.declare(kind);
        if is_length {
            _ = writeln!(self.script, "(assert (<= 0 {}))", constant.text);
            self.lengths.push(constant.text.clone());
        }
        let text = constant.text.to_string();
        let number = *self.function_numbers.entry(function).or_insert_with(|| {
            self.applications.push((function, Vec::new()));
            self.applications.len() - 1
        });
        self.applications[number].1.push((constant, arguments));
        (kind, text)
    }
}

/// A number of a model, such as `(- (/ 1.0 2.0))`.
pub fn number_in(value: &str) -> Option<f64> {
    let mut numbers =
        value.split(['(', ')', ' ', '\n', '/', '-']).filter(|word| !word.is_empty()).map(str::parse::<f64>);
    let magnitude = numbers.next()?.ok()? / numbers.next().unwrap_or(Ok(1.0)).ok()?;
    Some(if value.contains('-') { -magnitude } else { magnitude })
}
