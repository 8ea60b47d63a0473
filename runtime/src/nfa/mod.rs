//! Simulating an NFA on bit sets.
//!
//! The automaton has no ε-moves, starts in state 0, and every state leads to acceptance. States
//! are numbered so that most moves go to the next higher one: a mask and a shift make those for
//! 32 states at once. The other moves are *jumps*, listed by state.

use core::fmt;

use regular_dfa_format::nfa::{JUMP_INDEX, JUMPS, MASKS, MAX_NFA_STATES};
use regular_dfa_format::portable::image::TABLE_BYTES;
use regular_dfa_format::portable::table::STATES;

use crate::portable::classes::{Classes, Symbol};
use crate::portable::image::{Image, read};
use crate::portable::utf8::Partial;

const MAX_WORDS: usize = MAX_NFA_STATES / 32;

type States = [u32; MAX_WORDS];

/// A nondeterministic automaton, made by `regular_nfa!` for a language whose DFA is too large.
///
/// It holds up to 2,048 states. A step costs time in proportion to the states that it really has.
///
/// ```
/// use regular_dfa::{Nfa, regular_nfa};
///
/// // The minimal DFA has 2^40 states.
/// const FORTIETH_FROM_RIGHT: Nfa = regular_nfa!("(0+1)*1(0+1)^39");
/// assert!(FORTIETH_FROM_RIGHT.accepts(format!("01{}", "0".repeat(39))));
/// ```
#[derive(Clone, Copy)]
pub struct Nfa(&'static NfaProgram);

/// What an [`Nfa`] points to.
pub struct NfaProgram {
    classes: Classes,
    /// Words in use of a set of states; 0 for the empty language.
    words: usize,
    masks: &'static [u8],
    jump_index: &'static [u8],
    jumps: &'static [[u8; 6]],
    table_bytes: usize,
}

impl NfaProgram {
    /// Reads an image.
    pub const fn new(image: &Image<'_>) -> Self {
        Self {
            classes: Classes::new(image),
            words: image.number(STATES) as usize,
            masks: image.section(MASKS),
            jump_index: image.section(JUMP_INDEX),
            jumps: image.records(JUMPS),
            table_bytes: image.number(TABLE_BYTES) as usize,
        }
    }

    /// The user's handle on this program.
    pub const fn handle(&'static self) -> Nfa {
        Nfa(self)
    }

    #[inline(always)]
    const fn has_word(&self, word: usize) -> bool {
        word < self.words && word < MAX_WORDS
    }

    #[inline(always)]
    const fn mask(&self, set: usize, word: usize) -> u32 {
        read(self.masks, 4, set.wrapping_mul(self.words).wrapping_add(word))
    }

    /// Whether `states` shares a state with set number `set` of the masks.
    #[inline]
    const fn meets(&self, states: &States, set: usize) -> bool {
        let mut word = 0;
        while self.has_word(word) {
            if states[word] & self.mask(set, word) != 0 {
                return true;
            }
            word += 1;
        }
        false
    }

    /// Moves `states` over a symbol. `jumped` is scratch space, empty before and after.
    #[inline]
    const fn step(&self, states: &mut States, jumped: &mut States, class: u8) {
        let (mut word, mut carry) = (0, 0);
        while self.has_word(word) {
            let mut jumping = states[word] & self.mask(2 * class as usize + 2, word);
            let mut state = 32 * word;
            while jumping != 0 {
                state += jumping.trailing_zeros() as usize;
                self.jump(state, class, jumped);
                jumping = jumping >> jumping.trailing_zeros() >> 1;
                state += 1;
            }
            let shifting = states[word] & self.mask(2 * class as usize + 1, word);
            states[word] = shifting << 1 | carry;
            carry = shifting >> 31;
            word += 1;
        }
        word = 0;
        while self.has_word(word) {
            states[word] |= jumped[word];
            jumped[word] = 0;
            word += 1;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    const fn jump(&self, state: usize, class: u8, jumped: &mut States) {
        let mut index = read(self.jump_index, 4, state) as usize;
        let end = read(self.jump_index, 4, state + 1) as usize;
        while index < end && index < self.jumps.len() {
            let [on, word, bits @ ..] = self.jumps[index];
            if on == class {
                jumped[word as usize % MAX_WORDS] |= u32::from_le_bytes(bits);
            }
            index += 1;
        }
    }
}

impl Nfa {
    /// Whether the whole of `input` is in the language.
    ///
    /// ```
    /// assert!(regular_dfa::regular_nfa!("(a+b)*a(a+b)").accepts("bab"));
    /// ```
    #[inline]
    #[must_use]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        self.accepts_const(input.as_ref())
    }

    /// The answer of [`accepts`](Self::accepts) in a const context.
    ///
    /// ```
    /// const _: () = assert!(regular_dfa::regular_nfa!("(a+b)*a(a+b)").accepts_const(b"bab"));
    /// ```
    #[inline]
    #[must_use]
    pub const fn accepts_const(&self, input: &[u8]) -> bool {
        let mut run = self.run();
        run.read(input);
        run.is_accepting()
    }

    /// Starts a match that takes its input in pieces.
    ///
    /// ```
    /// let mut run = regular_dfa::regular_nfa!("(a+b)*a(a+b)").run();
    /// run.feed("ab");
    /// assert!(run.is_accepting());
    /// ```
    #[inline]
    #[must_use]
    pub const fn run(&self) -> NfaRun {
        let mut states = [0; MAX_WORDS];
        states[0] = 1;
        NfaRun { nfa: *self, states, partial: Partial::NONE }
    }

    /// The bytes of static data that the simulation needs.
    ///
    /// ```
    /// assert!(regular_dfa::regular_nfa!("(0+1)*1(0+1)^39").table_bytes() < 2048);
    /// ```
    #[inline]
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.0.table_bytes
    }
}

impl fmt::Debug for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Nfa").field("table_bytes", &self.table_bytes()).finish()
    }
}

/// A match in progress, made by [`Nfa::run`]. It works like [`Run`](crate::dfa::Run), and holds its
/// set of states in 256 bytes.
///
/// ```
/// use core::fmt::Write;
///
/// let mut run = regular_dfa::regular_nfa!("(0+1)*1(0+1)^2").run();
/// write!(run, "{:b}", 12).unwrap();
/// assert!(run.is_accepting());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NfaRun {
    nfa: Nfa,
    states: States,
    partial: Partial,
}

impl NfaRun {
    #[inline]
    const fn read(&mut self, mut input: &[u8]) {
        let program = self.nfa.0;
        let mut jumped = [0; MAX_WORDS];
        while let [byte, rest @ ..] = input
            && !self.is_empty()
        {
            let symbol = program.classes.push(program.classes.form, self.partial, *byte);
            self.partial = Partial::NONE;
            match symbol {
                Symbol::Class(class) => program.step(&mut self.states, &mut jumped, class),
                Symbol::Unfinished(partial) => self.partial = partial,
                Symbol::Invalid => self.states = [0; MAX_WORDS],
            }
            input = rest;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    const fn is_empty(&self) -> bool {
        let mut word = 0;
        while self.nfa.0.has_word(word) {
            if self.states[word] != 0 {
                return false;
            }
            word += 1;
        }
        true
    }

    /// Takes the next piece of input, which may end inside a character.
    ///
    /// ```
    /// let mut run = regular_dfa::regular_nfa!("né").run();
    /// run.feed(b"n\xC3");
    /// run.feed(b"\xA9");
    /// assert!(run.is_accepting());
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.read(chunk.as_ref());
    }

    /// Takes the next byte.
    ///
    /// ```
    /// let mut run = regular_dfa::regular_nfa!("a").run();
    /// run.push(b'a');
    /// assert!(run.is_accepting());
    /// ```
    #[inline]
    pub fn push(&mut self, byte: u8) {
        self.read(&[byte]);
    }

    /// Whether the input so far is in the language.
    ///
    /// ```
    /// assert!(regular_dfa::regular_nfa!("a*").run().is_accepting());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_accepting(&self) -> bool {
        self.partial.is_none() && self.nfa.0.meets(&self.states, 0)
    }

    /// Whether no continuation can match.
    ///
    /// ```
    /// let mut run = regular_dfa::regular_nfa!("a*").run();
    /// run.push(b'b');
    /// assert!(run.is_dead());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_dead(&self) -> bool {
        if self.partial.is_none() {
            return self.is_empty();
        }
        let program = self.nfa.0;
        let mut completions = program.classes.completions(self.partial);
        while let Some(class) = completions.next(&program.classes) {
            let shifts = 2 * class as usize + 1;
            if program.meets(&self.states, shifts) || program.meets(&self.states, shifts + 1) {
                return false;
            }
        }
        true
    }

    /// Forgets the input so far.
    ///
    /// ```
    /// let mut run = regular_dfa::regular_nfa!("a*").run();
    /// run.push(b'b');
    /// run.reset();
    /// assert!(run.is_accepting());
    /// ```
    #[inline]
    pub const fn reset(&mut self) {
        *self = self.nfa.run();
    }
}

impl fmt::Write for NfaRun {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.feed(text);
        Ok(())
    }
}
