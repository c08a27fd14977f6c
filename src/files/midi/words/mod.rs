//! The words of a MIDI file. Programs agree on little about how to store them, so each step goes by
//! what the file at hand does.
//!
//! ```text
//! events ─► fragments ─► those that are sung ─► words ─► notes ─► text
//!     fragment.rs   selection.rs        joining.rs  melody.rs  writing.rs
//! ```

mod fragment;
mod joining;
mod melody;
mod selection;
#[cfg(test)]
mod tests;
mod writing;

use self::fragment::Fragment;
pub(super) use self::melody::CHORD_GAP_S;
use self::melody::Voice;
use self::selection::Stream;
pub use self::writing::text;
use super::{MAX_TEXT_MIB, Song, Track};
use crate::files::text::decode_pieces;
use crate::text::Language;

/// An event that is this near to a note stands at it.
const AT_NOTE_S: f64 = 0.08;
/// Karaoke files may show each syllable this long before its note.
const LEADS_S: [f64; 4] = [0.0, 0.1, 0.2, 0.3];

/// What one note sings.
#[derive(Debug, Clone, PartialEq)]
pub struct TimedSyllable {
    pub seconds: f64,
    /// With its punctuation, and with no marks of the file's. It is empty on a note that holds the
    /// vowel before, and may have more than one syllable.
    pub text: String,
    /// Whether the word, or the line, is over after this note.
    pub ends_word: bool,
    pub ends_line: bool,
    /// Whether a note of the melody starts at this time.
    pub has_note: bool,
    /// Whether the file has no word for it, as in an introduction.
    pub is_filler: bool,
}

#[derive(Debug)]
pub struct Words {
    /// In order. The first has a text.
    pub syllables: Vec<TimedSyllable>,
    pub guessed_code_page: Option<&'static str>,
}

pub type Verse = Vec<TimedSyllable>;

/// The words of all that sing in a song.
pub struct WordsByVoice {
    /// By track and channel, the verses that stand under the same notes. There is at least one.
    pub voices: Vec<((Track, u8), Vec<Verse>)>,
    pub code_page_remark: Option<String>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum WordsError {
    #[error("is a MIDI file with no words in it")]
    NoWords,
    #[error("has more than the limit of {MAX_TEXT_MIB} MiB of lyric and text events")]
    TooMuchText,
}

/// The syllables of a song. If it has a melody at their times, there is one for each of its notes.
pub fn syllables(song: &Song) -> Result<Words, WordsError> {
    let voices = melody::voices(song);
    let (streams, guessed_code_page) = streams(song, &voices)?;
    let track = streams[0].track;
    let fragments = selection::verses(streams).swap_remove(0);
    let melody = melody::find(&voices, &fragments, |voice| voice.track == track);
    Ok(Words {
        syllables: timed(&fragments, melody.map(|it| &voices[it]), None),
        guessed_code_page,
    })
}

/// The words that have a melody, each with its own.
pub fn by_voice(song: &Song, language: Option<Language>) -> Result<WordsByVoice, WordsError> {
    let voices = melody::voices(song);
    let (streams, code_page) = streams(song, &voices)?;
    let is_ascii = streams.iter().flat_map(|it| &it.fragments).all(|it| it.text.is_ascii());
    let mut sung = Vec::<(usize, Vec<Stream>)>::new();
    for mut stream in streams {
        // Of melodies that fit alike: its own track's, or else that of the nearest track before it.
        let tracks = voices.iter().map(|voice| voice.track);
        let nearest = tracks.filter(|&track| track <= stream.track).max();
        let is_own = |voice: &Voice| voice.track == stream.track;
        let follows_last =
            sung.last().is_some_and(|(_, it)| nearest > it.last().map(|it| it.track));
        let is_preferred = |it: &Voice| is_own(it) || (follows_last && Some(it.track) == nearest);
        let Some((melody, lead_s)) = LEADS_S.into_iter().find_map(|lead_s| {
            let later: Vec<_> = stream.fragments.iter().map(|it| it.delayed(lead_s)).collect();
            Some((melody::find(&voices, &later, is_preferred)?, lead_s))
        }) else {
            continue;
        };
        stream.fragments.iter_mut().for_each(|it| *it = it.delayed(lead_s));
        match sung.iter_mut().find(|(voice, _)| *voice == melody) {
            Some((_, streams)) => streams.push(stream),
            None => sung.push((melody, vec![stream])),
        }
    }
    let verses = |(voice, streams): (usize, Vec<Stream>)| {
        let (voice, verses) = (&voices[voice], selection::verses(streams));
        let verses = verses.iter().map(|fragments| timed(fragments, Some(voice), language));
        ((voice.track, voice.channel), verses.collect())
    };
    let code_page_remark = code_page.filter(|_| !is_ascii).map(code_page_remark);
    Ok(WordsByVoice { voices: sung.into_iter().map(verses).collect(), code_page_remark })
}

pub fn code_page_remark(page: &str) -> String {
    format!("its words are not Unicode, and are read as {page}")
}

/// At least one, and the name of their code page if that had to be guessed.
fn streams(
    song: &Song,
    voices: &[Voice],
) -> Result<(Vec<Stream>, Option<&'static str>), WordsError> {
    if song.has_too_much_text {
        return Err(WordsError::TooMuchText);
    }
    let events = &song.texts;
    let pieces: Vec<&[u8]> = events.iter().map(|(_, event)| &*event.bytes).collect();
    let (texts, code_page) = decode_pieces(&pieces);
    Ok((selection::sung(events, &texts, voices).ok_or(WordsError::NoWords)?, code_page))
}

fn timed(
    fragments: &[Fragment],
    melody: Option<&Voice>,
    language: Option<Language>,
) -> Vec<TimedSyllable> {
    let mut syllables = joining::syllables(fragments, language);
    if let Some(melody) = melody {
        syllables = melody::set(syllables, &melody.notes);
    }
    if !fragments.iter().any(|fragment| fragment.after.line) {
        joining::break_lines(&mut syllables);
    }
    syllables
}

/// Whether one of `times`, which are in order, is at `seconds`.
fn is_at_any(times: &[f64], seconds: f64) -> bool {
    let first = times.partition_point(|&time| time < seconds - AT_NOTE_S);
    times.get(first).is_some_and(|&time| time <= seconds + AT_NOTE_S)
}
