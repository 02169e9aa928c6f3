//! Any text through the JSON example.

#![no_main]

#[path = "../examples/json/value.rs"]
mod value;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let parsed = value::parse(input);
    ll1_fuzz::check(input, parsed.as_ref().err(), &value::tree(input));
    if let Ok(printed) = parsed.map(|value| value.to_string()) {
        assert!(value::parse(&printed).is_ok(), "cannot read back {printed}");
    }
});
