//! A call whose result is a type alias must satisfy the bounds of that alias's defaulted parameters.
//!
//! Library definitions use this to validate a call after inference, as `createElement`'s props are validated.

use crate::check::Checker;
use crate::solve::Demand;
use crate::syntax::NodeId;
use crate::types::{Kind, Type};

impl Checker<'_> {
    pub(super) fn check_result_bounds(&mut self, call: NodeId, callee: NodeId) {
        let Kind::Alias(site, args @ [_, _, ..]) = self.kind(self.known_type(call)) else { return };
        for (param, &arg) in self.class_type_params(site).into_iter().zip(args) {
            let Some(default) = param.default.filter(|it| it.has_param() && param.bound != Type::UNKNOWN) else {
                continue;
            };
            let pairs = self.arguments_of(site, args);
            if !arg.has_param() && self.types.substitute(default, &pairs) == arg {
                let bound = self.types.substitute(param.bound, &pairs);
                self.require(arg, bound, callee, Demand::Bound);
            }
        }
    }
}
