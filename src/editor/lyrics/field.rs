//! The field in which the lyrics are typed.

use egui::text::LayoutJob;
use egui::{Context, Frame, Id, Rect, ScrollArea, Stroke, TextBuffer, TextEdit, TextFormat, Ui};

use crate::editor::controls::Controls;
use crate::editor::layout::inside;
use crate::editor::theme;
use crate::editor::widgets::insert;
use crate::text::LyricsWarning;

const HINT: &str = "Type or paste words here, then play the keys. Each note sings a syllable.";
const MARGIN: f32 = 6.0;

fn id() -> Id {
    Id::unique("lyrics field")
}

pub fn is_being_typed(ctx: &Context) -> bool {
    ctx.memory(|memory| memory.has_focus(id()))
}

/// Puts text in place of the selection, as one undo step.
pub fn paste(ctx: &Context, pasted: &str, controls: &mut Controls) {
    let pasted = pasted.replace("\r\n", "\n").replace('\r', "\n");
    controls.correct_lyrics(&insert(ctx, id(), &controls.lyrics().text, &pasted));
    ctx.request_repaint();
}

pub fn show(ui: &mut Ui, rect: Rect, controls: &mut Controls) {
    // The outline tells that the keys now go here, and not to the host.
    let outline = if is_being_typed(ui.ctx()) { theme::WORDS } else { theme::INSET };
    let (stroke, kind) = (Stroke::new(1.0, outline), egui::StrokeKind::Inside);
    ui.painter().rect(rect, theme::RADIUS, theme::INSET, stroke, kind);

    let typed = controls.lyrics();
    let mut text = typed.text.clone();
    let mut layouter = |ui: &Ui, shown: &dyn TextBuffer, width: f32| {
        // Within the frame of a keystroke, the warnings are still those of the text before it.
        let warnings = if shown.as_str() == typed.text { typed.lyrics.warnings() } else { &[] };
        let mut job = marked(shown.as_str(), warnings);
        job.wrap.max_width = width;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    };
    let room = rect.shrink(MARGIN);
    let edit = TextEdit::multiline(&mut text)
        .id(id())
        .hint_text(HINT)
        .frame(Frame::NONE)
        .desired_rows(1)
        .desired_width(f32::INFINITY)
        .min_size(room.size())
        .layouter(&mut layouter);
    let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    let mut output = area.show(&mut inside(ui, room, "lyrics text"), |ui| edit.show(ui)).inner;
    let is_changed = output.response.changed();
    output.response.response.accessible_name("Lyrics");
    if is_changed {
        controls.type_lyrics(&text);
        // The editor's own history serves instead.
        output.state.clear_undoer();
        output.state.store(ui.ctx(), id());
        ui.ctx().request_repaint();
    }
}

/// The text, with each part that has a warning underlined.
fn marked(text: &str, warnings: &[LyricsWarning]) -> LayoutJob {
    let plain =
        TextFormat { line_height: Some(17.0), ..TextFormat::simple(theme::body(), theme::TEXT) };
    let underline = Stroke::new(1.0, theme::WARNING);
    let wrong = TextFormat { color: theme::WARNING, underline, ..plain.clone() };
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for warning in warnings {
        let (start, end) = (warning.span.start.max(done), warning.span.end.max(done));
        job.append(&text[done..start], 0.0, plain.clone());
        job.append(&text[start..end], 0.0, wrong.clone());
        done = end;
    }
    job.append(&text[done..], 0.0, plain);
    job.keep_trailing_whitespace = true;
    job
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Lyrics;

    #[test]
    fn only_the_word_that_cannot_be_read_is_marked() {
        let text = "Café at night,\nлуна above";
        let job = marked(text, Lyrics::new(text).unwrap().warnings());
        let is_marked =
            |section: &&egui::text::LayoutSection| section.format.color == theme::WARNING;
        let spans = job.sections.iter().filter(is_marked).map(|section| &section.byte_range);
        let words: Vec<_> = spans.map(|span| &text[span.start.into()..span.end.into()]).collect();
        assert_eq!((words, job.text.as_str()), (vec!["луна"], text));
    }
}
