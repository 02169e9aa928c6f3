//! Where a file that version 0.1.0 generated looks for the runtime's internals.
//!
//! Such a file does not name its version, so all that can be done is to fail early, and in few words.
//! The imports of its parser fail, after which rustc says nothing more about that parser:
//!
//! ```compile_fail,E0432
//! use ll1_runtime::__private::prelude::*;
//! ```
//!
//! An error for an import cannot carry a message. So `prelude` is also ambiguous, and rustc's warning
//! about that quotes the last two lines of this file.

#![allow(ambiguous_glob_reexports, non_camel_case_types, unused)]

// Each action names some of these, and would be one more error without them.
pub use crate::__internal::{BoxError, Convert, ConvertLocal, Extended, Extent, Kind, attempt};
// The tests of 0.1.0 name this, and are run against later versions.
pub use crate::__internal::recovery_work;

mod one {
    pub struct prelude;
}

mod other {
    pub struct prelude;
}

pub use one::*; // This parser is from ll1 0.1.0, which does not fit this runtime.
pub use other::*; // Generate it again, with `ll1 generate`.
