//! What only Windows does: files that are locked, and Ctrl-C as an event of a console.

use std::fs::File;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use windows_sys::Win32::Storage::FileSystem::{FILE_SHARE_READ, FILE_SHARE_WRITE};
use windows_sys::Win32::System::Console::*;
use windows_sys::Win32::System::Threading::CREATE_NO_WINDOW;

use crate::output::studio;

#[test]
fn an_output_that_a_player_has_locked_is_refused_before_the_work() {
    let studio = studio();
    for shared in [0, FILE_SHARE_READ, FILE_SHARE_READ | FILE_SHARE_WRITE] {
        let player = File::options().read(true).share_mode(shared).open(studio.path("out.wav"));
        // The work would take minutes.
        let refusal =
            studio.refusal("render -o out.wav --duration 10000 --set drone=on --set singers=16");
        assert_eq!(refusal, "error: out.wav: cannot be written: another program has it open\n");
        drop(player.unwrap());
        assert_eq!(studio.read("out.wav"), b"earlier");
        assert_eq!(studio.files(), ["out.wav", "song.mid"]);
    }
}

/// Ctrl-C goes to all that share a console. So the command gets a console of its own, and this test
/// runs again in a process that joins it.
#[test]
fn ctrl_c_leaves_the_folder_as_it_was() {
    const TARGET: &str = "GLOTTIS_TEST_INTERRUPT";
    if let Ok(process) = std::env::var(TARGET) {
        // SAFETY: these calls take only numbers.
        #[expect(unsafe_code)]
        unsafe {
            FreeConsole();
            assert!(AttachConsole(process.parse().unwrap()) != 0);
            SetConsoleCtrlHandler(None, 1);
            assert!(GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0) != 0);
        }
        return;
    }
    let studio = studio();
    let mut command = studio.command("render -o out.wav --duration 10000 --set drone=on");
    let mut render = command.creation_flags(CREATE_NO_WINDOW).spawn().unwrap();
    while studio.files().len() == 2 && render.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(2));
    }
    let mut keyboard = Command::new(std::env::current_exe().unwrap());
    keyboard.args(["--exact", std::thread::current().name().unwrap()]).stdout(Stdio::null());
    assert!(keyboard.env(TARGET, render.id().to_string()).status().unwrap().success());
    assert_eq!(render.wait().unwrap().code(), Some(0xc000_013a_u32.cast_signed()));
    assert_eq!(studio.files(), ["out.wav", "song.mid"]);
    assert_eq!(studio.read("out.wav"), b"earlier");
}
