//! Takes the README's picture of the editor, from the plugin in a real host.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

const PICTURE: &str = "docs/images/editor.png";
const TEST: &str = "editor::the_window_follows_a_melody_from_the_host";

pub fn take() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let raw = folder.path().join("editor.ppm");
    let status = Command::new("xvfb-run")
        .args(["--server-num=91", "--auto-servernum"])
        // The pointer starts at the screen's centre. Outside the window, it raises no tooltip.
        .args(["--server-args=-screen 0 2600x1700x24", env!("CARGO")])
        .args(["test", "--test", "hosts", "--", "--ignored", "--exact", TEST])
        .env("GLOTTIS_SCREENSHOT", &raw)
        .status()
        .context("cannot run xvfb-run: install xvfb, xauth and libgl1-mesa-dri")?;
    ensure!(status.success(), "the editor could not be shown");

    fs::create_dir_all("docs/images")?;
    let status = Command::new("convert")
        .arg(&raw)
        .args(["-strip", PICTURE])
        .status()
        .context("cannot run convert: install imagemagick")?;
    ensure!(status.success(), "cannot write {PICTURE}");
    eprintln!("Wrote {PICTURE}");
    Ok(())
}
