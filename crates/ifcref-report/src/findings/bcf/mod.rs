//! BCF 2.1, in which coordinators send issues to modellers: one topic for each code or specification in each model.

mod topic;
pub(crate) mod viewpoint;

use std::io::{self, Cursor, Write};

use foldhash::HashMap;
use ifcref_model::Instance;
use ifcref_words as words;
use sha2::{Digest, Sha256};
use zip::{ZipWriter, write::SimpleFileOptions};

pub(crate) use self::topic::{DESCRIBED, Topic};
use super::{Checked, Reporter, Summary};
use crate::{ModelPath, Out, Run};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

pub(crate) struct Bcf {
    /// Some programs cannot read an archive that was written without seeking, so it is made in memory.
    archive: Option<ZipWriter<Cursor<Vec<u8>>>>,
    run: Run,
    /// How often each topic's identity has been met, as two specifications or models may have one name.
    identities: HashMap<String, usize>,
}

impl Bcf {
    pub(crate) fn new(run: Run) -> Self {
        Self {
            archive: Some(ZipWriter::new(Cursor::default())),
            run,
            identities: HashMap::default(),
        }
    }

    fn archive(&mut self) -> &mut ZipWriter<Cursor<Vec<u8>>> {
        self.archive.as_mut().expect("nothing is added after the end")
    }

    fn add_file(&mut self, name: &str, xml: &str) -> io::Result<()> {
        let archive = self.archive();
        archive.start_file(name, SimpleFileOptions::default())?;
        writeln!(archive, "{DECLARATION}\n{xml}")
    }

    /// `what` could not be done with a model.
    pub(crate) fn add_failure(
        &mut self,
        model: &ModelPath,
        what: &str,
        error: &str,
    ) -> io::Result<()> {
        let topic = Topic {
            identity: "unreadable".to_owned(),
            title: format!("{} could not be {what}", self.run.relative(&model.given).display()),
            description: self.run.without_folders(error, &[]),
            kind: "Error",
            ..Topic::default()
        };
        self.add_topic(model, None, &topic)
    }

    pub(crate) fn save(&mut self, out: &mut Out) -> io::Result<()> {
        let archive = self.archive.take().expect("a report ends once").finish()?;
        out.write_all(archive.get_ref())
    }

    pub(crate) fn add_topic(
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
        let id = guid(&format!("topic\n{identity}\n{occurrence}"));
        // A viewpoint must never change under its GUID, as programs that know one do not read it again.
        let viewpoint =
            topic.viewpoint.as_ref().map(|it| (guid(&format!("viewpoint\n{id}\n{it}")), it));

        let project = project.map_or(String::new(), |id| format!(r#" IfcProject="{id}""#));
        let viewpoints = viewpoint.as_ref().map_or(String::new(), |(view, _)| {
            format!(
                r#"<Viewpoints Guid="{view}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints>"#
            )
        });
        let labels =
            String::from_iter(topic.labels.iter().map(|it| format!("<Labels>{it}</Labels>")));
        let [file_name, title, description] =
            [&*file_name, &topic.title, &topic.description].map(escaped);
        let (kind, date) = (topic.kind, self.run.date());
        let markup = format!(
            "<Markup>\n<Header><File{project} isExternal=\"true\"><Filename>{file_name}</Filename></File></Header>\n\
             <Topic Guid=\"{id}\" TopicType=\"{kind}\" TopicStatus=\"Open\">\n<Title>{title}</Title>\n{labels}\
             <CreationDate>{date}</CreationDate><CreationAuthor>ifcref</CreationAuthor>\n\
             <ModifiedDate>{date}</ModifiedDate><ModifiedAuthor>ifcref</ModifiedAuthor>\n\
             <Description>{description}</Description>\n</Topic>\n{viewpoints}</Markup>"
        );
        self.archive().add_directory(&id, SimpleFileOptions::default())?;
        self.add_file(&format!("{id}/markup.bcf"), &markup)?;
        viewpoint.map_or(Ok(()), |(view, content)| {
            let xml = format!("<VisualizationInfo Guid=\"{view}\">\n{content}</VisualizationInfo>");
            self.add_file(&format!("{id}/viewpoint.bcfv"), &xml)
        })
    }
}

impl Reporter for Bcf {
    fn begin(&mut self, out: &mut Out) -> io::Result<()> {
        out.ensure_no_terminal("BCF", "issues.bcf")?;
        self.add_file(
            "bcf.version",
            r#"<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>"#,
        )
    }

    fn file(&mut self, _out: &mut Out, checked: &Checked, _so_far: &Summary) -> io::Result<()> {
        let project = checked.model.project().and_then(global_id);
        topic::all(checked)
            .iter()
            .try_for_each(|it| self.add_topic(checked.path, project.as_deref(), it))
    }

    fn failure(&mut self, _out: &mut Out, model: &ModelPath, error: &str) -> io::Result<()> {
        self.add_failure(model, "checked", error)
    }

    fn finish(&mut self, out: &mut Out, summary: &Summary) -> io::Result<Option<String>> {
        self.save(out)?;
        Ok(Some(summary.on_one_line()))
    }
}

/// Only a well-formed one is valid in BCF, and needs no escaping.
pub(crate) fn global_id(it: Instance) -> Option<String> {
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
    words::printable_lines(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}
