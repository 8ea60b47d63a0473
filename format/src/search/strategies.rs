//! What each strategy has of its own.

/// Matches that start where the haystack does.
pub mod anchored {
    fields! {
        /// 256 bits, set for the bytes that a haystack with a match can start with.
        FIRST_BYTES: fast,
        /// A bound on the bytes of a haystack with a match.
        MAX_HAYSTACK: number,
    }
}

/// Patterns with look-around.
pub mod look_around {
    fields! {
        /// The fewest bytes of a lead.
        MIN_LEAD: number,
        /// The most.
        MAX_LEAD: number,
        /// 1 when a match can only start where the haystack does.
        IS_ANCHORED: number,
        /// 1 when its table is anchored, and tries each place in turn.
        TRIES: number,
        /// Unless a match can be empty: a bit for each byte that one can start with.
        FIRST_BYTES: fast,
    }
}

/// Matches that start anywhere.
pub mod unanchored {
    fields! {
        /// A bound on the bytes of a match, if matches are short and start with a count.
        MAX_LENGTH: number,
    }
}
