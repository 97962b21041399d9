//! What names mean, from syntax alone: the declaration behind each name, and the writes and tests that reach each read.

mod symbols;
mod values;

pub use symbols::{Bindings, Providers, Symbol, SymbolFlags, SymbolId, SymbolKind, bind};
pub use values::{Invalidation, Predicate, PredicateId, Value, ValueId, Values, trace_values};
