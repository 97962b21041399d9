//! Damaged programs never panic or hang, and still give well-formed trees.

use super::{assert_well_formed, on_worker_stack, parse_as, samples};
use crate::syntax::Grammar;

/// Set `MILLRACE_MUTATIONS` for a longer run.
const DEFAULT_ROUNDS: usize = 20_000;

const FRAGMENTS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "{|", "|}", "<", ">", "</", "/>", "/", "/*", "*/", "/*:", "//", "`", "${", "'", "\"",
    "\\", "\\u{", "=>", "...", "?", "?.", ":", ",", ";", "@", "@@", "#", "\n", "\r", "\0", "é", "\u{2028}", "😀", "0x",
    "1e", "=", "&", "*",
];

/// Marsaglia's xorshift.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    fn range_in(&mut self, text: &str) -> std::ops::Range<usize> {
        let start = text.floor_char_boundary(self.below(text.len() + 1));
        start..text.floor_char_boundary(start + self.below(12))
    }
}

#[test]
fn damaged_programs_give_well_formed_trees() {
    on_worker_stack(|| {
        let rounds = std::env::var("MILLRACE_MUTATIONS").map_or(DEFAULT_ROUNDS, |rounds| rounds.parse().unwrap());
        let programs = [samples::STANDARD, samples::FLOW, samples::TYPESCRIPT].concat();
        let mut random = Random(0x9e37_79b9_7f4a_7c15);
        for _ in 0..rounds {
            let mut text = programs[random.below(programs.len())].to_owned();
            for _ in 0..=random.below(3) {
                let range = random.range_in(&text);
                let donor = programs[random.below(programs.len())];
                match random.below(8) {
                    0 => text.truncate(range.start),
                    1 | 2 => text.replace_range(range, ""),
                    3 | 4 => text.replace_range(range, &donor[random.range_in(donor)]),
                    _ => text.insert_str(range.start, FRAGMENTS[random.below(FRAGMENTS.len())]),
                }
            }
            for grammar in [Grammar::Flow, Grammar::Standard, Grammar::Tsx, Grammar::Declarations, Grammar::Json] {
                let parsed = std::panic::catch_unwind(|| parse_as(grammar, &text));
                assert_well_formed(&text, &parsed.unwrap_or_else(|_| panic!("{text:?} as {grammar:?}")));
            }
        }
    });
}
