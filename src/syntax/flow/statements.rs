//! Statements, and the choice of which declaration one begins.

use super::parser::{Context, Parser};
use super::token::Kind;
use crate::syntax::{Flags, Grammar, List, Node, NodeId};

impl Parser<'_> {
    pub fn program(&mut self) -> List {
        self.enter_strict_mode_if_asked();
        let body = self.repeat_until(|_| false, |parser| Some(parser.module_item()));
        self.check_program(body);
        body
    }

    pub fn enter_strict_mode_if_asked(&mut self) {
        if self.at(Kind::StringLiteral) && matches!(self.source(self.token.span()), "'use strict'" | "\"use strict\"") {
            self.context |= Context::STRICT;
        }
    }

    pub fn block(&mut self) -> NodeId {
        self.block_with(|_| {})
    }

    /// A block, with something to do once inside its brace.
    pub fn block_with(&mut self, enter: impl FnOnce(&mut Self)) -> NodeId {
        let start = self.token.start;
        let body = if self.at(Kind::OpenBrace) {
            self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
                enter(parser);
                parser.repeat_until(|kind| kind == Kind::CloseBrace, |parser| Some(parser.statement()))
            })
        } else {
            self.expect(Kind::OpenBrace);
            List::EMPTY
        };
        self.add(start, Node::Block { body })
    }

    pub fn statement(&mut self) -> NodeId {
        self.nested(|parser| parser.declaration().unwrap_or_else(|| parser.plain_statement()))
    }

    /// The body of an `if`, a loop or a label.
    fn substatement(&mut self) -> NodeId {
        // A body in braces is one level of nesting, not two.
        if self.at(Kind::OpenBrace) {
            return self.block();
        }
        let statement = self.statement();
        let is_lexical = match self.tree[statement] {
            Node::Class { .. } => true,
            Node::Variables { flags, .. } => {
                flags.intersects(Flags::LET | Flags::CONST) && !flags.contains(Flags::DECLARE)
            }
            _ => false,
        };
        if is_lexical {
            self.error(self.tree.span(statement), "This declaration needs braces around it.");
        }
        statement
    }

    /// Reads a declaration if one begins here.
    pub fn declaration(&mut self) -> Option<NodeId> {
        let start = self.token.start;
        let declaration = match self.kind() {
            Kind::Identifier => return None,
            Kind::Const if self.peek() == Kind::Enum => self.enum_declaration(start),
            Kind::Var | Kind::Const => self.variable_statement(start),
            Kind::Let | Kind::Using | Kind::Await if self.at_variables() => self.variable_statement(start),
            Kind::Type if self.at_type_alias() => self.type_alias(start),
            Kind::Opaque if self.peek_on_line() == Kind::Type => self.opaque_type(start),
            Kind::Interface if self.peek_on_line().is_identifier() => self.interface(start),
            Kind::Declare => self.try_declare()?,
            Kind::Namespace if self.is_ambient() && self.peek_on_line().is_identifier() => {
                self.with(Context::DECLARE, |parser| parser.namespace(start))
            }
            Kind::Record if self.peek_on_line() == Kind::Identifier => self.skip_record(),
            _ => self.default_exportable()?,
        };
        if matches!(self.tree[declaration], Node::Function { name: None, .. } | Node::Class { name: None, .. }) {
            self.error(self.tree.span(declaration), "This declaration needs a name.");
        }
        Some(declaration)
    }

    /// Whether one of the declarations that may also follow `export default` begins here.
    pub fn at_default_exportable(&mut self) -> bool {
        match self.kind() {
            Kind::Function | Kind::Class | Kind::At | Kind::Enum => true,
            Kind::Async if self.peek_on_line() == Kind::Function => true,
            Kind::Async | Kind::Component | Kind::Hook => self.at_component_or_hook(),
            Kind::Abstract => self.peek_on_line() == Kind::Class,
            _ => false,
        }
    }

    /// Reads one of those, where a function or class needs no name.
    pub fn default_exportable(&mut self) -> Option<NodeId> {
        let start = self.token.start;
        self.at_default_exportable().then(|| match self.kind() {
            Kind::Enum => self.enum_declaration(start),
            Kind::Class | Kind::At | Kind::Abstract => self.class(start, Flags::DECLARATION),
            _ if self.at_component_or_hook() => self.component_or_hook(),
            _ => self.function(start, Flags::DECLARATION),
        })
    }

    fn plain_statement(&mut self) -> NodeId {
        let start = self.token.start;
        let node = match self.kind() {
            Kind::OpenBrace => return self.block(),
            Kind::If => return self.if_statement(),
            Kind::Match if let Some(statement) = self.try_match(Flags::DECLARATION) => return statement,
            Kind::Semicolon => return self.leaf(Node::Empty),
            Kind::Debugger => {
                self.advance();
                self.semicolon();
                Node::Empty
            }
            Kind::Return => self.return_statement(),
            Kind::Throw => {
                self.advance();
                if self.token.after_newline {
                    self.error(self.span_from(start), "The value must be on the same line as `throw`.");
                }
                let argument = self.expression();
                self.semicolon();
                Node::Throw { argument }
            }
            Kind::Break => Node::Break { label: self.jump(Context::LOOP | Context::SWITCH, "a loop or `switch`") },
            Kind::Continue => Node::Continue { label: self.jump(Context::LOOP, "a loop") },
            Kind::For => self.for_statement(),
            Kind::While => Node::While { test: self.keyword_and_condition(), body: self.loop_body() },
            Kind::Do => {
                self.advance();
                let body = self.loop_body();
                self.expect(Kind::While);
                let test = self.condition();
                self.eat(Kind::Semicolon);
                Node::DoWhile { body, test }
            }
            Kind::Switch => self.switch_statement(),
            Kind::Try => self.try_statement(),
            Kind::With => {
                if self.context.contains(Context::STRICT) {
                    self.error(self.token.span(), "Strict code cannot use `with`.");
                }
                let node = Node::With { object: self.keyword_and_condition(), body: self.substatement() };
                self.unsupported(self.span_from(start), "Flow does not support `with`.");
                node
            }
            _ => self.expression_or_labeled(),
        };
        self.add(start, node)
    }

    fn expression_or_labeled(&mut self) -> Node {
        let expression = self.expression();
        if let Node::Identifier { name } = self.tree[expression]
            && self.eat(Kind::Colon)
        {
            self.tree.replace(expression, Node::PropertyName { name });
            if self.labels.contains(&name) {
                self.error(self.tree.span(expression), format_args!("The label `{name}` is already in use."));
            }
            self.labels.push(name);
            let body = self.substatement();
            self.labels.pop();
            return Node::Labeled { label: expression, body };
        }
        self.semicolon();
        Node::ExpressionStatement { expression }
    }

    pub fn condition(&mut self) -> NodeId {
        self.between(Kind::OpenParen, Kind::CloseParen, Self::expression)
    }

    fn keyword_and_condition(&mut self) -> NodeId {
        self.advance();
        self.condition()
    }

    fn if_statement(&mut self) -> NodeId {
        let start = self.token.start;
        let test = self.keyword_and_condition();
        let consequent = self.substatement();
        let alternate = self
            .eat(Kind::Else)
            .then(|| if self.at(Kind::If) { self.chained(Self::if_statement) } else { self.substatement() });
        self.add(start, Node::If { test, consequent, alternate })
    }

    fn return_statement(&mut self) -> Node {
        // CommonJS wraps a file in a function, but Flow does not allow for that.
        if !self.context.contains(Context::FUNCTION) && self.options.grammar == Grammar::Flow {
            self.error(self.token.span(), "`return` can only be used in a function.");
        }
        self.advance();
        let argument = (!self.at_statement_end()).then(|| self.expression());
        self.returns_value |= argument.is_some();
        self.semicolon();
        Node::Return { argument }
    }

    /// Reads `break` or `continue`, and gives its label.
    fn jump(&mut self, targets: Context, description: &str) -> Option<NodeId> {
        let keyword = self.token;
        self.advance();
        let has_label = self.kind().is_identifier() && !self.token.after_newline;
        if has_label && !self.labels.contains(&self.token.name) {
            let name = self.token.name;
            self.error(self.token.span(), format_args!("No statement around this one has the label `{name}`."));
        } else if !has_label && !self.context.intersects(targets) {
            self.error(keyword.span(), format_args!("`{}` can only be used in {description}.", keyword.name));
        }
        let label = has_label.then(|| self.property_name());
        self.semicolon();
        label
    }

    fn loop_body(&mut self) -> NodeId {
        self.with(Context::LOOP, Self::substatement)
    }

    fn for_statement(&mut self) -> Node {
        self.advance();
        let flags = self.eat_as(Kind::Await, Flags::ASYNC);
        self.expect(Kind::OpenParen);
        let start = self.token.start;
        let declares = self.at_variables();
        let init = (!self.at(Kind::Semicolon)).then(|| {
            self.with(Context::NO_IN, |parser| {
                if !declares {
                    return parser.expression();
                }
                let variables = parser.variables();
                parser.add(start, variables)
            })
        });
        if let Some(target) = init
            && matches!(self.kind(), Kind::In | Kind::Of)
        {
            match self.tree[target] {
                Node::Variables { declarators, .. } if self.tree.items(declarators).len() > 1 => {
                    self.error(self.tree.span(target), "This loop can declare only one variable.");
                }
                Node::Variables { .. } => {}
                _ => self.reinterpret_as_target(target),
            }
            let is_of = self.at(Kind::Of);
            self.advance();
            let source = self.expression();
            self.expect(Kind::CloseParen);
            let body = self.loop_body();
            return if is_of {
                Node::ForOf { target, source, body, flags }
            } else {
                Node::ForIn { target, source, body }
            };
        }
        if let Some(init) = init {
            self.check_initialized(init);
        }
        self.expect(Kind::Semicolon);
        let test = (!self.at(Kind::Semicolon)).then(|| self.expression());
        self.expect(Kind::Semicolon);
        let update = (!self.at(Kind::CloseParen)).then(|| self.expression());
        self.expect(Kind::CloseParen);
        Node::For { init, test, update, body: self.loop_body() }
    }

    fn switch_statement(&mut self) -> Node {
        let subject = self.keyword_and_condition();
        let mut has_default = false;
        let cases = self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
            parser.context |= Context::SWITCH;
            parser.repeat_until(|kind| kind == Kind::CloseBrace, |parser| Some(parser.case(&mut has_default)))
        });
        Node::Switch { subject, cases }
    }

    fn case(&mut self, has_default: &mut bool) -> NodeId {
        let start = self.token.start;
        let test = if self.eat(Kind::Default) {
            if std::mem::replace(has_default, true) {
                self.error(self.span_from(start), "A `switch` can have only one `default`.");
            }
            None
        } else {
            self.expect(Kind::Case);
            Some(self.with(Context::CONSEQUENT, Self::expression))
        };
        self.expect(Kind::Colon);
        let ends = |kind| matches!(kind, Kind::Case | Kind::Default | Kind::CloseBrace);
        let body = self.repeat_until(ends, |parser| Some(parser.statement()));
        self.add(start, Node::Case { test, body })
    }

    fn try_statement(&mut self) -> Node {
        self.advance();
        let block = self.block();
        let start = self.token.start;
        let handler = self.eat(Kind::Catch).then(|| {
            let (pattern, annotation) = if self.at(Kind::OpenParen) {
                self.between(Kind::OpenParen, Kind::CloseParen, |parser| {
                    (Some(parser.binding_pattern()), parser.annotation())
                })
            } else {
                (None, None)
            };
            let body = self.block();
            self.add(start, Node::Catch { pattern, annotation, body })
        });
        let finalizer = self.eat(Kind::Finally).then(|| self.block());
        if handler.is_none() && finalizer.is_none() {
            self.expected("`catch` or `finally`");
        }
        Node::Try { block, handler, finalizer }
    }

    /// Whether a name follows on the line, which makes the current word a keyword and not a variable.
    pub fn at_keyword_before_name(&mut self) -> bool {
        let next = self.peek_on_line();
        next.is_identifier() && !matches!(next, Kind::As | Kind::Of)
    }

    fn at_variables(&mut self) -> bool {
        match self.kind() {
            Kind::Var | Kind::Const => true,
            Kind::Let => {
                let next = self.peek();
                next.is_identifier() || matches!(next, Kind::OpenBrace | Kind::OpenBracket)
            }
            Kind::Using => self.at_keyword_before_name(),
            Kind::Await => {
                let [keyword, name] = self.peek_many();
                keyword.kind == Kind::Using && name.kind.is_identifier() && !name.after_newline
            }
            _ => false,
        }
    }

    pub fn variable_statement(&mut self, start: u32) -> NodeId {
        let variables = self.variables();
        self.semicolon();
        let statement = self.add(start, variables);
        self.check_initialized(statement);
        statement
    }

    /// `using` declares a constant.
    fn variables(&mut self) -> Node {
        self.eat(Kind::Await);
        let flags = match self.kind() {
            Kind::Var => Flags::empty(),
            Kind::Let => Flags::LET,
            _ => Flags::CONST,
        };
        self.advance();
        let declarators = self.separated(Kind::Comma, |parser| {
            let start = parser.token.start;
            let node = Node::Declarator {
                pattern: parser.binding_pattern(),
                annotation: parser.annotation(),
                value: parser.initializer(),
            };
            parser.add(start, node)
        });
        Node::Variables { declarators, flags: flags | self.ambience() }
    }
}
