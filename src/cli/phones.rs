//! `glottis phones`: how a text is split into notes and pronounced.

use clap::{ArgGroup, Args};
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

use super::console;
use super::lyrics::LyricsArgs;
use crate::text::Lyrics;

const EXAMPLES: &str = "\
Examples:
  glottis phones \"Twinkle, twinkle, little star\"
  glottis phones \"ev-ry glo-_-ri-a, read[r eh d]\" --json
  glottis phones \"Gloria in excelsis Deo\" --language la
  glottis phones --lyrics-file song.txt";

/// Shows the syllable and the phones that each note of a text will sing
#[derive(Args)]
#[command(after_help = EXAMPLES)]
#[command(group(ArgGroup::new("words").required(true).args(["text", "lyrics", "lyrics_file"])))]
pub struct Phones {
    /// The words
    #[arg(value_name = "TEXT")]
    text: Vec<String>,

    #[command(flatten)]
    lyrics: LyricsArgs,

    /// Prints a list with an object for each note
    #[arg(long)]
    json: bool,
}

impl Phones {
    pub fn run(self) -> anyhow::Result<()> {
        let lyrics = match self.lyrics.read()? {
            Some(lyrics) => lyrics,
            None => self.lyrics.read_text(&self.text.join(" "))?,
        };
        if lyrics.is_empty() {
            console::warn("the text has no words to sing");
        }
        console::print(if self.json { format!("{:#}\n", list(&lyrics)) } else { table(&lyrics) })
    }
}

fn list(lyrics: &Lyrics) -> Value {
    lyrics.notes().iter().map(|note| json!({ "text": note.text, "ipa": note.ipa() })).collect()
}

/// A row for each note. A hyphen marks a syllable that goes on with a word.
fn table(lyrics: &Lyrics) -> String {
    let mut rows = vec![["Note", "Line", "Text", "IPA"].map(String::from)];
    for (index, note) in lyrics.notes().iter().enumerate() {
        let text = match String::from_iter(note.text.nfc()).replace(char::is_control, " ") {
            text if text.is_empty() => "_".to_owned(),
            text if note.syllable.starts_word => text,
            text => format!("-{text}"),
        };
        let line = if note.starts_phrase { note.line.to_string() } else { String::new() };
        rows.push([(index + 1).to_string(), line, text, note.ipa()]);
    }
    console::columns(&rows)
}
