//! Declarations of types, and everything that begins with `declare`.

use super::object_types::Owner;
use super::parser::{Context, Parser};
use super::token::Kind;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Span, names};
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    pub fn at_type_alias(&mut self) -> bool {
        let [name, after] = self.peek_many();
        let is_certain = !name.after_newline && !matches!(name.kind, Kind::As | Kind::Of);
        name.kind.is_identifier() && (is_certain || matches!(after.kind, Kind::Equal | Kind::Less))
    }

    /// The name of a new type.
    pub fn type_binding(&mut self) -> NodeId {
        use Kind::{Any, BigInt, Bool, Boolean, Empty, Mixed, Number, String, Symbol};
        if matches!(self.kind(), Any | BigInt | Bool | Boolean | Empty | Mixed | Number | String | Symbol) {
            let name = self.token.name;
            self.error(self.token.span(), format_args!("`{name}` is a built-in type, and cannot name another."));
        }
        self.binding()
    }

    pub fn type_alias(&mut self, start: u32) -> NodeId {
        self.advance();
        let name = self.type_binding();
        let type_params = self.type_parameters();
        self.expect(Kind::Equal);
        let aliased = self.type_();
        self.semicolon();
        self.add(start, Node::TypeAlias { name, type_params, aliased })
    }

    pub fn opaque_type(&mut self, start: u32) -> NodeId {
        self.advance();
        self.expect(Kind::Type);
        let name = self.type_binding();
        let type_params = self.type_parameters();
        let lower = self.eat(Kind::Super).then(|| self.with(Context::NO_CONDITIONAL_TYPE, Self::type_));
        let upper = (self.eat(Kind::Colon) || self.eat(Kind::Extends)).then(|| self.type_());
        let hidden = (self.at(Kind::Equal) || !self.is_ambient()).then(|| {
            self.expect(Kind::Equal);
            self.type_()
        });
        self.semicolon();
        self.add(start, Node::OpaqueType { name, type_params, lower, upper, hidden })
    }

    pub fn interface(&mut self, start: u32) -> NodeId {
        self.advance();
        let name = self.type_binding();
        let type_params = self.type_parameters();
        self.interface_rest(start, Some(name), type_params)
    }

    pub fn interface_rest(&mut self, start: u32, name: Option<NodeId>, type_params: List) -> NodeId {
        let heritage = if self.eat(Kind::Extends) {
            self.separated(Kind::Comma, |parser| parser.heritage(Self::qualified_name, Flags::empty()))
        } else {
            List::EMPTY
        };
        let (members, _) = self.type_members(Owner::Interface);
        let flags = if name.is_some() { self.ambience() } else { Flags::empty() };
        self.add(start, Node::Interface { name, type_params, heritage, members, flags })
    }

    /// At `declare`, reads a declaration unless the word is a variable's name.
    pub fn try_declare(&mut self) -> Option<NodeId> {
        use Kind::{
            Abstract, Async, Class, Component, Const, Enum, Export, Function, Global, Hook, Interface, Let, Module,
            Namespace, Opaque, Type, Var,
        };
        let start = self.token.start;
        let (Abstract | Async | Class | Component | Const | Enum | Export | Function | Global | Hook | Interface | Let
        | Module | Namespace | Opaque | Type | Var) = self.peek()
        else {
            return None;
        };
        self.advance();
        if self.at(Export) && matches!(self.peek(), Type | Interface) && !self.context.contains(Context::DECLARE) {
            let span = Span::new(start, self.token.end);
            let message = "A type needs no `declare` to be exported.";
            self.report(Diagnostic::new(Code::UnnecessaryDeclareTypeOnlyExport, span, message));
        }
        Some(self.with(Context::DECLARE, |parser| {
            if parser.at(Export) { parser.declare_export(start) } else { parser.declared(start) }
        }))
    }

    /// What follows `declare` or `declare export`.
    pub fn declared(&mut self, start: u32) -> NodeId {
        match self.kind() {
            Kind::Const if self.peek() == Kind::Enum => self.enum_declaration(start),
            Kind::Var | Kind::Let | Kind::Const => self.declared_variables(start),
            Kind::Async | Kind::Function | Kind::Hook | Kind::Component => self.declared_function(start),
            Kind::Abstract | Kind::Class => self.declared_class(start),
            Kind::Enum => self.enum_declaration(start),
            Kind::Type => self.type_alias(start),
            Kind::Opaque => self.opaque_type(start),
            Kind::Interface => self.interface(start),
            Kind::Module if self.peek() == Kind::Dot => self.declared_module_exports(start),
            Kind::Module | Kind::Namespace | Kind::Global => self.namespace(start),
            _ => self.invalid("a declaration"),
        }
    }

    fn declared_variables(&mut self, start: u32) -> NodeId {
        let statement = self.variable_statement(start);
        let Node::Variables { declarators, .. } = self.tree[statement] else { return statement };
        let &[declarator] = self.tree.items(declarators) else {
            self.typescript_only(start, "More than one variable after `declare`");
            return statement;
        };
        let span = self.tree.span(declarator);
        match self.tree[declarator] {
            Node::Declarator { value: Some(_), .. } => {
                self.unsupported(span, "A declared variable cannot have a value.")
            }
            Node::Declarator { annotation: None, .. } => self.unsupported(span, "A declared variable needs a type."),
            _ => {}
        }
        statement
    }

    fn declared_function(&mut self, start: u32) -> NodeId {
        if self.at(Kind::Async) {
            self.error(
                self.token.span(),
                "A declared function is not marked `async`. Give it a `Promise` return type.",
            );
            self.advance();
        }
        let sort = match self.kind() {
            Kind::Hook => Flags::HOOK,
            Kind::Component => Flags::COMPONENT,
            _ => Flags::empty(),
        };
        self.advance();
        let name = (!matches!(self.kind(), Kind::OpenParen | Kind::Less)).then(|| self.binding());
        let signature =
            if sort == Flags::COMPONENT { self.component_signature() } else { self.type_signature(Kind::Colon) };
        self.skip_checks();
        self.semicolon();

        self.add(
            start,
            Node::Function {
                name,
                signature,
                body: None,
                stated: None,
                flags: sort | Flags::DECLARATION | Flags::DECLARE,
            },
        )
    }

    fn declared_class(&mut self, start: u32) -> NodeId {
        let flags = Flags::DECLARATION | Flags::DECLARE | self.eat_as(Kind::Abstract, Flags::ABSTRACT);
        self.expect(Kind::Class);
        let name = Some(self.binding());
        let type_params = self.type_parameters();
        let heritage = self.class_heritage(Self::qualified_name);
        let (members, _) = self.type_members(Owner::Class);
        if flags.contains(Flags::ABSTRACT) {
            self.typescript_only(start, "An `abstract` class");
        }
        self.add(start, Node::Class { name, type_params, heritage, members, flags })
    }

    fn declared_module_exports(&mut self, start: u32) -> NodeId {
        self.advance();
        self.advance();
        if self.token.name != names::EXPORTS {
            return self.invalid("`exports`");
        }
        self.advance();
        self.expect(Kind::Colon);
        let value = self.type_();
        self.semicolon();
        self.add(start, Node::ExportAssignment { value, flags: Flags::DECLARE })
    }

    /// From `module`, `namespace` or `global`.
    pub fn namespace(&mut self, start: u32) -> NodeId {
        let keyword = self.kind();
        self.advance();
        let name = match keyword {
            Kind::Global => None,
            Kind::Module if self.kind().is_identifier() => Some(self.leaf(Node::String { value: self.token.name })),
            Kind::Module => Some(self.string_literal()),
            _ => Some(self.binding()),
        };
        let body = self.between(Kind::OpenBrace, Kind::CloseBrace, |parser| {
            parser.repeat_until(|kind| kind == Kind::CloseBrace, |parser| Some(parser.module_item()))
        });
        self.add(start, Node::Namespace { name, body, flags: Flags::DECLARE })
    }

    /// Flow reads `record Name { … }` only to say that it is switched off.
    pub fn skip_record(&mut self) -> NodeId {
        let start = self.token.start;
        let mut depth = 0;
        while !self.at(Kind::End) {
            let kind = self.kind();
            self.advance();
            match kind {
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace if depth <= 1 => break,
                Kind::CloseBrace => depth -= 1,
                _ => {}
            }
        }
        if depth == 0 {
            self.expect(Kind::OpenBrace);
        }
        self.unsupported(self.span_from(start), "Records are not supported.");
        self.add(start, Node::Empty)
    }
}
