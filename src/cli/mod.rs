//! The command line. Each command has a file with its arguments and a `run` method.

mod analyze;
mod cast;
mod completions;
mod console;
mod ensemble;
mod fit_voice;
mod interrupt;
mod lyrics;
mod matching;
mod mixes;
mod params;
mod phones;
mod play;
mod player;
mod presets;
mod progress;
mod pulse;
mod render;
mod resynth;
mod say;
mod score;
mod song;
mod sound;
mod source;
mod stimulus;
mod synthesis;
#[cfg(test)]
mod tests;
mod tones;
mod train;
mod values;
mod words;

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::files::{FileError, audio};

const EXAMPLES: &str = "\
Examples:
  glottis render anthem.mxl -o anthem.wav
  glottis render song.mid -o breathy.wav --set phonation=breathy --set rate=70
  glottis render song.mid -o choir.wav --preset \"Chamber Choir\"
  glottis say \"Hello, world.\" -o hello.wav
  glottis help render";

/// A singing voice on the Liljencrants-Fant glottal model.
#[derive(Parser)]
#[command(name = "glottis", version, after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Render(render::Render),
    Score(score::Score),
    Play(play::Play),
    Match(matching::Match),
    Phones(phones::Phones),
    Params(params::Params),
    Presets(presets::Presets),
    Pulse(pulse::Pulse),
    Source(source::Source),
    Tones(tones::Tones),
    Analyze(analyze::Analyze),
    Resynth(resynth::Resynth),
    Train(train::Train),
    Say(say::Say),
    Completions(completions::Completions),
    FitVoice(fit_voice::FitVoice),
}

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let command = Cli::parse().command;
    audio::silence_decoder_panics();
    // Signal handlers can be installed only once, and `play` must install them after the plugin
    // framework has installed its own.
    if !matches!(command, Command::Play(_)) {
        interrupt::clean_up_on_signals();
    }
    let outcome = match command {
        Command::Render(command) => command.run(),
        Command::Score(command) => command.run(),
        Command::Play(command) => command.run(),
        Command::Match(command) => command.run(),
        Command::Phones(command) => command.run(),
        Command::Params(command) => command.run(),
        Command::Presets(command) => command.run(),
        Command::Pulse(command) => command.run(),
        Command::Source(command) => command.run(),
        Command::Tones(command) => command.run(),
        Command::Analyze(command) => command.run(),
        Command::Resynth(command) => command.run(),
        Command::Train(command) => command.run(),
        Command::Say(command) => command.run(),
        Command::Completions(command) => command.run(),
        Command::FitVoice(command) => command.run(),
    };
    match outcome {
        Err(error) if !is_closed_pipe(&error) => {
            console::note(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A reader that leaves early, as `head` does, has all that it wants.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref().is_some_and(FileError::is_closed_pipe)
        || error.downcast_ref::<io::Error>().map(io::Error::kind) == Some(ErrorKind::BrokenPipe)
}
