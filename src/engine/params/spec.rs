//! What a parameter is: its range and unit, and its values as text.

use crate::number::{self, NumberError};

/// The values that a parameter can take.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Range {
    /// A slider at position `p`, 0 to 1, gives `min + (max − min)·p^curve`.
    Continuous { min: f32, max: f32, curve: f32, decimals: usize },
    /// Whole numbers.
    Whole { min: u16, max: u16 },
    /// Named choices. The value is the index.
    Choice(&'static [&'static str]),
    /// Off (0) or on (1).
    Switch,
}

/// The one definition of a parameter, from which hosts, presets, tooltips and the manual take theirs.
#[derive(Debug)]
pub struct Spec {
    pub id: &'static str,
    pub name: &'static str,
    pub group: &'static str,
    pub unit: &'static str,
    pub range: Range,
    pub default: f32,
    pub help: &'static str,
}

impl Range {
    pub const fn min(self) -> f32 {
        match self {
            Self::Continuous { min, .. } => min,
            Self::Whole { min, .. } => min as f32,
            Self::Choice(_) | Self::Switch => 0.0,
        }
    }

    pub const fn max(self) -> f32 {
        match self {
            Self::Continuous { max, .. } => max,
            Self::Whole { max, .. } => max as f32,
            Self::Choice(names) => (names.len() - 1) as f32,
            Self::Switch => 1.0,
        }
    }

    /// The names of the values, where they have names.
    pub const fn choices(self) -> Option<&'static [&'static str]> {
        match self {
            Self::Choice(names) => Some(names),
            Self::Switch => Some(&["off", "on"]),
            Self::Continuous { .. } | Self::Whole { .. } => None,
        }
    }

    /// The power that leads from a slider's position to the share of the range.
    pub const fn curve(self) -> f32 {
        match self {
            Self::Continuous { curve, .. } => curve,
            _ => 1.0,
        }
    }

    pub const fn is_continuous(self) -> bool {
        matches!(self, Self::Continuous { .. })
    }

    /// The nearest value that the parameter can take.
    pub fn nearest(self, value: f32) -> f32 {
        let value = value.clamp(self.min(), self.max());
        if self.is_continuous() { value } else { value.round() }
    }
}

impl Spec {
    /// A value as people read it, without its unit.
    pub fn display(&self, value: f32) -> String {
        match self.range {
            Range::Continuous { decimals, .. } => {
                let scale = 10_f32.powi(decimals as i32);
                // Adding zero turns −0 into 0.
                format!("{:.decimals$}", (value * scale).round() / scale + 0.0)
            }
            _ => self.exact(value),
        }
    }

    /// A value as text that [`Self::parse`] reads back to the same bits.
    pub fn exact(&self, value: f32) -> String {
        match self.range.choices() {
            Some(names) => names[self.range.nearest(value) as usize].to_owned(),
            None => value.to_string(),
        }
    }

    /// The values that the parameter takes, in words.
    pub fn allowed(&self) -> String {
        match self.range.choices() {
            Some(names) => names.join(", "),
            None => format!("{} to {} {}", self.range.min(), self.range.max(), self.unit)
                .trim_end()
                .to_owned(),
        }
    }

    /// Reads a value as people type it: in any letter case, with or without its unit, with a
    /// decimal point or comma. The result is finite but may lie outside the range.
    pub fn parse(&self, text: &str) -> Option<f32> {
        let text = text.trim().to_lowercase().replace('−', "-");
        let Some(names) = self.range.choices() else {
            return self.parse_number(&text).ok().filter(|value| value.is_finite());
        };
        let name = match (self.range, text.as_str()) {
            (Range::Switch, "true" | "yes" | "1") => "on",
            (Range::Switch, "false" | "no" | "0") => "off",
            (_, name) => name,
        };
        let plain = |name: &str| name.replace(['_', ' ', '+'], "-");
        names.iter().position(|choice| plain(choice) == plain(name)).map(|index| index as f32)
    }

    /// Reads a number, with or without a unit after it, and converts it to the parameter's unit.
    pub(super) fn parse_number(&self, text: &str) -> Result<f32, NumberError> {
        let digits = text.trim_end_matches(|c: char| !c.is_numeric() && c != '.');
        let scale = match (self.unit, text[digits.len()..].trim().to_lowercase().as_str()) {
            ("Hz", "k" | "khz") | ("ms", "s" | "sec") => 1000.0,
            ("cents", "cent" | "ct" | "c") | ("semitones", "semitone" | "st") | (_, "") => 1.0,
            (own, given) if own.eq_ignore_ascii_case(given) => 1.0,
            _ => return Err(NumberError::NotANumber),
        };
        let range = self.range.min()..=self.range.max();
        Ok(scale * number::parse(digits, |value: f32| range.contains(&(scale * value)))?)
    }
}
