//! The options that choose what is sung of a score, and by which voices.

use std::path::Path;

use anyhow::{Context, Result, bail};
use clap::Args;

use super::console::{self, clock_time};
use super::sound::SoundArgs;
use super::values::{self, Tempo};
use super::words::WordsArgs;
use crate::engine::params::VoiceMode;
use crate::engine::{Param, Patch};
use crate::files::FileError;
use crate::files::midi::Song;
use crate::files::preset::Preset;
use crate::score::{LanguageChoice, Part, Reading, Score, VoiceType};
use crate::text::{Guess, Lyrics};

/// Each has an engine.
const MAX_SUNG_PARTS: usize = 64;

#[derive(Args)]
#[command(next_help_heading = "Scores")]
pub struct CastArgs {
    /// Sings only this part (see `glottis score`); may be repeated
    #[arg(long = "part", value_name = "NAME_OR_NUMBER")]
    parts: Vec<String>,

    /// Gives one part a preset; may be repeated
    #[arg(long = "voice", value_name = "PART=PRESET")]
    voices: Vec<String>,

    /// Sings only this verse
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    verse: Option<u16>,

    /// Sings only these bars, by their printed numbers: 9-16, 9- or 9
    #[arg(long, value_name = "FROM-TO", value_parser = values::bars, allow_hyphen_values = true)]
    bars: Option<(Option<u32>, Option<u32>)>,

    /// The opening tempo in quarter notes a minute, or a share of the written one, such as 80%
    #[arg(long, value_name = "BPM_OR_PERCENT", value_parser = values::tempo)]
    tempo: Option<Tempo>,

    /// Moves all notes by this many semitones
    #[arg(long, value_name = "ST", value_parser = values::number, allow_negative_numbers = true)]
    transpose: Option<f64>,

    /// Leaves out fermatas, ritardandos and accelerandos
    #[arg(long)]
    strict_time: bool,
}

/// The other options that bear on a cast.
pub struct Casting<'a> {
    pub file: &'a Path,
    pub sound: &'a SoundArgs,
    /// The one that `sound` gives. It is read once, since it may come from a pipe.
    pub preset: &'a Preset,
    pub lyrics: &'a WordsArgs,
    /// A MIDI file without words keeps the default voice, in the middle.
    pub is_midi: bool,
}

/// A score with only the parts that are sung, and a singer for each.
pub struct Cast {
    pub score: Score,
    pub singers: Vec<Singer>,
}

pub struct Singer {
    /// Of its part, by which the user names that.
    pub number: usize,
    pub voice: VoiceType,
    pub preset: String,
    pub patch: Patch,
    /// From −1 to 1.
    pub pan: f32,
}

impl CastArgs {
    pub fn reading(&self, lyrics: &WordsArgs) -> Reading {
        let (verse, is_strict) = (self.verse.map(usize::from), self.strict_time);
        Reading { verse, language: lyrics.language(), is_strict }
    }

    /// Whether any of the options is given, so that a MIDI file must be read as a score.
    pub fn is_used(&self) -> bool {
        !(self.parts.is_empty() && self.voices.is_empty())
            || self.verse.is_some()
            || self.bars.is_some()
            || self.tempo.is_some()
            || self.transpose.is_some()
    }

    /// The names or files of the presets that `--voice` gives.
    pub fn presets(&self) -> impl Iterator<Item = &Path> {
        self.voices.iter().filter_map(|voice| Some(Path::new(voice.split_once('=')?.1.trim())))
    }

    pub fn cast(&self, mut score: Score, casting: &Casting) -> Result<Cast> {
        let about = |cause: String| FileError::whole(casting.file, cause);
        // The sung parts have the first numbers.
        let mut parts: Vec<_> = score.sung_parts().into_iter().zip(score.parts).collect();
        parts.sort_by_key(|(is_sung, _)| !is_sung);
        let mut wanted: Vec<_>;
        (wanted, score.parts) = parts.into_iter().unzip();
        let types = score.voice_types(wanted.partition_point(|is_sung| *is_sung));
        if !self.parts.is_empty() {
            wanted.fill(false);
        } else if wanted.contains(&false) {
            let silent = score.parts.iter().zip(&wanted).filter(|(_, is_sung)| !**is_sung);
            let names: Vec<_> = silent.map(|(part, _)| part.name.as_str()).collect();
            console::warn(about(format!("the accompaniment is left out: {}", names.join(", "))));
        }
        let numbered = || {
            (1..)
                .zip(&score.parts)
                .zip(&types)
                .map(|((number, part), voice)| (number, &*part.name, voice.name()))
        };
        for name in &self.parts {
            let found = find_parts(name, numbered()).with_context(|| format!("--part {name}"))?;
            found.into_iter().for_each(|index| wanted[index] = true);
        }
        let count = wanted.iter().filter(|is_wanted| **is_wanted).count();
        if count > MAX_SUNG_PARTS {
            let limit = format!("the limit is {MAX_SUNG_PARTS}: --part picks some");
            bail!(about(format!("has {count} parts to sing, and {limit}")));
        }
        let mut voices = vec![None; wanted.len()];
        for voice in &self.voices {
            let Some((name, preset)) = voice.split_once('=') else {
                bail!("--voice {voice}: write it as PART=PRESET, such as Tenor=Baritone");
            };
            for index in find_parts(name, numbered()).with_context(|| format!("--voice {voice}"))? {
                voices[index] = Some(Path::new(preset.trim()));
            }
        }

        let keeps_sound = casting.is_midi && !score.has_words();
        let (mut singers, mut preset_lyrics) = (Vec::new(), Vec::new());
        for (index, part) in score.parts.iter().enumerate().filter(|(index, _)| wanted[*index]) {
            let own = if keeps_sound { "Default" } else { types[index].name() };
            let preset = match (voices[index], casting.sound.named_preset()) {
                (None, Some(_)) => casting.preset.clone(),
                (voice, _) => casting.sound.preset_named(voice.unwrap_or(Path::new(own)))?,
            };
            let pan = if keeps_sound { 0.0 } else { pan(singers.len(), count) };
            let patch = fitted(preset.patch, part);
            singers.push(Singer {
                number: index + 1,
                voice: types[index],
                preset: preset.name,
                patch,
                pan,
            });
            preset_lyrics.push(preset.lyrics);
        }
        give_words(&mut score, &wanted, &preset_lyrics, casting)?;
        self.rehearse(&mut score).map_err(about)?;
        Ok(Cast { score, singers })
    }

    fn rehearse(&self, score: &mut Score) -> Result<(), String> {
        if let Some((from, to)) = self.bars {
            let numbers = || score.bars.iter().map(|bar| bar.number);
            let span = score.span_of(from, to).map_err(|bar| {
                match numbers().min().zip(numbers().max()) {
                    Some((first, last)) => {
                        format!("has no bar {bar} to sing: its bars are {first} to {last}")
                    }
                    None => "has no bars".to_owned(),
                }
            })?;
            score.crop(span);
        }
        match self.tempo {
            Some(Tempo::Share(share)) => score.speed_up(share),
            Some(Tempo::QuartersAMinute(tempo)) => score.speed_up(tempo / score.opening_tempo),
            None => {}
        }
        score.transpose(self.transpose.unwrap_or(0.0) as f32);
        let mut tones = score.parts.iter().flat_map(Part::notes).flat_map(|note| &note.tones);
        if !tones.all(|tone| (0.0..=127.0).contains(&tone.pitch)) {
            return Err("--transpose moves a note outside the range of MIDI's keys".to_owned());
        }
        if score.seconds > Song::MAX_SECONDS {
            let (length, hours) = (clock_time(score.seconds), Song::MAX_SECONDS / 3600.0);
            return Err(format!("would last {length}, and the limit is {hours} hours"));
        }
        Ok(())
    }
}

/// Leaves only the `wanted` parts, each with the user's words, the file's or its preset's.
fn give_words(
    score: &mut Score,
    wanted: &[bool],
    preset_lyrics: &[Option<String>],
    Casting { file, lyrics, .. }: &Casting,
) -> Result<()> {
    let (given, has_words) = (lyrics.given()?, score.has_words());
    if given.is_none() {
        let found = score.pronounce(lyrics.language(), wanted);
        for choice in found.languages {
            match choice {
                LanguageChoice::Guessed(guess)
                | LanguageChoice::Declared(guess @ Guess { other: Some(_), .. }) => {
                    console::note(FileError::whole(file, guess));
                }
                _ => {}
            }
        }
        // A text in another script would have a warning for each syllable.
        let mut warnings = Vec::<(_, String, usize)>::new();
        for (part, seconds, warning) in found.warnings.iter().filter(|it| wanted[it.0]) {
            let (kind, cause) = (warning.problem(), warning.cause());
            let bar = score.bar_at(*seconds).map(|bar| format!(", bar {bar}")).unwrap_or_default();
            match warnings.iter_mut().find(|it| it.0 == kind) {
                Some((.., more)) => *more += 1,
                None => {
                    warnings.push((kind, format!("{}{bar}: {cause}", score.parts[*part].name), 0))
                }
            }
        }
        for (_, first, more) in warnings {
            let more = if more > 0 { format!(" (and {more} more like it)") } else { String::new() };
            console::warn(FileError::whole(file, first + &more));
        }
    }
    let mut is_wanted = wanted.iter();
    score.parts.retain(|_| is_wanted.next() == Some(&true));
    for (part, preset) in score.parts.iter_mut().zip(preset_lyrics) {
        match (&given, preset) {
            (Some(given), _) => {
                let name = format!("the part {}", part.name);
                super::words::warn_of_mismatch(&name, part.lines[0].len(), given.len());
                part.set_lyrics(given);
            }
            (None, Some(text)) if !has_words => part.set_lyrics(&Lyrics::new(text)?),
            _ => {}
        }
    }
    Ok(())
}

/// The indices of the parts that a name means. Each has a number, a name and a kind of voice, which
/// are tried in turn.
pub fn find_parts<'a>(
    wanted: &str,
    parts: impl Iterator<Item = (usize, &'a str, &'a str)> + Clone,
) -> Result<Vec<usize>> {
    let wanted = wanted.trim().to_lowercase();
    let has_letters = wanted.contains(char::is_alphabetic);
    let rank = |(number, name, voice): (usize, &str, &str)| {
        let name = name.to_lowercase();
        let rules = [
            wanted.parse() == Ok(number),
            name == wanted,
            has_letters && name.starts_with(&wanted),
            has_letters && name.contains(&wanted),
            voice.to_lowercase() == wanted,
        ];
        rules.iter().position(|fits| *fits)
    };
    let ranks: Vec<_> = parts.clone().map(rank).collect();
    let Some(best) = ranks.iter().flatten().min() else {
        let all: Vec<_> = parts.map(|(number, name, _)| format!("{number} {name}")).collect();
        bail!("there is no such part; there are: {}", all.join(", "));
    };
    Ok((0..ranks.len()).filter(|&index| ranks[index] == Some(*best)).collect())
}

/// From left to right, as a choir stands.
fn pan(place: usize, count: usize) -> f32 {
    let width = if count == 2 { 0.35 } else { 0.6 };
    if count < 2 { 0.0 } else { width * (2.0 * place as f32 / (count - 1) as f32 - 1.0) }
}

/// Without what is meant for live playing, and would lose notes or words of a score.
fn fitted(mut patch: Patch, part: &Part) -> Patch {
    for param in [
        Param::Mpe,
        Param::HoldVowel,
        Param::Line,
        Param::LineRest,
        Param::ForgiveGrazes,
        Param::Drone,
    ] {
        patch.set(param, 0.0);
    }
    if !part.is_monophonic() {
        patch.set(Param::VoiceMode, f32::from(VoiceMode::Poly as u8));
    }
    patch
}
