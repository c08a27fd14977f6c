//! Contours for the source generator, from tables and from pitch tracks.

mod praat;
mod writing;

use std::ops::RangeInclusive;
use std::path::Path;

pub use self::writing::{PulseList, write_tones};
use super::table::{self, Column, Table};
use super::text::NamedText;
use super::{FileError, WithWarnings};
use crate::contour::{Contour, Point, Track};
use crate::engine::Param;
use crate::lf::{KFactors, KPair, RD_RANGE};

/// What pitch trackers call the columns. VoiceSauce names a pitch after each of its methods.
const TIME_NAMES: [&str; 7] = ["t", "times", "timestamp", "frametime", "seconds", "sec", "secs"];
const F0_NAMES: [&str; 13] = [
    "frequency",
    "freq",
    "pitch",
    "f0final",
    "f0finalsma",
    "f0sma",
    "strf0",
    "praatf0",
    "pf0",
    "snackf0",
    "sf0",
    "reaperf0",
    "hz",
];

const COLUMNS: [Column; 9] = [
    Column::required("time", "s").or_named(&TIME_NAMES),
    Column::required("f0", "Hz").or_named(&F0_NAMES).with_gaps(),
    Column::optional("rd", "").with_gaps(),
    Column::optional("ee", "").with_gaps(),
    Column::optional("kk", "").with_gaps(),
    Column::optional("ka", "").with_gaps(),
    Column::optional("kg", "").with_gaps(),
    Column::optional("aspiration", "%").with_gaps(),
    // Only a table of frames has this one.
    Column::optional("noise_lsp1", "Hz").with_gaps(),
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
    /// Where the file has no such column. Without it, Rd is the parameter's default.
    pub rd: Option<f64>,
    pub aspiration: f64,
    pub sample_rate: u32,
}

pub fn read(path: &Path, defaults: Defaults) -> Result<WithWarnings<Contour>, FileError> {
    let text = NamedText::read(path, table::MAX_MIB)?.value;
    let WithWarnings { value: table, mut warnings } = match praat::table(&text)? {
        Some(value) => WithWarnings { value, warnings: Vec::new() },
        None => Table::parse(&text, &COLUMNS)?,
    };
    drop(text);
    let [time, f0, rd, ee, kk, ka, kg, aspiration] =
        ["time", "f0", "rd", "ee", "kk", "ka", "kg", "aspiration"].map(|name| table.column(name));
    let pair = defaults.pair.or_else(|| pair([kk, ka, kg], defaults.factors)).ok_or_else(|| {
        let cause = "kk, ka and kg are all given, but the third follows from Rd: leave one out, \
                     or choose two with --set k_pair";
        FileError::whole(path, cause)
    })?;

    if rd.is_some() && defaults.rd.is_some() {
        warnings.push(FileError::whole(path, "has a column `rd`, so --set rd has no effect"));
    }
    let usual_rd = defaults.rd.unwrap_or(Param::Rd.spec().default.into());
    let is_measured = table.column("noise_lsp1").is_some();
    let (mut clamped, mut negative) = (0, 0);

    let mut knots: Vec<(f64, Point)> = Vec::with_capacity(table.rows());
    for row in 0..table.rows() {
        let cell = |column: Option<&[f64]>, default| column.map_or(default, |column| column[row]);
        let [kk, ka, kg] = [(kk, 0), (ka, 1), (kg, 2)]
            .map(|(column, index)| cell(column, defaults.factors[index].unwrap_or(1.0)));
        let mut point = Point {
            f0_hz: cell(f0, 0.0),
            rd: cell(rd, usual_rd),
            ee: cell(ee, DEFAULT_EE),
            k: KFactors { pair, kk, ka, kg },
            aspiration: cell(aspiration, defaults.aspiration),
        };
        // Some trackers mark a frame as unvoiced by its sign. They write no Rd.
        let is_negative = point.f0_hz < 0.0 && rd.is_none();
        negative += usize::from(is_negative);
        if point.f0_hz.is_nan() || point.f0_hz == 0.0 || is_negative {
            let k = KFactors { pair, kk: 1.0, ka: 1.0, kg: 1.0 };
            point = Point { f0_hz: 0.0, rd: usual_rd, ee: 0.0, k, aspiration: 0.0 };
        } else if is_measured {
            let within = clamp(point, defaults.sample_rate);
            clamped += usize::from(std::mem::replace(&mut point, within) != within);
        }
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
    if clamped > 0 {
        let cause =
            format!("{clamped} frames lie outside the source's ranges, and are held at their ends");
        warnings.push(FileError::whole(path, cause));
    }
    if negative > 0 {
        let cause = format!("{negative} rows have a negative `f0`, and are taken as unvoiced");
        warnings.push(FileError::whole(path, cause));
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
        Some(column) => column.iter().any(|&factor| factor != 1.0 && !factor.is_nan()),
        None => defaults[index] != Some(1.0),
    });
    KPair::of(given).or_else(|| KPair::of(moved))
}

/// The nearest point that the source can make. An analysis fits a wider range of pulses.
fn clamp(point: Point, sample_rate: u32) -> Point {
    let (lowest_hz, highest_hz) = Contour::pitches_hz(sample_rate).into_inner();
    Point {
        f0_hz: point.f0_hz.clamp(lowest_hz, highest_hz),
        rd: point.rd.clamp(RD_RANGE.0, RD_RANGE.1),
        ee: point.ee.min(*EE_RANGE.end()),
        ..point
    }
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
    let factors = [("kk", point.k.kk), ("ka", point.k.ka), ("kg", point.k.kg)];
    let mut cells = ranges.iter().map(|row| (row.0, row.1)).chain(factors);
    if let Some((name, _)) = cells.find(|cell| cell.1.is_nan()) {
        return Some(format!("`{name}` is empty, in a row that has a pitch"));
    }
    if let Some((name, value, range, unit)) = ranges.iter().find(|row| !row.2.contains(&row.1)) {
        let (min, max) = (range.start(), range.end());
        return Some(format!("`{name}` must be from {min} to {max}{unit}, not {value}"));
    }
    let (name, value) = factors.into_iter().find(|factor| factor.1 <= 0.0)?;
    Some(format!("`{name}` must be a positive number, not {value}"))
}
