//! Where a type parameter marked `out` or `in`, and the `this` type, may stand.
//!
//! The check starts at each use of such a parameter and climbs to its declaration, so other code costs nothing.

use crate::bind::SymbolKind;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::solve::{Entity, Meaning, is_munged};
use crate::source::names;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    Output,
    Input,
    Both,
}

impl Position {
    fn of(flags: Flags) -> Self {
        match (flags.contains(Flags::COVARIANT), flags.contains(Flags::CONTRAVARIANT)) {
            (true, false) => Self::Output,
            (false, true) => Self::Input,
            _ => Self::Both,
        }
    }

    fn within(self, outer: Self) -> Self {
        match (self, outer) {
            (Self::Both, _) | (_, Self::Both) => Self::Both,
            _ if self == outer => Self::Output,
            _ => Self::Input,
        }
    }

    fn describe(self) -> &'static str {
        match self {
            Self::Output => "read",
            Self::Input => "written",
            Self::Both => "both read and written",
        }
    }
}

impl Checker<'_> {
    pub(super) fn review_variance(&mut self, reference: NodeId, name: NodeId) {
        let bindings = &self.module.bindings;
        let Some(symbol) = bindings.symbol_of(name).map(|id| bindings.symbol(id)) else { return };
        if symbol.kind == SymbolKind::TypeParam
            && let Some(param) = self.parent(symbol.declarations[0])
            && let Node::TypeParam { flags, .. } = self.tree[param]
            && Position::of(flags) != Position::Both
            && let Some(owner) = self.parent(param).filter(|&it| !matches!(self.tree[it], Node::Signature { .. }))
        {
            self.check_position(reference, symbol.name.as_str(), Position::of(flags), owner);
        }
    }

    pub(super) fn review_function_type_params(&mut self, signature: NodeId, params: &[NodeId]) {
        if matches!(self.parent_node(signature), Node::Function { flags, .. } | Node::FunctionType { flags, .. } if flags.contains(Flags::COMPONENT))
        {
            return;
        }
        for &param in params {
            if matches!(self.tree[param], Node::TypeParam { flags, .. } if Position::of(flags) != Position::Both) {
                let message = "Only the type parameters of a class, interface or type can have a variance.";
                self.report(param, Code::UnsupportedVarianceAnnotation, message);
            }
        }
    }

    pub(super) fn check_position(&mut self, usage: NodeId, name: &str, allowed: Position, owner: NodeId) {
        if let Some(found) = self.position_in(usage, owner).filter(|&found| found != allowed) {
            let message = format!("`{name}` may only be {}, but here it is {}.", allowed.describe(), found.describe());
            self.report(usage, Code::IncompatibleVariance, message);
        }
    }

    /// A type's position in a declaration; none where variance is not checked.
    fn position_in(&mut self, usage: NodeId, owner: NodeId) -> Option<Position> {
        let (mut inner, mut position) = (usage, Position::Output);
        while inner != owner {
            let outer = self.parent(inner)?;
            position = position.within(self.position_of_part(inner, outer, owner)?);
            inner = outer;
        }
        Some(position)
    }

    fn position_of_part(&mut self, part: NodeId, whole: NodeId, owner: NodeId) -> Option<Position> {
        let tree = self.tree;
        let output_if = |holds: bool| holds.then_some(Position::Output);
        match tree[whole] {
            Node::MaybeType { .. }
            | Node::UnionType { .. }
            | Node::IntersectionType { .. }
            | Node::TypeReference { .. }
            | Node::Heritage { .. }
            | Node::TypeGuard { .. }
            | Node::Spread { .. }
            | Node::CallSignature { .. }
            | Node::InternalSlot { .. }
            | Node::ReadonlyType { .. }
            | Node::Interface { name: None, .. } => Some(Position::Output),
            Node::ArrayType { .. } if self.is_made_readonly(whole) => Some(Position::Output),
            Node::ArrayType { .. } | Node::TypeParam { .. } => Some(Position::Both),
            Node::Param { annotation, .. } => (annotation == Some(part)).then_some(Position::Input),
            Node::Signature { this_param, .. } => output_if(this_param != Some(part)),
            Node::FunctionType { flags, .. } => output_if(!flags.contains(Flags::COMPONENT)),
            Node::Function { signature, .. } => output_if(signature == part),
            Node::Method { key, .. } => {
                output_if(tree.name(key) != Some(names::CONSTRUCTOR) && !self.is_hidden(whole, key))
            }
            Node::Field { key, .. } if self.is_hidden(whole, key) => None,
            Node::Field { annotation: Some(annotation), .. } if annotation != part => None,
            Node::Indexer { key, .. } if key == part => Some(Position::Both),
            Node::Field { flags, .. } | Node::Indexer { flags, .. } | Node::TupleElement { flags, .. } => {
                Some(if self.is_made_readonly(self.parent(whole)?) { Position::Output } else { Position::of(flags) })
            }
            Node::ObjectType { members: parts, .. } | Node::TupleType { elements: parts, .. } => {
                let spreads = tree.list(parts).iter().any(|&it| matches!(tree[it], Node::Spread { .. }));
                let is_copied = matches!(tree[part], Node::Spread { argument } if self.names_type_param(argument));
                output_if(!is_copied && (!spreads || self.is_made_readonly(whole)))
            }
            Node::TypeArguments { items } => {
                let at = tree.list(items).iter().position(|&it| it == part)?;
                self.position_of_argument(self.parent(whole)?, part, at)
            }
            _ => output_if(whole == owner && !matches!(tree[part], Node::TypeParam { .. })),
        }
    }

    fn position_of_argument(&mut self, application: NodeId, argument: NodeId, at: usize) -> Option<Position> {
        let (Node::TypeReference { name, .. } | Node::Heritage { target: name, .. }) = self.tree[application] else {
            return None;
        };
        let is_readonly = self.is_made_readonly(application);
        match self.global_type_name(application) {
            Some("Class" | "$ReadOnlyArray" | "$ReadOnlySet") => return Some(Position::Output),
            Some("$ReadOnlyWeakSet") => return Some(Position::Both),
            Some("$ReadOnlyMap" | "$ReadOnlyWeakMap") => {
                return Some(if at == 0 { Position::Both } else { Position::Output });
            }
            Some("Readonly" | "$ReadOnly") => return (!self.names_type_param(argument)).then_some(Position::Output),
            Some("Partial" | "Required" | "$Exact") => {
                return (is_readonly && !self.names_type_param(argument)).then_some(Position::Output);
            }
            Some("Omit") => return (!is_readonly).then_some(Position::Both),
            _ => {}
        }
        let entity = self.entity(LOCAL, name, Meaning::Type)?;
        let declaration = match entity {
            Entity::Declared(binding) if self.is_type_only(entity) => self.parent_of(binding)?,
            _ => self.generic_class_of(entity)?,
        };
        self.type_param_nodes(declaration).get(at)?;
        match Position::of(self.variance_of(declaration, at)) {
            Position::Both if is_readonly => None,
            position => Some(position),
        }
    }

    fn generic_class_of(&mut self, entity: Entity) -> Option<Site> {
        let value = self.entity_value(entity);
        if let Kind::GenericClass(site) = self.shape(value) { Some(site) } else { None }
    }

    /// Whether a type is what `Readonly` applies to, or lends its members to that.
    fn is_made_readonly(&self, ty: NodeId) -> bool {
        let mut inner = ty;
        while let Some(outer) = self.parent(inner) {
            match (self.tree[outer], self.global_type_name(outer)) {
                (Node::ReadonlyType { .. }, _) | (_, Some("Readonly" | "$ReadOnly")) => return true,
                (Node::Spread { .. } | Node::UnionType { .. } | Node::IntersectionType { .. }, _)
                | (Node::TypeArguments { .. } | Node::ObjectType { .. } | Node::TupleType { .. }, _)
                | (_, Some("Partial" | "Required" | "$Exact" | "Omit")) => inner = outer,
                _ => return false,
            }
        }
        false
    }

    /// The name that a `TypeReference` applies, if the file does not declare it.
    pub(super) fn global_type_name(&self, node: NodeId) -> Option<&'static str> {
        let Node::TypeReference { name, .. } = self.tree[node] else { return None };
        self.tree.name(name).filter(|_| self.module.bindings.symbol_of(name).is_none()).map(|it| it.as_str())
    }

    fn names_type_param(&self, node: NodeId) -> bool {
        let bindings = &self.module.bindings;
        match self.tree[node] {
            Node::KeywordType { .. } => true,
            Node::TypeReference { name, type_args: None } => {
                bindings.symbol_of(name).is_none_or(|id| bindings.symbol(id).kind == SymbolKind::TypeParam)
            }
            _ => false,
        }
    }

    /// Whether `munge_underscores` keeps a class's member from its users.
    pub(super) fn is_hidden(&self, member: NodeId, key: NodeId) -> bool {
        self.module.munges_underscores
            && self.tree.name(key).is_some_and(is_munged)
            && matches!(self.parent_node(member), Node::Class { .. })
    }
}
