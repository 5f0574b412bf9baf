//! Compares what belongs to no object: units, contexts, the map conversion, styles and the properties of materials.

use ifcref_model::{Instance, Model};
use ifcref_schema::{Name, a, e};
use ifcref_words::bare;

use super::{
    Aspect, Change, ChangeKind, Detail,
    content::{Versions, context_label},
    facts::unequal,
};

/// `millimetre`, `foot`, `EUR`
pub(super) fn unit_name(it: Instance) -> String {
    let own = |it: Instance| match it.is(e::IfcSIUnit) {
        true => (bare(it.get(a::Prefix)) + &bare(it.get(a::Name))).to_lowercase().replace('_', " "),
        false => bare(it.get_any(&[a::Name, a::Currency])),
    };
    let power = |it: Instance| {
        Some(format!("{}^{}", own(it.get(a::Unit).instance()?), bare(it.get(a::Exponent))))
    };
    let mut powers = Vec::from_iter(it.get(a::Elements).instances().filter_map(power));
    powers.sort();
    if powers.is_empty() { own(it) } else { powers.join(" ") }
}

fn units<'m>(model: &'m Model<'m>) -> Vec<(String, Instance<'m>)> {
    let all = model
        .project()
        .into_iter()
        .flat_map(|it| it.get(a::UnitsInContext).get(a::Units).instances());
    let name = |it: Instance| match bare(it.get(a::UnitType)) {
        kind if kind.is_empty() => "currency".to_owned(),
        kind => kind.to_lowercase().replace("unit", " unit"),
    };
    all.map(|it| (name(it), it)).collect()
}

impl<'m> Versions<'m> {
    pub(crate) fn unit_changes(&self) -> Vec<Detail> {
        let found = unequal(self.models.map(units), |it| self.difference(it).is_none()).into_iter();
        found.map(|(name, it)| self.worded(Aspect::Attribute, &name, it, unit_name)).collect()
    }

    pub(super) fn resources(&self) -> Vec<Change> {
        let (mut changes, details) = (Vec::new(), self.unit_changes());
        let assignment =
            self.models.iter().rev().find_map(|it| it.project()?.get(a::UnitsInContext).instance());
        changes.extend(
            assignment
                .filter(|_| !details.is_empty())
                .map(|it| Change::of(ChangeKind::Changed, it, details)),
        );

        changes.extend(self.all_of(e::IfcRepresentationContext, context_label));
        changes.extend(self.all_of(e::IfcCoordinateOperation, |_| String::new()));
        // These come and go with the elements that use them.
        let styles = self.all_of(e::IfcSurfaceStyle, |it| bare(it.get(a::Name)));
        // A style that is defined outside the model, or a texture, is told as a reference.
        let is_own = |it: &Detail| {
            !["IfcExternallyDefined", "IfcImageTexture"].iter().any(|part| it.name.contains(part))
        };
        changes.extend(
            styles.into_iter().filter(|it| it.name.is_some() && it.details.iter().any(is_own)),
        );
        let materials = self.models.map(|it| it.all_of(it.schema().family(e::IfcMaterial)));
        let of_material = |pair| {
            let mut details = Vec::new();
            self.properties(pair, &mut details);
            details
        };
        let named = materials.map(|all| all.into_iter().map(|it| (it.name(), it)).collect());
        for (_, found) in unequal(named, |it| of_material(it).is_empty()) {
            changes.extend(
                found[0].zip(found[1]).map(|(old, new)| {
                    Change::of(ChangeKind::Changed, new, of_material([old, new]))
                }),
            );
        }
        changes
    }

    /// The changes among the instances of an entity, which are known by their `label`.
    fn all_of(&self, entity: Name, label: impl Fn(Instance) -> String) -> Vec<Change> {
        let details = |pair| {
            let mut details = Vec::new();
            self.attributes(pair, Aspect::Attribute, &mut details);
            details
        };
        let lists = self.models.map(|it| {
            it.all_of(it.schema().family(entity)).into_iter().map(|it| (label(it), it)).collect()
        });
        let change = |(name, found): (String, [Option<Instance<'m>>; 2])| {
            let change = match found {
                [Some(old), Some(new)] => Change::of(ChangeKind::Changed, new, details([old, new])),
                [Some(old), None] => Change::of(ChangeKind::Removed, old, Vec::new()),
                [None, new] => Change::of(ChangeKind::Added, new?, Vec::new()),
            };
            Some(Change { name: Some(name).filter(|it| !it.is_empty()), ..change })
        };
        unequal(lists, |pair| self.are_twins(pair) || details(pair).is_empty())
            .into_iter()
            .filter_map(change)
            .collect()
    }
}
