//! The bytes that every match holds from some point on.
//!
//! From some states, the next bytes of all paths are gathered into at most eight sequences of byte
//! sets.

use std::rc::Rc;

use regular_dfa_format::kernels::filter::{MAX_PROBE_OFFSET, MAX_PROBES};

use super::frequency::FOREIGN;
use crate::conversions::closure::Closure;
use crate::conversions::utf8::byte_patterns;
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::{SetIndex, SymbolSet};
use crate::support::gather::Gather;
use crate::{Context, Result};

pub(super) const SEQUENCES: usize = 8;
/// The last sequences are not spent on bytes outside ASCII, where those are rare.
const RESERVE: usize = 2;
/// With more paths than this, further offsets would tell little.
const MAX_THREADS: usize = 1_000;
/// The paths, summed over the offsets, after which sequences end.
const EFFORT: usize = 200;
/// Up to this length, sequences go on although some match is shorter.
const LOOK_PAST: usize = 4;

/// Sequences of byte sets, all of one length, with one of which every path starts.
pub(super) struct Sequences {
    /// Where a match can have ended, a sequence goes on with the set of all bytes.
    pub(super) sets: Vec<Vec<SymbolSet>>,
    /// How many sets come before any of those.
    pub(super) shortest: usize,
    /// The share of haystacks that are full of bytes outside ASCII.
    pub(super) foreign: f64,
}

impl Sequences {
    /// The bytes that all start with.
    pub(super) fn prefix(&self) -> Vec<u8> {
        let common = |offset: usize| {
            SymbolSet::union(self.sets.iter().map(|sequence| &sequence[offset])).only()
        };
        (0..self.shortest).map_while(common).map_vec(|byte| byte as u8)
    }

    /// The same, with one of some bytes in front.
    pub(super) fn after(mut self, bytes: &SymbolSet) -> Self {
        if self.sets.is_empty() {
            self.sets.push(Vec::new());
        }
        for sequence in &mut self.sets {
            sequence.truncate(MAX_PROBE_OFFSET);
            sequence.insert(0, bytes.clone());
        }
        Self { shortest: 1 + self.shortest.min(MAX_PROBE_OFFSET), ..self }
    }
}

/// A path that is part of the way through the bytes of a symbol.
#[derive(Clone)]
struct Thread {
    bytes: Rc<[SymbolSet]>,
    read: usize,
    to: State,
}

pub(super) struct Walker<'a> {
    nfa: &'a Nfa,
    closure: Closure,
    sets: SetIndex,
    /// The bytes of each of those sets.
    patterns: Vec<Vec<Rc<[SymbolSet]>>>,
    /// Whether every move can read ASCII.
    is_native: bool,
}

impl<'a> Walker<'a> {
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        let is_native = nfa.letter_sets().iter().all(|set| set.first() < Some(0x80));
        Self {
            nfa,
            closure: Closure::new(nfa),
            sets: SetIndex::default(),
            patterns: Vec::new(),
            is_native,
        }
    }

    /// The sequences of the accepting paths from `states`, whose looks are taken to hold.
    pub(super) fn sequences(&mut self, states: &[State], cx: &mut Context) -> Result<Sequences> {
        // Each has its paths, or `None` once one of them can have ended.
        let mut sequences: Vec<(Vec<SymbolSet>, Option<Vec<Thread>>)> = self
            .threads(states, cx)?
            .map(|threads| (Vec::new(), Some(threads)))
            .into_iter()
            .gather();
        let (mut length, mut shortest, mut work, mut more) = (0, 0, 0, true);
        while more && length <= MAX_PROBE_OFFSET && sequences.iter().any(|own| own.1.is_some()) {
            if sequences.iter().all(|own| own.1.is_some()) {
                shortest += 1;
            } else if length >= LOOK_PAST {
                break;
            }
            let mut spare = SEQUENCES - sequences.len();
            for (sets, threads) in std::mem::take(&mut sequences) {
                let Some(threads) = threads else {
                    sequences.push(([&sets[..], &[SymbolSet::range(0, 0xFF)]].concat(), None));
                    continue;
                };
                cx.charge(60 * threads.len())?;
                work += threads.len();
                more &= threads.len() <= MAX_THREADS && (work <= EFFORT || length < MAX_PROBES.1);
                let branches = branch(threads, spare + 1, self.is_native);
                spare -= branches.len().saturating_sub(1);
                for threads in branches {
                    let next =
                        SymbolSet::union(threads.iter().map(|thread| &thread.bytes[thread.read]));
                    sequences.push(([&sets[..], &[next]].concat(), self.step(threads, cx)?));
                }
            }
            length += 1;
        }
        let sets = sequences.into_iter().map_vec(|(sets, _)| sets);
        let shortest = if sets.is_empty() { 0 } else { shortest };
        Ok(Sequences { sets, shortest, foreign: if self.is_native { FOREIGN.0 } else { 1.0 } })
    }

    /// The paths one byte on, or `None` if a match can end there.
    fn step(&mut self, threads: Vec<Thread>, cx: &mut Context) -> Result<Option<Vec<Thread>>> {
        let (mut reached, mut inside) = (Vec::new(), Vec::new());
        for mut thread in threads {
            thread.read += 1;
            if thread.read == thread.bytes.len() {
                reached.push(thread.to)
            } else {
                inside.push(thread)
            }
        }
        let Some(mut next) = self.threads(&reached, cx)? else { return Ok(None) };
        inside.append(&mut next);
        Ok(Some(inside))
    }

    /// The paths that leave the closure of `states`, or `None` if a match can end there.
    fn threads(&mut self, states: &[State], cx: &mut Context) -> Result<Option<Vec<Thread>>> {
        let (nfa, mut threads) = (self.nfa, Vec::new());
        for &state in self.closure.of(states) {
            cx.charge(30)?;
            if nfa.tags[state as usize] != 0 {
                return Ok(None);
            }
            for (symbols, to) in nfa.letter_moves(state) {
                let set = self.sets.number(symbols);
                if set == self.patterns.len() {
                    self.patterns
                        .push(byte_patterns(nfa.unit, symbols).into_iter().map_vec(Rc::from));
                }
                for bytes in &self.patterns[set] {
                    threads.push(Thread { bytes: bytes.clone(), read: 0, to });
                }
            }
        }
        Ok(Some(threads))
    }
}

/// Deals threads into at most `most` groups, keeping those with the same next bytes together. Where
/// bytes outside ASCII are rare, all those share one group.
fn branch(threads: Vec<Thread>, most: usize, is_native: bool) -> Vec<Vec<Thread>> {
    let is_foreign = |thread: &Thread| is_native && thread.bytes[thread.read].first() >= Some(0x80);
    let native = most - usize::from(most > RESERVE && threads.iter().any(is_foreign));
    let (mut known, mut groups) = (SetIndex::default(), vec![Vec::new(); most]);
    for thread in threads {
        let group = match is_foreign(&thread) {
            true if native < most => native,
            true => 0,
            false => known.number(&thread.bytes[thread.read]) % native,
        };
        groups[group].push(thread);
    }
    groups.retain(|group| !group.is_empty());
    groups
}
