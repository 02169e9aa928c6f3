//! The three parsers behind one face.

use ll1_grammar::analysis::Sets;
use ll1_grammar::resolve::Grammar;

use super::backtrack::{self, Ending};
use super::driver::Driver;
use super::earley::{self, MOST_WAYS, Refusal};
use super::forest::{Count, MOST_NODES};
use super::lexer::{Lexer, Token};
use super::mistake::Mistake;
use super::trace::Trace;
use super::tree::Tree;
use crate::console::Outcome;
use crate::listing::Listing;
use crate::load::Loaded;

#[derive(Clone, Copy)]
pub enum Method {
    /// As a generated parser does. The grammar must be sound.
    Table,
    /// With at most this many steps.
    Backtrack(usize),
    /// With at most this many trees.
    All(usize),
}

/// How much of the parser's moves is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tracing {
    Off,
    UntilError,
    ThroughRecovery,
}

/// What became of one input.
#[derive(Default)]
pub struct Parsed<'a> {
    pub tokens: Vec<Token<'a>>,
    pub mistakes: Vec<Mistake>,
    /// After a mistake only the table gives one, by recovery.
    pub trees: Vec<Tree<'a>>,
    /// Of the first tree.
    pub trace: Option<Trace>,
    /// The number of trees that there are, if all were looked for.
    pub count: Option<Count>,
}

pub struct Engine<'a> {
    grammar: &'a Grammar,
    pub lexer: Lexer<'a>,
    parser: Parser<'a>,
}

enum Parser<'a> {
    Table(Box<Driver<'a>>),
    Backtrack(Listing, usize),
    All(Listing, Sets, usize),
}

impl<'a> Engine<'a> {
    pub fn new(loaded: &'a Loaded, method: Method) -> Outcome<Self> {
        let (lexer, grammar, cfg) =
            (Lexer::new(loaded)?, &loaded.analysed.written, loaded.written());
        let written = || Listing::new(&loaded.source, grammar, &cfg);
        let parser = match method {
            Method::Table => {
                Parser::Table(Box::new(Driver::new(loaded).ok_or_else(|| loaded.has_errors())?))
            }
            Method::Backtrack(steps) => Parser::Backtrack(written(), steps),
            Method::All(trees) => Parser::All(written(), Sets::new(&cfg), trees),
        };
        Ok(Self { grammar, lexer, parser })
    }

    /// The productions that traces speak of.
    pub fn listing(&self) -> &Listing {
        match &self.parser {
            Parser::Table(driver) => &driver.listing,
            Parser::Backtrack(listing, _) | Parser::All(listing, ..) => listing,
        }
    }

    /// The first error alone, with nothing that recovery makes of it.
    pub fn first_mistake(&self, name: &str, text: &str) -> Option<Mistake> {
        let Parser::Table(driver) = &self.parser else { return None };
        if driver.asks() {
            return driver.parse(&self.lexer, name, text).mistakes.into_iter().next();
        }
        driver
            .strict(&self.lexer, text)
            .err()
            .map(|error| Mistake::from_runtime(&error, name, text))
    }

    /// `text` without a last `$`, which students write for the end, unless that is a token.
    pub fn without_end_marker<'t>(&self, text: &'t str) -> &'t str {
        let Some(bare) = text.trim_end().strip_suffix('$') else { return text };
        let tokens = self.lexer.tokens(text).unwrap_or_default();
        let is_stray = |it: &Token<'_>| it.text == "$" && it.kind >= self.listing().terminals.len();
        if tokens.iter().rev().nth(1).is_some_and(is_stray) { bare } else { text }
    }

    /// Parses `text`, which messages call `name`.
    pub fn parse<'t>(&'t self, name: &str, text: &'t str, tracing: Tracing) -> Outcome<Parsed<'t>> {
        let tokens = self.lexer.tokens(text)?;
        let at = |position: usize, message| {
            Mistake::new(self.grammar, message, &tokens[position], name, text)
        };
        let rejected = |stop: usize, expected| {
            Mistake::unexpected(self.grammar, &expected, &tokens[stop], name, text)
        };
        let mut parsed = Parsed::default();
        match &self.parser {
            Parser::Table(driver) => {
                parsed = driver.parse(&self.lexer, name, text);
                parsed.trace = match tracing {
                    Tracing::Off => None,
                    Tracing::UntilError if driver.asks() && parsed.mistakes.is_empty() => Some(driver.recovering_trace(&self.lexer, text)),
                    Tracing::UntilError => Some(driver.trace(&self.lexer, text, &tokens)),
                    Tracing::ThroughRecovery => Some(driver.recovering_trace(&self.lexer, text)),
                };
            }
            Parser::Backtrack(listing, steps) => {
                let (trace, ending) = backtrack::parse(listing, &tokens, *steps);
                parsed.trace = Some(trace);
                match ending {
                    Ending::Accepted(derivation) => parsed.trees.push(Tree::derive(listing, &derivation, &tokens)),
                    Ending::Rejected(stop, expected) => parsed.mistakes.push(rejected(stop, expected)),
                    Ending::LeftRecursion(stop, cycle) => parsed.mistakes.push(at(stop, left_recursion(listing, &cycle))),
                    Ending::OutOfSteps(stop) => parsed.mistakes.push(at(stop, format!(
                        "backtracking gave up at the limit of {steps} steps; raise it with `--max-steps`, or use `--all`"
                    ))),
                }
            }
            Parser::All(listing, sets, most) => match earley::parse(listing, sets, &tokens) {
                Ok(forest) => {
                    let derivations = forest.derivations(*most);
                    parsed.trees = derivations.iter().map(|it| Tree::derive(listing, it, &tokens)).collect();
                    match derivations.first() {
                        Some(first) => {
                            parsed.trace =
                                (tracing != Tracing::Off).then(|| Trace::replay(listing, first, &[], None, |_| true));
                        }
                        None => parsed.mistakes.push(at(0, format!(
                            "the input is a sentence, but its tree is over the limit of {MOST_NODES} rules"
                        ))),
                    }
                    parsed.count = Some(forest.count());
                }
                Err(Refusal::Rejected(stop, expected)) => {
                    parsed.mistakes.push(rejected(stop, expected));
                    parsed.count = Some(Count::Exactly(0));
                }
                Err(Refusal::TooLarge(stop)) => parsed.mistakes.push(at(stop, format!(
                    "the search for all parses gave up at the limit of {MOST_WAYS} steps; try a shorter input"
                ))),
            },
        }
        Ok(Parsed { tokens, ..parsed })
    }
}

fn left_recursion(listing: &Listing, cycle: &[usize]) -> String {
    let names: Vec<String> =
        cycle.iter().map(|&rule| format!("`{}`", listing.rules[rule].name)).collect();
    format!(
        "left recursion: {} without taking a token, so the descent would never end; use `--all`, \
         or `ll1 rewrite --left-recursion`",
        names.join(" calls ")
    )
}
