//! Where a report is written.

use std::{
    io::{self, BufWriter, Write},
    path::PathBuf,
};

/// What a report is shown on or saved in. The default is a pipe.
#[derive(Default)]
pub struct Medium {
    /// Whether a person reads it as it is written.
    pub is_terminal: bool,
    /// Whether it takes escape codes for colour.
    pub has_colour: bool,
    /// How many columns it has.
    pub width: Option<usize>,
    /// The absolute path of the file that it is saved in.
    pub file: Option<PathBuf>,
}

/// A buffered writer, and what it leads to.
pub struct Out<'w> {
    writer: BufWriter<Box<dyn Write + Send + 'w>>,
    /// What the writer leads to.
    pub medium: Medium,
}

impl<'w> Out<'w> {
    /// Buffers `writer`.
    pub fn new(writer: impl Write + Send + 'w, medium: Medium) -> Self {
        Self { writer: BufWriter::with_capacity(1 << 16, Box::new(writer)), medium }
    }

    /// The text in a `style` of the terminal, if it takes colour.
    pub(crate) fn styled(&self, style: &str, text: &str) -> String {
        if self.medium.has_colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }

    /// Fails on a terminal, which `what` would garble. `example` is a name for its file.
    pub(crate) fn ensure_no_terminal(&self, what: &str, example: &str) -> io::Result<()> {
        let advice =
            || format!("{what} is a ZIP archive; name a file with -o, such as -o {example}");
        if self.medium.is_terminal { Err(io::Error::other(advice())) } else { Ok(()) }
    }
}

impl Write for Out<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
