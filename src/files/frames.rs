//! Frame tables: what `analyze` writes and `resynth` reads.

use std::path::Path;

use super::output::Output;
use super::table::{Column, Table, TableWriter};
use super::{FileError, WithWarnings};
use crate::analysis::treble::{BANDS, FULL_RATE_HZ, MAX_LEVEL_DB, REGIONS, Treble};
use crate::analysis::{Fit, Frame, HOP_S, NOISE_ORDER, Quotients, RATE, TRACT_ORDER};

/// The version of the format. It stands in a column of its own, so that any program can read the
/// file as a plain table.
const VERSION: f64 = 2.0;
/// A table without a treble needs nothing of version 2, so earlier releases may read it.
const VERSION_WITHOUT_TREBLE: f64 = 1.0;
const MAX_SECONDS: f64 = 3600.0;
/// The limit on `ee` and `noise`. It is above what any recording gives, even one that stores whole
/// numbers as floats.
const MAX_LEVEL: f64 = 1e12;
/// An `rd` further than this from that of the quotients has been edited, and is followed.
const RD_TOLERANCE: f64 = 0.005;

#[rustfmt::skip]
const TRACT: [&str; TRACT_ORDER] = [
    "lsp1", "lsp2", "lsp3", "lsp4", "lsp5", "lsp6", "lsp7", "lsp8", "lsp9", "lsp10",
    "lsp11", "lsp12", "lsp13", "lsp14", "lsp15", "lsp16", "lsp17", "lsp18", "lsp19", "lsp20",
];
const NOISE: [&str; NOISE_ORDER] = ["noise_lsp1", "noise_lsp2", "noise_lsp3", "noise_lsp4"];
/// The treble's columns are named for the kilohertz at which their bands start.
#[rustfmt::skip]
const LEVELS: [&str; BANDS] = [
    "treble7", "treble7_5", "treble8", "treble8_5", "treble9", "treble9_5",
    "treble10", "treble11", "treble12", "treble13", "treble14", "treble15",
    "treble16", "treble17", "treble18", "treble19", "treble20", "treble22",
];
const PERIODICITY: [&str; REGIONS] = ["periodicity7", "periodicity11", "periodicity16"];
const MODULATION: [&str; REGIONS] = ["modulation7", "modulation11", "modulation16"];
const SAMPLE_RATE: &str = "sample_rate";

/// The columns that version 2 adds, in their order, with their units.
fn treble_columns() -> impl Iterator<Item = (&'static str, &'static str)> {
    let shares = PERIODICITY.into_iter().chain(MODULATION).map(|name| (name, ""));
    [(SAMPLE_RATE, "Hz")].into_iter().chain(LEVELS.map(|name| (name, "dB"))).chain(shares)
}

pub struct FrameWriter {
    /// The sample rate of the recording, if it has a treble.
    treble_rate_hz: Option<f64>,
    table: TableWriter,
    rows: usize,
}

impl FrameWriter {
    /// For the frames of a recording that was read at `rate_hz`.
    pub fn create(path: &Path, inputs: &[&Path], rate_hz: u32) -> Result<Self, FileError> {
        let first = ["time", "f0", "ee", "rd", "oq", "sq", "rq", "correlation", "noise"];
        let mut names = [&first[..], &NOISE, &TRACT, &["version"]].concat();
        let treble_rate_hz = Some(f64::from(rate_hz)).filter(|&hz| hz > RATE);
        if treble_rate_hz.is_some() {
            names.extend(treble_columns().map(|(name, _)| name));
        }
        Ok(Self { treble_rate_hz, table: TableWriter::create(path, inputs, &names)?, rows: 0 })
    }

    pub fn write(&mut self, Fit { frame, correlation }: &Fit) -> Result<(), FileError> {
        let Quotients { open, speed, returning } = frame.quotients;
        let pulse = if frame.has_pulse() {
            [frame.quotients.shape().rd(), open, speed, returning]
        } else {
            [0.0; 4]
        };
        let first = [self.rows as f64 * HOP_S, frame.f0_hz, frame.ee];
        self.rows += 1;
        let mut row =
            [&first[..], &pulse, &[*correlation, frame.noise], &frame.noise_hz, &frame.tract_hz]
                .concat();
        if let Some(rate_hz) = self.treble_rate_hz {
            // Further digits would only make the file larger.
            let rounded = |value: f32, steps: f64| (f64::from(value) * steps).round() / steps;
            let Treble { levels_db, periodicity, modulation } = frame.treble;
            row.extend([VERSION, rate_hz]);
            row.extend(levels_db.map(|db| rounded(db, 10.0)));
            row.extend(periodicity.into_iter().chain(modulation).map(|it| rounded(it, 100.0)));
        } else {
            row.push(VERSION_WITHOUT_TREBLE);
        }
        self.table.row(&row)
    }

    pub fn complete(self) -> Result<Output, FileError> {
        self.table.complete()
    }
}

/// A frame every 5 ms from the first row's time to the last's, and the sample rate whose band they
/// hold. Rows at other times are interpolated.
pub fn read(
    path: &Path,
) -> Result<WithWarnings<(impl ExactSizeIterator<Item = Frame> + use<>, u32)>, FileError> {
    let mut columns = vec![Column::required("time", "s"), Column::required("f0", "Hz")];
    columns.extend(["ee", "oq", "sq", "rq", "noise"].map(|name| Column::required(name, "")));
    columns.extend(NOISE.into_iter().chain(TRACT).map(|name| Column::required(name, "Hz")));
    columns.extend(["rd", "version"].map(|name| Column::optional(name, "")));
    columns.extend(treble_columns().map(|(name, unit)| Column::optional(name, unit)));
    let WithWarnings { value: table, mut warnings } = Table::read(path, &columns)?;
    check_version(&table)?;
    let rate_hz = sample_rate(path, &table)?;

    let times = table.column("time").unwrap_or_default().to_vec();
    if let Some(row) = (1..times.len()).find(|&row| times[row] <= times[row - 1]) {
        return Err(table.error(
            row,
            format!(
                "the time must rise from row to row, but {} follows {}",
                times[row],
                times[row - 1]
            ),
        ));
    }
    let (start, end) = (times[0], times[times.len() - 1]);
    if end - start > MAX_SECONDS {
        return Err(table.error(
            times.len() - 1,
            format!("the table lasts {} s, and the limit is {MAX_SECONDS} s", end - start),
        ));
    }
    let (silent, mut overruled) = (Frame::silent(), Vec::new());
    let rows = (0..times.len())
        .map(|row| frame(silent, &table, row, &mut overruled))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(&first) = overruled.first() {
        let cause = format!(
            "`rd` disagrees with `oq`, `sq` and `rq` in {} of {} rows, and is followed; to edit \
             those three, remove the `rd` column",
            overruled.len(),
            rows.len()
        );
        warnings.push(table.error(first, cause));
    }
    let at = move |index: usize| {
        let time = start + index as f64 * HOP_S;
        let after = times.partition_point(|&row| row < time).max(1).min(times.len() - 1);
        let Some(before) = after.checked_sub(1) else { return rows[0] };
        let share = (time - times[before]) / (times[after] - times[before]);
        rows[before].interpolate(&rows[after], share.min(1.0))
    };
    let hops = ((end - start) / HOP_S).round().max(1.0) as usize;
    Ok(WithWarnings { value: ((0..hops + 1).map(at), rate_hz), warnings })
}

fn check_version(table: &Table) -> Result<(), FileError> {
    for row in 0..table.rows() {
        if cell(table, row, "version", 1.0, f64::MAX)? > VERSION {
            let cause =
                format!("a newer Glottis wrote this table; this one reads version {VERSION}");
            return Err(table.error(row, cause));
        }
    }
    Ok(())
}

/// The highest of any row, or [`RATE`] in a table without a treble.
fn sample_rate(path: &Path, table: &Table) -> Result<u32, FileError> {
    let (present, absent): (Vec<_>, Vec<_>) =
        treble_columns().map(|(name, _)| name).partition(|name| table.column(name).is_some());
    // Another program's table may have a column `sample_rate` of its own.
    if present.iter().all(|&name| name == SAMPLE_RATE) {
        return Ok(RATE as u32);
    }
    if let Some(name) = absent.first() {
        let cause =
            format!("has columns of the treble, but lacks `{name}`; keep all of them or none");
        return Err(FileError::whole(path, cause));
    }
    (0..table.rows()).try_fold(0, |highest, row| {
        let hz = cell(table, row, SAMPLE_RATE, RATE, FULL_RATE_HZ.into())?;
        Ok(highest.max(hz.round() as u32))
    })
}

/// A number that must be from `min` to `max`. It is `min` if its column is absent.
fn cell(table: &Table, row: usize, name: &str, min: f64, max: f64) -> Result<f64, FileError> {
    match table.column(name).map_or(min, |column| column[row]) {
        value if (min..=max).contains(&value) => Ok(value),
        value => {
            Err(table.error(row, format!("`{name}` must be from {min} to {max}, not {value:?}")))
        }
    }
}

/// Fills a silent `frame`. A row whose `rd` overrules its quotients is added to `overruled`.
fn frame(
    mut frame: Frame,
    table: &Table,
    row: usize,
    overruled: &mut Vec<usize>,
) -> Result<Frame, FileError> {
    let within = |name: &str, min: f64, max: f64| cell(table, row, name, min, max);
    (frame.f0_hz, frame.noise) = (within("f0", 0.0, 4000.0)?, within("noise", 0.0, MAX_LEVEL)?);
    for (line, name) in
        frame.noise_hz.iter_mut().zip(NOISE).chain(frame.tract_hz.iter_mut().zip(TRACT))
    {
        *line = within(name, 0.0, 0.5 * RATE)?;
    }
    let Treble { levels_db, periodicity, modulation } = &mut frame.treble;
    for (level, name) in levels_db.iter_mut().zip(LEVELS) {
        *level = within(name, (-MAX_LEVEL_DB).into(), MAX_LEVEL_DB.into())? as f32;
    }
    for (share, name) in
        periodicity.iter_mut().zip(PERIODICITY).chain(modulation.iter_mut().zip(MODULATION))
    {
        *share = within(name, 0.0, 1.0)? as f32;
    }
    let (open, speed, returning) =
        (within("oq", 0.0, 2.0)?, within("sq", 0.0, 100.0)?, within("rq", 0.0, 1.0)?);
    if frame.has_pulse() {
        frame.ee = within("ee", 0.0, MAX_LEVEL)?;
        frame.quotients =
            if open > 0.0 { Quotients { open, speed, returning } } else { Quotients::MODAL };
        let factor = within("rd", 0.0, 100.0)? / frame.quotients.shape().rd();
        if factor > 0.0 && (factor - 1.0).abs() > RD_TOLERANCE {
            overruled.push(row);
            frame.quotients = Quotients::of(&frame.quotients.with_rd_times(factor));
        }
    }
    Ok(frame)
}
