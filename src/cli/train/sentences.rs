//! The sentences of a corpus, aligned with their texts.

use std::path::Path;

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::analysis::RATE;
use crate::cli::console;
use crate::cli::progress::Progress;
use crate::files::corpus::Prompt;
use crate::files::{FileError, audio};
use crate::speech::align::{self, Features};
use crate::speech::training::{Sentence, is_held_out};
use crate::text::english::{self, Word};

const MIN_SENTENCES: usize = 5;
const MAX_SENTENCE_S: f64 = 60.0;

/// The sentences that can be read and that fit their texts. Each of the others is named.
pub fn aligned(prompts: &[Prompt], corpus: &Path) -> Result<Vec<Sentence>> {
    let skip = |error: FileError| console::warn(format_args!("{error}; skipped"));
    let read: Vec<_> = prompts.par_iter().map(read).collect();
    let usable: Vec<(usize, (Features, Vec<Word>))> = (0..)
        .zip(read)
        .filter_map(|(number, read)| Some((number, read.map_err(skip).ok()?)))
        .collect();
    let enough = |count: usize| {
        ensure!(
            count >= MIN_SENTENCES,
            "{}: only {count} sentences can be used, and a voice needs at least {MIN_SENTENCES}",
            corpus.display()
        );
        Ok(())
    };
    enough(usable.len())?;

    let pairs: Vec<(&Features, &[Word])> =
        usable.iter().map(|(_, (features, words))| (features, &words[..])).collect();
    let is_training = |index: usize| !is_held_out(usable[index].0);
    let alignments = align::align(&pairs, is_training, Progress::reporter("Aligning"));
    let mut sentences = Vec::new();
    for ((number, (_, words)), alignment) in usable.iter().zip(alignments) {
        match alignment {
            Ok(alignment) => sentences.push(Sentence::new(*number, words, &alignment)),
            Err(rejection) => skip(FileError::whole(&prompts[*number].recording, rejection)),
        }
    }
    enough(sentences.iter().filter(|sentence| !is_held_out(sentence.number)).count())?;
    Ok(sentences)
}

fn read(prompt: &Prompt) -> Result<(Features, Vec<Word>), FileError> {
    let words = english::words(&prompt.text).map_err(|error| {
        FileError::whole(&prompt.recording, format!("its text cannot be read: {error}"))
    })?;
    let samples = console::print_warnings(audio::read(&prompt.recording, RATE as u32)?);
    if samples.len() as f64 > MAX_SENTENCE_S * RATE {
        return Err(FileError::whole(
            &prompt.recording,
            format!("a sentence may last at most {MAX_SENTENCE_S} s"),
        ));
    }
    Ok((Features::of(&samples), words))
}
