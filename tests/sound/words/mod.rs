//! Sung words: their timing, their sounds, and who sings which.

mod languages;
mod overlap;
mod parts;
mod sounds;
mod timing;

use glottis::{Event, Lyrics, Patch};

use crate::measure::{Spectrum, rms_db};
use crate::studio::{RATE, Take, factory, with};

/// A key, and its start and length in seconds.
type Note = (u8, f64, f64);

/// One note on A2, with room before it.
const ONE_NOTE: [Note; 1] = [(45, 0.5, 0.6)];

#[derive(Clone, Copy, PartialEq, Debug)]
enum Play {
    Ahead,
    Live,
}

fn messages(notes: &[Note]) -> Vec<(f64, [u8; 3])> {
    let offs = notes.iter().map(|&(key, start, length)| (start + length, [0x80, key, 0]));
    offs.chain(notes.iter().map(|&(key, start, _)| (start, [0x90, key, 100]))).collect()
}

/// Plays MIDI messages, each with its time, until all is silent.
fn perform(mut take: Take, text: &str, mut messages: Vec<(f64, [u8; 3])>, play: Play) -> Take {
    take.engine.set_lyrics(Lyrics::new(text).unwrap());
    let rate = take.rate;
    let sample = |seconds: f64| (seconds * rate).round() as usize;
    messages.sort_by_key(|&(seconds, _)| sample(seconds));
    for (seconds, message) in messages {
        let event = Event::from_midi(&message).unwrap();
        if play == Play::Ahead {
            take.engine.schedule(event, sample(seconds) as u32);
        } else {
            let count = sample(seconds) - take.left.len();
            take = take.samples(count).event(event);
        }
    }
    while !take.engine.is_silent() {
        take = take.wait(0.05);
    }
    take.wait(0.3)
}

fn sing_with(patch: Patch, text: &str, notes: &[Note], play: Play) -> Take {
    perform(Take::new(patch, RATE), text, messages(notes), play)
}

/// The factory preset `Baritone`, with these settings.
fn man(settings: &str) -> Patch {
    with(factory("baritone"), settings)
}

/// What keeps two takes from being compared closely.
const STILL: &str = "life=0 vibrato_depth=0 drift=0 scoop=0 jitter=0 shimmer=0 aspiration=0";

fn sing(text: &str) -> Take {
    sing_with(man(""), text, &ONE_NOTE, Play::Ahead)
}

impl Take {
    fn span(&self, from_s: f64, to_s: f64) -> &[f32] {
        &self.left[(from_s * self.rate) as usize..(to_s * self.rate) as usize]
    }

    fn db_between(&self, from_s: f64, to_s: f64) -> f64 {
        rms_db(self.span(from_s, to_s))
    }

    /// The power in a band, on a scale that holds for spans of one length.
    fn band_db(&self, (from_s, to_s): (f64, f64), low_hz: f64, high_hz: f64) -> f64 {
        Spectrum::new(self.span(from_s, to_s), self.rate)
            .db_where(|hz| (low_hz..high_hz).contains(&hz))
    }

    /// The level in each millisecond, over the 10 around it.
    fn envelope(&self) -> impl DoubleEndedIterator<Item = (f64, f64)> + Clone {
        let end = (1000.0 * self.left.len() as f64 / self.rate) as u32 - 6;
        (5..end).map(|ms| 0.001 * f64::from(ms)).map(|s| (s, self.db_between(s - 0.005, s + 0.005)))
    }

    /// The times at which the level rises to within 7 dB of a vowel's, from 11 dB below it. A vowel's
    /// is the highest within 100 ms, but no less than 4 dB under the highest of all.
    fn vowel_starts(&self) -> Vec<f64> {
        let envelope: Vec<_> = self.envelope().collect();
        let highest_db = |part: &[(f64, f64)]| part.iter().map(|it| it.1).fold(f64::MIN, f64::max);
        let (least_db, mut is_armed) = (highest_db(&envelope) - 4.0, true);
        let starts = envelope.iter().enumerate().filter(|&(ms, &(_, db))| {
            let near = &envelope[ms.saturating_sub(100)..envelope.len().min(ms + 100)];
            let vowel_db = highest_db(near).max(least_db);
            let starts = is_armed && db > vowel_db - 7.0;
            is_armed = (is_armed && !starts) || db < vowel_db - 11.0;
            starts
        });
        starts.map(|(_, &(seconds, _))| seconds).collect()
    }

    /// The times of the first and the last sample that is louder than breath.
    fn extent(&self) -> (f64, f64) {
        let is_heard = |sample: &f32| sample.abs() > 4e-3;
        let time = |index: Option<usize>| index.unwrap() as f64 / self.rate;
        (time(self.left.iter().position(is_heard)), time(self.left.iter().rposition(is_heard)))
    }

    /// Whether /s/ is the loudest sound at this time.
    fn hisses_at(&self, seconds: f64) -> bool {
        let span = (seconds - 0.015, seconds + 0.015);
        self.band_db(span, 4000.0, 12_000.0) > self.band_db(span, 0.0, 4000.0).max(-80.0)
    }
}
