//! Turning a failed flow into errors: in words, on the innermost expression at fault.

use super::subtype::{Frame, Mismatch, Problem, Step};
use super::{Host, Solver, member_flags};
use crate::diagnostic::{Code, Diagnostic, Related};
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{Flags, Node, NodeId};
use crate::types::{Kind, LOCAL, Printer, Type};

/// What expects a type. A site is where it says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Demand {
    Argument(Option<Site>),
    Props(Option<Site>),
    Assignment(Option<Site>),
    Return(Option<Site>),
    Cast(Option<Site>),
    Override(Option<Site>),
    Receiver,
    Bound,
    Text,
}

impl Demand {
    fn describe(self) -> (&'static str, Option<Site>) {
        match self {
            Self::Argument(site) => ("Cannot pass this argument", site),
            Self::Props(site) => ("Cannot create this element", site),
            Self::Assignment(site) => ("Cannot assign this value", site),
            Self::Return(site) => ("Cannot return this value", site),
            Self::Cast(site) => ("Cannot cast this value", site),
            Self::Override(site) => ("This does not fit what it extends or implements", site),
            Self::Receiver => ("Cannot call this with such a `this`", None),
            Self::Bound => ("A type argument is outside its bound", None),
            Self::Text => ("Cannot put this value in a string", None),
        }
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    fn printer(&self) -> Printer<'_, 'a> {
        Printer { types: &self.types, program: self.program, local: self.module }
    }

    pub fn print(&self, ty: Type) -> String {
        self.printer().print(ty)
    }

    pub fn name_at(&self, site: Site) -> &'static str {
        self.printer().name_at(site).unwrap_or("(anonymous)")
    }

    pub fn report(&mut self, at: NodeId, code: Code, message: impl Into<String>) {
        self.report_related(at, code, message, &[]);
    }

    /// Other files report their own faults.
    pub fn report_at(&mut self, site: Site, code: Code, message: impl Into<String>) {
        if site.file == LOCAL {
            self.report(site.node, code, message);
        }
    }

    pub fn report_related(
        &mut self,
        at: NodeId,
        code: Code,
        message: impl Into<String>,
        related: &[(Option<Site>, &str)],
    ) {
        let mut diagnostic = Diagnostic::new(code, self.tree.span(at), message);
        let origin = self.graph.origin.filter(|&origin| origin != self.tree.root).map(crate::types::local);
        for &(site, message) in [(origin, "The value comes from here.")].iter().chain(related) {
            let Some(site) = site.filter(|site| !self.module_of(site.file).is_builtin) else { continue };
            let file = Some(self.real_file(site.file)).filter(|&file| file != self.file);
            let span = self.tree_of(site.file).span(self.heading_of(site));
            if (file.is_some() || span != diagnostic.span) && !matches!(self.node_at(site), Node::Program { .. }) {
                diagnostic.related.push(Related { file, span, message: message.into() });
            }
        }
        self.add_trail(at, &mut diagnostic);
        self.diagnostics.push(diagnostic);
    }

    /// The part of a declaration that a reader should look at.
    fn heading_of(&self, site: Site) -> NodeId {
        match self.node_at(site) {
            Node::Param { annotation: Some(part), .. }
            | Node::Field { annotation: Some(part), .. }
            | Node::Declarator { annotation: Some(part), .. }
            | Node::Function { name: Some(part), .. }
            | Node::Class { name: Some(part), .. }
            | Node::Interface { name: Some(part), .. }
            | Node::Function { signature: part, .. }
            | Node::Method { key: part, .. } => part,
            _ => site.node,
        }
    }

    /// Makes the value of an expression flow to a type, and reports if it does not fit.
    pub fn require(&mut self, found: Type, expected: Type, at: NodeId, demand: Demand) -> bool {
        if found == expected {
            return true;
        }
        let found = if self.policy.infers { self.fitting_part(found, expected, at) } else { found };
        let (holds, conditions) = self.conditions_of(found, expected);
        if holds {
            self.commit(conditions, at, demand);
            self.check_excess_properties(found, expected, at);
        } else if self.is_loosely_stated(demand.describe().1) && self.may_fit(found, expected) {
            self.note_satisfied(at, Code::IncompatibleType);
            self.check_excess_properties(found, expected, at);
            return true;
        } else {
            self.report_flow(found, expected, at, demand);
        }
        holds
    }

    fn report_flow(&mut self, found: Type, expected: Type, at: NodeId, demand: Demand) {
        let mut mismatches = self.explain(found, expected);
        if self.is_loosely_stated(demand.describe().1) {
            self.keep_telling_mismatches(&mut mismatches);
        }
        if mismatches.is_empty() {
            mismatches.push(Mismatch {
                path: Vec::new(),
                choice_at: None,
                problem: Problem::Incompatible,
                found,
                expected,
            });
        }
        let (action, demanded) = demand.describe();
        let mut reported = Vec::new();
        for mismatch in mismatches {
            let (code, reason) = self.put_in_words(&mismatch);
            let code = if mismatch.choice_at.is_some() { Code::IncompatibleType } else { code };
            let path = &mismatch.path[..mismatch.choice_at.unwrap_or(mismatch.path.len())];
            let origin = |side: usize| mismatch.path.iter().rev().find_map(|frame| frame.origins[side]);
            let mut places = Vec::new();
            match (demand, self.tree[at]) {
                (Demand::Props(_), Node::JsxElement { .. }) => {
                    let (part, steps) = self.part_of_element(at, path);
                    let expected = path[..steps].last().map_or(expected, |frame| frame.expected);
                    self.locate(part, &path[steps..], expected, &mut places);
                }
                _ => self.locate(at, path, expected, &mut places),
            }
            let related = [
                (origin(0), "The value's type comes from here."),
                (origin(1).or(demanded), "The expected type comes from here."),
            ];
            for place in places {
                if !reported.contains(&(place, code, mismatch.problem)) {
                    reported.push((place, code, mismatch.problem));
                    self.report_related(place, code, format!("{action}: {reason}"), &related);
                }
            }
        }
    }

    fn put_in_words(&mut self, mismatch: &Mismatch) -> (Code, String) {
        let (found, expected) = [mismatch.found, mismatch.expected]
            .map(|ty| {
                let ty = if matches!(self.kind(ty), Kind::Deferred(_)) { self.resolve(ty) } else { ty };
                self.print(ty)
            })
            .into();
        let steps: Vec<String> = mismatch.path.iter().map(|frame| describe_step(frame.step)).collect();
        let place = if steps.is_empty() { String::new() } else { format!("in {}, ", steps.join(" > ")) };
        let (code, reason) = match mismatch.problem {
            Problem::Incompatible => (Code::IncompatibleType, format!("found `{found}`, but expected `{expected}`.")),
            Problem::Missing(name) => {
                (Code::IncompatibleType, format!("property `{name}` of `{expected}` is missing in `{found}`."))
            }
            Problem::Extra(name) => (
                Code::IncompatibleType,
                format!("`{expected}` has no property `{name}`.{}", self.suggestion(mismatch.expected, name)),
            ),
            Problem::Other(code, why) => (code, format!("found `{found}`, but expected `{expected}`: {why}.")),
        };
        (code, place + &reason)
    }

    /// Follows a mismatch's path down through the literals, branches and function bodies that made the value.
    fn locate(&mut self, node: NodeId, path: &[Frame], expected: Type, places: &mut Vec<NodeId>) {
        let tree = self.tree;
        let before = places.len();
        match (tree[node], path.first()) {
            (Node::Conditional { consequent, alternate, .. }, _) => {
                self.locate_among(&[consequent, alternate], path, expected, places)
            }
            (Node::Match { arms, .. }, _) => {
                let body_of =
                    |&arm: &NodeId| if let Node::MatchArm { body, .. } = tree[arm] { Some(body) } else { None };
                let bodies: Vec<NodeId> = tree.list(arms).iter().filter_map(body_of).collect();
                self.locate_among(&bodies, path, expected, places);
            }
            (Node::Logical { right, .. }, _) => self.locate_among(&[right], path, expected, places),
            (
                Node::Class { members, .. } | Node::Interface { members, .. },
                Some(&Frame { step: Step::Prop(_), origins: [Some(member), _], expected }),
            ) if member.file == LOCAL && tree.list(members).contains(&member.node) => {
                let part = match tree[member.node] {
                    Node::Method { function, .. } => function,
                    _ => self.heading_of(member),
                };
                self.locate(part, &path[1..], expected, places);
            }
            (Node::Cast { annotation, .. }, _) => self.locate(annotation, path, expected, places),
            (
                Node::ObjectType { members, .. },
                Some(&Frame { step: Step::Prop(_), origins: [Some(member), wanted], expected }),
            ) if member.file == LOCAL && tree.list(members).contains(&member.node) => {
                let is_read_only = |node: Node| member_flags(node).contains(Flags::COVARIANT);
                if let Node::Field { annotation: Some(part), .. } = tree[member.node]
                    && (is_read_only(tree[member.node]) || wanted.is_some_and(|it| is_read_only(self.node_at(it))))
                    && !matches!(tree[part], Node::IntersectionType { .. })
                {
                    self.locate(part, &path[1..], expected, places);
                }
            }
            (Node::AsConst { expression }, Some(_)) => self.locate(expression, path, expected, places),
            (Node::Object { members }, Some(&Frame { step: Step::Prop(name), expected, .. })) => {
                let named = tree.list(members).iter().rev().find_map(|&member| match tree[member] {
                    Node::Property { key, value, .. } | Node::Method { key, function: value, .. } => {
                        (self.key_name(LOCAL, key) == Some(name)).then_some(value)
                    }
                    _ => None,
                });
                match named
                    .map(|value| (value, tree[value], self.module.bindings.parent(value).map(|member| tree[member])))
                {
                    Some((_, Node::Function { body: Some(body), .. }, Some(Node::Method { flags, .. })))
                        if flags.contains(Flags::GETTER) =>
                    {
                        let returned = self.returned_expressions(body);
                        self.locate_among(&returned, &path[1..], expected, places);
                    }
                    Some((value, ..)) => self.locate(value, &path[1..], expected, places),
                    None => {}
                }
            }
            (Node::Array { elements }, Some(&Frame { step: Step::Element(at), expected, .. })) => {
                let elements = tree.list(elements);
                if let Some(&element) = elements
                    .get(at as usize)
                    .filter(|_| !elements[..at as usize].iter().any(|&it| matches!(tree[it], Node::Spread { .. })))
                {
                    self.locate(element, &path[1..], expected, places);
                }
            }
            (Node::Function { signature, body, flags, .. }, Some(frame)) => match (tree[signature], frame.step) {
                (Node::Signature { returns: Some(annotation), .. }, Step::Return | Step::Guard) => {
                    places.push(annotation)
                }
                (_, Step::Return) if !flags.intersects(Flags::ASYNC | Flags::GENERATOR) => {
                    let returned = body.map(|body| self.returned_expressions(body)).unwrap_or_default();
                    self.locate_among(&returned, &path[1..], frame.expected, places);
                }
                (Node::Signature { params, .. }, Step::Param(at)) => places.extend(
                    tree.list(params).get(at as usize).map(|&param| self.heading_of(crate::types::local(param))),
                ),
                _ => {}
            },
            _ => {}
        }
        if places.len() == before {
            places.push(if matches!(tree[node], Node::Class { .. } | Node::Interface { .. }) {
                self.heading_of(crate::types::local(node))
            } else {
                node
            });
        }
    }

    fn locate_among(&mut self, choices: &[NodeId], path: &[Frame], expected: Type, places: &mut Vec<NodeId>) {
        for &choice in choices {
            if H::known(self, choice).is_some_and(|ty| !self.is_subtype(ty, expected)) {
                self.locate(choice, path, expected, places);
            }
        }
    }

    fn returned_expressions(&self, body: NodeId) -> Vec<NodeId> {
        if !matches!(self.tree[body], Node::Block { .. }) {
            return vec![body];
        }
        let (mut found, mut pending) = (Vec::new(), vec![body]);
        while let Some(node) = pending.pop() {
            match self.tree[node] {
                Node::Return { argument } => found.extend(argument),
                Node::Function { .. } | Node::Class { .. } => {}
                _ => self.tree.for_each_child(node, |child| pending.push(child)),
            }
        }
        found
    }

    /// A sentence that offers the property whose name is nearest, if one is near.
    pub fn suggestion(&mut self, owner: Type, name: Name) -> String {
        let owner = self.upper_bound(owner);
        self.nearest_name(name, |solver| solver.known_names(owner))
            .map_or_else(String::new, |nearest| format!(" Did you mean `{nearest}`?"))
    }
}

fn describe_step(step: Step) -> String {
    match step {
        Step::Prop(name) => format!("property `{name}`"),
        Step::Element(at) => format!("element {at}"),
        Step::Elements => "the elements".into(),
        Step::Indexer => "the indexer".into(),
        Step::Key => "the indexer's key".into(),
        Step::Param(at) => format!("parameter {}", at + 1),
        Step::This => "`this`".into(),
        Step::Return => "the result".into(),
        Step::Guard => "the type guard".into(),
        Step::TypeArgument(at) => format!("type argument {}", at + 1),
        Step::Call => "the call signature".into(),
    }
}
