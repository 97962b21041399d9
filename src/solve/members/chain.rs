//! Walking a type's prototype chain, link by link.

use crate::signature::Site;
use crate::solve::ancestry::Ancestry;
use crate::solve::{Host, Solver};
use crate::source::Name;
use crate::syntax::Node;
use crate::types::{Kind, Object, Substitution, Type, TypeList};

/// One link of a prototype chain.
pub(super) enum Link<'a> {
    Object(&'a Object<'a>),
    /// A class's or interface's listed members, and what their type parameters are.
    Listed(&'a Object<'a>, Substitution),
    Namespace(Site),
    /// An interface may extend a union, and then has what all its members have.
    Union(Type),
    /// Anything may be inherited from here.
    Untyped,
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// Visits a type's prototype chain until `visit` finds something.
    pub(super) fn walk_chain<T>(
        &mut self,
        ty: Type,
        receiver: Type,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        self.walk_chain_for(None, ty, receiver, visit)
    }

    /// The same, but merged declarations that lack the wanted member may be left out.
    pub(super) fn walk_chain_for<T>(
        &mut self,
        wanted: Option<Name>,
        ty: Type,
        receiver: Type,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let mut ancestry = Ancestry::of(ty);
        while let Some(next) = ancestry.next() {
            let (ty, is_inherited) = (self.upper_bound(next), ancestry.has_left_start());
            let pending = &mut ancestry.pending;
            let link = match self.kind(ty) {
                Kind::Any(_) | Kind::Var(_) => Link::Untyped,
                Kind::Object(object) => {
                    pending.extend(object.proto);
                    Link::Object(object)
                }
                Kind::Namespace(site) => Link::Namespace(site),
                Kind::Union(_) if is_inherited => Link::Union(ty),
                Kind::Function(function) => {
                    pending.extend(function.statics);
                    continue;
                }
                Kind::Intersection(members) => {
                    pending.extend(members.iter().rev().copied());
                    continue;
                }
                Kind::Class(_) | Kind::GenericClass(_) => match self.walk_statics(wanted, ty, receiver, pending, visit)
                {
                    None => continue,
                    found => return found,
                },
                _ => {
                    let Some((site, args)) = self.instance_view(ty) else { continue };
                    if let Some(found) = self.walk_bodies(wanted, site, &args, false, receiver, visit) {
                        return Some(found);
                    }
                    let inherited = self.supertypes(site, &args);
                    pending.extend(inherited.into_iter().rev());
                    continue;
                }
            };
            if let Some(found) = visit(self, link) {
                return Some(found);
            }
        }
        None
    }

    fn walk_statics<T>(
        &mut self,
        wanted: Option<Name>,
        class: Type,
        receiver: Type,
        pending: &mut TypeList,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let instance = self.instance_of_class(class)?;
        let instance = self.upper_bound(instance);
        let Some((site, args)) = self.instance_view(instance) else {
            return instance.is_any().then(|| visit(self, Link::Untyped))?;
        };
        let this = self.instance_of_class(receiver).unwrap_or(instance);

        for inherited in self.supertypes(site, &args).into_iter().rev() {
            pending.push(self.types.intern(Kind::Class(inherited)));
        }
        pending.extend(self.extended_constructor(site));
        if let Node::Class { name: Some(node), .. } = self.node_at(site) {
            for merged in self.merged_bindings(Site { node, ..site }) {
                let namespace = self.parent_of(merged).filter(|&it| matches!(self.node_at(it), Node::Namespace { .. }));
                pending.extend(namespace.map(|it| self.types.intern(Kind::Namespace(it))));
            }
        }
        self.walk_bodies(wanted, site, &args, true, this, visit)
    }

    /// Visits the members that a class or interface declares, and then those of its mixins.
    fn walk_bodies<T>(
        &mut self,
        wanted: Option<Name>,
        site: Site,
        args: &[Type],
        is_static: bool,
        this: Type,
        visit: &mut dyn FnMut(&mut Self, Link<'a>) -> Option<T>,
    ) -> Option<T> {
        let mut visit_declared = |solver: &mut Self, site: Site, args: &[Type]| {
            solver.bodies_with(site, wanted, is_static).into_iter().find_map(|body| {
                let link =
                    Link::Listed(solver.listed_members(body, is_static), solver.receiver_pairs(body, args, this));
                visit(solver, link)
            })
        };
        visit_declared(self, site, args).or_else(|| {
            self.mixins(site, args).into_iter().find_map(|mixin| {
                let (site, args) = self.instance_view(mixin)?;
                visit_declared(self, site, &args)
            })
        })
    }
}
