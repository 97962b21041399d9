//! JSON, read as a module that assigns its value to `module.exports`.

use super::parser::Parser;
use super::token::Kind;
use crate::syntax::{Flags, List, Node, NodeId};

impl Parser<'_> {
    pub fn json_module(&mut self) -> List {
        let start = self.token.start;
        let value = self.json_value();
        if !self.at(Kind::End) {
            self.expected("the end of the file");
        }
        let export = self.add(start, Node::ExportAssignment { value, flags: Flags::empty() });
        self.tree.list(&[export])
    }

    fn json_value(&mut self) -> NodeId {
        self.nested(|parser| {
            let start = parser.token.start;
            let node = match parser.kind() {
                Kind::Null => return parser.leaf(Node::Null),
                Kind::True | Kind::False | Kind::StringLiteral | Kind::NumberLiteral | Kind::Minus => {
                    return parser.signed_literal();
                }
                Kind::OpenBracket => {
                    parser.advance();
                    Node::Array { elements: parser.list_until(Kind::CloseBracket, Self::json_value) }
                }
                Kind::OpenBrace => {
                    parser.advance();
                    Node::Object { members: parser.list_until(Kind::CloseBrace, Self::json_property) }
                }
                _ => return parser.invalid("a JSON value"),
            };
            parser.add(start, node)
        })
    }

    fn json_property(&mut self) -> NodeId {
        let start = self.token.start;
        let key = self.string_literal();
        self.expect(Kind::Colon);
        let value = self.json_value();
        self.add(start, Node::Property { key, value, flags: Flags::empty() })
    }
}
