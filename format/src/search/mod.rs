//! A searcher.

pub mod engines;
pub mod partial;
pub mod prefilter;
pub mod strategies;

/// What all strategies have.
pub mod program {
    fields! {
        /// A [`Kind`].
        STRATEGY: number,
        /// The image of the shuffle DFA that `is_match` tries before the strategy.
        SHORT_IS_MATCH: fast,
        /// The image of the shuffle DFA that `find` tries before the strategy.
        SHORT_FIND: fast,
        /// 1 when a match is the whole haystack.
        IS_WHOLE: number,
        /// No match has fewer bytes.
        MIN_LENGTH: number,
        /// 1 when the automata read characters, and may match the empty word.
        EMPTY_IN_TEXT: number,
        /// 1 when that matches inside a character too. This is so only for a pattern over bytes, whose
        /// automata are then never asked about such a place.
        EMPTY_INSIDE: number,
    }

    /// Which strategy an image has.
    #[allow(missing_docs)]
    pub enum Kind {
        Tries,
        Literal,
        ClassRuns,
        Anchored,
        ReverseAnchored,
        Unanchored,
    }
}
