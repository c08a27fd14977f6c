//! A host's events in the engine's terms, and back.

use nice_plug::midi::{Channel, Key, VoiceID};
use nice_plug::prelude::{NoteEvent, PluginApi};

use super::params::{HostParams, modulated_param};
use crate::engine::{Event, Expression, NoteName, Notes};

/// VST3 carries MIDI controllers as hidden parameters, which the framework reports to stand at 0.5.
/// Ardour sends all of those values back when it opens a project. No 7-bit value gives 0.5.
const UNTOUCHED_CONTROLLER: f32 = 0.5;

/// The 14-bit bend that the framework scales to 1.
const FULL_BEND: f32 = 16383.0;

/// The engine's event for one of the host's, or `None` if the engine has no use for it.
pub fn translate(event: NoteEvent<()>, api: PluginApi, params: &HostParams) -> Option<Event> {
    let vst3 = api == PluginApi::Vst3;
    Some(match event {
        // In CLAP this is a very soft note, but VST3 hosts pass on MIDI's shorthand for a note-off.
        NoteEvent::NoteOn { velocity: 0.0, .. } if vst3 => Event::NoteOff(target_notes(event)),
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
            let channel = channel.number().unwrap_or(0);
            let note = NoteName { channel, key: key.number()?, id: voice_id.id() };
            Event::NoteOn { note, velocity }
        }
        NoteEvent::NoteOff { .. } => Event::NoteOff(target_notes(event)),
        NoteEvent::Choke { .. } => Event::Choke(target_notes(event)),
        NoteEvent::MidiCC { channel, cc, value, .. } if value != UNTOUCHED_CONTROLLER => {
            Event::Controller { channel, number: cc, value }
        }
        NoteEvent::MidiChannelPressure { channel, pressure, .. }
            if pressure != UNTOUCHED_CONTROLLER =>
        {
            Event::Pressure { channel, value: pressure }
        }
        // Rounding puts both MIDI's 8192 and VST3's 0.5 exactly on the centre.
        NoteEvent::MidiPitchBend { channel, value, .. } if value.is_finite() => {
            Event::bend(channel, (value.clamp(0.0, 1.0) * FULL_BEND).round() as u16)
        }
        // VST3's expressions name only an ID. The framework adds the first key that had it.
        _ if vst3 && !matches!(event, NoteEvent::PolyPressure { .. }) => {
            let notes = target_notes(event);
            let by_id =
                notes.id.filter(|&id| id >= 0).map(|id| Notes { id: Some(id), ..Notes::ALL });
            Event::Expression(by_id.unwrap_or(notes), expression(event, vst3, params)?)
        }
        _ => Event::Expression(target_notes(event), expression(event, vst3, params)?),
    })
}

fn expression(event: NoteEvent<()>, vst3: bool, params: &HostParams) -> Option<Expression> {
    Some(match event {
        // The framework declares one half as the default of each VST3 expression, and a host may
        // send that with every note. For these three it is not neutral.
        NoteEvent::PolyVolume { gain: 2.0, .. }
        | NoteEvent::PolyVibrato { vibrato: 0.5, .. }
        | NoteEvent::PolyBrightness { brightness: 0.5, .. }
            if vst3 =>
        {
            return None;
        }
        NoteEvent::PolyVolume { gain, .. } => Expression::Volume(gain),
        NoteEvent::PolyPan { pan, .. } => Expression::Pan(pan),
        NoteEvent::PolyTuning { tuning, .. } => Expression::Tuning(tuning),
        NoteEvent::PolyVibrato { vibrato, .. } => Expression::Vibrato(vibrato),
        NoteEvent::PolyPressure { pressure, .. } => Expression::Pressure(pressure),
        // nice-plug 0.4.2 delivers VST3's expression as brightness, and its brightness as expression.
        NoteEvent::PolyExpression { expression, .. } if vst3 => Expression::Slide(expression),
        NoteEvent::PolyBrightness { brightness, .. } if vst3 => Expression::Expression(brightness),
        NoteEvent::PolyExpression { expression, .. } => Expression::Expression(expression),
        NoteEvent::PolyBrightness { brightness, .. } => Expression::Slide(brightness),
        NoteEvent::PolyModulation { poly_modulation_id, normalized_offset, .. } => {
            let param = modulated_param(poly_modulation_id)?;
            Expression::Offset(param, params.note_offset(param, normalized_offset))
        }
        _ => return None,
    })
}

fn target_notes(event: NoteEvent<()>) -> Notes {
    let key = match event {
        NoteEvent::NoteOn { key, .. }
        | NoteEvent::NoteOff { key, .. }
        | NoteEvent::Choke { key, .. }
        | NoteEvent::PolyVolume { key, .. }
        | NoteEvent::PolyPan { key, .. }
        | NoteEvent::PolyTuning { key, .. }
        | NoteEvent::PolyVibrato { key, .. }
        | NoteEvent::PolyPressure { key, .. }
        | NoteEvent::PolyExpression { key, .. }
        | NoteEvent::PolyBrightness { key, .. } => key.number(),
        _ => None,
    };
    Notes {
        channel: event.channel().and_then(|channel| channel.number()),
        key,
        id: event.voice_id().and_then(|voice| voice.id()),
    }
}

/// Tells the host that it can stop modulating a note.
pub fn ended(note: NoteName) -> NoteEvent<()> {
    NoteEvent::VoiceTerminated {
        timing: 0,
        voice_id: note.id.map_or(VoiceID::Wildcard, VoiceID::ID),
        channel: Channel::Number(note.channel),
        key: Key::Number(note.key),
    }
}

/// Events that only a VST3 host sends, and that pedalboard, the host of the VST3 tests, cannot.
#[cfg(test)]
mod tests {
    use super::*;

    fn from_vst3(event: NoteEvent<()>) -> Option<Event> {
        translate(event, PluginApi::Vst3, &HostParams::default())
    }

    #[test]
    fn a_bend_is_centred_at_one_half_and_ignored_when_it_is_no_number() {
        let bend = |value| from_vst3(NoteEvent::MidiPitchBend { timing: 0, channel: 3, value });
        for (sent, value) in [(0.5, 0.0), (8192.0 / 16383.0, 0.0), (0.0, -1.0), (7.0, 1.0)] {
            assert_eq!(bend(sent), Some(Event::Bend { channel: 3, value }));
        }
        assert_eq!(bend(f32::NAN), None);
    }

    #[test]
    fn an_expression_follows_its_id_alone_and_its_declared_default_changes_nothing() {
        let (timing, voice_id, channel, key) =
            (0, VoiceID::ID(7), Channel::Number(2), Key::MIDDLE_C);
        let volume =
            |gain| from_vst3(NoteEvent::PolyVolume { timing, voice_id, channel, key, gain });
        let notes = Notes { channel: None, key: None, id: Some(7) };
        assert_eq!(volume(0.5), Some(Event::Expression(notes, Expression::Volume(0.5))));
        assert_eq!(volume(4.0 * 0.5), None);
    }

    #[test]
    fn a_note_on_without_velocity_is_a_note_off() {
        let (voice_id, channel, key) = (VoiceID::Wildcard, Channel::Number(2), Key::MIDDLE_C);
        let event = NoteEvent::NoteOn { timing: 0, voice_id, channel, key, velocity: 0.0 };
        assert_eq!(from_vst3(event), Some(Event::NoteOff(Notes::key(2, 60))));
    }
}
