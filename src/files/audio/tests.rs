use std::f32::consts::TAU;
use std::fs;
use std::path::PathBuf;

use super::*;

/// Each holds 0.1 s of 0.5·sin(2π·440·t) at 22.05 kHz in two channels, as FFmpeg encodes it.
const SAMPLES: [(&str, f32); 8] = [
    ("flac", 1e-3),
    ("aiff", 1e-3),
    ("caf", 1e-3),
    ("alac.m4a", 1e-3),
    ("ulaw.aifc", 0.02),
    ("mp3", 0.05),
    ("ogg", 0.05),
    ("opus", 0.05),
];

fn sample(extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/audio/tone").with_extension(extension)
}

fn tone(index: usize, rate_hz: f32) -> f32 {
    0.5 * (TAU * 440.0 * index as f32 / rate_hz).sin()
}

/// A WAV file of one second at 16 kHz, whose channels have these gains.
fn wav(gains: &[f32]) -> Vec<u8> {
    let (channels, sample_format) = (gains.len() as u16, hound::SampleFormat::Float);
    let spec = hound::WavSpec { channels, sample_rate: 16_000, bits_per_sample: 32, sample_format };
    let mut bytes = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, spec).unwrap();
    for index in 0..16_000 {
        gains.iter().for_each(|gain| writer.write_sample(gain * tone(index, 16_000.0)).unwrap());
    }
    writer.finalize().unwrap();
    bytes.into_inner()
}

fn read_bytes(bytes: &[u8]) -> Result<WithWarnings<Vec<f32>>, FileError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("голос 1.wav");
    fs::write(&path, bytes).unwrap();
    read(&path, 16_000)
}

fn refusal(bytes: &[u8]) -> String {
    read_bytes(bytes).unwrap_err().to_string()
}

#[test]
fn every_format_gives_the_same_tone_at_the_same_time() {
    for (extension, tolerance) in SAMPLES {
        let WithWarnings { value, warnings } = read(&sample(extension), 16_000).unwrap();
        assert_eq!((value.len(), warnings), (1600, vec![]), "{extension}");
        let errors = (300..1300).map(|index| (value[index] - tone(index, 16_000.0)).abs());
        let error = errors.fold(0.0, f32::max);
        assert!(error < tolerance, "{extension}: {error}");
    }
}

#[test]
fn a_phones_or_a_browsers_recording_gives_the_tone_after_the_encoders_delay() {
    for (extension, delay_s) in [("aac.m4a", 1024.0 / 22_050.0), ("webm", 0.0)] {
        let WithWarnings { value, warnings } = read(&sample(extension), 16_000).unwrap();
        assert_eq!(warnings, []);
        let late = |index: usize| 0.5 * (TAU * 440.0 * (index as f32 / 16_000.0 - delay_s)).sin();
        let first = (16_000.0 * delay_s) as usize + 400;
        let errors = (first..first + 800).map(|index| (value[index] - late(index)).abs());
        let error = errors.fold(0.0, f32::max);
        assert!(error < 0.06, "{extension}: {error}");
    }
}

/// Frames of -0.5 and 0.25 in turn, in every channel.
fn steps(channels: u16, width: usize, is_big_endian: bool) -> Vec<u8> {
    let frame = |value: i32| {
        let mut bytes = value.to_be_bytes()[..width].to_vec();
        if !is_big_endian {
            bytes.reverse();
        }
        bytes.repeat(channels.into())
    };
    [frame(-1 << 30), frame(1 << 29)].concat().repeat(50)
}

#[test]
fn wav_is_read_in_any_width_byte_order_and_number_of_channels() {
    for (id, channels, bits) in
        [(b"RIFF", 1, 12), (b"RIFF", 2, 20), (b"RIFF", 64, 16), (b"RIFX", 19, 24), (b"RIFX", 1, 32)]
    {
        let (is_big, width) = (id == b"RIFX", u32::div_ceil(bits, 8));
        let data = steps(channels as u16, width as usize, is_big);
        let field = |(value, size): (u32, usize)| match is_big {
            true => value.to_be_bytes()[4 - size..].to_vec(),
            false => value.to_le_bytes()[..size].to_vec(),
        };
        let format =
            [(16, 4), (1, 2), (channels, 2), (16_000, 4), (0, 4), (channels * width, 2), (bits, 2)];
        let (format, length) = (format.map(field).concat(), field((data.len() as u32, 4)));
        let parts: [&[u8]; _] = [id, &length, b"WAVEfmt ", &format, b"data", &length, &data];
        let sound = read_bytes(&parts.concat()).unwrap();
        assert_eq!((sound.value.len(), sound.warnings), (100, vec![]));
        assert!((sound.value[98] + 0.5).abs() + (sound.value[99] - 0.25).abs() < 1e-6, "{bits}");
    }
}

#[test]
fn aiff_is_read_in_either_byte_order_and_from_a_pipe() {
    for (compression, width, is_big, stated) in [
        (b"NONE", 2, true, Some(0x7f00_0008)),
        (b"twos", 1, true, Some(0)),
        (b"sowt", 2, false, None),
        (b"42ni", 3, false, None),
        (b"in32", 4, true, None),
    ] {
        let data = steps(3, width, is_big);
        let length = stated.unwrap_or(data.len() as u32 + 8).to_be_bytes();
        let (bits, rate) = ([0, 8 * width as u8], b"\x40\x0c\xfa\0\0\0\0\0\0\0");
        let opening = b"FORM\0\0\0\0AIFCCOMM\0\0\0\x18\0\x03\0\0\0\x64";
        let parts: [&[u8]; _] =
            [opening, &bits, rate, compression, b"\0\0SSND", &length, &[0; 8], &data];
        let sound = read_bytes(&parts.concat()).unwrap();
        assert_eq!((sound.value.len(), sound.warnings.len()), (100, stated.iter().len()));
        assert!((sound.value[98] + 0.5).abs() + (sound.value[99] - 0.25).abs() < 1e-6);
    }
}

#[test]
fn of_spaced_microphones_only_the_louder_is_used_and_different_sounds_are_mixed() {
    let buzz = |hz: f32, index: i32| -> f32 {
        (1..20).map(|n| n as f32).map(|n| (TAU * n * hz * index as f32 / 16e3).sin() / n).sum()
    };
    for (other_hz, delay, is_mixed) in [
        (196.0, 1, false),
        (196.0, 16, false),
        (196.0, -300, false),
        (196.0, 0, true),
        (233.0, 0, true),
    ] {
        let frame = |index| [0.2 * buzz(other_hz, index - delay), 0.3 * buzz(196.0, index)];
        let mut bytes = wav(&[0.0; 2]);
        bytes.truncate(bytes.len() - 8 * 16_000);
        bytes.extend((0..16_000).flat_map(frame).flat_map(f32::to_le_bytes));
        let (sound, [left, right]) = (read_bytes(&bytes).unwrap(), frame(100));
        let expected = if is_mixed { 0.5 * (left + right) } else { right };
        assert!((sound.value[100] - expected).abs() < 1e-6, "{other_hz} Hz, {delay} late");
        assert_eq!(sound.warnings.is_empty(), is_mixed);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_a_way_to_convert_it() {
    let message = refusal(b"#!AMR\n\x3c\x48\xf5\x1f\x96\x66\x79\xe1");
    assert!(message.contains("is in AMR") && message.contains("ffmpeg -i"), "{message}");
}

#[test]
fn channels_are_averaged_and_those_in_opposite_phase_do_not_cancel() {
    let cases: [(&[f32], _, _); _] =
        [(&[1.0, 0.0], 0.5, 0), (&[1.0, -1.0], 1.0, 1), (&[0.0, -0.5, 1.0, 0.5], 0.5, 1)];
    for (gains, level, warnings) in cases {
        let sound = read_bytes(&wav(gains)).unwrap();
        assert!((sound.value[9] - level * tone(9, 16_000.0)).abs() < 1e-6, "{gains:?}");
        assert_eq!(sound.warnings.len(), warnings, "{gains:?}");
    }
}

#[test]
fn a_file_slightly_cut_short_is_used_with_a_warning() {
    let bytes = wav(&[1.0]);
    let sound = read_bytes(&bytes[..bytes.len() - 4 * 160 - 1]).unwrap();
    assert_eq!(sound.value.len(), 16_000 - 161);
    assert!(sound.warnings[0].to_string().ends_with("holds 0.990 s of the 1.000 s it claims"));
}

#[test]
fn an_aiff_file_cut_short_is_used_with_a_warning() {
    let bytes = fs::read(sample("aiff")).unwrap();
    let sound = read_bytes(&bytes[..bytes.len() - 2]).unwrap();
    assert!(sound.value.len() > 1590 && sound.warnings[0].to_string().contains("is cut short"));
}

#[test]
fn a_wav_with_wrong_lengths_or_metadata_gives_its_whole_sound() {
    let whole = wav(&[1.0]);
    let data = whole.windows(4).position(|tag| tag == b"data").unwrap();
    let (format, samples) = (&whole[12..data], &whole[data + 8..]);
    let long = [&b"ds64\x1c\0\0\0"[..], &[0; 8], &64_000_u64.to_le_bytes(), &[0; 12]].concat();
    let cases: [(_, u32, &[u8], u32, &[u8], _); _] = [
        (b"RIFF", 0, b"", 0, b"", 1),
        (b"RIFF", 0x7fff_f024, b"", 0x7fff_f000, b"", 1),
        (b"RIFF", u32::MAX, b"", u32::MAX, b"", 0),
        (b"RIFF", 64_000, b"", 64_000, b"LIST\x04\0\0\0INFO", 0),
        (b"RIFF", 64_090, b"LIST\x0d\0\0\0INFOINAM\xff\0\0\0a\0", 64_000, b"", 0),
        (b"RF64", u32::MAX, &long, u32::MAX, b"LIST\x04\0\0\0INFO", 0),
    ];
    for (id, outer, before, length, after, warnings) in cases {
        let (outer, length) = (outer.to_le_bytes(), length.to_le_bytes());
        let parts = [id, &outer, b"WAVE", before, format, b"data", &length, samples, after];
        let sound = read_bytes(&parts.concat()).unwrap();
        assert_eq!((sound.value.len(), sound.warnings.len()), (16_000, warnings), "{outer:?}");
        assert_eq!(sound.value[9], tone(9, 16_000.0));
    }
}

#[test]
fn a_header_that_claims_gigabytes_is_refused() {
    for (gains, cause) in [(&[1.0][..], "the limit is one hour"), (&[1.0; 16], "is cut short")] {
        let mut bytes = wav(gains);
        let data = bytes.windows(4).position(|tag| tag == b"data").unwrap();
        bytes[4..8].copy_from_slice(&3_000_000_100_u32.to_le_bytes());
        bytes[data + 4..data + 8].copy_from_slice(&3_000_000_000_u32.to_le_bytes());
        assert!(refusal(&bytes).contains(cause), "{}", refusal(&bytes));
    }
}

#[test]
fn a_sample_that_is_no_number_is_refused_with_its_time() {
    for (bad, name) in [(f32::NAN, "NaN"), (f32::NEG_INFINITY, "-inf"), (1e30, "1e30")] {
        let mut bytes = wav(&[1.0]);
        let middle = bytes.len() - 4 * 8000;
        bytes[middle..middle + 4].copy_from_slice(&bad.to_le_bytes());
        assert!(refusal(&bytes).contains(&format!("at 0.500 s: a sample is {name},")));
    }
}

#[test]
fn what_is_no_recording_is_named_as_such() {
    for bytes in [&b""[..], b"time,f0\n0,100\n1,200\n"] {
        assert!(refusal(bytes).contains("голос 1.wav: is not a WAV"), "{}", refusal(bytes));
    }
}

#[test]
fn damage_anywhere_in_a_header_gives_sound_or_a_message() {
    let files = SAMPLES.map(|(extension, _)| fs::read(sample(extension)).unwrap());
    for bytes in files.iter().chain([&wav(&[1.0])[..200].to_vec()]) {
        for (place, value) in (0..100).flat_map(|place| [(place, 0), (place, 0xff)]) {
            let mut damaged = bytes.clone();
            damaged[place] = value;
            match read_bytes(&damaged) {
                Ok(sound) => assert!(sound.value.iter().all(|sample| sample.is_finite())),
                Err(error) => assert!(error.to_string().contains("1.wav: ")),
            }
        }
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn every_layout_of_wav_reads_as_hound_reads_it() {
    let folder = PathBuf::from(std::env::var_os("GLOTTIS_DATA").unwrap()).join("wav");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|path| path.extension().is_some()).collect();
    assert!(paths.len() >= 7);
    for path in paths {
        let reader = hound::WavReader::open(&path).unwrap();
        let spec = reader.spec();
        let full_scale = 2_f32.powi(i32::from(spec.bits_per_sample) - 1);
        let expected: Vec<f32> = if spec.sample_format == hound::SampleFormat::Float {
            reader.into_samples().map(Result::unwrap).collect()
        } else {
            reader.into_samples::<i32>().map(|whole| whole.unwrap() as f32 / full_scale).collect()
        };
        let file = std::fs::File::open(&path).unwrap();
        let mut decoding = AudioReader::open(&path, &file).unwrap();
        let channels = decoding.next_block().unwrap().unwrap();
        let frames = 0..channels[0].len();
        let got: Vec<_> = frames.flat_map(|at| channels.iter().map(move |one| one[at])).collect();
        assert_eq!(got, expected, "{}", path.display());
        let WithWarnings { value: mono, warnings } = read(&path, spec.sample_rate).unwrap();
        assert_eq!(warnings, []);
        assert_eq!(mono.len() * usize::from(spec.channels), expected.len());
    }
}
