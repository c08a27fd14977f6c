//! Parameter generation : the likeliest smooth path through a row of states.

/// What one frame's state expects of a value, and of its change to the next frame.
#[derive(Debug, Clone, Copy)]
pub struct Expectation {
    pub value: f32,
    pub change: f32,
    /// One over each variance.
    pub precisions: [f32; 2],
}

/// The least-squares path. Its equations are tridiagonal, and are solved in one pass each way.
pub fn likeliest(frames: impl ExactSizeIterator<Item = Expectation>) -> Vec<f32> {
    let last = frames.len().saturating_sub(1);
    // Each frame's value as an offset plus a share of the next one's.
    let mut links: Vec<(f64, f64)> = Vec::with_capacity(last + 1);
    let (mut pull, mut stiffness) = (0.0, 0.0);
    for (index, frame) in frames.enumerate() {
        let [own, link] = frame.precisions.map(f64::from);
        let (link, change) = (if index == last { 0.0 } else { link }, f64::from(frame.change));
        let total = own + link + stiffness;
        let (offset, share) =
            ((own * f64::from(frame.value) - link * change + pull) / total, link / total);
        links.push((offset, share));
        (pull, stiffness) = (link * (offset + change), link * (1.0 - share));
    }
    let backwards = links.iter().rev().scan(0.0, |next, (offset, share)| {
        *next = offset + share * *next;
        Some(*next as f32)
    });
    let mut path: Vec<f32> = backwards.collect();
    path.reverse();
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_path_is_the_least_squares_one() {
        // x² + (y − 3)² + (y − x)² is least at 1, 2.
        let step = [0.0, 3.0].map(|value| Expectation { value, change: 0.0, precisions: [1.0; 2] });
        assert_eq!(likeliest(step.into_iter()), [1.0, 2.0]);
        // A ramp that is expected in both ways is followed exactly.
        let ramp = (0..50_u8).map(|index| Expectation {
            value: index.into(),
            change: 1.0,
            precisions: [0.3, 9.0],
        });
        assert!(
            likeliest(ramp)
                .iter()
                .zip(0_u8..)
                .all(|(found, index)| (found - f32::from(index)).abs() < 1e-4)
        );
    }
}
