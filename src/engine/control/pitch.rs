//! The pitch of one note over time, before its singers add their vibrato.

use crate::dsp::smoother::Smoother;
use crate::dsp::smoothstep;
use crate::engine::input::Note;
use crate::engine::params::Param;
use crate::engine::params::SmoothedParams;
use crate::pitch::{self, Glide, Tuning};

/// Two stages of this turn the steps of a bend wheel into a curve.
const BEND_SMOOTHING_S: f32 = 0.004;

/// A scoop that fits its note takes this share of what it has beyond a staccato, and no longer than so many radians at
/// `pitch_speed`. Any note whose end is not known may turn out short, and gets a quick one.
const SCOOP_SHARE: f32 = 0.3;
const STACCATO_S: f32 = 0.07;
const SCOOP_RADIANS: f32 = 6.0;
const LIVE_SCOOP_S: f32 = 0.03;
/// A fall that fits its note grows from nothing to its full depth between these lengths.
const FALLING_LENGTHS_S: (f32, f32) = (0.15, 0.6);

/// Pitches are held within what a tuning, a bend and falsetto can sensibly ask for: 4 Hz to 14 kHz.
const RANGE: (f64, f64) = (-12.0, 129.0);

/// Times in seconds, from when the voice set out for the present key.
#[derive(Debug, Clone, Copy)]
pub struct KeyTime {
    pub age_s: f32,
    /// When it ends, if that is known.
    pub length_s: Option<f32>,
    /// When it began to end, if it has.
    pub held_s: Option<f32>,
}

#[derive(Debug, Clone, Default)]
pub struct NotePitch {
    /// `None` until the first step.
    glide: Option<Glide>,
    bend: [Smoother; 2],
    /// The share that is left of a scoop that fits its note.
    scoop: f32,
    /// What is left of a portamento: semitones, and semitones a second.
    portamento: (f64, f64),
    /// The note's count of glides when its portamento was last taken up.
    glides: Option<u32>,
    /// The pitch of the key, with its portamento.
    pub key: f64,
    /// The pitch that the voice is heading for, and the one that it has reached.
    pub target: f64,
    pub pitch: f64,
}

impl NotePitch {
    /// Finds the pitch of the note's key, `seconds` later.
    pub fn follow_key(&mut self, note: &Note, tuning: &Tuning, seconds: f32) {
        let key =
            tuning.pitch(note.press.name.key).filter(|_| !note.is_drone).unwrap_or(note.key_pitch);
        if self.glides.replace(note.glides) != Some(note.glides)
            && let Some(slide) = note.portamento
        {
            // A slide that is under way carries on from where it is.
            let distance = slide.from + self.portamento.0 - key;
            self.portamento = (distance, distance.abs() / f64::from(slide.seconds.max(1e-4)));
        }
        let (left, speed) = self.portamento;
        self.portamento.0 = (left.abs() - speed * f64::from(seconds)).max(0.0).copysign(left);
        self.key = key + self.portamento.0;
    }

    /// The pitch of the key, or as far as `key_follow` says that of the `f0` slider. `lift` is
    /// falsetto's factor on f0.
    pub fn written(&self, note: &Note, params: &SmoothedParams, lift: f32) -> f64 {
        let follow = if note.is_drone { 0.0 } else { f64::from(params[Param::KeyFollow]) / 100.0 };
        let semitones =
            |factor: f32| if factor == 1.0 { 0.0 } else { 12.0 * f64::from(factor).log2() };
        let key = self.key + semitones(params[Param::ReferencePitch] / 440.0);
        let slider = if follow == 1.0 { 0.0 } else { pitch::from_hz(params[Param::F0].into()) };
        let lifted = if params.patch().is_on(Param::FalsettoLift) { 1.0 } else { 1.0 - follow };
        follow * key + (1.0 - follow) * slider + lifted * semitones(lift)
    }

    /// Moves the pitch on. `bend` is in semitones, and `lift` is as for [`Self::written`].
    pub fn advance(
        &mut self,
        note: &Note,
        params: &SmoothedParams,
        bend: f32,
        lift: f32,
        time: KeyTime,
        seconds: f32,
    ) {
        let target = self.written(note, params, lift);
        let fits = params.patch().is_on(Param::FitToNote);
        let scoop = if note.is_slurred { 0.0 } else { 0.01 * params[Param::Scoop] };
        let glide = self.glide.get_or_insert_with(|| {
            (self.bend, self.scoop) = ([Smoother::at(bend); 2], f32::from(fits));
            Glide::at(target - f64::from(if fits { 0.0 } else { scoop }))
        });
        if self.scoop > 0.0 {
            let scoop_s = time
                .length_s
                .map_or(LIVE_SCOOP_S, |length_s| SCOOP_SHARE * (length_s - STACCATO_S));
            let scoop_s = scoop_s.min(SCOOP_RADIANS / params[Param::PitchSpeed]).max(0.001);
            self.scoop = (self.scoop - seconds / scoop_s).max(0.0);
        }
        let fall = time.held_s.map_or(0.0, |held_s| {
            let (short_s, long_s) = FALLING_LENGTHS_S;
            let share =
                if fits { smoothstep((held_s - short_s) / (long_s - short_s)) } else { 1.0 };
            0.01 * f64::from(share * params[Param::Fall])
        });
        let decay = BEND_SMOOTHING_S / (BEND_SMOOTHING_S + seconds);
        let bend =
            f64::from(self.bend.iter_mut().fold(bend, |bend, stage| stage.follow(bend, decay)));
        let sung = glide.advance(target - fall, params.dynamics(), seconds.into())
            - f64::from(scoop * self.scoop * self.scoop);
        [self.target, self.pitch] =
            [target, sung].map(|pitch| (pitch + bend).clamp(RANGE.0, RANGE.1));
    }
}
