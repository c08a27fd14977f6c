//! Makes the manual's sound examples. They are 16-bit WAV at 32 kHz, which keeps them small.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

use crate::cargo;

const FOLDER: &str = "docs/sounds";
const SAMPLE_RATE: u32 = 32_000;
/// 1 dB below full scale.
const PEAK: f32 = 0.89;
const FADE_FRAMES: f32 = 0.3 * SAMPLE_RATE as f32;

const SONG: &str = "assets/demo.mid";
const HYMN: &str = "assets/morning.musicxml";

/// One run of `glottis render`: its options, and how many seconds of it are kept.
type Take<'a> = (&'a [&'a str], f32);

pub fn make() -> Result<()> {
    fs::create_dir_all(FOLDER)?;
    write("soloist", 1, &[(&[SONG, "--part=Tenor", "--preset=Baritone", "--bars=1-4"], 10.3)])?;
    write("choir", 2, &[(&[HYMN, "--preset=Chamber Choir", "--bars=1-2"], 5.8)])?;
    let qualities = ["Tense", "Modal", "Breathy", "Whispery"].map(|preset| {
        [
            HYMN,
            "--part=Tenor",
            "--bars=1",
            "--tempo=120",
            "--lyrics=Hear how I sing",
            "--preset",
            preset,
        ]
    });
    write("voice-qualities", 1, &qualities.each_ref().map(|options| (options.as_slice(), 2.3)))
}

fn write(name: &str, channels: u16, takes: &[Take]) -> Result<()> {
    let mut samples = Vec::new();
    for &(options, seconds) in takes {
        let mut frames = render(options)?;
        frames.truncate((seconds * SAMPLE_RATE as f32) as usize);
        for (&[left, right], frames_left) in frames.iter().zip((0..frames.len()).rev()) {
            let fade = (frames_left as f32 / FADE_FRAMES).min(1.0);
            match channels {
                1 => samples.push(fade * (left + right)),
                _ => samples.extend([fade * left, fade * right]),
            }
        }
    }
    let peak = samples.iter().fold(f32::MIN_POSITIVE, |peak, sample| sample.abs().max(peak));
    let path = Path::new(FOLDER).join(name).with_extension("wav");
    let sample_format = SampleFormat::Int;
    let spec = WavSpec { channels, sample_rate: SAMPLE_RATE, bits_per_sample: 16, sample_format };
    let mut wav = WavWriter::create(&path, spec)
        .with_context(|| format!("cannot write {}", path.display()))?;
    for sample in samples {
        wav.write_sample((sample / peak * PEAK * f32::from(i16::MAX)).round() as i16)?;
    }
    wav.finalize()?;
    eprintln!("Wrote {}", path.display());
    Ok(())
}

fn render(options: &[&str]) -> Result<Vec<[f32; 2]>> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("take.wav");
    let (rate, output) = (format!("--sample-rate={SAMPLE_RATE}"), format!("-o{}", path.display()));
    let command = ["--quiet", "glottis", "render", &rate, &output];
    cargo::output(&[&command, options].concat())?;
    let samples = WavReader::open(path)?.into_samples().collect::<Result<Vec<f32>, _>>()?;
    Ok(samples.as_chunks().0.to_vec())
}
