//! A value for every parameter.

use std::fmt;
use std::ops::Index;

use super::Param;
use crate::number::{AMBIGUOUS_ADVICE, NumberError};

/// A sound: a value for every parameter, each within its range.
///
/// Values are in the parameter's own unit. A choice is its index, and a switch is 0 or 1.
///
/// ```
/// use glottis::{Param, Patch};
///
/// let mut patch = Patch::default();
/// patch.set(Param::Rd, 9.0);
/// patch.set_text("f0", "1.2 kHz")?;
/// assert_eq!((patch[Param::Rd], patch[Param::F0]), (2.7, 1200.0));
/// assert!(patch.set_text("rd", "9").is_err());
/// # Ok::<(), glottis::SettingError>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Patch([f32; Param::ALL.len()]);

/// Why a setting was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SettingError {
    /// No parameter has this ID.
    #[error("there is no parameter `{id}`{}", .similar.map(|id| format!(" (did you mean `{id}`?)")).unwrap_or_default())]
    #[non_exhaustive]
    UnknownParameter {
        /// The ID as given.
        id: String,
        /// A parameter with nearly this ID.
        similar: Option<&'static str>,
    },
    /// The parameter cannot take this value.
    #[error("`{}` cannot be `{value}`: {}", .param.id(), objection(*.param, .value))]
    #[non_exhaustive]
    BadValue {
        /// The parameter.
        param: Param,
        /// The value as given.
        value: String,
    },
}

fn objection(param: Param, value: &str) -> String {
    let spec = param.spec();
    if spec.parse_number(value) == Err(NumberError::Ambiguous) {
        return AMBIGUOUS_ADVICE.into();
    }
    format!("it takes {}", spec.allowed())
}

impl Default for Patch {
    fn default() -> Self {
        Self(std::array::from_fn(|index| Param::ALL[index].spec().default))
    }
}

impl fmt::Debug for Patch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_map()
            .entries(Param::ALL.iter().map(|param| param.id()).zip(self.0))
            .finish()
    }
}

impl Index<Param> for Patch {
    type Output = f32;

    fn index(&self, param: Param) -> &f32 {
        &self.0[param as usize]
    }
}

impl Patch {
    /// Sets a parameter to the nearest value that it can take. NaN and infinity change nothing.
    pub fn set(&mut self, param: Param, value: f32) {
        if value.is_finite() {
            self.0[param as usize] = param.spec().range.nearest(value);
        }
    }

    /// Sets a parameter from text, as `--set` and preset files do: `("phonation", "breathy")`,
    /// `("f0", "110 Hz")`.
    ///
    /// # Errors
    /// If there is no such parameter, or the value is not one of its own. Nothing is changed.
    pub fn set_text(&mut self, id: &str, value: &str) -> Result<(), SettingError> {
        let param = Param::from_id(id).ok_or_else(|| SettingError::UnknownParameter {
            id: id.trim().to_owned(),
            similar: most_similar(id, Param::ALL.iter().map(|param| param.id())),
        })?;
        let spec = param.spec();
        let number = spec.parse(value).filter(|&number| spec.range.nearest(number) == number);
        let number = number
            .ok_or_else(|| SettingError::BadValue { param, value: value.trim().to_owned() })?;
        self.set(param, number);
        Ok(())
    }

    /// Asks `value_of` for each value, and sets it as [`Self::set`] does.
    pub(crate) fn from_fn(value_of: impl Fn(Param) -> f32) -> Self {
        let mut patch = Self::default();
        Param::ALL.iter().for_each(|&param| patch.set(param, value_of(param)));
        patch
    }

    /// The values of the parameters that a preset or a state of this version leaves out. Those that
    /// came later change nothing.
    pub(crate) fn of_version(version: u32) -> Self {
        use Param::*;
        const ADDED: [(u32, &[Param]); 2] = [
            (2, &[Turbulence, Life, Inhale, UpperTract]),
            (
                3,
                &[
                    FittedVoice,
                    Registers,
                    Phrasing,
                    OneSinger,
                    FitToNote,
                    FingerLegato,
                    TopKeyLimit,
                    ForgiveGrazes,
                    FixedTakes,
                ],
            ),
        ];
        let mut patch = Self::default();
        let later = ADDED.into_iter().filter(|&(since, _)| version < since);
        later.flat_map(|(_, params)| params).for_each(|&param| patch.set(param, 0.0));
        patch
    }

    pub(crate) fn is_on(&self, param: Param) -> bool {
        self[param] != 0.0
    }
}

/// The name that `typed` is most likely a slip for.
pub fn most_similar<'a>(typed: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    /// Longer than any name, and it bounds the work.
    const MAX_CHARS: usize = 64;
    let typed = typed.trim().chars().take(MAX_CHARS).collect::<String>().to_lowercase();
    let scored = names.map(|name| (strsim::jaro_winkler(&typed, &name.to_lowercase()), name));
    scored
        .filter(|&(score, _)| score > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, name)| name)
}
