//! The sound and length of every state, and how they are learnt.

use super::features::{DIMENSIONS, Features, Frame};
use super::gaussian::{Gaussian, Moments, Vector};
use crate::speech::segment::{ALL_STATES, STATES};
use crate::text::english::Arpabet;

/// A pause has one state here. With three, the outer ones would learn the edges of the words.
pub const PAUSE: usize = 0;

/// Each state's estimate is smoothed towards that of its class, whose mean and variance count as so
/// many frames.
const MEAN_PRIOR_FRAMES: f64 = 5.0;
const VARIANCE_PRIOR_FRAMES: f64 = 100.0;
/// The least variance, as a share of that of all frames.
const VARIANCE_FLOOR: f64 = 0.02;
/// The mixture components of a pause. It needs them early, for breaths, clicks and the room, or
/// else the phones learn those.
const PAUSE_COMPONENTS: usize = 4;
/// A component is split only if it has this many frames.
const FRAMES_TO_SPLIT: f64 = 400.0;
/// Before anything is seen, a state stays this often in so many chances, and so lasts five frames.
const PRIOR_STAYS: f64 = 8.0;
const PRIOR_CHANCES: f64 = 10.0;
/// In the flat start, the shares of a recording's range of levels at which each
/// kind of frame begins.
const QUIET: f32 = 0.12;
const MIDDLING: f32 = 0.4;
const LOUD: f32 = 0.7;

/// Which states share one Gaussian. Coarse models find the syllables in even a small corpus, and
/// keep the finer ones that start from them from settling on a neighbour's sound.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Tying {
    /// Those of one broad class.
    Class,
    /// Those of one phone, but for a stop's closure and release.
    Phone,
    /// None.
    State,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Class {
    Pause,
    Closure,
    Release,
    Sibilant,
    Fricative,
    Nasal,
    Approximant,
    Vowel,
}

fn classes() -> Vec<Class> {
    let of = |phone: Arpabet| match phone.name() {
        _ if phone == Arpabet::PAUSE => [Class::Pause; STATES],
        _ if phone.is_vowel() => [Class::Vowel; STATES],
        "P" | "T" | "K" | "B" | "D" | "G" => [Class::Closure, Class::Closure, Class::Release],
        "CH" | "JH" => [Class::Closure, Class::Sibilant, Class::Sibilant],
        "S" | "Z" | "SH" | "ZH" => [Class::Sibilant; STATES],
        "F" | "V" | "TH" | "DH" | "HH" => [Class::Fricative; STATES],
        "M" | "N" | "NG" => [Class::Nasal; STATES],
        _ => [Class::Approximant; STATES],
    };
    Arpabet::all().flat_map(of).collect()
}

/// The sufficient statistics of one state.
#[derive(Debug, Clone)]
pub struct StateStats {
    /// The frames of each component.
    pub components: Vec<Moments>,
    /// The frames after which the state could be left.
    pub chances: f64,
    /// How often it was not.
    pub stays: f64,
}

impl StateStats {
    pub fn empty(components: usize) -> Self {
        Self { components: vec![Moments::NONE; components], chances: 0.0, stays: 0.0 }
    }

    pub fn merge(&mut self, other: &Self) {
        self.components.iter_mut().zip(&other.components).for_each(|(a, b)| a.merge(b));
        self.chances += other.chances;
        self.stays += other.stays;
    }
}

#[derive(Debug, Clone)]
pub struct Model {
    pub mixture: Vec<Gaussian>,
    pub log_stay: f32,
    pub log_leave: f32,
}

impl Model {
    /// The log density of the likeliest component, which differs little from their sum.
    pub fn log_density(&self, frame: &Frame) -> f32 {
        self.mixture.iter().map(|part| part.log_density(frame)).fold(f32::MIN, f32::max)
    }

    pub fn likeliest_component(&self, frame: &Frame) -> usize {
        let densities = self.mixture.iter().map(|part| part.log_density(frame)).enumerate();
        densities.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }
}

/// The flat start. It knows no times, only that pauses and closures are quiet and vowels loud.
pub fn flat_start<'a>(recordings: impl Iterator<Item = &'a Features>) -> Vec<Model> {
    let [mut silent, mut quiet, mut loud, mut sounding] = [Moments::NONE; 4];
    for features in recordings {
        let (low, high) = features.level_range();
        for frame in &features.frames {
            let height = (frame[0] - low) / (high - low);
            match height {
                LOUD.. => loud.add(frame, 1.0),
                QUIET..MIDDLING => quiet.add(frame, 1.0),
                _ => {}
            }
            if height > QUIET { &mut sounding } else { &mut silent }.add(frame, 1.0);
        }
    }
    let stats = |class| {
        let frames = match class {
            Class::Pause => &silent,
            Class::Closure => &quiet,
            Class::Vowel => &loud,
            _ => &sounding,
        };
        StateStats { components: vec![frames.clone()], chances: 0.0, stays: 0.0 }
    };
    estimate(&classes().into_iter().map(stats).collect::<Vec<_>>(), Tying::Class, 1)
}

/// The M-step of Baum-Welch: new models from the statistics, with mixtures split up to
/// `components`.
pub fn estimate(stats: &[StateStats], tying: Tying, components: usize) -> Vec<Model> {
    let classes = classes();
    let states: Vec<Moments> = stats.iter().map(|stats| Moments::pool(&stats.components)).collect();
    let all = Moments::pool(&states);
    let all_mean = all.mean(&[0.0; DIMENSIONS], 1e-9);
    let all_variance = all.variance(&[1.0; DIMENSIONS], 1.0);

    let model = |state: usize| {
        let same_class = || (0..ALL_STATES).filter(|&other| classes[other] == classes[state]);
        let class = Moments::pool(same_class().map(|other| &states[other]));
        let class_mean = class.mean(&all_mean, MEAN_PRIOR_FRAMES);
        let class_variance = class.variance(&all_variance, MEAN_PRIOR_FRAMES);
        let same_phone = same_class().filter(|other| other / STATES == state / STATES);
        let phone = Moments::pool(same_phone.map(|other| &states[other]));
        let phone_mean = phone.mean(&class_mean, MEAN_PRIOR_FRAMES);
        let parts = match tying {
            _ if state == PAUSE => &stats[state].components[..],
            Tying::Class => &[class],
            Tying::Phone => &[phone],
            Tying::State => &stats[state].components,
        };
        let components = match tying {
            Tying::Phone | Tying::State if state == PAUSE => PAUSE_COMPONENTS,
            _ => components,
        };
        let total: f64 = parts.iter().map(|part| part.count + 1.0).sum();
        let mut mixture = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let prior = if tying == Tying::State { &phone_mean } else { &class_mean };
            let variance = part.variance(&class_variance, VARIANCE_PRIOR_FRAMES);
            let floored: Vector =
                std::array::from_fn(|i| variance[i].max(VARIANCE_FLOOR * all_variance[i]));
            let mean = part.mean(prior, MEAN_PRIOR_FRAMES);
            let gaussian = Gaussian::new((part.count + 1.0) / total, &mean, &floored);
            if mixture.len() + parts.len() - index < components && part.count >= FRAMES_TO_SPLIT {
                mixture.extend(gaussian.split());
            } else {
                mixture.push(gaussian);
            }
        }
        let stay = (stats[state].stays + PRIOR_STAYS) / (stats[state].chances + PRIOR_CHANCES);
        Model { mixture, log_stay: stay.ln() as f32, log_leave: (1.0 - stay).ln() as f32 }
    };
    (0..ALL_STATES).map(model).collect()
}
