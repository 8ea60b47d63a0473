//! Every limit, with the error that refuses input past it. `docs/limits.md` lists the same.

use crate::Error;

/// A fixed bound on the input or the output.
pub struct Limit {
    /// The most that is allowed.
    pub most: usize,
    name: &'static str,
    unit: &'static str,
    way_out: &'static str,
}

/// The length of one pattern.
pub const PATTERN_LENGTH: Limit = Limit {
    most: 500_000,
    name: "pattern length",
    unit: "bytes",
    way_out: "split the pattern into several languages",
};

/// Groups and repetitions in a pattern; brackets and `!` in a macro; elements in XML.
pub const NESTING: Limit = Limit {
    most: 250,
    name: "nesting",
    unit: "levels",
    way_out: "remove the levels that change nothing, or name inner parts with `let`",
};

/// A count in `a^n` or `a{n}`.
pub const REPETITION: Limit = Limit {
    most: 100_000,
    name: "repetition",
    unit: "copies",
    way_out: "use `*` and check the length in your own code",
};

/// The look-arounds of one pattern.
pub const LOOK_AROUNDS: Limit = Limit {
    most: 1_000,
    name: "look-around",
    unit: "in a pattern",
    way_out: "join those that stand side by side, as in `(?!a|b)`, or split the pattern",
};
/// Those of more than one symbol on which one move of a DFA depends.
pub const QUESTIONS_AT_A_PLACE: Limit = Limit {
    most: regular_dfa_format::questions::AT_A_PLACE,
    name: "look-around",
    unit: "at one place of a text",
    way_out: "join those that stand side by side, as in `(?!ab|cd)`",
};
/// The DFAs of all their bodies.
pub const QUESTION_STATES: Limit = Limit {
    most: u16::MAX as usize - 1,
    name: "look-around size",
    unit: "DFA states",
    way_out: "lower the counts inside its `*` and `+`, or match that text too and put the rest in a group",
};
/// A look-behind that sees the text before a match. Over bytes, that is room for 256 characters.
pub const LOOK_BEHIND: Limit = Limit {
    most: 1_024,
    name: "look-behind",
    unit: "symbols",
    way_out: "give each repetition in it a bound, such as `{0,100}` for `*`; or match that text too, and put what follows it in a group",
};
/// States and moves of an NFA, together.
pub const NFA_SIZE: Limit = Limit {
    most: 1_000_000,
    name: "NFA size",
    unit: "states and moves",
    way_out: "counts multiply and every use of a name copies it: repeat less, or use `*`",
};

/// States of an `Nfa` at run time.
pub const NFA_WIDTH: Limit = Limit {
    most: regular_dfa_format::nfa::MAX_NFA_STATES,
    name: "`regular_nfa!` width",
    unit: "states",
    way_out: "shorten counted repetitions, or split the language and match each part",
};

/// Classes of a search, where stepping through bytes cannot make them fewer.
pub const SEARCH_CLASSES: Limit = Limit {
    most: 254,
    name: "symbol class",
    unit: "classes in a search over bytes or with a Unicode word boundary",
    way_out: r"use the ASCII boundary `(?-u:\b)`, or split the pattern",
};

/// States of the simulation that stands in for a DFA which is too large.
pub const SIMULATION_STATES: Limit = Limit {
    most: regular_dfa_format::simulation::program::MAX_STATES,
    name: "simulation size",
    unit: "states, for a pattern without a small DFA",
    way_out: "lower the counts, or use `*` and check the length in your own code",
};

/// Variants of a lexer.
pub const VARIANTS: Limit = Limit {
    most: 10_000,
    name: "lexer size",
    unit: "variants",
    way_out: "lex words as one variant and look them up afterwards",
};

/// The portable tables of one automaton.
pub const TABLE_SIZE: Limit = Limit {
    most: 16 << 20,
    name: "table size",
    unit: "bytes",
    way_out: "split the language, and match each part",
};

/// A machine file.
pub const FILE_SIZE: Limit = Limit {
    most: 4 << 20,
    name: "file size",
    unit: "bytes",
    way_out: "use ranges for labels, or split the machine",
};

/// An expression from state elimination.
pub const EXPRESSION_LENGTH: Limit = Limit {
    most: 100_000,
    name: "state-elimination output",
    unit: "bytes or 100 levels",
    way_out: "keep the language as an automaton, or narrow it with an alphabet",
};

/// A picture that the command lays out itself.
pub const PICTURE_SIZE: Limit = Limit {
    most: 150,
    name: "picture size",
    unit: "states and arrows",
    way_out: "use `--format dot`, and let Graphviz draw it",
};

/// The default of `max_states`.
pub const DFA_STATES: usize = 100_000;

/// Steps of construction work for each state that `max_states` allows, and at least for
/// [`DFA_STATES`]. A step takes some tens of nanoseconds in an unoptimised build.
pub const WORK_PER_STATE: u64 = 1_000;

impl Limit {
    /// Refuses an amount above the limit.
    pub fn check(&self, amount: usize) -> Result<(), Error> {
        if amount > self.most { Err(self.error()) } else { Ok(()) }
    }

    /// The refusal.
    pub fn error(&self) -> Error {
        let Self { most, name, unit, way_out } = self;
        Error::new(format!("this is past the {name} limit of {most} {unit}")).help(*way_out)
    }
}
