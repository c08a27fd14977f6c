//! XML as a tree, within limits. No entity is expanded but XML's own, and nothing is fetched.

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::files::error::quote;
use crate::files::text::NamedText;
use crate::files::{FileError, Location};

/// MusicXML is about 10 deep.
const MAX_DEPTH: usize = 64;
/// Elements and attributes together.
const MAX_NODES: usize = 2_500_000;

#[derive(Debug, Default)]
pub struct Element {
    /// Without a namespace, as are those of its attributes.
    pub name: Box<str>,
    /// Counted from 1.
    pub line: usize,
    attributes: Box<[(Box<str>, Box<str>)]>,
    text: String,
    pub children: Vec<Element>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| &**own == name).map(|(_, value)| value.trim())
    }

    /// Without the white space around it.
    pub fn text(&self) -> &str {
        self.text.trim()
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> + Clone {
        self.children.iter().filter(move |child| &*child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| &*child.name == name)
    }

    pub fn child_text(&self, name: &str) -> Option<&str> {
        self.child(name).map(Self::text)
    }
}

/// The root element.
pub fn parse(file: &NamedText) -> Result<Element, FileError> {
    let mut reader = Reader::from_str(&file.text);
    reader.config_mut().allow_dangling_amp = true;
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut nodes) = (Vec::<Element>::new(), 0);
    let (mut line, mut counted) = (1, 0);
    let mut line_at = |byte: u64| {
        let byte = (byte as usize).clamp(counted, file.text.len());
        line += file.text.as_bytes()[counted..byte].iter().filter(|&&it| it == b'\n').count();
        counted = byte;
        line
    };
    loop {
        let line = line_at(reader.buffer_position());
        let at = |line, cause: &str| FileError::new(&file.name, Location::Line(line), cause);
        let event = reader.read_event().map_err(|error| {
            let cause: String = error.to_string().chars().take(200).collect();
            at(line_at(reader.error_position()), &format!("the XML is damaged: {cause}"))
        })?;
        match (event, open.last_mut()) {
            (Event::Start(tag), _) => {
                let element = element(&tag, line, MAX_NODES - nodes).map_err(|it| at(line, &it))?;
                nodes += 1 + element.attributes.len();
                open.push(element);
                if open.len() > MAX_DEPTH {
                    return Err(at(
                        line,
                        &format!("elements are nested more than {MAX_DEPTH} deep"),
                    ));
                }
                if nodes >= MAX_NODES {
                    let cause = format!("there are more than {MAX_NODES} elements and attributes");
                    return Err(at(line, &cause));
                }
            }
            (Event::End(_), Some(_)) => {
                let mut closed = open.pop().unwrap_or_default();
                closed.children.shrink_to_fit();
                match open.last_mut() {
                    Some(parent) => parent.children.push(closed),
                    None => return Ok(closed),
                }
            }
            (Event::Text(text), Some(parent)) if parent.children.is_empty() => {
                let text = text.into_inner();
                parent.text += if parent.text.is_empty() { text.trim_start() } else { &text };
            }
            (Event::CData(text), Some(parent)) => parent.text += &text.into_inner(),
            (Event::GeneralRef(name), Some(parent)) => {
                parent.text += &entity(name).map_err(|cause| at(line, &cause))?;
            }
            (Event::Eof, Some(inner)) => {
                let cause = format!("the file is cut short, inside {}", quote(&inner.name));
                return Err(at(line, &cause));
            }
            (Event::Eof, None) => return Err(file.error("is XML with nothing in it")),
            _ => {}
        }
    }
}

fn element(tag: &BytesStart, line: usize, max_attributes: usize) -> Result<Element, String> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes().with_checks(false).take(max_attributes) {
        let attribute = attribute.map_err(|error| format!("the XML is damaged: {error}"))?;
        let value = unescape(&attribute.value).unwrap_or(attribute.value.clone());
        attributes.push((attribute.key.local_name().into_inner().into(), value.into()));
    }
    let name = tag.local_name().into_inner().into();
    Ok(Element { name, line, attributes: attributes.into(), ..Element::default() })
}

fn entity(reference: BytesRef) -> Result<String, String> {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return Ok(character.into());
    }
    let name = reference.into_inner();
    let known = resolve_xml_entity(&name).or((name == "nbsp").then_some(" "));
    known.map(String::from).ok_or_else(|| {
        format!(
            "{} is not an entity of XML itself, and no other is read",
            quote(&format!("&{name};"))
        )
    })
}
