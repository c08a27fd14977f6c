//! Input: from events, through MIDI channels, MPE, keys and pedals, to the notes that sound.

mod channels;
mod event;
mod keyboard;
mod note;
mod queue;
mod words;

pub use self::channels::{Controls, cc};
pub use self::event::{Event, Expression, NoteName, Notes};
pub use self::keyboard::{EventTime, Keyboard, MAX_NOTES, SLOTS, Slots};
pub use self::note::{Ending, Note, RESTING_VELOCITY};
pub use self::queue::MAX_SCHEDULED;
pub use self::words::{Coda, NoteWords};
