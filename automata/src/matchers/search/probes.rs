//! Choosing probes: a few bytes that every match must hold.
//!
//! From some states, the next bytes of all paths are gathered into at most eight *strands*, each a
//! sequence of byte sets. The rarest offsets become probes.

use std::rc::Rc;

use regular_dfa_runtime::kernels::NibbleSet;
use regular_dfa_runtime::kernels::filter::{MAX_PROBE_OFFSET, MAX_PROBES};

use crate::conversions::closure::Closure;
use crate::conversions::utf8::byte_patterns;
use crate::models::dfa::Dfa;
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::{EDGE, SetIndex, SymbolSet};
use crate::support::gather::Gather;
use crate::{Context, Result};

const STRANDS: usize = 8;
/// With more paths than this, further offsets would tell little.
const MAX_THREADS: usize = 1_000;
/// The paths, summed over the offsets, after which strands end.
const EFFORT: usize = 200;
/// Estimated cycles for one probe of one byte, if it is a masked byte and if it is a set.
const PROBE_COST: (f64, f64) = (0.02, 0.06);
pub(super) const CANDIDATE_COST: f64 = 35.0;
/// For a pattern that can do without bytes outside ASCII: the share of haystacks that are full of
/// them, and how much rarer they are in the others.
const FOREIGN: (f64, f64) = (0.05, 0.01);
/// Text repeats itself, so few places are as rare as their bytes suggest. Chances get this power.
const CLUSTERING: f64 = 0.88;

/// Sequences of byte sets, all of one length, with one of which every path starts.
/// With them, the share of haystacks that are full of bytes outside ASCII.
pub(super) struct Strands(Vec<Vec<SymbolSet>>, f64);

impl Strands {
    fn depth(&self) -> usize {
        self.0.first().map_or(0, Vec::len)
    }

    /// The bytes that all start with.
    pub(super) fn prefix(&self) -> Vec<u8> {
        let common =
            |offset: usize| SymbolSet::union(self.0.iter().map(|strand| &strand[offset])).only();
        (0..self.depth()).map_while(common).map(|byte| byte as u8).gather()
    }

    /// The same strands, each after one of these bytes.
    pub(super) fn after(mut self, bytes: SymbolSet) -> Self {
        self.0.resize(self.0.len().max(1), Vec::new());
        for strand in &mut self.0 {
            strand.insert(0, bytes.clone());
            strand.truncate(MAX_PROBE_OFFSET + 1);
        }
        self
    }
}

/// The bytes that can come before a match of a minimal automaton that takes context.
pub(super) fn bytes_before(dfa: &Dfa) -> SymbolSet {
    let live = dfa
        .symbols(&dfa.edges(dfa.start()).map(|edge| edge.0).gather())
        .subtract(&SymbolSet::one(EDGE));
    let ascii = live.intersect(&SymbolSet::range(0, 0x7F));
    if live.is_ascii() { ascii } else { SymbolSet::union([&ascii, &SymbolSet::range(0x80, 0xFF)]) }
}

/// The share of a haystack's bytes that the ASCII symbols of a set have.
pub(super) fn share(symbols: &SymbolSet) -> f64 {
    symbols.iter().take_while(|&symbol| symbol < 0x80).map(|symbol| frequency(symbol as u8)).sum()
}

/// Sets with their offsets, such that one strand's bit passes them all.
#[derive(Clone, Default)]
pub(super) struct Probes {
    pub(super) sets: Vec<(NibbleSet, u8)>,
    /// Whether each set is a masked byte instead.
    pub(super) is_masked: bool,
    /// Estimated cycles a byte.
    pub(super) cost: f64,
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
        let is_native = nfa.letter_sets().all(|set| set.first() < Some(0x80));
        Self {
            nfa,
            closure: Closure::new(nfa),
            sets: SetIndex::default(),
            patterns: Vec::new(),
            is_native,
        }
    }

    /// The strands of the accepting paths from `states`, whose looks are taken to hold.
    pub(super) fn strands(&mut self, states: &[State], cx: &mut Context) -> Result<Strands> {
        let mut strands: Vec<(Vec<SymbolSet>, Vec<Thread>)> = Vec::new();
        let mut more = match self.threads(states, cx)? {
            Some(threads) => {
                strands.push((Vec::new(), threads));
                true
            }
            None => false,
        };
        let mut work = 0;
        while more && strands.first().is_some_and(|(sets, _)| sets.len() <= MAX_PROBE_OFFSET) {
            let mut spare = STRANDS - strands.len();
            for (sets, threads) in std::mem::take(&mut strands) {
                cx.charge(60 * threads.len())?;
                work += threads.len();
                more &=
                    threads.len() <= MAX_THREADS && (work <= EFFORT || sets.len() < MAX_PROBES.1);
                let branches = branch(threads, spare + 1, self.is_native);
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
        Ok(Strands(
            strands.into_iter().map(|(sets, _)| sets).gather(),
            if self.is_native { FOREIGN.0 } else { 1.0 },
        ))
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

/// Deals threads into at most `most` groups, keeping those with the same next bytes together. Where
/// bytes outside ASCII are rare, all those share one group.
fn branch(threads: Vec<Thread>, most: usize, is_native: bool) -> Vec<Vec<Thread>> {
    let is_foreign = |thread: &Thread| is_native && thread.bytes[thread.read].first() >= Some(0x80);
    let native = most - usize::from(most > 1 && threads.iter().any(is_foreign));
    let (mut known, mut groups) = (SetIndex::default(), vec![Vec::new(); most]);
    for thread in threads {
        let group = match is_foreign(&thread) {
            true => most - 1,
            false => known.number(&thread.bytes[thread.read]) % native,
        };
        groups[group].push(thread);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// A probe that could be chosen, and the chance that a byte passes it: for any strand, and then for
/// each.
type Choice = ((NibbleSet, u8), Vec<Chance>);

/// In a haystack that is mostly ASCII, and in one that is not.
type Chance = [f64; 2];

impl Probes {
    /// The cheaper of the best masked bytes and the best sets.
    pub(super) fn choose(Strands(strands, foreign): &Strands) -> Self {
        let (mut masked, mut sets): (Vec<Choice>, Vec<Choice>) = Default::default();
        let (mut known, mut tested) = (SetIndex::default(), Vec::new());
        let mut test = |bytes: &SymbolSet| {
            let number = known.number(bytes);
            if number == tested.len() {
                tested.push((nibbles(bytes), mask(bytes)));
            }
            tested[number]
        };
        for offset in 0..strands.first().map_or(0, Vec::len) {
            let ((_, any), (record, chance)) =
                test(&SymbolSet::union(strands.iter().map(|strand| &strand[offset])));
            masked.push(((record, offset as u8), vec![chance; 2]));
            let (mut set, mut chances) = ([0; 32], vec![any]);
            for (bit, strand) in strands.iter().enumerate() {
                let (mut masks, chance) = test(&strand[offset]).0;
                while masks != 0 {
                    set[masks.trailing_zeros() as usize] |= 1 << bit;
                    masks &= masks - 1;
                }
                chances.push(chance);
            }
            sets.push(((set, offset as u8), chances));
        }
        let (masked, sets) =
            (Self::best(masked, true, *foreign), Self::best(sets, false, *foreign));
        if masked.cost < sets.cost { masked } else { sets }
    }

    /// Adds the best probe again and again, and keeps as many as pay.
    fn best(mut choices: Vec<Choice>, is_masked: bool, foreign: f64) -> Self {
        let (most, each) =
            if is_masked { (MAX_PROBES.0, PROBE_COST.0) } else { (MAX_PROBES.1, PROBE_COST.1) };
        let (mut sets, mut kept): (Vec<(NibbleSet, u8)>, _) = (Vec::new(), (0, CANDIDATE_COST));
        let mut passing = [[1.0; 2]; STRANDS + 1];
        while sets.len() < most && each * ((sets.len() + 1) as f64) < kept.1 {
            let mut best: Option<(f64, usize, _)> = None;
            for (index, ((_, offset), chances)) in choices.iter().enumerate() {
                // Neighbouring bytes of real text go together, so a probe tells less beside another.
                let is_near = sets.iter().any(|(_, other)| other.abs_diff(*offset) == 1);
                let (mut next, mut chance) = (passing, 0.0);
                for (kind, weight) in [(0, 1.0 - foreign), (1, foreign)] {
                    let (mut strand, mut sum) = (0, 0.0);
                    while strand < chances.len() {
                        let own = chances[strand][kind];
                        next[strand][kind] *= if is_near { own * (1.5 - 0.5 * own) } else { own };
                        sum += if strand > 0 { next[strand][kind] } else { 0.0 };
                        strand += 1;
                    }
                    chance += weight * next[0][kind].min(sum).min(0.95).powf(CLUSTERING);
                }
                if best.is_none_or(|best| chance < best.0) {
                    best = Some((chance, index, next));
                }
            }
            let Some((chance, index, next)) = best else { break };
            sets.push(choices.remove(index).0);
            let cost = each * sets.len() as f64 + CANDIDATE_COST * chance;
            (passing, kept) = (next, if cost < kept.1 { (sets.len(), cost) } else { kept });
        }
        sets.truncate(kept.0);
        Self { sets, is_masked, cost: kept.1 }
    }
}

fn add(chance: &mut Chance, byte: u32) {
    let share = frequency(byte as u8);
    chance[0] = f64::min(chance[0] + if byte < 0x80 { share } else { FOREIGN.1 * share }, 1.0);
    chance[1] = f64::min(chance[1] + share, 1.0);
}

/// The bits in which some bytes differ, then one of them with those set; and the chance of a byte
/// that differs in no others.
fn mask(bytes: &SymbolSet) -> (NibbleSet, Chance) {
    let first = bytes.first().unwrap_or(0);
    let smear = |differing: u32| (differing + 1).next_power_of_two() - 1;
    let ignored = bytes
        .ranges()
        .iter()
        .fold(0, |bits, &[low, high]| bits | (low ^ first) | smear(low ^ high));
    let (mut record, mut chance, mut bits) = ([0; 32], [0.0; 2], ignored);
    (record[0], record[1]) = (ignored as u8, (first | ignored) as u8);
    loop {
        add(&mut chance, first ^ bits);
        if bits == 0 {
            return (record, chance);
        }
        bits = (bits - 1) & ignored;
    }
}

/// A bit for each low nibble of some bytes and then for each high one, and the chance that a byte
/// has one of each. The vector test passes all those.
fn nibbles(bytes: &SymbolSet) -> (u32, Chance) {
    let (mut masks, mut chance) = (0_u32, [0.0; 2]);
    for &[first, last] in bytes.ranges() {
        for byte in first..last + 1 {
            masks |= 1 << (byte % 16) | 1 << (16 + byte / 16);
        }
    }
    let mut high = masks >> 16;
    while high != 0 {
        let mut low = masks & 0xFFFF;
        while low != 0 {
            add(&mut chance, 16 * high.trailing_zeros() + low.trailing_zeros());
            low &= low - 1;
        }
        high &= high - 1;
    }
    (masks, [chance[0].min(0.9), chance[1].min(0.9)])
}

/// A rough share of a byte in a haystack in which it plays a part at all.
pub(super) fn frequency(byte: u8) -> f64 {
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
