//! `glottis tones`: Mandarin tones from pinyin.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::Args;

use super::sound::SoundArgs;
use super::{console, stimulus, values};
use crate::contour::tones::{self, SpeakingStyle, Tone, Utterance};
use crate::contour::{Contour, Generator, Method, Point};
use crate::engine::{Param, Patch};
use crate::files::contour::write_tones;
use crate::files::output::{ensure_distinct, finish_together};
use crate::lf::{KFactors, KPair};
use crate::tract::vowels;

const EXAMPLES: &str = "\
Examples:
  glottis tones \"ma1 ma2 ma3 ma4\" -o ma.wav --contour ma.csv
  glottis tones \"Nǐ hǎo, péngyou!\" -o hello.wav --preset baritone
  glottis tones yi2 -o yi.wav --preset plain --set f0=160 --syllable 0.4";

/// The pitch of the first tone in a male voice. It goes with the cube of the formants' scale: 224
/// Hz for a woman.
const MALE_HIGH_TONE_HZ: f32 = 140.0;

/// Sings Mandarin tones through the qTA filter, as a mono 32-bit float WAV file
///
/// The preset gives the voice. The first tone's pitch suits its size, unless --set f0 gives one.
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Tones {
    /// Pinyin with tone numbers or marks. A syllable with neither has the neutral tone
    #[arg(value_name = "PINYIN", required = true)]
    text: Vec<String>,

    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,

    /// Also writes the pitch and its target, every 5 ms, as a table
    #[arg(long, value_name = "OUT.csv")]
    contour: Option<PathBuf>,

    /// The length of a syllable, from 0.1 to 2
    #[arg(long, value_name = "SECONDS", default_value_t = 0.3, value_parser = values::seconds)]
    syllable: f64,

    /// Keeps a third tone before another third tone as it is written
    #[arg(long)]
    no_sandhi: bool,

    #[command(flatten)]
    sound: SoundArgs,
}

impl Tones {
    pub fn run(self) -> anyhow::Result<()> {
        let (syllable_s, sample_rate) = (self.syllable, self.sound.sample_rate);
        ensure!(
            (0.1..=2.0).contains(&syllable_s),
            "--syllable must be from 0.1 to 2 seconds, not {syllable_s}"
        );
        ensure_distinct(&self.output, self.contour.as_deref())?;
        let phrases = tones::parse(&self.text.join(" "), !self.no_sandhi)?;
        if phrases.iter().flatten().all(|syllable| syllable.tone == Tone::Neutral) {
            console::warn("every syllable has the neutral tone: write others as in ma3 or mǎ");
        }
        let mut patch = self.sound.patch()?;
        // The finals give the vowels, and Rd stays as it is set.
        patch.set(Param::Tract, 0.0);
        patch.set(Param::Effort, 0.0);
        stimulus::warn_of_unused(&self.sound.set_params(), |param| {
            let own = [Param::F0, Param::Rd, Param::EvenLevel, Param::ConsonantLevel];
            stimulus::tract_params()
                .chain(stimulus::SOURCE_PARAMS)
                .chain(own)
                .any(|other| other == param)
        });

        let voice = self.voice(&patch);
        let Utterance { steps, contour } =
            Utterance::new(&phrases, SpeakingStyle { voice, syllable_s });
        let range = Contour::pitches_hz(sample_rate);
        ensure!(
            steps.iter().all(|step| step.syllable.is_none() || range.contains(&step.point.f0_hz)),
            "with f0 at {} Hz the tones leave the range from {} to {} Hz: --set f0 moves them",
            voice.f0_hz,
            range.start(),
            range.end()
        );

        let preset_file = self.sound.preset_file();
        let inputs: Vec<&Path> = preset_file.as_deref().into_iter().collect();
        let table = self.contour.map(|path| write_tones(&path, &inputs, &steps)).transpose()?;
        let method = Method::AliasFree;
        let generator = Generator { contour: &contour, patch: &patch, method, sample_rate };
        let (sound, _) = stimulus::write(&generator, &self.output, &inputs, |_| Ok(()))?;
        Ok(finish_together(table.into_iter().chain([sound]))?)
    }

    fn voice(&self, patch: &Patch) -> Point {
        let has_f0 = self.sound.set_params().contains(&Param::F0)
            || patch[Param::F0] != Param::F0.spec().default;
        let suited_hz = MALE_HIGH_TONE_HZ * vowels::scale(patch[Param::VoiceSize] / 100.0).powi(3);
        let [rd, kk, ka, kg, aspiration] =
            [Param::Rd, Param::Kk, Param::Ka, Param::Kg, Param::Aspiration]
                .map(|p| patch[p].into());
        Point {
            f0_hz: if has_f0 { patch[Param::F0] } else { suited_hz.round() }.into(),
            rd,
            ee: 1.0,
            k: KFactors { pair: KPair::from_index(patch[Param::KPair]), kk, ka, kg },
            aspiration,
        }
    }
}
