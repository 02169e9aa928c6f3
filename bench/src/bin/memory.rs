//! Peak heap use of the lossless trees. A program of its own, as counting slows every allocation.

use std::process::ExitCode;

use ll1_bench::inputs::Input;
use ll1_bench::report::{Better, Table};
use ll1_bench::{Contestant, Job, Options};

#[global_allocator]
static ALLOCATOR: dhat::Alloc = dhat::Alloc;

fn main() -> ExitCode {
    ll1_bench::run(|job| !job.memory.is_empty(), measure)
}

fn measure(job: &Job, inputs: &[&Input], _: &Options) {
    let row = |contestant| inputs.iter().map(|i| peak_kb(contestant, i)).collect();
    let table = Table {
        job,
        inputs,
        unit: "peak heap, kB",
        better: Better::Lower,
        rows: job.contestants.iter().map(row).collect(),
    };
    table.print(job.memory);
}

/// The most that one run holds at once, spare capacity included and the input not.
fn peak_kb(contestant: &Contestant, input: &Input) -> f64 {
    let _profiler = dhat::Profiler::builder().testing().build();
    (contestant.run)(&input.text);
    dhat::HeapStats::get().max_bytes as f64 / 1e3
}
