//! The window without a pointer.

use eframe::egui::Modifiers;

use super::*;

fn has_focus(window: &Window, label: &str) -> bool {
    window.get_by_label_contains(label).is_focused()
}

fn focus(window: &mut Window, label: &str) {
    window.get_by_label_contains(label).focus();
    settle(window);
}

fn palette(window: &mut Window, query: &str, key: Key) {
    window.key_press_modifiers(Modifiers::COMMAND, Key::P);
    settle(window);
    window.event(Event::Text(query.into()));
    settle(window);
    press(window, key);
}

#[test]
fn the_keyboard_comes_back_after_the_palette_unless_the_command_moves_it() {
    let mut window = window();
    for (query, key) in [("nothing of the kind", Key::Escape), ("module 20x4", Key::Enter)] {
        palette(&mut window, query, key);
        assert!(has_focus(&window, "Console input"), "{query}");
    }
    palette(&mut window, "find text", Key::Enter);
    assert!(window.get_by_label("Find").is_focused());
}

#[test]
fn the_glass_is_one_stop_whose_cells_the_arrows_reach() {
    let mut window = window();
    focus(&mut window, "Column 0, row 0");
    for key in [Key::ArrowRight, Key::ArrowDown, Key::ArrowDown, Key::ArrowUp] {
        press(&mut window, key);
    }
    press(&mut window, Key::Enter);
    assert_eq!(glass(&window)[0], "He", "Enter goes to the write");
    press(&mut window, Key::Tab);
    assert!(window.query_all_by_label_contains("Column ").all(|cell| !cell.is_focused()));
}

#[test]
fn a_list_is_opened_moved_through_and_picked_from() {
    let mut window = window();
    window.get_by_label("Module").focus();
    settle(&mut window);
    for key in [Key::Enter, Key::ArrowDown, Key::Enter] {
        press(&mut window, key);
    }
    assert_eq!(window.state().state.module().profile().name(), "8x1");
    assert!(window.get_by_label("Module").is_focused() && !says(&window, "Add your own"));
}

#[test]
fn a_field_below_the_fold_is_scrolled_to() {
    let mut window = window();
    window.set_size([1024.0, 640.0].into());
    act(&mut window, Action::EditProfile);
    let bottom =
        |window: &Window| window.get_by_role_and_label(eframe::egui::Role::SpinButton, "tH, data hold").rect().bottom();
    assert!(bottom(&window) > 640.0);
    focus(&mut window, "Save to my modules");
    window.get_by_role_and_label(eframe::egui::Role::SpinButton, "tH, data hold").focus();
    window.run_steps(12);
    assert!(bottom(&window) < 610.0);
}
