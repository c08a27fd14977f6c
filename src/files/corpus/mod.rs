//! A speech corpus laid out as in Festvox or LJSpeech: a list of prompts, and a folder of recordings.

mod list;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::audio::EXTENSIONS;
use super::error::quote;
use super::text::NamedText;
use super::{FileError, WithWarnings, has_extension};

const LIST: &str = "txt.done.data";
const LJSPEECH_LIST: &str = "metadata.csv";
const MAX_MIB: u64 = 16;
/// LJSpeech has 13,100.
const MAX_PROMPTS: usize = 15_000;

/// A sentence and its recording.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Prompt {
    pub id: String,
    pub text: String,
    pub recording: PathBuf,
}

/// The path of the list of prompts: `txt.done.data`, in `folder` or in its `etc`, or else
/// `metadata.csv`.
pub fn prompt_list(folder: &Path) -> Result<PathBuf, FileError> {
    let list = child(folder, LIST)?;
    let list = list.or_else(|| child(&child(folder, "etc").ok()??, LIST).ok()?);
    let none =
        || FileError::whole(folder, format_args!("has no {LIST}, etc/{LIST} or {LJSPEECH_LIST}"));
    list.or(child(folder, LJSPEECH_LIST)?).ok_or_else(none)
}

/// The prompts that have a recording, in the order of the list. Any other line is a warning.
pub fn read(folder: &Path) -> Result<WithWarnings<Vec<Prompt>>, FileError> {
    let WithWarnings { value: list, mut warnings } =
        NamedText::read(&prompt_list(folder)?, MAX_MIB)?;
    let none = || FileError::whole(folder, "has no folder `wav` or `wavs` of recordings");
    let wav = child(folder, "wav")?.or(child(folder, "wavs")?).ok_or_else(none)?;
    let (recordings, wav) = (recordings(&wav)?, wav.file_name().unwrap_or_default().display());
    let recording_of = |id: &str| {
        let name = id.rsplit(['/', '\\']).next().unwrap_or(id).to_lowercase();
        let stem = || name.rsplit_once('.').filter(|(_, end)| EXTENSIONS.contains(end));
        recordings.get(&name).or_else(|| recordings.get(stem()?.0))
    };
    let (mut prompts, mut skipped) = (Vec::new(), Vec::new());
    let mut first_lines = HashMap::new();
    for (line, entry) in list::entries(&list, |id| recording_of(id).is_some())? {
        let prompt = entry.and_then(|[id, text]| {
            let recording = recording_of(&id)
                .ok_or_else(|| format!("{} has no recording in `{wav}`", quote(&id)))?;
            match *first_lines.entry(recording).or_insert(line.number) {
                first if first == line.number => {
                    Ok(Prompt { id, text, recording: recording.clone() })
                }
                first => Err(format!("{} is already on line {first}", quote(&id))),
            }
        });
        match prompt {
            Ok(_) if prompts.len() == MAX_PROMPTS => {
                return Err(
                    line.error(format_args!("is past the limit of {MAX_PROMPTS} sentences"))
                );
            }
            Ok(prompt) => prompts.push(prompt),
            Err(cause) => skipped.push((line, cause)),
        }
    }
    if prompts.is_empty() {
        return Err(match skipped.first() {
            Some((line, cause)) => line.error(format_args!("{cause}, and no other line is usable")),
            None => list.error("holds no prompts"),
        });
    }
    warnings.extend(skipped.iter().map(|(line, cause)| line.error(format!("{cause}; skipped"))));
    Ok(WithWarnings { value: prompts, warnings })
}

/// The recordings by their ids in lower case. Of two with one id, the earlier format counts.
fn recordings(folder: &Path) -> Result<HashMap<String, PathBuf>, FileError> {
    let paths = children(folder)?;
    let mut recordings = HashMap::new();
    for extension in EXTENSIONS {
        for path in &paths {
            if has_extension(path, &[extension])
                && let Some(id) = path.file_stem()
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
    fn lists_and_recordings_are_found_in_any_encoding_and_letter_case() {
        let list = "\u{feff}( a.1 \"Café\" )\r\n\r\nwav/B2.wav\tTwo\r\n";
        let list: Vec<u8> = list.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for name in [LIST, "etc/TXT.done.data"] {
            let folder = corpus(name, &list, &["A.1.FLAC", "a.1.lab", "b2.mp3", "b2.wav"]);
            assert_eq!(prompt_list(folder.path()).unwrap(), folder.path().join(name));
            let WithWarnings { value, warnings } = read(folder.path()).unwrap();
            let prompt = |id: &str, text: &str, file| Prompt {
                id: id.into(),
                text: text.into(),
                recording: folder.path().join("wav").join(file),
            };
            assert_eq!(
                value,
                [prompt("a.1", "Café", "A.1.FLAC"), prompt("wav/B2.wav", "Two", "b2.wav")]
            );
            assert_eq!(warnings, []);
        }
    }

    #[test]
    fn ljspeech_gives_the_written_out_text_whatever_its_quotation_marks() {
        let list = "LJ1|\"In 1450, he|\"In fourteen fifty, he\nLJ2|said so.\"|said so.\"\n";
        let folder = corpus(LJSPEECH_LIST, list, &["LJ1.wav", "LJ2.wav"]);
        fs::rename(folder.path().join("wav"), folder.path().join("wavs")).unwrap();
        let prompts = read(folder.path()).unwrap().value;
        let texts: Vec<_> = prompts.iter().map(|prompt| &prompt.text).collect();
        assert_eq!(texts, ["\"In fourteen fifty, he", "said so.\""]);
    }

    #[test]
    fn bad_lines_are_named_and_skipped() {
        let list = "( a \"One\" )\n( b \"Two\n( A \"Again\" )\nc Three\n( b \"\" )\n";
        let WithWarnings { value, warnings } =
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
