//! Types as a person would write them: alias names kept, and huge types shortened.

use super::{Function, FunctionFlags, Kind, LOCAL, Literal, Object, ObjectFlags, Operator, Param, Prop, PropFlags};
use super::{Type, TypeParam, Types, Unknown};
use crate::signature::{Module, Program, Site};
use crate::syntax::{Flags, Node};

const MAX_DEPTH: u32 = 4;
const MAX_STRING_CHARACTERS: usize = 40;

/// How much of a type is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// What fits in a message or a list.
    Brief,
    Full,
    /// In full, and without the name of the alias that it is the whole of.
    Definition,
}

impl Detail {
    /// The most members of one list, and the length past which a type is cut off nearer its top.
    fn limits(self) -> (usize, usize) {
        if self == Self::Brief { (8, 300) } else { (30, 1000) }
    }
}

pub struct Printer<'p, 'a> {
    pub types: &'p Types<'a>,
    pub program: &'a dyn Program,
    /// The module that [`LOCAL`] stands for.
    pub local: &'a Module,
}

impl Printer<'_, '_> {
    pub fn print(&self, ty: Type) -> String {
        self.print_in(ty, Detail::Brief)
    }

    /// Goes one level deeper for as long as the text stays short, so a huge type is never written out.
    pub fn print_in(&self, ty: Type, detail: Detail) -> String {
        let write = |max_depth| Writer { printer: self, detail, max_depth }.nested(ty, 0);
        let mut text = write(0);
        for max_depth in 1..=MAX_DEPTH {
            match text.contains('…').then(|| write(max_depth)) {
                Some(deeper) if deeper.len() <= detail.limits().1 => text = deeper,
                _ => break,
            }
        }
        text
    }

    /// A function's type parameters with their brackets, each of its parameters, and its result.
    pub fn signature_parts(&self, function: &Function<'_>, detail: Detail) -> (String, Vec<String>, String) {
        let writer = Writer { printer: self, detail, max_depth: MAX_DEPTH };
        writer.signature_parts(function, &|ty| self.print_in(ty, detail))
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
}

struct Writer<'w, 'p, 'a> {
    printer: &'w Printer<'p, 'a>,
    detail: Detail,
    max_depth: u32,
}

impl Writer<'_, '_, '_> {
    fn nested(&self, ty: Type, depth: u32) -> String {
        if depth > self.max_depth && !self.is_short(ty) {
            return "…".into();
        }
        let inner = |ty| self.nested(ty, depth + 1);
        let name = |site| self.printer.name_at(site).unwrap_or("(anonymous)");
        let applied = |name: &str, args: &[Type]| match args {
            [] => name.to_owned(),
            _ => format!("{name}<{}>", self.join(args.iter().map(|&arg| inner(arg)), ", ")),
        };
        match self.printer.types.kind(ty) {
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
                let part = |&ty: &Type| match self.printer.types.literal_of(ty) {
                    Some(Literal::String(text)) => text.to_string(),
                    _ => format!("${{{}}}", inner(ty)),
                };
                format!("`{}`", parts.iter().map(part).collect::<String>())
            }
            Kind::Union(members) => self.union(members, depth),
            Kind::Intersection(members) => self.join(members.iter().map(|&member| self.operand(member, depth)), " & "),
            Kind::Object(object) => match self.printer.alias_of(object) {
                Some(alias) if depth > 0 || self.detail != Detail::Definition => alias.into(),
                _ => self.object(object, depth),
            },
            Kind::Function(function) => self.function(function, depth),
            Kind::Array { element, readonly } => applied(if readonly { "ReadonlyArray" } else { "Array" }, &[element]),
            Kind::Tuple(tuple) => {
                let elements = tuple.elements.iter().map(|it| inner(it.ty) + if it.is_optional() { "?" } else { "" });
                let rest = tuple.rest.map(|rest| format!("...Array<{}>", inner(rest)));
                let more = (!tuple.flags.contains(ObjectFlags::EXACT)).then(|| "...".to_owned());
                format!("[{}]", self.join(elements.chain(rest.or(more)), ", "))
            }
            Kind::Instance(site, args) | Kind::Opaque(site, args) | Kind::Alias(site, args) => {
                applied(name(site), args)
            }
            Kind::Class(instance) => match self.printer.types.kind(instance) {
                Kind::Instance(site, []) if matches!(self.printer.module(site).tree[site.node], Node::Class { .. }) => {
                    format!("typeof {}", name(site))
                }
                _ => applied("Class", &[instance]),
            },
            Kind::GenericClass(site) => format!("typeof {}", name(site)),
            Kind::Param(site, _) if !matches!(self.printer.module(site).tree[site.node], Node::TypeParam { .. }) => {
                "this".into()
            }
            Kind::Param(site, _) | Kind::EnumValue(site) => name(site).into(),
            Kind::Narrowed { base, bound } => format!("{} & {}", inner(base), self.operand(bound, depth)),
            Kind::EnumObject(value) => match self.printer.types.kind(value) {
                Kind::EnumValue(site) => format!("typeof {}", name(site)),
                _ => applied("Enum", &[value]),
            },
            Kind::EnumMember(site, member) => format!("{}.{member}", name(site)),
            Kind::AnyEnumValue(representation) => applied("EnumValue", &[representation]),
            Kind::Namespace(site) => {
                self.printer.name_at(site).map_or_else(|| "module".into(), |name| format!("module {name}"))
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
                let node = match self.printer.module(site).tree[site.node] {
                    Node::TypeofType { name, .. } => name,
                    _ => site.node,
                };
                format!("typeof {}", self.printer.name_at(Site { node, ..site }).unwrap_or("…"))
            }
            Kind::Operator(Operator::Keys, &[object]) => format!("keyof {}", self.operand(object, depth)),
            Kind::Operator(Operator::Index, &[object, key]) => {
                format!("{}[{}]", self.operand(object, depth), inner(key))
            }
            Kind::Operator(Operator::OptionalIndex, &[object, key]) => {
                format!("{}?.[{}]", self.operand(object, depth), inner(key))
            }
            Kind::Operator(Operator::Spread { .. }, parts) => {
                format!("{{{}}}", self.join(parts.iter().map(|&part| self.spread_part(part, depth)), ", "))
            }
            Kind::Operator(Operator::Concat { .. }, parts) => {
                format!("[{}]", self.join(parts.iter().map(|&part| format!("...{}", inner(part))), ", "))
            }
            Kind::Operator(Operator::ElementConfig, operands) => applied("React.ElementConfig", operands),
            Kind::Operator(Operator::ElementRef, operands) => applied("React.ElementRef", operands),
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
            Kind::List(types) => self.join(types.iter().map(|&ty| inner(ty)), ", "),
        }
    }

    /// Whether a type is a word, or a few side by side, and so is worth showing at any depth.
    fn is_short(&self, ty: Type) -> bool {
        let is_word = |&ty: &Type| match self.printer.types.kind(ty) {
            Kind::Object(object) => self.printer.alias_of(object).is_some(),
            kind => {
                let mut has_parts = false;
                kind.for_each_type(|_| has_parts = true);
                !has_parts
            }
        };
        match self.printer.types.kind(ty) {
            Kind::Union(members) => members.len() <= 3 && members.iter().all(is_word),
            _ => is_word(&ty),
        }
    }

    fn operand(&self, ty: Type, depth: u32) -> String {
        let text = self.nested(ty, depth + 1);
        let binds_loosely =
            matches!(self.printer.types.kind(ty), Kind::Union(_) | Kind::Function(_) | Kind::Conditional(_));
        if binds_loosely && text != "…" { format!("({text})") } else { text }
    }

    fn union(&self, members: &[Type], depth: u32) -> String {
        let mut present = members.iter().filter(|member| !member.is_nullish());
        match (members.len(), present.next(), present.next()) {
            (3, Some(&only), None) => format!("?{}", self.operand(only, depth)),
            _ => self.join(members.iter().map(|&member| self.operand(member, depth)), " | "),
        }
    }

    fn spread_part(&self, part: Type, depth: u32) -> String {
        match self.printer.types.kind(part) {
            Kind::Object(object) if object.flags.contains(ObjectFlags::INLINE) => {
                self.join(self.members(object, depth), ", ")
            }
            _ => format!("...{}", self.nested(part, depth + 1)),
        }
    }

    fn object(&self, object: &Object<'_>, depth: u32) -> String {
        let more = (!object.is_exact() && object.indexer.is_none()).then(|| "...".to_owned());
        format!("{{{}}}", self.join(self.members(object, depth).chain(more), ", "))
    }

    fn members(&self, object: &Object<'_>, depth: u32) -> impl Iterator<Item = String> {
        let inner = move |ty| self.nested(ty, depth + 1);
        let prop = move |prop: &Prop| {
            let mark = if prop.is_optional() { "?" } else { "" };
            format!("{}{}{mark}: {}", variance(prop.flags), key(prop.name.as_str()), inner(prop.ty))
        };
        let signatures = [("", object.call), ("new ", object.construct)];
        let signatures = signatures.into_iter().filter_map(move |(word, ty)| Some(format!("{word}{}", inner(ty?))));
        let indexer =
            object.indexer.map(|it| format!("{}[{}]: {}", variance(it.flags), inner(it.key), inner(it.value)));
        signatures.chain(object.props.iter().map(prop)).chain(indexer)
    }

    fn function(&self, function: &Function<'_>, depth: u32) -> String {
        let inner = |ty| self.nested(ty, depth + 1);
        if function.is_component() {
            return self.component(function, depth);
        }
        let (type_params, params, result) = self.signature_parts(function, &inner);
        let word = if function.flags.contains(FunctionFlags::HOOK) { "hook " } else { "" };
        format!("{word}{type_params}({}) => {result}", self.join(params.into_iter(), ", "))
    }

    fn component(&self, function: &Function<'_>, depth: u32) -> String {
        let name = function.origin.and_then(|origin| self.printer.name_at(origin));
        if let Some(name) = name.filter(|_| depth > 0 || self.detail == Detail::Brief) {
            return format!("component {name}");
        }
        let props = function.params.iter().map(|props| match self.printer.types.kind(props.ty) {
            Kind::Object(object) if object.is_exact() && self.printer.alias_of(object).is_none() => {
                // A component's parameters are read-only without saying so.
                let plain = |prop: &Prop| Prop { flags: prop.flags - PropFlags::VARIANCE, ..*prop };
                let props: Vec<Prop> = object.props.iter().map(plain).collect();
                self.join(self.members(&Object { props: &props, ..*object }, depth), ", ")
            }
            _ => format!("...{}", self.nested(props.ty, depth + 1)),
        });
        format!("component{}({})", name.map(|name| format!(" {name}")).unwrap_or_default(), self.join(props, ", "))
    }

    fn signature_parts(
        &self,
        function: &Function<'_>,
        write: &dyn Fn(Type) -> String,
    ) -> (String, Vec<String>, String) {
        let type_param = |it: &TypeParam| match it.bound {
            Type::UNKNOWN => write(it.param),
            bound => format!("{} extends {}", write(it.param), write(bound)),
        };
        let type_params = match function.type_params {
            [] => String::new(),
            all => format!("<{}>", self.join(all.iter().map(type_param), ", ")),
        };
        let name_of = |param: &Param| param.origin.and_then(|origin| self.printer.name_at(origin));
        let param = |param: &Param| match name_of(param) {
            Some(name) => format!("{name}{}: {}", if param.optional { "?" } else { "" }, write(param.ty)),
            None => write(param.ty),
        };
        let rest = function.rest.map(|rest| format!("...{}", param(&rest)));
        let guard = function.guard.and_then(|guard| {
            let subject = guard.subject.map_or(Some("this"), |at| name_of(function.params.get(at as usize)?))?;
            Some(format!("{}{subject} is {}", if guard.one_sided { "implies " } else { "" }, write(guard.ty)))
        });
        let params = function.params.iter().map(param).chain(rest).collect();
        (type_params, params, guard.unwrap_or_else(|| write(function.returns)))
    }

    fn join(&self, mut items: impl Iterator<Item = String>, separator: &str) -> String {
        let mut shown: Vec<String> = items.by_ref().take(self.detail.limits().0).collect();
        if items.next().is_some() {
            shown.push("…".into());
        }
        shown.join(separator)
    }
}

/// In quotes, unless it can be written without.
fn key(name: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "_$#@".contains(character);
    if !name.is_empty() && name.chars().all(is_plain) { name.into() } else { format!("{name:?}") }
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
        Literal::String(text) => match text.as_str().char_indices().nth(MAX_STRING_CHARACTERS) {
            Some((cut, _)) => format!("{:?}", format!("{}…", &text.as_str()[..cut])),
            None => format!("{:?}", text.as_str()),
        },
    }
}
