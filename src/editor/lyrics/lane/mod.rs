//! The lane of notes: what has been heard from the host, each note with its syllable, and the buttons
//! that bring the words into step.

mod roll;
mod underlay;

use egui::{Align2, Label, Popup, Rect, RichText, Sense, Ui, vec2};

use self::roll::Roll;
use self::underlay::Underlay;
use super::{BUTTON_HEIGHT, count};
use crate::editor::controls::Controls;
use crate::editor::host::Host;
use crate::editor::layout::{PADDING, columns, cut_right, cut_top, label};
use crate::editor::theme;
use crate::editor::widgets::Button;
use crate::engine::Role;
use crate::text::edits;

pub const MIN_HEIGHT: f32 = 76.0;
/// So many lines before and after a note's own are offered for a pin.
const NEAR_LINES: usize = 3;
const SHOWN_LETTERS: usize = 40;
const EMPTY: &str =
    "Play the song in your host, and its notes appear here, each with its syllable.";
const UNWRITABLE: &str = "That cannot be written here: spell the word out";

#[derive(Default)]
pub struct Lane {
    underlay: Underlay,
    roll: Roll,
    /// The note that was clicked, by its beat and its key, since others come and go.
    chosen: Option<(f64, Option<u8>)>,
    has_failed: bool,
}

impl Lane {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        [mut side, rect]: [Rect; 2],
        host: &dyn Host,
        controls: &mut Controls,
    ) {
        self.underlay.update(host.song(), controls.lyrics());
        let mut title = cut_top(&mut side, BUTTON_HEIGHT, 4.0);
        let button = Button::new(
            "Forget notes",
            "Forgets these notes, as after moving a clip. Playing brings them back.",
        );
        let button = button.text("Forget").enabled(!self.underlay.notes.is_empty());
        if button.show(ui, cut_right(&mut title, 74.0, 0.0)).clicked() {
            host.forget_song();
            (self.roll, self.chosen) = Default::default();
            ui.ctx().request_repaint();
        }
        let start = title.left_center() + vec2(4.0, 0.0);
        ui.painter().text(start, Align2::LEFT_CENTER, "NOTES", theme::bold(12.5), theme::WORDS);
        let [hold, pin] = columns(cut_top(&mut side, BUTTON_HEIGHT, 4.0), [1.0; 2], 4.0);
        let edit = self.hold_button(ui, hold).or(self.pin_menu(ui, pin));
        if let Some(edit) = edit {
            self.has_failed = edit.inspect(|text| controls.correct_lyrics(text)).is_none();
            ui.ctx().request_repaint();
        }
        self.status(ui, cut_top(&mut side, 16.0, 0.0).shrink2(vec2(4.0, 0.0)));

        ui.painter().rect_filled(rect, theme::RADIUS, theme::INSET);
        if self.underlay.notes.is_empty() {
            label(ui, rect.shrink(PADDING), Label::new(RichText::new(EMPTY).weak()).wrap());
        } else if let Some(number) =
            self.roll.show(ui, rect, &self.underlay, (self.chosen(), host.playhead()))
        {
            self.choose(ui, number);
            // While the song plays, its notes decide the place.
            let index = self.underlay.notes[number].index.filter(|_| host.playhead().is_none());
            index.inspect(|&index| host.go_to_syllable(index));
        }
    }

    fn choose(&mut self, ui: &Ui, number: usize) {
        let note = self.underlay.notes[number].heard;
        (self.chosen, self.has_failed) = (Some((note.beat(), note.key)), false);
        ui.ctx().request_repaint();
    }

    fn chosen(&self) -> Option<usize> {
        let ((beat, key), notes) = (self.chosen?, &self.underlay.notes);
        let first = notes.partition_point(|note| note.heard.beat() < beat);
        let mut here = notes[first..].iter().take_while(|note| note.heard.beat() == beat);
        Some(first + here.position(|note| note.heard.key == key)?)
    }

    /// If it is clicked: the new text, if that can be written.
    fn hold_button(&self, ui: &Ui, rect: Rect) -> Option<Option<String>> {
        let (typed, note) =
            (&self.underlay.typed, self.chosen().map(|it| &self.underlay.notes[it]));
        // The first note past the text's end can hold its last vowel.
        let index =
            note.filter(|note| note.heard.role == Role::Own).and_then(|note| match note.index? {
                0 => note.is_past_text.then(|| typed.lyrics.len()),
                index => Some(index),
            });
        let is_hold =
            index.and_then(|it| typed.lyrics.notes().get(it)).is_some_and(|it| it.is_hold());
        let button = match is_hold {
            true => Button::new(
                "Remove hold",
                "Gives the chosen note the next syllable. Later ones come a note earlier.",
            ),
            false => Button::new(
                "Hold vowel here",
                "Lets the chosen note hold the vowel before it. Later syllables come a note later.",
            ),
        };
        let is_clicked = button.enabled(index.is_some()).show(ui, rect).clicked();
        let edit = if is_hold { edits::remove_hold } else { edits::hold_vowel };
        index.filter(|_| is_clicked).map(|index| edit(&typed.text, &typed.lyrics, index))
    }

    /// As [`Self::hold_button`].
    fn pin_menu(&self, ui: &Ui, rect: Rect) -> Option<Option<String>> {
        let Underlay { typed, notes, .. } = &self.underlay;
        let place =
            self.chosen().and_then(|it| Some((notes[it].index?, self.underlay.next_downbeat(it)?)));
        let button = Button::new(
            "Pin a line",
            "Makes a line start on the chosen note, whatever comes before it.",
        );
        let button = button.menu().enabled(place.is_some()).show(ui, rect);
        let (index, (bar, pickups)) = place?;
        let syllables = typed.lyrics.notes();
        let own = syllables[..=index].iter().filter(|it| it.starts_phrase).count();
        let menu = Popup::menu(&button).show(|ui| {
            let near = own.saturating_sub(NEAR_LINES).max(1)..=own + NEAR_LINES;
            let mut chosen = None;
            for (line, start) in near.map_while(|line| Some((line, typed.lyrics.line_start(line)?)))
            {
                let words =
                    typed.text[syllables[start].span.start..].lines().next().unwrap_or_default();
                let words: String = words.chars().take(SHOWN_LETTERS).collect();
                chosen =
                    ui.button(format!("{line}  {words}")).clicked().then_some(start).or(chosen);
            }
            chosen
        });
        Some(edits::pin(&typed.text, &typed.lyrics, menu?.inner? + pickups, bar))
    }

    /// The first place at which the words are out of step. A click goes there.
    fn status(&mut self, ui: &mut Ui, rect: Rect) {
        let Underlay { notes, unsung, typed, .. } = &self.underlay;
        let slip = notes.iter().enumerate().find_map(|(number, note)| Some((number, note.slip?)));
        let (text, colour) = match slip {
            _ if self.has_failed => (UNWRITABLE.to_owned(), theme::WARNING),
            Some((number, slip)) => {
                (format!("Bar {}: {}", notes[number].heard.bar(), slip.describe()), theme::WARNING)
            }
            None if *unsung > 0 => {
                (format!("{} after the last note", count(*unsung, "syllable")), theme::DIM)
            }
            None if notes.is_empty() || typed.lyrics.is_empty() => return,
            None => ("The words end with the notes".to_owned(), theme::DIM),
        };
        let text =
            Label::new(RichText::new(text).small().color(colour)).truncate().sense(Sense::click());
        if let (true, Some((number, _))) = (label(ui, rect, text).clicked(), slip) {
            self.roll.go_to(notes[number].heard.beat());
            self.choose(ui, number);
        }
    }
}
