//! Packs files as a `.tar.gz` or a `.zip`, without the owner and the times of the machine.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// A name in the archive, and the file or folder that goes there.
pub type Entry = (String, PathBuf);

/// An archive at `path`, in the format that its name ends in. It appears whole or not at all.
pub fn pack(path: &Path, entries: &[Entry]) -> Result<()> {
    let folder = path.parent().context("an archive must be in a folder")?;
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let draft = staging.path().join("draft");
    let mut files = Vec::new();
    for entry in entries {
        list(entry, &mut files).with_context(|| format!("cannot pack {}", entry.1.display()))?;
    }
    let write = if path.extension().is_some_and(|it| it == "zip") { write_zip } else { write_tar };
    write(File::create(&draft)?, &files)?;
    Ok(fs::rename(draft, path)?)
}

/// Adds the files at any depth, in the order of their names.
fn list((name, path): &Entry, files: &mut Vec<Entry>) -> io::Result<()> {
    if !path.metadata()?.is_dir() {
        files.push((name.clone(), path.clone()));
        return Ok(());
    }
    let children = path.read_dir()?.map(|child| child.map(|child| child.file_name()));
    let mut children = children.collect::<io::Result<Vec<_>>>()?;
    children.sort();
    children.iter().try_for_each(|child| {
        list(&(format!("{name}/{}", child.display()), path.join(child)), files)
    })
}

fn write_tar(archive: File, files: &[Entry]) -> Result<()> {
    let mut tar = tar::Builder::new(GzEncoder::new(archive, Compression::default()));
    tar.mode(tar::HeaderMode::Deterministic);
    for (name, path) in files {
        tar.append_path_with_name(path, name)?;
    }
    tar.into_inner()?.finish()?;
    Ok(())
}

fn write_zip(archive: File, files: &[Entry]) -> Result<()> {
    let mut zip = ZipWriter::new(archive);
    for (name, path) in files {
        zip.start_file(name, SimpleFileOptions::default())?;
        io::copy(&mut File::open(path)?, &mut zip)?;
    }
    zip.finish()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_zip_holds_folders_at_any_depth_and_a_failure_leaves_it_whole() {
        let root = tempfile::tempdir().unwrap();
        let at = |path| root.path().join(path);
        fs::create_dir_all(at("bundle/Contents")).unwrap();
        fs::write(at("bundle/Contents/library"), "code").unwrap();
        pack(&at("dist/a.zip"), &[("a/Glottis.vst3".into(), at("bundle"))]).unwrap();
        assert!(pack(&at("dist/a.zip"), &[("a/b".into(), at("missing"))]).is_err());

        let mut zip = zip::ZipArchive::new(File::open(at("dist/a.zip")).unwrap()).unwrap();
        let library = zip.by_name("a/Glottis.vst3/Contents/library").unwrap();
        assert_eq!(io::read_to_string(library).unwrap(), "code");
        assert_eq!(at("dist").read_dir().unwrap().count(), 1);
    }
}
