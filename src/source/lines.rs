//! From byte offsets to the lines and columns that editors show.

/// Both from 1, with columns in UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Lines end with LF, CRLF or CR.
#[derive(Clone, Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    /// After each character that is not ASCII: its end, and by how many the bytes so far outnumber the UTF-16 units.
    excess: Vec<(u32, u32)>,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let starts = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        let mut excess = Vec::new();
        if !text.is_ascii() {
            let mut total = 0;
            for (at, character) in text.char_indices().filter(|(_, character)| !character.is_ascii()) {
                total += (character.len_utf8() - character.len_utf16()) as u32;
                excess.push(((at + character.len_utf8()) as u32, total));
            }
        }
        Self { starts, excess }
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    /// The offset at which a line starts; past every offset for a line that the text does not have.
    pub fn start_of(&self, line: u32) -> u32 {
        self.starts.get(line as usize - 1).copied().unwrap_or(u32::MAX)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        Position { line, column: self.units_before(offset) - self.units_before(self.start_of(line)) + 1 }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.excess.partition_point(|&(end, _)| end <= offset);
        offset - self.excess[..passed].last().map_or(0, |&(_, total)| total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of_x(text: &str) -> (u32, u32) {
        let Position { line, column } = LineIndex::new(text).position(text.find('x').unwrap() as u32);
        (line, column)
    }

    #[test]
    fn every_line_end_counts_once() {
        assert_eq!(position_of_x("a\nb\r\nc\r x"), (4, 2));
    }

    #[test]
    fn columns_are_utf16_units() {
        assert_eq!(position_of_x("é\né😀€x"), (2, 5));
    }
}
