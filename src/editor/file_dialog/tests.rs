use std::sync::Mutex;

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::editor::testing::{finish_reading, themed};

type Window = Harness<'static, (FileDialog, Option<PathBuf>)>;

fn open_at(folder: &Path, look: fn(Place, &[&str]) -> Found) -> Window {
    let mut dialog = FileDialog { place: Place::Path(folder.into()), look, ..Default::default() };
    dialog.open("Load", &["txt"]);
    themed(egui::vec2(800.0, 600.0), (dialog, None), |ui, (dialog, chosen)| {
        *chosen = dialog.show(ui.ctx()).or(chosen.take());
    })
}

fn click(window: &mut Window, label: &str) {
    window.run_steps(3);
    window.get_by_label(label).click();
    window.run_steps(3);
}

#[test]
fn a_folder_that_does_not_answer_holds_up_nothing() {
    static DISK: Mutex<()> = Mutex::new(());
    let asleep = DISK.lock().unwrap();
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("slow")).unwrap();
    std::fs::write(folder.path().join("моя песня.txt"), "").unwrap();
    let mut window = open_at(&folder.path().join("slow"), |place, extensions| {
        let _woken = place.path().ends_with("slow").then(|| DISK.lock());
        lookup::look(place, extensions)
    });
    window.run_steps(30);
    window.get_by_label_contains("Reading ");

    click(&mut window, "Up");
    finish_reading(&mut window);
    click(&mut window, "slow/");
    window.get_by_label_contains("Reading ");
    click(&mut window, "моя песня.txt");
    finish_reading(&mut window);
    assert_eq!(window.state().1, Some(folder.path().join("моя песня.txt")));
    drop(asleep);
}

#[test]
fn a_folder_that_has_gone_opens_the_home_folder() {
    let mut window = open_at(Path::new("/no such folder"), lookup::look);
    finish_reading(&mut window);
    assert_eq!(window.state().0.place.path(), Place::Home.path());
}

#[cfg(windows)]
#[test]
fn above_a_drive_are_all_drives() {
    let mut window = open_at(Path::new("C:\\"), lookup::look);
    finish_reading(&mut window);
    for (label, place) in [("Up", Place::Drives), ("C:/", Place::Path("C:\\".into()))] {
        click(&mut window, label);
        finish_reading(&mut window);
        assert_eq!(window.state().0.place, place);
    }
}
