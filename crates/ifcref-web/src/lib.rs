//! Lets the page's worker run ifcref on the files that were dropped. `page/types.d.ts` has the shapes of the JSON.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::Arc,
    time::{Duration, SystemTime},
};

use ifcref_project::{Bundle, Job};
use ifcref_report::{ChangeFormat, Medium, Out, ReportFormat};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    /// Fills the buffer with the start of a file. It gives the cause if that fails.
    fn read(pile: usize, file: usize, buffer: &mut [u8]) -> Option<String>;
    fn write(bytes: &[u8]);
    fn notice(text: &str);
    fn progress(model: &str, done: usize, total: usize);
    fn panicked(message: &str);
}

/// The files of one place to drop them.
#[derive(Deserialize)]
struct Pile {
    files: Vec<(String, u64)>,
    left_out: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Format {
    Html,
    Xlsx,
    Bcf,
    Json,
}

#[derive(Deserialize)]
struct Request {
    /// One to list or to check, or two to compare.
    piles: Vec<Pile>,
    /// Without one, the files are only listed.
    format: Option<Format>,
    bsi: Option<bool>,
    delivery: Option<bool>,
    #[serde(default)]
    dictionaries: BTreeMap<String, Option<String>>,
    /// In seconds since 1970.
    #[serde(default)]
    now: u64,
}

struct Output;

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn bundle((number, pile): (usize, &Pile)) -> Arc<Bundle> {
    let files = pile.files.iter().map(|(path, size)| (path.as_str(), *size));
    Bundle::new(files, pile.left_out.iter().map(String::as_str), move |file, length| {
        // A file that does not fit ends the job, as any other lack of memory does.
        let length = isize::try_from(length).unwrap_or_else(|_| std::process::abort());
        let mut bytes = vec![0; length.cast_unsigned()];
        read(number, file, &mut bytes).map_or(Ok(bytes), |cause| Err(io::Error::other(cause)))
    })
}

/// Writes what the request asks for to the host. The error is a message for the user.
#[wasm_bindgen]
pub fn run(request: &str) -> Result<(), String> {
    std::panic::set_hook(Box::new(|panic| panicked(&panic.to_string())));
    let Request { piles, format, bsi, delivery, dictionaries, now } =
        serde_json::from_str(request).map_err(|error| error.to_string())?;
    let (now, out) =
        (SystemTime::UNIX_EPOCH + Duration::from_secs(now), Out::new(Output, Medium::default()));
    let job = Job { bsi, delivery, dictionaries, now, notify: &notice, progress: &progress };
    let formats = format.map(|it| match it {
        Format::Html => (ReportFormat::Html, ChangeFormat::Html),
        Format::Xlsx => (ReportFormat::Xlsx, ChangeFormat::Xlsx),
        Format::Bcf => (ReportFormat::Bcf, ChangeFormat::Bcf),
        Format::Json => (ReportFormat::Json, ChangeFormat::Json),
    });
    let done = match (&Vec::from_iter(piles.iter().enumerate().map(bundle))[..], formats) {
        ([files], Some((format, _))) => files.validate(&job, format, out),
        ([old, new], Some((_, format))) => Bundle::compare([old, new], &job, format, out),
        (all, _) => serde_json::to_writer(out, &Vec::from_iter(all.iter().map(|it| it.contents())))
            .map_err(Into::into),
    };
    done.map_err(|error| format!("{error:#}"))
}
