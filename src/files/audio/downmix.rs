//! Mixing any number of channels down to mono.

use super::spacing::LoudestExcerpt;
use crate::dsp::products::dot;
use crate::dsp::statistics::correlation_from_sums;

/// A channel is opposed to the loudest one if their correlation is below this. A room or a wide
/// choir gives about 0, and a cable that is wired the wrong way round gives −1.
const OPPOSED_CORRELATION: f64 = -0.5;
/// Over fewer frames than this, a correlation may be chance.
const MIN_FRAMES: usize = 1000;

/// What keeps the channels from cancelling each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// Those in opposite phase are turned.
    Turned,
    /// They are from spaced microphones, and only this one is used.
    Only(usize),
}

/// The mean of the channels, which also notes how they are correlated.
#[derive(Default)]
pub struct Downmix {
    signs: Vec<f32>,
    /// The sum of products of each channel with itself and with each channel before it.
    products: Vec<Vec<f64>>,
    excerpt: LoudestExcerpt,
    only: Option<usize>,
    mono: Vec<f32>,
    frames: usize,
}

impl Downmix {
    pub fn of(&mut self, channels: &[Vec<f32>]) -> &[f32] {
        if let Some(only) = self.only.and_then(|only| channels.get(only)) {
            self.mono.clone_from(only);
            return &self.mono;
        }
        if channels.len() > 1 {
            self.excerpt.push(channels);
        }
        for added in self.signs.len()..channels.len() {
            self.signs.push(1.0);
            self.products.push(vec![0.0; added + 1]);
        }
        self.mono.clear();
        self.mono.resize(channels.first().map_or(0, Vec::len), 0.0);
        self.frames += self.mono.len();
        for ((channel, sign), products) in channels.iter().zip(&self.signs).zip(&mut self.products)
        {
            let gain = sign / channels.len() as f32;
            self.mono.iter_mut().zip(channel).for_each(|(mono, sample)| *mono += gain * sample);
            for (product, other) in products.iter_mut().zip(channels) {
                *product += f64::from(dot(channel, other));
            }
        }
        &self.mono
    }

    /// If channels have been cancelling the loudest, mixes them from now on so that they do not.
    pub fn remedy(&mut self) -> Option<Remedy> {
        if self.frames < MIN_FRAMES {
            return None;
        }
        let product = |a: usize, b: usize| self.products[a.max(b)][a.min(b)];
        let channels = (0..self.signs.len()).rev();
        let loudest =
            channels.max_by(|&a, &b| product(a, a).total_cmp(&product(b, b))).unwrap_or(0);
        if self.excerpt.has_delayed_copy(loudest) {
            self.only = Some(loudest);
            return Some(Remedy::Only(loudest));
        }
        for (channel, sign) in self.signs.iter_mut().enumerate() {
            let energies = [product(channel, channel), product(loudest, loudest)];
            let correlation = correlation_from_sums(product(channel, loudest), energies);
            *sign = if correlation.is_some_and(|correlation| correlation < OPPOSED_CORRELATION) {
                -1.0
            } else {
                1.0
            };
        }
        self.signs.contains(&-1.0).then_some(Remedy::Turned)
    }
}
