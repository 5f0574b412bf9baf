//! `validate --format csv` and `xlsx`

use crate::support::Folder;

/// The pavilion, whose door is named like a formula and has a long fire rating, where twelve others are allowed.
fn pavilion() -> (Folder, String) {
    let (folder, rating) = (Folder::pavilion(), "very ".repeat(30) + "low");
    let text = folder.read("pavilion.ifc").replace("'Entrance door'", "'=1+1'");
    folder.write("pavilion.ifc", text.replace("'EI 30'", &format!("'{rating}'")));
    let more = String::from_iter((1..=12).map(|it| format!("<xs:enumeration value=\"R{it}\"/>")));
    let ids = include_str!("../../testdata/pavilion.ids");
    folder.write("a.ids", ids.replacen("<xs:enumeration", &(more + "<xs:enumeration"), 1));
    (folder, rating)
}

#[test]
fn a_row_has_the_element_its_place_and_whole_values() {
    let (folder, rating) = pavilion();
    let run = folder.run("validate --ids a.ids --format csv pavilion.ifc gone.ifc");
    let door = run.out.lines().find(|line| line.contains("ids/property")).unwrap();
    let cells = format!(
        ",1qeaToa6Wu62evTj0YZcwq,IfcDoor,'=1+1,,Ground floor,{rating},\"one of \"\"R1\"\", "
    );
    assert!(door.contains(&cells) && door.contains("\"\"R12\"\""), "{door}");
    assert_eq!(run.out.lines().count(), 1 + folder.codes("--ids a.ids").len() + 1);
    assert!(run.out.lines().last().unwrap().starts_with("gone.ifc,error,"));
}

#[test]
fn a_workbook_has_three_sheets_with_filters_and_no_formula() {
    let (folder, _) = pavilion();
    assert_eq!(folder.run("validate --ids a.ids -o work.xlsx").status, 1);
    let xml = |name: &str| {
        String::from_utf8(folder.member("work.xlsx", &format!("xl/{name}.xml"))).unwrap()
    };
    for sheet in (1..=3).map(|number| xml(&format!("worksheets/sheet{number}"))) {
        assert!(
            sheet.contains("state=\"frozen\"")
                && sheet.contains("<autoFilter")
                && !sheet.contains("<f>")
        );
    }
    let texts = xml("sharedStrings");
    for text in
        ["=1+1", "linked files", "a.ids", "2 of 4 specifications passed", env!("CARGO_PKG_VERSION")]
    {
        assert!(texts.contains(&format!("{text}<")), "{text}");
    }
}
