//! Object and array literals.

use super::Checker;
use crate::diagnostic::Code;
use crate::solve::{Faults, PropList, SpreadKind};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Indexer, Kind, LOCAL, Object, ObjectFlags, Prop, PropFlags, Tuple, Type, TypeList, local};

const FRESH_LITERAL: ObjectFlags = ObjectFlags::EXACT.union(ObjectFlags::FRESH).union(ObjectFlags::LITERAL);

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

    pub(super) fn array_literal(&mut self, node: NodeId, nodes: List, hint: Option<Type>, provisional: bool) -> Type {
        let tree = self.tree;
        let (mut elements, mut further) = (Vec::<Prop>::new(), None::<TypeList>);
        for &element in tree.list(nodes) {
            if let Node::Spread { argument } = tree[element] {
                let inner = hint
                    .and_then(|hint| self.hint_element(hint, None))
                    .map(|it| self.types.readonly_array(it))
                    .map(|it| self.soften(it));
                let spread = self.expression(argument, inner);
                match self.shape(spread) {
                    Kind::Any(_) if !self.policy.infers => further.get_or_insert_default().push(spread),
                    Kind::Tuple(tuple)
                        if further.is_none() && tuple.rest.is_none() && tuple.flags.contains(ObjectFlags::EXACT) =>
                    {
                        elements.extend(
                            tuple.elements.iter().map(|it| Prop { flags: it.flags & PropFlags::OPTIONAL, ..*it }),
                        );
                    }
                    _ => {
                        if self.host.settings.babel_loose_array_spread
                            && self.bounded_members(spread).iter().any(|&it| self.element_type(it).is_none())
                        {
                            self.report(
                                argument,
                                Code::NotAnArray,
                                "Only an array can be spread, as `babel_loose_array_spread` is on.",
                            );
                        }
                        let each = self.iterate(spread, false, argument);
                        further.get_or_insert_default().push(each);
                    }
                }
                continue;
            }
            let inner = hint.and_then(|hint| self.hint_element(hint, further.is_none().then_some(elements.len())));
            let ty = self.argument_type(element, inner, provisional);
            match &mut further {
                Some(further) => further.push(ty),
                None => elements.push(Prop::new(names::EMPTY, ty)),
            }
        }
        let rest = further.map(|further| self.types.union(&further));
        let tuple = self.types.tuple(Tuple { elements: &elements, rest, flags: FRESH_LITERAL });
        let is_annotated = hint.is_some_and(|hint| !hint.has_var() && !hint.has_placeholder() && !hint.is_any());
        if !self.policy.infers || is_annotated || provisional {
            return tuple;
        }
        // Without an annotation the elements are an open variable, so that pushes widen them.
        let (element, var) = (self.element_type(tuple).unwrap_or(Type::ANY), self.unbounded_var());
        self.flow_into(element, var, node);
        self.types.array(var)
    }
}
