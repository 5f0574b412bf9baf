//! The XML in which Archicad exchanges classification systems. It is read as a stream, so no depth is too great.

use quick_xml::{Reader, escape::resolve_predefined_entity, events::Event};

use super::{Entry, System, trimmed};

pub(super) const LOOKED_FOR: &str = "Archicad's XML needs a System with Items, each with an ID";

/// An element that is open.
#[derive(Default)]
struct Open {
    text: String,
    /// The texts of its children ID and Name.
    id: String,
    name: String,
}

pub(super) fn read(text: &str) -> Result<Vec<System>, String> {
    let text = trimmed(text);
    let (mut reader, mut open) = (Reader::from_str(text), vec![Open::default()]);
    let (mut systems, mut entries) = (Vec::new(), Vec::new());
    loop {
        let event = reader.read_event();
        let malformed = |cause: &dyn std::fmt::Display| {
            let line = text
                .bytes()
                .take(reader.buffer_position() as usize)
                .filter(|&it| it == b'\n')
                .count()
                + 1;
            format!(
                "it is not well-formed XML on line {line}: {}",
                ifcref_words::excerpt(cause.to_string().as_bytes())
            )
        };
        let depth = open.len();
        let innermost = &mut open[depth - 1].text;
        match event.map_err(|error| malformed(&error))? {
            Event::Start(_) => open.push(Open::default()),
            Event::Text(content) => *innermost += &content.xml10_content(),
            Event::CData(content) => *innermost += &content.xml10_content(),
            Event::GeneralRef(name) => {
                match name.resolve_char_ref().map_err(|error| malformed(&error))? {
                    Some(character) => innermost.push(character),
                    None => {
                        *innermost += resolve_predefined_entity(&name.xml10_content())
                            .ok_or_else(|| malformed(&"an unknown entity"))?
                    }
                }
            }
            Event::End(tag) if depth > 1 => {
                let (closed, parent) = (open.remove(depth - 1), &mut open[depth - 2]);
                match tag.local_name().as_ref() {
                    "ID" => parent.id = closed.text,
                    "Name" => parent.name = closed.text,
                    "Item" => entries.extend(Entry::new(&closed.id, &closed.name)),
                    "System" => systems.push(System {
                        name: Some(trimmed(&closed.name).to_owned()),
                        entries: std::mem::take(&mut entries),
                    }),
                    _ => {}
                }
            }
            Event::Eof if depth > 1 => return Err(malformed(&"it breaks off")),
            Event::Eof => return Ok(systems),
            _ => {}
        }
    }
}
