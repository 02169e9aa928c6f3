//! What ll1 costs in build time and code size, measured on scratch crates in a temporary folder.

mod build_time;
mod code_size;
mod scaling;
mod scratch;

use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Part = (&'static str, fn() -> Result<()>);

const PARTS: [Part; 3] =
    [("build", build_time::measure), ("scaling", scaling::measure), ("size", code_size::measure)];

const BACKENDS: [&str; 2] = ["recursive", "table"];

const USAGE: &str = "\
usage: cost [build] [scaling] [size]

With no argument, all three. `size` needs the programs `size` and `nm`.";

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let known = |argument: &String| PARTS.iter().any(|(name, _)| name == argument);
    if !chosen.iter().all(known) {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for (name, measure) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|argument| argument == name) {
            if let Err(error) = measure() {
                eprintln!("error: {name}: {error}");
                status = ExitCode::FAILURE;
            }
            println!();
        }
    }
    status
}

fn print_row(label: &str, figures: &str) {
    println!("  {label:36}{figures}");
}

/// `figure / reference`, beside the most that it should be.
fn against_limit(figure: f64, reference: f64, limit: f64) -> String {
    let ratio = figure / reference;
    let verdict = verdict(ratio <= limit);
    format!("{ratio:7.3}x   target: at most {limit}x   {verdict}")
}

fn verdict(met: bool) -> &'static str {
    if met { "met" } else { "MISSED" }
}
