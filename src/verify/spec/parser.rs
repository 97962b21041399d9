//! Parses the types and declarations of specifications.

use super::lexer::{Parse, Parser, Token};
use super::{Attached, Definition, FieldSyntax, Formula, ParamSyntax, Qualifier, SignatureSyntax, TypeSyntax};
use crate::source::Name;

const MUTABILITIES: [&str; 5] = ["Mutable", "Immutable", "ReadOnly", "Unique", "Fixed"];

pub enum Item {
    Attached(Attached),
    Alias(Name, Definition<TypeSyntax>),
    Predicate(Name, Definition<Formula>),
    Qualifier(Qualifier),
    /// Hints that other tools need and we do not: options, and a bare `readonly`, `global` or `local`.
    Hint,
}

impl Parser<'_> {
    pub fn item(&mut self) -> Parse<Item> {
        let is_keyword = matches!(self.peek(1), Token::Word(_));
        let item = match self.peek(0) {
            Token::Word("option") if self.sees(1, "-") => return Ok(Item::Hint),
            Token::Word("readonly" | "global" | "local") if self.peek(1) == Token::End => return Ok(Item::Hint),
            Token::Word("type" | "alias") if is_keyword => {
                let (name, params) = self.definition_head()?;
                Item::Alias(name, Definition { params, body: self.type_()? })
            }
            Token::Word("predicate") if is_keyword => {
                let (name, params) = self.definition_head()?;
                Item::Predicate(name, Definition { params, body: self.formula()? })
            }
            Token::Word("qualif" | "qualifier") if is_keyword => Item::Qualifier(self.qualifier()?),
            Token::Word("class" | "interface") if is_keyword => Item::Attached(self.heritage()?),
            Token::Word("inv" | "invariant") if !self.sees(1, ":") && !self.sees(1, "::") => {
                self.position += 1;
                let start = self.span();
                Item::Attached(Attached::Invariant(self.formula()?, self.text_from(start).into()))
            }
            _ => Item::Attached(self.declaration()?),
        };
        self.eat(";");
        if self.peek(0) == Token::End { Ok(item) } else { Err(self.expected("nothing more")) }
    }

    fn definition_head(&mut self) -> Parse<(Name, Vec<Name>)> {
        self.position += 1;
        let name = self.name()?;
        let close = [("<", ">"), ("[", "]"), ("(", ")")].into_iter().find(|(open, _)| self.eat(open));
        let mut params = close.map_or(Ok(Vec::new()), |(_, close)| self.list(close, Self::name))?;
        while !self.eat("=") {
            params.push(self.name().map_err(|_| self.expected("`=`"))?);
        }
        Ok((name, params))
    }

    fn qualifier(&mut self) -> Parse<Qualifier> {
        self.position += 2;
        self.expect("(")?;
        let params = self.list(")", |this| {
            let name = this.name()?;
            this.expect(":")?;
            let sort = match this.type_()? {
                TypeSyntax::Named { path, .. } => path[0],
                _ => Name::new("a"),
            };
            Ok((name, sort))
        })?;
        self.expect(":")?;
        Ok(Qualifier { params, body: self.formula()? })
    }

    fn heritage(&mut self) -> Parse<Attached> {
        self.position += 2;
        self.type_params()?;
        let mut parents = Vec::new();
        while self.eat("extends") || self.eat("implements") || self.eat(",") {
            parents.push(self.type_()?);
        }
        Ok(Attached::Heritage(parents))
    }

    /// `(Mutable)`, `[Mutable]`, `@Mutable`, and the thesis's `immutable`.
    fn mutability(&mut self) -> Option<Name> {
        let (word, length) = match (self.peek(0), self.peek(1)) {
            (Token::Punctuator("(" | "["), Token::Word(word)) if self.sees(2, ")") || self.sees(2, "]") => (word, 3),
            (Token::Punctuator("@"), Token::Word("final" | "Final")) => ("Immutable", 2),
            (Token::Punctuator("@"), Token::Word(word)) => (word, 2),
            (Token::Word("immutable"), Token::Word(_)) => ("Immutable", 1),
            _ => return None,
        };
        MUTABILITIES.contains(&word).then(|| {
            self.position += length;
            Name::new(word)
        })
    }

    fn declaration(&mut self) -> Parse<Attached> {
        while matches!(self.peek(1), Token::Word(_) | Token::Punctuator("@"))
            && ["readonly", "global", "local", "static", "public", "private"].iter().any(|word| self.eat(word))
        {
        }
        let FieldSyntax { name, mutability, ty, is_optional, .. } = self.field()?;
        let undefined = TypeSyntax::named("undefined", Vec::new(), self.span());
        Ok(Attached::Declaration {
            name,
            mutability,
            ty: if is_optional { TypeSyntax::Union(vec![ty, undefined]) } else { ty },
        })
    }

    fn field(&mut self) -> Parse<FieldSyntax> {
        let mut mutability = self.mutability();
        let mut name = self.name()?;
        while self.eat(".") {
            name = Name::new(&format!("{name}.{}", self.name()?));
        }
        let is_optional = self.eat("?");
        let is_method = self.sees(0, "(") || self.sees(0, "<");
        let mut ty = if is_method {
            TypeSyntax::Function(vec![self.signature()?])
        } else {
            if !self.eat("::") {
                self.expect(":").map_err(|_| self.expected("`::`"))?;
            }
            if self.sees(0, "[") {
                mutability = self.mutability();
            }
            self.type_()?
        };
        if let TypeSyntax::Function(signatures) = &mut ty {
            signatures.iter_mut().for_each(|signature| signature.receiver = mutability);
        }
        Ok(FieldSyntax { name, mutability, is_optional, is_method, ty })
    }

    fn type_params(&mut self) -> Parse<Vec<(Name, Option<TypeSyntax>)>> {
        if self.eat("forall") {
            let mut params = Vec::new();
            while !self.eat(".") {
                params.push((self.name()?, None));
            }
            return Ok(params);
        }
        if !self.eat("<") {
            return Ok(Vec::new());
        }
        self.list(">", |this| Ok((this.name()?, this.eat("extends").then(|| this.type_()).transpose()?)))
    }

    fn signature(&mut self) -> Parse<SignatureSyntax> {
        let type_params = self.type_params()?;
        self.expect("(")?;
        let params = self.list(")", |this| {
            let is_rest = this.eat("...");
            let mut name = (this.sees(1, ":") || this.sees(1, "?")).then(|| this.name()).transpose()?;
            let is_optional = name.is_some() && this.eat("?");
            if name.is_some() {
                this.expect(":")?;
            }
            let mut ty = this.type_()?;
            // A parameter and the subject of its refinement go by each other's names.
            match (&mut ty, name) {
                (TypeSyntax::Refined { subject, .. }, Some(name)) if subject.as_str() == "v" => *subject = name,
                (TypeSyntax::Refined { subject, .. }, None) if subject.as_str() != "v" => name = Some(*subject),
                _ => {}
            }
            Ok(ParamSyntax { name, ty: Some(ty), is_optional, is_rest })
        })?;
        if !self.eat(":") {
            self.expect("=>")?;
        }
        Ok(SignatureSyntax { type_params, params, returns: Some(self.type_()?), receiver: None })
    }

    fn type_(&mut self) -> Parse<TypeSyntax> {
        self.nested(|this| {
            let mut members = vec![this.array_type()?];
            while this.eat("+") {
                members.push(this.array_type()?);
            }
            Ok(if members.len() == 1 { members.remove(0) } else { TypeSyntax::Union(members) })
        })
    }

    fn array_type(&mut self) -> Parse<TypeSyntax> {
        let start = self.span();
        let mut ty = self.primary_type()?;
        while self.sees(0, "[") && self.sees(1, "]") {
            self.position += 2;
            ty = TypeSyntax::named("Array", vec![ty], self.span_from(start));
        }
        Ok(ty)
    }

    fn primary_type(&mut self) -> Parse<TypeSyntax> {
        if let Some(mutability) = self.mutability() {
            self.expect("{")?;
            return self.object_type(Some(mutability));
        }
        let follows_parentheses =
            |text| self.find_outside_brackets(1, &[")"]).is_some_and(|end| self.sees(end + 1, text));
        if self.sees(0, "<") || self.sees(0, "forall") || (self.sees(0, "(") && follows_parentheses("=>")) {
            return Ok(TypeSyntax::Function(vec![self.signature()?]));
        }
        if self.sees(0, "/\\") {
            let mut signatures = Vec::new();
            while self.eat("/\\") {
                signatures.push(self.signature()?);
            }
            return Ok(TypeSyntax::Function(signatures));
        }
        if self.eat("(") {
            let inner = self.type_()?;
            self.expect(")")?;
            return Ok(inner);
        }
        if self.eat("{") {
            let is_refined = self.find_outside_brackets(0, &["|", "}"]).is_some_and(|ahead| self.sees(ahead, "|"));
            return if is_refined { self.refined_type() } else { self.object_type(None) };
        }
        match self.peek(0) {
            Token::Number(value) => self.literal_type(Formula::Number(value)),
            Token::String(text) => self.literal_type(Formula::String(Name::new(text))),
            Token::Word(_) | Token::Punctuator("#") => self.named_type(),
            _ => Err(self.expected("a type")),
        }
    }

    fn literal_type(&mut self, literal: Formula) -> Parse<TypeSyntax> {
        self.position += 1;
        Ok(TypeSyntax::Value(literal))
    }

    fn named_type(&mut self) -> Parse<TypeSyntax> {
        let start = self.span();
        self.eat("#");
        let mut path = vec![self.name()?];
        while self.eat(".") {
            path.push(self.name()?);
        }
        let arguments = if self.eat("<") {
            self.list(">", Self::type_argument)?
        } else if !self.sees(1, "]") && self.eat("[") {
            self.list("]", Self::type_argument)?
        } else {
            Vec::new()
        };
        Ok(TypeSyntax::Named { path, arguments, span: self.span_from(start) })
    }

    /// A type, or else a value such as `w * h`.
    fn type_argument(&mut self) -> Parse<TypeSyntax> {
        let start = self.position;
        let as_type = self.type_();
        if as_type.is_ok() && [",", ">", "]"].iter().any(|end| self.sees(0, end)) {
            return as_type;
        }
        self.position = start;
        self.sum().map(TypeSyntax::Value).map_err(|fault| as_type.err().unwrap_or(fault))
    }

    fn refined_type(&mut self) -> Parse<TypeSyntax> {
        let subject = if self.sees(1, ":") { self.name()? } else { Name::new("v") };
        self.eat(":");
        let base = self.type_()?.into();
        self.expect("|")?;
        let start = self.span();
        let (formula, text) = (self.formula()?, self.text_from(start).into());
        self.expect("}")?;
        Ok(TypeSyntax::Refined { subject, base, formula, text })
    }

    fn object_type(&mut self, mutability: Option<Name>) -> Parse<TypeSyntax> {
        let (mut fields, mut index) = (Vec::new(), None);
        self.list("}", |this| {
            if this.sees(0, "[") && this.sees(2, ":") {
                this.position += 3;
                this.type_()?;
                this.expect("]")?;
                this.expect(":")?;
                index = Some(this.type_()?.into());
            } else {
                fields.push(this.field()?);
            }
            Ok(())
        })?;
        Ok(TypeSyntax::Object { mutability, fields, index })
    }
}
