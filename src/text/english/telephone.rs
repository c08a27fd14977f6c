//! Telephone numbers, which are read digit by digit.

use std::ops::RangeInclusive;

use super::numbers;
use super::numerals::{Read, digits};

const LENGTHS: RangeInclusive<usize> = 7..=15;
const JOINTS: [&str; 7] = [") ", ")-", ")", " (", "-", ".", " "];

/// Groups of digits that show themselves to be one: by a country's or an area's code, or by the
/// North American pattern.
pub fn read(text: &str) -> Read<'_> {
    let (mut groups, mut rest) = (Vec::new(), text.strip_prefix(['+', '(']).unwrap_or(text));
    let mut found = None;
    while groups.len() < *LENGTHS.end() {
        let (group, after) = digits(rest);
        if group.is_empty() {
            break;
        }
        groups.push(group);
        let written = &text[..text.len() - after.len()];
        found = is_number(written, &groups).then_some((written, after)).or(found);
        let Some(next) = JOINTS.iter().find_map(|joint| after.strip_prefix(joint)) else { break };
        rest = next;
    }
    let (written, rest) = found?;
    let parts: Vec<_> = written.split(['(', ')']).map(numbers::digits).collect();
    let plus = if written.starts_with('+') { "plus" } else { "" };
    Some((format!("{plus} {}", parts.join(" , ")), rest))
}

fn is_number(written: &str, groups: &[&str]) -> bool {
    let lengths: Vec<_> = groups.iter().map(|group| group.len()).collect();
    let has_area = written.contains(')') && groups.len() > 2;
    let is_marked = match lengths[..] {
        _ if written.contains('(') != written.contains(')') => false,
        [3, 3, 4] | [1, 3, 3, 4] => true,
        // A round ending, as in `500-1000`, is that of a range.
        [3, 4] if written.contains('-') => !written.ends_with("00"),
        _ if written.contains('.') && groups.len() < 4 => false,
        [first, _, ..] => {
            written.starts_with('+') || has_area || first > 1 && written.starts_with('0')
        }
        _ => written.starts_with('+'),
    };
    is_marked && LENGTHS.contains(&lengths.iter().sum())
}
