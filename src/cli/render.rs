//! `glottis render`: a score or a MIDI file in, a WAV file out.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, value_parser};

use super::cast::{Cast, CastArgs, Casting};
use super::console;
use super::ensemble::Ensemble;
use super::mixes::{Mix, MixArgs};
use super::player::SongPlayer;
use super::progress::Progress;
use super::song::{Setting, SongArgs};
use super::sound::{SoundArgs, create_wav, preset_file};
use super::words::{WordsArgs, warn_of_mismatch};
use crate::engine::{Engine, Param, Patch};
use crate::files::midi::Song;
use crate::files::output::finish_together;
use crate::files::preset::Preset;
use crate::files::scala::TuningSource;
use crate::files::score::{self, Music};
use crate::files::wav::WavWriter;
use crate::pitch::Tuning;
use crate::score::Cue;
use crate::text::Lyrics;

const EXAMPLES: &str = "\
Examples:
  glottis render anthem.mxl -o anthem.wav
  glottis render anthem.mxl -o altos.wav --louder Alto --tempo 80% --bars 9-16
  glottis render anthem.mxl -o anthem.wav --preset \"Chamber Choir\" --each-part
  glottis render song.mid -o star.wav --lyrics \"Twinkle, twinkle, little star\"
  glottis render song.mid -o choir.wav --set singers=8 --set vowel_open=20
  glottis render song.mid -o song.wav --preset mine.glottis --sample-rate 96000
  glottis render song.mid -o meantone.wav --tuning 31edo.scl --keymap meantone.kbm
  glottis render -o drone.wav --duration 5 --set drone=on --set f0=110";

/// Sings a score or a MIDI file into a stereo 32-bit float WAV file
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
    lyrics: WordsArgs,

    /// Starts consonants at the note and draws no breath, as in live playing; otherwise vowels fall on the beat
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

    #[command(flatten)]
    cast: CastArgs,

    #[command(flatten)]
    mix: MixArgs,
}

impl Render {
    pub fn run(self) -> Result<()> {
        let preset = self.sound.preset()?;
        let (scale, keymap) = (self.tuning.as_deref(), self.keymap.as_deref());
        let tuning = TuningSource::read(scale, keymap)?.tuning()?;
        let (file, reading) = (self.song.file(), self.cast.reading(&self.lyrics));
        let music = file.map(|file| score::read(file, reading)).transpose()?;
        let music = music.map_or(Music::Midi(Song::default()), console::print_warnings);

        let (file, set) = (file.unwrap_or(&self.output), &self.sound.set_params());
        let setting =
            Setting { patch: &preset.patch, set, has_tuning: scale.or(keymap).is_some(), file };
        let is_midi = matches!(music, Music::Midi(_));
        let score = match music {
            Music::Score(score) => score,
            Music::Midi(song) if self.is_score(&song, file) => {
                self.song.score_of(song, &setting, reading)?
            }
            Music::Midi(song) => {
                return self.play_song(&self.song.prepare(song, &setting)?, &preset, &tuning);
            }
        };
        let casting =
            Casting { file, sound: &self.sound, preset: &preset, lyrics: &self.lyrics, is_midi };
        let mut cast = self.cast.cast(score, &casting)?;
        self.song.set_end(&mut cast.score, file);
        self.sing_score(&cast, &tuning)
    }

    /// Whether a MIDI file is sung part by part, and not played as it is.
    fn is_score(&self, song: &Song, file: &Path) -> bool {
        let has_words = || {
            song.has_sung_words().unwrap_or_else(|cause| {
                console::warn(format_args!("{}: {cause}", file.display()));
                false
            })
        };
        self.cast.is_used() || self.mix.is_used() || (!self.lyrics.no_lyrics && has_words())
    }

    fn sing_score(&self, cast: &Cast, tuning: &Tuning) -> Result<()> {
        let (mut engines, mut cues, mut looks_ahead) = (Vec::new(), Vec::new(), false);
        for (port, (part, singer)) in (0..).zip(cast.score.parts.iter().zip(&cast.singers)) {
            let lyrics = part.lyrics();
            looks_ahead |= needs_lookahead(&singer.patch, &lyrics);
            engines.push((port, self.engine(&singer.patch, tuning, lyrics)?));
            cues.extend(part.cues(singer.pan).into_iter().map(|cue| (port, cue)));
        }
        cues.sort_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds));
        let mixes = self.mix.mixes(cast, &self.output)?;
        let mut player = self.player(engines, &mixes, cast.score.seconds, looks_ahead);
        self.write(&mut player, cues.into_iter(), &mixes)
    }

    fn play_song(&self, song: &Song, preset: &Preset, tuning: &Tuning) -> Result<()> {
        let given = self.lyrics.given()?;
        // A preset's words are made to go round, so their number is not held against the song.
        let syllables = given.as_ref().map_or(0, Lyrics::len);
        let lyrics = match (given, &preset.lyrics) {
            (Some(lyrics), _) => lyrics,
            (None, Some(text)) => self.lyrics.read_text(text)?,
            (None, None) => Lyrics::default(),
        };
        let (mut ports, mut patch, mut engines) = (song.ports(), preset.patch.clone(), Vec::new());
        for port in [ports.pop_first().unwrap_or(0)].into_iter().chain(ports) {
            engines.push((port, self.engine(&patch, tuning, lyrics.clone())?));
            patch.set(Param::Drone, 0.0);
        }
        let mixes = [(self.output.clone(), vec![1.0; engines.len()])];
        let mut player =
            self.player(engines, &mixes, song.seconds(), needs_lookahead(&patch, &lyrics));
        let cue = |(seconds, port, event)| (port, Cue { seconds, event, syllable: None });
        self.write(&mut player, song.events().map(cue), &mixes)?;

        for sung in player.ensemble().syllables_sung() {
            let is_alone = sung.iter().filter(|&&notes| notes > 0).count() == 1;
            for (channel, notes) in (1..).zip(sung) {
                let part =
                    if is_alone { "the song".to_owned() } else { format!("channel {channel}") };
                warn_of_mismatch(&part, notes, syllables);
            }
        }
        Ok(())
    }

    fn engine(&self, patch: &Patch, tuning: &Tuning, lyrics: Lyrics) -> Result<Engine> {
        let mut engine = Engine::new(self.sound.sample_rate as f32, patch)?;
        engine.set_tuning(tuning);
        engine.set_lyrics(lyrics);
        Ok(engine)
    }

    fn player(
        &self,
        engines: Vec<(u8, Engine)>,
        mixes: &[Mix],
        seconds: f64,
        looks_ahead: bool,
    ) -> SongPlayer {
        let (gains, sample_rate) = (mixes.iter().map(|mix| mix.1.clone()), self.sound.sample_rate);
        let ensemble = Ensemble::new(engines, gains, sample_rate);
        let mut player = SongPlayer::new(ensemble, seconds, sample_rate, self.block_size);
        if looks_ahead && !self.live {
            player.look_ahead();
        }
        player
    }

    fn write(
        &self,
        player: &mut SongPlayer,
        cues: impl Iterator<Item = (u8, Cue)>,
        mixes: &[Mix],
    ) -> Result<()> {
        let presets = self.cast.presets().filter_map(preset_file).chain(self.sound.preset_file());
        let presets: Vec<_> = presets.collect();
        let inputs =
            [self.song.file(), self.tuning.as_deref(), self.keymap.as_deref(), self.lyrics.file()];
        let inputs: Vec<_> =
            inputs.into_iter().flatten().chain(presets.iter().map(|it| &**it)).collect();
        let create = |(path, _): &Mix| {
            create_wav(path, &inputs, self.sound.sample_rate, player.max_frames())
        };
        let mut files = mixes.iter().map(create).collect::<Result<Vec<_>, _>>()?;

        let (mut progress, mut done) = (Progress::new("Rendering", player.song_frames()), 0);
        player.play(cues, |mix, block| {
            done += if mix == 0 { block[0].len() as u64 } else { 0 };
            progress.set(done);
            files[mix].write(block)
        })?;
        drop(progress);
        finish_together(
            files.into_iter().map(WavWriter::complete).collect::<Result<Vec<_>, _>>()?,
        )?;
        mixes[1..]
            .iter()
            .for_each(|(path, _)| console::note(format_args!("wrote {}", path.display())));
        Ok(())
    }
}

fn needs_lookahead(patch: &Patch, lyrics: &Lyrics) -> bool {
    !lyrics.is_empty() || patch.is_on(Param::Inhale)
}
