//! Checks on annotations that must wait until the types they mention are whole.

use crate::check::Checker;
use crate::signature::Site;
use crate::solve::Demand;
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, LOCAL, Type, local};

impl Checker<'_> {
    pub(in crate::check) fn check_type_declaration(&mut self, node: NodeId) {
        self.check_type_params(self.type_param_nodes(local(node)));
        match self.tree[node] {
            Node::TypeAlias { aliased, .. } => _ = self.annotation(LOCAL, aliased),
            Node::OpaqueType { lower, upper, hidden, .. } => {
                let bounds: Vec<_> = [lower, hidden, upper]
                    .into_iter()
                    .flatten()
                    .map(|part| (self.annotation(LOCAL, part), part))
                    .collect();
                for pair in bounds.windows(2) {
                    self.require(pair[0].0, pair[1].0, pair[0].1, Demand::Bound);
                }
            }
            _ => {}
        }
    }

    pub(in crate::check) fn check_type_params(&mut self, params: &[NodeId]) {
        for &node in params {
            let param = self.type_param(local(node));
            if let (Some(default), Node::TypeParam { default: Some(at), .. }) = (param.default, self.tree[node]) {
                self.require(default, param.bound, at, Demand::Bound);
            }
        }
    }

    pub(in crate::check) fn validate_applications(&mut self) {
        for (node, ty) in std::mem::take(&mut self.applications) {
            match self.kind(ty) {
                Kind::Alias(site, args) | Kind::Instance(site, args) | Kind::Opaque(site, args) => {
                    self.check_bounds(node, site, args)
                }
                _ => self.validate_operator(node, ty),
            }
        }
    }

    fn check_bounds(&mut self, usage: NodeId, site: Site, args: &[Type]) {
        let tree = self.tree;
        let (Node::TypeReference { type_args: Some(written), .. } | Node::Heritage { type_args: Some(written), .. }) =
            tree[usage]
        else {
            return;
        };
        let Node::TypeArguments { items } = tree[written] else { return };
        let pairs = self.arguments_of(site, args);
        for ((param, &arg), &node) in self.class_type_params(site).into_iter().zip(args).zip(tree.list(items)) {
            // Flow checks a generic argument only where its declaration is instantiated.
            if param.bound != Type::UNKNOWN && !arg.has_param() && !matches!(tree[node], Node::InferType { .. }) {
                let bound = self.types.substitute(param.bound, &pairs);
                self.require(arg, bound, node, Demand::Bound);
            }
        }
    }
}
