//! The keyboard, the drone and the panic button.

use egui::{Key, Pos2};
use egui_kittest::kittest::Queryable;

use super::User;
use crate::editor::testing::button;
use crate::engine::Param;

/// A point so many white keys from C1, and so far towards the front.
fn point(user: &User, white_keys: f32, depth: f32) -> Pos2 {
    user.rect("Keyboard").lerp_inside([white_keys / 43.0, depth])
}

fn keys(user: &User) -> Vec<Option<u8>> {
    user.host.record().keys.iter().map(|press| press.map(|press| press.key)).collect()
}

#[test]
fn the_pointer_plays_and_slides_and_closing_lets_go() {
    let mut user = User::new();
    let (middle_c, c_sharp) = (point(&user, 21.5, 0.9), point(&user, 22.0, 0.1));
    user.click_at(middle_c);
    assert_eq!(keys(&user), [Some(60), None]);

    button(&mut user.window, middle_c, true);
    user.window.hover_at(c_sharp);
    user.window.run_steps(2);
    assert_eq!(keys(&user)[2..], [Some(60), Some(61)]);
    let velocity = |index: usize| user.host.record().keys[index].unwrap().velocity;
    assert!(velocity(2) > velocity(3));
    drop(user.window);
    assert_eq!(user.host.record().keys.last(), Some(&None));
}

#[test]
fn the_arrow_keys_choose_a_key_and_enter_plays_it() {
    let mut user = User::new();
    user.window.get_by_label("Keyboard").focus();
    user.window.run_steps(3);
    for key in [Key::ArrowDown, Key::ArrowRight, Key::Enter] {
        user.press(key);
    }
    assert_eq!(keys(&user), [Some(49), None]);
}

#[test]
fn panic_stops_the_drone_and_silences_the_instrument() {
    let mut user = User::new();
    user.click("Drone");
    assert_eq!(user.shown(Param::Drone), "on");
    user.click("Panic");
    assert_eq!(user.shown(Param::Drone), "off");
    assert_eq!(user.host.record().silences, 1);
}
