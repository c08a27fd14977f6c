//! The path of the mouth through a phrase, and how strongly each sound is voiced.
//!
//! Finals are paths on the vowel plane. Initials are the consonants that the instrument sings.

use super::melody::FINAL_STEPS;
use super::pinyin::{Syllable, Tone};
use crate::articulation::{self, Cluster, Phone, Pose, Tables, Timing};
use crate::contour::{Initial, Track};
use crate::dsp::track::Knot;
use crate::dsp::{Blend, mix};
use crate::engine::Mouth;
use crate::pitch::STEP_S;
use crate::tract::vowels;

/// The voice takes this long to start and to die away.
const ONSET_S: f64 = 0.02;
const OFFSET_S: f64 = 0.07;
/// An initial takes at most this share of its syllable.
const INITIAL_SHARE: f64 = 0.42;
/// The way from one syllable to the next starts this long before their boundary. It ends this long
/// after it in a consonant, and twice as long in a vowel. A faster tract would click.
const DEPARTURE_S: f64 = 0.03;
const ARRIVAL_S: f64 = 0.012;
const NEUTRAL_VOICING: f64 = 0.65;

/// A vowel or a nasal of a final.
#[derive(Debug, Clone, Copy)]
pub struct Sound {
    pub mouth: Mouth,
    /// A factor on Ee.
    pub voicing: f64,
}

impl Sound {
    const fn vowel(front: f64, open: f64) -> Self {
        let mouth = Mouth { front, open, nasality: 0.0, f3_factor: 1.0 };
        Self { mouth, voicing: 1.0 }
    }

    const fn nasal(front: f64) -> Self {
        Self { mouth: Mouth { nasality: 100.0, ..Self::vowel(front, 0.0).mouth }, voicing: 0.5 }
    }

    const fn with_f3(self, f3_factor: f64) -> Self {
        Self { mouth: Mouth { f3_factor, ..self.mouth }, ..self }
    }

    const fn unvoiced(self) -> Self {
        Self { voicing: 0.0, ..self }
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
            'm' => Self::nasal(0.0),
            'n' => Self::nasal(55.0),
            'ŋ' => Self::nasal(15.0),
            _ => Self::vowel(50.0, 55.0),
        }
    }

    /// Where the formants of an average man are, though the plane and not the pose sets them.
    fn pose(&self) -> Pose {
        let Mouth { front, open, f3_factor, .. } = self.mouth;
        let [f1, f2, f3, ..] =
            vowels::formants_hz(0.01 * front as f32, 0.01 * open as f32, vowels::MAN);
        let neutral = Tables::built_in().classic().neutral();
        Pose { weight: 0.0, ..neutral.with_formants([f1, f2, f3 * f3_factor as f32]) }
    }
}

/// A pinyin initial as the onset of a syllable. The final follows in place of its nucleus.
fn onset(syllable: &Syllable) -> Option<articulation::Syllable> {
    Some(articulation::Syllable {
        onset: [Phone::from_ipa(syllable.initial_ipa())?].into_iter().collect(),
        nucleus: Phone::from_ipa("ə")?,
        glide: None,
        coda: Cluster::new(),
        is_aspirated: syllable.is_aspirated(),
        may_flap: false,
        starts_word: false,
    })
}

impl Blend for Sound {
    fn blend(&self, to: &Self, share: f64) -> Self {
        let mouth = self.mouth.blend(&to.mouth, share);
        Self { mouth, voicing: mix(self.voicing, to.voicing, share) }
    }
}

/// The sounds of syllables that each last so many steps, from silence at `start_s` to silence.
/// Their initials are added to `initials`.
pub fn phrase(
    syllables: &[Syllable],
    lengths: &[usize],
    mut start_s: f64,
    initials: &mut Vec<Initial>,
) -> Track<Sound> {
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
        let (path, initial) = self::syllable(syllable, length_s - lead_s - tail_s);
        initials.extend(
            initial.map(|it| Initial {
                timing: Timing { start_s: start_s + lead_s, ..it.timing },
                ..it
            }),
        );
        if index == 0 {
            knots.push((start_s, path[0].1.unvoiced()));
        }
        knots.extend(path.iter().map(|&(seconds, sound)| (start_s + lead_s + seconds, sound)));
        start_s += length_s;
        if is_last {
            knots.push((start_s, path[path.len() - 1].1.unvoiced()));
        }
    }
    Track(knots)
}

fn syllable(syllable: &Syllable, length_s: f64) -> (Vec<Knot<Sound>>, Option<Initial>) {
    let strength = if syllable.tone == Tone::Neutral { NEUTRAL_VOICING } else { 1.0 };
    let path: Vec<Sound> = syllable.final_ipa().chars().map(Sound::of).collect();

    let (mut knots, mut start_s, mut initial) = (Vec::new(), 0.0, None);
    if let Some(onset) = onset(syllable) {
        start_s = (INITIAL_SHARE * length_s).min(onset.onset_s());
        let is_voiced = onset.onset[0].consonant().is_some_and(|it| it.is_voiced);
        let during = if is_voiced { path[0] } else { path[0].unvoiced() };
        knots.extend([(0.0, during), (0.9 * start_s, during)]);
        let timing = Timing { start_s: 0.0, pace: start_s / onset.onset_s() };
        initial = Some(Initial { syllable: onset, vowel: path[0].pose(), timing });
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
    knots.iter_mut().for_each(|(_, sound)| sound.voicing *= strength);
    (knots, initial)
}
