//! A treble for a trained voice, which ends at 8 kHz. It is a linear regression on the shape of
//! each frame's spectrum below the crossover, fitted to full-band speech of many speakers.

mod weights;

use crate::analysis::Frame;
use crate::analysis::treble::{BANDS, REFERENCE_HZ, REGIONS, Treble};

/// The cues are the levels of the bands between these edges, against that of the last band.
const EDGES_HZ: [f64; 7] =
    [250.0, 1000.0, 2500.0, 4000.0, 5000.0, REFERENCE_HZ.start, REFERENCE_HZ.end];
const CUES: usize = EDGES_HZ.len() - 2;

/// A constant, and a slope on each cue in decibels.
type Weights = (f32, [f32; CUES]);

struct Regression {
    /// Each cue is held to the range in which it was fitted.
    ranges_db: [(f32, f32); CUES],
    levels_db: [Weights; BANDS],
    periodicity: [Weights; REGIONS],
    modulation: [Weights; REGIONS],
}

/// The frame with the treble that is usual above such a spectrum.
pub fn with_treble(frame: Frame) -> Frame {
    let regression = if frame.has_pulse() { &weights::VOICED } else { &weights::VOICELESS };
    let bands: [_; CUES + 1] = std::array::from_fn(|band| EDGES_HZ[band]..EDGES_HZ[band + 1]);
    let db =
        |[voice, noise]: [f64; 2]| 10.0 * (voice + noise).max(f64::MIN_POSITIVE).log10() as f32;
    let levels = frame.densities(bands).map(db);
    let cues: [_; CUES] = std::array::from_fn(|cue| {
        let (min, max) = regression.ranges_db[cue];
        (levels[cue] - levels[CUES]).clamp(min, max)
    });
    let predict = |(constant, slopes): Weights| {
        constant + slopes.iter().zip(cues).map(|(slope, cue)| slope * cue).sum::<f32>()
    };
    let share = |weights: Weights| predict(weights).clamp(0.0, 1.0);
    let treble = Treble {
        levels_db: regression.levels_db.map(predict),
        periodicity: regression.periodicity.map(share),
        modulation: regression.modulation.map(share),
    };
    Frame { treble, ..frame }
}
