//! Standard output for results, standard error for the rest, and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;

use clap::ColorChoice;
use ll1_codegen::render::{Render, Style};
use ll1_grammar::Source;
use ll1_grammar::diagnostic::Diagnostic;

pub const BOLD: &str = "1";
pub const RED: &str = "1;31";
pub const GREEN: &str = "32";

/// The exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// The grammar or the input has errors.
    Mistakes = 1,
    /// A wrong call, or a file that cannot be read or written.
    Misuse = 2,
}

/// Why a command stopped early.
pub enum Failure {
    Message(Status, String),
    /// Standard output takes no more.
    Output(io::Error),
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn misuse(message: impl Into<String>) -> Self {
        Self::Message(Status::Misuse, message.into())
    }

    pub fn mistake(message: impl Into<String>) -> Self {
        Self::Message(Status::Mistakes, message.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Writing to it writes to standard output.
pub struct Console {
    out: BufWriter<StdoutLock<'static>>,
    colours_results: bool,
    colours_messages: bool,
    /// The columns that tables should keep within.
    pub width: usize,
    /// The worst that has been reported, which a closed pipe must not hide.
    status: Status,
}

impl Console {
    pub fn new(choice: ColorChoice) -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let is_wanted = variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
        let colours = |is_terminal| match choice {
            ColorChoice::Auto => is_terminal && is_wanted,
            choice => choice == ColorChoice::Always,
        };
        Self {
            out: BufWriter::new(io::stdout().lock()),
            colours_results: colours(io::stdout().is_terminal()),
            colours_messages: colours(io::stderr().is_terminal()),
            width: variable("COLUMNS").parse().unwrap_or(100).max(40),
            status: Status::Fine,
        }
    }

    /// `text` for standard output, in one of this module's styles.
    pub fn paint(&self, style: &str, text: &str) -> String {
        paint(self.colours_results, style, text)
    }

    /// Writes to standard error, after the results so far. If that fails there is nobody to tell.
    fn say(&mut self, text: impl Display) {
        let _ = self.out.flush();
        let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
    }

    pub fn note(&mut self, text: impl Display) {
        self.say(format!("{}: {text}", paint(self.colours_messages, BOLD, "note")));
    }

    pub fn warning(&mut self, text: impl Display) {
        self.say(format!("{}: {text}", paint(self.colours_messages, "1;33", "warning")));
    }

    pub fn error(&mut self, status: Status, text: impl Display) {
        self.fail(status);
        self.say(format!("{}: {text}", paint(self.colours_messages, RED, "error")));
    }

    /// Makes the exit status at least `status`.
    pub fn fail(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn diagnostics(&mut self, source: &Source, diagnostics: &[Diagnostic]) {
        let style = if self.colours_messages { Style::Coloured } else { Style::Plain };
        for diagnostic in diagnostics {
            self.say(diagnostic.render(source, style) + "\n");
        }
    }

    /// Writes a whole result to the file at `path`, or else to standard output.
    pub fn deliver(&mut self, path: Option<&Path>, text: &str) -> Outcome<()> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(self.write_all(text.as_bytes())?);
        };
        // Renaming a draft into place would replace a link or a device rather than write to it.
        let written = match path.symlink_metadata().is_ok_and(|metadata| !metadata.is_file()) {
            true => std::fs::write(path, text),
            false => ll1_codegen::write_if_changed(path, text),
        };
        written
            .map_err(|cause| Failure::misuse(format!("cannot write `{}`: {cause}", path.display())))
    }

    /// Reports how the command ended, and gives the exit status.
    pub fn finish(mut self, outcome: Outcome) -> Status {
        let ended = outcome.map(|status| self.fail(status));
        match ended.and_then(|()| Ok(self.flush()?)) {
            Ok(()) => {}
            Err(Failure::Message(status, message)) => self.error(status, message),
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(Failure::Output(error)) => {
                self.error(Status::Misuse, format!("cannot write the output: {error}"))
            }
        }
        self.status
    }
}

impl Write for Console {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn paint(is_coloured: bool, style: &str, text: &str) -> String {
    if is_coloured { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
}

/// `1 rule`, `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
