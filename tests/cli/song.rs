//! MIDI files made to order.

/// A file of one track, from events at times in milliseconds. It ends with the last event.
pub fn song(events: &[(u32, [u8; 3])]) -> Vec<u8> {
    tracks(&[&events.iter().map(|(time, message)| (*time, &message[..])).collect::<Vec<_>>()])
}

/// The same with several tracks, and events of any length.
pub fn tracks(tracks: &[&[(u32, &[u8])]]) -> Vec<u8> {
    let (format, count) = (u8::from(tracks.len() > 1), tracks.len() as u8);
    // 500 ticks to a beat of half a second.
    let header = [b"MThd\0\0\0\x06", &[0, format, 0, count, 0x01, 0xf4][..]].concat();
    header.into_iter().chain(tracks.iter().flat_map(|events| track(events))).collect()
}

fn track(events: &[(u32, &[u8])]) -> Vec<u8> {
    let mut track = Vec::new();
    let mut now = 0;
    for &(time, message) in events {
        let delta = time - now;
        track.extend([21, 14, 7].map(|shift| (delta >> shift) as u8 | 0x80));
        track.push(delta as u8 & 0x7f);
        track.extend(message);
        now = time;
    }
    track.extend([0, 0xff, 0x2f, 0]);
    [b"MTrk", &(track.len() as u32).to_be_bytes()[..], &track].concat()
}

/// Each key in turn, held for `milliseconds`.
pub fn melody(keys: &[u8], milliseconds: u32) -> Vec<u8> {
    let notes = keys.iter().zip(0..).flat_map(|(&key, index)| {
        [(index * milliseconds, [0x90, key, 100]), ((index + 1) * milliseconds, [0x80, key, 0])]
    });
    song(&notes.collect::<Vec<_>>())
}
