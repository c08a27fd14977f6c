//! The vocal tract: a Klatt-style cascade, and the vowels that shape it.

mod cascade;
mod response;
mod shape;
#[cfg(test)]
mod tests;
pub mod vowels;

pub use cascade::Cascade;
pub use response::Response;
pub use shape::{Poles, Tract};
