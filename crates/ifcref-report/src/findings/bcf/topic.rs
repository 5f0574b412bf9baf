//! What a topic says: all of a model's findings with one code, or about one specification.

use std::collections::BTreeMap;

use foldhash::HashSet;
use ifcref_check::{Cause, Code, Finding, Key, Severity, headline, meaning};
use ifcref_model::{
    Instance,
    views::{properties::occurrences, units},
};
use ifcref_words::{self as words, count};

use super::{global_id, viewpoint};
use crate::Checked;

/// How many findings a description lists.
pub(crate) const DESCRIBED: usize = 25;
/// In characters, without the count and the model's name.
const TITLE_LENGTH: usize = 160;

#[derive(Default)]
pub(crate) struct Topic {
    /// What its id is made from, besides the model.
    pub(crate) identity: String,
    pub(crate) title: String,
    pub(crate) description: String,
    /// `Error`, `Warning` or `Info`.
    pub(crate) kind: &'static str,
    /// Its codes, and where they are fixed.
    pub(crate) labels: Vec<String>,
    pub(crate) viewpoint: Option<String>,
}

#[derive(Default)]
struct Group<'g> {
    findings: Vec<&'g Finding>,
    causes: Vec<&'g Cause<'g>>,
}

pub(super) fn all(checked: &Checked) -> Vec<Topic> {
    let key = |it: &Finding| it.origin().map(|origin| origin.specification).ok_or(it.code());
    let (causes, mut groups) = (checked.causes(), BTreeMap::<Result<usize, Code>, Group>::new());
    checked
        .report
        .findings
        .iter()
        .for_each(|it| groups.entry(key(it)).or_default().findings.push(it));
    causes.all.iter().for_each(|it| groups.entry(key(it.first)).or_default().causes.push(it));
    let metres = checked.model.project().and_then(units::length);
    groups.values().map(|group| group.topic(checked, metres)).collect()
}

impl Group<'_> {
    fn topic(&self, checked: &Checked, metres: Option<f64>) -> Topic {
        let first = self.findings[0];
        let (identity, name, purpose) = match first.origin() {
            Some(origin) => {
                let it = checked.report.specifications[origin.specification].specification();
                (
                    format!("ids {}", Key::of_specification(it)),
                    words::excerpt(it.name.as_bytes()),
                    it.description.clone(),
                )
            }
            None => {
                let (code, release) = (first.code(), checked.model.release_or_latest());
                let name = match self.causes[..] {
                    [only] if only.findings > 1 => only.title(),
                    _ => headline(code, release),
                };
                (
                    code.to_string(),
                    shortened(&name),
                    Some(format!("{code}: {}", meaning(code, release))),
                )
            }
        };
        let mut elements = self.elements(checked);
        let mut paragraphs = Vec::from_iter(purpose.into_iter().chain(self.paragraphs()));
        if elements.len() > viewpoint::ELEMENTS {
            let (most, all) = (viewpoint::ELEMENTS, elements.len());
            paragraphs.push(format!("The viewpoint shows the first {most} of the {all} elements."));
            elements.truncate(most);
        }
        let labels = self.causes.iter().flat_map(|it| {
            [it.first.code().to_string(), format!("fix in the {}", it.fix_in.as_str())]
        });
        let file_name = checked.path.absolute.file_name().unwrap_or_default().to_string_lossy();
        Topic {
            identity,
            title: format!(
                "{name}: {} in {}",
                count(self.findings.len(), "finding"),
                words::printable(&file_name)
            ),
            description: paragraphs.join("\n\n"),
            kind: if self.causes.iter().any(|it| it.severity == Severity::Error) {
                "Error"
            } else {
                "Warning"
            },
            labels: std::collections::BTreeSet::from_iter(labels).into_iter().collect(),
            viewpoint: (!elements.is_empty()).then(|| viewpoint::of(&elements, metres)),
        }
    }

    fn paragraphs(&self) -> impl Iterator<Item = String> {
        let mut last_help = String::new();
        let described = self.findings.iter().take(DESCRIBED).map(move |finding| {
            let (help, place) =
                (finding.help(), format!("{} (line {})", finding.message(), finding.line()));
            let is_new = std::mem::replace(&mut last_help, help.clone()) != help;
            if is_new { format!("{place}\nWhat to do: {help}") } else { place }
        });
        let more = self.findings.len().saturating_sub(DESCRIBED);
        described.chain((more > 0).then(|| format!("And {more} more.")))
    }

    /// Those that have a GlobalId which BCF can hold.
    fn elements<'c>(&self, checked: &Checked<'c>) -> Vec<Instance<'c>> {
        let mut seen = HashSet::default();
        let objects = self.findings.iter().flat_map(|finding| finding.objects(checked.model));
        let objects = Vec::from_iter(objects.filter(|it| seen.insert(it.handle())));
        // A viewer shows no type, so its occurrences stand for it.
        let of_types =
            objects.iter().flat_map(|&it| occurrences(it)).filter(|it| seen.insert(it.handle()));
        objects.iter().copied().chain(of_types).filter(|&it| global_id(it).is_some()).collect()
    }
}

fn shortened(sentence: &str) -> String {
    match sentence.char_indices().nth(TITLE_LENGTH) {
        Some((cut, _)) => {
            format!("{}…", sentence[..cut].rsplit_once(' ').map_or(&sentence[..cut], |it| it.0))
        }
        None => sentence.trim_end_matches('.').to_owned(),
    }
}
