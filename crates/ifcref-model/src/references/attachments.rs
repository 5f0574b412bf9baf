//! What in the model a reference is attached to.

use foldhash::HashSet;
use ifcref_schema::{a, e};

use super::{assets, entry::Form, reading, reference::Reference};
use crate::{Instance, instance::distinct};

/// An object that has a [`Reference`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attachment<'m> {
    /// The object.
    pub object: Instance<'m>,
    /// The type from which it has the reference, if it does not have it itself.
    pub via_type: Option<Instance<'m>>,
}

impl<'m> Reference<'m> {
    /// The objects that it is associated with, each once: the standard's DocumentRefForObjects and its kin.
    pub fn objects(self) -> Vec<Instance<'m>> {
        let model = self.instance.model;
        match self.form() {
            Some(Form::Asset { set, .. }) => return distinct(assets::drawings(model.at(set))),
            Some(Form::PartFile { .. }) => {
                let products = model.indirect.products.get(&self.instance.handle);
                return distinct(products.into_iter().flatten().map(|&product| model.at(product)));
            }
            _ => {}
        }
        let attributes = [a::RelatingDocument, a::RelatingClassification, a::RelatingLibrary];
        let relationships =
            self.instance.referrers().filter(|(attribute, _)| attributes.contains(attribute));
        distinct(
            relationships
                .flat_map(|(_, relationship)| relationship.get(a::RelatedObjects).instances()),
        )
    }

    /// Its [`objects`](Self::objects), then the occurrences of those that are types.
    pub fn attachments(self) -> Vec<Attachment<'m>> {
        let objects = self.objects();
        let direct = objects.iter().map(|&object| Attachment { object, via_type: None });
        let inherited = objects.iter().flat_map(|&kind| {
            let typings = kind.referred_by(e::IfcRelDefinesByType, a::RelatingType);
            let occurrences = typings.flat_map(|typing| typing.get(a::RelatedObjects).instances());
            occurrences.map(move |object| Attachment { object, via_type: Some(kind) })
        });
        let mut seen = HashSet::default();
        direct.chain(inherited).filter(|attachment| seen.insert(attachment.object.handle)).collect()
    }

    /// The materials, properties and other resources that it tags, each once: the standard's ExternalReferenceForResources.
    pub fn resources(self) -> Vec<Instance<'m>> {
        let relationships =
            self.instance.referred_by(e::IfcExternalReferenceRelationship, a::RelatingReference);
        distinct(
            relationships
                .flat_map(|relationship| relationship.get(a::RelatedResourceObjects).instances()),
        )
    }

    /// What else uses it, each once: the styles that it defines, the materials that it classifies, and so on.
    pub fn users(self) -> Vec<Instance<'m>> {
        let mut users = Vec::new();

        for (entity, attribute, stands_for) in reading::USES {
            for holder in self.instance.referred_by(entity, attribute) {
                let before = users.len();
                match stands_for {
                    Some(subject) => users.extend(holder.get(subject).instances()),
                    None => users.extend(holder.referred_by(e::IfcSurfaceStyle, a::Styles)),
                }
                if users.len() == before {
                    users.push(holder);
                }
            }
        }
        distinct(users.into_iter())
    }
}
