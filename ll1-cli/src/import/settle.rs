//! Finds the attributes with which a draft builds, and gives up what it must for that.

use ll1_codegen::compile;
use ll1_grammar::diagnostic::Code;
use ll1_grammar::{Analysed, Source};

use super::draft::{Draft, Expr};
use super::print::print;

/// The attributes that are tried, in this order.
const ATTRIBUTES: [&[&str]; 4] = [&[], &["rewrite"], &["lookahead"], &["rewrite", "lookahead"]];

/// The names that a label cannot have.
const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self Self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

pub struct Settled {
    pub text: String,
    pub builds: bool,
    pub lacks_labels: bool,
}

pub fn settle(mut draft: Draft) -> Settled {
    drop_last_end(&mut draft);
    let mut labelled = draft.clone();
    let has_labels = remove_labels(&mut draft);
    let has = |draft: &Draft, code| {
        Analysed::without_lexer(&print(draft)).diagnostics.iter().any(|it| it.code == code)
    };
    if draft.rules.iter().any(|it| it.exprs().contains(&&Expr::End))
        && draft.is_general
        && has(&draft, Code::MisplacedEnd)
    {
        [&mut draft, &mut labelled].into_iter().for_each(look_for_ends);
    }
    let with = |draft: &Draft, more: &[&'static str]| {
        let mut draft = Draft { attributes: [more, &draft.attributes].concat(), ..draft.clone() };
        if more.contains(&"lookahead") {
            draft.sort_alternatives();
        }
        print(&draft)
    };
    let Some(attributes) =
        ATTRIBUTES.into_iter().find(|it| is_good(&with(&draft, it), !it.contains(&"lookahead")))
    else {
        let text = with(&draft, if draft.is_general { ATTRIBUTES[3] } else { &[] });
        return Settled { text, builds: false, lacks_labels: has_labels };
    };
    for level in unused_levels(&with(&draft, attributes)).into_iter().rev() {
        draft.levels.remove(level);
        labelled.levels.remove(level);
    }
    // Labels name the methods of the typed tree, so they have no other place.
    labelled.attributes.push("ast");
    labelled.change_exprs(|expr| {
        if let Expr::Labelled(label, _) = expr
            && KEYWORDS.split(' ').any(|it| it == label)
        {
            label.push('_');
        }
    });
    let text = has_labels.then(|| with(&labelled, attributes)).filter(|it| is_good(it, false));
    let lacks_labels = has_labels && text.is_none();
    Settled { text: text.unwrap_or_else(|| with(&draft, attributes)), builds: true, lacks_labels }
}

/// Whether `text` builds, and if it must be `exact`, loses no input.
fn is_good(text: &str, exact: bool) -> bool {
    let analysed = Analysed::new(text);
    let found = || compile::diagnostics(&Source::new("", text), &analysed);
    analysed.is_sound() && !(exact && found().iter().any(|it| it.code == Code::LostInput))
}

/// The places of the levels that no operator of the grammar `text` has.
fn unused_levels(text: &str) -> Vec<usize> {
    if !text.contains("precedence {") {
        return Vec::new();
    }
    let Analysed { written, diagnostics, .. } = Analysed::in_haste(text);
    let is_unused = |&level: &usize| {
        let loc = written.levels[level].loc;
        diagnostics.iter().any(|it| it.code == Code::UnusedLevel && it.loc() == loc)
    };
    (0..written.levels.len()).filter(is_unused).collect()
}

/// A sentence that has two trees in the grammar `text`, for each choice that has one.
pub fn ambiguities(text: &str) -> Vec<String> {
    // Without this attribute, a second tree is a conflict, and the grammar does not build.
    if !text.contains("#![lookahead]") {
        return Vec::new();
    }
    let found = compile::diagnostics(&Source::new("", text), &Analysed::new(text));
    let warnings = found.into_iter().filter(|it| it.code == Code::Ambiguous);
    warnings.filter_map(|it| Some(it.ambiguous?.join(" "))).collect()
}

/// Says whether there were any.
fn remove_labels(draft: &mut Draft) -> bool {
    let mut has_labels = false;
    draft.change_exprs(|expr| {
        if let Expr::Labelled(_, inner) = expr {
            (*expr, has_labels) = (std::mem::replace(&mut **inner, Expr::End), true);
        }
    });
    has_labels
}

/// Every parser takes its whole input, so the start rule need not say so.
fn drop_last_end(draft: &mut Draft) {
    let is_top = draft.rules.first().is_some_and(|it| {
        !it.exprs().contains(&&Expr::Name(it.name.clone()))
            && !draft.used().contains(it.name.as_str())
    });
    for rule in draft.rules.iter_mut().take(usize::from(is_top && draft.is_general)) {
        for items in &mut rule.alternatives {
            items.pop_if(|last| *last == Expr::End);
        }
    }
}

/// Nothing may follow `$`, so in a rule such as `line -> text ("\n" | $)` a guard takes its place.
fn look_for_ends(draft: &mut Draft) {
    let guard = Expr::Group(vec![vec![Expr::AtEnd]]);
    let unwrap = |all: &mut Vec<Vec<Expr>>| {
        all.iter_mut().filter(|it| **it == [guard.clone()]).for_each(|it| it[0] = Expr::AtEnd)
    };
    draft.change_exprs(|expr| match expr {
        Expr::End => *expr = guard.clone(),
        Expr::Group(all) => unwrap(all),
        // The end comes once, so it is not repeated.
        Expr::Suffixed(inner, sign @ ('*' | '+')) => {
            if let Expr::Group(all) = &mut **inner
                && all.len() > 1
                && all.contains(&vec![Expr::AtEnd])
            {
                all.retain(|it| *it != [Expr::AtEnd]);
                if *sign == '+' {
                    *expr = Expr::Group(vec![vec![expr.clone()], vec![Expr::AtEnd]]);
                }
            }
        }
        _ => {}
    });
    draft.rules.iter_mut().for_each(|rule| unwrap(&mut rule.alternatives));
}
