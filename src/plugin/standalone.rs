//! The plugin as a program of its own, on the framework's audio and MIDI backends.

use std::sync::OnceLock;

use nice_plug::wrapper::standalone::nice_export_standalone_with_args;

use super::Glottis;
use crate::files::preset::Preset;

/// The framework makes the plugin with `Default`, so this is the only way to hand it a sound.
pub(super) static OPENING_PRESET: OnceLock<Preset> = OnceLock::new();
pub(super) static ON_OPEN: OnceLock<fn()> = OnceLock::new();

/// Plays until the window is closed, with the options of the framework's own command line.
/// Returns false if it could not start, after logging why.
///
/// The framework takes over Ctrl-C and then ignores it. `on_open` is called after that, as the
/// window opens, and can take it back.
pub fn run(preset: Preset, options: Vec<String>, on_open: fn()) -> bool {
    OPENING_PRESET.get_or_init(|| preset);
    ON_OPEN.get_or_init(|| on_open);
    let arguments = std::iter::once("glottis".to_owned()).chain(options);
    nice_export_standalone_with_args::<Glottis, _>(arguments)
}

/// The names of the system's MIDI inputs. A system without MIDI has none.
pub fn midi_inputs() -> Vec<String> {
    let Ok(midi) = midir::MidiInput::new("Glottis") else { return Vec::new() };
    midi.ports().iter().filter_map(|port| midi.port_name(port).ok()).collect()
}
