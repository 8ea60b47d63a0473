//! The table format: everything that the compiler and the matchers must agree on.
//!
//! An [`Image`] is three byte strings. The *header* holds each [`Number`] and the place of each
//! [`Section`]; it is read during const evaluation and never reaches the binary. The *portable*
//! string is all that a small target keeps. The *fast* string serves the vector kernels, and any
//! of its sections may be empty. Integers are little-endian on every host and target.
//!
//! State 0 is dead. Accepting states come next, those without moves first, so one comparison
//! finds either kind.

/// A scalar in the header. One that does not apply is 0.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// States, the dead one included; for an NFA, 32-bit words in a set of states.
    States,
    /// The start state; for a searcher, see [`Start`].
    Start,
    /// States `1..=Accepting` accept.
    Accepting,
    /// States `1..=Terminal` accept and have no moves.
    Terminal,
    /// Bytes in a cell: 1, 2 or 4.
    CellWidth,
    /// [`WINDOW`], [`OFFSET`], [`RANGES`] or [`DECODER`].
    ClassForm,
    /// The first byte under [`WINDOW`] and [`OFFSET`].
    WindowStart,
    /// 1 when symbols are characters, even if the table steps through their bytes.
    Text,
    /// What `Dfa::state_count` returns.
    StateCount,
    /// No word has fewer bytes.
    MinLength,
    /// No word has more bytes; `u32::MAX` for no bound.
    MaxLength,
    /// The length of the words in [`Section::Fixed`].
    FixedLength,
    /// Byte ranges at each position of [`Section::Fixed`].
    FixedRanges,
    /// The low half of a bit for each lane of [`Section::Fixed`] at which a segment ends.
    FixedEndsLow,
    /// The high half.
    FixedEndsHigh,
    /// Symbols in one step through [`Section::Stride`]: 2, 4 or 8.
    Stride,
    /// The number of codes that [`Section::Codes`] gives out.
    Radix,
    /// Searcher: the class of a byte that is not part of a character.
    InvalidClass,
    /// Searcher: the class that stands for either end of the haystack.
    EdgeClass,
    /// Searcher: 1 when the start state depends on the symbol before it.
    Context,
    /// Searcher: 1 when [`Section::Prefix`] is the only match.
    Literal,
    /// Searcher: 1 when every probe passes just one byte.
    SingleBytes,
    /// Searcher: 1 when a match can only start at offset 0.
    Anchored,
    /// Searcher: the [`Start`] of the automaton that finds where the first match ends, if any.
    SweepStart,
    /// Searcher: the [`Start`] of the automaton that reads a match backwards.
    ReverseStart,
}

/// A searcher's start state. With [`Number::Context`] it is stepped once, over the symbol next to
/// the place where matching begins, before use.
pub type Start = u32;

/// A run of bytes in the portable or the fast string.
#[derive(Clone, Copy, Debug)]
pub enum Section {
    /// The next state, at cell `class * States + state`. A class past the end leads to the dead
    /// state, so the class that always does needs no column.
    Cells,
    /// The map from symbols to classes, in the form that [`Number::ClassForm`] names.
    Classes,
    /// For [`DECODER`]: `u16` pairs of a page (code point / 256) and the index of its first
    /// entry in [`Section::Classes`]. Pages without entries are left out.
    Pages,
    /// Lexer: the variant of each accepting state as a `u16`, or [`SKIP`].
    Tags,
    /// Searcher: a literal that every match starts with.
    Prefix,
    /// NFA: `u32` sets of states. The accepting ones; then for each class, those that move to
    /// the next higher state, and those that have an entry in [`Section::Jumps`].
    Masks,
    /// NFA: for each state and one more, the `u32` index of its first jump.
    JumpIndex,
    /// NFA: 6 bytes a jump: a class, a word of the set, and the `u32` bits to set there.
    Jumps,

    /// The class of each byte. Under [`DECODER`], bytes outside ASCII have [`MULTIBYTE`].
    ByteClasses,
    /// For [`DECODER`]: the `u16` leaf of each block of 64 code points, from 0 up.
    Blocks,
    /// For [`DECODER`]: 64 classes a leaf.
    Leaves,
    /// For [`DECODER`]: classes at `(first byte % 32) * 256 + second byte` for characters of two
    /// bytes, else [`MULTIBYTE`]. No character has row 0, which repeats [`Section::ByteClasses`].
    TwoBytes,
    /// Up to 16 states: for each byte, the next state of every state.
    Shuffle,
    /// Vector classification: 16 codes by high nibble; then for each high nibble whose bytes
    /// differ, 16 copies of its first byte and 16 codes by low nibble. See [`UNCODED`].
    Codes,
    /// The state after [`Number::Stride`] codes, first code least significant. Up to 16 states:
    /// 256 rows of 16. Otherwise cells, at `codes * States + state`.
    Stride,
    /// Two `u16` offsets into [`Section::Pairs`] for each byte: all those for the first of a
    /// pair, then all those for the second.
    PairOffsets,
    /// The state after two bytes, at the sum of their offsets and the state; without the second
    /// offset, after one. Its length is one of [`PAIR_SIZES`], plus 256.
    Pairs,
    /// For each state, 0 or one more than the index of its entry in [`Section::Loops`].
    LoopIndex,
    /// 97 bytes an entry. A [`NibbleSet`] that the state survives any run of; two more, such that
    /// a byte of the first and then one of the second lead back to the state; and how many bytes
    /// at the end of a run decide the state after it, which is 0 for a self-loop.
    Loops,
    /// `u32` values: for each byte the first cell of its column, then for each byte the state
    /// that it most likely leads to.
    Guesses,
    /// Words of one length, as alternatives. Each has, for every [`fixed_offset`] vector,
    /// [`Number::FixedRanges`] pairs of 16 biases and 16 limits: a byte is in range unless, with
    /// the bias added, it exceeds the limit as a signed byte. Each segment of the lanes must
    /// fit one alternative.
    Fixed,
    /// Lexer: the column of each byte in [`Section::Restarts`].
    RestartColumns,
    /// Lexer: an automaton that starts the next token where one ends. A cell, at `row + column`,
    /// is an event such as [`TROUBLE`], the event that follows if the input ends there, and the
    /// next `u16` row. It starts in row 0.
    Restarts,
    /// Searcher: 34 bytes a probe: a [`NibbleSet`], its offset from the candidate, and its
    /// first byte. At a candidate, the probes have a bit in common.
    Probes,
    /// Searcher: 256 bits, set for the bytes of a match that can come before its candidate.
    LeadIn,
}

/// 16 masks by low nibble, then 16 by high nibble. A byte is in the set when its two overlap.
pub type NibbleSet = [u8; 32];

/// A class for each byte from [`Number::WindowStart`] on, wrapping round after 255. The last
/// serves all further bytes.
pub const WINDOW: u8 = 0;
/// No map: a class is the distance of its one byte from [`Number::WindowStart`].
pub const OFFSET: u8 = 3;
/// Pairs of a last byte and the class up to it, ascending.
pub const RANGES: u8 = 1;
/// Symbols are decoded from UTF-8. Pairs of a code point's low byte and the class from there on.
pub const DECODER: u8 = 2;

/// In [`Section::ByteClasses`], a byte to decode first. No decoded class has this number.
pub const MULTIBYTE: u8 = 255;
/// In [`Section::Codes`], a byte that the stride table does not cover.
pub const UNCODED: u8 = 0x80;
/// In [`Section::Tags`], text between tokens.
pub const SKIP: u16 = u16::MAX;
/// In [`Section::Restarts`], 0 is no event, and this one says that the token so far needs the
/// plain table: it has to back up, or is an error.
pub const TROUBLE: u8 = 1;
/// In [`Section::Restarts`], skipped text ended before this byte. Higher events say the same of
/// the variants, in order.
pub const SKIPPED: u8 = 2;
/// The most states that an `Nfa` holds.
pub const MAX_NFA_STATES: usize = 2048;
/// Below this many bytes, setting up a block kernel costs more than it saves.
pub const LONG: usize = 96;
/// Powers of two, so that a mask keeps every offset inside [`Section::Pairs`].
pub const PAIR_SIZES: [usize; 2] = [2048, 16 * 1024];
/// The bytes that a lane reads to guess its start state.
pub const LANE_WARM_UP: usize = 24;
/// The largest offset of a probe.
pub const MAX_PROBE_OFFSET: usize = 31;

/// Where in a word of `length` bytes, 4 or more, lane `lane` of its vector `vector` comes from.
/// Loads overlap rather than pass the end.
pub const fn fixed_offset(length: usize, vector: usize, lane: usize) -> usize {
    if length >= 16 {
        return lane + if 16 * vector + 16 > length { length - 16 } else { 16 * vector };
    }
    let half = if length >= 8 { 8 } else { 4 };
    lane % half + if lane < 8 { 0 } else { length - half }
}

const NUMBERS: usize = Number::ReverseStart as usize + 1;
const SECTIONS: usize = Section::LeadIn as usize + 1;

/// The length of a header in bytes.
pub const HEADER_BYTES: usize = 4 * (NUMBERS + 2 * SECTIONS);

impl Number {
    /// The index of this number among the header's `u32` values.
    pub const fn slot(self) -> usize {
        self as usize
    }
}

impl Section {
    /// The index of this section's offset among the header's `u32` values. Its length follows.
    pub const fn slot(self) -> usize {
        NUMBERS + 2 * self as usize
    }

    /// Whether the section lies in the fast string.
    pub const fn is_fast(self) -> bool {
        self as usize >= Section::ByteClasses as usize
    }
}

/// Puts the fast string, whose sections start at multiples of 64, on a cache line.
#[repr(C, align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A compiled automaton. Any bytes are safe here.
pub struct Image<'a> {
    /// [`HEADER_BYTES`] bytes.
    pub header: &'a [u8],
    /// The sections that every target needs.
    pub portable: &'static [u8],
    /// The sections for the vector kernels; empty on other targets.
    pub fast: &'static [u8],
}

impl Image<'_> {
    pub(crate) const fn number(&self, number: Number) -> u32 {
        read(self.header, 4, number.slot())
    }

    pub(crate) const fn flag(&self, number: Number) -> bool {
        self.number(number) != 0
    }

    pub(crate) const fn section(&self, section: Section) -> &'static [u8] {
        let bytes = if section.is_fast() { self.fast } else { self.portable };
        let offset = read(self.header, 4, section.slot()) as usize;
        let length = read(self.header, 4, section.slot() + 1) as usize;
        // An empty section must not point into the string, or it would keep it in the binary.
        if length > 0
            && let Some((_, tail)) = bytes.split_at_checked(offset)
            && let Some((section, _)) = tail.split_at_checked(length)
        {
            return section;
        }
        &[]
    }

    /// A section as records of `N` bytes.
    pub(crate) const fn records<const N: usize>(&self, section: Section) -> &'static [[u8; N]] {
        self.section(section).as_chunks().0
    }
}

/// Item `index` of an array of `width`-byte integers, or 0 past its end.
#[inline(always)]
pub(crate) const fn read(bytes: &[u8], width: u8, index: usize) -> u32 {
    match width {
        1 if index < bytes.len() => bytes[index] as u32,
        2 if index < bytes.len() / 2 => u16::from_le_bytes(bytes.as_chunks().0[index]) as u32,
        4 if index < bytes.len() / 4 => u32::from_le_bytes(bytes.as_chunks().0[index]),
        _ => past_the_end(),
    }
}

/// `cold` keeps this case out of the line of a matcher's loop.
#[cold]
#[inline(always)]
const fn past_the_end() -> u32 {
    0
}
