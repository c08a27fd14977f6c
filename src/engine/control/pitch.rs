//! The pitch of one note over time, before its singers add their vibrato.

use crate::dsp::smoother::Smoother;
use crate::engine::input::Note;
use crate::engine::params::Param;
use crate::engine::params::SmoothedParams;
use crate::pitch::{self, Glide, Tuning};

/// Two stages of this turn the steps of a bend wheel into a curve.
const BEND_SMOOTHING_S: f32 = 0.004;

/// Pitches are held within what a tuning, a bend and falsetto can sensibly ask for: 4 Hz to 14 kHz.
const RANGE: (f64, f64) = (-12.0, 129.0);

#[derive(Debug, Clone, Default)]
pub struct NotePitch {
    /// `None` until the first step.
    glide: Option<Glide>,
    bend: [Smoother; 2],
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

    /// Moves the pitch on. `bend` is in semitones, and `lift` is falsetto's factor on f0.
    pub fn advance(
        &mut self,
        note: &Note,
        params: &SmoothedParams,
        bend: f32,
        lift: f32,
        is_ending: bool,
        seconds: f32,
    ) {
        let follow = if note.is_drone { 0.0 } else { f64::from(params[Param::KeyFollow]) / 100.0 };
        let semitones =
            |factor: f32| if factor == 1.0 { 0.0 } else { 12.0 * f64::from(factor).log2() };
        let key = self.key + semitones(params[Param::ReferencePitch] / 440.0);
        let slider = if follow == 1.0 { 0.0 } else { pitch::from_hz(params[Param::F0].into()) };
        let lifted = if params.patch().is_on(Param::FalsettoLift) { 1.0 } else { 1.0 - follow };
        let target = follow * key + (1.0 - follow) * slider + lifted * semitones(lift);

        let glide = self.glide.get_or_insert_with(|| {
            self.bend = [Smoother::at(bend); 2];
            Glide::at(target - 0.01 * f64::from(params[Param::Scoop]))
        });
        let fall = if is_ending { 0.01 * f64::from(params[Param::Fall]) } else { 0.0 };
        let decay = BEND_SMOOTHING_S / (BEND_SMOOTHING_S + seconds);
        let bend =
            f64::from(self.bend.iter_mut().fold(bend, |bend, stage| stage.follow(bend, decay)));
        let sung = glide.advance(target - fall, params.dynamics(), seconds.into());
        [self.target, self.pitch] =
            [target, sung].map(|pitch| (pitch + bend).clamp(RANGE.0, RANGE.1));
    }
}
