//! Finds the comments that theirs has added or reworded.

use foldhash::{HashMap, HashSet};
use ifcref_spf::Span;

use super::{
    Version,
    graph::{Graph, Node},
};

/// What theirs did to the comments before one instance.
#[derive(Default)]
pub(super) struct Comments {
    /// As theirs has them.
    pub(super) added: Vec<Span>,
    /// Those of ours whose place they take.
    pub(super) replaced: Vec<Span>,
}

/// A comment that theirs merely lacks stays, since most programs drop all comments when they save.
pub(super) fn of_theirs(graph: &Graph) -> HashMap<Node, Comments> {
    let (theirs, mut found) = (read(graph, Version::Theirs), HashMap::<_, Comments>::default());
    if theirs.is_empty() {
        return found;
    }
    let [base, ours] = [Version::Base, Version::Ours].map(|it| read(graph, it));
    let [in_base, in_ours, in_theirs] =
        [&base, &ours, &theirs].map(|all| HashSet::from_iter(all.iter().map(|it| &it.words)));
    for it in
        theirs.iter().filter(|it| !in_base.contains(&it.words) && !in_ours.contains(&it.words))
    {
        found.entry(it.before).or_default().added.push(it.span);
    }
    for it in ours.iter().filter(|it| in_base.contains(&it.words) && !in_theirs.contains(&it.words))
    {
        found.entry(it.before).and_modify(|comments| comments.replaced.push(it.span));
    }
    found
}

struct Comment {
    span: Span,
    /// Its text without spaces and line ends.
    words: Vec<u8>,
    before: Node,
}

fn read(graph: &Graph, version: Version) -> Vec<Comment> {
    let model = graph.model(version);
    let comment = |(span, next): (Span, usize)| {
        let text = model.document().text()[span.range()].iter().copied();
        let words = text.filter(|it| !it.is_ascii_whitespace()).collect();
        Some(Comment { span, words, before: graph.node(model.instance_at(next)?) })
    };
    model.document().comments().into_iter().filter_map(comment).collect()
}
