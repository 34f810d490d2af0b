//! What went wrong, the numbers, and the fix.

use eframe::egui::{Frame, Label, RichText, Role, ScrollArea, Sense, Stroke, Ui, UiBuilder, WidgetInfo};
use egui_material_icons::icons;

use crate::app::action::Action;
use crate::app::state::State;
use crate::app::theme::colours;
use crate::app::widgets::{self, mono};
use crate::app::workspace::Pane;
use crate::diagnose::Finding;
use crate::log::Options;
use crate::replay::Start;

/// The findings that a timing diagram shows best.
const ABOUT_ONE_STROBE: [&str; 6] =
    ["pulse-width", "cycle-time", "data-setup", "data-hold", "address-hold", "address-setup"];

pub fn findings(ui: &mut Ui, state: &State, actions: &mut Vec<Action>) {
    if state.session.findings.is_empty() {
        return widgets::empty(
            ui,
            icons::ICON_CHECK_CIRCLE,
            "Nothing is wrong with this traffic.\nFile ▸ Samples has some that is.",
        );
    }
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, finding) in state.session.findings.iter().enumerate() {
            ui.push_id(index, |ui| card(ui, state, finding, actions));
            let is_guess = finding.code == "early-start" && state.timeline().setup().start != Start::PowerOn;
            if is_guess && ui.button("Replay with time 0 as power-on").clicked() {
                let options = Options { start: Some(Start::PowerOn), ..state.options.clone() };
                actions.push(Action::SetOptions(Box::new(options)));
            }
        }
    });
}

fn card(ui: &mut Ui, state: &State, finding: &Finding, actions: &mut Vec<Action>) {
    let colours = colours(ui);
    let is_selected = state.selection.to == finding.time || finding.marks.contains(&state.selection.to);
    let response = ui.scope_builder(UiBuilder::new().sense(Sense::click()), |ui| {
        let is_lit = is_selected || ui.response().hovered() || ui.response().has_focus();
        let outline = Stroke::new(1.0, if is_lit { colours.accent } else { colours.line });
        Frame::NONE.fill(colours.well).stroke(outline).corner_radius(5).inner_margin(8).show(ui, |ui| {
            ui.set_width(ui.available_width() - 6.0);
            ui.spacing_mut().interact_size.y = 16.0;
            ui.horizontal(|ui| {
                widgets::severity_mark(ui, finding.severity);
                ui.label(mono(format!("{}[{}]", finding.severity, finding.code), colours.severity(finding.severity)));
                ui.weak(if finding.count > 1 {
                    format!("{}, ×{}", finding.time.stamp(), finding.count)
                } else {
                    finding.time.stamp()
                });
            });
            ui.add(Label::new(RichText::new(&finding.message).size(14.5).strong()).wrap());
            if !finding.detail.is_empty() {
                ui.add(Label::new(RichText::new(&finding.detail).weak()).wrap());
            }
            let more = finding.consequences.iter().map(|consequence| ("So", &consequence.message));
            for (heading, text) in
                finding.seen.iter().map(|seen| ("You see", seen)).chain([("Fix", &finding.fix)]).chain(more)
            {
                ui.horizontal_top(|ui| {
                    ui.allocate_ui([52.0, 16.0].into(), |ui| {
                        ui.set_width(52.0);
                        ui.label(RichText::new(heading).color(if heading == "Fix" {
                            colours.good
                        } else {
                            colours.weak
                        }));
                    });
                    ui.add(Label::new(text).wrap());
                });
            }
        });
    });
    let response = response.response.on_hover_text(if finding.count > 1 {
        "Click to go there, and again for the next"
    } else {
        "Click to go there"
    });
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Go to {}", finding.code)));
    if response.clicked() {
        let next = finding.marks.iter().copied().find(|mark| is_selected && *mark > state.selection.to);
        let time = next.unwrap_or(finding.time);
        actions.push(Action::Select(time, time));
        if ABOUT_ONE_STROBE.contains(&finding.code) {
            actions.extend([
                Action::Diagram(crate::app::waveform::strobe_near(state.timeline(), time)),
                Action::Reveal(Pane::Waveform),
            ]);
        }
    }
}
