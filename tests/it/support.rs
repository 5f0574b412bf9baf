//! A scratch folder to run `ifcref` in, and small models to put there.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const IFCREF: &str = env!("CARGO_BIN_EXE_ifcref");

/// A whole IFC4 file around these records, the first of which is on line 8.
pub(crate) fn model(records: &str) -> String {
    model_in("IFC4", records)
}

pub(crate) fn model_in(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
        records.lines().map(str::trim).collect::<Vec<_>>().join("\n").trim()
    )
}

/// A valid model whose wall `#1` has the document reference `#2` to `location`, as a file writes it.
pub(crate) fn linking(location: &str) -> String {
    model(&format!(
        "#1=IFCWALL('0000000000000000000001',$,'Wall',$,$,$,$,$,$);
        #2=IFCDOCUMENTREFERENCE('{location}',$,'Manual',$,$);
        #3=IFCRELASSOCIATESDOCUMENT('0000000000000000000003',$,$,$,(#1),#2);"
    ))
}

/// An IDS that requires this attribute of every wall. The wall of [`linking`] has a Name, and no Tag.
pub(crate) fn walls_need(attribute: &str) -> String {
    format!(
        "<ids><specifications><specification name='{attribute}' ifcVersion='IFC4'>
        <applicability><entity><name><simpleValue>IFCWALL</simpleValue></name></entity></applicability>
        <requirements><attribute><name><simpleValue>{attribute}</simpleValue></name></attribute></requirements>
        </specification></specifications></ids>"
    )
}

pub(crate) fn encoded(text: &str, code_page: &'static encoding_rs::Encoding) -> Vec<u8> {
    code_page.encode(text).0.into_owned()
}

/// Ends a test that needs git, under Wine, which has none. Elsewhere a missing git fails the test.
macro_rules! needs_git {
    () => {
        if cfg!(windows) && std::process::Command::new("git").arg("--version").output().is_err() {
            return $crate::support::say_skipped("git");
        }
    };
}
pub(crate) use needs_git;

/// This writes past the test harness, which shows nothing of a test that passes.
pub(crate) fn say_skipped(lacking: &str) {
    let test = std::thread::current();
    let line = format!("skipped for lack of {lacking}: {}\n", test.name().unwrap());
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

pub(crate) struct Folder(TempDir);

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, content);
        folder
    }

    /// A copy of `testdata/pavilion`.
    pub(crate) fn pavilion() -> Self {
        let (folder, source) =
            (Self::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata/pavilion"));
        for entry in
            ignore::WalkBuilder::new(&source).standard_filters(false).build().map(Result::unwrap)
        {
            if entry.path().is_file() {
                folder.write(
                    entry.path().strip_prefix(&source).unwrap(),
                    fs::read(entry.path()).unwrap(),
                );
            }
        }
        folder
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(&name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// False, with a word on the screen, where Windows or Wine makes no symlinks.
    #[must_use]
    pub(crate) fn symlink(&self, target: &str, link: &str) -> bool {
        let link = self.path(link);
        #[cfg(unix)]
        std::os::unix::fs::symlink(target, &link).unwrap();
        #[cfg(windows)]
        match target.replace('/', "\\") {
            target if link.parent().unwrap().join(&target).is_dir() => {
                std::os::windows::fs::symlink_dir(target, &link).ok()
            }
            target => std::os::windows::fs::symlink_file(target, &link).ok(),
        };
        if !link.is_symlink() {
            say_skipped("symlinks");
        }
        link.is_symlink()
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The names in an archive, in its order.
    pub(crate) fn members(&self, archive: &str) -> Vec<String> {
        let archive = zip::ZipArchive::new(fs::File::open(self.path(archive)).unwrap()).unwrap();
        archive.file_names().map(|name| name.unwrap().into_owned()).collect()
    }

    pub(crate) fn member(&self, archive: &str, name: &str) -> Vec<u8> {
        let mut archive =
            zip::ZipArchive::new(fs::File::open(self.path(archive)).unwrap()).unwrap();
        let mut content = Vec::new();
        std::io::copy(&mut archive.by_name(name).unwrap(), &mut content).unwrap();
        content
    }

    /// A program in this folder, shielded from the clock and from the user's terminal, git and proxy settings.
    pub(crate) fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        let is_personal = |name: &str| {
            name.starts_with("GIT_")
                || name.ends_with("_PROXY")
                || name.contains("COLOR")
                || name == "COLUMNS"
        };
        for (name, _) in std::env::vars_os()
            .filter(|(name, _)| is_personal(&name.to_string_lossy().to_uppercase()))
        {
            command.env_remove(name);
        }
        command
            .current_dir(self.0.path())
            .env("GIT_CONFIG_GLOBAL", self.path(".no-config"))
            .env("GIT_CONFIG_NOSYSTEM", "1")
            .env("SOURCE_DATE_EPOCH", "0");
        command
    }

    /// Runs `ifcref` with arguments that are separated by spaces.
    pub(crate) fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(IFCREF).args(arguments.split_whitespace()), b"")
    }

    /// The code of each finding of `ifcref validate`, over all files.
    pub(crate) fn codes(&self, arguments: &str) -> Vec<String> {
        let findings = self.run(&format!("validate --format json {arguments}")).findings();
        findings.iter().map(|finding| finding["code"].as_str().unwrap().to_owned()).collect()
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command, input: &[u8]) -> Self {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command may end without reading its input.
        child.stdin.take().unwrap().write_all(input).ok();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: output.status.code().expect("no signal ended it"), out, err }
    }

    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub(crate) fn findings(&self) -> Vec<Value> {
        self.json()["files"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(|file| file["diagnostics"].as_array().unwrap().clone())
            .collect()
    }

    pub(crate) fn rows(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}
