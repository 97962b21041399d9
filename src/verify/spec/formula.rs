//! Parses formulas. A function may be applied as `len(a)` or as `len a`.

use super::Formula;
use super::lexer::{Parse, Parser, Token};
use crate::source::Name;
use crate::syntax::BinaryOp;

/// Operators from the loosest to the tightest.
const LEVELS: &[&[(&str, BinaryOp)]] = &[
    &[
        ("=", BinaryOp::StrictEqual),
        ("==", BinaryOp::StrictEqual),
        ("===", BinaryOp::StrictEqual),
        ("~~", BinaryOp::StrictEqual),
        ("!=", BinaryOp::StrictNotEqual),
        ("!==", BinaryOp::StrictNotEqual),
        ("/=", BinaryOp::StrictNotEqual),
        ("<", BinaryOp::Less),
        ("<=", BinaryOp::LessOrEqual),
        (">", BinaryOp::Greater),
        (">=", BinaryOp::GreaterOrEqual),
    ],
    &[("&", BinaryOp::BitAnd)],
    &[("+", BinaryOp::Add), ("-", BinaryOp::Subtract)],
    &[("*", BinaryOp::Multiply), ("/", BinaryOp::Divide), ("%", BinaryOp::Remainder), ("mod", BinaryOp::Remainder)],
];

impl Parser<'_> {
    pub fn formula(&mut self) -> Parse<Formula> {
        self.nested(|this| {
            let left = this.chain("||", Formula::Or, |this| this.chain("&&", Formula::And, Self::negation))?;
            Ok(if this.eat("=>") {
                Formula::Or(vec![Formula::Not(left.into()), this.formula()?])
            } else if this.eat("<=>") {
                Formula::Iff([left, this.formula()?].into())
            } else {
                left
            })
        })
    }

    fn chain(
        &mut self,
        operator: &str,
        build: fn(Vec<Formula>) -> Formula,
        operand: fn(&mut Self) -> Parse<Formula>,
    ) -> Parse<Formula> {
        let mut operands = vec![operand(self)?];
        while self.eat(operator) {
            operands.push(operand(self)?);
        }
        Ok(if operands.len() == 1 { operands.remove(0) } else { build(operands) })
    }

    fn negation(&mut self) -> Parse<Formula> {
        if self.eat("not") || self.eat("!") || self.eat("~") {
            return Ok(Formula::Not(self.nested(Self::negation)?.into()));
        }
        self.binary(0)
    }

    pub fn sum(&mut self) -> Parse<Formula> {
        self.binary(1)
    }

    fn binary(&mut self, level: usize) -> Parse<Formula> {
        let Some(operators) = LEVELS.get(level) else { return self.application() };
        let mut left = self.binary(level + 1)?;
        while let Some(&(_, op)) = operators.iter().find(|(text, _)| self.eat(text)) {
            left = Formula::Binary(op, [left, self.binary(level + 1)?].into());
            if level == 0 {
                break;
            }
        }
        Ok(left)
    }

    fn starts_operand(&self) -> bool {
        match self.peek(0) {
            Token::Word(word) => !matches!(word, "then" | "else" | "mod"),
            Token::Number(_) | Token::String(_) => true,
            _ => self.sees(0, "("),
        }
    }

    fn application(&mut self) -> Parse<Formula> {
        if self.eat("-") {
            return Ok(Formula::Binary(
                BinaryOp::Subtract,
                [Formula::Number(0.0), self.nested(Self::application)?].into(),
            ));
        }
        let head = self.operand()?;
        let Formula::Name(name, span) = head else { return Ok(head) };
        let mut arguments = Vec::new();
        while self.starts_operand() {
            if self.eat("(") {
                arguments.extend(self.list(")", Self::formula)?);
            } else {
                arguments.push(self.operand()?);
            }
        }
        Ok(if arguments.is_empty() { head } else { Formula::Call(name, arguments, span) })
    }

    fn operand(&mut self) -> Parse<Formula> {
        let (token, span) = (self.peek(0), self.span());
        self.position += 1;
        let mut operand = match token {
            Token::Number(value) => Formula::Number(value),
            Token::String(text) => Formula::String(Name::new(text)),
            Token::Word("if") => {
                let test = self.formula()?;
                self.expect("then")?;
                let then = self.formula()?;
                self.expect("else")?;
                Formula::If([test, then, self.formula()?].into())
            }
            Token::Word(word) => Formula::Name(Name::new(word), span),
            Token::Punctuator("(") => {
                let inner = self.formula()?;
                self.expect(")")?;
                inner
            }
            Token::Punctuator("[") => Formula::And(self.list("]", Self::formula)?),
            _ => {
                self.position -= 1;
                return Err(self.expected("a formula"));
            }
        };
        while self.eat(".") {
            operand = Formula::Field(operand.into(), self.name()?);
        }
        Ok(operand)
    }
}
