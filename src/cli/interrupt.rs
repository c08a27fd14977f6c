//! Leaving no unfinished file behind when the command is stopped.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{process, thread};

use signal_hook::{consts, flag, low_level};

use crate::files::output;

/// A signal handler may do no more than set a flag, and only Unix can wait for one.
const POLL: Duration = Duration::from_millis(20);
/// The exit code by which a Windows shell knows that Ctrl-C ended a program.
const STATUS_CONTROL_C_EXIT: u32 = 0xc000_013a;

/// From now on, a signal to stop deletes unfinished outputs before it takes its usual course.
/// Where that cannot be arranged, the command runs without it.
pub fn clean_up_on_signals() {
    let caught = Arc::new(AtomicUsize::new(0));
    let watched = Arc::clone(&caught);
    if thread::Builder::new().spawn(move || watch(&watched)).is_err() {
        return;
    }
    let catch = |signal| drop(flag::register_usize(signal, Arc::clone(&caught), signal as usize));
    catch(consts::SIGINT);
    catch(consts::SIGTERM);
    #[cfg(windows)]
    catch(consts::SIGBREAK);
    // SIGHUP is caught only on a terminal, because `nohup` takes the terminal away and wants a
    // hang-up ignored.
    if io::stderr().is_terminal() {
        #[cfg(unix)]
        catch(consts::SIGHUP);
    }
    // Passing a limit on file size then fails the write, as a full disk does.
    #[cfg(unix)]
    drop(flag::register(consts::SIGXFSZ, Arc::default()));
}

fn watch(caught: &AtomicUsize) {
    while caught.load(Ordering::Relaxed) == 0 {
        thread::sleep(POLL);
    }
    let signal = caught.load(Ordering::Relaxed) as i32;
    output::abandon_all(|| {
        if cfg!(windows) {
            process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
        }
        // Dying of the signal, not just exiting, is what stops a shell's loop too.
        let _ = low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    });
}
