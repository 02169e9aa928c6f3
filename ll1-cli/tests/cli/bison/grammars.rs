//! Random yacc grammars for expressions. Every symbol is one character, and the capitals are rules.

use fastrand::Rng;

const OPERATORS: [char; 8] = ['+', '-', '*', '^', '<', '!', '?', ':'];
/// The levels that only `%prec` names.
const NAMES: [&str; 2] = ["LOW", "HIGH"];

struct Alternative {
    head: char,
    symbols: Vec<char>,
    prec: Option<String>,
}

pub struct Grammar {
    /// Each line's directive and tokens.
    levels: Vec<(&'static str, Vec<String>)>,
    alternatives: Vec<Alternative>,
}

impl Grammar {
    pub fn new(random: &mut Rng) -> Self {
        // With a level on a token that starts an operand, Bison resolves far more than operators.
        let others = if random.u8(..4) == 0 { "[txn(i" } else { "[tx" };
        let quoted = OPERATORS.into_iter().chain(others.chars()).map(|c| format!("'{c}'"));
        let mut tokens = Vec::from_iter(quoted.chain(NAMES.map(String::from)));
        random.shuffle(&mut tokens);
        let directive = |random: &mut Rng| {
            let all = ["%left", "%left", "%left", "%right", "%right", "%nonassoc", "%precedence"];
            all[random.usize(..all.len())]
        };
        let mut levels =
            Vec::from_iter((0..random.usize(2..7)).map(|_| (directive(random), Vec::new())));
        for token in &tokens {
            let level = random.usize(..levels.len());
            levels[level].1.push(token.clone());
        }
        levels.retain(|level| !level.1.is_empty());
        let mut grammar = Self { levels, alternatives: Vec::new() };
        grammar.add('E', "n", None);
        if random.bool() {
            grammar.add('E', "(E)", None);
        }
        for own in ('F'..).take(random.usize(2..7)) {
            let prec = (random.u8(..3) == 0).then(|| tokens[random.usize(..tokens.len())].clone());
            grammar.add_operator(random, own, prec);
        }
        random.shuffle(&mut grammar.alternatives);
        grammar
    }

    fn add(&mut self, head: char, symbols: &str, prec: Option<String>) {
        self.alternatives.push(Alternative { head, symbols: symbols.chars().collect(), prec });
    }

    /// `own` and the letters 8 and 14 after it are free to name rules.
    fn add_operator(&mut self, random: &mut Rng, own: char, mut prec: Option<String>) {
        let [a, b] = [(); 2].map(|()| OPERATORS[random.usize(..OPERATORS.len())]);
        let [choice, outer] = [8, 14].map(|offset| char::from(own as u8 + offset));
        let mut forms = match random.u8(..20) {
            0..6 => vec![format!("E{a}E")],
            6..9 => vec![format!("{a}E")],
            9..11 => vec![format!("E{a}")],
            11 => vec!["E[E]".to_owned()],
            12 => vec![format!("E{a}E{b}E")],
            13 => vec![format!("E{a}{b}E")],
            14 => vec![format!("E{a}E"), format!("E{b}E")],
            15 => vec!["iEtE".to_owned(), "iEtExE".to_owned()],
            16 => vec![["EE", "E[]", "iEtE", "E:n", "n:E"][random.usize(..5)].to_owned()],
            17 => vec![format!("{a}E{b}")],
            _ => {
                self.add(choice, &a.to_string(), None);
                self.add(choice, &b.to_string(), None);
                prec.get_or_insert(format!("'{a}'"));
                vec![[format!("E{choice}E"), format!("{choice}E")][random.usize(..2)].clone()]
            }
        };
        let mut head = own;
        match random.u8(..10) {
            0 | 1 => self.add('E', &own.to_string(), None),
            2 => {
                self.add('E', &outer.to_string(), None);
                self.add(outer, &own.to_string(), None);
            }
            3 if forms.iter().all(|form| form.starts_with('E')) => {
                self.add('E', &format!("E{own}"), None);
                forms.iter_mut().for_each(|form| _ = form.remove(0));
            }
            _ => head = 'E',
        }
        for form in forms {
            self.add(head, &form, prec.take());
        }
    }

    pub fn text(&self) -> String {
        let mut text = String::new();
        for (directive, tokens) in &self.levels {
            text += &format!("{directive} {}\n", tokens.join(" "));
        }
        text += "%start E\n%%\n";
        for Alternative { head, symbols, prec } in &self.alternatives {
            let spell =
                |c: &char| if c.is_uppercase() { format!(" {c}") } else { format!(" '{c}'") };
            let prec = prec.as_ref().map(|prec| format!(" %prec {prec}")).unwrap_or_default();
            text += &format!("{head}:{}{prec};\n", String::from_iter(symbols.iter().map(spell)));
        }
        text
    }

    /// A sentence of the rules, which the levels may rule out.
    pub fn sentence(&self, random: &mut Rng) -> Vec<char> {
        let (mut form, mut operators) = (vec!['E'], random.usize(2..7));
        loop {
            let rules = (0..form.len()).filter(|&at| form[at].is_uppercase());
            let Some(at) = random.choice(Vec::from_iter(rules)) else { return form };
            let fits = |it: &&Alternative| {
                it.head == form[at] && (it.head != 'E' || (it.symbols == ['n']) == (operators == 0))
            };
            let chosen =
                random.choice(Vec::from_iter(self.alternatives.iter().filter(fits))).unwrap();
            operators -= usize::from(chosen.head == 'E' && operators > 0);
            form.splice(at..=at, chosen.symbols.iter().copied());
        }
    }
}
