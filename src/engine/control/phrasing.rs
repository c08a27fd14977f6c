//! A singer's level within a phrase. It rises with the pitch, each note swells, and the last one fades.
//! The amounts are those of recorded singers at a `phrasing` of 100%.

use crate::dsp::smoother::Smoother;
use crate::dsp::{db_to_gain, smoothstep};

/// The level bends towards these limits, however far the melody goes from the phrase's centre.
const RANGE_DB: (f32, f32) = (-10.0, 7.5);
/// Pressure under the glottis is slower to build than to drop.
const RISE_S: f32 = 0.12;
const FALL_S: f32 = 0.05;
/// A note starts this much softer, and swells for this long, or for this share of a short note.
const SWELL_DB: f32 = 2.0;
const SWELL_S: f32 = 0.35;
const SWELL_SHARE: f32 = 0.6;
/// The same for the end of a phrase, where that is known ahead.
const FADE_DB: f32 = 9.0;
const FADE_S: f32 = 0.6;
const FADE_SHARE: f32 = 0.5;
/// Rounds the corners of those two.
const SMOOTHING_S: f32 = 0.02;

/// Where a note is in its phrase.
#[derive(Debug, Clone, Copy)]
pub struct PlaceInPhrase {
    /// The singer's slope, times the octaves from the phrase's centre.
    pub height_db: f32,
    /// Since the voice set out for this key.
    pub age_s: f32,
    /// From then to its end, if that is known.
    pub length_s: Option<f32>,
    pub is_last: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Phrasing {
    /// What the height and the shape of the note give, in dB. `None` until the first step.
    levels: Option<[Smoother; 2]>,
}

impl Phrasing {
    /// The gain `seconds` later, for an `amount` from 0 to 1.
    pub fn advance(&mut self, place: PlaceInPhrase, amount: f32, seconds: f32) -> f32 {
        let PlaceInPhrase { height_db, age_s, length_s, is_last } = place;
        let limit_db = if height_db < 0.0 { RANGE_DB.0 } else { RANGE_DB.1 };
        let height_db = height_db / (1.0 + (height_db / limit_db).powi(4)).sqrt().sqrt();

        let length_s = length_s.unwrap_or(f32::MAX).max(seconds);
        let unswelled = 1.0 - (age_s / SWELL_S.min(SWELL_SHARE * length_s)).min(1.0);
        let mut shape_db = -SWELL_DB * smoothstep(unswelled);
        if is_last {
            let faded = 1.0 - (length_s - age_s) / FADE_S.min(FADE_SHARE * length_s);
            shape_db -= FADE_DB * faded.clamp(0.0, 1.0).powi(2);
        }

        let [height, shape] = self.levels.get_or_insert([height_db, shape_db].map(Smoother::at));
        let lag_s = if height_db > height.value() { RISE_S } else { FALL_S };
        let db = height.follow(height_db, lag_s / (lag_s + seconds))
            + shape.follow(shape_db, SMOOTHING_S / (SMOOTHING_S + seconds));
        db_to_gain(amount * db)
    }
}
