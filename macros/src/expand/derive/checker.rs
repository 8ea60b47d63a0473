//! What the checks of a field share: the field, and the search for a short input that shows a mistake.
//!
//! That input is one that the rule wins, and what the field gets from it is worked out as the matcher would.

use std::ops::Range;

use proc_macro2::TokenStream;
use regular_dfa_automata::algebra::shortest_word::Word;
use regular_dfa_automata::matchers::parse::Samples;
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language, Result};
use regular_dfa_syntax::read::regex;

use super::reading::Reading;
use super::scalar::Scalar;
use super::shape::List;

pub struct Checker {
    /// Without the user's alphabet, which would cut down the regexes of the checks.
    pub cx: Context,
    /// The path of the user's `regular-dfa`.
    pub root: TokenStream,
    /// The regexes that have been needed so far.
    known: Vec<(String, Language)>,
}

pub enum Verdict {
    Suits,
    Mistake(String),
    /// Constant expressions that must be true, each with what to say if it is not.
    Depends(Vec<(TokenStream, String)>),
}

/// The DFA of all the rules and the tag of one, if a word alone decides which wins.
pub type Winner<'a> = Option<(&'a Dfa, u32)>;

/// One field of one rule.
pub struct Case<'a> {
    pub label: String,
    pub reading: &'a Reading,
    /// Whether it has `truncate` or `round`.
    pub has_excess: bool,
    /// The type that one text converts to.
    pub kind: &'a TokenStream,
    /// That type, if it is known and no `with` converts it.
    pub scalar: Option<Scalar>,
    /// If it takes every pass.
    pub list: Option<&'a List>,
    /// Of the rule.
    pub language: &'a Language,
    /// Real inputs, for its group or for the whole input if it takes that.
    pub samples: &'a Samples,
    /// Those, and any that the text around a match could allow.
    pub all: &'a Samples,
    /// Whether it is a lone field, and its group has no name.
    pub is_bare: bool,
    pub winner: Winner<'a>,
}

impl Case<'_> {
    /// What the group matches in each of its passes, if the rule wins the input.
    pub fn passes(&self, input: &Word) -> Option<Vec<Word>> {
        let wins =
            self.winner.is_none_or(|(dfa, tag)| dfa.tag_of(input.over(dfa.unit).symbols) == tag);
        let part =
            |range: Range<usize>| Word { unit: input.unit, symbols: input.symbols[range].to_vec() };
        Some(self.samples.passes(&input.symbols).filter(|_| wins)?.into_iter().map_vec(part))
    }

    /// The text that the field converts, if the rule wins the input and the group takes part.
    pub fn text(&self, input: &Word) -> Option<String> {
        self.passes(input)?.last().map(Word::text)
    }

    pub fn shown(&self, word: &Word) -> Word {
        word.over(self.language.unit())
    }
}

pub fn ascii(symbols: &str) -> SymbolSet {
    SymbolSet::of(symbols.bytes().map(u32::from))
}

impl Checker {
    pub fn new(root: &TokenStream) -> Self {
        Self { cx: Context::default(), root: root.clone(), known: Vec::new() }
    }

    pub fn language(&mut self, pattern: &str) -> Result<Language> {
        if let Some((_, language)) = self.known.iter().find(|(known, _)| known == pattern) {
            return Ok(language.clone());
        }
        let language = regex::language(pattern, Unit::Text, &mut self.cx)?;
        self.known.push((pattern.to_owned(), language.clone()));
        Ok(language)
    }

    /// The first verdict of `judge` on the inputs that [`Samples::find`] tries, with regexes for the passes.
    pub fn find<T>(
        &mut self,
        samples: &Samples,
        passes: &[&str],
        judge: &mut dyn FnMut(&Word) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut found = None;
        self.search(samples, passes, &mut |input| {
            found = judge(input);
            found.is_some()
        })?;
        Ok(found)
    }

    /// Whether the group can have a text of a regex.
    pub fn has_text(&mut self, samples: &Samples, texts: &str) -> Result<bool> {
        self.search(samples, &[texts], &mut |_| true)
    }

    /// Whether `judge` takes any input that [`Samples::find`] tries.
    pub fn search(
        &mut self,
        samples: &Samples,
        passes: &[&str],
        judge: &mut dyn FnMut(&Word) -> bool,
    ) -> Result<bool> {
        let languages = passes.iter().try_map_vec(|pattern| self.language(pattern))?;
        let mut wanted = Vec::new();
        for language in &languages {
            wanted.push(language.minimal(&mut self.cx)?);
        }
        samples.find(&wanted, &mut self.cx, judge)
    }
}
