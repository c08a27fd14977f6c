//! Dynamics and hairpins as a curve of effort, from −1 to 1. Mezzo-forte is the preset's own.

use super::{SAME_POSITION, words};

const LEVELS: [(&str, f32); 8] = [
    ("ppp", -1.0),
    ("pp", -0.8),
    ("p", -0.55),
    ("mp", -0.28),
    ("mf", 0.0),
    ("f", 0.4),
    ("ff", 0.75),
    ("fff", 1.0),
];
/// How far a hairpin goes if no dynamic follows it, and how far a sforzando rises.
const STEP: f32 = 0.35;
/// In quarter notes: how long a sforzando lasts, and a crescendo in words at most.
const SFORZANDO_LENGTH: f64 = 1.0;
const MAX_WORD_LENGTH: f64 = 16.0;
/// A dynamic this soon after a hairpin is where it leads.
const MAX_GAP: f64 = 2.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dynamic {
    Level(f32),
    /// A stress that sinks to this level, or else to the one before.
    Sforzando(Option<f32>),
    /// The start of a hairpin or of a word for one: 1 is louder and −1 softer.
    Change(f32),
    HairpinEnd,
}

impl Dynamic {
    /// Of a symbol such as `mf` or `sfz`.
    pub fn of_symbol(symbol: &str) -> Option<Self> {
        let level = |symbol: &str| {
            let symbol =
                ["ppp", "fff"].into_iter().find(|it| symbol.starts_with(it)).unwrap_or(symbol);
            LEVELS.iter().find(|(name, _)| *name == symbol).map(|&(_, effort)| effort)
        };
        match symbol {
            "sf" | "sfz" | "sffz" | "fz" | "rf" | "rfz" => Some(Self::Sforzando(None)),
            "fp" | "sfp" | "sfzp" => Some(Self::Sforzando(level("p"))),
            "sfpp" => Some(Self::Sforzando(level("pp"))),
            _ => level(symbol).map(Self::Level),
        }
    }

    /// Of a direction such as `poco cresc.`
    pub fn of_words(text: &str) -> Option<Self> {
        words(text).iter().find_map(|word| match word.as_str() {
            "cres" | "cresc" | "crescendo" => Some(Self::Change(1.0)),
            "dim" | "dimin" | "diminuendo" | "decres" | "decresc" | "decrescendo" | "morendo"
            | "calando" | "smorz" | "smorzando" => Some(Self::Change(-1.0)),
            _ => None,
        })
    }
}

/// Knots by position. There are none without marks.
pub fn effort(marks: &[(f64, Dynamic)]) -> Vec<(f64, f32)> {
    // At one position a hairpin ends, a dynamic is set, and the next hairpin starts from it.
    let rank = |mark: Dynamic| match mark {
        Dynamic::HairpinEnd => 0,
        Dynamic::Level(_) | Dynamic::Sforzando(_) => 1,
        Dynamic::Change(_) => 2,
    };
    let mut marks = marks.to_vec();
    marks.sort_by_key(|&(at, mark)| ((at / SAME_POSITION).round() as i64, rank(mark)));
    marks.dedup();

    let (mut knots, mut level) = (Vec::<(f64, f32)>::new(), 0.0);
    for (index, &(at, mark)) in marks.iter().enumerate() {
        let later = &marks[index + 1..];
        let next_at = later.first().map_or(f64::MAX, |next| next.0);
        let (start, end_at, end) = match mark {
            Dynamic::HairpinEnd => continue,
            Dynamic::Level(new) => (new, at, new),
            Dynamic::Sforzando(after) => {
                let stress = (level + STEP).clamp(STEP, 1.0);
                (stress, next_at.min(at + SFORZANDO_LENGTH), after.unwrap_or(level))
            }
            Dynamic::Change(direction) => {
                let has_end = later.first().is_some_and(|next| next.1 == Dynamic::HairpinEnd);
                let end_at = if has_end { next_at } else { next_at.min(at + MAX_WORD_LENGTH) };
                let goal = later.get(usize::from(has_end)).filter(|it| it.0 <= end_at + MAX_GAP);
                match goal {
                    Some(&(_, Dynamic::Level(goal))) if (goal - level) * direction > 0.0 => {
                        (level, end_at, goal)
                    }
                    _ => (level, end_at, (level + direction * STEP).clamp(-1.0, 1.0)),
                }
            }
        };
        let at = knots.last().map_or(at, |last| at.max(last.0));
        knots.extend([(at, level), (at, start), (end_at.max(at), end)]);
        level = end;
    }
    knots
}
