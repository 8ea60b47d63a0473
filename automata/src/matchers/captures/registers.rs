//! Which register holds which slot of which thread.
//!
//! Threads that passed a slot at different places need a register each: a *version* of the slot.
//! Version 0 is the slot's own register, where it ends up, and a thread lists only its other
//! versions. Versions are renumbered after every move, in the order of the threads, so that equal
//! situations are equal states. Where no threads compete, a slot is written straight to its own
//! register.

use regular_dfa_format::captures::{FIRST_FREE, HERE, UNUSED};

use crate::models::nfa::{Nfa, Note, State};
use crate::support::flat::{Interner, List, NONE};
use crate::support::gather::Gather;

/// The version of a slot that was passed on the way to the symbol being read.
pub(super) const FRESH: u32 = NONE;

/// A state of the NFA, and pairs of a slot and its version, ascending, for those that are not 0.
pub(super) type Thread = (State, Vec<[u32; 2]>);

pub(super) struct Registers {
    /// Pairs of a slot and a version, in the order of their registers.
    pub(super) known: Interner,
    /// For each slot, the states from which a path accepts without passing it again.
    live: Vec<Box<[bool]>>,
}

impl Registers {
    pub(super) fn new(nfa: &Nfa) -> Self {
        let mut sources = vec![List::default(); nfa.states()];
        for (from, m) in nfa.all_moves() {
            sources[m.to as usize].push(from);
        }
        let (mut this, accepting) =
            (Self { known: Interner::new(), live: Vec::new() }, nfa.accepting().gather());
        for &note in &nfa.notes {
            let Note::Slot(slot) = note else { continue };
            this.live.resize(this.live.len().max(slot as usize + 1), Box::default());
            if !this.live[slot as usize].is_empty() {
                continue;
            }
            this.known.sequence(&[slot, 0]);
            let (mut live, mut stack) =
                (vec![false; nfa.states()].into_boxed_slice(), List::default());
            stack.extend(&accepting);
            while stack.len > 0 {
                stack.len -= 1;
                let state = stack.items[stack.len];
                if !live[state as usize] && nfa.note(state) != note {
                    live[state as usize] = true;
                    stack.extend(sources[state as usize].as_slice());
                }
            }
            this.live[slot as usize] = live;
        }
        this
    }

    /// The registers in use. Past 256, the numbers that were given out mean nothing.
    pub(super) fn count(&self) -> usize {
        usize::from(FIRST_FREE) + self.known.len()
    }

    fn register(&mut self, slot: u32, version: u32) -> u8 {
        if version == FRESH {
            HERE
        } else {
            FIRST_FREE.wrapping_add(self.known.sequence(&[slot, version]) as u8)
        }
    }

    /// Renumbers the versions of some threads, and gives the copies that make that true.
    pub(super) fn renumber(&mut self, threads: &mut [Thread]) -> Vec<[u8; 2]> {
        let mut slots = Vec::new();
        for (state, versions) in threads.iter_mut() {
            versions.retain(|&[slot, _]| self.live[slot as usize][*state as usize]);
            versions.iter().map(|pair| pair[0]).push_to(&mut slots);
        }
        slots.sort_unstable();
        slots.dedup();
        let mut copies = Vec::new();
        for slot in slots {
            let live = &self.live[slot as usize];
            let keeps_own = threads.iter().any(|(state, versions)| {
                live[*state as usize] && versions.iter().all(|pair| pair[0] != slot)
            });
            // The old version behind each new one.
            let mut olds = if keeps_own { vec![0] } else { Vec::new() };
            for (_, versions) in threads.iter_mut() {
                let Some(at) = versions.iter().position(|pair| pair[0] == slot) else { continue };
                let new =
                    olds.iter().position(|&old| old == versions[at][1]).unwrap_or_else(|| {
                        olds.push(versions[at][1]);
                        olds.len() - 1
                    });
                versions[at][1] = new as u32;
                if new == 0 {
                    versions.remove(at);
                }
            }
            let mut moves = Vec::new();
            for (new, old) in (0..).zip(olds).filter(|&(new, old)| new != old) {
                moves.push([self.register(slot, new), self.register(slot, old)]);
            }
            in_order(moves, &mut copies);
        }
        copies
    }
}

/// Appends copies that are meant to happen at once, so that none overwrites what another reads.
fn in_order(mut moves: Vec<[u8; 2]>, copies: &mut Vec<[u8; 2]>) {
    while !moves.is_empty() {
        match moves.iter().position(|&[to, _]| moves.iter().all(|&[_, from]| from != to)) {
            Some(free) => copies.push(moves.remove(free)),
            // Only cycles are left, and one is broken through a spare register.
            None => copies.push([UNUSED, std::mem::replace(&mut moves[0][1], UNUSED)]),
        }
    }
}
