//! Merges the work of two sides on one model.
//!
//! The instances of the three versions are matched into one `graph`. The `assembly` merges them record by record, and `text`
//! makes edits of ours from that. The `judge` finds the conflicts and `pins` each for one side, and the result is assembled
//! again until the judge finds nothing more in it.

mod assembly;
mod comments;
mod conflict;
mod delta;
mod facet;
mod graph;
mod judge;
mod matching;
mod order;
mod pins;
mod reach;
mod record;
mod refusal;
mod roles;
mod text;

use ifcref_model::{Model, ReadOptions};
use ifcref_spf::{Rewrite, Source};

use self::{assembly::Assembly, graph::Graph, judge::Judge, text::Text};
pub use self::{
    conflict::{Conflict, Preferences, Side, Version},
    refusal::{MergeError, write_error},
};

/// How often the result is assembled and checked before one side is taken as it is. Few merges need more than two.
const ROUNDS: usize = 12;

/// A valid model, and the conflicts that were met on the way to it.
pub struct Merged<'m> {
    /// Ours, with the changes of theirs.
    pub rewrite: Rewrite<'m>,
    /// By entity, name and GlobalId.
    pub conflicts: Vec<Conflict>,
    /// The GlobalIds that a preference names, and that are in no conflict.
    pub idle_preferences: Vec<String>,
}

/// Without a `base`, both sides added the model.
pub fn merge<'m>(
    base: Option<&Model>,
    ours: &'m Model<'m>,
    theirs: &Model,
    preferences: &Preferences,
) -> Result<Merged<'m>, MergeError> {
    refusal::ensure_mergeable(base, ours, theirs)?;
    let mut options = ReadOptions::default();
    options.release = ours.release();
    let nothing = Source::from_bytes("ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    let empty = Model::read_with(&nothing, options);
    let graph = Graph::new([base.unwrap_or(&empty), ours, theirs]);
    refusal::ensure_same_units(&graph)?;

    let rewritten =
        |text: &Text| ours.rewrite(text.edits.clone()).map_err(MergeError::of(Version::Ours));
    let mut judge = Judge::new(&graph, preferences);
    for _ in 0..ROUNDS {
        let assembly = Assembly::new(&graph, &judge.pins);
        if judge.pins_more(|it| it.settle_clashes(&assembly)) {
            continue;
        }
        let text = Text::new(&graph, &assembly)?;
        let rewrite = rewritten(&text)?;
        let source = Source::from_bytes(Vec::from_iter(rewrite.pieces()).concat());
        let result = Model::read_with(&source, options);
        let mut is_faulty = result.is_damaged();
        let is_amended = judge.pins_more(|it| it.verify_changes(&result, &text))
            || judge.pins_more(|it| it.settle_removed_records(&assembly))
            || judge.pins_more(|it| is_faulty |= it.settle_faults(&result, &text));
        match (is_amended, is_faulty) {
            (true, _) => {}
            (false, true) => break,
            (false, false) => return Ok(judge.conclude(rewrite)),
        }
    }
    judge.take_one_side();
    let rewrite = rewritten(&Text::new(&graph, &Assembly::new(&graph, &judge.pins))?)?;
    Ok(judge.conclude(rewrite))
}
