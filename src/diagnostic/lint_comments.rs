//! `flowlint`, `flowlint-line` and `flowlint-next-line` comments, which set lint levels for part of a file.

use std::sync::LazyLock;

use super::{Code, Diagnostic, Level, LintLevels, comment_body, line_span, lints_named};
use crate::source::{LineIndex, Span};

/// One `lint:level` of a comment.
struct Rule {
    span: Span,
    lints: &'static [Code],
    level: Level,
    /// Where it holds.
    region: Span,
    is_used: bool,
}

/// A file's lint levels, by place.
pub struct LintRegions {
    base: LintLevels,
    /// A later rule overrides an earlier one.
    rules: Vec<Rule>,
}

/// In the order in which they take effect, so that the narrower wins.
const KEYWORDS: [&str; 3] = ["flowlint", "flowlint-next-line", "flowlint-line"];

impl LintRegions {
    pub fn read(
        base: LintLevels,
        text: &str,
        comments: &[Span],
        lines: &LazyLock<LineIndex, impl FnOnce() -> LineIndex>,
        faults: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut directives = Vec::new();
        for &comment in comments {
            let (body, start) = comment_body(text, comment);
            if body.starts_with(KEYWORDS[0]) {
                let keyword = body.split(is_blank).next().unwrap_or(body);
                if let Some(rank) = KEYWORDS.iter().position(|&known| known == keyword) {
                    directives.push((rank, comment, &body[keyword.len()..], start + keyword.len() as u32));
                }
            }
        }
        directives.sort_by_key(|&(rank, ..)| rank);
        let mut regions = Self { base, rules: Vec::new() };
        for (rank, comment, arguments, start) in directives {
            let region = match rank {
                0 => Span::new(comment.end, u32::MAX),
                1 => line_span(lines, lines.line(comment.end) + 1),
                _ => line_span(lines, lines.line(comment.start)),
            };
            if arguments.chars().all(is_blank) {
                faults.push(fault(comment, "This comment names no lint. Write `lint:level` after its first word."));
            } else {
                regions.add_rules(arguments, start, region, faults);
            }
        }
        regions
    }

    fn add_rules(&mut self, arguments: &str, mut start: u32, region: Span, faults: &mut Vec<Diagnostic>) {
        for piece in arguments.split(',') {
            let argument = piece.trim_matches(is_blank);
            let from = start + (piece.len() - piece.trim_start_matches(is_blank).len()) as u32;
            let span = Span::new(from, from + argument.len() as u32);
            start += piece.len() as u32 + 1;
            let Some((name, level)) = argument.split_once(':').filter(|(_, level)| !level.contains(':')) else {
                faults.push(fault(span, "Expected `lint:level` here, with one comma between rules."));
                continue;
            };
            let (name, level) = (name.trim_matches(is_blank), level.trim_matches(is_blank));
            let Some(lints) = lints_named(name) else {
                faults.push(fault(span, &format!("There is no lint called `{name}`.")));
                continue;
            };
            let Some(level) = Level::from_text(level) else {
                faults.push(fault(span, &format!("`{level}` is not a lint level. Use `off`, `warn` or `error`.")));
                continue;
            };
            if !lints.is_empty() && lints.iter().all(|&lint| self.level_at(lint, region.start) == Some(level)) {
                // Lints that Flow starts with are off here, so turning them off is not redundant there.
                if !matches!(lints, [Code::InternalType | Code::DeprecatedUtility]) {
                    faults.push(fault(span, &format!("This changes nothing: `{name}` already has that level.")));
                }
            } else {
                self.rules.push(Rule { span, lints, level, region, is_used: false });
            }
        }
    }

    fn rule_at(&self, code: Code, offset: u32) -> Option<usize> {
        let holds = |rule: &Rule| (rule.region.start..rule.region.end).contains(&offset) && rule.lints.contains(&code);
        self.rules.iter().rposition(holds)
    }

    fn level_at(&self, code: Code, offset: u32) -> Option<Level> {
        self.rule_at(code, offset).map(|index| self.rules[index].level).or_else(|| self.base.get(code))
    }

    /// The lints that the checker must look for. One that a comment turns off is among them, to tell if that was needed.
    pub fn wanted(&self) -> Vec<Code> {
        let mut levels = self.base;
        self.rules.iter().for_each(|rule| levels.set(rule.lints, Level::Error));
        levels.enabled().collect()
    }

    /// The level of a diagnostic; `Error` for one that is no lint.
    pub fn judge(&mut self, diagnostic: &Diagnostic) -> Level {
        if self.base.get(diagnostic.code).is_none() {
            return Level::Error;
        }
        if let Some(index) = self.rule_at(diagnostic.code, diagnostic.span.start) {
            self.rules[index].is_used = true;
        }
        self.level_at(diagnostic.code, diagnostic.span.start).unwrap_or(Level::Error)
    }

    /// The rules that turn a lint off and have hidden nothing.
    pub fn unused(&self) -> impl Iterator<Item = Diagnostic> {
        let is_unused = |rule: &&Rule| rule.level == Level::Off && !rule.is_used && !rule.lints.is_empty();
        let report = |rule: &Rule| Diagnostic::new(Code::UnusedSuppression, rule.span, "This rule hides no lint.");
        self.rules.iter().filter(is_unused).map(report)
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '*'
}

fn fault(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Code::LintSetting, span, message)
}
