//! A screen that somebody expects, compared with the one that shows.

use std::fmt::Write;
use std::ops::Range;

use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use crate::bus::Port;
use crate::controller::CharacterSet;
use crate::replay::{Module, Screen};
use crate::wording::{counted, hex};

/// Rows of text. Missing rows and trailing spaces are blank.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expectation {
    rows: Vec<String>,
    shown: Option<Shown>,
}

/// What `show --json` says beyond the characters.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
struct Shown {
    rows: Vec<String>,
    cgram: Vec<u8>,
    cursor: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
struct Place {
    row: usize,
    column: usize,
}

impl Shown {
    /// A line for each glyph on show whose dots differ, and one for the cursor.
    fn differences(&self, module: &Module, screen: &Screen) -> String {
        let dots = |cgram: &[u8], rows: Range<usize>| {
            hex(&cgram.get(rows).unwrap_or_default().iter().map(|row| row & 0x1F).collect::<Vec<u8>>())
        };
        let mut report = String::new();
        for slot in (0..8).filter(|slot| screen.codes.iter().flatten().any(|code| *code < 0x10 && code % 8 == *slot)) {
            let Some(rows) = module.controller(0).cgram_rows(slot) else { continue };
            let (expected, shown) = (dots(&self.cgram, rows.clone()), dots(&screen.cgram, rows));
            if expected != shown {
                let _ = writeln!(report, "  glyph {slot}: expected {expected}, shown {shown}");
            }
        }
        let cursor = screen.cursor.map(|cell| Place { row: cell.row, column: cell.column });
        if cursor != self.cursor {
            let words = |place: Option<Place>| {
                place.map_or("none".to_owned(), |at| format!("column {}, row {}", at.column, at.row))
            };
            let _ = writeln!(report, "  cursor: expected {}; shown {}", words(self.cursor), words(cursor));
        }
        report
    }
}

impl Expectation {
    pub fn from_rows(rows: &[impl AsRef<str>]) -> Self {
        Self { rows: rows.iter().map(|row| row.as_ref().trim_end().nfc().collect()).collect(), shown: None }
    }

    /// Plain rows, or a screen in the frame that `show` draws, whatever stands around it. The output of
    /// `show --json` also fixes the cursor and the dots of the glyphs on show.
    pub fn parse(text: &str) -> Self {
        if let Ok(shown) = serde_json::from_str::<Shown>(text) {
            let rows = Self::from_rows(&shown.rows).rows;
            return Self { rows, shown: Some(shown) };
        }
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
                        "  expected │{expected:width$}│ but the {} has only {}",
                        screen.profile,
                        counted(screen.rows.len(), "row")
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
        let more = self.shown.as_ref().map(|shown| shown.differences(module, &screen)).unwrap_or_default();
        (differs || !more.is_empty()).then(|| report + &more)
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
    fn json_also_fixes_the_cursor_and_the_glyphs_on_show() {
        let script = "init\nglyph 1 0x0A\ndata 1\n";
        let expected = Expectation::parse(&serde_json::to_string(&run(script).module().screen()).unwrap());
        let after = |more: &str| expected.difference(run(&format!("{script}{more}")).module());
        assert_eq!(after("glyph 2 0x1F"), None);
        assert!(after("glyph 1 0x0B").unwrap().contains("glyph 1: expected 0A 00"));
        assert!(after("display on cursor").unwrap().contains("cursor: expected none; shown column 1, row 0"));
    }

    #[test]
    fn missing_extra_and_overlong_rows_differ() {
        assert!(difference("5°C 3µA").is_some());
        assert!(difference("5°C 3µA\n ₀ﾊﾟ\nthird").unwrap().contains("has only 2 rows"));
        assert!(difference("5°C 3µA         x\n ₀ﾊﾟ").is_some());
    }
}
