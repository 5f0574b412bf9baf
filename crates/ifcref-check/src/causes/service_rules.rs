//! For each of buildingSMART's rules, where a breach is put right, and what to call many of them.

use ifcref_words::FixIn::{self, ExportSettings, Exporter, Model};

use crate::Code;

/// By label. A rule on what a user chooses is for the model or the settings, and one on how a program writes that
/// down is for the exporter.
const RULES: &[(&str, FixIn, &str)] = &[
    ("ALB002", Exporter, "Alignments or layouts have parts of the wrong kind"),
    ("ALB003", Exporter, "Alignments nest what does not belong in them"),
    ("ALB004", Exporter, "Alignments are not a part of the project"),
    ("ALB010", Model, "Alignments have no referent"),
    ("ALB012", Exporter, "Vertical segments have a radius that does not suit their kind"),
    ("ALB015", Exporter, "Layouts lack the closing segment of length zero"),
    (
        "ALB021",
        Exporter,
        "The curves of alignments do not have the heights or cant of their layouts",
    ),
    ("ALB022", Exporter, "Layouts and their curves differ in their number of segments"),
    ("ALB023", Exporter, "Segments are drawn with another curve than their design names"),
    ("ALB030", Exporter, "Alignments have no local placement"),
    ("ALB031", Exporter, "Alignments have the wrong set of layouts"),
    ("ALB032", Exporter, "Alignments share a horizontal layout in the wrong way"),
    ("ALS004", Exporter, "Alignment segments have the wrong kind of representation"),
    ("ALS005", Exporter, "Alignments have the wrong kind of representation"),
    ("ALS006", Exporter, "Horizontal layouts have the wrong kind of representation"),
    ("ALS007", Exporter, "Vertical layouts have the wrong kind of representation"),
    ("ALS008", Exporter, "Cant layouts have the wrong kind of representation"),
    ("ALS010", Exporter, "Alignment segments are drawn with the wrong number of items"),
    ("ALS011", Exporter, "The curves of alignments have segments of the wrong kind"),
    ("ALS012", Exporter, "Segments do not give their start and length as lengths"),
    ("ALS015", Exporter, "The curves of alignments lack the closing segment of length zero"),
    ("ALS016", Model, "Alignments have gaps or kinks in plan"),
    ("ALS017", Model, "Alignments have gaps or kinks in elevation"),
    ("BBX001", Exporter, "Bounding boxes are wrongly labelled"),
    ("BLT001", Exporter, "Doors state their operation in the wrong place"),
    ("BLT002", Exporter, "Windows state their partitioning in the wrong place"),
    ("BLT003", Model, "Stairs have parts that are no flights, slabs or railings"),
    ("BRP002", Exporter, "Shells fall apart into several pieces"),
    ("BRP003", Exporter, "Faces are not flat"),
    ("GEM001", Exporter, "Solids are not closed, or have faces that are turned inside out"),
    ("GEM002", ExportSettings, "Spaces lack a shape of a usable kind"),
    ("GEM003", Exporter, "Elements have two representations with one identifier"),
    ("GEM004", Exporter, "Representations have labels that the standard does not list"),
    ("GEM011", Exporter, "Curves have segments of the wrong kind"),
    ("GEM051", Exporter, "Geometric contexts are missing, or of an unknown type"),
    ("GEM052", Exporter, "Sub-contexts are missing, or have unknown identifiers"),
    ("GEM111", Exporter, "Outlines have points that coincide"),
    ("GEM112", Exporter, "Curves have points that coincide"),
    ("GEM113", Exporter, "Arcs are straight"),
    ("GRF001", Exporter, "Geometric contexts are placed differently on the map"),
    ("GRF003", Model, "The model is not placed on the map"),
    ("GRF004", Model, "EPSG codes are unknown or out of date"),
    ("GRF005", Exporter, "The scale of the map conversion does not suit the units"),
    ("GRF006", Model, "Coordinate systems are not named by an EPSG code"),
    ("GRF007", Model, "Vertical datums name a system without heights"),
    ("GRF008", Exporter, "Rigid operations have coordinates of the wrong type"),
    ("GRP001", Model, "Groups are members of themselves"),
    ("IFC101", ExportSettings, "The schema is not one that the service takes"),
    ("IFC102", Exporter, "The model uses what its release deprecates"),
    ("IFC106", Exporter, "The file holds data that nothing uses"),
    ("LIP002", Exporter, "Linear placements lack their position, or state a wrong one"),
    ("MPD001", Exporter, "Mapped representations are labelled unlike what they map"),
    ("OJP001", Exporter, "Parts are not placed relative to their whole"),
    ("OJT001", Model, "Predefined types are stated twice, or not explained"),
    ("PJS001", Exporter, "Units are wrongly named or converted"),
    ("PJS002", Exporter, "The project declares what it must not"),
    ("PJS003", Exporter, "GlobalIds are malformed"),
    ("PJS101", Exporter, "The model does not have exactly one project"),
    ("PSE001", ExportSettings, "Standard property sets differ from the standard"),
    ("PSE002", ExportSettings, "Custom property sets are named like standard ones"),
    ("QTY001", Exporter, "Standard quantity sets differ from the standard"),
    ("SPS001", Model, "The site and building are not as the Coordination View asks"),
    ("SPS002", Model, "Spatial elements are in the wrong whole, or in none"),
    ("SPS003", Exporter, "Parts are also contained in the spatial structure"),
    ("SPS005", Model, "Elements are held in no way, or in several"),
    ("SPS007", Model, "Elements are not contained in the spatial structure as they should be"),
    ("SPS008", Model, "Storeys, sites or facilities have a shape of their own"),
    ("SWE001", Model, "Profiles cross or touch themselves"),
    ("SWE002", Exporter, "Profiles are mirrored"),
    (
        "originating-system",
        Exporter,
        "The header does not name the exporting program in the agreed form",
    ),
    ("strict-syntax", Exporter, "The file uses syntax that the service cannot read"),
    ("time-stamp", Exporter, "The header has no proper time stamp"),
    ("view-definition", ExportSettings, "The header names no official model view"),
];

pub(super) fn of(code: Code) -> Option<(FixIn, &'static str)> {
    let place = code.is_bsi().then(|| RULES.binary_search_by_key(&code.label(), |rule| rule.0))?;
    place.ok().map(|place| (RULES[place].1, RULES[place].2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rule_is_listed() {
        let rules = crate::catalogue().into_iter().filter(|it| it.code.is_bsi());
        assert!(rules.map(|it| it.code.label()).eq(RULES.iter().map(|rule| rule.0)));
        assert!(RULES.is_sorted_by_key(|rule| rule.0));
    }
}
