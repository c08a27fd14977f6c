//! A process of its own for a test, and what can be counted in it.

use std::process::{Command, Output};
use std::time::Duration;

/// Runs the calling test again in a process of its own, and there returns `None`.
pub fn run_alone() -> Option<Output> {
    const ALONE: &str = "GLOTTIS_TEST_ALONE";
    std::env::var_os(ALONE).is_none().then(|| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", std::thread::current().name().unwrap(), "--nocapture"]);
        // Otherwise `heap_bytes` counts the freed blocks that each thread keeps for later.
        command.env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        command.env(ALONE, "1").current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap()
    })
}

pub fn assert_passed(output: &Output) {
    let passed = String::from_utf8_lossy(&output.stdout).contains("1 passed");
    assert!(passed, "{}: {}", output.status, String::from_utf8_lossy(&output.stderr));
}

/// The number of threads, where the system tells it. Wine has this folder too, but it is another
/// process's.
pub fn threads() -> Option<usize> {
    cfg!(target_os = "linux").then(|| std::fs::read_dir("/proc/self/task").unwrap().count())
}

/// Linux lists a thread for a moment after it has been joined, so this waits for the count.
#[track_caller]
pub fn assert_threads(expected: Option<usize>) {
    for _ in (0..5000).take_while(|_| threads() != expected) {
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(threads(), expected, "the number of threads");
}

/// The bytes that are allocated, by the plugin too, where the C library tells it. Resident memory
/// would also count what has been freed and not yet given back.
pub fn heap_bytes() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: it takes nothing, and returns plain numbers.
        #[expect(unsafe_code)]
        let heap = unsafe { libc::mallinfo2() };
        Some(heap.uordblks + heap.hblkhd)
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    None
}
