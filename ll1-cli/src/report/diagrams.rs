//! A railroad diagram for each rule as written. The reader bounds how deeply groups nest.

use ll1_grammar::resolve::{Grammar, Sym, TerminalClass};
use ll1_grammar::syntax::{Alternative, Doc, Expr, ExprKind};
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Terminal,
};

use super::html::escape;
use crate::load::Loaded;

type Track = Box<dyn Node>;

pub fn all(loaded: &Loaded) -> String {
    let mut html = String::from("<div class=\"rules\">\n");
    for (id, rule) in loaded.analysed.written.rules.iter().enumerate() {
        let whole: Vec<Track> =
            vec![Box::new(SimpleStart), choice(loaded, &rule.alternatives), Box::new(SimpleEnd)];
        let whole = Sequence::new(whole);
        let width = whole.width();
        let mut diagram = Diagram::new(whole);
        diagram.attr("style".to_owned()).or_insert(format!("width:{}px", width + 20));
        let lines = rule.docs.iter().filter_map(|doc| match doc {
            Doc::Line(line) => Some(line.as_str()),
            Doc::Expr(_) => None,
        });
        let (name, docs) = (escape(&rule.name), escape(String::from_iter(lines).trim()));
        html += &format!(
            "<figure id=\"rule-{id}\"><figcaption><b>{name}</b> {docs}</figcaption><div class=\"scroll\">{diagram}</div></figure>\n"
        );
    }
    html + "</div>\n"
}

fn choice(loaded: &Loaded, alternatives: &[Alternative<Sym>]) -> Track {
    let tracks = alternatives.iter().map(|alternative| -> Track {
        let comment =
            |loc| -> Track { Box::new(Comment::new(loaded.source.verbatim(loc).to_owned())) };
        let mut parts =
            Vec::from_iter(alternative.items.iter().map(|item| track(loaded, &item.expr)));
        if let Some(guard) = &alternative.guard {
            parts.insert(guard.place, comment(guard.loc));
        }
        parts.splice(..0, alternative.prec.as_ref().map(|prec| comment(prec.loc)));
        if parts.is_empty() { Box::new(Empty) } else { Box::new(Sequence::new(parts)) }
    });
    match <[Track; 1]>::try_from(tracks.collect::<Vec<_>>()) {
        Ok([only]) => only,
        Err(tracks) => Box::new(Choice::new(tracks)),
    }
}

fn track(loaded: &Loaded, expr: &Expr<Sym>) -> Track {
    match &expr.kind {
        ExprKind::Symbol(own) => symbol(&loaded.analysed.written, *own),
        ExprKind::Group(alternatives) => choice(loaded, alternatives),
        ExprKind::Optional(inner) => Box::new(Optional::new(track(loaded, inner))),
        ExprKind::Spanned(inner) => track(loaded, inner),
        ExprKind::Repeat(repeat) => {
            let separator = || {
                repeat.separator.as_ref().map_or(Box::new(Empty) as Track, |it| track(loaded, it))
            };
            let mut list: Track = Box::new(Repeat::new(track(loaded, &repeat.item), separator()));
            if repeat.allows_trailing {
                // Drawn twice at every level, nested separators would double the diagram each time.
                let trailing: Track = match repeat.separator.as_ref().map(|it| &it.kind) {
                    Some(ExprKind::Symbol(_)) => separator(),
                    _ => Box::new(Comment::new("separator".to_owned())),
                };
                list = Box::new(Sequence::new(vec![list, Box::new(Optional::new(trailing))]));
            }
            if repeat.at_least_one { list } else { Box::new(Optional::new(list)) }
        }
    }
}

fn symbol(grammar: &Grammar, symbol: Sym) -> Track {
    match symbol {
        Sym::Rule(rule) => Box::new(Link::new(
            NonTerminal::new(grammar.rules[rule].name.clone()),
            format!("#rule-{}", rule.0),
        )),
        Sym::Terminal(terminal) => {
            let terminal = &grammar.terminals[terminal];
            let mut node = Terminal::new(crate::listing::visible(&terminal.name));
            if terminal.class != TerminalClass::Literal {
                node.attr("font-style".to_owned()).or_insert("italic".to_owned());
            }
            Box::new(node)
        }
    }
}
