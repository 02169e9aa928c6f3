//! The vocabulary of generated text.

use fastrand::Rng;

/// Several start with a keyword, as real names do.
const WORDS: [&str; 40] = [
    "index", "value", "count", "node", "item", "result", "total", "name", "buffer", "offset",
    "length", "state", "config", "format", "order", "input", "output", "key", "table", "entry",
    "left", "right", "letter", "notes", "asset", "path", "line", "row", "width", "cache", "queue",
    "next", "parent", "error", "size", "data", "request", "limit", "first", "constant",
];

pub fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

pub fn word(random: &mut Rng) -> &'static str {
    pick(random, &WORDS)
}

pub fn name(random: &mut Rng) -> String {
    match random.u8(..10) {
        0 | 1 => pick(random, &["i", "j", "n", "x", "y", "id"]).to_owned(),
        2..=6 => word(random).to_owned(),
        _ => format!("{}_{}", word(random), word(random)),
    }
}

/// From one to `most` words.
pub fn sentence(random: &mut Rng, most: usize) -> String {
    let words: Vec<_> = (0..random.usize(1..=most)).map(|_| word(random)).collect();
    words.join(" ")
}
