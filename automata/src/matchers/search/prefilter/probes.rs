//! Choosing probes: the rarest offsets of some sequences, by a rough model of text.

use regular_dfa_format::kernels::NibbleSet;
use regular_dfa_format::kernels::filter::{MASKED, MAX_PROBES, PROBES, RARE_BYTES, UNSEEN};

use super::frequency::{CANDIDATE_COST, FOREIGN, frequency, share};
use super::sequences::{SEQUENCES, Sequences};
use super::{SHARP, WEAK};
use crate::layout::Image;
use crate::models::symbols::{SetIndex, SymbolSet};
use crate::support::gather::{Gather, sorted_by};

/// Estimated cycles for one probe of one byte, if it is a masked byte and if it is a set.
const PROBE_COST: (f64, f64) = (0.02, 0.06);
/// Most blocks of a haystack have no byte with a share up to this.
const RARE: f64 = 0.007;
/// Text repeats itself, so few places are as rare as their bytes suggest. Chances get this power.
const CLUSTERING: f64 = 0.88;
/// How much cheaper probes must be to lie past the end of the shortest match. The last places of a
/// haystack are then tested one by one, which costs on a short one.
const PAST_THE_END: f64 = 1.5;

/// Sets with their offsets, such that one sequence's bit passes them all.
#[derive(Clone, PartialEq)]
pub(super) struct Probes {
    sets: Vec<(NibbleSet, u8)>,
    /// Whether each set is a masked byte instead.
    is_masked: bool,
    /// Whether a probe lies past the end of the shortest match.
    looks_past: bool,
    rare_bytes: Option<[u8; 4]>,
    /// Estimated cycles a byte.
    pub(super) cost: f64,
}

/// A probe that could be chosen, and the chance that a byte passes it: for any sequence, and then for
/// each.
type Choice = ((NibbleSet, u8), Vec<Chance>);

/// In a haystack that is mostly ASCII, and in one that is not.
type Chance = [f64; 2];

impl Probes {
    /// The cheapest for some sequences, if a false hit weighs `caution` times its cost.
    pub(super) fn choose(sequences: &Sequences, caution: f64) -> Self {
        let Sequences { sets, shortest, foreign } = sequences;
        let cut = sets.iter().map_vec(|sets| sets[..*shortest].to_vec());
        let within = Self::of(cut, *foreign, caution);
        if within.cost <= SHARP || sets.iter().all(|sets| sets.len() == *shortest) {
            return within;
        }
        let past = Self { looks_past: true, ..Self::of(sets.clone(), *foreign, caution) };
        if !past.is_masked && PAST_THE_END * past.cost < within.cost { past } else { within }
    }

    /// A long pattern with a tiny alphabet, such as that of DNA, is meant for text in it. Where no
    /// probes would pay there, they are chosen for other text, and are taken to pay barely.
    fn of(sequences: Vec<Vec<SymbolSet>>, foreign: f64, caution: f64) -> Self {
        let (sequences, none) = (&sharpened(sequences), &SymbolSet::of([]));
        let all =
            SymbolSet::union(sequences.iter().flatten()).intersect(&SymbolSet::range(0, 0x7F));
        let letters = SymbolSet::of(all.iter().map(|byte| byte | 0x20)).len();
        let is_tiny = (1..=5).contains(&letters) && sequences[0].len() >= 6.max(letters + 3);
        let own = Self::among(sequences, if is_tiny { &all } else { none }, foreign, caution);
        if !is_tiny || own.cost < WEAK {
            return own;
        }
        let other = Self::among(sequences, none, foreign, caution);
        Self { cost: other.cost.max(0.9 * WEAK), ..other }
    }

    /// The cheaper of the best masked bytes and the best sets, in text where some bytes are `common`.
    fn among(sequences: &[Vec<SymbolSet>], common: &SymbolSet, foreign: f64, caution: f64) -> Self {
        let (mut masked, mut sets): (Vec<Choice>, Vec<Choice>) = Default::default();
        let (mut known, mut tested) = (SetIndex::default(), Vec::new());
        let mut test = |bytes: &SymbolSet| {
            let number = known.number(bytes);
            if number == tested.len() {
                tested.push((nibbles(bytes, common), mask(bytes, common)));
            }
            tested[number]
        };
        for offset in 0..sequences.first().map_or(0, Vec::len) {
            let ((_, any), (record, chance)) =
                test(&SymbolSet::union(sequences.iter().map(|sequence| &sequence[offset])));
            masked.push(((record, offset as u8), vec![chance; 2]));
            let (mut set, mut chances) = ([0; 32], vec![any]);
            for (bit, sequence) in sequences.iter().enumerate() {
                let (mut masks, chance) = test(&sequence[offset]).0;
                while masks != 0 {
                    set[masks.trailing_zeros() as usize] |= 1 << bit;
                    masks &= masks - 1;
                }
                chances.push(chance);
            }
            sets.push(((set, offset as u8), chances));
        }
        let (masked, sets) =
            (Self::best(masked, true, foreign, caution), Self::best(sets, false, foreign, caution));
        let best = if masked.cost < sets.cost { masked } else { sets };
        // The kernel reads no further than the last probe does.
        let reach = best.sets.iter().map_max(|probe| probe.1).filter(|_| !best.is_masked);
        Self { rare_bytes: reach.and_then(|reach| rare_bytes(sequences, reach)), ..best }
    }

    pub(super) fn write(&self, image: &mut Image) {
        let mut records = Vec::new();
        for (set, offset) in sorted_by(&self.sets, &|probe| !u32::from(probe.1)) {
            records.extend_from_slice(&set);
            records.push(offset);
        }
        image.put(PROBES, &records);
        self.rare_bytes.iter().for_each(|record| image.put(RARE_BYTES, record));
        image.set(MASKED, self.is_masked);
        image.set(UNSEEN, records.get(32).filter(|_| self.looks_past).copied().unwrap_or(0));
    }

    /// Adds the best probe again and again, and keeps as many as pay.
    fn best(mut choices: Vec<Choice>, is_masked: bool, foreign: f64, caution: f64) -> Self {
        let (most, each) =
            if is_masked { (MAX_PROBES.0, PROBE_COST.0) } else { (MAX_PROBES.1, PROBE_COST.1) };
        let mut sets: Vec<(NibbleSet, u8)> = Vec::new();
        // How many to keep, and the chance that a place passes those.
        let mut kept = (0, 1.0);
        let cost = |(count, chance): (usize, f64), caution: f64| {
            each * count as f64 + caution * CANDIDATE_COST * chance
        };
        let mut passing = [[1.0; 2]; SEQUENCES + 1];
        while sets.len() < most && cost((sets.len() + 1, 0.0), caution) < cost(kept, caution) {
            let mut best: Option<(f64, usize, _)> = None;
            for (index, ((_, offset), chances)) in choices.iter().enumerate() {
                // Neighbouring bytes of real text go together, so a probe tells less beside another.
                let is_near = sets.iter().any(|(_, other)| other.abs_diff(*offset) == 1);
                let (mut next, mut chance) = (passing, 0.0);
                for (kind, weight) in [(0, 1.0 - foreign), (1, foreign)] {
                    let (mut sequence, mut sum) = (0, 0.0);
                    while sequence < chances.len() {
                        let own = chances[sequence][kind];
                        next[sequence][kind] *= if is_near { own * (1.5 - 0.5 * own) } else { own };
                        sum += if sequence > 0 { next[sequence][kind] } else { 0.0 };
                        sequence += 1;
                    }
                    chance += weight * next[0][kind].min(sum).min(0.95).powf(CLUSTERING);
                }
                if best.is_none_or(|best| chance < best.0) {
                    best = Some((chance, index, next));
                }
            }
            let Some((chance, index, next)) = best else { break };
            sets.push(choices.remove(index).0);
            passing = next;
            if cost((sets.len(), chance), caution) < cost(kept, caution) {
                kept = (sets.len(), chance);
            }
        }
        sets.truncate(kept.0);
        Self { sets, is_masked, looks_past: false, rare_bytes: None, cost: cost(kept, 1.0) }
    }
}

/// The rarest offset up to `reach` that has one or two bytes: those, the offset, and whether they are rare.
fn rare_bytes(sequences: &[Vec<SymbolSet>], reach: u8) -> Option<[u8; 4]> {
    let at = |offset: u8| {
        let bytes =
            SymbolSet::union(sequences.iter().map(|sequence| &sequence[usize::from(offset)]));
        let is_rare = u8::from(share(&bytes) <= RARE);
        let record = [bytes.first()? as u8, bytes.ranges().last()?[1] as u8, offset, is_rare];
        (bytes.len() <= 2 && bytes.is_ascii()).then(|| (share(&bytes), record))
    };
    (0..reach + 1).filter_map(at).least_by(|own| own.0).map(|rarest| rarest.1)
}

/// A probe passes every byte that has the nibbles of some in its set, so `[%|]` passes `,` and `u`.
/// Where that matters, a spare sequence takes a part of the set.
fn sharpened(mut sequences: Vec<Vec<SymbolSet>>) -> Vec<Vec<SymbolSet>> {
    let is_blurred = |set: &SymbolSet| {
        set.ranges().len() > 1
            && set.len() <= SEQUENCES
            && set.is_ascii()
            && nibbles(set, &SymbolSet::of([])).1[0] > 2.0 * share(set)
    };
    let mut index = 0;
    while index < sequences.len() && sequences.len() < SEQUENCES {
        let Some(offset) = sequences[index].iter().position(is_blurred) else {
            index += 1;
            continue;
        };
        let (mut twin, first) =
            (sequences[index].clone(), sequences[index][offset].first().unwrap_or(0));
        let row = SymbolSet::range(first & !15, first | 15);
        (sequences[index][offset], twin[offset]) =
            (twin[offset].intersect(&row), twin[offset].subtract(&row));
        sequences.push(twin);
    }
    sequences
}

fn add(chance: &mut Chance, byte: u32, common: &SymbolSet) {
    let share =
        if !common.is_empty() && common.contains(byte) { 0.25 } else { frequency(byte as u8) };
    chance[0] = f64::min(chance[0] + if byte < 0x80 { share } else { FOREIGN.1 * share }, 1.0);
    chance[1] = f64::min(chance[1] + share, 1.0);
}

/// The bits in which some bytes differ, then one of them with those set; and the chance of a byte
/// that differs in no others.
fn mask(bytes: &SymbolSet, common: &SymbolSet) -> (NibbleSet, Chance) {
    let first = bytes.first().unwrap_or(0);
    let smear = |differing: u32| (differing + 1).next_power_of_two() - 1;
    let ignored = bytes
        .ranges()
        .iter()
        .fold(0, |bits, &[low, high]| bits | (low ^ first) | smear(low ^ high));
    let (mut record, mut chance, mut bits) = ([0; 32], [0.0; 2], ignored);
    (record[0], record[1]) = (ignored as u8, (first | ignored) as u8);
    loop {
        add(&mut chance, first ^ bits, common);
        if bits == 0 {
            // A blurred byte says nothing of its sequence, and tends to pass along with its neighbours.
            let doubt = if ignored | 0x20 == 0x20 { 1.0 } else { 2.0 };
            return (record, [f64::min(doubt * chance[0], 1.0), f64::min(doubt * chance[1], 1.0)]);
        }
        bits = (bits - 1) & ignored;
    }
}

/// A bit for each low nibble of some bytes and then for each high one, and the chance that a byte
/// has one of each. The vector test passes all those.
fn nibbles(bytes: &SymbolSet, common: &SymbolSet) -> (u32, Chance) {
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
            add(&mut chance, 16 * high.trailing_zeros() + low.trailing_zeros(), common);
            low &= low - 1;
        }
        high &= high - 1;
    }
    (masks, [chance[0].min(0.9), chance[1].min(0.9)])
}
