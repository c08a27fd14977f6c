//! Articulation: phones, and the fast movements of the mouth and the glottis that sing them.

mod gesture;
mod phones;
mod places;
mod planner;
mod syllable;
mod targets;
mod timeline;
pub mod voice;

pub use gesture::{Gesture, Pose, Sources};
pub use phones::Phone;
pub use planner::{Planner, Timing};
pub use syllable::{APPROACH_S, Cluster, MAX_CLUSTER, Syllable};
pub use timeline::Timeline;
pub use voice::{BREATH_BANDS, Tables, Voice};
