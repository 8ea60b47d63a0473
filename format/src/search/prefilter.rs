//! What skips text in a search.

fields! {
    /// A literal that every match starts with.
    PREFIX: portable,
    /// The image of the filter for a place inside, and of the automaton that reads back from there.
    REVERSE_INNER: fast,
    /// 1 when that filter comes first.
    INNER_FIRST: number,
    /// 1 when required bytes are looked for at once, and not only after a false candidate.
    REQUIRED_FIRST: number,
    /// 1 when the engine costs more than a filter does, however little that skips.
    NEVER_PAUSES: number,
    /// The fewest bytes by which what it finds starts before a match.
    MIN_BEFORE: number,
    /// The most.
    MAX_BEFORE: number,
}

/// A filter for a place inside a match.
pub mod reverse_inner {
    fields! {
        /// The image of an automaton that dies on most false hits.
        VERIFIER: fast,
        /// From a hit nearer than this, it is no faster to read back than to read up to it.
        NEAR: number,
    }
}
