//! Activation, sleep, reset and the end of the plugin.

use std::process::{Command, Output};

use glottis::Param;

use crate::host::Cue::*;
use crate::host::{Host, RATE, key};

#[test]
fn a_reset_ends_every_note_and_the_next_bounce_is_the_same() {
    let mut host = Host::new();
    let first = host.sing(&[On(key(60))]);
    host.sing(&[Midi([0xb0, 64, 127]), Midi([0xe0, 0, 0]), On(key(67))]);
    host.processor().reset();
    assert!(host.sing(&[]).left.iter().all(|&sample| sample == 0.0));

    host.processor().ensure_processing_stopped().reset();
    assert!(host.sing(&[On(key(60))]) == first);
}

#[test]
fn sleep_keeps_the_drone_and_the_controllers_but_no_stuck_note() {
    let mut host = Host::steady(&[]);
    host.sing(&[Midi([0xe0, 0x7f, 0x7f]), On(key(67))]);
    host.processor().ensure_processing_stopped();
    host.sing(&[On(key(60))]).assert_sings(&[62.0]);

    let mut host = Host::steady(&[(Param::Drone, "on"), (Param::F0, "220")]);
    host.sing(&[]).assert_sings(&[57.0]);
    host.processor().ensure_processing_stopped();
    host.sing(&[]).assert_sings(&[57.0]);
    host.processor().reset();
    host.sing(&[]).assert_sings(&[57.0]);
}

#[test]
fn the_plugin_follows_the_sample_rate_and_refuses_an_absurd_one() {
    let mut host = Host::steady(&[]);
    assert!(host.activate(100).is_err());
    host.activate(2 * RATE).unwrap();
    // Heard at half the rate that it was made for, a note is an octave lower.
    host.sing(&[On(key(69))]).assert_sings(&[57.0]);
}

/// Runs the calling test again in a process of its own, and there returns `None`.
fn run_alone() -> Option<Output> {
    const ALONE: &str = "GLOTTIS_TEST_ALONE";
    std::env::var_os(ALONE).is_none().then(|| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", std::thread::current().name().unwrap(), "--nocapture"]);
        command.env(ALONE, "1").current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap()
    })
}

fn assert_passed(output: &Output) {
    let passed = String::from_utf8_lossy(&output.stdout).contains("1 passed");
    assert!(passed, "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
}

#[test]
fn a_thread_that_scanned_and_unloaded_the_plugin_can_end() {
    match run_alone() {
        Some(output) => assert_passed(&output),
        None => std::thread::spawn(|| drop(Host::inactive())).join().unwrap(),
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_parameter_thread_ends_with_the_plugin() {
    if let Some(output) = run_alone() {
        return assert_passed(&output);
    }
    let threads = || std::fs::read_dir("/proc/self/task").unwrap().count();
    // Linux lists a thread for a moment after it has been joined.
    let comes_to = |count| {
        (0..5000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(1));
            threads() == count
        })
    };
    let without_plugin = threads();
    let mut host = Host::inactive();
    let inactive = threads();
    for _ in 0..3 {
        host.activate(RATE).unwrap();
        host.sing(&[On(key(60)), Set(Param::Kk, "1.2")]);
        assert!(comes_to(inactive + 1));
    }
    host.deactivate();
    assert!(comes_to(inactive));
    host.activate(RATE).unwrap();
    drop(host);
    assert!(comes_to(without_plugin));
}

/// All the other tests rely on this guard. Formatting a value allocates, so asking for one from
/// within the plugin's `process` must trip it.
#[test]
#[cfg(debug_assertions)]
fn an_allocation_on_the_audio_thread_aborts() {
    use clack_host::events::io::{OutputEventBuffer, TryPushError};
    use clack_host::prelude::{EventBuffer, OutputEvents, UnknownEvent};

    struct Formats(Host);
    impl OutputEventBuffer for Formats {
        fn try_push(&mut self, _: &UnknownEvent) -> Result<(), TryPushError> {
            self.0.display(Param::Rd, 0.5);
            Ok(())
        }
    }

    if let Some(output) = run_alone() {
        let said = String::from_utf8_lossy(&output.stderr);
        return assert!(
            !output.status.success() && said.contains("memory allocation of"),
            "{said}"
        );
    }
    let mut host = Host::new();
    host.sing(&[On(key(60))]);
    host.processor().reset();
    let mut listener = Formats(Host::inactive());
    let mut received = OutputEvents::from_buffer(&mut listener);
    crate::host::process(host.processor(), 64, &EventBuffer::new(), &mut received);
}
