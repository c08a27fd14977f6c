//! Reading recordings: WAV, FLAC, AIFF, CAF, MP3, MP4, Ogg and WebM.

mod aiff;
mod decoding;
mod downmix;
mod header;
mod opus;
mod packets;
mod pcm;
mod refusal;
mod riff;
mod spacing;
#[cfg(test)]
mod tests;

use std::fs::File;
use std::ops::RangeInclusive;
use std::panic;
use std::path::Path;

use super::{FileError, WithWarnings, input};
use crate::dsp::resample::Resampler;
use decoding::AudioReader;
use downmix::{Downmix, Remedy};

/// The file name extensions of the formats. It is the content of a file that tells its format.
pub const EXTENSIONS: &[&str] = &[
    "wav", "wave", "flac", "aif", "aiff", "aifc", "mp3", "ogg", "oga", "opus", "m4a", "mp4", "mov",
    "aac", "caf", "webm", "mka",
];

const MAX_SECONDS: f64 = 3600.0;
const RATES_HZ: RangeInclusive<u32> = 4000..=768_000;
const MAX_CHANNELS: usize = 64;
const MAX_PIPE_MIB: u64 = 4096;
/// Some programs store whole numbers as floats, so full scale is no limit. Past this, squares overflow.
const MAX_SAMPLE: f32 = 1e10;
/// A file that holds less than this share of what its header claims is refused.
const MIN_SHARE: f64 = 0.5;

/// A recording as one channel at `rate_hz`. Memory follows the result, not the file.
pub fn read(path: &Path, rate_hz: u32) -> Result<WithWarnings<Vec<f32>>, FileError> {
    let WithWarnings { value, warnings } = read_at(path, rate_hz..=rate_hz)?;
    Ok(WithWarnings { value: value.samples, warnings })
}

/// One channel of sound.
pub struct Mono {
    pub samples: Vec<f32>,
    pub rate_hz: u32,
}

/// A recording at the one of `rates_hz` that is nearest to its own.
pub fn read_at(
    path: &Path,
    rates_hz: RangeInclusive<u32>,
) -> Result<WithWarnings<Mono>, FileError> {
    // Symphonia does not check every field of a damaged header before it computes with it.
    panic::catch_unwind(|| read_in_phase(path, &rates_hz))
        .unwrap_or_else(|_| Err(FileError::whole(path, "is damaged")))
}

/// Installs a panic hook that hides the decoders' panics, which [`read`] reports as a damaged file.
/// It is for the command line only, since in a plugin the hook is the host's.
pub fn silence_decoder_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|location| {
            ["symphonia", "opus-pure"].iter().any(|name| location.file().contains(name))
        }) {
            usual(panic);
        }
    }));
}

fn read_in_phase(
    path: &Path,
    rates_hz: &RangeInclusive<u32>,
) -> Result<WithWarnings<Mono>, FileError> {
    let mut downmix = Downmix::default();
    let file = input::open_seekable(path, MAX_PIPE_MIB)?;
    let mut sound = read_through(path, &file, rates_hz, &mut downmix)?;
    let cause = match downmix.remedy() {
        None => return Ok(sound),
        Some(remedy) => {
            drop(sound);
            sound = read_through(path, &file, rates_hz, &mut downmix)?;
            match remedy {
                Remedy::Turned => {
                    "has channels in opposite phase, which were turned so that they do not cancel"
                        .into()
                }
                Remedy::Only(channel) => format!(
                    "has one sound at different times, as spaced microphones give it, so only \
                     channel {} is used",
                    channel + 1
                ),
            }
        }
    };
    sound.warnings.push(FileError::whole(path, cause));
    Ok(sound)
}

fn read_through(
    path: &Path,
    file: &File,
    rates_hz: &RangeInclusive<u32>,
    downmix: &mut Downmix,
) -> Result<WithWarnings<Mono>, FileError> {
    let error = |cause: String| FileError::whole(path, cause);
    let mut decoding = AudioReader::open(path, file)?;
    let (file_hz, claimed) = (decoding.rate_hz, decoding.claimed_frames);
    let seconds = |frames: u64| frames as f64 / f64::from(file_hz);
    if !RATES_HZ.contains(&file_hz) {
        let (min, max) = RATES_HZ.into_inner();
        return Err(error(format!("has a sample rate of {file_hz} Hz, not {min} to {max} Hz")));
    }
    if let Some(hours) = claimed.map(seconds).filter(|&s| s > MAX_SECONDS).map(|s| s / 3600.0) {
        return Err(error(format!("claims to last {hours:.2} hours, and the limit is one hour")));
    }

    let too_long = || error("lasts longer than the limit of one hour".to_owned());
    let max_frames = MAX_SECONDS as u64 * u64::from(file_hz);
    if claimed.is_none() {
        if decoding.exceeds_length(max_frames) {
            return Err(too_long());
        }
        decoding = AudioReader::open(path, file)?;
    }

    let rate_hz = file_hz.clamp(*rates_hz.start(), *rates_hz.end());
    let (mut resampler, mut frames) = (Resampler::new(file_hz, rate_hz), 0);
    while let Some(channels) = decoding.next_block()? {
        if channels.len() > MAX_CHANNELS {
            return Err(error(format!("has more than the limit of {MAX_CHANNELS} channels")));
        }
        if let Some((index, sample)) = first_unusable(channels) {
            let time = seconds(frames + index as u64);
            return Err(error(format!(
                "at {time:.3} s: a sample is {sample:e}, which is no sound"
            )));
        }
        let mono = downmix.of(channels);
        frames += mono.len() as u64;
        if frames > max_frames {
            return Err(too_long());
        }
        resampler.push(mono);
    }

    let mut warnings = decoding.warnings();
    if let Some(claimed) = claimed.filter(|&claimed| frames < claimed) {
        let (held, whole) = (seconds(frames), seconds(claimed));
        let cut =
            error(format!("is cut short: it holds {held:.3} s of the {whole:.3} s it claims"));
        if held < MIN_SHARE * whole {
            return Err(cut);
        }
        warnings.push(cut);
    }
    if frames == 0 {
        return Err(error("holds no samples".to_owned()));
    }
    Ok(WithWarnings { value: Mono { samples: resampler.finish(), rate_hz }, warnings })
}

fn first_unusable(channels: &[Vec<f32>]) -> Option<(usize, f32)> {
    let samples = channels.iter().flat_map(|channel| channel.iter().copied().enumerate());
    samples.filter(|(_, sample)| sample.is_nan() || sample.abs() > MAX_SAMPLE).min_by_key(|at| at.0)
}
