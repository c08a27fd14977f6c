//! Fitting an LF pulse to the harmonics of one frame.
//!
//! A squared error over harmonics is the squared error over a period, so this is the paper's fit in
//! time, with exact fractions of a sample and no aliasing. There are three stages:
//!
//! 1. A model pulse is matched to the IAIF estimate, to find the excitation.
//! 2. Rd and the excitation's time are searched with the tract solved anew for each trial. IAIF
//!    alone cannot tell the glottis's tilt from the tract's, but the open phase comes before the
//!    excitation, where no tract can imitate it. This takes the place of weighting
//!    the closed phase.
//! 3. With that tract removed, Tp, Te, Ta and the time descend freely.

mod descent;
mod free_tract;
mod harmonics;

use std::f64::consts::TAU;

use num_complex::{Complex32, Complex64};

use self::free_tract::FreeTract;
use self::harmonics::{Harmonics, delayed};
use super::window::at_hz;
use super::{Quotients, RATE, TRACT_ORDER};
use crate::dsp::lpc::Predictor;
use crate::lf::{Shape, Spectrum};

/// The fit uses the harmonics up to here.
const BAND_HZ: f64 = 4000.0;
const MIN_HARMONICS: usize = 3;
const MAX_HARMONICS: usize = 96;
/// The model pulse is tried at this many times in a period.
const MATCH_TIMES: usize = 48;

/// A pulse, and how well it fits.
#[derive(Debug, Clone, Copy)]
pub struct PulseFit {
    pub shape: Shape,
    /// The share of what the tract alone cannot predict that the pulse explains.
    pub explained: f32,
}

impl PulseFit {
    /// Its weight among its neighbours, which falls steeply as the fit worsens but never to zero.
    pub fn confidence(&self) -> f64 {
        f64::from(self.explained).powi(4) + 1e-6
    }
}

/// `bins` is the spectrum of three periods. `seed` is the model pulse, and a start for the descent.
pub fn fit(
    bins: &[Complex32],
    f0_hz: f64,
    iaif: &Predictor<TRACT_ORDER>,
    seed: Quotients,
) -> PulseFit {
    let count = ((BAND_HZ / f0_hz) as usize).clamp(MIN_HARMONICS, MAX_HARMONICS);
    let hz = |index: usize| (index + 1) as f64 * f0_hz;
    let voice: Harmonics = (0..count).map(|index| at_hz(bins, hz(index))).collect();
    let inverse = |index| to_f32(iaif.at(Complex64::cis(-TAU * hz(index) / RATE)));
    let estimate: Harmonics = (0..count).map(|index| voice[index] * inverse(index)).collect();
    let time = excitation_time(&estimate, &Spectrum::new(&seed.shape()).harmonics(count, 0.0));

    let tract = FreeTract::new(&voice);
    let found = tract.search(time);
    let starts = [Quotients::of(found.shape()), seed];
    let shape = descent::descend(&tract.glottis(found), starts, found.time);
    PulseFit { shape, explained: found.correlation }
}

fn to_f32(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

/// The time at which the model pulse matches best. The higher harmonics are lifted, to sharpen it.
fn excitation_time(glottis: &[Complex32], model: &[Complex32]) -> f64 {
    let products = glottis.iter().zip(model).zip(1_u8..).take(MATCH_TIMES / 4);
    let products: Harmonics =
        products.map(|((own, model), number)| own * model.conj() * f32::from(number)).collect();
    let score = |time: f64| delayed(&products, -time).iter().map(|product| product.re).sum::<f32>();
    let times = (0..MATCH_TIMES).map(|index| index as f64 / MATCH_TIMES as f64 - 0.5);
    times
        .map(|time| (time, score(time)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0.0, |best| best.0)
}
