//! Sings a short phrase into a WAV file, with the engine alone.
//!
//! ```sh
//! cargo run --no-default-features --example sing -- phrase.wav
//! ```

use std::error::Error;

use glottis::{Engine, Event, NoteName, Notes, Param, Patch};
use hound::{SampleFormat, WavSpec, WavWriter};

const SAMPLE_RATE: u32 = 48_000;
/// 10 ms.
const BLOCK: usize = 480;

/// Each note's MIDI key, its length in blocks, and how open its vowel is, from 0 to 100.
const PHRASE: [(u8, usize, f32); 4] =
    [(57, 40, 10.0), (60, 40, 50.0), (64, 40, 100.0), (62, 120, 60.0)];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("name the WAV file to write")?;
    let spec = WavSpec {
        channels: 2,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut wav = WavWriter::create(path, spec)?;
    let mut write_block = |engine: &mut Engine| {
        let (mut left, mut right) = ([0.0; BLOCK], [0.0; BLOCK]);
        engine.render(&mut left, &mut right);
        left.into_iter()
            .zip(right)
            .flat_map(<[f32; 2]>::from)
            .try_for_each(|sample| wav.write_sample(sample))
    };

    let mut patch = Patch::default();
    patch.set_text("phonation", "breathy")?;
    patch.set(Param::Singers, 4.0);
    let mut engine = Engine::new(SAMPLE_RATE as f32, &patch)?;

    for (key, blocks, openness) in PHRASE {
        engine.set(Param::VowelOpen, openness);
        engine
            .handle(Event::NoteOn { note: NoteName { channel: 0, key, id: None }, velocity: 0.8 });
        for _ in 0..blocks {
            write_block(&mut engine)?;
        }
        engine.handle(Event::NoteOff(Notes::key(0, key)));
    }
    while !engine.is_silent() {
        write_block(&mut engine)?;
    }
    Ok(wav.finalize()?)
}
