//! A song as a score: a part for each channel of each track, with the words that belong to it.

use std::collections::{BTreeMap, HashMap};

use super::words::{self, TimedSyllable, WordsError};
use super::{Kind, Song, Track};
use crate::engine::{Event, cc};
use crate::files::text::decode_pieces;
use crate::score::{Bar, MAX_NOTES, Note, Part, Reading, Role, Score, Tone, no_such_verse};
use crate::text::underlay::{NoteText, Underlay};

/// General MIDI's choir, "ooh", synthetic voice and lead voice.
const VOICE_PROGRAMS: [u8; 4] = [52, 53, 54, 85];
/// The controllers that a part keeps. Its place, its pedals and its words are the score's.
const KEPT_CONTROLLERS: [u8; 10] = [
    cc::WHEEL,
    cc::BREATH,
    cc::VOLUME,
    cc::EXPRESSION,
    cc::DATA,
    cc::DATA_FINE,
    cc::NRPN,
    cc::NRPN_FINE,
    cc::RPN,
    cc::RPN_FINE,
];
/// More controllers than this in all parts together are left out.
const MAX_CONTROLS: usize = 2_000_000;
const MAX_PARTS: usize = 512;

const NO_MELODY: &str = "no part has notes at the times of its words, so they are left out";

/// A track and a channel.
type Source = (Track, u8);

impl Song {
    /// Whether it has words. The error says why those that it has cannot be sung.
    pub fn has_sung_words(&self) -> Result<bool, String> {
        match words::by_voice(self, None) {
            Ok(words) if words.voices.is_empty() && self.has_notes() => Err(NO_MELODY.to_owned()),
            Ok(words) => Ok(!words.voices.is_empty()),
            Err(WordsError::NoWords) => Ok(false),
            Err(error) => Err(format!("{error}, so they are left out")),
        }
    }

    /// The score, and what the user should know of it. The notes must be [paired](Self::pair_notes), [track by track](Self::part_tracks).
    pub fn score(&self, reading: Reading) -> Result<(Score, Vec<String>), String> {
        let mut lines = self.lines()?;
        let (mut remarks, mut verse_count) = (Vec::new(), 0);
        match words::by_voice(self, reading.language) {
            Ok(found) => {
                for (source, verses) in &found.voices {
                    verse_count = verse_count.max(verses.len());
                    let verse = verses.get(reading.verse.unwrap_or(1) - 1).unwrap_or(&verses[0]);
                    lines.get_mut(source).into_iter().for_each(|line| set_words(line, verse));
                }
                remarks.extend(found.code_page_remark);
                remarks.extend(found.voices.is_empty().then(|| NO_MELODY.to_owned()));
            }
            Err(WordsError::NoWords) => {}
            Err(error) => remarks.push(format!("{error}, so they are left out")),
        }
        match reading.verse {
            Some(verse) if verse > verse_count => return Err(no_such_verse(verse, verse_count)),
            None if verse_count > 1 => {
                remarks.push(format!("it has {verse_count} verses at once: --verse picks another"));
            }
            _ => {}
        }
        let bars =
            (1..).zip(&self.bars).map(|(number, &start_s)| Bar { number, start_s }).collect();
        let (parts, seconds, opening_tempo) = (self.parts(lines), self.seconds, self.opening_tempo);
        Ok((Score { parts, bars, seconds, opening_tempo, language: None }, remarks))
    }

    fn lines(&self) -> Result<BTreeMap<Source, Vec<Note>>, String> {
        let (mut lines, mut count) = (BTreeMap::<Source, Vec<Note>>::new(), 0);
        // By track, channel and key: the line, the note and the tone that sound.
        let mut sounding = HashMap::new();
        for &(seconds, message, track) in &self.messages {
            let (Kind::On { channel, key } | Kind::Off { channel, key }) = Kind::of(message) else {
                continue;
            };
            let name = (track, channel, key);
            if let Some((source, note, tone)) = sounding.remove(&name) {
                lines.entry(source).and_modify(|line| {
                    let (note, tone): (usize, usize) = (note, tone);
                    line[note].tones[tone].end_s = seconds;
                });
            }
            if !super::is_note_on(message) {
                continue;
            }
            let line = lines.entry((track, channel)).or_default();
            if line.last().is_none_or(|last| seconds - last.start_s > words::CHORD_GAP_S) {
                let velocity = Some(f32::from(message[2]) / 127.0);
                line.push(Note { start_s: seconds, velocity, ..Note::default() });
            }
            let note = line.len() - 1;
            sounding.insert(name, ((track, channel), note, line[note].tones.len()));
            line[note].tones.push(Tone { pitch: key.into(), end_s: self.seconds });
            count += 1;
            if count > MAX_NOTES || lines.len() > MAX_PARTS {
                return Err(format!(
                    "has more than the limit of {MAX_NOTES} notes or {MAX_PARTS} parts"
                ));
            }
        }
        Ok(lines)
    }

    fn parts(&self, lines: BTreeMap<Source, Vec<Note>>) -> Vec<Part> {
        // A track's own program counts before that of another track on its channel.
        let (mut programs, mut controls) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for &(seconds, message, track) in &self.messages {
            let channel = (self.port(track), message[0] & 0x0f);
            if let Kind::Program { program, .. } = Kind::of(message) {
                for owner in [Some(track), None] {
                    programs.entry((owner, channel)).or_insert(program);
                }
            }
            let event = Event::from_midi(&message).and_then(on_first_channel);
            controls.entry(channel).or_default().extend(event.map(|event| (seconds, event)));
        }
        let channel = |(track, channel): Source| (self.port(track), channel);
        let program = |source: Source| {
            let of = |owner| programs.get(&(owner, channel(source))).copied();
            of(Some(source.0)).or(of(None)).unwrap_or(0)
        };
        let has_words = |line: &[Note]| line.iter().any(|note| note.underlay.text().is_some());
        let melody = lines.iter().find(|(_, line)| has_words(line)).map(|(&it, _)| program(it));
        let (names, _) = decode_pieces(&self.names.iter().map(|it| &**it).collect::<Vec<_>>());
        let sources: Vec<_> = lines.keys().copied().collect();
        let mut room = MAX_CONTROLS;

        let part = |(source @ (track, number), line): (Source, Vec<Note>)| {
            let own = names.get(usize::from(track) - 1).map(|it| it.replace(char::is_control, " "));
            let own = own.map(|name| name.trim().to_owned()).filter(|name| !name.is_empty());
            let is_alone = sources.iter().filter(|other| other.0 == track).count() == 1;
            let name = match own {
                _ if !is_alone && sources[0].0 == sources[sources.len() - 1].0 => {
                    format!("Channel {}", number + 1)
                }
                own if is_alone => own.unwrap_or(format!("Track {track}")),
                own => {
                    format!("{} channel {}", own.unwrap_or(format!("Track {track}")), number + 1)
                }
            };
            let is_voice = |program: u8| VOICE_PROGRAMS.contains(&program);
            let role = match (Role::of_name(&name), program(source), melody) {
                (Role::Voice, 32..=39 | 43, _) => Role::Instrument,
                (Role::Unknown, own, Some(melody)) if is_voice(own) && is_voice(melody) => {
                    Role::Voice
                }
                (Role::Unknown, own, Some(melody)) if own != melody && !is_voice(own) => {
                    Role::Instrument
                }
                (named, ..) => named,
            };
            let controls = controls.get(&channel(source)).map_or(&[][..], Vec::as_slice);
            let controls = controls[..controls.len().min(room)].to_vec();
            room -= controls.len();
            Part { name, role, lines: vec![line], controls, ..Part::default() }
        };
        lines.into_iter().map(part).collect()
    }
}

fn on_first_channel(event: Event) -> Option<Event> {
    match event {
        Event::Controller { number, value, .. } if KEPT_CONTROLLERS.contains(&number) => {
            Some(Event::Controller { channel: 0, number, value })
        }
        Event::Bend { value, .. } => Some(Event::Bend { channel: 0, value }),
        Event::Pressure { value, .. } => Some(Event::Pressure { channel: 0, value }),
        _ => None,
    }
}

/// A syllable that has no note of its own shares that of the one before.
fn set_words(line: &mut [Note], syllables: &[TimedSyllable]) {
    let mut last = None::<usize>;
    for held in syllables.chunk_by(|_, next| next.text.is_empty()) {
        let (first, end) = (&held[0], &held[held.len() - 1]);
        let own = line.partition_point(|note| note.start_s < first.seconds);
        let Some(at) = Some(own).filter(|_| first.has_note).or(last).filter(|_| !first.is_filler)
        else {
            continue;
        };
        let Some(Note { underlay, .. }) = line.get_mut(at) else { continue };
        let before = underlay.text().map_or(String::new(), |before| {
            before.text.clone() + if before.ends_word == Some(false) { "" } else { " " }
        });
        *underlay = Underlay::Text(NoteText {
            text: before + &first.text,
            ends_word: Some(end.ends_word),
            ends_line: end.ends_line,
            ..NoteText::default()
        });
        let melisma = line[at + 1..].iter_mut().take(held.len() - 1).filter(|_| first.has_note);
        melisma.for_each(|note| note.underlay = Underlay::Next);
        last = Some(at);
    }
}
