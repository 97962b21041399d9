//! Expressions.

use swc_core::common::Spanned;
use swc_core::ecma::ast::{self, Expr};

use super::converter::{Converter, flag_if, span_of};
use crate::source::{Name, Span};
use crate::syntax::{BinaryOp, Flags, Float, List, LogicalOp, Node, NodeId, UnaryOp};

enum Operator {
    Binary(BinaryOp),
    Logical(LogicalOp),
}

fn operator(op: ast::BinaryOp) -> Operator {
    use ast::BinaryOp as Op;
    Operator::Binary(match op {
        Op::LogicalOr => return Operator::Logical(LogicalOp::Or),
        Op::LogicalAnd => return Operator::Logical(LogicalOp::And),
        Op::NullishCoalescing => return Operator::Logical(LogicalOp::Coalesce),
        Op::EqEq => BinaryOp::LooseEqual,
        Op::NotEq => BinaryOp::LooseNotEqual,
        Op::EqEqEq => BinaryOp::StrictEqual,
        Op::NotEqEq => BinaryOp::StrictNotEqual,
        Op::Lt => BinaryOp::Less,
        Op::LtEq => BinaryOp::LessOrEqual,
        Op::Gt => BinaryOp::Greater,
        Op::GtEq => BinaryOp::GreaterOrEqual,
        Op::LShift => BinaryOp::ShiftLeft,
        Op::RShift => BinaryOp::ShiftRight,
        Op::ZeroFillRShift => BinaryOp::UnsignedShiftRight,
        Op::Add => BinaryOp::Add,
        Op::Sub => BinaryOp::Subtract,
        Op::Mul => BinaryOp::Multiply,
        Op::Div => BinaryOp::Divide,
        Op::Mod => BinaryOp::Remainder,
        Op::Exp => BinaryOp::Power,
        Op::BitOr => BinaryOp::BitOr,
        Op::BitXor => BinaryOp::BitXor,
        Op::BitAnd => BinaryOp::BitAnd,
        Op::In => BinaryOp::In,
        Op::InstanceOf => BinaryOp::InstanceOf,
    })
}

fn unary_operator(op: ast::UnaryOp) -> UnaryOp {
    match op {
        ast::UnaryOp::Minus => UnaryOp::Minus,
        ast::UnaryOp::Plus => UnaryOp::Plus,
        ast::UnaryOp::Bang => UnaryOp::Not,
        ast::UnaryOp::Tilde => UnaryOp::BitNot,
        ast::UnaryOp::TypeOf => UnaryOp::TypeOf,
        ast::UnaryOp::Void => UnaryOp::Void,
        ast::UnaryOp::Delete => UnaryOp::Delete,
    }
}

impl Converter<'_> {
    pub fn expression(&mut self, expression: &Expr) -> NodeId {
        self.nested(expression, Self::any_expression)
    }

    pub fn optional_expression(&mut self, expression: &Option<Box<Expr>>) -> Option<NodeId> {
        expression.as_ref().map(|expression| self.expression(expression))
    }

    /// An operand that no bracket sets apart, and so is not a level of nesting.
    pub fn link(&mut self, expression: &Expr) -> NodeId {
        self.chained(expression, Self::any_expression)
    }

    fn any_expression(&mut self, expression: &Expr) -> NodeId {
        let node = match expression {
            Expr::Ident(identifier) => return self.identifier(identifier),
            Expr::Lit(literal) => return self.literal(literal),
            Expr::Paren(inner) => return self.expression(&inner.expr),
            Expr::TsInstantiation(inner) => return self.link(&inner.expr),
            Expr::PrivateName(name) => return self.private_name(name),
            Expr::Fn(function) => {
                return self.named_function(function.ident.as_ref(), &function.function, Flags::empty());
            }
            Expr::Arrow(arrow) => return self.arrow(arrow),
            Expr::Class(class) => return self.class(class.ident.as_ref(), &class.class, Flags::empty()),
            Expr::JSXElement(element) => return self.jsx_element(element),
            Expr::JSXFragment(fragment) => return self.jsx_fragment(fragment),
            Expr::Tpl(template) => self.template(template),
            Expr::This(_) => Node::This,
            Expr::Array(array) => Node::Array { elements: self.elements(span_of(array), &array.elems, Self::argument) },
            Expr::Object(object) => Node::Object { members: self.list(&object.props, Self::object_member) },
            Expr::Unary(unary) => Node::Unary { op: unary_operator(unary.op), argument: self.expression(&unary.arg) },
            Expr::Update(update) => Node::Update {
                increment: update.op == ast::UpdateOp::PlusPlus,
                prefix: update.prefix,
                target: self.link(&update.arg),
            },
            Expr::Bin(binary) => {
                let (left, right) = (self.link(&binary.left), self.link(&binary.right));
                match operator(binary.op) {
                    Operator::Binary(op) => Node::Binary { op, left, right },
                    Operator::Logical(op) => Node::Logical { op, left, right },
                }
            }
            Expr::Assign(assignment) => {
                let (target, value) = (self.assignment_target(&assignment.left), self.link(&assignment.right));
                match assignment.op.to_update().map(operator) {
                    None => Node::Assign { op: None, target, value },
                    Some(Operator::Binary(op)) => Node::Assign { op: Some(op), target, value },
                    Some(Operator::Logical(op)) => Node::LogicalAssign { op, target, value },
                }
            }
            Expr::Member(member) => self.member(member, Flags::empty()),
            Expr::SuperProp(member) => self.super_member(member),
            Expr::OptChain(chain) => self.chain_link(chain),
            Expr::Cond(conditional) => Node::Conditional {
                test: self.link(&conditional.test),
                consequent: self.expression(&conditional.cons),
                alternate: self.link(&conditional.alt),
            },
            Expr::Call(call) => self.call(call),
            Expr::New(new) => Node::New {
                callee: self.expression(&new.callee),
                type_args: self.type_arguments(&new.type_args),
                args: self.list(new.args.iter().flatten(), Self::argument),
            },
            Expr::Seq(sequence) => {
                Node::Sequence { expressions: self.list(&sequence.exprs, |this, item| this.link(item)) }
            }
            Expr::TaggedTpl(tagged) => {
                let (tag, type_args) = (self.link(&tagged.tag), self.type_arguments(&tagged.type_params));
                let template = self.template(&tagged.tpl);
                Node::TaggedTemplate { tag, type_args, template: self.add(&tagged.tpl, template) }
            }
            Expr::Yield(inner) => Node::Yield {
                argument: self.optional_expression(&inner.arg),
                flags: flag_if(inner.delegate, Flags::GENERATOR),
            },
            Expr::Await(inner) => Node::Await { argument: self.expression(&inner.arg) },
            Expr::MetaProp(meta) if meta.kind == ast::MetaPropKind::NewTarget => Node::NewTarget,
            Expr::MetaProp(_) => Node::ImportMeta,
            Expr::TsAs(cast) => self.cast(&cast.expr, &cast.type_ann),
            Expr::TsTypeAssertion(cast) => self.cast(&cast.expr, &cast.type_ann),
            Expr::TsConstAssertion(inner) => Node::AsConst { expression: self.link(&inner.expr) },
            Expr::TsNonNull(inner) => Node::NonNull { expression: self.link(&inner.expr) },
            Expr::TsSatisfies(inner) => {
                Node::Satisfies { expression: self.link(&inner.expr), annotation: self.type_(&inner.type_ann) }
            }
            Expr::JSXMember(_) | Expr::JSXNamespacedName(_) | Expr::JSXEmpty(_) | Expr::Invalid(_) => Node::Invalid,
        };
        self.add(expression, node)
    }

    pub fn cast(&mut self, expression: &Expr, annotation: &ast::TsType) -> Node {
        Node::Cast { expression: self.link(expression), annotation: self.type_(annotation) }
    }

    fn literal(&mut self, literal: &ast::Lit) -> NodeId {
        let node = match literal {
            ast::Lit::Str(string) => return self.string(string),
            ast::Lit::Num(number) => return self.number(number),
            ast::Lit::BigInt(bigint) => return self.bigint(bigint),
            ast::Lit::Bool(boolean) => Node::Boolean { value: boolean.value },
            ast::Lit::Null(_) => Node::Null,
            ast::Lit::Regex(_) => Node::RegExp,
            ast::Lit::JSXText(_) => Node::Invalid,
        };
        self.add(literal, node)
    }

    pub fn number(&mut self, number: &ast::Number) -> NodeId {
        self.add(number, Node::Number { value: Float::new(number.value) })
    }

    pub fn bigint(&mut self, bigint: &ast::BigInt) -> NodeId {
        self.add(bigint, Node::BigInt { digits: Name::new(&bigint.value.to_string()) })
    }

    fn template(&mut self, template: &ast::Tpl) -> Node {
        Node::Template {
            texts: self.template_texts(&template.quasis),
            parts: self.list(&template.exprs, |this, part| this.expression(part)),
        }
    }

    pub fn template_texts(&mut self, texts: &[ast::TplElement]) -> List {
        self.list(texts, |this, text| {
            let cooked = text.cooked.as_ref().map(|cooked| cooked.to_string_lossy());
            let value = this.words.name(cooked.as_deref().unwrap_or(&text.raw));
            this.add(text, Node::String { value })
        })
    }

    pub fn member(&mut self, member: &ast::MemberExpr, flags: Flags) -> Node {
        let object = self.link(&member.obj);
        match &member.prop {
            ast::MemberProp::Ident(name) => {
                Node::Member { object, property: self.property_name(name, &name.sym), flags }
            }
            ast::MemberProp::PrivateName(name) => Node::Member { object, property: self.private_name(name), flags },
            ast::MemberProp::Computed(index) => Node::Index { object, index: self.expression(&index.expr), flags },
        }
    }

    pub fn super_member(&mut self, member: &ast::SuperPropExpr) -> Node {
        let (object, flags) = (self.add(member.obj, Node::Super), Flags::empty());
        match &member.prop {
            ast::SuperProp::Ident(name) => {
                Node::Member { object, property: self.property_name(name, &name.sym), flags }
            }
            ast::SuperProp::Computed(index) => Node::Index { object, index: self.expression(&index.expr), flags },
        }
    }

    pub fn chain_link(&mut self, chain: &ast::OptChainExpr) -> Node {
        let flags = Flags::IN_CHAIN | flag_if(chain.optional, Flags::OPTIONAL);
        match &*chain.base {
            ast::OptChainBase::Member(member) => self.member(member, flags),
            ast::OptChainBase::Call(call) => Node::Call {
                callee: self.link(&call.callee),
                type_args: self.type_arguments(&call.type_args),
                args: self.list(&call.args, Self::argument),
                flags,
            },
        }
    }

    fn call(&mut self, call: &ast::CallExpr) -> Node {
        let callee = match &call.callee {
            ast::Callee::Expr(callee) => self.link(callee),
            ast::Callee::Super(keyword) => self.add(keyword, Node::Super),
            ast::Callee::Import(_) => {
                let mut args = call.args.iter().map(|argument| self.expression(&argument.expr));
                return args
                    .next()
                    .map_or(Node::Invalid, |specifier| Node::ImportCall { specifier, options: args.next() });
            }
        };
        let type_args = self.type_arguments(&call.type_args);
        Node::Call { callee, type_args, args: self.list(&call.args, Self::argument), flags: Flags::empty() }
    }

    fn argument(&mut self, argument: &ast::ExprOrSpread) -> NodeId {
        let value = self.expression(&argument.expr);
        if argument.spread.is_some() { self.add(argument, Node::Spread { argument: value }) } else { value }
    }

    pub fn key(&mut self, key: &ast::PropName) -> NodeId {
        match key {
            ast::PropName::Ident(name) => self.property_name(name, &name.sym),
            ast::PropName::Str(string) => self.string(string),
            ast::PropName::Num(number) => self.number(number),
            ast::PropName::BigInt(bigint) => self.bigint(bigint),
            ast::PropName::Computed(computed) => {
                let expression = self.expression(&computed.expr);
                self.add(computed, Node::ComputedKey { expression })
            }
        }
    }

    fn object_member(&mut self, member: &ast::PropOrSpread) -> NodeId {
        let property = match member {
            ast::PropOrSpread::Prop(property) => &**property,
            ast::PropOrSpread::Spread(spread) => {
                let argument = self.expression(&spread.expr);
                return self.add(spread, Node::Spread { argument });
            }
        };
        let node = match property {
            ast::Prop::Shorthand(name) => Node::Property {
                key: self.property_name(name, &name.sym),
                value: self.identifier(name),
                flags: Flags::SHORTHAND,
            },
            ast::Prop::KeyValue(pair) => {
                Node::Property { key: self.key(&pair.key), value: self.expression(&pair.value), flags: Flags::empty() }
            }
            ast::Prop::Getter(getter) => self.object_method(&getter.key, &getter.function, Flags::GETTER),
            ast::Prop::Setter(setter) => self.object_method(&setter.key, &setter.function, Flags::SETTER),
            ast::Prop::Method(method) => self.object_method(&method.key, &method.function, Flags::empty()),
            ast::Prop::Assign(_) => Node::Invalid,
        };
        self.tree.add(node, property_span(property))
    }

    fn object_method(&mut self, key: &ast::PropName, function: &ast::Function, flags: Flags) -> Node {
        let key = self.key(key);
        self.method(key, function, flags)
    }
}

fn property_span(property: &ast::Prop) -> Span {
    match property {
        ast::Prop::Method(method) => span_of(method.function.span()),
        _ => span_of(property),
    }
}
