//! Lets any string name a document.
//!
//! Editors differ in what they escape: Helix sends `file:///[id]/g.ll1`, which `lsp_types` refuses.
//! And an editor may know its document only by the very string that it sent. The server never looks
//! into a URI, so each is escaped whole on the way in, and restored on the way out.

use serde_json::Value;

/// Makes each URI in a message from the editor a valid one.
pub fn escape(message: &mut Value) {
    replace(message, &|uri| uri.bytes().map(|byte| format!("%{byte:02X}")).collect());
}

/// Undoes [`escape`] in a message to the editor.
pub fn restore(message: &mut Value) {
    replace(message, &|uri| {
        let bytes = uri.split('%').filter_map(|digits| u8::from_str_radix(digits, 16).ok());
        String::from_utf8_lossy(&bytes.collect::<Vec<_>>()).into_owned()
    });
}

/// A URI is the value of a field `uri`, or a key in the `changes` of an edit.
fn replace(value: &mut Value, new: &dyn Fn(&str) -> String) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| replace(item, new)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri", Value::String(uri)) => *uri = new(uri),
                    ("changes", Value::Object(edits)) => {
                        let old = std::mem::take(edits).into_iter();
                        edits.extend(old.map(|(uri, edits)| (new(&uri), edits)));
                    }
                    (_, field) => replace(field, new),
                }
            }
        }
        _ => {}
    }
}
