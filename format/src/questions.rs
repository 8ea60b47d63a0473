//! The DFAs of look-arounds.

fields! {
    /// The image of the questions that the automata of an image ask.
    QUESTIONS: portable,
    /// In that, 4 bytes a question: its start state as a `u16`, and its flags.
    RECORDS: portable,
    /// 1 when any has the flag [`ENDLESS`].
    HAS_ENDLESS: number,
    /// The most symbols that they read before the place where they are asked.
    REACH_BEHIND: number,
}

/// It reads backwards.
pub const BEHIND: u8 = 1;
/// It holds where its DFA does not accept.
pub const NEGATED: u8 = 2;
/// Its start state is first stepped over the symbol on the other side of the place.
pub const CONTEXT: u8 = 4;
/// It can read any distance.
pub const ENDLESS: u8 = 8;

/// The most questions that one move asks.
pub const AT_A_PLACE: usize = 200;
/// The most that are being answered inside each other.
pub const NESTED: usize = 300;

/// The transducers that answer them for a batch of text.
pub mod answers {
    fields! {
        /// The image of the classes, which are the first codes.
        ANSWERS: fast,
        /// In that, their `UniformLeads`.
        LEADS: fast,
        /// The most symbols of a look-behind.
        WARM_UP: number,
        /// The transducer for look-behinds. It has the format of `Restarts`, with codes for events, and starts in row 0.
        BEHIND_PASS: fast,
        /// The same for look-aheads, and for the text read backwards.
        AHEAD_PASS: fast,
        /// In that, the row in which it starts at the end of a haystack.
        EDGE_ROW: number,
    }
}
