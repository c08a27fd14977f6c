//! The lyrics, the place in them and the notes of the song, as a project, the editor and the audio thread share them.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

use super::mailbox::Mailbox;
use super::transport::Playhead;
use crate::editor::TypedLyrics;
use crate::engine::{Engine, Seek, SongMap};

pub struct SharedLyrics {
    text: Mailbox<TypedLyrics>,
    /// One more than the syllable that the editor has asked for, or else 0 or [`RESTART`].
    request: AtomicUsize,
    /// Only the audio thread writes to a map, so any other change is a new one.
    song: Mailbox<SongMap>,
}

impl Default for SharedLyrics {
    fn default() -> Self {
        let (text, request, song) = <(_, _, Mailbox<_>)>::default();
        song.send(SongMap::default());
        Self { text, request, song }
    }
}

const RESTART: usize = usize::MAX;

impl SharedLyrics {
    pub fn get(&self) -> Arc<TypedLyrics> {
        self.text.latest().unwrap_or_default()
    }

    /// Reads a text on this thread, and sings it from the next block on.
    pub fn set(&self, text: &str) {
        if self.get().text != text {
            self.text.send(TypedLyrics::new(text));
        }
    }

    pub fn song(&self) -> Arc<SongMap> {
        self.song.latest().unwrap_or_default()
    }

    pub fn set_song(&self, song: SongMap) {
        self.song.send(song);
    }

    /// Goes back to where a new instance would start.
    pub fn restart(&self) {
        self.request.store(RESTART, SeqCst);
    }

    pub fn go_to(&self, syllable: usize) {
        self.request.store(syllable + 1, SeqCst);
    }

    /// The syllable that was asked for, until the audio thread has gone there.
    pub fn requested(&self) -> Option<usize> {
        Some(self.request.load(SeqCst)).filter(|&request| request != RESTART)?.checked_sub(1)
    }

    /// Posts all for a new engine. Not for the audio thread.
    pub fn resend(&self) {
        self.text.resend();
        self.song.resend();
        self.request.store(0, SeqCst);
    }

    /// Hands what is new to the engine, and returns whether there was any. `in_use` holds the text
    /// that the engine sings, so that the mailbox keeps it.
    pub fn update(
        &self,
        engine: &mut Engine,
        playhead: &mut Playhead,
        in_use: &mut Option<Arc<TypedLyrics>>,
    ) -> bool {
        // A request is taken first, so that it never comes before the text that it is meant for.
        let (request, typed) = (self.request.swap(0, SeqCst), self.text.receive());
        let is_new = request != 0 || typed.is_some();
        if let Some(typed) = typed {
            engine.edit_lyrics(typed.lyrics.clone());
            *in_use = Some(typed);
        }
        if let Some(song) = self.song.receive() {
            engine.attach_song_map(song);
            playhead.forget();
        }
        match request {
            0 => {}
            RESTART => {
                engine.seek(None, Seek::Anchor);
                // If the song is playing, the place is then found as after a jump.
                playhead.forget();
            }
            _ => engine.seek(None, Seek::Syllable(request - 1)),
        }
        is_new
    }
}
