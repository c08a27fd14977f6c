//! From what a singer does with the tract to its poles and zeros.

use super::UpperPose;
use crate::dsp::resonator::{MAX_FREQUENCY, Resonances, SECTIONS};
use crate::dsp::{db_to_gain, lerp, smoothstep};

pub(super) const FORMANTS: usize = 5;
pub(super) const NASAL: usize = 5;
pub(super) const TRACHEAL: usize = 6;
pub(super) const OVERTONE: usize = 7;

/// Klatt's five resonators were tuned for 10 kHz sampling, where their mirror images stand in for
/// the higher formants. At audio rates these broad zeros do that: they were fitted to the lift that
/// the images give, and follow it within 0.3 dB up to 4.5 kHz.
const HIGHER_FORMANTS_HZ: [f32; FORMANTS] = [477.0, 1466.0, 2453.0, 3432.0, 4411.0];
const HIGHER_BANDWIDTHS_HZ: [f32; FORMANTS] = [1592.0, 1546.0, 1510.0, 1436.0, 1186.0];
/// The treble goes with the tenth power of their frequency.
const LOWERING_PER_DB: f32 = 0.0115;

/// Those of Klatt & Klatt (1990).
pub const USUAL_BANDWIDTHS_HZ: [f32; FORMANTS] = [60.0, 90.0, 150.0, 200.0, 200.0];

/// Burkhardt's pairs, whose zeros cancel their poles until a breathy voice narrows the poles.
const NASAL_HZ: f32 = 550.0;
pub const NASAL_ZERO_BANDWIDTH_HZ: f32 = 100.0;
const TRACHEAL_HZ: f32 = 2100.0;
pub const TRACHEAL_ZERO_BANDWIDTH_HZ: f32 = 180.0;
/// Klatt (1980) nasalises a vowel with a pole here, F1 raised, and a zero half way between them.
const OPEN_NASAL_POLE_HZ: f32 = 270.0;
const NASAL_F1_RISE_HZ: f32 = 100.0;

/// F3 to F5 of a man with a full singer's formant.
const CLUSTER_HZ: [f32; 3] = [2600.0, 2900.0, 3500.0];

/// Tuning follows the pitch up to C7.
const HIGHEST_TUNED_HZ: f32 = 2100.0;
/// Over this range below that pitch, the upper tract and turbulence fade out. They would lie among
/// the strongest harmonics, and level evening does not know them.
const UPPER_FADE_HZ: f32 = 1000.0;
/// Tuning sets in as a harmonic passes this share of its formant. The margin is whole a little
/// above that share, and the bandwidth once the harmonic has reached the formant.
const TUNING_ONSET: f32 = 0.7;
const MARGIN_SPAN: f32 = 0.1;
/// How far a tuned formant stays above its harmonic, as in Cantor Digitalis.
const TUNING_MARGIN_HZ: f32 = 50.0;
/// A tuned formant is this wide, as a share of f0, so that vibrato does not throw the level about.
/// F2 is the wider, which leaves the first harmonic the strongest, as it is in sopranos.
const TUNED_BANDWIDTHS: [f32; 2] = [0.16, 0.55];
/// Formant tuning pushes each higher formant along at this distance.
const MIN_GAP_HZ: f32 = 300.0;

/// The range, as a share of the sample rate, over which a resonance fades out at the top of the band.
const FADE_WIDTH: f32 = 0.06;

const OVERTONE_RANGE_HZ: (f32, f32) = (100.0, 16_000.0);
const OVERTONE_BANDWIDTH_HZ: f32 = 20.0;
const OVERTONE_GAIN_DB: f32 = 36.0;

/// The settings of a vocal tract. Amounts run from 0 to 1.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tract {
    pub formants_hz: [f32; FORMANTS],
    pub bandwidths_hz: [f32; FORMANTS],
    /// The frequencies of the formants above the fifth, as a factor on a man's.
    pub scale: f32,
    /// What those formants add to the treble by lying lower than that.
    pub treble_db: f32,
    pub nasal_pole_bandwidth_hz: f32,
    pub tracheal_pole_bandwidth_hz: f32,
    pub nasality: f32,
    pub singers_formant: f32,
    /// How far F3 stays out of the singer's formant, because a word needs it.
    pub f3_freedom: f32,
    pub formant_tuning: f32,
    pub overtone: f32,
    pub overtone_harmonic: f32,
}

/// The poles and zeros of the cascade: five formants, the nasal and tracheal pairs,
/// and the overtone.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Poles {
    pub poles: Resonances,
    pub zeros: Resonances,
}

impl Poles {
    /// Fades out the resonances that a low sample rate has no room for, by moving them onto their
    /// zeros. Otherwise they would pile up at the top of the band, with a gain that none has there.
    #[inline(always)]
    pub fn fit_to(&mut self, sample_rate: f32) {
        let Self { poles, zeros } = self;
        let lowest_hz = (MAX_FREQUENCY - FADE_WIDTH) * sample_rate;
        if poles.hz.iter().fold(true, |fits, &hz| fits & (hz <= lowest_hz)) {
            return;
        }
        for i in 0..SECTIONS {
            let share = smoothstep((poles.hz[i] - lowest_hz) / (FADE_WIDTH * sample_rate));
            poles.hz[i] = lerp(poles.hz[i], zeros.hz[i], share);
            poles.bandwidth_hz[i] = lerp(poles.bandwidth_hz[i], zeros.bandwidth_hz[i], share);
        }
    }
}

impl Tract {
    /// The poles and zeros at pitch `f0_hz`, with every formant `size` times as high.
    #[inline(always)]
    pub fn poles(&self, f0_hz: f32, size: f32) -> Poles {
        let (mut hz, mut bandwidth) = (self.formants_hz, self.bandwidths_hz);
        for (formant, cluster) in hz[2..].iter_mut().zip(CLUSTER_HZ) {
            *formant = lerp(*formant, cluster * self.scale, self.singers_formant);
        }
        hz[2] = lerp(hz[2], self.formants_hz[2], self.f3_freedom);
        hz = hz.map(|formant| formant * size);
        hz[0] += self.nasality * NASAL_F1_RISE_HZ;
        bandwidth[0] += self.nasality * NASAL_F1_RISE_HZ;
        let scale = self.scale * size * self.tune(&mut hz, &mut bandwidth, f0_hz)
            / (1.0 + LOWERING_PER_DB * self.treble_db);

        let open_pole = OPEN_NASAL_POLE_HZ * self.scale;
        let nasal_pole = lerp(NASAL_HZ, open_pole, self.nasality);
        let nasal_zero = lerp(NASAL_HZ, 0.5 * (open_pole + hz[0]), self.nasality);
        let (overtone, overtone_width) = self.overtone_band(f0_hz);
        // An overtone singer puts F2 on the harmonic, where it cannot compete with it.
        hz[1] = lerp(hz[1], overtone.min(hz[2]).max(hz[0] + MIN_GAP_HZ), self.overtone);
        Poles {
            poles: Resonances {
                hz: join(hz, [nasal_pole, TRACHEAL_HZ, overtone]),
                bandwidth_hz: join(
                    bandwidth,
                    [
                        self.nasal_pole_bandwidth_hz,
                        self.tracheal_pole_bandwidth_hz,
                        OVERTONE_BANDWIDTH_HZ,
                    ],
                ),
            },
            zeros: Resonances {
                hz: join(
                    HIGHER_FORMANTS_HZ.map(|hz| hz * scale),
                    [nasal_zero, TRACHEAL_HZ, overtone],
                ),
                bandwidth_hz: join(
                    HIGHER_BANDWIDTHS_HZ.map(|hz| hz * scale),
                    [NASAL_ZERO_BANDWIDTH_HZ, TRACHEAL_ZERO_BANDWIDTH_HZ, overtone_width],
                ),
            },
        }
    }

    /// What the upper tract follows, with every formant `size` times as high.
    #[inline(always)]
    pub fn upper_pose(&self, f0_hz: f32, size: f32, valley_scale: f32) -> UpperPose {
        let vowel_hz = [self.formants_hz[0] / self.scale, self.formants_hz[1] / self.scale];
        let share = smoothstep((HIGHEST_TUNED_HZ - f0_hz) / UPPER_FADE_HZ);
        UpperPose { vowel_hz, scale: self.scale * size, valley_scale, excess: 1.0, share }
    }

    /// Lifts F1 above the first harmonic and F2 above the second. Gives the factor by which the
    /// higher formants must follow, or the treble would rise with every lifted formant.
    #[inline(always)]
    fn tune(&self, hz: &mut [f32; FORMANTS], bandwidth: &mut [f32; FORMANTS], f0_hz: f32) -> f32 {
        let (amount, f0_hz) = (self.formant_tuning, f0_hz.min(HIGHEST_TUNED_HZ));
        if amount == 0.0 || (f0_hz < TUNING_ONSET * hz[0] && 2.0 * f0_hz < TUNING_ONSET * hz[1]) {
            return 1.0;
        }
        let mut rise = 1.0;
        let mut pushed = 0.0;
        for index in 0..FORMANTS {
            let before = hz[index];
            let mut least = pushed;
            if index < 2 {
                let harmonic = (index + 1) as f32 * f0_hz;
                let past_onset = harmonic / before - TUNING_ONSET;
                least = harmonic + TUNING_MARGIN_HZ * smoothstep(past_onset / MARGIN_SPAN);
                let nearness = smoothstep(past_onset / (1.0 - TUNING_ONSET));
                bandwidth[index] += amount
                    * nearness
                    * (TUNED_BANDWIDTHS[index] * f0_hz - bandwidth[index]).max(0.0);
            }
            hz[index] += amount * (least - before).max(0.0);
            // A formant that was not lifted pushes nothing, however close its neighbour is.
            pushed = if index + 1 < FORMANTS {
                hz[index] + (hz[index + 1] - before).min(MIN_GAP_HZ)
            } else {
                0.0
            };
            rise *= hz[index] / before;
        }
        rise.powf(1.0 / FORMANTS as f32)
    }

    /// The overtone's frequency, and the bandwidth of the zeros that give it its height.
    #[inline(always)]
    fn overtone_band(&self, f0_hz: f32) -> (f32, f32) {
        let gain =
            if self.overtone == 0.0 { 1.0 } else { db_to_gain(self.overtone * OVERTONE_GAIN_DB) };
        let hz = (self.overtone_harmonic * f0_hz).clamp(OVERTONE_RANGE_HZ.0, OVERTONE_RANGE_HZ.1);
        (hz, OVERTONE_BANDWIDTH_HZ * gain)
    }
}

#[inline(always)]
fn join([a, b, c, d, e]: [f32; FORMANTS], [f, g, h]: [f32; 3]) -> [f32; 8] {
    [a, b, c, d, e, f, g, h]
}
