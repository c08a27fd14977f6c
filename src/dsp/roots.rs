//! Root finders that cannot leave their bracket or run long, and so may run on the audio thread.

/// Bisection alone would reach the tolerance in fewer.
const MAX_STEPS: usize = 48;

/// Newton-Raphson, for a function that falls through zero between `low` and `high`.
///
/// `f` gives the value and the slope. A step that would leave the bracket bisects it instead.
pub fn newton(
    mut f: impl FnMut(f64) -> (f64, f64),
    mut low: f64,
    mut high: f64,
    guess: f64,
) -> f64 {
    let mut x = guess.clamp(low, high);
    for _ in 0..MAX_STEPS {
        let (value, slope) = f(x);
        if value > 0.0 {
            low = x
        } else {
            high = x
        }
        let next = x - value / slope;
        // Each step doubles the digits, so after one this small the next has nothing to add.
        if (next - x).abs() < 1e-7 * (x.abs() + 0.01) {
            return next;
        }
        x = if low < next && next < high { next } else { 0.5 * (low + high) };
    }
    x
}

/// False position (Anderson & Björck 1973), for a falling function with no slope at hand.
///
/// If it does not cross zero between `low` and `high`, the error holds the end nearer to zero.
pub fn false_position(mut f: impl FnMut(f64) -> f64, low: f64, high: f64) -> Result<f64, f64> {
    let (mut kept, mut latest) = ((low, f(low)), (high, f(high)));
    if kept.1 <= 0.0 || latest.1 >= 0.0 {
        return Err(if kept.1 <= 0.0 { low } else { high });
    }
    for _ in 0..MAX_STEPS {
        let x = latest.0 - latest.1 * (latest.0 - kept.0) / (latest.1 - kept.1);
        let value = f(x);
        if value == 0.0 || (x - latest.0).abs() < 1e-9 {
            return Ok(x);
        }
        if (value > 0.0) == (latest.1 > 0.0) {
            kept.1 *= (1.0 - value / latest.1).max(0.25);
        } else {
            kept = latest;
        }
        latest = (x, value);
    }
    Ok(latest.0)
}
