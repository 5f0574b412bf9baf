//! Findings that a team has accepted, so that only new ones fail.

mod file;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs, mem,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};
use ifcref_check::{Code, Key, Keys, LinkResolver, Report, Selector, codes};
use ifcref_links::relative_name;
use ifcref_model::Model;
use ifcref_report::BaselineEffect;
use ifcref_words::count;

use crate::{
    Commit, Input, Notify, file_names, git, git::Sparse, paths::absolute, zips, zips::Zip,
};

pub(crate) const FILE_NAME: &str = "ifcref-baseline.json";

/// With one of these, part of the model went unchecked. Accepting it would hide all that is there.
const UNREAD: [Code; 5] = [
    codes::NOT_STEP,
    codes::TRUNCATED,
    codes::MERGE_CONFLICT,
    codes::DUPLICATE_ID,
    codes::LIMIT_FINDINGS,
];

type Counts = BTreeMap<Key, usize>;

/// The baselines that apply to a run, by folder.
#[derive(Default)]
pub struct Baselines(BTreeMap<PathBuf, file::Models>);

/// A model, and how it was checked.
pub(crate) struct Subject<'s> {
    pub(crate) input: &'s Input,
    pub(crate) model: &'s Model<'s>,
    pub(crate) links: Option<&'s dyn LinkResolver>,

    /// Whether the run reports every finding that has this code.
    pub(crate) looks_for: &'s dyn Fn(Code) -> bool,
    /// Whether its IDS files are all that govern it, so that a specification which they lack is gone.
    pub(crate) has_all_ids: bool,
}

/// All that is to be stored for one model.
pub struct Update {
    model: PathBuf,
    /// Where its baseline goes if it has none yet.
    home: PathBuf,
    counts: Counts,
    sparse: Arc<Sparse>,
    /// The ZIP file that it is one of the models of.
    zip: Option<Arc<Zip>>,
    /// Another path that its entries may have been under.
    former: Option<PathBuf>,
    /// Whether only its [late](is_late) entries count.
    is_late: bool,
}

impl Update {
    pub(crate) fn late(self) -> Self {
        Self { is_late: true, ..self }
    }
}

/// Whether, in a delivery, findings with this code come only once all models are checked.
pub(crate) fn is_late(code: Code) -> bool {
    code.is_of_delivery() || code == codes::IDS_NO_MATCH
}

/// [`is_late`], without the cost of looking the code up.
fn is_late_entry(key: &Key) -> bool {
    key.code.starts_with("delivery/") || key.code == "ids/no-match"
}

impl Subject<'_> {
    fn keys<'k>(&'k self, report: &'k Report) -> Keys<'k> {
        Keys::new(self.input.path.folder(), self.model, self.links, report)
    }
}

impl Baselines {
    /// The code of a finding that keeps a model out of any baseline, if its report has one.
    pub fn obstacle(report: &Report) -> Option<Code> {
        report.findings.iter().map(|finding| finding.code()).find(|code| UNREAD.contains(code))
    }

    /// Reads the nearest baseline above each input.
    pub fn find(inputs: &[Input]) -> Result<Self> {
        let mut baselines = BTreeMap::new();
        for (folder, sparse) in inputs
            .iter()
            .map(|input| (input.path.folder(), &input.sparse))
            .collect::<BTreeMap<_, _>>()
        {
            let nearest = folder.ancestors().find(|above| sparse.has_file(&above.join(FILE_NAME)));
            if let Some(folder) = nearest.filter(|folder| !baselines.contains_key(*folder)) {
                baselines.insert(folder.to_owned(), file::read(&folder.join(FILE_NAME), sparse)?);
            }
        }
        Ok(Self(baselines))
    }

    /// Lets the models that a commit renames keep their findings, and warns of what would fail after it.
    pub fn follow(&mut self, commit: &Commit, notify: Notify) {
        for (folder, models) in &mut self.0 {
            let path = folder.join(FILE_NAME);
            if git::has_unstaged_changes(&path) {
                notify(&format!("{} is used, but not staged", path.display()));
            }
            for (old, new) in &commit.renamed_models {
                let Some((old, new)) = relative_name(old, folder).zip(relative_name(new, folder))
                else {
                    continue;
                };
                // The models of a ZIP file move with it.
                let moved = |name: &str| {
                    let rest = name.strip_prefix(&old)?;
                    (rest.is_empty() || rest.starts_with('/')).then(|| format!("{new}{rest}"))
                };
                let moves: Vec<_> = (models.range(old.clone()..).map(|(name, _)| name))
                    .take_while(|name| name.starts_with(&old))
                    .filter_map(|name| Some((name.clone(), moved(name)?)))
                    .filter(|(_, new)| !models.contains_key(new))
                    .collect();
                if !moves.is_empty() {
                    notify(&format!(
                        "{old} is now {new}; change its name in {FILE_NAME} too, or its findings will count as new after this commit"
                    ));
                }
                for (old, new) in moves {
                    let counts = models.remove(&old);
                    models.extend(counts.map(|counts| (new, counts)));
                }
            }
        }
    }

    /// Takes the accepted findings out of a report.
    pub(crate) fn hide(&self, subject: &Subject, report: &mut Report) -> BaselineEffect {
        let Some(stored) = self.stored(subject.input) else {
            return BaselineEffect::default();
        };
        let mut unmatched = stored.clone();
        let is_whole = is_whole(report);
        let mut take = |code: Code, key: Key| match unmatched.get_mut(&key) {
            Some(left) if !UNREAD.contains(&code) => {
                let was_left = mem::replace(left, left.saturating_sub(1));
                was_left > 0 || !is_counted(code)
            }
            _ => false,
        };
        let (mut keys, mut former_keys) = (subject.keys(report), BTreeSet::new());
        let is_known = |finding| {
            let code = ifcref_check::Finding::code(finding);
            let own = take(code, keys.of(finding));
            // A baseline may have an entry for each member of a list that has the fault, or for another one than is now first.
            let repeats =
                finding.repeats().filter(|&repeat| take(code, keys.at(finding, repeat))).count();
            let former = Key::former(subject.model, finding).filter(|key| stored.contains_key(key));
            let is_known = own || repeats > 0 || former.is_some();
            former_keys.extend(former);
            is_known
        };
        let known: Vec<bool> = report.findings.iter().map(is_known).collect();
        unmatched.retain(|key, _| !former_keys.contains(key));
        let hidden = known.iter().filter(|is_known| **is_known).count();
        let mut known = known.into_iter();
        report.findings.retain(|_| known.next() != Some(true));
        let (gone, _) = split(unmatched, subject);
        BaselineEffect { hidden, gone: if is_whole { total(&gone) } else { 0 } }
    }

    /// Takes all findings out of a report, to be stored. A model that was not read to its end keeps what it had.
    pub(crate) fn accept(
        &self,
        subject: &Subject,
        report: &mut Report,
    ) -> (BaselineEffect, Option<Update>) {
        if !is_whole(report) {
            return (self.hide(subject, report), None);
        }
        let (mut found, mut keys) = (Counts::new(), subject.keys(report));
        for finding in &report.findings {
            let most = if is_counted(finding.code()) { usize::MAX } else { 1 };
            found
                .entry(keys.of(finding))
                .and_modify(|count| *count = most.min(*count + 1))
                .or_insert(1);
        }
        let hidden = report.findings.len();
        report.findings.clear();

        let input = subject.input;
        let (replaced, mut counts) =
            split(self.stored(input).cloned().unwrap_or_default(), subject);
        let fewer = |(key, old): (&Key, &usize)| old.saturating_sub(*found.get(key).unwrap_or(&0));
        let gone = replaced.iter().map(fewer).fold(0, usize::saturating_add);
        counts.append(&mut found);
        let home = home_of_new_baseline(input);
        (
            BaselineEffect { hidden, gone },
            Some(Update {
                model: input.path.absolute.clone(),
                home,
                counts,
                sparse: input.sparse.clone(),
                zip: input.member().map(|member| member.zip.clone()),
                former: former_path(input).map(Path::to_owned),
                is_late: false,
            }),
        )
    }

    /// Writes every baseline with these updates, and without the models that are gone.
    pub fn update(mut self, updates: Vec<Update>, notify: Notify) -> Result<()> {
        let mut checkouts: Vec<Arc<Sparse>> = Vec::new();
        let mut in_zips = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
        for Update { model, home, mut counts, sparse, zip, former, is_late } in updates {
            if let Some(zip) = zip {
                in_zips.entry(zip.path.clone()).or_insert_with(|| zip.models().collect());
            }
            if !checkouts.iter().any(|known| Arc::ptr_eq(known, &sparse)) {
                checkouts.push(sparse);
            }
            let folder = self.folder_for(&model).unwrap_or(&home);
            let name = relative_name(&model, folder);
            let former = former.and_then(|former| relative_name(&former, folder));
            let models = self.0.entry(folder.to_owned()).or_default();
            former.and_then(|former| models.remove(&former));
            if let Some(earlier) =
                name.as_ref().filter(|_| is_late).and_then(|it| models.remove(it))
            {
                counts.retain(|key, _| is_late_entry(key));
                counts.extend(earlier.into_iter().filter(|(key, _)| !is_late_entry(key)));
            }
            models.extend(name.map(|name| (name, counts)));
        }
        let exists = |model: &Path| {
            let mut files = model.ancestors().filter(|it| *it == model || file_names::is_zip(it));
            let is_in = |zip| in_zips.get(zip).is_none_or(|models| models.contains(model));
            model.exists()
                || zips::split(model).is_some_and(|(zip, _)| is_in(zip))
                || files.any(|file| checkouts.iter().any(|sparse| sparse.leaves_out(file)))
        };
        for (folder, mut models) in self.0 {
            // A name that is not UTF-8 is stored with replacement characters, and cannot be looked up.
            models.retain(|name, _| exists(&folder.join(name)) || name.contains('\u{FFFD}'));
            let path = folder.join(FILE_NAME);
            fs::create_dir_all(&folder)
                .and_then(|()| file::write(&path, &models))
                .with_context(|| format!("cannot write {}", path.display()))?;
            let findings =
                count(models.values().map(total).fold(0, usize::saturating_add), "finding");
            notify(&format!("recorded {findings} in {}", path.display()));
        }
        Ok(())
    }

    pub(crate) fn has_late_findings(&self, input: &Input) -> bool {
        self.stored(input).is_some_and(|counts| counts.keys().any(is_late_entry))
    }

    fn folder_for<'m>(&self, model: &'m Path) -> Option<&'m Path> {
        model.ancestors().skip(1).find(|folder| self.0.contains_key(*folder))
    }

    fn stored(&self, input: &Input) -> Option<&Counts> {
        let folder = self.folder_for(&input.path.absolute)?;
        let under = |path| self.0[folder].get(&relative_name(path, folder)?);
        under(&input.path.absolute).or_else(|| under(former_path(input)?))
    }
}

/// While a ZIP file is taken for one model, that model's entries are under the file's own path.
fn former_path(input: &Input) -> Option<&Path> {
    input.member().filter(|member| member.is_first).map(|_| input.path.file())
}

/// Contexts are compared with the first in the file, so how many differ depends on their order.
fn is_counted(code: Code) -> bool {
    code != codes::SAME_COORDINATE_SYSTEM
}

fn is_whole(report: &Report) -> bool {
    Baselines::obstacle(report).is_none()
}

/// The entries whose codes the run looks for, and the others.
fn split(counts: Counts, subject: &Subject) -> (Counts, Counts) {
    let names: BTreeSet<&str> = counts.keys().map(|key| key.code.as_str()).collect();
    let is_sought =
        |name: &&str| name.parse().ok().and_then(Selector::code).is_some_and(subject.looks_for);
    let sought: BTreeSet<String> = names.into_iter().filter(is_sought).map(str::to_owned).collect();
    let specifications: BTreeSet<_> = subject
        .input
        .ids
        .iter()
        .flat_map(|file| &file.ids.specifications)
        .map(Key::of_specification)
        .collect();
    let is_run =
        |name: &String| subject.has_all_ids || name.is_empty() || specifications.contains(name);
    counts
        .into_iter()
        .partition(|(key, _)| sought.contains(&key.code) && is_run(&key.specification))
}

fn total(counts: &Counts) -> usize {
    counts.values().copied().fold(0, usize::saturating_add)
}

/// Beside the configuration, or else at the top of the repository, in the current folder, or beside the model.
fn home_of_new_baseline(input: &Input) -> PathBuf {
    let top = input.path.repository.as_deref();
    let configured = input
        .config
        .folder
        .as_deref()
        .filter(|folder| top.is_none_or(|top| folder.starts_with(top)));
    let here = absolute(Path::new(".")).ok().filter(|here| input.path.absolute.starts_with(here));
    configured.or(top).or(here.as_deref()).unwrap_or(input.path.folder()).to_owned()
}
