//! A generic declaration's parameters, and giving it arguments.

use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Builtin, Host, Solver};
use crate::syntax::{Flags, List, Node, NodeId};
use crate::types::{Function, Kind, LOCAL, Slot, Substitution, Type, TypeList, TypeParam};

impl<'a, H: Host<'a>> Solver<'a, H> {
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

pub(in crate::solve) fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
