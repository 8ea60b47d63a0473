//! One program, compiled against the regex crate and against this one. Only the imports and the
//! constructors differ.

mod theirs {
    use regex::{Captures, Match, NoExpand, Regex, RegexSet};

    macro_rules! regex {
        (bytes $pattern:literal) => {
            regex::bytes::Regex::new(concat!("(?-u)", $pattern)).unwrap()
        };
        ($pattern:expr) => {
            Regex::new($pattern).unwrap()
        };
    }

    macro_rules! regex_set {
        ($($pattern:literal),*) => { RegexSet::new([$($pattern),*]).unwrap() };
    }

    include!("program.rs");
}

mod ours {
    use regular_dfa::{Captures, Match, NoExpand, Regex, RegexSet, regex_set};

    macro_rules! regex {
        (bytes r"(\w+)=([\x80-\xFF]*)") => {
            regular_dfa::regex!(br"(\w+)=([\x80-\xFF]*)")
        };
        ($($pattern:tt)*) => {
            regular_dfa::regex!($($pattern)*)
        };
    }

    include!("program.rs");
}
