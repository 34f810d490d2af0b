//! A screen that somebody expects, compared with the one that shows.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use crate::controller::CharacterSet;
use crate::replay::Module;

/// Rows of text. Missing rows and trailing spaces are blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    rows: Vec<String>,
}

impl Expectation {
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Self {
        Self { rows: rows.iter().map(|row| row.as_ref().trim_end().nfc().collect()).collect() }
    }

    /// Plain rows, or a screen in the frame that `show` draws, whatever stands around it.
    pub fn parse(text: &str) -> Self {
        let is_border = |line: &&str, corner: char| line.trim_start().starts_with(corner) && line.contains("──");
        let lines: Vec<&str> = text.lines().collect();
        let Some(top) = lines.iter().position(|line| is_border(line, '┌')) else { return Self::from_rows(&lines) };
        let framed = lines[top + 1..].iter().take_while(|line| !is_border(line, '└'));
        let inside =
            framed.filter_map(|line| line.trim().strip_prefix('│')).map(|row| row.strip_suffix('│').unwrap_or(row));
        Self::from_rows(&inside.collect::<Vec<&str>>())
    }

    /// The screen with each differing row marked; `None` if it is as expected.
    pub fn difference(&self, module: &Module) -> Option<String> {
        let (screen, characters) = (module.screen(), module.profile().characters());
        let (mut report, mut differs) = (String::new(), false);
        let width = module.profile().columns();
        for row in 0..screen.rows.len().max(self.rows.len()) {
            let expected = self.rows.get(row).map_or("", String::as_str);
            let Some((shown, codes)) = screen.rows.get(row).zip(screen.codes.get(row)) else {
                if !expected.is_empty() {
                    differs = true;
                    let _ = writeln!(
                        report,
                        "  expected │{expected:width$}│ but the {} has no row {}",
                        screen.profile,
                        row + 1
                    );
                }
                continue;
            };
            let marks = marks(expected, codes, characters);
            if marks.is_empty() {
                let _ = writeln!(report, "           │{shown}│");
            } else {
                differs = true;
                let _ = writeln!(report, "  expected │{expected:width$}│\n     shown │{shown}│\n            {marks}");
            }
        }
        differs.then_some(report)
    }
}

/// A `^` under each cell that differs; empty if none does.
fn marks(expected: &str, codes: &[u8], characters: &CharacterSet) -> String {
    // A full-width kana with a voicing mark takes two cells.
    let cells = expected.chars().flat_map(|character| match characters.codes(character) {
        Some(codes) => codes.into_iter().map(|code| characters.name(code)).collect(),
        None => vec![character],
    });
    let cells: Vec<char> = cells.collect();
    let mark = |column: usize| {
        let shown = codes.get(column).map(|code| characters.name(*code));
        if shown == Some(cells.get(column).copied().unwrap_or(' ')) { ' ' } else { '^' }
    };
    (0..codes.len().max(cells.len())).map(mark).collect::<String>().trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::run;

    fn difference(expected: &str) -> Option<String> {
        Expectation::parse(expected).difference(run("init\nprint \"5°C 3µA\"\ngoto 1 1\ndata 0x08 0xCA 0xDF").module())
    }

    #[test]
    fn plain_rows_framed_rows_and_lookalikes_all_match() {
        assert_eq!(difference("5°C 3µA\n ₀ﾊﾟ"), None);
        assert_eq!(difference("5ﾟC 3\u{3BC}A     \n ₀パ\n\n"), None);
        assert_eq!(difference("16x2\n ┌────┐\n │5°C 3µA   │\n │ ₀ﾊﾟ│\n └────┘\nnotes"), None);
    }

    #[test]
    fn a_difference_marks_its_cells() {
        let lines = ["  expected │6°C 3µ          │", "     shown │5°C 3µA         │", "            ^     ^"];
        assert!(difference("6°C 3µ\n ₀ﾊﾟ").unwrap().replace('\u{3BC}', "µ").starts_with(&lines.join("\n")));
    }

    #[test]
    fn missing_extra_and_overlong_rows_differ() {
        assert!(difference("5°C 3µA").is_some());
        assert!(difference("5°C 3µA\n ₀ﾊﾟ\nthird").unwrap().contains("has no row 3"));
        assert!(difference("5°C 3µA         x\n ₀ﾊﾟ").is_some());
    }
}
