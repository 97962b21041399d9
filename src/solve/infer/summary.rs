//! Writing a file's summary.

use super::Knowledge;
use crate::signature::{Holder, Inference, Inferred, Scheme, Site, Step, Summary};
use crate::solve::{Host, Solver};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Literal, Object, ObjectFlags, Type, local};

/// How deep and how large one exported type may be. What lies beyond is `any`.
const MAX_DEPTH: u32 = 5;
const MAX_PARTS: u32 = 2_000;
/// Once a summary has this many parts more than its file has nodes, each further type gets only a few.
const BASE_PARTS: usize = 50_000;
const MIN_PARTS: u32 = 8;

/// One type being written.
struct Writer<'d> {
    /// The variables that a scheme derives from its arguments.
    derived: &'d [Type],
    entered: Vec<Type>,
    /// How many more parts it may have.
    allowance: u32,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// `functions` and `values` are those of the outline. Call it once the graph is whole.
    /// `replacement` is what may be assigned to `module.exports` under a condition or in a function.
    pub fn summarise(
        &mut self,
        functions: &[NodeId],
        values: &[(NodeId, Type)],
        replacement: Option<Type>,
    ) -> Inference {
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
        let owners = self.knowledge.assigned.iter().filter(|((site, _), _)| is_outline(*site));
        let mut assigned: Vec<_> = owners
            .flat_map(|(&(site, holder), vars)| vars.iter().map(move |(&name, &var)| (var, (site.node, holder), name)))
            .collect();
        // Writing one may add to the graph, so the order must not be a hash table's.
        assigned.sort_by_key(|&(_, (node, _), name)| (self.tree.span(node), name.as_str()));
        for (var, owner, name) in assigned {
            let value = without_nullish(self.write_type(var, &[]));
            summary.assigned.entry(owner).or_default().insert(name, value);
        }
        let open = self.knowledge.open.iter().filter(|&&(site, _)| is_outline(site));
        summary.open = open.map(|&(site, holder)| (site.node, holder)).collect();
        summary.written_names = self.knowledge.written_names.clone();
        self.follow_arguments();
        self.knowledge.closed_vars.clear();
        for &function in functions {
            if let (Some(scheme), Some(written)) = (self.scheme_at(local(function)), summary.schemes.get_mut(&function))
            {
                written.distant = self.write_distant_steps(&scheme);
            }
        }
        // A wrapper gets the exports from its argument, which has only now reached it.
        if let Some(replacement) = replacement {
            summary.values.insert(self.tree.root, self.write_type(replacement, &[]));
        }
        self.report_misspellings();
        let Knowledge { consulted, asked, .. } = std::mem::take(&mut self.knowledge);
        summary.seal(self.tree);
        Inference {
            summary,
            asked: asked.into_iter().collect(),
            consulted: consulted
                .into_iter()
                .filter(|&(file, _)| file != self.file)
                .map(|(file, shown)| (file, shown.map(|it| it.hash)))
                .collect(),
        }
    }

    fn write_scheme(&mut self, scheme: &Scheme<Type>) -> Scheme<Inferred> {
        let derived: Vec<Type> = scheme.variables().copied().collect();
        scheme.map(|&ty| self.write_type(ty, &derived))
    }

    fn write_distant_steps(&mut self, scheme: &Scheme<Type>) -> Vec<Step<Inferred>> {
        let steps = self.distant_steps(scheme);
        let derived: Vec<Type> = scheme.variables().copied().chain(steps.iter().map(|step| step.result)).collect();
        steps.iter().map(|step| step.map(&mut |&ty| self.write_type(ty, &derived))).collect()
    }

    fn write_type(&mut self, ty: Type, derived: &[Type]) -> Inferred {
        let is_full = self.knowledge.written_parts > BASE_PARTS + self.tree.node_count();
        let allowance = if is_full { MIN_PARTS } else { MAX_PARTS };
        self.write_part(ty, &mut Writer { derived, entered: Vec::new(), allowance }, 0)
    }

    /// A site that importers can read.
    fn lasting(&mut self, site: Option<Site>) -> Option<Site> {
        let site = site.filter(|site| !site.node.is_in_body())?;
        self.summary_of(self.real_file(site.file));
        Some(Site { file: self.real_file(site.file), ..site })
    }

    fn write_part(&mut self, ty: Type, writer: &mut Writer<'_>, depth: u32) -> Inferred {
        if let Some(at) = writer.derived.iter().position(|&var| var == ty) {
            return Inferred::Derived(at as u32);
        }
        if let Some(stated) = self.write_stated(ty, writer, depth) {
            return stated;
        }
        let ty = self.upper_bound(ty);
        self.knowledge.written_parts += 1;
        if depth > MAX_DEPTH || writer.allowance == 0 || writer.entered.contains(&ty) {
            return Inferred::Any;
        }
        writer.allowance -= 1;
        writer.entered.push(ty);
        let written = self.write_resolved(ty, writer, depth);
        writer.entered.pop();
        written.unwrap_or(Inferred::Any)
    }

    /// A type that the outline spells out, or names, is written as that place.
    fn write_stated(&mut self, ty: Type, writer: &mut Writer<'_>, depth: u32) -> Option<Inferred> {
        let site = self.kind(ty).site().filter(|site| !ty.has_param() && !ty.has_var() && !site.node.is_in_body())?;
        match (self.kind(ty), self.node_at(site)) {
            (Kind::Alias(_, args), _)
                if args.iter().all(|it| matches!(*it, Type::ANY | Type::STRING | Type::NUMBER)) =>
            {
                let args = args.iter().map(|&arg| self.write_part(arg, writer, depth + 1)).collect();
                Some(Inferred::Instance(self.lasting(Some(site))?, args))
            }
            (_, Node::Interface { name: None, .. } | Node::ObjectType { .. } | Node::FunctionType { .. })
                if self.annotation(site.file, site.node) == ty =>
            {
                Some(Inferred::Stated(self.lasting(Some(site))?))
            }
            _ => None,
        }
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
            Kind::Union(members) => self.write_union(members, writer, depth),
            Kind::Var(_) => {
                let mut members = self.lower_bounds(ty);
                if members.is_empty() || (!self.knowledge.closed_vars.contains(&ty) && self.may_hold_unknown(ty)) {
                    members.push(Type::ANY);
                } else {
                    self.knowledge.closed_vars.insert(ty);
                }
                self.write_union(&members, writer, depth)
            }
            Kind::Array { .. } | Kind::Tuple(_) => {
                let element = self.element_type(ty)?;
                Inferred::Array(Box::new(self.write_part(element, writer, depth + 1)))
            }
            Kind::Object(object)
                if object.flags.contains(ObjectFlags::LITERAL)
                    && (depth == 0 || object.props.len() <= writer.allowance as usize) =>
            {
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
                    let declared = self.lasting(object.prop(name).and_then(|prop| prop.origin));
                    props.push((name, self.write_part(value, writer, depth + 1), declared));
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
                    // A bound function has its origin's site, but not its parameters.
                    Node::Function { body: Some(_), .. } => {
                        function.flags.contains(crate::types::FunctionFlags::HAS_BODY)
                    }
                    Node::Function { .. } => !self.function_type(site).has_param(),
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

    /// Where the allowance runs out, one `any` stands for the remaining members.
    fn write_union(&mut self, members: &[Type], writer: &mut Writer<'_>, depth: u32) -> Inferred {
        let mut written = Vec::new();
        for &member in members {
            let is_last = writer.allowance == 0;
            written.push(if is_last { Inferred::Any } else { self.write_part(member, writer, depth) });
            if is_last {
                break;
            }
        }
        Inferred::Union(written)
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
