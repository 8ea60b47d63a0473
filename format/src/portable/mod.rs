//! What every matcher shares on every target.

pub mod atoms;
pub mod image;

/// The map from symbols to classes.
pub mod classes {
    fields! {
        /// [`WINDOW`], [`OFFSET`], [`RANGES`] or [`DECODER`].
        CLASS_FORM: number,
        /// The first byte under [`WINDOW`] and [`OFFSET`].
        WINDOW_START: number,
        /// The map from symbols to classes, in the form that [`CLASS_FORM`] names.
        CLASSES: small,
        /// For [`DECODER`]: `u16` pairs of a page (code point / 256) and the index of its first
        /// entry in [`CLASSES`]. Pages without entries are left out.
        PAGES: small,
        /// The class of a byte that is not part of a character.
        INVALID_CLASS: number,
        /// The class that stands for either end of a haystack.
        EDGE_CLASS: number,
        /// The last class that a symbol, a stray byte or the edge has.
        LAST_CLASS: number,
    }

    /// A class for each byte from [`WINDOW_START`] on, wrapping round after 255. The last
    /// serves all further bytes.
    pub const WINDOW: u8 = 0;
    /// No map: a class is the distance of its one byte from [`WINDOW_START`].
    pub const OFFSET: u8 = 3;
    /// Pairs of a last byte and the class up to it, ascending.
    pub const RANGES: u8 = 1;
    /// Symbols are decoded from UTF-8. Pairs of a code point's low byte and the class from there on.
    pub const DECODER: u8 = 2;
    /// In `BYTE_CLASSES`, a byte to decode first. No decoded class has this number.
    pub const MULTIBYTE: u8 = 255;
}

/// The same map as direct tables, on targets with vectors.
pub mod direct {
    fields! {
        /// The class of each byte. Under a decoder, bytes outside ASCII have `MULTIBYTE`.
        BYTE_CLASSES: fast,
        /// Under a decoder: the class of each of the shared atoms.
        ATOM_CLASSES: fast,
        /// For each block of 64 code points from 0 up, a `u16`: one more than its index in
        /// [`LEAVES`], or 0 if its atoms decide. Blocks past the end have 0.
        BLOCKS: fast,
        /// 64 classes a leaf.
        LEAVES: fast,
        /// The classes of the first 2,048 code points, unless their atoms decide.
        SHORT: fast,
    }
}

/// The table of a DFA.
pub mod table {
    fields! {
        /// States, the dead one included; for an NFA, 32-bit words in a set of states.
        STATES: number,
        /// The start state.
        START: number,
        /// States `1..=Accepting` accept.
        ACCEPTING: number,
        /// States `1..=Terminal` accept and have no moves.
        TERMINAL: number,
        /// 1 when the start state is first stepped over the symbol next to the place where it starts.
        CONTEXT: number,
        /// The first of the states that restart.
        FIRST_RESTART: number,
        /// How many do.
        RESTARTS: number,
        /// Bytes in a cell: 1, 2 or 4.
        CELL_WIDTH: number,
        /// 1 when symbols are characters, even if the table steps through their bytes.
        TEXT: number,
        /// The next state, at cell `class * States + state`. A class past the end leads to the dead
        /// state, so the class that always does needs no column.
        CELLS: portable,
    }
}
