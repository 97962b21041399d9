//! `unused-promise`: a promise that is dropped with nothing to handle its failure.

use crate::check::Checker;
use crate::diagnostic::Code;
use crate::solve::Builtin;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type};

impl Checker<'_> {
    /// Reviews an expression whose value is thrown away.
    pub(super) fn review_discarded(&mut self, node: NodeId) {
        match self.tree[node] {
            Node::Logical { left: one, right: other, .. }
            | Node::Conditional { consequent: one, alternate: other, .. } => {
                self.review_discarded(one);
                self.review_discarded(other);
            }
            Node::Assign { .. } | Node::LogicalAssign { .. } => {}
            _ if self.handles_rejection(node) => {}
            _ => {
                let Some(ty) = self.reviewed_type(node) else { return };
                if self.bounded_members(ty).into_iter().any(|member| self.is_promise_instance(member)) {
                    let message =
                        "This promise is not used. `await` it, store it, or handle its failure with `.catch`.";
                    self.report(node, Code::UnusedPromise, message);
                }
            }
        }
    }

    fn handles_rejection(&self, node: NodeId) -> bool {
        let tree = self.tree;
        let Node::Call { callee, args, .. } = tree[node] else { return false };
        let Node::Member { property, .. } = tree[callee] else { return false };
        match tree.name(property).map(|name| name.as_str()) {
            Some("catch" | "finally") => !args.is_empty(),
            Some("then") => tree.list(args).len() > 1,
            _ => false,
        }
    }

    fn is_promise_instance(&mut self, ty: Type) -> bool {
        let (Kind::Instance(site, _), Some(promise)) = (self.kind(ty), self.builtins.site(Builtin::Promise)) else {
            return false;
        };
        // A class with an untyped ancestor gives `any` to every class.
        self.same_site(site, promise) || self.arguments_for(ty, promise).is_some_and(|args| !args.contains(&Type::ANY))
    }
}
