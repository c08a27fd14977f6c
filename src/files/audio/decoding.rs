//! The samples of a file in any format, a block at a time.

use std::fs::{File, Metadata};
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;

use symphonia::core::io::{
    MediaSourceStream, MediaSourceStreamOptions, ReadOnlySource, SeekBuffered,
};

use super::header::{Header, Opening, Samples};
use super::packets::PacketReader;
use super::pcm::PcmReader;
use super::{aiff, refusal, riff};
use crate::files::FileError;

/// What the size of a file may hold besides its sound.
const MAX_HEADER_BYTES: u64 = 4096;

enum Source<'a> {
    Pcm(PcmReader),
    Packets(Box<PacketReader<'a>>),
}

pub struct AudioReader<'a> {
    pub rate_hz: u32,
    /// The length, if the file states one.
    pub claimed_frames: Option<u64>,
    path: &'a Path,
    file: &'a File,
    source: Source<'a>,
    channels: Vec<Vec<f32>>,
    is_unfinished: bool,
}

impl<'a> AudioReader<'a> {
    /// Starts at the beginning of `file`, which messages call by `path`.
    pub fn open(path: &'a Path, file: &'a File) -> Result<Self, FileError> {
        let failed = |error: io::Error| refusal::explain(path, &error.into());
        let options = MediaSourceStreamOptions::default;
        let mut handle = file.try_clone().map_err(failed)?;
        handle.rewind().map_err(failed)?;
        let mut stream = MediaSourceStream::new(Box::new(handle), options());
        let mut opening = Opening::default();
        let header = match stream.read_exact(&mut opening) {
            Ok(()) if riff::is_wav(&opening) => Some(riff::header(&opening, &mut stream)),
            Ok(()) if aiff::is_aiff(&opening) => Some(aiff::header(&opening, &mut stream)),
            _ => None,
        };
        let header = header.transpose().map_err(failed)?;
        let is_unfinished = header.as_ref().is_some_and(|header| header.is_unfinished);
        match header {
            Some(Header { samples: Samples::Pcm(layout), .. }) if layout.is_readable() => {
                let (rate_hz, claimed_frames) = (layout.rate_hz, layout.frames());
                let source = Source::Pcm(PcmReader::new(layout, Box::new(stream)));
                let channels = Vec::new();
                return Ok(Self {
                    rate_hz,
                    claimed_frames,
                    path,
                    file,
                    source,
                    channels,
                    is_unfinished,
                });
            }
            Some(Header { samples: Samples::Pcm(layout), .. }) => {
                let (channels, bits) = (layout.channels, 8 * layout.sample_bytes);
                let cause =
                    format_args!("is damaged (it claims {channels} channels of {bits} bits)");
                return Err(FileError::whole(path, cause));
            }
            Some(Header { samples: Samples::Coded(bytes), .. }) if bytes.is_empty() => {
                stream.rewind().map_err(failed)?;
            }
            Some(Header { samples: Samples::Coded(bytes), .. }) => {
                let whole = ReadOnlySource::new(Cursor::new(bytes).chain(stream));
                stream = MediaSourceStream::new(Box::new(whole), options());
            }
            None => _ = stream.seek_buffered(0),
        }
        if let Some(refusal) = refusal::of_format(path, &opening) {
            return Err(refusal);
        }
        let packets = Box::new(PacketReader::new(path, stream)?);
        let (rate_hz, claimed_frames) = (packets.rate_hz, packets.claimed_frames);
        let (source, channels) = (Source::Packets(packets), Vec::new());
        Ok(Self { rate_hz, claimed_frames, path, file, source, channels, is_unfinished })
    }

    /// The next samples of each channel.
    pub fn next_block(&mut self) -> Result<Option<&[Vec<f32>]>, FileError> {
        let has_more = match &mut self.source {
            Source::Pcm(pcm) => pcm
                .next(&mut self.channels)
                .map_err(|error| FileError::reading(self.path, &error))?,
            Source::Packets(packets) => packets.next(&mut self.channels)?,
        };
        Ok(has_more.then_some(&self.channels))
    }

    /// Whether there are more than so many frames, where that is quicker to count than to decode.
    pub fn exceeds_length(self, frames: u64) -> bool {
        match self.source {
            Source::Pcm(pcm) => {
                let sound_bytes = |file: Metadata| file.len().saturating_sub(MAX_HEADER_BYTES);
                self.file
                    .metadata()
                    .is_ok_and(|file| sound_bytes(file) / pcm.frame_bytes() > frames)
            }
            Source::Packets(packets) => packets.exceeds_length(frames),
        }
    }

    pub fn warnings(&self) -> Vec<FileError> {
        let mut causes = Vec::new();
        if self.is_unfinished {
            causes.push("does not state its length, and is read to its end".to_owned());
        }
        if let Source::Packets(packets) = &self.source {
            causes.extend(packets.warnings());
        }
        causes.into_iter().map(|cause| FileError::whole(self.path, cause)).collect()
    }
}
