//! What abbreviations, units and symbols stand for.

/// These stand before a name, so their full stop never ends a sentence.
pub const TITLES: &str = "mr=mister,mrs=missus,ms=ms,dr=doctor,prof=professor,st=saint,mt=mount,\
    capt=captain,lt=lieutenant,sgt=sergeant,vs=versus";
/// These are words too, and count as titles only with a capital and a full stop.
pub const DOTTED_TITLES: &str = "gen=general,col=colonel,rev=reverend,gov=governor,sen=senator,\
    rep=representative,pres=president,ft=fort";
/// These are not words, so they need no full stop.
pub const PLAIN: &str = "etc=et cetera,st=street,dr=drive,rd=road,blvd=boulevard,jr=junior,\
    sr=senior,ltd=limited,inc=incorporated,dept=department,approx=approximately,feb=february,\
    apr=april,aug=august,sept=september,oct=october,nov=november,tues=tuesday,thurs=thursday,\
    fri=friday,ok=okay";
/// These count only with a full stop.
pub const DOTTED: &str = "ave=avenue,co=company,corp=corporation,cf=compare,mon=monday,\
    tue=tuesday,thu=thursday,dec=december";
/// These count only before a full stop and a number.
pub const BEFORE_NUMBERS: &str = "no=number,fig=figure,vol=volume,ch=chapter,p=page,pp=pages,\
    op=opus";
/// These are dotted like initials, but not spelled.
pub const LATIN: &str = "e.g=for example,i.e=that is";
/// Initialisms that the dictionary would read as words.
pub const SPELLED: &str = "US UN EU AI ID LA IP OS ER PM AD UFO ETA CIA";

/// Degrees that are spelled, though they are not written as initials.
pub const DEGREES: [&str; 4] = ["Ph.D", "B.Sc", "M.Sc", "Ed.D"];

/// Each sign with its unit and its hundredth: the singular and, after a slash, an irregular plural.
pub const CURRENCIES: [(char, &str, &str); 11] = [
    ('$', "dollar", "cent"),
    ('€', "euro", "cent"),
    ('£', "pound", "penny/pence"),
    ('¥', "yen/yen", "sen/sen"),
    ('₹', "rupee", "paisa/paise"),
    ('₩', "won/won", "cent"),
    ('₽', "ruble", "kopeck"),
    ('₺', "lira/lira", "cent"),
    ('₪', "shekel", "cent"),
    ('₱', "peso", "centavo"),
    ('₦', "naira/naira", "kobo/kobo"),
];

/// Symbols that are spoken wherever they stand.
pub const SYMBOLS: &str = "&=and,%=percent,‰=per mill,+=plus,==equals,@=at,×=times,÷=divided by,\
    ±=plus or minus,°=degrees,§=section,¶=paragraph,©=copyright,®=registered,µ=mu,Ω=omega,\
    ≠=not equals,≈=approximately equals,≡=is equivalent to,≤=less than or equal to,\
    ≥=greater than or equal to,≮=not less than,≯=not greater than,∞=infinity,√=the square root of,\
    ∑=the sum of,∫=the integral of,∆=delta,∈=in,∉=not in,→=to,∴=therefore,\
    ♭=flat,♯=sharp,♮=natural,𝄫=double flat,𝄪=double sharp,♩=quarter note,♪=eighth note,\
    𝄞=treble clef,𝄢=bass clef,𝄐=fermata";
/// Marks that a reader passes over without a word.
pub const SILENT_MARKS: &str = "'\"“”„‚«»‹›¿¡";

/// The meaning of `short` in one of the tables above.
pub fn expand(table: &'static str, short: &str) -> Option<&'static str> {
    pairs(table).find(|pair| pair.0 == short).map(|pair| pair.1)
}

/// Each abbreviation of a table with its meaning.
pub fn pairs(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.split(',').filter_map(|pair| pair.rsplit_once('='))
}

/// A unit's name for one, or for any other amount.
pub fn inflect(unit: &str, is_one: bool) -> String {
    match (unit.split_once('/'), is_one) {
        (Some((one, _)), true) => one.to_owned(),
        (Some((_, many)), false) => many.to_owned(),
        (None, true) => unit.to_owned(),
        (None, false) => format!("{unit}s"),
    }
}
