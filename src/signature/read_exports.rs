//! Reads the exports of a file, a `declare module` or a namespace from its statements.

use super::{CommonJs, Dialect, Export, Exports};
use crate::bind::Bindings;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Name, names};
use crate::syntax::{Flags, List, Node, NodeId, Tree};

/// `scope` is the `Program` or a `Namespace`.
pub(super) fn read_exports(
    tree: &Tree,
    bindings: &Bindings,
    dialect: Dialect,
    scope: NodeId,
    faults: &mut Vec<Diagnostic>,
) -> Exports {
    let (Node::Program { body } | Node::Namespace { body, .. }) = tree[scope] else { return Exports::default() };
    let is_namespace =
        matches!(tree[scope], Node::Namespace { name: Some(name), .. } if matches!(tree[name], Node::Binding { .. }));
    let mut reader =
        Reader { tree, bindings, dialect, is_namespace, exports: Exports::default(), is_es: false, faults };
    for &statement in tree.list(body) {
        reader.statement(statement);
    }
    if let Node::Namespace { flags, .. } = tree[scope] {
        reader.plain_declarations(body, flags);
    }
    let mut exports = reader.exports;
    if !reader.is_es && !is_namespace {
        exports.common_js.get_or_insert_default();
    }
    exports
}

struct Reader<'m> {
    tree: &'m Tree,
    bindings: &'m Bindings,
    dialect: Dialect,
    is_namespace: bool,
    exports: Exports,
    /// Some value is exported with `export`.
    is_es: bool,
    faults: &'m mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn statement(&mut self, statement: NodeId) {
        let tree = self.tree;
        match tree[statement] {
            Node::ExportDeclaration { declaration } => {
                let is_type = declares_only_a_type(tree, declaration);
                if is_type || self.becomes_es(statement) {
                    self.declaration(declaration, is_type);
                }
            }
            Node::ExportDefault { value, flags } if !self.is_namespace && self.becomes_es(statement) => {
                let export = match declared_name(tree, value) {
                    Some(name) => Export::Local(name),
                    None if flags.contains(Flags::DECLARE) && !is_declaration(tree, value) => Export::Annotation(value),
                    None => Export::Expression(value),
                };
                let is_type = matches!(tree[value], Node::Interface { name: Some(_), .. });
                self.exports.add(names::DEFAULT, export, is_type);
            }
            Node::ExportList { specifiers, source } => self.list(statement, specifiers, source),
            Node::ExportAll { exported, source, flags } => {
                let is_type = flags.contains(Flags::TYPE);
                let Some(specifier) = tree.name(source).filter(|_| is_type || self.becomes_es(statement)) else {
                    return;
                };
                match exported.and_then(|exported| tree.name(exported)) {
                    Some(name) => self.exports.add(name, Export::From { specifier, name: None }, is_type),
                    None => self.exports.stars.push((specifier, is_type)),
                }
            }
            Node::ExportAssignment { value, flags } if !self.is_namespace => {
                let whole = if flags.contains(Flags::DECLARE) { Export::Annotation } else { Export::Expression };
                self.replace_whole(statement, whole(value));
            }
            Node::ExpressionStatement { expression } => self.assignments(expression),
            Node::Variables { declarators, .. } => {
                for &declarator in tree.list(declarators) {
                    if let Node::Declarator { value: Some(value), .. } = tree[declarator] {
                        self.assignments(value);
                    }
                }
            }
            _ => {}
        }
    }

    fn declaration(&mut self, declaration: NodeId, is_type: bool) {
        for_each_declared(self.tree, declaration, &mut |name, binding| {
            self.exports.add(name, Export::Local(binding), is_type);
        });
    }

    fn list(&mut self, statement: NodeId, specifiers: List, source: Option<NodeId>) {
        let tree = self.tree;
        if specifiers.is_empty() && self.exports.common_js.is_none() {
            self.is_es = true;
        }
        for &specifier in tree.list(specifiers) {
            let Node::ExportSpecifier { local, exported, flags } = tree[specifier] else { continue };
            let Some(name) = tree.name(exported) else { continue };
            let is_type =
                flags.contains(Flags::TYPE) || (self.dialect == Dialect::TypeScript && self.names_a_type(local));
            if !is_type && !self.becomes_es(statement) {
                return;
            }
            let export = match source.and_then(|source| tree.name(source)) {
                Some(specifier) => Export::From { specifier, name: tree.name(local) },
                None => Export::Local(local),
            };
            self.exports.add(name, export, is_type);
        }
    }

    fn names_a_type(&self, identifier: NodeId) -> bool {
        use crate::bind::SymbolKind::{Alias, Interface, TypeImport};
        let symbol = self.bindings.symbol_of(identifier).map(|id| self.bindings.symbol(id));
        symbol.is_some_and(|symbol| matches!(symbol.kind, Alias | Interface | TypeImport))
    }

    /// The CommonJS exports in a chain such as `module.exports = exports = value`, innermost first as they run.
    fn assignments(&mut self, mut expression: NodeId) {
        let tree = self.tree;
        if let Node::Sequence { expressions } = tree[expression] {
            return tree.list(expressions).iter().for_each(|&part| self.assignments(part));
        }
        let mut chain = smallvec::SmallVec::<[(NodeId, NodeId); 2]>::new();
        while let Node::Assign { op: None, target, value } = tree[expression] {
            chain.push((expression, target));
            expression = value;
        }
        for &(assign, target) in chain.iter().rev() {
            if self.is_module_exports(target) {
                self.replace_whole(target, Export::Expression(expression));
            } else if let Some((object, name)) = named_access(tree, target)
                && (self.is_global(object, names::EXPORTS) || self.is_module_exports(object))
                && let Some(common_js) = self.becomes_common_js(target)
            {
                common_js.properties.push((name, assign));
            }
        }
    }

    fn replace_whole(&mut self, place: NodeId, whole: Export) {
        if let Some(common_js) = self.becomes_common_js(place) {
            *common_js = CommonJs { whole: Some(whole), properties: Vec::new() };
        }
    }

    fn is_module_exports(&self, node: NodeId) -> bool {
        matches!(named_access(self.tree, node), Some((object, names::EXPORTS)) if self.is_global(object, names::MODULE))
    }

    fn is_global(&self, node: NodeId, name: Name) -> bool {
        self.tree[node] == Node::Identifier { name } && self.bindings.symbol_of(node).is_none()
    }

    /// The first export decides a module's kind, and those of the other kind are dropped.
    fn becomes_es(&mut self, place: NodeId) -> bool {
        if self.exports.common_js.is_some() {
            self.report_conflict(place);
            return false;
        }
        self.is_es = true;
        true
    }

    fn becomes_common_js(&mut self, place: NodeId) -> Option<&mut CommonJs> {
        if self.is_es {
            self.report_conflict(place);
            return None;
        }
        Some(self.exports.common_js.get_or_insert_default())
    }

    fn report_conflict(&mut self, place: NodeId) {
        let message = "A module exports its values with either `export` or `module.exports`, and this one uses both.";
        self.faults.push(Diagnostic::new(Code::ModuleTypeConflict, self.tree.span(place), message));
    }

    /// What is exported with no `export`: everything in an ambient namespace. In a `declare module`, nothing beside an
    /// exported value, only types beside `declare module.exports`, and otherwise everything.
    fn plain_declarations(&mut self, body: List, flags: Flags) {
        let tree = self.tree;
        let has_explicit_exports = match self.dialect {
            Dialect::Flow => self.is_es && !self.is_namespace,
            Dialect::TypeScript => {
                let closes =
                    |&node: &NodeId| matches!(tree[node], Node::ExportList { .. } | Node::ExportDefault { .. });
                (self.is_namespace && !flags.contains(Flags::DECLARE)) || tree.list(body).iter().any(closes)
            }
        };
        if has_explicit_exports {
            return;
        }
        for &statement in tree.list(body) {
            let is_type = declares_only_a_type(tree, statement);
            if is_type || self.exports.common_js.is_none() {
                self.declaration(statement, is_type);
            }
        }
    }
}

/// `object.name` or `object['name']`.
pub(super) fn named_access(tree: &Tree, node: NodeId) -> Option<(NodeId, Name)> {
    match tree[node] {
        Node::Member { object, property, .. } => Some((object, tree.name(property)?)),
        Node::Index { object, index, .. } => match tree[index] {
            Node::String { value } => Some((object, value)),
            _ => None,
        },
        _ => None,
    }
}

fn declares_only_a_type(tree: &Tree, declaration: NodeId) -> bool {
    matches!(tree[declaration], Node::TypeAlias { .. } | Node::OpaqueType { .. } | Node::Interface { .. })
}

fn is_declaration(tree: &Tree, node: NodeId) -> bool {
    matches!(tree[node], Node::Function { flags, .. } | Node::Class { flags, .. } if flags.contains(Flags::DECLARATION))
}

/// The `Binding` of a statement that declares one name.
fn declared_name(tree: &Tree, node: NodeId) -> Option<NodeId> {
    let name = match tree[node] {
        Node::Function { name, .. } | Node::Class { name, .. } if is_declaration(tree, node) => name?,
        Node::Interface { name, .. } | Node::Namespace { name, .. } => name?,
        Node::TypeAlias { name, .. } | Node::OpaqueType { name, .. } | Node::Enum { name, .. } => name,
        Node::ImportAlias { local, .. } => local,
        _ => return None,
    };
    matches!(tree[name], Node::Binding { .. }).then_some(name)
}

/// Visits the name and `Binding` of all that a statement or a pattern declares.
pub(super) fn for_each_declared(tree: &Tree, node: NodeId, visit: &mut dyn FnMut(Name, NodeId)) {
    match tree[node] {
        Node::Binding { name } => visit(name, node),
        Node::Variables { declarators: items, .. }
        | Node::ObjectPattern { members: items }
        | Node::ArrayPattern { elements: items } => {
            tree.list(items).iter().for_each(|&item| for_each_declared(tree, item, visit));
        }
        Node::Declarator { pattern: inner, .. }
        | Node::Property { value: inner, .. }
        | Node::DefaultPattern { target: inner, .. }
        | Node::RestPattern { target: inner } => for_each_declared(tree, inner, visit),
        _ => {
            if let Some(binding) = declared_name(tree, node) {
                for_each_declared(tree, binding, visit);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bind::bind;
    use crate::syntax::{ParseOptions, parse};

    /// The exports of the text's first `declare module` or namespace, or else of the file.
    fn exports_of(text: &str) -> String {
        let tree = parse(text, &ParseOptions::default()).tree;
        let Node::Program { body } = tree[tree.root] else { unreachable!() };
        let namespace = tree.list(body).iter().find(|&&node| matches!(tree[node], Node::Namespace { .. }));
        let scope = namespace.copied().unwrap_or(tree.root);
        let exports = read_exports(&tree, &bind(&tree).0, Dialect::Flow, scope, &mut Vec::new());
        let mut parts: Vec<_> = exports.values.iter().map(|(name, _)| name.to_string()).collect();
        parts.extend(exports.types.iter().map(|(name, _)| format!("type {name}")));
        parts.extend(exports.stars.iter().map(|(specifier, _)| format!("* {specifier}")));
        if let Some(CommonJs { whole, properties }) = exports.common_js {
            parts.push(if whole.is_some() { "whole" } else { "commonjs" }.into());
            parts.extend(properties.iter().map(|(name, _)| format!(".{name}")));
        }
        parts.join(", ")
    }

    #[test]
    fn es_forms() {
        let text = "export const {a, b: [c = 1], ...d} = o; export default class {} export {a as e}; export type T = 1;
            export * from 'm'; export * as n from 'm'; declare export function f(): 1; declare export function f(): 2;";
        assert_eq!(exports_of(text), "a, c, d, default, e, n, f, type T, * m");
    }

    #[test]
    fn only_properties_after_the_last_whole_count() {
        assert_eq!(
            exports_of("exports.a = 1; module.exports = {}; exports.b = module.exports['c'] = 1"),
            "whole, .c, .b"
        );
        assert_eq!(exports_of("const module = {}; module.exports = 1; declare const a: 1;"), "commonjs");
    }

    #[test]
    fn plain_declarations_follow_the_kind_of_their_block() {
        let plain = "declare const a: 1; declare type T = 1;";
        let module = |rest: &str| exports_of(&format!("declare module m {{ {plain} {rest} }}"));
        assert_eq!(module("declare export type U = 1;"), "a, type U, type T, commonjs");
        assert_eq!(module("declare export const b: 1;"), "b");
        assert_eq!(module("declare module.exports: 1;"), "type T, whole");
        assert_eq!(
            exports_of(&format!("declare namespace n {{ {plain} declare export const b: 1; }}")),
            "b, a, type T"
        );
    }
}
