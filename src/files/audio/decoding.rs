//! The samples of a file, packet by packet, through Symphonia.

use std::io::{Cursor, ErrorKind, Read};
use std::path::Path;

use symphonia::core::codecs::audio::well_known::{
    CODEC_ID_MP3, CODEC_ID_PCM_S32LE, CODEC_ID_VORBIS,
};
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatOptions, FormatReader, TrackType};
use symphonia::core::io::{
    MediaSourceStream, MediaSourceStreamOptions, ReadOnlySource, SeekBuffered,
};
use symphonia::core::meta::MetadataOptions;

use super::riff;
use crate::files::{FileError, input};

const UNKNOWN: &str = "is not a WAV, FLAC, AIFF, MP3 or Ogg Vorbis recording";
/// A file with more damaged packets than this is refused.
const MAX_DAMAGED: usize = 50;

pub struct AudioReader<'a> {
    pub rate_hz: u32,
    /// The length, if the file states one.
    pub claimed_frames: Option<u64>,
    path: &'a Path,
    format: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    /// Whether samples of 24 bits lie in words of 32.
    is_padded: bool,
    channels: Vec<Vec<f32>>,
    damaged: usize,
    is_chained: bool,
    /// Ogg states no length, so only its last page shows that it is whole.
    marks_its_end: bool,
    is_cut: bool,
    is_unfinished: bool,
}

impl<'a> AudioReader<'a> {
    pub fn open(path: &'a Path) -> Result<Self, FileError> {
        let (format, is_unfinished) = match probe(path, true) {
            // Where it can seek, Symphonia looks past the sound of an AIFF file, and fails if that is cut.
            Err(error) if is_end(&error) && path.is_file() => probe(path, false),
            probed => probed,
        }
        .map_err(|error| explain(path, &error))?;

        let unknown = || FileError::whole(path, UNKNOWN);
        let track = format.default_track(TrackType::Audio).ok_or_else(unknown)?;
        let codec =
            track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(unknown)?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &AudioDecoderOptions::default())
            .map_err(|error| explain(path, &error))?;
        // Without the encoder's tag, the length of an MP3 file is a guess from its first frames.
        let is_guessed = codec.codec == CODEC_ID_MP3 && track.delay.is_none();
        Ok(Self {
            rate_hz: codec.sample_rate.unwrap_or(0),
            claimed_frames: track.num_frames.filter(|_| !is_guessed),
            path,
            track: track.id,
            marks_its_end: codec.codec == CODEC_ID_VORBIS,
            is_cut: false,
            is_padded: codec.codec == CODEC_ID_PCM_S32LE && codec.bits_per_sample == Some(24),
            format,
            decoder,
            channels: Vec::new(),
            damaged: 0,
            is_chained: false,
            is_unfinished,
        })
    }

    /// The next samples of each channel. A damaged packet becomes silence, so that times hold.
    pub fn next_packet(&mut self) -> Result<Option<&[Vec<f32>]>, FileError> {
        let packet = loop {
            match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => break packet,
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
        };
        match self.decoder.decode(&packet) {
            Ok(piece) => piece.copy_to_vecs_planar(&mut self.channels),
            Err(error) => {
                self.count_damage(&error)?;
                self.channels.iter_mut().for_each(|channel| channel.fill(0.0));
            }
        }
        if self.is_padded && lies_in_low_bytes(&packet.data) {
            let words = packet.data.as_chunks::<4>().0.chunks_exact(self.channels.len().max(1));
            for (index, frame) in words.enumerate() {
                for (channel, word) in self.channels.iter_mut().zip(frame) {
                    if let Some(sample) = channel.get_mut(index) {
                        *sample = (i32::from_le_bytes(*word) << 8) as f32 / 2_f32.powi(31);
                    }
                }
            }
        }
        Ok(Some(&self.channels))
    }

    /// Whether there are more than so many frames, which is far quicker to count than to decode.
    pub fn exceeds_length(mut self, frames: u64) -> bool {
        let mut counted = 0_u64;
        while counted <= frames
            && let Ok(Some(packet)) = self.format.next_packet()
        {
            if packet.track_id == self.track {
                counted = counted.saturating_add(packet.dur.get());
            }
        }
        counted > frames
    }

    fn count_damage(&mut self, error: &Error) -> Result<(), FileError> {
        self.damaged += 1;
        if self.damaged > MAX_DAMAGED { Err(explain(self.path, error)) } else { Ok(()) }
    }

    pub fn warnings(&self) -> Vec<FileError> {
        let causes = [
            (self.damaged > 0).then(|| format!("has damaged packets ({})", self.damaged)),
            self.is_unfinished
                .then(|| "does not state its length, and is read to its end".to_owned()),
            self.is_cut.then(|| "is cut short, and is used as far as it goes".to_owned()),
            self.is_chained.then(|| "holds several recordings: the first is used".to_owned()),
        ];
        causes.into_iter().flatten().map(|cause| FileError::whole(self.path, cause)).collect()
    }
}

/// The reader of a file's format, and whether the file is an unfinished WAV.
fn probe(path: &Path, may_seek: bool) -> Result<(Box<dyn FormatReader>, bool), Error> {
    let options = MediaSourceStreamOptions::default;
    let mut file = MediaSourceStream::new(Box::new(input::open(path)?), options());
    let (mut opening, mut header) = ([0; riff::OPENING_BYTES], None);
    if file.read_exact(&mut opening).is_ok() && riff::is_wav(&opening) {
        header = Some(riff::plain_header(&opening, &mut file)?);
    } else {
        file.seek_buffered(0);
    }
    let is_unfinished = header.as_ref().is_some_and(|header| header.is_unfinished);
    if header.is_some() || !may_seek {
        let start = Cursor::new(header.map(|header| header.bytes).unwrap_or_default());
        file = MediaSourceStream::new(Box::new(ReadOnlySource::new(start.chain(file))), options());
    }
    let probe = symphonia::default::get_probe();
    let format =
        probe.probe(&Hint::new(), file, FormatOptions::default(), MetadataOptions::default())?;
    Ok((format, is_unfinished))
}

fn is_end(error: &Error) -> bool {
    matches!(error, Error::IoError(end) if end.kind() == ErrorKind::UnexpectedEof)
}

/// WAV wants 24 bits in the high bytes of a word and 0 in the lowest, but ALSA's recorder writes
/// them into the low bytes.
fn lies_in_low_bytes(data: &[u8]) -> bool {
    let words = data.as_chunks::<4>().0;
    words.iter().any(|word| word[0] != 0) && words.iter().all(|word| matches!(word[3], 0 | 0xff))
}

fn explain(path: &Path, error: &Error) -> FileError {
    match error {
        _ if is_end(error) => FileError::whole(path, "ends before its sound begins"),
        Error::IoError(error) if error.kind() == ErrorKind::InvalidData => {
            FileError::whole(path, format_args!("is damaged ({error})"))
        }
        Error::IoError(error) => FileError::reading(path, error),
        Error::Unsupported(what) if what.starts_with("core") => FileError::whole(path, UNKNOWN),
        Error::Unsupported(what) => {
            FileError::whole(path, format_args!("is of a kind that cannot be read ({what})"))
        }
        Error::DecodeError(what) => FileError::whole(path, format_args!("is damaged ({what})")),
        _ => FileError::whole(path, format_args!("is damaged ({error})")),
    }
}
