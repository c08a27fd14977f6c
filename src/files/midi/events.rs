//! A song's messages as the events of the engine.

use std::collections::BTreeMap;

use super::system::SystemMessage;
use super::tunings::Tunings;
use super::{Kind, Message, Song};
use crate::engine::{Event, Expression, Notes};

/// An event, its time in seconds, and the port that it goes to.
pub type PortEvent = (f64, u8, Event);

/// What is remembered of one port.
#[derive(Default)]
struct Port {
    tunings: Tunings,
    /// By channel and key, the tuning that each key that is down was last given.
    keys: BTreeMap<(u8, u8), f32>,
}

impl Song {
    /// All events, in order. The song's own tuning comes as an expression of each note.
    pub fn events(&self) -> impl Iterator<Item = PortEvent> {
        let mut ports = BTreeMap::<u8, Port>::new();
        self.messages.iter().flat_map(move |&(seconds, message, track)| {
            let port = self.port(track);
            let events = ports.entry(port).or_default().follow(message, &self.system);
            events.map(move |event| (seconds, port, event))
        })
    }
}

impl Port {
    fn follow(
        &mut self,
        message: Message,
        system: &[SystemMessage],
    ) -> impl Iterator<Item = Event> + use<> {
        let (mut event, mut retunings) = (Event::from_midi(&message), Vec::new());
        match Kind::of(message) {
            Kind::On { channel, key } => {
                let semitones = self.tunings.of(channel, key);
                self.keys.insert((channel, key), semitones);
                retunings.extend((semitones != 0.0).then(|| retune(channel, key, semitones)));
            }
            Kind::Off { channel, key } => _ = self.keys.remove(&(channel, key)),
            Kind::Controller { channel, number, value } => {
                self.tunings.follow_controller(channel, number, value);
            }
            Kind::System(index) => {
                event = matches!(system[index], SystemMessage::Reset(_))
                    .then_some(Event::ResetChannels);
                self.tunings.follow_system(&system[index]);
                for (&(channel, key), given) in &mut self.keys {
                    let semitones = self.tunings.of(channel, key);
                    if std::mem::replace(given, semitones) != semitones {
                        retunings.push(retune(channel, key, semitones));
                    }
                }
            }
            Kind::Program { .. } | Kind::Other => {}
        }
        event.into_iter().chain(retunings)
    }
}

fn retune(channel: u8, key: u8, semitones: f32) -> Event {
    Event::Expression(Notes::key(channel, key), Expression::Tuning(semitones))
}
