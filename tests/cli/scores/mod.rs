//! Scores, as `score` lists them and `render` sings them.

mod form;
mod formats;
mod music;
mod notation;
mod other_peoples;
mod refusals;
mod rehearsal;
mod words;

use serde_json::Value;

use crate::studio::Studio;

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    pub start: f64,
    pub length: f64,
    pub key: u64,
    pub text: String,
    pub ipa: String,
    pub bar: u64,
}

#[derive(Debug, PartialEq)]
pub struct Part {
    pub name: String,
    pub preset: String,
    pub notes: Vec<Note>,
}

impl Part {
    /// With `_` for a note that has none.
    pub fn texts(&self) -> String {
        self.joined(|note| if note.text.is_empty() { "_".into() } else { note.text.clone() })
    }

    pub fn joined(&self, field: impl Fn(&Note) -> String) -> String {
        self.notes.iter().map(field).collect::<Vec<_>>().join(" ")
    }

    /// Each note as `key@start+length`, to the millisecond.
    pub fn times(&self) -> String {
        let ms = |seconds: f64| (seconds * 1e3).round() / 1e3;
        self.joined(|note| format!("{}@{}+{}", note.key, ms(note.start), ms(note.length)))
    }
}

/// A folder that holds the file `score`, whose name says nothing of its format.
pub fn studio(content: impl AsRef<[u8]>) -> Studio {
    let studio = Studio::new();
    studio.write("score", content);
    studio
}

/// The parts that are listed, and the messages.
pub fn list(content: impl AsRef<[u8]>, options: &str) -> (Vec<Part>, String) {
    let (json, messages) = studio(content).run(&format!("score score --json {options}"));
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let note = |note: &Value| Note {
        start: note["start"].as_f64().unwrap(),
        length: note["length"].as_f64().unwrap(),
        key: note["key"].as_u64().unwrap(),
        text: text(&note["text"]),
        ipa: text(&note["ipa"]),
        bar: note["bar"].as_u64().unwrap(),
    };
    let part = |part: &Value| Part {
        name: text(&part["name"]),
        preset: text(&part["preset"]),
        notes: part["notes"].as_array().unwrap().iter().map(note).collect(),
    };
    (serde_json::from_str::<Vec<Value>>(&json).unwrap().iter().map(part).collect(), messages)
}

/// The one part of a score in [short notation](notation).
pub fn solo(bars: &str, options: &str) -> Part {
    let (mut parts, _) = list(notation::score(&[("Voice", bars)]), options);
    assert_eq!(parts.len(), 1, "{parts:?}");
    parts.remove(0)
}

/// `name/preset` of each.
pub fn cast(parts: &[Part]) -> String {
    parts.iter().map(|it| format!("{}/{}", it.name, it.preset)).collect::<Vec<_>>().join(" ")
}
