//! The registered parameter (RPN) that a channel has selected.

use crate::engine::cc;

pub const TUNING_PROGRAM: [u8; 2] = [0, 3];
pub const MPE_ZONE: [u8; 2] = [0, 6];

#[derive(Debug, Clone, Copy)]
pub struct Rpn([u8; 2]);

impl Default for Rpn {
    fn default() -> Self {
        Self([127, 127])
    }
}

impl Rpn {
    /// Follows a controller. If it is data, this gives the parameter that it is for.
    pub fn follow(&mut self, number: u8, value: u8) -> Option<[u8; 2]> {
        match number {
            cc::RPN => self.0[0] = value,
            cc::RPN_FINE => self.0[1] = value,
            cc::NRPN_FINE | cc::NRPN | cc::RESET_CONTROLLERS => *self = Self::default(),
            cc::DATA => return Some(self.0),
            _ => {}
        }
        None
    }
}
