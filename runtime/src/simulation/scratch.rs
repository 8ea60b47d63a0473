//! Working memory on the stack, in proportion to the states of a program.

use regular_dfa_format::simulation::program::MAX_STATES;

/// The instance of a generic function for the least power of two that holds so many states. It is
/// chosen during const evaluation, so that a binary has only that one.
macro_rules! with_room_for {
    ($states:expr, $function:ident) => {
        match $states {
            ..=64 => $function::<64>,
            65..=128 => $function::<128>,
            129..=256 => $function::<256>,
            257..=512 => $function::<512>,
            513..=1024 => $function::<1024>,
            1025..=2048 => $function::<{ $crate::simulation::scratch::within_most(2048) }>,
            2049..=4096 => $function::<{ $crate::simulation::scratch::within_most(4096) }>,
            4097..=8192 => $function::<{ $crate::simulation::scratch::within_most(8192) }>,
            8193..=16384 => $function::<{ $crate::simulation::scratch::within_most(16384) }>,
            _ => $function::<{ $crate::simulation::scratch::MOST_ROOM }>,
        }
    };
}

pub(super) use with_room_for;

/// A 16-bit target has no type of more than 32 KiB, and a state takes up to 16 bytes of one.
pub(super) const MOST_ROOM: usize = if usize::BITS > 16 { MAX_STATES + 64 } else { 1024 };

pub(super) const fn within_most(room: usize) -> usize {
    if room < MOST_ROOM { room } else { MOST_ROOM }
}

/// Lends two bytes for each state, and some words, all 0.
pub(crate) type Scratch = fn(&mut dyn FnMut(&mut [u32], &mut [u8]));

/// With four words for each state.
#[inline]
pub(crate) const fn scratch(states: usize) -> Scratch {
    with_room_for!(states, lend)
}

/// With as many words as mostly do. A large program would take far longer to clear all than to use these.
#[inline]
pub(super) const fn small_scratch(states: usize) -> Scratch {
    if states <= FEW_WORDS / 4 { scratch(states) } else { with_room_for!(states, lend_few) }
}

const FEW_WORDS: usize = 4096;

#[inline(never)]
fn lend<const N: usize>(work: &mut dyn FnMut(&mut [u32], &mut [u8])) {
    work([[0; 4]; N].as_flattened_mut(), [[0; 2]; N].as_flattened_mut());
}

#[inline(never)]
fn lend_few<const N: usize>(work: &mut dyn FnMut(&mut [u32], &mut [u8])) {
    work(&mut [0; FEW_WORDS], [[0; 2]; N].as_flattened_mut());
}
