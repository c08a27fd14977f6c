//! From positions on the page to seconds: tempo marks and words, gradual changes and fermatas.

use std::ops::Range;

use super::{SAME_POSITION, Sheet, words};

/// MusicXML's and MIDI's, in quarter notes a minute.
const DEFAULT_TEMPO: f64 = 120.0;
/// Beats a minute, near the middle of what metronomes print for each word.
#[rustfmt::skip]
const TEMPO_WORDS: [(f64, &str); 13] = [
    (40.0, "grave larghissimo"), (50.0, "largo broadly breit"),
    (56.0, "lento lent slow slowly langsam lentement"), (63.0, "larghetto"),
    (68.0, "adagio adagietto ruhig"), (80.0, "maestoso"), (84.0, "andante gehend walking"),
    (90.0, "andantino"), (104.0, "moderato moderate moderately mässig mäßig modéré"),
    (112.0, "allegretto bewegt animé"), (132.0, "allegro fast schnell lebhaft lively vite rasch"),
    (160.0, "vivace vivo vif"), (184.0, "presto prestissimo"),
];
const SLOWER: &str = "rit ritard ritardando riten ritenuto rall rallent rallentando allarg allargando calando slentando";
const FASTER: &str = "accel accelerando string stringendo affrettando";
/// A direction with more words than this is a remark.
const MAX_WORDS: usize = 6;
/// What a gradual change, and `più` or `meno mosso`, do to the tempo. `Poco` does half, `molto` more.
const CHANGE: f64 = 1.25;
/// In quarter notes: a gradual change is complete after this long, and moves in such steps.
const GRADUAL_LENGTH: f64 = 8.0;
const GRADUAL_STEP: f64 = 0.5;
/// A tempo in figures this soon after a word is what the word means.
const EXPLAINED_WITHIN: f64 = 1.0;
/// A fermata doubles a note, but adds no more than this.
const MAX_FERMATA_S: f64 = 1.5;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TempoMark {
    /// In quarter notes a minute: what a program plays, what the metronome mark says, and what a
    /// word suggests. At one position they count in this order.
    Played(f64),
    Metronome(f64),
    Word(f64),
    /// A factor, at once or gradually.
    Relative(f64),
    Gradual(f64),
    ATempo,
    TempoPrimo,
}

impl TempoMark {
    /// `beat` is the length of the metre's beat in quarter notes.
    pub fn of_words(text: &str, beat: f64) -> Option<Self> {
        let words = words(text);
        let has = |list: &str| words.iter().any(|word| list.split(' ').any(|it| it == word));
        let amount = CHANGE.powf(match (has("poco pochissimo etwas"), has("molto")) {
            (true, _) => 0.5,
            (_, true) => 1.5,
            _ => 1.0,
        });
        let named = TEMPO_WORDS.iter().find(|(_, list)| has(list)).map(|&(tempo, _)| tempo);
        let is_of_tempo = named.is_some() || has("mosso moto");
        Some(match () {
            () if words.len() > MAX_WORDS => return None,
            () if has("tempo") && (has("primo i imo mo") || text.contains('1')) => Self::TempoPrimo,
            () if has("tempo") && has("a in") && named.is_none() => Self::ATempo,
            () if has(SLOWER) => Self::Gradual(1.0 / amount),
            () if has(FASTER) => Self::Gradual(amount),
            () if is_of_tempo && has("più piu meno") => {
                let is_faster = has("meno") == named.is_some_and(|tempo| tempo < 100.0);
                Self::Relative(if is_faster { amount } else { 1.0 / amount })
            }
            // Longer beats are taken more slowly, but not in proportion.
            () if has("nicht not") => Self::Word(named.map(|_| 96.0)? * beat.sqrt()),
            () => Self::Word(named? * beat.sqrt()),
        })
    }

    fn rank(self) -> u8 {
        match self {
            Self::Played(_) => 0,
            Self::Metronome(_) => 1,
            Self::Gradual(_) => 3,
            _ => 2,
        }
    }
}

pub struct Clock {
    /// From each position on: the time, and the seconds of a quarter note.
    pieces: Vec<(f64, f64, f64)>,
    /// The end of each fermata, and the time that all up to it have added.
    holds: Vec<(f64, f64)>,
    pub opening_tempo: f64,
}

impl Clock {
    pub fn new(sheet: &Sheet, is_strict: bool) -> Self {
        let changes = changes(&sheet.tempo, is_strict);
        let opening_tempo = changes.iter().rfind(|it| it.0 <= 0.0).map_or(DEFAULT_TEMPO, |it| it.1);
        let mut pieces = vec![(0.0, 0.0, 60.0 / opening_tempo)];
        for (at, tempo) in changes {
            let (from, from_s, quarter_s) = pieces[pieces.len() - 1];
            pieces.push((at.max(from), from_s + (at - from).max(0.0) * quarter_s, 60.0 / tempo));
        }
        let mut clock = Self { pieces, holds: Vec::new(), opening_tempo };
        let mut added_s = 0.0;
        let hold = |span: Range<f64>| {
            added_s += (clock.seconds(span.end) - clock.seconds(span.start)).min(MAX_FERMATA_S);
            (span.end, added_s)
        };
        clock.holds =
            shared(&sheet.fermatas).into_iter().filter(|_| !is_strict).map(hold).collect();
        clock
    }

    pub fn seconds(&self, position: f64) -> f64 {
        let piece = self.pieces.partition_point(|piece| piece.0 <= position).saturating_sub(1);
        let (from, from_s, quarter_s) = self.pieces[piece];
        let holds = self.holds.partition_point(|hold| hold.0 <= position + SAME_POSITION);
        let held_s = self.holds[..holds].last().map_or(0.0, |hold| hold.1);
        from_s + (position - from) * quarter_s + held_s
    }
}

/// The tempo from each position on.
fn changes(marks: &[(f64, TempoMark)], is_strict: bool) -> Vec<(f64, f64)> {
    let mut marks = marks.to_vec();
    marks.sort_by_key(|&(at, mark)| ((at / SAME_POSITION).round() as i64, mark.rank()));
    let is_figure = |mark: TempoMark| mark.rank() < 2;
    let figures: Vec<_> = marks.iter().filter(|it| is_figure(it.1)).map(|it| it.0).collect();
    marks.retain(|&(at, mark)| {
        let next = figures.partition_point(|&figure| figure < at - SAME_POSITION);
        let is_explained = figures.get(next).is_some_and(|&it| it <= at + EXPLAINED_WITHIN);
        is_figure(mark) || !(is_explained || is_strict && mark.rank() == 3)
    });
    // Each part repeats the marks of the others, and not always on the same note.
    marks.dedup_by(|next, last| match (last.1, next.1) {
        (TempoMark::Gradual(a), TempoMark::Gradual(b)) => {
            (a < 1.0) == (b < 1.0) && next.0 - last.0 < GRADUAL_LENGTH
        }
        (_, TempoMark::Gradual(_)) => false,
        _ => next.0 - last.0 < SAME_POSITION,
    });

    let (mut changes, mut tempo, mut first) = (Vec::new(), DEFAULT_TEMPO, None);
    for (index, &(at, mark)) in marks.iter().enumerate() {
        tempo = match mark {
            TempoMark::Played(it) | TempoMark::Metronome(it) | TempoMark::Word(it) => it,
            TempoMark::Relative(factor) => (tempo * factor).clamp(20.0, 400.0),
            TempoMark::ATempo => tempo,
            TempoMark::TempoPrimo => first.unwrap_or(tempo),
            TempoMark::Gradual(factor) => {
                // Where nothing ends it, the tempo comes back all the same.
                let next_at = marks.get(index + 1).map_or(f64::MAX, |next| next.0);
                let length = (next_at - at).min(GRADUAL_LENGTH);
                let steps = (0..).map(|step| f64::from(step) * GRADUAL_STEP);
                for done in steps.take_while(|&done| done < length) {
                    let share = ((done + GRADUAL_STEP) / length).min(1.0);
                    changes.push((at + done, tempo * factor.powf(share)));
                }
                if next_at > at + 2.0 * GRADUAL_LENGTH {
                    changes.push((at + 1.5 * GRADUAL_LENGTH, tempo));
                }
                continue;
            }
        };
        // A first mark that stands after a pickup holds for that too.
        let is_opening = first.is_none() && changes.is_empty() && at <= 4.0;
        first.get_or_insert(if is_opening { tempo } else { DEFAULT_TEMPO });
        changes.push((if is_opening { 0.0 } else { at }, tempo));
    }
    changes
}

/// One span for each set of fermatas that overlap: the last stretch that they share.
fn shared(fermatas: &[Range<f64>]) -> Vec<Range<f64>> {
    let mut spans = fermatas.to_vec();
    spans.sort_by(|a, b| a.start.total_cmp(&b.start));
    spans.dedup_by(|next, last| {
        let overlaps = next.start < last.end - SAME_POSITION;
        if overlaps {
            *last = next.start..last.end.min(next.end);
        }
        overlaps
    });
    spans
}
