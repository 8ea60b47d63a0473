//! Anchors and word boundaries: conditions on the symbols to either side of a place.

use crate::models::symbols::{EDGE, INVALID, SymbolSet, Unit};

/// All that a look can tell about the symbol on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// There is none: the text starts or ends here.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    Return,
    /// `[0-9A-Za-z_]`.
    AsciiWord,
    /// The rest of `\w`.
    UnicodeWord,
    /// A byte that is not part of a character.
    Invalid,
    /// Any other symbol.
    Other,
}

impl Kind {
    /// Every kind, in the order of its number.
    pub const ALL: [Self; 7] = [
        Self::Edge,
        Self::LineFeed,
        Self::Return,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Invalid,
        Self::Other,
    ];
}

/// A condition on the kinds of symbol before and after a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Look {
    /// For each kind before, a bit for each kind after with which it holds.
    passing: [u8; Kind::ALL.len()],
    /// The symbols of [`Kind::UnicodeWord`], if any look of its pattern needs them.
    unicode_word: Option<SymbolSet>,
}

impl Look {
    /// Tabulates a condition.
    pub fn new(holds: &dyn Fn(Kind, Kind) -> bool, unicode_word: Option<SymbolSet>) -> Self {
        let mut passing = [0; Kind::ALL.len()];
        for before in Kind::ALL {
            for after in Kind::ALL {
                passing[before as usize] |= u8::from(holds(before, after)) << after as u8;
            }
        }
        Self { passing, unicode_word }
    }

    /// A bit for each kind that may follow.
    #[inline(always)]
    pub fn passing(&self, before: Kind) -> u32 {
        self.passing[before as usize] as u32
    }

    /// Whether it holds between two symbols.
    #[inline(always)]
    pub fn holds(&self, before: Kind, after: Kind) -> bool {
        self.passing(before) >> after as u32 & 1 != 0
    }

    /// The same condition for text that is read backwards.
    pub fn mirrored(&self) -> Self {
        Self::new(&|before, after| self.holds(after, before), self.unicode_word.clone())
    }

    /// Whether its pattern has a Unicode word boundary.
    pub fn is_unicode(&self) -> bool {
        self.unicode_word.is_some()
    }

    fn tells_apart(&self, kind: Kind) -> bool {
        self.passing(kind) != self.passing(Kind::Other)
            || Kind::ALL
                .iter()
                .any(|&before| self.holds(before, kind) != self.holds(before, Kind::Other))
    }
}

/// Splits the symbols into the kinds that `looks` tell apart. Of bytes, [`Kind::UnicodeWord`] gets
/// all that may be part of such a character.
pub fn kinds(unit: Unit, looks: &[&Look]) -> Vec<(Kind, SymbolSet)> {
    let word =
        [[b'0', b'9'], [b'A', b'Z'], [b'_', b'_'], [b'a', b'z']].map(|range| range.map(u32::from));
    let mut kinds = vec![
        (Kind::LineFeed, SymbolSet::one(b'\n')),
        (Kind::Return, SymbolSet::one(b'\r')),
        (Kind::AsciiWord, SymbolSet::from_ranges(word.to_vec())),
    ];
    kinds.retain(|&(kind, _)| looks.iter().any(|look| look.tells_apart(kind)));
    if let Some(symbols) = looks.iter().find_map(|look| look.unicode_word.clone()) {
        kinds.push((
            Kind::UnicodeWord,
            if unit == Unit::Text { symbols } else { SymbolSet::range(0x80, 0xFF) },
        ));
    }
    let named = SymbolSet::union(kinds.iter().map(|(_, symbols)| symbols));
    kinds.push((Kind::Other, unit.universe().subtract(&named)));
    kinds
}

/// Like [`kinds`], with what else can stand beside a match: the edge, and in text a stray byte.
pub fn surroundings(unit: Unit, looks: &[&Look]) -> Vec<(Kind, SymbolSet)> {
    let mut kinds = kinds(unit, looks);
    kinds.push((Kind::Edge, SymbolSet::one(EDGE)));
    if unit == Unit::Text {
        kinds.push((Kind::Invalid, SymbolSet::one(INVALID)));
    }
    kinds
}
