//! Seeded random grammars, with empty rules and cycles, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::Value;

use crate::run::{file, items, ll1, on, productions, string};

/// The longest sentences that are compared.
const LONGEST: usize = 5;

type Productions = Vec<Vec<String>>;

/// Each grammar as text and as productions. `LL1_SEEDS` asks for more than `count`.
fn grammars(count: u64) -> impl Iterator<Item = (String, Productions)> {
    let count = std::env::var("LL1_SEEDS").map_or(count, |seeds| seeds.parse().unwrap());
    (0..count).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let symbols = &["a", "b", "S", "A", "B", "C"][..rng.u32(3..=6) as usize];
        let mut all = Productions::new();
        for &head in &symbols[2..] {
            for _ in 0..rng.u32(1..=3) {
                let body =
                    (0..rng.u32(0..=3)).map(|_| symbols[rng.u32(..symbols.len() as u32) as usize]);
                all.push([head].into_iter().chain(body).map(str::to_owned).collect());
            }
        }
        (all.iter().map(|it| format!("{} -> {} ;\n", it[0], it[1..].join(" "))).collect(), all)
    })
}

/// The sentences of up to [`LONGEST`] letters.
fn language(all: &Productions) -> BTreeSet<String> {
    let mut sets: BTreeMap<&str, BTreeSet<String>> =
        all.iter().map(|it| (&*it[0], BTreeSet::new())).collect();
    sets.extend(["a", "b"].map(|letter| (letter, BTreeSet::from([letter.to_owned()]))));
    loop {
        let before = sets.clone();
        for production in all {
            let strings =
                production[1..].iter().fold(BTreeSet::from([String::new()]), |fronts, symbol| {
                    let pairs = fronts
                        .iter()
                        .flat_map(|front| sets[&**symbol].iter().map(move |back| (front, back)));
                    pairs
                        .filter(|(a, b)| a.len() + b.len() <= LONGEST)
                        .map(|(a, b)| format!("{a}{b}"))
                        .collect()
                });
            sets.get_mut(&*production[0]).unwrap().extend(strings);
        }
        if sets == before {
            return sets.remove(&*all[0][0]).unwrap();
        }
    }
}

fn is_left_recursive(all: &Productions) -> bool {
    let (mut nullable, mut corners) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let before = nullable.len() + corners.len();
        for (head, body) in all.iter().map(|it| (&it[0], &it[1..])) {
            let empty = body.iter().take_while(|symbol| nullable.contains(symbol)).count();
            nullable.extend((empty == body.len()).then_some(head));
            for first in body.iter().take(empty + 1) {
                let further: Vec<_> = corners
                    .iter()
                    .filter(|&&(from, _)| from == first)
                    .map(|&(_, to)| (head, to))
                    .collect();
                corners.extend(further.into_iter().chain([(head, first)]));
            }
        }
        if nullable.len() + corners.len() == before {
            return corners.iter().any(|(from, to)| from == to);
        }
    }
}

#[test]
fn rewriting_keeps_the_language() {
    for (text, all) in grammars(120) {
        let expected = language(&all);
        for call in ["rewrite", "rewrite --left-recursion", "rewrite --left-factor --useless"] {
            let ran = on(&text, call);
            if ran.code != 0 {
                ran.says("the language is empty");
                assert!(expected.is_empty(), "{text}");
                continue;
            }
            let (result, context) = (productions(&ran.out), format!("{call}\n{text}\n{}", ran.out));
            assert_eq!(language(&result), expected, "{context}");
            assert!(call.contains("factor") || !is_left_recursive(&result), "{context}");
            let starts: BTreeSet<_> = result.iter().map(|it| &it[..it.len().min(2)]).collect();
            assert!(call.contains("recursion") || starts.len() == result.len(), "{context}");
        }
    }
}

#[test]
fn sentences_come_shortest_first() {
    for (text, all) in grammars(120) {
        let listed = on(&text, "sentences --count 64").out;
        let listed: Vec<String> = listed.lines().map(|line| line.replace(' ', "")).collect();
        assert!(listed.is_sorted_by_key(String::len), "{text}");
        let (mut short, expected) =
            (Vec::from_iter(listed.into_iter().filter(|it| it.len() <= LONGEST)), language(&all));
        short.sort();
        assert_eq!(short, Vec::from_iter(expected), "{text}");
    }
}

/// The text of a tree, once each of its nodes is seen to be a production.
fn checked_text(node: &Value, all: &Productions) -> String {
    let Some(children) = node["children"].as_array() else {
        return string(&node["text"]).to_owned();
    };
    let names = [node]
        .into_iter()
        .chain(children)
        .map(|it| string(it.get("rule").unwrap_or(&it["token"])).to_owned());
    assert!(all.contains(&names.collect()), "{node}");
    children.iter().map(|child| checked_text(child, all)).collect()
}

#[test]
fn general_parsers_accept_just_the_language() {
    let spelt = |bits: u32| format!("{bits:b}")[1..].replace('0', "a").replace('1', "b");
    let inputs: Vec<String> = (1..32).map(spelt).collect();
    let files: Vec<String> =
        inputs.iter().map(|input| file(&format!("letters/_{input}"), input)).collect();
    for (text, all) in grammars(80) {
        let expected = language(&all);
        for method in [["--all", "--max-trees=8"], ["--backtrack", "--show=tree"]] {
            let args = ["parse", "-", "--format=json"]
                .into_iter()
                .chain(method)
                .chain(files.iter().map(|it| &**it));
            let lines = ll1(&args.collect::<Vec<_>>(), &text).json_lines();
            assert_eq!(lines.len(), inputs.len(), "{text}");
            for (input, parsed) in inputs.iter().zip(lines) {
                if parsed["errors"].to_string().contains("left recursion") {
                    assert!(is_left_recursive(&all), "{text}");
                    continue;
                }
                assert_eq!(
                    parsed["accepted"],
                    expected.contains(input),
                    "{method:?} {input}\n{text}"
                );
                let trees =
                    parsed.get("trees").map_or(&[][..], items).iter().chain([&parsed["tree"]]);
                trees
                    .filter(|tree| !tree.is_null())
                    .for_each(|tree| assert_eq!(checked_text(tree, &all), *input));
            }
        }
    }
}
