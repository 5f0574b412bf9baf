//! Export, edit, apply and export again gives the edited rows, for models and edits drawn from a seed.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::support::{Folder, model_in};

const WALLS: usize = 5;
const KINDS: [&str; 3] = ["document", "classification", "library"];
const COMPARED: [&str; 6] =
    ["object_global_id", "kind", "identification", "name", "location", "system"];

type Row = BTreeMap<String, String>;

/// Walls with references, some of which are shared, by one relationship or by several. Ids begin after `shift`.
fn model(random: &mut Rng, schema: &str, shift: usize) -> String {
    let (is_old, id) = (schema == "IFC2X3", |number: usize| format!("#{}", number + shift));
    let [person, office, user, program, history, system] = [1, 2, 3, 4, 5, 6].map(id);
    let pick = |old: &'static str, new: &'static str| if is_old { old } else { new };
    let mut text = format!(
        "{person}=IFCPERSON('p','p',$,$,$,$,$,$);\n{office}=IFCORGANIZATION($,'o',$,$,$);
        {user}=IFCPERSONANDORGANIZATION({person},{office},$);\n{program}=IFCAPPLICATION({office},'1','a','a');
        {history}=IFCOWNERHISTORY({user},{program},$,.NOCHANGE.,$,$,$,0);
        {system}=IFCCLASSIFICATION('s','1',$,'Codes'{});\n",
        pick("", ",$,$,$")
    );
    for wall in 10..10 + WALLS {
        text += &format!(
            "{}=IFCWALL('{wall:022}',{history},'Wall',$,$,$,$,${});\n",
            id(wall),
            pick("", ",$")
        );
    }
    for number in (100..160).step_by(10) {
        let (kind, own) = (KINDS[random.usize(..3)].to_uppercase(), id(number));
        let rest = match &*kind {
            "DOCUMENT" => pick("", ",$,$").to_owned(),
            "LIBRARY" => pick("", ",$,$,$").to_owned(),
            _ => format!(",{system}{}", pick("", ",$,$")),
        };
        text += &format!(
            "{own}=IFC{kind}REFERENCE('at/{number}','K{number}','Name {number}'{rest});\n"
        );
        let walls = Vec::from_iter((10..10 + WALLS).filter(|_| random.bool()).map(id));
        for (walls, number) in walls.chunks(random.usize(1..=WALLS)).zip(number + 1..) {
            let (tie, walls) = (id(number), walls.join(","));
            text += &format!(
                "{tie}=IFCRELASSOCIATES{kind}('{number:022}',{history},$,$,({walls}),{own});\n"
            );
        }
    }
    model_in(schema, &text)
}

/// No value here has a comma or a quote.
fn export(folder: &Folder) -> Vec<Row> {
    let text = folder.run("extract --by-object --format csv a.ifc").out;
    let mut lines =
        text.trim_start_matches('\u{FEFF}').lines().map(|line| line.split(',').map(str::to_owned));
    let header = lines.next().unwrap();
    lines
        .map(|cells| {
            header.clone().chain(["action".into()]).zip(cells.chain([String::new()])).collect()
        })
        .collect()
}

fn edit(random: &mut Rng, rows: &mut Vec<Row>) {
    let set = |row: &mut Row, column: &str, value: String| row.insert(column.to_owned(), value);
    let moved_alike = rows.get(random.usize(..=rows.len())).map(|row| row["id"].clone());
    for row in rows.iter_mut() {
        match random.usize(..8) {
            _ if moved_alike.as_ref() == Some(&row["id"]) => {
                set(row, "location", "moved/Tür's".into())
            }
            0 => set(row, "action", "remove".into()),
            1 => set(row, "location", format!("new/{}", random.usize(..2))),
            2 => set(
                row,
                "identification",
                format!("{}-{}", row["identification"], random.usize(..2)),
            ),
            3 => set(row, "name", format!("#{} é", random.usize(..2))),
            _ => None,
        };
    }
    for _ in 0..random.usize(..5) {
        let (kind, number) = (KINDS[random.usize(..3)], random.usize(..3));
        let system = if kind == "classification" { ["Codes", "Other"][number % 2] } else { "" };
        let wall = format!("{:022}", 10 + random.usize(..WALLS));
        let values = [
            wall,
            kind.into(),
            format!("N{number}"),
            format!("New {number}"),
            String::new(),
            system.into(),
        ];
        rows.push(COMPARED.map(str::to_owned).into_iter().zip(values).collect());
    }
    random.shuffle(rows);
}

fn csv(rows: &[Row]) -> String {
    let header =
        BTreeSet::from_iter(rows.iter().flat_map(Row::keys).map(String::as_str).chain(COMPARED));
    let line = |row: &Row| {
        Vec::from_iter(header.iter().map(|&it| row.get(it).map_or("", |it| it))).join(",")
    };
    [Vec::from_iter(header.iter().copied()).join(",")]
        .into_iter()
        .chain(rows.iter().map(line))
        .collect::<Vec<_>>()
        .join("\n")
}

fn statements(rows: &[Row]) -> BTreeSet<[&str; COMPARED.len()]> {
    let kept = rows.iter().filter(|row| row.get("action").is_none_or(String::is_empty));
    kept.map(|row| COMPARED.map(|column| &*row[column])).collect()
}

#[test]
fn the_model_says_what_the_edited_rows_say() {
    for seed in 0..60 {
        let (random, schema) =
            (&mut Rng::with_seed(seed), ["IFC2X3", "IFC4", "IFC4X3_ADD2"][seed as usize % 3]);
        // The ids of a new export are those that other references had.
        let shift = if seed % 4 == 0 { 10 } else { 0 };
        let exported_again = model(&mut random.clone(), schema, shift);
        let folder = Folder::with("a.ifc", model(random, schema, 0));
        let mut rows = export(&folder);
        edit(random, &mut rows);
        folder.write("rows.csv", csv(&rows));
        folder.write("a.ifc", exported_again);

        let run = folder.run("apply rows.csv a.ifc");
        let context = format!("seed {seed}: {run:?}\n{}", csv(&rows));
        assert_eq!(run.status, 0, "{context}");
        assert_eq!(statements(&export(&folder)), statements(&rows), "{context}");
        assert_eq!(folder.codes("--select schema,rules,syntax"), [""; 0], "{context}");
        let once = folder.read("a.ifc");
        let again = folder.run("apply rows.csv a.ifc");
        assert!(again.status == 0 && folder.read("a.ifc") == once, "{again:?} after {context}");
    }
}
