//! Compressed sound, packet by packet, through Symphonia.

use std::path::Path;

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_AAC, CODEC_ID_MP3, CODEC_ID_OPUS, CODEC_ID_VORBIS,
};
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::meta::MetadataOptions;
use symphonia::core::packet::Packet;

use super::opus::{self, OpusDecoder};
use super::refusal::{self, explain, is_end};
use crate::files::FileError;

/// A file with more damaged packets than this is refused.
const MAX_DAMAGED: usize = 50;

enum Decoder {
    Symphonia(Box<dyn AudioDecoder>),
    Opus(OpusDecoder),
}

pub struct PacketReader<'a> {
    pub rate_hz: u32,
    /// The length, if the file states it exactly.
    pub claimed_frames: Option<u64>,
    path: &'a Path,
    format: Box<dyn FormatReader>,
    decoder: Decoder,
    track: u32,
    /// The frames in a unit of the packets' times.
    frames_per_tick: f64,
    damaged: usize,
    is_chained: bool,
    /// Ogg states no length, so only its last page shows that it is whole.
    marks_its_end: bool,
    is_cut: bool,
}

impl<'a> PacketReader<'a> {
    pub fn new(path: &'a Path, file: MediaSourceStream<'static>) -> Result<Self, FileError> {
        let format = symphonia::default::get_probe()
            .probe(&Hint::new(), file, FormatOptions::default(), MetadataOptions::default())
            .map_err(|error| explain(path, &error))?;
        let track = format.default_track(TrackType::Audio);
        let found = track.and_then(|track| Some((track, track.codec_params.as_ref()?.audio()?)));
        let (track, codec) =
            found.ok_or_else(|| refusal::unread(path, "a format with no known sound"))?;
        let unread = || refusal::of_codec(path, Some(codec.codec));
        let (decoder, rate_hz) = if codec.codec == CODEC_ID_OPUS {
            let decoder = codec.extra_data.as_deref().and_then(OpusDecoder::new);
            (Decoder::Opus(decoder.ok_or_else(unread)?), opus::RATE_HZ)
        } else {
            let decoder = symphonia::default::get_codecs()
                .make_audio_decoder(codec, &AudioDecoderOptions::default())
                .map_err(|error| match error {
                    Error::Unsupported(what) if what.starts_with("core") => unread(),
                    _ => explain(path, &error),
                })?;
            // A container's own field may be too small for the rate.
            let rate_hz = decoder.codec_params().sample_rate.or(codec.sample_rate).unwrap_or(0);
            (Decoder::Symphonia(decoder), rate_hz)
        };
        let seconds_per_tick =
            track.time_base.map(|base| f64::from(base.numer.get()) / f64::from(base.denom.get()));
        let frames_per_tick = seconds_per_tick.map_or(1.0, |seconds| seconds * f64::from(rate_hz));
        // Without the encoder's tag, the length of an MP3 file is a guess from its first frames.
        // Those of AAC and Opus may count the encoder's delay.
        let is_exact = !(codec.codec == CODEC_ID_MP3 && track.delay.is_none()
            || matches!(codec.codec, CODEC_ID_AAC | CODEC_ID_OPUS))
            && (frames_per_tick - 1.0).abs() < 1e-9;
        Ok(Self {
            rate_hz,
            claimed_frames: track.num_frames.filter(|_| is_exact),
            path,
            track: track.id,
            frames_per_tick,
            marks_its_end: matches!(codec.codec, CODEC_ID_VORBIS | CODEC_ID_OPUS | CODEC_ID_AAC)
                && format.format_info().short_name != "aac",
            is_cut: false,
            format,
            decoder,
            damaged: 0,
            is_chained: false,
        })
    }

    /// Fills `channels` with the next samples, or returns false at the end. A damaged packet
    /// becomes silence, so that times hold.
    pub fn next(&mut self, channels: &mut Vec<Vec<f32>>) -> Result<bool, FileError> {
        let Some(packet) = self.next_packet()? else { return Ok(false) };
        let decoded = match &mut self.decoder {
            Decoder::Symphonia(decoder) => {
                decoder.decode(&packet).map(|piece| piece.copy_to_vecs_planar(channels))
            }
            Decoder::Opus(decoder) => {
                let padding = (packet.trim_end.get() as f64 * self.frames_per_tick).round();
                let decoded = decoder.decode(&packet.data, padding as usize, channels);
                decoded.ok_or(Error::DecodeError("opus: invalid packet"))
            }
        };
        if let Err(error) = decoded {
            self.count_damage(&error)?;
            channels.iter_mut().for_each(|channel| channel.fill(0.0));
        }
        Ok(true)
    }

    fn next_packet(&mut self) -> Result<Option<Packet>, FileError> {
        loop {
            match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => return Ok(Some(packet)),
                Ok(Some(_)) => {}
                Ok(None) => return Ok(None),
                Err(error) if is_end(&error) => {
                    self.is_cut = self.marks_its_end;
                    return Ok(None);
                }
                Err(Error::ResetRequired) => {
                    self.is_chained = true;
                    return Ok(None);
                }
                Err(error) => self.count_damage(&error)?,
            }
        }
    }

    /// Whether there are more than so many frames, which is far quicker to count than to decode.
    pub fn exceeds_length(mut self, frames: u64) -> bool {
        let mut counted = 0.0;
        while counted <= frames as f64
            && let Ok(Some(packet)) = self.next_packet()
        {
            counted += packet.dur.get() as f64 * self.frames_per_tick;
        }
        counted > frames as f64
    }

    fn count_damage(&mut self, error: &Error) -> Result<(), FileError> {
        self.damaged += 1;
        if self.damaged > MAX_DAMAGED { Err(explain(self.path, error)) } else { Ok(()) }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let causes = [
            (self.damaged > 0).then(|| format!("has damaged packets ({})", self.damaged)),
            self.is_cut.then(|| "is cut short, and is used as far as it goes".to_owned()),
            self.is_chained.then(|| "holds several recordings: the first is used".to_owned()),
        ];
        causes.into_iter().flatten()
    }
}
