//! `ll1 parse`

mod backtrack;
mod calls;
mod derivation;
mod driver;
mod earley;
mod engine;
mod forest;
mod json;
pub mod lexer;
mod mistake;
mod size;
mod text;
pub mod trace;
pub mod tree;

use std::io::{self, Write};
use std::path::PathBuf;

pub use engine::{Engine, Method, Parsed, Tracing};
pub use forest::Count;
use forest::MOST_NODES;
pub use mistake::Mistake;

use crate::args::{self, ParseFormat, Show};
use crate::console::{BOLD, Console, Failure, Outcome, Status};
use crate::listing::Listing;
use crate::load::{self, Loaded};

pub fn run(args: &args::Parse, console: &mut Console) -> Outcome {
    let files = files(args)?;
    let shows = match &args.show[..] {
        [] if args.backtrack && args.format != ParseFormat::Dot => &[Show::Trace, Show::Tree],
        [] if args.recover && args.format != ParseFormat::Dot => &[Show::Trace, Show::Tree],
        [] => &[Show::Tree][..],
        shows => shows,
    };
    if args.format == ParseFormat::Dot && shows != [Show::Tree] {
        return Err(Failure::misuse("`--format dot` shows only the tree"));
    }
    let loaded = Loaded::new(&args.grammar, console)?;
    // A derivation is a fact about the grammar, and needs no table.
    let derives = shows.iter().any(|show| matches!(show, Show::Leftmost | Show::Rightmost));
    let is_general =
        derives && !args.recover && loaded.is_readable() && !loaded.analysed.is_decided();
    let (loaded, method) = match (args.backtrack, args.all) {
        (true, _) => (as_written(loaded, console)?, Method::Backtrack(args.max_steps)),
        (_, true) => (as_written(loaded, console)?, Method::All(args.max_trees.get())),
        _ if is_general => (as_written(loaded, console)?, Method::All(1)),
        _ => (sound(loaded, console)?, Method::Table),
    };
    let tracing = match shows.iter().any(|show| matches!(show, Show::Trace | Show::Calls)) {
        true if args.recover => Tracing::ThroughRecovery,
        true => Tracing::UntilError,
        false => Tracing::Off,
    };
    if is_general && tracing != Tracing::Off {
        console.note(
            "the grammar is not LL(1), so these moves follow the derivation; no table gives them",
        );
    }
    let engine = Engine::new(&loaded, method)?;
    let escapes = [r"\r", r"\x0d", r"\x0D", r"\x{D}", r"\u{d}", r"\u{D}"];
    let spells_cr = escapes.iter().any(|escape| loaded.source.text.contains(escape));
    let job = Job { engine, shows, format: args.format, tracing, counts: args.all, spells_cr };
    if loaded.analysed.cfg.actions.iter().any(|action| action.is_fallible()) {
        console.note(
            "the command cannot run Rust, so a `{? … }` action may still refuse what it accepts",
        );
    }
    if loaded
        .analysed
        .cfg
        .rules
        .iter()
        .flat_map(|rule| &rule.productions)
        .any(|it| it.has_predicate())
    {
        console.note("the command cannot run Rust, so each predicate counts as possibly true");
    }
    if let Some(text) = &args.input {
        job.parse("<input>", text, console)?;
    }
    for file in &files {
        let name = load::name(file);
        if files.len() > 1 && args.format == ParseFormat::Text {
            writeln!(console, "{}", console.paint(BOLD, &format!("==> {name} <==")))?;
        }
        match load::text(file).and_then(|text| job.parse(&name, &text, console)) {
            Err(Failure::Message(status, message)) => {
                if args.format == ParseFormat::Json {
                    let errors = [serde_json::json!({"message": message})];
                    writeln!(
                        console,
                        "{}",
                        serde_json::json!({"accepted": false, "errors": errors, "tree": null})
                    )?;
                }
                console.error(status, message);
            }
            outcome => outcome?,
        }
    }
    Ok(Status::Fine)
}

fn files(args: &args::Parse) -> Outcome<Vec<PathBuf>> {
    let files = if args.files.is_empty() && args.input.is_none() {
        vec!["-".into()]
    } else {
        args.files.clone()
    };
    match files.iter().chain([&args.grammar.path]).filter(|path| load::is_stdin(path)).count() {
        0 | 1 => Ok(files),
        _ => Err(Failure::misuse(
            "standard input can be read only once; give the input as a file or with `--input`",
        )),
    }
}

fn sound(loaded: Loaded, console: &mut Console) -> Outcome<Loaded> {
    console.diagnostics(&loaded.source, &loaded.diagnostics());
    match loaded.analysed.is_sound() {
        true => Ok(loaded),
        false if loaded.analysed.is_decided() || !loaded.is_readable() => Err(loaded.has_errors()),
        false => Err(Failure::mistake(
            "the grammar is not LL(1); `--backtrack` and `--all` take it as it is",
        )),
    }
}

fn as_written(loaded: Loaded, console: &mut Console) -> Outcome<Loaded> {
    let loaded = loaded.readable(console)?;
    if !loaded.analysed.written.levels.is_empty() || !loaded.analysed.conflicts.useful.is_empty() {
        console.note("the rules are taken as written: `precedence`, `greedy` and guards rule out no parse here");
    }
    Ok(loaded)
}

struct Job<'a> {
    engine: Engine<'a>,
    shows: &'a [Show],
    format: ParseFormat,
    tracing: Tracing,
    /// Whether the number of trees was asked for.
    counts: bool,
    /// Whether the grammar's text has an escape for the carriage return.
    spells_cr: bool,
}

impl Job<'_> {
    fn parse(&self, name: &str, text: &str, console: &mut Console) -> Outcome<()> {
        let (whole, text) = (text, self.engine.without_end_marker(text));
        if text.len() < whole.len() {
            console.note("the last `$` is taken as the end of the input");
        }
        let mut parsed = self.engine.parse(name, text, self.tracing)?;
        let count = parsed.count.take_if(|_| !self.counts);
        if let Some(count) = count.filter(|count| !matches!(count, Count::Exactly(0 | 1))) {
            console.note(format!(
                "the input has {count}; this is the first, and `--all` gives the others"
            ));
        }
        size::check(&parsed, self.shows, self.format)?;
        console.fail(if parsed.mistakes.is_empty() { Status::Fine } else { Status::Mistakes });
        match self.format {
            ParseFormat::Json => json::line(&parsed, self.engine.listing(), self.shows, console)?,
            ParseFormat::Dot => {
                parsed.trees.iter().try_for_each(|tree| text::graphviz(tree, console))?
            }
            ParseFormat::Text => self.print(&parsed, self.engine.listing(), console)?,
        }
        for mistake in parsed.mistakes.iter().filter(|_| self.format != ParseFormat::Json) {
            console.error(Status::Mistakes, &mistake.rendered);
        }
        let shown = parsed.trees.len();
        if let Some(count) = parsed.count.filter(|&count| count != Count::Exactly(shown as u64)) {
            console.note(format!(
                "gave {shown} of {count}; the caps are `--max-trees` and {MOST_NODES} rules in all"
            ));
        }
        if text.contains('\r') && self.wants_other_line_ends(text, &parsed) {
            console.warning(format!(
                "`{name}` has CR or CRLF line ends, and with LF its tokens would differ; convert it, \
                 or allow for `\\r` in the grammar's patterns"
            ));
        }
        Ok(())
    }

    /// Line ends are left as they are, since a generated parser would see them so. They are worth a
    /// warning if they alone get the input refused, or if they change its tokens and the grammar
    /// says nothing of CR.
    fn wants_other_line_ends(&self, text: &str, parsed: &Parsed<'_>) -> bool {
        let converted = text.replace("\r\n", "\n").replace('\r', "\n");
        let tokens = self.engine.lexer.tokens(&converted).unwrap_or_default();
        if tokens.iter().map(|token| token.kind).eq(parsed.tokens.iter().map(|token| token.kind)) {
            return false;
        }
        let other = self.engine.parse("", &converted, Tracing::Off);
        let takes_converted = other.is_ok_and(|other| other.mistakes.is_empty());
        if takes_converted == parsed.mistakes.is_empty() {
            !self.spells_cr
        } else {
            takes_converted
        }
    }

    fn print(
        &self,
        parsed: &Parsed<'_>,
        listing: &Listing,
        console: &mut Console,
    ) -> io::Result<()> {
        let mut is_first = true;
        let mut gap = |console: &mut Console| {
            if std::mem::take(&mut is_first) { Ok(()) } else { writeln!(console) }
        };
        if let Some(count) = parsed.count {
            gap(console)?;
            writeln!(console, "{count}")?;
        }
        for &show in self.shows {
            let is_moves = matches!(show, Show::Trace | Show::Calls);
            if let Some(trace) = parsed.trace.as_ref().filter(|_| is_moves) {
                gap(console)?;
                let print = if show == Show::Trace { text::trace } else { calls::print };
                print(trace, listing, &parsed.tokens, console)?;
            }
            let is_shown = show == Show::Tree || !is_moves && parsed.mistakes.is_empty();
            for tree in parsed.trees.iter().filter(|_| is_shown) {
                gap(console)?;
                match show {
                    Show::Tree => text::outline(tree, console)?,
                    _ => derivation::print(tree, show == Show::Leftmost, console)?,
                }
            }
        }
        Ok(())
    }
}
