//! A folder to run the command in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::sound::Sound;

pub struct Studio(TempDir);

impl Studio {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder that holds `song.mid`.
    pub fn with_song(song: &[u8]) -> Self {
        let studio = Self::new();
        studio.write("song.mid", song);
        studio
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in the folder, hidden ones too, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command with the words of `arguments`.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_glottis"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command.env("GLOTTIS_PRESETS", self.path("presets"));
        command
    }

    /// Standard output and standard error of a command that must succeed. Lines of progress are left
    /// out, since whether any come depends on the speed of the machine.
    pub fn run(&self, arguments: &str) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.success(), "{arguments}: {stderr}");
        let is_progress = |line: &&str| line.contains("%, ") && line.ends_with(" left\n");
        let messages = stderr.split_inclusive('\n').filter(|line| !is_progress(line)).collect();
        (String::from_utf8(output.stdout).unwrap(), messages)
    }

    /// Standard error of a command that must fail, and not by a panic.
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        assert!(matches!(output.status.code(), Some(1 | 2)), "{arguments}: {stderr}");
        assert!(output.stdout.is_empty());
        stderr
    }

    /// `song.mid` as the preset `Plain` sings it.
    pub fn sing(&self, options: &str) -> Sound {
        self.run(&format!("render song.mid -o out.wav --preset plain {options}"));
        Sound::read(&self.path("out.wav"))
    }
}

/// A file of the repository.
pub fn project_file(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

/// A file in the folder of other people's test files.
pub fn data_file(name: &str) -> Vec<u8> {
    let folder = std::env::var_os("GLOTTIS_DATA").expect("GLOTTIS_DATA names the data folder");
    fs::read(Path::new(&folder).join(name)).unwrap()
}
