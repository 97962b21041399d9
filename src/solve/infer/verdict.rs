//! Which errors stand. A false alarm costs more than a miss, so a use is wrong only if it is wrong for everything
//! that may reach it, and we know all that may. `null` and `undefined` are the exception: one is enough.

use super::trail::Point;
use crate::diagnostic::{Code, Diagnostic};
use crate::signature::{Holder, Site};
use crate::solve::subtype::Pairing;
use crate::solve::tags::SCANNED_MEMBERS;
use crate::solve::{Host, Solver};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type};

#[derive(Clone, Copy)]
pub(in crate::solve) enum Doubt {
    /// The variable may also hold what a caller passes.
    Variable(Type),
    /// The object may turn out to be open.
    Object(Site, Holder),
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(in crate::solve) fn note_satisfied(&mut self, at: NodeId, code: Code) {
        self.knowledge.satisfied.insert((self.point_at(at), code));
    }

    pub(in crate::solve) fn note_nullish_use(&mut self, at: NodeId) {
        self.knowledge.nullish_uses.insert(self.point_at(at), at);
    }

    pub(in crate::solve) fn doubt_variable(&mut self, var: Type, at: NodeId, code: Code) {
        self.knowledge.doubts.push((self.point_at(at), code, Doubt::Variable(var)));
    }

    /// Call it once the graph is whole.
    pub fn reach_verdicts(&mut self) {
        let accused: rustc_hash::FxHashSet<_> = self.diagnostics.iter().map(|it| (Point::of(it), it.code)).collect();
        for (point, code, doubt) in std::mem::take(&mut self.knowledge.doubts) {
            let is_excused = accused.contains(&(point, code))
                && match doubt {
                    Doubt::Variable(var) => self.is_saturated() || self.may_hold_unknown(var),
                    Doubt::Object(site, holder) => self.is_open(site, holder),
                };
            if is_excused {
                self.knowledge.satisfied.insert((point, code));
            }
        }
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.retain(|it| {
            self.nullish_use_of(it).is_some() || !self.knowledge.satisfied.contains(&(Point::of(it), it.code))
        });
        self.diagnostics = diagnostics;
        self.note_reported_reads();
    }

    /// Where an error stands, if it is for a use of `null` or `undefined`.
    pub fn nullish_use_of(&self, diagnostic: &Diagnostic) -> Option<NodeId> {
        let is_of_use = matches!(diagnostic.code, Code::IncompatibleUse | Code::NotAFunction);
        self.knowledge.nullish_uses.get(&Point::of(diagnostic)).copied().filter(|_| is_of_use)
    }

    /// Whether a value is declared as some function, with no word on how to call it.
    pub(in crate::solve) fn inherits_from_function(&mut self, ty: Type) -> bool {
        let instance = self.instance_of_class(ty).unwrap_or(ty);
        let Kind::Instance(site, args) = self.shape(instance) else { return false };
        self.is_builtin(site, crate::solve::Builtin::Function)
            || (instance == ty
                && self
                    .supertypes(site, args)
                    .into_iter()
                    .any(|it| !self.hint_functions(it).is_empty() || self.inherits_from_function(it)))
    }

    /// Whether a parameter is that of a built-in collection for its elements. Those that it holds so far do not limit it.
    pub(in crate::solve) fn takes_any_element(&mut self, pairing: &Pairing) -> bool {
        let Some(site) = pairing.origin.filter(|site| {
            self.module_of(site.file).is_builtin && !self.is_typescript(site.file) && !pairing.expected.has_var()
        }) else {
            return false;
        };
        if pairing.found == Type::NULL && !self.members(pairing.expected).iter().any(|it| it.is_nullish()) {
            return false;
        }
        let Node::Param { annotation: Some(annotation), .. } = self.node_at(site) else { return false };
        let declared = self.annotation(site.file, annotation);
        let declared = self.element_type(declared).unwrap_or(declared);
        matches!(self.kind(declared), Kind::Param(param, _) if self.type_param(param).bound == Type::UNKNOWN)
    }

    /// The members of a value that fit a type, if any do; else the value as it is.
    pub(in crate::solve) fn fitting_part(&mut self, found: Type, expected: Type, at: NodeId) -> Type {
        let mut members = self.members(found);
        if members.len() < 2 {
            return found;
        }
        if members.len() > SCANNED_MEMBERS && !found.has_var() && self.is_subtype(found, expected) {
            self.note_satisfied(at, Code::IncompatibleType);
            return self.resolve(found);
        }
        members.retain(|member| self.is_subtype(*member, expected));
        if members.is_empty() {
            return found;
        }
        self.note_satisfied(at, Code::IncompatibleType);
        self.types.union(&members)
    }
}
