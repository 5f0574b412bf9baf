//! Findings that a team has accepted, so that only new ones fail.

mod file;
mod key;

use std::{
    collections::{BTreeMap, BTreeSet},
    fs, mem,
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result};
use ifcref::Report;
use ifcref_check::{Judge, words::count};
use key::{Key, Keys};
use ring::digest::{SHA256, digest};

use crate::{
    git::{self, Commit, Sparse},
    input::{self, Input, relative_name},
    terminal,
};

const FILE_NAME: &str = "ifcref-baseline.json";

/// With one of these, part of the model went unchecked. Accepting it would hide all that is there.
const UNREAD: [&str; 4] =
    ["syntax/not-step", "syntax/truncated", "syntax/merge-conflict", "limit/findings"];

type Counts = BTreeMap<Key, usize>;

/// The baselines that apply to a run, by folder.
#[derive(Default)]
pub(crate) struct Baselines(BTreeMap<PathBuf, file::Models>);

/// A model, and how it was checked.
pub(crate) struct Subject<'s> {
    pub(crate) input: &'s Input,
    pub(crate) judge: &'s Judge<'s>,
    /// Whether the run reports every finding that has this code.
    pub(crate) looks_for: &'s dyn Fn(&str) -> bool,
}

/// What a baseline did to one model's findings.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effect {
    pub(crate) hidden: usize,
    pub(crate) mended: usize,
}

/// All that is to be stored for one model.
pub(crate) struct Update {
    model: PathBuf,
    /// Where its baseline goes if it has none yet.
    home: PathBuf,
    counts: Counts,
    sparse: Arc<Sparse>,
}

impl Baselines {
    /// Reads the nearest baseline above each input.
    pub(crate) fn find(inputs: &[Input]) -> Result<Self> {
        let mut baselines = BTreeMap::new();
        for (folder, sparse) in
            inputs.iter().map(|input| (input.folder(), &input.sparse)).collect::<BTreeMap<_, _>>()
        {
            let nearest = folder.ancestors().find(|above| sparse.has_file(&above.join(FILE_NAME)));
            if let Some(folder) = nearest.filter(|folder| !baselines.contains_key(*folder)) {
                baselines.insert(folder.to_owned(), file::read(&folder.join(FILE_NAME), sparse)?);
            }
        }
        Ok(Self(baselines))
    }

    /// Lets the models that a commit renames keep their findings, and warns of what would fail after it.
    pub(crate) fn follow(&mut self, commit: &Commit) {
        for (folder, models) in &mut self.0 {
            let path = folder.join(FILE_NAME);
            if git::has_unstaged_changes(&path) {
                terminal::notice(format_args!("{} is used, but not staged", path.display()));
            }
            for (old, new) in &commit.renamed_models {
                if let Some((old, new)) = relative_name(old, folder).zip(relative_name(new, folder))
                    && !models.contains_key(&new)
                    && let Some(counts) = models.remove(&old)
                {
                    terminal::notice(format_args!(
                        "{old} is now {new}; change its name in {FILE_NAME} too, or its findings will count as new after this commit"
                    ));
                    models.insert(new, counts);
                }
            }
        }
    }

    /// Takes the accepted findings out of a report.
    pub(crate) fn hide(&self, subject: &Subject, report: &mut Report) -> Effect {
        let Some(stored) = self.stored(subject.input) else {
            return Effect::default();
        };
        let mut unmatched = stored.clone();
        let is_whole = is_whole(report);
        let mut take = |key: Key| match unmatched.get_mut(&key) {
            Some(left) if !UNREAD.contains(&key.code.as_str()) => {
                let was_left = mem::replace(left, left.saturating_sub(1));
                was_left > 0 || !key.is_counted()
            }
            _ => false,
        };
        let (mut keys, mut former_keys) =
            (Keys::new(subject.input, subject.judge, report), BTreeSet::new());
        let is_known = |finding| {
            let own = take(keys.of(finding));
            // A baseline may have an entry for each member of a list that has the fault, or for another one than is now first.
            let repeats =
                finding.repeats().iter().filter(|&&repeat| take(keys.at(finding, repeat))).count();
            let former =
                key::former(report.model(), finding).filter(|key| stored.contains_key(key));
            let is_known = own || repeats > 0 || former.is_some();
            former_keys.extend(former);
            is_known
        };
        let verdicts: Vec<bool> = report.unlocated().iter().map(is_known).collect();
        unmatched.retain(|key, _| !former_keys.contains(key));
        let hidden = verdicts.iter().filter(|is_known| **is_known).count();
        let mut verdicts = verdicts.into_iter();
        report.retain(|_| verdicts.next() != Some(true));
        let (mended, _) = split(unmatched, subject);
        Effect { hidden, mended: if is_whole { total(&mended) } else { 0 } }
    }

    /// Takes all findings out of a report, to be stored. A model that was not read to its end keeps what it had.
    pub(crate) fn accept(
        &self,
        subject: &Subject,
        report: &mut Report,
    ) -> (Effect, Option<Update>) {
        if !is_whole(report) {
            return (self.hide(subject, report), None);
        }
        let (mut found, mut keys) =
            (Counts::new(), Keys::new(subject.input, subject.judge, report));
        for key in report.unlocated().iter().map(|finding| keys.of(finding)) {
            let most = if key.is_counted() { usize::MAX } else { 1 };
            found.entry(key).and_modify(|count| *count = most.min(*count + 1)).or_insert(1);
        }
        let hidden = report.unlocated().len();
        report.retain(|_| false);

        let input = subject.input;
        let (replaced, mut counts) =
            split(self.stored(input).cloned().unwrap_or_default(), subject);
        let fewer = |(key, old): (&Key, &usize)| old.saturating_sub(*found.get(key).unwrap_or(&0));
        let mended = replaced.iter().map(fewer).fold(0, usize::saturating_add);
        counts.append(&mut found);
        let home = home_of_new_baseline(input);
        (
            Effect { hidden, mended },
            Some(Update {
                model: input.absolute.clone(),
                home,
                counts,
                sparse: input.sparse.clone(),
            }),
        )
    }

    /// Writes every baseline with these updates, and without the models that are gone.
    pub(crate) fn update(mut self, updates: Vec<Update>) -> Result<()> {
        let mut checkouts: Vec<Arc<Sparse>> = Vec::new();
        for Update { model, home, counts, sparse } in updates {
            if !checkouts.iter().any(|known| Arc::ptr_eq(known, &sparse)) {
                checkouts.push(sparse);
            }
            let folder = self.folder_for(&model).unwrap_or(&home);
            let entry = relative_name(&model, folder).map(|name| (name, counts));
            self.0.entry(folder.to_owned()).or_default().extend(entry);
        }
        let exists = |model: &Path| {
            model.exists() || checkouts.iter().any(|sparse| sparse.leaves_out(model))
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
            terminal::notice(format_args!("recorded {findings} in {}", path.display()));
        }
        Ok(())
    }

    fn folder_for<'m>(&self, model: &'m Path) -> Option<&'m Path> {
        model.ancestors().skip(1).find(|folder| self.0.contains_key(*folder))
    }

    fn stored(&self, input: &Input) -> Option<&Counts> {
        let folder = self.folder_for(&input.absolute)?;
        self.0[folder].get(&relative_name(&input.absolute, folder)?)
    }
}

/// For each finding, a text that stays the same when the model is exported again, and that no other finding of the model has.
pub(crate) fn fingerprints<'k>(
    input: &'k Input,
    judge: &'k Judge<'k>,
    report: &'k Report<'k>,
) -> impl Iterator<Item = String> {
    let (mut keys, mut seen) = (Keys::new(input, judge, report), BTreeMap::<String, usize>::new());
    report.unlocated().iter().map(move |finding| {
        let key = serde_json::to_vec(&keys.of(finding)).expect("a key holds only text");
        let hash: String =
            digest(&SHA256, &key).as_ref()[..8].iter().map(|byte| format!("{byte:02x}")).collect();
        let occurrence = seen.entry(hash.clone()).or_default();
        *occurrence += 1;
        format!("{hash}:{occurrence}")
    })
}

fn is_whole(report: &Report) -> bool {
    let codes: BTreeSet<_> = report.unlocated().iter().map(|finding| finding.code()).collect();
    !codes.iter().any(|code| UNREAD.contains(&code.to_string().as_str()))
}

/// The entries whose codes the run looks for, and the others.
fn split(counts: Counts, subject: &Subject) -> (Counts, Counts) {
    let codes: BTreeSet<&str> = counts.keys().map(|key| key.code.as_str()).collect();
    let sought: BTreeSet<String> =
        codes.into_iter().filter(|code| (subject.looks_for)(code)).map(str::to_owned).collect();
    counts.into_iter().partition(|(key, _)| sought.contains(&key.code))
}

fn total(counts: &Counts) -> usize {
    counts.values().copied().fold(0, usize::saturating_add)
}

/// Beside the configuration, or else at the top of the repository, in the current folder, or beside the model.
fn home_of_new_baseline(input: &Input) -> PathBuf {
    let top = input.repository.as_deref();
    let configured = input
        .config
        .folder
        .as_deref()
        .filter(|folder| top.is_none_or(|top| folder.starts_with(top)));
    let here = input::absolute(Path::new(".")).ok().filter(|here| input.absolute.starts_with(here));
    configured.or(top).or(here.as_deref()).unwrap_or(input.folder()).to_owned()
}
