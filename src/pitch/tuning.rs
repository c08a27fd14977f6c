//! The pitch of each key.

/// The pitch of each MIDI key. The default is twelve-tone equal temperament with A4 at 440 Hz.
#[derive(Debug, Clone, PartialEq)]
pub struct Tuning([Option<f64>; 128]);

impl Default for Tuning {
    fn default() -> Self {
        Self(std::array::from_fn(|key| Some(key as f64)))
    }
}

impl Tuning {
    /// Asks `hz_of` for the frequency of each key. A key stays silent if it gets `None`, or
    /// anything but a positive finite number.
    pub fn from_frequencies(hz_of: impl Fn(u8) -> Option<f64>) -> Self {
        Self(std::array::from_fn(|key| {
            hz_of(key as u8).map(super::from_hz).filter(|pitch| pitch.is_finite())
        }))
    }

    /// The frequency of a key, unless it is silent.
    pub fn frequency(&self, key: u8) -> Option<f64> {
        self.pitch(key).map(super::to_hz)
    }

    pub(crate) fn pitch(&self, key: u8) -> Option<f64> {
        *self.0.get(usize::from(key))?
    }
}
