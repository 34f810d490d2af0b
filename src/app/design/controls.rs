//! Small controls that only the design panes need.

use eframe::egui::{
    Color32, Event, Key, Mesh, Modifiers, Rect, Response, Role, Sense, Stroke, StrokeKind, TextEdit, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::{DesignAction, Designer};
use crate::app::action::Action;
use crate::app::theme::colours;
use crate::app::widgets::icon_button;
use crate::controller::Dots;
use crate::design::Glyph;
use crate::profile::Profile;

/// The paper and ink of a module's glass.
pub fn glass_colours(profile: &Profile) -> (Color32, Color32) {
    let colour = |[red, green, blue]: [u8; 3]| Color32::from_rgb(red, green, blue);
    (colour(profile.glass.lit.0.0), colour(profile.glass.lit.1.0))
}

/// Draws a frame as large as fits in `rect` on whole pixels, with a dot's gap between cells.
pub fn paint_glyph(ui: &Ui, rect: Rect, glyph: &Glyph, frame: usize) {
    let (pixel, colours, (width, height)) = (1.0 / ui.pixels_per_point(), colours(ui), glyph.size());
    let whole = |length: f32| (length / pixel).floor() * pixel;
    let span = vec2((width + glyph.columns - 1) as f32, (height + glyph.rows - 1) as f32);
    let fit = (rect.size() / span).min_elem();
    let pitch = if fit >= pixel { whole(fit) } else { fit };
    let corner = rect.center() - span * pitch / 2.0;
    let (corner, gap) = (pos2(whole(corner.x), whole(corner.y)), if pitch >= 4.0 * pixel { pixel } else { 0.0 });
    let mut mesh = Mesh::default();
    for (x, y) in glyph.dots() {
        let at = corner + vec2((x + x / Dots::COLUMNS) as f32, (y + y / glyph.cell_height()) as f32) * pitch;
        let colour = if glyph.get(frame, (x, y)) { colours.text } else { colours.control };
        mesh.add_colored_rect(Rect::from_min_size(at, Vec2::splat(pitch - gap)), colour);
    }
    ui.painter().add(mesh);
}

/// A button whose face the caller paints.
pub fn tile(ui: &mut Ui, size: Vec2, name: &str, selected: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, selected, name));
    let colours = colours(ui);
    let outline =
        if selected || response.hovered() || response.has_focus() { colours.accent } else { Color32::TRANSPARENT };
    let fill = if selected { colours.tint(colours.accent) } else { colours.well };
    ui.painter().rect(rect, 4.0, fill, Stroke::new(1.0, outline), StrokeKind::Inside);
    response
}

/// A button that shows one frame of a glyph.
pub fn glyph_tile(ui: &mut Ui, size: Vec2, glyph: &Glyph, frame: usize, name: &str, selected: bool) -> Response {
    let response = tile(ui, size, name, selected);
    if ui.is_rect_visible(response.rect) {
        paint_glyph(ui, response.rect.shrink(3.0), glyph, frame);
    }
    response.on_hover_text(name)
}

/// An icon button that asks for `action`.
pub fn tool(
    ui: &mut Ui,
    icon: MaterialIcon,
    name: &str,
    enabled: bool,
    action: impl Into<Action>,
    actions: &mut Vec<Action>,
) {
    if !enabled {
        // A scope cannot wrap onto the next line, so the button is greyed by hand.
        let face = icon.rich_text().size(16.0);
        let button = eframe::egui::Button::new(face).frame_when_inactive(false).small().min_size(Vec2::splat(24.0));
        ui.add_enabled(false, button).accessible_name(name);
    } else if icon_button(ui, icon, name).clicked() {
        actions.push(action.into());
    }
}

pub fn history(ui: &mut Ui, designer: &Designer, actions: &mut Vec<Action>) {
    tool(ui, icons::ICON_UNDO, "Undo (Ctrl+Z)", !designer.undo.is_empty(), DesignAction::Undo, actions);
    tool(ui, icons::ICON_REDO, "Redo (Ctrl+Shift+Z)", !designer.redo.is_empty(), DesignAction::Redo, actions);
}

/// Edits text that the project tidies as it takes it. While it is being typed, the box keeps it as typed.
pub fn text_box(ui: &mut Ui, name: &str, current: &str, width: f32, rows: usize) -> Option<String> {
    let id = ui.scope_id().with(name);
    // Undo changes the project under the box, and says so by not being typing.
    let kept = ui.data(|data| data.get_temp::<(String, Option<String>)>(id)).filter(|_| ui.memory(|m| m.has_focus(id)));
    let kept = kept.filter(|(_, taken)| taken.as_ref().is_none_or(|taken| taken == current));
    let mut text = kept.map_or_else(|| current.to_owned(), |(typed, _)| typed);
    let editor =
        if rows > 1 { TextEdit::multiline(&mut text).desired_rows(rows) } else { TextEdit::singleline(&mut text) };
    let changed = ui.add(editor.id(id).desired_width(width)).accessible_name(name).changed();
    ui.data_mut(|data| data.insert_temp(id, (text.clone(), (!changed).then(|| current.to_owned()))));
    changed.then_some(text)
}

/// The key that an event presses.
pub fn pressed(event: &Event) -> Option<(Key, Modifiers)> {
    if let Event::Key { key, pressed: true, modifiers, .. } = event { Some((*key, *modifiers)) } else { None }
}

/// An arrow key's step, right and down.
pub fn arrow(key: Key) -> Option<(isize, isize)> {
    let steps =
        [(Key::ArrowLeft, (-1, 0)), (Key::ArrowRight, (1, 0)), (Key::ArrowUp, (0, -1)), (Key::ArrowDown, (0, 1))];
    steps.into_iter().find(|(arrow, _)| *arrow == key).map(|(_, step)| step)
}

/// Whether a list's selection differs from the frame before, so that it should be scrolled to.
pub fn is_new_selection<T: Clone + PartialEq + Send + Sync + 'static>(ui: &Ui, selection: T) -> bool {
    let id = ui.scope_id().with("selection");
    let is_new = ui.data(|data| data.get_temp::<T>(id)).as_ref() != Some(&selection);
    ui.data_mut(|data| data.insert_temp(id, selection));
    is_new
}
