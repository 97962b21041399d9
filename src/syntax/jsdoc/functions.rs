//! Gives a function the signature that its comment states, as far as its body agrees.

use super::Annotator;
use super::comment::{Tag, TagKind, tags_of, type_in};
use super::declarations::{Described, grouped};
use super::edit::ANY;
use super::types::Marked;
use super::usage::{Path, TypeTest, Usage, Use, is_absent};
use crate::source::{Name, Span};
use crate::syntax::{Flags, Keyword, Node, NodeId, Tree};

/// What becomes of a documented type.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Stands,
    AlsoAbsent,
    Contradicted,
}

impl Annotator<'_> {
    pub(super) fn document_function(&mut self, function: NodeId, tags: &[Tag], is_constructor: bool) {
        let Node::Function { signature, body: Some(body), flags, .. } = self.tree[function] else { return };
        let Node::Signature { mut type_params, this_param, params, returns } = self.tree[signature] else { return };
        let usage = Usage::of(self.tree, body);
        let param_tags: Vec<Tag> = tags_of(tags, TagKind::Param).copied().collect();
        let described = grouped(&param_tags);
        let params_now = self.tree.list(params).to_vec();
        let mut is_complete = true;
        for (position, &param) in params_now.iter().enumerate() {
            let Node::Param { pattern: Some(pattern), annotation: None, .. } = self.tree[param] else { continue };
            let found = match self.tree.name(pattern) {
                Some(name) => described.iter().find(|it| it.tag.name == name.as_str()),
                None => described.get(position).filter(|_| described.len() == params_now.len()),
            };
            is_complete &= found.is_some_and(|&found| {
                self.document_param(
                    param,
                    found,
                    (position == 0 && !is_constructor) || feeds_default(self.tree, &params_now, pattern),
                    &usage,
                )
            });
        }
        if type_params.is_empty() && !is_constructor {
            type_params = self.type_params(tags);
        }
        let this = type_in(tags, TagKind::This).map(|stated| self.plain_type(stated));
        let this_param = this_param.or(this.filter(|&ty| !self.is_any(ty) && !flags.contains(Flags::ARROW)));
        // A type parameter that no argument decides would make the result useless.
        let may_state_result = returns.is_none() && !is_constructor && (is_complete || type_params.is_empty());
        let result = type_in(tags, TagKind::Returns).and_then(|stated| self.documented_result(stated, flags, &usage));
        let result = result.filter(|_| may_state_result);
        if result.is_some_and(|ty| !matches!(self.tree[ty], Node::TypeGuard { .. })) {
            // Comments seldom mention that a result may be absent, and to return it so is no fault.
            usage.returned.iter().for_each(|&value| self.wrap(value, |expression| Node::NonNull { expression }));
        }
        self.replace(signature, Node::Signature { type_params, this_param, params, returns: returns.or(result) });
    }

    /// Says whether the parameter has got a type. One that `is_required` stays so even if the body only passes it on.
    pub(super) fn document_param(
        &mut self,
        param: NodeId,
        described: Described,
        is_required: bool,
        usage: &Usage,
    ) -> bool {
        let Node::Param { key, pattern: Some(pattern), default, mut flags, .. } = self.tree[param] else {
            return false;
        };
        let Marked { mut ty, flags: marks } = self.described_type(described);
        let (span, name) = (self.tree.span(ty), self.tree.name(pattern));
        let is_rest = flags.contains(Flags::REST);
        let mut is_useful = self.says_something(ty) && (is_rest || !marks.contains(Flags::REST));
        if is_rest && marks.contains(Flags::REST) {
            ty = self.add(Node::ArrayType { element: ty }, span);
        } else if is_rest {
            is_useful &= self.is_named(ty, "Array");
        }
        self.reconcile_properties(ty, pattern, !described.properties.is_empty(), usage);
        let nullable = self.maybe(ty);
        let starts_absent = default.is_some_and(|value| is_absent(self.tree, value));
        if let Some(value) = default.filter(|&value| self.is_empty_object(value)) {
            let (annotation, moved) = (self.add(ANY, span), self.add(self.tree[value], self.tree.span(value)));
            if is_useful && name.is_none_or(|name| self.verdict(ty, (name, None), usage) != Verdict::Contradicted) {
                self.replace(value, Node::Cast { expression: moved, annotation });
            }
        }
        let verdict = name.map_or(Verdict::Stands, |name| self.verdict(ty, (name, None), usage));
        if !is_useful || verdict == Verdict::Contradicted {
            return false;
        }
        if let Some(name) = name.filter(|_| !is_rest) {
            let found = usage.uses.get(&(name, None));
            let is_stated_optional = marks.contains(Flags::OPTIONAL);
            let takes_null =
                verdict == Verdict::AlsoAbsent || usage.reads_arguments || starts_absent || self.allows_absence(ty);
            // Whether an argument that is only passed on can be left out is for its receiver to say.
            let is_spare = !is_required && found.is_none_or(|found| !found.is_needed);
            if takes_null || is_spare {
                self.trust_reads(found, is_stated_optional, self.allows_absence(ty));
            }
            ty = if takes_null { nullable } else { ty };
            flags.set(Flags::OPTIONAL, default.is_none() && (takes_null || is_spare || is_stated_optional));
        }
        self.replace(param, Node::Param { key, pattern: Some(pattern), annotation: Some(ty), default, flags });
        true
    }

    fn verdict(&self, ty: NodeId, path: Path, usage: &Usage) -> Verdict {
        let Some(found) = usage.uses.get(&path) else { return Verdict::Stands };
        let is_foreseen = |test: &TypeTest| match *test {
            TypeTest::Named(name) => self.members_of(ty).iter().any(|&member| self.is_named(member, name.as_str())),
            TypeTest::Other => false,
        };
        // To test the only type that a comment allows is to expect others.
        let allows_several = self.members_of(ty).len() > 1;
        if found.is_assigned || !found.type_tests.iter().all(|test| allows_several && is_foreseen(test)) {
            Verdict::Contradicted
        } else if found.is_tested {
            Verdict::AlsoAbsent
        } else {
            Verdict::Stands
        }
    }

    /// Callers may leave out what the body seems ready to do without, but the body is held only to its comment: a test
    /// may be meant for `0` or `''`, or for `undefined` alone, or be remembered in another variable.
    fn trust_reads(&mut self, found: Option<&Use>, is_optional: bool, is_nullable: bool) {
        let Some(found) = found else { return };
        let is_held = (is_optional && !found.is_tested) || (is_nullable && !found.is_tested_strictly);
        let reads = if is_held { &[] } else { &found.reads[..] };
        for &read in reads.iter().chain(&found.handovers) {
            self.wrap(read, |expression| Node::NonNull { expression });
        }
    }

    /// Holds each property of a parameter's object type against what the function does with it. In an object type
    /// people mark what is optional, but after dotted names they often do not.
    fn reconcile_properties(&mut self, object: NodeId, pattern: NodeId, is_dotted: bool, usage: &Usage) {
        let Node::Interface { members, .. } = self.tree[object] else { return };
        // What is loosened here must not be held against the next function's comment.
        if let Some(found) =
            self.tree.name(pattern).and_then(|name| usage.uses.get(&(name, None))).filter(|_| is_dotted)
        {
            found.handovers.iter().for_each(|&read| self.loosen(read, self.tree.span(object)));
        }
        for field in self.tree.list(members).to_vec() {
            let Node::Field { key, annotation: Some(ty), mut flags, .. } = self.tree[field] else { continue };
            let (is_optional, is_nullable) = (flags.contains(Flags::OPTIONAL), self.allows_absence(ty));
            let nullable = self.maybe(ty);
            let taken = self.taken_by(pattern, self.tree.name(key));
            let path = match taken.map(|value| self.tree[value]) {
                Some(Node::DefaultPattern { target, default }) => {
                    flags |= Flags::OPTIONAL;
                    if is_absent(self.tree, default) {
                        self.replace(ty, ANY);
                    }
                    self.tree.name(target).map(|name| (name, None))
                }
                Some(Node::Binding { name }) => Some((name, None)),
                _ => self.tree.name(pattern).map(|name| (name, self.tree.name(key))),
            };
            let verdict = path.map_or(Verdict::Stands, |path| self.verdict(ty, path, usage));
            if verdict == Verdict::Contradicted {
                self.replace(ty, ANY);
            }
            let found = path.and_then(|path| usage.uses.get(&path));
            if verdict != Verdict::Stands || (is_dotted && found.is_none_or(|found| !found.is_needed)) {
                flags |= Flags::OPTIONAL;
                self.trust_reads(found, is_optional, is_nullable);
            }
            let has_default = taken.is_some_and(|value| matches!(self.tree[value], Node::DefaultPattern { .. }));
            let annotation = Some(if verdict == Verdict::AlsoAbsent && !has_default { nullable } else { ty });
            self.replace(field, Node::Field { key, annotation, value: None, flags });
        }
    }

    /// The pattern that an object pattern has for a property.
    fn taken_by(&self, pattern: NodeId, name: Option<Name>) -> Option<NodeId> {
        let Node::ObjectPattern { members } = self.tree[pattern] else { return None };
        self.tree.list(members).iter().find_map(|&member| match self.tree[member] {
            Node::Property { key, value, .. } if self.tree.name(key) == name => Some(value),
            _ => None,
        })
    }

    fn documented_result(&mut self, stated: Span, flags: Flags, usage: &Usage) -> Option<NodeId> {
        let stated_type = self.result_type(stated);
        let mut ty = stated_type;
        if flags & (Flags::ASYNC | Flags::GENERATOR) == Flags::ASYNC {
            let name = self.add(Node::Identifier { name: Name::new("Promise") }, stated);
            let type_args = self.type_arguments(&[ty], stated);
            let promise = self.add(Node::TypeReference { name, type_args }, stated);
            if !self.members_of(ty).iter().any(|&member| self.is_named(member, "Promise")) {
                ty = promise;
            }
        }
        let is_iterable = matches!(self.tree[ty], Node::TypeReference { type_args: Some(_), .. })
            && !self.is_named(ty, "Array")
            && !self.is_named(ty, "Promise");
        // Inference knows that `this` may be of a subclass.
        let returns_this = usage.returned.iter().any(|&value| self.tree[value] == Node::This);
        let is_contradicted = match flags.contains(Flags::GENERATOR) {
            true => !is_iterable,
            false => {
                (usage.returns_nothing && !self.allows_absence(stated_type)) || self.is_for_inner_result(ty, usage)
            }
        };
        // `boolean` is said of any result that is meant to be tested.
        let is_truth = self.tree[stated_type] == Node::KeywordType { keyword: Keyword::Boolean };
        let never_returns = self.tree[ty] == Node::KeywordType { keyword: Keyword::Never } && usage.returned.is_empty();
        ((self.says_something(stated_type) || never_returns) && !is_truth && !returns_this && !is_contradicted)
            .then_some(ty)
    }

    /// Whether a function that returns functions is said to return a class of the code's, which is what those give.
    fn is_for_inner_result(&self, ty: NodeId, usage: &Usage) -> bool {
        let Node::TypeReference { name, .. } = self.tree[ty] else { return false };
        self.tree.name(name).is_some_and(|name| self.vocabulary.is_bound(name))
            && usage.returned.iter().any(|&value| matches!(self.tree[value], Node::Function { .. }))
    }

    pub(super) fn says_something(&self, ty: NodeId) -> bool {
        use Keyword::{Any, Never, Null, Void};
        !matches!(self.tree[ty], Node::KeywordType { keyword: Any | Never | Null | Void })
    }

    pub(super) fn is_empty_object(&self, value: NodeId) -> bool {
        matches!(self.tree[value], Node::Object { members } if members.is_empty())
    }

    /// The alternatives of a union, or else the type itself.
    fn members_of(&self, ty: NodeId) -> Vec<NodeId> {
        match self.tree[ty] {
            Node::UnionType { members } => self.tree.list(members).iter().flat_map(|&it| self.members_of(it)).collect(),
            Node::MaybeType { inner } => self.members_of(inner),
            _ => vec![ty],
        }
    }

    pub(super) fn allows_absence(&self, ty: NodeId) -> bool {
        match self.tree[ty] {
            Node::UnionType { members } => self.tree.list(members).iter().any(|&it| self.allows_absence(it)),
            Node::MaybeType { .. } | Node::KeywordType { keyword: Keyword::Null | Keyword::Void } => true,
            _ => false,
        }
    }

    /// Whether a type is the class of this name, or the type for which `typeof` gives it.
    fn is_named(&self, ty: NodeId, wanted: &str) -> bool {
        let name = match self.tree[ty] {
            Node::KeywordType { keyword: Keyword::String } | Node::String { .. } => "string",
            Node::KeywordType { keyword: Keyword::Number } | Node::Number { .. } => "number",
            Node::KeywordType { keyword: Keyword::Boolean } | Node::Boolean { .. } => "boolean",
            Node::KeywordType { keyword: Keyword::BigInt } => "bigint",
            Node::KeywordType { keyword: Keyword::Symbol } => "symbol",
            Node::FunctionType { .. } => "function",
            Node::Interface { .. } => "object",
            Node::ArrayType { .. } | Node::TupleType { .. } => "Array",
            Node::TypeReference { name, .. } => self.tree.name(name).map_or("", Name::as_str),
            _ => return false,
        };
        name == wanted
    }
}

/// Whether the default value of a parameter reads the variable that a pattern binds.
fn feeds_default(tree: &Tree, params: &[NodeId], pattern: NodeId) -> bool {
    let Some(name) = tree.name(pattern) else { return false };
    params.iter().any(|&param| {
        matches!(tree[param], Node::Param { default: Some(default), .. }
            if Usage::of(tree, default).uses.contains_key(&(name, None)))
    })
}
