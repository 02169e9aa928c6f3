//! Generating parsers from a build script.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use crate::render::{Render, Style};
use crate::{compile, output};
use ll1_grammar::diagnostic::Code;

/// Turns grammar files into Rust files, from `build.rs`.
///
/// ```no_run
/// ll1_codegen::Build::new().file("src/calc.ll1").run();
/// ```
///
/// This writes `$OUT_DIR/calc.rs`, which the crate brings in with
/// `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`. The crate depends on `ll1-runtime`.
///
/// The output is formatted and deterministic. It is written atomically, and only when it has
/// changed, and Cargo is told to run the script again when a grammar changes.
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    runtime: Option<String>,
}

/// Why [`Build::try_run`] failed. `Display` gives the text that [`Build::run`] would print.
///
/// ```no_run
/// if let Err(error) = ll1_codegen::Build::new().file("src/calc.ll1").try_run() {
///     eprintln!("{error}");
///     std::process::exit(1);
/// }
/// ```
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// Grammars could not be read, or have mistakes. This is every diagnostic, with its snippet.
    #[error("{0}")]
    Grammar(String),
    /// Two grammars have the same file name, and so the same output.
    #[error("error: `{}` and `{}` would both be written to `{}`; rename one of them", first.display(), second.display(), output.display())]
    #[non_exhaustive]
    SameOutput {
        /// The grammar that was added first.
        first: PathBuf,
        /// The other.
        second: PathBuf,
        /// The file that both need.
        output: PathBuf,
    },
    /// There is nowhere to write to.
    #[error("error: `OUT_DIR` is not set; run this from a build script, or call `Build::out_dir`")]
    NoOutDir,
    /// An output could not be written. The file that was there before is untouched.
    #[error("error: cannot write `{}`: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The output.
        path: PathBuf,
        /// The cause.
        source: io::Error,
    },
}

/// The same as `Display`, so that `?` in `main` and `unwrap` show snippets that can be read.
impl std::fmt::Debug for BuildError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\n{self}")
    }
}

impl Build {
    /// A build with no grammars yet.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a grammar. A relative path starts at the crate's `Cargo.toml`, where build scripts run.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Writes to this folder rather than to `$OUT_DIR`.
    pub fn out_dir(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(path.as_ref().to_owned());
        self
    }

    /// Names the crate that the output gets the runtime from, if that is not `::ll1_runtime`.
    /// A crate that already depends on `ll1` can pass `"::ll1"`.
    pub fn runtime(&mut self, path: &str) -> &mut Self {
        self.runtime = Some(path.to_owned());
        self
    }

    /// Generates every parser. On failure it prints the diagnostics and ends the process with
    /// status 1, which fails the build without a panic.
    pub fn run(&self) {
        if let Err(error) = self.try_run() {
            eprintln!("{error}");
            std::process::exit(1);
        }
    }

    /// Generates every parser. Warnings go to Cargo.
    ///
    /// # Errors
    ///
    /// If any grammar cannot be read or has a mistake, nothing is written.
    pub fn try_run(&self) -> Result<(), BuildError> {
        self.files.iter().for_each(|file| println!("cargo:rerun-if-changed={}", file.display()));
        let (mut parsers, mut errors) = (Vec::new(), Vec::new());
        for (file, output) in self.outputs()? {
            match generate(file, self.runtime.as_deref().unwrap_or("::ll1_runtime")) {
                Ok(parser) => parsers.push((output, parser)),
                Err(error) => errors.push(error),
            }
        }
        if !errors.is_empty() {
            return Err(BuildError::Grammar(errors.join("\n\n")));
        }
        parsers.into_iter().try_for_each(|(path, parser)| {
            write_if_changed(&path, &parser).map_err(|source| BuildError::Write { path, source })
        })
    }

    /// Each grammar once, with its output.
    fn outputs(&self) -> Result<Vec<(&Path, PathBuf)>, BuildError> {
        let out_dir = self
            .out_dir
            .clone()
            .or(env::var_os("OUT_DIR").map(PathBuf::from))
            .ok_or(BuildError::NoOutDir)?;
        let (mut outputs, mut owners) = (Vec::new(), HashMap::new());
        for file in &self.files {
            let name = format!("{}.rs", file.file_stem().unwrap_or_default().to_string_lossy());
            // Some file systems do not tell letter cases apart.
            match (owners.insert(name.to_lowercase(), file), out_dir.join(name)) {
                (None, output) => outputs.push((file.as_path(), output)),
                (Some(first), _) if first == file => {}
                (Some(first), output) => {
                    return Err(BuildError::SameOutput {
                        first: first.clone(),
                        second: file.clone(),
                        output,
                    });
                }
            }
        }
        Ok(outputs)
    }
}

fn generate(file: &Path, runtime: &str) -> Result<String, String> {
    // An absolute path would make the output depend on where the crate is.
    let crate_dir = env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).unwrap_or_default();
    let name = file.strip_prefix(&crate_dir).unwrap_or(file).to_string_lossy();
    let source = ll1_grammar::source::read(file, &name)
        .map_err(|cause| format!("error[{}]: {cause}", Code::Unreadable.as_str()))?;
    let (diagnostics, code) = compile::compile_for_file(&source);
    let rendered: Vec<String> =
        diagnostics.iter().map(|diagnostic| diagnostic.render(&source, Style::Plain)).collect();
    if diagnostics.iter().any(|diagnostic| diagnostic.is_error()) {
        return Err(rendered.join("\n\n"));
    }
    rendered
        .iter()
        .flat_map(|warning| warning.lines())
        .for_each(|line| println!("cargo:warning={line}"));
    output::format(&source, &code, runtime).map_err(|cause| format!("error: in `{name}`: {cause}"))
}

/// Writes `text` to `path` whole or not at all, unless the file holds it already.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", std::process::id()));
    fs::write(&draft, text)
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}
