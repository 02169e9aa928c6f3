//! `ll1 import`: grammars in other notations.
//!
//! Each reader makes a [`Draft`], which is printed as an ll1 grammar. The other commands then read
//! that text, so nothing after this module knows of other notations.

mod antlr;
mod comments;
mod draft;
mod ebnf;
mod latex;
mod markup;
mod notes;
mod pattern;
mod print;
mod settle;
mod tables;
mod term;
mod yacc;

use std::io::Write;

use ll1_grammar::Source;
use ll1_grammar::diagnostic::Diagnostic;
use ll1_grammar::syntax::{self, Notation, Tool, rust};

use crate::args::{self, Foreign};
use crate::console::{Console, Failure, Outcome, Status};
use crate::load;
use draft::Draft;

pub fn run(args: &args::Import, console: &mut Console) -> Outcome {
    let sources = args.files.iter().map(|path| load::file(path)).collect::<Outcome<Vec<_>>>()?;
    let text = convert(&sources, args.from, args.start.as_deref(), console)?;
    console.write_all(text.as_bytes())?;
    Ok(Status::Fine)
}

/// The grammar of `sources`, of which there is at least one, with the attributes that it needs.
pub fn convert(
    sources: &[Source],
    from: Option<Foreign>,
    start: Option<&str>,
    console: &mut Console,
) -> Outcome<String> {
    let format = from.or_else(|| recognise(&sources[0]));
    if sources.len() > 1 && format != Some(Foreign::Antlr) {
        return Err(Failure::misuse("only an ANTLR grammar is read from several files"));
    }
    let mut draft = match format {
        Some(format) => read(sources, format, console)?,
        None => {
            let draft = notes::plain(&sources[0], console)?;
            console.note(format!("`{}` is in ll1's own notation", sources[0].path));
            draft
        }
    };
    match start {
        Some(start) => draft.start_at(start).map_err(Failure::misuse)?,
        None => say_start(&draft, console),
    }
    let settled = settle::settle(draft);
    if settled.lacks_labels {
        console.warning("the labels of elements are left out, as they do not make a typed tree");
    }
    if format == Some(Foreign::Yacc) {
        for sentence in settle::ambiguities(&settled.text) {
            console.warning(format!(
                "`{sentence}` has two trees, and yacc may give the other; `ll1 check` on the result shows both"
            ));
        }
    }
    if !settled.builds {
        console.note("the result does not build; `ll1 check` on it says why");
    }
    Ok(print::lay_out(settled.text))
}

/// `source` itself if it is an ll1 grammar, sound or not; otherwise the grammar that it holds.
pub fn if_foreign(source: Source, console: &mut Console) -> Outcome<Source> {
    let Some(format) = recognise(&source) else { return Ok(source) };
    let path = format!("{} (imported)", source.path);
    let draft = read(&[source], format, console)?;
    say_start(&draft, console);
    let text = if draft.is_general { settle::settle(draft).text } else { print::print(&draft) };
    Ok(Source::new(path, &print::lay_out(text)))
}

fn say_start(draft: &Draft, console: &mut Console) {
    if let Some(rule) = draft.rules.first().filter(|_| draft.is_start_guessed) {
        let name = &rule.name;
        console.note(format!(
            "the start rule seems to be `{name}`; `ll1 import --start` names another"
        ));
    }
}

/// `None` for ll1's own notation, however wrong, and for one that no reader takes.
fn recognise(source: &Source) -> Option<Foreign> {
    let (text, mut found) = (&source.text, Vec::new());
    if antlr::is_antlr(text) {
        return Some(Foreign::Antlr);
    }
    let file = syntax::parse(text, &mut found);
    let ends_well = |rule: &syntax::RuleDecl| source.slice(rule.loc).ends_with(';');
    let is_own = !(file.attributes.is_empty() && file.tokens.is_empty() && file.levels.is_empty())
        || file.notation == Notation::Ebnf && file.rules.iter().any(ends_well);
    let has_errors = found.iter().any(Diagnostic::is_error);
    if has_errors && yacc::has_directives(text) {
        return Some(Foreign::Yacc);
    }
    if has_errors {
        let kinds = [(Foreign::Ebnf, false), (Foreign::W3c, true)];
        if let Some((format, _)) = kinds.into_iter().find(|it| ebnf::is_ebnf(text, it.1)) {
            return Some(format);
        }
    }
    match syntax::other_tool(&found) {
        Some(Tool::Ebnf) => return Some(Foreign::Ebnf),
        Some(Tool::W3c) => return Some(Foreign::W3c),
        Some(Tool::Unread) => return None,
        _ => {}
    }
    let has_markup = markup::is_marked_up(text);
    if is_own || !(has_errors || has_markup || file.rules.iter().any(|rule| rule.ty.is_some())) {
        return None;
    }
    if text.lines().any(syntax::is_latex) {
        Some(Foreign::Latex)
    } else if yacc::is_only_rules(text) {
        Some(Foreign::Yacc)
    } else {
        notes::has_rules(text).then_some(Foreign::Notes)
    }
}

/// Reads `sources`, and says how, and what was left out.
fn read(sources: &[Source], format: Foreign, console: &mut Console) -> Outcome<Draft> {
    let (name, source) = (format.name(), &sources[0]);
    console.note(format!("`{}` is read as {name}; `ll1 import` prints the grammar", source.path));
    let mut draft = match format {
        Foreign::Latex | Foreign::Notes => notes::read(source, format == Foreign::Latex, console)?,
        Foreign::Yacc => yacc::read(source)?,
        Foreign::Antlr => antlr::read(sources)?,
        Foreign::Ebnf | Foreign::W3c => ebnf::read(source, format == Foreign::W3c)?,
    };
    draft.remarks.sort();
    draft.remarks.dedup();
    for (place, remark) in &draft.remarks {
        console.warning(format!("{}:{}: {remark}", place.path, place.line));
    }
    Ok(draft)
}

/// A reader's `error` in the text that starts at `offset` in `source`.
fn syntax_error(source: &Source, offset: usize, error: &ll1_runtime::Error) -> Failure {
    let (line, column) = source.line_column(offset + error.span().start);
    Failure::mistake(format!("{}:{line}:{column}: {}", source.path, error.message()))
}

/// The length of the rest of a block of code in a language like C, after its `{`.
fn code(_open: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    let mut ends = rust::tokens(rest).filter(|&(_, token)| {
        depth += i32::from(token == "{") - i32::from(token == "}");
        depth == 0
    });
    ends.next().map(|(at, _)| at + 1)
}

impl Foreign {
    fn name(self) -> &'static str {
        match self {
            Self::Latex => "LaTeX",
            Self::Notes => "lecture notes",
            Self::Yacc => "yacc",
            Self::Antlr => "ANTLR",
            Self::Ebnf => "EBNF",
            Self::W3c => "the W3C's EBNF",
        }
    }
}
