//! Render types.
//!
//! `renders Item` takes an element of `Item`, or of any component that is declared to render one. Its argument names
//! *targets*: components written in component syntax, or `'svg'`. Where the argument is a type parameter the render
//! type is *transparent*: once that is replaced it may hold any node, and takes what that node type takes.

use crate::solve::{Builtin, Host, Solver};
use crate::syntax::Flags;
use crate::types::{Kind, Literal, Type, TypeList};

/// On a render type: it was written with a type parameter.
const TRANSPARENT: Flags = Flags::TYPE;
const MAY_BE_NOTHING: Flags = Flags::OPTIONAL.union(Flags::ALL);

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub fn renders_type(&mut self, element: Type, flags: Flags) -> Type {
        let is_param = |ty: &Type| matches!(self.kind(*ty), Kind::Param(..));
        let is_transparent = match self.kind(element) {
            Kind::Union(members) => members.iter().any(is_param),
            _ => is_param(&element),
        };
        let flags = (flags & MAY_BE_NOTHING) | if is_transparent { TRANSPARENT } else { Flags::empty() };
        self.types.intern(Kind::Renders { element, flags })
    }

    /// What a component's name means as a type.
    pub fn element_of(&mut self, component: Type) -> Type {
        self.builtin(Builtin::ReactRendersExactly, &[component])
    }

    /// What a variable that starts with an element may hold later: what renders its component, or any element.
    pub fn widen_elements(&mut self, ty: Type) -> Type {
        let members = if let Kind::Union(members) = self.kind(ty) { members } else { std::slice::from_ref(&ty) };
        let mut widened = TypeList::from_slice(members);
        for member in &mut widened {
            let Kind::Opaque(site, &[component, _]) = self.kind(*member) else { continue };
            if !self.is_builtin(site, Builtin::ReactElement) || component.is_any() {
                continue;
            }
            *member = match self.kind(component) {
                Kind::Function(function) if self.component_declaration(function).is_some() => {
                    let target = self.element_of(component);
                    self.renders_type(target, Flags::empty())
                }
                _ => self.builtin(Builtin::ReactMixedElement, &[]),
            };
        }
        if *widened == *members { ty } else { self.types.union(&widened) }
    }

    /// The component of a resolved element type, or of a component's name.
    fn component_within(&self, ty: Type) -> Option<Type> {
        let Kind::Opaque(site, &[component, ..]) = self.kind(ty) else { return None };
        (self.is_builtin(site, Builtin::ReactElement) || self.is_builtin(site, Builtin::ReactRendersExactly))
            .then_some(component)
    }

    fn is_svg(&self, ty: Type) -> bool {
        matches!(self.types.literal_of(ty), Some(Literal::String(tag)) if tag.as_str() == "svg")
    }

    /// Whether a resolved type that is no union may follow `renders`.
    pub fn is_render_target(&mut self, ty: Type) -> bool {
        let Some(component) = self.component_within(ty) else { return ty.is_any() || self.is_svg(ty) };
        self.bounded_members(component).into_iter().all(|member| match self.kind(member) {
            Kind::Function(function) if function.is_component() => {
                self.component_declaration(function).is_some()
                    || matches!(self.kind(function.returns), Kind::Renders { .. })
            }
            _ => member.is_any(),
        })
    }

    /// A render type whose argument was reported as invalid stands for `any`.
    fn is_invalid_render(&mut self, ty: Type) -> bool {
        matches!(self.kind(ty), Kind::Renders { element, flags } if !flags.contains(TRANSPARENT)
            && !self.members(element).into_iter().all(|member| self.is_render_target(member)))
    }

    /// Compares two types of which at least one is a render type.
    pub(in crate::solve) fn relate_renders(&mut self, found: Type, expected: Type) -> bool {
        if self.is_invalid_render(expected) {
            return true;
        }
        if let Kind::Renders { element, flags } = self.kind(found)
            && flags.contains(TRANSPARENT)
            && element.has_var()
        {
            // A variable is told the whole render type, and nothing of a union's members one by one.
            return !matches!(self.kind(expected), Kind::Renders { .. }) || self.relate_quietly(element, expected);
        }
        if let Kind::Renders { element, flags } = self.kind(expected)
            && flags.contains(TRANSPARENT)
            && !(flags.intersects(MAY_BE_NOTHING) && self.is_nothing(found))
            && self.relate_quietly(found, element)
        {
            return true;
        }
        match (self.kind(found), self.kind(expected)) {
            (Kind::Renders { element, flags }, wanted) => {
                let keeps_targets = matches!(wanted, Kind::Renders { .. }) && !self.is_invalid_render(found);
                let values = self.rendered_values(found, element, flags, keeps_targets);
                (matches!(wanted, Kind::Renders { .. }) && !keeps_targets)
                    || values.into_iter().all(|value| self.relate_quietly(value, expected))
            }
            (_, Kind::Renders { element, flags }) => self.relate_to_renders(found, element, flags, expected),
            _ => false,
        }
    }

    /// The types of a render type's values. Outside render types nothing is known of which element a target is.
    fn rendered_values(&mut self, renders: Type, element: Type, flags: Flags, keeps_targets: bool) -> TypeList {
        if self.is_invalid_render(renders) {
            return TypeList::new();
        }
        let mut values = self.members(element);
        for value in &mut values {
            let is_svg = self.is_svg(*value) && !flags.contains(TRANSPARENT);
            match self.component_within(*value).or(is_svg.then_some(*value)) {
                Some(component) if keeps_targets => {
                    *value = self.builtin(Builtin::ReactElement, &[component, Type::ANY])
                }
                Some(_) => *value = self.builtin(Builtin::ReactMixedElement, &[]),
                None => {}
            }
        }
        if flags.intersects(MAY_BE_NOTHING) {
            values.extend([Type::NULL, Type::VOID, Type::FALSE]);
        }
        if flags.contains(Flags::ALL) {
            values.push(self.types.readonly_array(renders));
        }
        values
    }

    fn is_nothing(&self, ty: Type) -> bool {
        ty.is_nullish() || self.types.literal_of(ty) == Some(Literal::Boolean(false))
    }

    fn relate_to_renders(&mut self, found: Type, targets: Type, flags: Flags, expected: Type) -> bool {
        if flags.intersects(MAY_BE_NOTHING) && self.is_nothing(found) {
            return true;
        }
        if let Some(item) = self.element_type(found).filter(|_| flags.contains(Flags::ALL)) {
            return self.relate_quietly(item, expected);
        }
        let component = match self.kind(found) {
            Kind::Opaque(site, &[component, _]) if self.is_builtin(site, Builtin::ReactElement) => component,
            Kind::Intersection(parts) => return parts.iter().any(|&part| self.relate_quietly(part, expected)),
            _ => {
                return self.members(targets).into_iter().any(|target| self.fits_what_target_renders(found, target))
                    || self.bound_of(found).is_some_and(|bound| self.relate_quietly(bound, expected));
            }
        };
        let targets = self.members(targets);
        self.bounded_members(component).into_iter().all(|member| {
            member.is_any()
                || targets.iter().any(|&it| self.is_target(member, it) || self.fits_what_target_renders(found, it))
                || {
                    let rendered = self.rendered_by(member);
                    self.relate_quietly(rendered, expected)
                }
        })
    }

    fn is_target(&mut self, component: Type, target: Type) -> bool {
        let Some(wanted) = self.component_within(target) else {
            return target.is_any() || (self.is_svg(target) && self.is_svg(component));
        };
        let Kind::Function(function) = self.kind(component) else { return false };
        self.bounded_members(wanted).into_iter().any(|member| match self.kind(member) {
            Kind::Function(wanted) => self
                .component_declaration(wanted)
                .zip(function.origin)
                .is_some_and(|(one, other)| self.same_site(one, other)),
            _ => member.is_any(),
        })
    }

    /// A value of a `component` type has no identity, so as a target it stands for what it renders.
    fn fits_what_target_renders(&mut self, found: Type, target: Type) -> bool {
        let Some(wanted) = self.component_within(target) else { return false };
        self.bounded_members(wanted).into_iter().any(|member| {
            matches!(self.kind(member), Kind::Function(function) if function.is_component()
                && self.component_declaration(function).is_none()
                && self.relate_quietly(found, function.returns))
        })
    }
}
