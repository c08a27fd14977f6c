//! The Liljencrants-Fant (LF) model of the glottal flow derivative.
//!
//! Time is counted in periods from the main excitation, and the excitation Ee is 1, so that a
//! [`Shape`] holds at any pitch and level.

mod phases;
mod pulse;
mod sequence;
mod shape;
mod solver;
mod spectrum;
#[cfg(test)]
mod tests;

pub use pulse::{BATCH, HIGHEST_HZ, LOWEST_HZ, PulseMaker, PulseRequest, integrate};
pub use sequence::{NextPulse, solve_before};
pub use shape::{MIN_RA, RD_RANGE, Shape};
pub use solver::{KFactors, KPair, Solution, predicted, solve};
pub use spectrum::Spectrum;
