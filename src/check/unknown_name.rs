//! Names that nothing declares, in infer mode. Plain JavaScript gets globals in many ways that we cannot see.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::diagnostic::Code;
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
    /// The likely meaning of each name that has been asked about.
    nearest: FxHashMap<Name, Option<Name>>,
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
        let (is_module, known) = (usage.is_module, usage.nearest.get(&name).copied());
        if self.is_written_anywhere(name) {
            return Type::ANY;
        }
        let bindings = &self.module.bindings;
        let visible = bindings.symbol_ids().map(|id| bindings.symbol(id).name);
        let candidates = visible.chain(COMMON_GLOBALS.split_whitespace().map(Name::new));
        let nearest = known.unwrap_or_else(|| self.nearest_name(name, |_| candidates));
        self.host.global_use.get_or_insert_default().nearest.insert(name, nearest);
        // Scripts share their top-level names with each other.
        if is_module || nearest.is_some() {
            let advice = nearest.map_or_else(String::new, |nearest| format!(" Did you mean `{nearest}`?"));
            self.report(node, Code::CannotResolveName, format!("Cannot find the name `{name}`.{advice}"));
        }
        Type::ANY
    }

    fn survey_globals(&self) -> GlobalUse {
        let tree = self.tree;
        let (mut usage, mut pending) = (GlobalUse::default(), vec![tree.root]);
        while let Some(node) = pending.pop() {
            match tree[node] {
                Node::Unary { op: UnaryOp::TypeOf, argument: name } | Node::Assign { target: name, op: None, .. } => {
                    usage.vouched.extend(tree.name(name))
                }
                Node::Import { .. }
                | Node::ExportDeclaration { .. }
                | Node::ExportDefault { .. }
                | Node::ExportList { .. }
                | Node::Identifier { name: names::REQUIRE | names::MODULE | names::EXPORTS } => usage.is_module = true,
                _ => {}
            }
            tree.for_each_child(node, |child| pending.push(child));
        }
        usage
    }
}
