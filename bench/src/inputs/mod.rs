//! The texts that are parsed: the user's files, or seeded stand-ins.

pub mod json;
pub mod script;
mod words;

use std::path::Path;

const SEED: u64 = 1;
const BYTES: usize = 1_500_000;

/// The language of an input.
#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    /// JSON.
    Json,
    /// The language of [`peers::script`].
    Script,
}

/// A text to parse.
pub struct Input {
    /// Its column in the tables.
    pub name: String,
    /// Which jobs take it.
    pub language: Language,
    /// All of it.
    pub text: String,
}

/// The JSON `files`, or generated JSON if there are none, and a generated script.
pub(crate) fn load(files: &[String]) -> Result<Vec<Input>, String> {
    let input = |name: &str, language, text| Input { name: name.to_owned(), language, text };
    let script = script::program(SEED, BYTES);
    let mut inputs = vec![input("generated", Language::Script, script)];
    for file in files {
        let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
        let name = Path::new(file).file_stem().unwrap_or_default();
        inputs.push(input(&name.to_string_lossy(), Language::Json, text));
    }
    if files.is_empty() {
        for (name, generate) in json::KINDS {
            inputs.push(input(name, Language::Json, generate(SEED, BYTES)));
        }
    }
    Ok(inputs)
}
