//! `params`, `presets` and the help.

use serde_json::{Value, json};

use crate::song::melody;
use crate::studio::{Studio, project_file};

fn parameters() -> Vec<Value> {
    serde_json::from_str(&Studio::new().run("params --json").0).unwrap()
}

#[test]
fn params_as_json_has_clean_numbers_and_named_choices() {
    let list = parameters();
    let entry = |id: &str| list.iter().find(|entry| entry["id"] == id).unwrap();
    assert_eq!((&entry("rd")["min"], &entry("rd")["max"]), (&json!(0.3), &json!(2.7)));
    assert_eq!(entry("f0")["unit"], "Hz");
    assert_eq!(
        *entry("drone"),
        json!({"id": "drone", "name": "Drone", "unit": "", "default": "off", "choices": ["off", "on"]})
    );
}

#[test]
fn set_takes_every_value_that_params_lists() {
    let mut settings = String::new();
    for entry in parameters() {
        let limits = || vec![entry["min"].clone(), entry["max"].clone()];
        let values = entry["choices"].as_array().cloned().unwrap_or_else(limits);
        for value in values.iter().chain([&entry["default"]]) {
            settings += &format!(" -s {}={value}", entry["id"]).replace('"', "");
        }
    }
    let studio = Studio::new();
    let values = |text: String| text.split_once("\n#").unwrap().1.to_owned();
    studio.write("empty.glottis", "version = 3");
    assert_eq!(
        values(studio.run(&format!("presets --show plain{settings}")).0),
        values(studio.run("presets --show empty.glottis").0)
    );
}

#[test]
fn both_tables_list_every_parameter() {
    let studio = Studio::new();
    let (table, markdown) = (studio.run("params").0, studio.run("params --markdown").0);
    for entry in parameters() {
        let id = entry["id"].as_str().unwrap();
        assert!(table.contains(&format!("\n  {id} ")), "{id}");
        assert!(markdown.contains(&format!("\n| `{id}` |")), "{id}");
    }
}

#[test]
fn the_manuals_table_of_parameters_is_current() {
    let page = String::from_utf8(project_file("docs/parameters.md")).unwrap().replace('\r', "");
    let tables = &page[page.find("## ").unwrap()..];
    assert!(tables == Studio::new().run("params --markdown").0, "run `cargo xtask docs`");
}

#[test]
fn the_manual_names_every_factory_preset() {
    let page = String::from_utf8(project_file("docs/presets.md")).unwrap();
    for name in Studio::new().run("presets").0.lines() {
        assert!(page.split([',', '|']).any(|cell| cell.trim() == name), "{name}");
    }
}

#[test]
fn a_word_narrows_the_list() {
    let text = Studio::new().run("params VIBRATO").0;
    assert!(text.starts_with("vibrato_depth: ") && !text.contains("jitter"), "{text}");
}

#[test]
fn presets_lists_names_one_a_line() {
    let names = Studio::new().run("presets").0;
    assert!(["Default", "Plain"].iter().all(|name| names.lines().any(|line| line == *name)));
}

#[test]
fn a_preset_of_version_1_opens() {
    let studio = Studio::new();
    studio.write("old.glottis", project_file("tests/formats/preset-v1.glottis"));
    let (text, warnings) = studio.run("presets --show old.glottis");
    assert_eq!(warnings, "");
    for line in [
        r#"name = "Señora \"C#\"""#,
        r#"category = "Solo""#,
        r#"description = "Two\nlines""#,
        "rd = 1.75",
        "phonation = breathy",
        "drone = on",
        "f0 = 146.83",
        "singers = 3",
        "even_level = 100",
    ] {
        assert!(text.lines().any(|shown| shown == line), "{line}");
    }
}

#[test]
fn a_shown_preset_saved_by_powershell_sounds_like_its_source() {
    let studio = Studio::with_song(&melody(&[60], 200));
    let text = studio.run("presets --show plain --set rd=2").0.replace('\n', "\r\n");
    let utf16 =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    studio.write("mine", utf16);
    assert_eq!(studio.run("render song.mid -o mine.wav --preset mine").1, "");
    studio.sing("--set rd=2");
    assert!(studio.read("mine.wav") == studio.read("out.wav"));
}

#[test]
fn help_gives_examples() {
    for command in ["", "render", "play", "params", "presets"] {
        assert!(Studio::new().run(&format!("{command} --help")).0.contains("Examples:\n  glottis"));
    }
}

#[cfg(unix)]
#[test]
fn bash_completes_commands_and_options() {
    let studio = Studio::new();
    studio.write("script", studio.run("completions bash").0);
    for (words, completed) in [("res", "resynth"), ("render --tun", "--tuning")] {
        let ask = format!(
            "source ./script; COMP_WORDS=(glottis {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _glottis glottis ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}
             echo ${{COMPREPLY[*]}}"
        );
        let mut bash = std::process::Command::new("bash");
        let output = bash.args(["-c", &ask]).current_dir(studio.path("")).output().unwrap();
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim(), completed);
    }
}
