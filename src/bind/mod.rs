//! What names mean, from syntax alone: the declaration behind each name, and the writes and tests that reach each read.

mod binder;
mod climbing;
mod declare;
mod providers;
mod reassignment;
mod scopes;
mod symbols;
#[cfg(test)]
mod tests;
mod trace;
mod uninitialized;
mod values;

pub use binder::bind;
pub use climbing::Climber;
pub use providers::Providers;
pub use reassignment::reassigned_parameters;
pub use symbols::{Bindings, Symbol, SymbolFlags, SymbolId, SymbolKind};
pub use trace::trace_values;
pub use uninitialized::uninitialized_instance_properties;
pub use values::{Claim, Invalidation, Predicate, PredicateId, Value, ValueId, Values};
