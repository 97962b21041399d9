//! Declarations and destructuring: the value that reaches each part of a pattern.

use super::Checker;
use crate::bind::ValueId;
use crate::diagnostic::Code;
use crate::solve::{Access, Demand, Faults, SpreadKind, Test};
use crate::source::Name;
use crate::syntax::{List, Node, NodeId};
use crate::types::{Kind, LOCAL, Literal, Object, ObjectFlags, Prop, Tuple, Type, local};

impl Checker<'_> {
    pub(super) fn check_declarator(&mut self, node: NodeId) {
        let Node::Declarator { pattern, annotation, value } = self.tree[node] else { return };
        let found = value.map(|value| (self.root_expression(value), value));
        if let Some(annotation) = annotation {
            let expected = self.annotation(LOCAL, annotation);
            if let Some((found, value)) = found {
                self.require(found, expected, value, Demand::Assignment(Some(local(annotation))));
            }
        }
        if value.is_some() || annotation.is_some() || self.is_loop_target(node) {
            self.check_pattern(pattern);
        }
    }

    fn is_loop_target(&self, declarator: NodeId) -> bool {
        self.parent(declarator).is_some_and(|it| matches!(self.parent_node(it), Node::ForIn { target, .. } | Node::ForOf { target, .. } if target == it))
    }

    /// Checks that a value has the parts that a pattern takes, and that each fits where it is put.
    pub(super) fn check_pattern(&mut self, node: NodeId) {
        let tree = self.tree;
        match tree[node] {
            Node::ObjectPattern { members: parts } | Node::ArrayPattern { elements: parts } => {
                self.pattern_value(node);
                tree.list(parts).iter().for_each(|&part| self.check_pattern(part));
            }
            Node::Property { value: part, .. }
            | Node::RestPattern { target: part }
            | Node::DefaultPattern { target: part, .. } => self.check_pattern(part),
            Node::Hole => {}
            _ => {
                let value = self.pattern_value(node);
                self.write(node, value, self.value_node_of(node));
            }
        }
    }

    /// The expression to blame for what is written to a target.
    fn value_node_of(&self, target: NodeId) -> NodeId {
        match self.parent_node(target) {
            Node::Assign { op: None, value, .. }
            | Node::LogicalAssign { value, .. }
            | Node::Declarator { value: Some(value), .. } => value,
            _ => target,
        }
    }

    /// The value that reaches a pattern or a target.
    pub(super) fn pattern_value(&mut self, node: NodeId) -> Type {
        match self.tree[node] {
            // These may be read too, as in `x += 1`, so their own entries are for that.
            Node::Identifier { .. } | Node::Member { .. } | Node::Index { .. } => {
                self.remembered(node, |checker| checker.incoming_value(node))
            }
            _ => self.typed(node, |checker| checker.incoming_value(node)),
        }
    }

    fn incoming_value(&mut self, node: NodeId) -> Type {
        let Some(parent) = self.parent(node) else { return Type::ANY };
        match self.tree[parent] {
            Node::Declarator { annotation: Some(annotation), .. }
            | Node::Catch { annotation: Some(annotation), .. } => self.annotation(LOCAL, annotation),
            Node::Declarator { value: Some(value), .. } => self.root_expression(value),
            Node::Declarator { .. } if self.is_loop_target(parent) => {
                self.parent(parent).and_then(|it| self.parent(it)).map_or(Type::ANY, |it| self.loop_element(it))
            }
            Node::Declarator { .. } => Type::VOID,
            Node::ForIn { .. } | Node::ForOf { .. } => self.loop_element(parent),
            Node::Param { .. } => self.param_value(parent),
            Node::Catch { .. } if self.host.settings.use_unknown_in_catch_variables => Type::UNKNOWN,
            Node::Catch { .. } if self.policy.infers => {
                let error = self.builtin(crate::solve::Builtin::Error, &[]);
                self.types.union(&[error, Type::ANY])
            }
            Node::Assign { .. } | Node::LogicalAssign { .. } | Node::Update { .. } => self.assigned_value(parent),
            Node::Unary { .. } => Type::VOID,
            Node::MatchBinding { .. } => self.match_binding(parent),
            Node::Property { .. } => self.property_value(parent),
            Node::DefaultPattern { default, .. } => {
                let given = self.pattern_value(parent);
                self.with_default(given, default)
            }
            Node::RestPattern { .. } => self.pattern_value(parent),
            Node::ObjectPattern { members } => {
                let whole = self.pattern_value(parent);
                self.object_rest(whole, members, node)
            }
            Node::ArrayPattern { elements } => {
                let whole = self.pattern_value(parent);
                self.array_part(whole, elements, node)
            }
            _ => Type::ANY,
        }
    }

    /// A value whose `undefined` a default replaces. The default must fit what it stands in for.
    pub(super) fn with_default(&mut self, given: Type, default: NodeId) -> Type {
        let fallback = self.root_expression(default);
        let present = self.filter(given, Test::Undefined, false);
        if self.policy.infers && fallback == Type::VOID {
            return given;
        }
        if self.resolve(present) == Type::NEVER || (self.policy.infers && !present.is_any()) {
            return self.types.union(&[present, fallback]);
        }
        let stands_for_pattern = matches!(self.parent_node(default), Node::DefaultPattern { target: pattern, .. } | Node::Param { pattern: Some(pattern), .. } if matches!(self.tree[pattern], Node::ObjectPattern { .. } | Node::ArrayPattern { .. }));
        let expected = self.widen(given);
        if stands_for_pattern && !self.is_subtype(fallback, expected) {
            return self.types.union(&[present, fallback]);
        }
        self.require(fallback, expected, default, Demand::Assignment(None));
        if self.resolve(fallback) == Type::VOID {
            given
        } else if fallback.is_fresh() {
            self.widen(present)
        } else {
            present
        }
    }

    /// The value that a `Property` of an object pattern takes.
    pub(super) fn property_value(&mut self, property: NodeId) -> Type {
        self.typed(property, |checker| {
            checker.refined(property).unwrap_or_else(|| {
                let whole = checker.parent(property).map_or(Type::ANY, |pattern| checker.pattern_value(pattern));
                checker.take_property(whole, property)
            })
        })
    }

    fn take_property(&mut self, whole: Type, property: NodeId) -> Type {
        let Node::Property { key, value, .. } = self.tree[property] else { return Type::ANY };
        let access = match self.tree[value] {
            Node::DefaultPattern { .. } if self.policy.infers => Access::Defaulted,
            _ => Access::Value,
        };
        let whole = self.settle(whole);
        match (self.tree[key], self.key_name(LOCAL, key)) {
            (_, Some(name)) => self.get(whole, name, access, key),
            (Node::ComputedKey { expression }, None) => {
                let index = self.expression(expression, None);
                self.get_index(whole, index, access, key, expression)
            }
            _ => Type::ANY,
        }
    }

    /// A destructured name, given what tests of the names beside it say of the whole.
    pub(super) fn sibling_type(&mut self, binding: NodeId, source: ValueId) -> Type {
        let usual = <super::Walk as crate::solve::Host>::declared(self, binding);
        let is_pattern =
            |&node: &NodeId| matches!(self.tree[node], Node::ObjectPattern { .. } | Node::ArrayPattern { .. });
        let Some(pattern) = self.module.bindings.ancestors(binding).find(is_pattern) else { return usual };
        let whole = self.pattern_value(pattern);
        if self.bounded_members(whole).len() < 2 {
            return usual;
        }
        let name = match (self.parent_node(binding), self.tree[pattern]) {
            (Node::Property { key, .. }, _) => self.key_name(LOCAL, key),
            (_, Node::ArrayPattern { elements }) => {
                self.tree.list(elements).iter().position(|&it| it == binding).map(|at| Name::new(&at.to_string()))
            }
            _ => None,
        };
        let narrowed = self.value_type(source);
        name.and_then(|name| self.property_type(narrowed, name)).unwrap_or(usual)
    }

    fn object_rest(&mut self, whole: Type, members: List, rest: NodeId) -> Type {
        let tree = self.tree;
        let key_of = |&member: &NodeId| match tree[member] {
            Node::Property { key, .. } if !matches!(tree[key], Node::ComputedKey { .. }) => Some(key),
            _ => None,
        };
        let taken: Vec<Name> =
            tree.list(members).iter().filter_map(key_of).filter_map(|key| self.key_name(LOCAL, key)).collect();
        let whole = self.settle(whole);
        self.map_members(whole, |checker, member| {
            let mut faults = Faults::new();
            let copied = checker.spread(&[member], SpreadKind::Value, Some(local(rest)), &mut faults);
            faults.into_iter().for_each(|(code, message)| checker.report(rest, code, message));
            let remaining = checker.map_members(copied, |checker, copy| {
                let Kind::Object(object) = checker.kind(copy) else { return copy };
                let props: Vec<Prop> =
                    object.props.iter().filter(|prop| !taken.contains(&prop.name)).copied().collect();
                checker.types.object(Object { props: &props, flags: object.flags - ObjectFlags::FRESH, ..*object })
            });
            checker.keep_identity(member, remaining)
        })
    }

    fn array_part(&mut self, whole: Type, elements: List, part: NodeId) -> Type {
        let position = self.tree.list(elements).iter().position(|&it| it == part).unwrap_or(0);
        let is_rest = matches!(self.tree[part], Node::RestPattern { .. });
        let whole = self.settle(whole);
        let members = self.bounded_members(whole);
        let whole = self.types.union(&members);
        self.map_members(whole, |checker, member| match checker.kind(member) {
            Kind::Any(_) => member,
            Kind::Tuple(tuple) if is_rest => {
                checker.types.tuple(Tuple { elements: tuple.elements.get(position..).unwrap_or_default(), ..*tuple })
            }
            Kind::Array { .. } if is_rest => member,
            Kind::Intersection(_) if is_rest && checker.policy.infers => {
                let element = checker.iterate(member, false, part);
                checker.types.array(element)
            }
            Kind::Instance(..) | Kind::Var(_) | Kind::String if checker.policy.infers => {
                let element = checker.iterate(member, false, part);
                // The elements of a list that is taken apart are each of their own type, and we know only their union.
                let element = checker.without_nullish(element);
                if is_rest { checker.types.array(element) } else { element }
            }
            _ if is_rest => {
                if !matches!(checker.kind(member), Kind::Instance(..)) {
                    checker.report(
                        part,
                        Code::IncompatibleUse,
                        format!("`{}` is not an array.", checker.print(member)),
                    );
                }
                Type::ANY
            }
            _ => {
                let index = checker.types.literal(Literal::number(position as f64));
                checker.get_index(member, index, Access::Bound, part, part)
            }
        })
    }

    /// A copy of a value of a type parameter is still of that parameter.
    pub(super) fn keep_identity(&mut self, original: Type, copy: Type) -> Type {
        let base = match self.shape(original) {
            Kind::Param(..) => self.resolve(original),
            Kind::Narrowed { base, .. } => base,
            Kind::Operator(
                crate::types::Operator::Readonly
                | crate::types::Operator::Exact
                | crate::types::Operator::Spread { .. },
                operands,
            ) => {
                let Some(&operand) = operands.iter().find(|&&it| self.is_abstract(it)) else { return copy };
                return self.keep_identity(operand, copy);
            }
            _ => return copy,
        };
        if copy.is_any() { copy } else { self.types.intern(Kind::Narrowed { base, bound: copy }) }
    }
}
