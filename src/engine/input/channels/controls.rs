//! The values that move a note, and how those of a note, its channel and its zone combine.

/// What a channel does to its notes. `None` is a controller that has not been touched.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Controls {
    /// Bend and registered tuning together.
    pub semitones: f32,
    pub pressure: f32,
    pub wheel: f32,
    pub pan: f32,
    pub breath: Option<f32>,
    pub expression: Option<f32>,
    pub slide: Option<f32>,
    pub volume: Option<f32>,
}

impl Controls {
    /// The controls of an MPE member channel under those of its master.
    pub fn with_master(self, master: Self) -> Self {
        let product =
            |own: Option<f32>, all: Option<f32>| own.map(|own| own * all.unwrap_or(1.0)).or(all);
        Self {
            semitones: self.semitones + master.semitones,
            pressure: self.pressure.max(master.pressure),
            wheel: self.wheel.max(master.wheel),
            pan: self.pan + master.pan,
            breath: self.breath.or(master.breath),
            expression: product(self.expression, master.expression),
            slide: self
                .slide
                .map(|own| own + master.slide.map_or(0.0, |all| all - 0.5))
                .or(master.slide),
            volume: product(self.volume, master.volume),
        }
    }
}
