//! What a function's tests make of each sort of argument, read from its syntax.
//!
//! For `function isText(x) { return typeof x === "string"; }` only strings may pass, and all else fails: that is its
//! *sieve*. For `function open(x) { if (!isText(x)) throw …; … }` no sort but strings gets past the `throw`.

use crate::bind::{SymbolFlags, SymbolId};
use crate::signature::{Sieve, Sorts};
use crate::solve::{Host, Solver};
use crate::source::{Name, Span, names};
use crate::syntax::{BinaryOp, Flags, LogicalOp, Node, NodeId, UnaryOp};

const NULLISH: Sorts = Sorts::NULL.union(Sorts::UNDEFINED);
const OBJECTS: Sorts = Sorts::OBJECT.union(Sorts::ARRAY).union(Sorts::FUNCTION);

/// How the calls of a function end, by the sort of one argument.
pub(super) struct Fate {
    param: SymbolId,
    /// Where the parameter is assigned, in order. After that it is no longer the argument.
    writes: Vec<u32>,
    /// The sorts for which the function may return something truthy, and something falsy.
    pub results: Sieve,
    /// The first `throw` that only some sorts reach.
    pub throw: Option<NodeId>,
}

impl Fate {
    fn is_written_in(&self, span: Span) -> bool {
        self.writes.get(self.writes.partition_point(|&at| at < span.start)).is_some_and(|&at| at < span.end)
    }

    fn may_return(&mut self, sorts: Sorts) {
        self.results.passing |= sorts;
        self.results.failing |= sorts;
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn fate_of(&mut self, function: NodeId, position: usize) -> Option<Fate> {
        let (tree, bindings) = (self.tree, &self.module.bindings);
        let Node::Function { signature, body: Some(body), flags, .. } = tree[function] else { return None };
        let Node::Signature { params, .. } = tree[signature] else { return None };
        let Node::Param { pattern: Some(pattern), default, .. } = tree[*tree.list(params).get(position)?] else {
            return None;
        };
        let param = bindings.symbol_of(pattern)?;
        if flags.contains(Flags::GENERATOR) || bindings.symbol(param).flags.contains(SymbolFlags::ASSIGNED_BY_CLOSURE) {
            return None;
        }
        let writes = bindings.writes(param).iter().filter(|&&it| it != pattern);
        let mut writes: Vec<u32> = writes.map(|&it| tree.span(it).start).collect();
        writes.sort_unstable();
        let mut fate = Fate { param, writes, results: Sieve::default(), throw: None };
        if matches!(tree[body], Node::Block { .. }) {
            let unreturned = self.follow_statement(&mut fate, body, Sorts::all());
            fate.results.failing |= unreturned;
        } else if fate.writes.is_empty() {
            self.follow_return(&mut fate, body, Sorts::all());
        }
        if default.is_some() {
            fate.may_return(Sorts::UNDEFINED);
        }
        if flags.contains(Flags::ASYNC) {
            fate.may_return(fate.results.passing | fate.results.failing);
        }
        Some(fate)
    }

    /// The sorts that may get to the end of a statement.
    fn follow_statement(&mut self, fate: &mut Fate, statement: NodeId, sorts: Sorts) -> Sorts {
        let tree = self.tree;
        match tree[statement] {
            _ if sorts.is_empty() => {}
            Node::Block { body } => {
                return tree.list(body).iter().fold(sorts, |sorts, &inner| self.follow_statement(fate, inner, sorts));
            }
            Node::If { test, consequent, alternate } if !fate.is_written_in(tree.span(test)) => {
                let Sieve { passing, failing } = self.sieve_test(fate, test, sorts);
                let after = self.follow_statement(fate, consequent, passing);
                return after | alternate.map_or(failing, |it| self.follow_statement(fate, it, failing));
            }
            _ if fate.is_written_in(tree.span(statement)) => fate.may_return(sorts),
            Node::Return { argument: Some(argument) } => self.follow_return(fate, argument, sorts),
            // What is thrown was made for another reason, as in `if (error) throw error`.
            Node::Throw { argument } if matches!(tree[argument], Node::Identifier { .. }) => {}
            Node::Throw { .. } => fate.throw = fate.throw.or((sorts != Sorts::all()).then_some(statement)),
            Node::ExpressionStatement { .. } | Node::Variables { .. } | Node::Function { .. } | Node::Empty => {
                return sorts;
            }
            _ => fate.may_return(sorts),
        }
        Sorts::empty()
    }

    fn follow_return(&mut self, fate: &mut Fate, returned: NodeId, sorts: Sorts) {
        let Sieve { passing, failing } = self.sieve_test(fate, returned, sorts);
        fate.results.passing |= passing;
        fate.results.failing |= failing;
    }

    /// Of the argument's `sorts`, those for which an expression may be truthy, and falsy.
    fn sieve_test(&mut self, fate: &Fate, test: NodeId, sorts: Sorts) -> Sieve {
        let sieve = match self.tree[test] {
            Node::Unary { op: UnaryOp::Not, argument } => self.sieve_test(fate, argument, sorts).negated(),
            Node::Logical { op: LogicalOp::And, left, right } => {
                let left = self.sieve_test(fate, left, sorts);
                let right = self.sieve_test(fate, right, left.passing);
                Sieve { failing: left.failing | right.failing, ..right }
            }
            Node::Logical { op: LogicalOp::Or, left, right } => {
                let left = self.sieve_test(fate, left, sorts);
                let right = self.sieve_test(fate, right, left.failing);
                Sieve { passing: left.passing | right.passing, ..right }
            }
            Node::Conditional { test, consequent, alternate } => {
                let test = self.sieve_test(fate, test, sorts);
                let (one, other) =
                    (self.sieve_test(fate, consequent, test.passing), self.sieve_test(fate, alternate, test.failing));
                Sieve { passing: one.passing | other.passing, failing: one.failing | other.failing }
            }
            _ => self.sieve_of_leaf(fate, test).unwrap_or(Sieve::some_of(Sorts::all())),
        };
        Sieve { passing: sieve.passing & sorts, failing: sieve.failing & sorts }
    }

    fn sieve_of_leaf(&mut self, fate: &Fate, test: NodeId) -> Option<Sieve> {
        let tree = self.tree;
        match tree[test] {
            Node::Boolean { value } => Some(Sieve::exactly(if value { Sorts::all() } else { Sorts::empty() })),
            _ if self.is_argument(fate, test) => Some(Sieve { passing: !NULLISH, failing: !(OBJECTS | Sorts::SYMBOL) }),
            Node::Binary { op: BinaryOp::InstanceOf, left, .. } if self.is_argument(fate, left) => {
                Some(Sieve::some_of(OBJECTS))
            }
            Node::Binary { op, left, right } => {
                let (is_strict, is_negated) = match op {
                    BinaryOp::StrictEqual => (true, false),
                    BinaryOp::StrictNotEqual => (true, true),
                    BinaryOp::LooseEqual => (false, false),
                    BinaryOp::LooseNotEqual => (false, true),
                    _ => return None,
                };
                let equal = |one, other| self.sieve_of_equality(fate, one, other, is_strict);
                let sieve = equal(left, right).or_else(|| equal(right, left))?;
                Some(if is_negated { sieve.negated() } else { sieve })
            }
            Node::Call { callee, args, .. } if self.is_argument(fate, *tree.list(args).first()?) => {
                let callee = H::known(self, callee)?;
                self.sieve_of(callee)
            }
            _ => None,
        }
    }

    fn sieve_of_equality(&self, fate: &Fate, subject: NodeId, other: NodeId, is_strict: bool) -> Option<Sieve> {
        let tree = self.tree;
        if self.is_argument(fate, subject) {
            return match tree[other] {
                Node::Null => Some(Sieve::exactly(if is_strict { Sorts::NULL } else { NULLISH })),
                Node::Identifier { name: names::UNDEFINED } | Node::Unary { op: UnaryOp::Void, .. } => {
                    Some(Sieve::exactly(if is_strict { Sorts::UNDEFINED } else { NULLISH }))
                }
                Node::String { .. } if is_strict => Some(Sieve::some_of(Sorts::STRING)),
                Node::Number { .. } if is_strict => Some(Sieve::some_of(Sorts::NUMBER)),
                Node::Boolean { .. } if is_strict => Some(Sieve::some_of(Sorts::BOOLEAN)),
                _ => None,
            };
        }
        let Node::String { value: tag } = tree[other] else { return None };
        match tree[self.initialiser_of(subject).unwrap_or(subject)] {
            Node::Unary { op: UnaryOp::TypeOf, argument } if self.is_argument(fate, argument) => sieve_of_typeof(tag),
            // As in `Object.prototype.toString.call(x) === "[object Array]"`.
            Node::Call { args, .. } if matches!(*tree.list(args), [only] if self.is_argument(fate, only)) => {
                sieve_of_class(tag.as_str().strip_prefix("[object ")?)
            }
            _ => None,
        }
    }

    fn is_argument(&self, fate: &Fate, node: NodeId) -> bool {
        self.module.bindings.symbol_of(node) == Some(fate.param)
    }

    /// The value of a variable that is never assigned again.
    fn initialiser_of(&self, variable: NodeId) -> Option<NodeId> {
        let bindings = &self.module.bindings;
        let symbol = bindings.symbol(bindings.symbol_of(variable)?);
        let Node::Declarator { value, .. } = self.tree[bindings.parent(symbol.declarations[0])?] else { return None };
        value.filter(|_| !symbol.flags.contains(SymbolFlags::REASSIGNED))
    }
}

fn sieve_of_typeof(tag: Name) -> Option<Sieve> {
    Some(Sieve::exactly(match tag {
        names::UNDEFINED => Sorts::UNDEFINED,
        names::BOOLEAN => Sorts::BOOLEAN,
        names::NUMBER => Sorts::NUMBER,
        names::BIGINT => Sorts::BIGINT,
        names::STRING => Sorts::STRING,
        names::SYMBOL => Sorts::SYMBOL,
        names::FUNCTION => Sorts::FUNCTION,
        names::OBJECT => Sorts::OBJECT | Sorts::ARRAY | Sorts::NULL,
        _ => return None,
    }))
}

/// A boxed primitive counts as that primitive, whose properties it has.
fn sieve_of_class(class: &str) -> Option<Sieve> {
    Some(match class.strip_suffix(']')? {
        "Undefined" => Sieve::exactly(Sorts::UNDEFINED),
        "Null" => Sieve::exactly(Sorts::NULL),
        "Boolean" => Sieve::exactly(Sorts::BOOLEAN),
        "Number" => Sieve::exactly(Sorts::NUMBER),
        "BigInt" => Sieve::exactly(Sorts::BIGINT),
        "String" => Sieve::exactly(Sorts::STRING),
        "Symbol" => Sieve::exactly(Sorts::SYMBOL),
        "Array" => Sieve::exactly(Sorts::ARRAY),
        _ => Sieve::some_of(OBJECTS),
    })
}
