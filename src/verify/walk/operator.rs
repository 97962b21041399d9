//! Operators. Arithmetic takes finite numbers only, and may not divide by zero, so it never makes `NaN`.

use super::Walker;
use super::predicate::{arithmetic, comparison};
use crate::diagnostic::Code;
use crate::syntax::{BinaryOp, NodeId, UnaryOp};
use crate::verify::logic::term::{Function, Sort, Term};
use crate::verify::types::{Case, Changes, Effects, Shape, Tag, Value};

/// A value, and the expression that gave it.
pub type Given = (Value, NodeId);

impl Walker<'_> {
    pub(super) fn number_of(&mut self, (value, node): &Given, role: &str) -> Term {
        match value.only() {
            Some(Case { shape: Shape::Number, data, .. }) => *data,
            _ => {
                let number = self.flow(value, &Shape::Number.into(), &self.blame(*node, role.into()));
                if number.0.is_empty() { Term::fresh(Sort::Whole) } else { number.data() }
            }
        }
    }

    pub(super) fn unary(&mut self, node: NodeId, op: UnaryOp, argument: NodeId) -> Value {
        let given = (self.expression(argument), argument);
        match op {
            UnaryOp::Not => Value::boolean(!given.0.truthy()),
            UnaryOp::Void => Value::undefined(),
            UnaryOp::TypeOf => Value::new(Shape::String, Tag::type_of(given.0.tag())),
            UnaryOp::Plus => Value::number(self.number_of(&given, "an operand of `+`")),
            UnaryOp::Minus => Value::number(Term::ZERO - self.number_of(&given, "an operand of `-`")),
            UnaryOp::BitNot => {
                let number = self.number_of(&given, "an operand of `~`");
                Value::number(Term::number(-1) - arithmetic(BinaryOp::BitOr, number, Term::ZERO).unwrap_or(number))
            }
            UnaryOp::Delete => self.unsupported(node, "`delete`"),
        }
    }

    pub(super) fn update(&mut self, node: NodeId, increment: bool, prefix: bool, target: NodeId) -> Value {
        let reference = self.reference(target);
        let old = self.load(&reference);
        let old = self.number_of(&(old, target), "what is counted");
        let new = if increment { old + Term::number(1) } else { old - Term::number(1) };
        self.assign(&reference, &Value::number(new), node);
        Value::number(if prefix { new } else { old })
    }

    pub(super) fn strictly_equal(&mut self, left: &Value, right: &Value) -> Term {
        if left.0.is_empty() || right.0.is_empty() {
            return Term::fresh(Sort::Boolean);
        }
        left.satisfies(|a| {
            right.satisfies(|b| Term::all([a.tag.equals(b.tag), a.data.equals(b.data), !Tag::NaN.is(a.tag)]))
        })
    }

    /// An object's own `toString` or `valueOf` may change anything.
    pub(super) fn convert_to_primitive(&mut self, value: &Value) {
        if self.survey.defines_conversions && value.0.iter().any(|case| !case.shape.is_primitive()) {
            self.suffer(&Effects::of(Changes::all()));
        }
    }

    /// Between values of different tags, the result of a conversion is not known.
    fn loosely_equal(&mut self, left: &Value, right: &Value) -> Term {
        for (one, other) in [(left, right), (right, left)] {
            if other.nullish() != Term::TRUE {
                self.convert_to_primitive(one);
            }
        }
        let (is_same, is_converted) = (self.strictly_equal(left, right), Term::fresh(Sort::Boolean));
        let may_convert = Term::all([!left.nullish(), !right.nullish(), !left.tag().equals(right.tag())]);
        Term::any([is_same, left.nullish().and(right.nullish()), may_convert.and(is_converted)])
    }

    pub(super) fn binary(&mut self, node: NodeId, op: BinaryOp, [left, right]: [Given; 2]) -> Value {
        let has_strings = |(value, _): &Given| {
            value.0.iter().any(|case| matches!(case.shape, Shape::String) || case.shape.tag().is_none())
        };
        match op {
            BinaryOp::StrictEqual => Value::boolean(self.strictly_equal(&left.0, &right.0)),
            BinaryOp::StrictNotEqual => Value::boolean(!self.strictly_equal(&left.0, &right.0)),
            BinaryOp::LooseEqual => Value::boolean(self.loosely_equal(&left.0, &right.0)),
            BinaryOp::LooseNotEqual => Value::boolean(!self.loosely_equal(&left.0, &right.0)),
            BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual => {
                self.compare(node, op, &left.0, &right.0)
            }
            BinaryOp::In => self.for_each_case(&right.0, |this, object| this.has_property(&object, &left.0, right.1)),
            BinaryOp::InstanceOf => self.instance_test(&left.0, &right),
            BinaryOp::Add if has_strings(&left) || has_strings(&right) => {
                let is_text = Tag::String.is(left.0.tag()).or(Tag::String.is(right.0.tag()));
                self.split(vec![(is_text, true), (!is_text, false)], |this, is_text| {
                    if is_text { this.concatenate(&left, &right) } else { this.calculate(op, &left, &right) }
                })
            }
            _ => self.calculate(op, &left, &right),
        }
    }

    fn calculate(&mut self, op: BinaryOp, left: &Given, right: &Given) -> Value {
        let (a, b) =
            (self.number_of(left, "an operand of arithmetic"), self.number_of(right, "an operand of arithmetic"));
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder) {
            self.require(!b.equals(Term::ZERO), right.1, Code::DivisionByZero, |this| {
                format!("The divisor {} may be zero", this.quote(right.1))
            });
        }
        let small_power = b
            .constant()
            .filter(|it| it.fract() == 0.0 && (0.0..=64.0).contains(it) && (*it <= 4.0 || a.constant().is_some()));
        match (arithmetic(op, a, b), small_power) {
            (Some(result), _) => Value::number(result),
            (None, Some(exponent)) => Value::number(
                (0..exponent as u32).map(|_| a).reduce(|product, a| product * a).unwrap_or(Term::number(1)),
            ),
            (None, None) => {
                self.require(Term::ZERO.below(a), left.1, Code::UnprovedRefinement, |this| {
                    format!("The base {} may not be positive", this.quote(left.1))
                });
                let power = Term::fresh(Sort::Real);
                self.assume(Term::ZERO.at_most(power));
                Value::number(power)
            }
        }
    }

    fn concatenate(&mut self, left: &Given, right: &Given) -> Value {
        let result = self.fresh(&Shape::String.into());
        for (value, node) in [left, right] {
            let is_printable = value.satisfies(|case| {
                Term::any([Tag::String, Tag::Number, Tag::NaN, Tag::Boolean].map(|tag| tag.is(case.tag)))
            });
            self.require(is_printable.or(Term::boolean(value.0.is_empty())), *node, Code::IncompatibleType, |this| {
                format!("{} is added to a string, but may not be a string, a number or a boolean", this.quote(*node))
            });
        }
        let are_strings = Tag::String.is(left.0.tag()).and(Tag::String.is(right.0.tag()));
        let [whole, first, second] = [&result, &left.0, &right.0].map(|value| self.string_length(value.data()));
        self.assume(are_strings.implies(whole.equals(first + second)));
        result
    }

    /// Numbers compare as they should, and `undefined` and `NaN` with nothing. Of strings, the order is not known.
    fn compare(&mut self, node: NodeId, op: BinaryOp, left: &Value, right: &Value) -> Value {
        if left.0.is_empty() || right.0.is_empty() {
            return Value::default();
        }
        let both = |tag: Tag| left.satisfies(|a| tag.is(a.tag)).and(right.satisfies(|b| tag.is(b.tag)));
        let is_numeric = |value: &Value| {
            value.satisfies(|case| Term::any([Tag::Number, Tag::NaN, Tag::Undefined].map(|tag| tag.is(case.tag))))
        };
        self.require(
            both(Tag::String).or(is_numeric(left).and(is_numeric(right))),
            node,
            Code::IncompatibleType,
            |this| format!("{} may not compare two numbers or two strings", this.quote(node)),
        );
        let numbers = |value: &Value| {
            value.cases().filter(|case| Tag::Number.is(case.tag) != Term::FALSE).collect::<Value>().data()
        };
        let ordered = comparison(op, numbers(left), numbers(right)).unwrap_or(Term::FALSE);
        Value::boolean(both(Tag::Number).and(ordered).or(both(Tag::String).and(Term::fresh(Sort::Boolean))))
    }

    fn instance_test(&mut self, value: &Value, (class, node): &Given) -> Value {
        let test = match class.only().map(|case| &case.shape) {
            Some(&Shape::Class(class)) => value
                .satisfies(|case| Tag::Object.is(case.tag).and(Term::apply(Function::IsInstance(class), &[case.data]))),
            Some(Shape::Library(name)) if name.as_str() == "Array" => value.satisfies(|case| Tag::Array.is(case.tag)),
            Some(Shape::Library(_)) => Term::fresh(Sort::Boolean),
            _ => return self.unsupported(*node, "`instanceof` with anything but a class"),
        };
        Value::boolean(test)
    }
}
