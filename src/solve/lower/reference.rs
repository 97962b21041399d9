//! What a name in an annotation stands for: a built-in operator, a declared type, or a value that is also a type.

use super::count_of;
use crate::diagnostic::Code;
use crate::signature::{Dialect, Site};
use crate::solve::{Entity, Host, Meaning, Solver};
use crate::source::{FileId, Name, names};
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, Literal, Operator, Type, TypeList};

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
            // A constructor function names its instances.
            Kind::Function(&Function { origin: Some(site), .. })
                if self.policy.infers
                    && matches!(self.node_at(site), Node::Function { body: Some(_), flags, .. }
                        if !flags.intersects(Flags::ARROW | Flags::METHOD | Flags::RETURNS_VALUE)) =>
            {
                self.instance_of_function(site)
            }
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
