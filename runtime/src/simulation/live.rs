//! One step backwards.
//!
//! A state is *live* at a place if it can read the symbol there and go on to accept at the end of
//! the match. A set of states has a bit for each, in 32-bit words.

use regular_dfa_format::simulation::program::{
    ASK, COUNT, GREEDY, LAZY, LOOK, MATCH, SAVE, SPLIT, SYMBOL, Thread,
};

use super::program::{Program, Sides};

#[inline(always)]
pub(super) fn contains(set: &[u32], state: usize) -> bool {
    state / 32 < set.len() && set[state / 32] >> (state % 32) & 1 != 0
}

/// From the states that are live at a place, or `None` at the end of the match, to those that are
/// live one symbol of `class` earlier. Tells whether a match can start at the place itself.
///
/// `holds` answers the questions at that place. `leads_on` is working memory, a byte for each instruction.
#[inline]
pub(super) fn step_back(
    program: &Program,
    live: Option<&[u32]>,
    class: u8,
    sides: Sides,
    holds: impl Fn(u32) -> bool,
    leads_on: &mut [u8],
    earlier: &mut [u32],
) -> Option<bool> {
    let (is_end, live) = (live.is_none(), live.unwrap_or_default());
    let leads_on = leads_on.get_mut(..program.instructions.len())?;
    leads_on.fill(0);
    // The order of the instructions lets one round settle all but loops that can read nothing.
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for index in 0..leads_on.len() {
            let this = program.instruction(index as Thread)?;
            let from = |next: u16| (next as usize) < leads_on.len() && leads_on[next as usize] == 1;
            let does = match this.operation {
                SYMBOL => contains(live, index),
                GREEDY | LAZY => contains(live, index) || this.min == 0 && from(this.next),
                SPLIT => from(this.next) || from(this.other),
                LOOK => from(this.next) && program.holds(this.argument, sides),
                ASK => from(this.next) && holds(this.argument.into()),
                SAVE => from(this.next),
                operation => operation == MATCH && is_end,
            };
            has_changed |= core::mem::replace(&mut leads_on[index], does.into()) != does.into();
        }
    }
    earlier.fill(0);
    for mut thread in 0..leads_on.len() as Thread {
        let this = program.instruction(thread)?;
        let goes_on = (this.next as usize) < leads_on.len() && leads_on[this.next as usize] == 1;
        while this.may_read(thread) && program.has(this.argument, class) {
            let (state, next) = (this.state(thread), this.after_reading(thread));
            let is_live = match this.operation {
                SYMBOL => goes_on,
                _ => goes_on && this.may_leave(next) || contains(live, this.state(next)),
            };
            *earlier.get_mut(state / 32)? |= u32::from(is_live) << (state % 32);
            if next != thread + COUNT {
                break;
            }
            thread = next;
        }
    }
    Some(leads_on.get(program.entry as usize) == Some(&1))
}
