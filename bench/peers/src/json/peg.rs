//! rust-peg.

use super::Value;

pub use json::{build, check};

peg::parser! {
    grammar json() for str {
        /// Accepts or rejects the input.
        pub rule check() = _ skip_value()

        rule skip_value()
            = ( string()
              / number()
              / "{" _ (string() _ ":" _ skip_value()) ** comma() "}"
              / "[" _ skip_value() ** comma() "]"
              / "null" / "true" / "false"
              ) _

        /// The value that the input spells.
        pub rule build() -> Value<'input> = _ value:value() { value }

        rule value() -> Value<'input> = value:bare_value() _ { value }

        rule bare_value() -> Value<'input>
            = text:$(string()) { Value::String(text) }
            / text:$(number()) { Value::Number(text) }
            / "{" _ members:member() ** comma() "}" { Value::Object(members) }
            / "[" _ items:value() ** comma() "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'input str, Value<'input>)
            = key:$(string()) _ ":" _ value:value() { (key, value) }

        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\""

        rule escape()
            = "\\" ( ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
                   / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4> )

        rule number()
            = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?

        rule digits() = ['0'..='9']+

        rule comma() = "," _

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}
