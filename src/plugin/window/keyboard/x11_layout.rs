//! From the symbols that an X11 layout has on a key to shortcuts and typed text.

use egui::Key;
use unicode_normalization::char::compose;
use x11rb::protocol::xproto::KeyButMask;
use xkeysym::Keysym;

/// Each dead key, with its combining accent, and the accent as it stands alone.
const DEAD_KEYS: [(Keysym, char, char); 13] = [
    (Keysym::dead_grave, '\u{300}', '`'),
    (Keysym::dead_acute, '\u{301}', '\''),
    (Keysym::dead_circumflex, '\u{302}', '^'),
    (Keysym::dead_tilde, '\u{303}', '~'),
    (Keysym::dead_macron, '\u{304}', '¯'),
    (Keysym::dead_breve, '\u{306}', '˘'),
    (Keysym::dead_abovedot, '\u{307}', '˙'),
    (Keysym::dead_diaeresis, '\u{308}', '"'),
    (Keysym::dead_abovering, '\u{30a}', '°'),
    (Keysym::dead_doubleacute, '\u{30b}', '˝'),
    (Keysym::dead_caron, '\u{30c}', 'ˇ'),
    (Keysym::dead_cedilla, '\u{327}', '¸'),
    (Keysym::dead_ogonek, '\u{328}', '˛'),
];

/// One key, and the modifiers that were held with it.
pub struct KeySymbols {
    /// For each layout in turn: plain, with Shift, with AltGr, and with both.
    pub symbols: Vec<u32>,
    pub levels: usize,
    pub state: KeyButMask,
}

impl KeySymbols {
    /// The symbol that the key types.
    pub fn typed(&self) -> Keysym {
        let layouts = self.symbols.chunks(self.levels.max(1));
        let active = usize::from(u16::from(self.state) >> 13 & 3) % layouts.len().max(1);
        let layout = layouts.into_iter().nth(active).unwrap_or_default();
        let at =
            |level: usize| layout.get(level).filter(|&&raw| raw != 0).map(|&raw| Keysym::new(raw));
        let first = if self.state.contains(KeyButMask::MOD5) && at(2).is_some() { 2 } else { 0 };
        let (plain, shifted) = (at(first).unwrap_or(Keysym::NoSymbol), at(first + 1));
        let is_locked = match shifted {
            Some(shifted) if shifted.is_keypad_key() => self.state.contains(KeyButMask::MOD2),
            _ => {
                let is_capital = shifted.and_then(Keysym::key_char).is_some_and(char::is_uppercase);
                is_capital && self.state.contains(KeyButMask::LOCK)
            }
        };
        shifted.filter(|_| self.state.contains(KeyButMask::SHIFT) != is_locked).unwrap_or(plain)
    }

    /// The key, as shortcuts know it. In a layout of another script, it has the Latin layout's letter.
    pub fn key(&self) -> Option<Key> {
        let letter = |symbol: Keysym| {
            Key::from_name(&symbol.key_char().filter(char::is_ascii_alphabetic)?.to_string())
        };
        Some(match self.typed() {
            Keysym::Up | Keysym::KP_Up => Key::ArrowUp,
            Keysym::Down | Keysym::KP_Down => Key::ArrowDown,
            Keysym::Left | Keysym::KP_Left => Key::ArrowLeft,
            Keysym::Right | Keysym::KP_Right => Key::ArrowRight,
            Keysym::Page_Up | Keysym::KP_Page_Up => Key::PageUp,
            Keysym::Page_Down | Keysym::KP_Page_Down => Key::PageDown,
            Keysym::Home | Keysym::KP_Home => Key::Home,
            Keysym::End | Keysym::KP_End => Key::End,
            Keysym::Tab | Keysym::ISO_Left_Tab => Key::Tab,
            Keysym::Return | Keysym::KP_Enter => Key::Enter,
            Keysym::Delete | Keysym::KP_Delete => Key::Delete,
            Keysym::Insert | Keysym::KP_Insert => Key::Insert,
            Keysym::Escape => Key::Escape,
            Keysym::BackSpace => Key::Backspace,
            typed if typed.key_char()?.is_ascii() => letter(typed)?,
            _ => self.symbols.iter().find_map(|&raw| letter(Keysym::new(raw)))?,
        })
    }
}

/// Puts the accent of a dead key on the next letter.
#[derive(Default)]
pub struct Composer(Option<(char, char)>);

impl Composer {
    /// The text that a symbol adds, if any.
    pub fn type_symbol(&mut self, symbol: Keysym) -> Option<String> {
        if symbol.is_modifier_key() {
            return None;
        }
        let waiting = self.0.take();
        if let Some(&(_, accent, alone)) = DEAD_KEYS.iter().find(|dead| dead.0 == symbol) {
            self.0 = waiting.is_none().then_some((accent, alone));
            return waiting.map(|(_, alone)| alone.into());
        }
        let typed = symbol.key_char().filter(|typed| !typed.is_control())?;
        Some(match waiting {
            None => typed.into(),
            Some((_, alone)) if typed == ' ' => alone.into(),
            Some((accent, alone)) => {
                compose(typed, accent).map_or(format!("{alone}{typed}"), String::from)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(letters: &str, levels: usize, state: u16) -> KeySymbols {
        let symbols = letters.chars().map(|letter| Keysym::from_char(letter).raw()).collect();
        KeySymbols { symbols, levels, state: state.into() }
    }

    #[test]
    fn modifiers_and_layouts_choose_the_symbol_and_shortcuts_stay_latin() {
        let [shift, lock, alt_gr, second_layout] = [1, 2, 0x80, 0x2000];
        for (state, typed) in [(0, '8'), (shift, '('), (lock, '8'), (alt_gr, '[')] {
            assert_eq!(key("8([™", 4, state).typed().key_char(), Some(typed));
        }
        for (state, typed) in [(lock, 'Z'), (lock | shift, 'z'), (second_layout, 'я')] {
            let key = key("zZяЯ", 2, state);
            assert_eq!((key.typed().key_char(), key.key()), (Some(typed), Some(Key::Z)));
        }
    }

    #[test]
    fn a_dead_key_accents_the_next_letter_or_stands_alone() {
        use Keysym as K;
        let keys = [K::dead_acute, K::Shift_L, K::E, K::dead_acute, K::t, K::dead_grave, K::space];
        let mut composer = Composer::default();
        let typed: String = keys.into_iter().filter_map(|key| composer.type_symbol(key)).collect();
        assert_eq!(typed, "É't`");
    }
}
