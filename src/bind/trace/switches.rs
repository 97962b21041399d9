//! `switch` and `match`: a subject tested against one case after another.

use smallvec::SmallVec;

use super::Tracer;
use super::conditions::{Fork, Operand};
use super::gathering::Gathered;
use super::state::{Route, State};
use super::statements::Target;
use crate::bind::declare::for_each_binding;
use crate::bind::{Predicate, Value, ValueId};
use crate::syntax::{Flags, List, Node, NodeId};

impl Tracer<'_> {
    pub(super) fn switch(&mut self, node: NodeId, subject: NodeId, cases: List) {
        let tree = self.tree;
        let cases = tree.list(cases);
        let (entries, unmatched) = self.case_entries(node, subject, cases);

        let first_jump = self.frame.jumps.len();
        let outer = self.frame.breakable.replace(node);
        self.frame.branch_depth += 1;
        self.state = State::DEAD;
        for (&case, &entry) in cases.iter().zip(&entries) {
            let Node::Case { body, .. } = tree[case] else { continue };
            self.join_with(entry.unwrap_or(unmatched));
            self.statements(body);
            if self.follows_flow() {
                self.undeclare(body);
            }
        }
        self.frame.branch_depth -= 1;
        self.frame.breakable = outer;

        if unmatched.is_live && entries.iter().all(Option::is_some) {
            let route = Some(self.add_route(Route::Past(node)));
            self.join_with(State { route, ..unmatched });
        }
        self.land(first_jump, Target::Break(node));
    }

    /// The state in which each case matches (none for the default), and the one in which none does.
    fn case_entries(
        &mut self,
        node: NodeId,
        subject: NodeId,
        cases: &[NodeId],
    ) -> (SmallVec<[Option<State>; 4]>, State) {
        let tests_conditions = self.tree[subject] == Node::Boolean { value: true };
        let mut subject = self.operand(subject);
        let mut remaining = self.subject_value(&subject);
        let mut entries = SmallVec::with_capacity(cases.len());
        for &case in cases {
            let Node::Case { test: Some(test), .. } = self.tree[case] else {
                entries.push(None);
                continue;
            };
            let fork = if tests_conditions {
                self.indirectly(|tracer| tracer.test_from(tracer.state, test))
            } else {
                self.conditionally(|tracer| tracer.evaluate_after(&mut subject, test));
                match self.equality_predicate(&subject, test, true) {
                    Some(predicate) => {
                        remaining = self.exclude(remaining, predicate);
                        self.try_case(&mut subject, predicate)
                    }
                    None => Fork { yes: self.join(self.state, subject.skipped), no: self.state },
                }
            };
            entries.push(Some(fork.yes));
            self.state = fork.no;
        }
        self.out.remaining.insert(node, remaining);
        (entries, self.join(self.state, subject.skipped))
    }

    /// Tests a subject, and keeps apart for the next case the runs in which it was cut short.
    fn try_case(&mut self, subject: &mut Operand, predicate: Predicate) -> Fork {
        let completed = self.refine(subject.node, predicate);
        let skipped = self.test_skipped(subject, predicate);
        subject.skipped = skipped.no;
        Fork { yes: self.join(completed.yes, skipped.yes), no: completed.no }
    }

    fn subject_value(&mut self, subject: &Operand) -> ValueId {
        self.out.reaching(subject.node).unwrap_or_else(|| self.graph.add(Value::Read(subject.node)))
    }

    fn exclude(&mut self, value: ValueId, predicate: Predicate) -> ValueId {
        let predicate = self.graph.add_predicate(predicate);
        self.graph.refine(value, predicate, false)
    }

    /// The cases share a scope, but a later one can be entered without passing this one's declarations.
    fn undeclare(&mut self, body: List) {
        let tree = self.tree;
        let mut undeclare = |binding| {
            if let Some(id) = self.bindings.symbol_of(binding) {
                self.variable(id).is_declared = false;
            }
        };
        for &statement in tree.list(body) {
            match tree[statement] {
                Node::Variables { declarators, flags } if flags.intersects(Flags::LET | Flags::CONST) => {
                    for &declarator in tree.list(declarators) {
                        if let Node::Declarator { pattern, .. } = tree[declarator] {
                            for_each_binding(tree, pattern, &mut undeclare);
                        }
                    }
                }
                Node::Class { name: Some(name), .. } | Node::Enum { name, .. } => undeclare(name),
                _ => {}
            }
        }
    }

    pub(super) fn match_arms(&mut self, node: NodeId, subject: NodeId, arms: List, flags: Flags) {
        let tree = self.tree;
        let skipped = self.link(subject, true);
        let mut subject = Operand { node: subject, is_typeof: false, skipped };
        let mut remaining = self.subject_value(&subject);
        let mut ends: SmallVec<[State; 4]> = SmallVec::new();
        self.frame.branch_depth += 1;
        for &arm in tree.list(arms) {
            let Node::MatchArm { pattern, guard, body } = tree[arm] else { continue };
            self.out.remaining.insert(arm, remaining);
            // The names that it compares with are read before its own are declared.
            self.expression(pattern);
            let Fork { yes, mut no } = self.try_case(&mut subject, Predicate::Matches(pattern));
            self.state = yes;
            for_each_binding(tree, pattern, &mut |binding| self.initialize(binding));
            match guard {
                Some(guard) => {
                    let passes = self.test(guard);
                    no = self.join(no, passes.no);
                    self.state = passes.yes;
                }
                None => remaining = self.exclude(remaining, Predicate::Matches(pattern)),
            }
            if flags.contains(Flags::DECLARATION) {
                self.statement(body)
            } else {
                self.expression(body)
            }
            ends.push(std::mem::replace(&mut self.state, no));
        }
        self.frame.branch_depth -= 1;
        self.out.remaining.insert(node, remaining);
        // When no arm matches, a `match` throws.
        if !ends.is_empty() {
            self.state = self.gather(ends.into_iter().rev(), Gathered::First);
        }
    }
}
