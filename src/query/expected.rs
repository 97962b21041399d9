//! The types around a place: what is being taken apart there, and what the context expects.

use super::View;
use super::cursor::key_of;
use crate::solve::Meaning;
use crate::syntax::{BinaryOp, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Operator, Type, TypeList};

impl<'a> View<'_, 'a> {
    /// The members of a union that can have properties, with open variables replaced by what reached them.
    pub(super) fn alternatives(&mut self, ty: Type) -> TypeList {
        let mut found = TypeList::new();
        for member in self.checker.bounded_members(ty) {
            let observed = self.checker.observed_type(member);
            found.extend(self.checker.bounded_members(observed));
        }
        found.retain(|member| !member.is_nullish());
        found
    }

    /// The type of what stands before a dot.
    pub(super) fn owner_type(&mut self, object: NodeId) -> Type {
        let is_in_typeof = matches!(self.parent_node(self.qualified_name_around(object)), Node::TypeofType { .. });
        match is_in_typeof.then(|| self.checker.entity(LOCAL, object, Meaning::Value)).flatten() {
            Some(entity) => self.checker.entity_value(entity),
            None => self.checker.type_of_expression(object),
        }
    }

    /// What an `ObjectPattern` or a `MatchObject` takes apart.
    pub(super) fn destructured_type(&mut self, pattern: NodeId) -> Type {
        if matches!(self.tree[pattern], Node::ObjectPattern { .. }) {
            return self.checker.type_of_pattern(pattern);
        }
        self.matched_type(pattern).unwrap_or(Type::ANY)
    }

    fn matched_type(&mut self, pattern: NodeId) -> Option<Type> {
        let parent = self.parent(pattern)?;
        match self.tree[parent] {
            Node::Match { subject, .. } => Some(self.checker.type_of_expression(subject)),
            Node::MatchArm { .. } | Node::MatchOr { .. } | Node::MatchBinding { .. } => self.matched_type(parent),
            Node::Property { key, .. } => {
                let whole = self.matched_type(self.parent(parent)?)?;
                self.checker.hint_property(whole, self.tree.name(key)?)
            }
            _ => None,
        }
    }

    /// The props that an element's component takes.
    pub(super) fn props_of(&mut self, element: NodeId) -> Option<Type> {
        let Node::JsxElement { tag: Some(tag), .. } = self.tree[element] else { return None };
        let component = self.checker.type_of_expression(tag);
        let component = self.checker.observed_type(component);
        let component = self.checker.fix_literals(component);
        let props = self.checker.types.intern(Kind::Operator(Operator::ElementConfig, &[component]));
        Some(self.checker.resolve(props))
    }

    /// The overloads that a `Call` or a `New` chooses from.
    pub(super) fn signatures_of(&mut self, call: NodeId) -> Vec<&'a Function<'a>> {
        let (Node::Call { callee, .. } | Node::New { callee, .. }) = self.tree[call] else { return Vec::new() };
        let constructs = matches!(self.tree[call], Node::New { .. });
        let callee_type = self.checker.type_of_expression(callee);
        let mut signatures = TypeList::new();
        for member in self.alternatives(callee_type) {
            if self.tree[callee] == Node::Super {
                let instance = self.checker.instance_of_class(member).unwrap_or(member);
                signatures.extend(self.checker.constructor_of(instance));
            } else if constructs {
                signatures.extend(self.checker.constructors(member));
            } else {
                signatures.push(member);
            }
        }
        signatures.into_iter().flat_map(|signature| self.checker.hint_functions(signature)).collect()
    }

    /// What an expression's context takes. The checker keeps no hints, so this works them out again.
    pub(super) fn expected_type(&mut self, node: NodeId) -> Option<Type> {
        if let Some(&known) = self.memo.expected.get(&node) {
            return known;
        }
        let expected = self.expected_by_parent(node);
        self.memo.expected.insert(node, expected);
        expected
    }

    fn expected_by_parent(&mut self, node: NodeId) -> Option<Type> {
        let (tree, parent) = (self.tree, self.parent(node)?);
        let position_in = |list| tree.list(list).binary_search_by_key(&tree.span(node), |&it| tree.span(it)).ok();
        match tree[parent] {
            Node::Declarator { annotation, .. } | Node::Field { annotation, .. } | Node::Param { annotation, .. } => {
                Some(self.checker.annotation(LOCAL, annotation?))
            }
            Node::Cast { annotation, .. } | Node::Satisfies { annotation, .. } => {
                Some(self.checker.annotation(LOCAL, annotation))
            }
            Node::Assign { target, value, .. } | Node::LogicalAssign { target, value, .. } if value == node => {
                self.declared_type(target)
            }
            Node::Binary { op: BinaryOp::StrictEqual | BinaryOp::StrictNotEqual, left, right } if right == node => {
                Some(self.checker.type_of_expression(left))
            }
            Node::Case { test, .. } if test == Some(node) => match self.parent_node(parent) {
                Node::Switch { subject, .. } => Some(self.checker.type_of_expression(subject)),
                _ => None,
            },
            Node::Conditional { test, .. } if test != node => self.expected_type(parent),
            Node::Logical { .. } | Node::AsConst { .. } => self.expected_type(parent),
            Node::Spread { .. } => self.expected_type(self.parent(parent)?),
            member @ (Node::Property { .. } | Node::Method { .. } | Node::JsxAttribute { .. }) => {
                let holder = self.parent(parent)?;
                let owner = match tree[holder] {
                    Node::JsxElement { .. } => self.props_of(holder),
                    Node::Object { .. } => self.expected_type(holder),
                    _ => None,
                };
                self.checker.hint_property(owner?, tree.name(key_of(member)?)?)
            }
            Node::Array { elements } => {
                let whole = self.expected_type(parent)?;
                self.checker.hint_element(whole, position_in(elements))
            }
            Node::Call { args, .. } | Node::New { args, .. } => self.expected_argument(parent, position_in(args)?),
            Node::Return { .. } | Node::Function { .. } => self.expected_result(self.checker.enclosing_function(node)?),
            _ => None,
        }
    }

    fn declared_type(&mut self, target: NodeId) -> Option<Type> {
        match self.tree[target] {
            Node::Member { object, property, .. } => {
                let owner = self.checker.type_of_expression(object);
                self.checker.hint_property(owner, self.tree.name(property)?)
            }
            _ => Some(self.checker.type_of_symbol(self.checker.module.bindings.symbol_of(target)?)),
        }
    }

    fn expected_argument(&mut self, call: NodeId, position: usize) -> Option<Type> {
        let mut types = TypeList::new();
        for function in self.signatures_of(call) {
            types.extend(match function.params.get(position) {
                Some(param) => Some(param.ty),
                None => function.rest.map(|rest| self.checker.rest_element(rest.ty)),
            });
        }
        (!types.is_empty()).then(|| self.checker.types.union(&types))
    }

    fn expected_result(&mut self, function: NodeId) -> Option<Type> {
        let Node::Function { signature, .. } = self.tree[function] else { return None };
        let result = match self.tree[signature] {
            Node::Signature { returns: Some(returns), .. } => self.checker.annotation(LOCAL, returns),
            _ => {
                let expected = self.expected_type(function)?;
                self.checker.hint_result(expected)?
            }
        };
        let result = self.checker.resolve(result);
        Some(self.checker.promised(result).unwrap_or(result))
    }
}
