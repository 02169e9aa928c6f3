//! Random grammars of operators, imported from yacc, against the parser that Bison makes of them.
//!
//! `LL1_SEED` and `LL1_COUNT` choose other cases.

mod grammars;
mod tables;

use serde_json::Value;

use self::grammars::Grammar;
use self::tables::Tables;
use crate::run::{file, items, ll1, string};

const SENTENCES: usize = 60;

/// A tree of the command's, in the form in which [`Tables::parse`] gives one.
fn shape(node: &Value) -> String {
    match node.get("token") {
        Some(token) => string(token).to_owned(),
        None => {
            let children = Vec::from_iter(items(&node["children"]).iter().map(shape));
            format!("{}({})", string(&node["rule"]), children.join(" "))
        }
    }
}

/// How an imported grammar differs from Bison's parser.
struct Difference {
    /// Whether it is only that the grammar takes a sentence which Bison's parser refuses.
    only_takes_more: bool,
    text: String,
}

/// The worst way in which the grammar `imported` differs from `tables` on some `sentences`.
fn difference(imported: &str, tables: &Tables, sentences: &[Vec<char>]) -> Option<Difference> {
    let spell = |sentence: &Vec<char>| String::from_iter(sentence.iter().flat_map(|&c| [c, ' ']));
    let paths = sentences.iter().enumerate().map(|(n, it)| file(&format!("bison/{n}"), spell(it)));
    let paths = Vec::from_iter(paths);
    let args = ["parse", "--format", "json", "-"].into_iter().chain(paths.iter().map(|it| &**it));
    let ran = ll1(&Vec::from_iter(args), imported);
    let lines = ran.json_lines();
    if lines.len() != sentences.len() {
        return Some(Difference { only_takes_more: false, text: ran.err });
    }
    let all = sentences.iter().zip(lines).filter_map(|(sentence, line)| {
        let (found, wanted) =
            ((line["accepted"] == true).then(|| shape(&line["tree"])), tables.parse(sentence));
        let text = format!("{}\n  ll1: {found:?}\nBison: {wanted:?}", spell(sentence));
        (found != wanted).then_some(Difference { only_takes_more: wanted.is_none(), text })
    });
    all.min_by_key(|difference| difference.only_takes_more)
}

#[test]
#[ignore = "needs Bison"]
fn operators_give_the_trees_of_bison() {
    let number = |name| Some(std::env::var(name).ok()?.parse::<usize>().unwrap());
    let (first, count) = (number("LL1_SEED").unwrap_or(0), number("LL1_COUNT").unwrap_or(200));
    let cases = (first as u64..).filter_map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let grammar = Grammar::new(&mut random);
        let tables = Tables::without_conflicts(&grammar.text())?;
        let mut sentences = Vec::from_iter((0..SENTENCES).map(|_| grammar.sentence(&mut random)));
        sentences.sort_by_key(Vec::len);
        Some((seed, grammar.text(), tables, sentences))
    });
    let (mut silent, mut same, mut wider, mut taken) = (Vec::new(), 0, 0, 0);
    for (seed, text, tables, sentences) in cases.take(count) {
        taken += sentences.iter().filter(|it| tables.parse(it).is_some()).count();
        let imported = ll1(&["import", "-"], &text).exits(0);
        let Some(difference) = difference(&imported.out, &tables, &sentences) else {
            same += 1;
            continue;
        };
        wider += usize::from(difference.only_takes_more);
        let case =
            format!("LL1_SEED={seed}\n{text}{}{}{}\n", imported.err, imported.out, difference.text);
        if !["warning", "does not build"].iter().any(|it| imported.err.contains(it)) {
            silent.push(case);
        } else if !difference.only_takes_more {
            println!("{case}");
        }
    }
    println!(
        "Of {count} grammars, {same} agree with Bison, and {wider} more give its trees but take \
         other sentences too. Bison takes {taken} sentences."
    );
    assert!(silent.is_empty(), "{} differ in silence:\n{}", silent.len(), silent.join("\n"));
    assert!((same + wider) * 100 >= count * 95 && taken > count * SENTENCES / 2);
}
