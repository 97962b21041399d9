//! Operators, calls and member accesses.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::source::names;
use crate::syntax::{BinaryOp, Flags, List, LogicalOp, Node, NodeId, UnaryOp};

#[derive(Clone, Copy)]
enum Infix {
    Binary(BinaryOp),
    Logical(LogicalOp),
    As,
    Satisfies,
}

/// An operator and how tightly it binds.
#[inline]
fn infix(kind: Kind) -> Option<(Infix, u8)> {
    use Infix::{Binary, Logical};
    Some(match kind {
        Kind::QuestionQuestion => (Logical(LogicalOp::Coalesce), 1),
        Kind::BarBar => (Logical(LogicalOp::Or), 2),
        Kind::AmpersandAmpersand => (Logical(LogicalOp::And), 3),
        Kind::Bar => (Binary(BinaryOp::BitOr), 4),
        Kind::Caret => (Binary(BinaryOp::BitXor), 5),
        Kind::Ampersand => (Binary(BinaryOp::BitAnd), 6),
        Kind::EqualEqual => (Binary(BinaryOp::LooseEqual), 7),
        Kind::BangEqual => (Binary(BinaryOp::LooseNotEqual), 7),
        Kind::EqualEqualEqual => (Binary(BinaryOp::StrictEqual), 7),
        Kind::BangEqualEqual => (Binary(BinaryOp::StrictNotEqual), 7),
        Kind::Less => (Binary(BinaryOp::Less), 8),
        Kind::LessEqual => (Binary(BinaryOp::LessOrEqual), 8),
        Kind::Greater => (Binary(BinaryOp::Greater), 8),
        Kind::GreaterEqual => (Binary(BinaryOp::GreaterOrEqual), 8),
        Kind::In => (Binary(BinaryOp::In), 8),
        Kind::Instanceof => (Binary(BinaryOp::InstanceOf), 8),
        Kind::As => (Infix::As, 8),
        Kind::Satisfies => (Infix::Satisfies, 8),
        Kind::ShiftLeft => (Binary(BinaryOp::ShiftLeft), 9),
        Kind::ShiftRight => (Binary(BinaryOp::ShiftRight), 9),
        Kind::UnsignedShiftRight => (Binary(BinaryOp::UnsignedShiftRight), 9),
        Kind::Plus => (Binary(BinaryOp::Add), 10),
        Kind::Minus => (Binary(BinaryOp::Subtract), 10),
        Kind::Star => (Binary(BinaryOp::Multiply), 11),
        Kind::Slash => (Binary(BinaryOp::Divide), 11),
        Kind::Percent => (Binary(BinaryOp::Remainder), 11),
        Kind::StarStar => (Binary(BinaryOp::Power), 12),
        _ => return None,
    })
}

/// The operator inside a compound assignment.
fn compound(kind: Kind) -> Option<Infix> {
    let operator = match kind {
        Kind::PlusEqual => Kind::Plus,
        Kind::MinusEqual => Kind::Minus,
        Kind::StarEqual => Kind::Star,
        Kind::SlashEqual => Kind::Slash,
        Kind::PercentEqual => Kind::Percent,
        Kind::StarStarEqual => Kind::StarStar,
        Kind::ShiftLeftEqual => Kind::ShiftLeft,
        Kind::ShiftRightEqual => Kind::ShiftRight,
        Kind::UnsignedShiftRightEqual => Kind::UnsignedShiftRight,
        Kind::AmpersandEqual => Kind::Ampersand,
        Kind::BarEqual => Kind::Bar,
        Kind::CaretEqual => Kind::Caret,
        Kind::AmpersandAmpersandEqual => Kind::AmpersandAmpersand,
        Kind::BarBarEqual => Kind::BarBar,
        Kind::QuestionQuestionEqual => Kind::QuestionQuestion,
        _ => return None,
    };
    Some(infix(operator)?.0)
}

impl Parser<'_> {
    pub fn expression(&mut self) -> NodeId {
        let start = self.token.start;
        let first = self.assignment();
        self.sequence_from(start, first)
    }

    #[inline]
    pub fn sequence_from(&mut self, start: u32, first: NodeId) -> NodeId {
        if !self.at(Kind::Comma) {
            return first;
        }
        let list = self.tree.open_list();
        self.tree.push(first);
        while self.eat(Kind::Comma) {
            let next = self.assignment();
            self.tree.push(next);
        }
        let expressions = self.tree.close_list(list);
        self.add(start, Node::Sequence { expressions })
    }

    /// An expression without a top-level comma.
    pub fn assignment(&mut self) -> NodeId {
        self.nested(Self::assignment_link)
    }

    pub fn initializer(&mut self) -> Option<NodeId> {
        self.eat(Kind::Equal).then(|| self.assignment())
    }

    fn assignment_link(&mut self) -> NodeId {
        let start = self.token.start;
        match self.kind() {
            Kind::Yield if self.context.contains(Context::GENERATOR) => return self.yield_expression(),
            Kind::OpenParen | Kind::Less | Kind::Async => {
                if let Some(arrow) = self.try_arrow() {
                    return arrow;
                }
            }
            _ => {}
        }
        let left = self.binary(0);
        match self.kind() {
            Kind::Question => self.conditional(start, left),
            Kind::Arrow if matches!(self.tree[left], Node::Identifier { .. }) => {
                self.bare_arrow(start, left, Flags::empty())
            }
            kind if kind.is_assignment() => self.assign(start, left),
            _ => left,
        }
    }

    fn conditional(&mut self, start: u32, test: NodeId) -> NodeId {
        self.advance();
        let consequent = self.in_context((self.context - Context::NO_IN) | Context::CONSEQUENT, Self::assignment);
        self.expect(Kind::Colon);
        let alternate = self.chained(Self::assignment_link);
        self.add(start, Node::Conditional { test, consequent, alternate })
    }

    fn assign(&mut self, start: u32, target: NodeId) -> NodeId {
        let operator = compound(self.kind());
        if operator.is_none() {
            self.reinterpret_as_target(target);
        } else if !matches!(self.tree[target], Node::Array { .. } | Node::Object { .. }) {
            // `[a] += b` is left to the checker, as Flow leaves it.
            self.check_simple_target(target);
        }
        self.advance();
        let value = self.chained(Self::assignment_link);
        let node = match operator {
            Some(Infix::Logical(op)) => Node::LogicalAssign { op, target, value },
            Some(Infix::Binary(op)) => Node::Assign { op: Some(op), target, value },
            _ => Node::Assign { op: None, target, value },
        };
        self.add(start, node)
    }

    fn yield_expression(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        let is_alone = self.at_statement_end()
            || matches!(self.kind(), Kind::CloseParen | Kind::CloseBracket | Kind::Comma | Kind::Colon | Kind::In);
        let flags = if is_alone { Flags::empty() } else { self.eat_as(Kind::Star, Flags::GENERATOR) };
        let argument = (!is_alone).then(|| self.assignment());
        self.add(start, Node::Yield { argument, flags })
    }

    /// Reads operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) -> NodeId {
        let start = self.token.start;
        let mut left = self.unary();
        loop {
            if self.at(Kind::Greater) {
                self.lexer.extend_greater(&mut self.token);
            }
            let Some((operator, precedence)) = infix(self.kind()) else { return left };
            if precedence <= floor {
                return left;
            }
            let node = match operator {
                Infix::Binary(BinaryOp::In) if self.context.contains(Context::NO_IN) => return left,
                Infix::As | Infix::Satisfies if self.token.after_newline && !self.peek_on_line().is_word() => {
                    return left;
                }
                Infix::Binary(op @ BinaryOp::Power) => {
                    let span = self.tree.span(left);
                    if matches!(self.tree[left], Node::Unary { .. } | Node::Await { .. }) && span.start == start {
                        self.error(span, "A unary expression before `**` needs parentheses.");
                    }
                    self.advance();
                    Node::Binary { op, left, right: self.chained(|parser| parser.binary(precedence - 1)) }
                }
                Infix::Binary(op) => {
                    self.advance();
                    Node::Binary { op, left, right: self.binary(precedence) }
                }
                Infix::Logical(op) => {
                    let operator_span = self.token.span();
                    self.advance();
                    let right_start = self.token.start;
                    let right = self.binary(precedence);
                    if op == LogicalOp::Coalesce
                        && (self.is_bare_and_or(left, start) || self.is_bare_and_or(right, right_start))
                    {
                        self.error(operator_span, "Mixing `??` with `&&` or `||` needs parentheses.");
                    }
                    Node::Logical { op, left, right }
                }
                Infix::As => {
                    self.advance();
                    if self.eat(Kind::Const) {
                        Node::AsConst { expression: left }
                    } else {
                        Node::Cast { expression: left, annotation: self.type_() }
                    }
                }
                Infix::Satisfies => {
                    self.advance();
                    let annotation = self.type_();
                    self.typescript_only(start, "`satisfies`");
                    Node::Satisfies { expression: left, annotation }
                }
            };
            left = self.add(start, node);
        }
    }

    fn is_bare_and_or(&self, node: NodeId, start: u32) -> bool {
        matches!(self.tree[node], Node::Logical { op: LogicalOp::And | LogicalOp::Or, .. })
            && self.tree.span(node).start == start
    }

    fn unary(&mut self) -> NodeId {
        let start = self.token.start;
        let op = match self.kind() {
            Kind::Bang => UnaryOp::Not,
            Kind::Minus => UnaryOp::Minus,
            Kind::Plus => UnaryOp::Plus,
            Kind::Tilde => UnaryOp::BitNot,
            Kind::Typeof => UnaryOp::TypeOf,
            Kind::Void => UnaryOp::Void,
            Kind::Delete => UnaryOp::Delete,
            Kind::PlusPlus | Kind::MinusMinus => {
                let increment = self.at(Kind::PlusPlus);
                let target = self.operand();
                self.check_simple_target(target);
                return self.add(start, Node::Update { increment, prefix: true, target });
            }
            Kind::Await if self.at_await_operator() => {
                let argument = self.operand();
                return self.add(start, Node::Await { argument });
            }
            _ => return self.postfix(),
        };
        let argument = self.operand();
        if op == UnaryOp::Delete {
            self.check_deletion(argument);
        }
        self.add(start, Node::Unary { op, argument })
    }

    fn operand(&mut self) -> NodeId {
        self.advance();
        self.nested(Self::unary)
    }

    /// Outside an async function `await` is a name, unless what follows could not follow one.
    fn at_await_operator(&mut self) -> bool {
        if self.context.contains(Context::ASYNC) {
            return true;
        }
        let next = self.peek_on_line();
        let must_be_operand = next.is_word() && !matches!(next, Kind::In | Kind::Instanceof | Kind::As | Kind::Of)
            || matches!(next, Kind::StringLiteral | Kind::NumberLiteral | Kind::BigIntLiteral | Kind::OpenBrace);
        if !self.context.contains(Context::FUNCTION) {
            let is_spaced = self.lexer.byte_at(self.token.end) == b' ';
            return must_be_operand
                || is_spaced && matches!(next, Kind::OpenParen | Kind::OpenBracket | Kind::Backtick);
        }
        if must_be_operand {
            self.error(self.token.span(), "`await` can only be used in an async function.");
        }
        must_be_operand
    }

    #[inline]
    fn postfix(&mut self) -> NodeId {
        let start = self.token.start;
        let target = self.call_expression();
        if !matches!(self.kind(), Kind::PlusPlus | Kind::MinusMinus) || self.token.after_newline {
            return target;
        }
        let increment = self.at(Kind::PlusPlus);
        self.check_simple_target(target);
        self.advance();
        self.add(start, Node::Update { increment, prefix: false, target })
    }

    #[inline]
    pub fn call_expression(&mut self) -> NodeId {
        let start = self.token.start;
        let primary = self.primary();
        self.links(start, primary, true)
    }

    /// Reads the accesses, and the calls if allowed, that follow `object`.
    fn links(&mut self, start: u32, mut object: NodeId, allows_calls: bool) -> NodeId {
        let mut flags = Flags::empty();
        loop {
            let node = match self.kind() {
                Kind::Dot => {
                    self.advance();
                    Node::Member { object, property: self.member_name(), flags }
                }
                Kind::OpenBracket => Node::Index { object, index: self.index(), flags },
                Kind::OpenParen if allows_calls => {
                    Node::Call { callee: object, type_args: None, args: self.arguments(), flags }
                }
                Kind::QuestionDot => {
                    if !allows_calls {
                        self.error(self.token.span(), "The class after `new` cannot be an optional chain.");
                    }
                    flags = Flags::IN_CHAIN;
                    self.optional_link(object)
                }
                Kind::Backtick => {
                    if !flags.is_empty() {
                        self.error(self.token.span(), "A template's tag cannot be an optional chain.");
                    }
                    Node::TaggedTemplate { tag: object, type_args: None, template: self.tagged_template() }
                }
                Kind::Less | Kind::ShiftLeft if allows_calls => {
                    let type_args = self.speculate(|parser| {
                        parser.type_arguments().filter(|_| matches!(parser.kind(), Kind::OpenParen | Kind::Backtick))
                    });
                    if type_args.is_none() {
                        return object;
                    } else if self.at(Kind::Backtick) {
                        Node::TaggedTemplate { tag: object, type_args, template: self.tagged_template() }
                    } else {
                        Node::Call { callee: object, type_args, args: self.arguments(), flags }
                    }
                }
                Kind::Bang if !self.token.after_newline => {
                    self.advance();
                    self.typescript_only(start, "The non-null assertion `!`");
                    Node::NonNull { expression: object }
                }
                _ => return object,
            };
            object = self.add(start, node);
        }
    }

    fn optional_link(&mut self, object: NodeId) -> Node {
        self.advance();
        let flags = Flags::OPTIONAL | Flags::IN_CHAIN;
        match self.kind() {
            Kind::OpenBracket => Node::Index { object, index: self.index(), flags },
            Kind::OpenParen | Kind::Less | Kind::ShiftLeft => {
                Node::Call { callee: object, type_args: self.type_arguments(), args: self.arguments(), flags }
            }
            _ => Node::Member { object, property: self.member_name(), flags },
        }
    }

    fn index(&mut self) -> NodeId {
        self.between(Kind::OpenBracket, Kind::CloseBracket, Self::expression)
    }

    fn member_name(&mut self) -> NodeId {
        if self.at(Kind::PrivateName) {
            return self.private_name_use();
        }
        // After a dot that is still being typed, `const x` on the next line is a statement.
        if self.token.after_newline && self.kind().is_word() && self.peek_on_line() == Kind::Identifier {
            self.expected("a name");
            return self.add(self.previous_end, Node::PropertyName { name: names::EMPTY });
        }
        self.property_name()
    }

    pub fn private_name_use(&mut self) -> NodeId {
        let name = self.leaf(Node::PrivateName { name: self.token.name });
        self.unexplained.push(name);
        name
    }

    fn arguments(&mut self) -> List {
        self.expect(Kind::OpenParen);
        self.list_until(Kind::CloseParen, Self::spread_or_assignment)
    }

    pub fn spread_or_assignment(&mut self) -> NodeId {
        let start = self.token.start;
        if !self.eat(Kind::Ellipsis) {
            return self.assignment();
        }
        let argument = self.assignment();
        self.add(start, Node::Spread { argument })
    }

    pub fn new_expression(&mut self) -> NodeId {
        let start = self.token.start;
        self.advance();
        if self.at(Kind::Dot) {
            return self.meta_property(start, "target", Node::NewTarget);
        }
        let callee_start = self.token.start;
        let primary = self.nested(Self::primary);
        let callee = self.links(callee_start, primary, false);
        let type_args = if self.at_type_arguments() { self.speculate(Self::type_arguments) } else { None };
        let args = if self.at(Kind::OpenParen) { self.arguments() } else { List::EMPTY };
        self.add(start, Node::New { callee, type_args, args })
    }

    pub fn meta_property(&mut self, start: u32, name: &str, node: Node) -> NodeId {
        self.advance();
        if self.token.name.as_str() != name {
            return self.invalid(&format!("`{name}`"));
        }
        self.advance();
        self.add(start, node)
    }
}
