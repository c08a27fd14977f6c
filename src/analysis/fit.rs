//! Fitting an LF pulse to the harmonics of one frame.
//!
//! A squared error over harmonics is the squared error over a period, so this is the paper's fit in
//! time, with exact fractions of a sample and no aliasing. There are three stages:
//!
//! 1. A model pulse is matched to the IAIF estimate, to find the excitation.
//! 2. Rd and the excitation's time are searched with the tract solved anew for each trial. IAIF alone
//!    cannot tell the glottis's tilt from the tract's, but the open phase comes before the excitation,
//!    where no tract can imitate it. This takes the place of weighting the closed phase.
//! 3. With that tract removed, Tp, Te, Ta and the time descend freely.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use num_complex::{Complex32, Complex64};

use super::window::at_hz;
use super::{Quotients, RATE, TRACT_ORDER};
use crate::dsp::lpc::{Predictor, dot};
use crate::lf::{self, KFactors, RD_RANGE, Shape, Spectrum};

/// The fit uses the harmonics up to here, with the five formants that lie among them.
const BAND_HZ: f64 = 4000.0;
const BAND_ORDER: usize = 10;
const MOST_HARMONICS: usize = 96;

/// Pulses over the range of Rd, about 2% apart.
const RD_STEPS: usize = 113;
const COARSE_RD_STRIDE: usize = 16;
/// In periods.
const COARSE_TIME_STEP: f64 = 0.03;
const COARSE_TIMES: i32 = 4;
const MATCH_TIMES: usize = 48;
const MOST_ROUNDS: usize = 24;

/// Complex amplitudes from the first harmonic up.
type Harmonics = Vec<Complex32>;

static FAMILY: LazyLock<Vec<(Shape, Harmonics)>> = LazyLock::new(|| {
    let rd = |step: usize| {
        RD_RANGE.0 * (RD_RANGE.1 / RD_RANGE.0).powf(step as f64 / (RD_STEPS - 1) as f64)
    };
    let shapes = (0..RD_STEPS).map(|step| lf::solve(rd(step), KFactors::default()).shape);
    shapes.map(|shape| (shape, Spectrum::new(&shape).harmonics(MOST_HARMONICS, 0.0))).collect()
});

/// A pulse, and how well it fits.
#[derive(Debug, Clone, Copy)]
pub struct Fitted {
    pub shape: Shape,

    /// The share of what the tract alone cannot predict that the pulse explains.
    pub explained: f32,
}

/// `bins` is the spectrum of three periods. `seed` is the model pulse, and a start for the descent.
pub fn fit(
    bins: &[Complex32],
    f0_hz: f64,
    iaif: &Predictor<TRACT_ORDER>,
    seed: Quotients,
) -> Fitted {
    let count = ((BAND_HZ / f0_hz) as usize).clamp(3, MOST_HARMONICS);
    let hz = |index: usize| (index + 1) as f64 * f0_hz;
    let voice: Harmonics = (0..count).map(|index| at_hz(bins, hz(index))).collect();
    let inverse = |index| iaif.at(Complex64::cis(-TAU * hz(index) / RATE));
    let glottis =
        voice.iter().enumerate().map(|(index, harmonic)| harmonic * narrow(inverse(index)));
    let time = locate(
        &glottis.collect::<Harmonics>(),
        &Spectrum::new(&seed.shape()).harmonics(count, 0.0),
    );

    let tract = FreeTract::new(&voice);
    let (step, time, explained) = tract.search(time);
    let glottis = tract.glottis(&delayed(&FAMILY[step].1[..count], time));
    let starts = [Quotients::of(&FAMILY[step].0), seed]
        .map(|start| Trial::new(&glottis, point(start, time)));
    let [family, seeded] = starts;
    let best = descend(&glottis, if seeded.likeness > family.likeness { seeded } else { family });
    Fitted { shape: best.shape, explained }
}

fn narrow(value: Complex64) -> Complex32 {
    Complex32::new(value.re as f32, value.im as f32)
}

fn flat(harmonics: &[Complex32]) -> &[f32] {
    bytemuck::cast_slice(harmonics)
}

fn delayed(harmonics: &[Complex32], periods: f64) -> Harmonics {
    // Four phasors turn side by side, so that none waits for the last.
    let step = Complex32::cis((-TAU * periods) as f32);
    let square = step * step;
    let (mut phasors, stride) = ([step, square, square * step, square * square], square * square);
    let mut delayed = harmonics.to_vec();
    for harmonics in delayed.chunks_mut(phasors.len()) {
        harmonics.iter_mut().zip(&phasors).for_each(|(harmonic, phasor)| *harmonic *= phasor);
        phasors = phasors.map(|phasor| phasor * stride);
    }
    delayed
}

/// The time at which the model pulse matches best. The higher harmonics are lifted, to sharpen it.
fn locate(glottis: &[Complex32], model: &[Complex32]) -> f64 {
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

/// Least squares over all inverse filters at once: a filter can add any mix of delayed copies of the
/// voice, so whatever lies in their span is free.
struct FreeTract {
    /// An orthonormal basis of the delayed copies.
    basis: Vec<Harmonics>,
    /// What no filter can remove from the voice.
    innovation: Harmonics,
}

impl FreeTract {
    fn new(voice: &[Complex32]) -> Self {
        let mut tract = Self { basis: Vec::new(), innovation: Vec::new() };
        // One sample, at the rate for which the band is all there is.
        let sample = PI / (voice.len() as f64 + 0.5) / TAU;
        // A high voice has few harmonics, and too free a tract would explain them all.
        let order = BAND_ORDER.min(2 * voice.len() / 3);
        let mut copy = voice.to_vec();
        for _ in 0..order {
            // Delaying the last basis vector spans the same, and is far better conditioned.
            copy = normalised(tract.remainder(delayed(&copy, sample)));
            tract.basis.push(copy.clone());
        }
        tract.innovation = normalised(tract.remainder(voice.to_vec()));
        tract
    }

    fn remainder(&self, mut harmonics: Harmonics) -> Harmonics {
        for vector in &self.basis {
            let share = dot(flat(vector), flat(&harmonics));
            harmonics.iter_mut().zip(vector).for_each(|(own, vector)| *own -= vector * share);
        }
        harmonics
    }

    /// The correlation of a pulse with the innovation, once the tract has done what it can.
    fn likeness(&self, pulse: &[Complex32]) -> f32 {
        let (pulse, power) = (flat(pulse), dot(flat(pulse), flat(pulse)));
        let spanned: f32 = self.basis.iter().map(|vector| dot(flat(vector), pulse).powi(2)).sum();
        dot(flat(&self.innovation), pulse) / (power - spanned).max(1e-5 * power).sqrt()
    }

    /// The best step of [`FAMILY`] and the best time, near `time`, and their likeness.
    fn search(&self, time: f64) -> (usize, f64, f32) {
        let trial = |step: usize, time: f64| {
            (step, time, self.likeness(&delayed(&FAMILY[step].1[..self.innovation.len()], time)))
        };
        let better = |a: (usize, f64, f32), b: (usize, f64, f32)| if b.2 > a.2 { b } else { a };
        let steps = (COARSE_RD_STRIDE / 2..RD_STEPS).step_by(COARSE_RD_STRIDE);
        let grid = steps.flat_map(|step| {
            (-COARSE_TIMES..=COARSE_TIMES)
                .map(move |i| (step, time + f64::from(i) * COARSE_TIME_STEP))
        });
        let mut best =
            grid.map(|(step, time)| trial(step, time)).fold((RD_STEPS / 2, time, 0.0), better);
        let (mut stride, mut shift) = (COARSE_RD_STRIDE / 2, COARSE_TIME_STEP / 2.0);
        for _ in 0..MOST_ROUNDS {
            let (step, time, _) = best;
            let steps = [step, step.saturating_sub(stride), (step + stride).min(RD_STEPS - 1)];
            let neighbours = steps
                .into_iter()
                .flat_map(|step| [time, time - shift, time + shift].map(|time| (step, time)));
            best = neighbours.skip(1).map(|(step, time)| trial(step, time)).fold(best, better);
            if (best.0, best.1) == (step, time) {
                if stride == 1 {
                    break;
                }
                (stride, shift) = (stride / 2, shift / 2.0);
            }
        }
        best
    }

    /// The voice under the inverse filter that brings it nearest to a pulse, at any scale.
    fn glottis(&self, pulse: &[Complex32]) -> Harmonics {
        let rest = self.remainder(pulse.to_vec());
        let gain = dot(flat(&self.innovation), flat(&rest))
            / dot(flat(&rest), flat(&rest)).max(f32::MIN_POSITIVE);
        let parts = self.innovation.iter().zip(pulse).zip(&rest);
        normalised(
            parts.map(|((innovation, pulse), rest)| innovation + (pulse - rest) * gain).collect(),
        )
    }
}

fn normalised(mut harmonics: Harmonics) -> Harmonics {
    let scale = dot(flat(&harmonics), flat(&harmonics)).max(1e-30).sqrt().recip();
    harmonics.iter_mut().for_each(|harmonic| *harmonic *= scale);
    harmonics
}

/// Tp, Te, the logarithm of Ta, and the time.
type Point = [f64; 4];
const FIRST_STEPS: Point = [0.02, 0.02, 0.3, 0.008];
/// A tense pulse opens so gently that its start hardly shows, so moving Te has a price.
const TE_STIFFNESS: f64 = 0.15;
/// The descent ends when every step has been halved this often.
const HALVINGS: i32 = 3;

fn point(quotients: Quotients, time: f64) -> Point {
    let shape = quotients.shape();
    [shape.tp(), shape.te, shape.ra().ln(), time]
}

#[derive(Clone, Copy)]
struct Trial {
    point: Point,
    shape: Shape,
    /// With the best amplitude, the squared error is 1 less the square of this.
    likeness: f32,
}

impl Trial {
    fn new(glottis: &[Complex32], point @ [tp, te, log_ta, time]: Point) -> Self {
        let returning = log_ta.exp();
        let shape =
            Quotients { open: te + returning, speed: tp / (te - tp).max(1e-3), returning }.shape();
        let pulse = Spectrum::new(&shape).harmonics(glottis.len(), time);
        Self {
            point,
            shape,
            likeness: dot(flat(glottis), flat(&pulse)) / dot(flat(&pulse), flat(&pulse)).sqrt(),
        }
    }
}

/// The paper's descent: each value in turn takes a step, keeps it if the error falls, and otherwise
/// turns round. Here the steps also halve, where the paper's stay at one sample.
fn descend(glottis: &[Complex32], mut best: Trial) -> Trial {
    let (mut steps, mut failures, first_te) = (FIRST_STEPS, [0; 4], best.shape.te);
    let merit = |trial: &Trial| {
        f64::from(trial.likeness) - TE_STIFFNESS * (trial.shape.te - first_te).powi(2)
    };
    for _ in 0..MOST_ROUNDS {
        for index in 0..4 {
            if failures[index] >= 2 * HALVINGS {
                continue;
            }
            let mut point = best.point;
            point[index] += steps[index];
            // Te takes Tp along, so that the time from peak to excitation is a value of its own.
            point[0] += if index == 1 { steps[index] } else { 0.0 };
            let trial = Trial::new(glottis, point);
            if merit(&trial) > merit(&best) {
                best = trial;
            } else {
                failures[index] += 1;
                steps[index] *= if failures[index] % 2 == 0 { -0.5 } else { -1.0 };
            }
        }
    }
    best
}
