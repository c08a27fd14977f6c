//! The allocation of lanes to singers.

use crate::engine::frame::{Frames, LaneSet, MAX_LANES, MAX_SINGERS, SingerFrame, TrebleFrame};

/// Hands out lanes, and holds the frame of each.
pub struct LanePool {
    frames: Frames,
    /// The lanes in use by singers who are not the first of their note.
    unreserved: usize,
}

impl LanePool {
    pub fn new() -> Self {
        let singers = vec![SingerFrame::default(); MAX_LANES].into();
        let frames = Frames {
            singers,
            active: LaneSet::EMPTY,
            changed: LaneSet::EMPTY,
            treble: TrebleFrame::default(),
            has_new_treble: false,
        };
        Self { frames, unreserved: 0 }
    }

    pub fn frames(&self) -> &Frames {
        &self.frames
    }

    /// Starts a tick, with the settings of the treble if they may have changed.
    pub fn begin_tick(&mut self, treble: Option<TrebleFrame>) {
        self.frames.has_new_treble = treble.is_some();
        if let Some(treble) = treble {
            self.frames.treble = treble;
        }
        if !self.frames.changed.is_empty() {
            self.frames.changed = LaneSet::EMPTY;
        }
    }

    /// Takes the lowest free lane, which keeps the banks full. The first singer of a note has one
    /// reserved; the others get none once there are [`MAX_SINGERS`] of them.
    pub fn allocate(&mut self, is_reserved: bool) -> Option<usize> {
        if !is_reserved && self.unreserved == MAX_SINGERS {
            return None;
        }
        let lane = self.frames.active.first_missing()?;
        self.frames.active.insert(lane);
        self.unreserved += usize::from(!is_reserved);
        Some(lane)
    }

    pub fn free(&mut self, lane: usize, is_reserved: bool) {
        self.frames.active.remove(lane);
        self.frames.changed.insert(lane);
        self.unreserved -= usize::from(!is_reserved);
    }

    #[inline(always)]
    pub fn frame_mut(&mut self, lane: usize) -> &mut SingerFrame {
        self.frames.changed.insert(lane);
        &mut self.frames.singers[lane]
    }
}
