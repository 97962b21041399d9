//! The solver. Every operation is a type flowing to a use.
//!
//! A resolved type is dispatched at once. An open variable keeps the use as a bound and applies it to each type that
//! reaches it (`graph`). The solver never walks a function body: it asks its [`Host`] for the types of local code.

mod access;
mod ancestry;
mod arithmetic;
mod builtins;
mod call;
mod cases;
mod construct;
mod effects;
mod enums;
mod filter;
mod generalize;
mod graph;
mod hint;
mod index;
mod infer;
mod instantiate;
mod iterate;
mod lower;
mod members;
mod memo;
mod opened;
mod operators;
mod react;
mod report;
mod spelling;
mod subtype;
mod tags;
mod typescript;
mod widen;

pub use access::Access;
pub use builtins::{Builtin, Builtins};
pub use call::{Argument, Call, Outcome, Source};
pub use cases::multiplied;
pub use filter::Test;
pub use graph::Operation;
pub use index::is_integer_name;
pub use infer::{OpenFunction, add_further_use, is_same_use, merge_errors_of_arguments};
pub use lower::{Entity, Meaning, PropList, is_comparison, is_munged, member_flags};
pub use operators::{Faults, SpreadKind};
pub use report::Demand;
pub use tags::TagName;

use crate::bind::Climber;
use crate::diagnostic::Diagnostic;
use crate::signature::{Module, Program, Site};
use crate::source::FileId;
use crate::syntax::{Node, NodeId, Tree};
use crate::types::{Kind, LOCAL, Type, Types};

/// What differs between the modes.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// What has no annotation or context is an open variable, writes widen it, and calls undo refinements by their
    /// effects. Otherwise it is an error, and a variable's or literal's type is fixed where it is made.
    pub infers: bool,
    /// Reading by index may give `undefined`.
    pub checks_indexes: bool,
    /// A hook and a plain function do not stand for each other.
    pub checks_hooks: bool,
}

/// The types of the code in the file being checked, on demand.
pub trait Host<'a>: Sized {
    /// An expression's type. The hint counts only the first time that it is asked for.
    fn expression(solver: &mut Solver<'a, Self>, node: NodeId, hint: Option<Type>) -> Type;

    /// A call's argument. While `provisional`, the parts that need a hint are left as placeholders.
    fn argument(solver: &mut Solver<'a, Self>, source: Source, node: NodeId, hint: Type, provisional: bool) -> Type;

    /// The general type of what a `Binding` declares.
    fn declared(solver: &mut Solver<'a, Self>, binding: NodeId) -> Type;

    /// The type of a `Param` or `Field` that has no annotation, or the result of such a `Function`.
    fn inferred(solver: &mut Solver<'a, Self>, node: NodeId) -> Type;

    /// Checks a function that only its own body types.
    fn open_function(solver: &mut Solver<'a, Self>, function: NodeId) -> Option<OpenFunction>;

    /// An expression's type, if it has been worked out.
    fn known(solver: &Solver<'a, Self>, node: NodeId) -> Option<Type>;
}

pub struct Solver<'a, H> {
    pub types: Types<'a>,
    pub program: &'a dyn Program,
    pub builtins: &'a Builtins,
    pub file: FileId,
    pub module: &'a Module,
    pub tree: &'a Tree,
    pub climber: Climber<'a>,
    pub policy: Policy,
    pub host: H,
    pub diagnostics: Vec<Diagnostic>,
    /// Local annotations that apply a type to arguments, to be validated once nothing is half lowered.
    pub applications: Vec<(NodeId, Type)>,
    memo: memo::Memo,
    relation: subtype::Relation,
    graph: graph::Graph<'a>,
    knowledge: infer::Knowledge<'a>,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn new(
        types: Types<'a>,
        program: &'a dyn Program,
        builtins: &'a Builtins,
        file: FileId,
        policy: Policy,
        host: H,
    ) -> Self {
        let module = program.module(file);
        Self {
            types,
            program,
            builtins,
            file,
            module,
            tree: &module.tree,
            climber: Climber::new(&module.tree, &module.bindings),
            policy,
            host,
            diagnostics: Vec::new(),
            applications: Vec::new(),
            memo: memo::Memo::default(),
            relation: subtype::Relation::default(),
            graph: graph::Graph::default(),
            knowledge: infer::Knowledge::default(),
        }
    }

    #[inline]
    pub fn kind(&self, ty: Type) -> Kind<'a> {
        self.types.kind(ty)
    }

    /// The kind of a type once it is resolved.
    #[inline]
    pub fn shape(&mut self, ty: Type) -> Kind<'a> {
        let resolved = self.resolve(ty);
        self.kind(resolved)
    }

    /// The members of a type's union, resolved: itself alone if it is no union, and none if it is empty.
    pub fn members(&mut self, ty: Type) -> crate::types::TypeList {
        let ty = self.resolve(ty);
        match self.kind(ty) {
            Kind::Union(members) => members.into(),
            Kind::Never => Default::default(),
            _ => [ty][..].into(),
        }
    }

    /// The union of what `change` makes of each member.
    pub fn map_members(&mut self, ty: Type, mut change: impl FnMut(&mut Self, Type) -> Type) -> Type {
        let ty = self.resolve(ty);
        match self.kind(ty) {
            Kind::Union(members) => {
                let changed: crate::types::TypeList = members.iter().map(|&member| change(self, member)).collect();
                if *changed == *members { ty } else { self.types.union(&changed) }
            }
            Kind::Never => ty,
            _ => change(self, ty),
        }
    }

    #[inline]
    pub fn module_of(&self, file: FileId) -> &'a Module {
        // Following names from file to file may recurse without looking at any type.
        self.types.meter.step();
        if file == LOCAL { self.module } else { self.program.module(file) }
    }

    pub fn tree_of(&self, file: FileId) -> &'a Tree {
        &self.module_of(file).tree
    }

    pub fn node_at(&self, site: Site) -> Node {
        self.tree_of(site.file)[site.node]
    }

    pub fn parent_of(&self, site: Site) -> Option<Site> {
        Some(Site { node: self.module_of(site.file).bindings.parent(site.node)?, ..site })
    }

    pub fn real_file(&self, file: FileId) -> FileId {
        if file == LOCAL { self.file } else { file }
    }

    /// Whether two sites are one declaration, whichever side each is seen from.
    pub fn same_site(&self, one: Site, other: Site) -> bool {
        one.node == other.node && self.real_file(one.file) == self.real_file(other.file)
    }
}
