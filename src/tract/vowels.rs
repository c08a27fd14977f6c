//! The vowel plane, from the means of Peterson & Barney (1952), as published in phonTools
//! (© 2015 Santiago Barreda, BSD-2-Clause).
//!
//! Its corners are /i/, /u/, /ɑ/ and /æ/. The front edge runs through /ɪ/ and /ɛ/ and the back edge
//! through /ɔ/, each placed by its F1, and the inside blends the two edges.

use crate::dsp::lerp;

/// F1 to F3 in Hz, for men, women and children.
type Means = [[f32; 3]; 3];

/// Each edge, as places from close (0) to open (1).
const FRONT: [(f32, Means); 4] = [
    (0.0, [[267.0, 2294.0, 2937.0], [310.0, 2783.0, 3312.0], [360.0, 3178.0, 3763.0]]),
    (0.31, [[392.0, 1993.0, 2569.0], [441.0, 2474.0, 3063.0], [534.0, 2744.0, 3604.0]]),
    (0.65, [[526.0, 1854.0, 2481.0], [608.0, 2334.0, 2999.0], [700.0, 2616.0, 3564.0]]),
    (1.0, [[664.0, 1727.0, 2420.0], [863.0, 2049.0, 2832.0], [1017.0, 2334.0, 3366.0]]),
];
const BACK: [(f32, Means); 3] = [
    (0.0, [[307.0, 876.0, 2239.0], [378.0, 961.0, 2666.0], [432.0, 1193.0, 3250.0]]),
    (0.6, [[568.0, 836.0, 2403.0], [587.0, 915.0, 2736.0], [694.0, 1064.0, 3263.0]]),
    (1.0, [[718.0, 1091.0, 2442.0], [864.0, 1229.0, 2783.0], [1030.0, 1383.0, 3188.0]]),
];

/// The place of an average man on the voice control.
pub const MAN: f32 = 0.2;

/// Places on the voice control, each with its share of men, women and children, and the scale of
/// its higher formants. A bass is a man with a tract a ninth longer.
const VOICES: [(f32, ([f32; 3], f32)); 4] = [
    (0.0, ([0.9, 0.0, 0.0], 0.9)),
    (MAN, ([1.0, 0.0, 0.0], 1.0)),
    (0.65, ([0.0, 1.0, 0.0], 1.17)),
    (1.0, ([0.0, 0.0, 1.0], 1.36)),
];

/// The IPA symbols of the plane, each with the place, front and open, that is nearest to its means.
pub const SYMBOLS: [(&str, [f32; 2]); 10] = [
    ("i", [1.0, 0.0]),
    ("ɪ", [1.0, 0.31]),
    ("ɛ", [1.0, 0.65]),
    ("æ", [1.0, 1.0]),
    ("u", [0.0, 0.0]),
    ("ʊ", [0.15, 0.3]),
    ("ɔ", [0.0, 0.6]),
    ("ɑ", [0.0, 1.0]),
    ("ʌ", [0.26, 0.8]),
    ("ə", [0.6, 0.52]),
];

/// The data stop at F3. These place F4 and F5 for a man.
const F4_HZ: f32 = 3350.0;
const MIN_F4_GAP_HZ: f32 = 550.0;
const F5_GAP_HZ: f32 = 650.0;

/// The knot before `place`, and how far it lies towards the next.
fn place_among<T>(knots: &[(f32, T)], place: f32) -> (usize, f32) {
    let after = knots.partition_point(|knot| knot.0 < place).clamp(1, knots.len() - 1);
    let (from, to) = (knots[after - 1].0, knots[after].0);
    (after - 1, (place - from) / (to - from))
}

/// The two knots around `place`, and how far it lies between them.
fn between<T>(knots: &[(f32, T)], place: f32) -> (&T, &T, f32) {
    let (before, share) = place_among(knots, place);
    (&knots[before].1, &knots[before + 1].1, share)
}

/// How much higher the formants of a voice are than a man's. `voice` runs from bass
/// (0) to child (1).
pub fn scale(voice: f32) -> f32 {
    let (low, high, position) = between(&VOICES, voice);
    lerp(low.1, high.1, position)
}

/// Where `open` lies on the back and on the front edge: after which vowel, and how far towards the
/// next. The vowels are numbered from close to open, the back ones first.
pub fn edges(open: f32) -> [(usize, f32); 2] {
    let (back, (front, share)) = (place_among(&BACK, open), place_among(&FRONT, open));
    [back, (BACK.len() + front, share)]
}

/// The formants at a place on the plane. All three arguments run from 0 to 1.
pub fn formants_hz(front: f32, open: f32, voice: f32) -> [f32; 5] {
    let (low, high, position) = between(&VOICES, voice);
    let shares: [f32; 3] = std::array::from_fn(|group| lerp(low.0[group], high.0[group], position));
    let edges = [between(&BACK, open), between(&FRONT, open)];
    let [f1, f2, f3] = std::array::from_fn(|formant| {
        let of_voice =
            |means: &Means| (0..3).map(|group| shares[group] * means[group][formant]).sum();
        let [back, forward] =
            edges.map(|(close, open, position)| lerp(of_voice(close), of_voice(open), position));
        lerp(back, forward, front)
    });
    let scale = scale(voice);
    let f4 = (F4_HZ * scale).max(f3 + MIN_F4_GAP_HZ * scale);
    [f1, f2, f3, f4, f4 + F5_GAP_HZ * scale]
}

/// The place, front and open, at which a man's F1 and F2 come nearest to those of `wanted_hz`.
pub fn nearest_place(wanted_hz: [f32; 5]) -> [f32; 2] {
    const STEPS: u8 = 32;
    let shares = || (0..=STEPS).map(|step| f32::from(step) / f32::from(STEPS));
    let distance = |[front, open]: [f32; 2]| {
        let hz = formants_hz(front, open, MAN);
        (hz[0] / wanted_hz[0]).ln().hypot((hz[1] / wanted_hz[1]).ln())
    };
    let places = shares().flat_map(|front| shares().map(move |open| [front, open]));
    let nearest = places.map(|place| (distance(place), place)).min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or([0.0; 2], |(_, place)| place)
}
