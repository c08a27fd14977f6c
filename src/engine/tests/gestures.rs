//! Fast gestures: each singer's gains and formants move within a control step, without a click.

use super::*;
use crate::articulation::{Pose, Sources, Timeline};
use crate::dsp::peak;

const RATE: f64 = 48_000.0;
/// When the gestures begin, once the attack is over.
const START_S: f64 = 0.12;
/// Alone, and with 16 singers on each of 16 notes.
const CHOIR_SIZES: [(u8, u8); 2] = [(1, 1), (16, 16)];

/// The first note, which is at `key`, sung on the left. It is alone there: the others are on the right.
fn sing(key: u8, (notes, singers): (u8, u8), gesture: impl Fn(&mut Timeline)) -> [Vec<f32>; 2] {
    let mut patch = Patch::default();
    let still = "aspiration turbulence life jitter shimmer scoop drift vibrato_depth formant_tuning \
        choir_timing choir_width choir_detune choir_variety key_amount fitted_voice registers phrasing";
    still.split(' ').for_each(|id| patch.set_text(id, "0").unwrap());
    patch.set(Param::Singers, singers.into());
    patch.set(Param::VoiceSize, 20.0);
    patch.set(Param::Gain, -12.0);
    let mut engine = Engine::new(RATE as f32, &patch).unwrap();
    for note in 0..notes {
        play(&mut engine, key + note, 100);
        let pan = Expression::Pan(if note == 0 { -1.0 } else { 1.0 });
        engine.handle(Event::Expression(Notes::key(0, key + note), pan));
    }
    let mut sides = [(); 2].map(|()| vec![0.0; ((START_S + 0.11) * RATE) as usize]);
    let [left, right] = &mut sides;
    engine.render(&mut left[..TICK], &mut right[..TICK]);
    gesture(engine.control.timeline(0));
    // A slider moves all the while, so the other lanes are in the middle of their own, slow ramps.
    for (block, (left, right)) in
        left[TICK..].chunks_mut(64).zip(right[TICK..].chunks_mut(64)).enumerate()
    {
        engine.set(Param::F5, 3700.0 + 0.1 * block as f32);
        engine.set(Param::B5, 200.0 + 0.1 * block as f32);
        engine.render(left, right);
    }
    sides
}

/// The samples between two times after the start of the gesture, in milliseconds.
fn span(sound: &[f32], from_ms: f64, to_ms: f64) -> &[f32] {
    let at = |ms: f64| ((START_S + 0.001 * ms) * RATE) as usize;
    &sound[at(from_ms)..at(to_ms)]
}

/// The fourth difference all but removes a vowel, and leaves a step three times its size.
fn sharpness(samples: &[f32]) -> f32 {
    let difference = |x: Vec<f32>, _| x.windows(2).map(|pair| pair[1] - pair[0]).collect();
    peak(&(0..4).fold(samples.to_vec(), difference))
}

/// Checks that the gesture brings no peak and no edge beyond those of these steady sounds.
#[track_caller]
fn assert_no_click(sound: &[f32], steady: &[Vec<f32>], case: &str) {
    for (measure, limit) in [(peak as fn(&[f32]) -> f32, 1.25), (sharpness, 1.05)] {
        let most = steady.iter().map(|sound| measure(span(sound, 0.0, 50.0))).fold(0.0, f32::max);
        let ratio = measure(span(sound, -3.0, 50.0)) / most;
        assert!(ratio < limit, "{case}: {ratio} times the steady sound");
    }
}

fn move_f1(from_hz: f32, to_hz: f32) -> impl Fn(&mut Timeline) {
    move |timeline| {
        for (seconds, f1) in [(START_S, from_hz), (START_S + 0.01, to_hz)] {
            let pose = Pose {
                formants_hz: [f1, 1200.0, 2500.0, 3350.0, 4000.0],
                weight: 1.0,
                ..Pose::default()
            };
            timeline.poses.push(seconds, pose);
        }
    }
}

#[test]
fn f1_jumps_between_250_and_750_hz_in_10_ms_without_a_click() {
    for (size, key) in CHOIR_SIZES.into_iter().flat_map(|size| [40, 47, 55].map(|key| (size, key)))
    {
        let steady = [250.0, 375.0, 500.0, 625.0, 750.0].map(|hz| {
            let [left, _] = sing(key, size, move_f1(hz, hz));
            left
        });
        for (from_hz, to_hz, end) in [(250.0, 750.0, &steady[4]), (750.0, 250.0, &steady[0])] {
            let case = format!("{from_hz} to {to_hz} Hz on key {key} of {size:?}");
            let [moved, _] = sing(key, size, move_f1(from_hz, to_hz));
            assert_no_click(&moved, &steady, &case);

            // Once the old ringing has died, it is the sound of a singer who was there all along.
            let (moved, end) = (span(&moved, 35.0, 50.0), span(end, 35.0, 50.0));
            assert!(distance(moved, end) < 0.05 * peak(end), "{case}");
        }
    }
}

/// The largest difference between two sounds.
fn distance(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

fn close_for(length_s: f64) -> impl Fn(&mut Timeline) {
    move |timeline| {
        for (seconds, voicing) in [(0.0, 1.0), (0.0, 0.0), (length_s, 0.0), (length_s, 1.0)] {
            timeline.sources.push(START_S + seconds, Sources { voicing, ..Sources::default() });
        }
    }
}

#[test]
fn a_closure_of_5_ms_does_not_click_and_leaves_the_other_lanes_alone() {
    for size in CHOIR_SIZES {
        let ([closed, others], [open, undisturbed]) =
            (sing(55, size, close_for(0.005)), sing(55, size, |_| ()));
        assert_no_click(&closed, std::slice::from_ref(&open), &format!("{size:?}"));
        let difference = |from_ms, to_ms| {
            distance(span(&closed, from_ms, to_ms), span(&open, from_ms, to_ms)) / peak(&open)
        };
        assert!(difference(0.0, 10.0) > 0.25 && difference(50.0, 100.0) < 0.01, "{size:?}");
        assert!(distance(&others, &undisturbed) < 1e-5, "{size:?}");
    }
}

#[test]
fn a_gain_moves_within_3_ms_at_any_choir_size_and_evening_does_not_undo_it() {
    for size in CHOIR_SIZES {
        let [sound, _] = sing(55, size, close_for(0.1));
        // The sound is a tick behind the controls. Only a new pulse has sharp edges.
        let vowel = sharpness(span(&sound, -50.0, 0.0));
        assert!(sharpness(span(&sound, 3.0 + 0.7, 12.0)) < 0.25 * vowel, "{size:?}");
        assert!(peak(span(&sound, 60.0, 95.0)) < 1e-4 * peak(&sound), "{size:?}");
        assert!(sharpness(span(&sound, 103.7, 103.7 + 5.1)) > 0.8 * vowel, "{size:?}");
    }
}
