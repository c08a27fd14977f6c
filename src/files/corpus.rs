//! A speech corpus laid out as in Festvox: a list of prompts, and a folder `wav` of recordings.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::audio::EXTENSIONS;
use super::error::quote;
use super::text::NamedText;
use super::{FileError, Warned};

const LIST: &str = "txt.done.data";
const MAX_MIB: u64 = 16;

/// A sentence and its recording.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prompt {
    pub id: String,
    pub text: String,
    pub recording: PathBuf,
}

/// The path of the list of prompts: `txt.done.data`, in `folder` or in its `etc`.
pub fn prompt_list(folder: &Path) -> Result<PathBuf, FileError> {
    let list = child(folder, LIST)?;
    let list = list.or_else(|| child(&child(folder, "etc").ok()??, LIST).ok()?);
    list.ok_or_else(|| FileError::whole(folder, format_args!("has no {LIST} or etc/{LIST}")))
}

/// The prompts that have a recording, in the order of the list. Any other line is a warning.
pub fn read(folder: &Path) -> Result<Warned<Vec<Prompt>>, FileError> {
    let list = NamedText::read(&prompt_list(folder)?, MAX_MIB)?;
    let recordings = recordings(folder)?;
    let (mut prompts, mut warnings) = (Vec::new(), Vec::new());
    let mut first_lines = HashMap::new();
    for line in list.lines().filter(|line| !line.text.is_empty()) {
        let mut prompt = || {
            let (id, text) = parse(line.text).ok_or_else(|| {
                format!("{} is not of the form ( id \"text\" )", quote(line.text))
            })?;
            let key = id.to_lowercase();
            let recording = recordings.get(&key).cloned();
            let first = *first_lines.entry(key).or_insert(line.number);
            if first != line.number {
                return Err(format!("{} is already on line {first}", quote(id)));
            }
            let recording =
                recording.ok_or_else(|| format!("{} has no recording in `wav`", quote(id)))?;
            Ok(Prompt { id: id.to_owned(), text, recording })
        };
        match prompt() {
            Ok(prompt) => prompts.push(prompt),
            Err(cause) => warnings.push((line, cause)),
        }
    }
    if prompts.is_empty() {
        return Err(match warnings.first() {
            Some((line, cause)) => line.fault(format_args!("{cause}, and no other line is usable")),
            None => list.fault("holds no prompts"),
        });
    }
    let warnings = warnings.iter().map(|(line, cause)| line.fault(format!("{cause}; skipped")));
    Ok(Warned { value: prompts, warnings: warnings.collect() })
}

/// The id and text of `( id "text" )`, or of `id text`.
fn parse(line: &str) -> Option<(&str, String)> {
    let entry = match line.strip_prefix('(') {
        Some(rest) => rest.strip_suffix(')')?.trim(),
        None => line,
    };
    let (id, text) = entry.split_at(entry.find(|c: char| c.is_whitespace() || c == '"')?);
    let text = text.trim();
    let text = match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(quoted) => unescape(quoted.trim()),
        None => text.to_owned(),
    };
    (!id.is_empty() && !text.is_empty()).then_some((id, text))
}

fn unescape(text: &str) -> String {
    let pieces: Vec<String> = text.split(r"\\").map(|piece| piece.replace("\\\"", "\"")).collect();
    pieces.join(r"\")
}

/// The recordings by their ids in lower case. Of two with one id, the earlier format counts.
fn recordings(folder: &Path) -> Result<HashMap<String, PathBuf>, FileError> {
    let wav = child(folder, "wav")?
        .ok_or_else(|| FileError::whole(folder, "has no folder `wav` of recordings"))?;
    let paths = children(&wav)?;
    let mut recordings = HashMap::new();
    for extension in EXTENSIONS {
        for path in &paths {
            if let (Some(id), Some(found)) = (path.file_stem(), path.extension())
                && found.eq_ignore_ascii_case(extension)
            {
                let id = id.to_string_lossy().to_lowercase();
                recordings.entry(id).or_insert_with(|| path.clone());
            }
        }
    }
    Ok(recordings)
}

/// The entry of `folder` that has this name, in any letter case.
fn child(folder: &Path, name: &str) -> Result<Option<PathBuf>, FileError> {
    let is_named = |path: &PathBuf| path.file_name().is_some_and(|n| n.eq_ignore_ascii_case(name));
    Ok(children(folder)?.into_iter().rfind(is_named))
}

fn children(folder: &Path) -> Result<Vec<PathBuf>, FileError> {
    let list = || fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect();
    let paths: io::Result<Vec<PathBuf>> = list();
    let mut paths = paths.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => FileError::whole(folder, "there is no such folder"),
        io::ErrorKind::NotADirectory => FileError::whole(folder, "is not a folder"),
        _ => FileError::reading(folder, &error),
    })?;
    paths.sort();
    Ok(paths)
}

#[cfg(test)]
mod tests {
    use tempfile::TempDir;

    use super::*;

    fn corpus(list_name: &str, list: impl AsRef<[u8]>, recordings: &[&str]) -> TempDir {
        let folder = TempDir::new().unwrap();
        for name in ["wav", "etc"] {
            fs::create_dir(folder.path().join(name)).unwrap();
        }
        fs::write(folder.path().join(list_name), list).unwrap();
        for name in recordings {
            fs::write(folder.path().join("wav").join(name), "").unwrap();
        }
        folder
    }

    #[test]
    fn every_way_of_writing_a_prompt_gives_the_same_text() {
        for line in [
            r#"( a1 "Say \"no\" (twice)." )"#,
            r#"(a1"Say "no" (twice).")"#,
            r#"(   a1   " Say \"no\" (twice). "   )"#,
            r#"a1 "Say \"no\" (twice).""#,
            "a1 Say \"no\" (twice).",
            "a1\tSay \"no\" (twice).",
        ] {
            assert_eq!(parse(line), Some(("a1", "Say \"no\" (twice).".into())), "{line}");
        }
    }

    #[test]
    fn lists_and_recordings_are_found_in_any_encoding_and_letter_case() {
        let list = "\u{feff}( a.1 \"Café\" )\r\n\r\nB2\tTwo\r\n";
        let list: Vec<u8> = list.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for name in [LIST, "etc/TXT.done.data"] {
            let folder = corpus(name, &list, &["A.1.FLAC", "a.1.lab", "b2.mp3", "b2.wav"]);
            assert_eq!(prompt_list(folder.path()).unwrap(), folder.path().join(name));
            let Warned { value, warnings } = read(folder.path()).unwrap();
            let prompt = |id: &str, text: &str, file| Prompt {
                id: id.into(),
                text: text.into(),
                recording: folder.path().join("wav").join(file),
            };
            assert_eq!(value, [prompt("a.1", "Café", "A.1.FLAC"), prompt("B2", "Two", "b2.wav")]);
            assert_eq!(warnings, []);
        }
    }

    #[test]
    fn bad_lines_are_named_and_skipped() {
        let list = "( a \"One\" )\n( b \"Two\n( A \"Again\" )\nc Three\n( b \"\" )\n";
        let Warned { value, warnings } =
            read(corpus(LIST, list, &["a.wav", "b.wav"]).path()).unwrap();
        assert_eq!(value.iter().map(|prompt| &prompt.text).collect::<Vec<_>>(), ["One"]);
        let expected = [
            "line 2: `( b \"Two` is not of the form",
            "line 3: `A` is already on line 1",
            "line 4: `c` has no recording",
            "line 5: `( b \"\" )` is not of the form",
        ];
        assert_eq!(warnings.len(), expected.len());
        for (warning, expected) in warnings.iter().zip(expected) {
            assert!(warning.to_string().contains(expected), "{warning}");
        }
    }

    #[test]
    fn a_corpus_without_a_usable_prompt_is_refused_with_the_cause() {
        for (name, list, within, cause) in [
            (LIST, "\n", "", "holds no prompts"),
            (LIST, "a One", "", "line 1: `a` has no recording in `wav`, and no other line"),
            ("prompts.txt", "a One", "", "has no txt.done.data"),
            (LIST, "a One", "absent", "there is no such folder"),
        ] {
            let error = read(&corpus(name, list, &[]).path().join(within)).unwrap_err();
            assert!(error.to_string().contains(cause), "{error}");
        }
    }
}
