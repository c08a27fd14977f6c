//! Units of measure after a number: `km`, `µg`, `m/s^2`.

use super::abbreviations::{expand, inflect, pairs};
use super::dictionary;

/// Each in the singular and, after a slash, an irregular plural.
const PLAIN: &str = "lb=pound,lbs=pound,oz=ounce,ft=foot/feet,yd=yard,mi=mile,gal=gallon,\
    tsp=teaspoon,tbsp=tablespoon,mph=mile per hour/miles per hour,\
    kph=kilometer per hour/kilometers per hour,bpm=beat per minute/beats per minute,\
    BPM=beat per minute/beats per minute,rpm=revolution per minute/revolutions per minute,\
    sec=second,min=minute,h=hour,hr=hour,hrs=hour,yr=year,yrs=year,dB=decibel,KB=kilobyte,\
    kcal=kilo calorie,¢=cent,°=degree,°C=degree celsius/degrees celsius,\
    °F=degree fahrenheit/degrees fahrenheit";
/// These may also take a prefix.
const METRIC: &str = "m=meter,g=gram,s=second,l=liter,L=liter,Hz=hertz/hertz,W=watt,Wh=watt hour,\
    V=volt,J=joule,Pa=pascal,Ω=ohm,mol=mole,bit=bit";
/// These need one, since alone they are words or labels too.
const PREFIXED: &str = "A=amp,Ah=amp hour,B=byte,N=newton,F=farad";
const PREFIXES: &str = "p=pico,n=nano,µ=micro,m=milli,c=centi,d=deci,h=hecto,k=kilo,M=mega,\
    G=giga,T=tera";
/// A prefix and a unit that spell something else.
const NOT_UNITS: [&str; 9] = ["pm", "pg", "Ms", "ps", "pl", "hm", "hs", "Mm", "Mg"];

/// The name of the unit that `text` begins with, for one or for any other amount, and the rest.
pub fn read(text: &str, is_one: bool) -> Option<(String, &str)> {
    let (unit, mut rest) = single(text)?;
    let mut name = inflect(&unit, is_one);
    let mut powers = pairs("^2=square,^3=cubic");
    if let Some((power, after)) = powers.find_map(|(it, name)| Some((name, rest.strip_prefix(it)?)))
    {
        (name, rest) = (format!("{power} {name}"), after);
    }
    while let Some((below, after)) = rest.strip_prefix('/').and_then(single) {
        (name, rest) = (format!("{name} per {}", inflect(&below, true)), after);
    }
    Some((name, rest))
}

/// The unit that the whole of the next word stands for.
fn single(text: &str) -> Option<(String, &str)> {
    let is_part = |c: char| c.is_alphanumeric() || matches!(c, '°' | '¢');
    let (short, rest) = text.split_at(text.find(|c| !is_part(c)).unwrap_or(text.len()));
    let prefixed = || {
        let (prefix, base) = short.split_at(short.chars().next()?.len_utf8());
        let prefix = expand(PREFIXES, prefix).filter(|_| !NOT_UNITS.contains(&short))?;
        let base = expand(METRIC, base).or_else(|| expand(PREFIXED, base))?;
        let joined = |form: &str| {
            let first = form.split(' ').next().unwrap_or(form);
            let is_word = dictionary::look_up(&format!("{prefix}{first}")).is_some();
            format!("{prefix}{}{form}", if is_word { "" } else { " " })
        };
        Some(base.split('/').map(joined).collect::<Vec<_>>().join("/"))
    };
    let plain = expand(PLAIN, short).or_else(|| expand(METRIC, short));
    Some((plain.map(str::to_owned).or_else(prefixed)?, rest))
}
