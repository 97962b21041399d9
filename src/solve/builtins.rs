//! The library declarations that the language itself refers to.

use super::{Entity, Host, Meaning, Solver};
use crate::signature::{Program, Site};
use crate::source::Name;
use crate::syntax::Node;
use crate::types::Type;

macro_rules! builtins {
    ($($variant:ident = $name:literal),* $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }
        const NAMES: &[&str] = &[$($name),*];
    };
}

builtins! {
    Object = "Object", Function = "Function", Array = "Array", ReadonlyArray = "ReadonlyArray", String = "String",
    Number = "Number", Boolean = "Boolean", BigInt = "BigInt", Uppercase = "Uppercase", Lowercase = "Lowercase", Capitalize = "Capitalize", Uncapitalize = "Uncapitalize",
    Iterator = "Iterator",
    Symbol = "Symbol", RegExp = "RegExp", Date = "Date", Error = "Error",
    Promise = "Promise", Iterable = "$Iterable", AsyncIterable = "$AsyncIterable", Generator = "Generator",
    AsyncGenerator = "AsyncGenerator", TemplateStrings = "TaggedTemplateLiteralArray", ImportMeta = "Import$Meta",
    EnumMethods = "$EnumMethods", ReactNode = "React$Node", ReactElement = "React$Element",
    ReactMixedElement = "React$MixedElement", ReactComponent = "React$Component", ReactKey = "React$Key",
    ReactRefSetter = "React$RefSetter", ReactFragment = "React$FragmentType", JsxIntrinsics = "$JSXIntrinsics",
    ReactRendersExactly = "React$RendersExactly", ReactRefObject = "React$RefObject",
    ReactCreateElement = "React$CreateElement", ReactComponentStatics = "React$AbstractComponentStatics",
}

/// For each builtin, its `Binding` and the declaration that holds it.
pub struct Builtins(Vec<Option<(Site, Site)>>);

impl Builtins {
    pub fn find(program: &dyn Program) -> Self {
        let find = |name: &&str| {
            let declared = program.globals(Name::new(name)).iter().filter_map(|&binding| {
                let module = program.module(binding.file);
                let node = module.bindings.parent(binding.node)?;
                let rank = match module.tree[node] {
                    Node::Class { .. } => 0,
                    Node::Interface { .. } | Node::TypeAlias { .. } | Node::OpaqueType { .. } => 1,
                    _ => return None,
                };
                Some((rank, (binding, Site { node, ..binding })))
            });
            declared.min_by_key(|&(rank, _)| rank).map(|(_, sites)| sites)
        };
        Self(NAMES.iter().map(find).collect())
    }

    pub fn site(&self, builtin: Builtin) -> Option<Site> {
        self.0[builtin as usize].map(|(_, declaration)| declaration)
    }
}

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The type that a builtin names. Arguments left out take their defaults.
    pub fn builtin(&mut self, builtin: Builtin, args: &[Type]) -> Type {
        match self.builtins.0[builtin as usize] {
            Some((binding, _)) => self.entity_type(Entity::Declared(binding), Some(args), None),
            None => Type::UNSUPPORTED,
        }
    }

    pub fn is_builtin(&self, site: Site, builtin: Builtin) -> bool {
        self.builtins.site(builtin).is_some_and(|known| self.same_site(known, site))
    }

    pub fn global_value(&mut self, name: Name) -> Option<Type> {
        let entity = self.global(name, Meaning::Value)?;
        Some(self.entity_value(entity))
    }
}
