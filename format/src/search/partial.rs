//! Searching an input that may go on.

/// How far no later byte can change a match.
pub mod horizon {
    fields! {
        /// A bound on the symbols of a match.
        MAX_SYMBOLS: number,
        /// The delimiters: up to [`FEW_DELIMITERS`] as they are, and else a bit for each byte.
        DELIMITERS: fast,
        /// A bit for each byte that is scarce.
        SCARCE: fast,
        /// The most of those in a match.
        MOST_SCARCE: number,
    }

    /// So few delimiters may be far apart, and `memchr` finds them.
    pub const FEW_DELIMITERS: usize = 3;
}

/// A rare part inside a match.
pub mod landmark {
    fields! {
        /// The image of a landmark.
        LANDMARK: fast,
        /// In that: the most symbols of a match before it.
        DISTANCE: number,
    }

    /// The most symbols of a landmark that are read.
    pub const LANDMARK_SYMBOLS: usize = 16;
}

/// What a stream needs beside the searcher.
pub mod program {
    fields! {
        /// One byte. Its address tells this regex from any other.
        IDENTITY: portable,
        /// 1 when the searcher has an engine that reads forwards. Otherwise this image may have an anchored
        /// table or a simulation.
        SHARES_ENGINE: number,
        /// If that is an unanchored table: a bit for each state whose tracked threads can come to a later match.
        TRACKED: portable,
        /// 1 when no match starts inside a character.
        IS_TEXT: number,
        /// 1 when it has to wait for the rest of a character.
        DECODES: number,
        /// 1 when a match depends on the character before it.
        NEEDS_CONTEXT: number,
        /// 1 when a match can only start where the input does.
        IS_ANCHORED: number,
        /// 1 when the groups of a match can depend on the next symbol, where its end does not.
        GROUPS_LOOK_AHEAD: number,
    }
}
