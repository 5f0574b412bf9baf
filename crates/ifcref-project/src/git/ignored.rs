//! Asks git whether it ignores a path, through one long-lived process.

use std::{
    io::{self, BufRead, BufReader, Write},
    path::Path,
    process::{Child, ChildStdin, ChildStdout, Stdio},
    sync::{Mutex, PoisonError},
};

#[derive(Default)]
pub(crate) struct Ignored(Mutex<Option<Process>>);

struct Process {
    child: Child,
    questions: ChildStdin,
    answers: BufReader<ChildStdout>,
}

impl Ignored {
    /// Where git gives no answer, the path counts as not ignored.
    pub(crate) fn contains(&self, path: &Path, may_be_folder: bool) -> bool {
        // A pattern such as `drawings/` matches only what is on disk as a folder, or is asked about as one.
        self.verdict(path)
            .or_else(|| may_be_folder.then(|| self.verdict(&path.join(""))).flatten())
            .unwrap_or(false)
    }

    /// `None` where no pattern matches.
    fn verdict(&self, path: &Path) -> Option<bool> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut process = slot.take().or_else(Process::start)?;
        // Git exits on a path that it cannot judge, such as one behind a symlink.
        let answer = process.ask(path).ok()?;
        *slot = Some(process);
        answer
    }
}

impl Process {
    fn start() -> Option<Self> {
        let mut command = super::command(&[
            "check-ignore",
            "--stdin",
            "-z",
            "--verbose",
            "--non-matching",
            "--no-index",
        ]);
        let mut child = command
            .env("GIT_FLUSH", "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        Some(Self {
            questions: child.stdin.take()?,
            answers: BufReader::new(child.stdout.take()?),
            child,
        })
    }

    fn ask(&mut self, path: &Path) -> io::Result<Option<bool>> {
        let path = path.as_os_str().as_encoded_bytes();
        if path.contains(&0) {
            return Ok(None);
        }
        self.questions.write_all(&[path, b"\0"].concat())?;
        let mut fields: [Vec<u8>; 4] = Default::default();
        for field in &mut fields {
            self.answers.read_until(0, field)?;
            field.pop().ok_or(io::ErrorKind::UnexpectedEof)?;
        }
        let [_source, _line, pattern, _path] = fields;
        Ok(pattern.first().map(|&first| first != b'!'))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
