//! The fixture that all of this layer's tests go through.

mod constructors;
mod control_flow;
mod refinements;
mod scopes;

use super::{Bindings, Invalidation, Predicate, PredicateId, SymbolId, Value, ValueId, Values, bind, trace_values};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Node, NodeId, ParseOptions, Tree, UnaryOp, parse};

/// A parsed, bound and traced program. In it, a unary `+` marks an expression that a test asks about.
struct Fixture {
    source: String,
    tree: Tree,
    bindings: Bindings,
    values: Values,
    diagnostics: Vec<Diagnostic>,
}

impl Fixture {
    fn new(source: &str) -> Self {
        Self::traced(source, Invalidation::Syntactic)
    }

    fn traced(source: &str, invalidation: Invalidation) -> Self {
        assert_eq!(parse(source, &ParseOptions::default()).diagnostics, [], "{source}");
        Self::recovered(source, invalidation)
    }

    fn recovered(source: &str, invalidation: Invalidation) -> Self {
        let tree = parse(source, &ParseOptions::default()).tree;
        let (bindings, mut diagnostics) = bind(&tree);
        let (values, traced) = trace_values(&tree, &bindings, invalidation);
        diagnostics.extend(traced);
        Self { source: source.to_owned(), tree, bindings, values, diagnostics }
    }

    fn text(&self, node: NodeId) -> &str {
        let span = self.tree.span(node);
        &self.source[span.start as usize..span.end as usize]
    }

    /// The nodes that `wanted` picks, outermost and leftmost first.
    fn nodes(&self, wanted: impl Fn(Node) -> bool) -> Vec<NodeId> {
        let (mut found, mut pending) = (Vec::new(), vec![self.tree.root]);
        while let Some(node) = pending.pop() {
            found.extend(wanted(self.tree[node]).then_some(node));
            let first_child = pending.len();
            self.tree.for_each_child(node, |child| pending.push(child));
            pending[first_child..].reverse();
        }
        found
    }

    fn marked(&self) -> Vec<NodeId> {
        let operand = |node| match self.tree[node] {
            Node::Unary { op: UnaryOp::Plus, argument } => Some(argument),
            _ => None,
        };
        self.nodes(|_| true).into_iter().filter_map(operand).collect()
    }

    /// The symbol of the last use or declaration of a name.
    fn symbol(&self, name: &str) -> SymbolId {
        let names = self.nodes(|node| matches!(node, Node::Identifier { .. } | Node::Binding { .. }));
        let last = names.into_iter().rfind(|&node| self.text(node) == name).unwrap();
        self.bindings.symbol_of(last).unwrap()
    }

    /// Each as its code and the text that it points to.
    fn describe(&self, diagnostics: &[Diagnostic]) -> Vec<String> {
        let mut sorted = diagnostics.to_vec();
        sorted.sort_by_key(|diagnostic| diagnostic.span);
        let text = |diagnostic: &Diagnostic| &self.source[diagnostic.span.start as usize..diagnostic.span.end as usize];
        sorted.iter().map(|diagnostic| format!("{} {}", diagnostic.code.as_str(), text(diagnostic))).collect()
    }

    /// What a write assigns, where that is written beside it.
    fn assigned(&self, write: NodeId) -> &str {
        match self.tree[self.bindings.parent(write).unwrap()] {
            Node::Assign { value, .. } | Node::LogicalAssign { value, .. } => self.text(value),
            Node::Declarator { value: Some(value), .. } => self.text(value),
            _ => self.text(write),
        }
    }

    /// A variable or path stands for its general type, `=v` for a write, and `[p]` and `[!p]` for tests.
    fn show(&self, value: ValueId) -> String {
        self.show_inside(value, &mut Vec::new())
    }

    fn show_inside(&self, id: ValueId, heads: &mut Vec<ValueId>) -> String {
        match self.values.value(id) {
            Value::Unreachable => "unreachable".to_owned(),
            Value::General(symbol) => self.bindings.symbol(symbol).name.to_string(),
            Value::Uninitialized(_) => "unset".to_owned(),
            Value::Undeclared(_) => "undeclared".to_owned(),
            Value::Write(node) => format!("={}", self.assigned(node)),
            Value::Read(node) => self.text(node).to_owned(),
            Value::Join(left, right) => {
                format!("({} | {})", self.show_inside(left, heads), self.show_inside(right, heads))
            }
            Value::Refined { value, predicate, holds } => {
                format!(
                    "{}[{}{}]",
                    self.show_inside(value, heads),
                    if holds { "" } else { "!" },
                    self.show_test(predicate)
                )
            }
            Value::LoopHead { .. } if heads.contains(&id) => "head".to_owned(),
            Value::LoopHead { entry, back } => {
                heads.push(id);
                format!("loop({}, {})", self.show_inside(entry, heads), self.show_inside(back, heads))
            }
            Value::AfterCall { value, call, .. } => {
                format!("{} after {}", self.show_inside(value, heads), self.text(call))
            }
            Value::Sibling { binding, source } => {
                format!("{} of {}", self.text(binding), self.show_inside(source, heads))
            }
        }
    }

    fn show_test(&self, predicate: PredicateId) -> String {
        match self.values.predicate(predicate) {
            Predicate::TypeOf(name) => format!("typeof {name}"),
            Predicate::Equals(other) => format!("is {}", self.text(other)),
            Predicate::InstanceOf(class) => format!("instanceof {}", self.text(class)),
            Predicate::HasKey(name) => format!("has {name}"),
            Predicate::Property { name, test, optional } => {
                format!("{}.{name} {}", if optional { "?" } else { "" }, self.show_test(test))
            }
            Predicate::Guard { call, .. } => self.text(call).to_owned(),
            Predicate::Matches(pattern) => format!("matches {}", self.text(pattern)),
            simple => format!("{simple:?}").to_lowercase(),
        }
    }

    /// What reaches each marked expression, or `-` for nothing known.
    fn reads(&self) -> String {
        let show = |node| self.values.reaching(node).map_or("-".to_owned(), |value| self.show(value));
        self.marked().into_iter().map(show).collect::<Vec<_>>().join(", ")
    }
}

/// Checks the marked reads of a body in which `x`, `y`, `o` and `c` are parameters.
#[track_caller]
fn assert_traced(invalidation: Invalidation, body: &str, expected: &str) {
    let fixture = Fixture::traced(&format!("async function* main(x, y, o, c) {{ {body} }}"), invalidation);
    assert_eq!(fixture.reads(), expected, "{body}");
}

#[track_caller]
fn assert_reads(body: &str, expected: &str) {
    assert_traced(Invalidation::Syntactic, body, expected);
}

#[track_caller]
fn assert_inferred_reads(body: &str, expected: &str) {
    assert_traced(Invalidation::ByEffect, body, expected);
}

#[track_caller]
fn assert_errors(source: &str, expected: &[&str]) {
    let fixture = Fixture::new(source);
    assert_eq!(fixture.describe(&fixture.diagnostics), expected, "{source}");
}
