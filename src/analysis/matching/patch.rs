//! The settings of a match other than pulse and tract, and the engine singing them.

use super::measures::Measures;
use super::note::Note;
use super::{FINE_RATE_HZ, decibels, median};
use crate::analysis::RATE;
use crate::dsp::resample::resample;
use crate::dsp::statistics::mean;
use crate::engine::{Engine, Param, Patch, life};

/// The settings that a match starts from. Nothing may move the pulse or the tract from where they
/// were fitted, at any key or velocity.
const START: [(Param, f32); 14] = [
    (Param::Tract, 1.0),
    (Param::SingersFormant, 0.0),
    (Param::FormantTuning, 0.0),
    (Param::Registers, 0.0),
    (Param::KeyAmount, 0.0),
    (Param::KeyAmount2, 0.0),
    (Param::VelocityAmount2, 0.0),
    (Param::VibratoDelay, 100.0),
    (Param::VibratoIrregularity, 25.0),
    (Param::Aspiration, 15.0),
    (Param::Jitter, 0.3),
    (Param::Air, 18.0),
    (Param::Turbulence, 25.0),
    (Param::Life, 0.0),
];
const OVERTONE: f32 = 90.0;
/// Less than this is the unsteadiness of a straight tone.
const MIN_VIBRATO_CENTS: f64 = 6.0;
/// `drift` is a peak, and about twice the standard deviation. More than this sounds out of tune.
const MAX_DRIFT_CENTS: f64 = 12.0;
/// Breath is judged above this, clear of hum and rumble.
const BREATH_HZ: f64 = 1500.0;
/// A weak treble may be all hiss, so the whole noise may pass the recording's by no more than this.
const NOISE_MARGIN_DB: f64 = 2.0;
/// Upper limits on aspiration, jitter and shimmer. More than this is likelier to come from the room
/// than from the singer.
const MAX_ROUGHNESS: [(Param, f32); 3] =
    [(Param::Aspiration, 70.0), (Param::Jitter, 4.0), (Param::Shimmer, 12.0)];
/// The least and the greatest factor by which one round changes them.
const CORRECTIONS: (f64, f64) = (0.35, 3.0);
/// The level of a held note is taken over about a cycle of vibrato. A `life` of 50 moves it this much.
const LEVEL_WINDOW_S: f64 = 0.18;
const USUAL_LEVEL_SPREAD_DB: f64 = 0.9;
/// The engine is measured after its attack and its vibrato's delay.
const SETTLING_S: f64 = 0.4;
const SUNG_S: f64 = 1.6;

/// A patch with the pitch and vibrato of a note, and with the harmonic that it picks out.
pub fn for_note(note: &Note, overtone: Option<usize>) -> Patch {
    let (mut patch, vibrato) = (Patch::default(), note.vibrato());
    START.into_iter().for_each(|(param, value)| patch.set(param, value));
    patch.set(Param::F0, note.f0_hz() as f32);
    patch.set(Param::Drift, (2.0 * vibrato.drift_cents).min(MAX_DRIFT_CENTS) as f32);
    patch.set(Param::VibratoDepth, 0.0);
    if vibrato.depth_cents >= MIN_VIBRATO_CENTS {
        patch.set(Param::VibratoDepth, vibrato.depth_cents as f32);
        patch.set(Param::VibratoRate, vibrato.rate_hz as f32);
    }
    if let Some(harmonic) = overtone {
        patch.set(Param::Overtone, OVERTONE);
        patch.set(Param::OvertoneHarmonic, harmonic as f32);
    }
    patch
}

/// Renders the patch at its `f0`, and measures that sound as the recording was measured.
pub fn sing(patch: &Patch) -> Measures {
    let mut engine = Engine::new(FINE_RATE_HZ as f32, patch).expect("the engine has this rate");
    engine.set(Param::Drone, 1.0);
    let [_, sound] = [SETTLING_S, SUNG_S].map(|seconds| {
        let mut left = vec![0.0; (seconds * f64::from(FINE_RATE_HZ)) as usize];
        let mut right = left.clone();
        engine.render(&mut left, &mut right);
        left
    });
    let harmonic = if patch[Param::Overtone] > 0.0 { patch[Param::OvertoneHarmonic] } else { 1.0 };
    let coarse = resample(&sound, FINE_RATE_HZ, RATE as u32);
    let note = Note::whole(&coarse, patch[Param::F0].into(), harmonic.into());
    Measures::new(&sound, &note)
}

/// Moves noise and roughness from what was `sung` towards what is `wanted`.
pub fn correct_noise(patch: &mut Patch, sung: &Measures, wanted: &Measures) {
    let level_db = mean(wanted.excess_db(sung));
    let gaps =
        wanted.valleys_db.iter().zip(&sung.valleys_db).skip((BREATH_HZ / wanted.f0_hz) as usize);
    let breath_db = median(gaps.map(|(wanted, sung)| wanted - sung - level_db));
    let breath_db = breath_db.min(wanted.inharmonic_db - sung.inharmonic_db + NOISE_MARGIN_DB);
    // The noise's amplitude goes with the square of `aspiration`.
    let breath = 10_f64.powf(breath_db / 40.0);
    let factors = [breath, wanted.jitter / sung.jitter, wanted.shimmer / sung.shimmer];
    for ((param, max), factor) in MAX_ROUGHNESS.into_iter().zip(factors) {
        patch.set(
            param,
            (patch[param] * factor.clamp(CORRECTIONS.0, CORRECTIONS.1) as f32).min(max),
        );
    }
    if let (Some(wanted), Some(sung)) = (wanted.treble_noise_db, sung.treble_noise_db) {
        let factor = 10_f64.powf((wanted - sung) / 40.0).clamp(CORRECTIONS.0, CORRECTIONS.1);
        patch.set(Param::Turbulence, patch[Param::Turbulence] * factor as f32);
    }
}

/// Sets `life` by how far the level of the note wanders, as far as the drift and the roughness that
/// were found leave room for its share of them.
pub fn add_life(patch: &mut Patch, sound: &[f32]) {
    let window = (LEVEL_WINDOW_S * f64::from(FINE_RATE_HZ)) as usize;
    let power = |part: &[f32]| mean(part.iter().map(|&sample| f64::from(sample).powi(2)));
    let levels_db: Vec<_> = sound.chunks_exact(window).map(|it| decibels(power(it))).collect();
    let [_, inner @ .., _] = &levels_db[..] else { return };
    let mean_db = mean(inner.iter().copied());
    let spread_db = mean(inner.iter().map(|level| (level - mean_db).powi(2))).sqrt();

    let [shares @ .., _irregularity] = life::ADDED;
    let wanted =
        if inner.len() > 1 { (spread_db / USUAL_LEVEL_SPREAD_DB).min(1.0) as f32 } else { 0.0 };
    let room = |&(param, share): &(Param, f32)| {
        (patch[param].powi(2) - param.spec().default.powi(2)).max(0.0).sqrt() / share
    };
    let amount = shares.iter().map(room).fold(wanted, f32::min);
    for (param, share) in shares {
        patch.set(param, (patch[param].powi(2) - (amount * share).powi(2)).max(0.0).sqrt());
    }
    patch.set(Param::Life, 50.0 * amount);
    round(patch);
}

/// Keeps only the digits that the editor shows.
pub fn round(patch: &mut Patch) {
    for &param in Param::ALL {
        let spec = param.spec();
        patch.set(param, spec.parse(&spec.display(patch[param])).unwrap_or(patch[param]));
    }
}
