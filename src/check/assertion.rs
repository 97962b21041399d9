//! What a call shows by returning: TypeScript's `asserts x`, `asserts x is T`, and functions that never return.

use super::Checker;
use crate::bind::Claim;
use crate::signature::Site;
use crate::solve::Test;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Function, Kind, Type};

impl<'a> Checker<'a> {
    /// The test that a claim stands for, if the callee's type bears it out.
    pub(super) fn claimed_test(&mut self, call: NodeId, claim: Claim) -> Option<Test<'a>> {
        let result = self.expression(call, None);
        match claim {
            Claim::Returns => (result == Type::NEVER || self.callee_of(call).is_some_and(|it| self.always_throws(it)))
                .then_some(Test::Is { ty: Type::NEVER, one_sided: true }),
            Claim::Condition(test) => (self.assertion_of(call)? == (0, None)).then(|| self.test_of(test))?,
            Claim::Argument(position) => match self.assertion_of(call)? {
                (subject, Some(ty)) if subject == position => Some(Test::Is { ty, one_sided: true }),
                _ => None,
            },
        }
    }

    fn callee_of(&mut self, call: NodeId) -> Option<&'a Function<'a>> {
        let Node::Call { callee, .. } = self.tree[call] else { return None };
        let callee = self.host.node_types[callee].or_else(|| Some(self.host.links.get(&callee)?.ty))?;
        let callee = self.resolve(callee);
        let signature = *self.call_signatures(callee).first()?;
        if let Kind::Function(function) = self.kind(signature) { Some(function) } else { None }
    }

    /// The position of the argument that a call asserts something of, and the type if it is not mere truth.
    fn assertion_of(&mut self, call: NodeId) -> Option<(u32, Option<Type>)> {
        let function = self.callee_of(call)?;
        if self.throws_for_nothing(function) {
            return Some((0, None));
        }
        let origin = function.origin?;
        let tree = self.tree_of(origin.file);
        let (Node::Function { signature, .. }
        | Node::FunctionType { signature, .. }
        | Node::CallSignature { signature, .. }) = tree[origin.node]
        else {
            return None;
        };
        let Node::Signature { params, returns: Some(returns), .. } = tree[signature] else { return None };
        let Node::TypeGuard { subject, guarded, flags } = tree[returns] else { return None };
        let is_subject = |&param: &NodeId| matches!(tree[param], Node::Param { pattern: Some(name), .. } if tree.name(name) == tree.name(subject));
        let position = tree.list(params).iter().position(is_subject).filter(|_| flags.contains(Flags::ASSERTS))?;
        let Some(guarded) = guarded else { return Some((position as u32, None)) };
        let asserted = self.annotation(origin.file, guarded);
        Some((position as u32, Some(self.with_arguments(asserted, origin, call)?)))
    }

    /// A type parameter of the asserted type stands for what the parameter of that type is given.
    fn with_arguments(&mut self, asserted: Type, function: Site, call: NodeId) -> Option<Type> {
        if !asserted.has_param() {
            return Some(asserted);
        }
        let (Node::Call { args, .. }, declared) = (self.tree[call], self.function_type(function)) else { return None };
        let Kind::Function(function) = self.kind(declared) else { return None };
        let mut pairs = Vec::new();
        for (param, &argument) in function.params.iter().zip(self.tree.list(args)) {
            if matches!(self.kind(param.ty), Kind::Param(..)) {
                let given = self.expression(argument, None);
                pairs.push((param.ty, self.fix_literals(given)));
            }
        }
        Some(self.types.substitute(asserted, &pairs)).filter(|ty| !ty.has_param() && !ty.has_var())
    }
}
