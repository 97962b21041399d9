//! Type annotations, by kind of node.

use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Host, Meaning, Solver};
use crate::source::{FileId, names};
use crate::syntax::{Flags, Keyword, List, Node, NodeId};
use crate::types::{
    Conditional, Kind, LOCAL, Literal, ObjectFlags, Operator, Prop, PropFlags, Slot, Tuple, Type, TypeList, TypeParam,
};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type that a whole annotation stands for.
    pub fn annotation(&mut self, file: FileId, node: NodeId) -> Type {
        match self.tree_of(file)[node] {
            Node::KeywordType { .. } => self.lower(file, node),
            _ => self.lowered(Site { file, node }, Slot::Annotation, |solver| solver.lower(file, node)),
        }
    }

    pub(super) fn lower_all(&mut self, file: FileId, nodes: List) -> TypeList {
        self.tree_of(file).list(nodes).iter().map(|&node| self.lower(file, node)).collect()
    }

    pub(super) fn lower(&mut self, file: FileId, node: NodeId) -> Type {
        let site = Site { file, node };
        let tree = self.tree_of(file);
        if let Some(value) = literal_at(tree[node]) {
            return self.types.literal(value);
        }
        match tree[node] {
            Node::Null => Type::NULL,
            Node::KeywordType { keyword } => self.keyword_type(site, keyword),
            Node::TypeReference { name, type_args } => self.type_reference(site, name, type_args),
            Node::TypeofType { name, type_args: None } if file != LOCAL && !self.starts_at_parameter(file, name) => {
                self.types.intern(Kind::Deferred(site))
            }
            Node::TypeofType { .. } => self.typeof_type(site),
            Node::MaybeType { inner } => {
                let inner = self.lower(file, inner);
                self.types.maybe(inner)
            }
            Node::UnionType { members } => {
                let members = self.lower_all(file, members);
                self.types.union(&members)
            }
            Node::IntersectionType { members } => {
                let members = self.lower_all(file, members);
                self.types.intersection(&members)
            }
            Node::ArrayType { element } => {
                let element = self.lower(file, element);
                self.types.array(element)
            }
            Node::TupleType { elements, flags } => self.tuple_type(site, elements, flags),
            Node::ObjectType { members, flags } => self.object_type(site, members, flags),
            Node::Interface { heritage, members, .. } => self.inline_interface(site, heritage, members),
            Node::FunctionType { signature, flags } => self.function_annotation(site, signature, flags),
            Node::KeyofType { inner } => self.operator_on(site, Operator::Keys, &[inner]),
            Node::ReadonlyType { inner } if let Node::ArrayType { element } = tree[inner] => {
                let element = self.lower(file, element);
                self.types.readonly_array(element)
            }
            Node::ReadonlyType { inner } => self.operator_on(site, Operator::Readonly, &[inner]),
            Node::IndexedType { object, index, flags } => {
                let optional = flags.intersects(Flags::OPTIONAL | Flags::IN_CHAIN);
                self.operator_on(
                    site,
                    if optional { Operator::OptionalIndex } else { Operator::Index },
                    &[object, index],
                )
            }
            Node::ConditionalType { checked, expected, consequent, alternate } => {
                let inferred = self.inferred_params(file, expected);
                let [checked, expected, consequent, alternate] =
                    [checked, expected, consequent, alternate].map(|part| self.lower(file, part));
                let each = matches!(self.kind(checked), Kind::Param(..)).then_some(checked);
                self.types.intern(Kind::Conditional(&Conditional {
                    checked,
                    each,
                    inferred: &inferred,
                    expected,
                    consequent,
                    alternate,
                }))
            }
            Node::InferType { param } => self.infer_type(site, param),
            Node::Template { texts, parts } => {
                let (texts, parts) = (self.lower_all(file, texts), self.lower_all(file, parts));
                let holes = parts.iter().copied().map(Some).chain([None]);
                let pieces: TypeList =
                    texts.iter().zip(holes).flat_map(|(&text, hole)| [Some(text), hole]).flatten().collect();
                self.types.intern(Kind::Operator(Operator::Template, &pieces))
            }
            Node::RendersType { inner, flags } => {
                let element = self.lower(file, inner);
                self.renders_type(element, flags)
            }
            Node::ImportType { .. } => {
                self.entity(file, node, Meaning::Type).map_or(Type::ANY, |it| self.entity_value(it))
            }
            Node::TypeGuard { .. } => Type::BOOLEAN,
            _ => Type::ANY,
        }
    }

    /// Notes a local application for validation.
    pub(super) fn applied(&mut self, site: Site, ty: Type) -> Type {
        if site.file == LOCAL {
            self.applications.push((site.node, ty));
        }
        ty
    }

    fn operator_on(&mut self, site: Site, operator: Operator, operands: &[NodeId]) -> Type {
        let operands: TypeList = operands.iter().map(|&operand| self.lower(site.file, operand)).collect();
        let ty = self.types.intern(Kind::Operator(operator, &operands));
        self.applied(site, ty)
    }

    fn keyword_type(&mut self, site: Site, keyword: Keyword) -> Type {
        match keyword {
            Keyword::Any | Keyword::Existential => Type::ANY,
            Keyword::Unknown => Type::UNKNOWN,
            Keyword::Never => Type::NEVER,
            Keyword::Void | Keyword::Undefined => Type::VOID,
            Keyword::Null => Type::NULL,
            Keyword::Boolean => Type::BOOLEAN,
            Keyword::Number => Type::NUMBER,
            Keyword::BigInt => Type::BIGINT,
            Keyword::String => Type::STRING,
            Keyword::Symbol => Type::SYMBOL,
            Keyword::UniqueSymbol => {
                self.types.intern(Kind::UniqueSymbol(Site { file: self.real_file(site.file), ..site }))
            }
            Keyword::Object => {
                self.types.object(crate::types::Object { flags: ObjectFlags::INTERFACE, ..Default::default() })
            }
            Keyword::This => self.this_annotation(site),
        }
    }

    pub(super) fn this_annotation(&mut self, site: Site) -> Type {
        let mut owner = self.parent_of(site);
        while let Some(at) = owner {
            if matches!(self.node_at(at), Node::Class { .. } | Node::Interface { name: Some(_), .. }) {
                return self.this_type(at);
            }
            owner = self.parent_of(at);
        }
        self.report_at(site, Code::IllegalThis, "The `this` type has a meaning only inside a class or interface.");
        Type::ANY
    }

    /// A parameter's type may mention type parameters, which a deferred type would hide from substitution.
    fn starts_at_parameter(&self, file: FileId, name: NodeId) -> bool {
        let module = self.module_of(file);
        match module.tree[name] {
            Node::Member { object, .. } => self.starts_at_parameter(file, object),
            _ => module
                .bindings
                .symbol_of(name)
                .is_some_and(|id| module.bindings.symbol(id).kind == crate::bind::SymbolKind::Param),
        }
    }

    pub(in crate::solve) fn typeof_type(&mut self, site: Site) -> Type {
        let Node::TypeofType { name, type_args } = self.node_at(site) else { return Type::ANY };
        let value = self.value_of(Site { node: name, ..site });
        let value = self.fix_literals(value);
        match self.type_arguments(site.file, type_args) {
            Some(args) => self.specialize(value, &args, site),
            None => value,
        }
    }

    fn tuple_type(&mut self, site: Site, members: List, flags: Flags) -> Type {
        let tree = self.tree_of(site.file);
        let exact = !flags.contains(Flags::INEXACT);
        let (mut parts, mut elements) = (TypeList::new(), Vec::new());
        for &node in tree.list(members) {
            let (annotation, flags) = match tree[node] {
                Node::Spread { argument } => {
                    parts.push(self.types.tuple(Tuple {
                        elements: &std::mem::take(&mut elements),
                        rest: None,
                        flags: ObjectFlags::EXACT,
                    }));
                    parts.push(self.lower(site.file, argument));
                    continue;
                }
                Node::TupleElement { annotation, flags, .. } => (annotation, flags),
                _ => (node, Flags::empty()),
            };
            if !flags.contains(Flags::OPTIONAL) && elements.last().is_some_and(|last: &Prop| last.is_optional()) {
                self.report_at(
                    site,
                    Code::TupleRequiredAfterOptional,
                    "A required tuple element cannot follow an optional one.",
                );
                return Type::ANY;
            }
            let ty = self.lower(site.file, annotation);
            elements.push(Prop { flags: prop_flags(flags), ..Prop::new(names::EMPTY, ty) });
        }
        let flags = if exact || !parts.is_empty() { ObjectFlags::EXACT } else { ObjectFlags::empty() };
        let last = self.types.tuple(Tuple { elements: &elements, rest: None, flags });
        if parts.is_empty() {
            return last;
        }
        parts.push(last);
        let ty = self.types.intern(Kind::Operator(Operator::Concat { exact }, &parts));
        self.applied(site, ty)
    }

    /// The `infer` declarations of one `extends` clause. Those of one name are one parameter.
    fn inferred_params(&mut self, file: FileId, expected: NodeId) -> Vec<TypeParam> {
        let tree = self.tree_of(file);
        let (mut found, mut pending) = (Vec::<TypeParam>::new(), vec![expected]);
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::InferType { param } => {
                    let declared = self.first_declaration(file, param);
                    let param = self.type_param(declared);
                    if !found.contains(&param) {
                        found.push(param);
                    }
                }
                Node::ConditionalType { checked, consequent, alternate, .. } => {
                    pending.extend([checked, consequent, alternate])
                }
                _ => tree.for_each_child(node, |child| pending.push(child)),
            }
        }
        found
    }

    fn first_declaration(&self, file: FileId, param: NodeId) -> Site {
        let module = self.module_of(file);
        let Node::TypeParam { name, .. } = module.tree[param] else { return Site { file, node: param } };
        let first = module
            .bindings
            .symbol_of(name)
            .and_then(|id| module.bindings.parent(module.bindings.symbol(id).declarations[0]));
        Site { file, node: first.unwrap_or(param) }
    }

    fn infer_type(&mut self, site: Site, param: NodeId) -> Type {
        let mut inner = site;
        while let Some(outer) = self.parent_of(inner) {
            if matches!(self.node_at(outer), Node::ConditionalType { expected, .. } if expected == inner.node) {
                let declared = self.first_declaration(site.file, param);
                return self.types.intern(Kind::Param(declared, 0));
            }
            inner = outer;
        }
        // The binder has reported it.
        Type::ANY
    }
}

pub(in crate::solve) fn literal_at(node: Node) -> Option<Literal> {
    match node {
        Node::Boolean { value } => Some(Literal::Boolean(value)),
        Node::Number { value } => Some(Literal::number(value.get())),
        Node::BigInt { digits } => Some(Literal::BigInt(digits)),
        Node::String { value } => Some(Literal::String(value)),
        _ => None,
    }
}

pub(super) fn prop_flags(flags: Flags) -> PropFlags {
    let mut result = PropFlags::empty();
    result.set(PropFlags::OPTIONAL, flags.contains(Flags::OPTIONAL));
    result.set(PropFlags::READONLY, flags.contains(Flags::COVARIANT));
    result.set(PropFlags::WRITEONLY, flags.contains(Flags::CONTRAVARIANT));
    result
}
