//! Dragging, turning, typing and undoing.

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};
use egui_kittest::kittest::Queryable;

use super::User;
use crate::editor::testing::{button, drag};
use crate::engine::Param::{self, *};
use crate::files::preset::Preset;

fn drag_up(user: &mut User, param: Param, points: f32) {
    let knob = user.knob(param);
    drag(&mut user.window, knob, knob - vec2(0.0, points));
}

#[test]
fn a_drag_is_one_gesture_and_shift_makes_it_ten_times_finer() {
    let mut user = User::new();
    drag_up(&mut user, Rate, 40.0);
    assert_eq!((user.shown(Rate).as_str(), user.gestures()), ("70", 1));
    user.window.event(Event::ModifiersChanged(Modifiers::SHIFT));
    drag_up(&mut user, Rate, -40.0);
    assert_eq!((user.shown(Rate).as_str(), user.gestures()), ("68", 2));
}

#[test]
fn a_double_click_restores_the_default() {
    let mut user = User::new();
    user.host.record().patch.set(Rd, 2.0);
    user.click_at(user.knob(Rd));
    assert_eq!(user.gestures(), 0);
    user.click_at(user.knob(Rd));
    assert_eq!((user.shown(Rd).as_str(), user.gestures()), ("0.70", 1));
}

#[test]
fn a_run_of_the_wheel_is_one_gesture_and_adds_up_even_if_the_host_is_late() {
    let mut user = User::new();
    user.host.record().is_late = true;
    user.window.hover_at(user.knob(Singers));
    for notch in 0..3 {
        user.host.record().is_late = notch < 2;
        user.window.event(Event::MouseWheel {
            unit: MouseWheelUnit::Line,
            delta: vec2(0.0, 1.0),
            modifiers: Modifiers::NONE,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
        });
        user.window.run_steps(2);
    }
    user.pause();
    assert_eq!((user.shown(Singers).as_str(), user.gestures()), ("4", 1));
}

#[test]
fn typed_values_take_units_and_nonsense_changes_nothing() {
    let mut user = User::new();
    user.click_at(user.rect("f0").center_bottom() - vec2(0.0, 8.0));
    user.enter("1.2 kHz");
    assert_eq!(user.shown(F0), "1200.0");

    user.press(Key::Enter);
    user.enter("loud");
    user.window.get_by_label("f0 takes 20 to 4000 Hz.");
    user.enter("9999");
    assert_eq!(user.shown(F0), "4000.0");

    user.press(Key::Enter);
    user.window.event(Event::Text("100".into()));
    user.press(Key::Escape);
    assert_eq!((user.shown(F0).as_str(), user.gestures()), ("4000.0", 2));
}

#[test]
fn tab_moves_on_and_the_keys_set_knobs_and_choices() {
    let mut user = User::new();
    user.click_at(user.knob(Rd));
    for (key, param, shown) in [
        (Key::End, Rd, "2.70"),
        (Key::ArrowDown, Rd, "2.68"),
        (Key::Delete, Rd, "0.70"),
        (Key::Tab, Phonation, "modal"),
        (Key::ArrowRight, Phonation, "breathy"),
        (Key::Tab, Rate, "50"),
        (Key::PageUp, Rate, "60"),
    ] {
        user.press(key);
        assert_eq!(user.shown(param), shown, "after {key:?}");
    }
}

#[test]
fn choices_and_menus_are_set_by_a_click() {
    let mut user = User::new();
    for name in ["creaky", "Routing page", "LFO target", "Nasality"] {
        user.click(name);
    }
    assert_eq!([user.shown(Phonation), user.shown(LfoTarget)], ["creaky", "nasality"]);
    assert_eq!(user.gestures(), 2);
}

#[test]
fn undo_and_redo_work_by_button_and_key_and_leave_automation_alone() {
    let mut user = User::new();
    drag_up(&mut user, Rate, 40.0);
    user.click("tense");
    user.host.record().patch.set(Gain, -6.0);
    let state = |user: &User| [Rate, Phonation, Gain].map(|param| user.shown(param));

    user.click("Undo");
    assert_eq!(state(&user), ["70", "modal", "-6.0"]);
    user.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(state(&user), ["50", "modal", "-6.0"]);
    user.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    user.click("Redo");
    assert_eq!(state(&user), ["70", "tense", "-6.0"]);
    assert_eq!(user.gestures(), 6);
}

#[test]
fn a_preset_is_one_undo_step_and_leaves_the_players_set_up_alone() {
    let mut user = User::new();
    let controls = &mut user.window.state_mut().controls;
    controls.edit(&[(Drone, 1.0), (ReferencePitch, 415.0), (Mpe, 1.0), (Rd, 2.0)]);
    let before = controls.patch();
    let mut preset = Preset { name: "Loud".into(), ..Preset::default() };
    preset.patch.set(Gain, 6.0);
    controls.load_preset(&preset);
    let values = [Drone, ReferencePitch, Mpe, Rd, Gain].map(|param| controls.value(param));
    assert_eq!((values, controls.preset_name()), ([1.0, 415.0, 1.0, 0.7, 6.0], "Loud".into()));
    controls.undo();
    assert_eq!((controls.patch(), controls.preset_name()), (before, String::new()));
}

#[test]
fn closing_the_window_in_a_drag_ends_the_gesture() {
    let mut user = User::new();
    let knob = user.knob(Rd);
    button(&mut user.window, knob, true);
    user.window.hover_at(knob - vec2(0.0, 30.0));
    user.window.run_steps(2);
    assert_eq!(user.host.record().open, [Rd]);
    drop(user.window);
    assert_eq!(user.host.record().open, []);
}
