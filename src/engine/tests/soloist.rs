//! The quick way for a singer who is alone, against the banks.

use super::*;

/// Both sides of a phrase, and the share of its ticks that took the quick way. Every so often a
/// second singer joins, and the pan, the shelf, the upper tract or the overtone moves.
fn perform(patch: &Patch, words: &str, is_quick: bool) -> (Vec<f32>, f32) {
    const TICKS: u32 = 4500;
    let mut engine = Engine::new(48_000.0, patch).unwrap();
    engine.renderer.soloist().is_forbidden = !is_quick;
    engine.set_lyrics(Lyrics::new(words).unwrap());
    for (index, key) in (0..).zip([48, 55, 64, 76, 59, 52]) {
        let length = if index == 2 { 30_000 } else { 14_000 };
        for (status, delay) in [(0x90, 6000), (0x80, 6000 + length)] {
            let event = Event::from_midi(&[status, key, 100]).unwrap();
            engine.schedule(event, 22_000 * index + delay);
        }
    }
    let (mut sound, mut quick_ticks) = (Vec::new(), 0_u16);
    for tick in 0..TICKS {
        match tick {
            400 => engine.handle(Event::from_midi(&[0xb0, 10, 20]).unwrap()),
            1000 => engine.set(Param::Air, 9.0),
            1100 => engine.set(Param::Valley, 5200.0),
            2500 => engine.set(Param::Overtone, 40.0),
            2600 => engine.set(Param::Overtone, 0.0),
            3100 => engine.handle(Event::from_midi(&[0xb0, 10, 127]).unwrap()),
            _ => {}
        }
        let (mut left, mut right) = ([0.0; TICK], [0.0; TICK]);
        engine.render(&mut left, &mut right);
        sound.extend(left.into_iter().chain(right));
        quick_ticks += u16::from(engine.renderer.soloist().lane().is_some());
    }
    (sound, f32::from(quick_ticks) / TICKS as f32)
}

#[test]
fn it_sounds_as_the_banks_do_and_changes_over_without_a_trace() {
    let settings: [&[_]; 3] = [
        &[],
        &[("phonation", "breathy"), ("rate", "70"), ("nasality", "50")],
        &[("upper_tract", "0"), ("attack", "1"), ("release", "5")],
    ];
    for (settings, words) in settings.iter().flat_map(|it| [(it, ""), (it, "these shaved moths")]) {
        let mut patch = Patch::default();
        settings.iter().for_each(|(id, value)| patch.set_text(id, value).unwrap());
        let ((quick, share), (banks, none)) =
            (perform(&patch, words, true), perform(&patch, words, false));
        assert!(share > 0.4 && none == 0.0, "{share}");
        let worst = quick.iter().zip(&banks).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        let db = 20.0 * (worst / crate::dsp::peak(&banks)).log10();
        assert!(db < -97.0, "{settings:?} on `{words}` differs by {db} dB");
    }
}
