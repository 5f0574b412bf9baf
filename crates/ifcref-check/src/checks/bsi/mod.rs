//! Runs the rules of buildingSMART's Validation Service, which are in [`book`].

mod book;
mod definition;
mod geometry;
mod run;
mod tables;

use ifcref_model::{Instance, prelude::*};
use ifcref_schema::{Name, NameSet, Release};

pub(crate) use self::book::file::{OFFICIAL_SCHEMA, REFUSED_SYNTAX};
use self::{
    definition::{Check, Rule},
    run::{Run, Shared},
};
use crate::{
    Background, Code, Draft, FindingExt, SelectorExt, Severity,
    checks::structure::codes::{DUPLICATE_MEMBER, GLOBAL_ID, WIDTH},
    code::Kind,
    damage::damage,
    family::{Block, Context, Family, Gathered, Visitor},
    limits::LIMIT_RULE,
    sink::Sink,
    words,
};

pub(crate) struct Bsi;

/// `None` for a code of another family.
pub(crate) fn background(code: Code) -> Option<Background> {
    book::rules().find(|rule| rule.code == code).map(|rule| rule.background)
}

impl Family for Bsi {
    fn codes(&self, _release: Release) -> Vec<Code> {
        book::rules().map(|rule| rule.code).collect()
    }

    fn explanations(&self, _release: Release) -> Vec<(Code, String)> {
        let mut all: Vec<_> = book::rules().map(|rule| (rule.code, rule.text.to_owned())).collect();
        all.sort();
        all
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        sink: &mut Sink<'m, '_>,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let Context { model, selection, .. } = context;
        if model.document().source().refusal().is_some() {
            return None;
        }
        let applies = |rule: &&Rule| {
            selection.may_report(rule.code)
                && (matches!(rule.check, Check::File(_)) || model.has_built_in_schema())
                && rule.background.releases.contains(&context.release())
        };
        let rules: Vec<_> = book::rules().filter(applies).collect();
        sink.extend(unreported_damage(context));

        let family_of = |entities: &[Name]| {
            entities
                .iter()
                .fold(NameSet::default(), |all, &entity| all.union(model.schema().family(entity)))
        };
        let (mut by_entity, mut gathered_entities) =
            (vec![Vec::new(); Name::COUNT], NameSet::default());
        for &rule in &rules {
            let entities = match rule.check {
                Check::Each(entities, _) => family_of(entities),
                Check::EachListed(listed, _) => family_of(&listed(context.release())),
                Check::All(entities, _) => {
                    gathered_entities = gathered_entities.union(&family_of(entities));
                    continue;
                }
                Check::File(_) => continue,
            };
            Name::all()
                .filter(|&name| entities.contains(name))
                .for_each(|name| by_entity[usize::from(name.number())].push(rule));
        }
        Some(Box::new(BsiVisitor {
            shared: Shared::new(context),
            rules,
            by_entity,
            gathered_entities,
            gathered: Gathered::new(model),
        }))
    }
}

struct BsiVisitor<'m, 'c> {
    shared: Shared<'m, 'c>,
    rules: Vec<&'static Rule>,
    /// The rules that look at each instance of an entity.
    by_entity: Vec<Vec<&'static Rule>>,
    /// The entities whose instances some rule wants all together.
    gathered_entities: NameSet,
    gathered: Gathered<Instance<'m>>,
}

impl<'m> Visitor<'m> for BsiVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        let has_rules = |name: &Name| !self.by_entity[usize::from(name.number())].is_empty();
        NameSet::from_iter(Name::all().filter(has_rules)).union(&self.gathered_entities)
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink<'m, '_>) {
        let (mut push, mut gathered) = (|draft| sink.push(draft), Vec::new());
        let mut run = Run::new(&self.shared, &mut push);
        for it in block.instances() {
            for rule in &self.by_entity[usize::from(it.entity().number())] {
                if let Check::Each(_, check) | Check::EachListed(_, check) = rule.check {
                    run.code = rule.code;
                    check(it, &mut run);
                    run.report_extreme_coordinates(it);
                }
            }
            if self.gathered_entities.contains(it.entity()) {
                gathered.push(it);
            }
        }
        self.gathered.set(block, gathered);
    }

    fn finish(self: Box<Self>, sink: &mut Sink<'m, '_>) {
        let (mut push, gathered) = (|draft| sink.push(draft), self.gathered.into_vec());
        let mut run = Run::new(&self.shared, &mut push);
        for rule in self.rules {
            run.code = rule.code;
            match rule.check {
                Check::All(entities, check) => check(
                    &Vec::from_iter(gathered.iter().copied().filter(|it| it.is_any(entities))),
                    &mut run,
                ),
                Check::File(check) => check(&mut run),
                Check::Each(..) | Check::EachListed(..) => None,
            };
        }
    }
}

/// Rules pass over what is damaged. Where the checks that report the damage are not selected, this says so instead.
fn unreported_damage<'m>(context: Context<'m, '_>) -> Option<Draft<'m>> {
    let Context { model, selection, .. } = context;
    let is_damage = |code: Code| {
        matches!(code.kind, Kind::Syntax | Kind::Schema | Kind::Limit)
            && code.severity == Severity::Error
            && ![GLOBAL_ID, WIDTH, DUPLICATE_MEMBER].contains(&code)
            && !selection.admits(code, false)
            && !selection.ignores(code)
    };
    let is_selected = |rule: &&Rule| selection.may_report(rule.code);
    let gravest = book::rules()
        .filter(is_selected)
        .map(|rule| rule.code)
        .max_by_key(|code| (code.severity, code.kind))?;
    let selects_all = selection.select.is_empty()
        || selection.select.iter().any(|selector| selector.is_default());
    if selects_all {
        return None;
    }
    let mut found = damage(model, |_| true, is_damage);
    found.retain(|finding| is_damage(finding.code()));
    let first = found.first()?;
    let message = format!(
        "buildingSMART's rules pass over what is damaged, and the model has {} of syntax or schema, such as: {}",
        words::count(found.len(), "error"),
        first.wording().message
    );
    let help = "run `ifcref validate --bsi` without `--select` to list them, and fix those first";
    Some(Draft { undecided: Some(gravest), ..Draft::new(LIMIT_RULE, first.span(), message, help) })
}
