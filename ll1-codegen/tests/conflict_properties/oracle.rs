//! Plain grammars, and what they derive, by brute force. It shares no code with the product.

/// A symbol is a rule if it is one of `names`. The first rule is the start rule.
pub struct Plain {
    pub names: Vec<String>,
    pub rules: Vec<Vec<Vec<String>>>,
}

/// For each rule and each span of a sentence, its trees, counted up to two.
type Counts = Vec<Vec<Vec<u8>>>;

impl Plain {
    pub fn text(&self) -> String {
        let body = |body: &Vec<String>| if body.is_empty() { "ε".into() } else { body.join(" ") };
        let rules = self.names.iter().zip(&self.rules).map(|(name, bodies)| {
            format!("{name} -> {}\n", Vec::from_iter(bodies.iter().map(body)).join(" | "))
        });
        rules.collect()
    }

    /// How many trees `sentence` has: none, one, or two for any more.
    pub fn trees(&self, sentence: &[String]) -> u8 {
        self.count(sentence, false)
    }

    /// Whether some sentence starts with `prefix`.
    pub fn is_prefix(&self, prefix: &[String]) -> bool {
        self.count(prefix, true) > 0
    }

    /// If `is_open`, any terminal matches at the end without taking anything.
    fn count(&self, tokens: &[String], is_open: bool) -> u8 {
        let size = tokens.len() + 1;
        let mut counts: Counts = vec![vec![vec![0; size]; size]; self.rules.len()];
        for from in (0..size).rev() {
            let mut is_changed = true;
            while std::mem::take(&mut is_changed) {
                for (rule, bodies) in self.rules.iter().enumerate() {
                    let mut total = vec![0; size];
                    for body in bodies {
                        let ends = self.ends(body, from, tokens, is_open, &counts);
                        (from..size).for_each(|to| total[to] = (total[to] + ends[to]).min(2));
                    }
                    is_changed |= total != counts[rule][from];
                    counts[rule][from] = total;
                }
            }
        }
        counts[0][0][size - 1]
    }

    /// The ways in which `body` gets from `from` to each place.
    fn ends(
        &self,
        body: &[String],
        from: usize,
        tokens: &[String],
        is_open: bool,
        counts: &Counts,
    ) -> Vec<u8> {
        let mut ways = vec![0; tokens.len() + 1];
        ways[from] = 1;
        for symbol in body {
            let (rule, mut next) =
                (self.names.iter().position(|name| name == symbol), vec![0; ways.len()]);
            for at in (from..ways.len()).filter(|&at| ways[at] > 0) {
                let mut add =
                    |to: usize, count: u8| next[to] = (next[to] + ways[at] * count).min(2);
                match (rule, tokens.get(at)) {
                    (Some(rule), _) => {
                        (at..ways.len()).for_each(|to| add(to, counts[rule][at][to]))
                    }
                    (None, Some(token)) => add(at + 1, u8::from(token == symbol)),
                    (None, None) => add(at, u8::from(is_open)),
                }
            }
            ways = next;
        }
        ways
    }
}

/// Every string of up to `len` of `terminals`.
pub fn strings(terminals: &[&str], len: usize) -> Vec<Vec<String>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while all[next].len() < len {
        let shorter = all[next].clone();
        all.extend(terminals.iter().map(|last| [&shorter[..], &[last.to_string()]].concat()));
        next += 1;
    }
    all
}
