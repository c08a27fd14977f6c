//! The treble: what lies above the band that the pulse, noise and tract describe.
//!
//! Up there the tract has too many modes for an all-pole filter, and the LF model says little. So a
//! frame holds the level in each band, and how far the sound follows the glottis.

mod measure;
mod pulsing;
mod spectra;

use std::ops::Range;

pub use self::measure::MeasuredTreble;
use crate::dsp::lerp;

/// The highest sample rate whose whole band is held.
pub const FULL_RATE_HZ: u32 = 48_000;

/// The edges of the bands that have a level. The first is the crossover, which lies below the
/// roll-off of the pulses and of the resampler.
pub const BAND_EDGES_HZ: [f64; 19] = [
    7e3, 7.5e3, 8e3, 8.5e3, 9e3, 9.5e3, 10e3, 11e3, 12e3, 13e3, 14e3, 15e3, 16e3, 17e3, 18e3, 19e3,
    20e3, 22e3, 24e3,
];
pub const BANDS: usize = BAND_EDGES_HZ.len() - 1;
/// The edges of the wider regions that have a periodicity and a modulation.
pub const REGION_EDGES_HZ: [f64; 4] = [7e3, 11e3, 16e3, 24e3];
pub const REGIONS: usize = REGION_EDGES_HZ.len() - 1;

/// The levels count from the frame's own spectrum in this band, so the treble follows any change
/// to the pulse, the noise or the tract, with no step at the crossover.
pub const REFERENCE_HZ: Range<f64> = 6000.0..7000.0;
/// No level lies further from the reference than this.
pub const MAX_LEVEL_DB: f32 = 300.0;

/// The treble of one frame.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Treble {
    /// The power per hertz in each band, against that in [`REFERENCE_HZ`].
    pub levels_db: [f32; BANDS],
    /// The share of each region's power that repeats from one period to the next.
    pub periodicity: [f32; REGIONS],
    /// The swing of each region's power at f0: 0 for steady noise, and 1 for a click a period.
    pub modulation: [f32; REGIONS],
}

impl Treble {
    pub const SILENT: Self = Self {
        levels_db: [-MAX_LEVEL_DB; BANDS],
        periodicity: [0.0; REGIONS],
        modulation: [0.0; REGIONS],
    };

    pub fn interpolate(&self, next: &Self, share: f32) -> Self {
        fn between<const N: usize>(from: [f32; N], to: [f32; N], share: f32) -> [f32; N] {
            std::array::from_fn(|index| lerp(from[index], to[index], share))
        }
        Self {
            levels_db: between(self.levels_db, next.levels_db, share),
            periodicity: between(self.periodicity, next.periodicity, share),
            modulation: between(self.modulation, next.modulation, share),
        }
    }
}
