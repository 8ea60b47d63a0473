//! A parser's automaton as a sparse DFA, for targets without vectors.
//!
//! As code, a node takes some 40 bytes of flash. Here it takes four for each range of symbols that it
//! has a move on, and all parsers share the loop that tries those in turn.

use regular_dfa_format::captures::HERE;
use regular_dfa_format::parse::sparse::{LAST, WIDE};

use crate::generated::Decoder;
use crate::portable::utf8;

/// The symbol at the end of the input, and one that no node has a move on.
const AT_END: usize = 0x100;
const MALFORMED: usize = 0x101;

/// Gives the symbol and the length of the character at an offset.
pub type Decode = fn(&[u8], usize) -> (usize, usize);

/// The [`Decode`] of an automaton to which all characters outside ASCII are alike.
pub fn any_character(input: &[u8], at: usize) -> (usize, usize) {
    let length = utf8::character(input, at);
    (if length == 0 { MALFORMED } else { WIDE.into() }, length)
}

/// The [`Decode`] of one that tells them apart. Every class with a move is below [`WIDE`].
#[inline(always)]
pub fn by_class(decoder: &Decoder, input: &[u8], at: usize) -> (usize, usize) {
    let (class, length) = decoder.at(input, at);
    (WIDE.checked_add(class).map_or(MALFORMED, usize::from), length)
}

/// The automaton of all the rules.
pub struct SparseProgram {
    /// The index of a range, the index of the first copy, and a `u16` target. A node is the index of its
    /// first move.
    pub moves: &'static [[u8; 4]],
    /// The first symbol of each, and how many follow it.
    pub ranges: &'static [[u8; 2]],
    /// Pairs of a register and the one to copy into it. A list ends before a copy into register 0.
    pub copies: &'static [[u8; 2]],
    /// `None` if every byte is a symbol.
    pub decode: Option<Decode>,
}

impl SparseProgram {
    /// The rule that accepts the input; or else the offset and the node at which it failed.
    #[inline(always)]
    pub fn rule(&self, input: &[u8], registers: &mut [usize]) -> Result<u16, (usize, u16)> {
        match self.run(input, registers) {
            (at, node) if node < LAST.into() => Err((at, node as u16)),
            (_, rule) => Ok(rule as u16 - LAST),
        }
    }

    /// The same as a pair, which is returned in registers. A rule has the bit [`LAST`].
    fn run(&self, input: &[u8], registers: &mut [usize]) -> (usize, usize) {
        let (mut node, mut at) = (0, 0);
        loop {
            let (symbol, length) = match (input.get(at), self.decode) {
                (Some(WIDE..), Some(decode)) => decode(input, at),
                (Some(&byte), _) => (byte.into(), 1),
                (None, _) => (AT_END, 0),
            };
            let Some((first_copy, target)) = self.find(node, symbol) else { return (at, node) };
            self.copy(first_copy, at, registers);
            if length == 0 {
                return (at, target + usize::from(LAST));
            }
            (node, at) = (target, at + length);
        }
    }

    /// The first copy and the target of a node's move on a symbol.
    #[cfg_attr(optimised, inline(always))]
    fn find(&self, mut index: usize, symbol: usize) -> Option<(u8, usize)> {
        loop {
            let &[range, first_copy, low, high] = self.moves.get(index)?;
            let (first, more) = match self.ranges.get(usize::from(range)) {
                Some(&[first, more]) => (first.into(), more.into()),
                None => (AT_END, 0),
            };
            let target = u16::from_le_bytes([low, high]);
            if symbol.wrapping_sub(first) <= more {
                return Some((first_copy, usize::from(target % LAST)));
            }
            index = (target < LAST).then_some(index + 1)?;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn copy(&self, first: u8, at: usize, registers: &mut [usize]) {
        let mut index = usize::from(first);
        while let Some(&[to @ 1..=u8::MAX, from]) = self.copies.get(index) {
            let value =
                registers.get(usize::from(from)).filter(|_| from != HERE).map_or(at, |&own| own);
            if let Some(register) = registers.get_mut(usize::from(to)) {
                *register = value;
            }
            index += 1;
        }
    }
}
