//! The automata of a searcher. The runtime's `search::engine` explains how they are run.

mod determinize;
pub mod filter;
mod image;

use crate::algebra::regular_operations::reverse;
use crate::conversions::minimize::minimize;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::fits_decoder;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::Unit;
use crate::support::flat::filled;
use crate::support::limits::SEARCH_CLASSES;
use crate::{Context, Language, Result};
use determinize::{Alphabet, Mode, determinize};
pub use image::image;

/// A symbol for a byte that is not part of a character.
pub const INVALID: u32 = 0x11_0000;
/// A symbol for either end of the haystack.
pub const EDGE: u32 = 0x11_0001;

/// With failed tries no longer than this, a sweep would not be faster.
const SHORT_FAILURE: u32 = 3;
/// The most states of the minimal DFA that is built only to make the search automata smaller.
const HELPER_STATES: usize = 20_000;

/// Everything that a searcher runs.
pub struct Search {
    /// Starts: the anchored automaton, then the sweep and its reverse if there are any.
    pub dfa: Dfa,
    /// Whether each start is first stepped over the symbol next to it.
    pub context: bool,
    /// Whether matches must not split a character.
    pub text: bool,
    /// What tells where a match may start.
    pub filter: filter::Filter,
}

/// Builds a searcher: leftmost-first for a lone regex, unless `longest`, and else leftmost-longest.
pub fn build(language: &Language, longest: bool, cx: &mut Context) -> Result<Search> {
    let written = match language.as_regex() {
        Some(regex) => regex,
        None => language.nfa(cx)?,
    };
    let longest = longest || language.as_regex().is_none();
    let context = !written.looks().is_empty();
    let smaller = if longest && !context {
        cx.attempt(HELPER_STATES, |cx| language.minimal(cx)?.to_nfa(cx))
    } else {
        None
    };
    let nfa = smaller.as_ref().unwrap_or(written);
    let mut dfa = automata(nfa, longest, cx)?;
    if dfa.unit == Unit::Text && !fits_decoder(&dfa.classes) {
        if nfa.looks().iter().any(|look| look.is_unicode()) {
            return Err(SEARCH_CLASSES.error());
        }
        dfa = automata(&nfa_to_bytes(nfa, cx)?, longest, cx)?;
    }
    SEARCH_CLASSES.check(dfa.classes.len())?;
    let filter = filter::choose(written, cx)?;
    Ok(Search { dfa, context, text: language.unit() == Unit::Text, filter })
}

fn automata(nfa: &Nfa, longest: bool, cx: &mut Context) -> Result<Dfa> {
    let alphabet = Alphabet::new(nfa, cx)?;
    let mode = Mode { longest, anchored: true, backwards: false };
    let mut dfa = determinize(nfa, &alphabet, mode, cx)?;
    let sweeps = |cx: &mut Context| {
        let forwards = determinize(nfa, &alphabet, Mode { anchored: false, ..mode }, cx)?;
        let reversed = reverse(nfa, cx)?;
        let mode = Mode { longest: true, anchored: true, backwards: true };
        Ok([forwards, determinize(&reversed, &Alphabet::new(&reversed, cx)?, mode, cx)?])
    };
    let sweeps = match longest_failure(&minimize(&dfa, cx)?, !nfa.looks().is_empty()) {
        Some(..=SHORT_FAILURE) => None,
        Some(_) => cx.attempt(256 + 4 * dfa.states().min(500), sweeps),
        None => Some(sweeps(cx)?),
    };
    for other in sweeps.iter().flatten() {
        append(&mut dfa, other);
    }
    minimize(&dfa, cx)
}

/// The most symbols that an anchored try can read and yet fail, or `None` if there is no bound.
fn longest_failure(dfa: &Dfa, context: bool) -> Option<u32> {
    if context && is_anchored(dfa) {
        return Some(0);
    }
    let length = dfa.longest_path(&|state| dfa.tag(state) == 0, &filled(1, dfa.classes.len()))?;
    Some(length.saturating_sub(context.into()))
}

/// Whether a start that takes context lives only at the edge of the haystack.
pub fn is_anchored(dfa: &Dfa) -> bool {
    dfa.edges(dfa.start()).all(|(class, _)| dfa.classes[class as usize].only() == Some(EDGE))
}

/// Adds the states and the start of an automaton over the same classes.
fn append(dfa: &mut Dfa, other: &Dfa) {
    let offset = dfa.states() as State;
    for state in 0..other.states() as State {
        for (class, to) in other.edges(state) {
            dfa.add_edge(class, offset + to);
        }
        dfa.finish_state(other.tag(state));
    }
    dfa.starts.push(if other.start() == DEAD { DEAD } else { offset + other.start() });
}
