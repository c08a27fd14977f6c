//! What the instrument sounds like, measured through its public API.

mod choir;
mod controllers;
mod dice;
mod expression;
mod measure;
mod mpe;
mod notes;
mod phonation;
mod phrases;
mod pitch;
mod playing;
mod presets;
mod robustness;
mod room;
mod singer;
mod source;
mod studio;
mod tract;
mod words;
