//! The spectrum of what the engine sings, in bands of equal width on the screen.

use std::f32::consts::TAU;

use realfft::RealFftPlanner;

use crate::engine::Monitor;

pub const BANDS: usize = 384;
pub const FLOOR_DB: f32 = -100.0;
/// The axis is linear below the knee and logarithmic above, which spaces the formants evenly.
const KNEE_HZ: f32 = 1000.0;
const TOP_HZ: f32 = 12_000.0;
/// Long enough to part the harmonics of a bass.
const WINDOW_S: f32 = 0.06;
const FALL_DB_PER_S: f32 = 120.0;

/// The frequency at a place, from 0 to 1, on the axis.
pub fn hz_at(share: f32) -> f32 {
    KNEE_HZ * ((1.0 + TOP_HZ / KNEE_HZ).powf(share) - 1.0)
}

pub fn share_of(hz: f32) -> f32 {
    (1.0 + hz / KNEE_HZ).log(1.0 + TOP_HZ / KNEE_HZ)
}

pub struct Analyser {
    planner: RealFftPlanner<f32>,
    window: Vec<f32>,
    levels_db: [f32; BANDS],
}

impl Default for Analyser {
    fn default() -> Self {
        Self { planner: RealFftPlanner::new(), window: Vec::new(), levels_db: [FLOOR_DB; BANDS] }
    }
}

impl Analyser {
    /// A sine at full scale is at 0 dB.
    pub fn levels_db(&self) -> &[f32; BANDS] {
        &self.levels_db
    }

    /// Tells whether any band is above the floor.
    pub fn update(&mut self, monitor: &Monitor, is_sounding: bool, seconds: f32) -> bool {
        self.levels_db =
            self.levels_db.map(|level| (level - FALL_DB_PER_S * seconds).max(FLOOR_DB));
        if is_sounding {
            let powers = self.powers(monitor);
            let per_hz = 2.0 * (powers.len() - 1) as f32 / monitor.sample_rate();
            let edge = |band: usize| hz_at((band as f32 - 0.5) / (BANDS - 1) as f32) * per_hz;
            for (band, level) in self.levels_db.iter_mut().enumerate() {
                // The strongest bin in the band, or for a band narrower than a bin, the line between two.
                let (from, to) = (edge(band), edge(band + 1));
                let Some(&[before, after, ..]) = powers.get(from as usize..) else { break };
                let inside = powers.iter().take(to as usize + 1).skip(from as usize + 1);
                let power = inside
                    .fold(egui::lerp(before..=after, from.fract()), |peak, &power| peak.max(power));
                *level = level.max(10.0 * power.log10());
            }
        }
        self.levels_db.iter().any(|&level| level > FLOOR_DB)
    }

    fn powers(&mut self, monitor: &Monitor) -> Vec<f32> {
        let length = (WINDOW_S * monitor.sample_rate()) as usize;
        if self.window.len() != length {
            // Blackman's window, scaled so that a sine's bin holds its amplitude.
            let phases = (0..length).map(|index| TAU * index as f32 / length as f32);
            let weight = |phase: f32| {
                (0.42 - 0.5 * phase.cos() + 0.08 * (2.0 * phase).cos()) / (0.21 * length as f32)
            };
            self.window = phases.map(weight).collect();
        }
        let fft = self.planner.plan_fft_forward((2 * length).next_power_of_two());
        let (mut samples, mut bins) = (fft.make_input_vec(), fft.make_output_vec());
        for ((sample, sound), weight) in
            samples.iter_mut().zip(monitor.sound(length)).zip(&self.window)
        {
            *sample = sound * weight;
        }
        // The buffers are the plan's own, so their lengths are right.
        let _ = fft.process(&mut samples, &mut bins);
        bins.iter().map(|bin| bin.norm_sqr()).collect()
    }
}
