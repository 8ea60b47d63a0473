//! Which kernel reads which part of the input.
//!
//! A plain table waits for one load per byte. Each kernel breaks that chain in its own way, and
//! the compiler's `matchers::dfa::plan` gives an automaton the tables of those that suit it. This file
//! only decides when to run them.
//!
//! A kernel takes a live state and some input, and returns a live state with the number of bytes
//! that led to it. It may stop early for any reason; the next simpler kernel carries on from
//! there, down to `walk`, which stops exactly where the automaton does.

use regular_dfa_format::dfa::fast::{LONG, MAX_LENGTH, MIN_LENGTH};
use regular_dfa_format::kernels::lanes::GUESSES;
use regular_dfa_format::kernels::shift::SHIFT;
use regular_dfa_format::kernels::shuffle::SHUFFLE;
use regular_dfa_format::portable::classes::DECODER;

use crate::kernels::fixed::Fixed;
use crate::kernels::loops::{self, Loops};
use crate::kernels::pairs::Pairs;
use crate::kernels::shift::{self, Shifted};
use crate::kernels::stride::{self, Stride};
use crate::kernels::vector::Cpu;
use crate::kernels::walk::{self, walk};
use crate::kernels::{PROBE, Progress, lanes, shuffle};
use crate::portable::image::Image;
use crate::portable::table::{DEAD, Table};

/// The same for an automaton that can shift or shuffle.
const LONG_FOR_FEW_STATES: usize = 192;
/// From this many bytes on, a call pays for the cheaper shift that x86-64 has beside AVX2.
const INLINED_SHIFTS: usize = 64;

/// A kernel that gave up is retried after this many bytes, four times as many each time that it fails.
const RETRY: usize = 64;
const MAX_RETRY: usize = 16 * 1024;

/// A bit for each kernel that reads short input. Code that is generic over a set of these leaves the others out.
pub(super) mod short {
    pub const FIXED: u8 = 1;
    pub const SHIFT: u8 = 2;
    pub const SHUFFLE: u8 = 4;
    pub const PAIRS: u8 = 8;
    pub const ALL: u8 = FIXED | SHIFT | SHUFFLE | PAIRS;
}

#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    min_length: usize,
    max_length: usize,
    fixed: Fixed,
    shift: Option<&'static shift::Rows>,
    shuffle: Option<&'static shuffle::Rows>,
    stride: Option<Stride>,
    pairs: Pairs,
    loops: Loops,
    guesses: Option<&'static lanes::Guesses>,
}

impl Kernels {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            min_length: image.number(MIN_LENGTH) as usize,
            max_length: image.bound(MAX_LENGTH),
            fixed: Fixed::new(image),
            shift: image.records(SHIFT).first_chunk(),
            shuffle: image.records(SHUFFLE).first_chunk(),
            stride: Stride::new(image),
            pairs: Pairs::new(image),
            loops: Loops::new(image),
            guesses: image.records(GUESSES).as_chunks().0.first_chunk(),
        }
    }

    /// The [`short`] kernels that it may run.
    pub(super) const fn short(&self) -> u8 {
        let by_state = match (self.shift, self.shuffle) {
            (Some(_), _) => short::SHIFT,
            (_, Some(_)) => short::SHUFFLE,
            _ => short::PAIRS,
        };
        by_state | if self.fixed.is_empty() { 0 } else { short::FIXED }
    }

    /// The verdict on a whole input, or `None` if the image has no fast tables.
    ///
    /// The program is a constant at most call sites, so inlining leaves only the tests that
    /// apply to it.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn accepts<const SHORT: u8>(
        &self,
        table: &Table,
        start: u32,
        input: &[u8],
    ) -> Option<bool> {
        table.classes.direct()?;
        if SHORT & short::FIXED != 0
            && let Some(answer) = self.accepts_fixed(input)
        {
            return Some(answer);
        }
        if input.len() < self.min_length || input.len() > self.max_length {
            return Some(false);
        }
        if input.len() >= self.long() {
            return Some(self.accepts_long::<SHORT>(table, start, input));
        }
        Some(match self.last_state::<SHORT>(table, start, input, None) {
            Some(state) => table.accepts(state),
            None => self.accepts_by_walk(table, start, input),
        })
    }

    /// This and the next two are shared by all patterns, which spares the optimiser work on each. As
    /// tail calls, they also spare an input that ends or fails early the saving of registers.
    #[inline(never)]
    fn accepts_long<const SHORT: u8>(&self, table: &Table, start: u32, input: &[u8]) -> bool {
        let probe = input.first_chunk();
        match probe.and_then(|probe| self.last_state::<SHORT>(table, start, input, Some(probe))) {
            Some(DEAD) => false,
            Some(state) => self.accepts_after_probe(table, state, input),
            None => self.accepts_by_walk(table, start, input),
        }
    }

    #[inline(never)]
    fn accepts_after_probe(&self, table: &Table, state: u32, input: &[u8]) -> bool {
        let (state, read) = self.skim_long(table, state, input, PROBE);
        read == input.len() && table.accepts(state)
    }

    #[inline(never)]
    fn accepts_by_walk(&self, table: &Table, start: u32, input: &[u8]) -> bool {
        let (state, read) = self.skim_from_walk(table, start, input);
        read == input.len() && table.accepts(state)
    }

    /// The least bytes of an input that counts as long. Its first bytes are its probe.
    #[inline(always)]
    fn long(&self) -> usize {
        if self.shift.is_some() { INLINED_SHIFTS } else { LONG }
    }

    /// The state after a short input or the probe of a long one, dead or not, from a kernel that
    /// does not tell where it died.
    #[cfg_attr(optimised, inline(always))]
    fn last_state<const SHORT: u8>(
        &self,
        table: &Table,
        state: u32,
        input: &[u8],
        probe: Option<&[u8; PROBE]>,
    ) -> Option<u32> {
        let decodes = table.classes.form == DECODER;
        if SHORT & short::SHIFT != 0
            && let Some(rows) = self.shift
        {
            let start = Shifted::new(rows, state);
            if decodes && start.after(input.get(..1)?).state() == table.states {
                return None;
            }
            let state = match probe {
                Some(probe) => start.probe(probe).state(),
                None => start.after_all(input).state(),
            };
            return (state < table.states || !decodes).then_some(state);
        }
        // Under a decoder the others take every byte outside ASCII to be fatal.
        if decodes && !input.first()?.is_ascii() {
            return None;
        }
        let state = if SHORT & short::SHUFFLE != 0
            && let Some(rows) = self.shuffle
        {
            match probe {
                Some(probe) => shuffle::probe(Cpu::detect()?, rows, state, probe),
                None => shuffle::last_state(Cpu::detect()?, rows, state, input),
            }
        } else if SHORT & short::PAIRS != 0 {
            self.pairs.last_state(state, probe.map_or(input, |probe| probe))?
        } else {
            return None;
        };
        (state != DEAD || !decodes).then_some(state)
    }

    /// The verdict on an input of the one length that the fixed-length kernel knows.
    #[inline(always)]
    pub(crate) fn accepts_fixed(&self, input: &[u8]) -> Option<bool> {
        self.fixed.accepts(input)
    }

    /// Reads whole symbols for as long as the automaton lives; nothing, without fast tables.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn skim(&self, table: &Table, state: u32, input: &[u8]) -> Progress {
        if state == DEAD || table.classes.direct().is_none() {
            return (state, 0);
        }
        let probe = input.first_chunk().filter(|_| input.len() >= self.long());
        match self.last_state::<{ short::ALL }>(table, state, input, probe) {
            Some(DEAD) => walk(table, state, input),
            Some(state) if probe.is_none() => (state, input.len()),
            Some(state) => self.skim_long(table, state, input, PROBE),
            None => self.skim_from_walk(table, state, input),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn skim_from_walk(&self, table: &Table, state: u32, input: &[u8]) -> Progress {
        let head = if input.len() < LONG { input } else { &input[..PROBE] };
        let (state, read) = walk(table, state, head);
        if input.len() < LONG || stopped(read, PROBE) {
            return (state, read);
        }
        self.skim_long(table, state, input, read)
    }

    /// Skips through loops while that pays, and crosses the stretches between in blocks.
    #[inline(never)]
    fn skim_long(&self, table: &Table, mut state: u32, input: &[u8], mut at: usize) -> Progress {
        let Some(cpu) = Cpu::detect() else {
            let (state, read) = walk(table, state, &input[at..]);
            return (state, at + read);
        };
        let mut read;
        if input.len() < LONG_FOR_FEW_STATES && (self.shift.is_some() || self.shuffle.is_some()) {
            (state, read) = self.symbols(cpu, table, state, &input[at..]);
            return (state, at + read);
        }
        let (mut loops_due, mut loops_retry, mut blocks_retry) = (at, RETRY, RETRY);
        if self.loops.is_empty() {
            loops_due = usize::MAX;
        }
        loop {
            if at >= loops_due {
                (state, read) = loops::skip(cpu, &self.loops, table, state, &input[at..]);
                at += read;
                if at == input.len() {
                    return (state, at);
                }
                loops_retry = next_retry(loops_retry, read);
                loops_due = at + loops_retry;
            }
            let end = input.len().min(loops_due);
            (state, read) = self.blocks(cpu, table, state, &input[at..end]);
            at += read;
            if at == end && end < input.len() {
                continue;
            }
            blocks_retry = next_retry(blocks_retry, read);
            let piece = &input[at..input.len().min(at + blocks_retry)];
            (state, read) = self.symbols(cpu, table, state, piece);
            if at + piece.len() == input.len() || stopped(read, piece.len()) {
                return (state, at + read);
            }
            at += read;
        }
    }

    /// The kernel that takes many bytes at once.
    #[cfg_attr(optimised, inline(always))]
    fn blocks(&self, cpu: Cpu, table: &Table, state: u32, input: &[u8]) -> Progress {
        match (self.guesses, &self.stride) {
            (Some(guesses), _) => lanes::run(table, guesses, state, input),
            (None, Some(stride)) => stride::run(cpu, stride, table, state, input),
            (None, None) => (state, 0),
        }
    }

    /// The kernel that takes any symbol, and stops only where the automaton does.
    #[cfg_attr(optimised, inline(always))]
    fn symbols(&self, cpu: Cpu, table: &Table, state: u32, input: &[u8]) -> Progress {
        let (state, at) = match (self.shift, self.shuffle) {
            (Some(rows), _) => shift::run(cpu, rows, table.states, state, input),
            (_, Some(rows)) => shuffle::run(cpu, rows, state, input),
            _ => (state, 0),
        };
        if at == input.len() {
            return (state, at);
        }
        let (state, mixed) = walk::mixed(table, state, &input[at..]);
        let (state, read) = walk(table, state, &input[at + mixed..]);
        (state, at + mixed + read)
    }
}

/// Whether a walk fell short of its piece by more than a character cut at the end explains.
#[inline(always)]
fn stopped(read: usize, length: usize) -> bool {
    read + 4 <= length
}

#[inline(always)]
fn next_retry(retry: usize, progress: usize) -> usize {
    if progress >= 8 * RETRY { RETRY } else { MAX_RETRY.min(4 * retry) }
}
