//! The `uninitialized-instance-property` lint: fields that a constructor may leave unset, or use before it sets them.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId, Tree};

/// Checks one `Class`. `admits_undefined` says whether the type of a `Field` does, which excuses that field.
pub fn uninitialized_instance_properties(
    tree: &Tree,
    class: NodeId,
    mut admits_undefined: impl FnMut(NodeId) -> bool,
) -> Vec<Diagnostic> {
    let Node::Class { members, flags, .. } = tree[class] else { return Vec::new() };
    if flags.contains(Flags::DECLARE) {
        return Vec::new();
    }
    let (mut required, mut initializers, mut constructor) = (Vec::new(), Vec::new(), None);
    for &member in tree.list(members) {
        match tree[member] {
            Node::Field { key, value, flags, .. } if !flags.intersects(Flags::STATIC | Flags::DECLARE) => {
                let Some(name) = tree.name(key) else { continue };
                initializers.extend(value.map(|value| (name, value)));
                if !flags.intersects(Flags::OPTIONAL | Flags::ABSTRACT) && !admits_undefined(member) {
                    required.push((name, key));
                }
            }
            Node::Method { key, function, .. } if tree.name(key) == Some(names::CONSTRUCTOR) => {
                constructor = Some(function);
            }
            _ => {}
        }
    }

    let unset = Unset(vec![true; required.len()]);
    let mut walk = Construction { tree, required, unset, jumps: Vec::new(), diagnostics: Vec::new() };
    for (name, value) in initializers {
        walk.assign(name, value);
    }
    if let Some(Node::Function { body: Some(body), .. }) = constructor.map(|function| tree[function]) {
        walk.visit(body);
    }
    walk.land(0, |_| true);
    for index in 0..walk.required.len() {
        let (name, key) = walk.required[index];
        if walk.unset.0[index] {
            walk.report(key, format!("The constructor may finish without giving `{name}` a value."));
        }
    }
    walk.diagnostics
}

/// For each required field, whether some path gets here without setting it.
#[derive(Clone)]
struct Unset(Vec<bool>);

impl Unset {
    fn join(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, &other)| *own |= other);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Jump {
    Break(Option<Name>),
    Continue(Option<Name>),
    Return,
    Throw,
}

struct Construction<'a> {
    tree: &'a Tree,
    /// The names and keys of the fields that must be set.
    required: Vec<(Name, NodeId)>,
    unset: Unset,
    jumps: Vec<(Jump, Unset)>,
    diagnostics: Vec<Diagnostic>,
}

impl Construction<'_> {
    fn visit(&mut self, node: NodeId) {
        let tree = self.tree;
        let label_of = |label: Option<NodeId>| label.and_then(|label| tree.name(label));
        match tree[node] {
            Node::This => self.require_all(node, "use `this`"),
            Node::Member { .. } if let Some(name) = self.field_name(node) => {
                if self.index_of(name).is_some_and(|index| self.unset.0[index]) {
                    self.report(node, format!("Cannot read `{name}` before it has been given a value."));
                }
            }
            Node::Call { callee, args, .. } if let Some(name) = self.field_name(callee) => {
                self.require_all(node, &format!("call `{name}`"));
                self.visit_list(args);
            }
            Node::Assign { op: None, target, value } if let Some(name) = self.field_name(target) => {
                self.assign(name, value);
            }
            Node::Function { body: Some(body), flags, .. } if flags.contains(Flags::ARROW) => {
                let (before, first_jump) = (self.unset.clone(), self.jumps.len());
                self.visit(body);
                self.jumps.truncate(first_jump);
                self.unset = before;
            }
            Node::Function { .. } | Node::Class { .. } | Node::TypeofType { .. } => {}

            Node::If { test, consequent, alternate } => self.branch(test, consequent, alternate),
            Node::Conditional { test, consequent, alternate } => self.branch(test, consequent, Some(alternate)),
            Node::Logical { left: first, right: second, .. }
            | Node::LogicalAssign { target: first, value: second, .. }
            | Node::DefaultPattern { target: first, default: second } => self.branch(first, second, None),
            Node::While { test: head, body }
            | Node::ForIn { source: head, body, .. }
            | Node::ForOf { source: head, body, .. } => self.optional_loop([None, Some(head)], body, None),
            Node::For { init, test, update, body } => self.optional_loop([init, test], body, update),
            Node::DoWhile { body, test } => self.loop_round(body, Some(test)),
            Node::Switch { subject, cases } => self.switch(subject, cases),
            Node::Match { subject, arms, .. } => self.match_arms(subject, arms),
            Node::Try { block, handler, finalizer } => self.try_statement(block, handler, finalizer),
            Node::Labeled { label, body } => {
                let (first_jump, label) = (self.jumps.len(), tree.name(label));
                self.visit(body);
                self.land(first_jump, |jump| jump == Jump::Break(label) || jump == Jump::Continue(label));
            }
            Node::Break { label } => self.jump(node, Jump::Break(label_of(label))),
            Node::Continue { label } => self.jump(node, Jump::Continue(label_of(label))),
            Node::Return { .. } => self.jump(node, Jump::Return),
            Node::Throw { .. } => self.jump(node, Jump::Throw),
            _ => tree.for_each_child(node, |child| self.visit(child)),
        }
    }

    fn visit_list(&mut self, list: List) {
        self.tree.list(list).iter().for_each(|&node| self.visit(node));
    }

    /// The name in `this.name`.
    fn field_name(&self, node: NodeId) -> Option<Name> {
        match self.tree[node] {
            Node::Member { object, property, .. } if self.tree[object] == Node::This => self.tree.name(property),
            _ => None,
        }
    }

    fn index_of(&self, name: Name) -> Option<usize> {
        self.required.iter().position(|&(required, _)| required == name)
    }

    fn assign(&mut self, name: Name, value: NodeId) {
        // A function kept in a field cannot run until it is called through `this`, which is checked.
        if !matches!(self.tree[value], Node::Function { .. }) {
            self.visit(value);
        }
        for (unset, &(required, _)) in self.unset.0.iter_mut().zip(&self.required) {
            *unset &= required != name;
        }
    }

    fn require_all(&mut self, node: NodeId, action: &str) {
        if let Some(index) = self.unset.0.iter().position(|&unset| unset) {
            let (name, _) = self.required[index];
            self.report(node, format!("Cannot {action} while `{name}` may have no value yet."));
        }
    }

    fn report(&mut self, node: NodeId, message: String) {
        self.diagnostics.push(Diagnostic::new(Code::UninitializedInstanceProperty, self.tree.span(node), message));
    }

    /// Goes on from a point that no path reaches, and returns the state before.
    fn stop(&mut self) -> Unset {
        std::mem::replace(&mut self.unset, Unset(vec![false; self.required.len()]))
    }

    fn jump(&mut self, statement: NodeId, jump: Jump) {
        let tree = self.tree;
        tree.for_each_child(statement, |child| self.visit(child));
        let unset = self.stop();
        self.jumps.push((jump, unset));
    }

    fn land(&mut self, first_jump: usize, arrives: impl Fn(Jump) -> bool) {
        for (_, unset) in self.jumps.extract_if(first_jump.., |(jump, _)| arrives(*jump)) {
            self.unset.join(&unset);
        }
    }

    fn branch(&mut self, test: NodeId, yes: NodeId, no: Option<NodeId>) {
        self.visit(test);
        let before = self.unset.clone();
        self.visit(yes);
        let after_yes = std::mem::replace(&mut self.unset, before);
        no.into_iter().for_each(|no| self.visit(no));
        self.unset.join(&after_yes);
    }

    fn optional_loop(&mut self, heads: [Option<NodeId>; 2], body: NodeId, update: Option<NodeId>) {
        heads.into_iter().flatten().for_each(|head| self.visit(head));
        let skipped = self.unset.clone();
        self.loop_round(body, update);
        self.unset = skipped;
    }

    fn loop_round(&mut self, body: NodeId, tail: Option<NodeId>) {
        let first_jump = self.jumps.len();
        self.visit(body);
        self.land(first_jump, |jump| jump == Jump::Continue(None));
        tail.into_iter().for_each(|tail| self.visit(tail));
        self.land(first_jump, |jump| jump == Jump::Break(None));
    }

    fn switch(&mut self, subject: NodeId, cases: List) {
        self.visit(subject);
        let (entry, first_jump) = (self.unset.clone(), self.jumps.len());
        let cases = self.tree.list(cases);
        for &case in cases {
            self.unset.join(&entry);
            self.visit(case);
        }
        if !cases.iter().any(|&case| matches!(self.tree[case], Node::Case { test: None, .. })) {
            self.unset.join(&entry);
        }
        self.land(first_jump, |jump| jump == Jump::Break(None));
    }

    fn match_arms(&mut self, subject: NodeId, arms: List) {
        self.visit(subject);
        let entry = self.stop();
        for &arm in self.tree.list(arms) {
            let others = std::mem::replace(&mut self.unset, entry.clone());
            self.visit(arm);
            self.unset.join(&others);
        }
    }

    fn try_statement(&mut self, block: NodeId, handler: Option<NodeId>, finalizer: Option<NodeId>) {
        let (entry, first_jump) = (self.unset.clone(), self.jumps.len());
        self.visit(block);
        if let Some(handler) = handler {
            let completed = std::mem::replace(&mut self.unset, entry.clone());
            self.land(first_jump, |jump| jump == Jump::Throw);
            self.visit(handler);
            self.unset.join(&completed);
        }
        let Some(finalizer) = finalizer else { return };
        let (passing, mut completed) = (first_jump..self.jumps.len(), std::mem::replace(&mut self.unset, entry));
        self.visit(finalizer);
        for state in self.jumps[passing].iter_mut().map(|(_, unset)| unset).chain([&mut completed]) {
            state.0.iter_mut().zip(&self.unset.0).for_each(|(unset, &still)| *unset &= still);
        }
        self.unset = completed;
    }
}
