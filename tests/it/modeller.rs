//! Makes seeded edits to the pavilion, as a modelling program would.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

pub(crate) const PAVILION: &str = include_str!("../../testdata/pavilion/pavilion.ifc");
const CONTAINED: &str = "IFCRELCONTAINEDINSPATIALSTRUCTURE";

#[derive(Clone)]
pub(crate) struct Modeller {
    /// Each record's keyword, and then the text of each value.
    records: BTreeMap<u64, Vec<String>>,
    /// Whether it takes out what nothing uses any more, and gives freed ids to new records.
    pub(crate) is_thrifty: bool,
    random: Rng,
}

fn ids(text: &str) -> Vec<u64> {
    let outside_strings = text.split('\'').step_by(2).flat_map(|part| part.split('#').skip(1));
    outside_strings.map(|it| it.split([',', ')']).next().unwrap().parse().unwrap()).collect()
}

fn list(ids: impl IntoIterator<Item = u64>) -> String {
    format!("({})", Vec::from_iter(ids.into_iter().map(|id| format!("#{id}"))).join(","))
}

fn fields(record: &str) -> Vec<String> {
    let (keyword, values) = record.strip_suffix(')').unwrap().split_once('(').unwrap();
    let (mut depth, mut is_in_string) = (0, false);
    let is_separator = |letter| {
        is_in_string ^= letter == '\'';
        depth += i32::from(!is_in_string) * (i32::from(letter == '(') - i32::from(letter == ')'));
        letter == ',' && depth == 0 && !is_in_string
    };
    [keyword].into_iter().chain(values.split(is_separator)).map(Into::into).collect()
}

impl Modeller {
    pub(crate) fn new() -> Self {
        let lines = PAVILION
            .lines()
            .filter_map(|line| line.strip_prefix('#')?.strip_suffix(';')?.split_once('='));
        let records = lines.map(|(id, record)| (id.parse().unwrap(), fields(record))).collect();
        let mut this = Self { records, is_thrifty: false, random: Rng::with_seed(0) };
        let storey = this.root("IFCBUILDINGSTOREY", "'Attic',$,$,$,$,$,.ELEMENT.,3.");
        this.set(21, 6, list([18, storey]));
        this
    }

    pub(crate) fn text(&self) -> String {
        let lines = self
            .records
            .iter()
            .map(|(id, it)| format!("#{id}={}({});\n", it[0], it[1..].join(",")));
        let head = PAVILION.split_inclusive("DATA;\n").next().unwrap();
        format!("{head}{}ENDSEC;\nEND-ISO-10303-21;\n", String::from_iter(lines))
    }

    /// The GlobalIds of the elements that have a shape, and no opening or host.
    pub(crate) fn elements(&self) -> Vec<String> {
        let is_element = |it: &&Vec<String>| {
            ["WALL", "SLAB", "EQUIPMENT", "PROXY"].iter().any(|end| it[0].ends_with(end))
        };
        let free = self.records.values().filter(is_element).filter(|it| it[3] != "'South wall'");
        free.map(|it| it[1].clone()).collect()
    }

    fn add(&mut self, record: &str) -> u64 {
        let first = if self.is_thrifty { 1 } else { *self.records.keys().last().unwrap() };
        let id = (first..).find(|id| !self.records.contains_key(id)).unwrap();
        self.records.insert(id, fields(record));
        id
    }

    fn root(&mut self, keyword: &str, rest: &str) -> u64 {
        let global_id = self.random.u64(..);
        self.add(&format!("{keyword}('{global_id:022}',$,{rest})"))
    }

    fn set(&mut self, id: u64, place: usize, value: String) {
        self.records.get_mut(&id).unwrap()[place] = value;
    }

    fn follow(&self, id: u64, places: &[usize]) -> u64 {
        places.iter().fold(id, |id, &place| ids(&self.records[&id][place])[0])
    }

    fn users(&self, id: u64, keyword: &str) -> Vec<u64> {
        let uses =
            |it: &Vec<String>| it[0].starts_with(keyword) && ids(&it.join(",")).contains(&id);
        self.records.iter().filter(|it| uses(it.1)).map(|it| *it.0).collect()
    }

    fn remove(&mut self, id: u64) {
        if let Some(record) = self.records.remove(&id) {
            self.purge(&record.join(","));
        }
    }

    fn purge(&mut self, value: &str) {
        for id in ids(value) {
            let is_part = self
                .records
                .get(&id)
                .is_some_and(|it| it[1].len() != 24 || it[0] == "IFCPROPERTYSET");
            // The schema lets no shape be left behind.
            let is_shape = self.records.get(&id).is_some_and(|it| it[0].contains("SHAPE"));
            if (is_shape || self.is_thrifty && is_part) && self.users(id, "").is_empty() {
                self.remove(id);
            }
        }
    }

    fn replace(&mut self, id: u64, place: usize, value: String) {
        let old = self.records[&id][place].clone();
        self.set(id, place, value);
        self.purge(&old);
    }

    fn leave(&mut self, element: u64, keyword: &str) {
        for id in self.users(element, keyword) {
            match Vec::from_iter(ids(&self.records[&id][5]).into_iter().filter(|&it| it != element))
            {
                none if none.is_empty() => self.remove(id),
                rest => self.set(id, 5, list(rest)),
            }
        }
    }

    fn join(&mut self, element: u64, keyword: &str, relating: u64) {
        match self.users(relating, keyword).first() {
            Some(&id) => {
                let members =
                    BTreeSet::from_iter(ids(&self.records[&id][5]).into_iter().chain([element]));
                self.set(id, 5, list(members));
            }
            None => drop(self.root(keyword, &format!("$,$,(#{element}),#{relating}"))),
        }
    }

    fn placement(&mut self, x: u32) -> u64 {
        let point = self.add(&format!("IFCCARTESIANPOINT(({x}.5,0.,0.))"));
        let axes = self.add(&format!("IFCAXIS2PLACEMENT3D(#{point},$,$)"));
        self.add(&format!("IFCLOCALPLACEMENT(#17,#{axes})"))
    }

    fn shape(&mut self, depth: u32) -> u64 {
        let profile = self.add("IFCRECTANGLEPROFILEDEF(.AREA.,$,$,1.,1.)");
        let solid = self.add(&format!("IFCEXTRUDEDAREASOLID(#{profile},$,#8,{depth}.75)"));
        let style = self.add("IFCPRESENTATIONSTYLEASSIGNMENT((#122))");
        self.add(&format!("IFCSTYLEDITEM(#{solid},(#{style}),$)"));
        let body = self.add(&format!("IFCSHAPEREPRESENTATION(#11,'Body','SweptSolid',(#{solid}))"));
        self.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,(#{body}))"))
    }

    /// Makes one edit to an element. Its values are taken from `choices`, so a few make the same edit likely.
    pub(crate) fn edit(&mut self, global_id: &str, seed: u64, choices: u32) {
        let Some((&element, _)) = self.records.iter().find(|it| it.1[1] == global_id) else {
            return;
        };
        self.random.seed(seed);
        let (kind, number) = (self.random.u8(..15), self.random.u32(..choices));
        let text = format!("'No. #{number}, (new)'");
        let sets = self.users(element, "IFCRELDEFINESBYP");
        match (kind, sets.first().map(|&it| self.follow(it, &[6]))) {
            (0, _) => self.set(element, 3, text),
            (1, _) => self.set(element, 4, text),
            (2, _) => self.set(self.follow(element, &[6, 2, 1]), 1, format!("({number}.25,7.,0.)")),
            (3, _) => {
                let placement = self.placement(number);
                self.replace(element, 6, format!("#{placement}"));
            }
            (4, _) => self.set(self.follow(element, &[7, 3, 4]), 4, format!("{number}.125")),
            (5, _) => {
                self.replace(element, 7, "$".to_owned());
                let shape = self.shape(number);
                self.set(element, 7, format!("#{shape}"));
            }
            (6, Some(set)) => self.set(self.follow(set, &[5]), 3, format!("IFCLABEL({text})")),
            (7, Some(set)) => {
                let name = format!("'Note {number}'");
                let members = ids(&self.records[&set][5]);
                if members.iter().all(|it| self.records[it][1] != name) {
                    let new = self.add(&format!(
                        "IFCPROPERTYSINGLEVALUE({name},$,IFCLABEL('{}'),$)",
                        seed % 2
                    ));
                    self.set(set, 5, list(members.into_iter().chain([new])));
                }
            }
            (6..=8, _) => {
                self.leave(element, "IFCRELDEFINESBYP");
                let note =
                    self.add(&format!("IFCPROPERTYSINGLEVALUE('Note',$,IFCLABEL({text}),$)"));
                let set = self.root("IFCPROPERTYSET", &format!("'Notes',$,(#{note})"));
                self.join(element, "IFCRELDEFINESBYPROPERTIES", set);
            }
            (9, _) => {
                let document =
                    self.add(&format!("IFCDOCUMENTREFERENCE('{number}.pdf',$,{text},$,$)"));
                self.join(element, "IFCRELASSOCIATESDOCUMENT", document);
            }
            (10, _) => {
                self.leave(element, "IFCRELASSOCIATESMAT");
                let material = self.add(&format!("IFCMATERIAL({text},$,$)"));
                self.join(element, "IFCRELASSOCIATESMATERIAL", material);
            }
            (11, _) => {
                self.leave(element, CONTAINED);
                self.join(element, CONTAINED, [124, 16][number as usize % 2]);
            }
            (12, _) => {
                self.leave(element, "IFCREL");
                self.remove(element);
            }
            (13, _) => self.join(
                element,
                "IFCRELASSOCIATESCLASSIFICATION",
                [113, 114][number as usize % 2],
            ),
            _ => self.add_bench(&format!("'Bench {seed}'"), number),
        }
    }

    pub(crate) fn add_bench(&mut self, name: &str, size: u32) {
        let (placement, shape) = (self.placement(size), self.shape(size));
        self.random.seed(
            name.bytes()
                .fold(self.random.get_seed(), |seed, it| seed.rotate_left(8) ^ u64::from(it)),
        );
        let new =
            self.root("IFCBUILDINGELEMENTPROXY", &format!("{name},$,$,#{placement},#{shape},$,$"));
        self.join(new, CONTAINED, 18);
    }

    /// Gives its records other ids, as a fresh export does.
    pub(crate) fn renumber(&mut self, random: &mut Rng) {
        let mut new = Vec::from_iter(1..=*self.records.keys().last().unwrap());
        random.shuffle(&mut new);
        let renumbered =
            |value: &String| match ids(value).into_iter().map(|id| new[id as usize - 1]) {
                mut one if value.starts_with('#') => format!("#{}", one.next().unwrap()),
                all if value.starts_with("(#") => list(all),
                _ => value.clone(),
            };
        let records = self
            .records
            .iter()
            .map(|(&id, it)| (new[id as usize - 1], it.iter().map(renumbered).collect()));
        self.records = records.collect();
    }
}
