//! Notes, their times, and how they sound. At the default tempo a quarter note lasts 0.5 s.

use super::notation::score;
use super::{cast, list, solo, studio};
use crate::measure::Spectrum;
use crate::sound::{Sound, key_hz};

fn sing(parts: &[(&str, &str)], options: &str) -> Sound {
    let studio = studio(score(parts));
    studio.run(&format!("render score -o out.wav {options}"));
    Sound::read(&studio.path("out.wav"))
}

#[test]
fn pickups_ties_tuplets_and_chords_have_their_written_times() {
    assert_eq!(
        solo("G4 | C4*0.6667 D4*0.6667 E4*0.6667 F4*2~ +A4*2 | F4 +B4", "").times(),
        "67@0+0.5 60@0.5+0.333 62@0.833+0.333 64@1.167+0.333 65@1.5+1.5 69@1.5+1 71@2.5+0.5"
    );
}

#[test]
fn a_slashed_grace_note_comes_before_the_beat_and_an_appoggiatura_on_it() {
    let part = solo("C4=one gE4 D4=two aG4 F4*2=three", "");
    assert_eq!(part.times(), "60@0+0.41 64@0.41+0.09 62@0.5+0.5 67@1+0.25 65@1.25+0.75");
    assert_eq!(part.texts(), "one two _ three _");
}

#[test]
fn a_transposing_part_is_sung_as_it_sounds() {
    let written = score(&[("Voice", "C5")]).replace(
        "</attributes>",
        "<transpose><chromatic>-2</chromatic><octave-change>-1</octave-change></transpose></attributes>",
    );
    assert_eq!(list(written, "").0[0].notes[0].key, 58);
}

#[test]
fn staccato_and_breath_marks_shorten_a_note_and_move_no_other() {
    assert_eq!(solo("C4. D4*2, E4", "").times(), "60@0+0.25 62@0.5+0.78 64@1.5+0.5");
}

#[test]
fn a_tempo_in_figures_counts_before_one_in_words() {
    let tempo = |marks: &str| (60.0 / solo(&format!("{marks} C4"), "").notes[0].length).round();
    assert_eq!(tempo("\"Adagio"), 68.0);
    assert_eq!(tempo("\"Allegro_ma_non_troppo"), 132.0);
    assert_eq!(tempo("\"Adagio_(♩._=_c._50)"), 75.0);
    assert_eq!(tempo("\"Adagio @100"), 100.0);
    assert_eq!(tempo("\"dolce"), 120.0);
}

#[test]
fn a_ritardando_slows_until_a_tempo() {
    let bars = "C4 \"rit. C4 C4 C4 \"a_tempo C4";
    let lengths: Vec<_> = solo(bars, "").notes.iter().map(|note| note.length).collect();
    assert!(lengths[..4].is_sorted_by(|a, b| a < b) && lengths[3] <= 0.625, "{lengths:?}");
    assert_eq!(lengths[4], 0.5);
    assert!(solo(bars, "--strict-time").notes.iter().all(|note| note.length == 0.5));
}

#[test]
fn all_parts_wait_for_a_fermata_once() {
    let parts = [("Soprano", "C5*2^ D5"), ("Alto", "E4 F4^ G4"), ("Bass", "C3*2 G2")];
    let (parts, _) = list(score(&parts), "");
    assert_eq!(parts[0].times(), "72@0+1.5 74@1.5+0.5");
    assert_eq!(parts[1].times(), "64@0+0.5 65@0.5+1 67@1.5+0.5");
    assert_eq!(parts[2].times(), "48@0+1.5 43@1.5+0.5");
}

#[test]
fn a_part_gets_its_voice_from_its_name_or_else_its_range() {
    let named = ["Sopran I", "Mezzo-soprano", "Ténor", "Baritono", "B.", "Voice", "Singstimme"];
    let mut parts = named.map(|name| (name, "C4=la"));
    (parts[5].1, parts[6].1) = ("C5=la", "C3=la");
    let presets = list(score(&parts), "").0.into_iter().map(|part| part.preset);
    assert!(presets.eq(["Soprano", "Alto", "Tenor", "Baritone", "Bass", "Soprano", "Bass"]));
}

#[test]
fn two_voices_on_a_staff_are_two_parts_and_a_short_divisi_is_none() {
    let women = "C5=sil- D5=ver <<2 E4 F4 | C5*2=moon <<2 E4*2";
    let men = "C3 D3 | C3*2 <<1 G3";
    let (parts, _) = list(score(&[("Soprano/Alto", women), ("Men", men)]), "");
    assert_eq!(cast(&parts), "Soprano/Soprano Alto/Alto Men/Bass");
    assert_eq!(parts[2].texts(), "sil ver moon moon");
}

#[test]
fn louder_dynamics_are_louder_and_brighter_and_a_hairpin_swells_within_a_note() {
    let sound =
        sing(&[("Voice", "!pp A3*2 | !mf A3*2 | !ff A3*2 | !p < A3*6 = | !f A3")], "-p plain");
    let measure = |seconds: f64| {
        let part = &sound.samples[(seconds * sound.rate) as usize..][..9600];
        let spectrum =
            Spectrum::new(&part.iter().map(|&it| it as f32).collect::<Vec<_>>(), sound.rate);
        let level = spectrum.db_where(|_| true);
        (level, spectrum.db_where(|hz| hz > 2000.0) - level)
    };
    for times in [[0.5, 1.5, 2.5], [3.3, 4.4, 5.6]] {
        let found = times.map(measure);
        assert!(found.is_sorted_by(|a, b| a.0 + 2.0 < b.0 && a.1 + 1.0 < b.1), "{found:?}");
    }
}

#[test]
fn a_preset_with_one_voice_sings_every_part_and_every_tone_of_a_chord() {
    let parts = [("Soprano", "D5*4"), ("Men", "A3*4 +F3*4")];
    let sound = sing(&parts, "-p plain --set voice_mode=mono");
    let floor = sound.partial(0.5..1.5, key_hz(64));
    for key in [74, 57, 53] {
        assert!(sound.partial(0.5..1.5, key_hz(key)) > 100.0 * floor, "key {key}");
    }
}

#[test]
fn the_parts_stand_from_left_to_right() {
    let studio = studio(score(&[("Soprano", "C5*2 r*4"), ("Bass", "r*4 C3*2")]));
    studio.run("render score -o out.wav -p plain");
    let reader = hound::WavReader::open(studio.path("out.wav")).unwrap();
    let both: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    let left_to_right = |second: usize| {
        let frames = both[2 * 48_000 * second..][..2 * 48_000].chunks(2);
        let [left, right] =
            [0, 1].map(|side| frames.clone().map(|it| it[side].powi(2)).sum::<f32>());
        10.0 * (left / right).log10()
    };
    assert!(left_to_right(0) > 3.0 && (left_to_right(0) + left_to_right(2)).abs() < 0.1);
}
