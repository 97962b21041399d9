//! Mutates code by words and lines. Unlike changed bytes, that mostly leaves a program which parses, and it ties
//! definitions into cycles that nobody would write.

use std::ops::Range;

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match mutated(&data[..size], seed).filter(|text| text.len() <= max_size.min(data.len())) {
        Some(text) => {
            data[..text.len()].copy_from_slice(&text);
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});

/// None leaves it to libFuzzer.
fn mutated(text: &[u8], seed: u32) -> Option<Vec<u8>> {
    let pieces = match seed % 8 {
        0..4 => runs(text, u8::is_ascii_alphanumeric),
        4 => runs(text, |&byte| byte != b'\n'),
        5 => runs(text, |byte| !b"\n,;=(){}[]<>".contains(byte)),
        _ => return None,
    };
    let pick = |bits: u32| Some(pieces[(bits as usize).checked_rem(pieces.len())?].clone());
    let (replaced, copied) = (pick(seed >> 3)?, pick(seed >> 17)?);
    Some([&text[..replaced.start], &text[copied], &text[replaced.end..]].concat())
}

fn runs(text: &[u8], belongs: impl Fn(&u8) -> bool) -> Vec<Range<usize>> {
    let mut end = 0;
    let all = text.chunk_by(|one, next| belongs(one) == belongs(next)).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    all.filter(|run| belongs(&text[run.start])).collect()
}
