//! Object literals, and `as const`.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::{Demand, PropList, SpreadKind, Test, is_integer_name};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Indexer, Kind, LOCAL, Literal, Object, ObjectFlags, Prop, PropFlags, Type, TypeList, local};

pub(super) const FRESH_LITERAL: ObjectFlags = ObjectFlags::EXACT.union(ObjectFlags::FRESH).union(ObjectFlags::LITERAL);

/// An object literal, or an element's props, as its members are met.
#[derive(Default)]
pub(super) struct ObjectParts {
    pub list: PropList,
    indexer: Option<Indexer>,
    proto: Option<Type>,
    /// The spreads so far, and the members between them.
    parts: TypeList,
    /// Where each part is written.
    places: Vec<NodeId>,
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
            // A context that says nothing of this property is still a context, so a call here needs no other.
            let inner_hint = inner_hint.or(hint
                .filter(|_| matches!(tree[value], Node::Call { .. }) && !self.policy.infers)
                .map(|_| Type::UNKNOWN));
            let is_accessor = flags.intersects(Flags::GETTER | Flags::SETTER);
            let ty =
                self.argument_type(value, if is_accessor { None } else { inner_hint }, provisional && !is_accessor);
            if let Some(name) = name {
                self.check_numeric_key(key, name);
            }
            match (name, tree[member]) {
                (None, _) => self.add_computed(&mut object, key, value, inner_hint, ty),
                (Some(names::PROTO), Node::Property { .. })
                    if !flags.contains(Flags::SHORTHAND) && !matches!(tree[key], Node::ComputedKey { .. }) =>
                {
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

    /// The members of a hint that a literal's tags leave possible.
    fn hint_for_tags(&mut self, hint: Type, members: List) -> Type {
        let tree = self.tree;
        let mut hint = hint;
        for &member in tree.list(members) {
            if let Node::Property { key, value, .. } = tree[member]
                && let Some(name) = tree.name(key)
            {
                hint = self.hint_for_tag(hint, name, value);
            }
        }
        hint
    }

    /// The members of a hint whose property `name` may be this expression, if that has a literal type.
    pub(super) fn hint_for_tag(&mut self, hint: Type, name: Name, value: NodeId) -> Type {
        let needs_no_hint = matches!(
            self.tree[value],
            Node::String { .. }
                | Node::Number { .. }
                | Node::Boolean { .. }
                | Node::Identifier { .. }
                | Node::Member { .. }
        );
        if !needs_no_hint || hint.has_var() || !matches!(self.shape(hint), Kind::Union(_)) {
            return hint;
        }
        let tag = self.expression(value, None);
        if !matches!(self.shape(tag), Kind::Literal { .. }) {
            return hint;
        }
        let test = self.types.arena.alloc(Test::Equals(tag));
        match self.filter(hint, Test::Property { name, test, optional: false }, true) {
            Type::NEVER => hint,
            fitting => fitting,
        }
    }

    fn add_computed(
        &mut self,
        object: &mut ObjectParts,
        key: NodeId,
        value_node: NodeId,
        hint: Option<Type>,
        value: Type,
    ) {
        let Node::ComputedKey { expression } = self.tree[key] else { return };
        let key = self.expression(expression, None);
        if self.policy.infers {
            // A symbol is no name that a read could have.
            if self.primitive_of(key) == Type::SYMBOL {
                return;
            }
            let (key, value) = if key.is_any() || key.has_var() { (Type::ANY, Type::ANY) } else { (key, value) };
            let old = object.indexer.unwrap_or(Indexer { key, value, flags: PropFlags::empty() });
            let [key, value] = [[old.key, key], [old.value, value]].map(|it| self.types.union(&it));
            object.indexer = Some(Indexer { key, value, ..old });
            return;
        }
        if !self.check_computed_key(object, key, expression) {
            return;
        }
        let key = if self.resolve(key) == Type::NEVER { Type::ANY } else { key };
        let Some(first) = object.indexer else {
            object.indexer = Some(Indexer { key, value, flags: PropFlags::empty() });
            return;
        };
        // The context, or else the first computed member, decides the indexer, and later ones must fit it.
        let hint = hint
            .map(|hint| self.without_placeholder(hint))
            .filter(|&it| it != Type::UNKNOWN && self.is_subtype(first.value, it));
        let (keys, values) = (self.widen(first.key), hint.unwrap_or_else(|| self.widen(first.value)));
        self.require(key, keys, expression, Demand::Assignment(None));
        if self.require(value, values, value_node, Demand::Assignment(None)) && !self.is_subtype(value, first.value) {
            object.indexer = Some(Indexer { value: self.types.union(&[first.value, value]), ..first });
        }
    }

    fn check_computed_key(&mut self, object: &ObjectParts, key: Type, at: NodeId) -> bool {
        let members = self.bounded_members(key);
        let is_key = |&member: &Type| {
            matches!(self.primitive_of(member), Type::STRING | Type::NUMBER)
                || matches!(self.kind(member), Kind::Any(_) | Kind::EnumValue(_) | Kind::EnumMember(..))
        };
        let is_key = members.iter().all(is_key);
        let is_pattern = matches!(self.shape(key), Kind::Template(_));
        let may_be_name = members.iter().any(|&it| it.is_any() || self.primitive_of(it) == Type::STRING);
        let indexer = Indexer { key, value: Type::NEVER, flags: PropFlags::empty() };
        let overwritten = object
            .list
            .props
            .iter()
            .find(|prop| may_be_name && (!is_pattern || self.indexer_takes(indexer, prop.name)));
        let message = match overwritten {
            _ if !is_key => format!("`{}` cannot be a computed key. Use a string or a number.", self.print(key)),
            Some(prop) => format!("This computed key may overwrite `{}`. Put it first.", prop.name),
            None => return true,
        };
        self.report(at, Code::InvalidComputedProp, message);
        false
    }

    /// A number names a property only if it is a safe integer.
    fn check_numeric_key(&mut self, key: NodeId, name: Name) {
        if let Node::ComputedKey { expression } = self.tree[key]
            && !is_integer_name(name)
            && !self.policy.infers
        {
            let ty = self.expression(expression, None);
            if matches!(self.shape(ty), Kind::Literal { value: Literal::Number(_), .. }) {
                self.report(expression, Code::InvalidComputedProp, format!("The key {name} is not a safe integer."));
            }
        }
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
        object.places.push(argument);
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
            object.places.push(origin);
        }
    }

    /// Of the last two unions spread, Flow blames the first, unless that is only a name whose value may be absent.
    fn blamed_union(&mut self, object: &ObjectParts, first: usize) -> usize {
        let is_name = match self.tree[object.places[first]] {
            Node::Member { flags, .. } => !flags.intersects(Flags::OPTIONAL | Flags::IN_CHAIN),
            node => matches!(node, Node::Identifier { .. }),
        };
        if !is_name || !self.bounded_members(object.parts[first]).iter().any(|it| it.is_nullish()) {
            return first;
        }
        (first..object.parts.len()).rfind(|&at| self.bounded_members(object.parts[at]).len() > 1).unwrap_or(first)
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
        let mut faults = Vec::new();
        let ty = self.spread_parts(&object.parts, SpreadKind::Value, origin, &mut faults);
        for fault in faults {
            let part = fault
                .part
                .map(|at| if fault.code == Code::ExponentialSpread { self.blamed_union(&object, at) } else { at });
            self.report(part.map_or(node, |at| object.places[at]), fault.code, fault.message);
        }
        if self.policy.infers && ty.is_any() {
            return self.partly_known(&object.parts, node);
        }
        self.with_origins(&object.parts, ty)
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
