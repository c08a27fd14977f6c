//! Flutter and diplophonia (Klatt & Klatt 1990), for every train of pulses: the instrument's, the
//! source generator's and the resynthesis'.

use crate::dsp::slow_sine;

/// Flutter is three sines, which all repeat after the same time. At full FL each has this depth.
const FLUTTER_HZ: [f32; 3] = [12.7, 7.1, 4.7];
const FLUTTER_PERIOD_S: f64 = 10.0;
const FLUTTER_DEPTH: f32 = 0.02;

/// How a phonation type makes the pulses irregular. Both amounts run from 0 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Perturbation {
    /// FL: a slow wobble of f0.
    pub flutter: f32,
    /// DI: every other pulse is late and weak.
    pub diplophonia: f32,
}

/// How one pulse differs from a regular one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PulseOffset {
    pub delay_periods: f64,
    pub gain: f32,
}

impl Perturbation {
    /// The factor on f0 at a time.
    #[inline]
    pub fn f0_factor(self, seconds: f64) -> f32 {
        if self.flutter == 0.0 {
            return 1.0;
        }
        let time = (seconds % FLUTTER_PERIOD_S) as f32;
        let sines: f32 = FLUTTER_HZ.map(|hz| slow_sine(hz * time)).iter().sum();
        1.0 + FLUTTER_DEPTH * self.flutter * sines
    }

    /// The offset of the pulse with this index in its train, counted from 0.
    #[inline]
    pub fn offset(self, index: u64, open_quotient: f64) -> PulseOffset {
        let amount = if index % 2 == 1 { self.diplophonia } else { 0.0 };
        PulseOffset {
            delay_periods: f64::from(amount) * (1.0 - open_quotient).max(0.0),
            gain: 1.0 - amount,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn flutter_follows_klatts_formula() {
        let perturbation = Perturbation { flutter: 0.7, diplophonia: 0.0 };
        for seconds in [0.01, 0.37, 123.456] {
            let sines: f64 = [12.7, 7.1, 4.7].iter().map(|hz| (TAU * hz * seconds).sin()).sum();
            let found = f64::from(perturbation.f0_factor(seconds));
            assert!((found - 1.0 - 70.0 / 50.0 / 100.0 * sines).abs() < 1e-4);
        }
    }
}
