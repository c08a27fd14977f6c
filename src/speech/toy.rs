//! A tiny corpus for tests, from a formant synthesizer that shares no code with the product.

use std::array;
use std::f32::consts::{PI, TAU};
use std::ops::Range;

use crate::dsp::random::Random;
use crate::text::english::Arpabet;

const RATE_HZ: f32 = 16_000.0;
/// The first three formants of each vowel in Hz: the men of Peterson & Barney (1952).
pub const VOWELS: [(&str, [f32; 3]); 3] = [
    ("IY", [270.0, 2290.0, 3010.0]),
    ("AA", [730.0, 1090.0, 2440.0]),
    ("UW", [300.0, 870.0, 2240.0]),
];
/// The pitch falls from the first to the second through each sentence.
pub const PITCH_HZ: [f32; 2] = [130.0, 110.0];
/// Each word with its phones, as the CMU dictionary has them.
const WORDS: [(&str, &str); 12] = [
    ("see", "S IY"),
    ("she", "SH IY"),
    ("me", "M IY"),
    ("tea", "T IY"),
    ("sue", "S UW"),
    ("shoe", "SH UW"),
    ("moose", "M UW S"),
    ("team", "T IY M"),
    ("sheet", "SH IY T"),
    ("mom", "M AA M"),
    ("tom", "T AA M"),
    ("shot", "SH AA T"),
];

const NASAL_HZ: [f32; 3] = [250.0, 1200.0, 2100.0];
const BANDWIDTHS_HZ: [f32; 3] = [70.0, 100.0, 140.0];
const UPPER_FORMANTS_HZ: [f32; 4] = [3600.0, 4600.0, 5700.0, 6800.0];
const BURST_SAMPLES: usize = 400;
const NOISE_FLOOR: f32 = 1e-4;

/// A sentence with its sound and its true boundaries.
#[derive(Debug, Clone)]
pub struct ToySentence {
    pub text: String,
    /// At 16 kHz.
    pub samples: Vec<f32>,
    /// Phones and pauses, with their samples. There is a pause at each end and at each comma.
    pub phones: Vec<(Arpabet, Range<usize>)>,
}

/// Sentences of four or five words. A larger corpus begins with the smaller.
pub fn corpus(count: usize) -> Vec<ToySentence> {
    (0..count as u64).map(|seed| sentence(&mut Random::new(seed))).collect()
}

fn sentence(random: &mut Random) -> ToySentence {
    let (mut text, mut names) = (String::new(), vec!["PAU"]);
    for left in (0..4 + random.bits() % 2).rev() {
        // Two like phones in a row would have no boundary to find.
        let (word, phones) =
            std::iter::repeat_with(|| WORDS[usize::from(random.bits() as u16) % WORDS.len()])
                .find(|(_, phones)| phones.split(' ').next() != names.last().copied())
                .unwrap();
        let ending = match left {
            0 => ".",
            _ if random.unit() < 0.2 => ", ",
            _ => " ",
        };
        text.extend([word, ending]);
        names.extend(phones.split(' ').chain((ending != " ").then_some("PAU")));
    }
    let mut end = 0;
    let timed = |name| {
        let phone = Arpabet::from_name(name).unwrap();
        let seconds = match name {
            "PAU" => 0.2,
            _ if phone.is_vowel() => 0.14,
            _ => 0.085,
        };
        let start = end;
        end += (seconds * (1.0 + 0.3 * random.signed()) * RATE_HZ) as usize;
        (phone, start..end)
    };
    let phones: Vec<_> = names.into_iter().map(timed).collect();
    ToySentence { text, samples: speak(&phones, random), phones }
}

fn speak(phones: &[(Arpabet, Range<usize>)], random: &mut Random) -> Vec<f32> {
    let length = phones.last().map_or(0, |(_, span)| span.end);
    let mut samples = Vec::with_capacity(length);
    let mut tract = [Resonator::default(); 7];
    let mut hiss = Resonator::default();
    let (mut phase, mut voicing, mut hiss_hz, mut last_noise) = (0.0, 0.0, 4000.0, 0.0);
    let mut formants = NASAL_HZ;
    for (phone, span) in phones {
        let vowel = VOWELS.iter().find(|(name, _)| *name == phone.name());
        let targets = vowel.map_or(NASAL_HZ, |(_, formants)| *formants);
        for at in span.clone() {
            let (voice, friction);
            (voice, friction, hiss_hz) = match phone.name() {
                "S" => (0.0, 0.01, 6200.0),
                "SH" => (0.0, 0.04, 2800.0),
                "T" if span.end - at <= BURST_SAMPLES => (0.0, 0.015, 4300.0),
                "T" | "PAU" => (0.0, 0.0, hiss_hz),
                "M" => (0.04, 0.0, hiss_hz),
                _ => (0.1, 0.0, hiss_hz),
            };
            // Loudness and formants settle within a few milliseconds.
            voicing += 0.04 * (voice - voicing);
            formants = array::from_fn(|i| formants[i] + 0.02 * (targets[i] - formants[i]));
            let pitch_hz = PITCH_HZ[0] + (PITCH_HZ[1] - PITCH_HZ[0]) * at as f32 / length as f32;
            phase = (phase + pitch_hz / RATE_HZ).fract();

            let mut sound = voicing * flow_derivative(phase);
            let damping = if vowel.is_some() { 1.0 } else { 3.0 };
            let lower = formants.into_iter().zip(BANDWIDTHS_HZ.map(|hz| hz * damping));
            let all = lower.chain(UPPER_FORMANTS_HZ.map(|hz| (hz, 400.0)));
            for (resonator, (hz, bandwidth_hz)) in tract.iter_mut().zip(all) {
                sound = resonator.filter(sound, hz, bandwidth_hz);
            }
            let noise = friction * random.bell();
            sound += 0.25 * hiss.filter(noise - last_noise, hiss_hz, 900.0);
            last_noise = noise;
            samples.push(sound + NOISE_FLOOR * random.bell());
        }
    }
    samples
}

/// The pulse of Klatt & Klatt (1990), open for 0.6 of the period.
fn flow_derivative(phase: f32) -> f32 {
    let open = phase / 0.6;
    if open < 1.0 { open * (2.0 - 3.0 * open) } else { 0.0 }
}

/// The resonator of Klatt (1980).
#[derive(Debug, Clone, Copy, Default)]
struct Resonator([f32; 2]);

impl Resonator {
    fn filter(&mut self, input: f32, hz: f32, bandwidth_hz: f32) -> f32 {
        let radius = (-PI * bandwidth_hz / RATE_HZ).exp();
        let (b, c) = (2.0 * radius * (TAU * hz / RATE_HZ).cos(), -radius * radius);
        let output = (1.0 - b - c) * input + b * self.0[0] + c * self.0[1];
        self.0 = [output, self.0[0]];
        output
    }
}
