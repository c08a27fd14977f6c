//! From five fitted vowels to all of them.
//!
//! Each vowel departs from the classic voice as the fitted vowels nearest to it do.

use std::array::from_fn;

use super::unknowns::{VOWELS, phones};
use crate::articulation::voice::Table;
use crate::articulation::{Phone, Pose, Tables};
use crate::dsp::{db_to_gain, lerp};

/// The recordings are of bare vowels, which trained singers darken and ring. Words must be told apart,
/// and the ring is for `singers_formant` to give. So each formant, and each one's move with the pitch,
/// goes only this share of the way from the classic voice's.
const FORMANT_SHARES: [f32; 5] = [0.7, 0.15, 0.5, 0.5, 0.5];
const RISE_SHARES: [f32; 3] = [1.0, 0.4, 0.4];
/// A recorded vowel with an F2 below this keeps all of its own. No other vowel lies behind it.
const BACK_F2_HZ: f32 = 900.0;
/// The share of each formant that the default `singers_formant` leaves to the table.
const OWN_SHARES: [f32; 5] = [1.0, 1.0, 0.6, 0.6, 0.6];

/// `levels_db` are those of the fitted vowels.
pub fn to_all_vowels(table: &mut Table, levels_db: [f32; VOWELS]) {
    let classic = &Tables::built_in().classic;
    let fitted = phones().map(|phone| (classic[phone].pose, table[phone].pose));
    for phone in Phone::all().filter(|phone| phone.is_vowel()) {
        let spoken = classic[phone].pose;
        let weights = weights(&spoken, fitted.map(|(spoken, _)| spoken));
        let mean =
            |value: &dyn Fn(usize) -> f32| (0..VOWELS).map(|i| weights[i] * value(i)).sum::<f32>();
        let mut pose =
            Pose::from_array(from_fn(|column| mean(&|i| fitted[i].1.to_array()[column])));
        let mut shares = FORMANT_SHARES;
        if phones().contains(&phone) && spoken.formants_hz[1] < BACK_F2_HZ {
            shares[1] = 1.0;
        }
        // An r is its low F3.
        shares[2] *= 1.0 - spoken.rhoticity();
        for (formant, share) in shares.into_iter().enumerate() {
            let shift = mean(&|i| {
                (fitted[i].1.formants_hz[formant] / fitted[i].0.formants_hz[formant]).log10()
            });
            pose.formants_hz[formant] = spoken.formants_hz[formant] * 10_f32.powf(share * shift);
            // The treble goes with the square of each formant, and is to stay as it was fitted.
            pose.treble_db += 40.0 * OWN_SHARES[formant] * (1.0 - share) * shift;
        }
        pose.per_octave =
            from_fn(|i| lerp(spoken.per_octave[i], pose.per_octave[i], RISE_SHARES[i]));
        pose.nasality = spoken.nasality;
        table[phone] = classic[phone];
        (table[phone].pose, table[phone].sources.voicing) =
            (pose, db_to_gain(mean(&|i| levels_db[i])));
    }
}

/// They fall with the fourth power of the distance in F1 and F2, and add up to 1.
fn weights(vowel: &Pose, fitted: [Pose; VOWELS]) -> [f32; VOWELS] {
    let nearness = fitted.map(|other| {
        let apart = |i: usize| (vowel.formants_hz[i] / other.formants_hz[i]).ln().powi(2);
        (apart(0) + apart(1) + 1e-4).powi(-2)
    });
    nearness.map(|it| it / nearness.iter().sum::<f32>())
}
