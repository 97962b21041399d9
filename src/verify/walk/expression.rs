//! Expressions, and the paths that conditions lead to.

use super::Walker;
use super::describe::Blame;
use super::scope::Scope;
use super::state::State;
use crate::diagnostic::Code;
use crate::syntax::{Flags, LogicalOp, Node, NodeId, UnaryOp};
use crate::verify::budget;
use crate::verify::logic::term::{Sort, Term};
use crate::verify::spec::Annotations;
use crate::verify::types::{Shape, Value};

impl Walker<'_> {
    pub(super) fn scope_at(&self, node: NodeId) -> Scope {
        Scope { site: self.site(node), ..self.frame.scope.clone() }
    }

    pub(super) fn expression(&mut self, node: NodeId) -> Value {
        if self.state.is_dead() {
            return Value::default();
        }
        budget::step();
        self.at = node;
        let exits = self.short_circuits.len();
        let mut value = self.evaluate(node);
        if self.short_circuits.len() > exits && !self.continues_chain(node) {
            let mut paths = vec![(self.state.clone(), value)];
            paths.extend(self.short_circuits.drain(exits..).map(|state| (state, Value::undefined())));
            value = self.join_values(paths);
        }
        let is_named = matches!(
            self.tree[node],
            Node::Identifier { .. } | Node::Member { .. } | Node::Index { .. } | Node::Call { .. }
        );
        for case in value.0.iter().filter(|case| is_named && matches!(case.shape, Shape::Number)) {
            self.label(case.data, |this| this.source(node));
        }
        value
    }

    fn continues_chain(&self, node: NodeId) -> bool {
        matches!(self.bindings.parent(node).map(|parent| self.tree[parent]),
            Some(Node::Member { object, flags, .. } | Node::Index { object, flags, .. } | Node::Call { callee: object, flags, .. })
                if object == node && flags.contains(Flags::IN_CHAIN))
    }

    /// The object of a link. At `?.`, the path on which it is null or undefined leaves the chain.
    pub(super) fn link_object(&mut self, link: NodeId, object: NodeId) -> Value {
        let value = self.expression(object);
        self.skip_if_nullish(link, value)
    }

    pub(super) fn skip_if_nullish(&mut self, link: NodeId, value: Value) -> Value {
        let (Node::Member { flags, .. } | Node::Index { flags, .. } | Node::Call { flags, .. }) = self.tree[link]
        else {
            return value;
        };
        if !flags.contains(Flags::OPTIONAL) {
            return value;
        }
        self.short_circuits.push(self.state.assuming(value.nullish()));
        self.assume(!value.nullish());
        without_nullish(&value)
    }

    fn evaluate(&mut self, node: NodeId) -> Value {
        match self.tree[node] {
            Node::Null => Value::new(Shape::Null, Term::ZERO),
            Node::Boolean { value } => Value::boolean(Term::boolean(value)),
            Node::Number { value } if value.get().is_finite() => Value::number(Term::number(value.get())),
            Node::String { value } => Value::new(Shape::String, self.string_data(value)),
            Node::Template { texts, parts } if parts.is_empty() => self.expression(self.tree.list(texts)[0]),
            Node::Template { parts, .. } => {
                for &part in self.tree.list(parts) {
                    let value = self.expression(part);
                    self.convert_to_primitive(&value);
                }
                self.fresh(&Shape::String.into())
            }
            Node::Identifier { name } => match self.bindings.symbol_of(node) {
                Some(symbol) => self.read_symbol(self.file, symbol),
                None if name.as_str() == "arguments" => {
                    self.unsupported(node, "`arguments`, but for `arguments.length`")
                }
                None => self.global_value(name, node),
            },
            Node::This => self.this_value(node),
            Node::Array { elements } => self.array_literal(node, elements),
            Node::Object { members } => self.object_literal(node, members),
            Node::Function { .. } => self.function_expression(node),
            Node::Member { object, property, .. }
                if self.is_global(object, "arguments") && self.source(property) == "length" =>
            {
                self.frame.argument_count.map_or_else(
                    || self.unsupported(node, "`arguments.length` here"),
                    |count| Value::number(Term::number(count as u32)),
                )
            }
            Node::Member { .. } | Node::Index { .. } => {
                let reference = self.reference(node);
                self.load(&reference)
            }
            Node::Call { callee, type_args, args, .. } => self.call(node, callee, type_args, args),
            Node::New { callee, type_args, args } => self.construct(node, callee, type_args, args),
            Node::Unary { op, argument } => self.unary(node, op, argument),
            Node::Update { increment, prefix, target } => self.update(node, increment, prefix, target),
            Node::Binary { op, left, right } => {
                let operands = [(self.expression(left), left), (self.expression(right), right)];
                self.binary(node, op, operands)
            }
            Node::Logical { op, left, right } => {
                let value = self.expression(left);
                self.logical(op, &value, |this| this.expression(right))
            }
            Node::LogicalAssign { op, target, value: source } => {
                let reference = self.reference(target);
                let old = self.load(&reference);
                self.logical(op, &old, |this| {
                    let value = this.expression(source);
                    this.assign(&reference, &value, node);
                    value
                })
            }
            Node::Assign { op: None, target, value } if self.is_common_js_export(target) => {
                self.export(value);
                Value::undefined()
            }
            Node::Assign { op, target, value: source } => {
                let reference = self.reference(target);
                let old = op.map(|op| (op, self.load(&reference)));
                let mut value = self.expression(source);
                if let Some((op, old)) = old {
                    value = self.binary(node, op, [(old, target), (value, source)]);
                }
                // An assignment whose value is used makes a second reference.
                let is_statement = self
                    .bindings
                    .parent(node)
                    .is_some_and(|it| matches!(self.tree[it], Node::ExpressionStatement { .. }));
                self.assign(&reference, &value, if op.is_none() && is_statement { source } else { node });
                value
            }
            Node::Conditional { test, consequent, alternate } => {
                let (then, otherwise) = self.branch(test);
                let paths = [(then, consequent), (otherwise, alternate)].map(|(state, branch)| {
                    self.state = state;
                    let value = self.expression(branch);
                    (self.state.clone(), value)
                });
                self.join_values(paths.into())
            }
            Node::Sequence { expressions } => {
                self.tree.list(expressions).iter().fold(Value::default(), |_, &it| self.expression(it))
            }
            Node::Cast { expression, annotation } | Node::Satisfies { expression, annotation } => {
                self.cast(expression, annotation)
            }
            Node::AsConst { expression } => self.expression(expression),
            Node::NonNull { expression } => {
                let value = self.expression(expression);
                self.require(!value.nullish(), node, Code::UnprovedCast, |this| {
                    format!("{} may be null or undefined", this.quote(expression))
                });
                without_nullish(&value)
            }
            Node::Await { .. } | Node::Yield { .. } => self.unsupported(node, "`await` and `yield`"),
            _ => self.unsupported(node, "this expression"),
        }
    }

    pub(super) fn is_global(&self, node: NodeId, word: &str) -> bool {
        matches!(self.tree[node], Node::Identifier { name } if name.as_str() == word)
            && self.bindings.symbol_of(node).is_none()
    }

    fn is_common_js_export(&self, target: NodeId) -> bool {
        let Node::Member { object, property, .. } = self.tree[target] else { return false };
        let is_whole = self.is_global(object, "module") && self.source(property) == "exports";
        is_whole
            || self.is_global(object, "exports")
            || self.source(object) == "module.exports" && self.is_common_js_export(object)
    }

    /// Whether nothing else can refer to the object that an expression gives.
    pub(super) fn is_temporary(&self, node: NodeId) -> bool {
        matches!(self.tree[node], Node::Array { .. } | Node::Object { .. } | Node::New { .. })
    }

    /// A cast is a claim, which must be proved like any other.
    fn cast(&mut self, expression: NodeId, annotation: NodeId) -> Value {
        let value = self.expression(expression);
        let ty = self.lower(&Annotations(self.tree).type_(annotation), &self.scope_at(annotation));
        let scope = self.lasting_scope();
        let ty = self.template_objects(&ty, &scope);
        let blame = Blame {
            code: Code::UnprovedCast,
            is_leaving: self.is_temporary(expression),
            ..self.blame(expression, "what is cast".into())
        };
        self.flow(&value, &ty, &blame)
    }

    fn logical(&mut self, op: LogicalOp, left: &Value, right: impl FnOnce(&mut Self) -> Value) -> Value {
        let (is_kept, kept) = match op {
            LogicalOp::And => (
                !left.truthy(),
                left.cases().filter(|case| case.shape.is_primitive() || case.shape.tag().is_none()).collect(),
            ),
            LogicalOp::Or => (left.truthy(), without_nullish(left)),
            LogicalOp::Coalesce => (!left.nullish(), without_nullish(left)),
        };
        let short = (self.state.assuming(is_kept), kept);
        self.assume(!is_kept);
        let value = right(self);
        self.join_values(vec![short, (self.state.clone(), value)])
    }

    /// The states in which a condition is truthy, and falsy.
    pub(super) fn branch(&mut self, test: NodeId) -> (State, State) {
        match self.tree[test] {
            Node::Unary { op: UnaryOp::Not, argument } => {
                let (then, otherwise) = self.branch(argument);
                (otherwise, then)
            }
            Node::Logical { op: op @ (LogicalOp::And | LogicalOp::Or), .. } => {
                let order = |(a, b)| if op == LogicalOp::And { (a, b) } else { (b, a) };
                let (mut first, mut later) = (test, Vec::new());
                while let Node::Logical { op: inner, left, right } = self.tree[first]
                    && inner == op
                {
                    later.push(right);
                    first = left;
                }
                // The ways out of a chain are joined from its end, where each is one fact from the next.
                let mut exits = Vec::new();
                for operand in later.into_iter().chain([first]).rev() {
                    let (onward, exit) = order(self.branch(operand));
                    self.state = onward;
                    exits.push(exit);
                }
                let through = self.state.clone();
                self.join(exits);
                order((through, self.state.clone()))
            }
            _ => {
                let value = self.expression(test);
                let truthy = if value.0.is_empty() { Term::fresh(Sort::Boolean) } else { value.truthy() };
                (self.state.assuming(truthy), self.state.assuming(!truthy))
            }
        }
    }
}

fn without_nullish(value: &Value) -> Value {
    value.cases().filter(|case| !matches!(case.shape, Shape::Null | Shape::Undefined)).collect()
}
