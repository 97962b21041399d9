//! The exhaustiveness of `switch`. Over an enum it is required; over anything else it only ends the function.

use super::describe::listed;
use crate::check::Checker;
use crate::diagnostic::Code;
use crate::signature::Site;
use crate::source::Name;
use crate::syntax::{List, Node, NodeId};
use crate::types::{Kind, Type};

/// How the cases of a `switch` cover one enum.
struct Coverage {
    missing: Vec<Name>,
    repeated: Vec<NodeId>,
    /// The tests that are not written as `Enum.Member`.
    malformed: Vec<NodeId>,
    default: Option<NodeId>,
}

impl Checker<'_> {
    /// Whether some case of a `switch` without a default always matches.
    pub(in crate::check) fn is_exhaustive(&mut self, switch: NodeId) -> bool {
        let Node::Switch { cases, .. } = self.tree[switch] else { return false };
        let Some(remaining) = self.host.values.remaining(switch) else { return false };
        let left = self.value_type(remaining);
        self.bounded_members(left).into_iter().all(|member| match self.kind(member) {
            Kind::EnumValue(site) => !self.has_unknown_members(site) && self.coverage(site, cases).missing.is_empty(),
            _ => false,
        })
    }

    /// The member that an expression written as `Enum.Member` names.
    pub(super) fn named_enum_member(&mut self, node: NodeId) -> Option<(Site, Name)> {
        let Node::Member { object, property, .. } = self.tree[node] else { return None };
        let (owner, name) = (self.link(object, None).ty, self.tree.name(property)?);
        let owner = self.upper_bound(owner);
        let Kind::EnumObject(value) = self.kind(owner) else { return None };
        let Kind::EnumValue(site) = self.shape(value) else { return None };
        self.enum_members(site).any(|member| member == name).then_some((site, name))
    }

    fn coverage(&mut self, site: Site, cases: List) -> Coverage {
        let tree = self.tree;
        let missing = self.enum_members(site).collect();
        let mut coverage = Coverage { missing, repeated: Vec::new(), malformed: Vec::new(), default: None };
        for &case in tree.list(cases) {
            let Node::Case { test: Some(test), .. } = tree[case] else {
                coverage.default = Some(case);
                continue;
            };
            let is_method = |name: Name| name.as_str().starts_with(|first: char| first.is_ascii_lowercase());
            if !matches!(tree[test], Node::Member { property, .. } if !tree.name(property).is_some_and(is_method)) {
                coverage.malformed.push(test);
            } else if let Some((_, name)) = self.named_enum_member(test).filter(|&(own, _)| self.same_site(own, site)) {
                match coverage.missing.iter().position(|&it| it == name) {
                    Some(at) => _ = coverage.missing.remove(at),
                    None => coverage.repeated.push(test),
                }
            }
        }
        coverage
    }

    pub(in crate::check) fn review_enum_switch(&mut self, subject: NodeId, ty: Type, cases: List) {
        for member in self.bounded_members(ty) {
            match self.kind(member) {
                Kind::EnumValue(site) => self.report_coverage(subject, site, cases),
                Kind::AnyEnumValue(_) => {
                    let message = "This may be a value of any enum, so no cases can cover its members.";
                    self.report(subject, Code::InvalidExhaustiveCheck, message);
                }
                _ => {}
            }
        }
    }

    fn report_coverage(&mut self, subject: NodeId, site: Site, cases: List) {
        let Coverage { missing, repeated, malformed, default } = self.coverage(site, cases);
        let name = self.name_at(site);
        let related = [(Some(site), "The enum is declared here.")];
        if !malformed.is_empty() {
            for test in malformed {
                let message = format!("A case over the enum `{name}` must be written as `{name}.Member`.");
                self.report_related(test, Code::InvalidExhaustiveCheck, message, &related);
            }
            return;
        }
        for test in repeated {
            self.report(test, Code::InvalidExhaustiveCheck, "An earlier case already handles this member.");
        }
        let members: Vec<String> = missing.iter().map(|member| format!("{name}.{member}")).collect();
        let (at, code, message) = match (default, missing.is_empty(), self.has_unknown_members(site)) {
            (None, false, _) => {
                (subject, Code::InvalidExhaustiveCheck, format!("This `switch` has no case for {}.", listed(&members)))
            }
            (None, true, true) => (
                subject,
                Code::InvalidExhaustiveCheck,
                format!("`{name}` may have unknown members, so this `switch` needs a `default`."),
            ),
            (Some(default), true, false) => (
                default,
                Code::InvalidExhaustiveCheck,
                format!("This `default` is never reached, as every member of `{name}` has a case."),
            ),
            (Some(_), false, _) if self.is_lint_on(Code::RequireExplicitEnumSwitchCases) => (
                subject,
                Code::RequireExplicitEnumSwitchCases,
                format!("This `switch` leaves {} to its `default`.", listed(&members)),
            ),
            _ => return,
        };
        self.report_related(at, code, message, &related);
    }
}
