//! `glottis say` and `train`.

use std::path::PathBuf;

use crate::sound::Sound;
use crate::studio::{Studio, project_file};

fn say(studio: &Studio, text: &str, options: &str) -> Sound {
    let output = studio.command(&format!("say -o out.wav {options}")).arg(text).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Sound::read_mono(&studio.path("out.wav"))
}

/// The pitch and the periodicity of the loudest 40 ms.
fn voicing(sound: &Sound) -> (f64, f64) {
    assert_eq!(sound.rate, 48_000.0);
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let power = |samples: &[f64]| product(&samples[..1920], samples);
    let loudest = sound
        .samples
        .windows(2700)
        .step_by(240)
        .max_by(|a, b| power(a).total_cmp(&power(b)))
        .unwrap();
    let likeness = |lag: usize| {
        product(&loudest[..1920], &loudest[lag..])
            / (power(loudest) * power(&loudest[lag..])).sqrt()
    };
    // A slight preference for the shorter of two equally good periods.
    let merit = |lag: usize| likeness(lag) - 8.0 * lag as f64 / sound.rate;
    let lag = (105..750).max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap();
    (sound.rate / lag as f64, likeness(lag))
}

#[test]
fn the_built_in_voice_speaks_at_any_pitch_and_speed_and_in_a_whisper() {
    let (studio, text) = (Studio::new(), "We were away a year ago.");
    let usual = say(&studio, text, "");
    let (pitch, periodicity) = voicing(&usual);
    assert!(
        (1.0..2.5).contains(&usual.seconds())
            && (0.1..1.0).contains(&usual.peak(0.0..usual.seconds()))
    );
    assert!((150.0..230.0).contains(&pitch) && periodicity > 0.9, "{pitch} Hz, {periodicity}");

    let changed = say(&studio, text, "--pitch -7 --speed 2");
    assert!((changed.seconds() / usual.seconds() - 0.5).abs() < 0.01);
    assert!((voicing(&changed).0 / pitch - 0.667).abs() < 0.1);
    assert!(voicing(&say(&studio, text, "--phonation whispery --rate 100")).1 < 0.6);
}

#[test]
fn a_voice_of_version_1_speaks_and_a_damaged_one_is_refused() {
    let (studio, voice) = (Studio::new(), project_file("tests/formats/voice-v1.voice"));
    studio.write("a.voice", &voice);
    // The sample was trained on a man.
    assert!((90.0..160.0).contains(&voicing(&say(&studio, "We were away.", "--voice a.voice")).0));

    let changed =
        |place: usize| [&voice[..place], &[voice[place] ^ 2], &voice[place + 1..]].concat();
    let cases = [
        (voice[..voice.len() / 2].to_vec(), "damaged"),
        (changed(5000), "damaged"),
        (changed(12), "newer"),
        (changed(0), "not a Glottis voice"),
    ];
    for (bytes, cause) in cases {
        studio.write("a.voice", bytes);
        let message = studio.refusal("say hello --voice a.voice -o other.wav");
        assert!(message.contains("a.voice") && message.contains(cause), "{message}");
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn a_small_part_of_arctic_trains_with_its_bad_recordings_named_and_resumes() {
    let (studio, source) = (
        Studio::new(),
        PathBuf::from(std::env::var_os("GLOTTIS_DATA").unwrap()).join("arctic/bdl"),
    );
    let prompts = std::fs::read_to_string(source.join("txt.done.data")).unwrap();
    std::fs::create_dir_all(studio.path("corpus/wav")).unwrap();
    studio.write("corpus/txt.done.data", prompts.lines().take(30).collect::<Vec<_>>().join("\n"));
    let name = |number: usize| format!("wav/arctic_a{number:04}.flac");
    for number in 1..=30 {
        // The seventh is another sentence, and the eighth is no recording.
        let bytes = std::fs::read(source.join(name(if number == 7 { 5 } else { number }))).unwrap();
        studio.write(
            &format!("corpus/{}", name(number)),
            if number == 8 { b"oops".to_vec() } else { bytes },
        );
    }
    let command = "train corpus -o a.voice --rounds 1 --passes 1";
    studio.write("a.voice.resume", "my notes");
    assert!(studio.refusal(command).contains("a.voice.resume: is where training keeps"));
    std::fs::remove_file(studio.path("a.voice.resume")).unwrap();

    let mut interrupted =
        studio.command(command).stderr(std::process::Stdio::piped()).spawn().unwrap();
    while !studio.path("a.voice.resume").exists() && interrupted.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    interrupted.kill().unwrap();
    let warnings = String::from_utf8(interrupted.wait_with_output().unwrap().stderr).unwrap();
    let skipped: Vec<_> = warnings.lines().filter(|line| line.ends_with("skipped")).collect();
    assert!(
        skipped.len() == 2 && skipped[0].contains("a0008") && skipped[1].contains("a0007"),
        "{warnings}"
    );

    let (report, notes) = studio.run(command);
    assert!(
        notes.contains("Resuming")
            && report.contains("Trained on 25 sentences")
            && report.contains("LSP+LF+Dur"),
        "{report}"
    );
    assert!(!studio.path("a.voice.resume").exists());
    let (pitch, periodicity) =
        voicing(&say(&studio, "We were away a year ago.", "--voice a.voice"));
    assert!((90.0..160.0).contains(&pitch) && periodicity > 0.8, "{pitch} Hz, {periodicity}");
}

#[test]
fn a_question_ends_higher_than_a_statement() {
    let studio = Studio::new();
    for text in ["You are going home", "Is it raining", "Did you see the other one"] {
        let [statement, question] = [".", "?"].map(|mark| {
            let sound = say(&studio, &format!("{text}{mark}"), "");
            let loud = 0.2 * sound.peak(0.0..sound.seconds());
            let end = sound.samples.iter().rposition(|sample| sample.abs() > loud).unwrap();
            voicing(&Sound { samples: sound.samples[end - 3000..end].to_vec(), ..sound }).0
        });
        let semitones = 12.0 * (question / statement).log2();
        assert!((5.0..12.0).contains(&semitones), "{text}: {semitones}");
    }
}

#[test]
fn a_file_is_spoken_as_its_text_and_a_dropped_symbol_is_named() {
    let studio = Studio::new();
    studio.write("in.txt", "\u{feff}Sing in B♭ ☃\r\n");
    let (_, warnings) = studio.run("say --file in.txt -o file.wav");
    assert!(warnings.contains("`☃`") && !warnings.contains('♭'), "{warnings}");
    assert!(Sound::read_mono(&studio.path("file.wav")) == say(&studio, "Sing in B flat", ""));
}
