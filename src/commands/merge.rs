//! `ifcref merge`, and the form of it that git calls.

use std::{
    io::Write,
    path::{Path, PathBuf},
    str::FromStr,
};

use anyhow::{Context, Result, anyhow, ensure};
use clap::{Args, ValueEnum};
use ifcref_change::{Conflict, MergeError, Preferences, Side};
use ifcref_model::Model;
use ifcref_project::{
    ReadSettings, Version, VersionSearch, ensure_no_input, first_syntax_error, refusal_reason,
    threads,
};
use ifcref_report::{ConflictReport, shown};
use ifcref_spf::Rewrite;

use crate::{args::EditFlags, exit::Exit, progress::Progress, terminal};

/// Merge two people's changes to one model
#[derive(Args)]
#[command(after_help = "\
Examples:
  ifcref merge base.ifc ours.ifc theirs.ifc -o merged.ifc
  ifcref merge :1:house.ifc :2:house.ifc :3:house.ifc -o house.ifc --prefer theirs
  ifcref hook install --drivers                Let git merge models this way

Where the sides conflict, ours stands, and the result is still a valid model.
Exit status: 0 merged, 1 conflicts are left to decide, 2 trouble, and nothing is written.")]
pub(crate) struct Arguments {
    /// The version that both sides began from: a model, or REV:PATH as in git. An empty file if there is none
    base: PathBuf,
    /// The version whose text is kept
    ours: PathBuf,
    /// The version whose changes are carried over
    theirs: PathBuf,

    /// Write the merged model to this file, which may be OURS [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Let `ours` or `theirs` win all conflicts or, as in theirs:GLOBALID, those of one element; may be repeated
    #[arg(long, value_name = "SIDE[:GLOBALID]")]
    prefer: Vec<Preference>,

    /// How to report the conflicts
    #[arg(long, value_enum, default_value = "human")]
    format: Format,

    #[command(flatten)]
    editing: EditFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    Human,
    /// One JSON document; needs -o, as it takes standard output
    Json,
}

#[derive(Clone)]
struct Preference(Side, Option<String>);

impl FromStr for Preference {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (side, global_id) =
            text.split_once([':', '=']).map_or((text, None), |it| (it.0, Some(it.1)));
        let side = [Side::Ours, Side::Theirs].into_iter().find(|it| it.as_str() == side);
        let side =
            side.ok_or("write `ours` or `theirs`, and for one element a colon and its GlobalId")?;
        Ok(Self(side, global_id.map(Into::into)))
    }
}

impl Arguments {
    fn preferences(&self) -> Result<Preferences> {
        let mut preferences = Preferences::default();
        for Preference(side, global_id) in &self.prefer {
            let earlier = match global_id {
                Some(global_id) => preferences.elements.insert(global_id.clone(), *side),
                None => preferences.others.replace(*side),
            };
            let what = global_id.as_deref().unwrap_or("all conflicts");
            ensure!(earlier.is_none_or(|it| it == *side), "--prefer names both sides for {what}");
        }
        Ok(preferences)
    }
}

pub(crate) fn run(arguments: &Arguments, status: &mut Exit) -> Result<()> {
    let (settings, preferences) = (arguments.editing.settings(), arguments.preferences()?);
    let output = arguments.output.as_deref().filter(|it| *it != Path::new("-"));
    ensure!(
        output.is_some() || arguments.format == Format::Human,
        "--format json takes standard output, so name a file for the model with -o"
    );
    let search = VersionSearch { settings, notify: terminal::NOTIFY };
    let paths = [&arguments.base, &arguments.ours, &arguments.theirs];
    let [base, ours, theirs] = paths.map(|it| search.one(it));
    let versions = [base?, ours?, theirs?];
    let is_in_place = output.is_some_and(|it| versions[1].input.is_at(it));
    if let Some(output) = output.filter(|_| !is_in_place) {
        ensure_no_input(output, &[], &paths.map(PathBuf::clone))
            .map_err(|error| anyhow!("{error}; only OURS may be written over"))?;
    }
    let conflicts =
        merge(&versions, settings, &preferences, is_in_place, |rewrite| match output {
            Some(path) => {
                rewrite.save(path).with_context(|| format!("cannot write {}", shown(path)))
            }
            None => terminal::write_model(rewrite),
        })?;

    let names = versions.each_ref().map(|it| &*it.name);
    let report =
        ConflictReport { versions: names, output: output.map(shown), conflicts: &conflicts };
    *status = if report.open_count() == 0 { Exit::Clean } else { Exit::Faulty };
    let mut out = if output.is_some() { terminal::stdout() } else { terminal::stderr() };
    if arguments.format == Format::Json {
        report.write_json(&mut out)?;
    } else {
        report.write_human(&mut out)?;
        if *status == Exit::Faulty {
            let ours = if is_in_place { " from the same three versions" } else { "" };
            writeln!(out, "\nTo decide them, merge again{ours} with {PREFER_ADVICE}")?;
        }
    }
    Ok(out.flush()?)
}

const PREFER_ADVICE: &str =
    "--prefer ours, --prefer theirs or, for one element, --prefer 'theirs:GLOBALID'.";

/// What git passes to a merge driver: the files of the base, ours and theirs, and the model's path
#[derive(Args)]
pub(crate) struct DriverArguments {
    base: PathBuf,
    ours: PathBuf,
    theirs: PathBuf,
    path: PathBuf,
    #[command(flatten)]
    editing: EditFlags,
}

/// Git takes the result from the file of ours, and marks the model as unmerged at any exit status but 0.
pub(crate) fn run_as_driver(arguments: &DriverArguments, status: &mut Exit) -> Result<()> {
    let DriverArguments { base, ours, theirs, path, editing } = arguments;
    let (settings, name) = (editing.settings(), shown(path));
    let search = VersionSearch { settings, notify: terminal::NOTIFY };
    let version = |file: &Path, side: ifcref_change::Version| {
        let mut version = search.from_git(path, file)?;
        version.name = format!("{name} ({})", side.as_str());
        anyhow::Ok(version)
    };
    let [of_base, of_ours, of_theirs] = ifcref_change::Version::ALL;
    let versions = [version(base, of_base)?, version(ours, of_ours)?, version(theirs, of_theirs)?];
    let words =
        [":1:", ":2:", ":3:", "./"].map(|prefix| terminal::shell_word(&format!("{prefix}{name}")));
    let again = format!("ifcref merge {} -o {}", words[..3].join(" "), words[3]);
    let mut out = terminal::stdout();
    if versions.iter().any(|it| it.input.is_lfs_pointer()) {
        *status = Exit::Failed;
        let advice = format!(
            "{name} is in Git LFS, so git has handed over only pointers. In the top folder, run"
        );
        writeln!(out, "{advice}\n  {again}\nand then `git add` it.")?;
        return Ok(out.flush()?);
    }
    let save =
        |rewrite: &Rewrite| rewrite.save(ours).with_context(|| format!("cannot write {name}"));
    let conflicts = merge(&versions, settings, &Preferences::default(), true, save)?;
    if !conflicts.is_empty() {
        *status = Exit::Faulty;
        let names = versions.each_ref().map(|it| &*it.name);
        ConflictReport { versions: names, output: Some(name.clone()), conflicts: &conflicts }
            .write_human(&mut out)?;
        writeln!(
            out,
            "\nTo keep that, `git add` the model. To decide otherwise, first run this in the top folder:"
        )?;
        writeln!(out, "  {again} --prefer theirs")?;
        writeln!(
            out,
            "For one element, use --prefer 'theirs:GLOBALID'. In a rebase, theirs is your own commit."
        )?;
    }
    Ok(out.flush()?)
}

fn merge(
    versions: &[Version; 3],
    settings: ReadSettings,
    preferences: &Preferences,
    is_in_place: bool,
    write: impl FnOnce(&Rewrite) -> Result<()> + Send,
) -> Result<Vec<Conflict>> {
    let _progress = Progress::start("merging", 1);
    let [base, ours, theirs] = versions.each_ref().map(|it| &it.input);
    let ours = if is_in_place { ours.load(settings) } else { ours.open(settings) };
    let sources = [base.open(settings)?, ours?, theirs.open(settings)?];
    threads::in_pool(|| {
        let (base, (ours, theirs)) = threads::join(
            || settings.model(&sources[0]),
            || threads::join(|| settings.model(&sources[1]), || settings.model(&sources[2])),
        );
        let has_base = !sources[0].stored().is_empty();
        let merged = ifcref_change::merge(has_base.then_some(&base), &ours, &theirs, preferences);
        let merged = merged.map_err(|error| refusal(&error, versions, [&base, &ours, &theirs]))?;
        versions
            .iter()
            .zip(&sources)
            .try_for_each(|(it, source)| it.input.ensure_unchanged(source))?;
        write(&merged.rewrite)?;
        for idle in &merged.idle_preferences {
            terminal::notice(format_args!(
                "warning: --prefer names {idle}, which is in no conflict"
            ));
        }
        Ok(merged.conflicts)
    })
}

fn refusal(error: &MergeError, versions: &[Version; 3], models: [&Model; 3]) -> anyhow::Error {
    let (version, model) = (&versions[error.version() as usize], models[error.version() as usize]);
    let cause = ifcref_change::write_error(error).map_or_else(|| error.to_string(), refusal_reason);
    anyhow!("cannot merge {}: {cause}{}", version.name, first_syntax_error(&version.input, model))
}
