//! A small editor with one document.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "file:///a%20grammar.ll1";

pub struct Client {
    pub server: Child,
    messages: Receiver<Value>,
    pub capabilities: Value,
    pub text: String,
    /// The latest for the current text.
    pub diagnostics: Option<Value>,
    uri: &'static str,
    version: u32,
    ids: u32,
}

impl Client {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() > 0
                && output.read_line(&mut header).is_ok()
            {
                let mut body = vec![0; header["Content-Length: ".len()..].trim().parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        let (capabilities, text, diagnostics, version, ids) = Default::default();
        Self { server, messages, capabilities, text, diagnostics, uri: URI, version, ids }
    }

    pub fn open(text: &str) -> Self {
        Self::open_as(URI, text, json!({}))
    }

    /// Opens the document `uri` in an editor with these `capabilities`.
    pub fn open_as(uri: &'static str, text: &str, capabilities: Value) -> Self {
        let mut client = Self::start();
        client.uri = uri;
        let started = client.request("initialize", json!({"capabilities": capabilities}));
        (client.capabilities, client.text) =
            (started["result"]["capabilities"].clone(), text.to_owned());
        client.notify("initialized", json!({}));
        let document = json!({"uri": uri, "languageId": "ll1", "version": 0, "text": text});
        client.notify("textDocument/didOpen", json!({"textDocument": document}));
        client
    }

    pub fn change(&mut self, text: &str) {
        self.change_by(json!({"text": text}), text);
    }

    /// Sends `change`, which gives `text`.
    pub fn change_by(&mut self, change: Value, text: &str) {
        (self.version, self.text, self.diagnostics) = (self.version + 1, text.to_owned(), None);
        let document = json!({"uri": self.uri, "version": self.version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": [change]}),
        );
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn frame(&mut self, body: &[u8]) {
        self.write(&[format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.frame(
            json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string().as_bytes(),
        );
    }

    /// Gives the id, and does not wait.
    pub fn send(&mut self, method: &str, params: Value) -> Value {
        self.ids += 1;
        let request = json!({"jsonrpc": "2.0", "id": self.ids, "method": method, "params": params});
        self.frame(request.to_string().as_bytes());
        json!(self.ids)
    }

    fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(Duration::from_secs(120)).expect("a message");
        if message["params"]["version"] == self.version {
            assert_eq!(message["params"]["uri"], self.uri);
            self.diagnostics = Some(message["params"]["diagnostics"].clone());
        }
        message
    }

    /// The next one, whatever it answers.
    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|it| it.get("id").is_some()).unwrap()
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let (id, response) = (self.send(method, params), self.response());
        assert_eq!(response["id"], id, "{response}");
        response
    }

    pub fn first_diagnostics(&mut self) -> Vec<Value> {
        while self.diagnostics.is_none() {
            self.receive();
        }
        items(self.diagnostics.as_ref().unwrap())
    }

    /// The parameters of any request about the document, with the cursor at `offset`.
    pub fn params(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let line = before.rsplit('\n').next().unwrap();
        let position =
            json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()});
        json!({
            "textDocument": {"uri": self.uri},
            "position": position,
            "range": {"start": position, "end": position},
            "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1},
            "options": {"tabSize": 4, "insertSpaces": true},
            "newName": "renamed",
        })
    }

    /// The result of a request with the cursor before `text`.
    pub fn ask(&mut self, method: &str, text: &str) -> Value {
        let params = self.params(self.text.find(text).unwrap());
        let response = self.request(&format!("textDocument/{method}"), params);
        response.get("result").unwrap_or_else(|| panic!("{response}")).clone()
    }

    /// Panics unless `position` is in the text, and between two characters.
    pub fn offset(&self, position: &Value) -> usize {
        let number = |name: &str| position[name].as_u64().unwrap() as usize;
        let lines = Vec::from_iter(self.text.split('\n'));
        let units = Vec::from_iter(lines[number("line")].encode_utf16());
        let before = String::from_utf16(&units[..number("character")]).unwrap();
        lines[..number("line")].iter().map(|line| line.len() + 1).sum::<usize>() + before.len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    pub fn edited(&self, edits: &Value) -> String {
        let mut text = self.text.clone();
        for edit in items(edits).iter().rev() {
            let [start, end] = ["start", "end"].map(|it| self.offset(&edit["range"][it]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

pub fn items(array: &Value) -> Vec<Value> {
    array.as_array().unwrap_or_else(|| panic!("{array}")).clone()
}

/// One field of each item.
pub fn strings(array: &Value, field: &str) -> Vec<String> {
    items(array).iter().map(|it| it[field].as_str().unwrap().to_owned()).collect()
}
