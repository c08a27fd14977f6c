//! Playing the instrument and keeping what it sings.

use glottis::{Engine, Event, Param, Patch};

use crate::measure::{self, Spectrum};

pub const RATE: f64 = 48_000.0;

pub fn hz(key: impl Into<f64>) -> f64 {
    440.0 * ((key.into() - 69.0) / 12.0).exp2()
}

/// Applies settings written as `id=value id=value`.
pub fn with(mut patch: Patch, settings: &str) -> Patch {
    for (id, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        patch.set_text(id, value).unwrap();
    }
    patch
}

/// The factory preset in the file with this stem.
pub fn factory(stem: &str) -> Patch {
    let path = format!("{}/assets/presets/{stem}.glottis", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let values = text.lines().skip_while(|line| !line.is_empty());
    with(Patch::default(), &values.map(|line| line.replace(' ', "") + " ").collect::<String>())
}

/// The factory preset `Plain`, with these settings.
pub fn plain(settings: &str) -> Patch {
    with(factory("plain"), settings)
}

/// An engine, and all that it has sung.
pub struct Take {
    pub engine: Engine,
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    pub rate: f64,
    patch: Patch,
}

impl Take {
    pub fn new(patch: Patch, rate: f64) -> Self {
        Self {
            engine: Engine::new(rate as f32, &patch).unwrap(),
            left: vec![],
            right: vec![],
            rate,
            patch,
        }
    }

    pub fn plain(settings: &str) -> Self {
        Self::new(plain(settings), RATE)
    }

    pub fn event(mut self, event: Event) -> Self {
        self.engine.handle(event);
        self
    }

    pub fn midi(self, message: &[u8]) -> Self {
        self.event(Event::from_midi(message).unwrap())
    }

    pub fn on(self, key: u8) -> Self {
        self.midi(&[0x90, key, 100])
    }

    pub fn off(self, key: u8) -> Self {
        self.midi(&[0x80, key, 0])
    }

    pub fn cc(self, number: u8, value: u8) -> Self {
        self.midi(&[0xb0, number, value])
    }

    /// Sets registered parameter 0, `number` on a channel.
    pub fn rpn(self, channel: u8, number: u8, coarse: u8, fine: u8) -> Self {
        let messages = [(101, 0), (100, number), (6, coarse), (38, fine)];
        messages
            .into_iter()
            .fold(self, |take, (number, value)| take.midi(&[0xb0 | channel, number, value]))
    }

    pub fn bend(self, channel: u8, value: f32) -> Self {
        self.event(Event::Bend { channel, value })
    }

    pub fn set(mut self, settings: &str) -> Self {
        self.patch = with(self.patch, settings);
        self.engine.set_patch(&self.patch);
        self
    }

    pub fn set_value(mut self, param: Param, value: f32) -> Self {
        self.patch.set(param, value);
        self.engine.set(param, value);
        self
    }

    pub fn samples(mut self, count: usize) -> Self {
        let start = self.left.len();
        self.left.resize(start + count, 0.0);
        self.right.resize(start + count, 0.0);
        self.engine.render(&mut self.left[start..], &mut self.right[start..]);
        self
    }

    pub fn wait(self, seconds: f64) -> Self {
        let count = (seconds * self.rate).round() as usize;
        self.samples(count)
    }

    /// The end of the left side.
    pub fn last(&self, seconds: f64) -> &[f32] {
        &self.left[self.left.len() - (seconds * self.rate) as usize..]
    }

    pub fn spectrum(&self, seconds: f64) -> Spectrum {
        Spectrum::new(self.last(seconds), self.rate)
    }

    /// The level of the last quarter second.
    pub fn level_db(&self) -> f64 {
        measure::rms_db(self.last(0.25))
    }

    /// Whether the fundamental of a key is to be heard in the last quarter second.
    pub fn sings(&self, key: u8) -> bool {
        self.spectrum(0.25).db_at(hz(key)) > -70.0
    }

    /// Checks that the last quarter second has its fundamental within a cent of `pitch`.
    #[track_caller]
    pub fn assert_pitch(&self, pitch: f64) {
        let found = self.spectrum(0.25).peak_hz(hz(pitch - 2.0), hz(pitch + 2.0));
        assert!(self.spectrum(0.25).db_at(found) > -70.0, "nothing sounds near pitch {pitch}");
        assert!(measure::cents(found, hz(pitch)).abs() < 1.0, "{found} Hz is not pitch {pitch}");
    }

    /// Each period of a take with `output=source`: its time, and its pitch in semitones.
    pub fn pitches(&self) -> Vec<(f64, f64)> {
        let track = measure::pitch_track(&self.left, self.rate).into_iter();
        track.map(|(time, f0)| (time, 69.0 + measure::cents(f0, 440.0) / 100.0)).collect()
    }

    /// Does something to a steady sound, and checks that the change brings no click: no edge much
    /// sharper than the sound has before and after it.
    #[track_caller]
    pub fn assert_no_click(self, name: &str, action: impl FnOnce(Self) -> Self) -> Self {
        let take = self.wait(0.3).samples(11);
        let from = take.left.len();
        let take = action(take).wait(0.4);
        // The fourth difference all but removes a vowel, and leaves a step three times its size.
        let sharpness = |samples: &[f32]| {
            let difference = |x: Vec<f32>, _| x.windows(2).map(|pair| pair[1] - pair[0]).collect();
            measure::peak(&(0..4).fold(samples.to_vec(), difference))
        };
        let steady = sharpness(&take.left[from - 4800..from]).max(sharpness(take.last(0.1)));
        let during = sharpness(&take.left[from - 8..]);
        // A step of 1e-4, which is 80 dB below full scale, would give 3e-4.
        assert!(during < 2.0 * steady + 3e-4, "{name} clicks: {during} against {steady}");
        take
    }
}
