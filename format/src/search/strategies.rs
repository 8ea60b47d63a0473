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

/// Matches that start anywhere.
pub mod unanchored {
    fields! {
        /// A bound on the bytes of a match, if matches are short and start with a count.
        MAX_LENGTH: number,
    }
}
