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
use crate::kernels::walk;
use crate::portable::classes::{Classes, DECODER, MULTIBYTE};
use crate::portable::steps;

/// The bytes after which a sweep looks for a run.
const STRETCH: usize = 128;

/// Takes the start state with the last state to stop in, the offset, and whether a match is
/// likely to be far off.
pub(super) type Hurry = fn(Cpu, &SearchProgram, &[u8], (u32, u32), usize, bool) -> Scan;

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
    is_far: bool,
) -> Scan {
    let state = program.main.enter(WIDTH, start, haystack, from);
    let chained = match program.aids.get() {
        _ if is_far => Some(cruise::<WIDTH>(cpu, program, haystack, state, from)),
        aids => aids.and_then(|aids| aids.chain.follow(state, haystack, from)),
    };
    let (state, at) = chained.unwrap_or((state, from));
    let scan = step::<WIDTH, false>(cpu, program, haystack, (state, stop), (at, NOWHERE));
    steps::count(1 + scan.reached.saturating_sub(from));
    scan
}

/// The state and the offset just before a sweep first accepts or dies. Most of a sweep is spent
/// here, so it looks for a run only now and then.
#[inline(never)]
fn cruise<const WIDTH: u8>(
    cpu: Cpu,
    program: &SearchProgram,
    haystack: &[u8],
    mut state: u32,
    mut at: usize,
) -> (u32, usize) {
    let table = &program.main.table;
    let classes = table.classes.quick();
    while at < haystack.len() {
        let near = haystack.get(..at + STRETCH).unwrap_or(haystack);
        while let Some(&byte) = near.get(at) {
            let (class, length) = match classes[usize::from(byte)] {
                MULTIBYTE => wide(&table.classes, haystack, at, byte),
                class => (class, 1),
            };
            match table.next(WIDTH, state, class) {
                next if next <= table.accepting => return (state, at),
                next => (state, at) = (next, at + length),
            }
        }
        if let Some(rest @ [0xC2..0xE0, ..]) = haystack.get(at..) {
            let read;
            (state, read) = walk::blocks::<WIDTH>(table, state, rest, table.accepting);
            at += read;
        }
        let run = program
            .aids
            .get()
            .and_then(|aids| aids.runs.skip(cpu, state, haystack, at, &mut Pace::new(0)));
        match run {
            Some((after, false)) => at = after,
            Some((after, true)) if after > at => break,
            _ => {}
        }
    }
    (state, at)
}

/// Like [`Classes::at`], without a call for most of what East Asian text has.
#[inline(always)]
fn wide(classes: &Classes, haystack: &[u8], at: usize, byte: u8) -> (u8, usize) {
    match haystack.get(at..) {
        Some(&[0xE1..=0xEC | 0xEE | 0xEF, second @ 0x80..0xC0, third @ 0x80..0xC0, ..])
            if classes.form == DECODER =>
        {
            let code =
                u32::from(byte % 16) << 12 | u32::from(second % 64) << 6 | u32::from(third % 64);
            (classes.of_code_point(code), 3)
        }
        _ => classes.at(haystack, at, byte),
    }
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
            MULTIBYTE if WIDE => wide(&table.classes, haystack, at, byte),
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
