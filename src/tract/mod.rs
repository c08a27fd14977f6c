//! The vocal tract: a Klatt-style cascade, and the vowels that shape it.

mod air;
mod cascade;
mod frication;
mod response;
mod shape;
#[cfg(test)]
mod tests;
mod treble;
mod upper;
pub mod vowels;

pub use air::Air;
pub use cascade::Cascade;
pub use frication::{FRICATION_BANDS, Frication, FricationBranch};
pub use response::Response;
pub use shape::{
    NASAL_ZERO_BANDWIDTH_HZ, Poles, TRACHEAL_ZERO_BANDWIDTH_HZ, Tract, USUAL_BANDWIDTHS_HZ,
};
pub use treble::Treble;
pub use upper::{
    FLAT_BANDWIDTH_HZ, UPPER_FORMANTS, UPPER_TRACTS, UpperFilter, UpperPose, UpperTract,
};
