use super::*;

fn parse(text: &str) -> Result<WithWarnings<Preset>, FileError> {
    parse::preset(&NamedText { name: "mine.glottis".into(), text: text.into() })
}

#[test]
fn every_file_in_the_assets_is_a_factory_preset_without_a_warning() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/presets");
    let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert_eq!(paths.len(), Preset::factory().len());
    for path in paths {
        let WithWarnings { value: preset, warnings } = Preset::read(&path).unwrap();
        assert_eq!(warnings, []);
        assert_eq!(Preset::named(&preset.name.to_uppercase()), Some(&preset));
    }
}

#[test]
fn a_written_preset_reads_back_the_same_whatever_its_text() {
    let mut preset = Preset {
        name: " \"C#\" \\ 歌\nrd = 2.7\r".into(),
        category: "# = \0".into(),
        ..Preset::default()
    };
    for &param in Param::ALL {
        let range = param.spec().range;
        preset.patch.set(param, range.min() + (range.max() - range.min()) * 0.618_034);
    }
    let read = parse(&preset.to_string()).unwrap();
    assert_eq!((read.value, read.warnings), (preset, vec![]));
}

#[test]
fn any_lyrics_come_back_from_a_file_and_none_are_not_written() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut preset) = (folder.path().join("a"), Preset::factory()[0].clone());
    assert!(!preset.to_string().contains("lyrics"));
    for text in ["", " \"C#\"; \\n\r\n# 歌\nrd = 2\t", "a\u{85}b\u{2028}c\u{2029}\u{feff}\0"] {
        preset.lyrics = Some(text.into());
        std::fs::write(&path, preset.to_string()).unwrap();
        assert_eq!(Preset::read(&path).unwrap().value, preset);
    }
}

#[test]
fn a_preset_of_version_1_keeps_its_lyrics() {
    let read = parse(include_str!("../../../tests/formats/preset-v1-lyrics.glottis")).unwrap();
    let lyrics = "Sing \"la\" in C#; then\nread[r eh d] the ca-fé's sign _";
    assert_eq!((read.value.lyrics.as_deref(), read.warnings), (Some(lyrics), vec![]));
    assert_eq!(read.value.patch[Param::ConsonantLength], 80.0);
}

#[test]
fn a_preset_of_version_2_opens() {
    let read = parse(include_str!("../../../tests/formats/preset-v2.glottis")).unwrap();
    let values = [Param::Turbulence, Param::F7, Param::Room, Param::Life];
    assert_eq!(
        (values.map(|it| read.value.patch[it]), read.warnings),
        ([61.0, 7200.0, 35.0, 50.0], vec![])
    );
}

#[test]
fn a_preset_of_version_3_opens() {
    let read = parse(include_str!("../../../tests/formats/preset-v3.glottis")).unwrap();
    let values = [Param::FittedVoice, Param::HigherFormants, Param::OneSinger, Param::FitToNote];
    assert_eq!(
        (values.map(|it| read.value.patch[it]), read.warnings),
        ([70.0, 4.5, 0.0, 1.0], vec![])
    );
}

#[test]
fn what_came_after_version_1_is_off_in_a_preset_of_that_version_or_of_none() {
    let later = [Param::Turbulence, Param::Life, Param::Inhale, Param::UpperTract, Param::Room];
    for text in ["rd = 1\nversion = 1", "rd = 1"] {
        assert_eq!(later.map(|param| parse(text).unwrap().value.patch[param]), [0.0; 5]);
    }
}

#[test]
fn the_words_of_the_factory_presets_are_sung_as_written() {
    let texts: Vec<_> = Preset::factory().iter().flat_map(|preset| &preset.lyrics).collect();
    assert_eq!(texts.len(), 4);
    for text in texts {
        let lyrics = crate::text::Lyrics::new(text).unwrap();
        assert!(!lyrics.is_empty() && lyrics.warnings().is_empty(), "{text}");
    }
}

#[test]
fn a_preset_may_be_typed_loosely() {
    let text =
        "# Mine\n\nName=Drone in C#\n\tRD = 1,5 # lax\nf0 = 110 Hz\nphonation = \"Tense\" # !";
    let patch = Patch::of_version(1);
    let mut expected = Preset { name: "Drone in C#".into(), patch, ..Preset::default() };
    expected.patch.set(Param::Rd, 1.5);
    expected.patch.set(Param::F0, 110.0);
    expected.patch.set(Param::Phonation, 2.0);
    assert_eq!(parse(text).unwrap().value, expected);
}

#[test]
fn every_way_of_saving_a_preset_gives_the_same_sound() {
    let expected = parse("name = A \"B\", C\nrd = 1.5\nrelease = 400").unwrap().value;
    for text in [
        "name\t=\t\"A \\\"B\\\", C\"\n; INI\nRd\t=\t1,5 ; lax\nRelease (s) = 0,4;",
        "name\t\"A \\\"B\\\", C\"\nrd\t1.5\tlax\n\t\nrelease\t0.4\ts",
        "Name;\"A \"\"B\"\", C\";\n;;\nRd (-);1,5;lax\nrelease_ms;400;",
        "name,\"A \"\"B\"\", C\"\nrd,1,5\nrelease,\"0,4 s\"",
        "name: A \"B\", C\nrd: 1.5\nrelease: 400 ms",
        "\"name = A \"\"B\"\", C\",\n\"rd = 1,5\",\nrelease = 400,",
        "Mine\n\nValue;Unit;Parameter\nA \"B\", C;;name\n1,5;;rd\n0,4;s;release",
    ] {
        let read = parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((&read.value, read.warnings), (&expected, vec![]), "{text}");
        let source = NamedText { name: String::new(), text: text.into() };
        let renamed = parse(&parse::renamed(&source, "D;E").unwrap()).unwrap().value;
        assert_eq!(renamed, Preset { name: "D;E".into(), ..expected.clone() }, "{text}");
    }
}

#[test]
fn a_title_is_passed_over_with_a_warning() {
    let read = parse("My best sound\n\nrd = 2").unwrap();
    assert_eq!(read.value.patch[Param::Rd], 2.0);
    assert!(read.warnings[0].to_string().contains("line 1: `My best sound` is not of the form"));
}

#[test]
fn unknown_and_repeated_values_warn() {
    let read = parse("rd = 1\njiter = 2\nRd = 2").unwrap();
    assert_eq!(read.value.patch[Param::Rd], 2.0);
    assert_eq!(
        read.warnings.iter().map(ToString::to_string).collect::<Vec<_>>(),
        [
            "mine.glottis: line 2: there is no parameter `jiter` (did you mean `jitter`?), so the \
             line is ignored",
            "mine.glottis: line 3: this `rd` replaces that of line 1"
        ]
    );
}

#[test]
fn a_broken_preset_names_its_line_and_cause() {
    for (text, message) in [
        ("f0 = 99\nrd 1", "line 2: `rd 1` is not of the form"),
        ("\nrd 1", "line 2: `rd 1` is not of the form"),
        ("id,value,note\nrd,1,5,lax", "line 2: has 4 cells, and the header 3"),
        ("f0 (mel) = 100", "line 1: `f0` cannot be `100 mel`"),
        ("rd = 9", "line 1: `rd` cannot be `9`: it takes 0.3 to 2.7"),
        ("release = 1,200", "line 1: `release` cannot be `1,200`: that may be a decimal or"),
        ("name,rd,f0\nMine,1,99", "line 1: the settings stand side by side"),
        ("rd = NaN", "line 1: `rd` cannot be `NaN`"),
        ("name = \"Open", "line 1: the closing `\"` is missing"),
        ("name = \"A \"B\"\"", "line 1: `B\"\"` follows the closing `\"`"),
        ("name = \"C:\\Users\"", "line 1: inside quotes"),
        ("[new syntax]\nversion = 4", "line 2: the preset is of version 4"),
        ("version = one", "line 1: the version is a whole number"),
        ("# nothing", "is not a preset"),
        ("colour = red", "is not a preset"),
    ] {
        let error = parse(text).unwrap_err().to_string();
        assert!(error.starts_with(&format!("mine.glottis: {message}")), "{error}");
    }
}
