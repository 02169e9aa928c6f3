//! serde_json, told to keep nothing.

use serde::de::IgnoredAny;

/// Accepts or rejects `input`.
pub fn check(input: &str) -> serde_json::Result<IgnoredAny> {
    serde_json::from_str(input)
}
