//! Glyphs and screens from elsewhere: pasted code, images, and what a module holds.

use std::path::Path;

use image::RgbaImage;

use super::glyph::{MAX_CELLS, MAX_FRAMES};
use super::layout::character_of;
use super::{Glyph, Layout, Project, lexer, preview, sketch};
use crate::bus::Port;
use crate::controller::Dots;
use crate::error::{Error, Result};
use crate::profile::Profile;
use crate::replay::Module;
use crate::script::Runner;

/// The glyphs in pasted code, and the arrays that were none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imported {
    pub glyphs: Vec<Glyph>,
    pub skipped: Vec<String>,
}

/// Reads arrays in C, Python or Rust, bare numbers, or rows such as `.#.#.`. Nested arrays are frames.
pub fn from_code(text: &str) -> Imported {
    let art = lexer::lines(text).into_iter().map(|line| line.trim().trim_matches(['"', ',']).to_owned());
    let art: Vec<String> = art.filter(|row| row.len() >= 5 && row.chars().all(|c| ".# ".contains(c))).collect();
    let mut arrays = lexer::arrays(&lexer::tokens(text));
    if arrays.is_empty() {
        if let Ok(glyph) = Glyph::from_art("glyph", &[art]) {
            return Imported { glyphs: vec![glyph], skipped: Vec::new() };
        }
        arrays = lexer::arrays(&lexer::tokens(&format!("[{}\n]", text.trim_start_matches('\u{FEFF}'))));
    }
    let mut imported = Imported::default();
    for array in arrays {
        match (from_lists(array.name.as_deref().unwrap_or("glyph"), &array.lists), &array.name) {
            (Ok(glyph), _) => imported.glyphs.push(glyph),
            // Short lists with no name are the arguments of calls.
            (Err(_), None) if array.lists[0].len() < 7 => {}
            (Err(why), name) => {
                let name = name.as_ref().map_or("a list".into(), |name| format!("`{name}`"));
                imported.skipped.push(format!("line {}: {name} {why}", array.line));
            }
        }
    }
    imported
}

fn from_lists(name: &str, lists: &[Vec<i64>]) -> Result<Glyph, String> {
    let (mut frames, mut tall) = (Vec::new(), false);
    for list in lists {
        let height = match list.len() {
            length @ (7 | 10 | 11) => length,
            length if length.is_multiple_of(8) => 8,
            length => return Err(format!("has {length} numbers, and a glyph has 8 (or 11 in the 5x10 font)")),
        };
        // The chip ignores the top three bits, and some code sets them; more than a byte is no row.
        let rows: Result<Vec<u8>, _> = list.iter().map(|row| u8::try_from(*row).map_err(|_| row)).collect();
        let rows = rows.map_err(|row| format!("holds {row}, which is more than a row of dots"))?;
        frames.extend(rows.chunks(height).map(Dots::from_rows));
        tall |= height > 8;
    }
    if frames.len() > MAX_FRAMES {
        return Err(format!("has {} frames, and the most is {MAX_FRAMES}", frames.len()));
    }
    Ok(Glyph { tall, ..Glyph::single(name, frames) })
}

/// Reads an image file as one glyph, named after the file.
pub fn from_png(path: &Path) -> Result<Glyph> {
    let reader = image::ImageReader::open(path).and_then(image::ImageReader::with_guessed_format);
    let image = reader.map_err(|error| Error::io("read", path, &error))?.decode().map_err(|error| {
        let error = Error::new(format!("cannot read the image: {error}")).in_file(path.display().to_string());
        error.with_help("save it as a PNG, with one pixel for each dot")
    })?;
    Ok(from_image(&path.file_stem().unwrap_or_default().to_string_lossy(), &image.into_rgba8()))
}

/// Dark pixels are dots or, where one colour lies on a clear ground, that colour. Whole-number
/// enlargements and one-pixel gaps between cells are undone; other large images shrink to fit.
pub fn from_image(name: &str, image: &RgbaImage) -> Glyph {
    let shade = |pixel: &image::Rgba<u8>| (pixel[3] >= 128).then(|| image::Pixel::to_luma(pixel)[0]);
    let shades = || image.pixels().filter_map(shade);
    let (darkest, lightest) = (shades().min().unwrap_or(0), shades().max().unwrap_or(0));
    let threshold = match lightest - darkest {
        32.. => darkest.midpoint(lightest),
        _ if shades().count() < image.pixels().len() => u8::MAX,
        _ => 127,
    };
    let (width, height) = (image.width() as usize, image.height() as usize);
    let ink = |x: usize, y: usize| {
        image.get_pixel_checked(x as u32, y as u32).and_then(shade).is_some_and(|shade| shade <= threshold)
    };
    // Cells across and down, and the gap between them, if that many pixels are whole cells.
    let grid = |width: usize, height: usize| {
        let fit = |gap: usize| {
            let cell_height = if matches!(height, 10 | 11) { height } else { 8 };
            let count =
                |size: usize, cell: usize| (size + gap).is_multiple_of(cell + gap).then(|| (size + gap) / (cell + gap));
            Some((count(width, Dots::COLUMNS)?, count(height, cell_height)?, gap, cell_height > 8))
        };
        fit(0).or(fit(1)).filter(|(columns, rows, ..)| *columns <= MAX_CELLS.0 && *rows <= MAX_CELLS.1)
    };
    let is_enlarged = |by: usize| (0..height).all(|y| (0..width).all(|x| ink(x, y) == ink(x - x % by, y - y % by)));
    let scales = (1..=width / Dots::COLUMNS).rev().filter(|by| width.is_multiple_of(*by) && height.is_multiple_of(*by));
    let exact = scales.filter_map(|by| Some((by, grid(width / by, height / by)?))).find(|(by, _)| is_enlarged(*by));
    let (scale, (columns, rows, gap, tall)) = exact.unwrap_or_else(|| {
        // Four cells by two is all that CGRAM is sure to hold.
        let scale = width.div_ceil(20).max(height.div_ceil(16)).max(1);
        (scale, (width.div_ceil(scale * Dots::COLUMNS), height.div_ceil(scale * 8), 0, false))
    });
    let mut glyph = Glyph::blank(name, 1, 1).resized(columns, rows, tall);
    for (x, y) in glyph.dots() {
        let (left, top) = ((x + x / Dots::COLUMNS * gap) * scale, (y + y / glyph.cell_height() * gap) * scale);
        let inked = (0..scale * scale).filter(|at| ink(left + at % scale, top + at / scale)).count();
        glyph.set(0, (x, y), inked * 2 >= scale * scale);
    }
    glyph
}

/// The dots of a CGRAM code, unless none of its rows was ever written.
fn defined(module: &Module, chip: usize, code: u8) -> Option<Dots> {
    let controller = module.controller(chip);
    let rows = controller.cgram_rows(code)?;
    let written = |row: usize| module.cgram_written(chip) >> row & 1 == 1;
    let bytes: Vec<u8> = rows.clone().map(|row| if written(row) { controller.cgram()[row] } else { 0 }).collect();
    rows.clone().any(written).then(|| Dots::from_rows(&bytes))
}

/// Each different pattern that was written to a module's CGRAM.
pub fn from_cgram(module: &Module) -> Vec<Glyph> {
    let mut glyphs: Vec<Glyph> = Vec::new();
    for (chip, code) in (0..module.profile().chips()).flat_map(|chip| (0..8).map(move |code| (chip, code))) {
        let dots = defined(module, chip, code).filter(|dots| !dots.is_blank());
        if let Some(dots) = dots.filter(|dots| glyphs.iter().all(|glyph| glyph.frames[0][0] != *dots)) {
            let name = if chip == 0 { format!("slot {code}") } else { format!("chip 2 slot {code}") };
            glyphs.push(Glyph::single(name, [dots]));
        }
    }
    glyphs
}

impl Project {
    /// What a module shows, as a screen. Its custom characters join the glyphs, named as in `named` if they are there.
    pub fn capture(&mut self, name: &str, module: &Module, named: &[Glyph]) -> Layout {
        let (profile, screen, mut layout) = (module.profile(), module.screen(), Layout::named(name));
        for cell in profile.cells() {
            let code = screen.codes[cell.row][cell.column];
            if code >= 0x10 {
                layout.put(cell, character_of(code, profile.characters()));
            } else if let Some(dots) = defined(module, profile.tap(cell).chip, code) {
                let known = self.glyphs.iter().position(|glyph| glyph.frames == [[dots]]);
                let index = known.unwrap_or_else(|| {
                    let source = named.iter().find(|glyph| glyph.frames.contains(&vec![dots]));
                    let name = source.map_or_else(|| format!("slot {}", code & 7), |glyph| glyph.name.clone());
                    self.add_glyph(Glyph::single(name, [dots]))
                });
                layout.add(self.glyphs[index].field(cell));
            }
        }
        layout
    }

    /// The screen that a sketch draws, the module that it names (else `profile`), and what was skipped.
    pub fn capture_sketch(&mut self, text: &str, profile: &Profile) -> Option<(Layout, Profile, Vec<String>)> {
        let sketch::Sketch { profile: size, lines, mut skipped } = sketch::translate(text)?;
        let size = size.and_then(|name| self.module.dress(Profile::named(&name).ok()?).ok());
        let profile = size.filter(|size| super::Area::of(size) != super::Area::of(profile)).unwrap_or(profile.clone());
        let mut module = preview::run("init 4bit", &profile).ok()?;
        let mut runner = Runner::new(&module);
        for line in &lines {
            skipped.extend(runner.run_text(&mut module, line).err().map(|e| format!("{line} ({})", e.message())));
        }
        Some((self.capture("sketch", &module, &from_code(text).glyphs), profile, skipped))
    }
}
