//! The tables of the source generator: contours going in, and pulses and tones coming out.

use std::ops::RangeInclusive;
use std::path::Path;

use super::output::Output;
use super::table::{Column, Table, TableWriter};
use super::{FileError, WithWarnings};
use crate::contour::tones::Step;
use crate::contour::{Contour, Point, Pulse, Track};
use crate::lf::{KFactors, KPair, RD_RANGE};

const COLUMNS: [Column; 8] = [
    Column::required("time", "s"),
    Column::required("f0", "Hz"),
    Column::required("rd", ""),
    Column::optional("ee", ""),
    Column::optional("kk", ""),
    Column::optional("ka", ""),
    Column::optional("kg", ""),
    Column::optional("aspiration", "%"),
];
/// A lax pulse swings further than its excitation, so this leaves room below full scale.
const DEFAULT_EE: f64 = 0.5;
const EE_RANGE: RangeInclusive<f64> = 0.0..=1e6;

/// What a contour needs besides its file.
#[derive(Debug, Clone, Copy)]
pub struct Defaults {
    /// For kk, ka and kg where the file has no such column.
    pub factors: [Option<f64>; 3],
    /// Without it, the factors that are given make the pair.
    pub pair: Option<KPair>,
    pub aspiration: f64,
    pub sample_rate: u32,
}

pub fn read(path: &Path, defaults: Defaults) -> Result<WithWarnings<Contour>, FileError> {
    let WithWarnings { value: table, mut warnings } = Table::read(path, &COLUMNS)?;
    let [time, f0, rd, ee, kk, ka, kg, aspiration] =
        ["time", "f0", "rd", "ee", "kk", "ka", "kg", "aspiration"].map(|name| table.column(name));
    let pair = defaults.pair.or_else(|| pair([kk, ka, kg], defaults.factors)).ok_or_else(|| {
        let cause = "kk, ka and kg are all given, but the third follows from Rd: leave one out, \
                     or choose two with --set k_pair";
        FileError::whole(path, cause)
    })?;

    let mut knots: Vec<(f64, Point)> = Vec::with_capacity(table.rows());
    for row in 0..table.rows() {
        let cell = |column: Option<&[f64]>, default| column.map_or(default, |column| column[row]);
        let [kk, ka, kg] = [(kk, 0), (ka, 1), (kg, 2)]
            .map(|(column, index)| cell(column, defaults.factors[index].unwrap_or(1.0)));
        let point = Point {
            f0_hz: cell(f0, 0.0),
            rd: cell(rd, 0.0),
            ee: cell(ee, DEFAULT_EE),
            k: KFactors { pair, kk, ka, kg },
            aspiration: cell(aspiration, defaults.aspiration),
        };
        let (seconds, before) = (cell(time, 0.0), knots.last().map(|knot| knot.0));
        let error =
            time_error(seconds, before).or_else(|| point_error(&point, defaults.sample_rate));
        if let Some(error) = error {
            return Err(table.error(row, error));
        }
        knots.push((seconds, point));
    }
    if knots[0].0 == knots[knots.len() - 1].0 {
        return Err(FileError::whole(path, "has no length: a contour needs rows at two times"));
    }
    let max_aspiration = aspiration.into_iter().flatten().fold(0.0, |max, &value| value.max(max));
    if max_aspiration > 0.0 && max_aspiration <= 1.0 {
        let cause = "`aspiration` runs from 0 to 100, and values up to 1 are too faint to hear";
        warnings.push(FileError::whole(path, cause));
    }
    Ok(WithWarnings { value: Contour { glottis: Track(knots), speech: None }, warnings })
}

/// Of three factors, one that is 1 throughout is taken as not given.
fn pair(columns: [Option<&[f64]>; 3], defaults: [Option<f64>; 3]) -> Option<KPair> {
    let given = [0, 1, 2].map(|index| columns[index].is_some() || defaults[index].is_some());
    let moved = [0, 1, 2].map(|index| match columns[index] {
        Some(column) => column.iter().any(|&factor| factor != 1.0),
        None => defaults[index] != Some(1.0),
    });
    KPair::of(given).or_else(|| KPair::of(moved))
}

fn time_error(seconds: f64, before: Option<f64>) -> Option<String> {
    match before {
        Some(before) if seconds < before => {
            Some(format!("`time` goes back from {before} to {seconds} s: put the rows in order"))
        }
        _ if seconds < 0.0 => Some(format!("`time` starts at 0 or later, not at {seconds} s")),
        _ if seconds > Contour::MAX_SECONDS => Some(format!(
            "`time` is {seconds} s, and the limit is {} hours",
            Contour::MAX_SECONDS / 3600.0
        )),
        _ => None,
    }
}

fn point_error(point: &Point, sample_rate: u32) -> Option<String> {
    // In a pause nothing else counts.
    if point.f0_hz == 0.0 {
        return None;
    }
    let ranges = [
        ("f0", point.f0_hz, Contour::pitches_hz(sample_rate), " Hz, or 0 for a pause"),
        ("rd", point.rd, RD_RANGE.0..=RD_RANGE.1, ""),
        ("ee", point.ee, EE_RANGE, ""),
        ("aspiration", point.aspiration, 0.0..=100.0, ""),
    ];
    if let Some((name, value, range, unit)) = ranges.iter().find(|row| !row.2.contains(&row.1)) {
        let (min, max) = (range.start(), range.end());
        return Some(format!("`{name}` must be from {min} to {max}{unit}, not {value}"));
    }
    let factors = [("kk", point.k.kk), ("ka", point.k.ka), ("kg", point.k.kg)];
    let (name, value) = factors.into_iter().find(|factor| factor.1 <= 0.0)?;
    Some(format!("`{name}` must be a positive number, not {value}"))
}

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
