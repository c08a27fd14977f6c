//! The quantitative target approximation (qTA) model as a digital filter (Wilhelms-Tricarico 2006).

/// The filter's step. It is also the model's feedback delay, so it is the same at
/// every sample rate.
pub const STEP_S: f64 = 0.005;
/// The loop is unstable once ω·T passes about 2.1·ζ, and more for higher ζ.
const MAX_STEP_PER_ZETA: f64 = 1.8;
/// A pitch this near its target has arrived.
const SETTLED_SEMITONES: f64 = 1e-4;
const MAX_GLIDE_STEPS: u16 = 1000;

/// The coefficients of the filter.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dynamics {
    a0: f64,
    b1: f64,
    b2: f64,
}

impl Dynamics {
    /// Equation 17, for a frequency `omega` in rad/s and a damping ratio `zeta`.
    /// ω is held within the stable region.
    pub fn new(omega: f64, zeta: f64) -> Self {
        let step = (omega * STEP_S).min(MAX_STEP_PER_ZETA * zeta);
        let d = 4.0 * step * zeta + 4.0;
        let a0 = step * step / d;
        Self { a0, b1: a0 - 8.0 / d, b2: 2.0 * a0 - (4.0 * step * zeta - 4.0) / d }
    }

    /// The time in which the pitch goes nine tenths of the way to a new target.
    pub fn glide_s(self) -> f64 {
        let (mut qta, mut before) = (Qta::at_rest(0.0), 0.0);
        let arrival = (0..MAX_GLIDE_STEPS).find_map(|step| {
            let (from, to) = (std::mem::replace(&mut before, qta.step(1.0, self)), before);
            (to >= 0.9).then(|| f64::from(step) + (0.9 - from) / (to - from))
        });
        STEP_S * arrival.unwrap_or(MAX_GLIDE_STEPS.into())
    }
}

/// The state of the filter.
#[derive(Debug, Clone, Copy, Default)]
pub struct Qta {
    targets: [f64; 2],
    pitches: [f64; 3],
}

impl Qta {
    pub fn at_rest(pitch: f64) -> Self {
        Self { targets: [pitch; 2], pitches: [pitch; 3] }
    }

    /// Equation 18. The pitch arrives exactly, in the end, so that a held note is steady.
    pub fn step(&mut self, target: f64, Dynamics { a0, b1, b2 }: Dynamics) -> f64 {
        let ([u1, u2], [y1, y2, y3]) = (self.targets, self.pitches);
        let pitch = a0 * (target + 2.0 * u1 + u2) - b1 * y1 - b2 * y2 - a0 * y3;
        let settled =
            [u1, u2, pitch, y1, y2].iter().all(|value| (value - target).abs() < SETTLED_SEMITONES);
        *self = if settled {
            Self::at_rest(target)
        } else {
            Self { targets: [target, u1], pitches: [pitch, y1, y2] }
        };
        self.pitches[0]
    }

    /// The pitch after the last step.
    pub fn pitch(&self) -> f64 {
        self.pitches[0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn step_response(omega: f64, zeta: f64) -> Vec<f64> {
        let mut qta = Qta::at_rest(0.0);
        (0..2000).map(|_| qta.step(1.0, Dynamics::new(omega, zeta))).collect()
    }

    fn peak(response: &[f64]) -> (f64, f64) {
        let (index, peak) = response.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)).unwrap();
        (index as f64 * STEP_S, peak - 1.0)
    }

    #[test]
    fn a_step_overshoots_by_the_known_figures() {
        let (seconds, overshoot) = peak(&step_response(34.8, 0.5422));
        assert!(
            (overshoot - 0.204).abs() < 5e-4 && (seconds - 0.1).abs() < 1e-9,
            "{overshoot} at {seconds} s"
        );
        assert!((peak(&step_response(40.0, 1.0)).1 - 0.002).abs() < 5e-4);
    }

    #[test]
    fn no_setting_is_unstable() {
        for zeta in [0.3, 0.4, 0.5, 0.7, 1.0, 1.5] {
            for omega in [10.0, 120.0, 5000.0] {
                assert_eq!(step_response(omega, zeta).last(), Some(&1.0), "ω {omega}, ζ {zeta}");
            }
        }
    }
}
