//! Bison's own parser for a grammar, run from the tables in its XML report.

use std::collections::HashMap;
use std::process::Command;

use roxmltree::{Document, Node};

use crate::run::file;

#[derive(Clone, Copy)]
enum Action {
    /// A shift, or a goto after a reduction.
    Go(usize),
    Reduce(usize),
    Accept,
    Error,
}

pub struct Tables {
    /// The head and the length of each rule.
    rules: Vec<(String, usize)>,
    /// For each state, what to do on a symbol, or on `$default`.
    states: Vec<HashMap<String, Action>>,
}

fn tagged<'a, 'i>(node: Node<'a, 'i>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |it| it.has_tag_name(tag))
}

impl Tables {
    /// `None` if Bison finds a conflict in `grammar` that its levels do not resolve.
    pub fn without_conflicts(grammar: &str) -> Option<Self> {
        let [path, xml, code] =
            ["g.y", "g.xml", "g.c"].map(|it| file(&format!("bison/{it}"), grammar));
        let args = [&format!("--xml={xml}"), "-o", &code, &path];
        let output = Command::new("bison").args(args).env("LC_ALL", "C").output().expect("Bison");
        assert!(output.status.success(), "{grammar}{}", String::from_utf8_lossy(&output.stderr));
        let xml = std::fs::read_to_string(xml).unwrap();
        let document = Document::parse(&xml).unwrap();
        let root = document.root();
        if tagged(root, "reduction").any(|it| it.attribute("enabled") == Some("false")) {
            return None;
        }
        let rule = |rule: Node<'_, '_>| {
            let head = tagged(rule, "lhs").next().unwrap().text().unwrap();
            (head.to_owned(), tagged(rule, "symbol").count())
        };
        let entry = |node: Node<'_, '_>| {
            let action = match (node.tag_name().name(), node.attribute("rule")) {
                ("transition", _) => Action::Go(node.attribute("state")?.parse().unwrap()),
                ("reduction", Some("accept")) => Action::Accept,
                ("reduction", Some(rule)) => Action::Reduce(rule.parse().unwrap()),
                ("error", _) => Action::Error,
                _ => return None,
            };
            Some((node.attribute("symbol")?.to_owned(), action))
        };
        let states = tagged(root, "state").map(|it| it.descendants().filter_map(entry).collect());
        Some(Self { rules: tagged(root, "rule").map(rule).collect(), states: states.collect() })
    }

    /// The tree of `sentence` as `rule(child child)`, unless the parser refuses it.
    pub fn parse(&self, sentence: &[char]) -> Option<String> {
        let (mut states, mut trees, mut at) = (vec![0], Vec::<String>::new(), 0);
        loop {
            let next = sentence.get(at).map_or("$end".to_owned(), |c| format!("'{c}'"));
            let actions = &self.states[*states.last()?];
            match *actions.get(&next).or(actions.get("$default"))? {
                Action::Go(state) => {
                    states.push(state);
                    trees.push(String::from_iter(sentence.get(at)));
                    at += 1;
                }
                Action::Reduce(rule) => {
                    let (head, length) = &self.rules[rule];
                    let children = trees.split_off(trees.len() - length);
                    trees.push(format!("{head}({})", children.join(" ")));
                    states.truncate(states.len() - length);
                    let Action::Go(state) = self.states[*states.last()?][head] else {
                        panic!("no goto")
                    };
                    states.push(state);
                }
                Action::Accept => return trees.into_iter().next(),
                Action::Error => return None,
            }
        }
    }
}
