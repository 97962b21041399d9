//! Multiplying out the ways in which something made of unions may turn out.

/// Each case extended by each choice. One choice, which is usual, copies nothing.
pub fn multiplied<Case: Clone, Choice>(
    cases: Vec<Case>,
    choices: &[Choice],
    mut extend: impl FnMut(&mut Case, &Choice),
) -> Vec<Case> {
    let copies = cases.into_iter().flat_map(|case| std::iter::repeat_n(case, choices.len()).zip(choices));
    copies
        .map(|(mut case, choice)| {
            extend(&mut case, choice);
            case
        })
        .collect()
}
