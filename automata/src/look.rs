//! Anchors and word boundaries: conditions on the symbols to either side of a place.

pub use regex_syntax::hir::Look;
use regex_syntax::hir::LookSet;

use crate::symbols::{SymbolSet, Unit};
use crate::syntax::regex::class;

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

/// Splits the symbols into the kinds that `looks` tell apart.
pub fn kinds(unit: Unit, looks: LookSet) -> Vec<(Kind, SymbolSet)> {
    let mut kinds = Vec::new();
    if looks.contains_anchor_line() {
        kinds.push((Kind::LineFeed, SymbolSet::one(b'\n')));
        kinds.push((Kind::Return, SymbolSet::one(b'\r')));
    }
    if looks.contains_word() {
        kinds.push((Kind::AsciiWord, class("[[:word:]]")));
    }
    if looks.contains_word_unicode() {
        kinds.push((Kind::UnicodeWord, class(r"[\w--[:word:]]")));
    }
    let named = SymbolSet::union(kinds.iter().map(|(_, symbols)| symbols));
    kinds.push((Kind::Other, unit.universe().subtract(&named)));
    kinds
}

/// Whether `look` holds between two symbols, as the regex crate decides it.
pub fn holds(look: Look, before: Kind, after: Kind) -> bool {
    use Kind::{AsciiWord, Edge, Invalid, LineFeed, Return, UnicodeWord};
    let unicode = LookSet::singleton(look).contains_word_unicode();
    let word = |kind: Kind| kind == AsciiWord || unicode && kind == UnicodeWord;
    // Unicode looks that need no word character never hold next to a malformed one.
    let sound = |kind: Kind| !unicode || kind != Invalid;
    let in_crlf = before == Return && after == LineFeed;
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | Return) && !in_crlf,
        Look::EndCRLF => matches!(after, Edge | LineFeed | Return) && !in_crlf,
        Look::WordAscii | Look::WordUnicode => word(before) != word(after),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => {
            word(before) == word(after) && sound(before) && sound(after)
        }
        Look::WordStartAscii | Look::WordStartUnicode => !word(before) && word(after),
        Look::WordEndAscii | Look::WordEndUnicode => word(before) && !word(after),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !word(before) && sound(before),
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !word(after) && sound(after),
    }
}
