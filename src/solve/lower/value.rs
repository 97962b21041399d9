//! The types of other files' values, read from their outlines without checking them.

use super::{PropList, literal_at};
use crate::bind::SymbolKind;
use crate::signature::{Dialect, Site};
use crate::solve::{Builtin, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{BinaryOp, Flags, List, Node, NodeId, Tree, UnaryOp};
use crate::types::{
    Function, Kind, LOCAL, Literal, Object, ObjectFlags, Operator, Prop, PropFlags, Slot, Type, TypeList,
};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type of an expression in any file.
    pub fn value_of(&mut self, site: Site) -> Type {
        if site.file == LOCAL { H::expression(self, site.node, None) } else { self.outline_value(site, false) }
    }

    /// The type of a declaration that is not a local variable.
    pub fn declared_value(&mut self, binding: Site) -> Type {
        let Some(declaration) = self.parent_of(binding) else { return Type::ANY };
        match self.node_at(declaration) {
            Node::Class { .. } => self.class_value(declaration),
            Node::Enum { .. } => {
                let value = self.enum_value(declaration);
                self.types.intern(Kind::EnumObject(value))
            }
            Node::Namespace { .. } => self.types.intern(Kind::Namespace(declaration)),
            Node::Function { .. } => self.lowered(binding, Slot::Value, |solver| solver.declared_function(binding)),
            _ => self.lowered(binding, Slot::Value, |solver| {
                let value = solver.pattern_source(binding);
                let module = solver.module_of(binding.file);
                let is_const = module
                    .bindings
                    .symbol_of(binding.node)
                    .is_some_and(|id| module.bindings.symbol(id).kind == SymbolKind::Const);
                let value = if is_const { solver.settle(value) } else { solver.widen(value) };
                solver.with_statics(value, binding)
            }),
        }
    }

    /// A function's overloads. Where some are declared, those hide the implementation.
    fn declared_function(&mut self, binding: Site) -> Type {
        let merged = self.merged_bindings(binding);
        let declarations = || merged.iter().filter_map(|&it| self.parent_of(it));
        let mut functions: Vec<Site> =
            declarations().filter(|&it| matches!(self.node_at(it), Node::Function { body: None, .. })).collect();
        let namespace = declarations().find(|&it| matches!(self.node_at(it), Node::Namespace { .. }));
        if functions.is_empty() {
            functions.extend(self.parent_of(binding));
        }
        let mut overloads: TypeList = functions.into_iter().map(|it| self.function_type(it)).collect();
        if let (Some(namespace), Some(Kind::Function(first))) = (namespace, overloads.first().map(|&it| self.kind(it)))
        {
            let statics = Some(self.types.intern(Kind::Namespace(namespace)));
            overloads[0] = self.types.function(Function { statics, ..*first });
        }
        let ty = self.types.intersection(&overloads);
        self.with_statics(ty, binding)
    }

    pub fn with_statics(&mut self, function: Type, binding: Site) -> Type {
        match self.module_of(binding.file).statics.get(&binding.node) {
            Some(assigned) if matches!(self.kind(function), Kind::Function(_)) => {
                self.with_assigned(function, binding.file, assigned)
            }
            _ => function,
        }
    }

    fn declares_constant(&self, declarator: Site) -> bool {
        self.parent_of(declarator)
            .is_some_and(|it| matches!(self.node_at(it), Node::Variables { flags, .. } if flags.contains(Flags::CONST)))
    }

    /// The value that reaches a part of a declaration's pattern.
    fn pattern_source(&mut self, part: Site) -> Type {
        let Some(parent) = self.parent_of(part) else { return Type::ANY };
        let tree = self.tree_of(part.file);
        let name = match tree[parent.node] {
            Node::Declarator { annotation: Some(annotation), .. }
            | Node::Param { annotation: Some(annotation), .. } => return self.annotation(part.file, annotation),
            Node::Declarator { .. } if self.follows_flow(part.file) && !self.declares_constant(parent) => {
                return Type::ANY;
            }
            Node::Declarator { value: Some(node), .. } => return self.outline_value(Site { node, ..part }, false),
            Node::DefaultPattern { .. } | Node::ObjectPattern { .. } => return self.pattern_source(parent),
            Node::Property { key, .. } => self.key_name(part.file, key),
            Node::ArrayPattern { elements } => {
                tree.list(elements).iter().position(|&it| it == part.node).map(|at| Name::new(&at.to_string()))
            }
            _ => None,
        };
        let Some(name) = name else { return Type::ANY };
        let whole = self.pattern_source(parent);
        self.property_type(whole, name).unwrap_or(Type::ANY)
    }

    /// An expression's type as far as its syntax tells. Flow demands an annotation on an export where it does not.
    fn outline_value(&mut self, site: Site, is_const: bool) -> Type {
        let file = site.file;
        let tree = self.tree_of(file);
        let at = |node: NodeId| Site { file, node };
        if let Some(value) = literal_at(tree[site.node]) {
            return self.types.intern(Kind::Literal { value, fresh: !is_const });
        }
        match tree[site.node] {
            Node::Null => Type::NULL,
            // These fail signature verification, which leaves importers with `any`.
            Node::RegExp | Node::New { .. } | Node::JsxElement { .. } if self.follows_flow(file) => Type::ANY,
            Node::RegExp => self.builtin(Builtin::RegExp, &[]),
            Node::Template { .. } => match self.specifier_text(file, site.node) {
                Some(text) => self.types.intern(Kind::Literal { value: Literal::String(text), fresh: !is_const }),
                None => Type::STRING,
            },
            Node::Identifier { name: names::UNDEFINED } => Type::VOID,
            Node::Identifier { .. } => {
                self.entity(file, site.node, Meaning::Value).map_or(Type::ANY, |it| self.entity_value(it))
            }
            Node::Member { object, property: key, .. } | Node::Index { object, index: key, .. } => {
                let name = match tree[key] {
                    Node::PropertyName { name } => Some(name),
                    _ => {
                        let key = self.outline_value(at(key), false);
                        self.key_of_type(key)
                    }
                };
                let owner = self.outline_value(at(object), false);
                name.and_then(|name| self.property_type(owner, name)).unwrap_or(Type::ANY)
            }
            Node::Function { .. } => self.function_type(site),
            Node::Class { .. } => self.class_value(site),
            Node::Cast { annotation, .. } => self.annotation(file, annotation),
            Node::AsConst { expression } => self.outline_value(at(expression), true),
            Node::Satisfies { expression: node, .. } | Node::Assign { op: None, value: node, .. } => {
                self.outline_value(at(node), is_const)
            }
            Node::Sequence { expressions } => {
                tree.list(expressions).last().map_or(Type::ANY, |&last| self.outline_value(at(last), is_const))
            }
            Node::Object { members } => self.outline_object(site, members, is_const, is_const),
            Node::Array { elements } => self.outline_array(site, elements, is_const),
            Node::Unary { op: UnaryOp::Not, argument } => {
                let operand = self.outline_value(at(argument), is_const);
                self.types.literal_of(operand).map_or(Type::BOOLEAN, |value| {
                    self.types.intern(Kind::Literal { value: Literal::Boolean(!value.is_truthy()), fresh: !is_const })
                })
            }
            Node::Unary { op: UnaryOp::Delete, .. } => Type::BOOLEAN,
            Node::Unary { op: UnaryOp::Void, .. } => Type::VOID,
            Node::Unary { op: UnaryOp::TypeOf, .. } => Type::STRING,
            Node::Unary { op, argument } => {
                let operand = self.outline_value(at(argument), is_const);
                self.numeric_result(op, operand).unwrap_or(Type::NUMBER)
            }
            Node::Update { .. } => Type::NUMBER,
            Node::Binary { op, left, right } => self.outline_binary(op, at(left), at(right)),
            Node::Call { .. } => self.outline_call(site),
            Node::ImportCall { specifier, .. } => {
                let module = self.imported_module(file, specifier);
                let namespace = self.entity_value(module);
                self.builtin(Builtin::Promise, &[namespace])
            }
            Node::New { callee, type_args, .. } => {
                let class = self.outline_value(at(callee), false);
                let args = self.type_arguments(file, type_args);
                match self.shape(class) {
                    Kind::Class(instance) => instance,
                    Kind::GenericClass(class) => self.apply_declaration(class, args.as_deref(), None),
                    _ => Type::ANY,
                }
            }
            Node::JsxElement { .. } => self.builtin(Builtin::ReactMixedElement, &[]),
            _ => Type::ANY,
        }
    }

    fn outline_binary(&mut self, op: BinaryOp, left: Site, right: Site) -> Type {
        if is_comparison(op) {
            return Type::BOOLEAN;
        }
        let (left, right) = (self.outline_value(left, false), self.outline_value(right, false));
        let (left, right) = (self.primitive_of(left), self.primitive_of(right));
        self.arithmetic_result(op, left, right).unwrap_or(Type::ANY)
    }

    fn outline_call(&mut self, site: Site) -> Type {
        let file = site.file;
        if let Some(specifier) = self.required_specifier(file, site.node) {
            let module = self.imported_module(file, specifier);
            return self.required_entity(module);
        }
        let at = |node: NodeId| Site { file, node };
        if let Some(object) = self.frozen_literal(file, site.node)
            && let Node::Object { members } = self.node_at(at(object))
        {
            let is_const = self.parent_of(at(object)) != Some(site);
            return self.outline_object(at(object), members, is_const, true);
        }
        let Some((object, members)) = self.mirrored_literal(file, site.node) else { return Type::ANY };
        let object = self.outline_object(at(object), members, false, false);
        self.types.intern(Kind::Operator(Operator::KeyMirror, &[object]))
    }

    /// The object literal in `Object.freeze({ … })`.
    pub fn frozen_literal(&self, file: FileId, call: NodeId) -> Option<NodeId> {
        let tree = self.tree_of(file);
        let (callee, object, _) = call_on_literal(tree, call)?;
        let Node::Member { object: owner, property, .. } = tree[callee] else { return None };
        (tree.name(owner)? == names::OBJECT_CLASS && tree.name(property)?.as_str() == "freeze").then_some(object)
    }

    /// The object literal in `keyMirror({ … })`, and its members.
    pub fn mirrored_literal(&self, file: FileId, call: NodeId) -> Option<(NodeId, List)> {
        let tree = self.tree_of(file);
        let (callee, object, members) = call_on_literal(tree, call)?;
        (tree.name(callee)?.as_str() == "keyMirror").then_some((object, members))
    }

    /// Whether Flow's rules, which are stricter than the language's, hold for a file's declarations.
    pub fn follows_flow(&self, file: FileId) -> bool {
        let module = self.module_of(file);
        !self.policy.infers && module.dialect == Dialect::Flow && !module.is_builtin
    }

    fn outline_object(&mut self, site: Site, members: List, is_const: bool, is_frozen: bool) -> Type {
        let tree = self.tree_of(site.file);
        let (mut list, mut proto) = (PropList::default(), None);
        let mut flags = ObjectFlags::EXACT | ObjectFlags::LITERAL;
        let mut indexer = None;
        for &node in tree.list(members) {
            let member = Site { node, ..site };
            match tree[node] {
                Node::Property { key, value, .. } => {
                    let is_hidden = matches!(tree[key], Node::ComputedKey { .. }) && self.follows_flow(site.file);
                    let Some(name) = self.key_name(site.file, key).filter(|_| !is_hidden) else { return Type::ANY };
                    let ty = self.outline_part(Site { node: value, ..site }, is_const, is_frozen);
                    if name == names::PROTO {
                        proto = Some(ty)
                    } else {
                        list.set(Prop { origin: Some(member), ..Prop::new(name, ty) })
                    }
                }
                Node::Spread { argument } => {
                    let spread = self.outline_value(Site { node: argument, ..site }, is_const);
                    let Some(object) = self.own_properties(spread) else { return Type::ANY };
                    object
                        .props
                        .iter()
                        .for_each(|prop| list.set(Prop { flags: prop.flags & PropFlags::OPTIONAL, ..*prop }));
                    flags &= object.flags | ObjectFlags::LITERAL;
                    indexer = indexer.or(object.indexer);
                }
                _ => {
                    let Some(prop) = self.member_outline(member) else { return Type::ANY };
                    list.set(Prop { ty: self.member_value(member), ..prop });
                }
            }
        }
        if is_frozen {
            list.props.iter_mut().for_each(|prop| prop.flags |= PropFlags::READONLY);
        }
        self.types.object(Object { props: &list.props, proto, indexer, flags, origin: Some(site), ..Object::default() })
    }

    /// A part of a literal. What names other declarations waits until it is used.
    fn outline_part(&mut self, site: Site, is_const: bool, keeps_literals: bool) -> Type {
        if !keeps_literals
            && matches!(
                self.node_at(site),
                Node::Identifier { .. } | Node::Member { .. } | Node::Call { .. } | Node::Function { .. }
            )
        {
            return self.types.intern(Kind::Deferred(site));
        }
        let value = self.outline_value(site, is_const);
        if keeps_literals { self.fix_literals(value) } else { self.widen(value) }
    }

    fn outline_array(&mut self, site: Site, elements: List, is_const: bool) -> Type {
        let tree = self.tree_of(site.file);
        let nodes = tree.list(elements);
        if (nodes.is_empty() && !is_const)
            || nodes.iter().any(|&node| matches!(tree[node], Node::Spread { .. } | Node::Hole))
        {
            return self.types.array(Type::ANY);
        }
        let elements: TypeList =
            nodes.iter().map(|&node| self.outline_part(Site { node, ..site }, is_const, is_const)).collect();
        if is_const {
            let tuple = self.types.tuple_of(&elements, ObjectFlags::empty());
            return self.types.intern(Kind::Operator(Operator::Readonly, &[tuple]));
        }
        let element = self.types.union(&elements);
        self.types.array(element)
    }
}

/// A call's callee, and the object literal that is its first argument, with that one's members.
fn call_on_literal(tree: &Tree, call: NodeId) -> Option<(NodeId, NodeId, List)> {
    let Node::Call { callee, args, .. } = tree[call] else { return None };
    let &argument = tree.list(args).first()?;
    let object = if let Node::AsConst { expression } = tree[argument] { expression } else { argument };
    if let Node::Object { members } = tree[object] { Some((callee, object, members)) } else { None }
}

pub fn is_comparison(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(
        op,
        LooseEqual
            | LooseNotEqual
            | StrictEqual
            | StrictNotEqual
            | Less
            | LessOrEqual
            | Greater
            | GreaterOrEqual
            | In
            | InstanceOf
    )
}
