//! Small controls that the panes share. Each has a name for screen readers.

use eframe::egui::{
    self, Button, Color32, ComboBox, Painter, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::theme::colours;
use crate::controller::Dots;
use crate::diagnose::Severity;
use crate::error::Error;

/// A button that shows only an icon; `name` is its tooltip.
pub fn icon_button(ui: &mut Ui, icon: MaterialIcon, name: &str) -> Response {
    let button =
        Button::new(icon.rich_text().size(16.0)).frame_when_inactive(false).small().min_size(Vec2::splat(24.0));
    ui.add(button).accessible_name(name).on_hover_text(name)
}

/// An icon button that stays down while `on`.
pub fn icon_toggle(ui: &mut Ui, icon: MaterialIcon, name: &str, on: bool) -> Response {
    let button = Button::selectable(on, icon.rich_text().size(16.0)).small().min_size(Vec2::splat(24.0));
    ui.add(button).accessible_name(name).on_hover_text(name)
}

/// A drop-down list; gives what was picked.
pub fn choice<T>(ui: &mut Ui, name: &str, current: &str, options: impl IntoIterator<Item = (T, String)>) -> Option<T> {
    let list = ComboBox::from_id_salt(name).selected_text(current).width(0.0).height(460.0).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        let mut picked = None;
        for (value, label) in options {
            // A label may go on, after a wide gap, to describe its option.
            let is_current = label.split("   ").next() == Some(current);
            picked = picked.or(ui.selectable_label(is_current, label).clicked().then_some(value));
        }
        picked
    });
    list.response.accessible_name(name).on_hover_text(name);
    list.inner.flatten()
}

/// Space that a pane paints itself, outlined while it has the keyboard.
pub fn canvas(ui: &mut Ui, size: Vec2, sense: Sense, name: &str) -> (Response, Painter) {
    let (response, painter) = ui.allocate_painter(size, sense);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
    if response.has_focus() {
        ui.painter().rect_stroke(response.rect, 3.0, Stroke::new(1.0, colours(ui).accent), StrokeKind::Outside);
    }
    (response, painter)
}

/// A painted button that the keyboard can reach.
pub fn hot_spot(ui: &Ui, rect: Rect, name: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(rect, 2.0, Stroke::new(1.0, colours(ui).accent), StrokeKind::Inside);
    }
    response
}

/// What an empty pane says.
pub fn empty(ui: &mut Ui, icon: MaterialIcon, advice: &str) {
    ui.vertical_centered(|ui| {
        ui.add_space((ui.available_height() / 2.0 - 44.0).clamp(4.0, 120.0));
        ui.label(icon.rich_text().size(26.0).color(colours(ui).weak));
        ui.weak(advice);
    });
}

/// Each severity has a shape as well as a colour.
pub fn severity_icon(severity: Severity) -> MaterialIcon {
    match severity {
        Severity::Error => icons::ICON_CANCEL,
        Severity::Warning => icons::ICON_WARNING,
        _ => icons::ICON_INFO,
    }
}

/// The icon of a severity, in its colour.
pub fn severity_mark(ui: &mut Ui, severity: Severity) -> Response {
    ui.label(severity_icon(severity).rich_text().size(15.0).color(colours(ui).severity(severity)))
}

/// An error's message and remedy.
pub fn error(ui: &mut Ui, error: &Error) {
    ui.horizontal_wrapped(|ui| {
        severity_mark(ui, Severity::Error);
        ui.colored_label(colours(ui).error, error.message());
    });
    if let Some(help) = error.help() {
        ui.label(help);
    }
}

/// Text in the fixed-width font.
pub fn mono(text: impl Into<String>, colour: Color32) -> RichText {
    RichText::new(text).monospace().color(colour)
}

/// Draws the first `rows` of a character, as large as fits in `rect` on whole pixels.
pub fn paint_dots(ui: &Ui, rect: Rect, dots: &Dots, rows: usize, on: Color32, off: Color32) {
    let pixel = 1.0 / ui.pixels_per_point();
    let whole = |length: f32| (length / pixel).floor() * pixel;
    let pitch = whole((rect.width() / Dots::COLUMNS as f32).min(rect.height() / rows as f32)).max(pixel);
    let corner = rect.center() - vec2(Dots::COLUMNS as f32, rows as f32) * pitch / 2.0;
    let (corner, gap) = (egui::pos2(whole(corner.x), whole(corner.y)), if pitch >= 4.0 * pixel { pixel } else { 0.0 });
    let mut mesh = egui::Mesh::default();
    for (row, column) in (0..rows).flat_map(|row| (0..Dots::COLUMNS).map(move |column| (row, column))) {
        let dot = Rect::from_min_size(corner + vec2(column as f32, row as f32) * pitch, Vec2::splat(pitch - gap));
        mesh.add_colored_rect(dot, if dots.get(column, row) { on } else { off });
    }
    ui.painter().add(mesh);
}

/// Keeps the arrow keys for a focused canvas, instead of letting them move the focus.
pub fn keep_arrow_keys(ui: &Ui, response: &Response) {
    let filter = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
}

/// The icon of a severity on a drawing.
pub fn paint_severity(ui: &Ui, painter: &Painter, at: egui::Pos2, severity: Severity) {
    let icon = severity_icon(severity);
    painter.circle_filled(at, 7.0, colours(ui).well);
    painter.text(
        at,
        egui::Align2::CENTER_CENTER,
        icon.codepoint,
        egui::FontId::new(13.0, icon.font_family()),
        colours(ui).severity(severity),
    );
}
