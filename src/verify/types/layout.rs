//! The fields of an object type.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Mutability, Type};
use crate::source::Name;
use crate::verify::budget;
use crate::verify::logic::term::Term;

#[derive(Clone)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
    /// None for that of the object.
    pub mutability: Option<Mutability>,
    pub is_optional: bool,
    pub is_method: bool,
    /// It is written as a method, so it may use the object that it is called on.
    pub needs_object: bool,
}

/// In the order written.
#[derive(Clone, Default)]
pub struct Fields {
    list: Vec<Field>,
    positions: Rc<FxHashMap<Name, usize>>,
}

impl Fields {
    pub fn iter(&self) -> impl Iterator<Item = &Field> {
        self.list.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    pub fn get(&self, name: Name) -> Option<&Field> {
        Some(&self.list[*self.positions.get(&name)?])
    }

    pub fn get_mut(&mut self, name: Name) -> Option<&mut Field> {
        Some(&mut self.list[*self.positions.get(&name)?])
    }

    /// Of two with one name, the first is found.
    pub fn push(&mut self, field: Field) {
        Rc::make_mut(&mut self.positions).entry(field.name).or_insert(self.list.len());
        self.list.push(field);
    }

    pub(super) fn map(&self, change: &mut dyn FnMut(&Type) -> Type) -> Self {
        budget::allocate::<Field>(self.list.len());
        let list = self.iter().map(|field| Field { ty: change(&field.ty), ..field.clone() }).collect();
        Self { list, positions: self.positions.clone() }
    }
}

#[derive(Clone)]
pub struct Layout {
    pub this: Term,
    pub fields: Fields,
    pub index: Option<Type>,
    /// That of a literal, which has no other fields.
    pub is_exact: bool,
}
