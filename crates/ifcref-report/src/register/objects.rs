//! Which objects a register is about.

use std::str::FromStr;

use foldhash::HashSet;
use ifcref_model::{Instance, ReferenceKind, views::properties::type_of};
use ifcref_schema::{Name, Release, Schema, e};
use ifcref_words::nearest;

use super::Register;

/// An entity that can have references, with its subtypes.
#[derive(Clone, Copy, Debug)]
pub struct ObjectEntity {
    name: Name,
    /// IFC2X3 has no IfcPump: there, a pump is whatever has an IfcPumpType.
    of_type: Name,
}

impl FromStr for ObjectEntity {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_rooted = |name: &Name| {
            Release::ALL.iter().any(|&it| Schema::of(it).family(e::IfcRoot).contains(*name))
        };
        let (text, names) = (text.trim(), Name::all().filter(is_rooted).map(Name::as_str));
        let name = [text, &format!("Ifc{text}")].map(Name::from_text).into_iter().find(is_rooted);
        let name = name.ok_or_else(|| match nearest(text, names) {
            Some(nearest) => format!("IFC has no such objects; did you mean {nearest}?"),
            None => {
                "IFC has no such objects; name an entity such as IfcPump or IfcElement".to_owned()
            }
        })?;
        Ok(Self { name, of_type: Name::from_text(&format!("{}Type", name.as_str())) })
    }
}

impl ObjectEntity {
    fn covers(self, object: Instance) -> bool {
        match object.model().schema().entity(self.name) {
            Some(_) => object.is(self.name),
            None => {
                self.of_type != Name::UNKNOWN
                    && type_of(object).is_some_and(|it| it.is(self.of_type))
            }
        }
    }
}

impl<'r> Register<'r> {
    pub(super) fn is_about(&self, object: Instance) -> bool {
        self.entities.is_empty() || self.entities.iter().any(|entity| entity.covers(object))
    }

    /// The objects that have no reference of a kind, not even through their type, in file order.
    ///
    /// Types and property sets are among them only if an entity asks for them.
    pub(crate) fn objects_without(&self, kind: ReferenceKind) -> Vec<Instance<'r>> {
        let references = self.model.references().filter(|it| it.kind() == kind);
        let served = HashSet::from_iter(
            references.flat_map(|it| it.attachments()).map(|it| it.object.handle()),
        );
        let root = if self.entities.is_empty() { e::IfcObject } else { e::IfcRoot };
        let mut objects = self.model.all_of(self.model.schema().family(root));
        objects.retain(|&it| {
            !it.is(e::IfcRelationship) && self.is_about(it) && !served.contains(&it.handle())
        });
        objects
    }
}
