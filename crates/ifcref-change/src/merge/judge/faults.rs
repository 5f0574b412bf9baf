//! Faults of the schema that the result has and neither side had.

use std::path::Path;

use foldhash::{HashMap, HashSet};
use ifcref_check::{Code, Finding, Key, Keys, Report, Request, Selection, Severity, check};
use ifcref_model::{Instance, Model};

use super::{Judge, records::aspect_of_record};
use crate::{
    Aspect,
    diff::aspect_of,
    merge::{
        Side,
        facet::{Facet, parts_of, pin_tie},
        graph::Node,
        text::Text,
    },
};

/// A kind of fault, in an attribute of an instance.
type Place = (Code, Option<Node>, Option<&'static str>);

#[derive(Default)]
pub(super) struct Faults {
    /// Those of each side that has been checked. An edit may change a fault's place or its key, but seldom both.
    known: Vec<(HashSet<Place>, HashSet<Key>)>,
    /// How often each new one has been met, and for which side it was decided.
    attempts: HashMap<Place, (usize, Side)>,
}

fn errors(model: &Model) -> Report {
    let ignore = ["header", "syntax", "ref", "link", "limit"]
        .map(|it| it.parse().expect("it is a family of codes"));
    let mut report = check(
        model,
        Request::new("", &Selection { ignore: ignore.into(), ..Selection::default() }),
    );
    report.findings.retain(|it| it.severity() == Severity::Error);
    report
}

fn keys<'m>(model: &'m Model<'m>, report: &Report) -> Vec<Key> {
    let mut keys = Keys::new(Path::new(""), model, None, report);
    report.findings.iter().map(|it| keys.of(it)).collect()
}

fn place(finding: &Finding, node: impl Fn(u64) -> Option<Node>) -> Place {
    (finding.code(), finding.instance().and_then(|it| node(it.id)), finding.attribute())
}

impl<'m> Judge<'_, 'm> {
    /// Pins what has a new fault, and says whether there is any.
    pub(in crate::merge) fn settle_faults<'r>(
        &mut self,
        result: &'r Model<'r>,
        text: &Text,
    ) -> bool {
        let (graph, report) = (self.graph, errors(result));
        let places = report.findings.iter().map(|it| place(it, |id| text.node(graph, id)));
        let mut new = Vec::from_iter(report.findings.iter().zip(places).zip(keys(result, &report)));
        for side in Side::BOTH {
            if new.is_empty() {
                break;
            }
            if self.faults.known.len() == side as usize {
                let (model, report) = (graph.model(side), errors(graph.model(side)));
                let places = report
                    .findings
                    .iter()
                    .map(|it| place(it, |id| Some(graph.node(model.instance(id)?))));
                self.faults
                    .known
                    .push((places.collect(), keys(model, &report).into_iter().collect()));
            }
            let (places, keys) = &self.faults.known[side as usize];
            new.retain(|((_, place), key)| !places.contains(place) && !keys.contains(key));
        }
        for &((finding, place), _) in &new {
            let others = finding.related().filter_map(|it| result.instance_at(it.span.start));
            let others = others.filter_map(|it| text.node(graph, it.id()));
            self.settle_fault(finding, place, &Vec::from_iter(place.1.into_iter().chain(others)));
        }
        !new.is_empty()
    }

    /// Each time that a fault is met again, more of what is around it is pinned.
    fn settle_fault(&mut self, finding: &Finding, place: Place, involved: &[Node]) {
        let (graph, Some(node)) = (self.graph, place.1) else { return };
        let (attempts, winner) = self.faults.attempts.get(&place).copied().unwrap_or_else(|| {
            let it = graph.first(node);
            let position = finding.attribute().and_then(|name| it.position(name));
            let values = position.map(|at| self.described(node, Some(at)).1).unwrap_or_default();
            let is_of_ties = it.is_object() && position.is_none() && finding.attribute().is_some();
            let aspect = if is_of_ties { Aspect::Relationship } else { aspect_of_record(it) };
            let detail = format!("together they break {}: {}", finding.code(), finding.statement());
            self.covered.insert(self.element_of(node));
            (0, self.report(self.element_of(node), aspect, detail, values))
        });
        let pinned = self.pins.count();
        for attempt in attempts..3 {
            self.faults.attempts.insert(place, (attempt + 1, winner));
            involved.iter().for_each(|&node| match attempt {
                0 => self.pins.pin_record(node, winner),
                1 => {
                    let parts =
                        graph.at(node, winner).into_iter().flat_map(|it| graph.roles.held(it));
                    parts_of(graph, parts)
                        .into_iter()
                        .for_each(|it| self.pins.pin_record(it, winner));
                }
                _ => self.pin_element(self.element_of(node), winner),
            });
            if self.pins.count() > pinned {
                break;
            }
        }
    }

    fn pin_element(&mut self, element: Node, side: Side) {
        let graph = self.graph;
        let holders = graph.versions(element).into_iter().flatten().flat_map(Instance::referrers);
        let relationships =
            Vec::from_iter(holders.map(|it| it.1).filter(|&it| graph.roles.relating(it).is_some()));
        let own = [Aspect::Entity, Aspect::Placement, Aspect::Shape].into_iter();
        for aspect in
            own.chain(relationships.iter().map(|&it| aspect_of(it))).collect::<HashSet<_>>()
        {
            self.settle(element, Facet::Whole(aspect), side);
        }
        for it in relationships
            .into_iter()
            .filter(|&it| graph.roles.relating(it).is_some_and(|it| graph.node(it) == element))
        {
            let related = graph.roles.anchor(it).into_iter().flat_map(|it| it.instances());
            related.for_each(|end| pin_tie(graph, it, graph.node(end), side, &mut self.pins));
        }
        self.covered.insert(element);
    }

    /// Gives up on merging, and takes one side as it is.
    pub(in crate::merge) fn take_one_side(&mut self) {
        let (decided, model) = (self.preferences.others, self.graph.model(Side::Ours));
        let side = decided.unwrap_or(Side::Ours);
        let detail = format!(
            "no valid model with the edits of both sides was found, so the result is all {}",
            side.as_str()
        );
        let whole =
            model.project().or_else(|| Some(self.graph.first(*self.graph.touched().first()?)));
        self.conflicts.iter_mut().for_each(|it| it.decided = decided);
        self.conflicts.extend(whole.map(|it| {
            crate::Conflict::new(it, Aspect::Relationship, detail, Default::default(), decided)
        }));
        self.pins.pin_everything(side);
    }
}
