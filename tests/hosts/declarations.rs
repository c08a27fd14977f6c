//! What the plugin tells a CLAP host about itself.

use clack_extensions::note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts};
use clack_extensions::tail::{PluginTail, TailLength};
use clack_extensions::voice_info::PluginVoiceInfo;
use glottis::Param;

use crate::cue::Cue::Set;
use crate::host::Host;

#[test]
fn the_tail_is_endless_before_the_first_block() {
    let mut host = Host::new();
    let tail: PluginTail = host.instance.plugin_handle().get_extension().unwrap();
    assert_eq!(tail.get(&host.processor().plugin_handle()), TailLength::Infinite);
}

#[test]
fn the_note_port_takes_mpe() {
    let (mut host, mut buffer) = (Host::inactive(), NotePortInfoBuffer::new());
    let plugin = host.instance.plugin_handle();
    let ports: PluginNotePorts = plugin.get_extension().unwrap();
    assert_eq!([true, false].map(|is_input| ports.count(&plugin, is_input)), [1, 0]);
    let dialects = ports.get(&plugin, 0, true, &mut buffer).unwrap().supported_dialects;
    assert_eq!(dialects, NoteDialects::CLAP | NoteDialects::MIDI | NoteDialects::MIDI_MPE);
}

#[test]
fn the_voice_count_follows_the_voice_mode() {
    let mut host = Host::new();
    for (mode, count) in [("poly", 32), ("mono", 1), ("legato", 1), ("poly", 32)] {
        host.play(64, &[(0, Set(Param::VoiceMode, mode))]);
        let plugin = host.instance.plugin_handle();
        let info = plugin.get_extension::<PluginVoiceInfo>().unwrap().get(&plugin).unwrap();
        assert_eq!((info.voice_count, info.voice_capacity), (count, 32));
    }
    assert_eq!(host.instance.access_handler(|main| main.voice_changes.get()), 2);
}
