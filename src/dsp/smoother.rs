//! Smoothing of control values.

/// A value that follows its target exponentially, and then arrives exactly.
#[derive(Debug, Clone, Copy, Default)]
pub struct Smoother {
    target: f32,
    lag: f32,
}

impl Smoother {
    pub fn at(value: f32) -> Self {
        Self { target: value, lag: 0.0 }
    }

    pub fn value(self) -> f32 {
        self.target + self.lag
    }

    /// Whether it has come to rest at this value.
    pub fn is_at(self, value: f32) -> bool {
        self.target == value && self.lag == 0.0
    }

    /// Sets a target that came between two steps. `decay_missed` is the decay between the last step
    /// and the change, so the next step lands where it would if it were smoothed sample by sample.
    pub fn retarget(&mut self, target: f32, decay_missed: f32) {
        self.lag += (self.target - target) / decay_missed;
        self.target = target;
    }

    /// Takes one step, and returns whether the value is still moving.
    pub fn step(&mut self, decay: f32) -> bool {
        self.lag *= decay;
        if self.lag.abs() < 1e-5 * (1.0 + self.target.abs()) {
            self.lag = 0.0;
        }
        self.lag != 0.0
    }

    /// Takes one step towards `target`, and returns the new value.
    pub fn follow(&mut self, target: f32, decay: f32) -> f32 {
        if !self.is_at(target) {
            self.retarget(target, 1.0);
            self.step(decay);
        }
        self.value()
    }
}
