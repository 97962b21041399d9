//! Reads the types that have parts: functions, objects and tuples.

use super::edit::ANY;
use super::scanner::Scanner;
use super::types::{Marked, TypeParser};
use crate::syntax::{Flags, Node, NodeId};

/// Whether `name:` or `name?:` comes next.
fn sees_label(scanner: Scanner) -> bool {
    scanner.looks_at(|next| next.word().is_some() && (next.eat(":") || (next.eat("?") && next.eat(":"))))
}

impl TypeParser<'_, '_> {
    pub fn sees_function(&self) -> bool {
        let sees_params = |next: &mut Scanner| {
            next.sees(")")
                || next.sees("...")
                || sees_label(*next)
                || (next.word().is_some() && (next.sees(",") || (next.eat(")") && next.sees("=>"))))
        };
        self.scanner.sees("<")
            || self.scanner.looks_at(|next| next.eat("(") && sees_params(next))
            || self.scanner.looks_at(|next| (next.eat_word("function") || next.eat_word("new")) && next.sees("("))
    }

    /// `(a: T) => R`, `new (a: T) => R` or Closure's `function(T): R`.
    pub fn function_type(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let is_closure = self.scanner.eat_word("function");
        let flags = if self.scanner.eat_word("new") { Flags::CONSTRUCT } else { Flags::empty() };
        let (signature, constructs) = self.signature(is_closure, if is_closure { ":" } else { "=>" })?;
        let flags = if constructs { Flags::CONSTRUCT } else { flags };
        Some(self.finish(Node::FunctionType { signature, flags }, start))
    }

    /// A `Signature`, and whether it has Closure's `new:T`.
    fn signature(&mut self, is_closure: bool, arrow: &str) -> Option<(NodeId, bool)> {
        let start = self.scanner.offset();
        let type_params = if self.scanner.eat("<") { self.separated(">", Self::type_param)? } else { Vec::new() };
        self.scanner.expect("(")?;
        let (this_param, constructed) = (self.receiver("this"), self.receiver("new"));
        let params = self.separated(")", |parser| parser.param(is_closure))?;
        let stated = if self.scanner.eat(arrow) { Some(self.result()?) } else { None };
        let returns = self.out.callback_result(constructed.or(stated), self.scanner.since(start));
        let (type_params, params) = (self.out.list(&type_params), self.out.list(&params));
        Some((self.finish(Node::Signature { type_params, this_param, params, returns }, start), constructed.is_some()))
    }

    fn receiver(&mut self, word: &str) -> Option<NodeId> {
        if !(sees_label(self.scanner) && self.scanner.eat_word(word) && self.scanner.eat(":")) {
            return None;
        }
        let ty = self.ty();
        self.scanner.eat(",");
        ty
    }

    fn type_param(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        self.scanner.eat_word("const");
        let name = self.new_type_name()?;
        let bound = Some(if self.scanner.eat_word("extends") { self.ty()? } else { self.finish(ANY, start) });
        let default = Some(if self.scanner.eat("=") { self.ty()? } else { self.finish(ANY, start) });
        Some(self.finish(Node::TypeParam { name, bound, default, flags: Flags::empty() }, start))
    }

    fn param(&mut self, is_closure: bool) -> Option<NodeId> {
        let start = self.scanner.offset();
        if is_closure && !sees_label(self.scanner) {
            let Marked { mut ty, flags } = self.marked()?;
            if flags.contains(Flags::REST) {
                ty = self.finish(Node::ArrayType { element: ty }, start);
            }
            return Some(self.out.type_only_param(None, ty, flags, self.scanner.since(start)));
        }
        let mut flags = if self.scanner.eat("...") { Flags::REST } else { Flags::empty() };
        let name = self.scanner.word()?;
        let name = self.out.property_name(name, self.scanner.since(start));
        flags.set(Flags::OPTIONAL, self.scanner.eat("?"));
        let ty = if self.scanner.eat(":") { self.ty()? } else { self.finish(ANY, start) };
        Some(self.out.type_only_param(Some(name), ty, flags, self.scanner.since(start)))
    }

    pub fn object_type(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        self.scanner.expect("{")?;
        let members = self.separated("}", Self::object_member)?;
        if members.iter().any(|&member| matches!(self.out.tree[member], Node::MappedMember { .. })) {
            let members = self.out.list(&members);
            return Some(self.finish(Node::ObjectType { members, flags: Flags::INEXACT }, start));
        }
        Some(self.out.open_object(&members, self.scanner.since(start)))
    }

    fn object_member(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        if !sees_label(self.scanner) {
            self.scanner.eat_word("readonly");
        }
        if self.scanner.eat("[") {
            return self.keyed_member(start);
        }
        let constructs = !sees_label(self.scanner) && self.scanner.eat_word("new");
        if self.sees_signature() {
            let (signature, _) = self.signature(false, ":")?;
            let flags = if constructs { Flags::CONSTRUCT } else { Flags::empty() };
            return Some(self.finish(Node::CallSignature { signature, flags }, start));
        }
        let name = self.scanner.quoted().or_else(|| self.scanner.word())?;
        let key = self.out.property_name(name, self.scanner.since(start));
        let mut flags = if self.scanner.eat("?") { Flags::OPTIONAL } else { Flags::empty() };
        let ty = if self.sees_signature() {
            let (signature, _) = self.signature(false, ":")?;
            self.finish(Node::FunctionType { signature, flags: Flags::empty() }, start)
        } else if self.scanner.eat(":") {
            let marked = self.marked()?;
            flags |= marked.flags & Flags::OPTIONAL;
            marked.ty
        } else {
            self.finish(ANY, start)
        };
        Some(self.finish(Node::Field { key, annotation: Some(ty), value: None, flags }, start))
    }

    fn sees_signature(&self) -> bool {
        self.scanner.sees("(") || self.scanner.sees("<")
    }

    /// `[key: K]: V` or `[K in Keys]: V`, after the bracket.
    fn keyed_member(&mut self, start: u32) -> Option<NodeId> {
        let name = if sees_label(self.scanner) {
            self.scanner.word();
            self.scanner.expect(":")?;
            None
        } else {
            Some(self.new_type_name().filter(|_| self.scanner.eat_word("in"))?)
        };
        let key = self.ty()?;
        let renamed = if self.scanner.eat_word("as") { Some(self.ty()?) } else { None };
        self.scanner.expect("]")?;
        let mut flags = Flags::empty();
        flags.set(Flags::ALL, self.scanner.eat("-?"));
        flags.set(Flags::OPTIONAL, self.scanner.eat("?"));
        self.scanner.expect(":")?;
        let value = self.ty()?;
        let member = match name {
            Some(name) => {
                let param = Node::TypeParam { name, bound: Some(key), default: None, flags: Flags::empty() };
                Node::MappedMember { param: self.finish(param, start), renamed, value, flags }
            }
            None => Node::Indexer { label: None, key, value, flags: Flags::empty() },
        };
        Some(self.finish(member, start))
    }

    pub fn tuple_type(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        self.scanner.expect("[")?;
        let elements = self.separated("]", Self::tuple_element)?;
        let elements = self.out.list(&elements);
        // `[]` is what people write for any array.
        let tuple = match elements.is_empty() {
            true => Node::ArrayType { element: self.finish(ANY, start) },
            false => Node::TupleType { elements, flags: Flags::empty() },
        };
        Some(self.finish(tuple, start))
    }

    fn tuple_element(&mut self) -> Option<NodeId> {
        let start = self.scanner.offset();
        let is_spread = self.scanner.eat("...");
        let mut flags = Flags::empty();
        if sees_label(self.scanner) {
            self.scanner.word();
            flags.set(Flags::OPTIONAL, self.scanner.eat("?"));
            self.scanner.expect(":")?;
        }
        let ends_with_mark =
            |parser: &Self, ty| parser.out.text[parser.out.tree.span(ty).end as usize..].starts_with('?');
        let mut annotation = self.ty()?;
        if let Node::MaybeType { inner } = self.out.tree[annotation]
            && ends_with_mark(self, inner)
        {
            (annotation, flags) = (inner, Flags::OPTIONAL);
        }
        let element = match is_spread {
            true => Node::Spread { argument: annotation },
            false => Node::TupleElement { label: None, annotation, flags },
        };
        Some(self.finish(element, start))
    }
}
