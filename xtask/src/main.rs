//! `cargo xtask`: the tasks of a contributor. They need nothing but a Rust toolchain.

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode};

const USAGE: &str = "\
Usage: cargo xtask <task>

  check            Formatting, lints, docs and tests: run it before each commit
  snapshots        Write the expected messages and generated code anew, to read in `git diff`
  bench [options]  Speed beside the peers; `cargo xtask bench --help` lists the options";

fn main() -> ExitCode {
    let args: Vec<String> = env::args().skip(1).collect();
    let outcome = match args.split_first().map(|(task, rest)| (task.as_str(), rest)) {
        Some(("check", [])) => check(),
        Some(("snapshots", [])) => snapshots(),
        Some(("bench", options)) => bench(options),
        Some(("help" | "--help" | "-h", _)) => {
            println!("{USAGE}");
            Ok(())
        }
        _ => Err(USAGE.to_owned()),
    };
    outcome.map_or_else(
        |message| {
            eprintln!("{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn check() -> Result<(), String> {
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo("clippy --workspace --all-targets --locked -- -D warnings"))?;
    run(cargo("doc --workspace --no-deps").env("RUSTDOCFLAGS", "-D warnings"))?;
    // Windows cannot replace the file of a program that is running, as this one is.
    run(&mut cargo("test --workspace --exclude xtask"))
}

fn snapshots() -> Result<(), String> {
    run(cargo("test --package ll1-codegen --tests").env("INSTA_UPDATE", "always"))?;
    run(cargo("test --package ll1 --test ui diagnostics_reach_rustc").env("TRYBUILD", "overwrite"))
}

fn bench(options: &[String]) -> Result<(), String> {
    // The options may name files, so this one runs in the caller's folder.
    let mut command = cargo("run --release --bin speed --manifest-path");
    run(command.current_dir(".").arg(root().join("bench/Cargo.toml")).arg("--").args(options))
}

fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn cargo(args: &str) -> Command {
    println!("== cargo {args}");
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(args.split(' ')).current_dir(root());
    command
}

fn run(command: &mut Command) -> Result<(), String> {
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("error: that step failed ({status})")),
        Err(error) => Err(format!("error: cannot run cargo: {error}")),
    }
}
