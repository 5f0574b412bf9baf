//! An instance, as a row or a finding mentions it.

use std::borrow::Cow;

use ifcref_model::Instance;
use serde::Serialize;

use crate::json::append::{ToJson, append_fields, append_object};

#[derive(Clone, Serialize)]
pub(crate) struct Named<'m> {
    pub(crate) id: u64,
    pub(crate) entity: &'m str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) global_id: Option<Cow<'m, str>>,
    pub(crate) name: Option<Cow<'m, str>>,
}

impl<'m> Named<'m> {
    pub(crate) fn new(instance: Instance<'m>) -> Self {
        Self {
            id: instance.id(),
            entity: instance.entity_name(),
            global_id: instance.global_id(),
            name: instance.name(),
        }
    }

    pub(crate) fn all(instances: Vec<Instance<'m>>) -> Vec<Self> {
        instances.into_iter().map(Self::new).collect()
    }
}

impl ToJson for Named<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            append_fields!(out, self, id, entity);
            if self.global_id.is_some() {
                append_fields!(out, self, global_id);
            }
            append_fields!(out, self, name);
        });
    }
}

/// `IfcWall #12 North`
impl std::fmt::Display for Named<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} #{}", self.entity, self.id)?;
        self.name.iter().filter(|name| !name.is_empty()).try_for_each(|name| write!(f, " {name}"))
    }
}
