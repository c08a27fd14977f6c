//! `glottis analyze`: a recording as frames of LF pulse, noise and tract.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::console;
use super::progress::Progress;
use crate::analysis::{Fit, HOP_S, Quotients, RATE, Recording};
use crate::files::audio;
use crate::files::frames::FrameWriter;
use crate::files::plot::{Panel, PlotWriter};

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
    /// A recording of one voice: WAV, FLAC, AIFF, MP3 or Ogg
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// The frame table to write
    #[arg(short, long, value_name = "FRAMES.csv")]
    output: PathBuf,

    /// Draws the contours, and a fitted pulse over the glottal estimate, as PNG or SVG
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,

    /// The time of the pulse to draw; by default, the middle of the longest voiced stretch
    #[arg(long, value_name = "SECONDS", requires = "plot")]
    plot_at: Option<f64>,
}

impl Analyze {
    pub fn run(self) -> Result<()> {
        ensure!(
            self.plot_at.is_none_or(|time| time.is_finite() && time >= 0.0),
            "--plot-at must be a time from 0 up"
        );
        ensure!(
            self.plot.as_ref() != Some(&self.output),
            "the table and the plot cannot be the same file"
        );
        let samples = console::heed(audio::read(&self.input, RATE as u32)?);
        let seconds = samples.len() as f64 / RATE;
        ensure!(
            self.plot_at.is_none_or(|time| time <= seconds),
            "--plot-at is past the end of the recording, at {seconds:.3} s"
        );
        let mut table = FrameWriter::create(&self.output, &[&self.input])?;
        let plot =
            self.plot.as_ref().map(|path| PlotWriter::create(path, &[&self.input])).transpose()?;

        let recording = Recording::new(samples);
        let count = recording.pitches().len();
        let mut progress = Progress::new("analyzing", count as u64);
        let (mut contours, mut voiced, mut correlations) = (Vec::new(), 0, 0.0);
        for start in (0..count).step_by(BATCH) {
            for (index, fit) in (start..)
                .zip(recording.fit_frames(start..count.min(start + BATCH), |_| Quotients::MODAL))
            {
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
        if let Some(plot) = plot {
            let mut panels = contour_panels(&contours, count as f64 * HOP_S);
            panels.extend(pulse_panel(&recording, self.plot_at));
            plot.finish(&panels)?;
        }
        table.finish()?;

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

fn contour_panels(contours: &[(f64, Fit)], seconds: f64) -> Vec<Panel> {
    let panel = |title: &str, values: &[fn(&Fit) -> f64]| {
        let line = |value: &fn(&Fit) -> f64| {
            contours
                .iter()
                .map(|(time, fit)| {
                    (*time, if fit.frame.has_pulse() { value(fit) } else { f64::NAN })
                })
                .collect()
        };
        Panel {
            title: title.to_owned(),
            x_unit: "s",
            x_end: seconds,
            lines: values.iter().map(line).collect(),
        }
    };
    vec![
        panel("f0 (Hz)", &[|fit| fit.frame.f0_hz]),
        panel(
            "Rd (blue) and open quotient (orange)",
            &[|fit| fit.frame.quotients.shape().rd(), |fit| fit.frame.quotients.open],
        ),
        panel("Ee (dB)", &[|fit| 20.0 * fit.frame.ee.log10().max(-6.0)]),
        panel("Correlation of the fit", &[|fit| fit.correlation]),
    ]
}

/// The pulse nearest to a time, if there is any.
fn pulse_panel(recording: &Recording, seconds: Option<f64>) -> Option<Panel> {
    let voiced: Vec<usize> = (0..)
        .zip(recording.pitches())
        .filter(|(_, pitch)| pitch.f0_hz > 0.0)
        .map(|(index, _)| index)
        .collect();
    let index = match seconds {
        Some(seconds) => {
            *voiced.iter().min_by_key(|index| index.abs_diff((seconds / HOP_S).round() as usize))?
        }
        None => voiced
            .chunk_by(|a, b| a + 1 == *b)
            .max_by_key(|run| run.len())
            .map(|run| run[run.len() / 2])?,
    };
    let frame = recording
        .fit_frames(index..index + 1, |_| Quotients::MODAL)
        .pop()
        .filter(|fit| fit.frame.has_pulse())?
        .frame;
    let view = recording.view(index, &frame);
    let line = |samples: &[f32]| {
        (0..)
            .zip(samples)
            .map(|(at, &sample)| (1000.0 * f64::from(at) / RATE, sample.into()))
            .collect()
    };
    let (time, correlation) = (index as f64 * HOP_S, view.correlation);
    Some(Panel {
        title: format!(
            "Glottal estimate (blue) and LF pulse (orange) at {time:.3} s, correlation {correlation:.2}"
        ),
        x_unit: "ms",
        x_end: 1000.0 / frame.f0_hz,
        lines: vec![line(&view.estimate), line(&view.model)],
    })
}
