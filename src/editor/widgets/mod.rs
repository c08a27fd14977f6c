//! The controls, painted by hand. Each takes the rectangle that it is to fill.

mod button;
mod choice;
mod entry;
mod focus;
mod interaction;
mod knob;
mod notice;
mod units;

use egui::{Align2, Color32, Id, Rect, Response, RichText, Ui};

pub use self::button::Button;
pub use self::focus::{focus_all_text, insert, keep_arrow_keys, paint_focus};
pub use self::interaction::fine_factor;
pub use self::knob::{KNOB_HEIGHT, LARGE_KNOB_HEIGHT};
pub use self::notice::notice;
use super::controls::Controls;
use super::layout::cut_top;
use super::theme;
use crate::engine::Param;
use crate::engine::params::Target;
use crate::engine::routing::ROUTES;
use crate::lf::KPair;

/// The height of a line of text above or below a control.
const LINE: f32 = 18.0;

/// A parameter and its look. A method for each kind of control shows it.
#[derive(Clone, Copy)]
pub struct Control {
    param: Param,
    label: &'static str,
    accent: Color32,
}

impl Control {
    pub fn new(param: Param, accent: Color32) -> Self {
        Self { param, label: param.spec().name, accent }
    }

    /// A shorter label. Tooltips and screen readers keep the full name.
    pub fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    fn id(self) -> Id {
        Id::unique(self.param)
    }

    /// Paints the label, and returns the room below it.
    fn paint_label(self, ui: &Ui, mut rect: Rect, is_large: bool) -> Rect {
        let centre = cut_top(&mut rect, LINE, 0.0).center();
        let (font, text_colour) =
            if is_large { (theme::bold(13.0), theme::TEXT) } else { (theme::small(), theme::DIM) };
        ui.painter().text(centre, Align2::CENTER_CENTER, self.label, font, text_colour);
        rect
    }

    /// The colours of the value's mark and of its text.
    fn colours(self, controls: &Controls) -> (Color32, Color32) {
        match inactive_reason(self.param, controls) {
            Some(_) => (theme::FAINT, theme::FAINT),
            None => (self.accent, theme::TEXT),
        }
    }

    fn show_tooltip(self, response: Response, controls: &Controls) {
        let spec = self.param.spec();
        response.on_hover_ui(|ui| {
            ui.label(RichText::new(spec.name).font(theme::bold(12.5)).color(self.accent));
            ui.label(spec.help);
            if let Some(reason) = inactive_reason(self.param, controls) {
                ui.weak(reason);
            }
            if spec.range.choices().is_none() {
                let hint =
                    "Shift for fine steps, double-click for the default, right-click to type.";
                ui.label(
                    RichText::new(format!("{}. {hint}", self.allowed(controls))).small().weak(),
                );
            }
        });
    }
}

/// Why the parameter has no effect at present. Its control is then dimmed, but still works.
fn inactive_reason(param: Param, controls: &Controls) -> Option<&'static str> {
    use Param::*;
    let value = |param| controls.value(param);
    let is_unrouted = |&[target, amount]: &[Param; 2]| {
        amount == param && Target::from_index(value(target)) == Target::None
    };
    Some(match param {
        _ if is_derived(param, controls) => "This one now follows from Rd and the other two.",
        F1 | F2 | F3 | F4 | F5 if value(Tract) == 0.0 => "The vowel plane now sets the formants.",
        VowelFront | VowelOpen if value(Tract) != 0.0 => "The formants are now set one by one.",
        RoomSize if value(Room) == 0.0 => "It needs some Room.",
        OvertoneHarmonic if value(Overtone) == 0.0 => "It needs some Overtone.",
        ChoirDetune | ChoirTiming | ChoirVariety | ChoirWidth if value(Singers) == 1.0 => {
            "It needs more than one singer."
        }
        ConsonantLevel | ConsonantLength | VowelPull | Line | HoldVowel | ForgiveGrazes
        | LineRest
            if controls.lyrics().lyrics.is_empty() =>
        {
            "It needs lyrics."
        }
        _ if ROUTES.iter().flat_map(|routes| &routes.slots).any(is_unrouted) => {
            "It needs a target."
        }
        _ => return None,
    })
}

fn is_derived(param: Param, controls: &Controls) -> bool {
    param
        == match KPair::from_index(controls.value(Param::KPair)) {
            KPair::KkKa => Param::Kg,
            KPair::KgKa => Param::Kk,
            KPair::KgKk => Param::Ka,
        }
}
