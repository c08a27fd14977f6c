//! Follows a host's transport: where each sample lies in the song, and when it jumps.

use nice_plug::prelude::Transport;

use crate::engine::SongPosition;

/// A position that is this near to where the last block ended is no jump. A change of tempo within
/// that block adds a share of its length.
const MAX_DRIFT_BEATS: f64 = 0.03;
const MAX_DRIFT_SHARE: f64 = 0.25;
/// A note that rounding has put this much before a bar line is on it.
const ROUNDING_BEATS: f64 = 0.01;
/// For a host that gives none.
const DEFAULT_TEMPO: f64 = 120.0;

/// The bars, as far as the time signature stays the same.
#[derive(Debug, Clone, Copy)]
struct Bars {
    start_beat: f64,
    /// The number of the bar that starts there.
    number: f64,
    beats_in_bar: f64,
}

impl Bars {
    /// VST3 has no bar numbers, so the framework counts as if the time signature had never changed.
    fn of(transport: &Transport) -> Self {
        let signature = transport.time_sig_numerator.zip(transport.time_sig_denominator);
        let signature = signature.filter(|&(upper, lower)| upper > 0 && lower > 0);
        let beats_in_bar =
            signature.map_or(4.0, |(upper, lower)| 4.0 * f64::from(upper) / f64::from(lower));
        let start = signature.and(transport.bar_start_pos_beats()).filter(|beat| beat.is_finite());
        let start_beat = start.unwrap_or(0.0);
        let before = start.and(transport.bar_number).map(f64::from);
        let number = 1.0 + before.unwrap_or((start_beat / beats_in_bar).round());
        Self { start_beat, number, beats_in_bar }
    }

    fn number_at(self, beat: f64) -> f64 {
        self.number + ((beat - self.start_beat) / self.beats_in_bar).floor()
    }
}

/// The stretch of the song that one block plays.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
    beat: f64,
    beats_per_sample: f64,
    bars: Bars,
    /// Whether it does not follow on from the last block.
    pub is_jump: bool,
    /// Not every host ends a block where a loop does: the sample at which it wraps, and its length.
    wrap: Option<(usize, f64)>,
}

impl Passage {
    pub fn wrap_sample(&self) -> Option<usize> {
        self.wrap.map(|(sample, _)| sample)
    }

    /// The position of a note at this sample.
    pub fn position(&self, sample: usize) -> SongPosition {
        self.with_bar(self.beat(sample), ROUNDING_BEATS)
    }

    /// The position of a jump to this sample, with the last bar that began before it.
    pub fn jump_position(&self, sample: usize) -> SongPosition {
        self.with_bar(self.beat(sample), -ROUNDING_BEATS)
    }

    fn with_bar(&self, beat: f64, offset: f64) -> SongPosition {
        SongPosition { beat, bar: self.bars.number_at(beat + offset) as u32 }
    }

    fn beat(&self, sample: usize) -> f64 {
        let wrapped = self.wrap.filter(|&(at, _)| at <= sample).map_or(0.0, |(_, length)| length);
        self.beat + sample as f64 * self.beats_per_sample - wrapped
    }
}

/// The last block that was played, with its length.
#[derive(Debug, Default)]
pub struct Playhead(Option<(Passage, usize)>);

impl Playhead {
    /// The next block, or `None` while the transport stands still.
    pub fn advance(&mut self, transport: &Transport, samples: usize) -> Option<Passage> {
        let last = self.0.take();
        let tempo = transport.tempo.filter(|tempo| tempo.is_normal() && *tempo > 0.0);
        let beats_per_second = tempo.unwrap_or(DEFAULT_TEMPO) / 60.0;
        let beat =
            transport.pos_beats.or_else(|| Some(transport.pos_seconds()? * beats_per_second));
        let beat = beat.filter(|beat| transport.playing && beat.is_finite())?;
        let beats_per_sample = beats_per_second / f64::from(transport.sample_rate);

        let last = last.filter(|&(last, length)| {
            let drift = MAX_DRIFT_BEATS + MAX_DRIFT_SHARE * length as f64 * last.beats_per_sample;
            (beat - last.beat(length)).abs() < drift
        });
        let mut bars = Bars::of(transport);
        match last {
            Some((last, _)) if last.bars.beats_in_bar == bars.beats_in_bar => bars = last.bars,
            Some((last, _)) => bars.number = last.bars.number_at(bars.start_beat + ROUNDING_BEATS),
            None => {}
        }
        let wrap = transport.loop_range_beats.and_then(|(start, end)| {
            let sample = ((end - beat) / beats_per_sample).round() as usize;
            (start < end && (1..samples).contains(&sample)).then_some((sample, end - start))
        });
        let passage = Passage { beat, beats_per_sample, bars, is_jump: last.is_none(), wrap };
        self.0 = Some((passage, samples));
        Some(passage)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As VST3 gives it, at 1000 samples a beat.
    fn at(beat: f64, bar_start: f64, upper: i32) -> Transport {
        let mut transport = Transport::new(2000.0);
        (transport.playing, transport.tempo) = (true, Some(120.0));
        (transport.pos_beats, transport.bar_start_pos_beats) = (Some(beat), Some(bar_start));
        (transport.time_sig_numerator, transport.time_sig_denominator) = (Some(upper), Some(4));
        transport
    }

    #[test]
    fn bars_are_counted_through_a_change_of_time_signature() {
        let mut playhead = Playhead::default();
        let blocks = [(0.0, 4), (4.0, 4), (8.0, 4), (12.0, 2), (14.0, 2), (16.0, 3)];
        for (bar, (beat, upper)) in (1..).zip(blocks) {
            let passage = playhead.advance(&at(beat, beat, upper), 1000 * upper as usize).unwrap();
            assert_eq!((passage.position(0).bar, passage.is_jump), (bar, bar == 1));
            assert_eq!(passage.jump_position(0).bar, bar - 1);
        }
    }

    #[test]
    fn a_loop_may_end_within_a_block() {
        let (mut playhead, mut transport) = (Playhead::default(), at(7.9, 4.0, 4));
        transport.loop_range_beats = Some((4.0, 8.0));
        let passage = playhead.advance(&transport, 300).unwrap();
        assert_eq!(passage.wrap_sample(), Some(100));
        assert!((passage.position(100).beat - 4.0).abs() < 1e-9);
        assert!(!playhead.advance(&at(4.2, 4.0, 4), 300).unwrap().is_jump);
        assert!(playhead.advance(&at(4.2, 4.0, 4), 300).unwrap().is_jump);
    }
}
