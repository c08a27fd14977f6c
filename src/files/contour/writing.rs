//! The tables that the source generator writes: its pulses, and the contour of its tones.

use std::path::Path;

use crate::contour::tones::Step;
use crate::contour::{Point, Pulse};
use crate::files::FileError;
use crate::files::output::Output;
use crate::files::table::TableWriter;

/// A table with a row for each pulse.
pub struct PulseList(TableWriter);

impl PulseList {
    const NAMES: [&str; 17] = [
        "time", "f0", "t0", "t0_next", "ee", "rd", "rg", "rk", "ra", "oq", "tp", "te", "ta", "tb",
        "alpha", "epsilon", "clamped",
    ];

    pub fn create(path: &Path, inputs: &[&Path]) -> Result<Self, FileError> {
        Ok(Self(TableWriter::create(path, inputs, &Self::NAMES)?.with_digits(11)))
    }

    pub fn push(&mut self, pulse: &Pulse) -> Result<(), FileError> {
        let Pulse { seconds, period_s: t0, next_period_s, ee, shape, is_clamped, .. } = *pulse;
        let (ta, tb) = (shape.ra() * t0, shape.tb * t0);
        let ra = ta / next_period_s;
        self.0.row(&[
            seconds,
            t0.recip(),
            t0,
            next_period_s,
            ee,
            shape.rd(),
            shape.rg(),
            shape.rk,
            ra,
            shape.te + ra,
            shape.tp() * t0,
            shape.te * t0,
            ta,
            tb,
            shape.alpha / t0,
            shape.epsilon / t0,
            is_clamped.into(),
        ])
    }

    pub fn complete(self) -> Result<Output, FileError> {
        self.0.complete()
    }
}

/// The table of an utterance, still to be finished. It can be read back as a contour.
pub fn write_tones(path: &Path, inputs: &[&Path], steps: &[Step]) -> Result<Output, FileError> {
    let names = ["time", "f0", "target", "rd", "ee", "aspiration", "syllable", "tone"];
    let mut table = TableWriter::create(path, inputs, &names)?;
    for &Step { seconds, point, target_hz, syllable } in steps {
        let (number, tone) = syllable.map_or((0, 0), |(number, tone)| (number, tone as u8));
        let Point { f0_hz, rd, ee, aspiration, .. } = point;
        table.row(&[seconds, f0_hz, target_hz, rd, ee, aspiration, number as f64, tone.into()])?;
    }
    table.complete()
}
