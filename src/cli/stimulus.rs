//! What `source` and `tones` share.

use std::path::Path;

use super::console;
use super::progress::Progress;
use super::sound::create_wav;
use crate::contour::{Generator, Pulse};
use crate::engine::Param;
use crate::files::FileError;
use crate::files::output::Output;

/// The parameters of the glottis that both commands use, and those of the output.
pub const SOURCE_PARAMS: [Param; 10] = [
    Param::Phonation,
    Param::Rate,
    Param::Aspiration,
    Param::Turbulence,
    Param::KPair,
    Param::Kk,
    Param::Ka,
    Param::Kg,
    Param::Output,
    Param::Gain,
];

/// The parameters of the tract that hold for any vowel.
pub fn tract_params() -> impl Iterator<Item = Param> {
    use Param::{
        Air, FormantTuning, Nasality, Overtone, OvertoneHarmonic, SingersFormant, VoiceSize,
    };
    let own = [VoiceSize, Nasality, SingersFormant, Air, FormantTuning, Overtone, OvertoneHarmonic];
    let upper =
        Param::ALL.iter().copied().filter(|it| it.spec().group == Param::UpperTract.spec().group);
    own.into_iter().chain(Param::BANDWIDTHS).chain(upper)
}

pub fn warn_of_unused(set: &[Param], is_used: impl Fn(Param) -> bool) {
    for param in set.iter().filter(|&&param| !is_used(param)) {
        console::warn(format_args!("--set {} has no effect on this command", param.id()));
    }
}

/// The sound for `path`, still to be finished, and the number of its pulses.
pub fn write(
    generator: &Generator,
    path: &Path,
    inputs: &[&Path],
    mut on_pulse: impl FnMut(&Pulse) -> Result<(), FileError>,
) -> Result<(Output, u64), FileError> {
    let mut wav = create_wav(path, inputs, generator.sample_rate, generator.samples())?;
    let mut progress = Progress::new("Rendering", generator.samples());
    let (mut pulses, mut clamped, mut first_clamped) = (0, 0, None);
    let (mut done, mut peak) = (0, 0_f32);
    generator.run(
        |pulse| {
            pulses += 1;
            if pulse.is_clamped {
                clamped += 1;
                first_clamped.get_or_insert(pulse.seconds);
            }
            on_pulse(pulse)
        },
        |samples| {
            done += samples.len() as u64;
            progress.set(done);
            peak = peak.max(crate::dsp::peak(samples));
            wav.write([samples])
        },
    )?;
    drop(progress);
    let output = wav.complete()?;
    if let Some(seconds) = first_clamped {
        console::warn(format_args!(
            "{clamped} of {pulses} pulses, the first at {seconds:.3} s, cannot have both their Rd \
             and their k-factors; each is clamped to the nearest pulse with that Rd"
        ));
    }
    if peak > 1.001 {
        console::warn_of_peak(path, peak);
    }
    Ok((output, pulses))
}
