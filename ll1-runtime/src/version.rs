//! Refuses a file that another version of ll1 generated.

/// Every generated file starts with a call of this, with the version that wrote it. So the macro
/// must keep its name, and take a string literal, in all later versions.
///
/// A stale file names private items that have changed since, and rustc would report each of them
/// after a `compile_error!`. An `include!` that fails stops it at once, so the message is given as
/// the name of a file.
#[doc(hidden)]
#[macro_export]
macro_rules! __generated_by {
    ("0.1.1") => {};
    ($version:literal) => {
        ::core::include!(::core::concat!(
            "(a parser from ll1 ",
            $version,
            ", which does not fit ll1-runtime 0.1.1; generate it again)"
        ));
    };
}
