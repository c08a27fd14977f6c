//! The engine as a WebAssembly module that needs nothing from its host. `sing.mjs` plays it.

use glottis::{Engine, Event, Lyrics, NoteName, Notes, Param, Patch};

/// The block of an audio worklet.
const BLOCK: usize = 128;

/// An engine, and the memory through which JavaScript passes text and samples.
pub struct Voice {
    engine: Engine,
    text: Vec<u8>,
    block: [[f32; BLOCK]; 2],
}

/// A voice, or null if the engine does not run at this rate.
#[unsafe(no_mangle)]
pub extern "C" fn voice_new(sample_rate: f32) -> Option<Box<Voice>> {
    let engine = Engine::new(sample_rate, &Patch::default()).ok()?;
    Some(Box::new(Voice { engine, text: Vec::new(), block: [[0.0; BLOCK]; 2] }))
}

/// Ends a voice.
#[unsafe(no_mangle)]
pub extern "C" fn voice_free(_voice: Option<Box<Voice>>) {}

/// Room for so many bytes of UTF-8, which the next call that takes text will read.
#[unsafe(no_mangle)]
pub extern "C" fn voice_text(voice: &mut Voice, bytes: usize) -> *mut u8 {
    voice.text.resize(bytes, 0);
    voice.text.as_mut_ptr()
}

/// Takes the text as the words to sing. Returns whether they can be sung.
#[unsafe(no_mangle)]
pub extern "C" fn voice_set_lyrics(voice: &mut Voice) -> bool {
    let lyrics = Lyrics::new(&String::from_utf8_lossy(&voice.text));
    lyrics.map(|lyrics| voice.engine.set_lyrics(lyrics)).is_ok()
}

/// Sets the parameter whose ID is the text. Returns whether there is one.
#[unsafe(no_mangle)]
pub extern "C" fn voice_set(voice: &mut Voice, value: f32) -> bool {
    let param = Param::from_id(&String::from_utf8_lossy(&voice.text));
    param.map(|param| voice.engine.set(param, value)).is_some()
}

/// Plays a key so many samples from now, and for so many.
#[unsafe(no_mangle)]
pub extern "C" fn voice_play(voice: &mut Voice, key: u8, delay: u32, length: u32) {
    let note = NoteName { channel: 0, key, id: None };
    voice.engine.schedule(Event::NoteOn { note, velocity: 0.8 }, delay);
    voice.engine.schedule(Event::NoteOff(Notes::key(0, key)), delay.saturating_add(length));
}

/// The next block of the left channel and then of the right, or null once all is silent.
#[unsafe(no_mangle)]
pub extern "C" fn voice_render(voice: &mut Voice) -> Option<&[[f32; BLOCK]; 2]> {
    if voice.engine.is_silent() {
        return None;
    }
    let [left, right] = &mut voice.block;
    voice.engine.render(left, right);
    Some(&voice.block)
}
