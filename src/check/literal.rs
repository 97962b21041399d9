//! Object literals, and `as const`.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::{Faults, PropList, SpreadKind};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Indexer, Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList, local};

pub(super) const FRESH_LITERAL: ObjectFlags = ObjectFlags::EXACT.union(ObjectFlags::FRESH).union(ObjectFlags::LITERAL);

/// An object literal, or an element's props, as its members are met.
#[derive(Default)]
pub(super) struct ObjectParts {
    pub list: PropList,
    indexer: Option<Indexer>,
    proto: Option<Type>,
    /// The spreads so far, and the members between them.
    parts: TypeList,
}

impl Checker<'_> {
    /// CG-Rec.
    pub(super) fn object_literal(
        &mut self,
        node: NodeId,
        members: List,
        hint: Option<Type>,
        provisional: bool,
    ) -> Type {
        let tree = self.tree;
        let hint = hint.map(|hint| self.hint_for_tags(hint, members));
        let mut object = ObjectParts::default();
        for &member in tree.list(members) {
            let (key, value, flags) = match tree[member] {
                Node::Property { key, value, flags } | Node::Method { key, function: value, flags } => {
                    (key, value, flags)
                }
                Node::Spread { argument } => {
                    self.add_spread(&mut object, argument, hint, node);
                    continue;
                }
                _ => continue,
            };
            let name = self.key_name(LOCAL, key);
            let inner_hint = hint.and_then(|hint| match name {
                Some(name) => self.hint_property(hint, name),
                None => self.hint_indexed(hint),
            });
            let is_accessor = flags.intersects(Flags::GETTER | Flags::SETTER);
            let ty =
                self.argument_type(value, if is_accessor { None } else { inner_hint }, provisional && !is_accessor);
            match (name, tree[member]) {
                (None, _) => self.add_computed(&mut object, key, ty),
                (Some(names::PROTO), Node::Property { .. }) if !flags.contains(Flags::SHORTHAND) => {
                    object.proto = Some(self.widen(ty))
                }
                (Some(name), Node::Property { .. }) => {
                    object.list.set(Prop { origin: Some(local(member)), ..Prop::new(name, ty) })
                }
                _ => {
                    if let Some(prop) = self.member_outline(local(member)) {
                        object.list.set(Prop { ty: self.accessor_value(ty, flags), ..prop });
                    }
                }
            }
        }
        self.finish_object(object, node)
    }

    /// The members of a hint that a literal's string tags leave possible.
    fn hint_for_tags(&mut self, hint: Type, members: List) -> Type {
        let tree = self.tree;
        let mut hint = hint;
        for &member in tree.list(members) {
            if let Node::Property { key, value, .. } = tree[member]
                && let (Some(name), Node::String { value }) = (tree.name(key), tree[value])
                && matches!(self.shape(hint), Kind::Union(_))
                && !hint.has_var()
            {
                let tag = crate::solve::Test::Equals(self.types.string(value));
                let fitting = self.filter(
                    hint,
                    crate::solve::Test::Property { name, test: self.types.arena.alloc(tag), optional: false },
                    true,
                );
                hint = if fitting == Type::NEVER { hint } else { fitting };
            }
        }
        hint
    }

    fn add_computed(&mut self, object: &mut ObjectParts, key: NodeId, value: Type) {
        let Node::ComputedKey { expression } = self.tree[key] else { return };
        let key_type = self.expression(expression, None);
        if key_type.is_any() || key_type.has_var() {
            object.indexer.get_or_insert(Indexer { key: Type::ANY, value: Type::ANY, flags: PropFlags::empty() });
            return;
        }
        let keys = self.types.union(&[Type::STRING, Type::NUMBER, Type::SYMBOL]);
        let is_nominal = matches!(self.shape(key_type), Kind::EnumValue(_) | Kind::Opaque(..));
        if !is_nominal && !self.is_subtype(key_type, keys) && !self.policy.infers {
            return self.report(
                expression,
                Code::InvalidComputedProp,
                format!("`{}` cannot be a property's key.", self.print(key_type)),
            );
        }
        let indexer = Indexer { key: key_type, value, flags: PropFlags::empty() };
        let overwritten: Option<Name> = object
            .list
            .props
            .iter()
            .map(|prop| prop.name)
            .collect::<Vec<_>>()
            .into_iter()
            .find(|&name| self.indexer_takes(indexer, name));
        if let Some(name) = overwritten.filter(|_| !self.policy.infers) {
            return self.report(
                expression,
                Code::InvalidComputedProp,
                format!("This computed key may overwrite `{name}`. Put it first."),
            );
        }
        object.indexer = Some(match object.indexer {
            Some(old) => Indexer {
                key: self.types.union(&[old.key, key_type]),
                value: self.types.union(&[old.value, value]),
                ..old
            },
            None => indexer,
        });
    }

    pub(super) fn add_spread(
        &mut self,
        object: &mut ObjectParts,
        argument: NodeId,
        hint: Option<Type>,
        origin: NodeId,
    ) {
        self.end_inline_part(object, origin);
        let hint = hint.map(|hint| self.soften(hint));
        let spread = self.expression(argument, hint);
        object.parts.push(spread);
    }

    fn end_inline_part(&mut self, object: &mut ObjectParts, origin: NodeId) {
        let (list, indexer) = (std::mem::take(&mut object.list), object.indexer.take());
        if !list.props.is_empty() || indexer.is_some() {
            let part = self.types.object(Object {
                props: &list.props,
                indexer,
                flags: FRESH_LITERAL | ObjectFlags::INLINE,
                origin: Some(local(origin)),
                ..Object::default()
            });
            object.parts.push(part);
        }
    }

    pub(super) fn finish_object(&mut self, mut object: ObjectParts, node: NodeId) -> Type {
        let origin = Some(local(node));
        if object.parts.is_empty() {
            let flags = if object.indexer.is_some() { FRESH_LITERAL - ObjectFlags::EXACT } else { FRESH_LITERAL };
            return self.types.object(Object {
                props: &object.list.props,
                indexer: object.indexer,
                proto: object.proto,
                flags,
                origin,
                ..Object::default()
            });
        }
        self.end_inline_part(&mut object, node);
        let mut faults = Faults::new();
        let ty = self.spread(&object.parts, SpreadKind::Value, origin, &mut faults);
        faults.into_iter().for_each(|(code, message)| self.report(node, code, message));
        match object.parts.iter().copied().find(|&part| self.is_abstract(part)) {
            Some(generic) => self.keep_identity(generic, ty),
            None => ty,
        }
    }

    /// `expression as const`.
    pub(super) fn const_assertion(&mut self, expression: NodeId, hint: Option<Type>) -> Type {
        let ty = self.expression(expression, hint);
        let is_literal = match self.tree[expression] {
            Node::Identifier { .. } => matches!(self.shape(ty), Kind::Literal { .. }),
            Node::Call { .. } | Node::Member { .. } | Node::Conditional { .. } | Node::Binary { .. } => false,
            _ => true,
        };
        if !is_literal {
            self.report(expression, Code::UnsupportedSyntax, "`as const` applies only to literals.");
        }
        self.freeze(ty)
    }
}
