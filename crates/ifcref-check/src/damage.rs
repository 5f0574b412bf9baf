//! Tells whether a list of a model's references can be trusted.

use ifcref_model::{Model, prelude::*};

use crate::{
    Code, Report, Selection,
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
pub fn reference_damage<'m>(model: &'m Model<'m>) -> Report<'m> {
    let selection = Selection::default();
    let plans = structure::Plans::new(model, &selection);
    let of_block = |number| {
        let mut sink = Sink::new(model, &selection);
        plans.check_values(model.block(number).filter(|it| it.concerns_references()), &mut sink);
        sink.findings.retain(|finding| LOSES_DATA.contains(&finding.code()));
        sink.findings
    };
    let mut sink = Sink::new(model, &selection);
    sink.extend(syntax::errors(model));
    sink.findings.extend(model.map_blocks(of_block).into_iter().flatten());
    Report::new(model, sink.findings, None)
}
