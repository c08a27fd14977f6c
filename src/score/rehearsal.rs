//! Changes to a score for a rehearsal: its tempo, its key, and the bars that are sung.

use std::ops::Range;

use super::{Part, Score, TOGETHER_S};
use crate::dsp::track::value_at;

impl Score {
    /// From the first time that bar `from` is sung, until bar `to` is over. The error is a bar that
    /// the score does not have there.
    pub fn span_of(&self, from: Option<u32>, to: Option<u32>) -> Result<Range<f64>, u32> {
        let find = |number: u32, from: usize| {
            (from..self.bars.len()).find(|&at| self.bars[at].number == number).ok_or(number)
        };
        let first = from.map_or(Ok(0), |from| find(from, 0))?;
        let after = match to {
            Some(to) => self.bars[find(to, first)?..].iter().find(|bar| bar.number != to),
            None => None,
        };
        Ok(self.bars[first].start_s..after.map_or(self.seconds, |bar| bar.start_s))
    }

    /// Keeps what sounds within `span`, and starts there. Parts may be left without lines.
    pub fn crop(&mut self, span: Range<f64>) {
        self.parts.iter_mut().for_each(|part| part.crop(&span));
        self.bars.retain(|bar| bar.start_s < span.end);
        self.seconds = span.end;
        self.map_times(|seconds| (seconds - span.start).max(0.0));
    }

    /// Makes it `factor` times as fast.
    pub fn speed_up(&mut self, factor: f64) {
        self.map_times(|seconds| seconds / factor);
        self.opening_tempo *= factor;
    }

    pub fn transpose(&mut self, semitones: f32) {
        let notes = self.parts.iter_mut().flat_map(|part| &mut part.lines).flatten();
        notes.flat_map(|note| &mut note.tones).for_each(|tone| tone.pitch += semitones);
    }

    fn map_times(&mut self, map: impl Fn(f64) -> f64) {
        let change = |seconds: &mut f64| *seconds = map(*seconds);
        for part in &mut self.parts {
            for note in part.lines.iter_mut().flatten() {
                change(&mut note.start_s);
                note.tones.iter_mut().for_each(|tone| change(&mut tone.end_s));
            }
            part.effort.iter_mut().for_each(|(seconds, _)| change(seconds));
            part.controls.iter_mut().for_each(|(seconds, _)| change(seconds));
        }
        self.bars.iter_mut().for_each(|bar| change(&mut bar.start_s));
        change(&mut self.seconds);
    }
}

impl Part {
    fn crop(&mut self, span: &Range<f64>) {
        for line in &mut self.lines {
            line.retain_mut(|note| {
                let is_cut = note.start_s < span.start;
                note.tones.retain(|tone| !is_cut || tone.end_s > span.start + TOGETHER_S);
                note.tones.iter_mut().for_each(|tone| tone.end_s = tone.end_s.min(span.end));
                note.start_s < span.end - 1e-6 && !note.tones.is_empty()
            });
        }
        self.lines.retain(|line| !line.is_empty());
        // Earlier controllers stay, since they still hold.
        self.controls.retain(|(seconds, _)| *seconds < span.end);
        if !self.effort.is_empty() {
            let first = (span.start, value_at(&self.effort, span.start));
            self.effort.retain(|(seconds, _)| *seconds > span.start);
            self.effort.insert(0, first);
        }
    }
}
