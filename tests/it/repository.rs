//! Real git repositories, and the models that tests of hooks and baselines share.

use crate::support::{Folder, Run, model};

pub(crate) const WR1: &str = "IfcExternalReference.WR1";

/// A model whose one fault is a reference that identifies nothing.
pub(crate) fn faulty() -> String {
    model("#1=IFCLIBRARYREFERENCE($,$,$,'Oak',$,$);")
}

pub(crate) fn sound() -> String {
    model("#1=IFCMATERIAL('Oak',$,$);")
}

/// The same model as another export would write it: other ids, and the records in another order.
pub(crate) fn exported_again(text: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut ids: Vec<usize> = (1000..2000).collect();
    random.shuffle(&mut ids);
    let mut pieces = text.split('#');
    let mut renumbered = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let (id, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap());
        let id = id.parse().map_or(String::new(), |id: usize| ids[id].to_string());
        renumbered += &format!("#{id}{rest}");
    }
    let (head, data) = renumbered.split_once("DATA;\n").unwrap();
    let mut records: Vec<_> = data.lines().filter(|line| line.starts_with('#')).collect();
    random.shuffle(&mut records);
    format!("{head}DATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n", records.join("\n"))
}

impl Folder {
    pub(crate) fn repository() -> Self {
        let folder = Self::new();
        folder.git("init --quiet");
        folder.git("config user.name test");
        folder.git("config user.email test@example.org");
        folder
    }

    /// Runs git with arguments that are separated by spaces.
    pub(crate) fn try_git(&self, arguments: &str) -> Run {
        Run::of(self.command("git").args(arguments.split_whitespace()), b"")
    }

    #[track_caller]
    pub(crate) fn git(&self, arguments: &str) -> Run {
        let run = self.try_git(arguments);
        assert_eq!(run.status, 0, "git {arguments}: {run:?}");
        run
    }

    /// Runs `ifcref` from a folder inside this one.
    pub(crate) fn run_in(&self, folder: &str, arguments: &str) -> Run {
        let mut command = self.command(crate::support::IFCREF);
        Run::of(command.current_dir(self.path(folder)).args(arguments.split_whitespace()), b"")
    }

    /// The paths that `ifcref validate` checks, in order.
    pub(crate) fn checked(&self, arguments: &str) -> Vec<String> {
        let report = self.run(&format!("validate --format json {arguments}")).json();
        let files = report["files"].as_array().unwrap().iter();
        files.map(|file| file["path"].as_str().unwrap().replace('\\', "/")).collect()
    }
}
