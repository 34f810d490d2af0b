//! One screen: fixed text, pictures and fields on a grid that may outreach the glass.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::{Field, Project, unused_name};
use crate::controller::{CharacterSet, Rom};
use crate::profile::{Cell, Profile};

/// Private-use characters from here on stand for raw ROM codes, since some have no Unicode name.
const RAW_CODES: u32 = 0xE000;

/// The character that a ROM code is written as.
pub fn character_of(code: u8, characters: &CharacterSet) -> char {
    let name = characters.name(code);
    if characters.code(name) == Some(code) { name } else { char::from_u32(RAW_CODES + u32::from(code)).unwrap_or(name) }
}

/// The ROM code that draws a character. CGRAM is allotted, never named, so its codes are not given.
pub fn code_of(character: char, characters: &CharacterSet) -> Option<u8> {
    let raw = u32::from(character).checked_sub(RAW_CODES).and_then(|code| u8::try_from(code).ok());
    raw.or_else(|| characters.code(character)).filter(|code| *code >= 0x10)
}

/// `text` with one character for each cell: accents composed, and voiced kana split in two.
pub fn cells_of(text: &str) -> Vec<char> {
    let a00 = Rom::A00.characters();
    let cells = |character: char| match a00.codes(character) {
        Some(codes) if codes.len() > 1 => a00.decode(&codes).chars().collect(),
        _ => vec![if character.is_whitespace() { ' ' } else { character }],
    };
    text.nfc().flat_map(cells).collect()
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    /// Its top left cell.
    pub at: Cell,
    pub columns: usize,
    pub rows: usize,
}

impl Area {
    /// The smallest that holds both cells.
    pub fn between(one: Cell, other: Cell) -> Self {
        Self {
            at: Cell { row: one.row.min(other.row), column: one.column.min(other.column) },
            columns: one.column.abs_diff(other.column) + 1,
            rows: one.row.abs_diff(other.row) + 1,
        }
    }

    /// All of a module's glass.
    pub fn of(profile: &Profile) -> Self {
        Self { at: Cell::default(), columns: profile.columns(), rows: profile.rows() }
    }

    /// Its bottom right cell.
    pub fn last(self) -> Cell {
        Cell { row: self.at.row + self.rows - 1, column: self.at.column + self.columns - 1 }
    }

    pub fn contains(self, cell: Cell) -> bool {
        (self.at.row..=self.last().row).contains(&cell.row)
            && (self.at.column..=self.last().column).contains(&cell.column)
    }

    /// Its cells, row by row.
    pub fn cells(self) -> impl Iterator<Item = Cell> {
        let cell = move |index| Cell {
            row: self.at.row + index / self.columns,
            column: self.at.column + index % self.columns,
        };
        (0..self.rows * self.columns).map(cell)
    }

    /// The smallest area that holds all of `cells`.
    pub fn around(cells: impl IntoIterator<Item = Cell>) -> Option<Self> {
        let areas = cells.into_iter().map(|cell| Self::between(cell, cell));
        areas.reduce(|all, one| {
            let corner = |a: Cell, b: Cell, pick: fn(usize, usize) -> usize| Cell {
                row: pick(a.row, b.row),
                column: pick(a.column, b.column),
            };
            Self::between(corner(all.at, one.at, usize::min), corner(all.last(), one.at, usize::max))
        })
    }
}

/// A named screen, or a piece cut from one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Layout {
    pub name: String,
    /// Every character but the spaces.
    pub text: BTreeMap<Cell, char>,
    /// Pictures, then fields. Each covers the text and those before it.
    pub fields: Vec<Field>,
}

impl Layout {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// A screen of nothing but these rows of text.
    pub fn from_rows<'a>(name: &str, rows: impl IntoIterator<Item = &'a str>) -> Self {
        let mut layout = Self::named(name);
        for (row, text) in rows.into_iter().enumerate() {
            cells_of(text).into_iter().enumerate().for_each(|(column, c)| layout.put(Cell { row, column }, c));
        }
        layout
    }

    /// The text row by row, without trailing spaces.
    pub fn rows(&self) -> Vec<String> {
        let mut rows: Vec<Vec<char>> = Vec::new();
        for (cell, character) in &self.text {
            rows.resize(cell.row + 1, Vec::new());
            rows[cell.row].resize(cell.column, ' ');
            rows[cell.row].push(*character);
        }
        rows.into_iter().map(String::from_iter).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && self.fields.is_empty()
    }

    pub fn put(&mut self, cell: Cell, character: char) {
        match character {
            ' ' => self.text.remove(&cell),
            _ => self.text.insert(cell, character),
        };
    }

    /// Adds a picture or a field, under a name that no other field has.
    pub fn add(&mut self, mut field: Field) {
        if !field.is_picture() {
            field.name = unused_name(&field.name, self.fields.iter().map(|field| field.name.as_str()));
        }
        self.fields.push(field);
        self.fields.sort_by_key(|field| !field.is_picture());
    }

    /// The index of the uppermost field or picture on a cell.
    pub fn field_at(&self, cell: Cell, project: &Project) -> Option<usize> {
        self.fields.iter().rposition(|field| field.area(project).contains(cell))
    }

    /// The smallest area that holds everything.
    pub fn extent(&self, project: &Project) -> Option<Area> {
        let corners = self.fields.iter().flat_map(|field| [field.at, field.area(project).last()]);
        Area::around(self.text.keys().copied().chain(corners))
    }

    /// Removes the text in `area` and the fields that begin in it, and gives them, placed from its corner.
    pub fn cut(&mut self, area: Area) -> Self {
        let within = |cell: Cell| Cell { row: cell.row - area.at.row, column: cell.column - area.at.column };
        let text = self.text.extract_if(.., |cell, _| area.contains(*cell)).map(|(cell, c)| (within(cell), c));
        let text = text.collect();
        let fields = self.fields.extract_if(.., |field| area.contains(field.at));
        Self {
            name: String::new(),
            text,
            fields: fields.map(|field| Field { at: within(field.at), ..field }).collect(),
        }
    }

    /// Lays `piece` down with its corner on `at`. What is under its spaces stays.
    pub fn paste(&mut self, piece: &Self, at: Cell) {
        let placed = |cell: Cell| Cell { row: cell.row + at.row, column: cell.column + at.column };
        self.text.extend(piece.text.iter().map(|(cell, character)| (placed(*cell), *character)));
        piece.fields.iter().for_each(|field| self.add(Field { at: placed(field.at), ..field.clone() }));
    }

    /// Centres what `area` holds on a glass of `columns`, each row by itself unless a field joins them.
    pub fn centre(&mut self, area: Area, columns: usize, project: &Project) {
        let joined = self.fields.iter().any(|field| area.contains(field.at) && field.area(project).rows > 1);
        let rows = if joined { area.rows } else { 1 };
        for row in (area.at.row..=area.last().row).step_by(rows) {
            let mut piece = self.cut(Area { at: Cell { row, ..area.at }, rows, ..area });
            if let Some(extent) = piece.extent(project) {
                let column = columns.saturating_sub(extent.columns) / 2;
                self.paste(&piece.cut(extent), Cell { row: row + extent.at.row, column });
            }
        }
    }
}
