//! The automaton of a lexer.
//!
//! If a rule sees the text around its token, all rules become framed languages: see
//! `conversions::resolve_looks` and `conversions::frame_look_around`.

mod image;
mod restarts;
mod unframed;

use std::rc::Rc;

use super::code::Graph;
use super::questions::Questions;
pub use super::rules::combine;
use crate::algebra::regular_operations::{concat, union};
use crate::conversions::closure::Closure;
use crate::conversions::frame_look_around;
use crate::conversions::resolve_looks::frame;
use crate::conversions::thompson::thompson;
use crate::models::dfa::Dfa;
use crate::models::expr::Expr;
use crate::models::look::{Look, Sense};
use crate::models::nfa::State;
use crate::models::symbols::SymbolSet;
use crate::support::gather::Gather;
use crate::{Context, Error, Language, Result};
pub use image::{Shape, image, image_of};
pub use unframed::{Ending, Unframed};

/// What may come after a token: a symbol of this language if true, and anything else if false.
pub type Follower = (Language, bool);

/// The same, as the symbols of that language.
type Following = (SymbolSet, bool);

/// The automaton of all the rules.
pub struct Lexicon {
    /// It tags each token with one more than the index of the first rule to have it.
    pub dfa: Dfa,
    /// Whether it reads the symbols around a token too.
    pub is_framed: bool,
    /// The rules, framed if it is. Any look-around is taken to hold in them.
    pub languages: Vec<Language>,
    questions: Option<Rc<Questions>>,
}

impl Lexicon {
    /// For rules that each may have a follower.
    pub fn new(
        rules: &[Language],
        followers: &[Option<Follower>],
        cx: &mut Context,
    ) -> Result<Self> {
        if !followers.iter().any(Option::is_some) && !rules.iter().any(Language::has_looks) {
            return Ok(Self::of(combine(rules, cx)?, false, rules.to_vec()));
        }
        let (mut languages, mut parts) = (Vec::new(), Vec::new());
        let followed = with_followers(rules, followers, cx)?;
        for (rule, follower) in &followed {
            let follow = |symbols: &SymbolSet| match follower {
                Some((set, true)) => symbols.intersect(set),
                Some((set, false)) => symbols.subtract(set),
                None => symbols.clone(),
            };
            parts.push(rule.operand(cx)?);
            languages.push(Language::from_nfa(frame(rule.operand(cx)?, &follow, cx)?));
        }
        if !parts.iter().any(|own| own.has_look_around()) {
            return Ok(Self::of(combine(&languages, cx)?, true, languages));
        }
        let (unit, mut whole) = (parts[0].unit, Vec::new());
        for (part, (_, follower)) in parts.into_iter().zip(&followed) {
            let look = follower.clone().map_or(Expr::EPSILON, |(set, wanted)| {
                Expr::Look(Look::beside(Sense { is_behind: false, is_negated: !wanted }, set))
            });
            whole.push(concat(unit, &[part, &thompson(&look, unit, cx)?], cx)?);
        }
        let all = union(unit, &whole.iter().zip(1..).gather(), cx)?;
        let framed =
            frame_look_around::frame(&all, &|tags| tags.first().copied().unwrap_or(0), cx)?;
        let questions = Questions::new(&framed.questions, unit, cx)?;
        Ok(Self { questions, ..Self::of(framed.dfa, true, languages) })
    }

    fn of(dfa: Dfa, is_framed: bool, languages: Vec<Language>) -> Self {
        Self { dfa, is_framed, languages, questions: None }
    }
}

/// The rules over one unit, each with the symbols of its follower.
fn with_followers(
    rules: &[Language],
    followers: &[Option<Follower>],
    cx: &mut Context,
) -> Result<Vec<(Language, Option<Following>)>> {
    let mut languages = rules.to_vec();
    languages.append(&mut followers.iter().filter_map_vec(|own| Some(own.as_ref()?.0.clone())));
    let (_, mut rules) = Language::unify(&languages, cx)?;
    let mut sets = rules.split_off(followers.len()).into_iter();
    let mut all = Vec::new();
    for (rule, follower) in rules.into_iter().zip(followers) {
        let set = follower.as_ref().and_then(|_| sets.next()).map(|set| symbols_of(&set, cx));
        all.push((rule, set.transpose()?.zip(follower.as_ref().map(|own| own.1))));
    }
    Ok(all)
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
            "a rule can look one symbol past its token, as in `regex(\"[a-z]\")`; for more, end its regex with a look-ahead such as `(?=abc)` or `(?!abc)`",
        ));
    }
    Ok(SymbolSet::union(&dfa.classes))
}

/// Whether a rule accepts the empty word anywhere. It is one of the languages of a [`Lexicon`].
pub fn accepts_empty(rule: &Language, is_framed: bool, cx: &mut Context) -> Result<bool> {
    let nfa = rule.nfa(cx)?;
    let mut closure = Closure::new(nfa);
    let mut states: Vec<State> = closure.of(&nfa.starts).to_vec();
    for _ in 0..if is_framed { 2 } else { 0 } {
        let targets = nfa.letter_moves_of(&states).into_iter().map_vec(|(_, to)| to);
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
