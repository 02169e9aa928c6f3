//! Reads one pattern, and refuses what a longest-match lexer cannot honour.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Loc;
use crate::syntax::Name;

pub(super) fn parse(text: &str, written: &Name) -> Result<Hir, Box<Diagnostic>> {
    let (pattern, literal) = (written.text.as_str(), &text[written.loc.range()]);
    let error = |code, span: &ast::Span, message: String| {
        let (start, end) = (span.start.offset, span.end.offset);
        let column = pattern[..start].chars().count();
        let carets = "^".repeat(pattern[start..end].chars().count().max(1));
        let note = match pattern.contains('\n') {
            true => {
                format!("at line {}, column {} of the pattern", span.start.line, span.start.column)
            }
            false => format!(
                "at character {} of the pattern:\n{pattern}\n{:column$}{carets}",
                column + 1,
                ""
            ),
        };
        // With escapes in the literal, its offsets are not those of the pattern.
        let inside = literal
            .find('"')
            .map(|quote| quote + 1)
            .filter(|&at| literal[at..].starts_with(pattern));
        let within = |at| Loc::new(written.loc.start + at + start, written.loc.start + at + end);
        Diagnostic::new(code, inside.map_or(written.loc, within), message).note(note)
    };
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
    let ast = parser.parse(pattern).map_err(|e| {
        let error = error(Code::BadPattern, e.span(), format!("invalid pattern: {}", e.kind()));
        match regex_syntax::escape(pattern) {
            escaped if pattern.len() <= 3 => {
                error.help(format!("for this very text, write `r\"{escaped}\"`"))
            }
            _ => error,
        }
    })?;
    if let Err((span, what, help)) = ast::visit(&ast, Unsupported) {
        return Err(error(
            Code::UnsupportedPattern,
            &span,
            format!("a token's pattern cannot have {what}"),
        )
        .help(help)
        .into());
    }
    let hir = hir::translate::Translator::new().translate(pattern, &ast);
    Ok(hir
        .map_err(|e| error(Code::BadPattern, e.span(), format!("invalid pattern: {}", e.kind())))?)
}

struct Unsupported;

impl ast::Visitor for Unsupported {
    type Output = ();
    /// Where, what, and advice.
    type Err = (ast::Span, &'static str, &'static str);

    fn finish(self) -> Result<(), Self::Err> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        const LAZY: &str = "the lexer always takes the longest match, so say what may not come inside: \
            `\"[^\"]*\"` for a string, `/\\*([^*]|\\*+[^*/])*\\*+/` for a block comment";
        const ANCHOR: &str = "a match always starts where the last token ended and is as long as it can be, \
            so leave this out; for the character itself write `\\^` or `\\$`, and to look ahead use `with`";
        let flags = match ast {
            Ast::Assertion(assertion) => {
                return Err((assertion.span, "an anchor or a word boundary", ANCHOR));
            }
            Ast::Repetition(repetition) if !repetition.greedy => {
                return Err((repetition.op.span, "a lazy repetition", LAZY));
            }
            Ast::Flags(set) => Some(&set.flags),
            Ast::Group(group) => group.flags(),
            _ => None,
        };
        match flags.filter(|flags| flags.flag_state(ast::Flag::SwapGreed) == Some(true)) {
            Some(flags) => Err((flags.span, "the flag `U`, which makes repetition lazy", LAZY)),
            None => Ok(()),
        }
    }
}

/// The characters that `c` matches. ASCII letters fold only to ASCII, so `K` is no Kelvin sign.
pub(super) fn cases(c: char, ignore_case: bool) -> ClassUnicode {
    let range = |c| ClassUnicodeRange::new(c, c);
    let mut class = ClassUnicode::new([range(c)]);
    match ignore_case {
        true if c.is_ascii() => {
            class =
                ClassUnicode::new([range(c.to_ascii_lowercase()), range(c.to_ascii_uppercase())])
        }
        true => class.case_fold_simple(),
        false => {}
    }
    class
}

pub(super) fn literal(text: &str, ignore_case: bool) -> Hir {
    match ignore_case {
        true => {
            Hir::concat(text.chars().map(|c| Hir::class(Class::Unicode(cases(c, true)))).collect())
        }
        false => Hir::literal(text.as_bytes()),
    }
}

/// A class of bytes is ASCII, as patterns must match UTF-8.
pub(super) fn unicode(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

/// Takes from `class` the characters that `hir` can start with.
pub(super) fn remove_first(hir: &Hir, class: &mut ClassUnicode) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            let first =
                String::from_utf8_lossy(&literal.0).chars().next().filter(|c| c.is_whitespace());
            first.iter().for_each(|&c| class.difference(&cases(c, false)));
        }
        HirKind::Class(own) => class.difference(&unicode(own)),
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| part.properties().minimum_len() != Some(0));
            parts
                .iter()
                .take(solid.map_or(parts.len(), |n| n + 1))
                .for_each(|part| remove_first(part, class));
        }
        kind => kind.subs().iter().for_each(|part| remove_first(part, class)),
    }
}
