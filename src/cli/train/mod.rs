//! `glottis train`: a voice from recordings and their texts.

mod checkpoint;
mod report;
mod sentences;

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use anyhow::Result;
use clap::Args;

use self::checkpoint::Checkpoint;
use super::console;
use super::progress::Progress;
use crate::analysis::RATE;
use crate::files::output::Output;
use crate::files::{audio, corpus, voice};
use crate::speech::training::Training;

const EXAMPLES: &str = "\
Examples:
  glottis train my-corpus -o mine.voice
  glottis train my-corpus -o draft.voice --rounds 0 --passes 0";

/// Trains a voice for `say` from recordings and their texts
///
/// If it is interrupted, the same command carries on from the last finished round.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Train {
    /// A folder with `wav/`, and `txt.done.data` or `etc/txt.done.data`
    #[arg(value_name = "CORPUS")]
    corpus: PathBuf,

    /// The voice file to write
    #[arg(short, long, value_name = "VOICE")]
    output: PathBuf,

    /// How often the pulses are fitted again, with the trees' predictions as seeds
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = clap::value_parser!(u8).range(..=100))]
    rounds: u8,

    /// How often the labels move, by each criterion
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = clap::value_parser!(u8).range(..=100))]
    passes: u8,
}

impl Train {
    pub fn run(self) -> Result<()> {
        let prompts = console::print_warnings(corpus::read(&self.corpus)?);
        let list = corpus::prompt_list(&self.corpus)?;
        let inputs: Vec<&Path> = prompts
            .iter()
            .map(|prompt| prompt.recording.as_path())
            .chain([list.as_path()])
            .collect();
        // A bad place for the voice is found now, and not after the work.
        let is_file = Output::create(&self.output, &inputs)?.is_file();
        let checkpoint = is_file.then(|| Checkpoint::beside(&self.output, &prompts)).transpose()?;

        let rounds = usize::from(self.rounds) + 1;
        let mut training = match checkpoint.as_ref().and_then(|stored| stored.resume(rounds)) {
            Some(training) => training,
            None => Training::new(sentences::aligned(&prompts, &self.corpus)?),
        };
        while training.rounds.len() < rounds {
            console::note(format_args!("Round {} of {}", training.rounds.len(), self.rounds));
            let progress =
                Mutex::new(Progress::new("Fitting pulses", training.sentences.len() as u64));
            let load = |number: usize| {
                audio::read(&prompts[number].recording, RATE as u32).map(|file| file.value)
            };
            training.fit(load, |done| {
                progress.lock().into_iter().for_each(|mut progress| progress.set(done as u64))
            })?;
            checkpoint.iter().try_for_each(|checkpoint| checkpoint.store(&training))?;
        }
        let trials = training.move_labels(self.passes.into(), Progress::reporter("Moving labels"));

        console::note("Growing the final trees");
        let (trained, score) = training.voice();
        voice::write(Output::create(&self.output, &inputs)?, &trained)?;
        checkpoint.into_iter().for_each(Checkpoint::remove);
        if let missing @ [_, ..] = &training.missing_phones()[..] {
            console::warn(format_args!(
                "the corpus has no {}; similar phones will stand in",
                missing.join(", ")
            ));
        }
        console::report(report::report(&training, &trials, score), is_file)
    }
}
