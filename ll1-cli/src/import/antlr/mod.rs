//! ANTLR 4.
//!
//! The files of a grammar are gathered into one list of rules. `lexer` makes declarations of those
//! for tokens, `rules` the others into ours, and `operators` gives left-recursive ones their levels.

mod case;
mod escapes;
mod lazy;
mod lexer;
mod operators;
mod rules;
mod starts;
mod syntax;
mod terminals;
mod token;

use std::collections::{HashMap, HashSet};
use std::path::Path;

use ll1_grammar::Source;
use ll1_runtime::Span;

use super::comments::Comments;
use super::draft::{Draft, Notes, Place};
use super::syntax_error;
use crate::console::{Failure, Outcome};
use crate::load;
use syntax::{Item, Rule};

/// The most files of one grammar.
const MAX_FILES: usize = 100;

/// A rule with all that its file says of it.
struct Placed<'a> {
    rule: Rule<'a>,
    place: Place,
    /// `None` for the first mode.
    mode: Option<&'a str>,
    ignores_case: bool,
    comments: Vec<String>,
    /// For each alternative.
    notes: Vec<Notes>,
}

#[derive(Default)]
struct Grammar<'a> {
    lexer: Vec<Placed<'a>>,
    parser: Vec<Placed<'a>>,
    modes: Vec<&'a str>,
    defined: HashSet<&'a str>,
    /// For each grammar that is imported, whether its importer ignores case. Its own option does not count.
    imported: HashMap<&'a str, bool>,
}

/// Whether the first words of `text` after any comments are those of an ANTLR grammar.
pub fn is_antlr(text: &str) -> bool {
    let mut rest = text.trim_start();
    while let Some(end) = [("//", "\n"), ("/*", "*/")].iter().find_map(|(open, close)| {
        Some(rest.strip_prefix(open)?.find(close)? + open.len() + close.len())
    }) {
        rest = rest[end..].trim_start();
    }
    let words = Vec::from_iter(rest.split(';').next().unwrap_or("").split_whitespace().take(4));
    matches!(words[..], ["grammar", _] | ["lexer" | "parser", "grammar", _]) && rest.contains(';')
}

/// Reads the `given` files, and those that they name.
pub fn read(given: &[Source]) -> Outcome<Draft> {
    let (sources, mut draft, mut grammar) = (gather(given)?, Draft::default(), Grammar::default());
    for source in &sources {
        grammar.add(source, &mut draft)?;
    }
    if grammar.parser.is_empty() {
        let message =
            format!("`{}` has no parser rules; give the parser grammar too", given[0].path);
        return Err(Failure::mistake(message));
    }
    let terminals = lexer::declare(&grammar, &mut draft);
    rules::convert(&grammar.parser, terminals, &mut draft);
    draft.is_general = true;
    Ok(draft)
}

fn parse<'a>(
    source: &'a Source,
    code: &mut syntax::Code,
) -> Outcome<(ll1_runtime::Spanned<&'a str>, Vec<ll1_runtime::Spanned<Item<'a>>>)> {
    syntax::parse(&source.text, code).map_err(|error| syntax_error(source, 0, &error))
}

/// All the files, each before those that it imports or takes its tokens from.
fn gather(given: &[Source]) -> Outcome<Vec<Source>> {
    let outline = |source: &Source| -> Outcome<(String, Vec<String>)> {
        let (name, items) = parse(source, &mut syntax::Code::default())?;
        let needs = items.iter().flat_map(|item| match &item.value {
            Item::Imports(names) => names.clone(),
            Item::Options(all) => Vec::from_iter(
                all.iter().filter(|it| it.0 == "tokenVocab").map(|it| it.1.trim_matches('\'')),
            ),
            _ => Vec::new(),
        });
        Ok((name.value.to_owned(), needs.map(str::to_owned).collect()))
    };
    let mut known = Vec::new();
    for source in given {
        known.push((source.clone(), outline(source)?));
    }
    let is_needed = |name: &String| known.iter().any(|it| it.1.1.contains(name));
    let mut names = Vec::from_iter(known.iter().map(|it| it.1.0.clone()));
    names.sort_by_key(is_needed);
    let mut work =
        Vec::from_iter(names.into_iter().rev().map(|name| (name, given[0].path.clone())));
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    while let Some((name, user)) = work.pop() {
        if !seen.insert(name.clone()) {
            continue;
        }
        let (source, (_, needs)) = match known.iter().position(|it| it.1.0 == name) {
            Some(place) => known.remove(place),
            None => {
                let path = Path::new(&user).with_file_name(format!("{name}.g4"));
                if !path.is_file() || name.contains(['/', '\\']) || files.len() >= MAX_FILES {
                    return Err(Failure::mistake(format!(
                        "`{user}` needs the grammar `{name}`; put `{name}.g4` beside it, or give both to `ll1 import`"
                    )));
                }
                let source = load::file(&path)?;
                let outline = outline(&source)?;
                (source, outline)
            }
        };
        work.extend(needs.into_iter().rev().map(|name| (name, source.path.clone())));
        files.push(source);
    }
    Ok(files)
}

impl<'a> Grammar<'a> {
    /// Adds the rules of `source` that no earlier file has.
    fn add(&mut self, source: &'a Source, draft: &mut Draft) -> Outcome<()> {
        let (mut code, line) = (syntax::Code::default(), source.line_index());
        let (name, items) = parse(source, &mut code)?;
        let place = |offset| Place { path: source.path.clone(), line: line(offset) };
        let mut comments = Comments::new(&source.text, &syntax::tree(&source.text));
        let header = comments.before(name.span.start);
        if !draft.header.windows(header.len().max(1)).any(|it| it == header) {
            draft.header.extend(header);
        }

        let own = items.iter().find_map(|item| match &item.value {
            Item::Options(all) => is_set(all),
            _ => None,
        });
        let ignores_case = self.imported.get(name.value).copied().or(own).unwrap_or(false);
        let (mut mode, starts) = (None, Vec::from_iter(items.iter().map(|it| it.span.start)));
        for (index, item) in items.into_iter().enumerate() {
            match item.value {
                Item::Imports(names) => {
                    self.imported.extend(names.into_iter().map(|name| (name, ignores_case)));
                }
                Item::Mode(name) => {
                    mode = Some(name).filter(|&it| it != "DEFAULT_MODE");
                    self.modes.extend(mode.filter(|it| !self.modes.contains(it)));
                }
                Item::Rule(rule) => {
                    let spans = Vec::from_iter(rule.alternatives.iter().map(|it| it.span));
                    let next = starts.get(index + 1).copied().unwrap_or(usize::MAX);
                    let placed = Placed {
                        place: place(item.span.start),
                        mode,
                        ignores_case: is_set(&rule.options).unwrap_or(ignores_case),
                        comments: comments.before(item.span.start),
                        notes: comments.around(&spans, item.span.end, next),
                        rule,
                    };
                    if self.defined.insert(placed.rule.name) {
                        if is_token(placed.rule.name) { &mut self.lexer } else { &mut self.parser }
                            .push(placed);
                    }
                }
                Item::Options(_) | Item::Other => {}
            }
        }
        draft.footer.extend(comments.before(usize::MAX));
        let lines = |spans: &[Span]| Vec::from_iter(spans.iter().map(|it| line(it.start)));
        draft.left_out(&source.path, "target code is left out", lines(&code.actions));
        draft.left_out(
            &source.path,
            "predicates are left out, so more input may parse",
            lines(&code.predicates),
        );
        draft.left_out(
            &source.path,
            "`<assoc=right>` is left out, as it counts only at the start of an alternative",
            lines(&code.misplaced),
        );
        Ok(())
    }
}

/// What `options` say of ignoring letter case.
fn is_set(options: &[syntax::Setting<'_>]) -> Option<bool> {
    options.iter().find(|it| it.0 == "caseInsensitive").map(|it| it.1 == "true")
}

fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
