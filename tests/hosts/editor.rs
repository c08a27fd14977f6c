//! The real window: opening, closing, sizing and showing the sound.

use std::sync::mpsc::{TryRecvError, channel};
use std::thread;
use std::time::Duration;

use clack_extensions::gui::GuiSize;
use clack_host::prelude::*;
use glottis::Param;

use crate::cue::Cue::{Off, On, Set};
use crate::cue::key;
use crate::frame::{Frame, SCREEN, keyboard, shows_keys};
use crate::host::{Host, RATE, process};

/// The colour of a key that sounds.
const LIT: [u8; 3] = [0xb3, 0x9d, 0xff];
/// The colour of a syllable that sounds.
const SUNG: [u8; 3] = [0xf2, 0xd4, 0x6b];

#[test]
#[ignore = "needs a display"]
fn the_window_opens_and_closes_50_times_between_saves_while_the_drone_sounds() {
    let _screen = SCREEN.lock();
    let mut host = Host::new();
    host.sing(&[Set(Param::Rd, "1.3"), Set(Param::Drone, "on")]);
    let (saved, mut processor) = (host.save(), host.processor.take().unwrap());
    processor.ensure_processing_stopped();

    thread::scope(|scope| {
        // The audio stops when this is dropped, as it also is by a failure.
        let (playing, stop) = channel::<()>();
        let processor = &mut processor;
        let audio = scope.spawn(move || {
            let mut peaks = Vec::new();
            while stop.try_recv() == Err(TryRecvError::Empty) {
                let (_, [left, _]) =
                    process(processor, RATE / 50, &EventBuffer::new(), &mut OutputEvents::void());
                assert!(left.iter().all(|sample| sample.is_finite()));
                peaks.push(left.iter().fold(0.0, |peak, sample| sample.abs().max(peak)));
                thread::sleep(Duration::from_millis(20));
            }
            processor.ensure_processing_stopped();
            peaks
        });
        for round in 0..50 {
            let mut frame = Frame::open(&mut host);
            // Every other window closes before it has had time to draw.
            if round % 2 == 0 {
                frame.wait_for(&mut host, shows_keys);
            }
            assert_eq!(host.save(), saved);
            frame.close(&mut host);
            assert_eq!(host.save(), saved);
        }
        drop(playing);
        let peaks = audio.join().unwrap();
        assert!(peaks[10..].iter().all(|&peak| peak > 0.01), "the sound broke off");
    });
    host.processor = Some(processor);
}

#[test]
#[ignore = "needs a display"]
fn a_window_draws_however_long_its_host_takes_to_show_it() {
    let _screen = SCREEN.lock();
    let mut host = Host::new();
    let mut frame = Frame::open_after(&mut host, Duration::from_millis(300));
    frame.wait_for(&mut host, shows_keys);
    frame.close(&mut host);
}

/// `GLOTTIS_OPENINGS` gives the number of times. A window counts as blank after three seconds.
#[test]
#[ignore = "needs a display"]
fn no_window_stays_blank_while_all_cores_are_busy() {
    let _screen = SCREEN.lock();
    let openings = std::env::var("GLOTTIS_OPENINGS").map_or(10, |it| it.parse().unwrap());
    let mut host = Host::new();
    let blank = thread::scope(|scope| {
        let loads = (0..thread::available_parallelism().unwrap().get()).map(|_| {
            let (busy, stop) = channel::<()>();
            scope.spawn(move || while stop.try_recv() == Err(TryRecvError::Empty) {});
            busy
        });
        let _loads: Vec<_> = loads.collect();
        let is_blank = |&opening: &u64| {
            // A DAW takes some time to build its frame.
            let mut frame = Frame::open_after(&mut host, Duration::from_millis(opening % 10 * 10));
            let picture = frame.picture_within(&mut host, Duration::from_secs(3), shows_keys);
            frame.close(&mut host);
            picture.is_none()
        };
        (0..openings).filter(is_blank).count()
    });
    assert_eq!(blank, 0, "of {openings}");
}

#[test]
#[ignore = "needs a display"]
fn a_project_remembers_the_windows_size_and_zoom() {
    let _screen = SCREEN.lock();
    let mut host = Host::new();
    let mut state = host.save();
    state["fields"]["view"] = r#"{"width":1200,"height":760,"zoom":1.25}"#.into();
    host.load(&state);
    let mut frame = Frame::open(&mut host);
    assert_eq!(frame.size, GuiSize { width: 1500, height: 950 });
    frame.wait_for(&mut host, shows_keys);

    let tiny = GuiSize { width: 10, height: 10 };
    let smallest = frame.gui.adjust_size(&host.instance.plugin_handle(), tiny);
    assert_eq!(smallest, Some(GuiSize { width: 1400, height: 800 }));

    let smaller = GuiSize { width: 1450, height: 900 };
    frame.gui.set_size(&host.instance.plugin_handle(), smaller).unwrap();
    frame.size = smaller;
    frame.wait_for(&mut host, shows_keys);
    frame.close(&mut host);

    let mut reopened = Host::new();
    reopened.load(&host.save());
    let frame = Frame::open(&mut reopened);
    assert_eq!(frame.size, smaller);
    frame.close(&mut reopened);
}

/// `cargo xtask screenshot` keeps this test's picture, by naming a file in `GLOTTIS_SCREENSHOT`.
/// `GLOTTIS_SCREENSHOT_VIEW` may give another size and zoom, as the state's field `view` does.
#[test]
#[ignore = "needs a display"]
fn the_window_follows_a_melody_from_the_host() {
    let _screen = SCREEN.lock();
    let mut host = Host::new();
    let mut state = host.save();
    state["fields"]["lyrics"] = include_str!("../../assets/demo.txt").into();
    if let Ok(view) = std::env::var("GLOTTIS_SCREENSHOT_VIEW") {
        state["fields"]["view"] = view.into();
    }
    host.load(&state);
    host.sing(&[Set(Param::VoiceMode, "legato")]);
    let mut frame = Frame::open(&mut host);
    let silent = frame.wait_for(&mut host, shows_keys);
    assert!(!keyboard(&silent).contains(&LIT));

    let melody = [
        (55, 2),
        (57, 1),
        (60, 1),
        (59, 1),
        (57, 1),
        (55, 2),
        (52, 1),
        (55, 1),
        (57, 1),
        (59, 1),
        (60, 1),
        (59, 3),
    ];
    let (mut clip, mut end) = (Vec::new(), 0.0);
    for (number, beats) in melody {
        clip.extend([(end, On(key(number))), (end + f64::from(beats), Off(key(number)))]);
        end += f64::from(beats);
    }
    host.run(&clip, 0.0..end + 1.0);
    for step in 0..95 {
        host.run(&clip, f64::from(step) / 12.0..f64::from(step + 1) / 12.0);
        thread::sleep(Duration::from_millis(20));
    }
    let yellow = |picture: &[[u8; 3]]| picture.iter().filter(|&&pixel| pixel == SUNG).count();
    let picture = frame.wait_for(&mut host, |picture| {
        keyboard(picture).contains(&LIT) && yellow(picture) > yellow(&silent) + 300
    });
    if let Some(path) = std::env::var_os("GLOTTIS_SCREENSHOT") {
        let header = format!("P6 {} {} 255\n", frame.size.width, frame.size.height);
        std::fs::write(path, [header.as_bytes(), picture.as_flattened()].concat()).unwrap();
    }
    frame.close(&mut host);
}
