//! Code that is still being typed keeps its tree.

use super::{outline, parse_as};
use crate::diagnostic::Code;
use crate::syntax::Grammar;

#[test]
fn what_was_read_is_kept() {
    let cases = [
        ("user.", "(Member user .)"),
        ("user.\nconst a = 1", "(Member user .) (Variables CONST (Declarator =a 1))"),
        ("f(user., 1); g()", "(Call f (Member user .) 1) (Call g)"),
        (
            "function f() { if (a) { b",
            "(Function DECLARATION =f (Signature) (Block (If a (Block (ExpressionStatement b)))))",
        ),
        ("let a = ; b", "(Variables LET (Declarator =a (Invalid))) b"),
        ("({a: 1 b: 2}); c", "(Object (Property .a 1) (Property .b 2)) c"),
        ("a; ) b", "a b"),
        ("<a b={c.}>", "(JsxElement \"a\" (JsxAttribute .b (Member c .)))"),
    ];
    for (text, expected) in cases {
        for grammar in [Grammar::Flow, Grammar::Standard] {
            let parsed = parse_as(grammar, text);
            assert_eq!(outline(&parsed.tree), expected, "{text}");
            assert_eq!(
                parsed.diagnostics.iter().map(|diagnostic| diagnostic.code).collect::<Vec<_>>(),
                [Code::Parse],
                "{text}"
            );
        }
    }
}

#[test]
fn messages_name_the_cause() {
    let cases = [
        ("f(a;", "Expected `,` or `)`, but found `;`."),
        ("let a: ", "Expected a type, but the file ends here."),
        ("a = 'b\n", "This string is never closed."),
        ("a /* b", "This comment is never closed."),
        ("a = `b", "This template is never closed."),
    ];
    for (text, expected) in cases {
        assert_eq!(parse_as(Grammar::Flow, text).diagnostics[0].message, expected);
    }
}
