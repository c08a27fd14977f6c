//! Which parts are sung, and by what kind of voice.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Note, Part, Score, TOGETHER_S};

/// A part without words is sung if this share of its notes start with those of a part with words,
/// and the other way round.
const SAME_RHYTHM: f64 = 0.7;
/// The highest median keys of a bass, a tenor and an alto. Hymns have them near 51, 58, 63 and 69.
const RANGES: [(u8, VoiceType); 3] =
    [(54, VoiceType::Bass), (61, VoiceType::Tenor), (66, VoiceType::Alto)];

/// The names of parts in the languages of scores. One that ends in `*` stands for all that begin so.
const VOICE_TYPES: [(VoiceType, &str); 6] = [
    (VoiceType::Alto, "a alt alto* altus altstimme contralt* mezzo* ms counterten* contraten*"),
    (VoiceType::Soprano, "s sop* treble* descant* diskant discant* superius dessus tiple"),
    (VoiceType::Tenor, "t ten tenor* taille"),
    (VoiceType::Baritone, "bar bari barit* baryt*"),
    (VoiceType::Bass, "b bass basse basses basso bassi bassus bassstimme bajo* baixo*"),
    (VoiceType::Child, "child* kinder* boys girls"),
];
const OTHER_VOICES: &str = "voice* vocal* vox voc voce voci voix voz voces stimme* singstimme* \
    gesang canto cantus chant choir* chor chorus coro choeur women* men mens frauen* manner* \
    cantor congregation melody quintus sextus sa tb satb";
const INSTRUMENTS: &str = "piano* pno pf pianoforte klavier* clavier* keyboard* kbd organ* org \
    orgel orgue harmonium harpsichord* cembalo clavecin continuo bc accomp* reduction rehearsal \
    guitar* gitarre* chitarra gtr lute laute ukulele banjo harp harfe arpa violin* violon* viol \
    viola* vln vla cello* vc contrab* kontrab* double string* flute* flaut* flote* recorder* \
    oboe* clarinet* klarinet* bassoon* fagot* sax* horn* corn* trumpet* tromb* trompet* posaune* \
    tuba drum* perc* timpani synth* electric acoustic fretless bells";

/// What a part's name or instrument says of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    Voice,
    Instrument,
    #[default]
    Unknown,
}

/// Each is also the name of a factory preset.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum VoiceType {
    Bass,
    Baritone,
    Tenor,
    Alto,
    Soprano,
    Child,
}

impl Role {
    pub fn of_name(name: &str) -> Self {
        let words = words(name);
        let names_any = |list| words.iter().any(|word| is_in(list, word));
        if names_any(INSTRUMENTS) {
            Self::Instrument
        } else if names_any(OTHER_VOICES) || !VoiceType::in_name(name).is_empty() {
            Self::Voice
        } else {
            Self::Unknown
        }
    }
}

impl VoiceType {
    pub fn name(self) -> &'static str {
        ["Bass", "Baritone", "Tenor", "Alto", "Soprano", "Child"][self as usize]
    }

    /// Those that a name lists, as `Soprano/Alto` and `TB` do. A letter counts only among letters.
    pub fn in_name(name: &str) -> Vec<Self> {
        let mut words = words(name);
        words.retain(|word| !is_in("i ii iii iv", word));
        if words.iter().all(|word| word.len() == 1 || is_in("sa tb satb ssa ttb", word)) {
            words = words.concat().chars().map(String::from).collect();
        } else {
            words.retain(|word| word.len() > 1);
        }
        let of = |word: &String| VOICE_TYPES.iter().find(|(_, list)| is_in(list, word));
        let mut types: Vec<_> = words.iter().filter_map(of).map(|&(voice, _)| voice).collect();
        // A mezzo-soprano and a bass-baritone are one voice each.
        if words.iter().any(|word| word == "mezzo") || types == [Self::Bass, Self::Baritone] {
            types.truncate(1);
        }
        types
    }
}

/// In lower case, without accents.
fn words(name: &str) -> Vec<String> {
    let plain = name.nfd().filter(|&c| !is_combining_mark(c)).collect::<String>().to_lowercase();
    let words = plain.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(|word| word.replace('ß', "ss").replace('œ', "oe")).collect()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|it| it.strip_suffix('*').map_or(it == word, |it| word.starts_with(it)))
}

impl Part {
    /// The one that its name gives, or else the one for its range.
    fn voice_type(&self) -> VoiceType {
        self.named_type().unwrap_or_else(|| {
            let range = RANGES.iter().find(|&&(top, _)| self.median_key() <= top);
            range.map_or(VoiceType::Soprano, |it| it.1)
        })
    }

    fn named_type(&self) -> Option<VoiceType> {
        let [named] = VoiceType::in_name(&self.name)[..] else { return None };
        (Role::of_name(&self.name) == Role::Voice).then_some(named)
    }

    fn median_key(&self) -> u8 {
        let mut keys: Vec<_> = self.notes().flat_map(|it| &it.tones).map(|it| it.key()).collect();
        keys.sort_unstable();
        keys.get(keys.len() / 2).copied().unwrap_or(u8::MAX)
    }
}

impl Score {
    /// That of each part. The first `sung` are a mixed choir if they are four, unnamed, and run from
    /// a woman's range down to a man's.
    pub fn voice_types(&self, sung: usize) -> Vec<VoiceType> {
        use VoiceType::{Alto, Bass, Soprano, Tenor};
        let mut types: Vec<_> = self.parts.iter().map(Part::voice_type).collect();
        let choir = &self.parts[..sung];
        if matches!(
            types[..sung],
            [Soprano | Alto, Soprano | Alto, Alto | Tenor | Bass, Tenor | Bass]
        ) && choir.iter().all(|part| part.named_type().is_none())
            && choir.is_sorted_by(|a, b| a.median_key() > b.median_key())
        {
            types[..sung].copy_from_slice(&[Soprano, Alto, Tenor, Bass]);
        }
        types
    }

    /// For each part, whether it is sung or is accompaniment. Without any words, all are sung.
    pub fn sung_parts(&self) -> Vec<bool> {
        let worded: Vec<_> = self.parts.iter().filter(|part| part.has_words()).collect();
        let has_rhythm = |part: &Part, other: &Part| {
            let (own, other) = (&part.lines[0], &other.lines[0]);
            let is_syllable = |note: &&Note| note.underlay.text().is_some();
            shared_starts(own.iter(), other) >= SAME_RHYTHM
                && shared_starts(other.iter().filter(is_syllable), own) >= SAME_RHYTHM
        };
        let is_sung = |part: &Part| match part.role {
            _ if worded.is_empty() || part.has_words() => true,
            Role::Voice => true,
            Role::Instrument => false,
            Role::Unknown => {
                let tones: usize = part.notes().map(|note| note.tones.len()).sum();
                tones <= 2 * part.notes().count()
                    && worded.iter().any(|other| has_rhythm(part, other))
            }
        };
        self.parts.iter().map(is_sung).collect()
    }
}

/// The share of `notes` that start with one of `line`.
pub(super) fn shared_starts<'a>(notes: impl Iterator<Item = &'a Note>, line: &[Note]) -> f64 {
    let (mut shared, mut count) = (0_u32, 0_u32);
    for note in notes {
        let next = line.partition_point(|other| other.start_s < note.start_s - TOGETHER_S);
        shared +=
            u32::from(line.get(next).is_some_and(|it| it.start_s <= note.start_s + TOGETHER_S));
        count += 1;
    }
    f64::from(shared) / f64::from(count.max(1))
}
