//! The licences of all that is built into the plugins and the command.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Package;
use spdx::{Expression, LicenseId, LicenseReq, ParseMode};

use crate::target::Target;
use crate::{PACKAGE, cargo};

/// The licences under which Glottis may be passed on as it is, the first choice first.
const ACCEPTED: [&str; 10] = [
    "Apache-2.0",
    "MIT",
    "ISC",
    "BSD-1-Clause",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "Zlib",
    "BSL-1.0",
    "Unicode-3.0",
    "MPL-2.0",
];
/// Folders of a crate whose content is not built in.
const NOT_BUILT: [&str; 4] = ["tests", "examples", "benches", "fuzz"];

const VOCALSET: &str =
    "The voice tables, fitted to VocalSet by J. Wilkins, P. Seetharaman, A. Wahl and B. Pardo";

const INTRODUCTION: &str = "\
Glottis is under the MIT or the Apache-2.0 licence, at your choice. It holds the work of others, which
is listed here with its licences. Their code is unchanged, and its source is the published Rust crate
of the name and version given.
";

/// Glottis's own licences.
pub const OWN: &str = concat!(
    "Glottis itself:\n\n",
    include_str!("../../LICENSE-MIT"),
    "\n",
    include_str!("../../LICENSE-APACHE")
);

/// The text of the file that goes with the binaries, which are built with this feature.
pub fn collect(target: &Target, feature: &str) -> Result<String> {
    let assets = Path::new(env!("CARGO_MANIFEST_DIR")).join("../assets");
    let asset = |path: &str| fs::read_to_string(assets.join(path));
    // Each text stands once, under all that it covers.
    let mut covered = BTreeMap::<String, BTreeSet<String>>::new();
    for (name, text) in [
        ("The CMU Pronouncing Dictionary", asset("cmudict/LICENSE")?),
        ("The built-in voice, trained on CMU ARCTIC", asset("voices/COPYING")?),
        ("Vowel means from phonTools, © 2015 Santiago Barreda", standard_text("BSD-2-Clause")?),
        (VOCALSET, standard_text("CC-BY-4.0")?),
        ("The kana of M PLUS 2, © 2021 The M+ FONTS Project Authors", standard_text("OFL-1.1")?),
        ("The CLAP headers, © 2021 Alexandre Bique", standard_text("MIT")?),
        ("The VST 3 interfaces, © 2025 Steinberg Media Technologies GmbH", standard_text("MIT")?),
        ("The Rust standard library, by the Rust Project", standard_text("Apache-2.0")?),
    ] {
        covered.entry(text).or_default().insert(name.to_owned());
    }
    for triple in target.triples() {
        for package in linked_crates(triple, feature)? {
            let name = &package.name;
            for text in texts(&package).with_context(|| format!("the licence of {name}"))? {
                covered.entry(text).or_default().insert(credit(&package));
            }
        }
        if triple.is_some_and(|triple| triple.contains("windows-gnu")) {
            let credit = "The start-up code of MinGW-w64, by its contributors";
            covered.entry(standard_text("ZPL-2.1")?).or_default().insert(credit.to_owned());
        }
    }

    let mut sections: Vec<_> =
        covered.iter().map(|(text, names)| (names, text.trim_end())).collect();
    sections.sort();
    let (mut file, rule) = (INTRODUCTION.to_owned(), "=".repeat(100));
    for (names, text) in sections {
        let names: Vec<_> = names.iter().map(String::as_str).collect();
        write!(file, "\n{rule}\n{}\n{rule}\n\n{text}\n", names.join("\n"))?;
    }
    Ok(file)
}

/// The metadata alone would add what only tests, macros and unused features need.
fn linked_crates(triple: Option<&str>, feature: &str) -> Result<Vec<Package>> {
    let target = format!("--target={}", triple.unwrap_or("host-tuple"));
    let (edges, plain) = ("--edges=normal,no-proc-macro", ["--prefix=none", "--color=never"]);
    let command = ["tree", "--package", PACKAGE, edges, &target, "--features", feature];
    let tree = cargo::output(&[command.as_slice(), &plain].concat())?;
    let linked: BTreeSet<Vec<_>> = tree.lines().map(|l| l.split(' ').take(2).collect()).collect();
    let is_linked = |package: &Package| {
        linked.contains(&vec![package.name.as_str(), &format!("v{}", package.version)])
    };
    let packages = cargo::metadata(triple, feature)?.packages.into_iter();
    Ok(packages.filter(is_linked).filter(|p| p.name.as_str() != PACKAGE).collect())
}

fn credit(package: &Package) -> String {
    let Package { name, version, license, authors, repository, .. } = package;
    let mut credit = format!("{name} {version} ({})", license.as_deref().unwrap_or_default());
    let authors: Vec<_> = authors.iter().filter_map(|author| author.split(" <").next()).collect();
    if !authors.is_empty() {
        credit += &format!(", by {}", authors.join(", "));
    }
    credit + &repository.as_ref().map(|address| format!(": {address}")).unwrap_or_default()
}

/// A crate's own notices, or else the standard text of its licence.
fn texts(package: &Package) -> Result<Vec<String>> {
    let chosen = choose(package.license.as_deref().context("it names none")?)?;
    let folder = package.manifest_path.parent().context("it is in no folder")?;
    let notices = notices(folder.as_std_path())?;
    if notices.is_empty() {
        return chosen.iter().map(|licence| standard_text(licence.name)).collect();
    }
    let read = |path| Ok(String::from_utf8_lossy(&fs::read(path)?).replace("\r\n", "\n"));
    notices.into_iter().map(read).collect()
}

/// The fewest accepted licences that satisfy an SPDX expression.
fn choose(expression: &str) -> Result<Vec<LicenseId>> {
    let parsed = Expression::parse_mode(expression, ParseMode::LAX)?;
    let is_met_by = |licences: &[LicenseId]| {
        parsed
            .evaluate(|req: &LicenseReq| req.license.id().is_some_and(|id| licences.contains(&id)))
    };
    let mut chosen: Vec<_> = ACCEPTED.into_iter().filter_map(spdx::license_id).collect();
    ensure!(is_met_by(&chosen), "`{expression}` is not among those that Glottis accepts");
    for index in (0..chosen.len()).rev() {
        let licence = chosen.remove(index);
        if !is_met_by(&chosen) {
            chosen.insert(index, licence);
        }
    }
    Ok(chosen)
}

/// The licence files at any depth, since a font brings its own. A GPL on offer is not taken up.
fn notices(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in folder.read_dir()? {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_notice =
            ["licen", "copying", "copyright", "notice"].iter().any(|n| name.starts_with(n));
        if path.is_dir() && !NOT_BUILT.contains(&name.as_str()) {
            found.extend(notices(&path)?);
        } else if path.is_file() && is_notice && !name.ends_with(".rs") && !name.contains("gpl") {
            found.push(path);
        }
    }
    Ok(found)
}

fn standard_text(licence: &str) -> Result<String> {
    let text = spdx::license_id(licence).context("SPDX has no such licence")?.text();
    let holders = ["<year> <owner>", "<year> <copyright holders>"];
    Ok(holders.iter().fold(text.to_owned(), |text, it| text.replace(it, "the authors named above")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_choice_of_licences_is_made_and_the_gpl_is_refused() {
        let names = |text| choose(text).map(|ids| ids.iter().map(|id| id.name).collect::<Vec<_>>());
        assert_eq!(names("MIT/Apache-2.0").unwrap(), ["Apache-2.0"]);
        assert_eq!(names("(GPL-2.0-only OR MIT) AND Zlib").unwrap(), ["MIT", "Zlib"]);
        assert!(names("GPL-3.0-only").is_err() && names("MIT AND LGPL-2.1-only").is_err());
    }

    #[test]
    #[ignore = "downloads the crates of other systems"]
    fn every_crate_font_and_asset_for_other_systems_has_a_licence_that_is_accepted() {
        for (triple, own) in
            [("x86_64-pc-windows-gnu", "\nwindows-sys "), ("universal-apple-darwin", "\nobjc2 ")]
        {
            let text = collect(&triple.parse().unwrap(), "standalone").unwrap();
            assert!(text.contains(own) && text.contains("\ncpal ") && !text.contains("\nalsa "));
        }
    }

    #[test]
    fn every_crate_font_and_asset_in_the_binaries_is_credited_and_no_test_tool() {
        let text = collect(&Target::this_machine(), "default").unwrap();
        for words in [
            "\nnice-plug 0.",
            "\nsymphonia-core 0.",
            "Mozilla Public License",
            "Bitstream Vera",
            "Carnegie Mellon University",
            "CMU ARCTIC",
            "phonTools",
            "VocalSet",
            "M PLUS",
            "Alexandre Bique",
            "Steinberg Media",
        ] {
            assert!(text.contains(words), "{words}");
        }
        assert!(!text.contains("<owner>") && !text.contains("<copyright holders>"));
        assert!(!text.contains("\nclack-host ") && !text.contains("\nhound "));
    }
}
