//! The picture of the purity report: one tone's spectrum from each synthesizer.

use std::path::Path;

use anyhow::{Result, anyhow};
use plotters::prelude::*;

use crate::measure::{Spectrum, db, inharmonic_db};

const COLUMN_HZ: usize = 25;
const TOP_HZ: usize = 20_000;
const FLOOR_DB: f64 = -180.0;

/// The tones have pitch `f0` and are steady from 1 s to 2 s.
pub fn spectra(path: &Path, tones: &[(&str, Vec<f32>)], rate: usize, f0: f64) -> Result<()> {
    plotters::style::register_font("sans-serif", FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is damaged"))?;
    let page = SVGBackend::new(path, (900, 600)).into_drawing_area();
    page.fill(&WHITE)?;
    for ((name, tone), area) in tones.iter().zip(page.split_evenly((tones.len(), 1))) {
        let powers: Vec<f64> =
            Spectrum::new(&tone[rate..2 * rate], rate as f64).bins().map(|bin| bin.1).collect();
        let strongest = |powers: &[f64]| db(powers.iter().copied().fold(0.0, f64::max));
        let top = strongest(&powers);
        let columns = powers[..TOP_HZ].chunks(COLUMN_HZ).enumerate();
        let points = columns.map(|(index, column)| {
            ((index * COLUMN_HZ) as f64 / 1000.0, (strongest(column) - top).max(FLOOR_DB))
        });

        let title = format!(
            "{name} at {f0:.0} Hz: {:.0} dB between the harmonics",
            inharmonic_db(tone, rate as f64, f0)
        );
        let mut chart = ChartBuilder::on(&area)
            .caption(title, ("sans-serif", 17))
            .margin(10)
            .margin_right(30)
            .x_label_area_size(18)
            .y_label_area_size(60)
            .build_cartesian_2d(0.0..TOP_HZ as f64 / 1000.0, FLOOR_DB..0.0)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .y_labels(5)
            .x_label_formatter(&|khz| format!("{khz} kHz"))
            .y_label_formatter(&|db| format!("{db} dB"))
            .draw()?;
        chart.draw_series(LineSeries::new(points, RGBColor(30, 100, 180)))?;
    }
    Ok(page.present()?)
}
