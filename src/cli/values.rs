//! The values of options, as people type them.

use crate::engine::Engine;
use crate::files::midi::Song;
use crate::number::{AMBIGUOUS_ADVICE, NumberError, parse};

const NOT_A_NUMBER: &str = "it takes a number, such as 1.5";

/// Reads a factor or an interval: `1.5` or `1,5`. It is finite. These never run to thousands, so
/// `1,250` is 1.25.
pub fn number(text: &str) -> Result<f64, &'static str> {
    parse(text, |_| false).map_err(|_| NOT_A_NUMBER)
}

/// Reads a frequency. It may run to thousands, so `1,200` is refused.
pub fn hertz(text: &str) -> Result<f64, &'static str> {
    parse(text, |_| true).map_err(|error| message(error, NOT_A_NUMBER))
}

/// Reads `12.5`, `12,5 s` or `1:02.5`.
pub fn seconds(text: &str) -> Result<f64, &'static str> {
    const NOT_A_TIME: &str = "a time is a number of seconds from 0 up, such as 12.5 or 1:02.5";
    let is_plausible = |seconds: f64| !text.contains(':') && seconds <= Song::MAX_SECONDS;
    text.trim().trim_end_matches('s').splitn(3, ':').try_fold(0.0, |sum, part| {
        let part = parse(part, is_plausible).map_err(|error| message(error, NOT_A_TIME))?;
        (part.is_sign_positive() && part < 1e15).then_some(60.0 * sum + part).ok_or(NOT_A_TIME)
    })
}

/// Reads `48000`, `48000 Hz` or `44.1k`.
pub fn sample_rate(text: &str) -> Result<u32, String> {
    let text = text.to_lowercase();
    let text = text.trim().trim_end_matches("hz");
    let (digits, scale) = text.strip_suffix('k').map_or((text, 1.0), |digits| (digits, 1000.0));
    let is_allowed = |hz: f64| Engine::SAMPLE_RATES.contains(&(hz as f32));
    let hz = match parse(digits, |number: f64| is_allowed(number * scale)) {
        Err(NumberError::Ambiguous) => return Err(AMBIGUOUS_ADVICE.to_owned()),
        number => number.map_or(f64::NAN, |number| number * scale),
    };
    if is_allowed(hz) && (hz - hz.round()).abs() < 1e-6 {
        return Ok(hz.round() as u32);
    }
    let (min, max) = Engine::SAMPLE_RATES.into_inner();
    Err(format!("the sample rate is a whole number of hertz from {min} to {max}"))
}

/// Reads `9-16`, `9-`, `-16` or `9`.
pub fn bars(text: &str) -> Result<(Option<u32>, Option<u32>), &'static str> {
    let (from, to) = text.split_once(['-', '–', ':']).unwrap_or((text, text));
    let bar =
        |text: &str| Some(text.trim()).filter(|it| !it.is_empty()).map(str::parse).transpose();
    match (bar(from), bar(to)) {
        (Ok(Some(from)), Ok(Some(to))) if from > to => Err("the first bar comes after the last"),
        (Ok(from), Ok(to)) if from.or(to).is_some() => Ok((from, to)),
        _ => Err("it takes the numbers of bars, such as 9-16, 9- or 9"),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tempo {
    QuartersAMinute(f64),
    /// Of the written tempo.
    Share(f64),
}

/// Reads `96`, `96 bpm` or `80%`.
pub fn tempo(text: &str) -> Result<Tempo, &'static str> {
    let text = text.trim().to_lowercase();
    let in_range = |text: &str| number(text).ok().filter(|it| (10.0..=1000.0).contains(it));
    let tempo = match text.strip_suffix('%') {
        Some(percent) => in_range(percent).map(|percent| Tempo::Share(percent / 100.0)),
        None => in_range(text.trim_end_matches("bpm")).map(Tempo::QuartersAMinute),
    };
    tempo.ok_or("it takes 10 to 1000 quarter notes a minute, or 10% to 1000%")
}

fn message(error: NumberError, otherwise: &'static str) -> &'static str {
    if error == NumberError::Ambiguous { AMBIGUOUS_ADVICE } else { otherwise }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::Cli;

    #[test]
    fn a_comma_that_may_group_thousands_is_refused_with_advice() {
        for line in [
            "glottis pulse --rd 1 --f0 1,200",
            "glottis render -o a.wav --duration 1,200",
            "glottis render a.mid -o a.wav --sample-rate 44,100",
            "glottis match a.wav -o a.glottis --from 1,200",
        ] {
            let error = Cli::try_parse_from(line.split(' ')).err().expect(line).to_string();
            assert!(error.contains("a decimal or a thousands comma"), "{error}");
        }
    }

    #[test]
    fn any_other_comma_is_a_decimal_one() {
        assert_eq!(number("1,250"), Ok(1.25));
        assert_eq!(hertz("110,5"), Ok(110.5));
        assert_eq!(seconds("1:10,500"), Ok(70.5));
        assert_eq!(seconds("41,500 s"), Ok(41.5));
        assert_eq!(sample_rate("22,050 kHz"), Ok(22_050));
    }
}
