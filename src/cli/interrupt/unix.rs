//! Signals.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{process, thread};

use signal_hook::{consts, flag, low_level};

use crate::files::output;

/// A signal handler may do no more than set a flag.
const POLL: Duration = Duration::from_millis(20);

pub fn clean_up_on_signals() {
    let caught = Arc::new(AtomicUsize::new(0));
    let watched = Arc::clone(&caught);
    if thread::Builder::new().spawn(move || watch(&watched)).is_err() {
        return;
    }
    let catch = |signal| drop(flag::register_usize(signal, Arc::clone(&caught), signal as usize));
    catch(consts::SIGINT);
    catch(consts::SIGTERM);
    // SIGHUP is caught only on a terminal, because `nohup` takes the terminal away and wants a
    // hang-up ignored.
    if io::stderr().is_terminal() {
        catch(consts::SIGHUP);
    }
    // Passing a limit on file size then fails the write, as a full disk does.
    drop(flag::register(consts::SIGXFSZ, Arc::default()));
}

fn watch(caught: &AtomicUsize) {
    while caught.load(Ordering::Relaxed) == 0 {
        thread::sleep(POLL);
    }
    let signal = caught.load(Ordering::Relaxed) as i32;
    output::abandon_all(|| {
        // Dying of the signal, not just exiting, is what stops a shell's loop too.
        let _ = low_level::emulate_default_handler(signal);
        process::exit(128 + signal);
    });
}
