//! How close the traffic comes to each limit.

use eframe::egui::{Label, ScrollArea, Ui};
use egui_material_icons::icons;

use crate::app::state::State;
use crate::app::theme::colours;
use crate::app::widgets;

pub fn margins(ui: &mut Ui, state: &State) {
    if state.session.margins.is_empty() {
        return widgets::empty(ui, icons::ICON_SPEED, "Margins appear once there is timed traffic to measure.");
    }
    let colours = colours(ui);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 18.0;
        for line in &state.session.margins {
            let (icon, colour) = match line.ok {
                Some(true) => (icons::ICON_CHECK, colours.good),
                Some(false) => (icons::ICON_CLOSE, colours.error),
                None => (icons::ICON_REMOVE, colours.weak),
            };
            ui.horizontal_top(|ui| {
                ui.label(icon.rich_text().size(15.0).color(colour));
                ui.vertical(|ui| {
                    ui.set_width(150.0);
                    ui.weak(&line.label);
                });
                ui.add(Label::new(&line.value).wrap());
            });
        }
    });
}
