//! Compiles many generated parsers as one program, and runs inputs through them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use ll1_codegen::{compile, output, write_if_changed};
use ll1_grammar::Source;

use crate::observe::{FIELD, Observation, RECORD};

/// One grammar to compile.
pub struct Job {
    pub grammar: String,
    /// The body of a `fn(input: &str) -> Observation` beside the generated items.
    pub call: String,
    pub inputs: Vec<String>,
}

/// The root of the repository.
pub fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Builds a crate in `folder`, and gives each job's observations.
pub fn run(folder: &Path, jobs: &[Job]) -> Vec<Vec<Observation>> {
    write_crate(folder, jobs);
    let requests = jobs.iter().enumerate().flat_map(|(index, job)| {
        job.inputs.iter().map(move |input| format!("{index}{FIELD}{input}{RECORD}"))
    });
    fs::write(folder.join("inputs"), requests.collect::<String>()).unwrap();
    let output = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir", "target"])
        .args(std::env::var_os("LL1_RELEASE").map(|_| "--release"))
        .current_dir(folder)
        .stdin(File::open(folder.join("inputs")).unwrap())
        .output()
        .unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "in {}:\n{errors}", folder.display());
    let answers = String::from_utf8(output.stdout).unwrap();
    let mut answers = answers.split(RECORD).map(Observation::decode);
    let mut next = || answers.next().expect("an answer for each input");
    jobs.iter().map(|job| job.inputs.iter().map(|_| next()).collect()).collect()
}

fn write_crate(folder: &Path, jobs: &[Job]) {
    fs::create_dir_all(folder.join("src")).unwrap();
    let write = |name: &str, text: &str| write_if_changed(&folder.join(name), text).unwrap();
    let runtime = workspace().join("ll1-runtime");
    let manifest = format!(
        "[package]\nname = \"batch\"\nedition = \"2024\"\n[workspace]\n\
         [dependencies]\nll1-runtime.path = {runtime:?}\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [profile.dev.package.\"*\"]\nopt-level = 2\n"
    );
    write("Cargo.toml", &manifest);
    fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    write("src/observe.rs", include_str!("observe.rs"));
    let (mut modules, mut parsers) = (String::new(), String::new());
    for (index, Job { grammar, call, .. }) in jobs.iter().enumerate() {
        let source = Source::new(format!("g{index}.ll1"), grammar);
        let (diagnostics, code) = compile::compile(&source);
        assert!(!diagnostics.iter().any(|d| d.is_error()), "{grammar}{diagnostics:?}");
        let code = output::format(&source, &code, "::ll1_runtime").expect(grammar);
        let observe = format!("pub fn observe(input: &str) -> Observation {{ {call} }}");
        write(&format!("src/g{index}.ll1"), grammar);
        write(&format!("src/g{index}.rs"), &format!("{code}\nuse crate::observe::*;\n{observe}\n"));
        modules += &format!("mod g{index};\n");
        parsers += &format!("g{index}::observe, ");
    }
    let main = format!("fn main() {{ observe::serve(&[{parsers}]) }}");
    write("src/main.rs", &format!("#![allow(dead_code)]\nmod observe;\n{modules}{main}\n"));
}
