//! Checks that each instance has the shape that its entity declares: its values and the rules of
//! their types, the number of its referrers, and its unique attributes.

pub(crate) mod codes;
mod fast_path;
mod inverses;
mod messages;
mod plans;
mod record;
mod repeats;
mod type_rules;
mod unique;
mod values;
mod whole_reals;

use ifcref_model::Model;
use ifcref_schema::{Name, NameSet, Release, Schema, Type};

pub(crate) use self::{
    messages::global_id as global_id_finding, plans::Plans, record::has_faulty_value,
    values::is_global_id,
};
use self::{type_rules::rules_of_type, whole_reals::WholeReals};
use crate::{
    Code,
    checks::syntax,
    code::Kind,
    family::{Block, Context, Family, PerBlock, Visitor, explanations_of},
    sink::Sink,
    words,
};

pub(crate) struct Structure;

impl Family for Structure {
    fn codes(&self, release: Release) -> Vec<Code> {
        let mut all: Vec<_> = codes::EXPLAINED.iter().map(|&(code, _)| code).collect();
        // Only the schema shows these two faults of syntax.
        all.extend([syntax::codes::DECIMAL_COMMA, syntax::codes::INTEGER_FOR_REAL]);
        for name in Name::all() {
            match Schema::of(release).declared(name) {
                Some(Type::Entity(entity)) => all.extend(
                    entity.unique_rules.iter().map(|rule| Code::of_unique_rule(name, rule.label)),
                ),
                Some(Type::Defined(kind)) => {
                    all.extend(kind.rules.iter().map(|label| Code::of_rule(name, label)))
                }
                _ => {}
            }
        }
        all
    }

    fn explanations(&self, release: Release) -> Vec<(Code, String)> {
        let mut all = explanations_of(codes::EXPLAINED);
        for name in Name::all() {
            match Schema::of(release).declared(name) {
                Some(Type::Entity(entity)) => all.extend(entity.unique_rules.iter().map(|rule| {
                    let attributes = words::joined(rule.attributes, "and");
                    (
                        Code::of_unique_rule(name, rule.label),
                        format!("No two instances have the same {attributes}."),
                    )
                })),
                Some(Type::Defined(kind)) => all.extend(rules_of_type(kind).map(|(code, rule)| {
                    (code, format!("A value of this type must {}.", rule.requirement()))
                })),
                _ => {}
            }
        }
        all
    }

    fn start<'m: 'c, 'c>(
        &self,
        context: Context<'m, 'c>,
        _sink: &mut Sink,
    ) -> Option<Box<dyn Visitor<'m> + 'c>> {
        let Context { model, selection, .. } = context;
        let is_about_values =
            |code: &Code| *code != codes::INVERSE_COUNT && code.kind != Kind::UniqueRule;
        let checks_values = self
            .codes(context.release())
            .into_iter()
            .filter(is_about_values)
            .any(|code| selection.may_report(code));
        Some(Box::new(StructureVisitor {
            model,
            plans: Plans::new(model, selection),
            checks_values,
            whole_reals: PerBlock::new(model),
            keys: PerBlock::new(model),
        }))
    }
}

struct StructureVisitor<'m, 'c> {
    model: &'m Model<'m>,
    plans: Plans<'m, 'c>,
    checks_values: bool,
    whole_reals: PerBlock<WholeReals>,
    keys: PerBlock<unique::Key>,
}

impl<'m> Visitor<'m> for StructureVisitor<'m, '_> {
    fn entities(&self) -> NameSet {
        Name::all().collect()
    }

    fn visit(&self, block: Block<'m, '_>, sink: &mut Sink) {
        let (mut whole_reals, mut keys) = (WholeReals::default(), Vec::new());
        // It wants every entity, which spares the test for each instance.
        for it in self.model.block(block.number) {
            let plan = self.plans.plan(it);
            if self.checks_values {
                self.plans.check_record(it, plan, &mut whole_reals, sink);
            }
            let Some(plan) = plan else { continue };
            plan.inverses.check(it, sink);
            if !plan.unique_rules.is_empty() {
                unique::add_keys(it, &plan.unique_rules, &mut keys);
            }
        }
        self.whole_reals.set(block, vec![whole_reals]);
        self.keys.set(block, keys);
    }

    fn finish(self: Box<Self>, sink: &mut Sink) {
        let mut whole_reals = WholeReals::default();
        self.whole_reals.into_vec().into_iter().for_each(|more| whole_reals.append(more));
        sink.extend(whole_reals.finding());
        sink.extend(unique::repeats(self.model, self.keys.into_vec()));
    }
}
