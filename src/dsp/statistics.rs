//! Summaries of a few numbers.

/// Of no values, it is 0.
pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0), |(sum, count), x| (sum + x, count + 1));
    sum / f64::from(count.max(1))
}

/// The value that would be at index `rank` if the values were sorted, if there are so many.
pub fn nth_smallest(mut values: Vec<f64>, rank: usize) -> Option<f64> {
    (rank < values.len()).then(|| *values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The value below which this share of the values lie, by the nearest rank, if there are any.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let values: Vec<f64> = values.into_iter().collect();
    let rank = (share * values.len().checked_sub(1)? as f64).round() as usize;
    nth_smallest(values, rank)
}

/// The correlation of two signals from their dot product and the energy of each, unless one is
/// silent. It suits signals that arrive in pieces. No mean is removed.
pub fn correlation_from_sums(product: f64, energies: [f64; 2]) -> Option<f64> {
    let energy = energies[0] * energies[1];
    (energy > 0.0).then(|| (product / energy.sqrt()).clamp(-1.0, 1.0))
}

/// Pearson's correlation, unless one side never changes.
pub fn correlation(pairs: impl IntoIterator<Item = [f64; 2]>) -> Option<f64> {
    let [count, a, b, aa, ab, bb] = pairs.into_iter().fold([0.0; 6], |sums, [a, b]| {
        let terms = [1.0, a, b, a * a, a * b, b * b];
        std::array::from_fn(|i| sums[i] + terms[i])
    });
    correlation_from_sums(ab - a * b / count, [aa - a * a / count, bb - b * b / count])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn anscombes_first_set_has_its_published_summaries() {
        let x = [10.0, 8.0, 13.0, 9.0, 11.0, 14.0, 6.0, 4.0, 12.0, 7.0, 5.0];
        let y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
        assert_eq!((mean(x), quantile(y, 0.5)), (9.0, Some(7.58)));
        let found = correlation(x.into_iter().zip(y).map(<[f64; 2]>::from)).unwrap();
        assert!((found - 0.816).abs() < 5e-4, "{found}");
    }

    #[test]
    fn ranks_count_from_zero_and_end_with_the_values() {
        let found = [0, 1, 2, 3].map(|rank| nth_smallest(vec![5.0, -1.0, 2.0], rank));
        assert_eq!(found, [Some(-1.0), Some(2.0), Some(5.0), None]);
    }

    #[test]
    fn nothing_and_a_constant_have_no_correlation() {
        assert_eq!([correlation([]), correlation([[1.0, 2.0], [1.0, 3.0]])], [None; 2]);
    }
}
