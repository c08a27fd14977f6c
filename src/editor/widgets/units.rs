//! A control's value as text. The pitch's speed is shown as the time of a glide, which says more to a
//! musician than radians a second.

use super::Control;
use crate::editor::controls::Controls;
use crate::engine::Param;
use crate::pitch::Dynamics;

impl Control {
    /// The present value, with its unit.
    pub(super) fn text(self, controls: &Controls) -> String {
        let (spec, value) = (self.param.spec(), controls.value(self.param));
        if self.param == Param::PitchSpeed {
            return format!("{:.0} ms", glide_ms(value, controls));
        }
        let unit = if spec.unit == "semitones" { "st" } else { spec.unit };
        format!("{} {unit}", spec.display(value).replace('-', "−")).trim_end().to_owned()
    }

    /// The value for what has been typed.
    pub(super) fn parse(self, text: &str, controls: &Controls) -> Option<f32> {
        let spec = self.param.spec();
        let time = Param::PortamentoTime.spec().parse(text);
        let Some(ms) = time.filter(|_| self.param == Param::PitchSpeed) else {
            return spec.parse(text);
        };
        let (mut slow, mut fast) = (spec.range.min(), spec.range.max());
        for _ in 0..24 {
            let middle = 0.5 * (slow + fast);
            *if glide_ms(middle, controls) > ms { &mut slow } else { &mut fast } = middle;
        }
        Some(fast)
    }

    /// The values that may be typed, in words.
    pub(super) fn allowed(self, controls: &Controls) -> String {
        let spec = self.param.spec();
        if self.param != Param::PitchSpeed {
            return spec.allowed();
        }
        let [shortest, longest] =
            [spec.range.max(), spec.range.min()].map(|it| glide_ms(it, controls));
        format!("{shortest:.0} to {longest:.0} ms for nine tenths of a leap, or {}", spec.allowed())
    }
}

fn glide_ms(speed: f32, controls: &Controls) -> f32 {
    1000.0
        * Dynamics::new(speed.into(), controls.value(Param::PitchDamping).into()).glide_s() as f32
}
