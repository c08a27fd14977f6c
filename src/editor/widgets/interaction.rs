//! What the pointer, the wheel, the keys and a screen reader do to a value.

use egui::accesskit::{Action, ActionData};
use egui::{Event, InputState, Key, MouseWheelUnit, PointerButton, Response, Ui, WidgetInfo};

use super::{Control, keep_arrow_keys};
use crate::editor::controls::Controls;
use crate::engine::params::Range;

/// The drag that covers the whole range.
const TRAVEL_POINTS: f32 = 200.0;
/// What a key or a notch of the wheel covers, as a share of the travel.
const STEP: f32 = 0.01;
/// Shift makes moves this much smaller.
const FINE: f32 = 0.1;
/// The distance on a touchpad that counts as a notch.
const NOTCH_POINTS: f32 = 20.0;

impl Control {
    /// Handles all input to a knob or a bar: drags, steps and the double click.
    pub(super) fn handle_slider_input(self, ui: &Ui, response: &Response, controls: &mut Controls) {
        self.drag(ui, response, controls);
        self.step(ui, response, controls);
        if response.double_clicked() {
            controls.edit(&[(self.param, self.param.spec().default)]);
        }
        if response.clicked() || response.drag_started() {
            response.request_focus();
        }

        let (spec, value) = (self.param.spec(), controls.value(self.param));
        response.widget_info(|| WidgetInfo::slider(true, value.into(), spec.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_min_numeric_value(spec.range.min().into());
            node.set_max_numeric_value(spec.range.max().into());
            node.set_value(self.text(controls));
            node.set_description(spec.help);
            for action in [Action::SetValue, Action::Increment, Action::Decrement] {
                node.add_action(action);
            }
        });
    }

    fn drag(self, ui: &Ui, response: &Response, controls: &mut Controls) {
        let (range, id) = (self.param.spec().range, self.id().with("drag"));
        if response.drag_started_by(PointerButton::Primary) {
            controls.begin(self.param);
            // The position is kept apart from the value, whose rounding would swallow slow moves.
            ui.data_mut(|data| data.insert_temp(id, position(range, controls.value(self.param))));
        }
        let moved = response.drag_delta().x - response.drag_delta().y;
        if response.dragged_by(PointerButton::Primary) && moved != 0.0 {
            let (moved, is_fine) = (moved / TRAVEL_POINTS * fine_factor(ui), fine_factor(ui) < 1.0);
            let value = ui.data_mut(|data| {
                let position = data.get_temp_mut_or_default::<f32>(id);
                *position = (*position + moved).clamp(0.0, 1.0);
                value_at(range, *position)
            });
            controls.set(self.param, if is_fine { value } else { rounded(range, value) });
        }
        if response.drag_stopped() {
            controls.end(self.param);
        }
    }

    /// Handles the input that every control takes: the wheel, the keys and a screen reader's
    /// requests.
    pub(super) fn step(self, ui: &Ui, response: &Response, controls: &mut Controls) {
        let (spec, has_focus) = (self.param.spec(), response.has_focus());
        if has_focus {
            keep_arrow_keys(ui, response);
        }
        // In a list, down leads to the next entry.
        let upwards = if matches!(spec.range, Range::Choice(_)) { -1.0 } else { 1.0 };
        let notches = if response.contains_pointer() { self.notches(ui) } else { 0.0 };
        let (steps, jump) = ui.input(|input| {
            let keys = |key| if has_focus { input.num_presses(key) as f32 } else { 0.0 };
            let asked = |action| input.num_accesskit_action_requests(response.id, action) as f32;
            let pages = keys(Key::PageUp) - keys(Key::PageDown);
            let up = notches + keys(Key::ArrowUp) - keys(Key::ArrowDown) + 10.0 * pages;
            let right = keys(Key::ArrowRight) - keys(Key::ArrowLeft);
            let steps = upwards * up + right + asked(Action::Increment) - asked(Action::Decrement);
            let jumps = [
                (Key::Home, spec.range.min()),
                (Key::End, spec.range.max()),
                (Key::Delete, spec.default),
            ];
            let jump = jumps.into_iter().find(|&(key, _)| keys(key) > 0.0).map(|(_, value)| value);
            (steps, jump.or(requested_value(input, response)))
        });
        if let Some(value) = jump {
            controls.edit(&[(self.param, value)]);
        } else if steps != 0.0 && !ui.input(|input| input.pointer.any_down()) {
            let value = stepped(spec.range, controls.value(self.param), steps, fine_factor(ui));
            controls.nudge(self.param, value);
        }
    }

    /// Whole notches of the wheel. What is left over is kept for the next frame.
    fn notches(self, ui: &Ui) -> f32 {
        let turn = |event: &Event| match *event {
            // With Shift down, some systems turn the wheel sideways.
            Event::MouseWheel { unit, delta, modifiers, .. } => {
                let turn = delta.y + if modifiers.shift { delta.x } else { 0.0 };
                if unit == MouseWheelUnit::Point { turn / NOTCH_POINTS } else { turn }
            }
            _ => 0.0,
        };
        let turned: f32 = ui.input(|input| input.events.iter().map(turn).sum());
        ui.data_mut(|data| {
            let kept = data.get_temp_mut_or_default::<f32>(self.id().with("wheel"));
            let total = *kept + turned;
            *kept = total.fract();
            total.trunc()
        })
    }
}

/// The factor on every move: less than 1 while Shift is down.
pub fn fine_factor(ui: &Ui) -> f32 {
    if ui.input(|input| input.modifiers.shift) { FINE } else { 1.0 }
}

fn requested_value(input: &InputState, response: &Response) -> Option<f32> {
    let mut requests = input.accesskit_action_requests(response.id, Action::SetValue);
    requests.find_map(|request| match request.data {
        Some(ActionData::NumericValue(value)) => Some(value as f32),
        _ => None,
    })
}

/// Each step changes at least the last digit that is shown.
fn stepped(range: Range, value: f32, steps: f32, fine_factor: f32) -> f32 {
    let min = value + steps / digits_scale(range);
    if !range.is_continuous() {
        return min;
    }
    let travel = steps * STEP * fine_factor;
    let moved = value_at(range, (position(range, value) + travel).clamp(0.0, 1.0));
    rounded(range, if steps > 0.0 { moved.max(min) } else { moved.min(min) })
}

fn rounded(range: Range, value: f32) -> f32 {
    (value * digits_scale(range)).round() / digits_scale(range)
}

fn digits_scale(range: Range) -> f32 {
    match range {
        Range::Continuous { decimals, .. } => 10_f32.powi(decimals as i32),
        _ => 1.0,
    }
}

/// Where a value lies along a control's travel, from 0 to 1.
pub(super) fn position(range: Range, value: f32) -> f32 {
    let share = (value - range.min()) / (range.max() - range.min());
    share.clamp(0.0, 1.0).powf(range.curve().recip())
}

fn value_at(range: Range, position: f32) -> f32 {
    egui::lerp(range.min()..=range.max(), position.powf(range.curve()))
}
