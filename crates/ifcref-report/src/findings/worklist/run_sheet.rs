//! The sheet that says what was checked, when, against what, and with which verdicts.

use std::io;

use ifcref_table::{Cell, Sheet};
use ifcref_words::{count, joined};

use crate::{
    Run, Summary,
    findings::specifications::{elements, word},
};

pub(super) fn of(run: &Run, summary: &Summary, left_out: &[String]) -> io::Result<Sheet> {
    let mut sheet = Sheet::new("Run", ["what", "name", "model", "verdict", "detail"])?;
    let mut add = |row: [&str; 5]| sheet.push(row.map(Cell::from));
    add(["date", &run.date(), "", "", ""])?;
    add(["version", concat!("ifcref ", env!("CARGO_PKG_VERSION")), "", "", ""])?;
    let whole = if run.is_delivery { "delivery" } else { "run" };
    add([whole, "", "", summary.verdict(), &summary.for_a_modeller()])?;
    left_out.iter().try_for_each(|sentence| add(["left out", "", "", "", sentence]))?;
    for model in &summary.models {
        let hidden = (model.hidden > 0).then(|| format!("{} hidden by the baseline", model.hidden));
        let counts = [count(model.errors, "error"), count(model.warnings, "warning")];
        let counts = joined(counts.into_iter().chain(hidden), "and");
        add([
            "model",
            "",
            &model.path,
            model.verdict(),
            model.failure.as_ref().unwrap_or(&counts),
        ])?;
    }
    for model in &summary.models {
        for it in model.service.iter().flat_map(|verdict| verdict.parts()) {
            let what = "expected of the Validation Service";
            add([
                what,
                it.part.as_str(),
                &model.path,
                it.status.as_str(),
                &count(it.findings, "finding"),
            ])?;
        }
    }
    for of_file in summary.specifications.by_file() {
        let passed = of_file.iter().filter(|total| total.passes()).count();
        let detail = format!("{passed} of {} passed", count(of_file.len(), "specification"));
        add([
            "IDS file",
            &of_file[0].first().file.path,
            "",
            word(passed == of_file.len()),
            &detail,
        ])?;
        for total in of_file {
            let name = &total.first().specification().name;
            add(["specification", name, "", word(total.passes()), &total.elements()])?;
            for (&model, result) in total.0.iter().filter(|_| summary.models.len() > 1) {
                let model = &summary.models[model].path;
                let verdict = if result.applicable == 0 && result.passes() {
                    ""
                } else {
                    word(result.passes())
                };
                add(["specification in a model", name, model, verdict, &elements(result)])?;
            }
        }
    }
    Ok(sheet)
}
