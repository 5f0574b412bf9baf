//! A finding as somebody sees it who must put it right: the element, where that is, and the values without quotes.

use std::borrow::Cow;

use foldhash::HashMap;
use ifcref_check::{Finding, Origin};
use ifcref_model::{
    Instance, Value,
    views::{properties, structure},
};
use ifcref_words::quoted;

use super::Checked;

pub(crate) struct Task<'c> {
    /// The one object that it is about, or else the instance at fault.
    pub(crate) element: Option<Instance<'c>>,
    pub(crate) its_type: Option<Cow<'c, str>>,
    pub(crate) storey: Option<Cow<'c, str>>,
    pub(crate) found: Option<Cow<'c, str>>,
}

impl<'c> Task<'c> {
    pub(crate) fn new(checked: &Checked<'c>, finding: &'c Finding) -> Self {
        let (model, mut objects) = (checked.model, finding.objects(checked.model));
        let at_fault = || Some(model.at(finding.element().or(finding.instance())?.handle));
        let element = objects.next().filter(|_| objects.next().is_none()).or_else(at_fault);
        // A message shortens a long text, and the model has all of it.
        let whole_text = |found: &str| {
            let start = finding.span().start;
            let record = model.instance_at(start)?.record();
            Value::new(model, record.value_at(start)?).text().filter(|text| quoted(text) == found)
        };
        let found = |found: &'c str| {
            found
                .ends_with("…\"")
                .then(|| whole_text(found))
                .flatten()
                .unwrap_or(bare(found).into())
        };
        Self {
            element,
            its_type: element.and_then(properties::type_of).and_then(Instance::name),
            storey: element.and_then(structure::storey).and_then(Instance::name),
            found: finding.found().map(found),
        }
    }
}

/// A value without its quotes, unless it is a list of several.
fn bare(value: &str) -> &str {
    let inner = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner
        .filter(|inner| ["\", \"", "\" and \"", "\" or \""].iter().all(|gap| !inner.contains(gap)))
        .unwrap_or(value)
}

/// What the findings of one model require, with none of an IDS's allowed values left out.
#[derive(Default)]
pub(crate) struct Requirements(HashMap<Origin, Option<[String; 2]>>);

impl Requirements {
    pub(crate) fn of<'r>(&'r mut self, checked: &Checked, finding: &'r Finding) -> Option<&'r str> {
        let required = finding.required()?;
        let allowed = finding.origin().and_then(|origin| {
            let specification = checked.report.specifications[origin.specification].specification();
            let read = || specification.requirements[origin.requirement?].facet.allowed_values();
            self.0.entry(origin).or_insert_with(read).as_ref()
        });
        Some(bare(
            allowed.filter(|[short, _]| short == required).map_or(required, |[_, whole]| whole),
        ))
    }
}
