//! From bytes in any encoding to a string whose lines end in `\n`.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Encodings are judged by, and decoded in, pieces of this many bytes.
const PIECE: usize = 1 << 16;
/// What DOS editors and careless programs leave at the end of a file.
const PADDING: [char; 2] = ['\u{1a}', '\0'];
/// It is removed everywhere, since concatenated files have one in the middle.
const BYTE_ORDER_MARK: char = '\u{feff}';
const UNICODE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];
const MIXED: &str = "UTF-8 with some windows-1252";

#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// The name of the code page, if one had to be guessed.
    pub guess: Option<&'static str>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum DecodeError {
    #[error("is not a text file")]
    NotText,
    #[error("is a workbook, a document or an archive: save it as CSV or plain text")]
    Workbook,
    #[error("is too large")]
    TooLarge,
}

/// The text in `bytes`, unless that takes more than `max_bytes`. Plain UTF-8 is never copied.
pub fn decode(bytes: Vec<u8>, max_bytes: usize) -> Result<Decoded, DecodeError> {
    // The signatures of ZIP, which holds .xlsx and .ods, and of the older .xls.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(DecodeError::Workbook);
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let (text, guess) = match marked.or_else(|| unmarked_utf_16(&bytes)) {
        Some(utf_16) if utf_16 != UTF_8 => (transcode(bytes, utf_16, max_bytes)?, None),
        _ if is_binary(&bytes) => return Err(DecodeError::NotText),
        _ => match String::from_utf8(bytes).map_err(|error| error.into_bytes()) {
            Ok(text) => (text, None),
            Err(bytes) => match code_page(&bytes) {
                Some(page) => (transcode(bytes, page, max_bytes)?, Some(page.name())),
                None => (repair_utf_8(bytes, max_bytes)?, Some(MIXED)),
            },
        },
    };
    let text = tidy(text);
    if text.contains('\0') { Err(DecodeError::NotText) } else { Ok(Decoded { text, guess }) }
}

/// Short texts that share an encoding, which none of them is long enough to show, and the name of
/// the code page if one had to be guessed. Line ends stay as they are.
pub fn decode_pieces(pieces: &[&[u8]]) -> (Vec<String>, Option<&'static str>) {
    let is_unmarked = |piece: &&[u8]| Encoding::for_bom(piece).is_none();
    let all: Vec<u8> = pieces.iter().copied().filter(is_unmarked).flatten().copied().collect();
    let is_utf_8 = str::from_utf8(&all).is_ok();
    let page = if is_utf_8 { Some(UTF_8) } else { code_page(&all) };
    // One decoder reads them all, since a character may be split between two.
    let mut decoder = page.map(Encoding::new_decoder_without_bom_handling);
    let decode = |piece: &&[u8]| match (Encoding::for_bom(piece), &mut decoder) {
        (Some((marked, _)), _) => marked.decode(piece).0.into_owned(),
        (None, Some(decoder)) => {
            let room = decoder.max_utf8_buffer_length(piece.len()).unwrap_or_default();
            let mut text = String::with_capacity(room);
            let _ = decoder.decode_to_string(piece, &mut text, false);
            text
        }
        (None, None) => repair_utf_8(piece.to_vec(), usize::MAX).unwrap_or_default(),
    };
    let guess = (!is_utf_8).then(|| page.map_or(MIXED, Encoding::name));
    (pieces.iter().map(decode).collect(), guess)
}

/// Whether there is a NUL before other data near the start. It saves decoding a large file only to
/// refuse it.
fn is_binary(bytes: &[u8]) -> bool {
    bytes.windows(2).take(PIECE).any(|pair| pair[0] == 0 && !PADDING.contains(&pair[1].into()))
}

/// Detects UTF-16 without a byte-order mark. Our formats are mostly digits and Latin letters, whose
/// high byte in UTF-16 is zero.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(PIECE)];
    let zeros = |first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let outnumber = |many, few: usize| many > 4 * few + start.len() / 32;
    let (even, odd) = (zeros(0), zeros(1));
    outnumber(odd, even).then_some(UTF_16LE).or(outnumber(even, odd).then_some(UTF_16BE))
}

/// The likeliest code page, or `None` for what is UTF-8 but for some stray bytes.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
    let sample: Vec<u8> = lines.filter(|l| !l.is_ascii()).flatten().copied().take(PIECE).collect();
    let (mut letters, mut strays) = (0, 0);
    for chunk in sample.utf8_chunks() {
        letters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    if strays <= letters {
        return None;
    }
    if is_plainly_western(&sample) {
        return Some(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < PIECE);
    Some(detector.guess(None, Utf8Detection::Deny))
}

/// Whether all that is not ASCII is usual in Western text. On a short sample, the detector takes
/// `£5` for Polish and `µs` for Chinese.
fn is_plainly_western(sample: &[u8]) -> bool {
    const USUAL: &str = "‘’“”«»–—…£€°µ±×·½©®™¿¡\u{a0}àáâãäåçèéêëíîïñóôõöùúûüßÀÄÅÇÉÖÜ";
    let text = WINDOWS_1252.decode_without_bom_handling(sample).0;
    // In other scripts, whole words lie outside ASCII.
    let is_accent_or_sign = |run: &str| {
        run.chars().all(|c| USUAL.contains(c)) && run.matches(char::is_alphabetic).count() <= 2
    };
    text.split(|c: char| c.is_ascii()).all(is_accent_or_sign)
}

/// Decodes in pieces, because decoding it whole would reserve three times its size.
fn transcode(
    bytes: Vec<u8>,
    from: &'static Encoding,
    max_bytes: usize,
) -> Result<String, DecodeError> {
    let (mut decoder, mut text) = (from.new_decoder(), String::new());
    for piece in bytes.chunks(PIECE) {
        text.reserve(decoder.max_utf8_buffer_length(piece.len()).ok_or(DecodeError::TooLarge)?);
        // With that room it takes the whole piece. Half a character at the very end is dropped.
        let _ = decoder.decode_to_string(piece, &mut text, false);
        if text.len() > max_bytes {
            return Err(DecodeError::TooLarge);
        }
    }
    Ok(text)
}

fn repair_utf_8(bytes: Vec<u8>, max_bytes: usize) -> Result<String, DecodeError> {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        if text.len() > max_bytes {
            return Err(DecodeError::TooLarge);
        }
    }
    Ok(text)
}

fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches(PADDING).len());
    text.shrink_to_fit();
    if text.contains(BYTE_ORDER_MARK) {
        text.retain(|c| c != BYTE_ORDER_MARK);
    }
    for end in UNICODE_LINE_ENDS {
        if text.contains(end) {
            text = text.replace(end, "\n");
        }
    }
    if text.contains('\r') { without_returns(text) } else { text }
}

/// CR CR LF is one line end too: a Windows program makes it by converting line ends twice.
fn without_returns(text: String) -> String {
    let mut bytes = text.into_bytes();
    let mut kept = 0;
    for at in 0..bytes.len() {
        bytes[kept] = match bytes[at..] {
            [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..] => continue,
            [b'\r', ..] => b'\n',
            _ => bytes[at],
        };
        kept += 1;
    }
    bytes.truncate(kept);
    String::from_utf8(bytes).expect("only ASCII was changed")
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "name = Señora’s\nrd = 1\n";

    fn text(bytes: impl Into<Vec<u8>>) -> String {
        decode(bytes.into(), usize::MAX).unwrap().text
    }

    #[test]
    fn every_form_of_unicode_gives_the_same_text_without_a_guess() {
        let marked = format!("\u{feff}{TEXT}");
        for text in [TEXT, &marked, &format!("\u{feff}{marked}\u{1a}")] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                let expected = Decoded { text: TEXT.into(), guess: None };
                assert_eq!(decode(bytes.to_vec(), 100), Ok(expected));
            }
        }
    }

    #[test]
    fn a_code_page_is_known_by_its_words() {
        for (label, words) in [
            ("windows-1252", "Señora’s"),
            ("windows-1252", "Café, £5"),
            ("windows-1252", "Blød sanger på øen"),
            ("windows-1252", "Don’t say “no” – it’s £5…"),
            ("windows-1252", "Time (µs)"),
            ("windows-1252", "1\u{a0}200"),
            ("windows-1250", "Dvořákův sbor, tiše a měkce"),
            ("windows-1251", "Мужской хор"),
            ("shift_jis", "表情のあるソプラノ"),
            ("gbk", "温柔的女高音合唱"),
            ("euc-kr", "부드러운 합창단"),
        ] {
            let (line, page) =
                (format!("name = \"{words}\"\n"), Encoding::for_label(label.as_ref()));
            let decoded = decode(page.unwrap().encode(&line).0.into(), 100).unwrap();
            assert_eq!((decoded.text, decoded.guess.is_some()), (line, true));
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest_of_utf_8() {
        assert_eq!(text(*b"name = Se\xf1ora\xe2\x80\x99s\nrd = 1\n"), TEXT);
    }

    #[test]
    fn every_line_end_gives_the_same_lines() {
        for end in ["\r\n", "\r", "\r\r\n", "\u{85}", "\u{2028}"] {
            assert_eq!(text(TEXT.replace('\n', end)), TEXT);
        }
    }

    #[test]
    fn what_is_not_text_or_grows_past_the_limit_is_refused() {
        for (bytes, error) in [
            (&b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk"[..], DecodeError::NotText),
            (b"PK\x03\x04\x14\0\0\0[Content_Types].xml", DecodeError::Workbook),
            (&[0x80; 90], DecodeError::TooLarge),
        ] {
            assert_eq!(decode(bytes.into(), 100), Err(error));
        }
    }
}
