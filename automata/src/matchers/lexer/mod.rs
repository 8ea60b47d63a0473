//! The automaton of a lexer.
//!
//! If a rule sees the text around its token, all rules become framed languages: see
//! `conversions::resolve_looks`.

mod image;
mod restarts;
mod unframed;

use super::code::Graph;
pub use super::rules::combine;
use crate::conversions::closure::Closure;
use crate::conversions::resolve_looks::frame;
use crate::models::nfa::State;
use crate::models::symbols::SymbolSet;
use crate::support::gather::Gather;
use crate::{Context, Error, Language, Result};
pub use image::{Shape, image, image_of};
pub use unframed::{Ending, Unframed};

/// What may come after a token: a symbol of this language if true, and anything else if false.
pub type Follower = (Language, bool);

/// The rules over one unit, each with the symbols around its tokens.
pub fn framed(
    rules: &[Language],
    followers: &[Option<Follower>],
    cx: &mut Context,
) -> Result<Vec<Language>> {
    let sets = followers.iter().flatten().map(|follower| follower.0.clone()).gather();
    let (_, mut rules) = Language::unify(&[rules, &sets].concat(), cx)?;
    let mut sets = rules.split_off(followers.len()).into_iter();
    let mut framed = Vec::new();
    for (rule, follower) in rules.iter().zip(followers) {
        let (set, wanted) = match follower {
            Some((_, wanted)) => {
                (sets.next().map(|set| symbols_of(&set, cx)).transpose()?, *wanted)
            }
            None => (None, false),
        };
        let follow = |symbols: &SymbolSet| match &set {
            Some(set) if wanted => symbols.intersect(set),
            Some(set) => symbols.subtract(set),
            None => symbols.clone(),
        };
        framed.push(Language::from_nfa(frame(rule.operand(cx)?, &follow, cx)?));
    }
    Ok(framed)
}

/// The symbols of a language whose words are all one symbol long.
pub fn symbols_of(language: &Language, cx: &mut Context) -> Result<SymbolSet> {
    let dfa = language.minimal(cx)?;
    if dfa.states() != 2
        || dfa.tag(0) != 0
        || dfa.edges(0).any(|edge| edge.1 == 0)
        || dfa.edges(1).len() > 0
    {
        return Err(Error::new("this is not a set of single symbols").help(
            "a rule can look one symbol past its token, as in `regex(\"[a-z]\")`; for more, match it all and give the part that you want a group and a field",
        ));
    }
    Ok(SymbolSet::union(&dfa.classes))
}

/// Whether a rule accepts the empty word anywhere. `is_framed` says whether [`framed`] made it.
pub fn accepts_empty(rule: &Language, is_framed: bool, cx: &mut Context) -> Result<bool> {
    let nfa = rule.nfa(cx)?;
    let mut closure = Closure::new(nfa);
    let mut states: Vec<State> = closure.of(&nfa.starts).to_vec();
    for _ in 0..if is_framed { 2 } else { 0 } {
        let targets =
            states.iter().flat_map(|&state| nfa.letter_moves(state)).map(|(_, to)| to).gather();
        states = closure.of(&targets).to_vec();
    }
    Ok(states.iter().any(|&state| nfa.tags[state as usize] != 0))
}

/// The graph for generated code, if the automaton is small. Its tags are those of the endings.
pub fn graph(Unframed { dfa, .. }: &Unframed) -> Option<Graph> {
    Graph::new(dfa, &|_| Vec::new(), &|state| {
        Some((dfa.tag(state), Vec::new())).filter(|exit| exit.0 != 0)
    })
}
