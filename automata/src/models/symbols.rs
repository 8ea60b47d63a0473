//! Symbols and sets of them.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use crate::support::flat::mix;
use crate::support::gather::{Gather, sorted_by};

/// A symbol for a byte that is not part of a character.
pub const INVALID: u32 = 0x11_0000;
/// A symbol for either end of the haystack.
pub const EDGE: u32 = 0x11_0001;
/// A symbol that follows the last one of a match.
pub const END: u32 = EDGE + 1;
/// The symbols for the answer to a question.
pub const NO: u32 = EDGE + 2;
/// See [`NO`].
pub const YES: u32 = EDGE + 3;
/// A symbol that marks a place in a word. Looks see through it.
pub const MARK: u32 = EDGE + 4;

/// What a symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A Unicode scalar value.
    Text,
    /// A byte.
    Bytes,
}

impl Unit {
    /// Every symbol.
    pub fn universe(self) -> SymbolSet {
        match self {
            Self::Text => SymbolSet::from_ranges(vec![[0, 0xD7FF], [0xE000, 0x10_FFFF]]),
            Self::Bytes => SymbolSet::range(0, 0xFF),
        }
    }
}

/// An immutable set of symbols, cheap to clone and to hash.
#[derive(Clone, Debug)]
pub struct SymbolSet {
    /// Inclusive, ascending, and neither overlapping nor touching.
    ranges: Rc<[[u32; 2]]>,
    hash: u32,
}

impl SymbolSet {
    /// The union of inclusive ranges in any order.
    pub fn from_ranges(mut ranges: Vec<[u32; 2]>) -> Self {
        if (1..ranges.len()).any(|index| ranges[index - 1][0] > ranges[index][0]) {
            ranges = sorted_by(&ranges, &|range| range[0]);
        }
        let (ranges, mut kept, mut i) = (&mut ranges[..], 0, 0);
        while i < ranges.len() {
            if kept == 0 || ranges[i][0] > ranges[kept - 1][1] + 1 {
                ranges[kept] = ranges[i];
                kept += 1;
            } else if ranges[i][1] > ranges[kept - 1][1] {
                ranges[kept - 1][1] = ranges[i][1];
            }
            i += 1;
        }
        let hash = ranges[..kept].iter().fold(0, |hash, r| mix(mix(hash ^ r[0]) ^ r[1]));
        Self { ranges: ranges[..kept].into(), hash }
    }

    /// `first..=last`.
    pub fn range(first: u32, last: u32) -> Self {
        Self { ranges: Rc::new([[first, last]]), hash: mix(mix(first) ^ last) }
    }

    /// One symbol.
    pub fn one(symbol: impl Into<u32>) -> Self {
        let symbol = symbol.into();
        Self::range(symbol, symbol)
    }

    /// The characters `first..=last`, which leaves out the surrogates.
    pub fn characters(first: char, last: char) -> Self {
        Self::range(first.into(), last.into()).intersect(&Unit::Text.universe())
    }

    /// The given symbols.
    pub fn of(symbols: impl IntoIterator<Item = u32>) -> Self {
        Self::from_ranges(symbols.into_iter().map_vec(|symbol| [symbol, symbol]))
    }

    /// The symbols of any of the sets.
    pub fn union<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut ranges = Vec::new();
        for set in sets {
            ranges.extend_from_slice(set.ranges());
        }
        Self::from_ranges(ranges)
    }

    /// A hash of its symbols.
    pub fn fingerprint(&self) -> u32 {
        self.hash
    }

    /// The ranges, inclusive and ascending.
    pub fn ranges(&self) -> &[[u32; 2]] {
        &self.ranges
    }

    /// The symbols, ascending.
    pub fn iter(&self) -> impl Iterator<Item = u32> + '_ {
        self.ranges.iter().flat_map(|&[first, last]| first..=last)
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.ranges.iter().map_sum(|[first, last]| (last - first) as usize + 1)
    }

    /// Whether there is no symbol.
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// The smallest symbol.
    pub fn first(&self) -> Option<u32> {
        self.ranges.first().map(|range| range[0])
    }

    /// The symbol, if there is exactly one.
    pub fn only(&self) -> Option<u32> {
        match *self.ranges {
            [[first, last]] if first == last => Some(first),
            _ => None,
        }
    }

    /// Whether every symbol is the same as a character and as a byte.
    pub fn is_ascii(&self) -> bool {
        self.ranges.last().is_none_or(|range| range[1] < 0x80)
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: u32) -> bool {
        let index = self.ranges.partition_point(|range| range[1] < symbol);
        self.ranges.get(index).is_some_and(|range| range[0] <= symbol)
    }

    /// The symbols of both sets.
    pub fn intersect(&self, other: &Self) -> Self {
        let (a, b, mut i, mut j) = (self.ranges(), other.ranges(), 0, 0);
        let mut ranges = Vec::new();
        while i < a.len() && j < b.len() {
            let (first, last) = (a[i][0].max(b[j][0]), a[i][1].min(b[j][1]));
            if first <= last {
                ranges.push([first, last]);
            }
            if a[i][1] < b[j][1] { i += 1 } else { j += 1 }
        }
        Self::from_ranges(ranges)
    }

    /// The symbols that `other` lacks.
    pub fn subtract(&self, other: &Self) -> Self {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &[first, last] in other.ranges() {
            if next < first {
                gaps.push([next, first - 1]);
            }
            next = last + 1;
        }
        gaps.push([next, u32::MAX - 1]);
        self.intersect(&Self::from_ranges(gaps))
    }
}

impl PartialEq for SymbolSet {
    fn eq(&self, other: &Self) -> bool {
        self.hash == other.hash
            && (Rc::ptr_eq(&self.ranges, &other.ranges) || self.ranges == other.ranges)
    }
}

impl Eq for SymbolSet {}

impl Hash for SymbolSet {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.hash);
    }
}

/// Numbers distinct sets in the order of their arrival.
#[derive(Default)]
pub struct SetIndex {
    numbers: HashMap<SymbolSet, u32>,
    /// The sets by number.
    pub sets: Vec<SymbolSet>,
}

impl SetIndex {
    /// The number of a set, which is added if it is new.
    pub fn number(&mut self, set: &SymbolSet) -> usize {
        if let Some(&number) = self.numbers.get(set) {
            return number as usize;
        }
        self.numbers.insert(set.clone(), self.sets.len() as u32);
        self.sets.push(set.clone());
        self.sets.len() - 1
    }
}

/// The character that shows a symbol, unless it is invisible or a byte outside ASCII.
pub fn printable(unit: Unit, symbol: u32) -> Option<char> {
    let c = char::from_u32(symbol).filter(|c| c.is_ascii() || unit == Unit::Text)?;
    (c.is_ascii_graphic() || c == ' ' || c.escape_debug().len() == 1).then_some(c)
}

/// A symbol as itself, or else as an escape that Rust and the regex syntax both read.
pub fn describe(unit: Unit, symbol: u32) -> String {
    match (printable(unit, symbol), symbol) {
        (Some(c), _) => c.to_string(),
        (_, 9) => r"\t".into(),
        (_, 10) => r"\n".into(),
        (_, 13) => r"\r".into(),
        _ if symbol < 0x80 || unit == Unit::Bytes => format!(r"\x{symbol:02X}"),
        _ => format!(r"\u{{{symbol:X}}}"),
    }
}
