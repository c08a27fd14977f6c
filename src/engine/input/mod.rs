//! Input: from events, through MIDI channels, MPE, keys and pedals, to the notes that sound.

mod channels;
mod cursor;
mod event;
mod keyboard;
mod lines;
mod note;
mod note_words;
mod queue;
mod song_map;
mod words;

pub use self::channels::{Channels, Controls, cc};
pub use self::cursor::{Seek, SongPosition};
pub use self::event::{Event, Expression, NoteName, Notes};
pub use self::keyboard::{Entrance, EventTime, Keyboard, MAX_NOTES, SLOTS, Slots};
pub use self::note::{Ending, Note, RESTING_VELOCITY};
pub use self::note_words::{Coda, NoteWords};
pub use self::queue::MAX_SCHEDULED;
pub use self::song_map::SongMap;
