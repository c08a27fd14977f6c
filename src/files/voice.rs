//! Trained voices, and the checkpoints from which training resumes.
//!
//! Both are a 12-byte name, a version and a CRC-32 of the rest (each a little-endian `u32`), and then
//! the content in the postcard format.

use std::io::Read;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::output::Output;
use super::{FileError, input};
use crate::speech::Voice;
use crate::speech::training::Training;

struct Format {
    name: &'static [u8; 12],
    version: u32,
    noun: &'static str,
    max_mib: u64,
}

const VOICE: Format = Format { name: b"GlottisVoice", version: 1, noun: "voice", max_mib: 16 };
const CHECKPOINT: Format =
    Format { name: b"GlottisTrain", version: 1, noun: "checkpoint", max_mib: 1024 };

impl Format {
    fn write(&self, mut output: Output, content: &impl Serialize) -> Result<(), FileError> {
        let bytes = postcard::to_allocvec(content)
            .map_err(|error| FileError::whole(output.path(), error))?;
        output.write(
            &[&self.name[..], &self.version.to_le_bytes(), &crc32fast::hash(&bytes).to_le_bytes()]
                .concat(),
        )?;
        output.write(&bytes)?;
        output.finish()
    }

    fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<T, FileError> {
        self.decode(&input::read(path, self.max_mib)?)
            .map_err(|cause| FileError::whole(path, cause))
    }

    fn decode<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, String> {
        let damaged = || format!("this {} is damaged or cut short", self.noun);
        let rest = bytes
            .strip_prefix(self.name)
            .ok_or_else(|| format!("this is not a Glottis {}", self.noun))?;
        let (version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
        let (checksum, content) = rest.split_first_chunk().ok_or_else(damaged)?;
        match u32::from_le_bytes(*version) {
            version if version > self.version => {
                Err(format!("this {} has version {version}, and needs a newer Glottis", self.noun))
            }
            0 => Err(damaged()),
            _ if u32::from_le_bytes(*checksum) != crc32fast::hash(content) => Err(damaged()),
            _ => postcard::from_bytes(content).map_err(|_| damaged()),
        }
    }
}

pub fn write(output: Output, voice: &Voice) -> Result<(), FileError> {
    VOICE.write(output, voice)
}

pub fn read(path: &Path) -> Result<Voice, FileError> {
    validated(VOICE.read(path)?, path)
}

/// The voice that comes with Glottis.
pub fn built_in() -> Result<Voice, FileError> {
    let path = Path::new("the built-in voice");
    validated(
        VOICE
            .decode(include_bytes!("../../assets/voices/slt.voice"))
            .map_err(|cause| FileError::whole(path, cause))?,
        path,
    )
}

fn validated(voice: Voice, path: &Path) -> Result<Voice, FileError> {
    voice.is_valid().then_some(voice).ok_or_else(|| {
        FileError::whole(path, "this voice is damaged: its tables do not fit together")
    })
}

/// `corpus` is a checksum of all that the training started from.
pub fn write_checkpoint(path: &Path, corpus: u32, training: &Training) -> Result<(), FileError> {
    CHECKPOINT.write(Output::create(path, &[])?, &(corpus, training))
}

/// Whether `path` holds something else than a checkpoint, and so must not be written over.
pub fn is_other_than_checkpoint(path: &Path) -> bool {
    let mut name = [0; 12];
    let read = input::open(path).and_then(|mut file| file.read_exact(&mut name));
    path.exists() && (read.is_err() || name != *CHECKPOINT.name)
}

/// The training that was stored for this corpus.
pub fn read_checkpoint(path: &Path, corpus: u32) -> Result<Training, FileError> {
    match CHECKPOINT.read::<(u32, Training)>(path)? {
        (stored, training) if stored == corpus => Ok(training),
        _ => Err(FileError::whole(path, "the corpus or Glottis has changed since this checkpoint")),
    }
}
