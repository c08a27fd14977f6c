//! What CLAP and VST3 hosts each know the plugin by. Users' projects store both IDs, so they never
//! change.

use nice_plug::prelude::{
    ClapFeature, ClapPlugin, Plugin, PolyModulationConfig, RemoteControlsContext,
    RemoteControlsPage, RemoteControlsSection, Vst3Plugin, Vst3SubCategory,
};

use super::Glottis;
use super::params::HostParam;
use crate::engine::{MAX_NOTES, Param};

/// The knobs of a hardware controller, a page at a time.
#[rustfmt::skip]
const PAGES: [(&str, [Param; 8]); 8] = {
    use Param::*;
    [
        ("Voice", [Rd, Phonation, Rate, Effort, VowelFront, VowelOpen, VoiceSize, Gain]),
        ("Source", [Aspiration, Jitter, Shimmer, KPair, Kk, Ka, Kg, Output]),
        ("Tract", [Tract, F1, F2, F3, Nasality, SingersFormant, Overtone, OvertoneHarmonic]),
        ("Pitch", [F0, Drone, KeyFollow, PitchSpeed, PitchDamping, Scoop, Fall, Drift]),
        ("Vibrato and LFO", [
            VibratoDepth, VibratoRate, VibratoDelay, VibratoIrregularity,
            LfoRate, LfoShape, LfoTarget, LfoAmount,
        ]),
        ("Playing", [Attack, Decay, Sustain, Release, Onset, VoiceMode, Portamento, PortamentoTime]),
        ("Words", [
            Line, HoldVowel, ConsonantLevel, ConsonantLength,
            VowelPull, VowelFront, VowelOpen, Effort,
        ]),
        ("Choir", [
            Singers, ChoirDetune, ChoirTiming, ChoirVariety,
            ChoirWidth, VoiceSize, EvenLevel, Gain,
        ]),
    ]
};

impl ClapPlugin for Glottis {
    const CLAP_ID: &'static str = "glottis.instrument";
    const CLAP_DESCRIPTION: Option<&'static str> = Some("A singing voice, from solo to choir");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] =
        &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo];
    const CLAP_POLY_MODULATION_CONFIG: Option<PolyModulationConfig> = Some(PolyModulationConfig {
        max_voice_capacity: MAX_NOTES as u32,
        supports_overlapping_voices: true,
    });

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section(Self::NAME, |section| {
            for (name, params) in PAGES {
                section.add_page(name, |page| {
                    for param in params {
                        match &self.params[param] {
                            HostParam::Continuous(param) => page.add_param(param),
                            HostParam::Stepped(param) => page.add_param(param),
                            HostParam::Switch(param) => page.add_param(param),
                        }
                    }
                });
            }
        });
    }
}

impl Vst3Plugin for Glottis {
    const VST3_CLASS_ID: [u8; 16] = *b"GlottisLFSinging";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth, Vst3SubCategory::Stereo];
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ids_are_those_that_were_released() {
        let released: serde_json::Value =
            serde_json::from_str(include_str!("../../tests/formats/parameters-v1.json")).unwrap();
        assert_eq!(released["clap_id"], Glottis::CLAP_ID);
        let class = format!("{:032X}", u128::from_be_bytes(Glottis::VST3_CLASS_ID));
        assert_eq!(released["vst3_class_id"], class);
    }
}
