//! Signals and frames that no voice makes.

use std::cell::Cell;
use std::ops::ControlFlow;

use super::matching::{Match, NoMatch, RATE_HZ, match_voice};
use super::treble::{MAX_LEVEL_DB, MeasuredTreble, Treble};
use super::*;
use crate::dsp::peak;
use crate::dsp::random::Random;
use crate::dsp::resample::resample;
use crate::engine::{Engine, Param, Patch};
use crate::phonation::Phonation;

/// Each lasts so many samples, but for the shortest.
fn odd_signals(length: usize) -> Vec<(&'static str, Vec<f32>)> {
    let mut random = Random::new(1);
    let made = |sample: &dyn Fn(f32) -> f32| (0..length).map(|at| sample(at as f32)).collect();
    let saw = |at: f32| (at / 100.0).fract() - 0.5;
    vec![
        ("nothing", Vec::new()),
        ("one sample", vec![1.0]),
        ("silence", vec![0.0; length]),
        ("an offset", vec![1.0; length]),
        ("a click", made(&|at| f32::from(at == 1000.0))),
        ("a step", made(&|at| f32::from(at > 1000.0))),
        ("full-scale noise", (0..length).map(|_| random.signed().signum()).collect()),
        ("the highest tone", made(&|at| 1.0 - 2.0 * (at % 2.0))),
        ("a low sine", made(&|at| (0.019 * at).sin())),
        ("a high sine", made(&|at| (0.54 * at).sin())),
        ("a sweep", made(&|at| (at * at / length as f32).sin())),
        ("impulses", made(&|at| f32::from(at % 350.0 == 0.0))),
        ("the loudest saw that is read", made(&|at| 2e10 * saw(at))),
        ("a faint saw", made(&|at| 1e-18 * saw(at))),
        ("a denormal saw", made(&|at| 1e-40 * saw(at))),
        (
            "a faint saw after a loud one",
            made(&|at| saw(at) * if at < 900.0 { 1e10 } else { 1e-30 }),
        ),
    ]
}

fn sound(frames: &[Frame], transform: VoiceTransform) -> Option<Vec<f32>> {
    let synthesis = Synthesis::new(frames.iter().copied(), transform);
    let length = synthesis.samples();
    let sound = synthesis.collect::<Result<Vec<_>, _>>().ok()?.concat();
    assert!(sound.len() == length && sound.iter().all(|sample| sample.is_finite()));
    Some(sound)
}

#[test]
fn any_signal_gives_finite_frames_whose_sound_is_about_as_loud() {
    for (name, signal) in odd_signals(3200) {
        let recording = Recording::new(signal.clone());
        let fits = recording.fit_frames(0..signal.len() / HOP + 1, |_| Quotients::MODAL);
        for Fit { frame, correlation } in &fits {
            let Quotients { open, speed, returning } = frame.quotients;
            let values = [frame.f0_hz, frame.ee, frame.noise, open, speed, returning, *correlation];
            let mut lines = frame.tract_hz.iter().chain(&frame.noise_hz);
            assert!(values.iter().all(|value| value.is_finite()), "{name}: {frame:?}");
            assert!(lines.all(|hz| (0.0..0.5 * RATE).contains(hz)), "{name}: {frame:?}");
        }
        let frames: Vec<_> = fits.iter().map(|fit| fit.frame).collect();
        let copy = peak(&sound(&frames, VoiceTransform::default()).expect(name));
        assert!(copy < 8.0 * peak(&signal) + 1e-6, "{name} peaks at {copy}");
    }
}

fn full_sound(frames: &[Frame], transform: VoiceTransform, rates_hz: [u32; 2]) -> Option<Vec<f32>> {
    let blocks =
        Resampled::new(Synthesis::new(frames.iter().copied(), transform), rates_hz[0], rates_hz[1]);
    let length = blocks.samples();
    let sound = blocks.collect::<Result<Vec<_>, _>>().ok()?.concat();
    assert!(sound.len() as u64 == length && sound.iter().all(|sample| sample.is_finite()));
    Some(sound)
}

#[test]
fn any_signal_gives_a_treble_whose_sound_is_about_as_loud() {
    for rate_hz in [16_100, 44_100] {
        for (name, signal) in odd_signals(4400) {
            let recording = Recording::new(resample(&signal, rate_hz, RATE as u32));
            let treble = MeasuredTreble::new(&signal, rate_hz, recording.pitches());
            let fits = recording.fit_frames(0..recording.pitches().len(), |_| Quotients::MODAL);
            let complete =
                |(index, Fit { frame, .. })| Frame { treble: treble.above(index, &frame), ..frame };
            let frames: Vec<_> = fits.into_iter().enumerate().map(complete).collect();
            let copy =
                peak(&full_sound(&frames, VoiceTransform::default(), [rate_hz; 2]).expect(name));
            assert!(copy < 8.0 * peak(&signal) + 1e-6, "{name} peaks at {copy}");
        }
    }
}

#[test]
fn a_treble_that_overflows_is_named_by_its_time() {
    let mut frames = [vowel(); 101];
    for frame in &mut frames[70..] {
        frame.ee = 1e6;
        frame.treble.levels_db.fill(MAX_LEVEL_DB);
    }
    let synthesis = Synthesis::new(frames.into_iter(), VoiceTransform::default());
    let overflow = Resampled::new(synthesis, 48_000, 48_000).find_map(Result::err).unwrap();
    assert!(
        overflow.to_string().starts_with("near 0.34") && overflow.to_string().contains("treble"),
        "{overflow}"
    );
}

fn matched(signal: &[f32]) -> Result<Match, NoMatch> {
    match_voice(signal, 0.0..f64::INFINITY, |_| ControlFlow::Continue(()))
}

#[test]
fn any_signal_is_matched_or_said_to_be_no_voice() {
    for (name, signal) in odd_signals(RATE_HZ as usize / 2) {
        let is_silent = signal.iter().all(|sample| (sample - signal[0]).abs() < 1e-9);
        match matched(&signal) {
            Ok(found) => assert!(found.error_db.is_finite() && !is_silent, "{name}"),
            Err(cause) => assert_eq!(cause == NoMatch::Silence, is_silent, "{name}"),
        }
    }
}

#[test]
fn a_note_is_matched_on_top_of_an_offset_far_larger_than_itself() {
    let mut engine = Engine::new(RATE_HZ as f32, &Patch::default()).unwrap();
    engine.set(Param::Drone, 1.0);
    engine.set(Param::F0, 200.0);
    let [mut left, mut right] = [(); 2].map(|()| vec![0.0; RATE_HZ as usize]);
    engine.render(&mut left, &mut right);
    let found = matched(&Vec::from_iter(left.iter().map(|sample| 0.1 * sample + 0.5))).unwrap();
    assert!((found.patch[Param::F0] - 200.0).abs() < 2.0 && found.error_db < 1.0, "{found:?}");
}

/// Often one of the ends.
fn within(random: &mut Random, min: f64, max: f64) -> f64 {
    let share = f64::from(1.6 * random.unit() - 0.3).clamp(0.0, 1.0);
    min + (max - min) * share.powi(3)
}

#[test]
fn any_frames_in_any_manner_give_finite_sound_or_an_overflow() {
    let (mut random, mut sounded) = (Random::new(2), 0);
    let mut treble_random = Random::new(3);
    for round in 0..120 {
        let mut pick = |min, max| within(&mut random, min, max);
        let transform = VoiceTransform {
            semitones: pick(-36.0, 36.0),
            stretch: pick(0.1, 4.0),
            rd: pick(0.1, 10.0),
            phonation: Phonation::ALL[round % Phonation::ALL.len()],
            rate: pick(0.0, 1.0) as f32,
        };
        let frame = |_| Frame {
            f0_hz: pick(0.0, 4000.0),
            ee: pick(0.0, 1e4),
            quotients: Quotients {
                open: pick(0.0, 2.0),
                speed: pick(0.0, 100.0),
                returning: pick(0.0, 1.0),
            },
            noise: pick(0.0, 1e4),
            noise_hz: std::array::from_fn(|_| pick(0.0, 8000.0)),
            tract_hz: match round % 5 {
                0 => std::array::from_fn(|_| pick(0.0, 8000.0)),
                _ => Frame::silent().tract_hz.map(|hz| (hz + pick(-100.0, 300.0)).clamp(0.0, 8e3)),
            },
            treble: Treble::SILENT,
        };
        let mut frames: Vec<_> = (0..round % 7).map(frame).collect();
        let is_sounded = sound(&frames, transform).is_some();
        sounded += usize::from(is_sounded);

        let mut pick = |min, max| within(&mut treble_random, min, max) as f32;
        for frame in &mut frames {
            frame.treble = Treble {
                levels_db: std::array::from_fn(|_| pick(-300.0, 20.0)),
                periodicity: std::array::from_fn(|_| pick(0.0, 1.0)),
                modulation: std::array::from_fn(|_| pick(0.0, 1.0)),
            };
        }
        let rates_hz = [pick(16e3, 48e3), pick(8e3, 384e3)].map(|hz| hz as u32 / 50 * 50);
        let has_treble_sounded = full_sound(&frames, transform, rates_hz).is_some();
        assert!(has_treble_sounded == is_sounded || round % 5 == 0, "round {round}");
    }
    assert!(sounded >= 96, "{sounded}");
}

fn vowel() -> Frame {
    Frame { f0_hz: 100.0, ee: 0.1, ..Frame::silent() }
}

#[test]
fn the_order_of_the_lines_does_not_matter_and_a_heap_of_them_is_named_by_its_time() {
    let mut frames = [vowel(); 101];
    let sorted = sound(&frames, VoiceTransform::default());
    frames.iter_mut().for_each(|frame| frame.tract_hz.reverse());
    assert!(sorted.is_some() && sorted == sound(&frames, VoiceTransform::default()));

    frames[70..].iter_mut().for_each(|frame| frame.tract_hz.fill(500.0));
    let mut blocks = Synthesis::new(
        frames.into_iter(),
        VoiceTransform { stretch: 2.0, ..VoiceTransform::default() },
    );
    let message = blocks.find_map(Result::err).unwrap().to_string();
    assert!(message.starts_with("near 0.3"), "{message}");
}

#[test]
fn a_long_sound_has_no_seams_and_takes_its_frames_only_as_it_goes() {
    let taken = Cell::new(0);
    let frames = (0..1_000_000).map(|_| Frame { f0_hz: 32.0, ..vowel() });
    let synthesis =
        Synthesis::new(frames.inspect(|_| taken.set(taken.get() + 1)), VoiceTransform::default());
    let sound: Vec<f32> = synthesis.take(5).flat_map(Result::unwrap).collect();
    assert!(taken.get() < sound.len() / HOP + 20);
    let mut next_period = sound[2000..].iter().zip(&sound[2500..]);
    assert!(peak(&sound) > 0.05 && next_period.all(|(a, b)| (a - b).abs() < 1e-6));
}
