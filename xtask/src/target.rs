//! The system and the processor that a build is for.

use std::env::consts::{ARCH, OS};
use std::str::FromStr;

use anyhow::{Error, Result, bail};

/// Not one of Rust's targets, but both of a Mac's in one file.
const UNIVERSAL: &str = "universal";
const MAC_TRIPLES: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    Linux,
    Mac,
    Windows,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Target {
    pub system: System,
    /// As a triple starts, such as `aarch64`.
    pub processor: String,
    /// As it was asked for, or `None` for this machine.
    triple: Option<String>,
}

impl Target {
    pub fn this_machine() -> Self {
        let system = match OS {
            "macos" => System::Mac,
            "windows" => System::Windows,
            _ => System::Linux,
        };
        Self { system, processor: ARCH.to_owned(), triple: None }
    }

    /// For plugins that are to be used. A Mac's must suit hosts for both processors.
    pub fn usual() -> Self {
        match Self::this_machine() {
            own @ Self { system: System::Mac, .. } => Self { processor: UNIVERSAL.into(), ..own },
            own => own,
        }
    }

    /// The `--target` of each build that is needed. `None` is a build without one.
    pub fn triples(&self) -> Vec<Option<&str>> {
        match self.processor.as_str() {
            UNIVERSAL => MAC_TRIPLES.map(Some).into(),
            _ => vec![self.triple.as_deref()],
        }
    }

    pub fn runs_here(&self) -> bool {
        self.system == Self::this_machine().system && [ARCH, UNIVERSAL].contains(&&*self.processor)
    }

    /// What an archive is named after.
    pub fn name(&self) -> String {
        self.triple.clone().unwrap_or_else(|| format!("{OS}-{}", self.processor))
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(triple: &str) -> Result<Self> {
        let parts: Vec<_> = triple.split('-').collect();
        let system = match parts[..] {
            [_, "apple", "darwin"] => System::Mac,
            [processor, _, "windows", ..] if processor != UNIVERSAL => System::Windows,
            [processor, _, "linux", ..] if processor != UNIVERSAL => System::Linux,
            _ => bail!(
                "`{triple}` is no target for Linux, macOS or Windows, such as \
                 aarch64-unknown-linux-gnu, universal-apple-darwin or x86_64-pc-windows-msvc"
            ),
        };
        Ok(Self { system, processor: parts[0].to_owned(), triple: Some(triple.to_owned()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_universal_target_is_two_builds_and_a_strange_one_is_refused() {
        let universal: Target = "universal-apple-darwin".parse().unwrap();
        assert_eq!(
            universal.triples(),
            [Some("aarch64-apple-darwin"), Some("x86_64-apple-darwin")]
        );
        let windows: Target = "x86_64-pc-windows-gnu".parse().unwrap();
        assert_eq!(windows.triples(), [Some("x86_64-pc-windows-gnu")]);
        for triple in ["windows", "wasm32-unknown-unknown", "universal-pc-windows-msvc", ""] {
            assert!(triple.parse::<Target>().unwrap_err().to_string().contains("is no target"));
        }
    }
}
