//! An IFC file whose classification references are the codes of a system.

use foldhash::HashMap;
use ifcref_model::{Instance, Model, Reference, limits, views::classifications};
use ifcref_schema::{NameSet, a, e};
use ifcref_spf::{Encoding, Source};

use super::{Entry, System};

pub(super) const LOOKED_FOR: &str =
    "an IFC library needs an IfcClassificationReference with an Identification for each code";

/// `None` if it is no STEP file.
pub(super) fn read(bytes: &[u8], encoding: Option<&str>) -> Option<Result<Vec<System>, String>> {
    let encoding = encoding.and_then(Encoding::for_label);
    let source =
        encoding.into_iter().fold(Source::from_bytes(bytes), Source::with_fallback_encoding);
    source.refusal().is_none().then(|| systems(&Model::read(&source)))
}

fn systems(model: &Model) -> Result<Vec<System>, String> {
    if model.document().is_cut_short() {
        return Err("it is cut short, so codes may be missing".to_owned());
    }
    let named = |it: Instance| System { name: it.name().map(Into::into), entries: Vec::new() };
    let declared = model.all_of(&NameSet::from_iter([e::IfcClassification]));
    let places = HashMap::from_iter(declared.iter().map(|it| it.handle()).zip(0..));
    let mut systems =
        Vec::from_iter(declared.iter().copied().map(named).chain([System::default()]));
    // Published libraries have damaged records, whose way to their system may be lost.
    let of_strays = if declared.len() == 1 { 0 } else { declared.len() };
    let mut add = |system: Option<Instance>, code: &str, title: &str| {
        let place = system.and_then(|it| places.get(&it.handle()).copied());
        systems[place.unwrap_or(of_strays)].entries.extend(Entry::new(code, title));
    };
    for it in model.all_of(&NameSet::from_iter([e::IfcClassificationReference])) {
        // They have too few values as well, so the code and the title are taken by their places.
        let mut texts = it.values().skip(1).map(|value| value.text().unwrap_or_default());
        let system = Reference::direct(it).and_then(Reference::system).map(|it| it.instance());
        add(system, &texts.next().unwrap_or_default(), &texts.next().unwrap_or_default());
    }
    for it in model.all_of(&NameSet::from_iter([e::IfcClassificationItem])) {
        let above = classifications::lineage(it).take(limits::CLASSIFICATION_PATH);
        let system = above.filter_map(|it| it.get(a::ItemOf).instance()).next();
        let texts = [classifications::code(it), it.get(a::Title)];
        let [code, title] = texts.map(|value| value.text().unwrap_or_default());
        add(system, &code, &title);
    }
    Ok(systems)
}
