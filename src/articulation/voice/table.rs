//! A voice's table, and its text. `assets/voice-tables/README.md` describes the columns.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};

use super::Settings;
use crate::articulation::{Phone, Pose, Sources};
use crate::dsp::{Blend, db_to_gain};
use crate::tract::{USUAL_BANDWIDTHS_HZ, vowels};

/// The heading and the decimals of each column of a phone's row.
#[rustfmt::skip]
const COLUMNS: [(&str, usize); 23] = [
    ("F1", 0), ("F2", 0), ("F3", 0), ("F4", 0), ("F5", 0),
    ("B1", 0), ("B2", 0), ("B3", 0), ("B4", 0), ("B5", 0), ("treble", 1), ("nose", 2),
    ("voice", 1), ("tilt", 1), ("hiss", 1), ("breath", 1), ("dip", 1),
    ("F1/oc", 2), ("F2/oc", 2), ("F3/oc", 2), ("F1/ef", 2), ("F2/ef", 2), ("F3/ef", 2),
];

/// A cell is empty if it has a dash, or the row ends before it.
type Cells = [Option<f32>; COLUMNS.len()];

/// How one phone is held.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Row {
    pub pose: Pose,
    pub sources: Sources,
}

impl Blend for Row {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        let (pose, sources) =
            (self.pose.blend(&to.pose, share), self.sources.blend(&to.sources, share));
        Self { pose, sources }
    }
}

impl Row {
    /// Frequencies are written `scale` times as high as a man's.
    fn from_cells(cells: &Cells, scale: f32) -> Self {
        let number = |column: usize| cells[column].unwrap_or(0.0);
        let gain = |column: usize| cells[column].map_or(0.0, db_to_gain);
        let pose = Pose {
            formants_hz: std::array::from_fn(|i| number(i) / scale),
            damping_hz: std::array::from_fn(|i| number(5 + i) - USUAL_BANDWIDTHS_HZ[i]),
            treble_db: number(10),
            nasality: number(11),
            per_octave: [17, 18, 19].map(number),
            per_effort: [20, 21, 22].map(number),
            weight: 1.0,
            constriction: 0.0,
        };
        let sources = Sources {
            aspiration: gain(14),
            breathiness: gain(15),
            dip_semitones: number(16),
            ..Sources::voiced(gain(12), number(13))
        };
        Self { pose, sources }
    }

    fn cells(&self, scale: f32) -> impl Iterator<Item = Option<f32>> {
        let Self { pose, sources } = *self;
        let db = |gain: f32| (gain > 0.0).then(|| 20.0 * gain.log10());
        let bandwidths = pose.damping_hz.into_iter().zip(USUAL_BANDWIDTHS_HZ).map(|(a, b)| a + b);
        let tract = pose.formants_hz.map(|hz| hz * scale).into_iter().chain(bandwidths);
        let source = [
            db(sources.voicing),
            Some(sources.tilt_db),
            db(sources.aspiration),
            db(sources.breathiness),
            Some(sources.dip_semitones),
        ];
        let movements = pose.per_octave.into_iter().chain(pose.per_effort).map(Some);
        tract.chain([pose.treble_db, pose.nasality]).map(Some).chain(source).chain(movements)
    }
}

/// One voice: its settings, and a row for each phone.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub settings: Settings,
    rows: Vec<Row>,
}

impl Table {
    /// Reads lines of names, parted by commas, and numbers. Each setting and phone needs exactly one.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut lines = HashMap::new();
        for mut words in text.lines().filter(|it| !it.starts_with('#')).map(str::split_whitespace) {
            let Some(names) = words.next() else { continue };
            let mut cells: Cells = [None; _];
            for (cell, word) in cells.iter_mut().zip(words).filter(|(_, word)| *word != "-") {
                *cell = Some(word.parse().map_err(|_| format!("`{word}` is not a number"))?);
            }
            if let Some(name) = names.split(',').find(|name| lines.insert(*name, cells).is_some()) {
                return Err(format!("`{name}` has two rows"));
            }
        }
        let mut take =
            |name: &str| lines.remove(name).ok_or_else(|| format!("`{name}` has no row"));
        let mut settings = Settings::default();
        for (name, values) in settings.rows() {
            for (value, cell) in values.iter_mut().zip(take(name)?) {
                *value = cell.ok_or_else(|| format!("`{name}` lacks a number"))?;
            }
        }
        let scale = vowels::scale(0.01 * settings.size[0]);
        let rows = Phone::all().map(|phone| Ok(Row::from_cells(&take(phone.ipa())?, scale)));
        let rows = rows.collect::<Result<_, String>>()?;
        match lines.into_keys().min() {
            Some(name) => Err(format!("`{name}` is neither a setting nor a phone")),
            None => Ok(Self { settings, rows }),
        }
    }

    /// The lines of the settings with these names, and of the vowels.
    pub fn vowels_text(&self, names: &[&str]) -> String {
        let (mut text, mut settings) = (String::new(), self.settings);
        for (name, values) in settings.rows().filter(|(name, _)| names.contains(name)) {
            let values: String =
                values.iter().map(|value| format!("{:>7}", cell(Some(*value), 2))).collect();
            text += &format!("{name:12}{values}\n");
        }
        let width = |heading: &str| heading.len().max(4) + 1;
        text += "\n#  ";
        text.extend(COLUMNS.map(|(heading, _)| format!("{heading:>0$}", width(heading))));
        let scale = vowels::scale(0.01 * settings.size[0]);
        for phone in Phone::all().filter(|phone| phone.is_vowel()) {
            text += &format!("\n{}  ", phone.ipa());
            for (value, (heading, decimals)) in self[phone].cells(scale).zip(COLUMNS) {
                text += &format!("{:>1$}", cell(value, decimals), width(heading));
            }
        }
        text + "\n"
    }
}

fn cell(value: Option<f32>, decimals: usize) -> String {
    let scale = 10_f32.powi(decimals as i32);
    // Adding zero turns −0 into 0.
    value
        .map_or("-".into(), |value| format!("{:.decimals$}", (value * scale).round() / scale + 0.0))
}

impl Index<Phone> for Table {
    type Output = Row;

    fn index(&self, phone: Phone) -> &Row {
        &self.rows[phone.index()]
    }
}

impl IndexMut<Phone> for Table {
    fn index_mut(&mut self, phone: Phone) -> &mut Row {
        &mut self.rows[phone.index()]
    }
}
