//! The rise at the end of a question, by rule, since few corpora have enough questions to learn it.

use super::TimedSegment;
use crate::dsp::mix;

/// Against the voice's mean pitch: where the rise starts and ends.
const SEMITONES: (f64, f64) = (-1.0, 7.0);
/// It starts at the last stressed vowel, if no more syllables than this follow.
const MAX_TAIL_SYLLABLES: usize = 2;
/// The share of the rise in which it takes over from the pitch of a statement.
const TAKE_OVER: f64 = 0.3;

/// In frames. It peaks with the last vowel, and holds until the pause.
#[derive(Debug, Clone, Copy)]
struct Rise {
    start: usize,
    peak: usize,
    end: usize,
}

pub struct Rises(Vec<Rise>);

impl Rises {
    pub fn of(timed: &[TimedSegment]) -> Self {
        let (mut rises, mut open, mut frame) = (Vec::new(), None::<Rise>, 0);
        for (segment, frames) in timed {
            let end = frame + frames.iter().sum::<u32>() as usize;
            if segment.is_pause() {
                rises.extend(open.take().map(|rise| Rise { end: frame.midpoint(end), ..rise }));
            } else if segment.is_vowel_of_question()
                && segment.syllables_to_come() <= MAX_TAIL_SYLLABLES
            {
                let start =
                    open.filter(|_| !segment.is_accented()).map_or(frame, |rise| rise.start);
                open = Some(Rise { start, peak: end, end });
            }
            frame = end;
        }
        Self(rises)
    }

    /// The pitch of a frame that would have `hz` in a statement.
    pub fn apply(&self, frame: usize, hz: f64, mean_hz: f64) -> f64 {
        let next = self.0.get(self.0.partition_point(|rise| rise.end <= frame));
        let Some(rise) = next.filter(|rise| rise.start < frame) else { return hz };
        let share = ((frame - rise.start) as f64 / (rise.peak - rise.start) as f64).min(1.0);
        let risen = mean_hz.log2() + mix(SEMITONES.0, SEMITONES.1, share.powf(1.5)) / 12.0;
        mix(hz.log2(), risen, (share / TAKE_OVER).min(1.0)).exp2()
    }
}
