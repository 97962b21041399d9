//! Words for messages: the user's own text for expressions, and a spelling for types.

use super::Walker;
use crate::diagnostic::Code;
use crate::syntax::{Node, NodeId};
use crate::verify::logic::term::Term;
use crate::verify::types::{Member, Mutability, Shape, Type};

const MAX_QUOTED: usize = 40;
/// A list of members or fields is cut off once it is this long.
pub const MAX_LISTED_BYTES: usize = 300;

/// Where a value that does not fit is reported, and in what words.
#[derive(Clone)]
pub struct Blame {
    pub node: NodeId,
    pub code: Code,
    /// What does not fit, such as "`i + 1`".
    pub subject: String,
    /// What it was to be, such as "the result of `f`".
    pub role: String,
    /// The function that made the value is returning it.
    pub is_leaving: bool,
    /// It only goes into a variable of this function.
    pub is_local: bool,
}

impl Blame {
    pub fn part(&self, part: &str) -> Self {
        let (subject, role) = (format!("{part} of {}", self.subject), format!("{part} of {}", self.role));
        Self { subject, role, is_leaving: false, is_local: false, ..*self }
    }

    pub fn may_not_be(&self, wanted: &str) -> String {
        format!("{} may not be `{wanted}`, as {} must be", capitalized(&self.subject), self.role)
    }

    /// The code where it is the base type that does not fit, and not its refinement.
    pub fn code_for_shape(&self) -> Code {
        if self.code == Code::UnprovedCast { self.code } else { Code::IncompatibleType }
    }

    /// For what may be written through the expected type, and then read through the value's own.
    pub fn reversed(&self) -> Self {
        Self { subject: format!("what is written to {}", self.role), role: self.subject.clone(), ..*self }
    }
}

pub fn capitalized(text: &str) -> String {
    let mut characters = text.chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).collect()
}

pub fn listed(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut text = String::new();
    for item in items {
        if text.len() > MAX_LISTED_BYTES {
            return if text.ends_with('…') { text } else { text + separator + "…" };
        }
        text = if text.is_empty() { item } else { text + separator + &item };
    }
    text
}

impl Walker<'_> {
    pub(super) fn source(&self, node: NodeId) -> String {
        let span = self.tree.span(node);
        let text = (self.text_of)(self.file).get(span.start as usize..span.end as usize).unwrap_or_default();
        let is_short = |text: &&str| text.len() <= MAX_QUOTED && !text.contains('\n');
        Some(text).filter(is_short).map_or_else(
            || text.chars().take_while(|&it| it != '\n').take(MAX_QUOTED / 2).chain(['…']).collect(),
            String::from,
        )
    }

    pub(super) fn quote(&self, node: NodeId) -> String {
        match self.tree[node] {
            Node::Function { name: Some(name), .. } => self.quote(name),
            Node::Function { .. } => match self.bindings.parent(node).map(|parent| self.tree[parent]) {
                Some(Node::Method { key: name, .. } | Node::Declarator { pattern: name, .. }) => self.quote(name),
                _ => "this function".into(),
            },
            _ => format!("`{}`", self.source(node)),
        }
    }

    pub(super) fn blame(&self, node: NodeId, role: String) -> Blame {
        Blame {
            node,
            code: Code::UnprovedRefinement,
            subject: self.quote(node),
            role,
            is_leaving: false,
            is_local: false,
        }
    }

    /// Lets counterexamples speak of a number by this name.
    pub(super) fn label(&mut self, number: Term, name: impl FnOnce(&Self) -> String) {
        if number.constant().is_none() && !self.system.names.contains_key(&number) {
            self.system.names.insert(number, name(self).into());
        }
    }

    pub(super) fn describe(&self, ty: &Type, depth: usize) -> String {
        match &self.present_members(ty)[..] {
            [] => "never".into(),
            members => listed(members.iter().map(|member| self.describe_member(member, depth)), " | "),
        }
    }

    pub(super) fn describe_member(&self, member: &Member, depth: usize) -> String {
        member.text.as_ref().map_or_else(
            || self.describe_shape(&member.shape, depth),
            |text| {
                let end = text.char_indices().map(|(at, _)| at).find(|&at| at > 2 * MAX_LISTED_BYTES);
                end.map_or_else(|| text.to_string(), |end| format!("{}…", &text[..end]))
            },
        )
    }

    pub(super) fn describe_shape(&self, shape: &Shape, depth: usize) -> String {
        let inner = |ty| if depth < 2 { self.describe(ty, depth + 1) } else { "…".into() };
        match shape {
            Shape::Undefined => "undefined".into(),
            Shape::Null => "null".into(),
            Shape::NaN => "NaN".into(),
            Shape::Boolean => "boolean".into(),
            Shape::Number => "number".into(),
            Shape::String => "string".into(),
            Shape::Top | Shape::Inferred(_) => "unknown".into(),
            Shape::Parameter(id) => self.parameters[*id].0.to_string(),
            Shape::Array(mutability, element) => {
                let name = match self.settled(*mutability) {
                    Mutability::Immutable => "IArray",
                    Mutability::Fixed => "FixedArray",
                    Mutability::ReadOnly => "ReadonlyArray",
                    Mutability::Unique => "UArray",
                    _ => "Array",
                };
                format!("{name}<{}>", inner(element))
            }
            Shape::Object(_, layout) => {
                let fields = layout.fields.iter().map(|field| format!("{}: {}", field.name, inner(&field.ty)));
                let index = layout.index.iter().map(|index| format!("[key: string]: {}", inner(index)));
                format!("{{ {} }}", listed(fields.chain(index), ", ")).replace("{  }", "{}")
            }
            Shape::Instance(_, class, arguments) if arguments.is_empty() => self.classes[*class].name.to_string(),
            Shape::Instance(_, class, arguments) => {
                format!("{}<{}>", self.classes[*class].name, listed(arguments.iter().map(inner), ", "))
            }
            Shape::Function(_) | Shape::Closure(..) => "function".into(),
            Shape::Class(class) => format!("typeof {}", self.classes[*class].name),
            Shape::Container(_) => "namespace".into(),
            Shape::Library(name) => name.to_string(),
        }
    }

    pub(super) fn describe_mutability(&self, mutability: Mutability) -> &'static str {
        match self.settled(mutability) {
            Mutability::Mutable | Mutability::Plain => "mutable",
            Mutability::Fixed => "of fixed length",
            Mutability::Immutable => "immutable",
            Mutability::ReadOnly | Mutability::Receiver => "read-only",
            Mutability::Unique => "unique",
            Mutability::Open(_) => "shared or still being changed",
        }
    }
}
