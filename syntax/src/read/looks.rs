//! The regex crate's anchors and word boundaries.

use regex_syntax::hir::{Look, LookSet};
use regular_dfa_automata::models::look::Kind;

/// Whether `look` holds between two symbols, as the regex crate decides it.
pub(crate) fn holds(look: Look, before: Kind, after: Kind) -> bool {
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
