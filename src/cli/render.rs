//! `glottis render`: a MIDI file in, a WAV file out.

use std::path::{Path, PathBuf};

use clap::{Args, value_parser};

use super::console;
use super::ensemble::Ensemble;
use super::lyrics::LyricsArgs;
use super::player::SongPlayer;
use super::progress::Progress;
use super::song::{Setting, SongArgs};
use super::sound::{SoundArgs, create_wav};
use crate::engine::{Engine, Patch};
use crate::files::preset::Preset;
use crate::files::scala::TuningSource;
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
    #[command(flatten)]
    song: SongArgs,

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

    /// The most samples that the engine renders at once; the output is the same for any
    #[arg(long, value_name = "N", default_value_t = 512, value_parser = value_parser!(u32).range(1..))]
    block_size: u32,
}

impl Render {
    pub fn run(self) -> anyhow::Result<()> {
        let Preset { patch, lyrics: preset_lyrics, .. } = self.sound.preset()?;
        let (scale, keymap) = (self.tuning.as_deref(), self.keymap.as_deref());
        let tuning = TuningSource::read(scale, keymap)?.tuning()?;
        let (set, has_tuning) = (&self.sound.set_params(), scale.or(keymap).is_some());
        let song =
            self.song.read(&Setting { patch: &patch, set, has_tuning, output: &self.output })?;
        let given = self.given_lyrics()?;
        // A preset's words are made to go round, so their number is not held against the song.
        let syllables = given.as_ref().map(Lyrics::len);
        let lyrics = match (given, preset_lyrics) {
            (Some(lyrics), _) => lyrics,
            (None, Some(text)) => self.lyrics.read_text(&text)?,
            (None, None) => Lyrics::default(),
        };
        let sample_rate = self.sound.sample_rate;
        let engine = |patch: &Patch| {
            let mut engine = Engine::new(sample_rate as f32, patch)?;
            engine.set_tuning(&tuning);
            engine.set_lyrics(lyrics.clone());
            Ok(engine)
        };
        let ensemble = Ensemble::new(&song, &patch, sample_rate, engine)?;
        let mut player = SongPlayer::new(ensemble, &song, sample_rate, self.block_size as usize);
        if !lyrics.is_empty() && !self.live {
            player.look_ahead();
        }

        let preset_file = self.sound.preset_file();
        let inputs = [self.song.file(), preset_file.as_deref(), scale, keymap, self.lyrics.file()];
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
            player.ensemble().syllables_sung().for_each(|sung| warn_of_mismatch(syllables, sung));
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
