//! TypeScript's types.

use swc_core::ecma::ast::{self, TruePlusMinus, TsType, TsTypeElement};

use super::converter::{Converter, flag_if, span_of};
use crate::source::{Name, Span};
use crate::syntax::{Flags, Keyword, List, Node, NodeId};

/// TypeScript's object types are open.
const OPEN: Flags = Flags::INEXACT;

fn keyword(kind: ast::TsKeywordTypeKind) -> Option<Keyword> {
    use ast::TsKeywordTypeKind as Kind;
    Some(match kind {
        Kind::TsAnyKeyword => Keyword::Any,
        Kind::TsUnknownKeyword => Keyword::Unknown,
        Kind::TsNumberKeyword => Keyword::Number,
        Kind::TsObjectKeyword => Keyword::Object,
        Kind::TsBooleanKeyword => Keyword::Boolean,
        Kind::TsBigIntKeyword => Keyword::BigInt,
        Kind::TsStringKeyword => Keyword::String,
        Kind::TsSymbolKeyword => Keyword::Symbol,
        Kind::TsVoidKeyword => Keyword::Void,
        Kind::TsUndefinedKeyword => Keyword::Undefined,
        Kind::TsNullKeyword => Keyword::Null,
        Kind::TsNeverKeyword => Keyword::Never,
        Kind::TsIntrinsicKeyword => return None,
    })
}

/// The flag for a mapped type's modifier, by its sign.
fn signed(modifier: Option<TruePlusMinus>, added: Flags, removed: Flags) -> Flags {
    modifier.map_or(Flags::empty(), |sign| if sign == TruePlusMinus::Minus { removed } else { added })
}

impl Converter<'_> {
    pub fn annotation(&mut self, annotation: &Option<Box<ast::TsTypeAnn>>) -> Option<NodeId> {
        annotation.as_ref().map(|annotation| self.type_(&annotation.type_ann))
    }

    pub fn type_(&mut self, annotation: &TsType) -> NodeId {
        self.nested(annotation, Self::any_type)
    }

    /// An operand that no bracket sets apart, and so is not a level of nesting.
    fn type_link(&mut self, annotation: &TsType) -> NodeId {
        self.chained(annotation, Self::any_type)
    }

    fn any_type(&mut self, annotation: &TsType) -> NodeId {
        let start = span_of(annotation).start;
        let node = match annotation {
            TsType::TsParenthesizedType(inner) => return self.type_(&inner.type_ann),
            TsType::TsOptionalType(inner) => return self.type_(&inner.type_ann),
            TsType::TsRestType(inner) => Node::Spread { argument: self.type_(&inner.type_ann) },
            TsType::TsKeywordType(word) => match keyword(word.kind) {
                Some(keyword) => Node::KeywordType { keyword },
                None => Node::TypeReference {
                    name: self.add(word, Node::Identifier { name: Name::new("intrinsic") }),
                    type_args: None,
                },
            },
            TsType::TsThisType(_) => Node::KeywordType { keyword: Keyword::This },
            TsType::TsFnOrConstructorType(ast::TsFnOrConstructorType::TsFnType(function)) => Node::FunctionType {
                signature: self.type_signature(
                    start,
                    &function.type_params,
                    &function.params,
                    Some(&function.type_ann),
                ),
                flags: Flags::empty(),
            },
            TsType::TsFnOrConstructorType(ast::TsFnOrConstructorType::TsConstructorType(function)) => {
                Node::FunctionType {
                    signature: self.type_signature(
                        start,
                        &function.type_params,
                        &function.params,
                        Some(&function.type_ann),
                    ),
                    flags: Flags::CONSTRUCT | flag_if(function.is_abstract, Flags::ABSTRACT),
                }
            }
            TsType::TsTypeRef(reference) => Node::TypeReference {
                name: self.entity_name(&reference.type_name, None),
                type_args: self.type_arguments(&reference.type_params),
            },
            TsType::TsImportType(import) => Node::TypeReference {
                name: self.import_type(import),
                type_args: self.type_arguments(&import.type_args),
            },
            TsType::TsTypeQuery(query) => {
                let (name, type_args) = match &query.expr_name {
                    ast::TsTypeQueryExpr::TsEntityName(name) => (self.entity_name(name, None), &query.type_args),
                    ast::TsTypeQueryExpr::Import(import) => (self.import_type(import), &import.type_args),
                };
                Node::TypeofType { name, type_args: self.type_arguments(type_args) }
            }
            TsType::TsTypeLit(object) => {
                Node::ObjectType { members: self.list(&object.members, Self::type_member), flags: OPEN }
            }
            TsType::TsMappedType(mapped) => self.mapped_type(mapped),
            TsType::TsArrayType(array) => Node::ArrayType { element: self.type_link(&array.elem_type) },
            TsType::TsTupleType(tuple) => {
                Node::TupleType { elements: self.list(&tuple.elem_types, Self::tuple_element), flags: Flags::empty() }
            }
            TsType::TsUnionOrIntersectionType(joined) => {
                let members = match joined {
                    ast::TsUnionOrIntersectionType::TsUnionType(union) => &union.types,
                    ast::TsUnionOrIntersectionType::TsIntersectionType(intersection) => &intersection.types,
                };
                if let [only] = &members[..] {
                    return self.type_link(only);
                }
                let members = self.list(members, |this, member| this.type_link(member));
                if joined.is_ts_union_type() { Node::UnionType { members } } else { Node::IntersectionType { members } }
            }
            TsType::TsConditionalType(conditional) => Node::ConditionalType {
                checked: self.type_link(&conditional.check_type),
                expected: self.type_link(&conditional.extends_type),
                consequent: self.type_(&conditional.true_type),
                alternate: self.type_(&conditional.false_type),
            },
            TsType::TsInferType(infer) => Node::InferType { param: self.type_parameter(&infer.type_param) },
            TsType::TsTypeOperator(operator) => match operator.op {
                ast::TsTypeOperatorOp::KeyOf => Node::KeyofType { inner: self.type_(&operator.type_ann) },
                ast::TsTypeOperatorOp::ReadOnly => Node::ReadonlyType { inner: self.type_(&operator.type_ann) },
                ast::TsTypeOperatorOp::Unique => Node::KeywordType { keyword: Keyword::UniqueSymbol },
            },
            TsType::TsIndexedAccessType(access) => Node::IndexedType {
                object: self.type_link(&access.obj_type),
                index: self.type_(&access.index_type),
                flags: Flags::empty(),
            },
            TsType::TsLitType(literal) => match &literal.lit {
                ast::TsLit::Number(number) => return self.number(number),
                ast::TsLit::Str(string) => return self.string(string),
                ast::TsLit::BigInt(bigint) => return self.bigint(bigint),
                ast::TsLit::Bool(boolean) => Node::Boolean { value: boolean.value },
                ast::TsLit::Tpl(template) => Node::Template {
                    texts: self.template_texts(&template.quasis),
                    parts: self.list(&template.types, |this, part| this.type_(part)),
                },
            },
            TsType::TsTypePredicate(predicate) => Node::TypeGuard {
                subject: match &predicate.param_name {
                    ast::TsThisTypeOrIdent::TsThisType(this) => self.property_name(this, "this"),
                    ast::TsThisTypeOrIdent::Ident(name) => self.property_name(name, &name.sym),
                },
                guarded: self.annotation(&predicate.type_ann),
                flags: flag_if(predicate.asserts, Flags::ASSERTS),
            },
        };
        self.add(annotation, node)
    }

    pub fn identifier_or_this(&mut self, name: &ast::Ident) -> NodeId {
        if name.sym == "this" { self.add(name, Node::This) } else { self.identifier(name) }
    }

    /// `a.b.c`, as members of `root` if there is one.
    pub fn entity_name(&mut self, name: &ast::TsEntityName, root: Option<NodeId>) -> NodeId {
        let (object, property) = match (name, root) {
            (ast::TsEntityName::Ident(first), None) => return self.identifier_or_this(first),
            (ast::TsEntityName::Ident(first), Some(root)) => (root, self.property_name(first, &first.sym)),
            (ast::TsEntityName::TsQualifiedName(qualified), _) => (
                self.chained(&qualified.left, |this, left| this.entity_name(left, root)),
                self.property_name(&qualified.right, &qualified.right.sym),
            ),
        };
        let span = Span::new(self.tree.span(object).start, self.tree.span(property).end);
        self.tree.add(Node::Member { object, property, flags: Flags::empty() }, span)
    }

    fn import_type(&mut self, import: &ast::TsImportType) -> NodeId {
        let specifier = self.string(&import.arg);
        let last_argument = import.attributes.as_ref().map_or(span_of(&import.arg), span_of);
        let span = Span::new(span_of(import).start, self.find(last_argument.end, b")") + 1);
        let module = self.tree.add(Node::ImportType { specifier }, span);
        import.qualifier.as_ref().map_or(module, |name| self.entity_name(name, Some(module)))
    }

    pub fn type_arguments(&mut self, arguments: &Option<Box<ast::TsTypeParamInstantiation>>) -> Option<NodeId> {
        let arguments = arguments.as_ref()?;
        let items = self.list(&arguments.params, |this, argument| this.type_(argument));
        Some(self.add(arguments, Node::TypeArguments { items }))
    }

    pub fn type_parameters(&mut self, params: &Option<Box<ast::TsTypeParamDecl>>) -> List {
        self.list(params.iter().flat_map(|params| &params.params), Self::type_parameter)
    }

    fn type_parameter(&mut self, param: &ast::TsTypeParam) -> NodeId {
        let variance = flag_if(param.is_in && !param.is_out, Flags::CONTRAVARIANT)
            | flag_if(param.is_out && !param.is_in, Flags::COVARIANT);
        let node = Node::TypeParam {
            name: self.binding(&param.name),
            bound: param.constraint.as_ref().map(|bound| self.type_(bound)),
            default: param.default.as_ref().map(|default| self.type_(default)),
            flags: variance | flag_if(param.is_const, Flags::CONST),
        };
        self.add(param, node)
    }

    fn tuple_element(&mut self, element: &ast::TsTupleElement) -> NodeId {
        let annotation = self.type_(&element.ty);
        let mut is_optional = element.ty.is_ts_optional_type();
        let label = match &element.label {
            _ if element.ty.is_ts_rest_type() => return annotation,
            Some(ast::Pat::Rest(_)) => return self.add(element, Node::Spread { argument: annotation }),
            Some(ast::Pat::Ident(name)) => {
                is_optional |= name.optional;
                Some(self.parameter_name(name, false))
            }
            _ => None,
        };
        self.add(element, Node::TupleElement { label, annotation, flags: flag_if(is_optional, Flags::OPTIONAL) })
    }

    /// In TypeScript a missing type means `any`.
    fn type_or_any(&mut self, annotation: Option<&TsType>, place: Span) -> NodeId {
        match annotation {
            Some(annotation) => self.type_(annotation),
            None => self.tree.add(Node::KeywordType { keyword: Keyword::Any }, place),
        }
    }

    fn mapped_type(&mut self, mapped: &ast::TsMappedType) -> Node {
        let member = Node::MappedMember {
            param: self.type_parameter(&mapped.type_param),
            renamed: mapped.name_type.as_ref().map(|renamed| self.type_(renamed)),
            value: self.type_or_any(mapped.type_ann.as_deref(), span_of(mapped)),
            flags: signed(mapped.readonly, Flags::COVARIANT, Flags::CONTRAVARIANT)
                | signed(mapped.optional, Flags::OPTIONAL, Flags::ALL),
        };
        let member = self.add(mapped, member);
        Node::ObjectType { members: self.tree.list(&[member]), flags: OPEN }
    }

    pub fn index_signature(&mut self, index: &ast::TsIndexSignature) -> Node {
        let [ast::TsFnParam::Ident(param)] = &index.params[..] else { return Node::Invalid };
        Node::Indexer {
            label: Some(self.parameter_name(param, false)),
            key: self.type_or_any(param.type_ann.as_ref().map(|key| &*key.type_ann), span_of(param)),
            value: self.type_or_any(index.type_ann.as_ref().map(|value| &*value.type_ann), span_of(index)),
            flags: flag_if(index.readonly, Flags::COVARIANT) | flag_if(index.is_static, Flags::STATIC),
        }
    }

    pub fn type_member(&mut self, member: &TsTypeElement) -> NodeId {
        let start = span_of(member).start;
        let node = match member {
            TsTypeElement::TsIndexSignature(index) => self.index_signature(index),
            TsTypeElement::TsCallSignatureDecl(call) => Node::CallSignature {
                signature: self.type_signature(start, &call.type_params, &call.params, call.type_ann.as_deref()),
                flags: Flags::empty(),
            },
            TsTypeElement::TsConstructSignatureDecl(call) => Node::CallSignature {
                signature: self.type_signature(start, &call.type_params, &call.params, call.type_ann.as_deref()),
                flags: Flags::CONSTRUCT,
            },
            TsTypeElement::TsPropertySignature(field) => Node::Field {
                key: self.member_key(start, &field.key, field.computed),
                annotation: self.annotation(&field.type_ann),
                value: None,
                flags: flag_if(field.readonly, Flags::COVARIANT) | flag_if(field.optional, Flags::OPTIONAL),
            },
            TsTypeElement::TsMethodSignature(method) => {
                let key = self.member_key(start, &method.key, method.computed);
                let signature = self.type_signature(
                    self.tree.span(key).end,
                    &method.type_params,
                    &method.params,
                    method.type_ann.as_deref(),
                );
                self.method_type(key, signature, flag_if(method.optional, Flags::OPTIONAL))
            }
            TsTypeElement::TsGetterSignature(getter) => {
                let key = self.member_key(start, &getter.key, getter.computed);
                let signature = self.type_signature(self.tree.span(key).end, &None, &[], getter.type_ann.as_deref());
                self.method_type(key, signature, Flags::GETTER)
            }
            TsTypeElement::TsSetterSignature(setter) => {
                let key = self.member_key(start, &setter.key, setter.computed);
                let signature =
                    self.type_signature(self.tree.span(key).end, &None, std::slice::from_ref(&setter.param), None);
                self.method_type(key, signature, Flags::SETTER)
            }
        };
        self.add(member, node)
    }

    fn method_type(&mut self, key: NodeId, signature: NodeId, flags: Flags) -> Node {
        Node::Method { key, function: self.method_function(signature, None, Flags::empty()), flags }
    }

    fn member_key(&mut self, member_start: u32, key: &ast::Expr, is_computed: bool) -> NodeId {
        match key {
            _ if is_computed => {
                let brackets = Span::new(self.find(member_start, b"["), self.find(span_of(key).end, b"]") + 1);
                let expression = self.expression(key);
                self.tree.add(Node::ComputedKey { expression }, brackets)
            }
            ast::Expr::Ident(name) => self.property_name(name, &name.sym),
            _ => self.expression(key),
        }
    }
}
