//! Reads the two sections of a yacc file.

use ll1_runtime::Spanned;

use crate::import::code;

#[derive(Clone, Copy)]
pub enum Item<'a> {
    Name(&'a str),
    /// With its quotes.
    Literal(&'a str),
    Code,
    Prec,
    /// A type, a number, `%empty`.
    Other(&'a str),
}

impl<'a> Item<'a> {
    pub fn name(self) -> Option<&'a str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}

pub type Items<'a> = Vec<Spanned<Item<'a>>>;
pub type Directive<'a> = (Spanned<&'a str>, Items<'a>);
pub type Production<'a> = Spanned<(&'a str, Vec<Spanned<Items<'a>>>)>;

/// What can stand in the second section of a file.
pub enum Part<'a> {
    Directive(Directive<'a>),
    Rule(Production<'a>),
}

ll1_macro::ll1_grammar! {
    // Bison takes a comma for white space.
    skip r"[\s,]+";
    fragment REMARK = r"//[^\n]*\n|/\*([^*]|\*+[^*/])*\*+/";
    fragment STRING = r#""([^"\\\n]|\\.)*""#;
    fragment REFERENCE = r"\[\s*[\w.-]+\s*\]";
    skip COMMENT "a comment" = r"//[^\n]*|(?s:/\*.*?\*/)";
    // A name with the colon after it, which is all that ends a rule without a `;`.
    token HEAD "a rule" = r"[\pL_.][\w.-]*(\s|(?&REMARK)|(?&REFERENCE))*:";
    token NAME "a name" = r"[\pL_.][\w.-]*";
    token LITERAL "a literal" = r"'([^'\\\n]|\\.)*'|(?&STRING)";
    token TRANSLATED "a string to translate" = r"_\((?&STRING)\)";
    token CODE "code in braces" = r"(%\?\s*)?\{" with code;
    token PROLOGUE "`%{ … %}`" = r"%\{([^%]|%+[^%}])*%+\}";
    token OPTION "an option of a rule" = r"%(prec|empty|dprec|merge|expect([_-]rr)?)";
    token DIRECTIVE "a directive" = r"%[a-z][a-z_-]*";
    token TYPE "a type" = r"<" with rest_of_type;
    token OTHER "a number" = r"(?&REFERENCE)|[0-9]\w*";

    // For the comments of any part of a file.
    words -> (HEAD | OPTION | DIRECTIVE | PROLOGUE | item | "=" | ";" | "|" | "%%")*;

    pub declarations: Vec<Directive<'input>> -> ";"* declaration*;
    declaration: Directive<'input>
        -> name:@(DIRECTIVE | OPTION) "="? items:@item* ";"* { (name, items) }
        |  code:@PROLOGUE ";"* { (code, Vec::new()) };

    pub rules: Vec<Part<'input>> -> CODE? parts:part+ { parts };
    part: Part<'input>
        -> name:@DIRECTIVE items:@item* ";"+ { Part::Directive((name, items)) }
        |  rule:@rule { Part::Rule(rule) };
    // A `|` goes on with the rule even after a `;`.
    rule: (&'input str, Vec<Spanned<Items<'input>>>) -> head:HEAD bodies:ended ++ "|" { (head, bodies) };
    ended: Spanned<Items<'input>> -> @body ";"*;
    body: Items<'input> -> @symbol*;
    symbol: Item<'input>
        -> item
        |  name:OPTION { if name == "%prec" { Item::Prec } else { Item::Other(name) } };
    item: Item<'input>
        -> name:NAME { Item::Name(name) }
        |  text:LITERAL { Item::Literal(text) }
        |  text:TRANSLATED { Item::Literal(&text["_(".len()..text.len() - ")".len()]) }
        |  CODE { Item::Code }
        |  text:(TYPE | OTHER) { Item::Other(text) };
}

/// The length of the rest of a type after its `<`. Angles nest in it, and `->` closes none.
fn rest_of_type(_open: &str, rest: &str) -> Option<usize> {
    let mut depth = 1;
    for (at, angle) in rest.match_indices(['<', '>']) {
        match angle {
            "<" => depth += 1,
            _ if rest[..at].ends_with('-') => {}
            _ if depth == 1 => return Some(at + 1),
            _ => depth -= 1,
        }
    }
    None
}

/// A literal of C, without its quotes and escapes.
pub fn unquote(literal: &str) -> String {
    let (mut text, mut rest) = (String::new(), &literal[1..literal.len() - 1]);
    while let Some((plain, escape)) = rest.split_once('\\') {
        let number = |from: usize, most: usize, radix: u32| {
            let len = escape[from..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let code = u32::from_str_radix(&escape[from..from + len], radix).ok()?;
            Some((char::from_u32(code)?, from + len))
        };
        let first = escape.chars().next().unwrap_or('\\');
        let read = match first {
            'x' | 'U' => number(1, 8, 16),
            'u' => number(1, 4, 16),
            '0'..='7' => number(0, 3, 8),
            _ => "abtnvfr".find(first).map(|place| (char::from(7 + place as u8), 1)),
        };
        let (c, len) = read.unwrap_or((first, first.len_utf8()));
        text.extend(plain.chars().chain([c]));
        rest = escape.get(len..).unwrap_or("");
    }
    text + rest
}
