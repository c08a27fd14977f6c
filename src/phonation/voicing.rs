//! From Klatt's parameters to the LF pulse and what surrounds it.

use std::f64::consts::TAU;

use super::rules::{AV_DB, Klatt, OQ_MAX, OQ_MIN};
use super::{Perturbation, Phonation};
use crate::dsp::db_to_gain;
use crate::lf::{MIN_RA, Shape};

/// Where Klatt measures the tilt TL.
pub const TILT_HZ: f32 = 3000.0;

/// Tilt is worked out at this pitch, so that shapes do not depend on the note.
const TILT_F0_HZ: f64 = 110.0;
const RADIANS_PER_PERIOD: f64 = TAU * TILT_HZ as f64 / TILT_F0_HZ;
const MIN_TE: f64 = 0.02;

/// What a phonation does to a voice.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Voicing {
    /// How far the open quotient moves, from −1 (tense) to 1 (lax): see [`reshape`].
    pub opening: f32,
    /// Spectral tilt beyond what the return phase can give. A one-pole low-pass adds it.
    pub extra_tilt_db: f32,
    /// AV, with ordinary voicing at 1.
    pub voice_gain: f32,
    /// AH, where 1 is as loud as ordinary voicing.
    pub noise_gain: f32,
    /// How far the voicing has given way to a whisper, 0 to 1.
    pub whisper: f32,
    pub pitch_factor: f32,
    pub perturbation: Perturbation,
    pub bandwidths_hz: [f32; 5],
    pub nasal_pole_bandwidth_hz: f32,
    pub tracheal_pole_bandwidth_hz: f32,
}

impl Voicing {
    /// Applies each type at its rate, 0 to 1, to a modal pulse with return time `ra`. One type is
    /// the paper's case; two at once carry a note from one to the other.
    pub fn new(
        rates: impl IntoIterator<Item = (Phonation, f32)>,
        ra: f64,
        bandwidths_hz: [f32; 5],
    ) -> Self {
        // The rules take OQ a share of the way to a limit. From half way between the limits, that
        // share can be read off the result.
        let (middle, reach) = ((OQ_MAX + OQ_MIN) / 2.0, (OQ_MAX - OQ_MIN) / 2.0);
        let modal = Klatt::modal(middle, tilt_db(ra), bandwidths_hz);
        let klatt =
            rates.into_iter().fold(modal, |klatt, (phonation, rate)| klatt.with(phonation, rate));
        Self {
            opening: (klatt.oq - middle) / reach,
            extra_tilt_db: (klatt.tl_db - modal.tl_db).max(0.0),
            voice_gain: amplitude(klatt.av_db),
            noise_gain: amplitude(klatt.ah_db),
            whisper: (1.0 - klatt.av_db / AV_DB).max(0.0),
            pitch_factor: klatt.f0,
            perturbation: Perturbation { flutter: klatt.fl, diplophonia: klatt.di.min(1.0) },
            bandwidths_hz: klatt.b_hz,
            nasal_pole_bandwidth_hz: klatt.bnp_hz,
            tracheal_pole_bandwidth_hz: klatt.btp_hz,
        }
    }
}

/// The pulse under a phonation. All types change it along one line: `opening` is the rate of a type
/// that raises OQ (half the rate for creaky), or minus the rate of tense, which also lowers TL.
pub fn reshape(modal: &Shape, opening: f64) -> Shape {
    if opening == 0.0 {
        return *modal;
    }
    let glob = Klatt::modal(modal.open_quotient() as f32, tilt_db(modal.ra()), [0.0; 5]);
    let phonation = if opening < 0.0 { Phonation::Tense } else { Phonation::Breathy };
    let klatt = glob.with(phonation, opening.abs() as f32);
    let ra_for_tilt =
        (10_f64.powf(f64::from(klatt.tl_db) / 10.0) - 1.0).sqrt() / RADIANS_PER_PERIOD;
    let ra = ra_for_tilt.max(MIN_RA).min(modal.ra());
    let te = (f64::from(klatt.oq) - ra).max(MIN_TE);
    // The return phase keeps its room, and may run into the next period.
    Shape::balanced(te, modal.rk, ra, modal.tb.max(1.0 - te))
}

/// The return phase's loss at [`TILT_HZ`].
fn tilt_db(ra: f64) -> f32 {
    10.0 * (1.0 + (RADIANS_PER_PERIOD * ra).powi(2) as f32).log10()
}

/// As in Klatt's synthesizer, 0 dB is silence.
fn amplitude(db: f32) -> f32 {
    let floor = db_to_gain(-AV_DB);
    (db_to_gain(db - AV_DB) - floor).max(0.0) / (1.0 - floor)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lf::predicted;

    #[test]
    fn the_pulse_gets_the_open_quotient_and_tilt_that_the_rules_ask_for() {
        for (&phonation, rd) in
            Phonation::ALL.iter().flat_map(|p| [0.3, 1.0, 2.7].map(|rd| (p, rd)))
        {
            for rate in [0.3, 0.7, 1.0] {
                let modal = predicted(rd);
                let tilt = |shape: &Shape| {
                    10.0 * (1.0 + (TAU * 3000.0 * shape.ra() / 110.0).powi(2)).log10() as f32
                };
                let asked = Klatt::modal(modal.open_quotient() as f32, tilt(&modal), [60.0; 5])
                    .with(phonation, rate);
                let voicing = Voicing::new([(phonation, rate)], modal.ra(), [60.0; 5]);
                let shape = reshape(&modal, voicing.opening.into());
                let case = format!("{phonation:?} at {rate}, Rd {rd}");
                assert!((shape.open_quotient() as f32 - asked.oq).abs() < 1e-5, "{case}");
                assert!(
                    (tilt(&shape) + voicing.extra_tilt_db - asked.tl_db).abs() < 0.01,
                    "{case}"
                );
                assert_eq!(shape.rk, modal.rk);
            }
        }
    }
}
