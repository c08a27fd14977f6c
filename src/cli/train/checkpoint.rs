//! The file from which an interrupted training carries on.

use std::path::{Path, PathBuf};

use crate::cli::console;
use crate::files::corpus::Prompt;
use crate::files::{FileError, voice};
use crate::speech::training::Training;

pub struct Checkpoint {
    path: PathBuf,
    /// A checksum of the program's version, the texts and the recordings.
    checksum: u32,
}

impl Checkpoint {
    pub fn beside(voice: &Path, prompts: &[Prompt]) -> Result<Self, FileError> {
        let path = voice.with_added_extension("resume");
        if voice::is_other_than_checkpoint(&path) {
            let cause = "is where training keeps its progress, but holds something else: move it";
            return Err(FileError::whole(&path, cause));
        }
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
        for prompt in prompts {
            let metadata = prompt
                .recording
                .metadata()
                .ok()
                .map(|metadata| (metadata.len(), metadata.modified().ok()));
            hasher.update(format!("{:?}", (&prompt.id, &prompt.text, metadata)).as_bytes());
        }
        Ok(Self { path, checksum: hasher.finalize() })
    }

    /// The stored training, unless it is of another corpus or has gone past `rounds`.
    pub fn resume(&self, rounds: usize) -> Option<Training> {
        let stored =
            self.path.exists().then(|| voice::read_checkpoint(&self.path, self.checksum))?;
        let training = stored
            .inspect_err(|error| console::warn(format_args!("{error}; starting afresh")))
            .ok();
        let training = training.filter(|training| training.rounds.len() <= rounds)?;
        console::note(format_args!("Resuming from {}", self.path.display()));
        Some(training)
    }

    pub fn store(&self, training: &Training) -> Result<(), FileError> {
        voice::write_checkpoint(&self.path, self.checksum, training)
    }

    pub fn remove(self) {
        // One that cannot be removed does no harm.
        let _ = std::fs::remove_file(self.path);
    }
}
