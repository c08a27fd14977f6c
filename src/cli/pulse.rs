//! `glottis pulse`: one solved LF pulse.

use anyhow::{Result, bail, ensure};
use clap::Args;
use serde_json::{Map, Value};

use super::console;
use super::values::{hertz, number};
use crate::lf::{self, KFactors, KPair, RD_RANGE};

const EXAMPLES: &str = "\
Examples:
  glottis pulse --rd 1
  glottis pulse --rd 0.7 --f0 220 --kg 1.2 --ka 0.8 --json";

/// Solves one glottal pulse and prints its parameters
///
/// Set at most two k-factors; the third follows, so that Rd stays exact. One alone is paired with
/// ka = 1, or ka with kk = 1. If no pulse has them, the nearest one is printed, with a warning.
#[derive(Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Pulse {
    /// Pulse shape, from 0.3 (tense) to 2.7 (lax)
    #[arg(long, value_name = "X", value_parser = number)]
    rd: f64,
    /// Pitch. With 1, times are in periods
    #[arg(long, value_name = "HZ", default_value_t = 110.0, value_parser = hertz)]
    f0: f64,
    /// Factor on the skew Rk
    #[arg(long, value_name = "X", value_parser = number)]
    kk: Option<f64>,
    /// Factor on the return phase Ra
    #[arg(long, value_name = "X", value_parser = number)]
    ka: Option<f64>,
    /// Factor on the glottal frequency Rg
    #[arg(long, value_name = "X", value_parser = number)]
    kg: Option<f64>,
    /// Prints a JSON object
    #[arg(long)]
    json: bool,
}

impl Pulse {
    pub fn run(self) -> Result<()> {
        let Self { rd, f0, .. } = self;
        ensure!(
            (RD_RANGE.0..=RD_RANGE.1).contains(&rd),
            "--rd must be from {} to {}, not {rd:?}",
            RD_RANGE.0,
            RD_RANGE.1
        );
        ensure!((1e-3..=1e6).contains(&f0), "--f0 must be from 0.001 to 1000000 Hz, not {f0:?}");
        let asked = self.k_factors()?;
        let lf::Solution { shape, clamped } = lf::solve(rd, asked);
        let KFactors { kk, ka, kg, .. } = KFactors::of(&shape, rd, asked.pair);
        if clamped {
            console::warn(format_args!(
                "no pulse with Rd {rd} has those k-factors; clamped to the nearest possible one, \
                 with kk {kk:.4}, ka {ka:.4} and kg {kg:.4}"
            ));
        }
        let rows = [
            ("rd", shape.rd(), "", "pulse shape"),
            ("f0", f0, "Hz", "pitch"),
            ("rg", shape.rg(), "", "glottal frequency over f0"),
            ("rk", shape.rk, "", "skew"),
            ("ra", shape.ra(), "", "return phase over the period"),
            ("oq", shape.open_quotient(), "", "open quotient, (Te + Ta)/T0"),
            ("tp", shape.tp() / f0, "s", "opening to peak flow"),
            ("te", shape.te / f0, "s", "opening to excitation"),
            ("ta", shape.ra() / f0, "s", "effective return phase"),
            ("tb", shape.tb / f0, "s", "excitation to closure"),
            ("alpha", shape.alpha * f0, "1/s", "growth of the open phase"),
            ("epsilon", shape.epsilon * f0, "1/s", "decay of the return phase"),
            ("kk", kk, "", "Rk over its prediction"),
            ("ka", ka, "", "Ra over its prediction"),
            ("kg", kg, "", "Rg over that of the pulse with all factors at 1"),
        ];
        let text = if self.json {
            let mut object: Map<_, _> =
                rows.iter().map(|row| (row.0.to_owned(), rounded(row.1, 10).into())).collect();
            object.insert("clamped".to_owned(), clamped.into());
            format!("{:#}\n", Value::Object(object))
        } else {
            let line = |(name, value, unit, meaning)| {
                format!("{name:<8} {:<12} {unit:<4} {meaning}\n", rounded(value, 6))
            };
            rows.map(line).concat()
        };
        console::print(&text)
    }

    fn k_factors(&self) -> Result<KFactors> {
        for (name, factor) in [("kk", self.kk), ("ka", self.ka), ("kg", self.kg)] {
            let factor = factor.unwrap_or(1.0);
            ensure!(factor > 0.0, "--{name} must be a positive number, not {factor}");
        }
        let Some(pair) = KPair::of([self.kk, self.ka, self.kg].map(|factor| factor.is_some()))
        else {
            bail!("only two of --kk, --ka and --kg can be set, since the third follows from Rd")
        };
        let [kk, ka, kg] = [self.kk, self.ka, self.kg].map(|factor| factor.unwrap_or(1.0));
        Ok(KFactors { pair, kk, ka, kg })
    }
}

/// The value to so many significant digits.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
