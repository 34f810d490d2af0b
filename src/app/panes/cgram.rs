//! The user-defined characters.

use eframe::egui::{Align2, FontId, Rect, ScrollArea, Sense, Ui, vec2};

use crate::app::action::Action;
use crate::app::state::State;
use crate::app::theme::{SMALL_MONO, colours};
use crate::app::widgets::{hot_spot, paint_dots};
use crate::bus::Port;
use crate::controller::{Address, Dots, Font};

pub fn cgram(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    let (module, colours) = (state.module(), colours(ui));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, chip) in module.controllers().enumerate() {
            if module.profile().chips() > 1 {
                ui.weak(format!("Chip on E{}", index + 1));
            }
            let is_tall = chip.registers().function.font_in_use() == Font::FiveByTen;
            let width = (ui.available_width() / 8.0).min(70.0);
            let dots_height = (width - 8.0) / 5.0 * if is_tall { 11.0 } else { 8.0 };
            let (area, _) = ui.allocate_exact_size(vec2(width * 8.0, dots_height + if is_tall { 158.0 } else { 122.0 }), Sense::hover());
            for (slot, code) in (0..8_u8).step_by(if is_tall { 2 } else { 1 }).enumerate() {
                let Some(rows) = chip.cgram_rows(code) else { continue };
                let rect = Rect::from_min_size(area.min + vec2(slot as f32 * width, 0.0), vec2(width, area.height()));
                let is_written = |address: usize| module.cgram_written(index) >> address & 1 == 1;
                let ink = if rows.clone().any(is_written) { colours.text } else { colours.line };
                ui.painter().text(rect.center_top() + vec2(0.0, 2.0), Align2::CENTER_TOP, code, SMALL_MONO, colours.weak);
                let picture = Rect::from_min_size(rect.min + vec2(4.0, 18.0), vec2(width - 8.0, dots_height));
                paint_dots(ui, picture, &Dots::from_rows(&chip.cgram()[rows.clone()]), rows.len(), ink, colours.well);
                for (row, address) in rows.enumerate() {
                    let is_next = matches!(module.controller(index).registers().address, Address::Cgram(at) if usize::from(at.0) == address);
                    let ink = if is_written(address) { colours.text } else { colours.weak.gamma_multiply(0.6) };
                    let text = format!("{}{:02X} ", if is_next { "▶" } else { " " }, chip.cgram()[address]);
                    ui.painter().text(picture.center_bottom() + vec2(0.0, 4.0 + row as f32 * 12.0), Align2::CENTER_TOP, text, FontId::monospace(10.5), ink);
                }
                let spot = hot_spot(ui, rect, &format!("Glyph {code} of chip {}", index + 1));
                actions.extend(spot.on_hover_text("Click to put it in the console").clicked().then(|| Action::Insert(format!("\\x{code:02X}"))));
            }
        }
        ui.weak("Dim glyphs were never written: they hold power-on noise.");
    });
}
