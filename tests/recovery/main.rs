//! What `tree` makes of broken text.

#[path = "../damage/mod.rs"]
mod damage;
#[path = "../../examples/json/value.rs"]
mod json;
mod languages;
#[path = "../../examples/lua/syntax.rs"]
mod lua;
mod messages;
#[path = "../../examples/outline/syntax.rs"]
#[expect(dead_code, reason = "the values are only built here, never read")]
mod outline;
mod properties;
mod scale;
