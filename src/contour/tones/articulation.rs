//! The path of the mouth through a phrase, and how strongly each sound is voiced.
//!
//! The tract has one source, at the glottis. So vowels and nasals are near the mark, but the other
//! consonants are only a gap or a breath, with the formant movements of their place.

use super::melody::FINAL_STEPS;
use super::pinyin::{Syllable, Tone};
use crate::contour::Track;
use crate::dsp::track::Knot;
use crate::dsp::{Blend, mix};
use crate::engine::Mouth;
use crate::pitch::STEP_S;

/// The voice takes this long to start and to die away.
const ONSET_S: f64 = 0.02;
const OFFSET_S: f64 = 0.07;
/// An initial takes this share of its syllable, and no more than this time.
const INITIAL_SHARE: f64 = 0.25;
const LONGEST_INITIAL_S: f64 = 0.08;
/// The way from one syllable to the next starts this long before their boundary. It ends this long
/// after it in a consonant, and twice as long in a vowel. A faster tract would click.
const DEPARTURE_S: f64 = 0.03;
const ARRIVAL_S: f64 = 0.012;
const NEUTRAL_VOICING: f64 = 0.65;
const HISS: f64 = 0.12;

#[derive(Debug, Clone, Copy)]
pub struct Gesture {
    pub mouth: Mouth,
    /// A factor on Ee.
    pub voicing: f64,
}

impl Gesture {
    const fn vowel(front: f64, open: f64) -> Self {
        let mouth = Mouth { front, open, nasality: 0.0, f3_factor: 1.0, hiss: 0.0 };
        Self { mouth, voicing: 1.0 }
    }

    const fn nasal(front: f64) -> Self {
        Self { mouth: Mouth { nasality: 100.0, ..Self::vowel(front, 0.0).mouth }, voicing: 0.5 }
    }

    const fn with_f3(self, f3_factor: f64) -> Self {
        Self { mouth: Mouth { f3_factor, ..self.mouth }, ..self }
    }

    const fn voiced(self, voicing: f64) -> Self {
        Self { voicing, ..self }
    }

    const fn unvoiced(self, hiss: f64) -> Self {
        Self { mouth: Mouth { hiss, ..self.mouth }, voicing: 0.0 }
    }

    /// A sound of a final.
    fn of(sound: char) -> Self {
        match sound {
            'i' => Self::vowel(100.0, 0.0),
            'y' => Self::vowel(75.0, 0.0).with_f3(0.83),
            'ɿ' => Self::vowel(32.0, 15.0).with_f3(1.1),
            'ʅ' => Self::vowel(55.0, 18.0).with_f3(0.85),
            'ɯ' => Self::vowel(30.0, 22.0),
            'u' => Self::vowel(0.0, 0.0),
            'ɪ' => Self::vowel(100.0, 35.0),
            'ʊ' => Self::vowel(3.0, 32.0),
            'e' => Self::vowel(95.0, 45.0),
            'ɤ' => Self::vowel(28.0, 50.0),
            'o' => Self::vowel(0.0, 52.0),
            'ɛ' => Self::vowel(100.0, 65.0),
            'a' => Self::vowel(30.0, 100.0),
            'ɑ' => Self::vowel(0.0, 100.0),
            'ɚ' => Self::vowel(50.0, 45.0).with_f3(0.72),
            'n' => Self::nasal(55.0),
            'ŋ' => Self::nasal(15.0),
            _ => Self::vowel(50.0, 55.0),
        }
    }

    /// The two halves of an initial before the sound `next`.
    fn of_initial(initial: &str, next: Self) -> Option<[Self; 2]> {
        let place = match initial {
            "" => return None,
            "b" | "p" | "m" | "f" => Self::vowel(0.5 * next.mouth.front, 0.0),
            "d" | "t" | "n" | "l" | "z" | "c" | "s" => Self::vowel(55.0, 0.0),
            "zh" | "ch" | "sh" | "r" => Self::of('ʅ'),
            "j" | "q" | "x" => Self::of('i'),
            _ => Self::vowel(next.mouth.front.max(25.0), 0.0),
        };
        let (closure, friction) = (place.unvoiced(0.0), place.unvoiced(HISS));
        Some(match initial {
            "m" | "n" => [Self::nasal(place.mouth.front); 2],
            "l" | "r" => [place.voiced(0.6); 2],
            "b" | "d" | "g" => [closure; 2],
            "z" | "zh" | "j" => [closure, friction],
            "p" | "t" | "k" => [closure, next.unvoiced(HISS)],
            "c" | "ch" | "q" => [friction, next.unvoiced(HISS)],
            "h" => [next.unvoiced(HISS); 2],
            _ => [friction; 2],
        })
    }
}

impl Blend for Gesture {
    fn blend(&self, to: &Self, share: f64) -> Self {
        let mouth = self.mouth.blend(&to.mouth, share);
        Self { mouth, voicing: mix(self.voicing, to.voicing, share) }
    }
}

/// The gestures of syllables that each last so many steps, from silence at `start_s` to silence.
pub fn phrase(syllables: &[Syllable], lengths: &[usize], mut start_s: f64) -> Track<Gesture> {
    let mut knots = Vec::new();
    for (index, (syllable, &length)) in syllables.iter().zip(lengths).enumerate() {
        let is_last = index + 1 == syllables.len();
        let length_s = (length + if is_last { FINAL_STEPS - 1 } else { 0 }) as f64 * STEP_S;
        let lead_s = match (index, syllable.initial) {
            (0, _) => ONSET_S,
            (_, "") => 2.0 * ARRIVAL_S,
            _ => ARRIVAL_S,
        };
        let tail_s = if is_last { OFFSET_S } else { DEPARTURE_S };
        let path = self::syllable(syllable, length_s - lead_s - tail_s);
        if index == 0 {
            knots.push((start_s, path[0].1.unvoiced(0.0)));
        }
        knots.extend(path.iter().map(|&(seconds, gesture)| (start_s + lead_s + seconds, gesture)));
        start_s += length_s;
        if is_last {
            knots.push((start_s, path[path.len() - 1].1.unvoiced(0.0)));
        }
    }
    Track(knots)
}

fn syllable(syllable: &Syllable, length_s: f64) -> Vec<Knot<Gesture>> {
    let mut sounds = syllable.sounds.to_owned();
    if syllable.is_rhotic {
        // The suffix takes the place of a front ending.
        if sounds.chars().count() > 1 && sounds.ends_with(['n', 'ɪ', 'i']) {
            sounds.pop();
        }
        sounds.push('ɚ');
    }
    let strength = if syllable.tone == Tone::Neutral { NEUTRAL_VOICING } else { 1.0 };
    let path: Vec<Gesture> = sounds.chars().map(Gesture::of).collect();

    let (mut knots, mut start_s) = (Vec::new(), 0.0);
    if let Some([first, second]) = Gesture::of_initial(syllable.initial, path[0]) {
        let initial_s = (INITIAL_SHARE * length_s).min(LONGEST_INITIAL_S);
        knots.extend([(0.0, first), (0.3 * initial_s, first)]);
        knots.extend([(0.5 * initial_s, second), (0.8 * initial_s, second)]);
        start_s = 1.3 * initial_s;
    }
    // The most open vowel is the nucleus, and the sounds around it are shorter.
    let nucleus = path.iter().map(|sound| sound.mouth.open).fold(0.0, f64::max);
    let nucleus = path.iter().position(|sound| sound.mouth.open == nucleus).unwrap_or(0);
    let weight = |index: usize| match index.cmp(&nucleus) {
        std::cmp::Ordering::Less => 1.0,
        std::cmp::Ordering::Equal => 3.0,
        std::cmp::Ordering::Greater => 2.0,
    };
    let unit_s = (length_s - start_s) / (0..path.len()).map(weight).sum::<f64>();
    for (index, &sound) in path.iter().enumerate() {
        let span_s = unit_s * weight(index);
        let from = if index == 0 { 0.0 } else { 0.35 };
        let to = if index + 1 == path.len() { 1.0 } else { 0.65 };
        knots.extend([from, to].map(|share| (start_s + share * span_s, sound)));
        start_s += span_s;
    }
    knots.iter_mut().for_each(|(_, gesture)| gesture.voicing *= strength);
    knots
}
