//! The editor: one window that shows the voice and sets every parameter.
#![allow(dead_code)]

mod controls;
mod history;
mod host;
mod pictures;
mod presets;
#[cfg(test)]
mod testing;
mod theme;
