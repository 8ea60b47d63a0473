//! Whether a language over bytes can match a part of a character.
//!
//! Its automaton is walked beside one for UTF-8, whose state is the number of bytes that a character still lacks. So
//! `"[^"]*"` cuts nothing, although its class reads any byte: on text, a quote stands between characters.

use crate::conversions::thompson::{Detail, annotated};
use crate::models::look::{Kind, Look};
use crate::models::nfa::{Label, Nfa, Note, State};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// What is matched in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// A prefix of it.
    Prefix,
    /// Any part.
    Match,
    /// Any part, and the groups of a lone regex inside that.
    Groups,
}

/// What can lie inside a character, in ascending order of harm.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cuts {
    /// No end of a match.
    Nothing,
    /// Only an empty match, of a language that has one everywhere.
    EmptyMatches,
    /// An end of any other match, or of a group.
    Characters,
}

/// Where a path stands in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// So many bytes before the end of a character, and whether the end of a group has cut one.
    Lacking(u8, bool),
    /// It has started inside a character, and read nothing.
    Inside,
    /// It has started with the rest of a character. Whatever it reads then counts, as that may be the start of binary data.
    Cut,
}

const PLACES: usize = 10;
const CONTINUATION: [u32; 2] = [0x80, 0xBF];
/// The first bytes of the characters of one to four bytes.
const LEADS: [[u32; 2]; 4] = [[0, 0x7F], [0xC2, 0xDF], [0xE0, 0xEF], [0xF0, 0xF4]];

/// What the matches of a language can cut.
pub fn cuts(language: &Language, part: Part, cx: &mut Context) -> Result<Cuts> {
    if language.unit() == Unit::Text {
        return Ok(Cuts::Nothing);
    }
    let marked;
    let nfa = match language.pattern().filter(|own| part == Part::Groups && !own.groups.is_empty())
    {
        Some(pattern) => {
            let slots = vec![true; 2 * pattern.groups.len()];
            marked = annotated(&pattern.expr, pattern.unit, Detail::of_slots(&slots), cx)?;
            &marked
        }
        None => language.written(cx)?,
    };
    let mut starts = Vec::new();
    for &start in &nfa.starts {
        starts.extend((nfa.unit == Unit::Bytes).then_some((start, Place::Lacking(0, false))));
        starts.extend((part != Part::Prefix).then_some((start, Place::Inside)));
    }
    let is_free = language.pattern().map_or(!nfa.has_looks(), |own| own.expr.is_always_nullable());
    let harm = |place: Place| match place {
        Place::Lacking(0, false) => Cuts::Nothing,
        Place::Inside if is_free => Cuts::EmptyMatches,
        _ => Cuts::Characters,
    };
    Ok(ends(nfa, starts).into_iter().map_max(harm).unwrap_or(Cuts::Nothing))
}

/// The places at which a path from the stack accepts.
fn ends(nfa: &Nfa, mut stack: Vec<(State, Place)>) -> Vec<Place> {
    let (mut seen, mut ends) = (vec![[false; PLACES]; nfa.states()], Vec::new());
    while let Some((state, mut place)) = stack.pop() {
        if std::mem::replace(&mut seen[state as usize][place.index()], true) {
            continue;
        }
        ends.extend((nfa.tags[state as usize] != 0).then_some(place));
        if let (Note::Slot(_), Place::Lacking(bytes @ 1.., _)) = (nfa.note(state), place) {
            place = Place::Lacking(bytes, true);
        }
        let is_inside = matches!(place, Place::Lacking(1.., _) | Place::Inside);
        for m in &nfa.moves[state as usize] {
            match &m.label {
                Label::Symbols(_) if nfa.unit == Unit::Text => {}
                Label::Symbols(symbols) => {
                    place.after(symbols, &mut |next| stack.push((m.to, next)))
                }
                Label::Look(look) if is_inside && !may_hold_inside(look) => {}
                _ => stack.push((m.to, place)),
            }
        }
    }
    ends
}

impl Place {
    fn index(self) -> usize {
        match self {
            Self::Lacking(bytes, has_cut) => 2 * usize::from(bytes) + usize::from(has_cut),
            Self::Inside => 8,
            Self::Cut => 9,
        }
    }

    /// Shows `next` each place that one of these bytes leads to.
    fn after(self, bytes: &SymbolSet, next: &mut dyn FnMut(Self)) {
        match self {
            Self::Lacking(0, has_cut) => (0..)
                .zip(LEADS)
                .filter(|(_, lead)| overlaps(bytes, *lead))
                .for_each(|(lacking, _)| next(Self::Lacking(lacking, has_cut))),
            Self::Cut => next(Self::Cut),
            _ if !overlaps(bytes, CONTINUATION) => {}
            Self::Lacking(lacking, has_cut) => next(Self::Lacking(lacking - 1, has_cut)),
            Self::Inside => next(Self::Cut),
        }
    }
}

fn overlaps(bytes: &SymbolSet, [first, last]: [u32; 2]) -> bool {
    bytes.ranges().iter().any(|range| range[0] <= last && first <= range[1])
}

fn may_hold_inside(look: &Look) -> bool {
    match look {
        Look::Beside(own) if own.sense.is_negated => true,
        Look::Beside(own) if own.sense.is_behind => !own.symbols.is_ascii(),
        Look::Beside(own) => overlaps(&own.symbols, CONTINUATION),
        Look::Anchor(_) => look.may_hold(Kind::Invalid, Kind::Invalid),
    }
}
