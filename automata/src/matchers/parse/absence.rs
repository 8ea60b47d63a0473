//! Whether a group can take no part in a match.
//!
//! That a path avoids the group is not enough: it must be the preferred one, as in `(a)|a` it never
//! is. So the tagged DFA of the group is run on whether each register is set at all.

use regular_dfa_format::captures::HERE;

use crate::algebra::product::{Operator, product};
use crate::algebra::shortest_word::{Word, shortest_word};
use crate::conversions::grouped::Grouped;
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::resolve_looks;
use crate::conversions::thompson::Detail;
use crate::conversions::utf8::dfa_to_bytes;
use crate::matchers::budget::Budget;
use crate::matchers::captures::determinize::{Span, Tagged, determinize};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Note, State, Tag};
use crate::models::symbols::{END, Unit};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// A shortest word whose match leaves out a group, among those that have a tag in a DFA, if given.
///
/// Where the tagged DFA is too large, it is a shortest word that has any path without the group.
pub fn word_without_group(
    grouped: Grouped<'_>,
    group: u32,
    among: Option<(&Dfa, Tag)>,
    cx: &mut Context,
) -> Result<Option<Word>> {
    let slots = (0..2 * group).map_vec(|slot| slot == 2 * group - 1);
    let mut source = grouped.nfa(Detail::of_slots(&slots), cx)?;
    // The word is all that is seen here.
    if source.has_look_around() {
        source = resolve_looks(&source, cx)?;
    }
    let mut avoiding = source.clone();
    for (state, &note) in source.notes.iter().enumerate() {
        if note != Note::None {
            avoiding.moves[state].clear();
        }
    }
    if avoiding.trimmed().starts.is_empty() {
        return Ok(None);
    }
    let mut words = match determinize(&source, Span::Whole, Budget(256 << 10), cx)? {
        Some(tagged) => minimize(&unset_words(&tagged, 2 * group - 1, cx)?, cx)?,
        None => Language::from_nfa(avoiding).minimal(cx)?.clone(),
    };
    if let Some((dfa, tag)) = among {
        let mut wins = dfa.clone();
        for state in 0..wins.states() {
            wins.tags.items[state] = (wins.tags.items[state] == tag).into();
        }
        if wins.unit == Unit::Bytes {
            words = dfa_to_bytes(&words, cx)?;
        }
        words = product(&words, &wins, Operator::Intersection, cx)?;
    }
    Ok(shortest_word(&words).map(|symbols| Word { unit: words.unit, symbols }))
}

/// The DFA of the words that leave a slot unset. A state is one of `tagged`, and a bit for each
/// register that is set.
fn unset_words(tagged: &Tagged, slot: u32, cx: &mut Context) -> Result<Dfa> {
    let enter = |from: &[u32], to: State| {
        let mut key = [&[to], &from[1..]].concat();
        let is_set = |key: &[u32], register: u8| {
            register == HERE || key[1 + usize::from(register / 32)] >> (register % 32) & 1 != 0
        };
        for &[register, source] in &tagged.action(to).copies {
            let (word, bit) = (1 + usize::from(register / 32), 1 << (register % 32));
            key[word] = if is_set(&key, source) { key[word] | bit } else { key[word] & !bit };
        }
        let is_unset = !is_set(&key, tagged.register_of(slot));
        (key, is_unset)
    };
    let (dfa, mut states) = (&tagged.dfa, Interner::new());
    let universe = dfa.unit.universe();
    let mut words =
        Dfa::new(dfa.unit, dfa.classes.iter().map_vec(|class| class.intersect(&universe)));
    words.starts.push(states.sequence(&[dfa.start(), 0, 0, 0, 0, 0, 0, 0, 0]));
    while words.states() < states.len() {
        let key = states.get(words.states() as State).to_vec();
        for (class, to) in dfa.edges(key[0]) {
            cx.charge(100)?;
            if !words.classes[class as usize].is_empty() {
                words.add_edge(class, states.sequence(&enter(&key, to).0));
            }
        }
        let end = dfa.step(key[0], END);
        words.finish_state((end != DEAD && enter(&key, end).1).into());
    }
    Ok(words)
}
