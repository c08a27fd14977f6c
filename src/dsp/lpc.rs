//! Linear prediction, and its filters as line spectral pairs.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::roots::false_position;

/// The highest order that any user needs.
pub(super) const MAX_ORDER: usize = 24;
/// Ringing ends 80 dB below its peak.
const RUNG_OUT: f64 = 1e-4;

/// A prediction filter A(z) = 1 + a₁z⁻¹ + … of order `N`, without its leading 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Predictor<const N: usize>(pub [f64; N]);

impl<const N: usize> Predictor<N> {
    /// Levinson's recursion, on the autocorrelation at each lag up to `N`. The result is stable.
    pub fn from_autocorrelation(lag: impl Fn(usize) -> f64) -> Self {
        let lags: [f64; N] = std::array::from_fn(|index| lag(index + 1));
        let (mut a, mut error) = ([0.0; N], lag(0) * (1.0 + 1e-9));
        for order in 0..N {
            let sum = lags[order] + (0..order).map(|i| a[i] * lags[order - 1 - i]).sum::<f64>();
            let reflection = -sum / error;
            if reflection.is_nan() || reflection.abs() >= 1.0 {
                break;
            }
            let before = a;
            for i in 0..order {
                a[i] += reflection * before[order - 1 - i];
            }
            a[order] = reflection;
            error *= 1.0 - reflection * reflection;
        }
        Self(a)
    }

    /// A(z) at `z⁻¹ = delay`.
    pub fn at(&self, delay: Complex64) -> Complex64 {
        1.0 + self.0.iter().rfold(Complex64::ZERO, |sum, a| (sum + a) * delay)
    }

    /// The filter with each resonance wider by this share of the sample rate.
    pub fn widened(self, share: f64) -> Self {
        let radius = (-PI * share).exp();
        Self(std::array::from_fn(|index| self.0[index] * radius.powi(index as i32 + 1)))
    }

    /// Applies A(z). The result lacks the first `N` samples, which only fill the filter.
    pub fn inverse_filter(&self, signal: &[f32]) -> Vec<f32> {
        let mut output = signal[N..].to_vec();
        for (index, &a) in self.0.iter().enumerate() {
            for (output, earlier) in output.iter_mut().zip(&signal[N - 1 - index..]) {
                *output += a as f32 * earlier;
            }
        }
        output
    }

    /// Applies 1/A(z) from rest, and lets it ring out for at most `max_ring` samples more.
    pub fn resonate(&self, signal: &mut Vec<f64>, max_ring: usize) {
        let (length, mut state) = (signal.len(), [0.0; N]);
        let (mut peak, mut last_loud) = (0.0_f64, 0);
        for index in 0..length + max_ring {
            let output = signal.get(index).unwrap_or(&0.0) + state[0];
            state = std::array::from_fn(|i| state.get(i + 1).unwrap_or(&0.0) - self.0[i] * output);
            if index < length {
                signal[index] = output;
            } else if index > last_loud + 4 * N {
                break;
            } else {
                signal.push(output);
            }
            peak = peak.max(output.abs());
            if output.abs() > RUNG_OUT * peak {
                last_loud = index;
            }
        }
    }

    /// The line spectral frequencies, rising, in radians a sample. `N` is even.
    pub fn line_spectrum(&self) -> [f64; N] {
        // Two lines can hide between grid points only at a very sharp resonance,
        // which is then eased.
        let mut attempts = [(256, 0.0), (4096, 0.0), (4096, 1e-3), (4096, 1e-2)].into_iter();
        let found = attempts.find_map(|(points, share)| self.widened(share).find_lines(points));
        found.unwrap_or(std::array::from_fn(|index| PI * (index + 1) as f64 / (N + 1) as f64))
    }

    /// The roots of the sum and difference polynomials alternate, so the search does too.
    fn find_lines(&self, points: usize) -> Option<[f64; N]> {
        let mut halves = [[1.0; MAX_ORDER / 2 + 1]; 2];
        for i in 0..N / 2 {
            halves[0][i + 1] = self.0[i] + self.0[N - 1 - i] - halves[0][i];
            halves[1][i + 1] = self.0[i] - self.0[N - 1 - i] + halves[1][i];
        }
        // Clenshaw's sum of the cosine series, at x = cos ω.
        let value = |line: usize, x: f64| {
            let half = &halves[line % 2];
            let (last, before) = half[..N / 2]
                .iter()
                .fold((0.0, 0.0), |(last, before), c| (2.0 * x * last - before + c, last));
            x * last - before + 0.5 * half[N / 2]
        };
        let step = Complex64::cis(PI / points as f64);
        let (mut lines, mut from, mut grid, mut passed) = ([0.0; N], 1.0, step, 1);
        for (index, line) in lines.iter_mut().enumerate() {
            let sign = value(index, from).signum();
            while value(index, grid.re) * sign > 0.0 {
                (from, grid, passed) = (grid.re, grid * step, passed + 1);
                if passed > points {
                    return None;
                }
            }
            from = false_position(|x| -sign * value(index, x), grid.re, from)
                .unwrap_or_else(|end| end);
            *line = from.acos();
        }
        Some(lines)
    }

    /// The inverse of [`Self::line_spectrum`]. It is stable if the lines rise between 0 and π.
    pub fn from_line_spectrum(lines: &[f64; N]) -> Self {
        let [sum, difference] = [0, 1].map(|first| {
            let mut product = [0.0; MAX_ORDER + 1];
            product[0] = 1.0;
            for line in lines.iter().skip(first).step_by(2) {
                let middle = -2.0 * line.cos();
                for i in (1..=N).rev() {
                    product[i] +=
                        middle * product[i - 1] + if i > 1 { product[i - 2] } else { 0.0 };
                }
            }
            product
        });
        Self(std::array::from_fn(|i| {
            0.5 * (sum[i + 1] + sum[i] + difference[i + 1] - difference[i])
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Resonances at 500 and 2000 Hz, 60 and 100 Hz wide, at 16 kHz.
    fn two_formants() -> Predictor<4> {
        let [(b, c), (d, e)] = [(500.0, 60.0), (2000.0, 100.0)].map(|(hz, width): (f64, f64)| {
            let radius = (-PI * width / 16_000.0).exp();
            (-2.0 * radius * (PI * hz / 8000.0).cos(), radius * radius)
        });
        Predictor([b + d, c + e + b * d, b * e + c * d, c * e])
    }

    fn assert_close(found: &[f64], expected: &[f64]) {
        assert!(
            found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
            "{found:?} is not {expected:?}"
        );
    }

    #[test]
    fn prediction_finds_the_filter_of_an_impulse_response() {
        let mut response = vec![1.0];
        two_formants().resonate(&mut response, 4000);
        let lag = |lag: usize| response.iter().zip(&response[lag..]).map(|(a, b)| a * b).sum();
        assert_close(&Predictor::<4>::from_autocorrelation(lag).0, &two_formants().0);
    }

    #[test]
    fn lines_flank_each_resonance_and_give_the_filter_back() {
        assert_close(
            &Predictor([0.0; 4]).line_spectrum(),
            &[0.2 * PI, 0.4 * PI, 0.6 * PI, 0.8 * PI],
        );
        let lines = two_formants().line_spectrum();
        let hz = lines.map(|line| line * 8000.0 / PI);
        assert!(hz[0] < 500.0 && hz[1] > 500.0 && hz[2] < 2000.0 && hz[3] > 2000.0, "{hz:?}");
        assert_close(&Predictor::from_line_spectrum(&lines).0, &two_formants().0);
    }
}
