//! What macOS asks of a bundle: a property list, both processors in one file, and a signature.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::NAME;

/// The editor's window library calls `-[NSView displayLinkWithTarget:selector:]`, which is new in
/// this version, without asking whether it is there.
pub const LEAST_VERSION: &str = "14.0";
/// The plugin's CLAP ID. Each bundle adds its format, since no two may share an identifier.
const IDENTIFIER: &str = "glottis.instrument";

/// Writes the files beside the `MacOS` folder of a bundle.
pub fn describe(bundle: &Path, format: &str, version: &str) -> Result<()> {
    // Apple's versions are three numbers and no more.
    let version = version.split(['-', '+']).next().unwrap_or(version);
    let entries = [
        ("CFBundleExecutable", NAME.as_str()),
        ("CFBundleIdentifier", &format!("{IDENTIFIER}.{format}")),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", NAME.as_str()),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", version),
        ("CFBundleVersion", version),
        ("LSMinimumSystemVersion", LEAST_VERSION),
    ]
    .map(|(key, value)| format!("  <key>{key}</key>\n  <string>{value}</string>\n"))
    .concat();
    let list = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <plist version=\"1.0\">\n<dict>\n{entries}</dict>\n</plist>\n"
    );
    fs::write(bundle.join("Contents/Info.plist"), list)?;
    Ok(fs::write(bundle.join("Contents/PkgInfo"), "BNDL????")?)
}

pub fn lipo(parts: &[PathBuf], joined: &Path) -> Result<()> {
    run(Command::new("lipo").args(["-create", "-output"]).arg(joined).args(parts))
}

/// Signs a bundle or a program, without which Apple's processors do not load it. The signature is
/// ad hoc, unless `GLOTTIS_SIGN_AS` names an identity in the keychain.
pub fn sign(path: &Path) -> Result<()> {
    let identity = std::env::var_os("GLOTTIS_SIGN_AS").unwrap_or_else(|| OsString::from("-"));
    run(Command::new("codesign").args(["--force", "--sign"]).arg(identity).arg(path))
        .and_then(|()| run(Command::new("codesign").args(["--verify", "--strict"]).arg(path)))
        .with_context(|| format!("cannot sign {}", path.display()))
}

fn run(tool: &mut Command) -> Result<()> {
    let name = tool.get_program().display().to_string();
    let status = tool.status().with_context(|| {
        format!("cannot run {name}, which comes with Xcode's command line tools on a Mac")
    })?;
    ensure!(status.success(), "{name} failed ({status})");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bundle_has_its_own_identifier_and_version() {
        let bundle = tempfile::tempdir().unwrap();
        fs::create_dir(bundle.path().join("Contents")).unwrap();
        describe(bundle.path(), "vst3", "0.2.0-beta.1").unwrap();
        let list = fs::read_to_string(bundle.path().join("Contents/Info.plist")).unwrap();
        let list: String = list.split_whitespace().collect();
        for entry in [
            "<key>CFBundleIdentifier</key><string>glottis.instrument.vst3</string>",
            "<key>CFBundleShortVersionString</key><string>0.2.0</string>",
            "<key>LSMinimumSystemVersion</key><string>14.0</string>",
        ] {
            assert!(list.contains(entry), "{entry}");
        }
    }

    #[test]
    fn a_signature_that_cannot_be_made_is_an_error() {
        let error = sign(Path::new("no such bundle")).unwrap_err();
        assert_eq!(error.to_string(), "cannot sign no such bundle");
    }

    #[test]
    fn a_tool_that_starts_and_then_fails_is_an_error() {
        let mut failing = Command::new(std::env::current_exe().unwrap());
        failing.arg("--no-such-option").stderr(std::process::Stdio::null());
        assert!(run(&mut failing).unwrap_err().to_string().contains(" failed ("));
    }
}
