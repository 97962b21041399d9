//! What inference found in a module's bodies, as plain data for its importers.
//!
//! The outline says which functions, classes and objects a module exports. The summary adds what only the bodies tell:
//! what each unannotated function needs of its arguments and returns, and which properties are assigned later.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use super::shape::{ShapeHasher, for_each_visible};
use super::{Naming, Site};
use crate::source::{FileId, Name, Span};
use crate::syntax::{Float, NodeId, Tree};

/// A type, in the few forms that inferred code needs and that outlive a pass.
#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Inferred {
    Any,
    Void,
    Null,
    Boolean(Option<bool>),
    Number(Option<Float>),
    String(Option<Name>),
    Symbol,
    Union(Vec<Inferred>),
    Array(Box<Inferred>),
    /// An object literal, or what a constructor function makes. Its origin says what may be added to it.
    Object {
        /// Each with the member that declares it.
        props: Vec<(Name, Inferred, Option<Site>)>,
        origin: Option<Site>,
        is_closed: bool,
    },
    Function(Site),
    Instance(Site, Vec<Inferred>),
    /// An object type or a function type, as it is written there.
    Stated(Site),
    Class(Site),
    Namespace(Site),
    /// A value that a scheme derives from its arguments.
    Derived(u32),
}

/// What a function does with its arguments. `T` is a type, or an [`Inferred`].
#[derive(Clone, Debug, Hash)]
pub struct Scheme<T> {
    /// For each parameter without an annotation, the value that stands for its argument.
    pub inputs: Vec<Option<T>>,
    pub steps: Vec<Step<T>>,
    /// The steps beyond the call, from the places where it stores its arguments. They find only misspellings.
    pub distant: Vec<Step<T>>,
    pub returns: T,
    /// Where it returns `null` or `undefined`.
    pub absence: Option<Place>,
    /// What a truthy result says of the first argument.
    pub test: Option<Sieve>,
    pub always_throws: bool,
}

impl<T> Scheme<T> {
    /// The same scheme, with its types in another form.
    pub fn map<U>(&self, mut convert: impl FnMut(&T) -> U) -> Scheme<U> {
        let inputs = self.inputs.iter().map(|input| input.as_ref().map(&mut convert)).collect();
        let [steps, distant] =
            [&self.steps, &self.distant].map(|it| it.iter().map(|step| step.map(&mut convert)).collect());
        let Self { absence, test, always_throws, .. } = *self;
        Scheme { inputs, steps, distant, returns: convert(&self.returns), absence, test, always_throws }
    }

    /// The values that it derives from its arguments.
    pub fn variables(&self) -> impl Iterator<Item = &T> {
        self.inputs.iter().flatten().chain(self.steps.iter().map(|step| &step.result))
    }
}

impl<T> Step<T> {
    pub fn map<U>(&self, convert: &mut impl FnMut(&T) -> U) -> Step<U> {
        let Self { action, certainty, place, inner, .. } = *self;
        let (from, result) = (convert(&self.from), convert(&self.result));
        Step { from, action, operands: self.operands.iter().map(convert).collect(), result, certainty, place, inner }
    }
}

bitflags::bitflags! {
    /// The classes of value that `typeof`, `Array.isArray` and a comparison with `null` tell apart.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Sorts: u16 {
        const UNDEFINED = 1 << 0;
        const NULL = 1 << 1;
        const BOOLEAN = 1 << 2;
        const NUMBER = 1 << 3;
        const BIGINT = 1 << 4;
        const STRING = 1 << 5;
        const SYMBOL = 1 << 6;
        const FUNCTION = 1 << 7;
        const ARRAY = 1 << 8;
        const OBJECT = 1 << 9;
    }
}

/// The sorts of value that may pass a test, and those that may fail it. A sort that it does not decide is in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sieve {
    pub passing: Sorts,
    pub failing: Sorts,
}

impl Sieve {
    pub fn exactly(passing: Sorts) -> Self {
        Self { passing, failing: !passing }
    }

    /// A test that only these sorts can pass, though they need not.
    pub fn some_of(passing: Sorts) -> Self {
        Self { passing, failing: Sorts::all() }
    }

    pub fn negated(self) -> Self {
        Self { passing: self.failing, failing: self.passing }
    }
}

/// One use of an argument, or of something derived from one.
#[derive(Clone, Debug, Hash)]
pub struct Step<T> {
    pub from: T,
    pub action: Action,
    pub operands: Vec<T>,
    pub result: T,
    pub certainty: Certainty,
    pub place: Place,
    pub inner: Option<Inner>,
}

/// Where a value is used in the end, for a step that hands it to another function.
#[derive(Clone, Copy, Debug, Hash)]
pub enum Inner {
    Here(Place),
    /// A step of another file's function, by its number: that file's positions move without this one being checked.
    Step(Site, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Pass,
    Get {
        name: Name,
        need: Need,
    },
    Index,
    Set(Name),
    SetIndex {
        may_add: bool,
    },
    /// Hands the value to code that may add to it.
    Open,
    /// Hands it to a built-in function that needs an object.
    Inspect,
    Call,
    /// Gives what the value, when called, passes to a parameter of one of its arguments.
    Callback {
        argument: usize,
        param: usize,
    },
    Require,
    Arithmetic,
    Iterate,
    Await,
    /// Keeps what passes a test of the value, or of one property. The test's type, if it has one, is the operand.
    Filter {
        test: Trial,
        property: Option<(Name, bool)>,
        holds: bool,
    },
    /// Keeps what passes an unannotated test function.
    Sift(Sieve),
    /// The function throws for a value of these sorts.
    Reject(Sorts),
    /// Gives a value of which nothing is known.
    Forget,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Trial {
    Truthy,
    Nullish,
    Null,
    Undefined,
    TypeOf(Name),
    Equals,
    InstanceOf,
    IsArray,
    HasKey(Name),
    Is { one_sided: bool },
}

/// How much a read depends on its property being there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// It asks whether it is.
    Tested,
    /// An option may be left out of a record, but any other value either has a property or never does.
    Read,
    /// It is called, or is all that the function gives.
    Used,
}

/// How surely a call of the function gets to a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Certainty {
    /// It is under a condition that the caller decides in a way that we do not follow, as by another argument.
    Chosen,
    /// It is under a condition.
    Maybe,
    /// Only an earlier `return` or `throw`, or an empty loop, can prevent it.
    Usually,
    Always,
}

/// A position, which no hash sees.
#[derive(Clone, Copy, Debug)]
pub struct Place(pub Span);

impl Hash for Place {
    fn hash<S: Hasher>(&self, _: &mut S) {}
}

#[derive(Debug, Default)]
pub struct Summary {
    /// By `Function`.
    pub schemes: FxHashMap<NodeId, Scheme<Inferred>>,
    /// By a variable's `Binding`, or by an exported expression.
    pub values: FxHashMap<NodeId, Inferred>,
    /// The properties assigned to an object, function or class, by its node.
    pub assigned: FxHashMap<(NodeId, Holder), FxHashMap<Name, Inferred>>,
    /// The names of the properties that the module writes to anything.
    pub written_names: FxHashSet<Name>,
    /// What may have any property, as code that we cannot follow adds to it.
    pub open: FxHashSet<(NodeId, Holder)>,
    /// The hash of the outline that its handles are of.
    pub outline: u64,
    /// Equal for summaries that mean the same, within one process.
    pub hash: u64,
}

/// Which of the objects that a node makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holder {
    Itself,
    Instance,
}

impl Summary {
    /// A summary's handles are the outline's, so the outline is part of its hash.
    pub fn seal(&mut self, tree: &Tree) {
        fn unordered<T: Hash>(items: impl IntoIterator<Item = T>) -> u64 {
            let hash = |item: T| {
                let mut hasher = ShapeHasher::default();
                item.hash(&mut hasher);
                hasher.finish()
            };
            items.into_iter().map(hash).fold(0, u64::wrapping_add)
        }
        self.outline = outline_hash(tree);
        let parts = [
            unordered(&self.schemes),
            unordered(&self.values),
            unordered(self.assigned.iter().map(|(owner, properties)| (owner, unordered(properties)))),
            unordered(&self.written_names),
            unordered(&self.open),
            self.outline,
        ];
        self.hash = unordered(parts.iter().enumerate());
    }
}

pub fn outline_hash(tree: &Tree) -> u64 {
    let mut hasher = ShapeHasher::default();
    for_each_visible(tree, tree.root, |node| {
        node.hash(&mut hasher);
        tree[node].hash_shape(tree, &mut hasher);
    });
    hasher.finish()
}

/// What checking a file in infer mode gives its importers, and whose summaries and handles that depended on.
#[derive(Debug, Default)]
pub struct Inference {
    pub summary: Summary,
    /// Each with the hash of the summary that it showed, if it showed one.
    pub consulted: FxHashMap<FileId, Option<u64>>,
    /// What it asked of the project's property names.
    pub asked: Vec<Naming>,
}
