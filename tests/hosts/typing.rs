//! The computer's keyboard in the real window, which shares it with the host.

use std::process::Command;
use std::thread;
use std::time::{Duration, Instant};

use copypasta::{ClipboardContext, ClipboardProvider};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, KEY_PRESS_EVENT, KEY_RELEASE_EVENT,
    MOTION_NOTIFY_EVENT,
};
use x11rb::protocol::xtest::ConnectionExt;

use crate::frame::{Frame, PATIENCE, SCREEN, shows_keys};
use crate::host::Host;

// The codes of keys, by their names on a US keyboard.
const A: u8 = 38;
const E: u8 = 26;
const L: u8 = 46;
const V: u8 = 55;
const Y: u8 = 29;
const EQUALS: u8 = 21;
const SEMICOLON: u8 = 47;
const SPACE: u8 = 65;
const ENTER: u8 = 36;
const ESCAPE: u8 = 9;
const SHIFT: u8 = 50;
const CONTROL: u8 = 37;

/// Places in a window of the default size.
const LYRICS_FIELD: (i16, i16) = (450, 120);
const NEXT_SYLLABLE: (i16, i16) = (230, 70);
/// The outline of the field while it is typed in.
const OUTLINE: [u8; 3] = [0xf2, 0xd4, 0x6b];

struct Typist {
    host: Host,
    frame: Frame,
}

impl Typist {
    fn with_layout(layout: &str) -> Self {
        let mut host = Host::new();
        let mut frame = Frame::open(&mut host);
        frame.wait_for(&mut host, shows_keys);
        let mut typist = Self { host, frame };
        // A display takes the layout of the keyboard that was last used, so use this one first.
        typist.click(NEXT_SYLLABLE);
        typist.press(&[SHIFT]);
        assert!(Command::new("setxkbmap").arg(layout).status().unwrap().success());
        typist
    }

    fn send(&self, kind: u8, detail: u8, (x, y): (i16, i16)) {
        self.frame.x11.xtest_fake_input(kind, detail, 0, 0, x, y, 0).unwrap().check().unwrap();
    }

    fn click(&self, place: (i16, i16)) {
        for (kind, button) in
            [(MOTION_NOTIFY_EVENT, 0), (BUTTON_PRESS_EVENT, 1), (BUTTON_RELEASE_EVENT, 1)]
        {
            self.send(kind, button, place);
        }
    }

    fn press(&mut self, chord: &[u8]) {
        chord.iter().for_each(|&key| self.send(KEY_PRESS_EVENT, key, (0, 0)));
        chord.iter().rev().for_each(|&key| self.send(KEY_RELEASE_EVENT, key, (0, 0)));
    }

    fn wait_for_outline(&mut self, is_shown: bool) {
        let left_edge = LYRICS_FIELD.1 as usize * self.frame.size.width as usize + 200;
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
        let mut keys = Vec::new();
        self.wait_until("key for the host", |it| {
            while let Some(event) = it.frame.x11.poll_for_event().unwrap() {
                if let Event::KeyPress(key) = event {
                    keys.push(key.detail);
                }
            }
            keys.last() == Some(&last)
        });
        keys.retain(|key| ![SHIFT, CONTROL].contains(key));
        keys
    }
}

#[test]
#[ignore = "needs an X display"]
fn the_host_keeps_the_space_bar_except_while_lyrics_are_typed() {
    let _screen = SCREEN.lock();
    let mut typist = Typist::with_layout("us");
    let before = typist.host.save();
    typist.press(&[SPACE]);
    assert_eq!(typist.host_keys(SPACE), [SPACE]);

    typist.start_typing();
    for chord in [&[SHIFT, L][..], &[A], &[SPACE], &[L], &[A], &[ENTER], &[A]] {
        typist.press(chord);
    }
    typist.expect_lyrics("La la\na");
    // A host knows that its project has changed when a parameter does.
    typist.wait_until("change", |it| it.host.save()["params"] != before["params"]);

    typist.press(&[ESCAPE]);
    typist.wait_for_outline(false);
    typist.press(&[SPACE]);
    typist.press(&[V]);
    assert_eq!(typist.host_keys(V), [SPACE, V]);
    typist.expect_lyrics("La la\na");
    typist.frame.close(&mut typist.host);
}

#[test]
#[ignore = "needs an X display"]
fn a_german_keyboard_types_accents_pastes_and_undoes() {
    let _screen = SCREEN.lock();
    let mut typist = Typist::with_layout("de");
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
    typist.frame.close(&mut typist.host);
}
