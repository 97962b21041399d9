//! Turns a file's bytes into text, however an editor saved it.

/// Offsets and node handles are 32 bits wide, and a tree is several times its text.
pub const MAX_FILE_BYTES: usize = 256 << 20;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// How much of a file is looked at to guess its encoding.
const SAMPLE: usize = 1024;

/// Decodes UTF-8 or UTF-16. A byte that is not UTF-8 is read as Latin-1, and a lone surrogate as U+FFFD, so both stay
/// one column wide. None for a file that is not text.
pub fn decode(bytes: Vec<u8>) -> Option<String> {
    let text = match utf16_order(&bytes) {
        Some(unit) => {
            let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
            char::decode_utf16(units).map(|unit| unit.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| decode_mixed(error.as_bytes())),
    };
    (!looks_binary(text.as_bytes())).then_some(text)
}

/// Without a byte-order mark, and with LF for every line end. No line or column moves, and no reader need know of CR.
pub fn tidied(mut text: String) -> String {
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut tidy = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some((line, after)) = rest.split_once('\r') {
        tidy.extend([line, "\n"]);
        rest = after.strip_prefix('\n').unwrap_or(after);
    }
    tidy + rest
}

/// By the byte-order mark, or else by the zero halves of ASCII characters.
fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let mostly_ascii_beside = |zero: usize| {
        let pairs = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
        let count = pairs.len();
        pairs.filter(|pair| pair[zero] == 0 && !is_control(pair[1 - zero])).count() * 2 > count
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] => Some(u16::from_be_bytes),
        [_, 0, ..] if mostly_ascii_beside(1) => Some(u16::from_le_bytes),
        [0, _, ..] if mostly_ascii_beside(0) => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let mut rest = bytes;
    loop {
        let Some(chunk) = rest.utf8_chunks().next() else { return text };
        text.push_str(chunk.valid());
        rest = match &rest[chunk.valid().len()..] {
            // A surrogate written as if it were a character.
            [0xed, 0xa0..=0xbf, 0x80..=0xbf, rest @ ..] => {
                text.push(char::REPLACEMENT_CHARACTER);
                rest
            }
            [byte, rest @ ..] => {
                text.push(char::from(*byte));
                rest
            }
            [] => return text,
        };
    }
}

fn is_control(byte: u8) -> bool {
    byte < 0x20 && !matches!(byte, b'\t'..=b'\r' | 0x1b)
}

/// A string literal may hold a raw NUL, so one is not enough.
fn looks_binary(bytes: &[u8]) -> bool {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    memchr::memchr(0, sample).is_some() && sample.iter().filter(|&&byte| is_control(byte)).count() * 16 > sample.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "let é = '😀';\n";

    fn decode(bytes: Vec<u8>) -> Option<String> {
        super::decode(bytes).map(tidied)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        for mark in ["", "\u{feff}"] {
            let marked = format!("{mark}{TEXT}");
            assert_eq!(decode(marked.clone().into_bytes()).unwrap(), TEXT);
            assert_eq!(decode(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()).unwrap(), TEXT);
            assert_eq!(decode(marked.encode_utf16().flat_map(u16::to_be_bytes).collect()).unwrap(), TEXT);
        }
    }

    #[test]
    fn stray_bytes_and_surrogates_are_one_character_each() {
        assert_eq!(decode(b"// caf\xe9 \xed\xa0\x80 \xc3\xa9".to_vec()).unwrap(), "// café \u{fffd} é");
        assert_eq!(decode(vec![0xff, 0xfe, b'a', 0, 0x00, 0xd8]).unwrap(), "a\u{fffd}");
    }

    #[test]
    fn every_line_end_becomes_one_line_feed() {
        assert_eq!(decode(b"a\r\nb\rc\n\r\r\nd\r".to_vec()).unwrap(), "a\nb\nc\n\n\nd\n");
    }

    #[test]
    fn binary_files_are_not_text() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01".to_vec()), None);
        assert!(decode(b"const separator = '\0';".to_vec()).is_some());
        assert_eq!(decode(Vec::new()).unwrap(), "");
    }
}
