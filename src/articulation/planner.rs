//! From syllables to gestures in time, by rule, after Klatt (1980).
//!
//! A syllable is planned in two halves: from its onset into the vowel when its note starts, and from
//! the vowel through its coda when the note ends. Each phone is reached by a ramp from wherever the
//! curves then are, so any half can follow any other, however early it comes.

use super::phones::Manner;
use super::syllable::{APPROACH_S, lengths_s};
use super::targets::Targets;
use super::voice::{Row, Settings, Voice};
use super::{Pose, Sources, Syllable, Timeline};
use crate::dsp::{Blend, db_to_gain};

/// How long a gain takes from one phone to the next, and a nasal's formants to jump at its edges.
const SWITCH_S: f64 = 0.012;
/// The voice takes this long to start out of silence.
const VOICE_ONSET_S: f64 = 0.015;
/// A burst holds its level for at least a control step, so that none is missed.
const BURST_HOLD_S: f64 = 0.004;
/// A release with no vowel after it lasts this long at most.
const FINAL_RELEASE_S: f64 = 0.04;
/// The share of an affricate that is closure.
const AFFRICATE_CLOSURE: f64 = 0.42;
const ASPIRATION_DB: f32 = -16.0;
/// The nose is slow to close after a nasal.
const NOSE_CLOSING_S: f64 = 0.09;
/// No consonant reaches back into the first so much of a vowel.
const CLEAR_VOWEL_S: f64 = 0.03;
const VOWEL_TO_VOWEL_S: f64 = 0.07;
/// The voicing between two vowels at the start of a word.
const WORD_DIP: Sources = Sources::voiced(0.4, 6.0);
/// The voicing after the burst of a last voiced plosive: the trace of a vowel that singers add.
const VOICED_RELEASE: Sources = Sources::voiced(0.45, 3.0);
/// A vowel takes this much longer into a liquid than out of it.
const CODA_TRANSITION: f64 = 1.6;

/// A trill's period, and the longest contact of the tongue within it.
const TRILL_PERIOD_S: f64 = 0.038;
const CONTACT_S: f64 = 0.024;
const MAX_CONTACTS: f64 = 5.0;

/// When a run of consonants starts, and the factor on their lengths.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Timing {
    pub start_s: f64,
    pub pace: f64,
}

/// Adds to a timeline, and changes nothing in it before the present.
pub struct Planner<'a> {
    timeline: &'a mut Timeline,
    voice: Voice<'a>,
    settings: Settings,
    now_s: f64,
    /// The factor on the time that formants take to move.
    slowness: f64,
    /// The last phone, unless it is a vowel.
    last: Option<Placed>,
}

/// A consonant on the timeline.
#[derive(Debug, Clone, Copy)]
pub struct Placed {
    consonant: Targets,
    start_s: f64,
    /// When the formants are free to move on. In a plosive that is at the burst.
    release_s: f64,
    end_s: f64,
}

/// What is beside a consonant, on the side of its syllable's vowel.
#[derive(Clone, Copy)]
enum Side {
    /// It comes before this pose.
    Onset {
        next: Pose,
        is_aspirated: bool,
    },
    Coda {
        is_last: bool,
    },
}

impl<'a> Planner<'a> {
    pub fn new(timeline: &'a mut Timeline, voice: Voice<'a>, now_s: f64) -> Self {
        let last = timeline.last_consonant.take();
        Self { timeline, voice, settings: voice.settings(), now_s, slowness: 1.0, last }
    }

    /// Plans a syllable up to its vowel. What was planned before is squeezed to end by its start.
    pub fn open(self, syllable: &Syllable, timing: Timing) {
        let vowel = self.voice.held(syllable.nucleus).pose;
        self.open_into(syllable, vowel, timing);
    }

    /// As [`Self::open`], with another pose for the vowel.
    pub fn open_into(mut self, syllable: &Syllable, vowel: Pose, timing: Timing) {
        self.slowness = timing.pace.sqrt() * f64::from(self.settings.transitions[0]);
        self.squeeze(timing.start_s);
        let is_connected = !self.timeline.is_empty();
        if !is_connected {
            self.begin(vowel, Sources::SILENT, timing.start_s);
        }
        let follows_vowel = is_connected && self.last.is_none();

        let start_s = timing.start_s + timing.pace * syllable.onset_s();
        match self.flap(syllable).filter(|_| is_connected) {
            // The vowel before goes on through the rest of the plosive's time.
            Some((flap, length_s)) => {
                let side = Side::Onset { next: vowel, is_aspirated: false };
                self.consonant(&flap, timing.start_s.max(start_s - length_s), start_s, side);
            }
            None => self.onset(syllable, &vowel, timing),
        }

        let (from_s, to_s) = self.move_to_open(vowel, start_s, VOWEL_TO_VOWEL_S);
        let sources = self.voice.held(syllable.nucleus).sources;
        if follows_vowel && syllable.onset.is_empty() && syllable.starts_word {
            self.sources(from_s, start_s - 0.5 * SWITCH_S, WORD_DIP);
            self.sources(start_s, to_s, sources);
        } else if is_connected || !syllable.onset.is_empty() {
            self.enter_vowel(sources, start_s);
        } else {
            self.sources(start_s, start_s + VOICE_ONSET_S, sources);
        }
        self.timeline.busy_until_s = start_s;
    }

    /// Plans the rest of a syllable: the glide of a diphthong, and then the coda from `timing`.
    pub fn close(mut self, syllable: &Syllable, timing: Timing) {
        self.slowness = timing.pace.sqrt() * f64::from(self.settings.transitions[0]);
        let Row { pose: vowel, sources } = self.voice.held(syllable.nucleus);
        let earliest_s = self.now_s.max(self.timeline.busy_until_s);
        if self.timeline.is_empty() {
            // Another note has sung the vowel, so this one has only to finish it.
            let sources = if syllable.glide.is_some() { sources } else { Sources::SILENT };
            self.begin(vowel, sources, self.now_s);
        }
        if let Some(ending) = self.voice.ending_of(syllable) {
            let from_s = (timing.start_s - syllable.approach_s()).max(earliest_s);
            // The last part of the time is for the way into the next consonant.
            let to_s = timing.start_s - (0.6 * APPROACH_S).min(0.3 * (timing.start_s - from_s));
            self.poses(from_s, to_s, ending);
            self.timeline.busy_until_s = to_s;
        }

        let mut start_s = timing.start_s;
        for (index, (phone, length_s)) in lengths_s(&syllable.coda, false, false).enumerate() {
            let Some(consonant) = &self.voice.consonant(phone) else { continue };
            let side = Side::Coda { is_last: index + 1 == syllable.coda.len() };
            self.consonant(consonant, start_s, start_s + timing.pace * length_s, side);
            start_s += timing.pace * length_s;
        }
        // A nasal or a liquid rings on through the release. Any other sound gives way to breath, unless the next
        // syllable replaces this ramp.
        if self.last.is_some_and(|last| !last.consonant.is_sonorant()) {
            let [fade_ms, aspiration] = self.settings.exhale;
            let breath = Sources { aspiration, ..Sources::SILENT };
            self.sources(start_s - 0.5 * SWITCH_S, start_s + 0.001 * f64::from(fade_ms), breath);
        }
        self.timeline.busy_until_s =
            self.timeline.busy_until_s.max(self.last.map_or(0.0, |last| last.end_s));
        self.timeline.last_consonant = self.last;
    }

    /// Goes back to the patch's own vowel, for a note that has lost its words.
    pub fn rest(mut self) {
        self.poses(
            self.now_s,
            self.now_s + VOWEL_TO_VOWEL_S,
            Pose { weight: 0.0, ..self.voice.neutral() },
        );
        self.sources(self.now_s, self.now_s + VOWEL_TO_VOWEL_S, Sources::default());
    }

    /// The flap that takes the place of a syllable's onset in this voice, and its length.
    fn flap(&self, syllable: &Syllable) -> Option<(Targets, f64)> {
        let length_s = 0.001 * f64::from(self.settings.flap[0]);
        let flap =
            (syllable.may_flap && length_s >= CONTACT_S).then_some(self.voice.tables.named.flap);
        Some((self.voice.consonant(flap?)?, length_s))
    }

    fn onset(&mut self, syllable: &Syllable, vowel: &Pose, Timing { mut start_s, pace }: Timing) {
        let lengths = lengths_s(&syllable.onset, true, syllable.is_aspirated);
        for (index, (phone, length_s)) in lengths.enumerate() {
            let Some(consonant) = self.voice.consonant(phone) else { continue };
            let mut following =
                syllable.onset[index + 1..].iter().filter_map(|&it| self.voice.consonant(it));
            let open = following.find(|next| !next.is_constricted());
            let next = open.map_or(*vowel, |open| open.hold(vowel));
            let side = Side::Onset { next, is_aspirated: syllable.is_aspirated && index == 0 };
            self.consonant(&consonant, start_s, start_s + pace * length_s, side);
            start_s += pace * length_s;
        }
    }

    fn begin(&mut self, pose: Pose, sources: Sources, start_s: f64) {
        // With nothing heard yet, a note that joins a chord late may be planned in the past.
        self.now_s = self.now_s.min(start_s - SWITCH_S);
        self.timeline.poses.push(self.now_s, pose);
        self.timeline.sources.push(self.now_s, sources);
        self.timeline.busy_until_s = self.now_s;
    }

    /// Speeds up what is still to come, if it would not be over by `end_s`.
    fn squeeze(&mut self, end_s: f64) {
        let (now_s, busy_until_s) = (self.now_s, self.timeline.busy_until_s);
        if self.timeline.is_empty() || busy_until_s <= end_s.max(now_s) {
            return;
        }
        let factor = (end_s - now_s).max(0.0) / (busy_until_s - now_s);
        let squeezed = |seconds: f64| seconds.min(now_s + factor * (seconds - now_s));
        self.timeline.poses.retime(now_s, squeezed);
        self.timeline.sources.retime(now_s, squeezed);
        self.timeline.busy_until_s = end_s;
        if let Some(Placed { start_s, release_s, end_s, .. }) = &mut self.last {
            [*start_s, *release_s, *end_s] = [*start_s, *release_s, *end_s].map(squeezed);
        }
    }

    fn consonant(&mut self, consonant: &Targets, start_s: f64, end_s: f64, side: Side) {
        if self.last.is_none() {
            self.leave_vowel(consonant, start_s);
        }
        let before = self.timeline.poses.at(self.approach_start(start_s));
        let before = if self.last.is_some_and(|last| last.consonant.is_constricted()) {
            self.timeline.last_open
        } else {
            before
        };
        self.timeline.last_open = before;
        let neighbour = match side {
            Side::Onset { next, .. } => next,
            Side::Coda { .. } => before,
        };
        let voicing = self.timeline.sources.at(start_s - SWITCH_S).voicing;
        let release_s = match consonant.manner {
            Manner::Plosive | Manner::Affricate => {
                self.stop(consonant, start_s, end_s, side, &neighbour)
            }
            _ => self.continuant(consonant, start_s, end_s, &neighbour),
        };

        if !consonant.is_voiced {
            self.let_voice_die_away(voicing, start_s);
        }

        if consonant.is_constricted() {
            let switch_s = SWITCH_S.min(0.4 * (release_s - start_s));
            if self.last.is_some_and(|last| last.consonant.is_constricted()) {
                self.poses(
                    start_s - 0.5 * switch_s,
                    start_s + switch_s,
                    consonant.hold(&neighbour),
                );
            } else {
                self.curved(self.approach_start(start_s), start_s, consonant.edge(&before), false);
                self.poses(start_s, start_s + switch_s, consonant.hold(&before));
                self.poses(start_s + switch_s, release_s - switch_s, consonant.hold(&neighbour));
            }
            // A nasal that ends a word keeps its murmur, until a vowel is known to follow.
            if consonant.manner != Manner::Nasal {
                self.poses(release_s - switch_s, release_s, consonant.edge(&neighbour));
            }
        } else {
            let stretch = if matches!(side, Side::Coda { .. }) { CODA_TRANSITION } else { 1.0 };
            let transition_s = stretch * 0.001 * f64::from(consonant.place.transition_ms);
            self.move_to_open(consonant.hold(&neighbour), start_s, transition_s);
        }
        if let Manner::Trill(contacts) = consonant.manner {
            self.trill(consonant, contacts > 1, (start_s, end_s), side, &neighbour);
        }
        self.last = Some(Placed { consonant: *consonant, start_s, release_s, end_s });
    }

    /// Sets the glottis on its way to a consonant while the vowel before it still sounds.
    fn leave_vowel(&mut self, consonant: &Targets, start_s: f64) {
        let [before_ms, _, share] = self.settings.overlap;
        let from_s = start_s - self.slowness * 0.001 * f64::from(before_ms);
        let (from_s, to_s) =
            (from_s.max(self.timeline.busy_until_s + CLEAR_VOWEL_S), start_s - SWITCH_S);
        let vowel = self.timeline.sources.at(from_s);
        if from_s.max(self.now_s) < to_s && vowel.voicing > 0.0 {
            self.sources(from_s, to_s, consonant.overlapping(&vowel, share));
        }
    }

    /// The folds go on swinging for a while after they have parted, from this `voicing`.
    fn let_voice_die_away(&mut self, voicing: f32, start_s: f64) {
        let [level_db, tail_ms] = self.settings.voice_tail;
        if tail_ms == 0.0 {
            return;
        }
        let tail_s = 0.001 * f64::from(tail_ms);
        let from_s = start_s.max(self.now_s);
        self.timeline.sources.adjust(from_s, &[from_s + 0.5 * tail_s], |seconds, sources| {
            let db = level_db - 20.0 * ((seconds - start_s) / tail_s) as f32;
            sources.voicing = sources.voicing.max(voicing * db_to_gain(db));
        });
    }

    /// Brings in the sources of a vowel. After a consonant, the glottis takes some time to get there.
    fn enter_vowel(&mut self, sources: Sources, start_s: f64) {
        let [_, after_ms, share] = self.settings.overlap;
        let (from_s, edge_s) = (start_s - 0.3 * SWITCH_S, start_s + 0.7 * SWITCH_S);
        let Some(last) = self.last.filter(|_| share > 0.0) else {
            return self.sources(from_s, edge_s, sources);
        };
        // After a hurried consonant the vowel has no time to lose.
        let share = share * self.slowness.min(1.0) as f32;
        self.sources(from_s, edge_s, last.consonant.overlapping(&sources, share));
        self.sources(edge_s, edge_s + self.slowness * 0.001 * f64::from(after_ms), sources);
    }

    /// When the formants start for a closure at `start_s`.
    fn approach_start(&self, start_s: f64) -> f64 {
        let middle_s = |last: Placed| 0.5 * (last.start_s + last.end_s);
        let earliest_s = self.last.map_or(self.timeline.busy_until_s, middle_s);
        (start_s - self.slowness * APPROACH_S).max(earliest_s.min(start_s))
    }

    /// Moves the formants to a vowel or an approximant that starts at `start_s`. `transition_s` is
    /// the time that this takes from another vowel. Returns when the move starts and ends.
    fn move_to_open(&mut self, pose: Pose, start_s: f64, transition_s: f64) -> (f64, f64) {
        let Some(last) = self.last else {
            let length_s = self.slowness * transition_s;
            let from_s = (start_s - 0.6 * length_s).max(self.timeline.busy_until_s.min(start_s));
            self.poses(from_s, start_s + 0.4 * length_s, pose);
            return (from_s, start_s + 0.4 * length_s);
        };
        let length_s = self.slowness * 0.001 * f64::from(last.consonant.place.transition_ms);
        let from_s = match last.consonant.manner {
            Manner::Approximant => {
                start_s - (0.4 * length_s).min(0.5 * (last.end_s - last.start_s))
            }
            Manner::Plosive | Manner::Affricate => last.release_s,
            Manner::Fricative => start_s - SWITCH_S.min(0.3 * (last.end_s - last.start_s)),
            _ => start_s,
        };
        let to_s = from_s.max(self.now_s) + length_s;
        if last.consonant.manner == Manner::Nasal {
            let switch_s = 0.5 * SWITCH_S.min(last.end_s - last.start_s);
            self.poses(from_s - switch_s, from_s + switch_s, last.consonant.edge(&pose));
            let nasalised =
                Pose { nasality: pose.nasality.max(self.settings.nasal_spread[0]), ..pose };
            self.curved(from_s + switch_s, to_s + switch_s, nasalised, true);
            self.poses(to_s + switch_s, to_s + self.slowness * NOSE_CLOSING_S, pose);
        } else if last.consonant.manner == Manner::Approximant {
            self.poses(from_s, to_s, pose);
        } else {
            self.curved(from_s, to_s, pose, true);
        }
        (from_s, to_s)
    }

    /// The sources of a fricative, a nasal or an approximant. Returns when it ends.
    fn continuant(
        &mut self,
        consonant: &Targets,
        start_s: f64,
        end_s: f64,
        neighbour: &Pose,
    ) -> f64 {
        let (sources, length_s) = (consonant.sources(neighbour), end_s - start_s);
        let switch_s = SWITCH_S.min(0.3 * length_s);
        if consonant.is_sonorant() {
            self.sources(start_s - 0.5 * switch_s, start_s + switch_s, sources);
        } else {
            // Noise swells as the pressure builds, and has begun to fall as the constriction opens.
            self.sources(start_s - switch_s, start_s + switch_s, sources.with_noise_times(0.45));
            self.sources(start_s + switch_s, start_s + 0.4 * length_s, sources);
            self.sources(
                start_s + 0.7 * length_s,
                end_s - 0.5 * switch_s,
                sources.with_noise_times(0.6),
            );
        }
        end_s
    }

    /// The contacts of a tap or a trill. One of them is next to the vowel, and the far end is open:
    /// that is the trace of a vowel which is heard in "tra" and "ar".
    fn trill(
        &mut self,
        consonant: &Targets,
        repeats: bool,
        (start_s, end_s): (f64, f64),
        side: Side,
        neighbour: &Pose,
    ) {
        // The tongue keeps its own rate, so a hurried trill has fewer contacts.
        let fitting = ((end_s - start_s) / TRILL_PERIOD_S).round().clamp(1.0, MAX_CONTACTS);
        let count = if repeats { fitting } else { 1.0 };
        let period_s = (end_s - start_s) / count;
        let contact_s = CONTACT_S.min(0.55 * period_s);
        let is_onset = matches!(side, Side::Onset { .. });
        let open = (consonant.hold(neighbour), consonant.sources(neighbour));
        let mut switch = |at_s: f64, (pose, sources): (Pose, Sources)| {
            let half_s = 0.2 * contact_s;
            self.poses(at_s - half_s, at_s + half_s, pose);
            self.sources(at_s - half_s, at_s + half_s, sources);
        };
        for index in 0..count as u8 {
            let lead_s = if is_onset { period_s - contact_s } else { 0.0 };
            let touch_s = start_s + f64::from(index) * period_s + lead_s;
            switch(touch_s, consonant.contact(neighbour));
            if !is_onset || f64::from(index + 1) < count {
                switch(touch_s + contact_s, open);
            }
        }
    }

    /// The sources of a plosive or an affricate: closure, burst and aspiration. Returns when the
    /// formants are released.
    fn stop(
        &mut self,
        consonant: &Targets,
        start_s: f64,
        end_s: f64,
        side: Side,
        neighbour: &Pose,
    ) -> f64 {
        let (place, length_s) = (consonant.place, end_s - start_s);
        let (is_aspirated, is_final) = match side {
            Side::Onset { is_aspirated, .. } => (is_aspirated && !consonant.is_voiced, false),
            Side::Coda { is_last } => (false, is_last),
        };
        let open_s = match (consonant.manner, is_final) {
            (Manner::Affricate, _) => (1.0 - AFFRICATE_CLOSURE) * length_s,
            (_, true) => FINAL_RELEASE_S.min(0.42 * length_s),
            _ => (0.001 * f64::from(place.voice_onset_ms[usize::from(is_aspirated)]))
                .min(0.55 * length_s),
        };
        let (burst_s, switch_s) = (end_s - open_s, SWITCH_S.min(0.3 * (length_s - open_s)));
        let (closure, release) = (consonant.sources(neighbour), consonant.release(neighbour));
        self.sources(start_s - 0.7 * switch_s, start_s + 0.7 * switch_s, closure);
        // The voice bar fades as the pressure behind the closure builds.
        self.sources(
            start_s + switch_s,
            burst_s,
            Sources { voicing: 0.6 * closure.voicing, ..closure },
        );
        self.sources(burst_s, burst_s, release);

        let breath = db_to_gain(ASPIRATION_DB)
            * f32::from(is_aspirated || (is_final && !consonant.is_voiced));
        if consonant.manner == Manner::Affricate {
            let fading = Sources { aspiration: breath, ..release.with_noise_times(0.5) };
            self.sources(burst_s + 0.6 * open_s, end_s - 0.3 * SWITCH_S, fading);
            return end_s - 0.25 * open_s;
        }
        let voice = if is_final && consonant.is_voiced { VOICED_RELEASE } else { release };
        let fading = |share| Sources {
            aspiration: breath,
            frication: release.frication.scaled(1.0, share),
            ..voice
        };
        let faded_s = (burst_s + BURST_HOLD_S + 0.001 * f64::from(place.burst_ms)).min(end_s);
        self.sources(burst_s + BURST_HOLD_S, faded_s, fading(0.25));
        self.sources(faded_s, end_s, fading(0.06));
        burst_s
    }

    fn sources(&mut self, from_s: f64, to_s: f64, sources: Sources) {
        self.timeline.sources.ramp(from_s.max(self.now_s), to_s, sources);
    }

    fn poses(&mut self, from_s: f64, to_s: f64, pose: Pose) {
        self.timeline.poses.ramp(from_s.max(self.now_s), to_s, pose);
    }

    /// Moves the formants out of a closure or into one. They move fastest beside it, and F1 most of all.
    fn curved(&mut self, from_s: f64, to_s: f64, pose: Pose, is_opening: bool) {
        let from_s = from_s.max(self.now_s);
        let from = self.timeline.poses.at(from_s);
        let (closed, open, share) =
            if is_opening { (&from, &pose, 0.33) } else { (&pose, &from, 0.67) };
        let mut bend = closed.blend(open, 0.42);
        bend.formants_hz[0] = closed.formants_hz[0].blend(&open.formants_hz[0], 0.7);
        let bend_s = from_s + share * (to_s - from_s);
        self.poses(from_s, bend_s, bend);
        self.poses(bend_s, to_s, pose);
    }
}
