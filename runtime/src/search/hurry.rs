//! The forward scan on targets with vectors. It gives what [`Automaton::forward`] does.
//!
//! Most scans are a few bytes long, so the loop holds only what each step needs, and all else is a
//! call.

#[cfg(doc)]
use super::automaton::Automaton;
use super::automaton::{NOWHERE, Scan};
use super::program::SearchProgram;
use crate::kernels::runs::Pace;
use crate::kernels::vector::Cpu;
use crate::portable::classes::MULTIBYTE;
use crate::portable::steps;

/// Takes the start state with the last state to stop in, and the offset.
pub(super) type Hurry = fn(Cpu, &SearchProgram, &[u8], (u32, u32), usize) -> Scan;

#[inline]
pub(super) const fn choose(width: u8) -> Hurry {
    match width {
        1 => scan::<1>,
        2 => scan::<2>,
        _ => scan::<4>,
    }
}

#[inline(never)]
fn scan<const WIDTH: u8>(
    cpu: Cpu,
    program: &SearchProgram,
    haystack: &[u8],
    (start, stop): (u32, u32),
    from: usize,
) -> Scan {
    let state = program.main.enter(WIDTH, start, haystack, from);
    let chained = program.aids.get().and_then(|aids| aids.chain.follow(state, haystack, from));
    let (state, at) = chained.unwrap_or((state, from));
    let scan = step::<WIDTH, false>(cpu, program, haystack, (state, stop), (at, NOWHERE));
    steps::count(1 + scan.reached.saturating_sub(from));
    scan
}

/// Goes on from a byte that needs decoding, since more are likely to follow.
#[inline(never)]
fn step_wide<const WIDTH: u8>(
    cpu: Cpu,
    program: &SearchProgram,
    haystack: &[u8],
    states: (u32, u32),
    offsets: (usize, usize),
) -> Scan {
    step::<WIDTH, true>(cpu, program, haystack, states, offsets)
}

#[inline(always)]
fn step<const WIDTH: u8, const WIDE: bool>(
    cpu: Cpu,
    program: &SearchProgram,
    haystack: &[u8],
    (mut state, stop): (u32, u32),
    (mut at, mut end): (usize, usize),
) -> Scan {
    let (table, mut pace) = (&program.main.table, Pace::new(at));
    let classes = table.classes.quick();
    while let Some(&byte) = haystack.get(at) {
        let (class, length) = match classes[usize::from(byte)] {
            MULTIBYTE if WIDE => table.classes.at(haystack, at, byte),
            MULTIBYTE => {
                return step_wide::<WIDTH>(cpu, program, haystack, (state, stop), (at, end));
            }
            class => (class, 1),
        };
        let next = table.next(WIDTH, state, class);
        end = core::hint::select_unpredictable(table.accepts(next), at, end);
        if next <= stop {
            return Scan { end, reached: at, previous: state, last: next };
        }
        (state, at) = (next, at + length);
        // In an alphabet outside ASCII, most runs would be empty.
        if length == 1
            && let Some(aids) = program.aids.get()
            && let Some((after, accepts)) = aids.runs.skip(cpu, state, haystack, at, &mut pace)
        {
            end = core::hint::select_unpredictable(
                accepts & (after > at),
                after.wrapping_sub(1),
                end,
            );
            at = after;
        }
    }
    let last = table.next(WIDTH, state, table.classes.edge);
    Scan { end: if table.accepts(last) { at } else { end }, reached: at, previous: state, last }
}
