//! `ll1 lsp`
//!
//! One loop takes the editor's messages and the reports of each document's [`Checker`], and does
//! all the writing. It never waits for an analysis: a request for fixes is put aside until the search
//! has them, and every other is answered from the text.

mod checker;
mod colours;
mod complete;
mod document;
mod editor;
mod fixes;
mod hover;
mod names;
mod requests;
mod transport;
mod uris;

use std::collections::HashMap;
use std::io;
use std::sync::mpsc::{self, Sender};

use ll1_grammar::{Diagnostic, Source};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as notice, Notification as Notice};
use lsp_types::request::{self as method, Request as _};
use lsp_types::{CodeActionParams, PublishDiagnosticsParams, Uri};
use serde_json::{Value, json};

use crate::console::{Console, Outcome, Status};
use checker::{Checker, Report};
use document::Document;
use editor::Editor;
use requests::Answer;

enum Event {
    Message(Result<Message, transport::Malformed>),
    Report(Report),
    EndOfInput,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Server<'a> {
    console: &'a mut Console,
    events: Sender<Event>,
    phase: Phase,
    editor: Editor,
    /// By URI.
    files: HashMap<String, OpenFile>,
    /// The texts that all files have had.
    revisions: u64,
}

struct OpenFile {
    document: Document,
    /// The editor's number for the text, and ours, which no other text shares.
    version: i32,
    revision: u64,
    checker: Checker,
    /// The complete diagnostics of this text, and the requests that wait for them.
    found: Option<Vec<Diagnostic>>,
    waiting: Vec<(RequestId, CodeActionParams)>,
}

pub fn run(console: &mut Console) -> Outcome {
    let (events, queue) = mpsc::channel();
    let reader = events.clone();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        let messages = std::iter::from_fn(|| transport::read(&mut input)).map(Event::Message);
        messages.chain([Event::EndOfInput]).try_for_each(|event| reader.send(event).ok())
    })?;
    let mut server = Server {
        console,
        events,
        phase: Phase::New,
        editor: Editor::default(),
        files: HashMap::new(),
        revisions: 0,
    };
    for event in queue {
        match event {
            Event::EndOfInput => break,
            Event::Report(report) => server.report(report)?,
            Event::Message(Err(malformed)) => malformed.answer(server.console)?,
            Event::Message(Ok(Message::Request(request))) => server.request(&request)?,
            Event::Message(Ok(Message::Response(_))) => {}
            Event::Message(Ok(Message::Notification(it))) if it.method == notice::Exit::METHOD => {
                break;
            }
            Event::Message(Ok(Message::Notification(it))) => server.notification(it)?,
        }
    }
    // The protocol asks for this status.
    Ok(if server.phase == Phase::ShutDown { Status::Fine } else { Status::Mistakes })
}

impl Server<'_> {
    fn request(&mut self, request: &Request) -> io::Result<()> {
        let refuse = |code, cause: &str| Err((code, cause.to_owned()));
        let file =
            request.params["textDocument"]["uri"].as_str().and_then(|it| self.files.get_mut(it));
        let answer = match (self.phase, &*request.method) {
            (Phase::New, method::Initialize::METHOD) => {
                self.phase = Phase::Running;
                self.editor = Editor::new(&request.params);
                let about = json!({"name": "ll1", "version": env!("CARGO_PKG_VERSION")});
                Ok(
                    json!({"capabilities": requests::capabilities(&self.editor), "serverInfo": about}),
                )
            }
            (Phase::New, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, method::Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "the server is running")
            }
            (_, method::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                for (_, mut file) in self.files.drain() {
                    file.give_up(self.console)?;
                }
                Ok(Value::Null)
            }
            (_, method::CodeActionRequest::METHOD) => {
                match (requests::params::<method::CodeActionRequest>(request), file) {
                    (Ok(params), Some(file)) if self.editor.takes_fixes() => {
                        file.waiting.push((request.id.clone(), params));
                        return file.answer_waiting(&self.editor, self.console);
                    }
                    (params, _) => params.map(|_| Value::Null),
                }
            }
            _ => requests::answer(request, &self.editor, file.map(|file| &file.document)),
        };
        respond(self.console, request.id.clone(), answer)
    }

    /// One that is unknown or malformed has nobody to be answered to, and is dropped.
    fn notification(&mut self, notification: Notification) -> io::Result<()> {
        fn params<N: Notice>(notification: &Notification) -> Option<N::Params> {
            let is_it = notification.method == N::METHOD;
            is_it.then(|| serde_json::from_value(notification.params.clone()).ok())?
        }
        if self.phase != Phase::Running {
            return Ok(());
        }
        self.revisions += 1;
        if let Some(opened) = params::<notice::DidOpenTextDocument>(&notification) {
            let (item, events) = (opened.text_document, self.events.clone());
            let file = OpenFile {
                document: Document::new(item.uri.clone(), &item.text),
                version: item.version,
                revision: self.revisions,
                checker: Checker::new(move |report| drop(events.send(Event::Report(report))))?,
                found: None,
                waiting: Vec::new(),
            };
            file.check();
            if let Some(mut old) = self.files.insert(item.uri.to_string(), file) {
                old.give_up(self.console)?;
            }
        } else if let Some(changed) = params::<notice::DidChangeTextDocument>(&notification)
            && let Some(file) = self.files.get_mut(changed.text_document.uri.as_str())
        {
            changed.content_changes.iter().for_each(|change| file.document.change(change));
            (file.version, file.revision) = (changed.text_document.version, self.revisions);
            file.found = None;
            file.check();
            file.give_up(self.console)?;
        } else if let Some(closed) = params::<notice::DidCloseTextDocument>(&notification)
            && let Some(mut file) = self.files.remove(closed.text_document.uri.as_str())
        {
            file.give_up(self.console)?;
            publish(self.console, closed.text_document.uri, Vec::new(), None)?;
        } else if let Some(cancel) = params::<notice::Cancel>(&notification) {
            let lists = self.files.values_mut().map(|file| &mut file.waiting);
            for (id, _) in
                lists.flat_map(|it| it.extract_if(.., |it| json!(it.0) == json!(cancel.id)))
            {
                respond(
                    self.console,
                    id,
                    Err((ErrorCode::RequestCanceled, "cancelled".to_owned())),
                )?;
            }
        }
        Ok(())
    }

    /// A report on an older text is dropped, as its places may have moved.
    fn report(&mut self, report: Report) -> io::Result<()> {
        let is_due =
            |file: &&mut OpenFile| file.revision == report.revision && file.found.is_none();
        let Some(file) = self.files.values_mut().find(is_due) else { return Ok(()) };
        let diagnostics =
            report.diagnostics.iter().map(|it| fixes::diagnostic(&self.editor, &file.document, it));
        publish(
            self.console,
            file.document.uri.clone(),
            diagnostics.collect(),
            Some(file.version),
        )?;
        file.found = report.is_complete.then_some(report.diagnostics);
        file.answer_waiting(&self.editor, self.console)
    }
}

impl OpenFile {
    fn check(&self) {
        self.checker.check(self.revision, Source::of_string("", self.document.text.clone()));
    }

    fn answer_waiting(&mut self, editor: &Editor, console: &mut Console) -> io::Result<()> {
        let Some(found) = &self.found else { return Ok(()) };
        self.waiting.drain(..).try_for_each(|(id, params)| {
            respond(console, id, Ok(json!(fixes::actions(editor, &self.document, found, &params))))
        })
    }

    /// Refuses the requests that wait, as their text is gone.
    fn give_up(&mut self, console: &mut Console) -> io::Result<()> {
        self.waiting.drain(..).try_for_each(|(id, _)| {
            respond(
                console,
                id,
                Err((ErrorCode::ContentModified, "the text has changed".to_owned())),
            )
        })
    }
}

fn respond(console: &mut Console, id: RequestId, answer: Answer) -> io::Result<()> {
    let response = match answer {
        Ok(result) => Response::new_ok(id, result),
        Err((code, cause)) => Response::new_err(id, code as i32, cause),
    };
    transport::write(json!(response), console)
}

fn publish(
    console: &mut Console,
    uri: Uri,
    diagnostics: Vec<lsp_types::Diagnostic>,
    version: Option<i32>,
) -> io::Result<()> {
    let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
    let method = notice::PublishDiagnostics::METHOD.to_owned();
    transport::write(json!(Notification::new(method, params)), console)
}
