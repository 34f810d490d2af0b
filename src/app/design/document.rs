//! A project with what is selected in it, and every edit. Undo restores a whole one of these.

use std::sync::LazyLock;

use crate::design::export::{self, Target};
use crate::design::{
    Area, Dot, Field, Glyph, Layout, MAX_FRAMES, ModuleChoice, Project, Transform, cells_of, unused_name,
};
use crate::profile::{Cell, Profile};

/// A change to the project. Most act on what is selected.
#[derive(Clone)]
pub enum Edit {
    AddGlyphs(Vec<Glyph>),
    RemoveGlyph,
    RenameGlyph(String),
    /// Dots that a stroke of the pointer passes over.
    Stroke(Vec<Dot>, bool),
    Paint(Vec<Dot>, bool),
    Fill(Dot, bool),
    Transform(Transform),
    /// Cells across and down, and whether it is 5x10.
    Resize(usize, usize, bool),
    SetInterval(u32),
    /// A copy of this frame, after it.
    AddFrame,
    RemoveFrame,
    MoveFrame(isize),

    AddScreen(Layout),
    RemoveScreen,
    RenameScreen(String),
    MoveScreen(isize),
    Type(String),
    Backspace,
    Delete,
    /// Right and down.
    Move(isize, isize),
    Centre,
    /// Removes the text that is off the glass.
    Crop,
    /// At the cursor or, if it does not fit there, in the next free place.
    AddField(Field),
    /// Puts a glyph on the screen, and into the project if it is not there yet.
    Place(Glyph),
    SetField(usize, Field),
}

/// A run of edits that undo takes back together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gesture {
    Stroke,
    Naming,
    Setting,
    Typing,
    Field(usize),
}

impl Edit {
    pub fn gesture(&self) -> Option<Gesture> {
        match self {
            Self::Stroke(..) => Some(Gesture::Stroke),
            Self::RenameGlyph(_) | Self::RenameScreen(_) => Some(Gesture::Naming),
            Self::SetInterval(_) => Some(Gesture::Setting),
            Self::Type(_) => Some(Gesture::Typing),
            Self::SetField(index, _) => Some(Gesture::Field(*index)),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub struct Document {
    pub project: Project,
    pub profile: Profile,
    pub glyph: usize,
    pub frame: usize,
    pub screen: usize,
    /// The selection is from here to the cursor, unless a field is selected.
    pub anchor: Cell,
    pub cursor: Cell,
    pub field: Option<usize>,
}

/// What the editor shows while there is no glyph. The first stroke makes it real.
static FIRST_GLYPH: LazyLock<Glyph> = LazyLock::new(|| Glyph::blank("icon", 1, 1));

/// Swaps the item at `index` with a neighbour, if there is one, and gives its new index.
fn shift<T>(items: &mut [T], index: usize, by: isize) -> usize {
    let to = index.saturating_add_signed(by).min(items.len() - 1);
    items.swap(index, to);
    to
}

impl Document {
    pub fn new(project: Project, profile: Profile) -> Self {
        let home = Cell::default();
        Self { project, profile, glyph: 0, frame: 0, screen: 0, anchor: home, cursor: home, field: None }
    }

    pub fn blank(profile: Profile) -> Self {
        Self::new(Project::new(&profile), profile)
    }

    pub fn glyph(&self) -> &Glyph {
        self.project.glyphs.get(self.glyph).unwrap_or(&FIRST_GLYPH)
    }

    /// The selected glyph as code.
    pub fn snippet(&self, target: Target) -> String {
        export::snippet(self.glyph(), &self.project.glyphs[..self.glyph], target)
    }

    fn glyph_mut(&mut self) -> &mut Glyph {
        if self.project.glyphs.is_empty() {
            self.project.glyphs.push(FIRST_GLYPH.clone());
        }
        &mut self.project.glyphs[self.glyph]
    }

    pub fn layout(&self) -> &Layout {
        &self.project.screens[self.screen]
    }

    fn layout_mut(&mut self) -> &mut Layout {
        &mut self.project.screens[self.screen]
    }

    /// The selected cells.
    pub fn area(&self) -> Area {
        let field = self.field.map(|index| self.layout().fields[index].area(&self.project));
        field.unwrap_or(Area::between(self.anchor, self.cursor))
    }

    /// Brings the selection back onto things that exist.
    pub fn settle(&mut self) {
        self.glyph = self.glyph.min(self.project.glyphs.len().saturating_sub(1));
        self.frame = self.frame.min(self.glyph().frames.len() - 1);
        self.screen = self.screen.min(self.project.screens.len() - 1);
        self.field = self.field.filter(|index| *index < self.layout().fields.len());
        let last = Area::of(&self.profile).last();
        for cell in [&mut self.anchor, &mut self.cursor] {
            *cell = Cell { row: cell.row.min(last.row), column: cell.column.min(last.column) };
        }
    }

    pub fn select(&mut self, anchor: Cell, cursor: Cell) {
        (self.anchor, self.cursor) = (anchor, cursor);
        self.field = self.layout().field_at(cursor, &self.project).filter(|_| anchor == cursor);
    }

    pub fn select_field(&mut self, index: usize) {
        if let Some(at) = self.layout().fields.get(index).map(|field| field.at) {
            (self.anchor, self.cursor, self.field) = (at, at, Some(index));
        }
    }

    pub fn select_screen(&mut self, index: usize) {
        (self.screen, self.anchor, self.cursor, self.field) = (index, Cell::default(), Cell::default(), None);
    }

    pub fn set_profile(&mut self, profile: Profile) {
        let mut module = ModuleChoice::of(&profile);
        // A profile that came from a file is still known by its path.
        if profile.name() == self.profile.name() {
            module.profile.clone_from(&self.project.module.profile);
        }
        (self.project.module, self.profile) = (module, profile);
    }

    /// Adds a screen, in place of this one if it is blank.
    pub fn adopt_screen(&mut self, layout: Layout) {
        if self.layout().is_empty() {
            *self.layout_mut() = Layout { name: self.layout().name.clone(), ..layout };
            self.select_screen(self.screen);
        } else {
            self.edit(Edit::AddScreen(layout));
        }
    }

    /// Removes what is selected, and gives it.
    fn take(&mut self) -> Layout {
        let area = self.area();
        match self.field.take() {
            Some(index) => {
                let field = Field { at: Cell::default(), ..self.layout_mut().fields.remove(index) };
                Layout { fields: vec![field], ..Layout::default() }
            }
            None => self.layout_mut().cut(area),
        }
    }

    /// The selection as text for other programs, and as it is.
    pub fn copy(&self) -> (String, Layout) {
        let piece = self.clone().take();
        let titles = || piece.fields.iter().map(Field::title).collect::<Vec<String>>().join(", ");
        (if piece.text.is_empty() { titles() } else { piece.rows().join("\n") }, piece)
    }

    /// Lays a piece down at the selection's corner, leaving out glyphs that are gone and text far off any glass.
    pub fn paste(&mut self, piece: &Layout) {
        let (at, mut piece) = (Area::between(self.anchor, self.cursor).at, piece.clone());
        let mut piece = piece.cut(Area { at: Cell::default(), columns: 80, rows: 4 });
        piece.fields.retain(|field| field.format.glyph().is_none_or(|name| self.project.glyph(name).is_some()));
        let Some(last) = piece.extent(&self.project).map(Area::last) else { return };
        let covered = Area { at, columns: last.column + 1, rows: last.row + 1 };
        self.layout_mut().text.retain(|cell, _| !covered.contains(*cell));
        self.layout_mut().paste(&piece, at);
        self.select(covered.last(), at);
    }

    /// Where the selection's corner would be after a move, which stops at the edges of the glass.
    pub fn moved(&self, right: isize, down: isize) -> Cell {
        let area = self.area();
        let along =
            |at: usize, by, size, most: usize| at.saturating_add_signed(by).min(most.saturating_sub(size).max(at));
        Cell {
            row: along(area.at.row, down, area.rows, self.profile.rows()),
            column: along(area.at.column, right, area.columns, self.profile.columns()),
        }
    }

    fn move_to(&mut self, at: Cell) {
        if let Some(index) = self.field {
            self.layout_mut().fields[index].at = at;
            return self.select_field(index);
        }
        let (area, piece) = (self.area(), self.take());
        self.layout_mut().paste(&piece, at);
        (self.anchor, self.cursor) = (Area { at, ..area }.last(), at);
    }

    fn is_free(&self, cell: Cell) -> bool {
        self.layout().field_at(cell, &self.project).is_none()
    }

    /// Overwrites from the cursor on, stepping over fields and running on into the next row.
    fn type_text(&mut self, text: &str) {
        let area = Area::between(self.anchor, self.cursor);
        self.layout_mut().text.retain(|cell, _| !area.contains(*cell));
        let free: Vec<Cell> = self.profile.cells().filter(|cell| *cell >= area.at && self.is_free(*cell)).collect();
        let characters = cells_of(text);
        free.iter().zip(&characters).for_each(|(cell, character)| self.layout_mut().put(*cell, *character));
        let next = free.get(characters.len()).or(free.last()).copied().unwrap_or(area.at);
        self.select(next, next);
    }

    fn backspace(&mut self) {
        // Typing cannot move the cursor past the last cell, so there it erases in place first.
        let free: Vec<Cell> = self.profile.cells().filter(|cell| self.is_free(*cell)).collect();
        let in_place = free.last() == Some(&self.cursor) && self.layout().text.contains_key(&self.cursor);
        if self.field.is_none() && self.anchor == self.cursor && !in_place {
            let Some(&before) = free.iter().rfind(|cell| **cell < self.cursor) else { return };
            self.select(before, before);
        }
        self.take();
    }

    fn add_field(&mut self, mut field: Field) {
        let (glass, size, from) = (Area::of(&self.profile), field.area(&self.project), self.area().at);
        let is_clear = |at: &Cell| {
            let is_blank =
                |cell: Cell| glass.contains(cell) && self.is_free(cell) && !self.layout().text.contains_key(&cell);
            Area { at: *at, ..size }.cells().all(is_blank)
        };
        field.at = glass.cells().filter(|cell| *cell >= from).chain(glass.cells()).find(is_clear).unwrap_or(from);
        let (at, is_picture) = (field.at, field.is_picture());
        self.layout_mut().add(field);
        self.select(at, at);
        // After a picture, as after a letter, typing goes on.
        let after = Cell { column: at.column + size.columns, ..at };
        if is_picture && glass.contains(after) {
            self.select(after, after);
        }
    }

    fn set_field(&mut self, index: usize, mut field: Field) {
        let others = self.layout().fields.iter().enumerate().filter(|(other, _)| *other != index);
        if !field.is_picture() {
            field.name = unused_name(&field.name, others.map(|(_, other)| other.name.as_str()));
        }
        field.tidy();
        if let Some(old) = self.layout_mut().fields.get_mut(index) {
            *old = field;
        }
    }

    fn centre(&mut self) {
        let (mut area, columns, project) = (self.area(), self.profile.columns(), self.project.clone());
        if self.field.is_some() {
            return self.move_to(Cell { column: columns.saturating_sub(area.columns) / 2, ..area.at });
        }
        if self.anchor == self.cursor {
            // The whole row, with any of it that is off the glass.
            area = Area { at: Cell { column: 0, ..area.at }, columns: 256, rows: 1 };
        }
        self.layout_mut().centre(area, columns, &project);
        self.anchor = self.cursor;
    }

    /// Fields whose values were the glyph's `before` frames, one for one, stay so.
    fn follow_frames(&mut self, before: usize) {
        let (name, now) = (self.glyph().name.clone(), self.glyph().frames.len());
        for field in self.project.screens.iter_mut().flat_map(|screen| &mut screen.fields) {
            if !field.is_picture() && field.format.glyph() == Some(&name) && field.range == (0, before as i32 - 1) {
                field.range.1 = now as i32 - 1;
                field.tidy();
            }
        }
    }

    pub fn edit(&mut self, edit: Edit) {
        let (frame, screen, count) = (self.frame, self.screen, self.glyph().frames.len());
        match edit {
            Edit::AddGlyphs(glyphs) => {
                (self.glyph, self.frame) = (self.project.glyphs.len(), 0);
                glyphs.into_iter().for_each(|glyph| _ = self.project.add_glyph(glyph));
            }
            Edit::RemoveGlyph if self.project.glyphs.is_empty() => {}
            Edit::RemoveGlyph => {
                self.project.remove_glyph(self.glyph);
                self.field = None;
            }
            Edit::RenameGlyph(name) => {
                self.glyph_mut();
                self.project.rename_glyph(self.glyph, &name);
            }
            Edit::Stroke(dots, on) | Edit::Paint(dots, on) => {
                dots.into_iter().for_each(|dot| self.glyph_mut().set(frame, dot, on));
            }
            Edit::Fill(dot, on) => self.glyph_mut().fill(frame, dot, on),
            Edit::Transform(transform) => self.glyph_mut().transform(frame, transform),
            Edit::Resize(columns, rows, tall) => *self.glyph_mut() = self.glyph().resized(columns, rows, tall),
            Edit::SetInterval(milliseconds) => self.glyph_mut().interval_ms = milliseconds,
            Edit::AddFrame if count < MAX_FRAMES => {
                let copy = self.glyph().frames[frame].clone();
                self.glyph_mut().frames.insert(frame, copy);
                self.frame += 1;
                self.follow_frames(count);
            }
            Edit::RemoveFrame if count > 1 => {
                self.glyph_mut().frames.remove(frame);
                self.follow_frames(count);
            }
            Edit::AddFrame | Edit::RemoveFrame => {}
            Edit::MoveFrame(by) => self.frame = shift(&mut self.glyph_mut().frames, frame, by),

            Edit::AddScreen(layout) => {
                let index = self.project.add_screen(layout);
                self.select_screen(index);
            }
            Edit::RemoveScreen => {
                self.project.screens.remove(screen);
                if self.project.screens.is_empty() {
                    self.project.screens.push(Layout::named("main"));
                }
                self.select_screen(screen);
            }
            Edit::RenameScreen(name) => {
                self.layout_mut().name.clear();
                self.layout_mut().name =
                    unused_name(&name, self.project.screens.iter().map(|other| other.name.as_str()));
            }
            Edit::MoveScreen(by) => self.screen = shift(&mut self.project.screens, screen, by),
            Edit::Type(text) => self.type_text(&text),
            Edit::Backspace => self.backspace(),
            Edit::Delete => drop(self.take()),
            Edit::Move(right, down) => self.move_to(self.moved(right, down)),
            Edit::Centre => self.centre(),
            Edit::Crop => {
                let glass = Area::of(&self.profile);
                self.layout_mut().text.retain(|cell, _| glass.contains(*cell));
            }
            Edit::AddField(field) => self.add_field(field),
            Edit::Place(glyph) => {
                let known = self.project.glyphs.iter().position(|own| *own == glyph);
                let index = known.unwrap_or_else(|| self.project.add_glyph(glyph));
                self.add_field(self.project.glyphs[index].field(self.cursor));
            }
            Edit::SetField(index, field) => self.set_field(index, field),
        }
    }
}
