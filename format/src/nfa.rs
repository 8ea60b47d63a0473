//! The NFA that judges a whole input.

fields! {
    /// `u32` sets of states. The accepting ones; then for each class, those that move to
    /// the next higher state, and those that have an entry in [`JUMPS`].
    MASKS: portable,
    /// For each state and one more, the `u32` index of its first jump.
    JUMP_INDEX: portable,
    /// 6 bytes a jump: a class, a word of the set, and the `u32` bits to set there.
    JUMPS: portable,
}

/// The most states that an `Nfa` holds.
pub const MAX_NFA_STATES: usize = 2048;
