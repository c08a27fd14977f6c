//! Loading Scala files through the dialog.

use std::fs;
use std::path::Path;

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::User;

fn type_path(user: &mut User, path: &Path) {
    user.click("Load a scale");
    user.click("Path");
    user.press_with(Modifiers::COMMAND, Key::A);
    user.enter(path.to_str().unwrap());
}

fn scale_name(user: &User) -> Option<String> {
    user.host.record().tuning.scale.clone().map(|scale| scale.name)
}

#[test]
fn a_scale_is_kept_by_its_name_outlasts_a_bad_one_and_can_be_cleared() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("fünf.SCL"), "Fifths\n2\n3/2\n2/1\n").unwrap();
    fs::write(folder.path().join("bad.scl"), "Bad\n2\n3/0\n2/1\n").unwrap();
    fs::write(folder.path().join("notes.txt"), "").unwrap();
    let mut user = User::new();
    user.click("Tuning page");

    type_path(&mut user, folder.path());
    assert!(user.window.query_by_label("notes.txt").is_none());
    user.click("fünf.SCL");
    assert_eq!(scale_name(&user).as_deref(), Some("fünf.SCL"));

    type_path(&mut user, Path::new("bad.scl"));
    user.window.get_by_label_contains("bad.scl: line 3: ");
    assert_eq!(scale_name(&user).as_deref(), Some("fünf.SCL"));

    user.click("Clear the scale");
    assert_eq!(scale_name(&user), None);
    user.click("Undo");
    assert_eq!(scale_name(&user).as_deref(), Some("fünf.SCL"));
}
