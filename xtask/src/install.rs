//! Puts the bundles where hosts look for a user's plugins.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, ensure};

use crate::bundle;
use crate::target::{System, Target};

const OR_DIST: &str = "`cargo xtask dist --target` packs them for another machine";

/// Builds both bundles and installs them.
pub fn for_user(target: &Target) -> Result<()> {
    let base = base_folder(target)?;
    let bundled = bundle::build(target, &["--release".into()])?;
    let files = |format| bundle::files(target, format).into_iter().map(move |it| (format, it));
    for (format, bundle) in bundle::FORMATS.into_iter().flat_map(files) {
        let folder = base.join(plugin_folder(target.system, format));
        let installed = folder.join(&bundle);
        replace(&bundled.join(&bundle), &installed).with_context(|| {
            format!("cannot install {} (does a host have it open?)", installed.display())
        })?;
        println!("Installed {}", installed.display());
    }
    Ok(())
}

/// The local application data on Windows, and the home folder elsewhere. Plugins for Windows go
/// into Wine's on another system.
fn base_folder(target: &Target) -> Result<PathBuf> {
    let home = dirs::home_dir().context("cannot find your home folder")?;
    match (target.system, Target::this_machine().system) {
        (System::Windows, System::Windows) => Ok(dirs::data_local_dir().unwrap_or(home)),
        (System::Windows, _) => {
            let prefix =
                env::var_os("WINEPREFIX").map_or_else(|| home.join(".wine"), PathBuf::from);
            let user = env::var_os("USER").or(home.file_name().map(Into::into)).unwrap_or_default();
            let user = prefix.join("drive_c/users").join(user);
            ensure!(user.is_dir(), "there is no Wine user at {}: {OR_DIST}", user.display());
            Ok(user.join("AppData/Local"))
        }
        (wanted, own) => {
            ensure!(
                wanted == own,
                "no host here can load plugins for {}: {OR_DIST}",
                target.name()
            );
            Ok(home)
        }
    }
}

/// A format's folder, below the base folder.
fn plugin_folder(system: System, format: &str) -> PathBuf {
    match system {
        System::Mac => Path::new("Library/Audio/Plug-Ins").join(format.to_uppercase()),
        System::Windows => Path::new("Programs").join("Common").join(format.to_uppercase()),
        System::Linux => format!(".{format}").into(),
    }
}

/// Copies beside the old install and then swaps the two. A failure leaves the old one whole, and
/// the library that a running host has mapped is never written to.
pub fn replace(bundle: &Path, installed: &Path) -> Result<()> {
    let folder = installed.parent().context("it is in no folder")?;
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let (new, old) = (staging.path().join("new"), staging.path().join("old"));
    copy(bundle, &new).with_context(|| format!("cannot copy {}", bundle.display()))?;

    let replacing = installed.symlink_metadata().is_ok();
    if replacing {
        fs::rename(installed, &old)?;
    }
    let swapped = fs::rename(&new, installed);
    if swapped.is_err() && replacing && fs::rename(&old, installed).is_err() {
        let _ = staging.keep();
        return swapped.with_context(|| format!("the old plugin is now at {}", old.display()));
    }
    Ok(swapped?)
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(path: &Path, text: &str) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[test]
    fn the_folders_are_those_that_the_formats_name() {
        for (system, clap, vst3) in [
            (System::Linux, ".clap", ".vst3"),
            (System::Mac, "Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"),
            (System::Windows, "Programs/Common/CLAP", "Programs/Common/VST3"),
        ] {
            assert_eq!(plugin_folder(system, "clap"), Path::new(clap));
            assert_eq!(plugin_folder(system, "vst3"), Path::new(vst3));
        }
    }

    #[test]
    fn a_new_install_leaves_nothing_of_the_old_and_spares_its_neighbours() {
        let root = tempfile::tempdir().unwrap();
        let at = |path| root.path().join(path);
        write(&at("built/Contents/library"), "new");
        write(&at("plugins/Glottis.vst3/Contents/stale"), "old");
        write(&at("plugins/Other.vst3"), "other");
        replace(&at("built"), &at("plugins/Glottis.vst3")).unwrap();
        assert_eq!(fs::read(at("plugins/Glottis.vst3/Contents/library")).unwrap(), b"new");
        assert!(!at("plugins/Glottis.vst3/Contents/stale").exists());
        assert_eq!(fs::read_dir(at("plugins")).unwrap().count(), 2);
    }

    #[test]
    fn a_failed_install_keeps_the_old_one() {
        let root = tempfile::tempdir().unwrap();
        let installed = root.path().join("Glottis.clap");
        write(&installed, "old");
        assert!(replace(&root.path().join("missing"), &installed).is_err());
        assert_eq!(fs::read(&installed).unwrap(), b"old");
        assert_eq!(fs::read_dir(root.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_host_that_has_the_old_library_open_still_reads_the_old_one() {
        let root = tempfile::tempdir().unwrap();
        let (built, installed) = (root.path().join("built"), root.path().join("new/Glottis.clap"));
        write(&built, "first");
        replace(&built, &installed).unwrap();
        let open = fs::File::open(&installed).unwrap();
        write(&built, "second");
        replace(&built, &installed).unwrap();
        assert_eq!(io::read_to_string(open).unwrap(), "first");
        assert_eq!(fs::read(&installed).unwrap(), b"second");
    }
}
