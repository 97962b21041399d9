//! The ranges of TypeScript versions that a `package.json` offers different declarations for.

/// The version whose declarations Millrace reads.
const VERSION: [u32; 3] = [6, 0, 0];

/// Whether a range such as `>=4.2 <6 || 7.x` holds it.
pub fn is_current(range: &str) -> bool {
    range.split("||").any(|choice| {
        let mut joined = String::new();
        for word in choice.split_whitespace() {
            joined.extend([word, if word.ends_with(['<', '>', '=']) { "" } else { " " }]);
        }
        joined.split_whitespace().all(holds)
    })
}

fn holds(comparison: &str) -> bool {
    let version = comparison.trim_start_matches(['<', '>', '=', '~', '^']);
    // The parts that are left out, or are `x` or `*`, match anything.
    let parts: Vec<u32> = version.split(['.', '-']).take(VERSION.len()).map_while(|part| part.parse().ok()).collect();
    let order = VERSION[..parts.len()].cmp(&parts);
    let shares = |count: usize| VERSION.iter().zip(&parts).take(count).all(|(own, given)| own == given);
    match &comparison[..comparison.len() - version.len()] {
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        "^" => order.is_ge() && shares(1),
        "~" => order.is_ge() && shares(2),
        _ => order.is_eq(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ranges() {
        for range in ["*", ">=4.2", ">= 3.1.0-0", "<5 || 6.x", ">5.9 <=6", "^6.0"] {
            assert!(super::is_current(range), "{range}");
        }
        for range in ["<=5.9", "<6", ">6", "~5.4", ">=4 <5"] {
            assert!(!super::is_current(range), "{range}");
        }
    }
}
