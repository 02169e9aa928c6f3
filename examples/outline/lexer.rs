//! A logos lexer, and the layer over it that turns indentation into tokens.

use std::collections::VecDeque;
use std::ops::Range;

use logos::{Logos, SpannedIter};

/// A token of the format.
#[derive(Logos, Debug, PartialEq)]
#[logos(error = LexError)]
#[logos(skip r"[ \t\r\n\u{feff}]+")]
#[logos(skip("#[^\n]*", allow_greedy = true))]
pub enum Token<'a> {
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[regex("[A-Za-z_][A-Za-z0-9_-]*")]
    Word(&'a str),
    #[regex(r#""[^"\n]*""#, |lexer| lexer.slice().trim_matches('"'))]
    Quoted(&'a str),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::NumberTooLarge))]
    Integer(i64),
    Newline,
    Indent,
    Dedent,
}

/// Why some text is no token.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum LexError {
    #[default]
    UnknownCharacter,
    NumberTooLarge,
    /// The line is indented less than the one before, but like none of those around it.
    UnevenIndentation,
}

type Item<'a> = (Result<Token<'a>, LexError>, Range<usize>);

/// The tokens of a text, with `Newline`, `Indent` and `Dedent` put in between its lines.
pub struct Tokens<'a> {
    source: &'a str,
    words: SpannedIter<'a, Token<'a>>,
    /// The end of the last word; `None` before the first and after the last.
    end: Option<usize>,
    /// The indentation of each open block.
    blocks: Vec<usize>,
    ready: VecDeque<Item<'a>>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Self {
        let words = Token::lexer(source).spanned();
        Self { source, words, end: None, blocks: Vec::new(), ready: VecDeque::new() }
    }

    /// Ends a line at `end`, and opens or closes blocks for a line indented by `indent`.
    fn break_line(&mut self, end: usize, indent: Range<usize>) {
        let (width, at) = (indent.len(), indent.end..indent.end);
        self.ready.push_back((Ok(Token::Newline), end..end));
        if width > self.width() {
            self.blocks.push(width);
            return self.ready.push_back((Ok(Token::Indent), at));
        }
        while width < self.width() {
            self.blocks.pop();
            self.ready.push_back((Ok(Token::Dedent), end..end));
        }
        if width > self.width() {
            self.ready.push_back((Err(LexError::UnevenIndentation), indent));
        }
    }

    fn width(&self) -> usize {
        self.blocks.last().copied().unwrap_or(0)
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Item<'a>;

    fn next(&mut self) -> Option<Item<'a>> {
        if self.ready.is_empty() {
            let word = self.words.next();
            match (self.end, &word) {
                (Some(end), Some((_, span))) => {
                    if let Some(line_break) = self.source[end..span.start].rfind('\n') {
                        self.break_line(end, end + line_break + 1..span.start);
                    }
                }
                (Some(end), None) => self.break_line(end, end..end),
                (None, _) => {}
            }
            self.end = word.as_ref().map(|(_, span)| span.end);
            self.ready.extend(word);
        }
        self.ready.pop_front()
    }
}
