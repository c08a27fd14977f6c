//! `glottis render`: a MIDI file in, a WAV file out.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::console::{self, clock_time};
use super::lyrics::LyricsArgs;
use super::player::SongPlayer;
use super::progress::Progress;
use super::sound::{SoundArgs, create_wav};
use super::values;
use crate::engine::{Engine, Param, Patch};
use crate::files::FileError;
use crate::files::midi::Song;
use crate::files::preset::Preset;
use crate::files::scala::TuningSource;
use crate::number::AMBIGUOUS_ADVICE;
use crate::text::Lyrics;

const EXAMPLES: &str = "\
Examples:
  glottis render song.mid -o song.wav
  glottis render song.mid -o star.wav --lyrics \"Twinkle, twinkle, little star\"
  glottis render song.kar -o song.wav --lyrics-file song.kar
  glottis render song.mid -o choir.wav --set singers=8 --set vowel_open=20
  glottis render song.mid -o song.wav --preset mine.glottis --sample-rate 96000
  glottis render song.mid -o meantone.wav --tuning 31edo.scl --keymap meantone.kbm
  glottis render -o drone.wav --duration 5 --set drone=on --set f0=110";

/// Sings a MIDI file into a stereo 32-bit float WAV file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Render {
    /// A Standard MIDI File (.mid, .kar or .rmi)
    #[arg(value_name = "SONG.mid", required_unless_present = "duration")]
    song: Option<PathBuf>,

    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,

    #[command(flatten)]
    sound: SoundArgs,

    #[command(flatten)]
    lyrics: LyricsArgs,

    /// Sings the preset's vowel, with no words
    #[arg(long, conflicts_with_all = ["lyrics", "lyrics_file"])]
    no_lyrics: bool,

    /// Starts consonants at the note, as in live playing; otherwise vowels fall on the beat
    #[arg(long)]
    live: bool,

    /// A Scala scale; without --keymap, its first degree is middle C
    #[arg(long, value_name = "FILE.scl")]
    tuning: Option<PathBuf>,

    /// A Scala keyboard mapping
    #[arg(long, value_name = "FILE.kbm")]
    keymap: Option<PathBuf>,

    /// Ends the song at this time, be it earlier or later; the release of its notes follows
    #[arg(long, value_name = "SECONDS", value_parser = duration, allow_negative_numbers = true)]
    duration: Option<f64>,

    /// Also sings channel 10, where General MIDI has its drums
    #[arg(long)]
    drums: bool,

    /// The most samples that the engine renders at once; the output is the same for any
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = value_parser!(u32).range(1..))]
    block_size: u32,
}

impl Render {
    pub fn run(self) -> anyhow::Result<()> {
        let Preset { patch, lyrics: preset_lyrics, .. } = self.sound.preset()?;
        let (scale, keymap) = (self.tuning.as_deref(), self.keymap.as_deref());
        let tuning = TuningSource::read(scale, keymap)?.tuning()?;
        let song = self.song(&patch)?;
        let given = self.given_lyrics()?;
        // A preset's words are made to go round, so their number is not held against the song.
        let syllables = given.as_ref().map(Lyrics::len);
        let lyrics = match (given, preset_lyrics) {
            (Some(lyrics), _) => lyrics,
            (None, Some(text)) => self.lyrics.read_text(&text)?,
            (None, None) => Lyrics::default(),
        };
        let sample_rate = self.sound.sample_rate;
        let mut engine = Engine::new(sample_rate as f32, &patch)?;
        engine.set_tuning(&tuning);
        engine.set_lyrics(lyrics.clone());
        let mut player = SongPlayer::new(engine, &song, sample_rate, self.block_size as usize);
        if !lyrics.is_empty() && !self.live {
            player.look_ahead();
        }

        let preset_file = self.sound.preset_file();
        let inputs =
            [self.song.as_deref(), preset_file.as_deref(), scale, keymap, self.lyrics.file()];
        let inputs: Vec<&Path> = inputs.into_iter().flatten().collect();
        let mut wav = create_wav(&self.output, &inputs, sample_rate, player.max_frames())?;

        let mut progress = Progress::new("Rendering", player.song_frames());
        let mut done = 0;
        player.play(|left, right| {
            done += left.len() as u64;
            progress.set(done);
            wav.write([left, right])
        })?;
        drop(progress);
        if let Some(syllables) = syllables {
            warn_of_mismatch(syllables, player.engine().syllables_sung());
        }
        Ok(wav.complete()?.finish()?)
    }

    /// The words that the options put in the place of the preset's.
    fn given_lyrics(&self) -> anyhow::Result<Option<Lyrics>> {
        if self.no_lyrics {
            return Ok(Some(Lyrics::default()));
        }
        let lyrics = self.lyrics.read()?;
        if lyrics.as_ref().is_some_and(Lyrics::is_empty) {
            console::warn("the lyrics have no words, so the preset's vowel is sung");
        }
        Ok(lyrics)
    }

    /// The song as it is to be sung.
    fn song(&self, patch: &Patch) -> Result<Song, FileError> {
        let mut song = match &self.song {
            Some(path) => console::print_warnings(Song::read(path)?),
            None => Song::default(),
        };
        let had_notes = song.has_notes();
        if !self.drums && !patch.is_on(Param::Mpe) {
            song.remove_drums();
        }
        let had_sung_notes = song.has_notes();
        if let Some(seconds) = self.duration {
            song.end_at(seconds);
        }

        let error = |cause: &str| match &self.song {
            Some(path) => FileError::whole(path, cause),
            None => FileError::whole(&self.output, cause),
        };
        if song.seconds() > Song::MAX_SECONDS {
            return Err(error(&format!(
                "the song lasts {}, and the limit is {} hours: --duration renders its beginning",
                clock_time(song.seconds()),
                Song::MAX_SECONDS / 3600.0,
            )));
        }
        let drone = patch.is_on(Param::Drone);
        if !(song.has_notes() || drone && song.seconds() > 0.0) {
            console::warn(error(match (had_sung_notes, had_notes, drone) {
                (true, ..) => "no note begins within --duration, so the output is silent",
                (_, true, _) => "all notes are on the drum channel, 10: --drums sings them",
                (.., true) => "the song has no notes and no length: --duration gives the drone one",
                _ => "there are no notes to sing, so the output is silent",
            }));
        }
        Ok(song)
    }
}

/// Warns of each channel that has sung more or fewer syllables than the text has.
fn warn_of_mismatch(syllables: usize, sung: [usize; 16]) {
    let plural =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let is_alone = sung.iter().filter(|&&notes| notes > 0).count() == 1;
    for (channel, notes) in (1..).zip(sung).filter(|&(_, notes)| notes > 0 && notes != syllables) {
        let part = if is_alone { "the song".to_owned() } else { format!("channel {channel}") };
        let outcome =
            if notes > syllables { "the text starts again" } else { "the rest is not sung" };
        console::warn(format_args!(
            "{part} has {} and the lyrics have {}, so {outcome}",
            plural(notes, "note"),
            plural(syllables, "syllable"),
        ));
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
