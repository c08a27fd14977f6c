//! `glottis source` on pitch tracks as other programs write them.

use crate::sound::Sound;
use crate::studio::Studio;

fn source(track: &str, options: &str) -> Sound {
    let studio = Studio::new();
    studio.write("in.txt", track);
    studio.run(&format!("source in.txt -o out.wav {options}"));
    Sound::read_mono(&studio.path("out.wav"))
}

#[test]
fn every_form_of_one_track_gives_the_same_sound() {
    let expected = source("time,f0,rd\n0.1,110,0.7\n0.5,160,0.7\n0.9,0,0.7\n", "");
    let tier = "File type = \"ooTextFile\"\nObject class = \"PitchTier\"\n\n";
    for track in [
        &format!(
            "{tier}xmin = 0\nxmax = 0.9\npoints: size = 2\npoints [1]:\n number = 0.1\n \
             value = 110\npoints [2]:\n number = 0.5\n value = 160\n"
        ),
        &format!("{tier}0\n0.9\n2\n0.1\n110\n0.5\n160\n"),
        "\"ooTextFile\"\n\"PitchTier\"\n0 0.9 2\n0.1\t110\n0.5\t160\n",
        "File type = \"ooTextFile\"\nObject class = \"Pitch 1\"\n0 1 3 0.4 0.1 600 15\n\
         0.5 2 110 0.9 55 0.8\n0.5 1 160 0.9\n0.1 2 900 0.4 80 0.2\n",
        "Time_s   F0_Hz\n0.1   110\n0.5   160\n0.9   --undefined--\n",
        "time,frequency,confidence\n0.1,110,0.9\n0.5,160,0.9\n0.9,nan,0\n",
        "\"\",\"time\",\"f0\",\"rd\"\n\"1\",0.1,110,0.7\n\"2\",0.5,160,0.7\n\"3\",0.9,NA,NA\n",
        ",time,f0,rd\n0,0.1,110,0.7\n1,0.5,160,0.7\n2,0.9,,\n",
        "Label\tt_ms\tsF0\tstrF0\t\na\t100\t1\t110\t\na\t500\t1\t160\t\na\t900\t0\t0\t\n",
        "0.1\t110\n0.5\t160\n0.9\t0\n",
        "# from a tracker\n0.1, 110\n0.5, 160\n0.9, -220\n",
        "0,1 110\n0,5 160\n0,9 0\n",
    ] {
        let samples = source(track, "").samples;
        assert_eq!(samples.len(), expected.samples.len(), "{track}");
        // The default Rd is 0.7 in single precision.
        assert!(
            samples.iter().zip(&expected.samples).all(|(a, b)| (a - b).abs() < 1e-6),
            "{track}"
        );
    }
}

#[test]
fn rd_comes_from_the_setting_where_there_is_no_column() {
    let expected = source("time,f0,rd\n0,120,2\n0.3,120,2\n", "");
    assert!(source("0 120\n0.3 120\n", "--set rd=2") == expected);
    assert!(source("0 120\n0.3 120\n", "") != expected);
}

#[test]
fn a_track_that_cannot_be_used_is_refused_with_its_cause() {
    let studio = Studio::new();
    for (track, cause) in [
        ("\"ooTextFile\"\n\"TextGrid\"\n0 1", "is Praat's `TextGrid`, not a PitchTier"),
        ("\"ooTextFile\"\n\"PitchTier\"\n0 1 3\n0.1 110", "is cut short"),
        ("\"ooTextFile\"\n\"PitchTier\"\n0 1 2\n0.1 110\n0.2 3", "line 5: `f0` must be from"),
        ("time,f0,rd\n0,100,1\n1,100,NA", "line 3: `rd` is empty, in a row that has a pitch"),
        ("0 100 1\n1 100 1", "has no header that names the columns `time`, `f0`"),
    ] {
        studio.write("in.txt", track);
        let message = studio.refusal("source in.txt -o out.wav");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_table_of_an_analysis_is_a_contour_whatever_its_pulses() {
    let studio = Studio::new();
    for sound in ["--preset falsetto --set rd=2.7", "--set rd=0.3 --set effort=100"] {
        studio.run(&format!("render -o in.wav --duration 0.5 --set drone=on {sound}"));
        studio.run("analyze in.wav -o frames.csv");
        studio.run("source frames.csv -o out.wav");
        assert!(Sound::read_mono(&studio.path("out.wav")).peak(0.2..0.4) > 1e-4, "{sound}");
    }
}
