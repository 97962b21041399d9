//! Finding where a member is declared, among very many merged declarations or very many members of one.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::signature::Site;
use crate::solve::{Host, Solver};
use crate::source::Name;

/// Up to this many declarations or members, a scan beats an index.
const SCANNED: usize = 32;

type Bodies = SmallVec<[Site; 2]>;

/// By a member's name, and whether it is static.
pub(in crate::solve) type Declarers = FxHashMap<(Name, bool), Bodies>;

pub(in crate::solve) type Namesakes = FxHashMap<Name, SmallVec<[Site; 2]>>;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The declarations merged into one, in order. Those that lack the wanted member may be left out.
    pub(super) fn bodies_with(&mut self, site: Site, wanted: Option<Name>, is_static: bool) -> Bodies {
        let Some(name) = wanted else { return self.bodies_of(site) };
        if !self.memo.declarers.contains_key(&site) {
            let bodies = self.bodies_of(site);
            if bodies.len() <= SCANNED {
                return bodies;
            }
            let (declarers, is_whole) = self.watching_taints(|solver| solver.index_declarers(&bodies));
            if !is_whole {
                return bodies;
            }
            self.memo.declarers.insert(site, declarers);
        }
        self.memo.declarers[&site].get(&(name, is_static)).cloned().unwrap_or_default()
    }

    /// The members of one declaration, in order. Those of another name may be left out.
    pub(in crate::solve) fn members_maybe_named(&mut self, body: Site, name: Name) -> Vec<Site> {
        let nodes = self.parts_of(body).1;
        let members = nodes.iter().map(|&node| Site { node, ..body });
        if nodes.len() <= SCANNED {
            return members.collect();
        }
        if !self.memo.namesakes.contains_key(&body) {
            let mut namesakes = Namesakes::default();
            for member in members {
                if !self.has_named_key(member)
                    && let Some(prop) = self.member_outline(member)
                {
                    namesakes.entry(prop.name).or_default().push(member);
                }
            }
            self.memo.namesakes.insert(body, namesakes);
        }
        self.memo.namesakes[&body].get(&name).map_or_else(Vec::new, |members| members.to_vec())
    }

    fn index_declarers(&mut self, bodies: &[Site]) -> Declarers {
        let mut declarers = Declarers::default();
        for &body in bodies {
            for is_static in [false, true] {
                for prop in self.listed_members(body, is_static).props {
                    declarers.entry((prop.name, is_static)).or_default().push(body);
                }
            }
        }
        declarers
    }
}
