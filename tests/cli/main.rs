//! The `glottis` command, run as its users run it.

mod analysis;
#[path = "../formats/fingerprint.rs"]
mod fingerprint;
mod general_midi;
mod limits;
mod listings;
mod lyrics;
mod matching;
#[path = "../sound/measure.rs"]
mod measure;
mod output;
mod phones;
mod pitch_tracks;
mod presets;
mod pulse;
mod released;
mod render;
mod scores;
mod song;
mod sound;
mod speech;
mod standard_input;
mod stimuli;
mod studio;
mod test_files;
mod tunings;
mod voices;
#[cfg(windows)]
mod windows;
