//! What the projects of UTAU and OpenUtau share: notes in ticks, whose words may be sample names.

use std::path::Path;

use crate::files::{FileError, WithWarnings};
use crate::score::{Bar, Note, Part, Role, Score, Tone};
use crate::text::underlay::{NoteText, Underlay};

pub const TICKS_PER_QUARTER: f64 = 480.0;
const MAX_BARS: u32 = 100_000;
/// A track in Latin letters is Japanese if this share of its syllables are morae.
const MIN_MORAE: f64 = 0.8;
/// What may stand before the syllable in the name of a sample: silence, or the sound before.
const LEAD_INS: [&str; 10] = ["-", "*", "・", "a", "i", "u", "e", "o", "n", "N"];
const RESTS: [&str; 10] = ["R", "r", "pau", "sil", "br", "AP", "SP", "breath", "・", "'"];

/// Positions are in quarter notes.
#[derive(Default)]
pub struct Project {
    /// In order.
    pub tempos: Vec<(f64, f64)>,
    /// In order: from which bar, counted from 0, a bar has how many quarter notes.
    pub metres: Vec<(u32, f64)>,
    pub tracks: Vec<Track>,
    pub has_curves: bool,
}

#[derive(Default)]
pub struct Track {
    pub name: String,
    pub language: Option<&'static str>,
    pub notes: Vec<TrackNote>,
}

pub struct TrackNote {
    pub span: std::ops::Range<f64>,
    pub key: u8,
    pub lyric: String,
    /// From −1 to 1.
    pub effort: f32,
}

impl Project {
    pub fn into_score(self, path: &Path, mut warnings: Vec<FileError>) -> WithWarnings<Score> {
        let opening_tempo = self.tempos.iter().rfind(|it| it.0 <= 0.0).map_or(120.0, |it| it.1);
        // From each position on: the time, and the tempo.
        let mut pieces = vec![(0.0, 0.0, opening_tempo)];
        for &(at, tempo) in self.tempos.iter().filter(|it| it.0 > 0.0) {
            let (from, from_s, old) = pieces[pieces.len() - 1];
            pieces.push((at, from_s + (at - from) * 60.0 / old, tempo));
        }
        let seconds = |at: f64| {
            let (from, from_s, tempo) = pieces[pieces.partition_point(|it| it.0 <= at).max(1) - 1];
            from_s + (at - from) * 60.0 / tempo
        };

        let notes = self.tracks.iter().flat_map(|track| &track.notes);
        let end = notes.map(|note| note.span.end).fold(0.0, f64::max);
        let (mut bars, mut at) = (Vec::new(), 0.0);
        while at < end && (bars.len() as u32) < MAX_BARS {
            let metres =
                &self.metres[..self.metres.partition_point(|it| it.0 <= bars.len() as u32)];
            bars.push(Bar { number: bars.len() as u32 + 1, start_s: seconds(at) });
            at += metres.last().map_or(4.0, |metre| metre.1);
        }
        let parts: Vec<_> = self.tracks.into_iter().filter_map(|it| part(it, seconds)).collect();
        if self.has_curves && !parts.is_empty() {
            let cause =
                "its pitch curves and vibrato are left out: the preset glides and sings its own";
            warnings.push(FileError::whole(path, cause));
        }
        let value = Score { parts, bars, seconds: seconds(end), opening_tempo, language: None };
        WithWarnings { value, warnings }
    }
}

fn part(mut track: Track, seconds: impl Fn(f64) -> f64) -> Option<Part> {
    track.notes.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
    let (mut line, mut effort) = (Vec::<Note>::new(), Vec::new());
    for (index, note) in track.notes.iter().enumerate() {
        // A track sings one note at a time.
        let end = track.notes.get(index + 1).map_or(f64::MAX, |next| next.span.start);
        let (start_s, end_s) = (seconds(note.span.start), seconds(note.span.end.min(end)));
        let Some(underlay) = underlay(&note.lyric).filter(|_| end_s > start_s) else { continue };
        let tones = vec![Tone { pitch: note.key.into(), end_s }];
        line.push(Note { start_s, tones, underlay, ..Note::default() });
        effort.extend([(start_s, note.effort), (end_s, note.effort)]);
    }
    let language = track.language.or_else(|| is_romaji(&line).then_some("ja"));
    for note in line.iter_mut().filter(|_| language == Some("ja")) {
        // A digit picks one of several samples of the syllable.
        if let Underlay::Text(NoteText { text, .. }) = &mut note.underlay {
            text.truncate(text.trim_end_matches(char::is_numeric).len());
        }
    }
    let part = Part { name: track.name, role: Role::Voice, language, effort, ..Part::default() };
    (!line.is_empty()).then(|| Part { lines: vec![line], ..part })
}

fn is_kana(c: char) -> bool {
    matches!(c, 'ぁ'..='ゞ' | 'ァ'..='ヺ' | 'ー' | 'ｦ'..='ﾟ')
}

fn is_romaji(line: &[Note]) -> bool {
    let texts = || line.iter().filter_map(|note| note.underlay.text());
    let morae = texts().filter(|it| is_mora(&it.text)).count();
    morae > 0 && morae as f64 >= MIN_MORAE * texts().count() as f64
}

/// Whether it is one mora of Japanese in Latin letters.
fn is_mora(text: &str) -> bool {
    const ONSETS: &str = " k s t n h m y r w g z d b p f j v sh ch ts ky ny hy my ry gy by py";
    let onset = text.strip_suffix(['a', 'i', 'u', 'e', 'o']);
    text == "n" || onset.is_some_and(|onset| ONSETS.split(' ').any(|known| known == onset))
}

/// `None` for a rest or a breath.
fn underlay(lyric: &str) -> Option<Underlay> {
    let lyric = lyric.trim().trim_start_matches(['?', '!']);
    let hinted = lyric.strip_suffix(']').and_then(|rest| rest.split_once('['));
    let (name, phones) = hinted.map_or((lyric, None), |(name, phones)| (name.trim(), Some(phones)));
    let lead_in = name.split_once([' ', '\u{3000}']).filter(|(first, _)| LEAD_INS.contains(first));
    let name = lead_in.map_or(name, |(_, rest)| rest.trim());

    let is_rest = |text: &str| RESTS.contains(&text.trim_end_matches(char::is_numeric));
    let text = if name.contains(is_kana) {
        // Marks of the sample's pitch and strength stand around the kana.
        let from_kana = name.trim_start_matches(|c| !is_kana(c));
        from_kana.split(|c| !is_kana(c)).next().unwrap_or_default()
    } else {
        without_pitch(name.split('_').next().unwrap_or_default())
    };
    let has_vowel = text.contains(|c: char| !c.is_ascii() || "aeiouAEIOU".contains(c));
    Some(match text {
        _ if name.contains(['息', '吸']) || name.contains("ブレス") || is_rest(text) => {
            return None;
        }
        "" | "-" if lead_in.is_some() || lyric.is_empty() => return None,
        "+~" | "+*" | "-" | "ー" => Underlay::Hold,
        _ if text.starts_with('+') => Underlay::Next,
        // The step from a vowel into the next consonant has a note of its own in some projects.
        _ if lead_in.is_some() && !has_vowel && !text.eq_ignore_ascii_case("n") => Underlay::Hold,
        _ if phones.is_none() && !text.contains(char::is_alphanumeric) => Underlay::Hold,
        _ => Underlay::Text(NoteText {
            text: text.trim_end_matches('-').to_owned(),
            ends_word: Some(!text.ends_with('-')),
            phones: phones.map(String::from),
            ..NoteText::default()
        }),
    })
}

/// Without an ending such as `C#4` or `↑`.
fn without_pitch(name: &str) -> &str {
    let name = name.trim_end_matches(['↑', '↓', '→', '強', '弱', '囁']);
    let stem = name.strip_suffix(|c: char| c.is_ascii_digit()).map(|it| it.trim_end_matches('#'));
    let stem = stem.and_then(|stem| stem.strip_suffix(|c| ('A'..='G').contains(&c)));
    stem.filter(|stem| !stem.is_empty()).unwrap_or(name)
}
