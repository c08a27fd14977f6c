//! Articulation: fast movements of the mouth and the glottis, on top of a note's timbre.

mod gesture;
mod timeline;

pub use gesture::{Gesture, Pose, Sources};
pub use timeline::Timeline;
