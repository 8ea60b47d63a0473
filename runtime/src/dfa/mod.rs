//! Whole-input matching.

mod errors;
pub mod expected;
pub mod fast;
mod run;

use core::fmt;

use regular_dfa_format::dfa::STATE_COUNT;
use regular_dfa_format::portable::classes::{DECODER, OFFSET, RANGES, WINDOW};
use regular_dfa_format::portable::image::TABLE_BYTES;
use regular_dfa_format::portable::table::{START, TEXT};

use crate::portable::image::Image;
use crate::portable::table::{Cursor, DEAD, Table};
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8;
pub use errors::{Explanation, Rejected};
pub use expected::Expected;
use fast::{Kernels, short};
pub use run::Run;

/// A minimal deterministic automaton, made by `regular!`. It judges the whole input.
///
/// The value is small and `Copy`. It points to tables in read-only memory.
///
/// ```
/// use regular_dfa::{Dfa, regular};
///
/// const NO_110: Dfa = regular!("(0+10)*1*");
/// assert!(NO_110.accepts("0101"));
/// assert!(!NO_110.accepts("0110"));
/// ```
#[derive(Clone, Copy)]
pub struct Dfa {
    program: &'static DfaProgram,
    accepts: Fast<Accepts>,
}

/// [`DfaProgram::accepts`], or a copy of it for one program.
type Accepts = fn(&DfaProgram, &[u8]) -> bool;

/// What a [`Dfa`] points to.
pub struct DfaProgram {
    pub(crate) table: Table,
    pub(crate) kernels: Fast<Kernels>,
    pub(crate) start: u32,
    /// Chosen during const evaluation, so firmware links the one step that it runs even where
    /// the optimiser cannot see which automaton it is given.
    step: Step,
    pub(crate) text: bool,
    state_count: usize,
    table_bytes: usize,
}

type Step = fn(&Table, Cursor, u8) -> Cursor;

#[inline(always)]
fn step<const FORM: u8, const WIDTH: u8>(table: &Table, cursor: Cursor, byte: u8) -> Cursor {
    table.step(FORM, WIDTH, cursor, byte)
}

const fn step_for<const FORM: u8>(width: u8) -> Step {
    match width {
        1 => step::<FORM, 1>,
        2 => step::<FORM, 2>,
        _ => step::<FORM, 4>,
    }
}

impl DfaProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let table = Table::new(image);
        Self {
            step: match table.classes.form {
                DECODER => step_for::<DECODER>(table.width),
                OFFSET => step_for::<OFFSET>(table.width),
                RANGES => step_for::<RANGES>(table.width),
                _ => step_for::<WINDOW>(table.width),
            },
            table,
            kernels: Fast::new(Kernels::new(image)),
            start: image.number(START),
            text: image.flag(TEXT),
            state_count: image.number(STATE_COUNT) as usize,
            table_bytes: image.number(TABLE_BYTES) as usize,
        }
    }

    /// The user's handle on this program.
    #[inline]
    pub const fn handle(&'static self) -> Dfa {
        self.handle_with(self.accepts_fn())
    }

    /// A handle with a function that calls [`Self::accepts_fn`] on this very constant.
    ///
    /// There the optimiser folds its fields in, once for all callers. Doing that in each caller makes a function with
    /// many patterns slow to compile.
    pub const fn handle_with(&'static self, accepts: Accepts) -> Dfa {
        Dfa { program: self, accepts: Fast::new(accepts) }
    }

    /// The function that judges a whole input, with only the kernels that this automaton has. Left to find
    /// those itself, the optimiser would take twice as long for each pattern.
    #[inline]
    pub const fn accepts_fn(&self) -> Accepts {
        use short::{ALL, FIXED, PAIRS, SHIFT, SHUFFLE};
        let Some(kernels) = self.kernels.get() else { return Self::accepts::<ALL> };
        match kernels.short() {
            SHIFT => Self::accepts::<SHIFT>,
            SHUFFLE => Self::accepts::<SHUFFLE>,
            PAIRS => Self::accepts::<PAIRS>,
            own if own & SHIFT != 0 => Self::accepts::<{ FIXED | SHIFT }>,
            own if own & SHUFFLE != 0 => Self::accepts::<{ FIXED | SHUFFLE }>,
            _ => Self::accepts::<{ FIXED | PAIRS }>,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn accepts<const SHORT: u8>(&self, input: &[u8]) -> bool {
        if let Some(kernels) = self.kernels.get()
            && let Some(answer) = kernels.accepts::<SHORT>(&self.table, self.start, input)
        {
            return answer;
        }
        self.accepts_at(self.walk(Cursor::at(self.start), input))
    }

    /// Reads whole symbols for as long as the automaton lives; nothing, without fast paths.
    #[inline(always)]
    pub(crate) fn skim(&self, state: u32, input: &[u8]) -> (u32, usize) {
        match self.kernels.get() {
            Some(kernels) => kernels.skim(&self.table, state, input),
            None => (state, 0),
        }
    }

    #[inline(always)]
    pub(crate) fn step(&self, cursor: Cursor, byte: u8) -> Cursor {
        (self.step)(&self.table, cursor, byte)
    }

    #[inline(always)]
    pub(crate) const fn accepts_at(&self, cursor: Cursor) -> bool {
        cursor.partial.is_none() && self.table.accepts(cursor.state)
    }

    /// Steps through `input` until it ends or the state dies.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn walk(&self, mut cursor: Cursor, input: &[u8]) -> Cursor {
        for &byte in input {
            cursor = self.step(cursor, byte);
            if cursor.state == DEAD {
                break;
            }
        }
        cursor
    }

    /// The longest accepted prefix of `input` that is `from` bytes or longer, given the state
    /// after those.
    #[cfg_attr(optimised, inline(always))]
    fn last_accepted(&self, state: u32, from: usize, input: &[u8]) -> Option<usize> {
        let mut cursor = Cursor::at(state);
        let mut longest = None;
        let mut at = from;
        while cursor.state != DEAD {
            if self.accepts_at(cursor) {
                longest = Some(at);
            }
            let Some(&byte) = input.get(at) else { break };
            cursor = self.step(cursor, byte);
            at += 1;
        }
        longest
    }
}

impl Dfa {
    /// Whether the whole of `input` is in the language. Runs the fastest kernel.
    ///
    /// Input that is not UTF-8 is in no language over text.
    ///
    /// ```
    /// # use regular_dfa::{Dfa, regular};
    /// const HEX_ID: Dfa = regular!(regex("[0-9a-f]{8}"));
    /// assert!(HEX_ID.accepts("c0ffee42"));
    /// assert!(!HEX_ID.accepts(b"c0ffee42\n"));
    /// ```
    #[cfg_attr(optimised, inline(always))]
    #[must_use]
    pub fn accepts(&self, input: impl AsRef<[u8]>) -> bool {
        match self.accepts.get() {
            Some(accepts) => accepts(self.program, input.as_ref()),
            None => self.program.accepts::<{ short::ALL }>(input.as_ref()),
        }
    }

    /// The answer of [`accepts`](Self::accepts) in a const context.
    ///
    /// ```
    /// # use regular_dfa::{Dfa, regular};
    /// const VERSION: Dfa = regular!(regex(r"[0-9]+\.[0-9]+"));
    /// const _: () = assert!(VERSION.accepts_const(b"1.25"));
    /// ```
    #[inline]
    #[must_use]
    pub const fn accepts_const(&self, mut input: &[u8]) -> bool {
        let table = &self.program.table;
        let mut cursor = Cursor::at(self.program.start);
        while let [byte, rest @ ..] = input
            && cursor.state != DEAD
        {
            cursor = table.step(table.classes.form, table.width, cursor, *byte);
            input = rest;
        }
        self.program.accepts_at(cursor)
    }

    /// Like [`accepts`](Self::accepts), but says where the input went wrong.
    ///
    /// # Errors
    ///
    /// [`Rejected`] when `input` is not in the language.
    ///
    /// ```
    /// # use regular_dfa::{Dfa, regular};
    /// const TIME: Dfa = regular!(regex("[0-2][0-9]:[0-5][0-9]"));
    /// assert!(TIME.check("12:30").is_ok());
    /// assert_eq!(TIME.check("12:75").unwrap_err().offset(), 3);
    /// ```
    #[inline]
    pub fn check(&self, input: impl AsRef<[u8]>) -> Result<(), Rejected> {
        let (program, input) = (self.program, input.as_ref());
        if let Some(kernels) = program.kernels.get()
            && kernels.accepts_fixed(input) == Some(true)
        {
            return Ok(());
        }
        let (state, mut at) = program.skim(program.start, input);
        let mut cursor = Cursor::at(state);
        while let Some(&byte) = input.get(at) {
            cursor = program.step(cursor, byte);
            if cursor.state == DEAD {
                break;
            }
            at += 1;
        }
        if program.accepts_at(cursor) {
            Ok(())
        } else if !program.table.is_dead(cursor) {
            Err(Rejected { offset: at, ended_early: true })
        } else {
            let offset = if program.text { utf8::unfinished_start(input, at) } else { at };
            Err(Rejected { offset, ended_early: false })
        }
    }

    /// [`check`](Self::check) for people.
    ///
    /// # Errors
    ///
    /// An [`Explanation`] when `input` is not in the language.
    ///
    /// ```
    /// let error = regular_dfa::regular!(regex("[0-9]+[.]")).explain("12x").unwrap_err();
    /// assert_eq!(error.to_string(), "expected `.` or a digit at byte 2, but found `x`");
    /// ```
    #[inline]
    pub fn explain(&self, input: impl AsRef<[u8]>) -> Result<(), Explanation> {
        let input = input.as_ref();
        let Err(rejected) = self.check(input) else { return Ok(()) };
        let text = self.program.text;
        let at =
            if text { utf8::unfinished_start(input, rejected.offset) } else { rejected.offset };
        let (mut before, (read, rest)) =
            (self.run(), input.split_at_checked(at).unwrap_or_default());
        before.feed(read);
        let found = rest.first().filter(|_| !rejected.ended_early).map(|&byte| {
            match text && !byte.is_ascii() {
                true => {
                    utf8::multibyte(rest).and_then(|(code, _)| char::from_u32(code)).ok_or(byte)
                }
                false => Ok(byte.into()),
            }
        });
        Err(Explanation { rejected, before, found })
    }

    /// The length in bytes of the longest prefix of `input` that is in the language.
    ///
    /// ```
    /// # use regular_dfa::{Dfa, regular};
    /// const NUMBER: Dfa = regular!(regex(r"[0-9]+(\.[0-9]+)?"));
    /// assert_eq!(NUMBER.longest_prefix("3.14.15"), Some(4));
    /// assert_eq!(NUMBER.longest_prefix("pi"), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn longest_prefix(&self, input: impl AsRef<[u8]>) -> Option<usize> {
        let (program, input) = (self.program, input.as_ref());
        // The kernels tell how far the automaton lives, not where it accepted. That is nearly
        // always at the place where it dies, or else shortly before.
        let mut end = input.len();
        while VECTOR && end > 0 {
            let prefix = input.get(..end)?;
            let (state, at) = program.skim(program.start, prefix);
            let longest = program.last_accepted(state, at, input);
            if longest.is_some() || at == 0 {
                return longest;
            }
            end = if end == input.len() { at.saturating_sub(256) } else { 0 };
        }
        program.last_accepted(program.start, 0, input)
    }

    /// Starts a match that takes its input in pieces.
    ///
    /// ```
    /// # use regular_dfa::{Dfa, regular};
    /// const OK: Dfa = regular!("OK");
    /// let mut run = OK.run();
    /// run.push(b'O');
    /// run.push(b'K');
    /// assert!(run.is_accepting());
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn run(&self) -> Run {
        Run::new(self.program)
    }

    /// The states of the minimal DFA over symbols, the dead state not counted.
    ///
    /// ```
    /// # use regular_dfa::regular;
    /// assert_eq!(regular!(regex(r"\w{1,64}")).state_count(), 65);
    /// ```
    #[inline]
    #[must_use]
    pub const fn state_count(&self) -> usize {
        self.program.state_count
    }

    /// The bytes of static data that the portable matcher needs. It is the same on every target,
    /// and is what the option `max_bytes` limits.
    ///
    /// ```
    /// # use regular_dfa::regular;
    /// assert!(regular!("(0+10)*1*").table_bytes() <= 16);
    /// ```
    #[inline]
    #[must_use]
    pub const fn table_bytes(&self) -> usize {
        self.program.table_bytes
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.program.fmt(f)
    }
}

impl fmt::Debug for DfaProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dfa")
            .field("state_count", &self.state_count)
            .field("table_bytes", &self.table_bytes)
            .finish()
    }
}
