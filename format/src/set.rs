//! A set of patterns.

fields! {
    /// For each accepting state and one more, the `u32` index of its first member.
    FIRST_MEMBER: portable,
    /// The numbers of patterns, as `u16`.
    MEMBERS: portable,
    /// 1 when an empty match inside a character does not count.
    WHOLE_CHARACTERS: number,
}
