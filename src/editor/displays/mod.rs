//! The live displays: pitch, pulse, vowel, spectrum and level. They follow the newest sounding
//! note, or else the patch at `f0`.

mod analyser;
mod canvas;
mod meter;
mod pitch;
mod pulse;
mod spectrum;
#[cfg(test)]
mod tests;
mod vowels;

use std::sync::Arc;

use egui::{Context, Ui, Vec2};

use self::meter::Meter;
use self::pitch::PitchTrace;
pub use self::pitch::key_name;
use self::spectrum::SpectrumView;
use super::controls::Controls;
use crate::engine::{Monitor, NoteSnapshot, Patch, Preview, Watch};

pub struct Displays {
    monitor: Watch,
    /// The patch and the note that `preview` was computed from.
    inputs: (Patch, Option<NoteSnapshot>),
    preview: Preview,
    spectrum: SpectrumView,
    pitch: PitchTrace,
    meter: Meter,
}

impl Displays {
    pub fn new(monitor: Arc<Monitor>) -> Self {
        // Discards the peaks from before the window opened.
        monitor.take_peaks();
        Self {
            monitor: Watch::new(monitor),
            inputs: (Patch::default(), None),
            preview: Preview::new(&Patch::default(), None),
            spectrum: SpectrumView::default(),
            pitch: PitchTrace::default(),
            meter: Meter::default(),
        }
    }

    /// Catches up with the engine, and asks for another frame only while something still moves.
    pub fn update(&mut self, context: &Context, controls: &Controls) {
        let inputs = (controls.patch(), self.monitor.newest_note());
        if inputs != self.inputs {
            self.preview = Preview::new(&inputs.0, inputs.1);
            self.inputs = inputs;
        }
        let seconds = context.input(|input| input.stable_dt).min(0.25);
        let is_sounding = self.inputs.1.is_some();
        let is_falling = self.spectrum.update(&self.monitor, is_sounding, seconds)
            | self.meter.update(&self.monitor, seconds);
        if is_sounding || is_falling {
            context.request_repaint();
        }
    }

    pub fn pulse(&self, ui: &mut Ui, size: Vec2) {
        pulse::show(ui, size, &self.preview);
    }

    pub fn vowels(&self, ui: &mut Ui, size: Vec2, controls: &mut Controls) {
        vowels::show(ui, size, controls, self.inputs.1.map(|_| self.preview.vowel));
    }

    pub fn spectrum(&mut self, ui: &mut Ui, size: Vec2, controls: &mut Controls) {
        self.spectrum.show(ui, size, controls, &self.preview, self.inputs.1);
    }

    pub fn pitch(&mut self, ui: &mut Ui, size: Vec2) {
        self.pitch.show(ui, size, &self.monitor.trace());
    }

    pub fn meter(&self, ui: &mut Ui, size: Vec2) {
        self.meter.show(ui, size, self.monitor.singers());
    }
}
