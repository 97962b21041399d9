//! Named types, their parameters and their arguments.

use crate::diagnostic::Code;
use crate::signature::{Dialect, Site};
use crate::solve::{Builtin, Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Literal, Operator, Slot, Substitution, Type, TypeList, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn type_arguments(&mut self, file: FileId, node: Option<NodeId>) -> Option<TypeList> {
        match self.tree_of(file)[node?] {
            Node::TypeArguments { items } => Some(self.lower_all(file, items)),
            _ => None,
        }
    }

    pub(super) fn type_reference(&mut self, site: Site, name: NodeId, type_args: Option<NodeId>) -> Type {
        if let Some(ty) = self.typescript_reference(site.file, name, type_args) {
            return ty;
        }
        let module = self.module_of(site.file);
        let args = self.type_arguments(site.file, type_args);
        let mut entity = None;
        if let Node::Identifier { name: text } = module.tree[name]
            && module.bindings.symbol_of(name).is_none()
        {
            if let Some(ty) = self.intrinsic(site, text, args.as_deref()) {
                return ty;
            }
            entity = older_name(text).and_then(|current| self.global(Name::new(current), Meaning::Type));
        }
        match entity.or_else(|| self.entity(site.file, name, Meaning::Type)) {
            Some(entity) => self.entity_type(entity, args.as_deref(), Some(site)),
            None => self.unresolved_type(Site { node: name, ..site }),
        }
    }

    fn unresolved_type(&mut self, site: Site) -> Type {
        let tree = self.tree_of(site.file);
        match tree[site.node] {
            Node::Member { object, .. } if self.entity(site.file, object, Meaning::Namespace).is_none() => {
                return self.unresolved_type(Site { node: object, ..site });
            }
            Node::Member { property, .. } => {
                let message = format!("Cannot find the type `{}` here.", tree.name(property).unwrap_or(names::EMPTY));
                self.report_at(Site { node: property, ..site }, Code::PropMissing, message);
            }
            Node::Identifier { name } => {
                self.report_at(site, Code::CannotResolveName, format!("Cannot find the type `{name}`."))
            }
            _ => {}
        }
        Type::ANY
    }

    /// The types that the language provides without a declaration.
    fn intrinsic(&mut self, site: Site, name: Name, args: Option<&[Type]>) -> Option<Type> {
        let is_flow = self.module_of(site.file).dialect == Dialect::Flow;
        let given = args.unwrap_or_default();
        let (operator, arity) = match name.as_str() {
            "this" => return Some(self.this_annotation(site)),
            "Object" | "Function" if is_flow => (None, 0),
            "Array" | "ReadonlyArray" | "$ReadOnlyArray" if is_flow && given.len() != 1 => (None, 1),
            "Enum" if args.is_some_and(<[Type]>::is_empty) => (None, 0),
            "Class" | "Enum" | "$Exports" => (None, 1),
            "EnumValue" | "$EnumValue" => (None, given.len().min(1)),
            "StringPrefix" | "StringSuffix" => (None, given.len().clamp(1, 2)),
            "$ReactDeepReadOnly" => (Some(Operator::Readonly), 1),
            "Readonly" | "$ReadOnly" => (Some(Operator::Readonly), 1),
            "Partial" | "$Shape" => (Some(Operator::Partial), 1),
            "Required" => (Some(Operator::Required), 1),
            "Omit" | "$Omit" => (Some(Operator::Omit), 2),
            "$Keys" => (Some(Operator::Keys), 1),
            "Values" | "$Values" => (Some(Operator::Values), 1),
            "NonNullable" | "$NonMaybeType" => (Some(Operator::NonNullable), 1),
            "$Exact" => (Some(Operator::Exact), 1),
            "$KeyMirror" => (Some(Operator::KeyMirror), 1),
            "NoInfer" => (Some(Operator::NoInfer), 1),
            "$PropertyType" | "$ElementType" => (Some(Operator::Index), 2),
            "React$ElementConfig" => (Some(Operator::ElementConfig), 1),
            "React$ElementRef" => (Some(Operator::ElementRef), 1),
            _ => return None,
        };
        if given.len() != arity {
            let is_alias = matches!(name.as_str(), "Omit" | "Enum" | "StringPrefix" | "StringSuffix");
            let code = match given.len() < arity {
                _ if !is_alias => Code::NonpolymorphicTypeApp,
                true => Code::MissingTypeArg,
                false => Code::ExtraTypeArg,
            };
            self.report_at(site, code, format!("`{name}` takes {}.", count_of(arity, "type argument")));
            return Some(Type::ANY);
        }
        if let Some(operator) = operator {
            let ty = self.types.intern(Kind::Operator(operator, given));
            return Some(self.applied(site, ty));
        }
        let remainder = given.get(1).copied().unwrap_or(Type::STRING);
        Some(match name.as_str() {
            "Class" => self.types.intern(Kind::Class(given[0])),
            "Object" | "Function" => Type::ANY,
            "Enum" => {
                let value =
                    given.first().copied().unwrap_or_else(|| self.types.intern(Kind::AnyEnumValue(Type::UNKNOWN)));
                let ty = self.types.intern(Kind::EnumObject(value));
                self.applied(site, ty)
            }
            "StringPrefix" | "StringSuffix" => {
                let pieces =
                    if name.as_str() == "StringPrefix" { [given[0], remainder] } else { [remainder, given[0]] };
                let ty = self.types.intern(Kind::Operator(Operator::Template, &pieces));
                self.applied(site, ty)
            }
            "$Exports" => match self.types.literal_of(given[0]) {
                Some(Literal::String(specifier)) => {
                    let module = self.module_named(site.file, specifier);
                    self.required_entity(module)
                }
                _ => Type::ANY,
            },
            _ => {
                let ty = self.types.intern(Kind::AnyEnumValue(given.first().copied().unwrap_or(Type::UNKNOWN)));
                self.applied(site, ty)
            }
        })
    }

    /// The type that an entity names. Faults are reported at `usage`.
    pub fn entity_type(&mut self, entity: Entity, args: Option<&[Type]>, usage: Option<Site>) -> Type {
        let declaration = if let Entity::Declared(binding) = entity { self.parent_of(binding) } else { None };
        let plain = match (entity, declaration.map(|site| (site, self.node_at(site)))) {
            (
                _,
                Some((
                    site,
                    Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::Class { .. } | Node::Interface { .. },
                )),
            ) => return self.apply_declaration(site, args, usage),
            (_, Some((site, Node::TypeParam { .. }))) => self.types.intern(Kind::Param(site, 0)),
            (_, Some((site, Node::Enum { .. }))) => self.enum_value(site),
            (Entity::Type(ty), _) => match args {
                Some(args) if !ty.is_any() => return usage.map_or(ty, |usage| self.specialize(ty, args, usage)),
                _ => ty,
            },
            _ => return self.value_as_type(entity, args, usage),
        };
        if let (Some(usage), Some(_), false) = (usage, args, plain.is_any()) {
            self.report_at(usage, Code::NonpolymorphicTypeApp, "This type takes no type arguments.");
        }
        plain
    }

    /// A value names a type if it is a class, an enum or a component.
    fn value_as_type(&mut self, entity: Entity, args: Option<&[Type]>, usage: Option<Site>) -> Type {
        if let Some(ty) = self.component_as_type(entity, args, usage) {
            return ty;
        }
        let value = self.entity_value(entity);
        match self.shape(value) {
            Kind::Class(instance) | Kind::EnumObject(instance) => instance,
            Kind::GenericClass(site) => self.apply_declaration(site, args, usage),

            Kind::EnumMember(..) if self.policy.infers => value,
            Kind::EnumMember(..) | Kind::EnumValue(_) if matches!(entity, Entity::Value(_)) => {
                if let Some(usage) = usage {
                    self.report_at(usage, Code::EnumValueAsType, "An enum's member is not a type. Only the enum is.");
                }
                Type::ANY
            }
            Kind::Var(_) => Type::ANY,
            Kind::Any(_) if !self.is_plain_variable(entity) => Type::ANY,
            _ => {
                if let Some(usage) = usage {
                    self.report_at(
                        usage,
                        Code::ValueAsType,
                        "This is a value, not a type. `typeof` gives a value's type.",
                    );
                }
                Type::ANY
            }
        }
    }

    fn is_plain_variable(&self, entity: Entity) -> bool {
        let Entity::Declared(binding) = entity else { return false };
        self.parent_of(binding).is_some_and(|it| {
            matches!(self.node_at(it), Node::Declarator { annotation: Some(_), .. } | Node::Param { .. })
        })
    }

    /// An alias, opaque type, class or interface, applied to arguments.
    pub fn apply_declaration(&mut self, site: Site, args: Option<&[Type]>, usage: Option<Site>) -> Type {
        let nodes = self.type_param_nodes(site);
        let given = args.unwrap_or_default();
        let mut all: TypeList = given.iter().copied().take(nodes.len()).collect();
        if given.len() != nodes.len() || (args.is_some() && nodes.is_empty()) {
            if !self.check_argument_count(site, args, usage) && !nodes.is_empty() {
                return Type::ANY;
            }
            let params = self.declared_params(site);
            for &node in &nodes[all.len()..] {
                let default = self.type_param(Site { node, ..site }).default.unwrap_or(Type::ANY);
                // A default may mention only the parameters before it. The binder reports the others.
                let known = all.iter().copied().chain(std::iter::repeat(Type::ANY));
                let earlier: Substitution = params.iter().copied().zip(known).collect();
                all.push(self.types.substitute(default, &earlier));
            }
        }
        let kind = match (self.node_at(site), &*all) {
            (Node::TypeAlias { .. }, _) => Kind::Alias(site, &all),
            (Node::OpaqueType { hidden: Some(_), .. }, _) if site.file == LOCAL => Kind::Alias(site, &all),
            (Node::OpaqueType { .. }, _) => Kind::Opaque(site, &all),
            (_, &[element]) if self.is_builtin(site, Builtin::Array) => return self.types.array(element),
            (_, &[element]) if self.is_builtin(site, Builtin::ReadonlyArray) => {
                return self.types.readonly_array(element);
            }
            _ => Kind::Instance(site, &all),
        };
        let ty = self.types.intern(kind);
        match usage {
            Some(usage) if !given.is_empty() => self.applied(usage, ty),
            _ => ty,
        }
    }

    fn check_argument_count(&mut self, site: Site, args: Option<&[Type]>, usage: Option<Site>) -> bool {
        let Some(usage) = usage else { return true };
        let tree = self.tree_of(site.file);
        let nodes = self.type_param_nodes(site);
        let required =
            nodes.iter().take_while(|&&node| matches!(tree[node], Node::TypeParam { default: None, .. })).count();
        let given = args.unwrap_or_default().len();
        let (code, takes) = if nodes.is_empty() {
            (Code::IncompatibleUse, "no type arguments".to_owned())
        } else if given > nodes.len() {
            (Code::ExtraTypeArg, format!("at most {}", count_of(nodes.len(), "type argument")))
        } else if given < required {
            (Code::MissingTypeArg, format!("at least {}", count_of(required, "type argument")))
        } else {
            return true;
        };
        let message = format!("`{}` takes {takes}.", self.name_at(site));
        self.report_at(usage, code, message);
        code == Code::ExtraTypeArg
    }

    /// A generic function or class with its type arguments given, as in `typeof f<T>`.
    pub(super) fn specialize(&mut self, generic: Type, args: &[Type], usage: Site) -> Type {
        match self.shape(generic) {
            Kind::GenericClass(site) => {
                let instance = self.apply_declaration(site, Some(args), Some(usage));
                self.types.intern(Kind::Class(instance))
            }
            Kind::Function(function) if !function.type_params.is_empty() => {
                let required = function.type_params.iter().take_while(|it| it.default.is_none()).count();
                if !(required..=function.type_params.len()).contains(&args.len()) {
                    let code = if args.len() < required { Code::MissingTypeArg } else { Code::ExtraTypeArg };
                    self.report_at(
                        usage,
                        code,
                        format!("This function takes {}.", count_of(function.type_params.len(), "type argument")),
                    );
                }
                let given = |at: usize, param: &TypeParam| args.get(at).copied().or(param.default).unwrap_or(Type::ANY);
                let pairs: Substitution =
                    function.type_params.iter().enumerate().map(|(at, it)| (it.param, given(at, it))).collect();
                let body = self.types.function(Function { type_params: &[], ..*function });
                self.types.substitute(body, &pairs)
            }
            Kind::Any(_) => generic,
            _ => {
                self.report_at(usage, Code::IncompatibleUse, "This type takes no type arguments.");
                Type::ANY
            }
        }
    }

    pub fn type_param_nodes(&self, site: Site) -> &'a [NodeId] {
        let tree = self.tree_of(site.file);
        tree.list(match tree[site.node] {
            Node::TypeAlias { type_params, .. }
            | Node::OpaqueType { type_params, .. }
            | Node::Class { type_params, .. }
            | Node::Interface { type_params, .. } => type_params,
            _ => List::EMPTY,
        })
    }

    /// The parameters of a generic declaration, as types.
    pub fn declared_params(&mut self, site: Site) -> &'a [Type] {
        let nodes = self.type_param_nodes(site);
        if nodes.is_empty() {
            return &[];
        }
        self.lowered_list(site, Slot::TypeParams, |solver| {
            nodes.iter().map(|&node| solver.types.intern(Kind::Param(Site { node, ..site }, 0))).collect()
        })
    }

    pub(super) fn lowered_list(
        &mut self,
        site: Site,
        slot: Slot,
        compute: impl FnOnce(&mut Self) -> TypeList,
    ) -> &'a [Type] {
        let list = self.lowered(site, slot, |solver| {
            let types = compute(solver);
            solver.types.intern(Kind::List(&types))
        });
        if let Kind::List(types) = self.kind(list) { types } else { &[Type::ANY] }
    }

    /// Each parameter of a declaration, with its argument.
    pub fn arguments_of(&mut self, site: Site, args: &[Type]) -> Substitution {
        self.declared_params(site).iter().copied().zip(args.iter().copied()).collect()
    }

    pub fn type_param(&mut self, site: Site) -> TypeParam {
        let param = self.types.intern(Kind::Param(site, 0));
        let Node::TypeParam { bound, default, flags, .. } = self.node_at(site) else {
            return TypeParam { param, bound: self.own_instance(site), default: None, is_const: false };
        };
        let bound = bound.map_or(Type::UNKNOWN, |it| self.annotation(site.file, it));
        TypeParam {
            param,
            bound,
            default: default.map(|it| self.annotation(site.file, it)),
            is_const: flags.contains(Flags::CONST),
        }
    }

    /// The variance marks of a declaration's parameter.
    pub fn variance_of(&self, site: Site, position: usize) -> Flags {
        match self.type_param_nodes(site).get(position).map(|&node| self.tree_of(site.file)[node]) {
            Some(Node::TypeParam { flags, .. }) => flags & (Flags::COVARIANT | Flags::CONTRAVARIANT),
            _ => Flags::empty(),
        }
    }

    /// An annotation of a generic declaration, with the declaration's arguments filled in.
    pub fn applied_annotation(&mut self, site: Site, args: &[Type], node: NodeId) -> Type {
        let body = self.annotation(site.file, node);
        let pairs = self.arguments_of(site, args);
        self.types.substitute(body, &pairs)
    }
}

fn older_name(name: Name) -> Option<&'static str> {
    name.as_str().strip_prefix("$ReadOnly").and_then(|collection| match collection {
        "Array" => Some("ReadonlyArray"),
        "Map" => Some("ReadonlyMap"),
        "Set" => Some("ReadonlySet"),
        "WeakMap" => Some("ReadonlyWeakMap"),
        "WeakSet" => Some("ReadonlyWeakSet"),
        _ => None,
    })
}

pub(in crate::solve) fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
