//! The colours and the sizes of text in the whole window.

use egui::{
    Color32, Context, CornerRadius, FontFamily, FontId, Margin, Stroke, TextStyle, Theme, Visuals,
    vec2,
};

use super::fonts::{self, BOLD};

pub const BACKGROUND: Color32 = Color32::from_rgb(0x12, 0x14, 0x19);
pub const PANEL: Color32 = Color32::from_rgb(0x1e, 0x22, 0x2a);
/// The background of a display or a text field.
pub const INSET: Color32 = Color32::from_rgb(0x0d, 0x0f, 0x13);
pub const GRID: Color32 = Color32::from_rgb(0x2b, 0x31, 0x3c);
/// The face of a knob or a button.
pub const RAISED: Color32 = Color32::from_rgb(0x30, 0x36, 0x43);
pub const HOVERED: Color32 = Color32::from_rgb(0x3e, 0x46, 0x56);
pub const TEXT: Color32 = Color32::from_rgb(0xe8, 0xea, 0xef);
pub const DIM: Color32 = Color32::from_rgb(0x9a, 0xa3, 0xb3);
/// What is disabled, or has no effect.
pub const FAINT: Color32 = Color32::from_rgb(0x66, 0x6f, 0x80);
pub const WARNING: Color32 = Color32::from_rgb(0xff, 0x6b, 0x6b);

pub const SOURCE: Color32 = Color32::from_rgb(0xff, 0xa9, 0x5c);
pub const TRACT: Color32 = Color32::from_rgb(0x4f, 0xd6, 0xc2);
pub const PITCH: Color32 = Color32::from_rgb(0xb3, 0x9d, 0xff);
pub const WORDS: Color32 = Color32::from_rgb(0xf2, 0xd4, 0x6b);
pub const OUTPUT: Color32 = Color32::from_rgb(0x6c, 0xb8, 0xff);

/// The corner radius of insets and buttons.
pub const RADIUS: u8 = 4;
pub const PANEL_RADIUS: u8 = 8;

pub fn small() -> FontId {
    FontId::proportional(11.0)
}

pub fn body() -> FontId {
    FontId::proportional(12.5)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn apply(ctx: &Context) {
    ctx.set_fonts(fonts::built_in());
    ctx.set_theme(Theme::Dark);
    ctx.style_mut_of(Theme::Dark, |style| {
        style.text_styles = [
            (TextStyle::Small, small()),
            (TextStyle::Body, body()),
            (TextStyle::Button, body()),
            (TextStyle::Monospace, body()),
            (TextStyle::Heading, bold(14.0)),
        ]
        .into();
        style.spacing.item_spacing = vec2(6.0, 4.0);
        style.spacing.button_padding = vec2(8.0, 4.0);
        style.spacing.interact_size.y = 24.0;
        style.spacing.menu_margin = Margin::same(8);
        style.spacing.window_margin = Margin::same(12);
        style.spacing.tooltip_width = 300.0;
        style.interaction.selectable_labels = false;
        style.visuals = visuals();
    });
}

fn visuals() -> Visuals {
    let mut visuals = Visuals::dark();
    visuals.panel_fill = BACKGROUND;
    visuals.window_fill = PANEL;
    visuals.window_stroke = Stroke::new(1.0, HOVERED);
    visuals.extreme_bg_color = INSET;
    visuals.faint_bg_color = GRID;
    visuals.weak_text_color = Some(DIM);
    visuals.warn_fg_color = SOURCE;
    visuals.error_fg_color = WARNING;
    visuals.selection.bg_fill = PANEL.lerp_to_gamma(OUTPUT, 0.35);
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.stroke.color = TEXT;
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, PANEL, Stroke::new(1.0, GRID)),
        (&mut widgets.inactive, RAISED, Stroke::NONE),
        (&mut widgets.hovered, HOVERED, Stroke::NONE),
        (&mut widgets.open, HOVERED, Stroke::NONE),
        (&mut widgets.active, HOVERED, Stroke::new(1.0, DIM)),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) = (fill, fill, outline);
        widget.fg_stroke = Stroke::new(1.0, TEXT);
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.expansion = 0.0;
    }
    visuals
}
