//! The codes that a run has met, for formats that explain them.

use foldhash::HashMap;
use ifcref_check::{Code, Explanation, catalogue};
use ifcref_schema::Release;

#[derive(Default)]
pub(crate) struct Rules {
    numbers: HashMap<Code, usize>,
    met: Vec<(Code, Vec<Release>)>,
}

impl Rules {
    /// Codes are numbered in the order in which they are first met.
    pub(crate) fn number(&mut self, code: Code, release: Option<Release>) -> usize {
        let number = *self.numbers.entry(code).or_insert_with(|| {
            self.met.push((code, Vec::new()));
            self.met.len() - 1
        });
        let releases = &mut self.met[number].1;
        releases.extend(release.filter(|release| !releases.contains(release)));
        number
    }

    /// One for each number, with what the code means in the releases in which it was met.
    pub(crate) fn explanations(&self) -> Vec<Explanation> {
        let catalogue = catalogue();
        let explain = |(code, met): &(Code, Vec<Release>)| {
            let mut meanings: Vec<_> = catalogue.iter().filter(|it| it.code == *code).collect();
            let applies = |it: &&Explanation| it.releases.iter().any(|its| met.contains(its));
            if meanings.iter().any(applies) {
                meanings.retain(applies);
            }
            let first = *meanings.first().expect("the catalogue has every code");
            if meanings.len() == 1 {
                return first.clone();
            }
            let texts = meanings.iter().map(|it| {
                let releases: Vec<_> = it.releases.iter().map(|its| its.name()).collect();
                format!("{}: {}", releases.join(", "), it.text)
            });
            Explanation { text: texts.collect::<Vec<_>>().join(" "), ..first.clone() }
        };
        self.met.iter().map(explain).collect()
    }
}
