//! A fitted pulse, laid over the period of the recording that it matches best.

use super::frame::WARP;
use super::window::excerpt;
use super::{Frame, RATE};
use crate::dsp::products::dot;
use crate::dsp::statistics::correlation;

/// Samples that an inverse filter needs to forget its start.
const WARM_UP_SAMPLES: usize = 128;

/// One period, from the opening of the glottis, at [`RATE`].
#[derive(Debug, Clone)]
pub struct PulseView {
    /// The recording under the inverse of the frame's tract.
    pub estimate: Vec<f32>,
    pub model: Vec<f32>,
    /// Pearson's.
    pub correlation: f64,
}

impl PulseView {
    /// The period starts at the whole sample that fits best, within a period before `centre`.
    pub(super) fn new(signal: &[f32], centre: i64, frame: &Frame) -> Self {
        let (period, shape) = (RATE / frame.f0_hz, frame.quotients.shape());
        let length = period as usize;
        let sample = |index: usize| frame.ee * shape.derivative(index as f64 / period - shape.te);
        let model: Vec<f32> = (0..length).map(|index| sample(index) as f32).collect();

        let speech = excerpt(
            signal,
            centre - (length + WARM_UP_SAMPLES) as i64,
            2 * length + WARM_UP_SAMPLES,
        );
        let mut glottis = speech.into_iter().map(f64::from).collect();
        WARP.inverse_filter(&frame.tract(), &mut glottis);
        let glottis: Vec<f32> =
            glottis[WARM_UP_SAMPLES..].iter().map(|&sample| sample as f32).collect();

        let alignments = glottis.windows(length).map(|estimate| (dot(estimate, &model), estimate));
        let (_, estimate) = alignments.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        let pairs = estimate.iter().zip(&model).map(|(&a, &b)| [a, b].map(f64::from));
        Self { correlation: correlation(pairs).unwrap_or(0.0), estimate: estimate.to_vec(), model }
    }
}
