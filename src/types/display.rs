//! Types as a person would write them: alias names kept, and huge types shortened.

use std::fmt::Write;

use super::{Function, Kind, LOCAL, Literal, Object, ObjectFlags, Operator, Prop, PropFlags, Type, Types, Unknown};
use crate::signature::{Module, Program, Site};
use crate::syntax::{Flags, Node};

const MAX_DEPTH: u32 = 4;
const MAX_ITEMS: usize = 8;

pub struct Printer<'p, 'a> {
    pub types: &'p Types<'a>,
    pub program: &'a dyn Program,
    /// The module that [`LOCAL`] stands for.
    pub local: &'a Module,
}

impl Printer<'_, '_> {
    pub fn print(&self, ty: Type) -> String {
        self.nested(ty, 0)
    }

    fn module(&self, site: Site) -> &Module {
        if site.file == LOCAL { self.local } else { self.program.module(site.file) }
    }

    /// The name that a declaration binds.
    pub fn name_at(&self, site: Site) -> Option<&'static str> {
        let tree = &self.module(site).tree;
        let name = match tree[site.node] {
            Node::Class { name, .. }
            | Node::Interface { name, .. }
            | Node::Namespace { name, .. }
            | Node::Function { name, .. } => name?,
            Node::Param { pattern, .. } => pattern?,
            Node::TypeAlias { name, .. }
            | Node::OpaqueType { name, .. }
            | Node::Enum { name, .. }
            | Node::TypeParam { name, .. } => name,
            _ => site.node,
        };
        tree.name(name).map(|name| name.as_str())
    }

    /// The alias that an object type is the whole of, unless type arguments would be lost.
    fn alias_of(&self, object: &Object<'_>) -> Option<&'static str> {
        let origin = object.origin?;
        let module = self.module(origin);
        match module.tree[module.bindings.parent(origin.node)?] {
            Node::TypeAlias { name, type_params, .. } if type_params.is_empty() => {
                Some(module.tree.name(name)?.as_str())
            }
            _ => None,
        }
    }

    fn nested(&self, ty: Type, depth: u32) -> String {
        if depth > MAX_DEPTH {
            return "…".into();
        }
        let inner = |ty| self.nested(ty, depth + 1);
        let name = |site| self.name_at(site).unwrap_or("(anonymous)");
        let applied = |name: &str, args: &[Type]| match args {
            [] => name.to_owned(),
            _ => format!("{name}<{}>", join(args.iter().map(|&arg| inner(arg)), ", ")),
        };
        match self.types.kind(ty) {
            Kind::Any(_) => "any".into(),
            Kind::Unknown(facts) if facts.contains(Unknown::FUNCTION) => "unknown function".into(),
            Kind::Unknown(_) | Kind::Var(_) => "unknown".into(),
            Kind::Never => "empty".into(),
            Kind::Void => "void".into(),
            Kind::Null => "null".into(),
            Kind::Boolean => "boolean".into(),
            Kind::Number => "number".into(),
            Kind::BigInt => "bigint".into(),
            Kind::String => "string".into(),
            Kind::Symbol => "symbol".into(),
            Kind::UniqueSymbol(_) => "unique symbol".into(),
            Kind::Literal { value, .. } => literal(value),
            Kind::Template(parts) => {
                let part = |&ty: &Type| match self.types.literal_of(ty) {
                    Some(Literal::String(text)) => text.to_string(),
                    _ => format!("${{{}}}", inner(ty)),
                };
                format!("`{}`", parts.iter().map(part).collect::<String>())
            }
            Kind::Union(members) => self.union(members, depth),
            Kind::Intersection(members) => join(members.iter().map(|&member| self.operand(member, depth)), " & "),
            Kind::Object(object) => self.alias_of(object).map_or_else(|| self.object(object, depth), str::to_owned),
            Kind::Function(function) => self.function(function, depth),
            Kind::Array { element, readonly } => applied(if readonly { "ReadonlyArray" } else { "Array" }, &[element]),
            Kind::Tuple(tuple) => {
                let elements = tuple.elements.iter().map(|it| inner(it.ty) + if it.is_optional() { "?" } else { "" });
                let rest = tuple.rest.map(|rest| format!("...Array<{}>", inner(rest)));
                let more = (!tuple.flags.contains(ObjectFlags::EXACT)).then(|| "...".to_owned());
                format!("[{}]", join(elements.chain(rest.or(more)), ", "))
            }
            Kind::Instance(site, args) | Kind::Opaque(site, args) | Kind::Alias(site, args) => {
                applied(name(site), args)
            }
            Kind::Class(instance) => applied("Class", &[instance]),
            Kind::GenericClass(site) => format!("typeof {}", name(site)),
            Kind::Param(site, _) if !matches!(self.module(site).tree[site.node], Node::TypeParam { .. }) => {
                "this".into()
            }
            Kind::Param(site, _) | Kind::EnumValue(site) => name(site).into(),
            Kind::Narrowed { base, bound } => format!("{} & {}", inner(base), self.operand(bound, depth)),
            Kind::EnumObject(value) => applied("Enum", &[value]),
            Kind::EnumMember(site, member) => format!("{}.{member}", name(site)),
            Kind::AnyEnumValue(representation) => applied("EnumValue", &[representation]),
            Kind::Namespace(site) => {
                self.name_at(site).map_or_else(|| "module".into(), |name| format!("module {name}"))
            }
            Kind::Renders { element, flags } => {
                let mark = if flags.contains(Flags::ALL) {
                    "*"
                } else if flags.contains(Flags::OPTIONAL) {
                    "?"
                } else {
                    ""
                };
                format!("renders{mark} {}", inner(element))
            }
            Kind::Deferred(site) => {
                let node = match self.module(site).tree[site.node] {
                    Node::TypeofType { name, .. } => name,
                    _ => site.node,
                };
                format!("typeof {}", self.name_at(Site { node, ..site }).unwrap_or("…"))
            }
            Kind::Operator(Operator::Keys, &[object]) => format!("keyof {}", self.operand(object, depth)),
            Kind::Operator(Operator::Index, &[object, key]) => {
                format!("{}[{}]", self.operand(object, depth), inner(key))
            }
            Kind::Operator(Operator::OptionalIndex, &[object, key]) => {
                format!("{}?.[{}]", self.operand(object, depth), inner(key))
            }
            Kind::Operator(Operator::Spread { .. }, parts) => {
                format!("{{{}}}", join(parts.iter().map(|&part| format!("...{}", inner(part))), ", "))
            }
            Kind::Operator(Operator::Concat { .. }, parts) => {
                format!("[{}]", join(parts.iter().map(|&part| format!("...{}", inner(part))), ", "))
            }
            Kind::Operator(operator, operands) => applied(&format!("{operator:?}"), operands),
            Kind::Conditional(it) => format!(
                "{} extends {} ? {} : {}",
                inner(it.checked),
                inner(it.expected),
                inner(it.consequent),
                inner(it.alternate)
            ),
            Kind::Mapped(it) => format!("{{[{} in {}]: {}}}", inner(it.param), inner(it.keys), inner(it.value)),
            Kind::Effect(_) => "effect".into(),
            Kind::List(types) => join(types.iter().map(|&ty| inner(ty)), ", "),
        }
    }

    fn operand(&self, ty: Type, depth: u32) -> String {
        let text = self.nested(ty, depth + 1);
        if matches!(self.types.kind(ty), Kind::Union(_) | Kind::Function(_) | Kind::Conditional(_)) {
            format!("({text})")
        } else {
            text
        }
    }

    fn union(&self, members: &[Type], depth: u32) -> String {
        let mut present = members.iter().filter(|member| !member.is_nullish());
        match (members.len(), present.next(), present.next()) {
            (3, Some(&only), None) => format!("?{}", self.operand(only, depth)),
            _ => join(members.iter().map(|&member| self.operand(member, depth)), " | "),
        }
    }

    fn object(&self, object: &Object<'_>, depth: u32) -> String {
        let inner = |ty| self.nested(ty, depth + 1);
        let prop = |prop: &Prop| {
            format!(
                "{}{}{}: {}",
                variance(prop.flags),
                prop.name,
                if prop.is_optional() { "?" } else { "" },
                inner(prop.ty)
            )
        };
        let indexer =
            object.indexer.map(|it| format!("{}[{}]: {}", variance(it.flags), inner(it.key), inner(it.value)));
        let more = (!object.is_exact() && indexer.is_none()).then(|| "...".to_owned());
        format!(
            "{{{}}}",
            join(
                object.call.map(inner).into_iter().chain(object.props.iter().map(prop)).chain(indexer).chain(more),
                ", "
            )
        )
    }

    fn function(&self, function: &Function<'_>, depth: u32) -> String {
        let inner = |ty| self.nested(ty, depth + 1);
        if function.is_component() {
            return match function.origin.and_then(|origin| self.name_at(origin)) {
                Some(name) => format!("component {name}"),
                None => format!("component(...{})", join(function.params.iter().map(|props| inner(props.ty)), ", ")),
            };
        }
        let mut text = String::new();
        if !function.type_params.is_empty() {
            let _ = write!(text, "<{}>", join(function.type_params.iter().map(|it| inner(it.param)), ", "));
        }
        let param = |param: &super::Param| match param.origin.and_then(|origin| self.name_at(origin)) {
            Some(name) => format!("{name}{}: {}", if param.optional { "?" } else { "" }, inner(param.ty)),
            None => inner(param.ty),
        };
        let rest = function.rest.map(|rest| format!("...{}", param(&rest)));
        let _ = write!(
            text,
            "({}) => {}",
            join(function.params.iter().map(param).chain(rest), ", "),
            inner(function.returns)
        );
        text
    }
}

fn variance(flags: PropFlags) -> &'static str {
    if flags.contains(PropFlags::READONLY) {
        "readonly "
    } else if flags.contains(PropFlags::WRITEONLY) {
        "writeonly "
    } else {
        ""
    }
}

fn literal(value: Literal) -> String {
    match value {
        Literal::Boolean(value) => value.to_string(),
        Literal::Number(value) => value.get().to_string(),
        Literal::BigInt(digits) => format!("{digits}n"),
        Literal::String(text) => match text.as_str().char_indices().nth(40) {
            Some((cut, _)) => format!("{:?}", format!("{}…", &text.as_str()[..cut])),
            None => format!("{:?}", text.as_str()),
        },
    }
}

fn join(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<String> = items.by_ref().take(MAX_ITEMS).collect();
    if items.next().is_some() {
        shown.push("…".into());
    }
    shown.join(separator)
}
