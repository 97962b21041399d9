//! What the names in a type or a formula stand for, beside those that the program declares.

use std::rc::Rc;

use super::predicate::Operand;
use crate::signature::Site;
use crate::source::Name;
use crate::verify::budget;
use crate::verify::spec::TypeSyntax;
use crate::verify::types::{Mutability, Type};

const MAX_EXPANSIONS: usize = 40;

#[derive(Clone)]
pub enum Meaning {
    Type(Type),
    Mutability(Mutability),
    Value(Operand),
    /// What an alias was given. Only its use tells whether that is a type or a value.
    Argument(Rc<(TypeSyntax, Scope)>),
}

#[derive(Clone)]
pub struct Scope {
    /// Where the program's own names are looked up.
    pub site: Site,
    pub names: Vec<(Name, Meaning)>,
    pub is_prelude: bool,
    /// In a declaration without a body, whose word is taken.
    pub is_trusted: bool,
    pub expansions: usize,
}

impl Scope {
    pub fn at(site: Site) -> Self {
        Self { site, names: Vec::new(), is_prelude: false, is_trusted: false, expansions: 0 }
    }

    pub fn with(&self, name: Name, meaning: Meaning) -> Self {
        budget::allocate::<Meaning>(self.names.len());
        let mut scope = self.clone();
        scope.names.push((name, meaning));
        scope
    }

    pub fn find(&self, name: Name, is_value: bool) -> Option<&Meaning> {
        budget::spend(self.names.len() / 2);
        let suits = |meaning: &Meaning| {
            matches!(meaning, Meaning::Argument(_)) || matches!(meaning, Meaning::Value(_)) == is_value
        };
        self.names.iter().rev().find(|(known, meaning)| *known == name && suits(meaning)).map(|(_, meaning)| meaning)
    }

    /// The scope of a definition that is used from this one.
    pub fn inside(&self, site: Site, is_prelude: bool) -> Self {
        Self { site, names: Vec::new(), is_prelude, expansions: self.expansions + 1, ..*self }
    }

    pub fn is_too_deep(&self) -> bool {
        self.expansions > MAX_EXPANSIONS
    }
}

pub fn mutability_named(name: Name) -> Option<Mutability> {
    Some(match name.as_str() {
        "Mutable" => Mutability::Mutable,
        "Fixed" => Mutability::Fixed,
        "Immutable" => Mutability::Immutable,
        "ReadOnly" | "AssignsFields" => Mutability::ReadOnly,
        "Unique" => Mutability::Unique,
        "Plain" => Mutability::Plain,
        _ => return None,
    })
}
