//! MusicXML from a short notation. Bars are parted by ` | `, and items by spaces.
//!
//! | Item | Meaning |
//! |---|---|
//! | `C4`, `C4*2`, `r*0.5` | A note or a rest, and its length in quarter notes |
//! | `+E4`, `gD4`, `aD4` | In a chord; a slashed grace note, or an appoggiatura |
//! | `C4~`, `C4.`, `C4,`, `C4^` | Tied, staccato, before a breath, with a fermata |
//! | `C4=sil-/gold` | A syllable in each verse. `_` is a space. |
//! | `<<4` | Back so many quarter notes, in the next voice |
//! | `\|:`, `:\|`, `:\|3`, `[1,2`, `]` | Repeats and endings |
//! | `"D.C._al_Fine`, `!ff`, `<`, `>`, `=`, `@90` | Words, a dynamic, hairpins and their end, a tempo |
//! | `$segno`, `$coda` | Signs |

const DIVISIONS: f64 = 12.0;

pub fn score(parts: &[(&str, &str)]) -> String {
    let (mut list, mut music) = (String::new(), String::new());
    for (id, (name, bars)) in parts.iter().enumerate() {
        list += &format!("<score-part id='P{id}'><part-name>{name}</part-name></score-part>");
        music += &format!("<part id='P{id}'>");
        for (number, bar) in (1..).zip(bars.split(" | ")) {
            let mut voice = 1;
            let items: String = bar.split(' ').map(|it| item(it, &mut voice)).collect();
            let start = format!("<attributes><divisions>{DIVISIONS}</divisions></attributes>");
            music += &format!("\n<measure number='{number}'>{start}{items}</measure>");
        }
        music += "</part>";
    }
    format!("<score-partwise><part-list>{list}</part-list>{music}</score-partwise>")
}

fn item(item: &str, voice: &mut u32) -> String {
    let direction =
        |it: String| format!("<direction><direction-type>{it}</direction-type></direction>");
    let barline = |side: &str, it: String| format!("<barline location='{side}'>{it}</barline>");
    let wedge = |kind: &str| direction(format!("<wedge type='{kind}'/>"));
    match item.split_at(1) {
        ("|", ":") => barline("left", "<repeat direction='forward'/>".into()),
        (":", times) => {
            barline("right", format!("<repeat direction='backward' times='{}'/>", &times[1..]))
        }
        ("[", passes) => barline("left", format!("<ending number='{passes}' type='start'/>")),
        ("]", _) => barline("right", "<ending type='stop'/>".into()),
        ("\"", words) => direction(format!("<words>{}</words>", words.replace('_', " "))),
        ("!", symbol) => direction(format!("<dynamics><{symbol}/></dynamics>")),
        ("$", sign) => direction(format!("<{sign}/>")),
        ("@", tempo) => format!("<sound tempo='{tempo}'/>"),
        ("<", "") => wedge("crescendo"),
        (">", "") => wedge("diminuendo"),
        ("=", "") => wedge("stop"),
        ("<", back) => {
            *voice += 1;
            format!(
                "<backup><duration>{}</duration></backup>",
                DIVISIONS * back[1..].parse::<f64>().unwrap()
            )
        }
        _ => note(item, *voice),
    }
}

fn note(item: &str, voice: u32) -> String {
    let (note, verses) = item.split_once('=').unwrap_or((item, ""));
    let bare = note.trim_end_matches(['~', '.', ',', '^']);
    let marks: String = note[bare.len()..].chars().map(mark).collect();
    let (name, length) = bare.split_once('*').unwrap_or((bare, "1"));
    let duration = (DIVISIONS * length.parse::<f64>().unwrap()).round();
    let (prefix, name) = name.split_at(name.len().saturating_sub(2));
    let kind = match prefix {
        "+" => "<chord/>",
        "g" => "<grace slash='yes'/>",
        "a" => "<grace/><type>eighth</type>",
        _ => "",
    };
    let pitch = match name.split_at(1) {
        ("r", _) => "<rest/>".to_owned(),
        (step, octave) => format!("<pitch><step>{step}</step><octave>{octave}</octave></pitch>"),
    };
    let lyric = |(number, text): (u32, &str)| {
        let kind = if text.ends_with('-') { "begin" } else { "single" };
        let text = text.trim_end_matches('-').replace('_', " ");
        format!("<lyric number='{number}'><syllabic>{kind}</syllabic><text>{text}</text></lyric>")
    };
    let lyrics: String =
        (1..).zip(verses.split('/')).filter(|it| !it.1.is_empty()).map(lyric).collect();
    format!(
        "<note>{kind}{pitch}<duration>{duration}</duration><voice>{voice}</voice>\
         <notations>{marks}</notations>{lyrics}</note>"
    )
}

fn mark(sign: char) -> &'static str {
    match sign {
        '~' => "<tied type='start'/>",
        '.' => "<articulations><staccato/></articulations>",
        ',' => "<articulations><breath-mark/></articulations>",
        _ => "<fermata/>",
    }
}
