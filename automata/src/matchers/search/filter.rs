//! Choosing a searcher's filter: a few bytes that every match must hold.
//!
//! A *cut* is a state on every accepting path. From the start, and from other cuts, the next bytes
//! of all paths are gathered into at most eight *strands*, each a sequence of byte sets. The
//! rarest offsets become probes, and the cut whose probes cost the least per byte wins.

use std::rc::Rc;

use regular_dfa_runtime::kernels::NibbleSet;
use regular_dfa_runtime::kernels::filter::MAX_PROBE_OFFSET;

use crate::conversions::closure::Closure;
use crate::conversions::utf8::byte_patterns;
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::{SetIndex, SymbolSet, Unit};
use crate::support::flat::{NONE, filled};
use crate::support::gather::Gather;
use crate::{Context, Result};

const STRANDS: usize = 8;
const MAX_PROBES: usize = 8;
/// Cuts tried at each end of the pattern.
const CUTS: usize = 6;
/// With more paths than this, further offsets would tell little.
const MAX_THREADS: usize = 1_000;
/// Estimated cycles for one probe of one byte, and for one candidate.
const PROBE_COST: f64 = 0.06;
const CANDIDATE_COST: f64 = 30.0;

/// What every match holds.
#[derive(Default)]
pub struct Filter {
    /// The bytes that it starts with.
    pub prefix: Vec<u8>,
    /// Whether those are all of it, and not none.
    pub is_literal: bool,
    /// At some place in it, one strand's bit passes each of these sets at its offset.
    pub probes: Vec<(NibbleSet, u8)>,
    /// The bytes that can come before that place.
    pub lead_in: Option<SymbolSet>,
}

/// The cheapest filter for the matches of `nfa`, whose looks are taken to hold.
pub fn choose(nfa: &Nfa, cx: &mut Context) -> Result<Filter> {
    cx.charge(40 * nfa.size())?;
    let mut walker =
        Walker { nfa, closure: Closure::new(nfa), sets: SetIndex::default(), patterns: Vec::new() };
    let strands = walker.strands(&nfa.starts, cx)?;
    let common =
        |offset: usize| SymbolSet::union(strands.iter().map(|strand| &strand[offset])).only();
    let depth = strands.first().map_or(0, Vec::len);
    let prefix: Vec<u8> = (0..depth).map_while(common).map(|byte| byte as u8).gather();
    let (mut best, probes) = choose_probes(&strands);
    let is_literal = is_one_word(nfa, &prefix);
    let mut filter = Filter { prefix, is_literal, probes, lead_in: None };

    let (cuts, labels) = cuts(nfa);
    for (index, &(state, before)) in cuts.iter().enumerate() {
        if is_literal
            || before == 0
            || (CUTS..cuts.len().saturating_sub(CUTS)).contains(&index)
            || best < 4.0 * PROBE_COST
        {
            continue;
        }
        let (cost, probes) = choose_probes(&walker.strands(&[state], cx)?);
        // Backing up, and trying each place on the way, makes a candidate dearer.
        if 2.0 * cost < best {
            let symbols = SymbolSet::union(&labels[..before]);
            let lead_in = SymbolSet::union(byte_patterns(nfa.unit, &symbols).iter().flatten());
            (best, filter.probes, filter.lead_in) = (2.0 * cost, probes, Some(lead_in));
        }
    }
    Ok(filter)
}

/// Whether the automaton is one accepting path that reads exactly `prefix`.
fn is_one_word(nfa: &Nfa, prefix: &[u8]) -> bool {
    let path = accepting_path(nfa);
    let mut length = 0;
    for (step, &state) in path.iter().enumerate() {
        if nfa.starts.len() > 1
            || nfa.moves[state as usize].len() != usize::from(step + 1 < path.len())
        {
            return false;
        }
        for (symbols, _) in nfa.letter_moves(state) {
            length += match (symbols.only().and_then(char::from_u32), nfa.unit) {
                (None, _) => return false,
                (Some(c), Unit::Text) => c.len_utf8(),
                (Some(_), Unit::Bytes) => 1,
            };
        }
    }
    length > 0 && length == prefix.len()
}

/// The cuts in order, each with how many of the returned labels can be read
/// before its first visit.
///
/// It walks one accepting path and explores all that branches off. A state of the path is a cut
/// when nothing explored so far leads past it.
fn cuts(nfa: &Nfa) -> (Vec<(State, usize)>, Vec<SymbolSet>) {
    let path = accepting_path(nfa);
    let mut position = filled(NONE, nfa.states());
    for (index, &state) in (0..).zip(&path) {
        position[state as usize] = index;
    }
    let mut seen = vec![false; nfa.states()];
    let (mut cuts, mut labels, mut farthest) = (Vec::new(), SetIndex::default(), 0);
    let mut reached = nfa.starts.clone();
    for (index, &state) in (0..).zip(&path) {
        let explore = |state: State, reached: &mut Vec<State>, labels: &mut SetIndex| {
            for (symbols, _) in nfa.letter_moves(state) {
                labels.number(symbols);
            }
            nfa.moves[state as usize].iter().map(|m| m.to).push_to(reached);
            if nfa.tags[state as usize] == 0 { 0 } else { NONE }
        };
        while let Some(next) = reached.pop() {
            if position[next as usize] != NONE {
                farthest = farthest.max(position[next as usize]);
            } else if !std::mem::replace(&mut seen[next as usize], true) {
                farthest = farthest.max(explore(next, &mut reached, &mut labels));
            }
        }
        if farthest <= index {
            cuts.push((state, labels.sets.len()));
        }
        farthest = farthest.max(explore(state, &mut reached, &mut labels));
    }
    (cuts, labels.sets)
}

/// The states of a shortest accepting path, or none.
fn accepting_path(nfa: &Nfa) -> Vec<State> {
    let mut parent = filled(NONE, nfa.states());
    for &start in nfa.starts.iter() {
        parent[start as usize] = start;
    }
    let (mut queue, mut next) = (nfa.starts.clone(), 0);
    while let Some(&state) = queue.get(next) {
        next += 1;
        if nfa.tags[state as usize] != 0 {
            let back =
                |&state: &State| Some(parent[state as usize]).filter(|&parent| parent != state);
            let mut path: Vec<State> = std::iter::successors(Some(state), back).gather();
            path.reverse();
            return path;
        }
        for m in &nfa.moves[state as usize] {
            if parent[m.to as usize] == NONE {
                parent[m.to as usize] = state;
                queue.push(m.to);
            }
        }
    }
    Vec::new()
}

/// A path that is part of the way through the bytes of a symbol.
#[derive(Clone)]
struct Thread {
    bytes: Rc<[SymbolSet]>,
    read: usize,
    to: State,
}

struct Walker<'a> {
    nfa: &'a Nfa,
    closure: Closure,
    sets: SetIndex,
    /// The bytes of each of those sets.
    patterns: Vec<Vec<Rc<[SymbolSet]>>>,
}

impl Walker<'_> {
    /// Strands of one length, such that every accepting path from `states` starts with one.
    fn strands(&mut self, states: &[State], cx: &mut Context) -> Result<Vec<Vec<SymbolSet>>> {
        let mut strands: Vec<(Vec<SymbolSet>, Vec<Thread>)> = Vec::new();
        let mut more = match self.threads(states, cx)? {
            Some(threads) => {
                strands.push((Vec::new(), threads));
                true
            }
            None => false,
        };
        while more && strands.first().is_some_and(|(sets, _)| sets.len() <= MAX_PROBE_OFFSET) {
            let mut spare = STRANDS - strands.len();
            for (sets, threads) in std::mem::take(&mut strands) {
                cx.charge(60 * threads.len())?;
                more &= threads.len() <= MAX_THREADS;
                let branches = branch(threads, spare + 1);
                spare -= branches.len().saturating_sub(1);
                for threads in branches {
                    let next =
                        SymbolSet::union(threads.iter().map(|thread| &thread.bytes[thread.read]));
                    let (ended, mut inside): (Vec<_>, Vec<_>) = threads
                        .into_iter()
                        .partition(|thread| thread.read + 1 == thread.bytes.len());
                    for thread in inside.iter_mut() {
                        thread.read += 1;
                    }
                    let targets: Vec<State> = ended.iter().map(|thread| thread.to).gather();
                    match self.threads(&targets, cx)? {
                        Some(threads) => inside.extend(threads),
                        None => more = false,
                    }
                    strands.push(([&sets[..], &[next]].concat(), inside));
                }
            }
        }
        Ok(strands.into_iter().map(|(sets, _)| sets).gather())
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
                        .push(byte_patterns(nfa.unit, symbols).into_iter().map(Rc::from).gather());
                }
                for bytes in &self.patterns[set] {
                    threads.push(Thread { bytes: bytes.clone(), read: 0, to });
                }
            }
        }
        Ok(Some(threads))
    }
}

/// Deals threads into at most `most` groups, keeping those with the same next bytes together.
fn branch(threads: Vec<Thread>, most: usize) -> Vec<Vec<Thread>> {
    let (mut known, mut groups) = (SetIndex::default(), vec![Vec::new(); most]);
    for thread in threads {
        groups[known.number(&thread.bytes[thread.read]) % most].push(thread);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// The estimated cycles a byte, and the probes: the best one is added for as long as it pays.
fn choose_probes(strands: &[Vec<SymbolSet>]) -> (f64, Vec<(NibbleSet, u8)>) {
    let depth = strands.first().map_or(0, Vec::len);
    let mut offsets: Vec<(NibbleSet, u8, Vec<f64>)> = Vec::new();
    for offset in 0..depth {
        let mut set = [0; 32];
        let chances = strands.iter().enumerate().map(|(bit, strand)| {
            for byte in strand[offset].iter() {
                set[byte as usize % 16] |= 1 << bit;
                set[16 + byte as usize / 16] |= 1 << bit;
            }
            // The vector test passes every pair of the nibbles that occur, so those all count.
            let has = |index: u8| set[usize::from(index)] >> bit & 1 != 0;
            let row = |high: u8| {
                (0..16).filter(|&low| has(low)).map(move |low| frequency(high << 4 | low))
            };
            (0..16).filter(|&high| has(16 + high)).flat_map(row).sum::<f64>().min(0.9)
        });
        let chances = chances.gather();
        offsets.push((set, offset as u8, chances));
    }
    let (mut passing, mut cost) = (vec![1.0; strands.len()], CANDIDATE_COST);
    let mut probes: Vec<(NibbleSet, u8)> = Vec::new();
    while probes.len() < MAX_PROBES {
        let with = |(_, offset, chances): &(NibbleSet, u8, Vec<f64>)| {
            // Neighbouring bytes of real text go together, so a probe tells less beside another.
            let near = probes.iter().any(|(_, other)| other.abs_diff(*offset) == 1);
            let adjusted = |chance: f64| if near { chance * (1.5 - 0.5 * chance) } else { chance };
            passing.iter().zip(chances).map(|(p, &chance)| p * adjusted(chance)).gather()
        };
        let options =
            offsets.iter().map(with).map(|passing| (passing.iter().sum::<f64>(), passing));
        let Some((index, (chance, next))) =
            options.enumerate().min_by(|a, b| a.1.0.total_cmp(&b.1.0))
        else {
            break;
        };
        let next_cost = PROBE_COST * (probes.len() + 1) as f64 + CANDIDATE_COST * chance.min(0.95);
        if next_cost >= cost {
            break;
        }
        let (set, offset, _) = offsets.remove(index);
        probes.push((set, offset));
        (passing, cost) = (next, next_cost);
    }
    (cost, probes)
}

/// A rough share of a byte in a haystack in which it plays a part at all.
fn frequency(byte: u8) -> f64 {
    match byte {
        b' ' => 0.15,
        b'e' | b't' => 0.08,
        b'a' | b'o' | b'i' | b'n' | b's' | b'h' | b'r' => 0.05,
        b'd' | b'l' | b'u' | b'c' | b'm' => 0.025,
        b'v' | b'k' => 0.007,
        b'j' | b'q' | b'x' | b'z' => 0.002,
        b'a'..=b'z' | b'\n' | b'\r' | b',' | b'.' | b'"' | 0 => 0.015,
        b'0'..=b'9' | b'-' | b'\'' | b'_' | b'/' | b':' | b'\t' => 0.005,
        b'!'..=b'~' => 0.003,
        // In the two-byte alphabets, small letters tend to end in these and capitals in the others.
        0x80..=0x8F | 0xB0..=0xBF => 0.025,
        0x90..=0xAF => 0.006,
        0xC3 | 0xCE..=0xD1 | 0xD7..=0xD9 | 0xE0..=0xED => 0.2,
        _ => 0.001,
    }
}
