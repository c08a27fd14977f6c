//! `glottis analyze`: a recording as frames of LF pulse, noise and tract.

mod panels;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::progress::Progress;
use super::{console, values};
use crate::analysis::treble::{FULL_RATE_HZ, MeasuredTreble};
use crate::analysis::{HOP_S, Quotients, RATE, Recording};
use crate::dsp::resample::resample;
use crate::files::audio::{self, Mono};
use crate::files::frames::FrameWriter;
use crate::files::output::{ensure_distinct, finish_together};
use crate::files::plot::PlotWriter;

const EXAMPLES: &str = "\
Examples:
  glottis analyze speech.wav -o frames.csv
  glottis analyze song.flac -o frames.csv --plot frames.png --plot-at 1.5";

/// Frames that are fitted, written and forgotten at a time.
const BATCH: usize = 2000;
/// A contour is thinned to about this many points.
const PLOTTED: usize = 4000;

/// Measures pitch, glottal pulse, noise and tract in a recording, every 5 ms
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Analyze {
    /// A recording of one voice: WAV, FLAC, AIFF, CAF, MP3, M4A, Ogg, Opus or WebM
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The frame table to write, or - for standard output
    #[arg(short, long, value_name = "FRAMES.csv")]
    output: PathBuf,

    /// Draws the contours, and a fitted pulse over the glottal estimate, as PNG or SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// The time of the pulse to draw; by default, the middle of the longest voiced stretch
    #[arg(long, value_name = "SECONDS", requires = "plot", value_parser = values::seconds)]
    plot_at: Option<f64>,
}

impl Analyze {
    pub fn run(self) -> Result<()> {
        ensure_distinct(&self.output, self.plot.as_deref())?;
        let sound =
            console::print_warnings(audio::read_at(&self.input, RATE as u32..=FULL_RATE_HZ)?);
        let seconds = sound.samples.len() as f64 / f64::from(sound.rate_hz);
        ensure!(
            self.plot_at.is_none_or(|time| time <= seconds),
            "--plot-at is past the end of the recording, at {seconds:.3} s"
        );
        let mut table = FrameWriter::create(&self.output, &[&self.input], sound.rate_hz)?;
        let plot =
            self.plot.as_ref().map(|path| PlotWriter::create(path, &[&self.input])).transpose()?;

        self.plot.iter().for_each(|path| console::warn_of_extension(path, "PNG"));

        let (recording, treble) = split_bands(sound);
        let count = recording.pitches().len();
        let mut progress = Progress::new("Analyzing", count as u64);
        let (mut contours, mut voiced, mut correlations) = (Vec::new(), 0, 0.0);
        for start in (0..count).step_by(BATCH) {
            for (index, mut fit) in (start..)
                .zip(recording.fit_frames(start..count.min(start + BATCH), |_| Quotients::MODAL))
            {
                if let Some(treble) = &treble {
                    fit.frame.treble = treble.above(index, &fit.frame);
                }
                table.write(&fit)?;
                voiced += usize::from(fit.frame.has_pulse());
                correlations += fit.correlation;
                if index.is_multiple_of(count.div_ceil(PLOTTED)) {
                    contours.push((index as f64 * HOP_S, fit));
                }
            }
            progress.set(count.min(start + BATCH) as u64);
        }
        drop(progress);
        let plot = plot.map(|plot| {
            let mut panels = panels::contours(&contours, count as f64 * HOP_S);
            panels.extend(panels::pulse(&recording, self.plot_at));
            plot.complete(&panels)
        });
        finish_together(plot.transpose()?.into_iter().chain([table.complete()?]))?;

        if voiced == 0 {
            console::warn(format_args!(
                "{}: no frame has a pulse, so the table holds only noise",
                self.input.display()
            ));
        } else {
            let polarity =
                if recording.is_inverted() { "; the recording was upside down" } else { "" };
            let mean = correlations / voiced as f64;
            console::note(format_args!(
                "{voiced} of {count} frames have a pulse, with a mean correlation of {mean:.2}{polarity}"
            ));
        }
        Ok(())
    }
}

/// The band that is fitted, and the treble if the sample rate leaves room for one.
fn split_bands(Mono { samples, rate_hz }: Mono) -> (Recording, Option<MeasuredTreble>) {
    if rate_hz == RATE as u32 {
        return (Recording::new(samples), None);
    }
    let recording = Recording::new(resample(&samples, rate_hz, RATE as u32));
    let treble = MeasuredTreble::new(&samples, rate_hz, recording.pitches());
    (recording, Some(treble))
}
