//! The computer's keyboard in the real window, which shares it with the host.

use std::thread;
use std::time::{Duration, Instant};

use crate::frame::keys::*;
use crate::frame::{Frame, PATIENCE, SCREEN, shows_keys};
use crate::host::Host;

/// Places in a window of the default size.
const LYRICS_FIELD: (i16, i16) = (500, 120);
const NEXT_SYLLABLE: (i16, i16) = (225, 70);
#[cfg(target_os = "linux")]
const PASTE: (i16, i16) = (147, 98);
/// The outline of the field while it is typed in.
const OUTLINE: [u8; 3] = [0xf2, 0xd4, 0x6b];

struct Typist {
    host: Host,
    frame: Frame,
}

impl Typist {
    fn new() -> Self {
        let mut host = Host::new();
        let mut frame = Frame::open(&mut host);
        frame.wait_for(&mut host, shows_keys);
        let mut typist = Self { host, frame };
        typist.click(NEXT_SYLLABLE);
        typist.press(&[SHIFT]);
        typist.frame.window.use_layout("us");
        typist
    }

    fn click(&mut self, place: (i16, i16)) {
        self.frame.window.click(place);
    }

    fn press(&mut self, chord: &[u8]) {
        chord.iter().for_each(|&key| self.frame.window.set_key(key, true));
        chord.iter().rev().for_each(|&key| self.frame.window.set_key(key, false));
    }

    fn wait_for_outline(&mut self, is_shown: bool) {
        let left_edge = LYRICS_FIELD.1 as usize * self.frame.size.width as usize + 280;
        self.frame.wait_for(&mut self.host, |picture| {
            picture[left_edge..][..100].contains(&OUTLINE) == is_shown
        });
    }

    fn start_typing(&mut self) {
        self.click(LYRICS_FIELD);
        self.wait_for_outline(true);
    }

    fn wait_until(&mut self, what: &str, mut is_done: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(start.elapsed() < PATIENCE, "no {what}: {}", self.host.save()["fields"]);
            self.frame.serve(&mut self.host);
            self.host.play(256, &[]);
            thread::sleep(Duration::from_millis(20));
        }
    }

    fn expect_lyrics(&mut self, text: &str) {
        self.wait_until(text, |it| {
            it.host.save()["fields"]["lyrics"].as_str().unwrap_or("") == text
        });
    }

    /// The keys that the host has got, up to and with `last`.
    fn host_keys(&mut self, last: u8) -> Vec<u8> {
        self.wait_until("key for the host", |it| it.frame.window.pressed.last() == Some(&last));
        let mut keys = std::mem::take(&mut self.frame.window.pressed);
        keys.retain(|key| ![SHIFT, CONTROL].contains(key));
        keys
    }
}

#[test]
#[ignore = "needs a display"]
fn the_host_keeps_the_space_bar_except_while_lyrics_are_typed() {
    let _screen = SCREEN.lock();
    let mut typist = Typist::new();
    typist.press(&[SPACE]);
    assert_eq!(typist.host_keys(SPACE), [SPACE]);

    typist.start_typing();
    for chord in [&[SHIFT, L][..], &[A], &[SPACE], &[L], &[A], &[ENTER], &[A]] {
        typist.press(chord);
    }
    typist.expect_lyrics("La la\na");
    typist.wait_until("change", |it| it.host.instance.access_handler(|main| main.is_dirty.get()));

    typist.press(&[CONTROL, A]);
    typist.press(&[E]);
    typist.expect_lyrics("e");
    typist.press(&[ESCAPE]);
    typist.wait_for_outline(false);
    typist.press(&[SPACE]);
    typist.press(&[V]);
    assert_eq!(typist.host_keys(V), [SPACE, V]);
    typist.expect_lyrics("e");
    typist.frame.close(&mut typist.host);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs an X display"]
fn a_german_keyboard_types_accents_pastes_and_undoes() {
    use copypasta::{ClipboardContext, ClipboardProvider};

    let _screen = SCREEN.lock();
    let mut typist = Typist::new();
    typist.frame.window.use_layout("de");
    typist.start_typing();
    let mut clipboard = ClipboardContext::new().unwrap();
    clipboard.set_contents("naïve\r\n".into()).unwrap();
    typist.press(&[CONTROL, V]);
    typist.expect_lyrics("naïve\n");
    // There, the key that is Y in the US is Z.
    typist.press(&[CONTROL, Y]);
    typist.expect_lyrics("");

    for chord in [&[EQUALS][..], &[E], &[SHIFT, EQUALS], &[A], &[SEMICOLON], &[Y]] {
        typist.press(chord);
    }
    typist.expect_lyrics("éàöz");
    typist.click(PASTE);
    typist.expect_lyrics("éàöznaïve\n");
    typist.frame.close(&mut typist.host);
}
