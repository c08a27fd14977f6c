//! The window as a whole.

use std::collections::HashSet;

use egui::accesskit::Role;
use egui::{Key, Rect, vec2};
use egui_kittest::kittest::Queryable;

use super::User;
use crate::editor::View;
use crate::editor::testing::drag;
use crate::engine::Param;

const PAGES: [&str; 12] = [
    "Words",
    "Pitch",
    "Source",
    "Tract",
    "Formants",
    "Treble",
    "Singer",
    "Playing",
    "Choir",
    "Routing",
    "Modulators",
    "Tuning",
];
const ROLES: [Role; 4] = [Role::Slider, Role::RadioGroup, Role::ComboBox, Role::Switch];

fn find<'a>(user: &'a User, param: Param) -> Option<egui_kittest::Node<'a>> {
    ROLES.iter().find_map(|&role| user.window.query_by_role_and_label(role, param.spec().name))
}

#[test]
fn every_parameter_is_one_click_away_with_its_own_room_a_tooltip_and_keys() {
    let mut user = User::at(View::MIN_SIZE);
    user.window.ctx.all_styles_mut(|style| style.interaction.tooltip_delay = 0.0);
    user.window.ctx.all_styles_mut(|style| style.interaction.show_tooltips_only_when_still = false);
    let mut reached = HashSet::new();
    for page in PAGES {
        user.click(&format!("{page} page"));
        user.pause();
        user.window.check_accessibility();
        let mut taken: Vec<Rect> = Vec::new();
        for &param in Param::ALL {
            let Some(rect) = find(&user, param).map(|node| node.rect().shrink(0.5)) else {
                continue;
            };
            assert!(user.window.ctx.content_rect().contains_rect(rect), "{param:?} is cut off");
            assert!(!taken.iter().any(|other| other.intersects(rect)), "{param:?} overlaps");
            taken.push(rect);
            if reached.insert(param) {
                try_out(&mut user, param, rect);
            }
        }
    }
    let missing: Vec<_> = Param::ALL.iter().filter(|param| !reached.contains(param)).collect();
    assert!(missing.is_empty(), "no control for {missing:?}");
}

fn try_out(user: &mut User, param: Param, rect: Rect) {
    user.window.hover_at(rect.min + vec2(6.0, 6.0));
    user.window.run_steps(3);
    user.window.get_by_label(param.spec().help);
    find(user, param).unwrap().focus();
    user.window.run_steps(2);
    let range = param.spec().range;
    for (key, value) in [(Key::End, range.max()), (Key::Home, range.min())] {
        user.window.key_press(key);
        user.window.step();
        assert_eq!(user.host.record().patch[param], value, "{param:?}");
    }
}

#[test]
fn the_window_asks_for_no_frames_once_nothing_moves() {
    let mut user = User::new();
    let knob = user.knob(Param::Rd);
    drag(&mut user.window, knob, knob - vec2(0.0, 40.0));
    user.window.remove_cursor();
    user.window.run_steps(120);
    assert!(!user.window.ctx.has_requested_repaint(), "{:?}", user.window.ctx.repaint_causes());
}

#[test]
fn the_zoom_menu_scales_the_window() {
    let mut user = User::new();
    user.click("Zoom");
    user.click("150%");
    assert_eq!(user.window.ctx.zoom_factor(), 1.5);
}

#[test]
fn the_glide_is_shown_and_typed_in_milliseconds() {
    let mut user = User::new();
    user.click("Pitch page");
    user.host.record().patch.set(Param::PitchDamping, 1.0);
    user.click_at(user.knob(Param::PitchSpeed));
    user.press(Key::Enter);
    user.enter("200 ms");
    // A critically damped system is nine tenths of the way at 3.89 radians. The filter's delay adds speed.
    let speed = user.host.record().patch[Param::PitchSpeed];
    assert!((speed / 19.45 - 1.0).abs() < 0.05, "{speed}");
    assert_eq!(find(&user, Param::PitchSpeed).unwrap().value().unwrap(), "200 ms");
}

#[test]
fn a_new_take_is_another_seed_and_outlasts_a_preset() {
    let mut user = User::new();
    user.click("Choir page");
    user.click("New take");
    let seed = user.host.record().patch[Param::Seed];
    user.click("Next preset");
    assert!(seed > 0.0 && user.host.record().patch[Param::Seed] == seed);
}
