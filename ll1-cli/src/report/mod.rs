//! `ll1 report`: one page that loads nothing else.

mod diagrams;
mod drawing;
mod html;
mod stepper;

use ll1_codegen::render::{Render, Style};
use ll1_grammar::diagnostic::Diagnostic;

use crate::analyze::Analysis;
use crate::args;
use crate::check::Verdict;
use crate::console::{Console, Outcome, Status};
use crate::load::Loaded;
use crate::parse::{Engine, Method};
use html::escape;

/// The characters across the page. A wider table has numbers in place of its productions.
const ROOM: usize = 140;

/// The page is the result, so conflicts and errors in the input are no failure: it explains them.
pub fn run(args: &args::Report, console: &mut Console) -> Outcome {
    let loaded = Loaded::new(&args.grammar, console)?.readable(console)?;
    let (analysis, diagnostics) = (Analysis::new(&loaded), loaded.diagnostics());
    let mut sections = Vec::new();
    if let Some(text) = &args.input {
        sections.push(("parse".to_owned(), "Parse", parse(&loaded, text, console)?));
    }
    sections.push(("rules".to_owned(), "Rules", diagrams::all(&loaded)));
    for table in analysis.tables(ROOM) {
        let id = table.title.split(' ').next().unwrap_or_default().to_lowercase();
        sections.push((id, table.title, html::table(&table)));
    }
    if !diagnostics.is_empty() {
        let title = if analysis.is_ll1 { "Diagnostics" } else { "Conflicts" };
        sections.push((
            "diagnostics".to_owned(),
            title,
            diagnostics.iter().map(|it| explanation(&loaded, it)).collect(),
        ));
    }
    sections.push((
        "source".to_owned(),
        "Source",
        format!(
            "<pre>{}</pre>\n",
            escape(loaded.source.verbatim((0..loaded.source.text.len()).into()).trim_end())
        ),
    ));

    let (name, verdict) =
        (escape(&loaded.source.path), Verdict::new(&loaded, &analysis, &diagnostics).text());
    let class = if diagnostics.iter().any(Diagnostic::is_error) { "bad" } else { "good" };
    let links: String =
        sections.iter().map(|(id, title, _)| format!("<a href=\"#{id}\">{title}</a>")).collect();
    let sections: String =
        sections.iter().map(|(id, title, content)| html::section(id, title, content)).collect();
    let page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{name}</title>\n<style>\n{}</style>\n</head>\n<body>\n\
         <h1>{name}</h1>\n<p class=\"verdict {class}\">{verdict}</p>\n<nav>{links}</nav>\n\
         <main>\n{sections}</main>\n</body>\n</html>\n",
        include_str!("style.css")
    );
    console.deliver(args.output.as_deref(), &page)?;
    Ok(Status::Fine)
}

fn parse(loaded: &Loaded, text: &str, console: &mut Console) -> Outcome<String> {
    let method = if loaded.analysed.is_sound() { Method::Table } else { Method::All(1) };
    let engine = Engine::new(loaded, method)?;
    let parsed = engine.parse("<input>", text, true)?;
    if let Some(mistake) = parsed.mistakes.first() {
        console.warning(format!("the page shows a failed parse: {}", mistake.message));
    }
    Ok(stepper::html(&parsed, engine.listing(), text))
}

fn explanation(loaded: &Loaded, diagnostic: &Diagnostic) -> String {
    let class = if diagnostic.is_error() { "error" } else { "warning" };
    format!(
        "<pre class=\"{class}\">{}</pre>\n",
        escape(&diagnostic.render(&loaded.source, Style::Plain))
    )
}
