//! Text for a row of terminals. Token text comes from walks through the lexer's own automaton, so
//! it matches the token's pattern and no pattern that would beat it.

use std::collections::{HashMap, VecDeque};

use fastrand::Rng;
use ll1_grammar::lexer::{Lexer, Pattern};
use ll1_grammar::resolve::{Grammar, Target, TermId};
use ll1_grammar::util::graph;
use ll1_runtime::__internal::ModeChange;

/// The characters of a random token that are chosen freely, before it heads for its end.
const MOST_FREE: u32 = 8;
/// How often a token is drawn again because it came out as a keyword.
const TRIES: usize = 20;
/// The characters to try first, the most readable first.
const PREFERRED: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_ \
                         !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";

pub struct Speller<'a> {
    grammar: &'a Grammar,
    lexer: &'a Lexer,
    /// Characters with their classes: the preferred ones, then some of every other class.
    letters: Vec<(char, usize)>,
    /// By terminal and mode.
    patterns: HashMap<(TermId, usize), usize>,
    sources: Vec<Vec<usize>>,
    /// By pattern, then by state: the characters that it takes to reach a match.
    distances: HashMap<usize, Vec<Option<u32>>>,
    /// By mode, what to put between two tokens.
    gaps: Vec<String>,
}

impl<'a> Speller<'a> {
    pub fn new(grammar: &'a Grammar, lexer: &'a Lexer) -> Self {
        let alphabet = &lexer.dfa.alphabet;
        let mut letters: Vec<(char, usize)> =
            PREFERRED.chars().map(|c| (c, alphabet.class_of(c))).collect();
        let mut is_covered = vec![false; alphabet.count];
        letters.iter().for_each(|&(_, class)| is_covered[class] = true);
        let others = "\n\téλ語"
            .chars()
            .chain(alphabet.starts.iter().filter_map(|&start| char::from_u32(start)));
        let others = others.map(|c| (c, alphabet.class_of(c)));
        letters
            .extend(others.filter(|&(_, class)| !std::mem::replace(&mut is_covered[class], true)));
        let patterns =
            lexer.patterns.iter().enumerate().filter_map(|(id, pattern)| match pattern.target {
                Target::Terminal(terminal) => Some(((terminal, pattern.mode), id)),
                Target::Skip(_) => None,
            });
        let (patterns, sources) = (patterns.collect(), graph::reversed(&lexer.dfa.edges()));
        let mut speller = Self {
            grammar,
            lexer,
            letters,
            patterns,
            sources,
            distances: HashMap::new(),
            gaps: Vec::new(),
        };
        speller.gaps = (0..grammar.modes.len()).map(|mode| speller.gap(mode)).collect();
        speller
    }

    /// A blank if the mode skips one, or else any text that it skips.
    fn gap(&mut self, mode: usize) -> String {
        let (dfa, patterns) = (&self.lexer.dfa, &self.lexer.patterns);
        let skips =
            |it: &Pattern| matches!(it.target, Target::Skip(_)) && it.mode == mode && it.is_plain();
        let is_skipped = |&c: &char| {
            dfa.accepts[dfa.next[dfa.starts[mode]][dfa.alphabet.class_of(c)]]
                .is_some_and(|id| skips(&patterns[id]))
        };
        let blank = " \t\n".chars().find(is_skipped).map(String::from);
        blank.or_else(|| self.walk(patterns.iter().position(skips)?, None)).unwrap_or_default()
    }

    /// With `rng` the tokens' text is random, and otherwise the shortest. Only the lexer can tell
    /// whether the whole splits as it was put together.
    pub fn text(
        &mut self,
        terminals: &[u16],
        is_spaced: bool,
        mut rng: Option<&mut Rng>,
    ) -> Option<String> {
        let (mut text, mut modes, mut depth) = (String::new(), Vec::new(), 0);
        for (index, &terminal) in terminals.iter().enumerate() {
            let (terminal, mode) = (TermId(terminal.into()), modes.last().copied().unwrap_or(0));
            if let Some(layout) = &self.grammar.layout {
                let change =
                    layout.blocks.and_then(|blocks| blocks.iter().position(|&it| it == terminal));
                depth = if change == Some(0) {
                    depth + 1
                } else {
                    depth - change.unwrap_or(0).min(depth)
                };
                if change.is_some() || terminal == layout.newline {
                    text.extend((change.is_none()).then_some('\n'));
                    continue;
                }
                text += &"    ".repeat(if text.ends_with('\n') { depth } else { 0 });
            }
            let is_apart = self.grammar.layout.is_none() || !text.ends_with(['\n', ' ']);
            text.extend((index > 0 && is_spaced && is_apart).then(|| self.gaps[mode].as_str()));
            let id = self.patterns.get(&(terminal, mode)).copied();
            match id.filter(|&id| self.lexer.patterns[id].literal.is_none()) {
                Some(id) => text += &self.token(id, rng.as_deref_mut())?,
                None => text += &self.grammar.terminals[terminal].name,
            }
            match id.map(|id| self.lexer.patterns[id].change) {
                Some(ModeChange::Push(mode)) => modes.push(mode.into()),
                Some(ModeChange::Switch(mode)) => {
                    modes.pop();
                    modes.push(mode.into());
                }
                Some(ModeChange::Pop) => drop(modes.pop()),
                _ => {}
            }
        }
        Some(text)
    }

    fn token(&mut self, pattern: usize, mut rng: Option<&mut Rng>) -> Option<String> {
        let (keywords, mut spare) = (&self.lexer.patterns[pattern].keywords, Rng::with_seed(0));
        let mut texts = (0..TRIES).map_while(|attempt| {
            self.walk(pattern, rng.as_deref_mut().or((attempt > 0).then_some(&mut spare)))
        });
        texts.find(|text| !keywords.iter().any(|(word, _)| word.eq_ignore_ascii_case(text)))
    }

    fn walk(&mut self, pattern: usize, mut rng: Option<&mut Rng>) -> Option<String> {
        let dfa = &self.lexer.dfa;
        let distances = self
            .distances
            .entry(pattern)
            .or_insert_with(|| distances(self.lexer, &self.sources, pattern));
        let offers = dfa
            .starts
            .iter()
            .skip(self.lexer.patterns[pattern].mode)
            .step_by(self.grammar.modes.len());
        // The parser's own offers come last.
        let (mut text, mut state) =
            (String::new(), *offers.rev().find(|&&start| distances[start].is_some())?);
        let mut free = rng.as_mut().map_or(0, |rng| rng.u32(1..=MOST_FREE));
        loop {
            let (here, next) =
                (distances[state]?, |class: usize| distances[dfa.next[state][class]]);
            // Line breaks and the like are taken only where the pattern needs one.
            let is_useful = |&&(c, class): &&(char, usize)| {
                next(class).is_some_and(|there| there < here || free > 0 && !c.is_control())
            };
            let useful: Vec<&(char, usize)> = self.letters.iter().filter(is_useful).collect();
            let visible = useful.iter().take_while(|(c, _)| !c.is_control()).count().max(1) as u32;
            let index = rng.as_mut().map_or(0, |rng| rng.u32(..visible));
            let Some(&&(c, class)) = useful.get(index as usize) else { return Some(text) };
            text.push(c);
            (state, free) = (dfa.next[state][class], free.saturating_sub(1));
        }
    }
}

fn distances(lexer: &Lexer, sources: &[Vec<usize>], pattern: usize) -> Vec<Option<u32>> {
    let mut distances = vec![None; sources.len()];
    let matches =
        (0..sources.len()).filter(|&state| lexer.dfa.winners(state).any(|it| it == pattern));
    let mut queue: VecDeque<(usize, u32)> = matches.map(|state| (state, 0)).collect();
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            queue.extend(sources[state].iter().map(|&source| (source, distance + 1)));
        }
    }
    distances
}
