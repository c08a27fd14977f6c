//! From the texts of events to what is sung in them, and the signs between.

use crate::text::is_in;

/// Soft Karaoke's line and page, those of the standard, and XF's page.
const LINE_MARKS: [char; 5] = ['/', '\\', '\r', '\n', '<'];
const HYPHENS: [char; 5] = ['-', '‐', '‑', '–', '='];
/// Alone in an event, these and a hyphen hold the vowel before.
const HOLD_MARKS: [char; 5] = ['*', '_', '~', '+', 'ー'];
/// Inside an event, these tie two words to one note.
const TIES: [char; 4] = ['_', '~', '‿', '\u{35c}'];
const CREDITS: [&str; 7] = ["://", "www.", "©", "(c)", "copyright ", "rights reserved", "@"];
/// What is done "by" someone in a credit.
const CRAFTS: &str = "words lyrics music sequenced arranged composed written generated karaoke";
const SECTIONS: &str = "verse chorus refrain bridge intro outro interlude instrumental solo coda";

/// What is sung in one event.
#[derive(Debug, Clone)]
pub struct Fragment {
    pub seconds: f64,
    /// Words with one space between them.
    pub text: String,
    /// What stands between it and the next.
    pub after: Signs,
    /// The times of the events that hold its vowel.
    pub holds: Vec<f64>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Signs {
    pub space: bool,
    /// An event of nothing but a space: it parts words in some files, and holds a vowel in others.
    pub lone_space: bool,
    pub hyphen: bool,
    pub line: bool,
}

impl Signs {
    fn add(&mut self, marks: &str) {
        self.space |= marks.contains(is_space);
        self.hyphen |= marks.contains(HYPHENS);
        self.line |= marks.contains(LINE_MARKS);
    }
}

impl Fragment {
    pub fn delayed(&self, seconds: f64) -> Self {
        let holds = self.holds.iter().map(|hold| hold + seconds).collect();
        Self { seconds: self.seconds + seconds, holds, ..self.clone() }
    }

    pub fn word_count(&self) -> usize {
        self.text.split(' ').filter(|word| word.contains(char::is_alphanumeric)).count()
    }
}

/// The fragments of a run of events, without headers, credits and labels.
pub fn parse<'a>(events: impl Iterator<Item = (f64, &'a str)>) -> Vec<Fragment> {
    let mut fragments = Vec::<Fragment>::new();
    for (seconds, event) in events.filter(|(_, event)| !is_header_or_credit(event)) {
        let event = without_labels(event);
        let start = event.len() - event.trim_start_matches(is_mark).len();
        let (before, rest) = event.split_at(start);
        let (core, after) = rest.split_at(rest.trim_end_matches(is_mark).len());
        let has_words = core.contains(char::is_alphanumeric);
        match fragments.last_mut() {
            Some(last) if has_words => last.after.add(before),
            Some(last) if core.is_empty() && !event.contains(LINE_MARKS) => {
                if event.contains(HYPHENS) || event.contains(HOLD_MARKS) {
                    last.holds.push(seconds);
                } else {
                    last.after.lone_space |= event.contains(is_space);
                }
            }
            Some(last) => {
                last.text.extend(core.chars().filter(|&c| is_closing(c)));
                last.after.add(&event);
            }
            None => {}
        }
        if has_words {
            let mut signs = Signs::default();
            signs.add(after);
            fragments.push(Fragment { seconds, text: tidy(core), after: signs, holds: Vec::new() });
        }
    }
    fragments
}

/// Whether it is punctuation that follows a word.
pub fn is_closing(c: char) -> bool {
    ",.;:!?…、。，！？".contains(c)
}

/// XF writes a space as `^` and an indent as `>`.
fn is_space(c: char) -> bool {
    (c.is_whitespace() && !LINE_MARKS.contains(&c)) || c == '^' || c == '>'
}

fn is_mark(c: char) -> bool {
    is_space(c) || c.is_control() || [LINE_MARKS, HYPHENS, HOLD_MARKS].as_flattened().contains(&c)
}

fn is_header_or_credit(event: &str) -> bool {
    let lower = event.trim_start_matches(is_mark).to_lowercase();
    let names_a_maker = lower.split_once(' ').is_some_and(|(first, rest)| {
        let is_craft = is_in(CRAFTS, first.trim_end_matches([':', ',']));
        is_craft && (first.ends_with(':') || rest.split([' ', ':']).take(3).any(|it| it == "by"))
    });
    lower.starts_with('%') || names_a_maker || CREDITS.iter().any(|sign| lower.contains(sign))
}

/// Without what stands in brackets or braces, and with a line end for `1.` or `Chorus:`.
fn without_labels(event: &str) -> String {
    let (mut kept, mut rest) = (String::new(), event);
    while let Some((before, inside)) = rest.split_once(['[', '{']) {
        kept += before;
        match inside.split_once([']', '}']) {
            Some((_, after)) => rest = after,
            None => {
                rest = inside;
                break;
            }
        }
    }
    kept += rest;
    kept.retain(|c| !"[]{}\u{feff}".contains(c));

    let text = kept.trim_start_matches(is_mark);
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let verse = after_number.strip_prefix(['.', ')']).filter(|rest| {
        (1..=2).contains(&(text.len() - after_number.len())) && !rest.starts_with(char::is_numeric)
    });
    let name = text.trim_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    let is_section =
        is_in(SECTIONS, &name) && text.contains(|c: char| c.is_numeric() || c == ':' || c == '(');
    match verse {
        _ if is_section => "\n".to_owned(),
        Some(rest) => format!("\n{rest}"),
        None => kept,
    }
}

fn tidy(core: &str) -> String {
    let parts = |c: char| is_space(c) || c.is_control() || LINE_MARKS.contains(&c);
    let words = core.split(|c| parts(c) || TIES.contains(&c));
    words.filter(|word| !word.chars().all(is_mark)).collect::<Vec<_>>().join(" ")
}
