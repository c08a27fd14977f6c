//! The options that put other words, or none, in the place of a song's own.

use std::ops::Deref;

use anyhow::Result;
use clap::Args;

use super::console;
use super::lyrics::LyricsArgs;
use crate::text::Lyrics;

#[derive(Args)]
pub struct WordsArgs {
    #[command(flatten)]
    lyrics: LyricsArgs,

    /// Sings the preset's vowel, with no words
    #[arg(long, conflicts_with_all = ["lyrics", "lyrics_file"])]
    pub no_lyrics: bool,
}

impl Deref for WordsArgs {
    type Target = LyricsArgs;

    fn deref(&self) -> &LyricsArgs {
        &self.lyrics
    }
}

impl WordsArgs {
    /// The words that take the place of the file's or the preset's.
    pub fn given(&self) -> Result<Option<Lyrics>> {
        if self.no_lyrics {
            return Ok(Some(Lyrics::default()));
        }
        let lyrics = self.read()?;
        if lyrics.as_ref().is_some_and(Lyrics::is_empty) {
            console::warn("the lyrics have no words, so the preset's vowel is sung");
        }
        Ok(lyrics)
    }
}

/// Warns if a part has more or fewer notes than a text has syllables.
pub fn warn_of_mismatch(part: &str, notes: usize, syllables: usize) {
    let plural =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let outcome = if notes > syllables { "the text starts again" } else { "the rest is not sung" };
    if notes != syllables && notes.min(syllables) > 0 {
        let (notes, syllables) = (plural(notes, "note"), plural(syllables, "syllable"));
        console::warn(format_args!(
            "{part} has {notes} and the lyrics have {syllables}, so {outcome}"
        ));
    }
}
