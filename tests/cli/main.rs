//! The `glottis` command, run as its users run it.

mod analysis;
#[path = "../formats/fingerprint.rs"]
mod fingerprint;
mod limits;
mod listings;
mod lyrics;
mod matching;
#[path = "../sound/measure.rs"]
mod measure;
mod output;
mod phones;
mod presets;
mod pulse;
mod released;
mod render;
mod song;
mod sound;
mod speech;
mod stimuli;
mod studio;
mod test_files;
mod tunings;
