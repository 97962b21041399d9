//! Writing a file's summary, and reading other files'.

use super::Knowledge;
use crate::signature::{Holder, Inference, Inferred, Scheme, Site, Step, Summary};
use crate::solve::{Builtin, Host, Solver};
use crate::source::FileId;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Literal, Object, ObjectFlags, Prop, Type, TypeList, local};

/// How deep and how large one exported type may be. What lies beyond is `any`.
const MAX_DEPTH: u32 = 5;
const MAX_PARTS: u32 = 2_000;

/// One type being written.
struct Writer<'d> {
    /// The variables that a scheme derives from its arguments.
    derived: &'d [Type],
    entered: Vec<Type>,
    parts: u32,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn summary_of(&mut self, file: FileId) -> Option<&'a Summary> {
        self.knowledge.consulted.insert(file);
        self.program.summary(self.file, file)
    }

    /// The inferred type of another file's variable or exported expression.
    pub fn summarised_value(&mut self, site: Site) -> Option<Type> {
        if !self.policy.infers
            || self.is_lowering_shared()
            || self.module_of(site.file).dialect != crate::signature::Dialect::Flow
            || self.module_of(site.file).is_library
        {
            return None;
        }
        match self.summary_of(site.file) {
            Some(summary) => summary.values.get(&site.node).map(|inferred| self.load(inferred, &mut Vec::new())),
            // Without a summary, a variable's first value says nothing of its later ones.
            None => {
                let bindings = &self.module_of(site.file).bindings;
                let symbol = bindings.symbol(bindings.symbol_of(site.node)?);
                symbol.flags.contains(crate::bind::SymbolFlags::REASSIGNED).then_some(Type::ANY)
            }
        }
    }

    /// `functions` and `values` are those of the outline. Call it once the graph is whole.
    pub fn summarise(&mut self, functions: &[NodeId], values: &[(NodeId, Type)]) -> Inference {
        let mut summary = Summary::default();
        for &function in functions {
            if let Some(scheme) = self.scheme_at(local(function)) {
                summary.schemes.insert(function, self.write_scheme(&scheme));
            }
        }
        for &(node, ty) in values {
            summary.values.insert(node, self.write_type(ty, &[]));
        }
        let is_outline = |site: Site| site.file == LOCAL && !site.node.is_in_body();
        for ((site, holder, name), var) in self.knowledge.assigned.clone() {
            if is_outline(site) {
                summary.assigned.insert((site.node, holder, name), without_nullish(self.write_type(var, &[])));
            }
        }
        let Knowledge { written_names, open, consulted, asked, .. } = std::mem::take(&mut self.knowledge);
        summary.open =
            open.into_iter().filter(|&(site, _)| is_outline(site)).map(|(site, holder)| (site.node, holder)).collect();
        summary.written_names = written_names;
        summary.seal(self.tree);
        Inference {
            summary,
            asked: asked.into_iter().collect(),
            consulted: consulted.into_iter().filter(|&file| file != self.file).collect(),
        }
    }

    fn write_scheme(&mut self, scheme: &Scheme<Type>) -> Scheme<Inferred> {
        let derived: Vec<Type> =
            scheme.inputs.iter().flatten().copied().chain(scheme.steps.iter().map(|step| step.result)).collect();
        let mut write = |&ty: &Type| self.write_type(ty, &derived);
        let inputs = scheme.inputs.iter().map(|input| input.as_ref().map(&mut write)).collect();
        let step = |step: &Step<Type>| Step {
            from: write(&step.from),
            action: step.action,
            operands: step.operands.iter().map(&mut write).collect(),
            result: write(&step.result),
            certainty: step.certainty,
            place: step.place,
        };
        let steps = scheme.steps.iter().map(step).collect();
        Scheme { inputs, steps, returns: write(&scheme.returns) }
    }

    fn write_type(&mut self, ty: Type, derived: &[Type]) -> Inferred {
        self.write_part(ty, &mut Writer { derived, entered: Vec::new(), parts: 0 }, 0)
    }

    /// A site that importers can read.
    fn lasting(&mut self, site: Option<Site>) -> Option<Site> {
        let site = site.filter(|site| !site.node.is_in_body())?;
        self.knowledge.consulted.insert(self.real_file(site.file));
        Some(Site { file: self.real_file(site.file), ..site })
    }

    fn write_part(&mut self, ty: Type, writer: &mut Writer<'_>, depth: u32) -> Inferred {
        if let Some(at) = writer.derived.iter().position(|&var| var == ty) {
            return Inferred::Derived(at as u32);
        }
        let ty = self.upper_bound(ty);
        writer.parts += 1;
        if depth > MAX_DEPTH || writer.parts > MAX_PARTS || writer.entered.contains(&ty) {
            return Inferred::Any;
        }
        writer.entered.push(ty);
        let written = self.write_resolved(ty, writer, depth);
        writer.entered.pop();
        written.unwrap_or(Inferred::Any)
    }

    fn write_resolved(&mut self, ty: Type, writer: &mut Writer<'_>, depth: u32) -> Option<Inferred> {
        Some(match self.kind(ty) {
            Kind::Never => Inferred::Union(Vec::new()),
            Kind::Void => Inferred::Void,
            Kind::Null => Inferred::Null,
            Kind::Boolean => Inferred::Boolean(None),
            Kind::Number => Inferred::Number(None),
            Kind::String => Inferred::String(None),
            Kind::Symbol | Kind::UniqueSymbol(_) => Inferred::Symbol,
            Kind::Literal { value: Literal::Boolean(value), .. } => Inferred::Boolean(Some(value)),
            Kind::Literal { value: Literal::Number(value), .. } => Inferred::Number(Some(value)),
            Kind::Literal { value: Literal::String(value), .. } => Inferred::String(Some(value)),
            Kind::Union(members) => {
                Inferred::Union(members.iter().map(|&member| self.write_part(member, writer, depth)).collect())
            }
            Kind::Var(_) => {
                let mut members = self.lower_bounds(ty);
                if members.is_empty() || self.may_hold_unknown(ty) {
                    members.push(Type::ANY);
                }
                Inferred::Union(members.into_iter().map(|member| self.write_part(member, writer, depth)).collect())
            }
            Kind::Array { .. } | Kind::Tuple(_) => {
                let element = self.element_type(ty)?;
                Inferred::Array(Box::new(self.write_part(element, writer, depth + 1)))
            }
            Kind::Object(object) if object.flags.contains(ObjectFlags::LITERAL) => {
                let origin = self.lasting(object.origin);
                let names = if origin.is_some() {
                    object.props.iter().map(|prop| prop.name).collect()
                } else {
                    self.all_names(ty, object)
                };
                let mut props = Vec::new();
                for name in names {
                    let value = match (origin, object.prop(name)) {
                        (Some(_), Some(prop)) => prop.ty,
                        _ => self.settled_property(ty, name),
                    };
                    props.push((name, self.write_part(value, writer, depth + 1)));
                }
                let is_open = object.origin.is_none_or(|site| {
                    self.is_open(site, Holder::Itself)
                        || (origin.is_none() && matches!(self.node_at(site), Node::Function { .. }))
                });
                Inferred::Object {
                    props,
                    origin,
                    is_closed: object.is_exact() && object.proto.is_none() && (origin.is_some() || !is_open),
                }
            }
            Kind::Function(function)
                if !ty.has_param() || function.flags.contains(crate::types::FunctionFlags::HAS_BODY) =>
            {
                Inferred::Function(self.lasting(function.origin).filter(|&site| match self.node_at(site) {
                    Node::Function { body, .. } => body.is_some() || !self.function_type(site).has_param(),
                    _ => false,
                })?)
            }
            Kind::Instance(site, args) => Inferred::Instance(
                self.lasting(Some(site))?,
                args.iter().map(|&arg| self.write_part(arg, writer, depth + 1)).collect(),
            ),
            Kind::Class(instance) => Inferred::Class(self.lasting(
                self.kind(instance).site().filter(|_| matches!(self.kind(instance), Kind::Instance(_, []))),
            )?),
            Kind::GenericClass(site) => Inferred::Class(self.lasting(Some(site))?),
            Kind::Namespace(site) => Inferred::Namespace(self.lasting(Some(site))?),
            _ => return None,
        })
    }

    pub(super) fn load_scheme(&mut self, site: Site) -> Option<Scheme<Type>> {
        let scheme = self.summary_of(site.file)?.schemes.get(&site.node)?;
        let mut derived = Vec::new();
        let mut load = |inferred: &Inferred| self.load(inferred, &mut derived);
        let inputs = scheme.inputs.iter().map(|input| input.as_ref().map(&mut load)).collect();
        let step = |step: &Step<Inferred>| Step {
            from: load(&step.from),
            action: step.action,
            operands: step.operands.iter().map(&mut load).collect(),
            result: load(&step.result),
            certainty: step.certainty,
            place: step.place,
        };
        let steps = scheme.steps.iter().map(step).collect();
        Some(Scheme { inputs, steps, returns: load(&scheme.returns) })
    }

    pub(super) fn load(&mut self, inferred: &Inferred, derived: &mut Vec<Type>) -> Type {
        match inferred {
            Inferred::Any => Type::ANY,
            Inferred::Void => Type::VOID,
            Inferred::Null => Type::NULL,
            Inferred::Symbol => Type::SYMBOL,
            Inferred::Boolean(value) => {
                value.map_or(Type::BOOLEAN, |it| self.types.fresh_literal(Literal::Boolean(it)))
            }
            Inferred::Number(value) => value.map_or(Type::NUMBER, |it| self.types.fresh_literal(Literal::Number(it))),
            Inferred::String(value) => value.map_or(Type::STRING, |it| self.types.fresh_literal(Literal::String(it))),
            Inferred::Union(members) => {
                let members: TypeList = members.iter().map(|member| self.load(member, derived)).collect();
                self.types.union(&members)
            }
            Inferred::Array(element) => {
                // One variable for each array, or a loop that reads it would never run out of new types.
                let place = std::ptr::from_ref(inferred).addr();
                if let Some(&known) = self.knowledge.loaded_arrays.get(&place) {
                    return known;
                }
                let (element, var) = (self.load(element, derived), self.shared_var());
                self.flow_into(
                    if element.has_var() || element == Type::NEVER { Type::ANY } else { element },
                    var,
                    self.tree.root,
                );
                let array = self.types.array(var);
                self.knowledge.loaded_arrays.insert(place, array);
                array
            }
            Inferred::Object { props, origin, is_closed } => {
                let props: Vec<Prop> =
                    props.iter().map(|(name, value)| Prop::new(*name, self.load(value, derived))).collect();
                let flags = if *is_closed { ObjectFlags::LITERAL | ObjectFlags::EXACT } else { ObjectFlags::LITERAL };
                self.types.object(Object { props: &props, flags, origin: *origin, ..Object::default() })
            }
            Inferred::Function(site) => self.function_type(*site),
            Inferred::Instance(site, args) => {
                let args: TypeList = args.iter().map(|arg| self.load(arg, derived)).collect();
                // Only a promise is sure never to be given anything else.
                let args: TypeList = args
                    .into_iter()
                    .map(|arg| {
                        if self.is_builtin(*site, Builtin::Promise) || !arg.is_fresh() { arg } else { self.widen(arg) }
                    })
                    .collect();
                self.apply_declaration(*site, (!args.is_empty()).then_some(&args), None)
            }
            Inferred::Class(site) => self.class_value(*site),
            Inferred::Namespace(site) => self.types.intern(Kind::Namespace(*site)),
            Inferred::Derived(at) => {
                while derived.len() <= *at as usize {
                    derived.push(self.input_var());
                }
                derived[*at as usize]
            }
        }
    }

    fn all_names(&mut self, ty: Type, object: &Object<'_>) -> Vec<crate::source::Name> {
        let assigned = self.assigned_names(ty).into_iter().filter(|&name| object.prop(name).is_none());
        object.props.iter().map(|prop| prop.name).chain(assigned).collect()
    }

    fn settled_property(&mut self, owner: Type, name: crate::source::Name) -> Type {
        self.read_inferred(owner, owner, name).unwrap_or(Type::ANY)
    }
}

fn without_nullish(inferred: Inferred) -> Inferred {
    let Inferred::Union(mut members) = inferred else { return inferred };
    members.retain(|member| !matches!(member, Inferred::Null | Inferred::Void));
    if members.is_empty() { Inferred::Any } else { Inferred::Union(members) }
}
