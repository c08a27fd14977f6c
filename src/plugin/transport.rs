//! Follows a host's transport: where each sample lies in the song, and when it jumps.

use nice_plug::prelude::Transport;

use super::host_clock::HostClock;
use crate::engine::{Metre, SongMap, SongPosition};

/// A position that is this near to where the last block ended is no jump. A change of tempo within
/// that block adds a share of its length.
const MAX_DRIFT_BEATS: f64 = 0.03;
const MAX_DRIFT_SHARE: f64 = 0.25;
/// A note that rounding has put this much before a bar line is on it.
const ROUNDING_BEATS: f64 = 0.01;
/// A loop wraps this early, so that its first note is in it though a host rounds positions to ticks.
const EARLY_WRAP_BEATS: f64 = 0.0025;
/// For a host that gives none.
const DEFAULT_TEMPO: f64 = 120.0;

/// What a host tells of the bar at `beat`, completed by what is known of the bars `before` it.
///
/// VST3 has no bar numbers, and Ardour gives no true start of a bar. With nothing known, the bars are
/// counted as if the time signature had never changed.
fn metre_of(transport: &Transport, beat: f64, clock: HostClock, before: Option<Metre>) -> Metre {
    let signature = transport.time_sig_numerator.zip(transport.time_sig_denominator);
    let signature = signature.filter(|&(upper, lower)| upper > 0 && lower > 0);
    let beats_in_bar =
        signature.map_or(4.0, |(upper, lower)| 4.0 * f64::from(upper) / f64::from(lower));
    let start = signature.and(transport.bar_start_pos_beats());
    let start = start.filter(|start| start.is_finite() && clock == HostClock::Input);
    let unchanged = Metre { beats_in_bar, ..Metre::default() };
    match (start, transport.bar_number, before) {
        (Some(start_beat), Some(bars), _) => {
            Metre { start_beat, number: 1.0 + f64::from(bars), beats_in_bar }
        }
        (Some(start_beat), None, before) => {
            let before = before.unwrap_or(unchanged);
            let number = before.number_at(start_beat + 0.5 * before.beats_in_bar);
            Metre { start_beat, number, beats_in_bar }
        }
        (None, _, Some(before)) => Metre { beats_in_bar, ..before.at(beat + ROUNDING_BEATS) },
        (None, _, None) => unchanged,
    }
}

/// The stretch of the song that one block plays.
#[derive(Debug, Clone, Copy)]
pub struct Passage {
    beat: f64,
    beats_per_sample: f64,
    metre: Metre,
    /// Whether it does not follow on from the last block.
    pub is_jump: bool,
    /// Not every host ends a block where a loop does: the sample at which it wraps, and its length.
    wrap: Option<(usize, f64)>,
    samples: usize,
    /// For how many samples, up to its end, the position has been counted on and not reported.
    counted: usize,
}

impl Passage {
    pub fn wrap_sample(&self) -> Option<usize> {
        self.wrap.map(|(sample, _)| sample)
    }

    /// The position of a note at this sample.
    pub fn position(&self, sample: usize) -> SongPosition {
        self.metre.position(self.beat(sample))
    }

    /// The beat that comes out as it ends.
    pub fn heard_beat(&self, latency: u32) -> f64 {
        self.end_beat() - f64::from(latency) * self.beats_per_sample
    }

    pub fn beat(&self, sample: usize) -> f64 {
        let wrapped = self.wrap.filter(|&(at, _)| at <= sample).map_or(0.0, |(_, length)| length);
        self.beat + sample as f64 * self.beats_per_sample - wrapped
    }

    fn end_beat(&self) -> f64 {
        self.beat(self.samples)
    }

    /// Whether the host's own count of bars may no longer be that of [`Self::metre`].
    fn may_have_wrapped(&self) -> bool {
        self.wrap.is_some() || self.counted > 0
    }
}

#[derive(Debug)]
pub struct Playhead {
    /// The most samples in a block of the host's.
    max_block: usize,
    clock: HostClock,
    last: Option<Passage>,
    /// The bar that the host last told of.
    bar: Option<Metre>,
}

impl Playhead {
    pub fn new(max_block: usize, clock: HostClock) -> Self {
        Self { max_block, clock, last: None, bar: None }
    }

    /// Makes the next block a jump.
    pub fn forget(&mut self) {
        (self.last, self.bar) = (None, None);
    }

    /// The next block, or `None` while the transport stands still.
    pub fn advance(
        &mut self,
        transport: &Transport,
        samples: usize,
        latency: u32,
        song: &SongMap,
    ) -> Option<Passage> {
        let last = self.last.take();
        let tempo = transport.tempo.filter(|tempo| tempo.is_normal() && *tempo > 0.0);
        let beats_per_second = tempo.unwrap_or(DEFAULT_TEMPO) / 60.0;
        let beat =
            transport.pos_beats.or_else(|| Some(transport.pos_seconds()? * beats_per_second));
        let told = beat.filter(|beat| transport.playing && beat.is_finite())?;
        let beats_per_sample = beats_per_second / f64::from(transport.sample_rate);

        let cycle = transport.loop_range_beats.filter(|(start, end)| start < end);
        let beat = match self.clock {
            HostClock::Input => told,
            // The notes of the next pass come before such a host's position wraps.
            HostClock::Output => wrapped(told + f64::from(latency) * beats_per_sample, cycle),
        };
        let trusted = last.filter(|last| self.is_misreported(beat, last, cycle));
        let beat = trusted.map_or(beat, |last| last.end_beat());
        let last = last.filter(|last| {
            let length = last.samples as f64 * last.beats_per_sample;
            (beat - last.end_beat()).abs() < MAX_DRIFT_BEATS + MAX_DRIFT_SHARE * length
        });
        let mut is_jump = last.is_none();
        let metre = match last {
            Some(last) if trusted.is_some() => last.metre,
            _ => self.follow_bars(transport, told, song, !is_jump),
        };
        // Counting back to a loop's start is wrong if the time signature changes within it.
        if let Some(last) = last.filter(Passage::may_have_wrapped) {
            is_jump = metre.position(beat).bar != last.metre.position(beat).bar;
        }
        let wrap = cycle.and_then(|(start, end)| {
            let sample = ((end - EARLY_WRAP_BEATS - beat) / beats_per_sample) as usize;
            (beat < end && sample <= samples).then_some((sample, end - start))
        });
        let counted = trusted.map_or(0, |last| last.counted + samples);
        self.last =
            Some(Passage { beat, beats_per_sample, metre, is_jump, wrap, samples, counted });
        self.last
    }

    /// The bars at the beat that the host has `told`. The song remembers them, for later jumps.
    fn follow_bars(
        &mut self,
        transport: &Transport,
        told: f64,
        song: &SongMap,
        goes_on: bool,
    ) -> Metre {
        let last = self.bar.filter(|bar| goes_on && bar.start_beat - ROUNDING_BEATS <= told);
        let known = song.metre_at(told).or(Some(Metre::default()));
        let fits = |known: &Metre| {
            let metre = metre_of(transport, told, self.clock, Some(*known));
            let start_beat = known.at(metre.start_beat + ROUNDING_BEATS).start_beat;
            (metre.beats_in_bar - known.beats_in_bar).abs() + (metre.start_beat - start_beat).abs()
                < ROUNDING_BEATS
        };
        let metre = metre_of(transport, told, self.clock, last.or(known.filter(fits)));
        let bar = metre.at(told + ROUNDING_BEATS);
        if self.bar.replace(bar) != Some(bar) && bar.number >= 1.0 {
            song.record_bar(bar);
        }
        metre
    }

    /// nice-plug 0.4.2 splits a host's block at automation and at CLAP's transport events, and adds
    /// each part's start to the last position that it was given. So until that block ends, it runs
    /// on past the end of a loop, and is ahead by the time of a transport event.
    fn is_misreported(&self, beat: f64, last: &Passage, cycle: Option<(f64, f64)>) -> bool {
        let lead = beat - last.end_beat();
        let is_ahead =
            ROUNDING_BEATS < lead && lead < self.max_block as f64 * last.beats_per_sample;
        let is_past_loop = last.may_have_wrapped()
            && cycle.is_some_and(|(start, end)| (lead - (end - start)).abs() < ROUNDING_BEATS);
        last.counted < self.max_block && (is_ahead || is_past_loop)
    }
}

fn wrapped(beat: f64, cycle: Option<(f64, f64)>) -> f64 {
    let passed = cycle.filter(|&(_, end)| end <= beat);
    passed.map_or(beat, |(start, end)| start + (beat - start) % (end - start))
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
        let song = SongMap::default();
        let mut playhead = Playhead::new(300, HostClock::Input);
        let blocks = [(0.0, 4), (4.0, 4), (8.0, 4), (12.0, 2), (14.0, 2), (16.0, 3)];
        for (bar, (beat, upper)) in (1..).zip(blocks) {
            let passage =
                playhead.advance(&at(beat, beat, upper), 1000 * upper as usize, 0, &song).unwrap();
            assert_eq!((passage.position(0).bar.number, passage.is_jump), (bar, bar == 1));
        }
        // A jump finds them again.
        for (bar, (beat, upper)) in (1..7).zip(blocks).rev() {
            let passage = playhead.advance(&at(beat + 1.0, beat, upper), 10, 0, &song).unwrap();
            assert_eq!((passage.position(0).bar.number, passage.is_jump), (bar, true));
        }
    }

    #[test]
    fn bars_are_counted_where_the_host_gives_no_true_start_of_a_bar() {
        let (song, mut playhead) = (SongMap::default(), Playhead::new(500, HostClock::Output));
        let mut bar_at = |half: u8| {
            // Two bars of three beats, and then bars of five.
            let (beat, upper) = (0.5 * f64::from(half), if half < 12 { 3 } else { 5 });
            let passage = playhead.advance(&at(beat, 4.0, upper), 500, 0, &song).unwrap();
            passage.position(0).bar.number
        };
        let played: Vec<_> = (0..40).map(&mut bar_at).collect();
        assert_eq!([5, 6, 12, 21, 22, 32].map(|half| played[half]), [1, 2, 3, 3, 4, 5]);
        assert_eq!([22, 6, 32].map(bar_at), [4, 2, 5]);
    }

    #[test]
    fn a_loop_may_end_within_a_block() {
        let song = SongMap::default();
        let (mut playhead, mut transport) = (Playhead::new(300, HostClock::Input), at(7.9, 4.0, 4));
        transport.loop_range_beats = Some((4.0, 8.0));
        let passage = playhead.advance(&transport, 300, 0, &song).unwrap();
        // The end is at sample 100, and the wrap 2.5 samples early.
        assert_eq!(passage.wrap_sample(), Some(97));
        assert!((passage.beat(100) - 4.0).abs() < 1e-9);
        assert!(!playhead.advance(&at(4.2, 4.0, 4), 300, 0, &song).unwrap().is_jump);
        assert!(playhead.advance(&at(4.2, 4.0, 4), 300, 0, &song).unwrap().is_jump);
    }

    #[test]
    fn a_loop_over_a_change_of_time_signature_starts_again_in_its_own_bar() {
        let song = SongMap::default();
        let mut playhead = Playhead::new(300, HostClock::Input);
        let passages = [(9.75, 8.0, 2, 2), (0.0, 0.0, 4, 0)].map(|(beat, start, upper, bar)| {
            let mut transport = at(beat, start, upper);
            (transport.bar_number, transport.loop_range_beats) = (Some(bar), Some((0.0, 10.0)));
            playhead.advance(&transport, 250, 0, &song).unwrap()
        });
        assert_eq!((passages[1].position(0).bar.number, passages[1].is_jump), (1, true));
    }

    #[test]
    fn a_position_that_is_late_by_the_latency_is_moved_to_that_of_the_notes() {
        let song = SongMap::default();
        let mut playhead = Playhead::new(250, HostClock::Output);
        // As Ardour 7.3 gives them, with a latency of half a beat.
        for (reported, beat) in [(7.25, 7.75), (7.5, 4.0), (7.75, 4.25), (4.0, 4.5)] {
            let mut transport = at(reported, 4.0, 4);
            transport.loop_range_beats = Some((4.0, 8.0));
            let passage = playhead.advance(&transport, 250, 500, &song).unwrap();
            assert_eq!((passage.beat(0), passage.position(0).bar.number), (beat, 2));
            assert_eq!(passage.wrap_sample().is_some(), reported == 7.25);
        }
    }

    #[test]
    fn a_host_that_plays_on_past_its_loop_is_followed_after_a_block() {
        let song = SongMap::default();
        let mut playhead = Playhead::new(300, HostClock::Input);
        let beats = [7.9, 8.2, 8.5].map(|beat| {
            let mut transport = at(beat, 4.0, 4);
            transport.loop_range_beats = Some((4.0, 8.0));
            playhead.advance(&transport, 300, 0, &song).unwrap().beat(0)
        });
        assert_eq!(beats[2], 8.5);
    }
}
