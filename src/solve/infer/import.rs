//! Reading other files' summaries.

use crate::signature::{CommonJs, Export, Inferred, Scheme, Site, Summary};
use crate::solve::{Builtin, Host, Solver};
use crate::source::FileId;
use crate::types::{Kind, LOCAL, Literal, Object, ObjectFlags, Prop, Type, TypeList};

impl<'a, H: Host<'a>> Solver<'a, H> {
    pub(super) fn summary_of(&mut self, file: FileId) -> Option<&'a Summary> {
        *self.knowledge.consulted.entry(file).or_insert_with(|| self.program.summary(self.file, file))
    }

    /// The inferred type of another file's variable or exported expression.
    pub fn summarised_value(&mut self, site: Site) -> Option<Type> {
        if !self.may_use_summary(site.file) {
            return None;
        }
        if let Some(&known) = self.knowledge.loaded_values.get(&site) {
            return Some(known);
        }
        match self.summary_of(site.file) {
            Some(summary) => {
                let value = self.load(summary.values.get(&site.node)?, &mut Vec::new());
                self.knowledge.loaded_values.insert(site, value);
                Some(value)
            }
            // Without a summary, a variable's first value says nothing of its later ones.
            None => {
                let bindings = &self.module_of(site.file).bindings;
                let symbol = bindings.symbol(bindings.symbol_of(site.node)?);
                symbol.flags.contains(crate::bind::SymbolFlags::REASSIGNED).then_some(Type::ANY)
            }
        }
    }

    /// What is lowered once for all files must not depend on the summaries that one of them may see.
    fn may_use_summary(&self, file: FileId) -> bool {
        let module = self.module_of(file);
        self.policy.infers
            && file != LOCAL
            && !self.is_lowering_shared()
            && module.dialect == crate::signature::Dialect::Flow
            && !module.is_library
    }

    /// An exported expression's type, where inference found one. Otherwise its syntax may still tell.
    pub(in crate::solve) fn summarised_export(&mut self, site: Site) -> Option<Type> {
        self.summarised_value(site).filter(|ty| !ty.is_any())
    }

    /// What `require` gives for a CommonJS module that has a summary.
    pub(in crate::solve) fn summarised_exports(&mut self, module: Site, exports: &CommonJs) -> Option<Type> {
        if !self.may_use_summary(module.file) {
            return None;
        }
        if let Some(&known) = self.knowledge.loaded_values.get(&module) {
            return Some(known);
        }
        let replacement = self.summary_of(module.file)?.values.get(&module.node);
        let whole = match exports.whole {
            _ if let Some(replacement) = replacement => {
                let replacement = self.load(replacement, &mut Vec::new());
                self.types.union(&[replacement, Type::ANY])
            }
            Some(Export::Expression(node)) => self.summarised_export(Site { node, ..module })?,
            Some(_) => return None,
            None => self.types.object(Object { flags: ObjectFlags::EXACT, origin: Some(module), ..Object::default() }),
        };
        let whole = self.with_assigned(whole, module.file, &exports.properties);
        self.knowledge.loaded_values.insert(module, whole);
        Some(whole)
    }

    pub(super) fn load_scheme(&mut self, site: Site) -> Option<Scheme<Type>> {
        let scheme = self.summary_of(site.file)?.schemes.get(&site.node)?;
        let mut derived = Vec::new();
        Some(scheme.map(|inferred| self.load(inferred, &mut derived)))
    }

    pub(super) fn load(&mut self, inferred: &Inferred, derived: &mut Vec<Type>) -> Type {
        // The summary stays the same when what is declared there changes, so this file depends on that one itself.
        if let Inferred::Function(site)
        | Inferred::Instance(site, _)
        | Inferred::Stated(site)
        | Inferred::Class(site)
        | Inferred::Namespace(site) = inferred
        {
            self.summary_of(self.real_file(site.file));
        }
        match inferred {
            Inferred::Any => Type::ANY,
            Inferred::Void => Type::VOID,
            Inferred::Null => Type::NULL,
            Inferred::Symbol => Type::SYMBOL,
            Inferred::Boolean(value) => {
                value.map_or(Type::BOOLEAN, |it| self.types.fresh_literal(Literal::Boolean(it)))
            }
            Inferred::Number(value) => value.map_or(Type::NUMBER, |it| self.types.fresh_literal(Literal::Number(it))),
            Inferred::String(value) => value.map_or(Type::STRING, |it| self.types.fresh_literal(Literal::String(it))),
            Inferred::Union(members) => {
                let members: TypeList = members.iter().map(|member| self.load(member, derived)).collect();
                self.types.union(&members)
            }
            Inferred::Array(element) => {
                // One variable for each array, or a loop that reads it would never run out of new types.
                let place = std::ptr::from_ref(inferred).addr();
                if let Some(&known) = self.knowledge.loaded_arrays.get(&place) {
                    return known;
                }
                let (element, var) = (self.load(element, derived), self.shared_var());
                self.flow_into(
                    if element.has_var() || element == Type::NEVER { Type::ANY } else { element },
                    var,
                    self.tree.root,
                );
                let array = self.types.array(var);
                self.knowledge.loaded_arrays.insert(place, array);
                array
            }
            Inferred::Object { props, origin, is_closed } => {
                let props: Vec<Prop> = props
                    .iter()
                    .map(|&(name, ref value, origin)| Prop { origin, ..Prop::new(name, self.load(value, derived)) })
                    .collect();
                let flags = if *is_closed { ObjectFlags::LITERAL | ObjectFlags::EXACT } else { ObjectFlags::LITERAL };
                self.types.object(Object { props: &props, flags, origin: *origin, ..Object::default() })
            }
            Inferred::Function(site) => self.function_type(*site),
            Inferred::Instance(site, args) => {
                let args: TypeList = args.iter().map(|arg| self.load(arg, derived)).collect();
                // Only a promise is sure never to be given anything else.
                let args: TypeList = args
                    .into_iter()
                    .map(|arg| {
                        if self.is_builtin(*site, Builtin::Promise) || !arg.is_fresh() { arg } else { self.widen(arg) }
                    })
                    .collect();
                self.apply_declaration(*site, (!args.is_empty()).then_some(&args), None)
            }
            Inferred::Stated(site) => self.annotation(site.file, site.node),
            Inferred::Class(site) => self.class_value(*site),
            Inferred::Namespace(site) => self.types.intern(Kind::Namespace(*site)),
            Inferred::Derived(at) => {
                while derived.len() <= *at as usize {
                    derived.push(self.input_var());
                }
                derived[*at as usize]
            }
        }
    }
}
