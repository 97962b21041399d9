//! Which of very many merged declarations have a member, as when each of a library's files adds one to an interface.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::signature::Site;
use crate::solve::{Host, Solver};
use crate::source::Name;

/// Up to this many declarations, a scan beats an index.
const SCANNED_BODIES: usize = 32;

type Bodies = SmallVec<[Site; 2]>;

/// By a member's name, and whether it is static.
pub(in crate::solve) type Declarers = FxHashMap<(Name, bool), Bodies>;

impl<'a, H: Host<'a>> Solver<'a, H> {
    /// The declarations merged into one, in order. Those that lack the wanted member may be left out.
    pub(super) fn bodies_with(&mut self, site: Site, wanted: Option<Name>, is_static: bool) -> Bodies {
        let Some(name) = wanted else { return self.bodies_of(site) };
        if !self.memo.declarers.contains_key(&site) {
            let bodies = self.bodies_of(site);
            if bodies.len() <= SCANNED_BODIES {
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
