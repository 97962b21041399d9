//! Where in an element a fault of its props is reported, and why.

use crate::solve::subtype::{Frame, Problem, Step};
use crate::solve::{Host, Solver};
use crate::source::{Name, names};
use crate::syntax::{Node, NodeId};
use crate::types::{Kind, Type};

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The part of an element that a mismatch's path leads to, and how many steps of the path that accounts for.
    pub fn part_of_element(&mut self, element: NodeId, path: &[Frame]) -> (NodeId, usize) {
        let tree = self.tree;
        let Node::JsxElement { tag, attributes, children, .. } = tree[element] else { return (element, 0) };
        let (attributes, whole) = (tree.list(attributes), (tag.unwrap_or(element), path.len()));
        let Some(&Frame { step: Step::Prop(name), expected, .. }) = path.first() else { return whole };
        match (tree.list(children), path.get(1).map(|frame| frame.step)) {
            (children, _) if name != names::CHILDREN || children.is_empty() => {
                attributes.iter().rev().find_map(|&it| self.source_of_prop(it, name, expected, whole)).unwrap_or(whole)
            }
            (&[only], _) => (only, 1),
            (several, Some(Step::Element(at)))
                if let Some(&child) = several.get(at as usize)
                    && !matches!(self.shape(expected), Kind::Union(_)) =>
            {
                (child, 2)
            }
            // The list of children starts where the opening tag ends.
            _ => (attributes.last().copied().unwrap_or(whole.0), path.len()),
        }
    }

    /// Why props do not fit, in a few words.
    pub fn reason_for(&mut self, props: Type, expected: Type) -> String {
        let Some(mismatch) = self.explain(props, expected).into_iter().next() else { return "it does not fit.".into() };
        match (mismatch.path.first().map(|frame| frame.step), mismatch.problem) {
            (Some(Step::Prop(name)), _) => format!(
                "in the prop `{name}`, found `{}`, but expected `{}`.",
                self.print(mismatch.found),
                self.print(mismatch.expected)
            ),
            (_, Problem::Missing(name)) => format!("the prop `{name}` is missing."),
            (_, Problem::Extra(name)) => format!("the component has no prop `{name}`."),
            _ => format!("found `{}`, but expected `{}`.", self.print(props), self.print(expected)),
        }
    }

    /// Where an attribute or a spread gives a prop that is at fault, if it does.
    fn source_of_prop(
        &mut self,
        attribute: NodeId,
        wanted: Name,
        expected: Type,
        whole: (NodeId, usize),
    ) -> Option<(NodeId, usize)> {
        match self.tree[attribute] {
            Node::JsxAttribute { name, value } => {
                (self.tree.name(name) == Some(wanted)).then_some((value.unwrap_or(attribute), 1))
            }
            Node::Spread { argument } => {
                let spread = H::known(self, argument)?;
                let prop = self.own_properties(spread)?.prop(wanted)?;
                if prop.is_optional() && self.is_subtype(prop.ty, expected) {
                    return None;
                }
                Some(if matches!(self.tree[argument], Node::Object { .. }) { (argument, 0) } else { whole })
            }
            _ => None,
        }
    }
}
