//! Training and speaking, on a corpus whose sounds and boundaries are known.

use std::sync::LazyLock;

use num_complex::Complex64;

use super::align::{Features, align};
use super::training::{Sentence, Training, is_held_out};
use super::{Voice, segment, toy};
use crate::analysis::{Frame, HOP, RATE, Synthesis, VoiceTransform};
use crate::text::english::{self, Arpabet};

static CORPUS: LazyLock<Vec<toy::ToySentence>> = LazyLock::new(|| toy::corpus(20));

fn fit(training: &mut Training) {
    training.fit(|number| Ok::<_, ()>(CORPUS[number].samples.clone()), |_| {}).unwrap();
}

/// After its first round.
static BEGUN: LazyLock<Training> = LazyLock::new(|| {
    let read: Vec<_> = CORPUS
        .iter()
        .map(|toy| (Features::of(&toy.samples), english::words(&toy.text).unwrap()))
        .collect();
    let pairs: Vec<_> = read.iter().map(|(features, words)| (features, &words[..])).collect();
    let alignments =
        align(&pairs, |number| !is_held_out(number), |_, _| {}).into_iter().enumerate();
    let sentences = alignments
        .map(|(number, found)| Sentence::new(number, &read[number].1, &found.unwrap()))
        .collect();
    let mut training = Training::new(sentences);
    fit(&mut training);
    training
});

fn finish(mut training: Training) -> Voice {
    fit(&mut training);
    assert_eq!(training.move_labels(2, |_, _| {}).len(), 5);
    training.voice().0
}

static VOICE: LazyLock<Voice> = LazyLock::new(|| finish(BEGUN.clone()));

fn sound(frames: &[Frame]) -> Vec<f32> {
    Synthesis::new(frames.iter().copied(), VoiceTransform::default())
        .flat_map(Result::unwrap)
        .collect()
}

/// The middle frame of each phone of a text, and the frames in that phone.
fn phones_of(text: &str) -> Vec<(&'static str, Frame, u32)> {
    let words = english::words(text).unwrap();
    let timed = VOICE.time(&segment::segments(&words, &segment::written_pauses(&words)));
    let (frames, mut end) = (Vec::from_iter(VOICE.say(&words)), 0);
    let phone = |(segment, states): &super::voice::TimedSegment| {
        let length: u32 = states.iter().sum();
        end += length;
        (
            Arpabet::all().nth(segment.phone()).unwrap().name(),
            frames[(end - length / 2) as usize],
            length,
        )
    };
    timed.iter().map(phone).collect()
}

/// The strongest multiple of 100 Hz in a range, when the frame is held at that pitch.
fn strongest_hz(frame: Frame, range_hz: std::ops::Range<f64>) -> f64 {
    let sound = sound(&[Frame { f0_hz: 100.0, ..frame }; 41]);
    let level = |hz: f64| {
        let turn = Complex64::cis(std::f64::consts::TAU * hz / RATE);
        sound[1600..2880]
            .iter()
            .fold(Complex64::ZERO, |sum, &sample| sum * turn + f64::from(sample))
            .norm()
    };
    let harmonics =
        (1..80).map(|number| f64::from(number) * 100.0).filter(|hz| range_hz.contains(hz));
    harmonics.max_by(|&a, &b| level(a).total_cmp(&level(b))).unwrap()
}

#[test]
fn new_words_get_the_formants_pitch_and_voicing_of_the_corpus() {
    // None of these words is in the corpus.
    let phones = phones_of("seam shoot toss");
    for (name, formants) in toy::VOWELS {
        let frame = phones.iter().find(|phone| phone.0 == name).unwrap().1;
        let (second, pitches) = (
            f64::from(formants[1]),
            f64::from(toy::PITCH_HZ[1]) - 3.0..f64::from(toy::PITCH_HZ[0]) + 3.0,
        );
        assert!(pitches.contains(&frame.f0_hz), "{name} at {} Hz", frame.f0_hz);
        let found =
            strongest_hz(frame, (0.8 * second).max(f64::from(formants[0]) + 200.0)..1.2 * second);
        assert!((found - second).abs() <= 110.0, "F2 of {name} is at {found} Hz");
    }
    assert!(
        phones
            .iter()
            .filter(|phone| ["S", "SH"].contains(&phone.0))
            .all(|phone| !phone.1.has_pulse())
    );
}

#[test]
fn vowels_last_about_as_long_as_in_the_corpus() {
    let vowels = CORPUS.iter().flat_map(|toy| &toy.phones).filter(|(phone, _)| phone.is_vowel());
    let lengths: Vec<usize> = vowels.map(|(_, samples)| samples.len() / HOP).collect();
    let usual = *lengths.iter().min().unwrap()..=*lengths.iter().max().unwrap();
    for (name, _, length) in phones_of("seam shoot toss") {
        assert!(
            !["IY", "UW", "AA"].contains(&name) || usual.contains(&(length as usize)),
            "{name}: {length}"
        );
    }
}

#[test]
fn phones_that_the_corpus_lacks_are_still_said_with_ordered_lines() {
    let words = english::words("The quick brown fox jumps over the lazy dog!").unwrap();
    let frames = Vec::from_iter(VOICE.say(&words));
    assert!(frames.iter().all(|frame| frame.tract_hz.windows(2).all(|pair| pair[0] < pair[1])));
    let peak = crate::dsp::peak(&sound(&frames));
    assert!((0.01..2.0).contains(&peak), "{peak}");
}

#[test]
fn times_and_pitch_can_come_from_notes() {
    let words = english::words("mom").unwrap();
    let timed: Vec<_> = segment::segments(&words, &[false, false])
        .into_iter()
        .zip([[4; 3], [10, 180, 10], [4; 3]])
        .collect();
    let frames = Vec::from_iter(VOICE.frames(timed, [220.0; 224].into_iter()));
    assert!(frames.len() == 224 && frames[20..200].iter().all(|frame| frame.f0_hz == 220.0));
}

#[test]
fn training_that_is_stored_and_resumed_on_one_thread_gives_the_same_voice() {
    let resumed = postcard::from_bytes(&postcard::to_allocvec(&*BEGUN).unwrap()).unwrap();
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert!(VOICE.is_valid() && one_thread.install(|| finish(resumed)) == *VOICE);
}
