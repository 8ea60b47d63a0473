//! The search loop.
//!
//! A filter proposes candidates, and an anchored automaton tries each. That finds both ends of a
//! match in one pass. Where the table holds only the automaton's first states, a try that leaves
//! them is repeated by backtracking.
//!
//! Tries can read the same text again and again. So what they waste is counted, and while that is
//! more than the ground they have covered, a *guard* searches in their place. It is a sweep (one
//! unanchored pass to the end of the first match, and one back to its start) or else a simulation.
//! A pattern has no guard only when a try can waste little, so a search is linear either way.

use super::automaton::{NOWHERE, Scan};
use super::program::{
    ANCHORED, Aids, BEHIND, FROM_END, INSIDE, LITERAL, SCOUTED, SPANS, SearchProgram, TRIES,
};
use crate::kernels::filter::Window;
use crate::kernels::spans::{self, Block};
use crate::kernels::vector::Cpu;
use crate::portable::doomed::{Doomed, OVERSHOOT};
use crate::portable::table::DEAD;
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8;
use crate::simulation::Outcome;

/// What starting a try costs, in bytes of a sweep.
const TRY_COST: usize = 6;
/// A byte of a simulation costs about 2 to this power steps of a try.
const SIMULATION_COST: u32 = 6;
/// A gate could read far more than an anchored try would, so it is asked only up to this length.
const GATED_LENGTH: usize = 512;

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// Whether there is a match. Some match ends where the span does, and its start means nothing.
    Any,
    First,
    All,
}

/// What one search hands to the next in the same haystack.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    goal: Goal,
    /// The offset up to which progress has been spent on wasted work.
    debt: usize,
    /// Whether the last sweep soon found a match.
    is_dense: bool,
    /// Of the filter and of the gate.
    windows: Fast<[Window; 2]>,
    block: Fast<Block>,
    doomed: Option<Doomed>,
}

impl Memory {
    #[inline(always)]
    pub(super) const fn new(goal: Goal, from: usize) -> Self {
        Self {
            goal,
            debt: from,
            is_dense: false,
            windows: Fast::new([Window::NONE; 2]),
            block: Fast::new(Block::NONE),
            doomed: None,
        }
    }
}

type Span = (usize, usize);

/// Gives a span that ends [`NOWHERE`] for no match, which fits two registers.
pub(super) type Find = fn(&SearchProgram, &[u8], usize, &mut Memory) -> Span;

/// The aids, where the processor can run them.
type Aided<'a> = Option<(Cpu, &'a Aids)>;

#[inline]
pub(super) const fn choose(strategy: u8) -> Find {
    match strategy {
        LITERAL => find::<LITERAL>,
        SPANS => find::<SPANS>,
        FROM_END => find::<FROM_END>,
        ANCHORED => find::<ANCHORED>,
        _ => find::<TRIES>,
    }
}

fn find<const STRATEGY: u8>(
    program: &SearchProgram,
    haystack: &[u8],
    from: usize,
    memory: &mut Memory,
) -> Span {
    let aided = Cpu::detect().zip(program.aids.get());
    let found = match (aided, aided.and_then(|(_, aids)| aids.helper), memory.block.get_mut()) {
        (Some((cpu, _)), Some(helper), Some(block)) if STRATEGY == SPANS => {
            let (classes, earliest) = (&helper.automaton.table.classes, memory.goal == Goal::Any);
            return spans::find(cpu, &helper.spans, classes, haystack, from, earliest, block);
        }
        (Some(_), helper, _) if STRATEGY != SPANS && (STRATEGY != FROM_END || helper.is_some()) => {
            program.run(STRATEGY, aided, haystack, from, memory)
        }
        _ => program.find_unaided(haystack, from, memory),
    };
    found.unwrap_or((0, NOWHERE))
}

impl SearchProgram {
    /// Like [`Self::find`], for a search on its own. Most short haystacks start wrongly or have no
    /// hit of the filter, and nothing is set up for those.
    #[inline(always)]
    pub(super) fn first(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        if let (ANCHORED, Some(aids), Some(&byte)) =
            (self.strategy, self.aids.get(), haystack.first())
            && !aids.may_match(byte)
        {
            return None;
        }
        let mut window = Window::NONE;
        if let Some(aids) = self.aids.get()
            && !aids.filter.is_empty()
            && aids.candidates != BEHIND
            && let Some(cpu) = Cpu::detect()
        {
            window = aids.filter.window(cpu, haystack, from)?;
        }
        if !VECTOR {
            return self.find(haystack, from, &mut Memory::new(goal, from));
        }
        Some(self.first_apart(haystack, from, goal, &window)).filter(|span| span.1 != NOWHERE)
    }

    /// Keeps setting up out of each caller's code.
    #[inline(never)]
    fn first_apart(&self, haystack: &[u8], from: usize, goal: Goal, window: &Window) -> Span {
        let windows = Fast::new([*window, Window::NONE]);
        self.find(haystack, from, &mut Memory { windows, ..Memory::new(goal, from) })
            .unwrap_or((0, NOWHERE))
    }

    /// The leftmost match at or after `from`.
    #[inline(always)]
    pub(super) fn find(&self, haystack: &[u8], from: usize, memory: &mut Memory) -> Option<Span> {
        match self.aids.get() {
            Some(_) if haystack.len().checked_sub(from)? < self.min_length => None,
            Some(aids) => {
                Some((aids.find)(self, haystack, from, memory)).filter(|span| span.1 != NOWHERE)
            }
            None => self.run(self.strategy, None, haystack, from, memory),
        }
    }

    #[cold]
    #[inline(never)]
    fn find_unaided(&self, haystack: &[u8], from: usize, memory: &mut Memory) -> Option<Span> {
        self.run(self.strategy, None, haystack, from, memory)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(
        &self,
        strategy: u8,
        aided: Aided<'_>,
        haystack: &[u8],
        from: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        match (strategy, aided) {
            (LITERAL, _) => self.find_literal(aided, haystack, from, memory),
            (ANCHORED, _) if from > 0 => None,
            (ANCHORED, Some((cpu, aids))) => {
                if let Some(gate) = aids.gate.filter(|_| haystack.len() <= GATED_LENGTH) {
                    gate.window(cpu, haystack, 0)?;
                }
                let scan = self.scan(aided, self.start, haystack, 0, memory);
                if self.overflowed(&scan) {
                    return self.find_unaided(haystack, 0, memory);
                }
                Some((0, scan.end))
            }
            (FROM_END, Some((_, Aids { helper: Some(helper), .. }))) => {
                let start = helper.automaton.backward(helper.start, haystack, from, haystack.len());
                (start != NOWHERE).then_some((start, haystack.len()))
            }
            _ => self.tries(aided, haystack, from, memory),
        }
    }

    /// A single word needs no automaton.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_literal(
        &self,
        aided: Aided<'_>,
        haystack: &[u8],
        mut at: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        if let (Some((cpu, aids)), Some([window, _])) = (aided, memory.windows.get_mut())
            && !aids.filter.is_empty()
        {
            // Comparisons that keep failing are left to a search that is linear in any case.
            while memory.debt <= at + self.allowance {
                at = aids.filter.next(cpu, haystack, at, window)?;
                if memchr::arch::all::is_prefix(haystack.get(at..)?, self.prefix) {
                    return Some((at, at + self.prefix.len()));
                }
                (at, memory.debt) = (at + 1, memory.debt + 1 + self.prefix.len() / 8);
            }
        }
        at += self.find_prefix?(haystack.get(at..)?, self.prefix)?;
        Some((at, at + self.prefix.len()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn tries(
        &self,
        aided: Aided<'_>,
        haystack: &[u8],
        mut at: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        while at <= haystack.len() && !(self.strategy == ANCHORED && at > 0) {
            let last;
            (at, last) = self.candidates(aided, haystack, at, memory)?;
            if aided.is_some_and(|(_, aids)| aids.candidates == SCOUTED) && memory.goal == Goal::Any
            {
                return Some((at, last));
            }
            while at <= last {
                match self.try_at(aided, haystack, at, memory) {
                    Outcome::Found(start, end) => return Some((start, end)),
                    Outcome::NotBefore(next) => at = next,
                }
            }
        }
        None
    }

    /// The next run of offsets, first and last, where a match may start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn candidates(
        &self,
        aided: Aided<'_>,
        haystack: &[u8],
        at: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        let (Some((cpu, aids)), Some([window, gate])) = (aided, memory.windows.get_mut()) else {
            let Some(find) = self.find_prefix else { return Some((at, at)) };
            let at = at + find(haystack.get(at..)?, self.prefix)?;
            return Some((at, at));
        };
        let behind = usize::from(aids.candidates == BEHIND);
        let hit = match aids.candidates {
            SCOUTED => return aids.scout(haystack, at),
            _ if aids.filter.is_empty() || at < behind => at,
            _ => aids.filter.next(cpu, haystack, at - behind, window)? + behind,
        };
        let (first, hit) = match aids.candidates {
            INSIDE => aids.lead_in(cpu, haystack, at, hit, window)?,
            _ => (hit, hit),
        };
        if let Some(filter) = aids.gate {
            filter.next(cpu, haystack, first, gate)?;
        }
        Some((first, hit))
    }

    #[inline(always)]
    fn scan(
        &self,
        aided: Aided<'_>,
        start: u32,
        haystack: &[u8],
        at: usize,
        memory: &Memory,
    ) -> Scan {
        let earliest = memory.goal == Goal::Any;
        match aided {
            Some((cpu, aids)) => (aids.hurry)(
                cpu,
                self,
                haystack,
                (start, self.main.stop(earliest)),
                at,
                start == self.sweep_start && !memory.is_dense,
            ),
            None => self.main.forward(start, haystack, at, earliest),
        }
    }

    #[inline(always)]
    fn overflowed(&self, scan: &Scan) -> bool {
        self.overflow != DEAD && scan.last == self.overflow
    }

    /// Whether this is inside a character, for a pattern that reads whole ones.
    #[inline(always)]
    fn splits(&self, haystack: &[u8], at: usize) -> bool {
        self.text && utf8::splits_character(haystack, at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_at(&self, aided: Aided<'_>, haystack: &[u8], at: usize, memory: &mut Memory) -> Outcome {
        // Only the empty word could be matched inside a character.
        if self.min_length == 0 && self.splits(haystack, at) {
            return if self.empty_inside {
                Outcome::Found(at, at)
            } else {
                Outcome::NotBefore(at + 1)
            };
        }
        if self.allowance != 0 && memory.debt > at + self.allowance {
            return self.guard(haystack, at, memory);
        }
        let scan = self.scan(aided, self.start, haystack, at, memory);
        if self.overflowed(&scan) {
            return self.backtrack(haystack, at, memory);
        }
        let shift = if self.simulation.is_some() { SIMULATION_COST } else { 0 };
        if scan.end != NOWHERE {
            memory.debt = memory.debt.saturating_add((scan.reached - scan.end) >> shift);
            return Outcome::Found(at, scan.end);
        }
        let covered =
            aided.is_some_and(|(_, aids)| aids.covered.get(scan.previous as usize) == Some(&1));
        let next = if covered { scan.reached } else { at };
        memory.debt = memory.debt.saturating_add((scan.reached - next + TRY_COST) >> shift);
        Outcome::NotBefore(next + 1)
    }

    #[inline(never)]
    fn backtrack(&self, haystack: &[u8], at: usize, memory: &mut Memory) -> Outcome {
        let credit =
            (at + self.allowance).saturating_sub(memory.debt).saturating_mul(1 << SIMULATION_COST);
        if let Some(simulation) = &self.simulation {
            let (end, steps) = simulation.try_at(haystack, at, credit);
            let wasted = steps.saturating_sub(end.flatten().map_or(0, |end| end - at));
            memory.debt = memory.debt.saturating_add(wasted >> SIMULATION_COST);
            match end {
                Some(Some(end)) => return Outcome::Found(at, end),
                Some(None) => return Outcome::NotBefore(at + 1),
                None => {}
            }
        }
        self.guard(haystack, at, memory)
    }

    #[inline(always)]
    fn guard(&self, haystack: &[u8], at: usize, memory: &mut Memory) -> Outcome {
        match (&self.simulation, self.aids.get()) {
            (Some(simulation), _) => {
                let doomed = memory.doomed.get_or_insert(Doomed::NONE);
                simulation.search(haystack, at, memory.goal == Goal::Any, doomed)
            }
            (None, Some(_)) => self.sweep_apart(haystack, at, memory),
            _ => self.sweep(None, haystack, at, memory),
        }
    }

    #[inline(never)]
    fn sweep_apart(&self, haystack: &[u8], at: usize, memory: &mut Memory) -> Outcome {
        self.sweep(Cpu::detect().zip(self.aids.get()), haystack, at, memory)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sweep(
        &self,
        aided: Aided<'_>,
        haystack: &[u8],
        from: usize,
        memory: &mut Memory,
    ) -> Outcome {
        // From inside a character, the next one would be read in a wrong context.
        if self.main.table.classes.cuts(haystack, from) {
            return Outcome::NotBefore(from + 1);
        }
        let mut end = NOWHERE;
        if memory.doomed.is_none() {
            let scan = self.scan(aided, self.sweep_start, haystack, from, memory);
            end = scan.end;
            if memory.goal == Goal::All && scan.reached.saturating_sub(end) > OVERSHOOT {
                memory.doomed = Some(Doomed::NONE);
            }
        }
        if memory.goal == Goal::All
            && let Some(mut doomed) = memory.doomed
        {
            // Lending a copy lets the optimiser see the goal, and leave all this out of firmware.
            let state = self.main.enter(self.main.table.width, self.sweep_start, haystack, from);
            end = doomed
                .scan(&self.main.table, true, state, haystack, from)
                .map_or(NOWHERE, |found| found.1);
            memory.doomed = Some(doomed).filter(|doomed| !doomed.states().is_empty());
        }
        if end == NOWHERE {
            return Outcome::NotBefore(haystack.len() + 1);
        }
        memory.is_dense = end <= from + OVERSHOOT;
        // Little of a long sweep is credited to tries, which would soon waste all of it again.
        memory.debt = memory.debt.saturating_add(end.saturating_sub(from + OVERSHOOT) / 8 * 7);
        // A text pattern that steps through bytes can match the empty word inside a character.
        if self.min_length == 0 && self.splits(haystack, end) {
            let earliest = memory.goal == Goal::Any;
            memory.goal = if earliest { Goal::First } else { memory.goal };
            return Outcome::NotBefore(if earliest { from } else { end + 1 });
        }
        if memory.goal == Goal::Any {
            return Outcome::Found(end, end);
        }
        Outcome::Found(self.main.backward(self.reverse_start, haystack, from, end).min(end), end)
    }
}
