//! The options that choose a song, and what is done to its file before it is sung.

use std::path::{Path, PathBuf};

use clap::Args;

use super::console::{self, clock_time};
use super::values;
use crate::engine::params::{Target, VoiceMode};
use crate::engine::{Param, Patch};
use crate::files::FileError;
use crate::files::midi::Song;
use crate::number::AMBIGUOUS_ADVICE;
use crate::score::{Note, Part, Reading, Score};

/// A longer silence after the last note is pointed out.
const MAX_SILENT_END_S: f64 = 10.0;
const SLIDE_PARAMS: [Param; 4] =
    [Param::SlideTarget, Param::SlideAmount, Param::SlideTarget2, Param::SlideAmount2];

#[derive(Args, Default)]
pub struct SongArgs {
    /// MusicXML (also .mxl), MIDI (also .kar and .rmi), UST or USTX, or - for standard input
    #[arg(value_name = "SCORE", required_unless_present = "duration")]
    song: Option<PathBuf>,

    /// Ends the song at this time, be it earlier or later; the release of its notes follows
    #[arg(long, value_name = "SECONDS", value_parser = duration, allow_negative_numbers = true)]
    duration: Option<f64>,

    /// Ends the song with its last note, and not where its tracks end
    #[arg(long)]
    trim: bool,

    /// Also sings the drums and sound effects
    #[arg(long)]
    drums: bool,
}

/// What a song is to be sung with.
pub struct Setting<'a> {
    pub patch: &'a Patch,
    /// The parameters that the user has named.
    pub set: &'a [Param],
    pub has_tuning: bool,
    /// What messages call the song.
    pub file: &'a Path,
}

impl SongArgs {
    pub fn file(&self) -> Option<&Path> {
        self.song.as_deref()
    }

    /// A MIDI file as a score.
    pub fn score_of(
        &self,
        mut song: Song,
        setting: &Setting,
        reading: Reading,
    ) -> Result<Score, FileError> {
        let about = |cause: &String| FileError::whole(setting.file, cause);
        song.part_tracks();
        let warnings = self.adapt(&mut song, setting);
        let (score, remarks) = song.score(reading).map_err(|cause| about(&cause))?;
        warnings.iter().chain(&remarks).for_each(|warning| console::warn(about(warning)));
        Ok(score)
    }

    /// Ends a score where the options say.
    pub fn set_end(&self, score: &mut Score, file: &Path) {
        let notes = score.parts.iter().flat_map(Part::notes);
        let last_s = self.trim.then(|| notes.map(Note::end_s).fold(0.0, f64::max));
        if let Some(end_s) = last_s.into_iter().chain(self.duration).reduce(f64::min) {
            score.crop(0.0..end_s);
        }
        warn_if_empty(score, file);
    }

    /// A MIDI file as it is to be played.
    pub fn prepare(&self, mut song: Song, setting: &Setting) -> Result<Song, FileError> {
        let about = |cause: &str| FileError::whole(setting.file, cause);
        let had_notes = song.has_notes();
        let mut warnings = self.adapt(&mut song, setting);
        let had_sung_notes = song.has_notes();
        if self.trim {
            // Just past the last note-off, which is to be played.
            song.end_at(song.last_release_s().next_up());
        }
        if let Some(seconds) =
            self.duration.filter(|&seconds| !self.trim || seconds < song.seconds())
        {
            song.end_at(seconds);
        }
        if song.seconds() > Song::MAX_SECONDS {
            return Err(about(&format!(
                "the song lasts {}, and the limit is {} hours: --duration renders its beginning",
                clock_time(song.seconds()),
                Song::MAX_SECONDS / 3600.0,
            )));
        }

        let drone = setting.patch.is_on(Param::Drone);
        let silent_s = song.seconds() - song.last_release_s();
        if !(song.has_notes() || drone && song.seconds() > 0.0) {
            warnings.extend(
                match (had_sung_notes, had_notes, drone) {
                    (true, ..) => Some("no note begins within --duration, so the output is silent"),
                    (_, true, _) => None,
                    (.., true) => {
                        Some("the song has no notes and no length: --duration gives the drone one")
                    }
                    _ => Some("there are no notes to sing, so the output is silent"),
                }
                .map(str::to_owned),
            );
        } else if silent_s > MAX_SILENT_END_S && !drone && self.duration.is_none() {
            warnings.push(format!(
                "{silent_s:.0} s of silence follow the last note: --trim leaves them out"
            ));
        }
        if VoiceMode::from_index(setting.patch[Param::VoiceMode]) != VoiceMode::Poly
            && song.is_polyphonic()
        {
            warnings.push(
                "it has several parts or chords, and this sound sings one note at a time: \
                 --set voice_mode=poly sings them all"
                    .to_owned(),
            );
        }
        warnings.iter().for_each(|warning| console::warn(about(warning)));
        Ok(song)
    }

    /// Takes out what is meant for other instruments, and tells what the user should know of that.
    fn adapt(
        &self,
        song: &mut Song,
        Setting { patch, set, has_tuning, .. }: &Setting,
    ) -> Vec<String> {
        let mut warnings = Vec::new();
        let is_mpe = patch.is_on(Param::Mpe);
        let drums = if self.drums || is_mpe { Default::default() } else { song.remove_drums() };
        if !drums.is_empty() {
            let channels: Vec<_> = drums.iter().map(|channel| (channel + 1).to_string()).collect();
            let noun = if drums.len() == 1 { "channel" } else { "channels" };
            let which = if song.has_notes() { "some" } else { "all" };
            let channels = channels.join(", ");
            warnings.push(format!("{which} notes are drums, on {noun} {channels}, and are left out: --drums sings them"));
        }
        match song.pair_notes() {
            0 => {}
            count => warnings
                .push(format!("note-offs are missing ({count}), so those notes end with the next")),
        }
        let breath = [
            [Param::BreathTarget, Param::BreathAmount],
            [Param::BreathTarget2, Param::BreathAmount2],
        ];
        let sets_level = |[target, amount]: [Param; 2]| {
            Target::from_index(patch[target]) == Target::Level && patch[amount] > 0.0
        };
        if breath.into_iter().any(sets_level) {
            song.undo_doubled_dynamics();
        }
        let is_chosen =
            |param: &Param| set.contains(param) || patch[*param] != param.spec().default;
        if !is_mpe && !SLIDE_PARAMS.iter().any(is_chosen) {
            song.remove_brightness();
        }
        if *has_tuning && song.remove_tunings() {
            warnings.push("its own tuning gives way to --tuning and --keymap".to_owned());
        }
        warnings
    }
}

pub fn warn_if_empty(score: &Score, file: &Path) {
    if score.parts.iter().all(|part| part.lines.is_empty()) {
        console::warn(FileError::whole(file, "there are no notes to sing"));
    }
}

fn duration(text: &str) -> Result<f64, String> {
    let seconds = match values::seconds(text) {
        Err(AMBIGUOUS_ADVICE) => return Err(AMBIGUOUS_ADVICE.to_owned()),
        seconds => seconds.ok(),
    };
    seconds.filter(|&seconds| seconds > 0.0 && seconds <= Song::MAX_SECONDS).ok_or_else(|| {
        format!("the duration is a number of seconds above 0, up to {}", Song::MAX_SECONDS)
    })
}
