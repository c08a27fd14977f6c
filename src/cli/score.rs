//! `glottis score`: the parts, notes and words that `render` would sing.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::cast::{Cast, CastArgs, Casting, Singer};
use super::console;
use super::song::{self, Setting, SongArgs};
use super::sound::SoundArgs;
use super::words::WordsArgs;
use crate::articulation::Syllable;
use crate::files::score::{self, Music};
use crate::score::{Note, Part, Tone};

const EXAMPLES: &str = "\
Examples:
  glottis score anthem.mxl
  glottis score anthem.mxl --part Alto --verse 2 --bars 9-16
  glottis score song.ustx --json";

/// Lists the parts of a score, with the notes and words that `render` would sing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Score {
    /// MusicXML (also .mxl), MIDI, UST or USTX, or - for standard input
    #[arg(value_name = "SCORE")]
    score: PathBuf,

    /// Prints a list with an object for each part
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    sound: SoundArgs,

    #[command(flatten)]
    lyrics: WordsArgs,

    #[command(flatten)]
    cast: CastArgs,
}

impl Score {
    pub fn run(self) -> anyhow::Result<()> {
        let (file, reading) = (self.score.as_path(), self.cast.reading(&self.lyrics));
        let preset = &self.sound.preset()?;
        let music = console::print_warnings(score::read(file, reading)?);
        let is_midi = matches!(music, Music::Midi(_));
        let score = match music {
            Music::Score(score) => score,
            Music::Midi(song) => {
                let (patch, set) = (&preset.patch, &self.sound.set_params());
                let setting = Setting { patch, set, has_tuning: false, file };
                SongArgs::default().score_of(song, &setting, reading)?
            }
        };
        let casting = Casting { file, sound: &self.sound, preset, lyrics: &self.lyrics, is_midi };
        let cast = self.cast.cast(score, &casting)?;
        song::warn_if_empty(&cast.score, file);
        console::print(if self.json { format!("{:#}\n", list(&cast)) } else { table(&cast) })
    }
}

/// Each tone of each note, in order of time.
fn tones(part: &Part) -> Vec<(&Note, &Tone)> {
    let mut tones: Vec<_> =
        part.notes().flat_map(|note| note.tones.iter().map(move |tone| (note, tone))).collect();
    tones.sort_by(|a, b| a.0.start_s.total_cmp(&b.0.start_s));
    tones
}

fn ipa(note: &Note) -> String {
    note.syllable.as_ref().map(Syllable::ipa).unwrap_or_default()
}

fn list(Cast { score, singers }: &Cast) -> Value {
    let rounded = |seconds: f64| (seconds * 1e6).round() / 1e6;
    let note = |(note, tone): (&Note, &Tone)| {
        json!({
            "start": rounded(note.start_s),
            "length": rounded(note.release_s(tone) - note.start_s),
            "key": tone.key(),
            "text": note.text,
            "ipa": ipa(note),
            "bar": score.bar_at(note.start_s),
        })
    };
    let part = |(part, singer): (&Part, &Singer)| {
        let notes: Value = tones(part).into_iter().map(note).collect();
        json!({ "name": part.name, "number": singer.number, "preset": singer.preset, "notes": notes })
    };
    score.parts.iter().zip(singers).map(part).collect()
}

/// A hyphen marks a syllable that goes on with a word, and `_` a note that holds a vowel.
fn table(Cast { score, singers }: &Cast) -> String {
    const NAMES: [&str; 12] = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
    let row = |(note, tone): (&Note, &Tone)| {
        let text = match (note.text.replace(char::is_control, " "), &note.syllable) {
            (text, None) => text,
            (text, _) if text.is_empty() => "_".to_owned(),
            (text, Some(syllable)) if syllable.starts_word => text,
            (text, _) => format!("-{text}"),
        };
        [
            score.bar_at(note.start_s).map(|bar| bar.to_string()).unwrap_or_default(),
            format!("{:.3}", note.start_s),
            format!("{:.3}", note.release_s(tone) - note.start_s),
            format!("{}{}", NAMES[usize::from(tone.key() % 12)], i32::from(tone.key() / 12) - 1),
            text,
            ipa(note),
        ]
    };
    let part = |(part, Singer { number, preset, .. }): (&Part, &Singer)| {
        let header = ["Bar", "Start", "Length", "Note", "Text", "IPA"].map(String::from);
        let rows: Vec<_> = [header].into_iter().chain(tones(part).into_iter().map(row)).collect();
        format!("Part {number}: {}, sung by {preset}\n{}", part.name, console::columns(&rows))
    };
    score.parts.iter().zip(singers).map(part).collect::<Vec<_>>().join("\n")
}
