//! What the editor needs from the instrument around it.

use std::sync::Arc;

use crate::engine::{Param, SongMap, TextPlace};
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::text::{Lyrics, LyricsError};

/// A key going down, in MIDI's numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct KeyPress {
    pub key: u8,
    /// From 1 to 127.
    pub velocity: u8,
}

/// A text as it was typed, with what it sings. One that is refused is kept, and sings no words.
#[derive(Debug, Default)]
pub struct TypedLyrics {
    pub text: String,
    pub lyrics: Lyrics,
    pub error: Option<LyricsError>,
}

impl TypedLyrics {
    pub fn new(text: &str) -> Self {
        let read = Lyrics::new(text);
        let error = read.as_ref().err().cloned();
        Self { text: text.to_owned(), lyrics: read.unwrap_or_default(), error }
    }
}

/// The instrument behind the editor. Values are in the parameter's own unit.
pub trait Host: Send + Sync {
    /// The value without the host's modulation. It may follow [`Self::set`] some blocks late, and
    /// differ from what was set by a rounding error.
    fn value(&self, param: Param) -> f32;
    fn begin(&self, param: Param);
    fn set(&self, param: Param, value: f32);
    fn end(&self, param: Param);

    fn preset_name(&self) -> String;
    fn set_preset_name(&self, name: &str);

    fn tuning(&self) -> TuningSource;
    /// If the source is bad, the old tuning stays.
    fn set_tuning(&self, source: TuningSource) -> Result<(), FileError>;

    fn lyrics(&self) -> Arc<TypedLyrics>;
    /// The place in the text stays where it is.
    fn set_lyrics(&self, text: &str);
    fn text_place(&self) -> TextPlace;
    /// Makes this syllable the next to be sung.
    fn go_to_syllable(&self, index: usize);

    /// The notes that have been heard from the host.
    fn song(&self) -> Arc<SongMap>;
    fn forget_song(&self);
    /// The beat that is being heard, while the song plays.
    fn playhead(&self) -> Option<f64>;

    fn clipboard(&self) -> Option<String>;

    /// Presses a key of the on-screen keyboard and releases the one before. `None` only releases.
    fn hold_key(&self, press: Option<KeyPress>);
    /// Ends all notes and lifts all pedals.
    fn silence(&self);
}
