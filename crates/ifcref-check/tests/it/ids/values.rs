//! How values compare with what an IDS allows.

use super::*;

/// Why a wall with this property fails the restriction.
fn failure(property: &str, restriction: &str) -> Option<String> {
    let sketch = "IfcWall();".to_owned() + &defines(1, &set("Pset", property));
    let facet = format!("<property>{FIRE_RATING}<value>{{{restriction}}}</value></property>");
    of_walls(Ifc4, &sketch, &facet).failures.pop().map(|(_, clause)| clause)
}

fn bound(kind: &str, limit: &str) -> String {
    format!("<{kind} value='{limit}'/>")
}

#[test]
fn dates_times_and_durations_compare_as_such() {
    for (limit, allowed, refused, hint) in [
        ("2030-06-01T12:00:00Z", "2030-06-01T13:30:00+02:00", "2030-06-01T11:30:00-01:00", "Z"),
        ("2030-06-01T12:00:00", "2030-06-01T12:00:00.000", "2030-06-01T12:00:00.001", ":00"),
        ("2030-06-01T12:00:00Z", "2030-05-30T12:00:00", "2030-06-01T11:00:00", "has)"),
        ("2030-06-01", "2030-06-01T23:59:59", "2030-06-02T00:00:00", "01"),
        ("2030-06-01", "1999-12-31", "01.02.2020", "2030-12-31)"),
        ("2030-06-01", "2028-02-29", "2029-02-29", "2030-12-31)"),
        ("12:00:00Z", "12:30:00+01:00", "11:30:00-01:00", "Z"),
        ("P1Y", "P12M", "P1YT0.5S", "P1Y"),
        ("P1M", "P4W", "P30D", "month or year)"),
        ("PT1H", "PT0.75H", "PT3601S", "PT1H"),
    ] {
        let of = |text| {
            let property = single("FireRating", &format!("IFCLABEL('{text}')"));
            failure(&property, &bound("maxInclusive", limit))
        };
        assert_eq!(of(allowed), None);
        assert!(of(refused).is_some_and(|clause| clause.ends_with(hint)), "{:?}", of(refused));
    }
}

#[test]
fn infinity_is_a_bound() {
    let huge = single("FireRating", "IFCREAL(1.E300)");
    assert_eq!(
        failure(&huge, &(bound("minExclusive", "-INF") + &bound("maxExclusive", "INF"))),
        None
    );
    assert!(failure(&huge, &bound("minInclusive", "+INF")).is_some());
}

#[test]
fn an_open_end_is_in_no_range_that_is_closed_there() {
    let from_three = "IfcPropertyBoundedValue(Name='FireRating',LowerBoundValue=IFCREAL(3.))";
    let at_least = bound("minInclusive", "2");
    assert_eq!(failure(from_three, &at_least), None);
    assert_eq!(failure(from_three, &(at_least.clone() + &bound("maxInclusive", "INF"))), None);
    assert_eq!(
        failure(from_three, &(at_least + &bound("maxInclusive", "5"))).unwrap(),
        "Pset.FireRating has no upper bound, and must be at least 2 and at most 5"
    );
}

#[test]
fn units_convert_through_offsets_and_derived_units() {
    let converted = |factor, base: &str, offset| {
        format!(
            "IfcConversionBasedUnitWithOffset(Name='u',ConversionOffset={offset},ConversionFactor=IfcMeasureWithUnit(IFCREAL({factor}),{base}))"
        )
    };
    let [kelvin, celsius] =
        ["KELVIN", "DEGREE_CELSIUS"].map(|it| format!("IfcSIUnit(Name=.{it}.)"));
    let per_hour = format!(
        "IfcDerivedUnit((IfcDerivedUnitElement({},-1)))",
        converted("3600.", "IfcSIUnit(Name=.SECOND.)", "0.")
    );
    for (unit, written, si) in [
        (converted("1.8", &kelvin, "-459.67"), "212.", "373.15"),
        (converted("0.555555556", &celsius, "32."), "212.", "373.15"),
        (converted("1.25", &celsius, "0."), "80.", "373.15"),
        (converted("1.", &kelvin, "-273.15"), "100.", "373.15"),
        (converted("1000.", &per_hour, "0."), "36.", "10"),
    ] {
        let property = single("FireRating", &format!("IFCREAL({written}),{unit}"));
        assert_eq!(failure(&property, &bound("enumeration", si)), None, "{unit}");
    }
}

#[test]
fn a_boolean_in_capitals_never_lets_a_model_pass_in_silence() {
    let sketch = "IfcWall();".to_owned()
        + &defines(1, &set("Pset", &single("FireRating", "IFCBOOLEAN(.T.)")));
    let facet = format!("<property>{FIRE_RATING}<value>[TRUE]</value></property>");
    assert_eq!(selected(Ifc4, &sketch, &facet), [1]);
    assert_eq!(of_walls(Ifc4, &sketch, &facet.replace("baseName", "name")).failed(), [0; 0]);
    assert!(of_walls(Ifc4, &sketch, &facet).failures[0].1.contains("the IDS is at fault"));
}

#[test]
fn a_message_shows_why_values_that_look_alike_differ() {
    let long = "a".repeat(100);
    for (value, restriction, ending) in [
        (
            "IFCREAL(1.9999999999999)",
            bound("minInclusive", "2"),
            "1.9999999999999, but must be at least 2",
        ),
        ("IFCINTEGER(2)", bound("enumeration", "2.0"), "no decimal point)"),
        ("IFCINTEGER(2)", bound("pattern", "2"), "(it is no text)"),
        ("IFCLABEL('ei 30')", bound("enumeration", "EI30"), "the letter case and spaces differ)"),
        ("IFCLABEL('A')", bound("enumeration", "A") + &bound("length", "2"), "characters long"),
        (&format!("IFCLABEL('{long}')"), bound("enumeration", &format!("{long}b")), "further on)"),
    ] {
        let clause = failure(&single("FireRating", value), &restriction).unwrap();
        assert!(clause.ends_with(ending), "{clause}");
    }
}

#[test]
fn a_long_enumeration_matches_as_a_short_one_does() {
    let choices =
        String::from_iter((0..50).map(|number| bound("enumeration", &number.to_string())));
    let allows = |value| failure(&single("FireRating", value), &choices).is_none();
    let allowed = ["IFCREAL(7.000001)", "IFCINTEGER(49)", "IFCLABEL('3')", "IFCBOOLEAN(.F.)"];
    assert_eq!(allowed.map(allows), [true; 4]);
    assert_eq!(["IFCREAL(7.0001)", "IFCINTEGER(50)", "IFCLABEL('3.0')"].map(allows), [false; 3]);
}
