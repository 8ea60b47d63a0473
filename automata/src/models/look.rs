//! Conditions on the symbols to either side of a place: anchors, word boundaries, and look-around of one symbol.

use crate::models::symbols::{EDGE, INVALID, SymbolSet, Unit};
use crate::support::gather::Gather;

/// All that an anchor or a word boundary can tell about the symbol on one side.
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

/// The symbol on one side of a place. It stands for all that no look tells from it.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    /// Its kind.
    pub kind: Kind,
    /// Possibly [`EDGE`] or [`INVALID`].
    pub symbol: u32,
}

impl Side {
    /// Either end of the text.
    pub const EDGE: Self = Self { kind: Kind::Edge, symbol: EDGE };
}

/// A condition on the symbols before and after a place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Look {
    /// An anchor or a word boundary.
    Anchor(Anchor),
    /// A look-around of one symbol.
    Beside(Beside),
}

/// A condition on the kinds of those symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Anchor {
    /// For each kind before, a bit for each kind after with which it holds.
    passing: [u8; Kind::ALL.len()],
    /// The symbols of [`Kind::UnicodeWord`], if it needs them.
    unicode_word: Option<SymbolSet>,
}

/// Which of the four a look-around is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sense {
    /// Whether it sees the text before its place.
    pub is_behind: bool,
    /// Whether it holds where its body does not match.
    pub is_negated: bool,
}

/// `(?=[a-z])`, `(?<!\w)` and their kin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Beside {
    /// Which it is.
    pub sense: Sense,
    /// Its body.
    pub symbols: SymbolSet,
}

impl Sense {
    /// `(?=…)`.
    pub const AHEAD: Self = Self { is_behind: false, is_negated: false };

    /// The one that holds where this does not.
    pub fn negated(self) -> Self {
        Self { is_negated: !self.is_negated, ..self }
    }

    /// The same for text that is read backwards.
    pub fn mirrored(self) -> Self {
        Self { is_behind: !self.is_behind, ..self }
    }
}

impl Look {
    /// Tabulates a condition on kinds.
    pub fn new(holds: &dyn Fn(Kind, Kind) -> bool, unicode_word: Option<SymbolSet>) -> Self {
        let mut passing = [0; Kind::ALL.len()];
        for before in Kind::ALL {
            for after in Kind::ALL {
                passing[before as usize] |= u8::from(holds(before, after)) << after as u8;
            }
        }
        Self::Anchor(Anchor { passing, unicode_word })
    }

    /// A look-around of one symbol.
    pub fn beside(sense: Sense, symbols: SymbolSet) -> Self {
        Self::Beside(Beside { sense, symbols })
    }

    /// A look-around that holds everywhere. What has one sees the text around a match.
    pub fn always() -> Self {
        Self::beside(Sense::AHEAD.negated(), SymbolSet::of([]))
    }

    /// A bit for each kind that may follow. For a look-around, that is all.
    #[inline(always)]
    pub fn passing(&self, before: Kind) -> u32 {
        match self {
            Self::Anchor(anchor) => anchor.passing[before as usize] as u32,
            Self::Beside(_) => (1 << Kind::ALL.len()) - 1,
        }
    }

    /// Whether their kinds let it hold between two symbols.
    #[inline(always)]
    pub fn may_hold(&self, before: Kind, after: Kind) -> bool {
        self.passing(before) >> after as u32 & 1 != 0
    }

    /// Whether it holds between two symbols.
    #[inline(always)]
    pub fn holds(&self, before: Side, after: Side) -> bool {
        match self {
            Self::Anchor(_) => self.may_hold(before.kind, after.kind),
            Self::Beside(Beside { sense, symbols }) => {
                let side = if sense.is_behind { before } else { after };
                symbols.contains(side.symbol) != sense.is_negated
            }
        }
    }

    /// The same condition for text that is read backwards.
    pub fn mirrored(&self) -> Self {
        match self {
            Self::Anchor(own) => {
                Self::new(&|before, after| self.may_hold(after, before), own.unicode_word.clone())
            }
            Self::Beside(own) => Self::beside(own.sense.mirrored(), own.symbols.clone()),
        }
    }

    /// The condition that holds where this does not.
    pub fn negated(&self) -> Self {
        match self {
            Self::Anchor(own) => {
                Self::new(&|before, after| !self.may_hold(before, after), own.unicode_word.clone())
            }
            Self::Beside(own) => Self::beside(own.sense.negated(), own.symbols.clone()),
        }
    }

    /// Whether it is a Unicode word boundary.
    pub fn is_unicode(&self) -> bool {
        self.unicode_word().is_some()
    }

    /// The body of a look-around.
    pub fn symbols(&self) -> Option<&SymbolSet> {
        if let Self::Beside(own) = self { Some(&own.symbols) } else { None }
    }

    fn unicode_word(&self) -> Option<&SymbolSet> {
        if let Self::Anchor(own) = self { own.unicode_word.as_ref() } else { None }
    }

    fn tells_apart(&self, kind: Kind) -> bool {
        self.passing(kind) != self.passing(Kind::Other)
            || Kind::ALL
                .iter()
                .any(|&before| self.may_hold(before, kind) != self.may_hold(before, Kind::Other))
    }
}

/// Splits the symbols into the kinds that `looks` tell apart. Of bytes, [`Kind::UnicodeWord`] gets
/// all that may be part of such a character.
pub fn kinds(unit: Unit, looks: &[&Look]) -> Vec<(Kind, SymbolSet)> {
    let word = [['0', '9'], ['A', 'Z'], ['_', '_'], ['a', 'z']]
        .iter()
        .map_vec(|&[first, last]| [first as u32, last as u32]);
    let mut kinds = vec![
        (Kind::LineFeed, SymbolSet::one(b'\n')),
        (Kind::Return, SymbolSet::one(b'\r')),
        (Kind::AsciiWord, SymbolSet::from_ranges(word.to_vec())),
    ];
    kinds.retain(|&(kind, _)| looks.iter().any(|look| look.tells_apart(kind)));
    if let Some(symbols) = looks.iter().find_map(|look| look.unicode_word().cloned()) {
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
