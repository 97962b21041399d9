//! The values of string, number and bigint literals, from their text.

use std::borrow::Cow;
use std::fmt::Write;

/// Resolves the escapes between a string's or template's delimiters. A lone surrogate becomes U+FFFD.
/// Gives nothing if an escape is malformed.
pub(super) fn unescape(raw: &str) -> Option<Cow<'_, str>> {
    if memchr::memchr2(b'\\', b'\r', raw.as_bytes()).is_none() {
        return Some(Cow::Borrowed(raw));
    }
    let mut value = String::with_capacity(raw.len());
    let mut rest = raw;
    while let Some(index) = memchr::memchr2(b'\\', b'\r', rest.as_bytes()) {
        value.push_str(&rest[..index]);
        let is_escape = rest.as_bytes()[index] == b'\\';
        rest = &rest[index + 1..];
        if is_escape {
            value.extend(escape(&mut rest)?);
        } else if !rest.starts_with('\n') {
            value.push('\n');
        }
    }
    value.push_str(rest);
    Some(Cow::Owned(value))
}

/// Reads what follows a backslash. A line continuation stands for no character.
fn escape(rest: &mut &str) -> Option<Option<char>> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    let code = match first {
        'n' => 0x0a,
        't' => 0x09,
        'r' => 0x0d,
        'b' => 0x08,
        'f' => 0x0c,
        'v' => 0x0b,
        'x' => hex(rest, 2)?,
        'u' => code_point(rest)?,
        '0'..='7' => {
            let most = if first <= '3' { 2 } else { 1 };
            let length = rest.bytes().take(most).take_while(|byte| matches!(byte, b'0'..=b'7')).count();
            let digits;
            (digits, *rest) = rest.split_at(length);
            digits.bytes().fold(first as u32 - 0x30, |code, digit| code * 8 + u32::from(digit - b'0'))
        }
        '\r' => {
            *rest = rest.strip_prefix('\n').unwrap_or(rest);
            return Some(None);
        }
        '\n' | '\u{2028}' | '\u{2029}' => return Some(None),
        other => other as u32,
    };
    Some(Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)))
}

/// Reads what follows `\u`, and the escape after it if the two are a surrogate pair.
fn code_point(rest: &mut &str) -> Option<u32> {
    let high = code_unit(rest)?;
    if (0xd800..0xdc00).contains(&high)
        && let Some(mut after) = rest.strip_prefix("\\u")
        && let Some(low @ 0xdc00..0xe000) = code_unit(&mut after)
    {
        *rest = after;
        return Some(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00));
    }
    Some(high)
}

fn code_unit(rest: &mut &str) -> Option<u32> {
    let Some(mut braced) = rest.strip_prefix('{') else { return hex(rest, 4) };
    let length = braced.bytes().take_while(u8::is_ascii_hexdigit).count();
    let code = hex(&mut braced, length)?;
    *rest = braced.strip_prefix('}')?;
    (code <= 0x10ffff).then_some(code)
}

fn hex(rest: &mut &str, length: usize) -> Option<u32> {
    let digits = rest.get(..length).filter(|digits| !digits.starts_with('+'))?;
    *rest = &rest[length..];
    u32::from_str_radix(digits, 16).ok()
}

/// `017` and `089`, which strict code may not have.
pub(super) fn has_leading_zero(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
}

fn split_radix(text: &str) -> (u32, &str) {
    match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &text[2..]),
        [b'0', b'o' | b'O', ..] => (8, &text[2..]),
        [b'0', b'b' | b'B', ..] => (2, &text[2..]),
        [b'0', rest @ ..] if rest.iter().all(|byte| matches!(byte, b'0'..=b'7')) => (8, text),
        _ => (10, text),
    }
}

pub(super) fn number_value(text: &str) -> f64 {
    match split_radix(text) {
        (10, _) if text.contains('_') => text.replace('_', "").parse().unwrap_or(f64::NAN),
        (10, _) => text.parse().unwrap_or(f64::NAN),
        (radix, digits) => {
            let digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
            // Summing floats would round more than once.
            let exact =
                digits.clone().try_fold(0u128, |sum, digit| sum.checked_mul(radix.into())?.checked_add(digit.into()));
            exact.map_or_else(
                || digits.fold(0.0, |sum, digit| sum * f64::from(radix) + f64::from(digit)),
                |sum| sum as f64,
            )
        }
    }
}

/// A bigint literal, without its `n`, in decimal.
pub(super) fn bigint_digits(text: &str) -> String {
    const BASE: u64 = 1_000_000_000;
    // Conversion is quadratic, so a literal longer than this keeps its spelling.
    const LONGEST_CONVERTED: usize = 10_000;
    let (radix, digits) = split_radix(text);
    if radix == 10 || digits.len() > LONGEST_CONVERTED {
        return text.replace('_', "");
    }
    let mut limbs = vec![0];
    for digit in digits.chars().filter_map(|digit| digit.to_digit(radix)) {
        let mut carry = u64::from(digit);
        for limb in &mut limbs {
            carry += *limb * u64::from(radix);
            (*limb, carry) = (carry % BASE, carry / BASE);
        }
        if carry > 0 {
            limbs.push(carry);
        }
    }
    let mut decimal = limbs.pop().unwrap_or_default().to_string();
    for limb in limbs.iter().rev() {
        let _ = write!(decimal, "{limb:09}");
    }
    decimal
}
