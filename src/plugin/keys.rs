//! Passes the editor's keyboard and panic button to the audio thread.
//!
//! They pass as states and not through a queue, so nothing can fill up and lose a note-off.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU16};

use nice_plug::prelude::control_change::{DAMPER_PEDAL, SUSTENUTO};

use crate::editor::KeyPress;
use crate::engine::{Engine, Event, NoteName, Notes};

/// Note IDs count down from here, in the range that VST3 keeps for a plugin's own notes.
const FIRST_ID: i32 = -1000;

#[derive(Default)]
pub struct EditorKeys {
    /// The key and velocity of a press that has yet to be played, or zero.
    pending_press: AtomicU16,
    is_held: AtomicBool,
    is_panic: AtomicBool,
}

impl EditorKeys {
    pub fn hold(&self, press: Option<KeyPress>) {
        self.is_held.store(press.is_some(), SeqCst);
        if let Some(KeyPress { key, velocity }) = press {
            self.pending_press.store(u16::from_le_bytes([key, velocity]), SeqCst);
        }
    }

    pub fn silence(&self) {
        self.is_panic.store(true, SeqCst);
    }

    /// Forgets a press that came while there was no engine to play it.
    pub fn clear_pending(&self) {
        self.pending_press.store(0, SeqCst);
    }

    /// Whether the panic button has been pressed since the last call.
    pub fn take_panic(&self) -> bool {
        self.is_panic.swap(false, SeqCst)
    }

    /// Plays what has happened since the last block. `down` is the key that the engine holds.
    pub fn play(&self, engine: &mut Engine, down: &mut Option<u8>) {
        let release = |engine: &mut Engine, key: Option<u8>| {
            if let Some(key) = key {
                engine.handle(Event::NoteOff(Notes { id: Some(id(key)), ..Notes::ALL }));
            }
        };
        let [key, velocity] = self.pending_press.swap(0, SeqCst).to_le_bytes();
        if velocity > 0 {
            release(engine, down.take_if(|down| *down == key));
            let note = NoteName { channel: 0, key, id: Some(id(key)) };
            engine.handle(Event::NoteOn { note, velocity: f32::from(velocity) / 127.0 });
            // The old key comes up after the new one is down, so that sliding along is legato.
            release(engine, down.replace(key));
        } else if !self.is_held.load(SeqCst) {
            release(engine, down.take());
        }
    }
}

/// Ends all notes and lifts all pedals.
pub fn panic(engine: &mut Engine) {
    engine.handle(Event::Choke(Notes::ALL));
    for channel in 0..16 {
        for number in [DAMPER_PEDAL, SUSTENUTO] {
            engine.handle(Event::Controller { channel, number, value: 0.0 });
        }
    }
}

/// Whether the editor played this note, so that the host has never heard of it.
pub fn is_editor_note(note: NoteName) -> bool {
    note.id == Some(id(note.key))
}

fn id(key: u8) -> i32 {
    FIRST_ID - i32::from(key)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Patch;

    /// Whether there is still sound after two seconds.
    fn sounds_on(keys: &EditorKeys, engine: &mut Engine, down: &mut Option<u8>) -> bool {
        for _ in 0..20 {
            keys.play(engine, down);
            engine.render(&mut [0.0; 800], &mut [0.0; 800]);
        }
        !engine.is_silent()
    }

    #[test]
    fn keys_sound_while_held_and_leave_the_hosts_note_of_the_same_key_alone() {
        let (keys, down) = (EditorKeys::default(), &mut None);
        let engine = &mut Engine::new(8000.0, &Patch::default()).unwrap();
        for key in [60, 60, 62] {
            keys.hold(Some(KeyPress { key, velocity: 100 }));
            assert!(sounds_on(&keys, engine, down));
        }
        keys.hold(None);
        assert!(!sounds_on(&keys, engine, down));

        engine.handle(Event::from_midi(&[0x90, 64, 100]).unwrap());
        keys.hold(Some(KeyPress { key: 64, velocity: 100 }));
        keys.hold(None);
        assert!(sounds_on(&keys, engine, down));
    }

    #[test]
    fn panic_ends_the_notes_and_lifts_the_pedal() {
        let (keys, down) = (EditorKeys::default(), &mut None);
        let engine = &mut Engine::new(8000.0, &Patch::default()).unwrap();
        engine.handle(Event::from_midi(&[0xb5, 64, 127]).unwrap());
        engine.handle(Event::from_midi(&[0x95, 60, 100]).unwrap());
        keys.silence();
        assert!(keys.take_panic() && !keys.take_panic());
        panic(engine);
        assert!(!sounds_on(&keys, engine, down));
        engine.handle(Event::from_midi(&[0x95, 60, 100]).unwrap());
        engine.handle(Event::from_midi(&[0x85, 60, 0]).unwrap());
        assert!(!sounds_on(&keys, engine, down));
    }
}
