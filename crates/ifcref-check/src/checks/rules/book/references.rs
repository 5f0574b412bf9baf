//! External references and documents.

use ifcref_model::Reference;

use super::*;
use crate::words;

pub(super) const RULES: &[Rule] = &[
    rule(
        &[e::IfcExternalReference],
        "WR1",
        "An external reference has at least one of Location, Identification (IFC2X3: ItemReference) and Name.",
        |it| {
            it.needs_one_of(&[a::Location, a::Identification, a::ItemReference, a::Name])?;
            let help = format!(
                "set at least one of them, so that it identifies something{}",
                attachment(it)
            );
            it.amend(|fault| fault.help = help.into())
        },
    ),
    rule(
        &[e::IfcDocumentReference],
        "WR1",
        "A document reference has either a Name of its own or a document that it belongs to, and not both.",
        name_or_document,
    ),
    rule(
        &[e::IfcDocumentElectronicFormat],
        "WR1",
        "An electronic format has a FileExtension or a MimeContentType.",
        |it| it.needs_one_of(&[a::FileExtension, a::MimeContentType]),
    ),
];

fn name_or_document(it: &Subject) -> Outcome {
    let (name, pointer) = (it.get(a::Name), it.get(a::ReferencedDocument));
    let document = match pointer.exists()? {
        true => Some(pointer.instance().filter(|document| document.is(e::IfcDocumentInformation))?),
        // IFC2X3 has the document list its references instead.
        false => it.referrers_in(a::ReferenceToDocument)?.next(),
    };
    broken_if(name.exists()? == document.is_some())?;
    let Some(document) = document else {
        let link = if pointer.written().is_some() {
            "set ReferencedDocument"
        } else {
            "list it in a document's DocumentReferences"
        };
        let help = format!("set Name, or {link}{}", attachment(it));
        it.fault(name, "has neither a name nor a referenced document", help);
        return it.see(pointer, "ReferencedDocument");
    };
    it.fault(
        name,
        "has both a name and a referenced document",
        format!("set Name to ${}", attachment(it)),
    );
    let label = document.name_start().map_or("the document".to_owned(), |name| {
        format!("already named {}", words::quoted(&name))
    });
    if pointer.written().is_some() {
        it.see(pointer, label);
    } else {
        it.see_instance(document, label);
    }
    // Only a name that repeats the document's can go without loss.
    let [own, other] = [name, document.get(a::Name)].map(|name| it.caches.number_of_text(name));
    (own? == other?).then(|| it.fixed_by(name, "$"))?
}

fn attachment(it: &Subject) -> String {
    let holders = Reference::new(it.instance)
        .map(|reference| [reference.objects(), reference.resources(), reference.users()].concat());
    let holders = holders.filter(|holders| !holders.is_empty());
    holders.map_or(String::new(), |holders| {
        format!(
            "; it is attached to {}",
            words::some_of(&holders, |&holder| words::known_as(holder))
        )
    })
}
