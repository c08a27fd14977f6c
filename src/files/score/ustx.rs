//! OpenUtau's projects, in YAML.

use std::path::Path;

use serde::Deserialize;

use super::TEMPOS;
use super::utau::{Project, TICKS_PER_QUARTER, Track, TrackNote};
use super::{MAX_UTAU_MIB, decode};
use crate::files::{FileError, Location, WithWarnings};
use crate::score::Score;

/// Of the YAML, with what its aliases repeat. Each note has about 50.
const MAX_NODES: usize = 2_000_000;
const MAX_TRACKS: usize = 256;
/// What the name of a track's phonemizer holds for each language. The first that fits counts.
#[rustfmt::skip]
const PHONEMIZERS: [(&str, &str); 14] = [
    ("ENtoJA", "en"), ("English", "en"), ("Arpa", "en"), ("Japanese", "ja"), ("Cantonese", "yue"),
    ("Chinese", "zh"), ("German", "de"), ("Italian", "it"), ("Spanish", "es"), ("Latin", "la"),
    ("French", "fr"), ("Portuguese", "pt"), ("Russian", "ru"), ("Korean", "ko"),
];

#[derive(Deserialize, Default)]
#[serde(default)]
struct File {
    /// Before version 0.6, these three hold for the whole project.
    bpm: Option<f64>,
    beat_per_bar: Option<u8>,
    beat_unit: Option<u8>,
    tempos: Vec<Tempo>,
    time_signatures: Vec<TimeSignature>,
    tracks: Vec<FileTrack>,
    voice_parts: Vec<VoicePart>,
}

#[derive(Deserialize)]
struct Tempo {
    position: u32,
    bpm: f64,
}

#[derive(Deserialize)]
struct TimeSignature {
    bar_position: u32,
    beat_per_bar: u8,
    beat_unit: u8,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct FileTrack {
    track_name: Option<String>,
    phonemizer: Option<String>,
    mute: bool,
}

#[derive(Deserialize, Default)]
#[serde(default)]
struct VoicePart {
    track_no: u8,
    position: i32,
    notes: Vec<FileNote>,
}

#[derive(Deserialize)]
struct FileNote {
    position: i32,
    duration: u32,
    tone: u8,
    #[serde(default)]
    lyric: Option<String>,
}

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<WithWarnings<Score>, FileError> {
    let WithWarnings { value: text, mut warnings } = decode(path, bytes, None, MAX_UTAU_MIB)?;
    let budget = serde_saphyr::budget! { max_nodes: MAX_NODES, max_events: 2 * MAX_NODES };
    let options = serde_saphyr::options! { budget: budget, with_snippet: false };
    let mut file: File =
        serde_saphyr::from_str_with_options(&text.text, options).map_err(|error| {
            let line = error.location().map(|location| Location::Line(location.line() as usize));
            let message: String = error.to_string().chars().take(200).collect();
            let cause = message.split(" at line ").next().unwrap_or_default();
            FileError::new(
                &text.name,
                line.unwrap_or(Location::Whole),
                format!("the YAML cannot be used: {cause}"),
            )
        })?;

    let quarters = |ticks: f64| ticks / TICKS_PER_QUARTER;
    let mut project = Project { has_curves: true, ..Project::default() };
    file.tempos.sort_by_key(|tempo| tempo.position);
    project.tempos.extend(file.bpm.filter(|_| file.tempos.is_empty()).map(|bpm| (0.0, bpm)));
    project.tempos.extend(file.tempos.iter().map(|it| (quarters(it.position.into()), it.bpm)));
    if let Some((_, tempo)) = project.tempos.iter().find(|it| !TEMPOS.contains(&it.1)) {
        let (min, max) = TEMPOS.into_inner();
        return Err(text.error(format_args!("a tempo is {tempo}, and must be from {min} to {max}")));
    }
    file.time_signatures.sort_by_key(|it| it.bar_position);
    let signatures =
        file.time_signatures.iter().map(|it| (it.bar_position, it.beat_per_bar, it.beat_unit));
    let first = (0, file.beat_per_bar.unwrap_or(4), file.beat_unit.unwrap_or(4));
    let metre = |(bar, beats, unit): (u32, u8, u8)| {
        (bar, 4.0 * f64::from(beats.max(1)) / f64::from(unit.max(1)))
    };
    project.metres = [first].into_iter().chain(signatures).map(metre).collect();

    file.tracks.resize_with(MAX_TRACKS, FileTrack::default);
    let named = |(index, track): (usize, &FileTrack)| {
        let name = track.track_name.as_deref().filter(|name| !name.trim().is_empty());
        let name = name.map(|name| name.chars().filter(|c| !c.is_control()).take(60).collect());
        Track { name: name.unwrap_or(format!("Track {}", index + 1)), ..Track::default() }
    };
    project.tracks = file.tracks.iter().enumerate().map(named).collect();
    for VoicePart { track_no, position, notes } in file.voice_parts {
        for FileNote { position: own, duration, tone, lyric } in notes {
            let start = quarters(f64::from(position) + f64::from(own));
            if tone > 127 || start < 0.0 {
                let cause =
                    format!("the note at tick {own} of track {} lies", u16::from(track_no) + 1);
                return Err(text.error(format_args!("{cause} before the start, or above key 127")));
            }
            let (span, lyric) =
                (start..start + quarters(duration.into()), lyric.unwrap_or_default());
            let note = TrackNote { span, key: tone, lyric, effort: 0.0 };
            project.tracks[usize::from(track_no)].notes.push(note);
        }
    }

    let used = project.tracks.iter_mut().zip(&file.tracks).filter(|(it, _)| !it.notes.is_empty());
    for (track, FileTrack { phonemizer, mute, .. }) in used {
        let name = phonemizer.as_deref().unwrap_or_default();
        if *mute {
            track.notes.clear();
            warnings.push(text.error(format_args!("{} is muted, and is left out", track.name)));
        } else {
            track.language =
                PHONEMIZERS.iter().find(|(sign, _)| name.contains(sign)).map(|it| it.1);
        }
    }
    Ok(project.into_score(path, warnings))
}
