//! Finds the errors that make a model's values untrustworthy, whatever checks are selected.

use ifcref_model::{Instance, Model};

use crate::{
    Code, FileName, Finding, Report, Selection,
    checks::{
        structure::{self, codes},
        syntax,
    },
    sink::Sink,
};

/// With one of these, a reference may have lost a value or an object.
const LOSES_DATA: [Code; 4] = [
    codes::ATTRIBUTE_COUNT,
    syntax::codes::DECIMAL_COMMA,
    codes::MISSING_INSTANCE,
    codes::WRONG_TYPE,
];

/// The errors that can make a list of references incomplete or wrong.
pub fn reference_damage(file: &str, model: &Model) -> Report {
    let keeps = |code| LOSES_DATA.contains(&code);
    let file = FileName::from(file);
    let findings = damage(&file, model, Instance::concerns_references, keeps);
    Report::new(file, model, findings, Vec::new())
}

/// The model's syntax errors, and the structural findings with a kept code on the instances that matter.
pub(crate) fn damage<'m>(
    file: &FileName,
    model: &'m Model<'m>,
    matters: impl Fn(Instance<'m>) -> bool + Sync,
    keeps: impl Fn(Code) -> bool + Sync,
) -> Vec<Finding> {
    let selection = Selection::default();
    let plans = structure::Plans::new(model, &selection);
    let of_block = |number| {
        let mut sink = Sink::new(file, &selection);
        plans.check_values(model.block(number).filter(|&it| matters(it)), &mut sink);
        sink.findings.retain(|finding| keeps(finding.code()));
        sink.findings
    };
    let mut sink = Sink::new(file, &selection);
    sink.extend(syntax::errors(model));
    sink.findings.extend(model.map_blocks(of_block).into_iter().flatten());
    sink.findings
}
