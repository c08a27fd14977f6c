//! Which moment a host's transport and automation speak of, when the plugin has latency.

use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum HostClock {
    /// That of the notes that come with them.
    Input,
    /// That of the sound that comes out. Ardour sends notes early by the latency, but not these.
    Output,
}

impl HostClock {
    /// No plugin format tells it, and the framework has no name for the host, so this goes by the
    /// name of the program. Not for the audio thread.
    pub fn detect() -> Self {
        std::env::current_exe().map_or(Self::Input, |program| Self::of(&program))
    }

    fn of(program: &Path) -> Self {
        let mut names = program.iter().rev().take(2);
        let is_ardour = names.any(|name| name.to_string_lossy().to_lowercase().contains("ardour"));
        if is_ardour { Self::Output } else { Self::Input }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ardour_is_known_by_its_program_or_its_folder() {
        for (program, clock) in [
            ("/usr/lib/ardour7/ardour-7.3.0", HostClock::Output),
            ("/usr/lib/ardour7/luasession", HostClock::Output),
            ("/Applications/Ardour8.app/Contents/MacOS/Ardour8", HostClock::Output),
            ("/home/ardour/bin/reaper", HostClock::Input),
        ] {
            assert_eq!(HostClock::of(Path::new(program)), clock, "{program}");
        }
    }
}
