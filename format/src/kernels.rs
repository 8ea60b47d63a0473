//! The tables of the fast paths.

/// 16 masks by low nibble, then 16 by high nibble. A byte is in the set when its two overlap.
pub type NibbleSet = [u8; 32];

/// A Bloom filter of n-grams.
pub mod bloom {
    fields! {
        /// The Bloom filter, as a power of two of `u64` words.
        BLOOM: fast,
        /// The bytes of an n-gram, up to 8.
        NGRAM_LENGTH: number,
        /// The offsets of a match whose n-grams are in the filter, up to 8.
        NGRAM_STRIDE: number,
    }

    /// Set in each byte of an n-gram.
    pub const BLUR: u8 = 0x20;

    /// The word of an n-gram among `words`, and the bits that it has there.
    #[inline(always)]
    pub fn place(ngram: u64, words: usize) -> (usize, u64) {
        let hash = ngram.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (
            (hash >> 48) as usize & words.wrapping_sub(1),
            1 << ((hash >> 42) % 64) | 1 << ((hash >> 36) % 64),
        )
    }
}

/// Runs of one class.
pub mod class_runs {
    fields! {
        /// The `NibbleSet` of the members in ASCII. If some have two bytes, each first byte from
        /// [`FIRST_LEAD`] on then has the masks by low nibble of its second bytes. Last come the masks by
        /// low nibble of a first byte of three: 1 if none of its characters is a member, and 3 if all are.
        MEMBERS: fast,
        /// The fewest members of a match, at least 1.
        FEWEST: number,
        /// The most; `u32::MAX` for no bound.
        MOST: number,
        /// 1 when some member is outside ASCII.
        WIDE: number,
        /// 1 when a match must have neither a member nor a symbol of [`BLOCKER`] beside it.
        BOUNDED: number,
        /// 1 when every whole run of members is a match.
        EACH_RUN: number,
    }

    /// The least first byte of a character of two.
    pub const FIRST_LEAD: u8 = 0xC2;

    /// The class of the members.
    pub const MEMBER: u8 = 0;
    /// The class of the other symbols that make no boundary with them.
    pub const BLOCKER: u8 = 1;
}

/// Text with a class in place of each character.
pub mod decode {
    /// The first byte of a character outside ASCII becomes this plus its class.
    pub const DECODED: u8 = 0x80;
    /// Its other bytes become this, on which the lanes do nothing.
    pub const CONTINUED: u8 = 0xFF;

    /// For each first byte of a character of three: what that becomes if all its characters have one class, as most of those
    /// for Chinese do, or else 0.
    pub type UniformLeads = [u8; 16];
}

/// Probes for the places where a match may start.
pub mod filter {
    fields! {
        /// 1 when the probes are masked bytes.
        MASKED: number,
        /// 33 bytes a probe, by falling offset: what it tests, and its offset from the candidate. That
        /// is a `NibbleSet`, or the bits to ignore and then the byte with those set. At a candidate,
        /// the probes have a bit in common.
        PROBES: fast,
        /// If the probes are sets: two bytes of which a candidate has one, and its offset. They take less time
        /// to look for. Then 1 if they are seldom there at all, and 0 if that pays only up to the first.
        RARE_BYTES: fast,
        /// If a match can end before a probe, which is then a set: the places at the end of a haystack that
        /// the vectors do not see.
        UNSEEN: number,
        /// 1 when the offsets count from the byte before a candidate, which ends a line. The first place of a
        /// haystack is then always a candidate.
        BEHIND: number,
    }

    /// The largest offset of a probe.
    pub const MAX_PROBE_OFFSET: usize = 31;
    /// The most probes that are masked bytes, and the most that are sets.
    pub const MAX_PROBES: (usize, usize) = (4, 8);
}

/// Words of one length.
pub mod fixed {
    fields! {
        /// The length of the words in [`FIXED`].
        FIXED_LENGTH: number,
        /// Byte ranges at each position of [`FIXED`].
        FIXED_RANGES: number,
        /// The low half of a bit for each lane of [`FIXED`] at which a segment ends.
        FIXED_ENDS_LOW: number,
        /// The high half.
        FIXED_ENDS_HIGH: number,
        /// Words of one length, as alternatives. Each has, for every [`fixed_offset`] vector,
        /// [`FIXED_RANGES`] pairs of 16 biases and 16 limits: a byte is in range unless, with
        /// the bias added, it exceeds the limit as a signed byte. Each segment of the lanes must
        /// fit one alternative.
        FIXED: fast,
    }

    /// Where in a word of `length` bytes, 4 or more, lane `lane` of its vector `vector` comes from.
    /// Loads overlap rather than pass the end.
    pub const fn fixed_offset(length: usize, vector: usize, lane: usize) -> usize {
        if length >= 16 {
            return lane + if 16 * vector + 16 > length { length - 16 } else { 16 * vector };
        }
        let half = if length >= 8 { 8 } else { 4 };
        lane % half + if lane < 8 { 0 } else { length - half }
    }
}

/// Reading several parts of an input at once.
pub mod lanes {
    fields! {
        /// `u32` values: for each byte the first cell of its column, then for each byte the state
        /// that it most likely leads to.
        GUESSES: fast,
    }

    /// The bytes that a lane reads to guess its start state.
    pub const LANE_WARM_UP: usize = 24;
}

/// Skipping the loops of a DFA.
pub mod loops {
    fields! {
        /// For each state, 0 or one more than the index of its entry in [`LOOPS`].
        LOOP_INDEX: fast,
        /// 97 bytes an entry. A `NibbleSet` that the state survives any run of; two more, such that
        /// a byte of the first and then one of the second lead back to the state; and how many bytes
        /// at the end of a run decide the state after it, which is 0 for a self-loop.
        LOOPS: fast,
    }
}

/// Two bytes in a step.
pub mod pairs {
    fields! {
        /// Two `u16` offsets into [`PAIRS`] for each byte: all those for the first of a
        /// pair, then all those for the second.
        PAIR_OFFSETS: fast,
        /// The state after two bytes, at the sum of their offsets and the state; without the second
        /// offset, after one. Its length is one of [`PAIR_SIZES`], plus 256.
        PAIRS: fast,
    }

    /// Powers of two, so that a mask keeps every offset inside [`PAIRS`].
    pub const PAIR_SIZES: [usize; 2] = [2048, 16 * 1024];
}

/// Bytes that every match has.
pub mod required {
    fields! {
        /// Up to two records of a `Required`, with its fields in their order.
        REQUIRED: fast,
    }

    /// The reach of a byte before which a match can have any number of others.
    pub const UNBOUNDED: u16 = u16::MAX;
}

/// The lanes that cut text into tokens.
pub mod restarts {
    fields! {
        /// The column of each byte in [`RESTARTS`].
        RESTART_COLUMNS: fast,
        /// An automaton that starts the next token where one ends. A cell, at `row + column`,
        /// is an event such as [`UNSURE`], the event that follows if the input ends there, and the
        /// next `u16` row. A lexer starts in row 0, unless it sees what is before a token.
        RESTARTS: fast,
    }

    /// In [`RESTARTS`], 0 is no event, and this one says that the token so far needs the
    /// plain table: it has to back up, or is an error.
    pub const UNSURE: u8 = 1;
    /// In [`RESTARTS`], skipped text ended before this byte. Higher events say the same of
    /// the variants, in order.
    pub const SKIPPED: u8 = 2;
}

/// Skipping the bytes on which a state stays.
pub mod runs {
    fields! {
        /// For each state, 0 or one more than the index of its set.
        RUN_INDEX: fast,
        /// `NibbleSet`s, of the bytes on which a state stays.
        RUN_SETS: fast,
    }
}

/// The DFA that steps by a shift.
pub mod shift {
    fields! {
        /// For each byte a `u64`, with [`BITS`] bits for each state: the place of the next state's bits.
        SHIFT: fast,
    }

    /// Enough to name any bit of a row.
    pub const BITS: u32 = 6;
    /// The most states, the dead one included.
    pub const SHIFT_STATES: usize = (u64::BITS / BITS) as usize;
}

/// The DFA that steps by a vector shuffle.
pub mod shuffle {
    fields! {
        /// Up to 16 states: for each byte, the next state of every state.
        SHUFFLE: fast,
    }
}

/// Several symbols in a step.
pub mod stride {
    fields! {
        /// Symbols in one step through [`STRIDE`]: 2, 4 or 8.
        STRIDE_SYMBOLS: number,
        /// The number of codes that [`CODES`] gives out.
        RADIX: number,
        /// Vector classification: 16 codes by high nibble; then for each high nibble whose bytes
        /// differ, 16 copies of its first byte and 16 codes by low nibble. See [`UNCODED`].
        CODES: fast,
        /// The state after [`STRIDE_SYMBOLS`] codes, first code least significant. Up to 16 states:
        /// 256 rows to shift or to shuffle. Otherwise cells, at `codes * States + state`.
        STRIDE: fast,
    }

    /// In [`CODES`], a byte that the stride table does not cover.
    pub const UNCODED: u8 = 0x80;
}
