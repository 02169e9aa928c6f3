//! Small tools that several stages share.

pub mod graph;
mod hashed;
mod sorted;
pub mod spelling;
mod term_set;

pub use hashed::{HashMap, HashSet};
pub use ll1_runtime::__internal::{LeanIterator, LeanVec, sort_by_key};
pub use sorted::{SortedMap, SortedSet};
pub use term_set::{TermId, TermSet};

/// Defines a typed index, which indexes any `Vec`.
#[macro_export]
macro_rules! index_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub usize);

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;
            fn index(&self, id: $name) -> &T {
                &self.as_slice()[id.0]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self.as_mut_slice()[id.0]
            }
        }
    };
}

/// `a`, `a and b`, `a, b and c`, with `and` or another word.
pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>, word: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).into_vec();
    match items.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] if most.len() < 12 => format!("{} {word} {last}", most.join(", ")),
        _ => format!("{} {word} {} more", items[..10].join(", "), items.len() - 10),
    }
}

/// `text` in backticks, with control characters spelt out.
pub fn ticks(text: &str) -> String {
    let mut quoted = String::from("`");
    for c in text.chars() {
        if c.is_control() { quoted.extend(c.escape_default()) } else { quoted.push(c) }
    }
    quoted + "`"
}
