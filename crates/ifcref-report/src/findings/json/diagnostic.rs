//! One finding as JSON.

use ifcref_check::{Counterpart, Finding};
use ifcref_model::{Instance, Model};
use ifcref_spf::Position;

use crate::{
    json::append::{ToJson, append_fields, append_object},
    named::Named,
};

pub(super) struct Diagnostic<'f> {
    code: String,
    severity: &'static str,
    message: String,
    help: String,
    instance: Option<u64>,
    entity: Option<&'f str>,
    attribute: Option<&'static str>,
    found: Option<&'f str>,
    required: Option<&'f str>,
    span: Position,
    element: Option<Named<'f>>,
    fixable: bool,
    specification: Option<usize>,
    counterpart: Option<&'f Counterpart>,
    cause: usize,
}

impl ToJson for Diagnostic<'_> {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            append_fields!(out, self, code, severity, message, help, instance, entity, attribute);
            append_fields!(out, self, found, required, span, element, fixable);
            if self.specification.is_some() {
                append_fields!(out, self, specification);
            }
            if self.counterpart.is_some() {
                append_fields!(out, self, counterpart);
            }
            // It is last so that `renumbered` can find it.
            append_fields!(out, self, cause);
        });
    }
}

impl ToJson for Counterpart {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| {
            out.extend_from_slice(b",\"path\":");
            self.file.append(out);
            append_fields!(out, self, line, instance);
        });
    }
}

impl ToJson for Position {
    fn append(&self, out: &mut Vec<u8>) {
        append_object(out, |out| append_fields!(out, self, start, end, line, column));
    }
}

impl<'f> Diagnostic<'f> {
    pub(super) fn new(
        model: &'f Model,
        finding: &'f Finding,
        span: Position,
        cause: usize,
    ) -> Self {
        let [instance, element] =
            [finding.instance(), finding.element()].map(|it| Some(model.at(it?.handle)));
        Self {
            code: finding.code().to_string(),
            severity: finding.severity().as_str(),
            message: finding.message(),
            help: finding.help(),
            instance: instance.map(Instance::id),
            entity: instance.map(Instance::entity_name).filter(|name| !name.is_empty()),
            attribute: finding.attribute(),
            found: finding.found(),
            required: finding.required(),
            span,
            element: element.map(Named::new),
            fixable: finding.is_fixable(),
            specification: finding.origin().map(|origin| origin.specification),
            counterpart: finding.counterpart(),
            cause,
        }
    }
}

/// Gives a written finding another cause.
pub(super) fn renumbered(written: &[u8], cause: usize) -> Vec<u8> {
    let end = written.iter().rposition(|&byte| byte == b':').map_or(0, |colon| colon + 1);
    [&written[..end], format!("{cause}}}").as_bytes()].concat()
}
