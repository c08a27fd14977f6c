//! Values that move in straight lines from one time to the next.

/// A value in the course of a track, with its time in seconds.
pub type Knot<T> = (f64, T);

pub trait Blend: Copy {
    /// The value a `share` of the way to another.
    fn blend(&self, to: &Self, share: f64) -> Self;
}

impl Blend for f32 {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        self + share as f32 * (to - self)
    }
}

impl<T: Blend, const N: usize> Blend for [T; N] {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        std::array::from_fn(|index| self[index].blend(&to[index], share))
    }
}

/// At least one knot, in order of time. Two knots at one time make a jump.
#[derive(Debug, Clone)]
pub struct Track<T>(pub Vec<Knot<T>>);

impl<T: Blend> Track<T> {
    /// Before the first knot and after the last, the value is theirs.
    pub fn at(&self, seconds: f64) -> T {
        value_at(&self.0, seconds)
    }

    pub fn start(&self) -> f64 {
        self.0[0].0
    }

    pub fn end(&self) -> f64 {
        self.0[self.0.len() - 1].0
    }
}

/// The value of at least one knot at a time.
#[inline(always)]
pub fn value_at<T: Blend>(knots: &[Knot<T>], seconds: f64) -> T {
    let after = knots.partition_point(|knot| knot.0 <= seconds);
    match (after.checked_sub(1).map(|before| &knots[before]), knots.get(after)) {
        (Some((start, from)), Some((end, to))) => from.blend(to, (seconds - start) / (end - start)),
        _ => knots[after.saturating_sub(1)].1,
    }
}
