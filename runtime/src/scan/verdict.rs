//! Reading a few symbols for a yes or a no. It sets nothing up, so it is faster than a scan where most tries end soon.

use crate::portable::steps;
use crate::portable::table::{DEAD, Table};

/// Whether a table, from `state` at an offset, accepts before it dies. `None` if it does neither within so many symbols
/// of the bytes, or has to ask a question. `width` is that of its cells.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn verdict<const BACKWARDS: bool>(
    table: &Table,
    width: u8,
    bytes: &[u8],
    mut state: u32,
    mut at: usize,
    mut symbols: usize,
) -> Option<bool> {
    while state > table.accepting {
        let (class, length) = if BACKWARDS {
            table.classes.before(bytes, at)
        } else {
            table.classes.after(bytes, at)
        };
        if length == 0 || symbols == 0 || state >= table.states {
            return None;
        }
        steps::count(1);
        state = table.next(width, state, class);
        (at, symbols) = (if BACKWARDS { at - length } else { at + length }, symbols - 1);
    }
    Some(state != DEAD)
}
