//! Refusals, and that nothing is lost.

use crate::song::melody;
use crate::studio::{Studio, project_file};

pub fn studio() -> Studio {
    let studio = Studio::with_song(&melody(&[60], 200));
    studio.write("out.wav", "earlier");
    studio
}

#[test]
fn a_refusal_says_why_and_leaves_the_earlier_output() {
    let studio = studio();
    studio.write("words.mid", "la la la");
    studio.write("days.mid", melody(&[60], 3 * 24 * 3_600_000));
    studio.write("bad.glottis", "version = 1\nrd = loud");
    let files = studio.files();
    for (arguments, message) in [
        ("none.mid", "none.mid: cannot be read: there is no such file"),
        (".", ".: cannot be read: it is a folder"),
        ("words.mid", "words.mid: is not a MIDI file"),
        ("days.mid", "days.mid: the song lasts 72:00:00, and the limit is 3 hours"),
        ("song.mid --duration 9000 --sample-rate 96k", "out.wav: a WAV file holds 4 GiB"),
        ("song.mid --duration nan", "a number of seconds above 0"),
        ("song.mid --sample-rate 100", "from 8000 to 384000"),
        ("song.mid --block-size 0", "--block-size"),
        ("song.mid --set rd", "--set rd: write it as ID=VALUE"),
        ("song.mid --set rd=3", "it takes 0.3 to 2.7"),
        ("song.mid --set singer=3", "did you mean `singers`?"),
        ("song.mid --preset plane", "did you mean `Plain`?"),
        ("song.mid --preset bad.glottis", "bad.glottis: line 2: `rd` cannot be `loud`"),
        ("song.mid --preset song.mid", "song.mid: is not a text file"),
    ] {
        let refusal = studio.refusal(&format!("render -o out.wav {arguments}"));
        assert!(refusal.starts_with("error: ") && refusal.contains(message), "{refusal}");
        assert_eq!((studio.read("out.wav"), &studio.files()), (b"earlier".to_vec(), &files));
    }
}

/// Each command that writes, with its input last if it has one.
const WRITERS: [&str; 7] = [
    "render song.mid",
    "source contour.csv",
    "resynth frames.csv",
    "analyze vowel.wav",
    "match vowel.wav",
    "say hello --voice a.voice",
    "tones ma1 --preset mine.glottis",
];

/// A studio with the inputs of [`WRITERS`].
fn full_studio() -> Studio {
    let studio = studio();
    studio.write("contour.csv", "time,f0,rd\n0,110,1\n0.5,110,1\n");
    studio.write("frames.csv", project_file("tests/formats/frames-v1.csv"));
    studio.write("a.voice", project_file("tests/formats/voice-v1.voice"));
    studio.write("mine.glottis", "rd = 2");
    studio.run("render --duration 1 --set drone=on --sample-rate 24k -o vowel.wav");
    studio
}

#[test]
fn an_output_that_cannot_be_is_named() {
    let studio = studio();
    assert!(studio.refusal("render song.mid -o no/out.wav").contains("its folder does not exist"));
    assert!(studio.refusal("render song.mid -o .").contains("it is a folder"));
}

#[test]
fn an_input_is_never_overwritten() {
    let studio = full_studio();
    for command in WRITERS.into_iter().chain(["render song.mid --preset mine.glottis"]) {
        let name = command.rsplit(' ').next().unwrap();
        let before = studio.read(name);
        let refusal = studio.refusal(&format!("{command} -o ./{name}"));
        assert!(refusal.contains("is also an input"), "{refusal}");
        assert_eq!(studio.read(name), before);
    }
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning() {
    let warning = studio().run("render song.mid -o song.mp3").1;
    assert!(warning.contains("song.mp3: will hold WAV"), "{warning}");
}

#[test]
fn two_outputs_cannot_share_a_name() {
    let studio = full_studio();
    for command in
        ["source contour.csv --pulses", "tones ma1 --contour", "analyze vowel.wav --plot"]
    {
        for (first, second) in [("out.wav", "./out.wav"), ("new", "./new"), ("-", "-")] {
            let refusal = studio.refusal(&format!("{command} {first} -o {second}"));
            assert!(refusal.contains("is named for two outputs"), "{refusal}");
        }
    }
}

#[test]
fn paths_may_hold_spaces_and_any_script() {
    let studio = Studio::new();
    studio.write("моя песня.mid", melody(&[60], 200));
    let mut command = studio.command("render");
    assert!(command.args(["моя песня.mid", "-o", "歌 1.wav"]).status().unwrap().success());
    assert_eq!(studio.files(), ["моя песня.mid", "歌 1.wav"]);
}

#[test]
fn a_program_that_has_the_old_output_open_keeps_it() {
    let studio = studio();
    let old = std::fs::File::open(studio.path("out.wav")).unwrap();
    studio.run("render song.mid -o out.wav");
    assert!(studio.read("out.wav").starts_with(b"RIFF"));
    assert_eq!(std::io::read_to_string(old).unwrap(), "earlier");
    assert_eq!(studio.files(), ["out.wav", "song.mid"]);
}

#[test]
fn a_users_presets_may_be_in_a_folder_with_spaces_and_any_script() {
    let studio = studio();
    let folder = studio.path("Müller 歌/мои presets");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("Голос 1.glottis"), "rd = 2").unwrap();
    let mut command = studio.command("render song.mid");
    command.env("GLOTTIS_PRESETS", &folder).args(["--preset", "Голос 1", "-o"]);
    assert!(command.arg(folder.join("ça va.wav")).status().unwrap().success());
    assert!(std::fs::read(folder.join("ça va.wav")).unwrap().starts_with(b"RIFF"));
}

#[test]
fn standard_output_gets_the_same_bytes_as_a_file() {
    let studio = studio();
    studio.run("render song.mid -o out.wav");
    let piped = studio.command("render song.mid -o -").output().unwrap();
    assert!(piped.stdout == studio.read("out.wav"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let studio = full_studio();
    let printers =
        ["params", "presets", "pulse --rd 1", "completions zsh", "--help"].map(String::from);
    let others = ["render song.mid", "resynth frames.csv", "source contour.csv --pulses list.csv"];
    for arguments in printers.into_iter().chain(others.map(|command| format!("{command} -o -"))) {
        let (_, writer) = std::io::pipe().unwrap();
        let output = studio.command(&arguments).stdout(writer).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
    assert!(studio.read("list.csv").starts_with(b"time,"));
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::process::ExitStatusExt;
    use std::process::Command;
    use std::time::Duration;

    use super::{WRITERS, full_studio, studio};

    #[test]
    fn a_new_file_has_the_usual_permissions_and_an_old_one_keeps_its_own() {
        let studio = studio();
        let mode = |name| studio.path(name).metadata().unwrap().permissions().mode() & 0o777;
        fs::set_permissions(studio.path("out.wav"), Permissions::from_mode(0o640)).unwrap();
        studio.run("render song.mid -o out.wav");
        studio.run("render song.mid -o new.wav");
        assert_eq!((mode("out.wav"), mode("new.wav")), (0o640, mode("song.mid")));
    }

    #[test]
    fn a_link_is_written_through() {
        let studio = studio();
        for (link, target) in [("old", "out.wav"), ("new", "new.wav")] {
            symlink(target, studio.path(link)).unwrap();
            studio.run(&format!("render song.mid -o {link}"));
            assert!(studio.path(link).is_symlink() && studio.read(target).starts_with(b"RIFF"));
        }
        symlink("song.mid", studio.path("alias")).unwrap();
        assert!(studio.refusal("render song.mid -o alias").contains("is also an input"));
    }

    #[test]
    fn a_named_pipe_gets_the_whole_file_and_stays_a_pipe() {
        let studio = studio();
        let pipe = studio.path("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let reader = std::thread::spawn(|| fs::read(pipe).unwrap());
        studio.run("render song.mid -o pipe");
        studio.run("render song.mid -o out.wav");
        assert!(!studio.path("pipe").is_file());
        assert!(reader.join().unwrap() == studio.read("out.wav"));
    }

    #[test]
    fn an_interrupted_render_leaves_the_folder_as_it_was() {
        let studio = studio();
        for signal in [2, 15] {
            let arguments = "render -o out.wav --duration 10000 --set drone=on";
            let mut render = studio.command(arguments).spawn().unwrap();
            while studio.files().len() == 2 && render.try_wait().unwrap().is_none() {
                std::thread::sleep(Duration::from_millis(2));
            }
            let kill = format!("kill -{signal} {}", render.id());
            assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
            assert_eq!(render.wait().unwrap().signal(), Some(signal));
            assert_eq!(studio.files(), ["out.wav", "song.mid"]);
            assert_eq!(studio.read("out.wav"), b"earlier");
        }
    }

    #[test]
    fn running_out_of_room_leaves_the_folder_as_it_was() {
        let studio = full_studio();
        let files = studio.files();
        // In blocks of 512 bytes. The last case has room for its sound, but not for its table.
        let cases = WRITERS.map(|command| (1, command.to_owned()));
        let second = "source contour.csv --sample-rate 8k --pulses list.csv";
        studio.write("contour.csv", "time,f0,rd\n0,1900,1\n0.1,2000,1\n");
        for (blocks, command) in cases.into_iter().chain([(16, second.to_owned())]) {
            let script = format!(r#"ulimit -f {blocks} && exec "$0" {command} -o out.wav"#);
            let mut shell = Command::new("sh");
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_glottis")]).current_dir(studio.path(""));
            let output = shell.output().unwrap();
            let stderr = String::from_utf8(output.stderr).unwrap();
            assert!(
                output.status.code() == Some(1) && stderr.contains(": cannot be written"),
                "{stderr}"
            );
            assert_eq!((studio.read("out.wav"), &studio.files()), (b"earlier".to_vec(), &files));
        }
    }
}
