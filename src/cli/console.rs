//! Printing results, notes and warnings. Unlike `println!`, nothing here panics when a stream is
//! closed.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

use crate::files::{FileError, WithWarnings, has_extension};

/// Writes a command's result to standard output.
pub fn print(text: impl Display) -> anyhow::Result<()> {
    let mut stdout = io::stdout().lock();
    write!(stdout, "{text}").and(stdout.flush()).context("standard output cannot be written")
}

/// Says what a command made: on standard output, unless that may be where the output went.
pub fn report(text: String, output_is_file: bool) -> anyhow::Result<()> {
    if output_is_file {
        return print(text);
    }
    note(text.trim_end());
    Ok(())
}

/// Writes a line to standard error.
pub fn note(text: impl Display) {
    // There is nowhere left to report a failure, and the work can go on.
    let _ = writeln!(io::stderr(), "{text}");
}

pub fn warn(text: impl Display) {
    note(format_args!("warning: {text}"));
}

/// Says that a sound file goes past full scale.
pub fn warn_of_peak(path: &Path, peak: f32) {
    warn(FileError::whole(
        path,
        format!("peaks at {peak:.3}, which the file holds but a player will clip"),
    ));
}

/// Says that `path` is named for another format than the one that it will hold.
pub fn warn_of_extension(path: &Path, format: &str) {
    const OTHERS: [&str; 10] =
        ["mp3", "flac", "ogg", "opus", "m4a", "aif", "aiff", "pdf", "jpg", "jpeg"];
    if has_extension(path, &OTHERS) {
        warn(FileError::whole(path, format_args!("will hold {format}, whatever its name says")));
    }
}

/// Prints the warnings from reading a file, and returns its content.
pub fn print_warnings<T>(file: WithWarnings<T>) -> T {
    warn_of_each(&file.warnings);
    file.value
}

/// Prints the first of `warnings`, and the number of the others.
pub fn warn_of_each(warnings: &[impl Display]) {
    const MAX_SHOWN: usize = 20;
    warnings.iter().take(MAX_SHOWN).for_each(warn);
    if warnings.len() > MAX_SHOWN {
        warn(format_args!("and {} more", warnings.len() - MAX_SHOWN));
    }
}

/// A length of time as `m:ss` or `h:mm:ss`.
pub fn clock_time(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// Rows of cells as lines, with the columns lined up.
pub fn columns<const N: usize>(rows: &[[String; N]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0));
    let line = |row: &[String; N]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  "));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
