//! BCF 2.1, in which coordinators send issues to modellers: one topic for each code or specification in each model.

use std::{
    collections::BTreeMap,
    io::{self, Cursor, Write},
    time::SystemTime,
};

use foldhash::{HashMap, HashSet};
use ifcref_check::{Code, Explanation, Finding, Key, Severity, catalogue};
use ifcref_model::{Instance, Model, Reference, views::properties::occurrences};
use ifcref_words::{self as words, count};
use sha2::{Digest, Sha256};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::{Checked, Reporter, Summary};
use crate::{ModelPath, Out};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
/// How many findings a description lists. The viewpoint selects the elements of all.
const DESCRIBED: usize = 25;

pub(crate) struct Bcf {
    /// Some programs cannot read an archive that was written without seeking, so it is made in memory.
    archive: Option<ZipWriter<Cursor<Vec<u8>>>>,
    catalogue: Vec<Explanation>,
    date: String,
    /// How often each topic's identity has been met, as two specifications or models may have one name.
    identities: HashMap<String, usize>,
}

struct Topic {
    /// What its id is made from, besides the model.
    identity: String,
    title: String,
    description: String,
    is_error: bool,
    /// GlobalIds.
    elements: Vec<String>,
}

impl Bcf {
    pub(crate) fn new(now: SystemTime) -> Self {
        let date = humantime::format_rfc3339_seconds(now).to_string();
        Self {
            archive: Some(ZipWriter::new(Cursor::default())),
            catalogue: catalogue(),
            date,
            identities: HashMap::default(),
        }
    }

    fn add_file(&mut self, name: &str, xml: &str) -> io::Result<()> {
        let archive = self.archive.as_mut().expect("nothing is added after the end");
        archive.start_file(name, SimpleFileOptions::default())?;
        writeln!(archive, "{DECLARATION}\n{xml}")
    }

    fn add_topic(
        &mut self,
        model: &ModelPath,
        project: Option<&str>,
        topic: &Topic,
    ) -> io::Result<()> {
        let file_name = model.absolute.file_name().unwrap_or_default().to_string_lossy();
        let place = model
            .in_repository()
            .map_or(file_name.to_string(), |path| path.to_string_lossy().replace('\\', "/"));
        let identity = format!("{place}\n{}", topic.identity);
        let occurrence =
            *self.identities.entry(identity.clone()).and_modify(|times| *times += 1).or_default();
        let [id, view] =
            ["topic", "viewpoint"].map(|role| guid(&format!("{role}\n{identity}\n{occurrence}")));

        let project = project.map_or(String::new(), |id| format!(r#" IfcProject="{id}""#));
        let viewpoint = match topic.elements.is_empty() {
            true => String::new(),
            false => format!(
                r#"<Viewpoints Guid="{view}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints>"#
            ),
        };
        let [file_name, title, description] =
            [&*file_name, &topic.title, &topic.description].map(escaped);
        let (kind, date) = (if topic.is_error { "Error" } else { "Warning" }, &self.date);
        let markup = format!(
            "<Markup>\n<Header><File{project} isExternal=\"true\"><Filename>{file_name}</Filename></File></Header>\n\
             <Topic Guid=\"{id}\" TopicType=\"{kind}\" TopicStatus=\"Open\">\n<Title>{title}</Title>\n\
             <CreationDate>{date}</CreationDate><CreationAuthor>ifcref</CreationAuthor>\n\
             <ModifiedDate>{date}</ModifiedDate><ModifiedAuthor>ifcref</ModifiedAuthor>\n\
             <Description>{description}</Description>\n</Topic>\n{viewpoint}</Markup>"
        );
        self.add_file(&format!("{id}/markup.bcf"), &markup)?;
        if topic.elements.is_empty() {
            return Ok(());
        }
        let selection: String =
            topic.elements.iter().map(|id| format!("<Component IfcGuid=\"{id}\"/>\n")).collect();
        let visualization = format!(
            "<VisualizationInfo Guid=\"{view}\">\n<Components>\n<Selection>\n{selection}</Selection>\n\
             <Visibility DefaultVisibility=\"true\"/>\n</Components>\n</VisualizationInfo>"
        );
        self.add_file(&format!("{id}/viewpoint.bcfv"), &visualization)
    }

    /// `findings` have one code or one specification, and are not empty.
    fn topic(&self, checked: &Checked, findings: &[(&Finding, usize)]) -> Topic {
        let (first, release) = (findings[0].0, checked.model.release());
        let (identity, name, purpose) = match first
            .origin()
            .map(|origin| checked.report.specifications[origin.specification].specification())
        {
            Some(it) => (
                format!("ids {}", Key::of_specification(it)),
                words::excerpt(it.name.as_bytes()),
                it.description.clone(),
            ),
            None => {
                let applies = |it: &&Explanation| {
                    it.code == first.code()
                        && (it.releases.is_empty()
                            || release.is_some_and(|own| it.releases.contains(&own)))
                };
                (
                    first.code().to_string(),
                    first.code().to_string(),
                    self.catalogue.iter().find(applies).map(|it| it.text.clone()),
                )
            }
        };
        let mut paragraphs = Vec::from_iter(purpose);
        let mut last_help = String::new();
        for (finding, line) in findings.iter().take(DESCRIBED) {
            let help = if finding.help() == last_help {
                String::new()
            } else {
                format!("\nWhat to do: {}", finding.help())
            };
            paragraphs.push(format!("{} (line {line}){help}", finding.message()));
            last_help = finding.help();
        }
        paragraphs.extend(
            (findings.len() > DESCRIBED)
                .then(|| format!("And {} more.", findings.len() - DESCRIBED)),
        );
        let mut seen = HashSet::default();
        let objects = Vec::from_iter(
            findings
                .iter()
                .flat_map(|(finding, _)| objects(checked.model, finding))
                .filter(|it| seen.insert(it.handle())),
        );
        // A viewer shows no type, so its occurrences stand for it.
        let of_types =
            objects.iter().flat_map(|&it| occurrences(it)).filter(|it| seen.insert(it.handle()));
        let elements = objects.iter().copied().chain(of_types);
        let file_name = checked.path.absolute.file_name().unwrap_or_default().to_string_lossy();
        Topic {
            identity,
            title: format!(
                "{name}: {} in {}",
                count(findings.len(), "finding"),
                words::printable(&file_name)
            ),
            description: paragraphs.join("\n\n"),
            is_error: findings.iter().any(|(finding, _)| finding.severity() == Severity::Error),
            elements: elements.filter_map(global_id).collect(),
        }
    }
}

impl Reporter for Bcf {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        if out.medium.is_terminal {
            return Err(io::Error::other(
                "BCF is a ZIP archive; name a file with -o, such as -o issues.bcf",
            ));
        }
        self.add_file(
            "bcf.version",
            r#"<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>"#,
        )
    }

    fn file(&mut self, _out: &mut Out, checked: &Checked) -> io::Result<()> {
        let mut groups = BTreeMap::<Result<usize, Code>, Vec<_>>::new();
        for (finding, position) in checked.findings() {
            let group = finding.origin().map(|origin| origin.specification).ok_or(finding.code());
            groups.entry(group).or_default().push((finding, position.line));
        }
        let project = checked
            .model
            .instances_of("IfcProject")
            .and_then(|mut all| all.next())
            .and_then(global_id);
        groups.values().try_for_each(|findings| {
            self.add_topic(checked.path, project.as_deref(), &self.topic(checked, findings))
        })
    }

    fn failure(&mut self, _out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        let title = format!("{} could not be checked", model.shown());
        self.add_topic(
            model,
            None,
            &Topic {
                identity: "unreadable".to_owned(),
                title,
                description: error.to_owned(),
                is_error: true,
                elements: Vec::new(),
            },
        )
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        let archive = self.archive.take().expect("a report ends once").finish()?;
        out.write_all(archive.get_ref())?;
        Ok(Some(summary.sentences().join(" ")))
    }
}

/// The object that a finding is about, or those that its reference is attached to.
fn objects<'m>(model: &'m Model<'m>, finding: &Finding) -> Vec<Instance<'m>> {
    let [instance, element] =
        [finding.instance(), finding.element()].map(|it| Some(model.at(it?.handle)));
    let reference =
        finding.link().map_or_else(|| Reference::new(instance?), |link| model.reference(link));
    let own = instance.filter(|it| it.is_object()).or(element);
    own.map_or_else(|| reference.map(|it| it.objects()).unwrap_or_default(), |own| vec![own])
}

/// Only a well-formed one is valid in BCF, and needs no escaping.
fn global_id(it: Instance) -> Option<String> {
    let is_digit = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
    it.global_id().filter(|id| id.len() == 22 && id.bytes().all(is_digit)).map(Into::into)
}

/// A name-based UUID of version 8. Programs store these, so how they are made must never change.
fn guid(name: &str) -> String {
    let mut bytes = Sha256::digest(name)[..16].to_vec();
    (bytes[6], bytes[8]) = (bytes[6] & 0x0F | 0x80, bytes[8] & 0x3F | 0x80);
    let hex = |range: std::ops::Range<usize>| {
        String::from_iter(bytes[range].iter().map(|byte| format!("{byte:02x}")))
    };
    [0..4, 4..6, 6..8, 8..10, 10..16].map(hex).join("-")
}

/// Text for an element's content. What XML cannot hold at all is shown as an escape.
fn escaped(text: &str) -> String {
    let lines = Vec::from_iter(text.lines().map(words::printable)).join("\n");
    lines
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
