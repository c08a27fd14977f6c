//! Sings a few words into a WAV file, with the engine alone.
//!
//! ```sh
//! cargo run --no-default-features --example sing -- phrase.wav
//! ```

use std::error::Error;

use glottis::{Engine, Event, Lyrics, NoteName, Notes, Param, Patch};
use hound::{SampleFormat, WavSpec, WavWriter};

const SAMPLE_RATE: u32 = 48_000;
const BLOCK: usize = 128;
/// In samples.
const BEAT: u32 = SAMPLE_RATE / 2;

const WORDS: &str = "Sing to the morning";
/// Each note's MIDI key, and its length in beats.
const PHRASE: [(u8, u32); 5] = [(57, 1), (60, 1), (62, 1), (64, 2), (62, 2)];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name the WAV file to write")?;
    let mut engine = Engine::new(SAMPLE_RATE as f32, &Patch::default())?;
    engine.set(Param::Singers, 4.0);
    engine.set_lyrics(Lyrics::new(WORDS)?);

    // Notes that are known ahead have their consonants before the beat.
    let mut start = BEAT;
    for (key, beats) in PHRASE {
        let note = NoteName { channel: 0, key, id: None };
        engine.schedule(Event::NoteOn { note, velocity: 0.8 }, start);
        start += beats * BEAT;
        engine.schedule(Event::NoteOff(Notes::key(0, key)), start);
    }

    let spec = WavSpec {
        channels: 2,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut wav = WavWriter::create(path, spec)?;
    let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
    while !engine.is_silent() {
        engine.render(&mut left, &mut right);
        for sample in left.into_iter().zip(right).flat_map(<[f32; 2]>::from) {
            wav.write_sample(sample)?;
        }
    }
    Ok(wav.finalize()?)
}
