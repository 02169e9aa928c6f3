//! One token of an ANTLR lexer, and what its commands do.

use super::Placed;
use super::syntax::Setting;
use crate::import::draft::Expr;
use crate::import::term::Term;

/// A lexer rule, or those of its alternatives that have the same commands.
pub struct Token<'a> {
    /// `None` for a literal that only the parser has.
    pub rule: Option<&'a Placed<'a>>,
    pub name: String,
    /// The name by which the parser knows it.
    pub kind: String,
    pub term: Term,
    pub mode: Option<&'a str>,
    /// The mode that it enters, if it enters one.
    pub enters: Option<Option<&'a str>>,
    pub change: String,
    pub is_skipped: bool,
    /// Whether its text is the start of the next token.
    pub is_piece: bool,
    pub literal: Option<String>,
    pub is_dead: bool,
}

impl Token<'_> {
    pub fn expr(&self) -> Expr {
        self.literal.clone().map_or(Expr::Token(self.name.clone()), Expr::Literal)
    }
}

pub fn mode_name(mode: Option<&str>) -> &str {
    match mode {
        Some("main") => "main_",
        mode => mode.unwrap_or("main"),
    }
}

pub fn token<'a>(rule: Option<&'a Placed<'a>>, name: String, term: Term) -> Token<'a> {
    let (mode, enters, change, is_skipped, is_piece, literal, is_dead) = Default::default();
    Token {
        rule,
        kind: name.clone(),
        name,
        term,
        mode,
        enters,
        change,
        is_skipped,
        is_piece,
        literal,
        is_dead,
    }
}

/// Applies `commands`, and says whether ll1 can do all that they do.
pub fn obey<'a>(token: &mut Token<'a>, commands: &[Setting<'a>]) -> bool {
    // The modes that are taken off the stack, and those that are put on.
    let (mut popped, mut pushed, mut is_known) = (0, Vec::new(), true);
    let mut is_hidden = false;
    for &(command, argument) in commands {
        // ANTLR also takes `Skip` and `PushMode`.
        let command = command.to_ascii_lowercase();
        match &*command {
            // These three all set the token's type, so the last one counts.
            "skip" | "more" => {
                (token.is_skipped, token.is_piece) = (command == "skip", command == "more")
            }
            "type" => {
                (token.is_skipped, token.is_piece, token.kind) =
                    (false, false, argument.to_owned());
                is_known &=
                    argument != "EOF" && !argument.starts_with(|c: char| c.is_ascii_digit());
            }
            "channel" => is_hidden = !["0", "DEFAULT_TOKEN_CHANNEL"].contains(&argument),
            "popmode" | "mode" => popped += usize::from(pushed.pop().is_none()),
            "pushmode" => {}
            _ => is_known = false,
        }
        if let "mode" | "pushmode" = &*command {
            pushed.push(Some(argument).filter(|it| !["0", "DEFAULT_MODE"].contains(it)));
        }
    }
    // A piece would pass its channel on to the token that it starts.
    is_known &= !(is_hidden && token.is_piece);
    token.is_skipped |= is_hidden && !token.is_piece;
    token.enters = pushed.last().copied();
    token.change = match (popped, token.enters.map(mode_name)) {
        (0, None) => String::new(),
        (_, None) => "pop".to_owned(),
        (0, Some(mode)) => format!("push({mode})"),
        (_, Some(mode)) => format!("switch({mode})"),
    };
    is_known && popped <= 1 && pushed.len() <= 1
}
