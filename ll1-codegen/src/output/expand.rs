//! The expansion of `ll1_grammar!`.

use std::path::Path;

use proc_macro2::{Delimiter, Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::splice::{lex, name_lifetimes, rebuild, regroup, respan};
use crate::compile::compile;
use crate::diagnostic::{self, Diagnostic, Style};
use crate::emit::{Code, Hole, MACHINE, RUNTIME, UNKNOWN};
use crate::input::{Form, Input, Loc};

/// One call of the macro.
pub struct Call<'a> {
    pub tokens: TokenStream,
    /// The path of a crate that exports the runtime.
    pub runtime: TokenStream,
    /// The file that the call stands in, as messages name it.
    pub file: &'a str,
    pub crate_dir: &'a Path,
    /// Splits generated text into tokens. The compiler's own lexer is far quicker at this than
    /// `proc_macro2`, which first checks the text with unoptimised code of its own.
    pub lex: fn(&str) -> TokenStream,
}

/// The parser, or compile errors and stubs.
pub fn expand(call: &Call<'_>) -> TokenStream {
    let unknown = Ident::new(UNKNOWN, Span::call_site());
    let input = match Input::new(call.tokens.clone(), call.file, call.crate_dir) {
        Ok(input) => input,
        Err((span, cause)) => {
            let error = error(
                (span, span),
                &format!("[{}] {cause}", diagnostic::Code::Unreadable.as_str()),
            );
            return quote! {
                type #unknown = [(); #error];
                #[allow(missing_docs)] pub fn parse(_: &str) -> #unknown { loop {} }
                #[allow(missing_docs)] pub fn tree(_: &str) -> #unknown { loop {} }
            };
        }
    };
    let (diagnostics, code) = compile(&input.source);
    let mut output = TokenStream::new();
    let mut is_first_error = true;
    for diagnostic in &diagnostics {
        let style =
            if matches!(input.form, Form::Tokens(_)) { Style::Pointed } else { Style::Embedded };
        let (spans, message) =
            (input.spans(diagnostic.loc()), diagnostic.render(&input.source, style));
        output.extend(match diagnostic.is_error().then(|| error(spans, &message)) {
            // A type that is itself an error silences all that depends on it.
            Some(error) if std::mem::take(&mut is_first_error) => {
                quote!(#[allow(dead_code)] type #unknown = [(); #error];)
            }
            Some(error) => error,
            None => warning(spans.0, &message),
        });
    }
    if let Form::File(_, path) = &input.form {
        let path = path.to_string_lossy();
        output.extend(quote! {
            // Makes Cargo build again when the grammar changes.
            const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
        });
    }
    output.extend(
        Filler { call, input: &input, code: &code, line: &input.source.line_index() }.fill(),
    );
    output
}

/// rustc underlines from the first token of a macro call to its last.
fn error((start, end): (Span, Span), message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(end);
    let (mut call, arguments) =
        (quote_spanned!(start=> ::core::compile_error!), quote_spanned!(end=> { #message }));
    call.extend(arguments);
    call
}

/// A macro on stable Rust can warn only by using something deprecated.
fn warning(span: Span, message: &str) -> TokenStream {
    let (defined, used) = (format_ident!("grammar_warning"), Ident::new("grammar_warning", span));
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            #[allow(non_upper_case_globals)]
            const #defined: () = ();
            #used
        };
    }
}

struct Filler<'a> {
    call: &'a Call<'a>,
    input: &'a Input,
    code: &'a Code,
    line: &'a dyn Fn(usize) -> usize,
}

impl Filler<'_> {
    fn fill(&self) -> TokenStream {
        let mut in_machine = false;
        rebuild((self.call.lex)(&self.code.interface), |tree, done| {
            match &tree {
                // The rest of `MACHINE!();`
                TokenTree::Punct(punct) if in_machine => in_machine = punct.as_char() != ';',
                _ if in_machine => {}
                TokenTree::Group(group) => {
                    return self.body(group).map_or(Some(tree), |body| {
                        done.push(body);
                        None
                    });
                }
                TokenTree::Ident(ident) => match ident.to_string().as_str() {
                    RUNTIME => done.extend(self.call.runtime.clone()),
                    MACHINE => {
                        done.extend((self.call.lex)(&self.code.machine));
                        in_machine = true;
                    }
                    name => match self.code.hole_named(name) {
                        Some(hole) => done.extend(self.hole(hole)),
                        None => return Some(tree),
                    },
                },
                _ => return Some(tree),
            }
            None
        })
    }

    /// The user's tokens at `loc`.
    fn tokens(&self, loc: Loc) -> TokenStream {
        let (Form::String(span) | Form::File(span, _)) = self.input.form else {
            return self.input.trees(loc).into_iter().collect();
        };
        lex(self.input.source.slice(loc)).map(|tokens| respan(tokens, span)).unwrap_or_else(
            |message| {
                let diagnostic = Diagnostic::new(diagnostic::Code::Syntax, loc, message);
                error((span, span), &diagnostic.render(&self.input.source, Style::Embedded))
            },
        )
    }

    fn hole(&self, hole: Hole) -> TokenStream {
        match hole {
            Hole::Type(loc, Some(lifetime)) => name_lifetimes(self.tokens(loc), lifetime),
            Hole::Type(loc, None) | Hole::Tokens(loc) | Hole::Body { code: loc, .. } => {
                self.tokens(loc)
            }
            Hole::Variable(name, loc) => {
                TokenTree::from(Ident::new(name, self.input.spans(loc).0)).into()
            }
            Hole::Value(loc) => self.hole(Hole::Variable("value", loc)),
        }
    }

    /// Braces that hold only the user's code, as the user's own braces.
    fn body(&self, group: &Group) -> Option<TokenTree> {
        let first = (group.delimiter() == Delimiter::Brace)
            .then(|| group.stream().into_iter().next())??;
        let TokenTree::Ident(name) = first else { return None };
        let hole = self.code.hole_named(&name.to_string())?;
        let (Hole::Body { braces: loc, .. } | Hole::Value(loc)) = hole else { return None };
        let (mut code, span) = (self.hole(hole), self.input.spans(loc).0);
        // rustc cannot point into a string or a file, but it names the macro that an error is in.
        if !matches!(self.input.form, Form::Tokens(_))
            && !self.input.source.slice(loc).contains('$')
        {
            let file = self.input.source.path.rsplit(['/', '\\']).next().unwrap_or_default();
            let file = file.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
            let name = format_ident!("action_at_line_{}_of_{file}", (self.line)(loc.start));
            code = quote!(macro_rules! #name { () => {{ #code }} } #name!());
        }
        Some(regroup(group, code, span))
    }
}
