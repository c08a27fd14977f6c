use egui::{Pos2, vec2};
use egui_kittest::{Harness, kittest::Queryable};

use super::analyser::{Analyser, BANDS, share_of};
use super::*;
use crate::editor::testing::{MockHost, drag, harness};
use crate::engine::{Engine, Event, Param};

fn window(monitor: Arc<Monitor>) -> (Harness<'static, Controls>, Arc<MockHost>) {
    let mut displays = Displays::new(monitor);
    harness(vec2(520.0, 900.0), move |ui, controls| {
        let size = vec2(500.0, 200.0);
        displays.update(ui.ctx(), controls);
        displays.pulse(ui, size);
        displays.vowels(ui, size, controls);
        displays.spectrum(ui, size, controls);
        displays.pitch(ui, size);
        displays.meter(ui, vec2(200.0, 24.0));
    })
}

fn render(engine: &mut Engine, samples: usize) {
    engine.render(&mut vec![0.0; samples], &mut vec![0.0; samples]);
}

/// An engine that has sung A4 for half a second.
fn singing(settings: &[(&str, &str)]) -> (Engine, Arc<Monitor>) {
    let (mut patch, monitor) = (Patch::default(), Arc::<Monitor>::default());
    settings.iter().for_each(|(id, value)| patch.set_text(id, value).unwrap());
    let mut engine = Engine::new(44_100.0, &patch).unwrap();
    engine.attach(monitor.clone());
    engine.handle(Event::from_midi(&[0x90, 69, 100]).unwrap());
    let _watch = Watch::new(monitor.clone());
    render(&mut engine, 22_050);
    (engine, monitor)
}

#[test]
fn dragging_to_a_corner_sets_that_vowel_in_one_undo_step() {
    let (mut window, host) = window(Arc::default());
    host.record().patch.set(Param::Tract, 1.0);
    let plane = window.get_by_label("Vowel plane").rect();
    drag(&mut window, plane.center(), plane.left_top());
    let vowel = || {
        [Param::VowelFront, Param::VowelOpen, Param::Tract].map(|param| host.record().patch[param])
    };
    assert_eq!(vowel(), [100.0, 0.0, 0.0]);
    assert!(host.record().open.is_empty());
    window.state_mut().undo();
    assert_eq!(vowel(), [20.0, 90.0, 1.0]);
}

#[test]
fn a_formant_follows_the_pointer_and_the_others_stay() {
    let (mut window, host) = window(Arc::default());
    let centre = |window: &Harness<'_, Controls>, number| {
        window.get_by_label(&format!("Formant {number} handle")).rect().center()
    };
    let before: [Pos2; 5] = [1, 2, 3, 4, 5].map(|number| centre(&window, number));
    drag(&mut window, before[1], before[1] + vec2(40.0, 0.0));
    window.run();
    for (index, shift) in [0.0, 40.0, 0.0, 0.0, 0.0].into_iter().enumerate() {
        let moved = centre(&window, index + 1).x - before[index].x;
        assert!((moved - shift).abs() < 0.5, "F{} moved by {moved}", index + 1);
    }
    assert!(host.record().patch[Param::Tract] == 1.0 && host.record().open.is_empty());

    drag(&mut window, before[0], before[0] - vec2(0.0, 20.0));
    assert!(host.record().patch[Param::B1] < 40.0);
}

#[test]
fn the_pulse_says_when_automation_asks_for_the_impossible() {
    let (mut window, host) = window(Arc::default());
    assert!(window.query_by_label_contains("clamped").is_none());
    host.record().patch.set(Param::Rd, 2.0);
    host.record().patch.set(Param::Kk, 0.6);
    window.run();
    assert!(window.query_by_label_contains("clamped").is_some());
}

#[test]
fn the_pictures_follow_a_note_and_come_to_rest_after_it() {
    let (mut engine, monitor) = singing(&[("singers", "5")]);
    let (mut window, _) = window(monitor.clone());
    render(&mut engine, 1000);
    window.step();
    window.get_by_label("Level meter, 5 singers");
    assert!(monitor.is_key_sounding(69) && !monitor.is_key_sounding(5));
    let trace = monitor.trace();
    let first = trace.iter().find(|pair| pair[1].is_finite()).unwrap();
    assert!(first[0] == 69.0 && first[1] < 68.7, "the scoop starts under the target: {first:?}");

    engine.handle(Event::from_midi(&[0x80, 69, 0]).unwrap());
    render(&mut engine, 22_050);
    // This panics if the window never stops asking for frames.
    window.run();
    window.get_by_label("Level meter, 0 singers");
}

#[test]
fn nothing_is_reported_to_a_closed_editor() {
    let (mut engine, monitor) = singing(&[]);
    let sound: Vec<_> = monitor.sound(100).collect();
    engine.handle(Event::from_midi(&[0x90, 50, 100]).unwrap());
    render(&mut engine, 22_050);
    engine.show_place(Some(4.0));
    assert!(
        monitor.sound(100).eq(sound)
            && !monitor.is_key_sounding(50)
            && monitor.playhead().is_none()
    );
}

#[test]
fn the_preview_has_the_notes_own_routing() {
    let (_, monitor) = singing(&[("rd", "1"), ("key_amount2", "40"), ("life", "0")]);
    let mut patch = Patch::default();
    patch.set(Param::Rd, 1.0);
    patch.set(Param::Registers, 0.0);
    let preview = Preview::new(&patch, monitor.newest_note());
    // A4 is 9 of the key source's 48 semitones above its rest, and Rd's range is 2.4 wide.
    assert!(
        (preview.rd - (1.0 + 0.4 * 2.4 * 9.0 / 48.0)).abs() < 1e-3
            && (preview.f0_hz - 440.0).abs() < 0.1
    );
}

#[test]
fn the_spectrum_shows_a_notes_level_at_its_pitch() {
    let steady = [
        ("vibrato_depth", "0"),
        ("life", "0"),
        ("vowel_open", "0"),
        ("vowel_front", "100"),
        ("rd", "2.7"),
        ("velocity_amount", "0"),
        ("phrasing", "0"),
    ];
    let (_, monitor) = singing(&steady);
    let mut analyser = Analyser::default();
    analyser.update(&monitor, true, 0.0);
    let (band, level) =
        analyser.levels_db().iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
    // Nearly all of the note's RMS of −26 dB is in its fundamental, whose peak is 3 dB more.
    assert!(
        (band as f32 - share_of(440.0) * (BANDS - 1) as f32).abs() < 1.5
            && (level + 23.0).abs() < 1.0,
        "{band}: {level}"
    );
}
