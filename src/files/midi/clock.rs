//! From ticks to seconds.

/// Microseconds to a beat until a file says otherwise: 120 beats a minute.
pub const DEFAULT_TEMPO: u32 = 500_000;

/// What a tick is a fraction of.
#[derive(Debug, Clone, Copy)]
pub enum Division {
    TicksPerBeat(f64),
    /// SMPTE time, in which tempo has no effect.
    TicksPerSecond(f64),
}

impl Division {
    /// The division that the last word of a header stands for, or why there is none.
    pub fn new(word: u16) -> Result<Self, String> {
        let [high, low] = word.to_be_bytes();
        let frames_per_second = match high.cast_signed() {
            0.. if word == 0 => return Err("the header gives 0 ticks to a beat".to_owned()),
            0.. => return Ok(Self::TicksPerBeat(word.into())),
            _ if low == 0 => return Err("the header gives 0 ticks to a frame".to_owned()),
            -29 => 30_000.0 / 1001.0,
            negated => -f64::from(negated),
        };
        Ok(Self::TicksPerSecond(frames_per_second * f64::from(low)))
    }
}

/// Follows a tempo map. Times count from the last change, so that rounding does not add up.
pub struct Clock {
    division: Division,
    tempo: u32,
    change_tick: u64,
    change_seconds: f64,
}

impl Clock {
    pub fn new(division: Division) -> Self {
        Self { division, tempo: DEFAULT_TEMPO, change_tick: 0, change_seconds: 0.0 }
    }

    /// The time of a tick that is no earlier than the last change of tempo.
    pub fn seconds(&self, tick: u64) -> f64 {
        let ticks = (tick - self.change_tick) as f64;
        let since_change = match self.division {
            Division::TicksPerBeat(per_beat) => ticks * f64::from(self.tempo) / (per_beat * 1e6),
            Division::TicksPerSecond(per_second) => ticks / per_second,
        };
        self.change_seconds + since_change
    }

    pub fn set_tempo(&mut self, tick: u64, microseconds_per_beat: u32) {
        self.change_seconds = self.seconds(tick);
        self.change_tick = tick;
        self.tempo = microseconds_per_beat;
    }
}
