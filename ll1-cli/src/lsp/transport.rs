//! Messages in their frames. The reader of `lsp-server` ends at the first bad one, and trusts the
//! length that a header gives; this one looks for the next header.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use super::uris;

const LENGTH: &str = "content-length:";
/// Of a message, and of a line that may be a header. A grammar at its limit fits, with every byte escaped.
const MOST_BYTES: u64 = 8 * ll1_grammar::limits::SOURCE_BYTES as u64;

/// What came in place of a message.
pub struct Malformed {
    id: Value,
    code: ErrorCode,
    cause: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        input.take(MOST_BYTES).read_until(b'\n', &mut line).ok().filter(|&len| len > 0)?;
        // What is left of a message with a wrong length runs into the next header.
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match (line.rsplit_once(LENGTH), length) {
            (Some((_, digits)), _) => {
                length = digits.trim().parse().ok().filter(|&it| it <= MOST_BYTES)
            }
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&len| len as u64 == length)?;
    let value = serde_json::from_slice::<Value>(&body).map_err(|cause| Malformed {
        id: Value::Null,
        code: ErrorCode::ParseError,
        cause: cause.to_string(),
    });
    Some(value.and_then(|mut value| {
        uris::escape(&mut value);
        let id = value.get("id").cloned().unwrap_or_default();
        let cause = "this is no request, notification or response".to_owned();
        serde_json::from_value(value).map_err(|_| Malformed {
            id,
            code: ErrorCode::InvalidRequest,
            cause,
        })
    }))
}

/// Sends `message`, which is an object.
pub fn write(mut message: Value, output: &mut impl Write) -> io::Result<()> {
    uris::restore(&mut message);
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

impl Malformed {
    /// A `Response` cannot do this, as it must have an id.
    pub fn answer(&self, output: &mut impl Write) -> io::Result<()> {
        let error = json!({"code": self.code as i32, "message": self.cause});
        write(json!({"id": self.id, "error": error}), output)
    }
}
