//! Voices whose bytes are well formed, but whose contents no training would give.

use std::sync::LazyLock;

use super::forest::{Forest, MAX_DEPTH, Tree};
use super::*;
use crate::analysis::{Synthesis, VoiceTransform};
use crate::dsp::random::Random;
use crate::text::english;

/// After its name, version and checksum.
const SAMPLE: &[u8] = include_bytes!("../../../tests/formats/voice-v1.voice").split_at(20).1;

static VOICE: LazyLock<Voice> = LazyLock::new(|| read(SAMPLE).unwrap());

fn read(bytes: &[u8]) -> Option<Voice> {
    postcard::from_bytes(bytes).ok().filter(Voice::is_valid)
}

fn is_read_after(change: impl FnOnce(&mut Voice)) -> bool {
    let mut voice = VOICE.clone();
    change(&mut voice);
    read(&postcard::to_allocvec(&voice).unwrap()).is_some()
}

/// It may overflow, which is an error like any other.
fn assert_speaks_briefly(voice: &Voice) {
    let frames = voice.say(&english::words("Shoe").unwrap());
    assert!(frames.len() <= 2 * 200 * STATES + 48);
    let mut blocks = Synthesis::new(frames, VoiceTransform::default()).map_while(Result::ok);
    assert!(blocks.all(|block| block.iter().all(|sample| sample.is_finite())));
}

#[test]
fn a_voice_is_still_written_as_version_1_has_it() {
    assert!(postcard::to_allocvec(&*VOICE).unwrap() == SAMPLE);
}

#[test]
fn trees_that_lead_nowhere_or_go_on_for_too_long_are_refused() {
    let is_read_with = |bytes: &[u8]| {
        let tree = postcard::from_bytes(&postcard::to_allocvec(bytes).unwrap()).unwrap();
        is_read_after(|voice| voice.durations.forest = Forest(vec![tree]))
    };
    let (leaf, fork): (&[u8], &[u8]) = (&[255, 255, 1, 2, 3], &[0, 0, 5, 0, 0, 0]);
    let chain = |forks: usize| [&[fork, leaf].concat().repeat(forks), leaf].concat();
    assert!(is_read_with(&chain(0)) && is_read_with(&chain(MAX_DEPTH)));
    for (fault, bytes) in [
        ("no nodes", Vec::new()),
        ("a short leaf", leaf[..4].to_vec()),
        ("one branch", [fork, leaf].concat()),
        ("an empty branch", [&[0; 6], leaf].concat()),
        ("a branch past the end", [&[0, 0, 255, 255, 255, 255], leaf, leaf].concat()),
        ("no such question", [&[0, 200, 5, 0, 0, 0], leaf, leaf].concat()),
        ("too deep", chain(MAX_DEPTH + 1)),
        ("far too deep", chain(100_000)),
    ] {
        assert!(!is_read_with(&bytes), "{fault}");
    }
}

#[test]
fn long_lists_are_refused_while_they_are_read() {
    let changes: [fn(&mut Voice); 3] = [
        |voice| voice.durations.forest.0.resize(1000, Tree::default()),
        |voice| voice.questions.resize(70_000, voice.questions[0]),
        |voice| voice.pitch.states.resize(1000, voice.pitch.states[0].clone()),
    ];
    for change in changes {
        let mut voice = VOICE.clone();
        change(&mut voice);
        assert!(postcard::from_bytes::<Voice>(&postcard::to_allocvec(&voice).unwrap()).is_err());
    }
    // A count of 2⁶³ questions.
    assert!(read(&[[0xff; 8].as_slice(), &[0x7f], SAMPLE].concat()).is_none());
}

#[test]
fn numbers_that_no_voice_has_are_refused() {
    for value in [f32::NAN, f32::INFINITY, 3e38, -3e38] {
        assert!(!is_read_after(|voice| voice.durations.scales[7].mean = value));
        assert!(!is_read_after(|voice| voice.pitch.scales[1].deviation = value));
        assert!(!is_read_after(|voice| voice.sound.scales[25].mean = value));
        assert!(!is_read_after(|voice| voice.sound.states[9].variances[3] = value));
    }
    assert!(!is_read_after(|voice| voice.substitutes[3] = 41));
    assert!(!is_read_after(|voice| voice.durations.forest.0.clear()));
}

#[test]
fn a_voice_at_the_ends_of_every_range_speaks_briefly() {
    let mut random = Random::new(1);
    for round in 0..30 {
        let mut voice = VOICE.clone();
        let mut change = |value: &mut f32, ends: [f32; 2]| {
            if random.unit() < 0.02 * (round % 15) as f32 {
                *value = ends[random.bits() as usize % 2];
            }
        };
        let Voice { durations, pitch, sound, .. } = &mut voice;
        for scale in durations.scales.iter_mut().chain(&mut pitch.scales).chain(&mut sound.scales) {
            change(&mut scale.mean, [-1e5, 1e5]);
            change(&mut scale.deviation, [1e-6, 1e5]);
        }
        for state in pitch.states.iter_mut().chain(&mut sound.states) {
            state.variances.iter_mut().for_each(|variance| change(variance, [1e-6, 1e24]));
        }
        assert!(voice.is_valid());
        assert_speaks_briefly(&voice);
    }
}

#[test]
fn a_voice_with_any_bytes_changed_is_refused_or_speaks_briefly() {
    let (mut random, mut spoken) = (Random::new(2), 0);
    for _ in 0..200 {
        let mut bytes = SAMPLE.to_vec();
        for _ in 0..1 + random.bits() % 8 {
            // The tables are near the start.
            let place = random.unit().powi(4) * bytes.len() as f32;
            bytes[place as usize] = random.bits() as u8;
        }
        spoken += usize::from(read(&bytes).inspect(assert_speaks_briefly).is_some());
    }
    assert!((10..190).contains(&spoken), "{spoken}");
}
