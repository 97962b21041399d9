//! Statements.

use swc_core::ecma::ast::{self, Stmt};

use super::converter::{Converter, flag_if};
use super::patterns::{Role, decoration};
use crate::syntax::{Flags, Node, NodeId};

impl Converter<'_> {
    pub fn statement(&mut self, statement: &Stmt) -> NodeId {
        self.nested(statement, Self::any_statement)
    }

    /// A body in braces is one level of nesting, not two.
    fn substatement(&mut self, statement: &Stmt) -> NodeId {
        match statement {
            Stmt::Block(block) => self.block(block),
            _ => self.statement(statement),
        }
    }

    pub fn block(&mut self, block: &ast::BlockStmt) -> NodeId {
        let body = self.list(&block.stmts, Self::statement);
        self.add(block, Node::Block { body })
    }

    fn any_statement(&mut self, statement: &Stmt) -> NodeId {
        let node = match statement {
            Stmt::Block(block) => return self.block(block),
            Stmt::Decl(declaration) => return self.declaration(declaration),
            Stmt::Empty(_) | Stmt::Debugger(_) => Node::Empty,
            Stmt::Expr(inner) => Node::ExpressionStatement { expression: self.expression(&inner.expr) },
            Stmt::With(with) => Node::With { object: self.expression(&with.obj), body: self.substatement(&with.body) },
            Stmt::Return(inner) => {
                self.returns_value |= inner.arg.is_some();
                Node::Return { argument: self.optional_expression(&inner.arg) }
            }
            Stmt::Throw(inner) => Node::Throw { argument: self.expression(&inner.arg) },
            Stmt::Labeled(inner) => Node::Labeled {
                label: self.property_name(&inner.label, &inner.label.sym),
                body: self.substatement(&inner.body),
            },
            Stmt::Break(jump) => Node::Break { label: self.label(&jump.label) },
            Stmt::Continue(jump) => Node::Continue { label: self.label(&jump.label) },
            Stmt::If(inner) => Node::If {
                test: self.expression(&inner.test),
                consequent: self.substatement(&inner.cons),
                alternate: inner.alt.as_deref().map(|alternate| match alternate {
                    Stmt::If(_) => self.chained(alternate, Self::any_statement),
                    _ => self.substatement(alternate),
                }),
            },
            Stmt::Switch(switch) => Node::Switch {
                subject: self.expression(&switch.discriminant),
                cases: self.list(&switch.cases, Self::case),
            },
            Stmt::Try(inner) => Node::Try {
                block: self.block(&inner.block),
                handler: inner.handler.as_ref().map(|handler| self.catch(handler)),
                finalizer: inner.finalizer.as_ref().map(|finalizer| self.block(finalizer)),
            },
            Stmt::While(inner) => {
                Node::While { test: self.expression(&inner.test), body: self.substatement(&inner.body) }
            }
            Stmt::DoWhile(inner) => {
                Node::DoWhile { body: self.substatement(&inner.body), test: self.expression(&inner.test) }
            }
            Stmt::For(inner) => Node::For {
                init: inner.init.as_ref().map(|init| match init {
                    ast::VarDeclOrExpr::VarDecl(variables) => self.variables(variables),
                    ast::VarDeclOrExpr::Expr(expression) => self.expression(expression),
                }),
                test: self.optional_expression(&inner.test),
                update: self.optional_expression(&inner.update),
                body: self.substatement(&inner.body),
            },
            Stmt::ForIn(inner) => Node::ForIn {
                target: self.loop_target(&inner.left),
                source: self.expression(&inner.right),
                body: self.substatement(&inner.body),
            },
            Stmt::ForOf(inner) => Node::ForOf {
                target: self.loop_target(&inner.left),
                source: self.expression(&inner.right),
                body: self.substatement(&inner.body),
                flags: flag_if(inner.is_await, Flags::ASYNC),
            },
        };
        self.add(statement, node)
    }

    fn label(&mut self, label: &Option<ast::Ident>) -> Option<NodeId> {
        label.as_ref().map(|label| self.property_name(label, &label.sym))
    }

    fn case(&mut self, case: &ast::SwitchCase) -> NodeId {
        let node =
            Node::Case { test: self.optional_expression(&case.test), body: self.list(&case.cons, Self::statement) };
        self.add(case, node)
    }

    fn catch(&mut self, clause: &ast::CatchClause) -> NodeId {
        let pattern = clause.param.as_ref().map(|pattern| self.pattern(pattern, Role::Declares));
        let annotation = clause.param.as_ref().and_then(|pattern| self.annotation(decoration(pattern).0));
        let body = self.block(&clause.body);
        self.add(clause, Node::Catch { pattern, annotation, body })
    }

    fn loop_target(&mut self, head: &ast::ForHead) -> NodeId {
        match head {
            ast::ForHead::VarDecl(variables) => self.variables(variables),
            ast::ForHead::UsingDecl(using) => self.using(using),
            ast::ForHead::Pat(pattern) => self.pattern(pattern, Role::Assigns),
        }
    }

    pub fn variables(&mut self, variables: &ast::VarDecl) -> NodeId {
        let kind = match variables.kind {
            ast::VarDeclKind::Var => Flags::empty(),
            ast::VarDeclKind::Let => Flags::LET,
            ast::VarDeclKind::Const => Flags::CONST,
        };
        let declarators = self.list(&variables.decls, Self::declarator);
        self.add(variables, Node::Variables { declarators, flags: kind | self.ambience })
    }

    pub fn using(&mut self, using: &ast::UsingDecl) -> NodeId {
        let declarators = self.list(&using.decls, Self::declarator);
        self.add(using, Node::Variables { declarators, flags: Flags::CONST })
    }

    fn declarator(&mut self, declarator: &ast::VarDeclarator) -> NodeId {
        let pattern = self.pattern(&declarator.name, Role::Declares);
        let annotation = self.annotation(decoration(&declarator.name).0);
        let value = self.optional_expression(&declarator.init);
        self.add(declarator, Node::Declarator { pattern, annotation, value })
    }
}
