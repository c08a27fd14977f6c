//! The preset that a recording gives.

use std::path::Path;

use super::Preset;
use crate::analysis::matching::Match;
use crate::engine::Param;

impl Preset {
    /// The preset of a match. It names the recording without its folder, since a preset may be
    /// passed on.
    pub fn matched(recording: &Path, found: &Match) -> Self {
        let [stem, file] = [recording.file_stem(), recording.file_name()]
            .map(|name| name.unwrap_or_default().to_string_lossy());
        Self {
            name: format!("{stem} (matched)"),
            category: "Matched".to_owned(),
            description: format!(
                "The note at {:.1} Hz from {:.2} to {:.2} s of {file}, with its harmonics matched \
                 within {:.1} dB RMS.",
                found.patch[Param::F0],
                found.note_s.start,
                found.note_s.end,
                found.error_db,
            ),
            lyrics: None,
            patch: found.patch.clone(),
        }
    }
}
