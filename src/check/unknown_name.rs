//! Names that nothing declares, in infer mode. Plain JavaScript gets globals in many ways that we cannot see.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::diagnostic::Code;
use crate::signature::is_script;
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId, UnaryOp};
use crate::types::Type;

/// The globals that a misspelt name is compared with, beside the file's own names.
const COMMON_GLOBALS: &str = "Array Boolean Buffer Date Error JSON Map Math Number Object Promise RegExp Set String Symbol TypeError \
    arguments clearInterval clearTimeout console document exports fetch globalThis localStorage module navigator parseFloat parseInt process \
    require setInterval setTimeout undefined window";

/// What one walk over the file tells of its globals.
#[derive(Default)]
pub(super) struct GlobalUse {
    /// Tested with `typeof`, or assigned.
    vouched: FxHashSet<Name>,
    /// Where each name is first used. It is reported there alone.
    first_uses: FxHashMap<Name, NodeId>,
    is_module: bool,
}

impl Checker<'_> {
    pub(super) fn unknown_name(&mut self, node: NodeId, name: Name) -> Type {
        if self.host.global_use.is_none() {
            self.host.global_use = Some(self.survey_globals());
        }
        let Some(usage) = &self.host.global_use else { return Type::ANY };
        // Bundlers replace names such as `__DEV__` and `VERSION`.
        let is_replaced = name.as_str().starts_with("__") || !name.as_str().contains(char::is_lowercase);
        if is_replaced || name == names::GLOBAL_THIS || usage.vouched.contains(&name) {
            return Type::ANY;
        }
        let is_module = usage.is_module;
        if usage.first_uses.get(&name).is_some_and(|&first| first != node) || self.is_written_anywhere(name) {
            return Type::ANY;
        }
        let bindings = &self.module.bindings;
        let visible = bindings.symbol_ids().map(|id| bindings.symbol(id).name);
        let candidates = visible.chain(COMMON_GLOBALS.split_whitespace().map(Name::new));
        let nearest = self.nearest_name(name, |_| candidates);
        // Scripts share their top-level names with each other.
        if is_module || nearest.is_some() {
            let advice = nearest.map_or_else(String::new, |nearest| format!(" Did you mean `{nearest}`?"));
            self.report(node, Code::CannotResolveName, format!("Cannot find the name `{name}`.{advice}"));
        }
        Type::ANY
    }

    fn survey_globals(&self) -> GlobalUse {
        let tree = self.tree;
        let mut usage = GlobalUse { is_module: !is_script(tree), ..GlobalUse::default() };
        let mut pending = vec![tree.root];
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::Unary { op: UnaryOp::TypeOf, argument: name } | Node::Assign { target: name, op: None, .. } => {
                    usage.vouched.extend(tree.name(name))
                }
                Node::TypeReference { .. } | Node::TypeofType { .. } => continue,
                Node::Identifier { name } if self.module.bindings.symbol_of(node).is_none() => {
                    let first = usage.first_uses.entry(name).or_insert(node);
                    if tree.span(node) < tree.span(*first) {
                        *first = node;
                    }
                }
                _ => {}
            }
            tree.for_each_child(node, |child| pending.push(child));
        }
        usage
    }
}
