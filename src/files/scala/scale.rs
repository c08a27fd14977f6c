//! A `.scl` file: a description, a count, and that many pitches.

use super::pitch::cents;
use super::{content, is_words, whole_number};
use crate::files::FileError;
use crate::files::error::quote;
use crate::files::text::{Line, NamedText};

/// The cents of each degree from 1 up. The last is the period, at which the scale repeats.
pub struct Scale(Vec<f64>);

impl Default for Scale {
    fn default() -> Self {
        Self((1..=12).map(|step| 100.0 * f64::from(step)).collect())
    }
}

impl Scale {
    pub fn parse(source: &NamedText) -> Result<Self, FileError> {
        let lines: Vec<_> = content(source).filter(|line| !line.text.is_empty()).collect();
        // A blank first line is an empty description, unless it is a stray one before the real one.
        let begins_blank = content(source).next().is_some_and(|line| line.text.is_empty());
        let is_described = !begins_blank
            || lines.first().is_some_and(|line| whole_number(line.text).is_none())
            || !counts_the_rest(&lines) && lines.get(1..).is_some_and(counts_the_rest);
        let first = usize::from(is_described);
        // A title may stand above the description, if the count leaves no doubt of what follows.
        let below_title = (first..lines.len()).find(|&index| counts_the_rest(&lines[index..]));
        let has_words = |line: &Line| line.text.contains(char::is_alphabetic);
        let below_title = below_title.filter(|&index| lines[first..index].iter().all(has_words));
        let Some([count_line, pitches @ ..]) = lines.get(below_title.unwrap_or(first)..) else {
            return Err(source.error("is not a Scala scale: it ends before the number of notes"));
        };

        let count = match count(count_line) {
            // The format allows a scale of nothing but its first degree.
            Some(0) if pitches.iter().all(is_words) => return Ok(Self(vec![0.0])),
            Some(0) => Err("the scale is to have 0 notes, but pitches follow".to_owned()),
            Some(count) => Ok(count),
            None => Err(format!("expected the number of notes, found {}", quote(count_line.text))),
        };
        let count = count.map_err(|cause| count_line.error(cause))?;
        let has_one_more = pitches.len() == count + 1 && cents(&pitches[count]).is_ok();
        let cents = pitches.iter().take(count).map(cents).collect::<Result<Vec<_>, _>>()?;
        if cents.len() < count {
            let cause = format!("the scale is to have {count} notes, but {} follow", cents.len());
            return Err(count_line.error(cause));
        }
        if has_one_more && cents[0] == 0.0 {
            let cause =
                "the format leaves out the first degree, 1/1: without it the count is right";
            return Err(pitches[0].error(cause));
        }
        Ok(Self(cents))
    }

    pub fn size(&self) -> i32 {
        self.0.len() as i32
    }

    /// The cents above degree 0 of any degree, however far outside the first period.
    pub fn cents(&self, degree: i32) -> f64 {
        let (periods, step) = (degree.div_euclid(self.size()), degree.rem_euclid(self.size()));
        let within = if step == 0 { 0.0 } else { self.0[step as usize - 1] };
        f64::from(periods) * self.0[self.0.len() - 1] + within
    }
}

fn count(line: &Line) -> Option<usize> {
    whole_number(line.text)?.try_into().ok()
}

fn counts_the_rest(lines: &[Line]) -> bool {
    matches!(lines, [first, rest @ ..] if count(first) == Some(rest.len()) && !first.text.contains('/'))
}
