//! The tuning that a song's own messages give each key of one port.

use std::collections::HashMap;

use super::rpn::{Rpn, TUNING_PROGRAM};
use super::system::SystemMessage;

/// All values are distances from equal temperament, in semitones.
#[derive(Default)]
pub struct Tunings {
    programs: HashMap<u8, [f32; 128]>,
    /// It serves the channels that have selected none, since most songs do not.
    last_program: u8,
    channels: [ChannelTuning; 16],
    fine: f32,
    coarse: f32,
}

#[derive(Clone, Copy, Default)]
struct ChannelTuning {
    rpn: Rpn,
    program: Option<u8>,
    scale: [f32; 12],
}

impl Tunings {
    pub fn follow_system(&mut self, message: &SystemMessage) {
        match *message {
            SystemMessage::Reset(_) => (self.channels, self.fine, self.coarse) = Default::default(),
            SystemMessage::KeyTunings { program, ref keys } => {
                let tuning = self.programs.entry(program).or_insert([0.0; 128]);
                keys.iter().for_each(|&(key, semitones)| tuning[usize::from(key)] = semitones);
                self.last_program = program;
            }
            SystemMessage::Scale { channels, first, ref semitones } => {
                for channel in crate::dsp::bits(channels.into()) {
                    let classes = self.channels[channel].scale.iter_mut().skip(first.into());
                    classes.zip(semitones).for_each(|(class, &semitones)| *class = semitones);
                }
            }
            SystemMessage::FineTuning(semitones) => self.fine = semitones,
            SystemMessage::CoarseTuning(semitones) => self.coarse = semitones,
            SystemMessage::Drums { .. } => {}
        }
    }

    pub fn follow_controller(&mut self, channel: u8, number: u8, value: u8) {
        let channel = &mut self.channels[usize::from(channel)];
        if channel.rpn.follow(number, value) == Some(TUNING_PROGRAM) {
            channel.program = Some(value);
        }
    }

    pub fn of(&self, channel: u8, key: u8) -> f32 {
        let ChannelTuning { program, scale, .. } = &self.channels[usize::from(channel)];
        let program = self.programs.get(&program.unwrap_or(self.last_program));
        let own = program.map_or(0.0, |keys| keys[usize::from(key)]);
        own + scale[usize::from(key % 12)] + self.fine + self.coarse
    }
}
