//! Code that fits the grammar but that the language still forbids.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::parser::{Context, Parser};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId};

type Names = SmallVec<[(Name, NodeId); 8]>;

/// The first node whose name came before.
fn first_repeat(names: &[(Name, NodeId)]) -> Option<(Name, NodeId)> {
    const FEW: usize = 16;
    if names.len() <= FEW {
        let repeats = |&index: &usize| names[..index].iter().any(|earlier| earlier.0 == names[index].0);
        return (1..names.len()).find(repeats).map(|index| names[index]);
    }
    let mut seen = FxHashSet::default();
    names.iter().copied().find(|&(name, _)| !seen.insert(name))
}

impl Parser<'_> {
    /// The names that a pattern, a parameter or a declaration of values binds.
    fn collect_bindings(&self, node: NodeId, found: &mut Names) {
        match self.tree[node] {
            Node::Binding { name } => found.push((name, node)),
            Node::ObjectPattern { members: items }
            | Node::ArrayPattern { elements: items }
            | Node::Signature { params: items, .. } => {
                self.tree.items(items).iter().for_each(|&item| self.collect_bindings(item, found));
            }
            Node::Variables { declarators, flags } if !flags.contains(Flags::DECLARE) => {
                self.tree.items(declarators).iter().for_each(|&item| self.collect_bindings(item, found));
            }
            Node::Property { value: inner, .. }
            | Node::DefaultPattern { target: inner, .. }
            | Node::RestPattern { target: inner }
            | Node::Declarator { pattern: inner, .. }
            | Node::Param { pattern: Some(inner), .. }
            | Node::Function { name: Some(inner), body: Some(_), .. } => self.collect_bindings(inner, found),
            Node::Class { name: Some(name), flags, .. } if !flags.contains(Flags::DECLARE) => {
                self.collect_bindings(name, found)
            }
            _ => {}
        }
    }

    pub fn check_parameter_names(&mut self, signature: NodeId, flags: Flags) {
        let Node::Signature { params, .. } = self.tree[signature] else { return };
        let mut bound = Names::new();
        self.collect_bindings(signature, &mut bound);
        let Some((name, repeat)) = first_repeat(&bound) else { return };
        let is_simple = |&param: &NodeId| match self.tree[param] {
            Node::Param { pattern: Some(pattern), default: None, flags, .. } => {
                matches!(self.tree[pattern], Node::Binding { .. }) && !flags.contains(Flags::REST)
            }
            _ => false,
        };
        let is_sloppy = !self.context.contains(Context::STRICT) && !flags.intersects(Flags::ARROW | Flags::METHOD);
        if !is_sloppy || !self.tree.items(params).iter().all(is_simple) {
            self.error(self.tree.span(repeat), format_args!("This function already has a parameter `{name}`."));
        }
    }

    pub fn check_accessor(&mut self, key: NodeId, function: NodeId, flags: Flags) {
        if !flags.intersects(Flags::GETTER | Flags::SETTER) {
            return;
        }
        let Node::Function { signature, .. } = self.tree[function] else { return };
        let Node::Signature { params, this_param, .. } = self.tree[signature] else { return };
        let count = self.tree.items(params).len();
        let message = match (flags.contains(Flags::GETTER), this_param) {
            (_, Some(_)) => "A getter or setter cannot have a `this` parameter.",
            (true, _) if count != 0 => "A getter takes no parameters.",
            (false, _) if count != 1 => "A setter takes exactly one parameter.",
            _ => return,
        };
        self.error(self.tree.span(key), message);
    }

    pub fn check_deletion(&mut self, argument: NodeId) {
        let message = match self.tree[argument] {
            Node::Identifier { .. } if self.context.contains(Context::STRICT) => {
                "Strict code cannot delete a variable."
            }
            Node::Member { property, .. } if matches!(self.tree[property], Node::PrivateName { .. }) => {
                "A private field cannot be deleted."
            }
            _ => return,
        };
        self.error(self.tree.span(argument), message);
    }

    /// A constant or a pattern needs a value. Where declarations are ambient, one without is a declaration.
    pub fn check_initialized(&mut self, statement: NodeId) {
        let Node::Variables { declarators, flags } = self.tree[statement] else { return };
        let lacks_value = |&&declarator: &&NodeId| match self.tree[declarator] {
            Node::Declarator { pattern, value: None, .. } => {
                flags.contains(Flags::CONST) || !matches!(self.tree[pattern], Node::Binding { .. })
            }
            _ => false,
        };
        let Some(&declarator) = self.tree.items(declarators).iter().find(lacks_value) else { return };
        if self.is_ambient() {
            self.tree.replace(statement, Node::Variables { declarators, flags: flags | Flags::DECLARE });
        } else {
            self.error(self.tree.span(declarator), "A constant or a destructuring declaration needs a value.");
        }
    }

    fn key_name(&self, key: NodeId) -> Option<Name> {
        match self.tree[key] {
            Node::PropertyName { name } | Node::String { value: name } => Some(name),
            _ => None,
        }
    }

    pub fn check_field_name(&mut self, key: NodeId, flags: Flags) {
        let message = match self.key_name(key) {
            Some(names::CONSTRUCTOR) => "A field cannot be named `constructor`.",
            Some(names::PROTOTYPE) if flags.contains(Flags::STATIC) => "A static field cannot be named `prototype`.",
            _ => return,
        };
        self.error(self.tree.span(key), message);
    }

    /// Checks a class's members against each other, and explains the uses of its private names from `first_use` on.
    pub fn check_class_members(&mut self, members: List, first_use: usize) {
        let mut has_constructor = false;
        let mut private = rustc_hash::FxHashMap::<Name, Flags>::default();
        for index in 0..self.tree.items(members).len() {
            let member = self.tree[self.tree.items(members)[index]];
            let (Node::Field { key, flags, .. } | Node::Method { key, flags, .. }) = member else { continue };
            let span = self.tree.span(key);
            let accessors = Flags::GETTER | Flags::SETTER;
            if let Node::PrivateName { name } = self.tree[key] {
                let claimed = if flags.intersects(accessors) { flags & accessors } else { accessors };
                let taken = private.entry(name).or_default();
                if taken.intersects(claimed) {
                    self.error(span, format_args!("This class already declares `{name}`."));
                }
                *taken |= claimed;
            } else if let Node::Method { function, .. } = member {
                let is_constructor = self.key_name(key) == Some(names::CONSTRUCTOR) && !flags.contains(Flags::STATIC);
                let has_body = matches!(self.tree[function], Node::Function { body: Some(_), .. });
                if is_constructor && flags.intersects(accessors | Flags::ASYNC | Flags::GENERATOR) {
                    self.error(span, "A constructor cannot be a getter, a setter, async or a generator.");
                } else if is_constructor && has_body && std::mem::replace(&mut has_constructor, true) {
                    self.error(span, "A class can have only one constructor.");
                }
            } else {
                self.check_field_name(key, flags);
            }
        }
        if !private.is_empty() {
            let mut uses = self.unexplained.split_off(first_use);
            uses.retain(|&node| !matches!(self.tree[node], Node::PrivateName { name } if private.contains_key(&name)));
            self.unexplained.append(&mut uses);
        }
    }

    pub fn check_program(&mut self, body: List) {
        for node in std::mem::take(&mut self.unexplained) {
            let span = self.tree.span(node);
            match self.tree[node] {
                Node::PrivateName { name } => {
                    self.error(span, format_args!("No class around this code declares `{name}`."))
                }
                Node::Assign { .. } => {
                    self.error(span, "A property's value follows `:`. Only a pattern can have `=` here.")
                }
                _ => {}
            }
        }
        let mut exported = Names::new();
        for &statement in self.tree.items(body) {
            self.collect_exported_values(statement, &mut exported);
        }
        if let Some((name, repeat)) = first_repeat(&exported) {
            self.error(self.tree.span(repeat), format_args!("This file already exports `{name}`."));
        }
    }

    fn collect_exported_values(&self, node: NodeId, found: &mut Names) {
        match self.tree[node] {
            Node::ExportDeclaration { declaration } => self.collect_bindings(declaration, found),
            Node::ExportDefault { value, flags }
                if flags.is_empty() && !matches!(self.tree[value], Node::Function { body: None, .. }) =>
            {
                found.push((names::DEFAULT, node));
            }
            Node::ExportList { specifiers, .. } if !self.source(self.tree.span(node)).starts_with("declare") => {
                self.tree
                    .items(specifiers)
                    .iter()
                    .for_each(|&specifier| self.collect_exported_values(specifier, found));
            }
            Node::ExportSpecifier { exported, flags, .. } if flags.is_empty() => {
                found.extend(self.key_name(exported).map(|name| (name, exported)))
            }
            _ => {}
        }
    }
}
