//! What long inputs cost in memory and in instructions. Neither depends on the machine's load.

use std::process::Command;

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

macro_rules! parsers {
    ($($backend:ident)*) => {$(
        mod $backend {
            pub mod strings {
                ll1::ll1_grammar! {
                    #![backend($backend)]
                    token "'" push(string);
                    mode string { token TEXT = "[a-z]+"; token END = "'" pop; }
                    all: () -> (&("'" TEXT END "'") "'" TEXT END | "'" TEXT? END)*;
                }
            }
            pub mod stream {
                ll1::ll1_grammar! { #![backend($backend)] #![tokens(u8)] token A = 0; all: () -> A*; }
            }
        }
    )*};
}
parsers!(recursive table);

fn zeros(count: usize) -> impl Iterator<Item = (u8, std::ops::Range<usize>)> {
    (0..count).map(|at| (0, at..at + 1))
}

/// The most bytes that `parse` has on the heap at once.
fn heap_of(parse: impl FnOnce() -> Result<(), ll1::Error>) -> usize {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    parse().unwrap();
    HEAP.peak_usage() - before
}

/// One test, as tests run side by side and share the heap.
#[test]
fn memory_is_for_the_depth_of_modes_and_a_byte_a_token() {
    let text = "'ab' ".repeat(200_000);
    assert!(heap_of(|| recursive::strings::parse(&text)) < 10_000);
    assert!(heap_of(|| table::strings::parse(&text)) < 10_000);
    // While a `Vec` doubles, it has its old room and its new.
    assert!(heap_of(|| recursive::stream::parse(zeros(1 << 19))) < 4 << 19);
    assert!(heap_of(|| table::stream::parse(zeros(1 << 19))) < 4 << 19);
}

/// The test runs itself under callgrind, which counts instructions.
#[test]
#[ignore = "needs valgrind"]
fn each_token_of_your_own_lexer_costs_the_same() {
    if let Ok(count) = std::env::var("LL1_TEST_TOKENS") {
        recursive::stream::parse(zeros(count.parse().unwrap())).unwrap();
        return table::stream::parse(zeros(count.parse().unwrap())).unwrap();
    }
    let instructions = |tokens: usize| -> f64 {
        let output = Command::new("valgrind")
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg(std::env::current_exe().unwrap())
            .args(["--ignored", "each_token"])
            .env("LL1_TEST_TOKENS", tokens.to_string())
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stderr);
        report.split("Collected : ").nth(1).unwrap().lines().next().unwrap().parse().unwrap()
    };
    let (none, few, many) = (instructions(0), instructions(100_000), instructions(600_000));
    let ratio = (many - none) / 6.0 / (few - none);
    assert!(ratio < 1.05, "a token of a long input costs {ratio} times as much");
}
