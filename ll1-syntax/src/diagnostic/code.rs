//! The catalogue of diagnostics. A code keeps its meaning for good, and has an entry with a
//! tested example in `docs/diagnostics.md`. `E` is an error and `W` a warning.

macro_rules! catalogue {
    ($($name:ident = $code:literal $($word:ident)?,)*) => {
        /// What kind of mistake a diagnostic reports.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// What `allow` calls a warning.
            pub fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$name => None$(.or(Some(stringify!($word))))?,)*
                }
            }

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $code,)*
                }
            }
        }
    };
}

catalogue! {
    Unreadable = "E001",
    Syntax = "E002",
    MissingSemicolon = "E003",
    ForeignNotation = "E004",
    NoRules = "E005",
    BadAttribute = "E006",
    TooLarge = "E007",

    Undefined = "E101",
    Duplicate = "E102",
    NeverFinishes = "E103",
    RepeatsNothing = "E104",
    MissingAction = "E105",
    BadBinding = "E106",
    GroupTypes = "E107",
    NameClash = "E108",
    MisplacedEnd = "E109",
    BadGuard = "E110",
    SelfType = "E111",
    BadArguments = "E112",
    EndlessExpansion = "E113",
    BadNode = "E114",

    BadPattern = "E201",
    UnsupportedPattern = "E202",
    EmptyToken = "E203",
    HiddenToken = "E204",
    HugeLexer = "E205",
    BadDeclaration = "E206",

    FirstFirst = "E301",
    FirstFollow = "E302",
    BothEmpty = "E303",
    LeftRecursion = "E304",
    NoLevel = "E305",
    RewriteTooLarge = "E306",

    Unreachable = "W001" unreachable_rule,
    GuessedReading = "W002" guessed_reading,
    LikelyTypo = "W003" likely_typo,
    NeedlessGreedy = "W004" needless_greedy,
    NeedlessGuard = "W005" needless_guard,
    LostInput = "W006" lost_input,
    DeadAlternative = "W007" dead_alternative,
    Ambiguous = "W008" ambiguous,
    Swallowed = "W009" swallowed_token,
    UnusedLevel = "W010" unused_level,
}

impl Code {
    pub fn is_error(self) -> bool {
        self.as_str().starts_with('E')
    }
}
