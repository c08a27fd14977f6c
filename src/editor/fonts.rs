//! The fonts: DejaVu Sans, which has the phonetic alphabet, kana, and the system's Chinese characters.

use std::sync::Arc;
use std::thread;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontDefinitions, FontFamily};
use fontdb::{Database, Family, Query};

use crate::text::is_han;

pub const BOLD: &str = "bold";
const KANA: &[u8] = include_bytes!("../../assets/fonts/kana.otf");
/// Fonts with Chinese characters that come with macOS, Windows and Linux.
const HAN_FAMILIES: [&str; 12] = [
    "PingFang SC",
    "Hiragino Sans GB",
    "Hiragino Sans",
    "Microsoft YaHei",
    "Yu Gothic",
    "SimSun",
    "Noto Sans CJK SC",
    "Noto Sans SC",
    "Source Han Sans SC",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "Droid Sans Fallback",
];

pub fn built_in() -> FontDefinitions {
    let mut fonts = FontDefinitions::empty();
    let all = [("regular", dejavu::sans::regular()), (BOLD, dejavu::sans::bold()), ("kana", KANA)];
    for (name, data) in all {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(data)));
    }
    for (family, name) in families().into_iter().zip(["regular", "regular", BOLD]) {
        fonts.families.insert(family, vec![name.to_owned(), "kana".to_owned()]);
    }
    fonts
}

fn families() -> [FontFamily; 3] {
    [FontFamily::Proportional, FontFamily::Monospace, FontFamily::Name(BOLD.into())]
}

/// A font for Chinese characters is large, and slow to find. So it is looked for only once there are any.
#[derive(Default)]
pub struct HanFont {
    is_asked_for: bool,
}

impl HanFont {
    pub fn load_for(&mut self, ctx: &Context, text: &str) {
        if self.is_asked_for || text.is_ascii() || !text.contains(is_han) {
            return;
        }
        self.is_asked_for = true;
        let ctx = ctx.clone();
        // Without a thread or a font, the characters are boxes.
        let _ = thread::Builder::new().name("glottis-fonts".into()).spawn(move || {
            let last = |family| InsertFontFamily { family, priority: FontPriority::Lowest };
            if let Some(font) = system_font() {
                ctx.add_font(FontInsert::new("han", font, families().map(last).into()));
                ctx.request_repaint();
            }
        });
    }
}

fn system_font() -> Option<FontData> {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let id =
        fonts.query(&Query { families: &HAN_FAMILIES.map(Family::Name), ..Query::default() })?;
    fonts.with_face_data(id, |bytes, index| FontData {
        index,
        ..FontData::from_owned(bytes.to_vec())
    })
}
