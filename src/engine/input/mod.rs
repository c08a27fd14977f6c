//! Input: from events to the notes that sound, through three types in a line.
//!
//! ```text
//! events ─► Scheduler ─► Keyboard ─► Diction
//!           when each    which note   its syllable, and
//!           is played    a key gets   when the consonants fall
//! ```
//!
//! Each knows only those to its right.

mod channels;
mod diction;
mod event;
mod keyboard;
mod note;
mod scheduler;
mod slots;
mod song;
mod time;

pub use self::channels::{Channels, Controls, cc};
pub use self::event::{Event, Expression, NoteName, Notes};
pub use self::keyboard::Keyboard;
pub use self::note::{Coda, Ending, Note, NoteWords, Press, RESTING_VELOCITY};
pub use self::scheduler::{Entrance, MAX_SCHEDULED, Scheduler};
pub use self::slots::{MAX_NOTES, SLOTS, Slots};
pub use self::song::{Metre, Role, Seek, SongMap, SongNote, SongPosition};
pub use self::time::EventTime;
